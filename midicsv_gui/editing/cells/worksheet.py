"""A scratch copy of a song's cells, from which an edit is made."""

from collections.abc import Callable

import numpy as np

from midicsv_gui.editing.cells.scratch import Scratch
from midicsv_gui.editing.cells.written_notes import WrittenNotes
from midicsv_gui.editing.notes.note_draft import NoteDraft
from midicsv_gui.editing.outcome import Outcome
from midicsv_gui.song.arrays import Ints, IntsLike, as_rows, distinct
from midicsv_gui.song.kinds import is_event
from midicsv_gui.song.records import NO_PAYLOAD, Col, Payload, Record, Records
from midicsv_gui.song.song import Song


class Worksheet(Scratch):
    def __init__(self, song: Song) -> None:
        super().__init__(song.records)
        self._song = song
        self._lengths: list[tuple[Ints, Ints]] = []
        self._removed = as_rows([])
        self._written: dict[Col, list[Ints]] = {}

    def written(self, col: Col) -> Ints:
        """The rising rows in which this column was written."""
        return distinct(np.concatenate([as_rows([]), *self._written.get(col, [])]))

    def changed(self) -> dict[Col, Ints]:
        """For each column that differs from the song's, the rows in which it does."""
        changed = {}
        for col in self._written:
            rows = self.written(col)
            rows = rows[self[col][rows] != self._records.columns[col][rows]]
            if len(rows):
                changed[col] = rows
        return changed

    def set(self, rows: Ints, col: Col, values: IntsLike) -> None:
        if len(rows):
            self._written.setdefault(col, []).append(rows)
            self[col][rows] = values

    def set_lengths(self, on_rows: Ints, lengths: Ints) -> None:
        """Give notes lengths, which count from the times that the notes have in the end."""
        self._lengths.append((on_rows, lengths))

    @property
    def sized(self) -> Ints:
        """The note-ons that have been given a length."""
        return np.concatenate([as_rows([]), *(rows for rows, _ in self._lengths)])

    def remove(self, rows: Ints) -> None:
        self._removed = np.r_[self._removed, rows]

    def set_record(self, row: int, record: Record) -> None:
        rows = as_rows(row)
        for col, values in zip(Col, Records.of([record]).columns, strict=True):
            if col is not Col.PAYLOAD:
                self.set(rows, col, values)
        self.change_payloads(rows, lambda _: record.payload)

    def change_payloads(self, rows: Ints, change: Callable[[Payload], Payload]) -> None:
        """`change` is called once for each different payload among the rows."""
        indices, which = np.unique(self[Col.PAYLOAD][rows], return_inverse=True)
        pool = [NO_PAYLOAD]
        changed = []
        for at, index in enumerate(indices.tolist()):
            payload = change(self._records.pool[index])
            if payload == NO_PAYLOAD:
                indices[at] = 0
            elif payload != self._records.pool[index]:
                changed.append(at)
                pool.append(payload)
        indices[changed] = self._records.adopt_payloads(np.arange(1, len(pool)), pool)
        self.set(rows, Col.PAYLOAD, indices[which])

    def outcome(self, label: str, *, keep_sorted: bool, link_notes: bool, bends: bool) -> Outcome:
        """With `link_notes`, a note's other records follow what was written to one of them.

        Rows go to their places in time with `keep_sorted`, or along with a note that moves.
        """
        song, changed = self._song, self.changed()
        notes = WrittenNotes(song, self, changed if link_notes else {}, self._lengths)
        draft = NoteDraft(song, bends)
        notes.carry(draft)
        draft.remove(self._removed)
        for col, rows in changed.items():
            draft.set(rows, {col: self[col][rows]})
        placed = np.concatenate([changed.get(col, as_rows([])) for col in (Col.TRACK, Col.TIME)])
        tracks = self[Col.TRACK][placed[is_event(self[Col.KIND][placed])]]
        # A row in a track that the song lacks has no place. It stays, to be flagged.
        can_sort = np.isin(tracks, song.track_numbers).all()
        if len(placed) and not (can_sort and (keep_sorted or notes.moves)):
            return draft.cells_only(label)
        notes.overrule_ends(draft)
        return draft.outcome(label)


def with_unreadable(payload: Payload, col: Col, text: bytes) -> Payload:
    """An empty text removes the column's entry."""
    others = tuple(entry for entry in payload.unreadable if entry[0] != col)
    return payload._replace(unreadable=(*others, (col, text)) if text else others)
