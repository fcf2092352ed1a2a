"""Events as a MIDI file has them, before they become records."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from midicsv_gui.midi.messages import length_of
from midicsv_gui.song.arrays import Ints, Mask

SYSEX_PACKET = 0xF7
META = 0xFF
END_TRACK_TYPE = 0x2F
END_TRACK = bytes([META, END_TRACK_TYPE, 0])


def system_message_end(data: bytes, at: int, stop: int) -> int | None:
    """Where a live message, F1 to FE, ends; None if it lacks its data."""
    end = at + length_of(data[at])
    return end if end <= stop and data[at + 1 : end].isascii() else None


class Track(NamedTuple):
    start: int
    """Where its events start in the file."""
    data: memoryview


class Events(NamedTuple):
    delta: Ints
    status: Ints
    first: Ints
    """The first data byte of a channel message, or the type of a meta event."""
    second: Ints
    """The second data byte, or 0."""
    style: Ints
    data_start: Ints
    """This and `data_stop` have an entry for each meta or SysEx event only: its bytes."""
    data_stop: Ints

    def closing(self) -> Mask:
        """Which events are End_track."""
        closing: Mask = (self.status == META) & (self.first == END_TRACK_TYPE)
        return closing

    def followed_by(self, more: "Events") -> "Events":
        return Events(*(np.concatenate(pair) for pair in zip(self, more, strict=True)))


@dataclass
class Cursor:
    """How far reading has got in a `Stream`."""

    at: int = 0
    track: int = 0
    """The track's number, counted from 0."""
    events: int = 0
    running: int = 0
    """The status of the track's latest channel message; 0 before the first."""
    interrupted: bool = False
    """Whether a meta or SysEx event has come since, which cancels running status."""


class Stream:
    """The events of all tracks end to end, so that many short tracks are read in one go."""

    def __init__(self, tracks: Sequence[Track]) -> None:
        self.data = b"".join(track.data for track in tracks)
        self.ends = list(accumulate(len(track.data) for track in tracks))
        self._tracks = tracks

    def start_of(self, track: int) -> int:
        return self.ends[track - 1] if track else 0

    def place(self, track: int, at: int, events: int) -> tuple[int, int, int]:
        """For `Repairs.add`: a byte's offset in the file, its track's number, and the row."""
        row = 1 + (track + 1) + events  # after the Header and each Start_track
        return self._tracks[track].start + at - self.start_of(track), track + 1, row
