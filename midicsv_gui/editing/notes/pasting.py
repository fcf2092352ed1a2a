"""Where events from the clipboard go when they are pasted at a time."""

from typing import NamedTuple

import numpy as np

from midicsv_gui.editing.notes.note_events import without_expression
from midicsv_gui.errors import MidiCsvError
from midicsv_gui.song.arrays import Ints
from midicsv_gui.song.kinds import LAST_TICK, Family, Kind, in_family, is_event, is_kind
from midicsv_gui.song.records import MISSING, Col, Records
from midicsv_gui.song.song import Song

_LATEST = 2**52
"""A later time, like a negative one, is a mistake to be kept as it is."""


class Rescaling(NamedTuple):
    """From one number of ticks per quarter note to another."""

    old: int
    new: int

    @property
    def factor(self) -> float:
        return self.new / self.old

    def applied(self, times: Ints) -> Ints:
        scaled = np.rint((times * self.factor).clip(0, _LATEST)).astype(np.int64)
        return np.where((times < 0) | (times > _LATEST), times, scaled)

    def report(self, pasted: str) -> str:
        if self.old == self.new:
            return f"Pasted {pasted}."
        return f"Pasted {pasted}, rescaled from {self.old} to {self.new} ticks per quarter."


def pasted_at(
    song: Song, rows: Records, tick: int, factor: float, track: int, channel: int
) -> Records:
    """The events among the rows, beginning at the tick, with their times scaled by `factor`.

    A bend that prepares the first note comes before the tick, so that the note is on it.
    """
    events = rows.take(is_event(rows.kind) & (rows.time != MISSING))
    if not len(events):
        raise MidiCsvError("The clipboard holds no events to paste in the roll.")
    offsets = (events.time - float(without_expression(events).time.min())) * factor
    times = np.rint((tick + offsets).clip(0, LAST_TICK)).astype(np.int64)
    return _in_tracks(events.with_columns({Col.TIME: times}), song, track, channel)


def _in_tracks(events: Records, song: Song, track: int, channel: int) -> Records:
    """One track's events go to that track and channel. Those of several keep theirs."""
    if (events.track != events.track[0]).any():
        there = np.isin(events.track, song.track_numbers)
        return events.with_columns({Col.TRACK: np.where(there, events.track, track)})
    voiced = in_family(events.kind, Family.CHANNEL)
    channels = events.p0[voiced]
    if (channels == channels[:1]).all():
        events = events.with_columns({Col.P0: np.where(voiced, channel, events.p0)})
    return events.with_columns({Col.TRACK: home_tracks(song, events.kind, track)})


def home_tracks(song: Song, kinds: Ints, track: int) -> Ints:
    """For events meant for a track. Players look for tempo and time signature in the first one."""
    timing = is_kind(kinds, Kind.TEMPO, Kind.TIME_SIGNATURE) & (song.format != 2)
    return np.where(timing, song.tracks[0].number if song.tracks else track, track)
