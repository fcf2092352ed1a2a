"""Splitting a line into cells, and quoting them."""

import re
from functools import cache

from midicsv_gui.formats.spreadsheet import starts_like_a_formula

AS_FOUND = b"as found"
"""The remark on a record whose value was out of range in the MIDI file that it came from."""

COMMENT_MARKS = (b"#", b";")

_INSIDE_QUOTES = rb'[^"]*+(?:""[^"]*+)*+'
_QUOTED = re.compile(rb'\s*"(%s)"\s*' % _INSIDE_QUOTES)
_COMMENT_START = rb"[#;]|//|/\*|--|<-"
_COMMENTED = re.compile(
    rb'(\s*+(?:"%s"|[-+]?[\w.]++(?:\+\d++)?))(\s*+(?:%s)[#;/]*+(.*)|\s++[(\[](.*))'
    % (_INSIDE_QUOTES, _COMMENT_START),
    re.DOTALL,
)
"""A quoted text, a number or a word; then a comment after a mark, or one in brackets."""
_NEEDS_QUOTES = re.compile(rb'[",;\t|]')


@cache
def _cell_pattern(separator: bytes) -> re.Pattern[bytes]:
    mark, blank = re.escape(separator), rb" *+" if separator == b"\t" else rb"[ \t]*+"
    comment = rb"(?:(?!%s)(?:%s|(?<=\s)[(\[])[^%s]*+)?" % (mark, _COMMENT_START, mark)
    quoted = rb'%s"%s"%s%s(?=%s)' % (blank, _INSIDE_QUOTES, blank, comment, mark)
    return re.compile(rb"(%s|[^%s]*+)%s" % (quoted, mark, mark))


def split(line: bytes, separator: bytes) -> list[bytes]:
    """The cells with their spaces and quotes. Quotes that enclose no whole cell bind nothing."""
    if b'"' not in line:
        return line.split(separator)
    return _cell_pattern(separator).findall(line + separator)


def unquoted(cell: bytes) -> bytes | None:
    """What is inside the quotes, or None if the cell is not quoted."""
    match = _QUOTED.fullmatch(cell)
    return match[1].replace(b'""', b'"') if match else None


def content(cell: bytes) -> bytes:
    """The cell without its quotes and the spaces around it."""
    inside = unquoted(cell) if b'"' in cell else None
    return (cell if inside is None else inside).strip()


def without_comment(cell: bytes) -> tuple[bytes, bytes | None]:
    """The value at the start of a cell, and the words of the comment after it, if there is one."""
    if not (match := _COMMENTED.fullmatch(cell)):
        return cell, None
    if match[3] is not None:
        return match[1], match[3].strip().removesuffix(b"*/").strip()
    return match[1], re.sub(rb"\A([^()\[\]]*)[)\]]\Z", rb"\1", match[4].strip())


def without_padding(cells: list[bytes]) -> list[bytes]:
    count = len(cells)
    while count and not content(cells[count - 1]):
        count -= 1
    return cells[:count]


def quoted(text: bytes) -> bytes:
    return b'"%s"' % text.replace(b'"', b'""')


def loose_cell(text: bytes) -> bytes:
    """The cell for a remark or an unreadable number.

    A formula gets a space in front, which keeps it inert and which reading strips.
    """
    text = text.replace(b"\n", b" ").replace(b"\r", b" ")
    is_number = text[1:].replace(b".", b"", 1).isdigit()
    if starts_like_a_formula(text.decode(errors="replace")) and not is_number:
        return quoted(b" " + text)
    return quoted(text) if _NEEDS_QUOTES.search(text) else text
