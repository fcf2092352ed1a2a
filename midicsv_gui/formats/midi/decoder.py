"""Turning a file's events into records."""

from collections.abc import Sequence

import numpy as np

from midicsv_gui.formats import style
from midicsv_gui.formats.midi import bend
from midicsv_gui.formats.midi.events import END_TRACK_TYPE, META, Events
from midicsv_gui.formats.payloads import PackedPool, PoolBuilder
from midicsv_gui.midi.messages import SYSEX
from midicsv_gui.song.arrays import Ints, Mask, mask_of
from midicsv_gui.song.kinds import SPECS, Family, Kind, Spec, Tail, is_kind
from midicsv_gui.song.records import PARAMS, Col


def _kinds_by_code(*families: Family) -> Ints:
    kinds = np.full(256, Kind.UNKNOWN_META, np.uint8)
    for spec in SPECS:
        if spec.family in families and spec.code is not None:
            kinds[spec.code : spec.code + (16 if spec.family is Family.CHANNEL else 1)] = spec.kind
    return kinds


_KIND_OF_STATUS = _kinds_by_code(Family.CHANNEL, Family.SYSEX).tobytes()
_KIND_OF_META = _kinds_by_code(Family.META, Family.STRUCTURE)


class Decoder:
    """Takes the events of a file in order, and puts a Start_track before those of each track."""

    def __init__(self, data: bytes) -> None:
        self._data = data
        self.payloads: PoolBuilder | PackedPool = PoolBuilder()
        self._track, self._time, self._between_tracks = 0, 0, True

    def row_count(self, events: Events) -> int:
        return len(events.status) + len(self._openers(events))

    def fill(self, columns: list[Ints], events: Events) -> int:
        """Fill the first rows of the columns, which hold zeros, and say how many those are."""
        openers = self._openers(events)
        start_rows = openers + np.arange(len(openers))
        delta, status, first, second, styles = _spaced(events[:5], start_rows)
        columns = [column[: len(status)] for column in columns]
        self._fill_track_and_time(columns, delta, start_rows)
        _fill_channel_events(columns, status, first, second)
        columns[Col.KIND][start_rows] = Kind.START_TRACK
        columns[Col.STYLE][:] = styles
        rows = np.flatnonzero(status >= SYSEX)
        metas = rows[status[rows] == META]
        columns[Col.KIND][metas] = _KIND_OF_META[first[metas]]
        self._fill_data_rows(columns, rows, first[rows], events)
        self._between_tracks = bool(status[-1] == META and first[-1] == END_TRACK_TYPE)
        return len(status)

    def _openers(self, events: Events) -> Ints:
        """The events that are the first of their track."""
        return np.flatnonzero(np.append(self._between_tracks, events.closing()[:-1]))

    def _fill_track_and_time(self, columns: list[Ints], delta: Ints, start_rows: Ints) -> None:
        track, time = columns[Col.TRACK], columns[Col.TIME]
        track[:], time[:] = self._track, delta
        time[0] += 0 if self._between_tracks else self._time
        if len(start_rows):
            bounds = np.append(0, start_rows)
            track += np.arange(len(bounds), dtype=np.int32).repeat(
                np.diff(bounds, append=len(time))
            )
            # Each Start_track winds the clock back by the length of the track before it.
            time[start_rows] = -np.add.reduceat(time, bounds)[:-1]
        np.cumsum(time, out=time)
        self._track, self._time = int(track[-1]), int(time[-1])

    def _fill_data_rows(self, columns: list[Ints], rows: Ints, codes: Ints, events: Events) -> None:
        """Give meta and SysEx rows their fields and their data."""
        data, starts, lengths = self._data, events.data_start, events.data_stop - events.data_start
        kinds = columns[Col.KIND][rows]
        has_tail = lengths > 0
        for kind in np.flatnonzero(np.bincount(kinds)).tolist():
            spec, own = SPECS[kind], np.flatnonzero(kinds == kind)
            if spec.tail is Tail.BYTES:
                columns[Col.P0][rows[own]] = lengths[own]
            elif spec.fields:
                fits = _fill_fields(columns, spec, rows[own], starts[own], lengths[own], data)
                has_tail[own[fits]] = False
                kinds[own[~fits]] = Kind.UNKNOWN_META
        columns[Col.KIND][rows] = kinds
        unknown = is_kind(kinds, Kind.UNKNOWN_META)
        columns[Col.P0][rows[unknown]] = codes[unknown]
        columns[Col.P1][rows[unknown]] = lengths[unknown]
        tails = starts[has_tail], events.data_stop[has_tail]
        columns[Col.PAYLOAD][rows[has_tail]] = self.payloads.add_slices(data, *tails)


def _spaced(columns: Sequence[Ints], gaps: Ints) -> Sequence[Ints]:
    """The columns with a 0 inserted so that it ends up at each of the gaps."""
    if not len(gaps):
        return columns
    filled = ~mask_of(gaps, len(columns[0]) + len(gaps))
    spaced = [np.zeros(len(filled), column.dtype) for column in columns]
    for target, column in zip(spaced, columns, strict=True):
        target[filled] = column
    return spaced


def _fill_channel_events(columns: list[Ints], status: Ints, first: Ints, second: Ints) -> None:
    is_channel = status < SYSEX
    # Quicker than indexing an array, for which NumPy would first widen every byte.
    columns[Col.KIND][:] = np.frombuffer(status.tobytes().translate(_KIND_OF_STATUS), np.uint8)
    columns[Col.P0][:] = (status & 0x0F) * is_channel
    columns[Col.P1][:] = first * is_channel
    columns[Col.P2][:] = second
    bends = np.flatnonzero(is_kind(columns[Col.KIND], Kind.PITCH_BEND))
    columns[Col.P1][bends] = bend.value_of(first[bends], second[bends])
    columns[Col.P2][bends] = 0


def _fill_fields(
    columns: list[Ints], spec: Spec, rows: Ints, starts: Ints, lengths: Ints, data: bytes
) -> Mask:
    """Fill the rows whose bytes the kind's fields can hold exactly, and say which those are."""
    fits: Mask = lengths == sum(field.width for field in spec.fields)
    buffer = np.frombuffer(data, np.uint8)
    values: list[Ints] = []
    for field in spec.fields:
        value: Ints = np.zeros(len(rows), np.int32)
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
