"""The points of one lane, and where they stand in it."""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QSize

from midicsv_gui.editing.notes.picked import Picked
from midicsv_gui.editing.outcome import Outcome
from midicsv_gui.editing.quantities import Quantity, Velocity
from midicsv_gui.song.arrays import Floats, Ints, Mask, mask_of
from midicsv_gui.song.draft import add_events
from midicsv_gui.song.edit import Edit
from midicsv_gui.song.kinds import Kind
from midicsv_gui.song.parts.sound_names import names_at
from midicsv_gui.song.records import MISSING
from midicsv_gui.ui.roll.workspace import Workspace
from midicsv_gui.ui.settings.numbering import numbering

PADDING = 5
"""Pixels above the highest value and below the lowest."""
_REACH = 6


class Points(NamedTuple):
    """A lane's points in time order."""

    row: Ints
    """-1 for one that a gesture is about to add."""
    time: Ints
    value: Floats
    selected: Mask

    @classmethod
    def new(cls, times: Ints, values: Floats) -> "Points":
        return cls(np.full(len(times), -1), times, values, np.ones(len(times), dtype=bool))

    def take(self, which: Ints | Mask | slice) -> "Points":
        return Points(self.row[which], self.time[which], self.value[which], self.selected[which])

    def between(self, first: float, last: float) -> slice:
        """The points between two ticks, both included."""
        start = np.searchsorted(self.time, math.ceil(first), side="left")
        return slice(int(start), int(np.searchsorted(self.time, math.floor(last), side="right")))

    def in_order(self) -> "Points":
        if (self.time[1:] >= self.time[:-1]).all():
            return self
        return self.take(np.argsort(self.time, kind="stable"))

    def replacing(self, span: slice, others: "Points") -> "Points":
        pairs = zip(self, others, strict=True)
        return Points._make(np.concatenate([a[: span.start], b, a[span.stop :]]) for a, b in pairs)


class Plot:
    """A lane's points. Make a new plot when the song, selection, part or size changes."""

    def __init__(self, workspace: Workspace, quantity: Quantity, size: QSize) -> None:
        self.workspace = workspace
        self.quantity = quantity
        self.width, self.height = size.width(), size.height()
        self.of_notes = isinstance(quantity, Velocity)

    @cached_property
    def points(self) -> Points:
        """The active part's points. Velocity also has those of notes selected anywhere else."""
        workspace, records = self.workspace, self.workspace.song.records
        rows = self.quantity.rows(workspace.song, workspace.part)
        selected = workspace.scene.selected if self.of_notes else workspace.document.selection.mask
        if self.of_notes and np.count_nonzero(selected[rows]) < workspace.scene.picked.size:
            rows = np.flatnonzero(selected | mask_of(rows, len(records)))
        times = records.time[rows]
        if times.min(initial=0) < 0:
            rows, times = rows[times != MISSING], np.maximum(times[times != MISSING], 0)
        values = self.quantity.values(records.columns[self.quantity.column][rows])
        return Points(rows, times, values, selected[rows]).in_order()

    @cached_property
    def range(self) -> tuple[float, float]:
        return self.quantity.shown_range(self.points.value)

    @property
    def per_pixel(self) -> float:
        return (self.range[1] - self.range[0]) / max(self.height - 2 * PADDING, 1)

    def y(self, values: Floats) -> Floats:
        """A value out of range stands at the edge."""
        y: Floats = PADDING + (self.range[1] - values.clip(*self.range)) / self.per_pixel
        return y

    def value_at(self, y: float) -> float:
        return self.settled(self.range[1] - (y - PADDING) * self.per_pixel, self.per_pixel)

    def settled(self, value: float, reach: float) -> float:
        """A whole value within the limits, drawn to the centre when within reach of it."""
        (low, high), centre = self.quantity.limits, self.quantity.centre
        if centre is not None and abs(value - centre) <= reach:
            return centre
        return min(max(round(value), low), high)

    def point_at(self, x: float, y: float) -> int | None:
        """The nearest point that is within reach, or whose stem is. A selected one wins a tie."""
        view = self.workspace.viewport
        span = self.points.between(view.tick_at(x - _REACH), view.tick_at(x + _REACH))
        near = self.points.take(span)
        dx, dy = view.x(near.time) - x, self.y(near.value) - y
        distance = np.hypot(dx, dy) - 0.5 * near.selected
        reached = distance <= _REACH
        if self.of_notes:
            reached |= (abs(dx) <= _REACH / 2) & (dy < 0)
        if not reached.any():
            return None
        return int(span.start + np.where(reached, distance, np.inf).argmin())

    def rows_of(self, which: Ints | Mask | slice) -> Ints:
        """What selecting these points selects: for velocities, whole notes."""
        rows = self.points.row[which]
        return Picked.starting_at(self.workspace.song, rows).rows if self.of_notes else rows

    @property
    def title(self) -> str:
        if self.of_notes:
            return self.quantity.name
        return self.quantity.title(self.workspace.part, self.workspace.names, numbering())

    def text(self, value: float, tick: int | None = None) -> str:
        """A program is named in the bank that is in force at the tick, or at the cursor."""
        workspace, names = self.workspace, self.workspace.names
        if tick is not None and self.quantity.kind is Kind.PROGRAM:
            names = names_at(workspace.song, *workspace.part[:2], tick)
        return self.quantity.text(value, names, numbering())

    def set_values(self, rows: Ints, values: Floats) -> Outcome:
        return self._named("Change", self.quantity.set_values(rows, values))

    def move_points(self, points: Points, ticks: int, amount: float) -> Outcome:
        edit = self.quantity.move(self.workspace.song, points.row, ticks, amount)
        return self._named("Move" if ticks else "Change", edit)

    def replace_points(self, span: slice, new: Points) -> Outcome:
        song, part = self.workspace.song, self.workspace.part
        events = self.quantity.records(song, part, new.time, new.value)
        return self._named("Draw", add_events(song, events, self.points.row[span]))

    def remove_points(self, span: slice) -> Outcome:
        return self._named("Erase", Edit.remove(self.points.row[span]))

    def _named(self, verb: str, edit: Edit) -> Outcome:
        return Outcome(edit.named(f"{verb} {self.title}"))
