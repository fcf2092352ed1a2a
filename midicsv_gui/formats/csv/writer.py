"""Writing CSV, a block of rows at a time.

Each piece of a line is looked up in a table of fixed width and written whole, so it spills over
what comes after it. The pieces go down in an order in which later ones cover every spill: the
type, the parameters, the track, the time, and once more the start of the type.
"""

from collections.abc import Iterator
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from midicsv_gui.formats.buffers import BLOCK_ROWS, Bytes, lengths_of, paste, windows
from midicsv_gui.formats.csv.line_writer import LineWriter
from midicsv_gui.formats.spelling import speller
from midicsv_gui.progress import Progress
from midicsv_gui.song.arrays import Ints, Mask
from midicsv_gui.song.kinds import SPECS, TRACK_FIELD, Family, Kind, in_family, is_kind
from midicsv_gui.song.records import Col, Records

_WORD = 8
_TYPE_BYTES = 32
_FOUR_DIGITS = 10**4
_EIGHT_DIGITS = 10**8
_NO_VALUE = 128


class _Pieces(NamedTuple):
    items: NDArray[Any]
    lengths: Ints

    @classmethod
    def of(cls, texts: list[bytes], dtype: str) -> "_Pieces":
        return cls(np.array(texts, f"S{np.dtype(dtype).itemsize}").view(dtype), lengths_of(texts))

    def take(self, indices: Ints) -> "_Pieces":
        return _Pieces(self.items.take(indices), self.lengths.take(indices))


def write_csv(records: Records, lines: LineWriter, progress: Progress) -> Iterator[memoryview]:
    """The text in blocks. The separator has one or two bytes."""
    spell = speller(records, lines.body)
    for start in range(0, len(records), BLOCK_ROWS):
        progress(start / len(records))
        part = records.take(slice(start, start + BLOCK_ROWS))
        timed = _has_plain_time(part)
        plain = timed & _is_plain_channel_event(part)
        bodies, singles = np.flatnonzero(timed & ~plain), np.flatnonzero(~timed)
        texts = spell(start + bodies) + [lines.line(part[row]) for row in singles.tolist()]
        yield _assemble(part, lines.separator, timed, plain, np.append(bodies, singles), texts).data


def _has_plain_time(part: Records) -> Mask:
    timed: Mask = (part.track >= 0) & (part.track <= TRACK_FIELD.high) & (part.time >= 0)
    return timed & (part.time < _EIGHT_DIGITS**2) & ~in_family(part.kind, Family.LINE)


def _is_plain_channel_event(part: Records) -> Mask:
    first_bits = np.uint8(7) << is_kind(part.kind, Kind.PITCH_BEND)
    in_range: Mask = part.p0 >> 4 | part.p1 >> first_bits | part.p2 >> 7 == 0
    return in_range & in_family(part.kind, Family.CHANNEL) & (part.columns[Col.SIDE] == 0)


def _assemble(
    part: Records, separator: bytes, timed: Mask, plain: Mask, others: Ints, texts: list[bytes]
) -> Bytes:
    """`texts` end the lines of the rows `others`, or are all of those that are not `timed`."""
    timed_rows, plain_rows = _index(timed), _index(plain)
    head = _track_and_time(part.track[timed_rows], part.time[timed_rows], separator)
    body = _channel_body(part, plain_rows, separator)
    text_lengths = lengths_of(texts)
    body_lengths, lengths = np.zeros((2, len(part)), np.intp)
    body_lengths[plain_rows] = sum(piece.lengths for piece in body)
    body_lengths[others] = text_lengths
    lengths[timed_rows] = sum(piece.lengths for piece in head)
    lengths += body_lengths
    ends = lengths.cumsum()
    body_starts = ends - body_lengths

    text = np.empty(ends[-1] + _TYPE_BYTES, np.uint8)
    _lay(text, body_starts[plain_rows], body)
    _lay(text, (ends - lengths)[timed_rows], head)
    windows(text, "<u8")[body_starts[plain_rows]] = body[0].items.view("<u8")[
        :: _TYPE_BYTES // _WORD
    ]
    paste(text, body_starts[others], texts)
    return text[: ends[-1]]


def _index(mask: Mask) -> Ints | slice:
    return slice(None) if mask.all() else np.flatnonzero(mask)


def _lay(text: Bytes, offsets: Ints, pieces: list[_Pieces]) -> None:
    for items, lengths in pieces:
        windows(text, items.dtype)[offsets] = items
        offsets = offsets + lengths


def _track_and_time(track: Ints, time: Ints, separator: bytes) -> list[_Pieces]:
    digits, lengths = _number(track)
    mark = np.uint64(int.from_bytes(separator, "little"))
    pieces = [_Pieces(digits | mark << _bits(lengths), lengths + len(separator))]
    if time.max(initial=0) < _EIGHT_DIGITS:
        return [*pieces, _number(time)]
    leading, rest = np.divmod(time, _EIGHT_DIGITS)
    leading_digits, leading_lengths = _number(leading)
    long = leading > 0
    return [*pieces, _Pieces(leading_digits, leading_lengths * long), _number(rest, full=long)]


def _channel_body(part: Records, rows: Ints | slice, separator: bytes) -> list[_Pieces]:
    types, endings, has_value = _channel_tables(separator)
    kind = part.kind[rows].astype(np.intp)
    value = np.where(has_value.take(kind), part.p2[rows], _NO_VALUE).astype(np.intp)
    return [types.take(kind << 4 | part.p0[rows]), _number(part.p1[rows]), endings.take(value)]


@cache
def _channel_tables(separator: bytes) -> tuple[_Pieces, _Pieces, Mask]:
    """By kind and channel, the text up to the next parameter; by value, the end of the line."""
    specs = [spec for spec in SPECS if spec.family is Family.CHANNEL]
    types = [
        separator.join([b"", spec.name.encode(), b"%d" % channel, b""])
        for spec in specs
        for channel in range(16)
    ]
    endings = [b"%s%d\n" % (separator, value) for value in range(_NO_VALUE)] + [b"\n"]
    has_value = np.array([len(spec.fields) == 3 for spec in specs])
    return _Pieces.of(types, f"V{_TYPE_BYTES}"), _Pieces.of(endings, "<u8"), has_value


def _number(values: Ints, full: Mask | None = None) -> _Pieces:
    """Up to eight digits as a word. Those marked `full` keep their leading zeros."""
    padded, trimmed = _digit_tables()
    values = values.astype(np.intp, copy=False)
    if full is None and values.max(initial=0) < _FOUR_DIGITS:
        return trimmed.take(values)
    high = values // _FOUR_DIGITS
    low = values - high * _FOUR_DIGITS
    lengths = np.where(high, trimmed.lengths.take(high) + 4, trimmed.lengths.take(low))
    if full is not None:
        lengths[full] = _WORD
    return _Pieces((padded.take(high) | padded.take(low) << 32) >> _bits(_WORD - lengths), lengths)


@cache
def _digit_tables() -> tuple[Ints, _Pieces]:
    """The numbers below 10,000 as words, with and without leading zeros."""
    digits = np.indices((10,) * 4, np.uint8).reshape(4, -1).T + np.uint8(ord("0"))
    padded = np.ascontiguousarray(digits).view("<u4").ravel().astype(np.uint64)
    lengths = np.arange(1, 5).repeat([10, 90, 900, 9000])
    return padded, _Pieces(padded >> _bits(4 - lengths), lengths)


def _bits(byte_counts: Ints) -> Ints:
    return (byte_counts << 3).view(np.uint64)
