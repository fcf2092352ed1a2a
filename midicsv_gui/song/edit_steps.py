"""The steps of an `Edit`: each changes the records, and knows how rows are renumbered by it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

import numpy as np

from midicsv_gui.song.arrays import Ints, as_rows, mask_of, runs
from midicsv_gui.song.container import Container
from midicsv_gui.song.records import Col, Payload, Records

_FEW_RUNS = 256
"""Up to this many stretches of rows, copying slices beats masking every row."""
_FEW_MARKS = 8
"""So few rows are sought with a pass for each."""
_DENSE = 16
"""Where one row in so many is concerned, a table of all rows beats searching and sorting."""


@dataclass(frozen=True, eq=False)
class SetCells:
    rows: Ints
    values: Mapping[Col, Ints]
    pool: list[Payload] | None = None
    """The pool that values of `Col.PAYLOAD` point into, when it is not the song's."""

    def apply(self, records: Records) -> tuple[Records, Step]:
        columns = list(records.columns)
        previous = {}
        for col, values in self.values.items():
            if col is Col.PAYLOAD and self.pool is not None:
                values = records.adopt_payloads(values, self.pool)
            old = columns[col][self.rows]
            if not np.array_equal(old, values):
                previous[col] = old
                columns[col] = columns[col].copy()
                columns[col][self.rows] = values
        return records.with_arrays(columns), SetCells(self.rows, previous, records.pool)

    def carry(self, column: Ints, fill: int) -> Ints:
        return column

    def follow(self, rows: Ints) -> Ints:
        return rows


@dataclass(frozen=True, eq=False)
class Insert:
    rows: Ints
    """Where the new records stand afterwards, rising."""
    records: Records

    def apply(self, records: Records) -> tuple[Records, Step]:
        columns = self._spliced(records.columns, records.adopt(self.records).columns)
        return Records(columns, records.pool), Remove(self.rows)

    def carry(self, column: Ints, fill: int) -> Ints:
        return self._spliced([column], [np.full(len(self.rows), fill, column.dtype)])[0]

    def _spliced(self, old: Sequence[Ints], new: Sequence[Ints]) -> list[Ints]:
        pairs = zip(old, new, strict=True)
        starts, stops = runs(self.rows)
        if len(starts) <= _FEW_RUNS:
            new_cuts = np.cumsum(stops - starts)
            old_cuts = stops - new_cuts
            return [_interleave(np.split(a, old_cuts), np.split(b, new_cuts)) for a, b in pairs]
        size = len(old[0]) + len(self.rows)
        kept = np.flatnonzero(~mask_of(self.rows, size))
        columns = []
        for old_values, new_values in pairs:
            column = np.empty(size, old_values.dtype)
            column[kept] = old_values
            column[self.rows] = new_values
            columns.append(column)
        return columns

    def follow(self, rows: Ints) -> Ints:
        shifted: Ints = rows + _count_up_to(self._gaps, rows)
        return shifted

    @cached_property
    def _gaps(self) -> Ints:
        return _gaps(self.rows)


@dataclass(frozen=True, eq=False)
class Remove:
    rows: Ints
    """The rows to remove, rising."""

    def apply(self, records: Records) -> tuple[Records, Step]:
        rest = Records(self._without(records.columns), records.pool)
        return rest, Insert(self.rows, records.take(self.rows))

    def carry(self, column: Ints, fill: int) -> Ints:
        return self._without([column])[0]

    def _without(self, columns: Sequence[Ints]) -> list[Ints]:
        starts, stops = runs(self.rows)
        if len(starts) <= _FEW_RUNS:
            slices = [slice(a, b) for a, b in zip([0, *stops], [*starts, None], strict=True)]
            return [np.concatenate([column[s] for s in slices]) for column in columns]
        kept = np.flatnonzero(~mask_of(self.rows, len(columns[0])))
        return [column[kept] for column in columns]

    def follow(self, rows: Ints) -> Ints:
        followed, removed, _ = _after_removal(rows, self.rows)
        followed[removed] = -1
        return followed


