"""Ticks to bars and beats and back."""

import math

import numpy as np

from midicsv_gui.song.arrays import Ints, IntsLike
from midicsv_gui.song.records import Records
from midicsv_gui.song.timing.signatures import time_signatures
from midicsv_gui.song.timing.tempo import ticks_per_quarter


class BarMap:
    """Stretches of one time signature. A signature always starts a bar, even in mid-bar.

    Bars and beats count from 1. Methods take and give arrays; scalars give NumPy scalars.
    """

    def __init__(self, records: Records, division: int, track: int | None = None) -> None:
        written = time_signatures(records, track).items()
        signatures = {0: (4, 2)} | {records.time.item(row): values for row, values in written}
        self.ticks: Ints = np.array(list(signatures), dtype=np.int64)
        """Where each stretch begins."""
        self.numerators: Ints = np.array([beats for beats, _ in signatures.values()])
        self.denominators: Ints = np.array([2**power for _, power in signatures.values()])
        whole_note = 4 * ticks_per_quarter(division)
        self.beat_ticks = np.maximum(whole_note / self.denominators, 1.0)
        """Not always whole: an eighth is 12.5 ticks at a division of 25."""
        bars = np.ceil(np.diff(self.ticks) / (self.beat_ticks * self.numerators)[:-1])
        self.first_bars: Ints = np.r_[1, 1 + np.cumsum(bars.astype(np.int64))]

    def stretch_at(self, ticks: IntsLike) -> Ints:
        return self.ticks[1:].searchsorted(np.asarray(ticks), side="right")

    def position(self, ticks: IntsLike) -> tuple[Ints, Ints, Ints]:
        """The bar, the beat and the ticks past the beat."""
        at = self.stretch_at(ticks)
        offset = np.asarray(ticks) - self.ticks[at]
        beats = np.floor(offset / self.beat_ticks[at])
        rest = offset - np.ceil(beats * self.beat_ticks[at]).astype(np.int64)
        bars, beat = np.divmod(beats.astype(np.int64), self.numerators[at])
        return self.first_bars[at] + bars, beat + 1, rest

    def tick_of(self, bar: IntsLike, beat: IntsLike = 1, ticks: IntsLike = 0) -> Ints:
        at = np.searchsorted(self.first_bars[1:], np.asarray(bar), side="right")
        beats = (np.asarray(bar) - self.first_bars[at]) * self.numerators[at] + np.asarray(beat) - 1
        offset = np.ceil(beats * self.beat_ticks[at]).astype(np.int64)
        tick: Ints = self.ticks[at] + offset + np.asarray(ticks)
        return tick

    def bar_start(self, ticks: IntsLike, later: int = 0) -> Ints:
        """The tick at which each tick's bar starts, or the bar that is so many `later`."""
        return self.tick_of(self.position(ticks)[0] + later)

    def format(self, tick: int) -> str:
        """The tick as bar:beat:ticks, such as 12:3:240.

        This is `position` in plain numbers, which is several times as quick for a row of the table.
        """
        at, tick = int(self.stretch_at(tick)), int(tick)
        offset, length = tick - self.ticks.item(at), self.beat_ticks.item(at)
        beats = math.floor(offset / length)
        bars, beat = divmod(beats, self.numerators.item(at))
        rest = offset - math.ceil(beats * length)
        return f"{self.first_bars.item(at) + bars}:{beat + 1}:{rest:03d}"
