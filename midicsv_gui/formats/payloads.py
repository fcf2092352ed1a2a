"""Payloads in bulk, for songs that hold a great many texts or SysEx messages."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import count, islice, repeat
from operator import itemgetter
from typing import cast

import numpy as np

from midicsv_gui.formats.buffers import Runs, windows
from midicsv_gui.song.arrays import Ints
from midicsv_gui.song.grouping import groups
from midicsv_gui.song.records import NO_PAYLOAD, Col, Payload, Records

_SAMPLE = 2000
"""If most of this many data differ, looking for repeats costs more time than it saves memory."""
_MANY_SLICES = 2000


class PoolBuilder:
    """Makes the pool of a file that is being read. Payloads that repeat are mostly shared."""

    def __init__(self) -> None:
        self.pool = [NO_PAYLOAD]
        self._by_payload = {NO_PAYLOAD: 0}
        self._by_data: defaultdict[bytes, int] = defaultdict(None, {b"": 0})

    def add(self, payload: Payload) -> int:
        """The index of the payload in the pool."""
        index = self._by_payload.setdefault(payload, len(self.pool))
        if index == len(self.pool):
            self.pool.append(payload)
        return index

    def add_data(self, data: list[bytes]) -> Ints:
        """The indices of payloads that hold nothing but these data."""
        if len(data) >= _SAMPLE and all(data) and len(set(data[:_SAMPLE])) > 0.9 * _SAMPLE:
            self._append(data)
            return np.arange(len(self.pool) - len(data), len(self.pool))
        known, size = self._by_data, len(self._by_data)
        known.default_factory = count(len(self.pool)).__next__
        indices = np.fromiter(map(known.__getitem__, data), np.int32, len(data))
        self._append(reversed(list(islice(reversed(known), len(known) - size))))
        return indices

    def add_slices(self, data: bytes, starts: Ints, stops: Ints) -> Ints:
        return self.add_data(sliced(data, starts, stops))

    def _append(self, data: Iterable[bytes]) -> None:
        # This takes a third of the time of calling the class.
        self.pool += map(tuple.__new__, repeat(Payload), zip(data, repeat(()), repeat(())))


class PackedPool:
    """Stands in for the pool of a block that is only written out. The data stay where they are.

    An object for each of a million texts would take as long as all the rest of a conversion.
    """

    def add_slices(self, data: bytes, starts: Ints, stops: Ints) -> Ints:
        """It is called once."""
        self._runs = Runs(np.frombuffer(data, np.uint8), np.r_[0, starts], np.r_[0, stops - starts])
        return np.arange(1, len(starts) + 1)

    @property
    def pool(self) -> list[Payload]:
        return cast("list[Payload]", self)

    def __getitem__(self, index: int) -> Payload:
        buffer, starts, lengths = self._runs
        return Payload(buffer[starts[index] : starts[index] + lengths[index]].tobytes())

    def runs(self, indices: Ints) -> Runs:
        """The data, end to end in a buffer of their own."""
        runs = self._runs.take(indices)
        own = Runs(
            np.empty(runs.lengths.sum(), np.uint8),
            runs.lengths.cumsum() - runs.lengths,
            runs.lengths,
        )
        runs.paste(own.buffer, own.starts)
        return own


def sliced(data: bytes, starts: Ints, stops: Ints) -> list[bytes]:
    if len(starts) < _MANY_SLICES:
        return list(map(data.__getitem__, map(slice, starts.tolist(), stops.tolist())))
    # NumPy makes bytes objects of one length several times as fast as slicing does.
    buffer, lengths = np.frombuffer(data, np.uint8), stops - starts
    pieces = np.full(len(starts), b"", object)
    for length, own in groups(lengths):
        if length:
            pieces[own] = windows(buffer, f"V{length}")[starts[own]].astype(object)
    return list(pieces.tolist())


def payloads_of(records: Records, rows: Ints) -> tuple[list[Payload], Ints]:
    """The payloads that the rows use, each once, and which of them each row has."""
    indices = records.columns[Col.PAYLOAD][rows]
    if len(rows) and (np.diff(indices) == 1).all():
        return records.pool[indices[0] : indices[-1] + 1], np.arange(len(rows))
    used, which = np.unique(indices, return_inverse=True)
    return list(map(records.pool.__getitem__, used.tolist())), which


def data_of(payloads: list[Payload]) -> list[bytes]:
    return list(map(itemgetter(0), payloads))


def have_remarks(payloads: list[Payload]) -> bool:
    return any(map(itemgetter(1), payloads))


def have_unreadable(payloads: list[Payload]) -> bool:
    return any(map(itemgetter(2), payloads))
