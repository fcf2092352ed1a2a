"""Working out a dialog's preview while the user goes on typing."""

from collections.abc import Callable
from concurrent.futures import Future
from typing import TypeAlias

from PySide6.QtCore import QObject, QTimer, Signal

from midicsv_gui.editing.outcome import Outcome
from midicsv_gui.errors import MidiCsvError
from midicsv_gui.song.edit import Change
from midicsv_gui.ui.widgets.tasks import Background

Plan: TypeAlias = tuple[Outcome, Change]

_PAUSE_MS = 120


class Planner(QObject):
    """One plan is made at a time, on a thread, and only the newest is announced."""

    planned = Signal()
    refused = Signal(str)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.plan: Plan | None = None
        """None while there is none for the latest request."""
        self._waiting: Callable[[], Plan] | None = None
        self._running: Future[Plan] | None = None
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._start)
        self._background = Background(self, self._collect)

    def request(self, work: Callable[[], Plan], at_once: bool = False) -> None:
        self.plan = None
        self._waiting = work
        self._timer.start(0 if at_once else _PAUSE_MS)

    def stop(self) -> None:
        self._waiting = self._running = None

    def _start(self) -> None:
        if self._running is None and self._waiting is not None and not self._timer.isActive():
            self._running, self._waiting = self._background.start(self._waiting), None

    def _collect(self, finished: Future[Plan]) -> None:
        if finished is not self._running:
            return
        self._running = None
        if self._waiting is not None:
            self._start()
            return
        try:
            self.plan = finished.result()
        except MidiCsvError as error:
            self.refused.emit(str(error))
        else:
            self.planned.emit()
