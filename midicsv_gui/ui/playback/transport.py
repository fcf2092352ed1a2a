"""Playing the song in front: start, stop, seek and loop."""

from PySide6.QtCore import QObject, Signal

from midicsv_gui.playback.engine import protocol as p
from midicsv_gui.song.arrays import Ints, as_rows
from midicsv_gui.song.kinds import is_event
from midicsv_gui.song.notes.pairing import is_note, with_partners
from midicsv_gui.song.song import Song
from midicsv_gui.song.tracks import track_ends
from midicsv_gui.ui.document.document import Document
from midicsv_gui.ui.playback.link import EngineLink
from midicsv_gui.ui.playback.playhead_clock import PlayheadClock
from midicsv_gui.ui.playback.timeline_sync import Overlay, TimelineSync
from midicsv_gui.ui.shell.shell import Shell


class Transport(QObject):
    started = Signal()
    stopping = Signal()
    """Emitted while `document` is still the one that was playing."""
    changed = Signal()
    moved = Signal(float)
    """Carries the tick being played, which is short of the start during a count-in."""
    jumped = Signal(object)
    """Carries the tick that playing is about to go on from."""

    def __init__(self, shell: Shell, link: EngineLink, timelines: TimelineSync) -> None:
        super().__init__(link)
        self._shell = shell
        self._link = link
        self._timelines = timelines
        self.document: Document | None = None
        """The document that is playing."""
        self._request = p.Play()
        self._clock = PlayheadClock(self)
        self._clock.ticked.connect(self._show_playhead)
        shell.documentAdded.connect(self._watch)
        shell.documentRemoved.connect(self._let_go)
        shell.currentChanged.connect(self._leave_tab)
        link.opened.connect(self._send_request)
        link.dropped.connect(self.stop)
        link.positioned.connect(self._show_position)
        link.finished.connect(self._finish)

    @property
    def playing(self) -> bool:
        return self.document is not None

    def start(
        self,
        request: p.Play,
        stand_in: Song | None = None,
        only_notes: Ints | None = None,
        overlay: Overlay | None = None,
    ) -> None:
        """Play the song in front, as soon as the engine is ready."""
        if self.playing:
            self.stopping.emit()
        self.document = self._shell.document
        self._timelines.playing = True
        self._timelines.narrow(stand_in, only_notes)
        self._timelines.overlay(overlay, at_once=True)
        self._link.start()
        self._go(request)
        self.started.emit()
        self.changed.emit()

    def stop(self) -> None:
        """Stop playing. The cursor stays where playing began."""
        self._link.send(p.Stop())
        self._clock.stop()
        if (document := self.document) is not None:
            self.stopping.emit()
            self.document = None
            self._timelines.playing = False
            self._timelines.narrow()
            self._timelines.overlay(None, at_once=True)
            document.playhead.set(None)
            self.changed.emit()

    def overlay(self, overlay: Overlay, at_once: bool) -> None:
        """Play the song as the overlay changes it, at once or from the loop's next round."""
        self._timelines.overlay(overlay, at_once)

    def toggle(self) -> None:
        if self.playing:
            self.stop()
        else:
            self.start(p.Play(self._starting_tick(self._shell.document)))

    def pause(self) -> None:
        """Stop with the cursor where the music had got to; if stopped, play on from there."""
        if self.document is not None:
            self.document.cursor.set(self.document.now)
        self.toggle()

    def play_from_start(self) -> None:
        self._shell.document.cursor.set(0)
        self.start(p.Play(0))

    def play_from_row(self) -> None:
        document = self._shell.document
        row = document.selection.current
        if row is not None and (tick := int(document.song.records.time[row])) >= 0:
            document.cursor.set(tick)
        self.start(p.Play(document.cursor.value))

    def play_selection(self) -> None:
        """The selected notes alone or, with none selected, all in the selection's stretch."""
        document = self._shell.document
        if (span := _selected_span(document)) is not None:
            rows = document.selection.rows
            notes = rows[is_note(document.song.records)[rows]]
            self.start(p.Play(span[0], until=span[1]), only_notes=notes if len(notes) else None)

    def loop_selection(self) -> None:
        document = self._shell.document
        if (span := _selected_span(document)) is not None:
            document.loop.set(span)
            document.looping.set(True)

    def skip_bars(self, count: int) -> None:
        document = self._shell.document
        bars = document.song.bar_map(document.active_track.value)
        bar, beat, rest = map(int, bars.position(document.now))
        # Stopped inside a bar, going back means to the start of that bar.
        inside = count < 0 and not self.playing and (beat > 1 or rest > 0)
        document.seek(int(bars.tick_of(max(bar + count + inside, 1))))

    def _starting_tick(self, document: Document) -> int:
        """The cursor or, if that is at or past the end, the start of the loop or the song."""
        first, end = _loop_of(document) or (0, _end_of(document))
        return document.cursor.value if document.cursor.value < end else first

    def _go(self, request: p.Play) -> None:
        assert self.document is not None
        self._request = request._replace(run=self._request.run + 1)
        self._clock.stop()
        self._send_request()
        self.document.playhead.set(float(request.tick))

    def _send_request(self) -> None:
        if self.playing and self._link.ready:
            self._timelines.flush()
            self._send_loop()
            self._link.send(self._request)

    def _watch(self, document: Document) -> None:
        document.seekRequested.connect(self._seek)
        for part in (document, document.loop, document.looping, document.active_track):
            part.changed.connect(self._send_loop)

    def _let_go(self, document: Document) -> None:
        if document is self.document:
            self.stop()

    def _leave_tab(self, document: Document | None) -> None:
        if self.playing and document is not self.document:
            self.stop()

    def _seek(self, tick: int) -> None:
        if self.playing and self.sender() is self.document:
            if self._request.until is not None:
                self._timelines.narrow()
            self.jumped.emit(tick)
            self._go(self._request._replace(tick=tick, until=None, count_in=0))

    def _send_loop(self) -> None:
        if self.document is not None:
            loop = _loop_of(self.document)
            # With no range set, a recording is not to go round at the song's present end.
            unbounded = self._request.endless and self.document.loop.value is None
            self._timelines.loop = None if unbounded else loop
            self._link.send(p.Loop(self._timelines.loop))

    def _show_position(self, report: p.Position) -> None:
        if self.document is not None and report.run == self._request.run:
            if report.tick >= self._request.tick:
                self._request = self._request._replace(count_in=0)
            self._clock.follow(report)
            self.moved.emit(report.tick)

    def _show_playhead(self, tick: float) -> None:
        if self.document is not None:
            earliest = self._request.tick if self._request.count_in else 0
            self.document.playhead.set(float(max(tick, earliest)))

    def _finish(self, report: p.Finished) -> None:
        if self.playing and report.run == self._request.run:
            self.stop()


def _loop_of(document: Document) -> tuple[int, int] | None:
    """The ticks that go round while Loop is on: the marked range, or else the whole song."""
    if not document.looping.value:
        return None
    return document.loop.value or (0, _end_of(document))


def _end_of(document: Document) -> int:
    song = document.song
    if song.format != 2:
        return song.end_tick
    return int(track_ends(song.records, as_rows(document.active_track.value))[0])


def _selected_span(document: Document) -> tuple[int, int] | None:
    """The ticks from the first selected event to the end of the last. One tick gives a beat."""
    song = document.song
    rows = with_partners(song.partner, document.selection.rows)
    times = song.records.time[rows[is_event(song.records.kind[rows])]]
    times = times[times >= 0]
    if not len(times):
        document.reported.emit("Select some notes or records first.")
        return None
    first, last = int(times.min()), int(times.max())
    return first, last if last > first else first + song.ticks_per_quarter
