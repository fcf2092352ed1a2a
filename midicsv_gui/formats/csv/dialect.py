"""Working out how the records of a CSV file are laid out in cells."""

import re
from itertools import islice
from typing import NamedTuple

from midicsv_gui.formats.csv import cells
from midicsv_gui.song.kinds import BY_NAME, Spec

SEPARATORS = (b",", b";", b"\t", b"|")
_LINES_TRIED = 1000
_MAY_BE_RECORD = re.compile(rb"^(?:;++(?=0\b)|[ \t]*+[^#;\s]).{0,400}", re.MULTILINE)
"""The start of a line that is neither empty nor a comment."""
_OPEN_NUMBER = re.compile(rb'[,;\t|]" ?-?\d+\Z')
_TWICE_QUOTED_MODE = re.compile(rb'(?i)key_signature\W.{1,8}"""m(?:aj|in)or"""')
_BYTES_TRIED = 2**14

RECORD_START = rb'[ "]*-?\d[\d.,]*[ "]*[,;\t|][ \t"]*-?\d'
"""A pattern for the start of a line that is meant as a record."""

KEPT_LINE_FEED = re.compile(
    rb'^((?:[^"\n]*+"[^"\n]*+")*+[^"\n]*+"[^"\r\n]*+)\r*+\n("[,;\t|]*+)(?=\r*$)', re.MULTILINE
)
"""A line with an open quote, and a line with nothing but the closing quote and padding."""


class Dialect(NamedTuple):
    separator: bytes = b","
    tight: bool = False
    """No space follows a separator, as when a spreadsheet saves. Spaces then belong to the text."""
    three_decimals: bool = False
    """The file writes 0 as 0.000."""
    leading_cells: int = 0
    """Columns before the track, such as a data frame's row numbers."""
    kept_quotes: bool = False
    """A script split midicsv lines at their commas, and left the quotes around each text."""
    kept_line_feeds: bool = False
    """It also left each line's ending in the last cell."""


def record_type(cell: bytes) -> Spec | None:
    name = cells.content(cell).strip(b"\xa0\xc2 ")  # a no-break space, in Latin-1 or UTF-8
    if spec := BY_NAME.get(name.decode("latin-1").lower()):
        return spec
    name, comment = cells.without_comment(cell)
    return None if comment is None else record_type(name)


def find_dialect(text: bytes) -> Dialect | None:
    """The dialect of the first record.

    None if there is none, unless there is nothing but comments.
    """
    lines = list(islice(_MAY_BE_RECORD.finditer(text), _LINES_TRIED))
    for line in lines:
        for separator in SEPARATORS:
            if dialect := _dialect_of(line[0], separator):
                feeds = bool(
                    _OPEN_NUMBER.search(line[0]) and KEPT_LINE_FEED.match(text, line.start())
                )
                quotes = feeds or bool(_TWICE_QUOTED_MODE.search(text, 0, _BYTES_TRIED))
                return dialect._replace(kept_quotes=quotes, kept_line_feeds=feeds)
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
            # The type does not count: Excel drops the space before a number, but not before a word.
            numbers = [time, *row[place + 3 : place + 4] * (spec.name == "Header")]
            tight = not any(number[:1].isspace() for number in numbers)
            return Dialect(separator, tight, three_decimals, place)
    return None


def record_cells(text: bytes, dialect: Dialect) -> bytes:
    """Normalised text without leading cells and kept line feeds. Lines keep their numbers."""
    if dialect.kept_line_feeds:
        text = KEPT_LINE_FEED.sub(rb"\1\2\n", text)
    if dialect.leading_cells:
        mark, count = re.escape(dialect.separator), dialect.leading_cells
        lead = rb"(?:[^\n%s]*+%s){%d}" % (mark, mark, count)
        # A line with an unpaired quote and no record is the end of a cell that began above it.
        paired = rb'(?=[^"\n]*+(?:"[^"\n]*+"[^"\n]*+)*+$)'
        usual = rb"(?:\d++%s)" % mark * count + rb"(?=\d++%s)" % mark
        others = rb"(?!#)(?:%s(?=%s)|%s%s)" % (lead, RECORD_START, paired, lead)
        # To search for the line feed is much quicker than to try every place as a line's start.
        text = re.sub(rb"(?m)\n(?:%s|%s)" % (usual, others), b"\n", b"\n" + text)[1:]
    return text
