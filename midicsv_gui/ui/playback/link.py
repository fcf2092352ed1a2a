"""The window's link to the engine process."""

from __future__ import annotations

import time
from collections import deque
from concurrent.futures import Future
from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Qt, Signal

from midicsv_gui.playback.devices.port_list import PortList
from midicsv_gui.playback.engine import protocol as p
from midicsv_gui.ui.playback.renamed_ports import rename_ports
from midicsv_gui.ui.playback.settings import ENGINE_SETTINGS, stored_options
from midicsv_gui.ui.settings.observable import Observable
from midicsv_gui.ui.shell.shell import Shell
from midicsv_gui.ui.widgets.notice import Notice

if TYPE_CHECKING:
    from midicsv_gui.playback.engine.client import EngineClient
    from midicsv_gui.playback.timeline.timeline import Timeline

_MOST_RESTARTS, _RESTART_SECONDS = 3, 30
"""An engine that dies more often than this is left until the user next asks for it."""
_ENGINE_TOPIC = "playback engine"


class EngineLink(QObject):
    opened = Signal()
    """A new engine has said which ports there are. It knows nothing of the song yet."""
    dropped = Signal()
    """The engine is gone, and so is whatever it was doing."""
    positioned = Signal(object)
    finished = Signal(object)
    received = Signal(object)
    receiving = Signal(object)
    traffic = Signal(object)
    sending = Signal(object)
    """Each of these signals carries the engine's report."""
    _arrived = Signal()

    def __init__(self, shell: Shell, parent: QObject) -> None:
        super().__init__(parent)
        self._shell = shell
        self.client: EngineClient | None = None
        self.ready = False
        self.ports = Observable(PortList(), self)
        self.speed = Observable(100, self)
        """The playing speed in per cent."""
        self.monitoring = Observable(False, self)
        self.used_outputs: set[str] = set()
        """The outputs that an engine's death may have left sounding."""
        self._reports: deque[p.Report] = deque()
        self._deaths: deque[float] = deque(maxlen=_MOST_RESTARTS)
        self._fault_topics = {_ENGINE_TOPIC}
        """The topics of the notices that a new engine makes out of date."""
        self._closed = False
        self._arrived.connect(self._take_reports, Qt.ConnectionType.QueuedConnection)
        for setting in (*ENGINE_SETTINGS, self.speed, self.monitoring):
            setting.changed.connect(self._send_options)
        shell.closed.connect(self._close_for_good)

    def start(self) -> None:
        if self.client is None and not self._closed:
            from midicsv_gui.playback.engine.client import EngineClient

            for topic in self._fault_topics:
                self._shell.notify(Notice("", topic=topic))
            # A queue for each engine, so that an old one's last words are not taken for the new's.
            self._reports = deque()
            self.client = EngineClient(partial(self._hear, self._reports))
            self._send_options()

    def send(self, command: p.Command | Future[Timeline]) -> None:
        """Does nothing without an engine."""
        if self.client is not None:
            self.client.send(command)

    def send_ahead(self, command: p.Command | Future[Timeline]) -> None:
        """Like `send`, but the command may overtake those sent with `send`."""
        if self.client is not None:
            self.client.send_ahead(command)

    def reconnect(self) -> None:
        """Open every port afresh, in a new engine."""
        self._drop()
        self.start()

    def _close_for_good(self) -> None:
        self._closed = True
        self._drop()

    def _drop(self) -> None:
        client, self.client = self.client, None
        self.ready = False
        self._reports = deque()
        if client is not None:
            client.close()
            self.dropped.emit()

    def _send_options(self) -> None:
        speed = self.speed.value / 100
        self.send(stored_options()._replace(speed=speed, monitoring=self.monitoring.value))

    def _hear(self, reports: deque[p.Report], report: p.Report) -> None:
        """This runs on the client's thread. The window may have been deleted meanwhile."""
        reports.append(report)
        with suppress(RuntimeError):
            self._arrived.emit()

    def _take_reports(self) -> None:
        while self._reports:
            match report := self._reports.popleft():
                case p.Position():
                    if not (self._reports and isinstance(self._reports[0], p.Position)):
                        self.positioned.emit(report)
                case p.Finished():
                    self.finished.emit(report)
                case p.Received():
                    self.received.emit(report)
                case p.Receiving():
                    self.receiving.emit(report)
                case p.Traffic():
                    self.traffic.emit(report)
                case p.Sending():
                    self.sending.emit(report)
                case PortList():
                    self._note_ports(report)
                case p.Lost():
                    self._shell.notify(Notice(report.text, "warning", topic="playback lost"))
                case p.Remark():
                    self._shell.notify(Notice(report.text, "warning", topic="playback remark"))
                case p.Fault():
                    self._show_fault(report)
                case p.Died():
                    self._replace_engine(report.reason)

    def _note_ports(self, ports: PortList) -> None:
        first, self.ready = not self.ready, True
        rename_ports(ports.renamed)
        self.ports.set(ports)
        if first:
            self.opened.emit()

    def _show_fault(self, fault: p.Fault) -> None:
        if fault.passing and fault.text:
            self._shell.report(fault.text)
        else:
            text = self.ports.value.explained(fault.port, fault.text)
            self._fault_topics.add(topic := f"playback fault {fault.port}")
            self._shell.notify(Notice(text, "warning", topic=topic))

    def _replace_engine(self, reason: str) -> None:
        now = time.monotonic()
        hopeless = len(self._deaths) == _MOST_RESTARTS and now - self._deaths[0] < _RESTART_SECONDS
        self._deaths.append(now)
        used = tuple(self.used_outputs)
        self._drop()
        if hopeless:
            text = f"The playback engine keeps stopping: {reason}."
            self._shell.notify(Notice(text, "error", {"Try Again": self.start}, _ENGINE_TOPIC))
            return
        self.start()
        self.send(p.Panic(p.ALL_WAYS_BUT_RESET, used))
        text = (
            f"The playback engine was restarted, because {reason}. "
            "It silences each output as soon as it can reach it."
        )
        self._shell.notify(Notice(text, "warning", topic=_ENGINE_TOPIC))
