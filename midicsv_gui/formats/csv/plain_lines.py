"""Reading the lines of plain events in a block of CSV, with array operations alone."""

from typing import NamedTuple

import numpy as np

from midicsv_gui.formats.buffers import Bytes, spread, windows
from midicsv_gui.formats.csv.dialect import Dialect
from midicsv_gui.formats.csv.digits import WORD
from midicsv_gui.formats.payloads import sliced
from midicsv_gui.song.arrays import Ints, Mask, as_rows
from midicsv_gui.song.kinds import SPECS, Kind, Tail

_NEWLINE, _SPACE, _QUOTE, _ZERO = b'\n "0'
_NAME_BYTES = 3 * WORD
_MOST_CELLS = 6
_MOST_SPACES = 20
_TYPE_CELL = 2

_SPECS = SPECS[: Kind.END_TRACK]
_CELL_COUNTS = np.array([_TYPE_CELL + 1 + len(spec.fields) for spec in _SPECS])
_READABLE = (_CELL_COUNTS <= _MOST_CELLS) & [not any(f.words for f in s.fields) for s in _SPECS]
_HAS_TEXT, _HAS_BYTES = (np.array([s.tail is t for s in _SPECS]) for t in (Tail.TEXT, Tail.BYTES))
_NUMBERS_ONLY = _READABLE & ~_HAS_TEXT & ~_HAS_BYTES


def _every_byte(value: int) -> np.uint64:
    return np.uint64(0x0101010101010101 * value)


def _name_words(names: list[bytes]) -> Ints:
    return np.array(names, f"S{_NAME_BYTES}").view("<u8").reshape(len(names), -1)


_LOWER_CASE = _every_byte(0x20)
_NAME_LENGTHS = np.array([len(spec.name) for spec in _SPECS])
_NAME_MASKS = _name_words([b"\xff" * len(spec.name) for spec in _SPECS])
_NAMES = (_name_words([spec.name.encode() for spec in _SPECS]) | _LOWER_CASE) & _NAME_MASKS


def _name_hash(third_letter: Ints, length: Ints) -> Ints:
    """Tells the names of the events apart."""
    return length << 5 & 0x3FF | third_letter & 0x1F


_KIND_BY_HASH = np.zeros(0x400, np.intp)
_KIND_BY_HASH[_name_hash(np.array([ord(s.name[2]) for s in _SPECS]), _NAME_LENGTHS)] = [
    spec.kind for spec in _SPECS
]


class Lines(NamedTuple):
    """An entry for each line. Positions count from the start of the block."""

    start: Ints
    stop: Ints
    type_start: Ints
    timed: Mask
    """The track and time were read, and a type follows."""
    whole: Mask
    """The line is an event without remarks, and all of it was read."""
    kind: Ints
    numbers: list[Ints]
    """Track, time and three parameters."""
    texts: tuple[Ints, list[bytes]]
    """The whole lines that have a text, and their texts with the escapes still in them."""
    data: tuple[Ints, list[bytes]]
    """The whole lines that have data bytes, and those."""


def read_lines(block: bytes, dialect: Dialect) -> Lines:
    """The block ends with a newline."""
    text = np.frombuffer(b"\n" + block + bytes(2 * _NAME_BYTES), np.uint8)
    marks = np.flatnonzero((text == _NEWLINE) | (text == dialect.separator[0]))
    newlines = np.flatnonzero(text.take(marks) == _NEWLINE)
    first, cell_counts = newlines[:-1], np.diff(newlines)
    # Cell i lies between edges i and i + 1. Those that a line lacks are garbage, and never used.
    edges = [marks.take(first + cell, mode="clip") for cell in range(_MOST_CELLS + 1)]
    stop = marks.take(newlines[1:])

    def number(cell: int, wanted: Mask) -> tuple[Ints, Mask]:
        return _numbers(text, edges[cell] + 1, edges[cell + 1], wanted)

    track, timed = number(0, cell_counts > _TYPE_CELL)
    time, timed = number(1, timed)
    timed &= track <= np.iinfo(np.int32).max
    kind, whole = _kinds(text, edges[_TYPE_CELL] + 1, edges[_TYPE_CELL + 1])
    needed = _CELL_COUNTS.take(kind)
    whole &= timed & (cell_counts >= needed)
    params = []
    for cell in range(_TYPE_CELL + 1, _MOST_CELLS):
        has_cell = needed > cell
        values, read = number(cell, whole & has_cell)
        whole &= read & (values <= np.iinfo(np.int32).max) | ~has_cell
        params.append(values * has_cell)
    texts, data = (as_rows([]), list[bytes]()), (as_rows([]), list[bytes]())
    # Any cells after the numbers have to be empty, so each is just its separator.
    done = whole & (stop - marks.take(first + needed, mode="clip") == cell_counts - needed)
    if kind.max() >= Kind.SYSEX:
        done &= _NUMBERS_ONLY.take(kind)
        tailed = whole & (cell_counts > needed)
        rows = np.flatnonzero(tailed & _HAS_TEXT.take(kind))
        texts = _texts(block, text, rows, edges[_TYPE_CELL + 1][rows] + 1, stop[rows])
        rows = np.flatnonzero(tailed & _HAS_BYTES.take(kind))
        data = _data(text, rows, marks, (first + needed)[rows], (cell_counts - needed)[rows])
        done[texts[0]] = done[data[0]] = True
    numbers = [track, time, *params]
    return Lines(edges[0], stop - 1, edges[_TYPE_CELL], timed, done, kind, numbers, texts, data)


