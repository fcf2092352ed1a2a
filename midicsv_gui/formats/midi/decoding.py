"""Turning a file's events into records."""

from collections import defaultdict
from itertools import count, pairwise

import numpy as np

from midicsv_gui.formats import style
from midicsv_gui.formats.midi import bend
from midicsv_gui.formats.midi.events import META, SYSEX, Events
from midicsv_gui.song.arrays import Ints, Mask
from midicsv_gui.song.kinds import SPECS, Family, Kind, Spec, Tail, is_kind
from midicsv_gui.song.records import DTYPES, PARAMS, Col, Records, Side


def _kinds_by_code(*families: Family) -> Ints:
    kinds = np.full(256, Kind.UNKNOWN_META, np.uint8)
    for spec in SPECS:
        if spec.family in families and spec.code is not None:
            kinds[spec.code : spec.code + (16 if spec.family is Family.CHANNEL else 1)] = spec.kind
    return kinds


_KIND_OF_STATUS = _kinds_by_code(Family.CHANNEL, Family.SYSEX).tobytes()
_KIND_OF_META = _kinds_by_code(Family.META, Family.STRUCTURE)


def decode(events: Events, data: bytes, format: int, division: int) -> Records:
    """Every track's events end with End_track. Their bytes lie in `data`."""
    with_data = np.flatnonzero(events.status >= SYSEX)
    is_meta = events.status[with_data] == META
    closing = with_data[is_meta & (events.first[with_data] == SPECS[Kind.END_TRACK].code)]
    bounds = np.append(0, closing + 1)
    delta, status, first, second, styles = (_spaced(column, bounds) for column in events[:5])
    start_rows = bounds + np.arange(1, len(bounds) + 1)  # the last is that of End_of_file

    columns = _channel_columns(status, first, second)
    columns[Col.TRACK] = _track_column(start_rows)
    columns[Col.TIME] = _time_column(delta, start_rows)
    columns[Col.STYLE] = styles
    columns[Col.KIND][start_rows] = Kind.START_TRACK
    columns[Col.KIND][[0, -1]] = Kind.HEADER, Kind.END_OF_FILE
    for col, value in zip(PARAMS, (format, len(closing), division), strict=False):
        columns[col][0] = value
    if format > SPECS[Kind.HEADER].fields[0].high:
        styles[0] = style.AS_FOUND

    rows = np.flatnonzero(status >= SYSEX)
    columns[Col.KIND][rows[is_meta]] = _KIND_OF_META[first[rows[is_meta]]]
    pool = _fill_data_rows(columns, rows, first[rows], events, data)
    return Records(columns, pool)


def _spaced(column: Ints, bounds: Ints) -> Ints:
    """The column with a 0 for the Header, each Start_track and End_of_file."""
    spaced = np.zeros(len(column) + len(bounds) + 1, column.dtype)
    for shift, (start, stop) in enumerate(pairwise(bounds.tolist()), 2):
        spaced[start + shift : stop + shift] = column[start:stop]
    return spaced


def _channel_columns(status: Ints, first: Ints, second: Ints) -> list[Ints]:
    columns: list[Ints] = [np.zeros(len(status), dtype) for dtype in DTYPES]
    is_channel = status < SYSEX
    # Far quicker than indexing an array, for which NumPy would first widen every byte.
    columns[Col.KIND] = np.frombuffer(bytearray(status.data).translate(_KIND_OF_STATUS), np.uint8)
    columns[Col.P0][:] = (status & 0x0F) * is_channel
    columns[Col.P1][:] = first * is_channel
    columns[Col.P2][:] = second
    bends = np.flatnonzero(is_kind(columns[Col.KIND], Kind.PITCH_BEND))
    columns[Col.P1][bends] = bend.value_of(first[bends], second[bends])
    columns[Col.P2][bends] = 0
    return columns


def _track_column(start_rows: Ints) -> Ints:
    numbers = np.arange(len(start_rows) + 1, dtype=np.int32)
    numbers[-1] = 0
    return numbers.repeat(np.diff(start_rows, prepend=0, append=start_rows[-1] + 1))


def _time_column(delta: Ints, start_rows: Ints) -> Ints:
    time = delta.astype(np.int64)
    # Each Start_track winds the clock back by the length of the track before it.
    time[start_rows[1:]] = -np.add.reduceat(time, start_rows)[:-1]
    return np.cumsum(time, out=time)


def _fill_data_rows(
    columns: list[Ints], rows: Ints, codes: Ints, events: Events, data: bytes
) -> list[Side]:
    """Give meta and SysEx rows their fields and their data, and return the pool."""
    starts, lengths = events.data_start, events.data_stop - events.data_start
    kinds = columns[Col.KIND][rows]
    has_tail = np.ones(len(rows), bool)
    for kind in np.flatnonzero(np.bincount(kinds)).tolist():
        spec, own = SPECS[kind], np.flatnonzero(kinds == kind)
        if spec.tail is Tail.NONE:
            fits = _fill_fields(columns, spec, rows[own], starts[own], lengths[own], data)
            has_tail[own[fits]] = False
            kinds[own[~fits]] = Kind.UNKNOWN_META
        elif spec.tail is Tail.BYTES:
            columns[Col.P0][rows[own]] = lengths[own]
    columns[Col.KIND][rows] = kinds
    unknown = is_kind(kinds, Kind.UNKNOWN_META)
    columns[Col.P0][rows[unknown]] = codes[unknown]
    columns[Col.P1][rows[unknown]] = lengths[unknown]

    indices: defaultdict[bytes, int] = defaultdict(count(1).__next__, {b"": 0})
    spans = zip(starts[has_tail].tolist(), events.data_stop[has_tail].tolist(), strict=True)
    columns[Col.SIDE][rows[has_tail]] = [indices[data[start:stop]] for start, stop in spans]
    return list(map(Side, indices))


def _fill_fields(
    columns: list[Ints], spec: Spec, rows: Ints, starts: Ints, lengths: Ints, data: bytes
) -> Mask:
    """Fill the rows whose bytes the kind's fields can hold exactly, and say which those are."""
    fits: Mask = lengths == sum(field.width for field in spec.fields)
    buffer = np.frombuffer(data, np.uint8)
    values = []
    for field in spec.fields:
        value = np.zeros(len(rows), np.int32)
        for _ in range(field.width):
            value = value << 8 | buffer.take(starts, mode="clip")
            starts = starts + 1
        values.append(value.astype(np.int8) if field.low < 0 else value)
        if spec.kind is Kind.KEY_SIGNATURE:
            fits &= (values[-1] >= field.low) & (values[-1] <= field.high)
        else:
            columns[Col.STYLE][rows[fits & (value < field.low)]] |= style.AS_FOUND
    for col, value in zip(PARAMS, values, strict=False):
        columns[col][rows[fits]] = value[fits]
    return fits
