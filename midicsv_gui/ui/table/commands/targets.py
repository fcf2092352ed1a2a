"""Which of the selected cells an entry, a fill or a formula writes to."""

from functools import cache
from typing import NamedTuple

import numpy as np

from midicsv_gui.editing.cells.columns import (
    FIELDS,
    SPANS,
    STORED,
    TIMES,
    Column,
    Content,
    bits_of,
    content,
    field_at,
    home,
)
from midicsv_gui.editing.cells.retyping import same_field
from midicsv_gui.editing.notes.note_draft import NOTE_COLUMNS
from midicsv_gui.editing.notes.note_events import whole_notes
from midicsv_gui.editing.notes.picked import Picked
from midicsv_gui.song.arrays import Ints, Mask, mask_of
from midicsv_gui.song.kinds import SPECS, Kind, is_event, is_kind
from midicsv_gui.song.notes.pairing import is_note_off, is_note_on
from midicsv_gui.song.song import Song
from midicsv_gui.ui.table.model.ranges import Ranges
from midicsv_gui.ui.table.options import links_notes, shown_columns
from midicsv_gui.ui.table.table import Table

_MANY = 10_000
"""For more rows than this, looking at the whole song is quicker than gathering them."""


class Target(NamedTuple):
    column: Column
    rows: Ints


def selected_targets(table: Table) -> list[Target]:
    row = table.cells.row
    if row is None:
        return []
    kind = table.song.records.kind.item(row)
    return targets(table.song, table.cells.chosen(), kind, table.cells.column)


def targets(song: Song, selected: Ranges, kind: int, column: Column) -> list[Target]:
    """The selected cells that hold the same field as a current cell of this kind.

    So an entry under Velocity leaves alone the controller values in the same column. Of whole
    rows only the current column counts.
    """
    kinds = song.records.kind[selected.rows]
    wanted = content(kind, home(kind, column))
    if column in SPANS[kind]:
        alike = [
            s.kind for s in SPECS if SPANS[s.kind] and content(s.kind, SPANS[s.kind][0]) is wanted
        ]
        found = [
            Target(
                SPANS[k][0], selected.rows[is_kind(kinds, k) & selected.touch(bits_of(SPANS[k]))]
            )
            for k in alike
        ]
    else:
        found = []
        shown = shown_columns(selected.columns)
        for one in [column] if selected.whole else shown:
            rows = selected.rows[_kinds_alike(kind, one, wanted)[kinds] & selected.touch(1 << one)]
            found.append(Target(one, spare(song, rows, one)))
    return [target for target in found if len(target.rows)]


def spare(song: Song, rows: Ints, column: Column) -> Ints:
    """Leave out the rows that a change of many would spoil, unless they are the only ones."""
    records = song.records
    kinds = records.kind[rows]
    if column is Column.TRACK:
        spared = is_kind(kinds, Kind.HEADER, Kind.END_OF_FILE)
    elif column in TIMES:
        spared = is_kind(kinds, Kind.HEADER, Kind.END_OF_FILE, Kind.START_TRACK)
    elif column is Column.TYPE:
        spared = ~is_event(kinds)
    elif column in (Column.FIELD_3, Column.DURATION):
        # A velocity is meant for the start of a note, and would turn some ends into starts.
        spared = (
            is_note_off(records)[rows] if len(rows) > _MANY else is_note_off(records.take(rows))
        )
    else:
        return rows
    return rows if spared.all() else rows[~spared]


def without_followers(song: Song, rows: Ints, column: Column) -> Ints:
    """Leave out the rows that will follow their note-ons, so that a series counts notes."""
    if not links_notes() or (column not in TIMES and STORED.get(column) not in NOTE_COLUMNS):
        return rows
    ons = np.sort(rows[is_note_on(song.records.take(rows))])
    followers = whole_notes(song, Picked.starting_at(song, ons))[len(ons) :]
    return rows[~mask_of(followers, len(song))[rows]]


@cache
def _kinds_alike(current: int, column: Column, wanted: Content) -> Mask:
    return np.array([_alike(spec.kind, current, column, wanted) for spec in SPECS])


def _alike(kind: int, current: int, column: Column, wanted: Content) -> bool:
    if content(kind, column) is not wanted or wanted in (Content.NONE, Content.MEANING):
        return False
    heading = field_at(current, column)
    return column not in FIELDS or heading is None or same_field(heading, field_at(kind, column))
