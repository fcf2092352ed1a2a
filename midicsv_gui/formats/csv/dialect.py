"""Working out how a CSV file was saved."""

import codecs
import re
from itertools import islice
from typing import NamedTuple

from midicsv_gui.errors import MidiCsvError
from midicsv_gui.formats.csv import cells
from midicsv_gui.song.kinds import BY_NAME, Spec

_SEPARATORS = (b",", b";", b"\t", b"|")
_LINES_TRIED = 1000
_MAY_BE_RECORD = re.compile(rb"^(?:;++(?=0\b)|[ \t]*+[^#;\s]).{0,400}", re.MULTILINE)
"""The start of a line that is neither empty nor a comment."""

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SEPARATOR_LINE = re.compile(rb'"?sep=[^\r\n]"?[,;\t ]*(?=\n)', re.IGNORECASE)

RECORD_START = rb'[ "]*-?\d[\d.,]*[ "]*[,;\t|][ \t"]*-?\d'
"""A pattern for the start of a line that is meant as a record."""


class Dialect(NamedTuple):
    separator: bytes = b","
    tight: bool = False
    """No space follows a separator, as when a spreadsheet saves. Spaces then belong to the text."""
    three_decimals: bool = False
    """The file writes 0 as 0.000."""
    leading_cells: int = 0
    """Columns before the track, such as a data frame's row numbers."""


def record_type(cell: bytes) -> Spec | None:
    name = cells.content(cell).removeprefix(b"\xc2").strip(b"\xa0\xc2 ")
    return BY_NAME.get(name.decode("latin-1").lower())


def normalised(data: bytes) -> bytes:
    """In UTF-8 or in its own 8-bit encoding, with lines that end in LF and keep their numbers."""
    data = _in_eight_bits(data).removeprefix(codecs.BOM_UTF8).removesuffix(b"\x1a")
    if b"\r" in data:
        data = data.replace(b"\r\n", b"\n")
    if b"\r" in data:
        # A lone CR ends a line, unless it is in the middle of a text in a file of LF lines.
        if data.count(b"\r") > 2 * data.count(b"\n"):
            data = data.replace(b"\r", b"\n")
        else:
            data = re.sub(rb"(?<!\r)\r++(?:\n|\Z|(?=#|%s))" % RECORD_START, b"\n", data)
    hint = _SEPARATOR_LINE.match(data)
    return data[hint.end() :] if hint else data


def _in_eight_bits(data: bytes) -> bytes:
    if not (encoding := _wide_encoding(data[:64])):
        return data
    try:
        return data.decode(encoding).encode()
    except UnicodeDecodeError as error:
        message = f"It starts as {encoding.upper()} text, which breaks off at byte {error.start}."
        raise MidiCsvError(message) from error


def _wide_encoding(head: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if head.startswith(mark):
            return encoding
    for zeros, letters, encoding in ((1, 0, "utf-16-le"), (0, 1, "utf-16-be")):
        if head[zeros::2].count(0) > len(head) / 4 and 0 not in head[letters::2]:
            return encoding
    return None


def find_dialect(text: bytes) -> Dialect | None:
    """From the first record. None if there is none, unless there is nothing but comments."""
    lines = [found[0] for found in islice(_MAY_BE_RECORD.finditer(text), _LINES_TRIED)]
    for line in lines:
        for separator in _SEPARATORS:
            if dialect := _dialect_of(line, separator):
                return dialect
    return None if lines else Dialect()


def _dialect_of(line: bytes, separator: bytes) -> Dialect | None:
    row = cells.split(line, separator)
    if len(row) == 1:
        row = cells.split(cells.content(line), separator)
    for place, cell in enumerate(row[2:6]):
        spec = record_type(cell)
        if spec and (place == 0 or spec.name == "Header"):
            time = row[place + 1]
            three_decimals = cells.content(time) in (b"0.000", b"0,000")
            return Dialect(separator, not time[:1].isspace(), three_decimals, place)
    return None
