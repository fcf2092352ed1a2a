"""The Playback and Record menus, and the transport's buttons in the toolbar."""

from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction

from midicsv_gui.playback.engine.protocol import ALL_WAYS_BUT_RESET, Panic, PanicWay
from midicsv_gui.song.timing.marks import loop_range
from midicsv_gui.ui.document.document import Document
from midicsv_gui.ui.playback import settings
from midicsv_gui.ui.playback.audition import Auditioning
from midicsv_gui.ui.playback.controls.channels import ChannelMenu
from midicsv_gui.ui.playback.controls.chooser import OutputChooser, OutputEntries
from midicsv_gui.ui.playback.controls.readout import Readout
from midicsv_gui.ui.playback.controls.speed import MENU as SPEED_MENU
from midicsv_gui.ui.playback.controls.speed import SpeedButton
from midicsv_gui.ui.playback.input.input import Input, Use
from midicsv_gui.ui.playback.link import EngineLink
from midicsv_gui.ui.playback.outputs import Outputs
from midicsv_gui.ui.playback.transport import Transport
from midicsv_gui.ui.settings.shared import AUDITION, FOLLOW_PLAYHEAD
from midicsv_gui.ui.shell.shell import Shell
from midicsv_gui.ui.widgets.icons import icon

_PANIC_WAYS = {
    "&Note-offs for What Is Sounding": PanicWay.TRACKED,
    "&All Notes Off Controllers": PanicWay.CONTROLLERS,
    "Note-off for &Every Key": PanicWay.EVERY_NOTE,
    "System &Reset": PanicWay.SYSTEM_RESET,
}


def _toggle_thru() -> None:
    settings.THRU.set("entering" if settings.THRU.value == "always" else "always")


