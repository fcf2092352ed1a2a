"""Reading one line of CSV, however it is written."""

import re
from typing import NamedTuple

from midicsv_gui.formats import style
from midicsv_gui.formats.csv import cells
from midicsv_gui.formats.csv.dialect import Dialect, record_type
from midicsv_gui.formats.csv.escapes import are_safe_for_spreadsheets, unescape_all
from midicsv_gui.formats.csv.numbers import leading_number, whole_number
from midicsv_gui.song.kinds import TIME_FIELD, Kind, Spec, Tail
from midicsv_gui.song.records import MISSING, PARAMS, Col, Payload, Record

_FIRST_FIELD = 3
_DIGITS_AND_SPACES = re.compile(rb"[0-9 ]*")
_TEXT_AFTER_QUOTES = re.compile(rb'"((?:[^"]|"")*+)"([^",]*+)((?:,.*)?)')


class _Notes(NamedTuple):
    """What the cells of a line hold besides their values."""

    unreadable: list[tuple[Col, bytes]]
    comments: list[bytes]


class LineReader:
    def __init__(self, dialect: Dialect) -> None:
        self._dialect = dialect
        self.saw_plain_text = False
        """Whether some text was not written as the spreadsheet dialect would write it."""

    def read(self, line: bytes) -> tuple[Record | None, str]:
        """The row, or None for an empty line, and any doubt about it that the row cannot show."""
        row = cells.split(line, self._dialect.separator)
        commented = cells.content(row[0]).startswith(cells.COMMENT_MARKS)
        if not commented and len(row) >= _FIRST_FIELD and (spec := record_type(row[2])):
            return self._record(spec, row)
        if not (filled := cells.without_padding(row)):
            return None, ""
        if len(filled) == 1 and (inside := cells.unquoted(filled[0])):
            # A spreadsheet that did not split the line saves it as one cell.
            record, doubt = self.read(inside)
            if record and record.kind is not Kind.UNPARSED:
                return record, doubt
        kept = self._dialect.separator.join(filled) if self._dialect.tight else line
        if line.lstrip().startswith(cells.COMMENT_MARKS):
            return Record.line(Kind.COMMENT, kept), ""
        if commented:
            return Record.line(Kind.COMMENT, b", ".join(map(cells.content, filled))), ""
        return Record.line(Kind.UNPARSED, kept), ""

    def unescaped(self, texts: list[bytes]) -> list[bytes]:
        self.saw_plain_text = self.saw_plain_text or not are_safe_for_spreadsheets(texts)
        return unescape_all(texts)

    def _record(self, spec: Spec, row: list[bytes]) -> tuple[Record, str]:
        notes = _Notes([], [])
        track = self._number(row[0], Col.TRACK, notes)
        time = self._number(row[1], Col.TIME, notes)
        if len(row[2]) > len(spec.name) + 1 and (comment := cells.without_comment(row[2])[1]):
            notes.comments.append(comment)
        given = row[_FIRST_FIELD:] + [b""] * len(spec.fields)
        params = [
            self._number(cell, col, notes, field.words)
            for cell, col, field in zip(given, PARAMS, spec.fields, strict=False)
        ]
        if spec.kind is Kind.HEADER:
            params[2] = signed_division(params[2])
        rest, data, doubt = row[_FIRST_FIELD + len(params) :], b"", ""
        if spec.tail is Tail.TEXT:
            tight = self._dialect.tight and not row[2][:1].isspace()
            text, rest, doubt = self._text(self._as_first_written(row[2], rest), tight, notes)
            [data] = self.unescaped([text])
        elif spec.tail is Tail.BYTES:
            if (length := params[-1]) == MISSING:
                # A Length such as `4 bytes` is an error, but still tells where the data ends.
                length = leading_number(given[len(params) - 1]) or 0
            data, rest = self._data(cells.without_padding(rest), length, notes)
        remark = tuple(map(cells.content, cells.without_padding(rest)))
        bits = 0
        if remark[:1] == (cells.AS_FOUND,):
            remark, bits = remark[1:], style.AS_FOUND
        payload = Payload(data, (*notes.comments, *remark), tuple(notes.unreadable))
        return Record(track, time, spec.kind, tuple(params), payload, bits), doubt

    def _number(self, cell: bytes, col: Col, notes: _Notes, words: tuple[str, ...] = ()) -> int:
        if len(cell) < 10 and (digits := cell.strip()).isdigit():
            return int(digits)
        text = cells.content(cell)
        value, comment = self._value(text, words), None
        if value is None:
            value, comment = self._commented_value(text, words)
        most = TIME_FIELD.high if col is Col.TIME else -MISSING - 1
        if value is not None and abs(value) <= most and value != MISSING:
            if comment:
                notes.comments.append(comment)
            return value
        if text:
            notes.unreadable.append((col, text))
        return MISSING

    def _value(self, text: bytes, words: tuple[str, ...]) -> int | None:
        # Excel takes quotes after a space for part of the cell, and quotes them again.
        if words and (word := cells.content(text).decode("latin-1").lower()) in words:
            return words.index(word)
        return whole_number(text, self._dialect.three_decimals)

    def _commented_value(
        self, text: bytes, words: tuple[str, ...] = ()
    ) -> tuple[int | None, bytes | None]:
        value, comment = cells.without_comment(text)
        return self._value(cells.content(value), words), comment

    def _as_first_written(self, type_cell: bytes, row: list[bytes]) -> list[bytes]:
        """Undo the splitting of `, "a, b"` into the cells ` "a` and ` b"`, each quoted again.

        Excel does that, and so does a script that splits lines at a comma or a comma and a space.
        """
        if not row:
            return row
        if row[0].startswith(b'" ""') and type_cell.startswith((b" ", b'" ')):
            joint = b","
        elif self._dialect.kept_quotes and row[0].startswith(b'"""'):
            joint = b", "
        else:
            return row
        plain = [cell if (inside := cells.unquoted(cell)) is None else inside for cell in row]
        before = cells.split(joint.join(plain), b",")
        return row if cells.unquoted(cells.without_comment(before[0])[0]) is None else before

    def _text(self, row: list[bytes], tight: bool, notes: _Notes) -> tuple[bytes, list[bytes], str]:
        """The text with its escapes, the cells after it, and any doubt."""
        if not row:
            return b"", [], "" if self._dialect.tight else "The text is missing. Read it as empty."
        if (inside := cells.unquoted(row[0])) is not None:
            return inside, row[1:], ""
        if not row[0].lstrip().startswith(b'"'):
            text = row[0] if tight else row[0].lstrip() if row[1:] else row[0].strip()
            return text, row[1:], ""
        rest = self._dialect.separator.join(cells.without_padding(row)).strip()
        value, comment = cells.without_comment(row[0])
        # In `"Waltz "#2" in C"`, the quote after the mark shows that no comment starts there.
        if comment is not None and not (comment.count(b'"') and value.endswith(b' "')):
            if comment:
                notes.comments.append(comment)
            return cells.unquoted(value) or b"", row[1:], ""
        if parts := _TEXT_AFTER_QUOTES.fullmatch(rest):
            doubt = "Something follows the closing quote. Read it as part of the text."
            text = parts[1].replace(b'""', b'"') + parts[2]
            return text, cells.split(parts[3], b",")[1:], doubt
        doubt = "The quotes do not pair up. Read the rest of the line as the text."
        return rest[1:].removesuffix(b'"').replace(b'""', b'"'), [], doubt

    def _data(self, row: list[bytes], length: int, notes: _Notes) -> tuple[bytes, list[bytes]]:
        """The data and the cells after it. Bytes beyond the length are data too, not remarks."""
        if (plain := _plain_bytes(row)) is not None:
            return plain, []
        data = bytearray()
        comments = []
        for cell in row:
            value, comment = self._commented_value(cells.content(cell))
            if value is None or not 0 <= value <= 0xFF:
                break
            data.append(value)
            if comment:
                comments.append(comment)
            if comment is not None and len(data) >= length:
                break
        if len(data) >= min(length, len(row)):
            notes.comments.extend(comments)
            return bytes(data), row[len(data) :]
        notes.unreadable.append((Col.PAYLOAD, b", ".join(map(cells.content, row[:length]))))
        return b"", row[length:]


def signed_division(division: int) -> int:
    """A SMPTE division is negative, but may be written as its unsigned sixteen bits."""
    return division - 0x10000 if 0x8000 <= division <= 0xFFFF else division


def _plain_bytes(row: list[bytes]) -> bytes | None:
    if not _DIGITS_AND_SPACES.fullmatch(b"".join(row)):
        return None
    try:
        return bytes(map(int, row))
    except ValueError:
        return None
