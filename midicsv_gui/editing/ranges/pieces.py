"""Stretches of songs, and where their events go when the stretches are laid end to end."""

from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from midicsv_gui.editing.notes.note_events import (
    aftertouch_of,
    expression_of,
    is_expression,
    prefixes_of,
)
from midicsv_gui.editing.notes.picked import Picked
from midicsv_gui.editing.retiming import usable
from midicsv_gui.editing.setting_events import is_controller
from midicsv_gui.errors import MidiCsvError
from midicsv_gui.midi import controllers as cc
from midicsv_gui.song.arrays import Ints, Mask, distinct
from midicsv_gui.song.kinds import LAST_TICK, Family, Kind, in_family, is_event, is_kind
from midicsv_gui.song.parts.history import Entries, History
from midicsv_gui.song.parts.part_state import part_state
from midicsv_gui.song.song import Song
from midicsv_gui.song.timing.marks import loop_points, style_head, style_sections

END = LAST_TICK + 1
"""The end of a piece that goes on for as long as its song."""
SET_UP = -1
"""In place of the tick of an event that is part of its song's set-up."""

MOMENTARY = (Kind.POLY_AFTERTOUCH, Kind.LYRIC, Kind.MARKER, Kind.CUE_POINT)
"""Besides notes, what belongs to a moment of the music and sets nothing for later."""
NAMING = (Kind.SEQUENCE_NUMBER, Kind.COPYRIGHT, Kind.TITLE, Kind.SMPTE_OFFSET)
"""What describes a song or a track, and so is never repeated."""


class Piece(NamedTuple):
    song: Song
    first: int
    last: int = END
    """The first tick that is no part of it."""
    copy: bool = False
    """Whether its events are added, rather than moved."""
    gap: int = 0
    """Ticks of silence in front of it."""
    whole: bool = False
    """Whether it is all of its song as written, with the set-up and what is at its last tick."""

    @property
    def stop(self) -> int:
        """The first tick whose events it lacks."""
        return self.last + self.whole

    def follows(self, other: "Piece") -> bool:
        return self.song is other.song and self.first == other.last


def piece_starts(pieces: Sequence[Piece]) -> list[int]:
    """The tick at which each piece begins in the result."""
    starts = [pieces[0].gap]
    for before, piece in pairwise(pieces):
        starts.append(starts[-1] + before.last - before.first + piece.gap)
    if starts[-1] > LAST_TICK:
        raise MidiCsvError("The song would become too long.")
    return starts


def is_set_up(song: Song) -> Mask:
    """Names, tempo, instruments and the like at the very start."""

    def find() -> Mask:
        records = song.records
        music = is_kind(records.kind, Kind.NOTE_ON, Kind.NOTE_OFF, *MOMENTARY)
        music[loop_points(song)] = True
        music[style_head(song)] = False
        at_start: Mask = records.time == 0
        if is_expression(records.take(at_start)).any():
            # A bend that follows its note's start, or prepares an MPE note, is part of that note.
            opening = song.notes.on_row[song.notes.start == 0]
            music[expression_of(song, Picked.starting_at(song, opening)).rows] = True
        return at_start & is_event(records.kind) & ~music

    return song.derived("set-up", find)


def silencers(song: Song) -> tuple[Ints, Ints]:
    """Note-ons that lack a note-off, and for each the All Notes Off or the like that ends it."""
    records, on = song.records, song.notes.on_row[song.notes.unfinished]
    if not len(on):
        return on, on
    rows = np.flatnonzero(is_controller(records, (cc.ALL_SOUND_OFF, cc.ALL_NOTES_OFF)))
    rows = rows[usable(records.time[rows])]
    struck, sent = part_state(song, on), part_state(song, rows)
    ends = History(Entries(sent.part, sent.moment, rows)).next(struck.part, struck.moment)[1]
    return on[ends >= 0], ends[ends >= 0]


def onto_edges(ticks: Ints, edges: Ints, early: int) -> Ints:
    """Each tick, or the one of the rising edges that it is less than `early` ticks ahead of."""
    if not early:
        return ticks
    coming = np.r_[edges, 2 * END][np.searchsorted(edges, ticks)]
    return np.where(coming - ticks < early, coming, ticks)


def edges_of(pieces: Sequence[Piece], song: Song) -> Ints:
    return distinct([tick for p in pieces if p.song is song for tick in (p.first, p.last)])


