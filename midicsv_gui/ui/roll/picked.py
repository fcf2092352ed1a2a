"""The notes that a gesture or command acts on."""

from typing import NamedTuple

import numpy as np

from midicsv_gui.song.arrays import Ints, IntsLike, Mask, as_rows, mask_of
from midicsv_gui.song.pairing import is_note, is_note_on, pair_notes
from midicsv_gui.song.records import MISSING
from midicsv_gui.song.song import Song


class Picked(NamedTuple):
    on: Ints
    """The row of each note's note-on, rising."""
    off: Ints
    """The row of its note-off, or -1."""

    @classmethod
    def starting_at(cls, song: Song, on_rows: IntsLike) -> "Picked":
        on = as_rows(on_rows)
        return cls(on, song.partner[on])

    @classmethod
    def among(cls, song: Song, rows: Ints) -> "Picked":
        """The notes with either end among the rising rows.

        A note moved into a longer one on the same key trades ends with it, as the file reads. Its
        own two rows are still the ones selected, so ends that pair up among themselves count as
        one note, and it can move on without taking a piece of the other along.
        """
        records = song.records
        if len(rows) > len(records) // 8:
            usable = (is_note(records) & (records.time != MISSING))[rows]
            struck = is_note_on(records)[rows]
        else:
            chosen = records.take(rows)
            usable, struck = is_note(chosen) & (chosen.time != MISSING), is_note_on(chosen)
        rows, struck = rows[usable], struck[usable]
        other = song.partner[rows]
        halves = np.flatnonzero((other >= 0) & ~mask_of(rows, len(records))[other])
        mates = pair_notes(records.take(rows[halves]))
        other[halves[mates >= 0]] = rows[halves[mates[mates >= 0]]]
        lone_offs = halves[(mates < 0) & ~struck[halves]]
        on, off = np.r_[rows[struck], other[lone_offs]], np.r_[other[struck], rows[lone_offs]]
        order = np.argsort(on, kind="stable") if len(lone_offs) else slice(None)
        return cls(on[order], off[order])

    @property
    def size(self) -> int:
        return len(self.on)

    @property
    def rows(self) -> Ints:
        """Every note-on, then every note-off."""
        return np.concatenate([self.on, self.off[self.off >= 0]])

    def take(self, which: Ints | Mask) -> "Picked":
        return Picked(self.on[which], self.off[which])

    def starts(self, song: Song) -> Ints:
        return song.records.time[self.on]

    def ends(self, song: Song) -> Ints:
        """An unfinished note lasts to the end of its track."""
        ends = song.records.time[self.off]
        if (loose := self.off < 0).any():
            ends[loose] = song.notes.end[np.searchsorted(song.notes.on_row, self.on[loose])]
        return ends
