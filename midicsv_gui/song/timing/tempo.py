"""Ticks to seconds and back."""

from typing import overload

import numpy as np

from midicsv_gui.song.arrays import Floats, Ints
from midicsv_gui.song.kinds import TEMPO_FIELD, Kind
from midicsv_gui.song.records import Records

DEFAULT_TEMPO = TEMPO_FIELD.default
MINUTE = 60_000_000
"""In microseconds. Divided by a tempo it gives beats per minute, and the reverse."""
LEAST_TEMPO = 1000
"""A number below this is meant as beats per minute rather than as microseconds."""


def tempo_of(bpm: float) -> int:
    """The tempo in microseconds per quarter note."""
    return round(MINUTE / bpm)


def smpte_rate(division: int) -> tuple[float, int]:
    """Frames per second and ticks per frame of a negative division."""
    frames = -(division >> 8)
    return 30000 / 1001 if frames == 29 else float(frames), max(division & 0xFF, 1)


def ticks_per_quarter(division: int) -> int:
    """Under SMPTE division, which has no beats, a quarter note is taken as half a second."""
    if division > 0:
        return division
    frames, ticks = smpte_rate(division)
    return max(round(frames * ticks / 2), 1)


def in_time_order(records: Records, rows: Ints, track: int | None) -> Ints:
    """The rows that have a usable time and are in the track, if one is given, sorted by time."""
    rows = rows[records.time[rows] >= 0]
    if track is not None:
        rows = rows[records.track[rows] == track]
    return rows[np.argsort(records.time[rows], kind="stable")]


def tempo_rows(records: Records, track: int | None) -> Ints:
    """The Tempo records whose value is in range, by time."""
    rows = in_time_order(records, records.rows_of(Kind.TEMPO), track)
    return rows[(records.p0[rows] >= TEMPO_FIELD.low) & (records.p0[rows] <= TEMPO_FIELD.high)]


class TempoMap:
    """Stretches of steady tempo. Tempo records out of range are passed over."""

    def __init__(self, records: Records, division: int, track: int | None = None) -> None:
        rows = tempo_rows(records, track)
        self.ticks: Ints = np.r_[0, records.time[rows]]
        """Where each stretch begins."""
        self.tempos: Ints = np.r_[DEFAULT_TEMPO, records.p0[rows]]
        """Microseconds per quarter note in each stretch."""
        if division > 0:
            self._tick_seconds: Floats = self.tempos / (1e6 * division)
        else:
            frames, ticks = smpte_rate(division)
            self._tick_seconds = np.full(len(self.ticks), 1 / (frames * ticks))
        self._seconds: Floats = np.r_[0, np.cumsum(np.diff(self.ticks) * self._tick_seconds[:-1])]

    @overload
    def seconds(self, ticks: float) -> float: ...
    @overload
    def seconds(self, ticks: Ints | Floats) -> Floats: ...
    def seconds(self, ticks: float | Ints | Floats) -> float | Floats:
        at = self.ticks[1:].searchsorted(ticks, side="right")
        seconds: Floats = self._seconds[at] + (ticks - self.ticks[at]) * self._tick_seconds[at]
        return seconds if isinstance(ticks, np.ndarray) else float(seconds)

    @overload
    def tick_at(self, seconds: float) -> float: ...
    @overload
    def tick_at(self, seconds: Floats) -> Floats: ...
    def tick_at(self, seconds: float | Floats) -> float | Floats:
        """The ticks at these times, not rounded."""
        at = np.searchsorted(self._seconds[1:], seconds, side="right")
        ticks: Floats = self.ticks[at] + (seconds - self._seconds[at]) / self._tick_seconds[at]
        return ticks if isinstance(seconds, np.ndarray) else float(ticks)

    def tempo_at(self, ticks: float | Ints) -> Ints:
        return self.tempos[np.searchsorted(self.ticks[1:], np.asarray(ticks), side="right")]

    def bpm(self, tick: float) -> float:
        return MINUTE / int(self.tempo_at(tick))


def format_seconds(seconds: float, decimals: int = 3) -> str:
    """The time in minutes and seconds, such as 1:02.500."""
    minutes, rest = divmod(round(abs(seconds), decimals), 60)
    width = decimals + 3 if decimals else 2
    return f"{'-' if seconds < 0 else ''}{minutes:.0f}:{rest:0{width}.{decimals}f}"
