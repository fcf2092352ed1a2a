"""A scratch copy of a song's cells, from which an Edit is made."""

from collections.abc import Callable

import numpy as np

from midicsv_gui.song.arrays import Ints, IntsLike, as_rows, distinct
from midicsv_gui.song.records import NO_SIDE, Col, Record, Records, Side


class Worksheet:
    def __init__(self, records: Records) -> None:
        self._records = records
        self._columns = list(records.columns)
        self._written: dict[Col, list[Ints]] = {}

    def __getitem__(self, col: Col) -> Ints:
        return self._columns[col]

    def take(self, rows: IntsLike) -> Records:
        rows = as_rows(rows)
        return Records([column[rows] for column in self._columns], self._records.pool)

    def written(self, col: Col) -> Ints:
        """Rising."""
        return distinct(np.concatenate([as_rows([]), *self._written.get(col, [])]))

    def changed(self) -> dict[Col, Ints]:
        """For each column that differs from the song's, the rows in which it does."""
        changed = {}
        for col in self._written:
            rows = self.written(col)
            rows = rows[self._columns[col][rows] != self._records.columns[col][rows]]
            if len(rows):
                changed[col] = rows
        return changed

    def set(self, rows: Ints, col: Col, values: IntsLike) -> None:
        if not len(rows):
            return
        if col not in self._written:
            self._columns[col] = self._columns[col].copy()
        self._written.setdefault(col, []).append(rows)
        self._columns[col][rows] = values

    def set_record(self, row: int, record: Record) -> None:
        rows = as_rows(row)
        for col, values in zip(Col, Records.of([record]).columns, strict=True):
            if col is not Col.SIDE:
                self.set(rows, col, values)
        self.change_sides(rows, lambda _: record.side)

    def change_sides(self, rows: Ints, change: Callable[[Side], Side]) -> None:
        """`change` is called once for each different side among the rows."""
        indices, which = np.unique(self[Col.SIDE][rows], return_inverse=True)
        pool = [NO_SIDE]
        changed = []
        for at, index in enumerate(indices.tolist()):
            side = change(self._records.pool[index])
            if side == NO_SIDE:
                indices[at] = 0
            elif side != self._records.pool[index]:
                changed.append(at)
                pool.append(side)
        indices[changed] = self._records.adopt_sides(np.arange(1, len(pool)), pool)
        self.set(rows, Col.SIDE, indices[which])


def with_unreadable(side: Side, col: Col, text: bytes) -> Side:
    """An empty text removes the column's entry."""
    others = tuple(entry for entry in side.unreadable if entry[0] != col)
    return side._replace(unreadable=(*others, (col, text)) if text else others)