class PlaybackMenu(QObject):
    def __init__(
        self,
        shell: Shell,
        link: EngineLink,
        outputs: Outputs,
        transport: Transport,
        source: Input,
        auditioning: Auditioning,
    ) -> None:
        super().__init__(link)
        self._shell = shell
        self._commands = shell.commands
        self._link = link
        self._outputs = outputs
        self._transport = transport
        self._input = source
        self._auditioning = auditioning
        self._checks: dict[QAction, Callable[[], bool]] = {}
        self._add_transport()
        self._add_input()
        self._add_loop()
        self._add_outputs()
        for signal in (
            transport.changed,
            source.changed,
            shell.currentChanged,
            settings.THRU.changed,
        ):
            signal.connect(self._show_checks)
        self._show_checks()
        shell.documentAdded.connect(self._watch)

    def _add_transport(self) -> None:
        transport = self._transport
        go = partial(self._commands.add, "Playback/Go")
        self._commands.menu("Playback/Go", 20)
        go(
            "playback.go-to-start",
            "To &Start",
            partial(self._seek, 0),
            shortcut="Ctrl+Shift+Home",
            icon="skip-previous",
            toolbar=30,
            tip="Go to Start",
        )
        go(
            "playback.go-back-one-bar",
            "&Back One Bar",
            partial(transport.skip_bars, -1),
            shortcut="Ctrl+PgUp",
        )
        go(
            "playback.go-forward-one-bar",
            "&Forward One Bar",
            partial(transport.skip_bars, 1),
            shortcut="Ctrl+PgDown",
        )
        button = partial(self._add, group=10, toolbar=30)
        play = button(
            "playback.play-or-stop",
            "&Play or Stop",
            transport.toggle,
            shortcut="Space",
            icon="play",
        )
        self._check(play, lambda: transport.playing)
        button(
            "playback.pause-or-resume",
            "Pa&use or Resume",
            transport.pause,
            shortcut="Ctrl+P",
            icon="pause",
        )
        button("playback.stop", "&Stop", transport.stop, icon="stop")
        add = partial(self._add, group=15)
        add(
            "playback.play-from-start", "Play from S&tart", transport.play_from_start, shortcut="F5"
        )
        add(
            "playback.play-from-current-row",
            "Play from Current Ro&w",
            transport.play_from_row,
            shortcut="Shift+Space",
        )
        add(
            "playback.play-selection",
            "Play S&election",
            transport.play_selection,
            shortcut="Ctrl+Shift+Space",
        )
        self._commands.add_widget(Readout(self._shell), 40)
        self._commands.menu(SPEED_MENU, 20)
        self._commands.add_widget(SpeedButton(self._shell, self._link.speed), 40)

    def _add_input(self) -> None:
        record = self._add_use(
            "playback.record", "&Record", Use.RECORDING, shortcut="Ctrl+Shift+R", toolbar=30
        )
        record.setIcon(icon("record", "error"))
        self._commands.add_toggle("Record", "Recording Replaces N&otes", settings.REPLACE)
        self._add_use("playback.step-entry", "Step Entr&y", Use.STEP_ENTRY, shortcut="F7", group=60)
        self._add_use("playback.capture-sysex-dump", "&Capture SysEx Dump", Use.CAPTURE, group=70)
        self._commands.menu("Record/Count-in", 50)
        self._commands.add_choices("Record/Count-in", settings.COUNT_IN)
        self._commands.menu("Record/Step", 60)
        self._commands.add_choices("Record/Step", settings.STEP)
        self._commands.add(
            "Record/Step",
            "playback.step-rest",
            "&Rest",
            self._rest,
            shortcut="Shift+F7",
            group=60,
        )

    def _add_loop(self) -> None:
        loop = self._add(
            "playback.loop",
            "&Loop",
            self._toggle_loop,
            shortcut="Ctrl+L",
            icon="repeat",
            group=30,
            toolbar=30,
        )
        self._check(loop, lambda: self._shell.has_song and self._shell.document.looping.value)
        self._add(
            "playback.loop-selection",
            "Loop Selectio&n",
            self._transport.loop_selection,
            shortcut="Ctrl+Shift+L",
            group=30,
        )
        toggle = partial(self._commands.add_toggle, "Playback", group=30)
        toggle("&Metronome", settings.METRONOME, shortcut="Shift+F9", icon="metronome", toolbar=30)
        toggle("&Follow Playhead", FOLLOW_PLAYHEAD, shortcut="F9")

    def complete(self) -> None:
        """Add the entries for what is heard. None of them is in the toolbar."""
        ChannelMenu(
            self._shell,
            "playback.mute-channel",
            "Mute Channels",
            40,
            lambda document: document.muted_parts,
        )
        ChannelMenu(
            self._shell,
            "playback.solo-channel",
            "Solo Channels",
            40,
            lambda document: document.solo_parts,
        )
        self._commands.add_toggle("Playback", "&Audition Selection", AUDITION, group=40)
        thru = self._add(
            "playback.hear-keyboard",
            "Hear &Keyboard When Stopped",
            _toggle_thru,
            menu="Record",
            group=70,
            needs_song=False,
        )
        self._check(thru, lambda: settings.THRU.value == "always")
        self._add(
            "playback.send-now",
            "Sen&d Now",
            self._auditioning.send_now,
            shortcut="Ctrl+Return",
            group=40,
        )
        self._show_checks()

    def _add_outputs(self) -> None:
        menu = self._commands.menu("Playback/Output", 60)
        self._commands.add(
            "Playback/Output",
            "playback.output-reconnect",
            "&Reconnect",
            self._link.reconnect,
            needs_song=False,
        )
        OutputEntries(menu, self._outputs)
        self._commands.add_widget(OutputChooser(self._outputs), 50)
        self._commands.menu("Playback/Panic", 60)
        add = partial(self._commands.add, "Playback/Panic", needs_song=False)
        everything = partial(self._panic, *ALL_WAYS_BUT_RESET)
        add(
            "playback.silence-everything",
            "&Silence Everything",
            everything,
            shortcut="F12",
            icon="volume-off",
            group=10,
            toolbar=50,
            tip="Panic: silence everything",
        )
        for text, way in _PANIC_WAYS.items():
            add(f"playback.panic.{way.name.lower()}", text, partial(self._panic, way), group=20)

    def _add(
        self,
        action_id: str,
        text: str,
        slot: Callable[[], object],
        menu: str = "Playback",
        **options: Any,
    ) -> QAction:
        action = self._commands.add(menu, action_id, text, slot, **options)
        action.setAutoRepeat(False)
        return action

    def _add_use(self, action_id: str, text: str, use: Use, **options: Any) -> QAction:
        action = self._add(action_id, text, partial(self._input.toggle, use), "Record", **options)
        self._check(action, lambda: self._input.use is use)
        return action

    def _check(self, action: QAction, checked: Callable[[], bool]) -> None:
        action.setCheckable(True)
        action.setIconVisibleInMenu(False)
        self._checks[action] = checked

    def _watch(self, document: Document) -> None:
        document.looping.changed.connect(self._show_checks)

    def _show_checks(self) -> None:
        for action, checked in self._checks.items():
            action.setChecked(checked())

    def _seek(self, tick: int) -> None:
        self._shell.document.seek(tick)

    def _rest(self) -> None:
        from midicsv_gui.ui.playback.input.step_entry import rest

        rest(self._shell.document)

    def _toggle_loop(self) -> None:
        document = self._shell.document
        if not document.looping.value and document.loop.value is None:
            document.loop.set(loop_range(document.song, document.active_track.value))
        document.looping.set(not document.looping.value)

    def _panic(self, *ways: PanicWay) -> None:
        self._transport.stop()
        self._link.start()
        self._link.send(Panic(ways, (self._outputs.main, *self._link.used_outputs)))
