"""Writing the MIDI_port records that keep events on their ports, in a track that has several."""

import numpy as np

from midicsv_gui.song.arrays import Ints, distinct, group_starts
from midicsv_gui.song.edit import Edit
from midicsv_gui.song.kinds import Kind, is_message
from midicsv_gui.song.parts.ports import ports
from midicsv_gui.song.records import Records
from midicsv_gui.song.song import Song


def sending_to(song: Song, rows: Ints, wanted: Ints) -> Edit:
    """Switch to the wanted port and back around each of the rows that is on another."""
    order = np.argsort(rows)
    rows, wanted = rows[order], wanted[order]
    now = ports(song).port_of(rows)
    rows, numbers = rows[now != wanted], np.c_[wanted, now][now != wanted].ravel()
    events = song.records.take(rows.repeat(2))
    switches = Records.build(events.track, events.time, Kind.MIDI_PORT, numbers)
    return Edit.insert_before(np.c_[rows, rows + 1].ravel(), switches)


def keeping_ports(song: Song, merging: Edit) -> Edit:
    """The edit, and then the MIDI_port records that keep each event on the port that it had.

    They replace those of any track in which an event has come to another port.
    """
    if len(ports(song).numbers) == 1:
        return merging
    after = song.after(merging)
    records = after.records
    rows = np.flatnonzero(is_message(records.kind))
    wanted = merging.carry(ports(song).port_of(np.arange(len(song))), 0)[rows]
    astray = distinct(records.track[rows[wanted != ports(after).port_of(rows)]])
    due = np.isin(records.track[rows], astray)
    due &= group_starts(wanted) | group_starts(records.track[rows])
    rows, old = rows[due], records.rows_of(Kind.MIDI_PORT)
    switches = Records.build(records.track[rows], records.time[rows], Kind.MIDI_PORT, wanted[due])
    adding = Edit.insert_before(rows, switches)
    return merging + adding + Edit.remove(adding.follow(old[np.isin(records.track[old], astray)]))