class Source:
    """A song's rows, each with the tick that decides which piece it belongs to: its anchor.

    A note's end, aftertouch and prefixes are anchored where it starts, and a comment with the
    event below it. A row that belongs to no piece, such as the Header, has an anchor below 0.
    """

    def __init__(self, song: Song, pieces: Sequence[Piece], early: int, trim: bool) -> None:
        self.song, self._pieces = song, [piece for piece in pieces if piece.song is song]
        records, notes = song.records, song.notes
        self.timed: Mask = is_event(records.kind) & usable(records.time)
        self.structure = in_family(records.kind, Family.STRUCTURE)
        self.times = self._times()
        self.anchors = np.where(self.structure, SET_UP, self.times)
        if not any(piece.whole for piece in self._pieces):
            self.anchors[is_set_up(song) | (~self.timed & (self.times == 0))] = SET_UP
        edges = edges_of(pieces, song)
        texts = records.rows_of(Kind.LYRIC, Kind.TEXT, Kind.MARKER, Kind.CUE_POINT)
        texts = texts[self.anchors[texts] > 0]
        self.anchors[texts] = onto_edges(self.anchors[texts], edges, early)

        good = self.timed[notes.on_row]
        on, off, start, end = (
            a[good] for a in (notes.on_row, notes.off_row, notes.start, notes.end)
        )
        anchors = onto_edges(start, edges, early)
        self.ahead: Ints = on[anchors != start]
        """The note-ons that count as being on an edge which they are a little ahead of."""
        for before, piece in pairwise([Piece(song, 0, 0), *self._pieces] if trim else []):
            # A note that starts in what is left out, but lies mostly after it, is kept.
            inside = (anchors >= before.last) & (anchors < piece.first)
            anchors = np.where(
                inside & (end - piece.first > piece.first - start), piece.first, anchors
            )
        self.anchors[on] = anchors
        ended = (off >= 0) & self.timed[off]
        self.anchors[off[ended]] = anchors[ended]
        self.owners = np.full(len(records), -1, dtype=np.int32)
        """For a note's end or aftertouch, the row of its note-on."""
        self.owners[off[ended]] = on[ended]
        touches = aftertouch_of(song, Picked(on, off))
        self.owners[touches.rows] = on[touches.owners]
        self.anchors[touches.rows] = anchors[touches.owners]
        prefixes = prefixes_of(song, Picked(on, off))
        self.anchors[prefixes.rows] = anchors[prefixes.owners]
        # On an edge, what ends a note belongs to the music before it, as a note-off does.
        struck, silencing = silencers(song)
        silencing = silencing[self.times[silencing] > self.times[struck]]
        self.anchors[silencing] = self.times[silencing] - 1

    def rows_of(self, piece: Piece) -> Ints:
        inside = (self.anchors >= piece.first) & (self.anchors < piece.stop)
        if piece.copy:
            inside &= self.timed if piece.whole else self._repeatable
        return np.flatnonzero(inside)

    def note_ends(self, rows: Ints) -> Ints:
        """For rows that a note owns, where that note ends."""
        notes = self.song.notes
        ends: Ints = notes.end[np.searchsorted(notes.on_row, self.owners[rows])]
        return ends

    @cached_property
    def _repeatable(self) -> Mask:
        """A second loop point, or a second section of one name, would mislead a player."""
        repeatable = self.timed & ~is_kind(self.song.records.kind, *NAMING)
        repeatable[np.r_[loop_points(self.song), style_sections(self.song)]] = False
        return repeatable

    def _times(self) -> Ints:
        """A row without a usable time has that of the next row which has one."""
        records = self.song.records
        if (known := self.timed | self.structure).all():
            return np.clip(records.time, 0, LAST_TICK)
        rows = np.where(known, np.arange(len(records)), len(records))
        following = np.minimum.accumulate(rows[::-1])[::-1]
        times: Ints = np.r_[records.time, 0][following].clip(0, LAST_TICK)
        return times


class Placed(NamedTuple):
    """Columns with an entry for each row of the result that comes from a piece."""

    rows: Ints
    """In the piece's song."""
    times: Ints
    landings: Ints
    """The piece among whose events it stands: a later one for the end of a note held into it."""


def place(
    source: Source,
    pieces: Sequence[Piece],
    starts: Sequence[int],
    index: int,
    rows: Ints,
    trim: bool,
) -> Placed:
    """Where the rows of one piece go.

    A note that reaches beyond its piece is held into the next if it sounds at that one's start
    too. Otherwise it keeps its length or, with `trim`, ends at the join.
    """
    piece = pieces[index]
    old = source.times[rows]
    seamless = index > 0 and piece.follows(pieces[index - 1]) and not piece.gap
    times = old if seamless else np.maximum(old, piece.first)
    owned = source.owners[rows] >= 0
    if not seamless:
        # A short note that is put off until the piece begins still has some length.
        short = np.flatnonzero(owned & (old <= piece.first))
        times[short] += source.times[source.owners[rows[short]]] < piece.first
    times = times + (starts[index] - piece.first)
    landings = np.full(len(rows), index, dtype=np.int32)
    kept = np.ones(len(rows), dtype=bool)
    is_touch = is_kind(source.song.records.kind, Kind.POLY_AFTERTOUCH)[rows]
    beyond = np.flatnonzero(owned & (old >= piece.stop))
    for later in range(index + 1, len(pieces)):
        if not len(beyond):
            break
        before, after = pieces[later - 1], pieces[later]
        ends = source.note_ends(rows[beyond])
        held = (source.anchors[rows[beyond]] < after.first) & (after.song is piece.song)
        if after.gap or not after.follows(before):
            held &= ends > max(before.last, after.first)
        if trim:
            cut = beyond[~held]
            times[cut], kept[cut] = starts[later] - after.gap, ~is_touch[cut]
        beyond = beyond[held]
        kept[beyond] = ~is_touch[beyond] | (old[beyond] >= after.first)
        times[beyond], landings[beyond] = old[beyond] + (starts[later] - after.first), later
        beyond = beyond[old[beyond] >= after.last]
    return Placed(rows[kept], times[kept], landings[kept])
