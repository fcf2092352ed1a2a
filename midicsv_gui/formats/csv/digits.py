"""Numbers of up to eight digits, with each number's text held in one little-endian word."""

from functools import cache

import numpy as np

from midicsv_gui.song.arrays import Ints, Mask

WORD = 8
LIMIT = 10**WORD

_HALF = 10**4


def words(values: Ints, padded: Mask | None = None) -> tuple[Ints, Ints]:
    """The text of each value, and how many bits it takes. Those `padded` get all eight digits."""
    texts, bits = _halves()
    values = values.astype(np.intp, copy=False)
    if padded is None and values.max() < _HALF:
        return texts.take(values), bits.take(values)
    high = values // _HALF
    low = values - high * _HALF
    if padded is not None:
        high += padded * _HALF
    long = high > 0
    low += long * _HALF
    high_bits = bits.take(high) * long
    return texts.take(high) * long | texts.take(low) << high_bits, high_bits + bits.take(low)


@cache
def _halves() -> tuple[Ints, Ints]:
    """The numbers below 10,000 without leading zeros, and then again with them."""
    characters = np.indices((10,) * 4, np.uint8).reshape(4, -1).T + np.uint8(ord("0"))
    padded = np.ascontiguousarray(characters).view("<u4").ravel().astype(np.uint64)
    bits = np.array([8, 16, 24, 32], np.uint64).repeat([10, 90, 900, 9000])
    return np.append(padded >> 32 - bits, padded), np.append(bits, np.full(_HALF, 32, np.uint64))
