"""A song's notes, as columns."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from midicsv_gui.song.arrays import Ints, IntsLike, Mask, mask_of
from midicsv_gui.song.kinds import Kind
from midicsv_gui.song.notes.pairing import is_note_on
from midicsv_gui.song.records import MISSING, Col, Records
from midicsv_gui.song.tracks import track_ends

if TYPE_CHECKING:
    from midicsv_gui.song.edit import Change

_SOURCES = {
    "start": Col.TIME,
    "track": Col.TRACK,
    "channel": Col.P0,
    "pitch": Col.P1,
    "velocity": Col.P2,
}


class Notes:
    """One entry for each note-on that has a time, in file order. Columns are made on first use.

    Values are those of the records, so a pitch or velocity may be out of range.
    """

    def __init__(self, records: Records, partner: Ints) -> None:
        self._records = records
        self._partner = partner

    def __len__(self) -> int:
        return len(self.on_row)

    def after(self, change: Change, partner: Ints) -> Notes:
        """The notes after a change. One that sets a few cells leaves most columns as they are."""
        notes, known = Notes(change.after, partner), dict(vars(self))
        if not (change.keeps_rows and change.is_small and "on_row" in known):
            return notes
        old, new = (each.take(change.new_rows) for each in (change.before, change.after))
        if not np.array_equal(starts := _starts_note(old), _starts_note(new)):
            return notes
        kept = {"on_row": self.on_row}
        places = np.searchsorted(self.on_row, change.new_rows[starts])
        for name, col in _SOURCES.items():
            if name in known:
                kept[name] = _with(known[name], places, new.columns[col][starts])
        if partner is self._partner:
            kept |= {name: known[name] for name in ("off_row", "unfinished") if name in known}
            # The end of an unfinished note is that of its track, which may have moved.
            if "end" in known and (_keeps_times(change) or not self.unfinished.any()):
                ends = ~starts & (partner[change.new_rows] >= 0)
                places = np.searchsorted(self.on_row, partner[change.new_rows[ends]])
                kept["end"] = _with(self.end, places, new.time[ends])
        vars(notes).update(kept)
        return notes

    @cached_property
    def on_row(self) -> Ints:
        return np.flatnonzero(_starts_note(self._records))

    @cached_property
    def off_row(self) -> Ints:
        """-1 for a note that never ends."""
        return self._partner[self.on_row]

    @cached_property
    def unfinished(self) -> Mask:
        return self.off_row < 0

    @cached_property
    def start(self) -> Ints:
        return self._records.time[self.on_row]

    @cached_property
    def end(self) -> Ints:
        """An unfinished note lasts to the end of its track."""
        end = self._records.time[self.off_row]
        loose = np.flatnonzero(self.unfinished)
        if len(loose):
            tracks = self._records.track[self.on_row[loose]]
            end[loose] = np.maximum(self.start[loose], track_ends(self._records, tracks))
        return end

    @cached_property
    def track(self) -> Ints:
        return self._records.track[self.on_row]

    @cached_property
    def channel(self) -> Ints:
        return self._records.p0[self.on_row]

    @cached_property
    def pitch(self) -> Ints:
        return self._records.p1[self.on_row]

    @cached_property
    def velocity(self) -> Ints:
        return self._records.p2[self.on_row]

    def places(self, on_rows: Ints) -> Ints:
        """The rising indices of the notes that these rising rows start."""
        if len(on_rows) > len(self) // 16:
            return np.flatnonzero(mask_of(on_rows, len(self._records))[self.on_row])
        return np.searchsorted(self.on_row, on_rows)

    def among(self, rows: Mask) -> Mask:
        """Which notes have either end among the marked rows."""
        return rows[self.on_row] | (rows[self.off_row] & ~self.unfinished)


def _keeps_times(change: Change) -> bool:
    return change.only_touches_notes and Col.TIME not in change.columns


def _with(column: Ints, places: Ints, values: Ints) -> Ints:
    """The column with these values. It is copied only if they are new."""
    if not np.array_equal(column[places], values):
        column = column.copy()
        column[places] = values
    return column


def _starts_note(records: Records) -> Mask:
    timed: Mask = records.time != MISSING
    return is_note_on(records) & timed


def note_records(
    track: IntsLike,
    start: IntsLike,
    end: IntsLike,
    channel: IntsLike,
    pitch: IntsLike,
    velocity: IntsLike,
) -> Records:
    """A note-on followed by its note-off for each note, ready for `Draft.add`."""
    given = np.broadcast_arrays(*map(np.atleast_1d, (track, start, end, channel, pitch, velocity)))
    tracks, starts, ends, channels, pitches, velocities = given
    return Records.build(
        tracks.repeat(2),
        np.column_stack([starts, ends]).ravel(),
        np.tile([Kind.NOTE_ON, Kind.NOTE_OFF], len(tracks)),
        channels.repeat(2),
        pitches.repeat(2),
        np.column_stack([velocities, np.zeros_like(velocities)]).ravel(),
    )
