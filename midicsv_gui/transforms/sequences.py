"""Which records share a tempo map, and which reach the same synth."""

from collections.abc import Iterator

import numpy as np

from midicsv_gui.song.arrays import Ints, group_starts
from midicsv_gui.song.kinds import Kind
from midicsv_gui.song.song import Song


def sequences(song: Song, tracks: Ints) -> Iterator[tuple[int | None, Ints]]:
    """Each sequence's track for `Song.tempo_map`, and the places in `tracks` that belong to it.

    A song is one sequence, except that in format 2 each track is its own.
    """
    if song.format != 2:
        yield None, np.arange(len(tracks))
        return
    order = np.argsort(tracks, kind="stable")
    for places in np.split(order, np.flatnonzero(group_starts(tracks[order])))[1:]:
        yield int(tracks[places[0]]), places


def destinations(song: Song, rows: Ints) -> Ints:
    """A number that is equal for rows that are played together and on the same MIDI port."""
    records = song.records
    if song.format == 2:
        return records.track[rows]
    marks = records.rows_of(Kind.START_TRACK, Kind.MIDI_PORT)
    ports = np.r_[0, np.where(records.kind[marks] == int(Kind.MIDI_PORT), records.p0[marks], 0)]
    port: Ints = ports[np.searchsorted(marks, rows, side="right")]
    return port
