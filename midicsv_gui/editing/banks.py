"""Giving program changes their banks, and leaving every other program change in its own."""

import numpy as np

from midicsv_gui.midi.controllers import BANKS
from midicsv_gui.song.arrays import Ints, Mask, group_starts
from midicsv_gui.song.edit import Edit
from midicsv_gui.song.kinds import Kind
from midicsv_gui.song.parts.history import UNSET, row_of
from midicsv_gui.song.parts.part_state import part_state
from midicsv_gui.song.parts.sound_names import names_of_rows
from midicsv_gui.song.records import Col, Records
from midicsv_gui.song.song import Song


def banks_of(song: Song, rows: Ints) -> Ints:
    """The MSB and LSB that each Program_c chooses from: the mode's, where the song sets none."""
    names, which = names_of_rows(song, rows)
    return np.array([each.sound.bank for each in names], dtype=np.int64).reshape(-1, 2)[which]


def select_banks(song: Song, rows: Ints, banks: Ints) -> Edit:
    """Make each Program_c choose from its bank: an MSB and an LSB, each `UNSET` to leave it.

    A bank select holds until the next. So the one in force is changed for the first program that
    uses it, and any later one that needs another value gets a bank select of its own.
    """
    records, programs = song.records, _programs_by_part(song)
    asked = np.full((len(records), 2), UNSET, dtype=np.int16)
    asked[rows] = banks
    asked = asked[programs]
    now = banks_of(song, programs)
    wanted = np.where(asked == UNSET, now, asked)
    state = part_state(song, programs)

    edit = Edit()
    needed: Mask = np.zeros(wanted.shape, dtype=bool)
    has_own = needed.copy()
    for byte, controller in enumerate(BANKS):
        selected = state.controller_moment(controller)
        first = group_starts(state.part) | group_starts(np.maximum(selected, state.reset_moment))
        source = np.where(selected == UNSET, programs, row_of(selected))
        has_own[:, byte] = first & (records.kind[source] == int(Kind.CONTROL))
        in_force = np.where(first, now[:, byte], np.roll(wanted[:, byte], 1))
        needed[:, byte] = wanted[:, byte] != in_force
        changed = np.flatnonzero(needed[:, byte] & has_own[:, byte])
        changed = changed[np.argsort(source[changed])]
        edit += Edit.set_cells(source[changed], {Col.P2: wanted[changed, byte]})
    # Some synths take a bank only as a pair.
    added = (needed | (needed.any(axis=1, keepdims=True) & (asked != UNSET))) & ~has_own
    return edit + _insert_selects(records, programs, added, wanted)


def keep_banks(song: Song, edit: Edit, but: int | None) -> Edit:
    """The edit, and what leaves each Program_c other than row `but` in the bank that it was in."""
    rows = _programs_by_part(song)
    rows = rows[(rows != but) & (edit.follow(rows) >= 0)]
    after, followed = song.after(edit), edit.follow(rows)
    was, now = banks_of(song, rows), banks_of(after, followed)
    if (was == now).all():
        return edit
    return edit + select_banks(after, followed, np.where(was == now, UNSET, was))


def _programs_by_part(song: Song) -> Ints:
    """The Program_c records that can be sent, each part's in playing order."""
    records = song.records
    rows = records.rows_of(Kind.PROGRAM)
    usable = (records.time[rows] >= 0) & (records.p0[rows] >> 4 == 0) & (records.p1[rows] >> 7 == 0)
    state = part_state(song, rows := rows[usable])
    ordered: Ints = rows[np.lexsort((state.moment, state.part))]
    return ordered


def _insert_selects(records: Records, programs: Ints, added: Mask, values: Ints) -> Edit:
    by_row = np.argsort(programs)
    places, which = np.nonzero(added[by_row])
    rows, places = programs[by_row][places], by_row[places]
    own = records.take(rows)
    controllers = np.array(BANKS)[which]
    new = Records.build(
        own.track, own.time, Kind.CONTROL, own.p0, controllers, values[places, which]
    )
    return Edit.insert_before(rows, new)
