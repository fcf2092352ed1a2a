"""The count, sum, mean, least and greatest of the selected numbers."""

import numpy as np

from midicsv_gui.editing.cells.columns import FIELDS, Column, field_at, heading
from midicsv_gui.song.arrays import Floats, Ints
from midicsv_gui.song.records import MISSING
from midicsv_gui.song.song import Song
from midicsv_gui.ui.table.commands.targets import Target, selected_targets
from midicsv_gui.ui.table.model.cells import offset, stored_numbers, stored_seconds
from midicsv_gui.ui.table.table import Table

_MOST_NAMES = 2


def figures(table: Table) -> str:
    """Only cells that an entry would fill count, so the zeros of note-offs spoil no mean."""
    song, cells = table.song, table.cells
    if cells.ranges.whole and cells.column not in (*FIELDS, Column.DURATION):
        return ""
    names, parts = [], []
    for target in selected_targets(table):
        if len(numbers := _numbers(song, target)):
            column = Column.TIME if target.column is Column.POSITION else target.column
            names.append(heading(song.records.kind.item(target.rows[0]), column))
            parts.append((len(numbers), numbers.sum(dtype=float), numbers.min(), numbers.max()))
    if not parts:
        return ""
    counts, sums, least, greatest = zip(*parts, strict=True)
    count, total = sum(counts), sum(sums)
    places = 3 if Column.SECONDS.title in names else 0
    name = " and ".join(names) if len(names) <= _MOST_NAMES else "Numbers"
    return (
        f"{name}:  Count {count:,}   Sum {total:,.{places}f}"
        f"   Mean {total / count:,.{places or 2}f}"
        f"   Min {min(least):,.{places}f}   Max {max(greatest):,.{places}f}"
    )


def _numbers(song: Song, target: Target) -> Floats | Ints:
    field = field_at(song.records.kind.item(target.rows[0]), target.column)
    if field is None or field.words:
        return np.empty(0)
    if target.column is Column.SECONDS:
        seconds = stored_seconds(song, target.rows)
        return seconds.compress(np.isfinite(seconds))
    stored = stored_numbers(song, target.rows, target.column)
    if stored.min() <= MISSING:
        stored = stored.compress(stored != MISSING)
    return stored + offset(field) if offset(field) else stored
