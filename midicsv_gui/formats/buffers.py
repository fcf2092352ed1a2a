"""Moving many short runs of bytes at once."""

from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import DTypeLike, NDArray

from midicsv_gui.song.arrays import Ints

Bytes: TypeAlias = NDArray[np.uint8]

BLOCK_ROWS = 2**15
"""Rows encoded at a time: few enough for the arrays in between to stay in the CPU's cache."""


def keep_memory_between_blocks() -> None:
    """Spare Linux from faulting in the memory of each block anew, by freeing two unused arrays.

    After the first, the GNU allocator keeps freed memory of that size on its heap. The second then
    comes from that heap, for which NumPy asks for huge pages.
    """
    for _ in range(2):
        np.empty(30 * 2**20, np.uint8)


def windows(buffer: Bytes, dtype: DTypeLike) -> NDArray[Any]:
    """An overlapping view whose item `i` is the value that starts at byte `i`.

    NumPy assigns to indexed items in the order given. So runs of different lengths can be laid
    end to end by writing whole items at rising offsets: each covers the spill of the one before.
    """
    count = len(buffer) - np.dtype(dtype).itemsize + 1
    return np.ndarray(count, dtype, buffer.data, strides=(1,))


def paste(buffer: Bytes, offsets: Ints, pieces: Sequence[bytes]) -> None:
    view = buffer.data
    for offset, piece in zip(offsets.tolist(), pieces, strict=True):
        view[offset : offset + len(piece)] = piece


def lengths_of(pieces: Sequence[bytes]) -> Ints:
    return np.fromiter(map(len, pieces), np.intp, len(pieces))
