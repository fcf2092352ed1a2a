"""Assembles playback, and is what other features call."""

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QWidget

from midicsv_gui.playback.protocol import Play
from midicsv_gui.song.song import Song
from midicsv_gui.ui.playback.audition import Auditioning
from midicsv_gui.ui.playback.capture import Capture
from midicsv_gui.ui.playback.feed import Feed
from midicsv_gui.ui.playback.input import Input
from midicsv_gui.ui.playback.link import EngineLink
from midicsv_gui.ui.playback.menu import PlaybackMenu
from midicsv_gui.ui.playback.omissions import Omissions
from midicsv_gui.ui.playback.outputs import Outputs
from midicsv_gui.ui.playback.recording import Recording
from midicsv_gui.ui.playback.step_entry import StepEntry
from midicsv_gui.ui.playback.transport import Transport
from midicsv_gui.ui.shell import Shell

_MONITOR_HEIGHT = 190


class PlaybackFeature(QObject):
    outputsChanged = Signal()

    def __init__(self, shell: Shell) -> None:
        super().__init__(shell)
        self._shell = shell
        self.link = link = EngineLink(shell, self)
        self.outputs = outputs = Outputs(shell, link)
        self._feed = feed = Feed(shell, link, outputs)
        self.transport = transport = Transport(shell, link, feed)
        source = Input(shell, link)
        Omissions(transport, feed, outputs)
        Recording(shell, link, source, transport)
        StepEntry(link, source)
        Capture(shell, link, source)
        auditioning = Auditioning(shell, link, feed, transport)
        PlaybackMenu(shell, link, outputs, transport, source, auditioning)
        link.ports.changed.connect(self.outputsChanged)

        shell.commands.menu("File/Export", 30)
        shell.commands.add("File/Export", "&WAV Audio…", self._export)
        shell.preference_pages["Playback"] = self._playback_page
        shell.preference_pages["Outputs"] = self._outputs_page
        area = Qt.DockWidgetArea.BottomDockWidgetArea
        self._dock = shell.add_dock("MIDI Monitor", QWidget(), area, "Ctrl+Alt+M", visible=False)
        self._dock.visibilityChanged.connect(self._show_monitor)
        self._has_monitor = False

    def warm_up(self) -> None:
        """Start the engine ahead of need. Until then, picking a note makes no sound."""
        self.link.start()

    def choose_port(self, part_of_name: str) -> None:
        """Play to the output whose name holds this text, for this run only."""
        self.outputs.seek(part_of_name)

    def output_names(self) -> list[str]:
        return self.outputs.names

    def preview(self, song: Song, from_tick: int) -> None:
        """Play another song in place of the one in front, with that one's mutes and routing."""
        self.transport.start(Play(from_tick), stand_in=song)

    def stop_preview(self) -> None:
        if self._feed.stand_in is not None:
            self.transport.stop()

    def _show_monitor(self, visible: bool) -> None:
        if visible and not self._has_monitor:
            from midicsv_gui.ui.playback.monitor import Monitor

            self._has_monitor = True
            self._dock.setWidget(Monitor(self.link))
            if self._dock.height() < _MONITOR_HEIGHT:
                self._shell.resizeDocks([self._dock], [_MONITOR_HEIGHT], Qt.Orientation.Vertical)
        self.link.monitoring.set(visible)

    def _export(self) -> None:
        from midicsv_gui.ui.playback.export import export_wav

        export_wav(self._shell)

    def _playback_page(self) -> QWidget:
        from midicsv_gui.ui.playback.playback_page import PlaybackPage

        return PlaybackPage(self.link)

    def _outputs_page(self) -> QWidget:
        from midicsv_gui.ui.playback.outputs_page import OutputsPage

        return OutputsPage(self._shell, self.outputs)
