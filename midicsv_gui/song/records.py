"""The column store: an immutable table of records."""

from __future__ import annotations

import threading
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from enum import IntEnum
from itertools import starmap
from typing import Any, NamedTuple, TypeVar

import numpy as np

from midicsv_gui.song.arrays import Ints, IntsLike, Mask, as_rows, distinct, is_among
from midicsv_gui.song.kinds import (
    SPECS,
    TIME_FIELD,
    TRACK_FIELD,
    Family,
    Field,
    Kind,
    Spec,
    Tail,
    in_family,
    is_kind,
)

T = TypeVar("T")

MISSING = -(2**31)
"""In a numeric cell that is empty, or whose text is no number that the column can hold."""


class Col(IntEnum):
    TRACK = 0
    TIME = 1
    KIND = 2
    P0 = 3
    P1 = 4
    P2 = 5
    P3 = 6
    P4 = 7
    PAYLOAD = 8
    """An index into the pool of `Payload` values; 0 for none."""
    STYLE = 9
    """How a MIDI file encoded the record. Only the codec reads it; 0 is the usual way."""


PARAMS = (Col.P0, Col.P1, Col.P2, Col.P3, Col.P4)
"""The columns of a kind's fields, in order. Those that a kind does not use hold 0."""

NUMERIC = (Col.TRACK, Col.TIME, *PARAMS)

DTYPES = (np.int32, np.int64, np.uint8, *[np.int32] * len(PARAMS), np.int32, np.uint8)


def field_at(spec: Spec, col: Col) -> Field:
    return {Col.TRACK: TRACK_FIELD, Col.TIME: TIME_FIELD}.get(col) or spec.fields[PARAMS.index(col)]


class Payload(NamedTuple):
    """What a record holds besides numbers."""

    data: bytes = b""
    """Text or data bytes; for a comment or an unparsed row, the whole line."""
    remark: tuple[bytes, ...] = ()
    """Extra CSV fields after the record."""
    unreadable: tuple[tuple[Col, bytes], ...] = ()
    """The text of cells that could not be read.

    An entry for a numeric column counts only while that cell is `MISSING`. One for `Col.PAYLOAD` is
    the whole list of data bytes, comma-separated, when some of them are no bytes.
    """


NO_PAYLOAD = Payload()


class Record(NamedTuple):
    """One row as Python values, for code that handles a few rows at a time."""

    track: int
    time: int
    kind: Kind
    params: tuple[int, ...] = ()
    payload: Payload = NO_PAYLOAD
    style: int = 0

    @classmethod
    def of(cls, track: int, time: int, kind: Kind, *params: int, data: bytes = b"") -> Record:
        """A record with defaults for the fields not given and a Length that fits the data."""
        spec = SPECS[kind]
        rest = [field.default for field in spec.fields[len(params) :]]
        if rest and spec.tail is Tail.BYTES:
            rest[-1] = len(data)
        return cls(track, time, kind, (*params, *rest), Payload(data))

    @classmethod
    def line(cls, kind: Kind, text: bytes) -> Record:
        """A comment or an unparsed row, which has no track and no time."""
        return cls(MISSING, MISSING, kind, payload=Payload(text))

    @property
    def data(self) -> bytes:
        return self.payload.data

    def with_data(self, data: bytes) -> Record:
        """The record with other text or data bytes. Its Length, remark and style stay."""
        return self._replace(payload=self.payload._replace(data=data))


_pool_lock = threading.Lock()