def _texts(
    block: bytes, text: Bytes, rows: Ints, start: Ints, stop: Ints
) -> tuple[Ints, list[bytes]]:
    """The rows whose rest is one quoted text without further quotes, and those texts."""
    if not len(rows):
        return rows, []
    start += text.take(start) == _SPACE
    quotes = np.append(np.flatnonzero(text == _QUOTE), [0, 0])
    first = np.searchsorted(quotes[:-2], start)
    plain = (quotes[first] == start) & (quotes[first + 1] == stop - 1)
    # `text` has one byte in front of the block.
    return rows[plain], sliced(block, start[plain], stop[plain] - 2)


def _data(
    text: Bytes, rows: Ints, marks: Ints, first: Ints, counts: Ints
) -> tuple[Ints, list[bytes]]:
    """The rows whose cells from their `first` mark on are all bytes, and those bytes."""
    if not len(rows):
        return rows, []
    cells, stops = spread(first, counts), np.cumsum(counts)
    values, read = _numbers(text, marks[cells] + 1, marks[cells + 1], np.ones(len(cells), bool))
    plain = np.logical_and.reduceat(read & (values <= 0xFF), stops - counts)
    data = values.astype(np.uint8).tobytes()
    return rows[plain], sliced(data, (stops - counts)[plain], stops[plain])


def _numbers(text: Bytes, start: Ints, stop: Ints, wanted: Mask) -> tuple[Ints, Mask]:
    """The value of each wanted cell, and whether it could be read."""
    start += text.take(start) == _SPACE
    values, read = read_digits(text, start, stop)
    again = np.flatnonzero(wanted & ~read)
    if len(again):
        values[again], read[again] = _dressed_digits(text, start[again], stop[again])
    return values, read & wanted


def read_digits(text: Bytes, start: Ints, stop: Ints) -> tuple[Ints, Mask]:
    """Reads one to eight digits at once, as a word whose bytes are folded together in pairs."""
    spare_bits = ((start - stop + WORD) << 3).view(np.uint64)
    word = windows(text, "<u8")[start]
    word ^= _every_byte(_ZERO)
    word <<= spare_bits
    read = ((word + _every_byte(0x80 - 10)) | word) & _every_byte(0x80) == 0
    for bits, factor, mask in ((8, 10, 0x00FF00FF00FF00FF), (16, 100, 0x0000FFFF0000FFFF)):
        word *= (factor << bits) + 1
        word >>= bits
        word &= mask
    word *= (10_000 << 32) + 1
    word >>= 32
    return word.view(np.int64), read & (spare_bits < 64)


def _dressed_digits(text: Bytes, start: Ints, stop: Ints) -> tuple[Ints, Mask]:
    """Read up to sixteen digits, perhaps in quotes or spaces, and perhaps ending in .0 or .00."""
    start, stop = _trimmed(text, start, stop)
    zeros = (text[stop - 1] == _ZERO) * (1 + (text[stop - 2] == _ZERO))
    point = text[stop - zeros - 1]
    stop = stop - (zeros + 1) * ((zeros > 0) & ((point == ord(".")) | (point == ord(","))))
    middle = np.maximum(start, stop - WORD)
    values, read = read_digits(text, middle, stop)
    if len(long := np.flatnonzero(middle > start)):
        leading, leading_read = read_digits(text, start[long], middle[long])
        values[long] += leading * 10**WORD
        read[long] &= leading_read
    return values, read


def _trimmed(text: Bytes, start: Ints, stop: Ints) -> tuple[Ints, Ints]:
    """The bounds of each cell without the spaces and the quotes around it."""
    start, stop = _without_spaces(text, start, stop)
    opened = text.take(start) == _QUOTE
    if not opened.any():
        return start, stop
    quoted = opened & (text.take(stop - 1) == _QUOTE)
    return _without_spaces(text, start + quoted, stop - quoted)


def _without_spaces(text: Bytes, start: Ints, stop: Ints) -> tuple[Ints, Ints]:
    for _ in range(_MOST_SPACES):
        leading, trailing = text.take(start) == _SPACE, text.take(stop - 1) == _SPACE
        if not (leading.any() or trailing.any()):
            break
        start, stop = start + leading, stop - trailing
    return start, stop


def _kinds(text: Bytes, start: Ints, stop: Ints) -> tuple[Ints, Mask]:
    """The kind of event that each cell names, and whether it names one."""
    start, stop = _trimmed(text, start + (text.take(start) == _SPACE), stop)
    length = stop - start
    kind = _KIND_BY_HASH.take(_name_hash(text[2:].take(start), length))
    words = windows(text, f"V{_NAME_BYTES}")[start].view("<u8").reshape(len(start), -1)
    wrong = (words | _LOWER_CASE) & _NAME_MASKS.take(kind, axis=0) ^ _NAMES.take(kind, axis=0)
    same = wrong[:, 0] | wrong[:, 1] | wrong[:, 2] == 0
    return kind, same & (length == _NAME_LENGTHS.take(kind))
