"""The rows that a MIDI file cannot hold, and why."""

import re
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from midicsv_gui.formats import style
from midicsv_gui.formats.buffers import lengths_of
from midicsv_gui.formats.midi import bend
from midicsv_gui.formats.midi.events import END_TRACK_TYPE
from midicsv_gui.formats.payloads import data_of, have_unreadable, payloads_of
from midicsv_gui.song.arrays import Ints, Mask, as_rows, distinct
from midicsv_gui.song.kinds import (
    MAX_VLQ,
    SPECS,
    TIME_FIELD,
    TRACK_FIELD,
    Family,
    Field,
    Kind,
    Tail,
    in_family,
    is_event,
    is_kind,
)
from midicsv_gui.song.records import MISSING, PARAMS, Col, Record, Records
from midicsv_gui.song.tracks import TrackSpan, track_spans


class Obstacle(NamedTuple):
    rows: Ints
    reason: Callable[[Record], str]


def find_obstacles(records: Records) -> list[Obstacle]:
    """A row may be in several. Only the rows of an obstacle need go for the rest to be in order."""
    found = [*_unparsed(records), *_bad_cells(records), *_bad_data(records)]
    found += _bad_structure(records, rows_of(found))
    return [obstacle for obstacle in found if len(obstacle.rows)]


def rows_of(obstacles: list[Obstacle]) -> Ints:
    return distinct(np.concatenate([as_rows([]), *(obstacle.rows for obstacle in obstacles)]))


def reasons(records: Records, obstacles: list[Obstacle]) -> Iterator[tuple[int, str]]:
    """Each row with each of its reasons, in the order of the rows."""
    rows = np.concatenate([as_rows([]), *(obstacle.rows for obstacle in obstacles)])
    owners = np.arange(len(obstacles)).repeat(as_rows([len(o.rows) for o in obstacles]))
    for index in np.argsort(rows, kind="stable"):
        row = int(rows[index])
        yield row, obstacles[owners[index]].reason(records[row])


def _because(rows: Ints | list[int], reason: str) -> Obstacle:
    return Obstacle(as_rows(rows), lambda record: reason)


def _unparsed(records: Records) -> Iterator[Obstacle]:
    yield Obstacle(records.rows_of(Kind.UNPARSED), _unparsed_reason)


def _unparsed_reason(record: Record) -> str:
    cells = re.split("[,;\t|]", record.data[:200].decode(errors="replace"))
    name = cells[2].strip(' "') if len(cells) > 2 else ""
    return f'Unknown record type "{name}".' if name else "The record type (field 3) is missing."


def _bad_cells(records: Records) -> Iterator[Obstacle]:
    is_record = ~in_family(records.kind, Family.LINE)
    for col, field in ((Col.TRACK, TRACK_FIELD), (Col.TIME, TIME_FIELD)):
        bad = _outside(records.columns[col], field.low, field.high) & is_record
        yield Obstacle(np.flatnonzero(bad), partial(_cell_reason, col, field))
    doubtful = np.flatnonzero(~_plainly_in_range(records) & is_record)
    kinds = records.kind[doubtful]
    for kind in np.flatnonzero(np.bincount(kinds)).tolist():
        rows = doubtful[kinds == kind]
        as_found = records.columns[Col.STYLE][rows] & style.AS_FOUND != 0
        for col, field in zip(PARAMS, SPECS[kind].fields, strict=False):
            values = records.columns[col][rows]
            bad = _outside(values, field.low, field.high)
            bad &= ~as_found | _outside(values, 0, _most_as_found(kind, col, field))
            yield Obstacle(rows[bad], partial(_cell_reason, col, field))


def _plainly_in_range(records: Records) -> Mask:
    """A quick test that clears most rows of a song."""
    small: Mask = (records.p0 >> 4 | (records.p1 | records.p2) >> 7) == 0
    return small & in_family(records.kind, Family.CHANNEL)


def _outside(values: Ints, low: int, high: int) -> Mask:
    return (values < low) | (values > high)


def _most_as_found(kind: int, col: Col, field: Field) -> int:
    """The largest value that the bytes behind a field can hold."""
    if SPECS[kind].family is Family.CHANNEL and col is not Col.P0:
        return bend.MAX_AS_FOUND if kind == Kind.PITCH_BEND else 0xFF
    return 0xFFFF if (kind, col) == (Kind.HEADER, Col.P0) else field.high