class Records:
    """Rows that never change: an edit makes a new table that shares the untouched columns.

    So a reference is a snapshot that another thread may read. Tables cut from one another share
    a pool, which only grows.
    """

    __slots__ = ("_facts", "columns", "pool")

    def __init__(self, columns: Sequence[Ints], pool: list[Payload] | None = None) -> None:
        """Take over the arrays, one for each `Col`. A pool starts with `NO_PAYLOAD`."""
        self.columns: tuple[Ints, ...] = tuple(
            starmap(np.ascontiguousarray, zip(columns, DTYPES, strict=True))
        )
        for column in self.columns:
            column.setflags(write=False)
        self.pool = [NO_PAYLOAD] if pool is None else pool
        self._facts: dict[Col, dict[Hashable, Any]] = {}

    @classmethod
    def of(cls, records: Iterable[Record] = ()) -> Records:
        pool = [NO_PAYLOAD]
        table = []
        for track, time, kind, params, payload, style in records:
            index = 0
            if payload != NO_PAYLOAD:
                index = len(pool)
                pool.append(payload)
            padding = (0,) * (len(PARAMS) - len(params))
            table.append((track, time, kind, *params, *padding, index, style))
        return cls(list(np.array(table, dtype=np.int64).reshape(-1, len(Col)).T), pool)

    @classmethod
    def build(cls, track: IntsLike, time: IntsLike, kind: IntsLike, *params: IntsLike) -> Records:
        """Numeric records from arrays; a scalar stands for every row."""
        given = np.broadcast_arrays(*(np.atleast_1d(a) for a in (track, time, kind, *params)))
        columns: list[Ints] = [a.astype(dtype) for a, dtype in zip(given, DTYPES, strict=False)]
        return cls(columns + [np.zeros(len(given[0]), dtype) for dtype in DTYPES[len(given) :]])

    @classmethod
    def concat(cls, parts: Sequence[Records]) -> Records:
        if not parts:
            return cls.of()
        adopted = [parts[0].adopt(part).columns for part in parts]
        return cls([np.concatenate(pieces) for pieces in zip(*adopted, strict=True)], parts[0].pool)

    @property
    def track(self) -> Ints:
        return self.columns[Col.TRACK]

    @property
    def time(self) -> Ints:
        return self.columns[Col.TIME]

    @property
    def kind(self) -> Ints:
        return self.columns[Col.KIND]

    @property
    def p0(self) -> Ints:
        """For channel events, the channel."""
        return self.columns[Col.P0]

    @property
    def p1(self) -> Ints:
        """For channel events: note, controller, program, pressure or the whole bend value."""
        return self.columns[Col.P1]

    @property
    def p2(self) -> Ints:
        """For channel events: velocity or value."""
        return self.columns[Col.P2]

    def __len__(self) -> int:
        return len(self.columns[0])

    def __getitem__(self, row: int) -> Record:
        track, time, kind, *params, payload, style = [column.item(row) for column in self.columns]
        spec = SPECS[kind]
        return Record(
            track, time, spec.kind, tuple(params[: len(spec.fields)]), self.pool[payload], style
        )

    def __iter__(self) -> Iterator[Record]:
        return (self[row] for row in range(len(self)))

    def __reduce__(self) -> tuple[type[Records], tuple[tuple[Ints, ...], list[Payload]]]:
        compact = self.compacted()
        return Records, (compact.columns, compact.pool)

    def payload(self, row: int) -> Payload:
        payload: Payload = self.pool[self.columns[Col.PAYLOAD].item(row)]
        return payload

    def data(self, row: int) -> bytes:
        return self.payload(row).data

    def rows_of(self, *kinds: Kind) -> Ints:
        """The rising rows of these kinds. All but those of notes are found only once."""
        if Kind.NOTE_ON in kinds or Kind.NOTE_OFF in kinds:
            return np.flatnonzero(is_kind(self.kind, *kinds))
        found = [self._rows_of(kind) for kind in set(kinds)]
        rows = np.concatenate([as_rows([]), *found])
        return np.sort(rows, kind="stable") if len(found) > 1 else rows

    def _rows_of(self, kind: Kind) -> Ints:
        def find() -> Ints:
            if SPECS[kind].family is Family.CHANNEL:
                return np.flatnonzero(is_kind(self.kind, kind))
            # The other kinds are few, so one pass over the song serves them all.
            rows = self._fact(
                Col.KIND, None, lambda: np.flatnonzero(~in_family(self.kind, Family.CHANNEL))
            )
            return rows[is_kind(self.kind[rows], kind)]

        return self._fact(Col.KIND, kind, find)

    def controller_rows(self, *numbers: int) -> Ints:
        """The rising rows of the Control_c records for any of these controllers."""
        rows = self._rows_of(Kind.CONTROL)
        return rows[is_among(self.p1[rows], as_rows(numbers))]

    def on_valid_channel(self) -> Mask:
        """By row: the channel events whose channel is from 0 to 15."""
        in_range: Mask = self.p0 >> 4 == 0
        return in_family(self.kind, Family.CHANNEL) & in_range

    def rows_around(self, track: int) -> slice:
        """From the track's first row to its last, however the song is ordered."""

        def find() -> slice:
            own = (self.track == track).tobytes()
            return slice(max(own.find(1), 0), own.rfind(1) + 1)

        return self._fact(Col.TRACK, track, find)

    def rows_on_keys(self, tracks: Ints, pitches: Ints) -> Ints:
        """The rising rows of the notes in a few tracks that have one of the pitches."""
        found = [as_rows([])]
        for track in distinct(tracks).tolist():
            span = self.rows_around(track)
            rows = span.start + np.flatnonzero(is_among(self.p1[span], pitches))
            is_note = is_kind(self.kind[rows], Kind.NOTE_ON, Kind.NOTE_OFF)
            found.append(rows[is_note & (self.track[rows] == track)])
        return distinct(np.concatenate(found))

    @property
    def last_time(self) -> int:
        """The latest time of any record, or 0."""
        return self._fact(Col.TIME, None, lambda: int(self.time.max(initial=0)))

    def _fact(self, col: Col, key: Hashable, find: Callable[[], T]) -> T:
        """Something that follows from one column, found once for all the tables that share it."""
        facts = self._facts.setdefault(col, {})
        if key not in facts:
            facts[key] = find()
        fact: T = facts[key]
        return fact

    def with_arrays(self, columns: Sequence[Ints]) -> Records:
        """A table of these columns. It keeps what is known of those that are the same."""
        table = Records(columns, self.pool)
        for col in (Col.TRACK, Col.TIME, Col.KIND):
            if table.columns[col] is self.columns[col]:
                table._facts[col] = self._facts.setdefault(col, {})
        return table

    def take(self, rows: IntsLike | Mask | slice) -> Records:
        if isinstance(rows, np.ndarray) and rows.dtype == bool:
            rows = np.flatnonzero(rows)
        index = rows if isinstance(rows, slice) else as_rows(rows)  # type: ignore[arg-type]
        return Records([column[index] for column in self.columns], self.pool)

    def with_columns(self, values: Mapping[Col, IntsLike]) -> Records:
        """The same rows with whole columns replaced; a scalar stands for every row."""
        columns = list(self.columns)
        for col, value in values.items():
            columns[col] = np.broadcast_to(value, len(self)).astype(DTYPES[col])
        return self.with_arrays(columns)

    def adopt(self, other: Records) -> Records:
        """The rows of `other` on this table's pool, ready to be mixed with its rows."""
        if other.pool is self.pool:
            return other
        columns = list(other.columns)
        columns[Col.PAYLOAD] = self.adopt_payloads(columns[Col.PAYLOAD], other.pool)
        return Records(columns, self.pool)

    def adopt_payloads(self, indices: Ints, pool: list[Payload]) -> Ints:
        """Indices into another pool, as indices into this table's."""
        if pool is self.pool:
            return indices
        used = distinct(indices[indices != 0])
        with _pool_lock:
            first = len(self.pool)
            self.pool.extend(pool[index] for index in used.tolist())
        renumber = np.zeros(int(used[-1]) + 1 if len(used) else 1, dtype=np.int32)
        renumber[used] = np.arange(first, first + len(used))
        return renumber[indices]

    def compacted(self) -> Records:
        """The same rows on a pool of their own, which holds only what they use."""
        return Records.of().adopt(self)
