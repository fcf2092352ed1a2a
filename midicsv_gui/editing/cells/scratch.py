"""Records that can be written to, while the song's own stay as they are."""

import numpy as np

from midicsv_gui.song.arrays import Ints, IntsLike, as_rows
from midicsv_gui.song.records import Col, Records

_FEW_CELLS = 16


class ScratchColumn:
    """A few cells are noted beside the column, because copying a long one takes a while."""

    def __init__(self, column: Ints) -> None:
        self._column = column
        self._noted: dict[int, int] = {}

    def __getitem__(self, rows: Ints) -> Ints:
        values = self._column[rows]
        for row, value in self._noted.items():
            values[rows == row] = value
        return values

    def __setitem__(self, rows: Ints, values: IntsLike) -> None:
        if not self._column.flags.writeable:
            if len(self._noted) + len(rows) <= _FEW_CELLS:
                each = np.broadcast_to(values, len(rows)).astype(self._column.dtype)
                self._noted.update(zip(rows.tolist(), each.tolist(), strict=True))
                return
            self._column = self._column.copy()
            self._column[list(self._noted)] = list(self._noted.values())
            self._noted = {}
        self._column[rows] = values


class Scratch:
    def __init__(self, records: Records) -> None:
        self._records = records
        self._columns = [ScratchColumn(column) for column in records.columns]

    def __getitem__(self, col: Col) -> ScratchColumn:
        return self._columns[col]

    def take(self, rows: IntsLike) -> Records:
        rows = as_rows(rows)
        return Records([column[rows] for column in self._columns], self._records.pool)