@dataclass(frozen=True, eq=False)
class Move:
    """Each of `rows` goes to its place in `targets`; the others keep their order."""

    rows: Ints
    targets: Ints

    def apply(self, records: Records) -> tuple[Records, Step]:
        return records.with_arrays(self._moved(records.columns)), Move(self.targets, self.rows)

    def carry(self, column: Ints, fill: int) -> Ints:
        return self._moved([column])[0]

    def _moved(self, old: Sequence[Ints]) -> list[Ints]:
        low, high = self.span
        source = _sources(self.rows, self.targets, low, high)
        columns = list(old)
        for col, column in enumerate(old):
            moved = column[source]
            if not np.array_equal(moved, column[low:high]):
                columns[col] = np.concatenate([column[:low], moved, column[high:]])
        return columns

    @cached_property
    def span(self) -> tuple[int, int]:
        """The first row that may change, and the one after the last."""
        low = int(min(self.rows.min(), self.targets.min()))
        return low, int(max(self.rows.max(), self.targets.max())) + 1

    @cached_property
    def _goals(self) -> Ints:
        """Where each row of the span goes."""
        return _sources(self.targets, self.rows, *self.span).astype(np.int32)

    def follow(self, rows: Ints) -> Ints:
        low, high = self.span
        if (high - low) * _DENSE < len(rows):
            followed, among = rows.copy(), np.flatnonzero((rows >= low) & (rows < high))
            followed[among] = self._goals[rows[among] - low]
            return followed
        if len(self.rows) * _DENSE > high - low:
            inside = (rows >= low) & (rows < high)
            return np.where(inside, self._goals.take(rows - low, mode="clip"), rows)
        order = np.argsort(self.rows, kind="stable")
        followed, moved, rank = _after_removal(rows, self.rows[order])
        followed += _count_up_to(_gaps(np.sort(self.targets)), followed)
        followed[moved] = self.targets[order][rank]
        return followed


@dataclass(frozen=True, eq=False)
class SetContainer:
    """Replaces what the song holds besides its records. Only `Song` carries that out."""

    old: Container
    new: Container

    @property
    def rows(self) -> Ints:
        return as_rows([])

    def apply(self, records: Records) -> tuple[Records, Step]:
        # A song is known to have changed by the identity of its records.
        return Records(records.columns, records.pool), SetContainer(self.new, self.old)

    def carry(self, column: Ints, fill: int) -> Ints:
        return column

    def follow(self, rows: Ints) -> Ints:
        return rows


Step: TypeAlias = SetCells | Insert | Remove | Move | SetContainer


def _sources(rows: Ints, targets: Ints, low: int, high: int) -> Ints:
    """For each place from `low` to `high`, the row that a move brings there."""
    source = np.empty(high - low, dtype=np.intp)
    source[targets - low] = rows
    staying = np.flatnonzero(~mask_of(rows - low, high - low)) + low
    source[~mask_of(targets - low, high - low)] = staying
    return source


def _interleave(outer: list[Ints], inner: list[Ints]) -> Ints:
    return np.concatenate([piece for pair in zip(outer, inner, strict=True) for piece in pair])


def _count_up_to(marks: Ints, rows: Ints) -> Ints:
    """For each row, how many of the rising marks are at or before it."""
    if len(marks) <= _FEW_MARKS:
        count = np.zeros(len(rows), dtype=np.int8)
        for mark in marks.tolist():
            count += rows >= mark
        return count
    if min(len(rows), len(marks)) * _DENSE > marks[-1]:
        counts = np.cumsum(np.bincount(marks + 1))
        return counts.take(rows + 1, mode="clip")
    return np.searchsorted(marks, rows, side="right")


def _gaps(inserted: Ints) -> Ints:
    """For each inserted row, the old row that it went in front of."""
    gaps: Ints = inserted - np.arange(len(inserted))
    return gaps


def _after_removal(rows: Ints, removed: Ints) -> tuple[Ints, Ints, Ints]:
    """The shifted rows; which of them were removed; and their places in `removed`."""
    count = _count_up_to(removed, rows)
    if len(removed) <= _FEW_MARKS:
        gone = np.concatenate(
            [removed[:0], *(np.flatnonzero(rows == row) for row in removed.tolist())]
        )
    else:
        gone = np.flatnonzero(count != _count_up_to(removed, rows - 1))
    return rows - count, gone, count[gone] - 1
