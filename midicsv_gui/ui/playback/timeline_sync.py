"""Keeps the engine's timeline in step with the song in front, its mutes and its routing."""

from __future__ import annotations

import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from functools import partial
from typing import TYPE_CHECKING, TypeAlias

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from midicsv_gui.playback.timeline.routing import Routing
from midicsv_gui.song.arrays import Ints, as_rows
from midicsv_gui.song.edit import Change
from midicsv_gui.song.records import Records
from midicsv_gui.song.song import Song
from midicsv_gui.ui.document.document import Document
from midicsv_gui.ui.playback.link import EngineLink
from midicsv_gui.ui.playback.outputs import Outputs
from midicsv_gui.ui.playback.settings import PORT_OUTPUTS
from midicsv_gui.ui.shell.shell import Shell
from midicsv_gui.ui.widgets.delay import Delay
from midicsv_gui.ui.widgets.tasks import Background, in_background

if TYPE_CHECKING:
    from midicsv_gui.playback.timeline.timeline import Timeline

Overlay: TypeAlias = Callable[[Song], Song]
"""Gives the song with what is not in it yet, such as a take. It is called on another thread."""
_Source: TypeAlias = tuple[Records, object, Routing]
"""What a timeline is made from: the records, the drum marks and the routing."""

_PLAYING_DELAY_MS, _STOPPED_DELAY_MS = 10, 250
_AFTER_EXCERPT_MS = 100
"""The whole timeline can wait until the edit has been painted and checked."""
_HEAD_START_SECONDS, _SENDING_SECONDS = 0.06, 0.002
"""The window pauses while an excerpt is built and sent, which sharing Python's lock slows."""
_FEW_ROWS = 1000
LARGE_SONG = 30_000
"""From this many records on, a change is heard from an excerpt first."""


def wanted_mix(document: Document) -> Routing:
    """The routing with the outputs asked for, connected or not. The main one is left empty."""
    tracks = {span.number: document.tracks[span.number].output for span in document.song.tracks}
    return Routing(
        track_outputs={number: name for number, name in tracks.items() if name},
        port_outputs={int(port): name for port, name in PORT_OUTPUTS.value.items()},
        silent_tracks=document.tracks.silent_tracks(),
        silent_parts=document.silent_parts,
        sequence=document.active_track.value if document.song.format == 2 else None,
    )


def _excerpt(
    song: Song,
    routing: Routing,
    overlay: Overlay | None,
    version: int,
    heading: tuple[float, tuple[int, int] | None, float],
) -> Timeline:
    """`heading` is the playhead, the loop and the speed."""
    from midicsv_gui.playback.timeline.excerpt import excerpt, spans_ahead

    heard = overlay(song) if overlay else song
    timeline = excerpt(heard, routing, spans_ahead(heard, routing, *heading))
    timeline.version = version
    return timeline


def _timeline(
    song: Song, routing: Routing, overlay: Overlay | None, version: int, waits: bool
) -> Timeline:
    from midicsv_gui.playback.timeline.timeline import Timeline

    timeline = Timeline(heard := overlay(song) if overlay else song, routing)
    timeline.version, timeline.waits_for_loop = version, waits
    if heard is not song and len(timeline.skipped):
        # The window needs the rows of the song that it has.
        timeline.skipped = Timeline(song, routing).skipped
    return timeline


