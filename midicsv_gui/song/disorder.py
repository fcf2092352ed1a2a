"""The fewest values to take out of a sequence so that the rest never falls."""

from bisect import bisect_right

import numpy as np

from midicsv_gui.song.arrays import Ints, distinct


def misplaced(values: Ints) -> Ints:
    """The rising indices of the values that are out of order.

    Where either of two values would do, the later one is taken. Only the surroundings of each fall
    are searched. If nothing at their edges has to go, the values between them fit as well, and no
    answer for the whole sequence can be smaller.
    """
    falls = np.flatnonzero(values[1:] < values[:-1]) + 1
    if not len(falls):
        return falls
    width = 2
    while True:
        near = _surroundings(falls, width, len(values))
        out = _outside_longest_rise(values[near])
        gaps = np.diff(np.r_[-1, near, len(values)]) > 1
        if not (gaps[out] | gaps[out + 1]).any():
            return near[out]
        width *= 8


def _surroundings(falls: Ints, width: int, size: int) -> Ints:
    """The indices within `width` of a fall, or all of them where that saves little."""
    if 4 * width * len(falls) > size:
        return np.arange(size)
    return distinct(np.clip(falls[:, None] + np.arange(-width, width), 0, size - 1).ravel())


def _outside_longest_rise(values: Ints) -> Ints:
    # Patience sorting from the right gives the length of the longest rise from each value on.
    tops: list[int] = []
    lengths = []
    for value in (-values[::-1]).tolist():
        length = bisect_right(tops, value)
        if length == len(tops):
            tops.append(value)
        else:
            tops[length] = value
        lengths.append(length)
    wanted = len(tops) - 1
    out = []
    for index, length in enumerate(reversed(lengths)):
        if length == wanted:
            wanted -= 1
        else:
            out.append(index)
    return np.array(out, dtype=np.intp)
