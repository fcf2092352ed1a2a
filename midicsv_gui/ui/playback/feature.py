"""Assembles playback."""

from PySide6.QtCore import QObject, Qt
from PySide6.QtWidgets import QWidget

from midicsv_gui.playback.engine.protocol import Play, Trim, TrySysex
from midicsv_gui.song.song import Song
from midicsv_gui.ui.document.document import Document
from midicsv_gui.ui.playback.audition import Auditioning
from midicsv_gui.ui.playback.automatic_output import AutomaticOutput
from midicsv_gui.ui.playback.controls.menu import PlaybackMenu
from midicsv_gui.ui.playback.controls.sysex_progress import SysexProgress
from midicsv_gui.ui.playback.definitions.output_definitions import OutputDefinitions
from midicsv_gui.ui.playback.input.input import Input
from midicsv_gui.ui.playback.link import EngineLink
from midicsv_gui.ui.playback.outputs import Outputs
from midicsv_gui.ui.playback.timeline_sync import TimelineSync
from midicsv_gui.ui.playback.transport import Transport
from midicsv_gui.ui.shell.shell import Shell

_MONITOR_HEIGHT = 190


class PlaybackFeature(QObject):
    def __init__(self, shell: Shell) -> None:
        super().__init__(shell)
        self._shell = shell
        self.link = link = EngineLink(shell, self)
        self.outputs = outputs = Outputs(shell, link)
        self._timelines = timelines = TimelineSync(shell, link, outputs)
        self.transport = transport = Transport(shell, link, timelines)
        self._input = source = Input(shell, link)
        AutomaticOutput(shell, outputs)
        auditioning = Auditioning(shell, link, timelines, transport)
        self._menu = PlaybackMenu(shell, link, outputs, transport, source, auditioning)
        progress = SysexProgress(transport.stop)
        shell.statusBar().addPermanentWidget(progress)
        link.sending.connect(progress.show_report)
        link.dropped.connect(progress.clear)
        self.definitions = OutputDefinitions(shell, outputs)
        link.ports.changed.connect(self._list_outputs)
        shell.documentAdded.connect(self._adopt)

        shell.commands.menu("File/Export", 30)
        shell.commands.add("File/Export", "file.export-wav-audio", "&WAV Audio…", self._export)
        shell.preference_pages["Playback"] = self._playback_page
        shell.preference_pages["Outputs"] = self._outputs_page
        area = Qt.DockWidgetArea.BottomDockWidgetArea
        self._dock = shell.add_dock(
            "panel.midi-monitor", "MIDI Monitor", QWidget(), area, "Ctrl+Shift+J", visible=False
        )
        self._dock.visibilityChanged.connect(self._show_monitor)
        self._has_monitor = False

    def complete(self) -> None:
        """Add the parts that have nothing to do until the window takes input."""
        from midicsv_gui.ui.playback.input.capture import Capture
        from midicsv_gui.ui.playback.input.recording import Recording
        from midicsv_gui.ui.playback.input.step_entry import StepEntry
        from midicsv_gui.ui.playback.omissions import Omissions

        Omissions(self.transport, self._timelines, self.outputs)
        Recording(self.link, self._input, self.transport)
        StepEntry(self.link, self._input)
        Capture(self.link, self._input)
        self._menu.complete()

    def warm_up(self) -> None:
        """Start the engine ahead of need. Until then, picking a note makes no sound."""
        self.link.start()

    def choose_port(self, part_of_name: str) -> None:
        """Play to the output whose name holds this text, for this run only."""
        self.outputs.choose_matching(part_of_name)

    def _list_outputs(self) -> None:
        self._shell.output_names = self.outputs.names

    def _adopt(self, document: Document) -> None:
        document.previewRequested.connect(self._preview)
        document.liveRequested.connect(self._send_live)

    def _send_live(self, command: Trim | TrySysex) -> None:
        """A fader does not wait for the timeline, which takes a while to build for a large song."""
        self.link.start()
        if self.link.ready and isinstance(command, Trim):
            self.link.send_ahead(command._replace(version=self._timelines.version))
        elif self.link.ready:
            self._timelines.flush()
            self.link.send(command)

    def _preview(self, song: Song | None, from_tick: int) -> None:
        if song is not None:
            self.transport.start(Play(from_tick), stand_in=song)
        elif self._timelines.stand_in is not None:
            self.transport.stop()

    def _show_monitor(self, visible: bool) -> None:
        if visible and not self._has_monitor:
            from midicsv_gui.ui.playback.monitor import Monitor

            self._has_monitor = True
            self._dock.setWidget(Monitor(self.link, self.definitions.of))
            if self._dock.height() < _MONITOR_HEIGHT:
                self._shell.resizeDocks([self._dock], [_MONITOR_HEIGHT], Qt.Orientation.Vertical)
        self.link.monitoring.set(visible)

    def _export(self) -> None:
        from midicsv_gui.ui.playback.export import export_wav

        export_wav(self._shell)

    def _playback_page(self) -> QWidget:
        from midicsv_gui.ui.playback.preferences.playback_page import PlaybackPage

        return PlaybackPage(self.link)

    def _outputs_page(self) -> QWidget:
        from midicsv_gui.ui.playback.preferences.outputs_page import OutputsPage

        return OutputsPage(self._shell, self.outputs, self.definitions)