class TimelineSync(QObject):
    """Timelines are built on a thread, one at a time, and only while there is an engine."""

    fed = Signal()
    """The timeline has been built anew, or found to be up to date."""
    _switched = Signal()

    def __init__(self, shell: Shell, link: EngineLink, outputs: Outputs) -> None:
        super().__init__(link)
        self._shell = shell
        self._link = link
        self._outputs = outputs
        self.playing = False
        self.loop: tuple[int, int] | None = None
        self.version = 0
        """The version of the latest timeline or excerpt."""
        self.skipped: Ints = as_rows([])
        self.stand_in: Song | None = None
        """Played in place of the document's song."""
        self._only_notes: Ints | None = None
        self._overlay: Overlay | None = None
        self._overlay_is_new = False
        self._source: _Source | None = None
        """The source of the latest timeline, unless an excerpt has been made since."""
        self._excerpted: _Source | None = None
        self._excerpt: Future[Timeline] | None = None
        self._latest: Future[Timeline] | None = None
        self._unsent = False
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._build_when_free)
        self._excerpt_timer = Delay(self, _PLAYING_DELAY_MS, self._send_excerpt)
        # Unlike a timer, this comes ahead of the painting that the change has asked for.
        self._switched.connect(self._send_excerpt, Qt.ConnectionType.QueuedConnection)
        self._background = Background(self, self._deliver)
        for signal in (shell.currentChanged, outputs.changed, PORT_OUTPUTS.changed):
            signal.connect(self._check_soon)
        shell.documentAdded.connect(self._watch)
        link.opened.connect(self._begin)

    @property
    def is_current(self) -> bool:
        """Whether `skipped` is about the song as it is now."""
        return self._link.ready and self._latest is None and not self._timer.isActive()

    def narrow(self, stand_in: Song | None = None, only_notes: Ints | None = None) -> None:
        """Play another song, or only some notes. With neither, play the document's whole song."""
        if only_notes is not self._only_notes:
            self._source = None
        self.stand_in, self._only_notes = stand_in, only_notes
        self._check_soon()

    def overlay(self, overlay: Overlay | None, at_once: bool) -> None:
        """Set the overlay. Unless `at_once`, it is heard when the loop next goes round."""
        if overlay is not self._overlay:
            self._overlay, self._overlay_is_new = overlay, True
            if at_once:
                self._source = None
            self._check_soon()

    def routing(self, document: Document) -> Routing:
        return wanted_mix(document).renamed(self._outputs.standing_for)

    def flush(self) -> None:
        """Send the timeline now, so that later commands find the song as it is."""
        self._build()
        self._send()

    def _watch(self, document: Document) -> None:
        document.edited.connect(self._follow)
        document.changed.connect(self._check_soon)
        for part in (document.tracks, document.muted_parts, document.solo_parts):
            part.changed.connect(self._check_soon)
        document.active_track.changed.connect(self._check_soon)
        document.readingChanged.connect(self._check_soon)

    def _follow(self, change: Change) -> None:
        if self._only_notes is not None and change.after is self._shell.document.song.records:
            rows = change.edit.follow(self._only_notes)
            self._only_notes = rows[rows >= 0]
        # Mutes and outputs have yet to follow a large edit, which may have renumbered tracks.
        if change.size <= _FEW_ROWS:
            self._send_excerpt()

    def _begin(self) -> None:
        self._source = None
        self._build()

    def _check_soon(self) -> None:
        delay = _PLAYING_DELAY_MS if self.playing else _STOPPED_DELAY_MS
        if self._needs_excerpts:
            # One click may throw several switches, and the steps between are not to be heard.
            self._switched.emit()
            delay = _AFTER_EXCERPT_MS
        if self._link.ready and not (self.playing and self._timer.isActive()):
            self._timer.start(delay)

    @property
    def _needs_excerpts(self) -> bool:
        playing = self.playing and self._link.ready and self._shell.has_song
        return playing and len(self._shell.document.song) >= LARGE_SONG

    def _wanted(self) -> tuple[Song, Routing, _Source]:
        if self._shell.has_song:
            document = self._shell.document
            song = document.song if self.stand_in is None else self.stand_in
            routing = self.routing(document)
        else:
            song, routing = Song.empty(), Routing(self._outputs.main)
        self._link.used_outputs |= routing.outputs
        # The marks are part of the source because the built-in synth goes by them.
        source = song.records, song.drum_marks, routing
        return song.sharing_snapshot(), routing._replace(only_notes=self._only_notes), source

    def _send_excerpt(self) -> None:
        self._excerpt_timer.stop()
        if not self._needs_excerpts or (tick := self._shell.document.playhead.value) is None:
            return
        if self._excerpt is not None and not self._excerpt.done():
            self._excerpt_timer.start()
            return
        song, routing, source = self._wanted()
        if source != (self._source or self._excerpted):
            self._source, self._excerpted = None, source
            self.version += 1
            heading = tick, self.loop, self._link.speed.value / 100
            work = partial(_excerpt, song, routing, self._overlay, self.version, heading)
            self._excerpt = in_background(work)
            self._link.send_ahead(self._excerpt)
            wait([self._excerpt], _HEAD_START_SECONDS)
            time.sleep(_SENDING_SECONDS)

    def _build_when_free(self) -> None:
        if self._latest is None:
            self._build()
        else:
            self._timer.start(_PLAYING_DELAY_MS)

    def _build(self) -> None:
        self._timer.stop()
        if not self._link.ready:
            return
        song, routing, source = self._wanted()
        waits = source == self._source
        if waits and not self._overlay_is_new:
            self.fed.emit()
            return
        self._source, self._excerpted, self._overlay_is_new = source, None, False
        self.version += 1
        work = partial(_timeline, song, routing, self._overlay, self.version, waits)
        self._latest, self._unsent = self._background.start(work), True

    def _deliver(self, timeline: Future[Timeline]) -> None:
        if timeline is self._latest:
            self._send()
            self._latest = None
            self.skipped = timeline.result().skipped
            self.fed.emit()

    def _send(self) -> None:
        if self._unsent and self._latest is not None:
            self._link.send(self._latest)
        self._unsent = False
