"""How much of a song a rule has to look at again after an edit."""

from collections.abc import Callable
from functools import partial
from typing import TypeAlias

import numpy as np

from midicsv_gui.song.arrays import Ints, as_rows, distinct
from midicsv_gui.song.edit import Change
from midicsv_gui.song.kinds import Kind, is_kind
from midicsv_gui.song.notes.pairing import needs_ports, touched_keys
from midicsv_gui.song.records import Col

Reach: TypeAlias = Callable[[Change], Ints | None]
"""Gives rising rows that the rule can judge apart from all others, or None for the whole song.

The findings of every other row only follow that row to its new number.
"""

_NOTHING = as_rows([])
_FEW_KEYS = 16
"""Beyond so many pitches or tracks, the whole song is as quick."""
_LARGE_EDIT = 100_000


def is_large(change: Change) -> bool:
    """Whether starting afresh is as quick as following the change."""
    return change.edit.row_count > _LARGE_EDIT


def own_row(change: Change) -> Ints:
    """The changed rows alone, for rules that judge each record by itself."""
    return change.new_rows


def same_key(change: Change) -> Ints | None:
    """For rules that compare the notes of one pitch in one track."""
    if _only_loudness(change):
        return _NOTHING
    tracks, pitches = touched_keys(change)
    if max(len(tracks), len(pitches)) > _FEW_KEYS or needs_ports(change):
        return None
    # A row that is no longer a note has findings to lose.
    return distinct(np.r_[change.after.rows_on_keys(tracks, pitches), change.new_rows])


def _only_loudness(change: Change) -> bool:
    if not change.keeps_rows or change.columns - {Col.P2, Col.PAYLOAD, Col.STYLE}:
        return False
    rows = change.new_rows
    return np.array_equal(change.before.p2[rows] == 0, change.after.p2[rows] == 0)


def arrangement(change: Change) -> Ints | None:
    """For rules about the order of records, the tracks that they form, and the Header."""
    if not change.keeps_rows or change.columns & {Col.TRACK, Col.KIND}:
        return None
    return _if_touched((Kind.HEADER,), change)


def timeline(change: Change) -> Ints | None:
    """As `arrangement`, for rules that also read the records' times."""
    return None if Col.TIME in change.columns else arrangement(change)


def kinds(*wanted: Kind) -> Reach:
    """For rules that read only records of these kinds."""
    return partial(_if_touched, wanted)


def _if_touched(wanted: tuple[Kind, ...], change: Change) -> Ints | None:
    touched = np.r_[change.before.kind[change.old_rows], change.after.kind[change.new_rows]]
    return None if is_kind(touched, *wanted).any() else _NOTHING
