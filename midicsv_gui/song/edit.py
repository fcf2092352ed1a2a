"""Edit, the one way to change a song, and Change, what applying it did."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from midicsv_gui.song.arrays import Ints, IntsLike, as_rows, distinct
from midicsv_gui.song.container import Container
from midicsv_gui.song.edit_steps import Insert, Move, Remove, SetCells, SetContainer, Step
from midicsv_gui.song.kinds import Kind, is_kind
from midicsv_gui.song.records import DTYPES, Col, Records

_FEW_ROWS = 20_000


class _Trial(NamedTuple):
    """What came of an edit's first steps on some records."""

    before: Records
    steps: int
    after: Records
    undo: tuple[Step, ...]


@dataclass(frozen=True, eq=False)
class Edit:
    """Steps taken in turn, each with the row numbers that the one before it leaves.

    `first + second` does both. An edit with no steps is false. `Draft` builds edits that keep
    records in time order.
    """

    steps: tuple[Step, ...] = ()
    label: str = ""
    """For the Undo menu, such as "Move notes"."""
    _trial: list[_Trial] = field(default_factory=list, repr=False)
    """The last application. Planning tries an edit out, and the song need not work it out again."""

    @classmethod
    def set_cells(cls, rows: IntsLike, values: Mapping[Col, IntsLike], label: str = "") -> Edit:
        """Give each of the distinct rows its value; a scalar stands for every row."""
        rows = as_rows(rows)
        arrays = {
            col: np.broadcast_to(value, len(rows)).astype(DTYPES[col])
            for col, value in values.items()
        }
        return cls._of(SetCells(rows, arrays), label)

    @classmethod
    def set_records(cls, rows: IntsLike, records: Records) -> Edit:
        values = dict(zip(Col, records.columns, strict=True))
        return cls._of(SetCells(as_rows(rows), values, records.pool), "")

    @classmethod
    def insert(cls, at: int | Ints, records: Records, label: str = "") -> Edit:
        """Insert a block before one row, or each record so that it ends up at its rising row."""
        rows = at if isinstance(at, np.ndarray) else at + np.arange(len(records))
        return cls._of(Insert(rows, records), label)

    @classmethod
    def insert_before(cls, rows: IntsLike, records: Records) -> Edit:
        """Insert each record in front of its row, as the rows are numbered now. They never fall."""
        return cls.insert(as_rows(rows) + np.arange(len(records)), records)

    @classmethod
    def remove(cls, rows: IntsLike, label: str = "") -> Edit:
        return cls._of(Remove(distinct(rows)), label)

    @classmethod
    def move(cls, rows: IntsLike, targets: IntsLike, label: str = "") -> Edit:
        rows, targets = as_rows(rows), as_rows(targets)
        if np.array_equal(rows, targets):
            return cls((), label)
        return cls._of(Move(rows, targets), label)

    @classmethod
    def reorder(cls, order: Ints) -> Edit:
        """Put all rows in the given order: `order[new_row]` is the old row."""
        targets = np.flatnonzero(order != np.arange(len(order)))
        return cls.move(order[targets], targets)

    @classmethod
    def set_container(cls, old: Container, new: Container) -> Edit:
        """Give a song whose container is `old` another."""
        return cls((SetContainer(old, new),) if new != old else ())

    @classmethod
    def _of(cls, step: Step, label: str) -> Edit:
        return cls((step,) if len(step.rows) else (), label)

    def __bool__(self) -> bool:
        return bool(self.steps)

    def __add__(self, other: Edit) -> Edit:
        trial = self._trial if self else other._trial
        return Edit(self.steps + other.steps, self.label or other.label, trial[:])

    @property
    def row_count(self) -> int:
        """The rows of all its steps together. A row counts once for each step that touches it."""
        return sum(len(step.rows) for step in self.steps)

    def named(self, label: str) -> Edit:
        return replace(self, label=label)

    def container_after(self, before: Container) -> Container:
        containers = [step.new for step in self.steps if isinstance(step, SetContainer)]
        return containers[-1] if containers else before

    def follow(self, rows: IntsLike) -> Ints:
        """Where rows stand after the edit; -1 for those removed, and -1 stays -1."""
        followed = rows if isinstance(rows, np.ndarray) else as_rows(rows)
        for step in self.steps:
            followed = step.follow(followed)
        return followed

    def carry(self, column: Ints, fill: int) -> Ints:
        """An array with a value for each row, rearranged as the rows are; new rows get `fill`."""
        for step in self.steps:
            column = step.carry(column, fill)
        return column

    def apply(self, records: Records) -> Change:
        tried = (trial for trial in self._trial[:] if trial.before is records)
        _, done, after, undone = next(tried, _Trial(records, 0, records, ()))
        undo = list(undone)
        for step in self.steps[done:]:
            after, inverse = step.apply(after)
            if not isinstance(inverse, SetCells) or inverse.values:
                undo.append(inverse)
        self._trial[:] = [_Trial(records, len(self.steps), after, tuple(undo))]
        return Change(records, after, self, Edit(tuple(reversed(undo)), self.label))

    def written_rows(self, *step_types: type[Step]) -> Ints:
        """Where the rows that steps of these types wrote stand afterwards, rising."""
        rows = as_rows([])
        for step in self.steps:
            rows = step.follow(rows)
            if isinstance(step, step_types):
                rows = np.concatenate([rows, step.targets if isinstance(step, Move) else step.rows])
        return distinct(rows[rows >= 0])


