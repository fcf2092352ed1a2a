"""What cells that were written one by one mean for whole notes."""

from collections.abc import Mapping

import numpy as np

from midicsv_gui.editing.cells.scratch import Scratch
from midicsv_gui.editing.notes.note_draft import NOTE_COLUMNS, NoteDraft
from midicsv_gui.editing.notes.picked import Picked
from midicsv_gui.errors import MidiCsvError
from midicsv_gui.song.arrays import Ints, Mask, as_rows, distinct
from midicsv_gui.song.kinds import Kind, is_event
from midicsv_gui.song.notes.pairing import is_note, is_note_on
from midicsv_gui.song.records import MISSING, Col, Records
from midicsv_gui.song.song import Song


class WrittenNotes:
    def __init__(
        self,
        song: Song,
        written: Scratch,
        changed: Mapping[Col, Ints],
        lengths: list[tuple[Ints, Ints]],
    ) -> None:
        """`changed` has the rows that differ in `written`; `lengths` has note-ons and ticks."""
        self._song, self._written = song, written
        rows, ticks = (
            np.concatenate(each) for each in zip((as_rows([]),) * 2, *lengths, strict=True)
        )
        usable = is_note_on(written.take(rows)) & (written[Col.TIME][rows] != MISSING)
        if (ticks[usable] < 0).any():
            raise MidiCsvError("A note cannot end before it starts. Nothing was changed.")
        self._sized, self._ends = rows[usable], written[Col.TIME][rows[usable]] + ticks[usable]
        self._changed = {
            col: self._notes_among(col, changed[col]) for col in NOTE_COLUMNS if col in changed
        }
        self._changed = {col: rows for col, rows in self._changed.items() if len(rows)}
        self.moves = bool(len(self._sized) or self._changed.keys() & {Col.TRACK, Col.TIME})

    def carry(self, draft: NoteDraft) -> None:
        """Change the notes as wholes. What was written to a note-on counts before its note-off."""
        rows = np.concatenate([self._sized, *self._changed.values()])
        if not len(rows):
            return
        song, old, new = self._song, self._song.records, self._written
        on = np.where(
            is_note_on(old.take(rows)) & (old.time[rows] != MISSING), rows, song.partner[rows]
        )
        picked = Picked.starting_at(song, distinct(on[on >= 0]))
        off = np.where(picked.off >= 0, picked.off, picked.on)
        values = {}
        for col in self._changed:
            from_off = (new[col][picked.on] == old.columns[col][picked.on]) & (col is not Col.TIME)
            values[col] = new[col][np.where(from_off, off, picked.on)]
        ends = None
        if len(self._sized) or Col.TIME in values:
            starts = picked.starts(song)
            if Col.TIME in values:
                timed = np.isin(picked.on, self._changed[Col.TIME])
                values[Col.TIME] = np.where(timed, values[Col.TIME], starts)
            ends = picked.ends(song) + values.get(Col.TIME, starts) - starts
            own_end = np.isin(picked.off, self._changed.get(Col.TIME, rows[:0]))
            ends[own_end] = new[Col.TIME][picked.off[own_end]]
            known = np.isin(self._sized, picked.on)
            ends[np.searchsorted(picked.on, self._sized[known])] = self._ends[known]
        draft.change_notes(picked, values, ends)

    def overrule_ends(self, draft: NoteDraft) -> None:
        """A length counts before a time written to the note-off, and ends an unfinished note."""
        if len(self._sized):
            offs = self._song.partner[self._sized]
            draft.set(offs[offs >= 0], {Col.TIME: self._ends[offs >= 0]})
            draft.finish_notes(self._written.take(self._sized[offs < 0]), self._ends[offs < 0])

    def _notes_among(self, col: Col, rows: Ints) -> Ints:
        """The given rows that are still one end of the same note."""
        old, new = self._song.records, self._written
        timed: Mask = old.time[rows] != MISSING
        rows = rows[is_note(old.take(rows)) & is_note(new.take(rows)) & timed]
        if not len(rows):
            return rows
        others = self._song.partner[rows]
        struck = is_note_on(old.take(rows))
        whole: Mask = np.where(others >= 0, is_note(new.take(others)), struck)
        if col is Col.TIME:
            ends_in_time = struck | (new[Col.TIME][rows] >= new[Col.TIME][others])
            whole &= (new[Col.TIME][rows] >= 0) & ends_in_time & _in_order(old, rows)
        return rows[whole]


def _in_order(records: Records, rows: Ints) -> Mask:
    """A time that is out of order is a mistake being corrected, and says nothing of a note."""
    above, below = np.maximum(rows - 1, 0), np.minimum(rows + 1, len(records) - 1)
    times = records.time
    early = is_event(records.kind[above]) & (times[rows] < times[above])
    late = (
        (records.kind[below] <= int(Kind.END_TRACK))
        & (times[below] >= 0)
        & (times[rows] > times[below])
    )
    in_order: Mask = ~early & ~late
    return in_order
