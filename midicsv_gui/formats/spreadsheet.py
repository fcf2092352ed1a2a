"""Rows of CSV that spreadsheets and data frames read as they are meant."""

import codecs
import re
from collections.abc import Iterable

from midicsv_gui.formats.csv.escapes import starts_like_a_value

_FORMULA = re.compile(r"[\s\ufeff]*[-=+@\uff1d\uff0b\uff0d\uff20]")
"""Spreadsheets in East Asia also act on the signs of full width."""
_NUMBER_AND_WORD = re.compile(r"\D*\d[\d\W]*+(.*?[^\W\d_]{3}.*)")


def starts_like_a_formula(text: str) -> bool:
    return _FORMULA.match(text) is not None


def _is_converted(text: str) -> bool:
    """A number before a word that is no month is left alone, as in the name 01 Intro.mid."""
    if starts_like_a_formula(text):
        return True
    if text.lstrip().startswith(("'", '"')) or not _may_be_value(text):
        return False
    match = _NUMBER_AND_WORD.match(text[:200])
    return match is None or _may_be_value(f"{match[1]} 1")


def _may_be_value(text: str) -> bool:
    return starts_like_a_value(text.encode(errors="replace"))


def text_cell(text: str) -> bytes:
    """An apostrophe keeps a spreadsheet from acting on the text. A row stays on one line."""
    text = re.sub(r"[\0-\x1f\x7f-\x9f]", " ", text)
    text = "'" * _is_converted(text) + text
    # Some spreadsheets split at semicolons too, which could start a cell with a formula.
    if re.search('[",;]', text):
        text = '"' + text.replace('"', '""') + '"'
    return text.encode(errors="backslashreplace")


def table_row(values: Iterable[object]) -> bytes:
    """One line of CSV, in which None is an empty cell."""
    cells = (
        text_cell(value) if isinstance(value, str) else b"" if value is None else b"%a" % value
        for value in values
    )
    return b",".join(cells) + b"\n"


def mark_for_excel(text: bytes) -> bytes:
    """The byte-order mark without which Excel would misread the text, if it needs one."""
    return b"" if text.isascii() else codecs.BOM_UTF8