@dataclass(frozen=True, eq=False)
class Change:
    """What an edit did, for those who keep something in step with the song."""

    before: Records
    after: Records
    edit: Edit
    inverse: Edit
    """Undoes the edit. False when the edit turned out to change nothing."""
    _followed: list[Ints] = field(default_factory=list, init=False, repr=False)

    @cached_property
    def keeps_rows(self) -> bool:
        """Whether every row kept its number: none was inserted, removed or moved."""
        return all(isinstance(step, SetCells | SetContainer) for step in self.edit.steps)

    @cached_property
    def only_touches_notes(self) -> bool:
        """Whether a few notes changed within their tracks, and every other row is where it was."""
        steps = self.edit.steps
        in_place = all(isinstance(step, SetCells | Move) for step in steps)
        if not (in_place and self.is_small) or self.columns & {Col.TRACK, Col.PAYLOAD}:
            return False
        passed = [self.before.kind[slice(*step.span)] for step in steps if isinstance(step, Move)]
        kinds = np.concatenate(
            [self.before.kind[self.old_rows], self.after.kind[self.new_rows], *passed]
        )
        return bool(is_kind(kinds, Kind.NOTE_ON, Kind.NOTE_OFF).all())

    @property
    def is_small(self) -> bool:
        """Whether mending what was derived from the records is quicker than deriving it afresh."""
        return self.size <= _FEW_ROWS

    @property
    def size(self) -> int:
        """The most rows that any of its steps touches."""
        return max((len(step.rows) for step in self.edit.steps), default=0)

    @cached_property
    def columns(self) -> frozenset[Col]:
        """The columns that may differ."""
        return frozenset(c for c in Col if self.before.columns[c] is not self.after.columns[c])

    @cached_property
    def new_rows(self) -> Ints:
        """Rows of `after` that were set, inserted or moved."""
        return self.edit.written_rows(SetCells, Insert, Move)

    @cached_property
    def old_rows(self) -> Ints:
        """Rows of `before` that were set, removed or moved."""
        return self.inverse.written_rows(SetCells, Insert, Move)

    def rows_after(self, rows: Ints) -> Ints:
        """Where those of the rows that remain stand afterwards, rising.

        Several views ask about the same array, so the answer to the last one is remembered.
        """
        if not self._followed or self._followed[0] is not rows:
            followed = self.edit.follow(rows)
            self._followed[:] = rows, distinct(followed[followed >= 0])
        return self._followed[1]

    @cached_property
    def inserted_rows(self) -> Ints:
        return self.edit.written_rows(Insert)
