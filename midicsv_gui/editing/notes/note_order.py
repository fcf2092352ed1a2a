"""Keeping a note's start behind the end of the last note on its key, within one tick."""

from functools import partial

import numpy as np

from midicsv_gui.song.arrays import Ints, group_starts
from midicsv_gui.song.edit import Edit
from midicsv_gui.song.edit_steps import Insert, Move, SetCells
from midicsv_gui.song.grouping import grouped
from midicsv_gui.song.kinds import Kind
from midicsv_gui.song.notes.pairing import is_note, is_note_on
from midicsv_gui.song.parts.ports import track_and_port
from midicsv_gui.song.song import Song

_FEW_ROWS = 64


def with_offs_first(song: Song, edit: Edit) -> Edit:
    """The edit, and then each note-off that would silence a new note moved in front of it.

    Only keys and ticks that the edit wrote to are looked at.
    """
    after = song.after(edit)
    records, written = after.records, partial(edit.written_rows, SetCells, Insert, Move)
    if edit.row_count <= _FEW_ROWS:
        events = records.take(written())
        near = records.rows_on_keys(events.track, events.p1)
        near = near[np.isin(records.time[near], events.time)]
        near = near[np.argsort(records.time[near], kind="stable")]
    else:
        near = np.flatnonzero(is_note(records))
    rows = _late_offs_and_company(after, near)
    if not len(rows):
        return edit
    events = records.take(rows)
    order, firsts = grouped([track_and_port(records, rows), events.p0, events.p1, events.time], [])
    rows, struck, group = rows[order], is_note_on(events)[order], np.cumsum(firsts) - 1
    first_on = np.full(len(rows), len(records))
    np.minimum.at(first_on, group[struck], rows[struck])
    late = ~struck & (rows > first_on[group])
    if late.any():
        late &= np.isin(group, group[np.isin(rows, written())])
    if not late.any():
        return edit
    # The end of a note without length has to stay behind its own start.
    starts = after.partner[rows]
    late &= (starts >= 0) & (records.time[starts] < records.time[rows])
    places = np.arange(len(records)) * 2
    places[rows[late]] = first_on[group[late]] * 2 - 1
    return edit + Edit.reorder(np.argsort(places, kind="stable"))


def has_off_behind_on(song: Song) -> bool:
    """Whether at any tick a note ends in a later row than another starts, on whatever keys."""
    return bool(len(_late_offs_and_company(song, np.flatnonzero(is_note(song.records)))))


def _late_offs_and_company(song: Song, notes: Ints) -> Ints:
    """The note rows of each tick at which a note-off follows a note-on."""
    records = song.records
    struck = (records.kind[notes] == int(Kind.NOTE_ON)) & (records.p2[notes] != 0)
    new_tick = group_starts(records.time[notes])
    ticks = np.cumsum(new_tick)
    suspect = ticks[1:][struck[:-1] & ~struck[1:] & ~new_tick[1:]]
    return notes[np.isin(ticks, suspect)]
