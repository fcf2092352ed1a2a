"""Spelling the records that are no plain channel events, from the separator after the time on."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import count

import numpy as np

from midicsv_gui.formats import style
from midicsv_gui.formats.buffers import Runs
from midicsv_gui.formats.csv import digits
from midicsv_gui.formats.csv.escapes import PLAIN_SPELLINGS, is_left_plain
from midicsv_gui.formats.csv.line_writer import LineWriter
from midicsv_gui.formats.payloads import (
    PackedPool,
    data_of,
    have_remarks,
    have_unreadable,
    payloads_of,
)
from midicsv_gui.song.arrays import Ints
from midicsv_gui.song.kinds import SPECS, Spec, Tail
from midicsv_gui.song.records import PARAMS, Col, Record, Records

_FEW = 64
"""Fewer records of a kind are spelt more quickly one by one than as arrays."""


def bodies(part: Records, rows: Ints, lines: LineWriter) -> Iterator[tuple[Ints, list[Runs]]]:
    """Groups of the rows, each with the pieces that make its lines when laid end to end."""
    kinds = part.kind[rows]
    left = np.ones(len(rows), bool)
    for kind in np.flatnonzero(np.bincount(kinds) >= _FEW).tolist():
        own = kinds == kind
        if pieces := _as_arrays(part.take(rows[own]), SPECS[kind], lines):
            left[own] = False
            yield rows[own], pieces
    yield rows[left], [_one_by_one(part.take(rows[left]), lines)]


def _as_arrays(events: Records, spec: Spec, lines: LineWriter) -> list[Runs]:
    """The pieces of the lines, or none if some event has a remark or a number that is not plain."""
    numbers = [events.columns[col] for col in PARAMS[: len(spec.fields)]]
    if (
        any(field.words for field in spec.fields)
        or any(values.view(np.uint32).max() >= digits.LIMIT for values in numbers)
        or (events.columns[Col.STYLE] & style.AS_FOUND).any()
        or (tails := _tails(events, spec, lines)) is None
    ):
        return []
    pieces, lead = [], lines.separator + spec.name.encode()
    for values in numbers:
        words, bits = digits.words(values)
        pieces += [
            Runs.repeating(lead + lines.separator, len(events)),
            Runs.of_words(words, bits >> 3),
        ]
        lead = b""
    if spec.tail is Tail.TEXT:
        pieces.append(Runs.repeating(lead + lines.separator + b'"', len(events)))
        pieces.append(tails)
        lead = b'"'
    elif spec.tail is Tail.BYTES:
        pieces.append(tails)
    return [*pieces, Runs.repeating(lead + b"\n", len(events))]


def _tails(events: Records, spec: Spec, lines: LineWriter) -> Runs | None:
    """Each event's text or data bytes as they are spelt; None if some payload holds more."""
    pool: object = events.pool
    if isinstance(pool, PackedPool):
        return _spelt(pool.runs(events.columns[Col.PAYLOAD]), spec, lines)
    payloads, which = payloads_of(events, np.arange(len(events)))
    if have_remarks(payloads) or have_unreadable(payloads):
        return None
    if spec.tail is Tail.TEXT and (lines.for_spreadsheets or lines.own_escape):
        return Runs.of(lines.between_quotes(data_of(payloads))).take(which)
    return _spelt(Runs.of(data_of(payloads)), spec, lines).take(which)


def _spelt(data: Runs, spec: Spec, lines: LineWriter) -> Runs:
    if spec.tail is Tail.BYTES:
        return data.translated([b"%s%d" % (lines.separator, value) for value in range(256)])
    return data if is_left_plain(data.buffer.tobytes()) else data.translated(PLAIN_SPELLINGS)


def _one_by_one(events: Records, lines: LineWriter) -> Runs:
    """Records that differ only in track and time are spelt once."""
    places: defaultdict[tuple[int, ...], int] = defaultdict(count().__next__)
    cells = zip(*(column.tolist() for column in events.columns[Col.KIND :]), strict=True)
    which = np.fromiter(map(places.__getitem__, cells), np.intp, len(events))
    texts = []
    for kind, *params, payload, bits in places:
        values = tuple(params[: len(SPECS[kind].fields)])
        texts.append(lines.body(Record(0, 0, SPECS[kind].kind, values, events.pool[payload], bits)))
    return Runs.of(texts).take(which)
