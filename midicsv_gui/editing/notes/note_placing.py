"""The new cells of all the records of some notes, given the new cells of their note-ons."""

from collections.abc import Mapping

import numpy as np

from midicsv_gui.editing.notes.note_events import (
    NOTHING,
    Owned,
    aftertouch_of,
    expression_of,
    expression_on,
    prefixes_of,
)
from midicsv_gui.editing.notes.note_layout import NoteLayout
from midicsv_gui.editing.notes.picked import Picked
from midicsv_gui.editing.outcome import Omission, omission
from midicsv_gui.song.arrays import Ints, IntsLike, as_rows
from midicsv_gui.song.draft import Slot
from midicsv_gui.song.records import Col
from midicsv_gui.song.song import Song


class Placement:
    def __init__(
        self,
        song: Song,
        picked: Picked,
        values: Mapping[Col, IntsLike],
        ends: Ints | None,
        *,
        bends: bool,
        trim: bool = False,
        copying: bool = False,
    ) -> None:
        self._song, self._picked = song, picked
        self._old = song.records.take(picked.on)
        self._new = self._old.with_columns(values)
        self._old_ends = picked.ends(song)
        retimed = ends is not None or Col.TIME in values
        if ends is None:
            ends = self._old_ends + (self._new.time - self._old.time)
        # A new pitch alone leaves the channel's events where they are.
        travels = retimed or copying or bool(values.keys() - {Col.P1})
        channels = np.r_[self._old.p0, self._new.p0]
        bent = expression_on(song, channels)[1] if bends and travels else as_rows([])
        prefixes = prefixes_of(song, picked) if travels else NOTHING
        all_keys = bool(len(bent) or len(prefixes.rows))
        self._layout = NoteLayout(song, picked, self._new, ends, copying, all_keys)
        self.omissions = self._settle_clashes(bent, trim)
        self.ends = self._layout.end[: picked.size]

        finished = np.flatnonzero(picked.off >= 0)
        pressure = aftertouch_of(song, picked)
        expression = expression_of(song, picked) if len(bent) else NOTHING
        events = Owned(*map(np.concatenate, zip(pressure, expression, prefixes, strict=True)))
        self.rows: Ints = np.r_[picked.on, picked.off[finished], events.rows]
        self.owners: Ints = np.r_[np.arange(picked.size), finished, events.owners]
        """For each row, its note's place among the picked notes."""
        self.cells: dict[Col, Ints] = {
            col: self._followed(col, self.owners, len(expression.rows) + len(prefixes.rows))
            for col in values
            if col is not Col.TIME
        }
        self.slots = np.zeros(len(self.rows), dtype=np.int8)
        if retimed:
            times, self.slots[len(self.rows) - len(events.rows) :] = self._times(events)
            self.cells[Col.TIME] = np.r_[self._new.time, self.ends[finished], times]
        if len(prefixes.rows):
            self._put_before_notes(prefixes)

    @property
    def retimed_notes(self) -> int:
        other_end = (self.ends != self._old_ends) & (self._picked.off >= 0)
        return int(np.count_nonzero((self._new.time != self._old.time) | other_end))

    def _settle_clashes(self, bent: Ints, trim: bool) -> list[Omission]:
        """`bent` are the note-ons that own a bend or pressure, which another note would share."""
        layout, omissions = self._layout, []
        for same_key in (True, False)[: 1 + bool(len(bent))]:
            earlier, later = layout.clashes(same_key)
            if not same_key:
                either = np.isin(layout.on_row[earlier], bent) | np.isin(layout.on_row[later], bent)
                earlier, later = earlier[either], later[either]
            ended = layout.give_way(earlier, later) if trim else np.zeros(len(later), dtype=bool)
            why, left = _SAME_KEY if same_key else _SAME_BEND
            omissions += [
                omission(layout.on_row[earlier[ended]], "note", why),
                omission(layout.on_row[later[~ended]], "note", left)._replace(flagged=same_key),
            ]
        return omissions

    def _put_before_notes(self, prefixes: Owned) -> None:
        """A prefix keeps its distance from its note, unless another note would then take it."""
        last = slice(-len(prefixes.rows), None)
        self.slots[last] = Slot.LAST
        if Col.TIME in self.cells:
            rows, owners = prefixes
            start, shift = self._new.time[owners], (self._new.time - self._old.time)[owners]
            times = (self._song.records.time[rows] + shift).clip(0)
            safe = (shift == 0) | self._layout.is_only_start(owners, times)
            self.cells[Col.TIME][last] = np.where(safe, times, start)

    def _followed(self, col: Col, owners: Ints, keyless: int) -> Ints:
        """The last `keyless` rows have no key, and stay in a track that is not their note's."""
        new: Ints = self._new.columns[col][owners]
        last = slice(len(owners) - keyless, None)
        own = self._song.records.columns[col][self.rows[last]]
        follows = (own == self._old.columns[col][owners[last]]) & (col is not Col.P1)
        new[last] = np.where(follows, new[last], own)
        return new

    def _times(self, events: Owned) -> tuple[Ints, Ints]:
        """Events keep their distance from the note's start or, if they come after it, its end.

        None leaves its note, or the rest beside the note in which it stood.
        """
        rows, owners = events
        if not len(rows):
            return rows, rows
        times, picked = self._song.records.time[rows], self._picked
        old_start, old_end = self._old.time[owners], self._old_ends[owners]
        start, end, off = self._new.time[owners], self.ends[owners], picked.off[owners]
        before = (times < old_start) | ((times == old_start) & (rows < picked.on[owners]))
        after = (off >= 0) & ((times > old_end) | ((times == old_end) & (rows > off)))
        new = np.where(after, times - old_end + end, times - old_start + start)
        low, high = np.where(after, end, start), np.where(before, start, end)
        if before.any() or after.any():
            company = self._layout.company()
            low = np.where(before, np.minimum(company.busy_until[owners], start), low)
            high = np.where(after, np.maximum(company.next_start[owners], end), high)
        new = new.clip(low, high)
        slots = np.select(
            [before, new == start, after | (new < end)],
            [Slot.USUAL, Slot.LAST, Slot.USUAL],
            Slot.FIRST,
        )
        return new, slots


_SAME_KEY = (
    "Ended {} early, where the same key is struck again.",
    "Left {} overlapping another of the same pitch.",
)
_SAME_BEND = (
    "Ended {} early, to keep each bend to one note.",
    "Left {} sharing a channel's bend or pressure with another note.",
)
