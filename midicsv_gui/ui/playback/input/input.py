"""The MIDI input, which is open only while something has a use for it."""

from enum import Enum, auto

from PySide6.QtCore import QObject, Signal

from midicsv_gui.playback.devices.port_list import is_loopback
from midicsv_gui.playback.engine.protocol import Listen
from midicsv_gui.song.parts.part_state import part_state_at
from midicsv_gui.song.parts.parts import sounding_tick
from midicsv_gui.ui.document.document import Document
from midicsv_gui.ui.playback.link import EngineLink
from midicsv_gui.ui.playback.settings import INPUT, THRU, TRACK_CHANNEL
from midicsv_gui.ui.shell.shell import Shell
from midicsv_gui.ui.widgets.delay import Delay
from midicsv_gui.ui.widgets.notice import Notice


class Use(Enum):
    RECORDING = auto()
    STEP_ENTRY = auto()
    CAPTURE = auto()


class Input(QObject):
    """It has one use at a time. `changed` tells each user when its turn begins or ends."""

    changed = Signal()

    def __init__(self, shell: Shell, link: EngineLink) -> None:
        super().__init__(link)
        self._shell = shell
        self._link = link
        self.use: Use | None = None
        self.document: Document | None = None
        """The song that the input is being used for."""
        self._track_id = 0
        self.channel: int | None = None
        """The channel that a recording is moved to, if any."""
        self._wanted: Use | None = None
        self._told = Listen()
        self._soon = Delay(self, 20, self._listen)
        for value in (INPUT, THRU, TRACK_CHANNEL, link.ports, link.monitoring):
            value.changed.connect(self._listen)
        link.opened.connect(self._catch_up)
        link.dropped.connect(self._forget)
        shell.documentAdded.connect(self._watch)
        shell.documentRemoved.connect(self._let_go)
        shell.currentChanged.connect(self._leave_tab)

    @property
    def name(self) -> str:
        """The name of the input port, or "" if there is none."""
        inputs = self._link.ports.value.inputs
        if INPUT.value:
            return INPUT.value if INPUT.value in inputs else ""
        return next((name for name in inputs if not is_loopback(name)), "")

    def track_in(self, document: Document) -> int:
        """The track that was active when recording began or, once deleted, the active one."""
        return document.tracks.number_of(self._track_id) or document.active_track.value

    @property
    def has_its_track(self) -> bool:
        return bool(self.document and self.document.tracks.number_of(self._track_id) is not None)

    def toggle(self, use: Use) -> None:
        ending = use in (self.use, self._wanted)
        self.end()
        if not ending:
            self._wanted = use
            self._link.start()
            if self._link.ready:
                self._begin()

    def end(self) -> None:
        self._wanted = self.use = None
        self.changed.emit()
        self.document = None
        self._listen()

    def _begin(self) -> None:
        use, self._wanted = self._wanted, None
        obstacle = self._obstacle()
        self._shell.notify(Notice(obstacle, "warning", topic="no input"))
        if not obstacle and self._shell.has_song:
            self.use, self.document = use, self._shell.document
            self._track_id = self.document.tracks.id_of(self.document.active_track.value)
            self.channel = _active_channel(self.document)
            self._listen()
            # Another program may have had the port when it was last asked for.
            self._link.send(self._told)
        self.changed.emit()

    def _obstacle(self) -> str:
        if self._shell.has_song and not self._shell.document.song.tracks:
            return "The song has no track to put anything in. Add one first."
        if self.name:
            return ""
        ports = self._link.ports.value
        if INPUT.value:
            return f'The input "{INPUT.value}" is not connected. Choose another in Preferences.'
        advice = "No MIDI keyboard is connected. Connect one, or choose an input in Preferences."
        return " ".join((advice, *(() if ports.inputs else ports.silent_systems)))

    def _catch_up(self) -> None:
        if self._wanted is not None:
            self._begin()
        self._listen()

    def _forget(self) -> None:
        self._told = Listen()
        self.end()

    def _watch(self, document: Document) -> None:
        for part in (document, document.active_track, document.active_channel, document.cursor):
            part.changed.connect(self._listen_soon)
        document.settleRequested.connect(self._settle)

    def _settle(self) -> None:
        if self.use is not Use.STEP_ENTRY and self.sender() is self.document:
            self.end()

    def _let_go(self, document: Document) -> None:
        if document is self.document:
            self.end()

    def _leave_tab(self, document: Document | None) -> None:
        if self.document is not None and document is not self.document:
            self.end()
        self._listen_soon()

    def _listen_soon(self) -> None:
        if self._link.ready:
            self._soon.start()

    def _listen(self) -> None:
        if self._link.ready and (request := self._request()) != self._told:
            self._told = request
            self._link.send(request)

    def _request(self) -> Listen:
        entering = self.use in (Use.RECORDING, Use.STEP_ENTRY)
        thru = (THRU.value == "always" and self._shell.has_song) or (
            THRU.value == "entering" and entering
        )
        if not self.name or not (self.use or thru or self._link.monitoring.value):
            return Listen()
        if not self._shell.has_song or not (thru or entering):
            return Listen(self.name, thru)
        document = self._shell.document
        if self.use is Use.RECORDING:
            track, channel = self.track_in(document), self.channel
        else:
            track, channel = document.active_track.value, _active_channel(document)
        tick = sounding_tick(document.song, track, channel or 0, document.cursor.value)
        return Listen(self.name, thru, track, tick, channel)


def _active_channel(document: Document) -> int | None:
    """The channel to move input to, or None if it keeps its own, as in an MPE zone."""
    song, track, channel = document.song, document.active_track.value, document.active_channel.value
    tick = sounding_tick(song, track, channel, document.cursor.value)
    in_zone = part_state_at(song, track, channel, tick).mpe_manager.item() >= 0
    return channel if TRACK_CHANNEL.value and not in_zone else None
