"""The two data bytes of a pitch bend as one value.

In a damaged file either byte may have its top bit set. Those bits become bits 14 and 15 of the
value, which is then out of range and still says what the bytes were.
"""

import numpy as np

from midicsv_gui.song.arrays import Ints

MAX_AS_FOUND = 0xFFFF


def value_of(first: Ints, second: Ints) -> Ints:
    low, high = first.astype(np.int32), second.astype(np.int32)
    return low & 0x7F | high << 7 | (low & 0x80) << 8


def bytes_of(value: Ints) -> tuple[Ints, Ints]:
    return value & 0x7F | value >> 8 & 0x80, value >> 7 & 0xFF