def _cell_reason(col: Col, field: Field, record: Record) -> str:
    value = (record.track, record.time, record.kind, *record.params)[col]
    name = f"{field.label} (field {col + 1})"
    if value != MISSING and col is Col.TIME:
        return f"{name} is {value}, which is {'negative' if value < 0 else 'too large'}."
    if value != MISSING:
        return f"{name} is {value}, outside the range from {field.low} to {field.high}."
    if text := dict(record.payload.unreadable).get(col):
        wanted = " or ".join(field.words) or "a plain whole number in range"
        return f'{name} is "{text.decode(errors="replace")}", which is not {wanted}.'
    return f"{name} is missing."


def _bad_data(records: Records) -> Iterator[Obstacle]:
    for spec in SPECS:
        if spec.tail is Tail.BYTES and len(rows := records.rows_of(spec.kind)):
            payloads, which = payloads_of(records, rows)
            unreadable = np.zeros(len(rows), bool)
            if have_unreadable(payloads):
                unreadable = np.array([Col.PAYLOAD in dict(p.unreadable) for p in payloads])[which]
            yield _because(rows[unreadable], "Some of the data are not bytes from 0 to 255.")
            claimed = records.columns[PARAMS[len(spec.fields) - 1]][rows]
            wrong = (claimed != lengths_of(data_of(payloads))[which]) & (claimed >= 0)
            yield Obstacle(rows[wrong & ~unreadable], _length_reason)
    rows = records.rows_of(Kind.UNKNOWN_META)
    yield _because(
        rows[records.p0[rows] == END_TRACK_TYPE],
        f"Meta type {END_TRACK_TYPE} would end the track here. Use an End_track record.",
    )


def _length_reason(record: Record) -> str:
    return f"Length is {record.params[-1]}, but the count of data bytes is {len(record.data)}."


def _bad_structure(records: Records, already_bad: Ints) -> Iterator[Obstacle]:
    headers = records.rows_of(Kind.HEADER)
    yield _because(headers[1:], "A song has only one Header.")
    if not len(headers):
        first = np.flatnonzero(~in_family(records.kind, Family.LINE))[:1]
        yield _because(first, "The song has no Header before this record.")
    spans = track_spans(records)
    yield _because([s.start for s in spans if not s.closed], "This track has no End_track.")
    too_many = f"A song holds at most {TRACK_FIELD.high:,} tracks."
    yield _because([span.start for span in spans[TRACK_FIELD.high :]], too_many)

    timed = is_event(records.kind) | is_kind(records.kind, Kind.END_TRACK)
    timed[already_bad] = False
    outside = timed.copy()
    strays, early, late = [as_rows([])], [as_rows([])], [as_rows([])]
    for span in spans:
        outside[span.start : span.stop + 1] = False
        for found, rows in zip((strays, early, late), _misfits(records, span, timed), strict=False):
            found.append(rows)
    yield _because(np.flatnonzero(outside), "The record is not between Start_track and End_track.")
    yield _because(np.concatenate(strays), "The track number is not that of its Start_track.")
    yield _because(np.concatenate(early), "Out of order: the record is earlier than one above it.")
    gap = f"The record comes more than {MAX_VLQ:,} ticks after the one before it."
    yield _because(np.concatenate(late), gap)


def _misfits(records: Records, span: TrackSpan, timed: Mask) -> tuple[Ints, ...]:
    """Rows of the track with another track number, with too early a time, and with too late."""
    part = slice(span.start, span.stop + span.closed)
    numbers, times, timed = records.track[part], records.time[part], timed[part]
    stray = timed & (numbers != span.number) & (span.number >= 0)
    if times[0] == 0 and not stray.any() and timed[1:].all() and _steps_fit(times):
        return ()
    rows = np.flatnonzero(timed & ~stray)
    steps = times[rows] - _reached_before(times[rows])
    found = np.flatnonzero(stray), rows[steps < 0], rows[steps > MAX_VLQ]
    return tuple(span.start + rows for rows in found)


def _steps_fit(times: Ints) -> bool:
    return not _outside(times[1:] - times[:-1], 0, MAX_VLQ).any()


def _reached_before(times: Ints) -> Ints:
    """For each time, the last one before it that can be written."""
    reached = np.maximum.accumulate(np.append(0, times))[:-1]
    if (times - reached > MAX_VLQ).any():
        # One mistyped, huge time must not put all the records after it out of order.
        now = 0
        for index, time in enumerate(times.tolist()):
            reached[index] = now
            if 0 <= time - now <= MAX_VLQ:
                now = time
    return reached
