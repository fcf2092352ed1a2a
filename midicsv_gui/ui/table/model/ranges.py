"""Any set of cells, held so that a million rows cost a few arrays."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from midicsv_gui.editing.cells.columns import WHOLE_ROW
from midicsv_gui.song.arrays import Ints, IntsLike, Mask, as_rows
from midicsv_gui.song.edit import Change
from midicsv_gui.ui.table.model.row_map import RowMap


@dataclass(frozen=True, eq=False)
class Ranges:
    rows: Ints
    """Rows of the song, rising."""
    bits: Ints
    """For each of them its columns, as `bits_of` gives them; never none."""

    @classmethod
    def of(cls, rows: IntsLike = (), bits: int = WHOLE_ROW) -> Ranges:
        rows = as_rows(rows)
        return cls(rows, np.full(len(rows), bits, dtype=np.uint16))

    @classmethod
    def from_dense(cls, bits: Ints) -> Ranges:
        """Make ranges from the selected columns of every row of the song."""
        rows = np.flatnonzero(bits != 0)
        return cls(rows, bits[rows])

    def __len__(self) -> int:
        return len(self.rows)

    @cached_property
    def columns(self) -> int:
        return int(np.bitwise_or.reduce(self.bits))

    @cached_property
    def whole(self) -> bool:
        return bool(len(self) and (self.bits == WHOLE_ROW).all())

    @property
    def single(self) -> bool:
        return len(self) == 1 and self.columns.bit_count() == 1

    def touch(self, columns: int) -> Mask:
        touched: Mask = (self.bits & columns) != 0
        return touched

    def bits_at(self, rows: Ints) -> Ints:
        if not len(self):
            return np.zeros(len(rows), dtype=np.uint16)
        at = np.minimum(np.searchsorted(self.rows, rows), len(self) - 1)
        return np.where(self.rows[at] == rows, self.bits[at], 0)

    def dense(self, size: int) -> Ints:
        bits = np.zeros(size, dtype=np.uint16)
        bits[self.rows] = self.bits
        return bits

    def combined(self, other: Ranges, operation: Callable[[Ints, Ints], Ints]) -> Ranges:
        size = 1 + max(self.rows[-1:].tolist() + other.rows[-1:].tolist(), default=0)
        return Ranges.from_dense(operation(self.dense(size), other.dense(size)))

    def within(self, row_map: RowMap) -> Ranges:
        if row_map.shown is None:
            return self
        shown = row_map.shown[self.rows]
        return Ranges(self.rows[shown], self.bits[shown])

    def follow(self, change: Change) -> Ranges:
        if change.keeps_rows:
            return self
        if (self.bits == self.columns).all():
            return Ranges.of(change.rows_after(self.rows), self.columns)
        rows = change.edit.follow(self.rows)
        kept = rows >= 0
        rows, bits = rows[kept], self.bits[kept]
        if (rows[1:] > rows[:-1]).all():
            return Ranges(rows, bits)
        return Ranges.from_dense(Ranges(rows, bits).dense(len(change.after)))
