"""Making a song of a list of notes."""

from collections.abc import Sequence

import numpy as np

from midicsv_gui.midi.messages import DRUM_CHANNEL
from midicsv_gui.song.arrays import Floats, Ints, IntsLike
from midicsv_gui.song.draft import add_events
from midicsv_gui.song.kinds import Kind
from midicsv_gui.song.records import Record, Records
from midicsv_gui.song.song import Song
from midicsv_gui.song.timing.tempo import DEFAULT_TEMPO

FINE_DIVISION = 5000
"""For notes that are timed in seconds. At the default tempo a tick is 0.1 ms."""
MOST_SECONDS = 10**6

_MELODIC_CHANNELS = np.delete(np.arange(16), DRUM_CHANNEL)


def fine_ticks(seconds: float | Floats) -> Ints:
    ticks: Ints = np.rint(seconds * (FINE_DIVISION * 1_000_000 // DEFAULT_TEMPO)).astype(np.int64)
    return ticks


def melodic_channel(index: IntsLike) -> Ints:
    """A channel for each part, from 0 on, until they have to share."""
    return _MELODIC_CHANNELS.take(np.asarray(index), mode="wrap")


def song_with(events: Sequence[Records], names: Sequence[str], division: int, end: int = 0) -> Song:
    """A format 1 song with a track for each name, lasting at least until the tick `end`."""
    rows = [Record.of(0, 0, Kind.HEADER, 1, len(names), division)]
    for number, name in enumerate(names, 1):
        rows.append(Record.of(number, 0, Kind.START_TRACK))
        if name:
            rows.append(Record.of(number, 0, Kind.TITLE, data=name.encode(errors="replace")))
        rows.append(Record.of(number, end, Kind.END_TRACK))
    song = Song(Records.of([*rows, Record.of(0, 0, Kind.END_OF_FILE)]))
    song.apply(add_events(song, Records.concat(events)))
    return song
