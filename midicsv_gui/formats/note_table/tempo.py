"""The division, metre and tempos that a table's bars and seconds give away."""

from math import inf

import numpy as np

from midicsv_gui.song.arrays import Floats, Ints, group_starts, median
from midicsv_gui.song.kinds import TEMPO_FIELD, Kind
from midicsv_gui.song.records import Record, Records

_DIVISIONS = (480, 960, 384, 240, 192, 120, 96, 48, 1024, 256, 1920, 220, 360, 600, 512, 1000, 128)
_BEATS_IN_A_BAR = (4, 3, 2, 6, 5, 7, 9, 12)
_ONLY_EIGHTHS = (60, 24)
"""Lengths of a beat that are usual only as half of a division."""
_SLOWEST_EIGHTHS = {6: 140, 9: 0, 12: 0, 3: 260, 5: 260, 7: 220}
"""By the beats in a bar: at so many a minute they are more likely eighth notes than quarters."""
_USUAL_EIGHTHS = 200
_ROWS_TRIED = 2000
_MOST_ROUNDS = 40


def evident_metre(
    start: Floats, bar: Floats, beat: Floats, seconds: Floats | None
) -> tuple[int, Records]:
    """The usual division that fits most rows, and a time signature if one fits all the rows."""

    def fits(length: int, beats: int, rows: slice) -> int:
        return int((start[rows] // length == (bar[rows] - 1) * beats + beat[rows] - 1).sum())

    lengths = (*_DIVISIONS, *_ONLY_EIGHTHS)
    candidates = [(length, beats) for length in lengths for beats in _BEATS_IN_A_BAR]
    spread = slice(None, None, len(start) // _ROWS_TRIED + 1)
    length, beats = max(candidates, key=lambda each: fits(each[0], each[1], spread))
    steady = fits(length, beats, slice(None)) == len(start)
    quick = steady and _beats_a_minute(start / length, seconds) >= _SLOWEST_EIGHTHS.get(beats, inf)
    eighths = quick or length in _ONLY_EIGHTHS
    signature = Record.of(1, 0, Kind.TIME_SIGNATURE, beats, 2 + eighths)
    return length * (1 + eighths), Records.of([signature] if steady else [])


def _beats_a_minute(beats: Floats, seconds: Floats | None) -> float:
    if seconds is None or not (timed := seconds > 0).any():
        return _USUAL_EIGHTHS
    return 60 * median(beats[timed] / seconds[timed])


def tempo_records(ticks: Floats, seconds: Floats, division: int) -> Records:
    """The fewest Tempo records, in track 1, that make those ticks fall at those seconds."""
    usable = (ticks > 0) & (seconds > 0)
    if not usable.any():
        return Records.of()
    ticks, first = np.unique(ticks[usable], return_index=True)
    seconds = seconds[usable][first]
    rounded = (abs(seconds - seconds.round(3)) < 1e-9).all()
    tolerance = 1.1e-3 if rounded else 1e-4
    kept = _undisturbed(ticks, seconds, tolerance)
    ticks, seconds = np.r_[0, ticks[kept]], np.r_[0, seconds[kept]]
    corners = _corners(ticks, seconds, tolerance)
    tempos = np.diff(seconds[corners]) / np.diff(ticks[corners]) * division * 1e6
    tempos = np.rint(tempos).clip(TEMPO_FIELD.low, TEMPO_FIELD.high)
    return Records.build(1, ticks[corners[:-1]], Kind.TEMPO, tempos)


def _undisturbed(ticks: Floats, seconds: Floats, tolerance: float) -> Ints:
    """The points but those of notes that were moved in one of the two units alone.

    Time never runs backwards, and a tempo that changes does not come back exactly into step.
    """
    steady = abs(seconds - ticks * median(seconds / ticks)) <= tolerance
    if steady.mean() > 0.5:
        steady[np.flatnonzero(steady)[-1] :] = True
    else:
        steady[:] = True
    kept = np.flatnonzero(steady)
    times = seconds[kept]
    descents = np.r_[False, np.diff(times) < 0, False]
    kept = kept[~(descents[1:] | descents[:-1])]
    rising: Ints = kept[seconds[kept] >= np.maximum.accumulate(seconds[kept])]
    return rising


def _corners(ticks: Floats, seconds: Floats, tolerance: float) -> Ints:
    """The points between which straight lines pass near all others, by Douglas and Peucker."""
    corners = np.unique([0, len(ticks) - 1])
    for _ in range(_MOST_ROUNDS):
        error = abs(seconds - np.interp(ticks, ticks[corners], seconds[corners]))
        far = np.flatnonzero(error > tolerance)
        if not len(far):
            return corners
        stretch = np.searchsorted(corners, far)
        worst_first = np.lexsort((-error[far], stretch))
        corners = np.union1d(corners, far[worst_first][group_starts(stretch)])
    return np.union1d(corners, far)
