"""Array types and small array helpers shared by the whole package."""

from collections.abc import Iterable, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Ints: TypeAlias = NDArray[np.integer[Any]]
Floats: TypeAlias = NDArray[np.float64]
Mask: TypeAlias = NDArray[np.bool_]
IntsLike: TypeAlias = int | np.integer[Any] | Sequence[int] | Ints

_FEW = 4


def as_rows(rows: IntsLike) -> Ints:
    return np.array(rows, dtype=np.intp, copy=None, ndmin=1)


def distinct(rows: IntsLike) -> Ints:
    """The values in rising order, each once. Input already like that costs one pass."""
    rows = as_rows(rows)
    if not (falls := np.count_nonzero(rows[1:] <= rows[:-1])):
        return rows
    # A stable sort merges runs, which is quickest if they are few.
    rows = np.sort(rows, kind="stable" if falls <= _FEW else None)
    return rows[group_starts(rows)]


def median(values: Ints | Floats) -> float:
    """As `np.median`, whose first call takes 30 ms to import masked arrays. It needs a value."""
    ordered = np.sort(values)
    return (float(ordered[(len(values) - 1) // 2]) + float(ordered[len(values) // 2])) / 2


def round_half_up(values: Floats | Ints) -> Floats:
    """Round with all halves going up, so that equal distances stay equal."""
    rounded: Floats = np.floor(values + 0.5)
    return rounded


def group_starts(keys: Ints) -> Mask:
    """True where a run of equal keys begins."""
    starts = np.ones(len(keys), dtype=bool)
    starts[1:] = keys[1:] != keys[:-1]
    return starts


def runs(rows: Ints) -> tuple[Ints, Ints]:
    """Starts and stops of the consecutive stretches in rising row numbers."""
    if not len(rows):
        return rows, rows
    breaks = np.flatnonzero(np.diff(rows) != 1)
    return rows[np.r_[0, breaks + 1]], rows[np.r_[breaks, -1]] + 1


def joined_spans(spans: Iterable[tuple[int, int]]) -> list[tuple[int, int]]:
    """The spans in order, with those that touch joined and the empty ones left out."""
    joined: list[tuple[int, int]] = []
    for first, last in sorted(spans):
        if joined and first <= joined[-1][1]:
            joined[-1] = joined[-1][0], max(last, joined[-1][1])
        elif first < last:
            joined.append((first, last))
    return joined


def is_among(values: Ints, wanted: Ints) -> Mask:
    """`np.isin`, but quick for channels and pitches."""
    if not len(wanted) or wanted.min() < 0 or wanted.max() > 254:
        return np.isin(values, wanted)
    table = mask_of(wanted, 256)
    if np.count_nonzero(table) <= _FEW:
        first, *others = np.flatnonzero(table).tolist()
        equal: Mask = values == first
        for value in others:
            equal |= values == value
        return equal
    return table.take(values, mode="clip") & (values >= 0)


def mask_of(rows: Ints, size: int) -> Mask:
    mask = np.zeros(size, dtype=bool)
    mask[rows] = True
    return mask
