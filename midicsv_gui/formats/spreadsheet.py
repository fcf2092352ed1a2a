"""Which texts a spreadsheet would compute or convert, and rows of CSV that it leaves alone."""

import codecs
import re
from collections.abc import Iterable

VALUE_START = re.compile(
    rb"""
      \ + "                                          # looks as if Excel had quoted it twice
    | \ *+ (?:
        [-=+@']                                      # a formula, or the mark that hides one
      | [ .,($%]*+ \d                                # a number, a date or a time
      | (?: r\$ | kr\.? | chf | eur | usd | gbp ) \ * \d
      | (?: (?: mon|tues?|wed(?:nes)?|thu(?:rs)?|fri|sat(?:ur)?|sun ) (?:day)? ,? \ )?
        (?: jan(?:uary?)? | feb(?:ruary?)? | mar(?:ch)? | apr(?:il)? | ma[yi] | ju[nl][eyi]?
          | aug(?:ust)? | (?: sept? | nov | de[cz] ) (?:ember)? | o[ck]t(?:ober)? ) [-./, ]*+ \d
      | \# (?: n/?[av] | [a-z/0]++[!?] ) \ *$        # an error value
      | (?: true | false | wahr | falsch | vrai | faux | verdadero | verdadeiro | vero | falso
          | waar | onwaar ) \ *$
    )
    """,
    re.VERBOSE | re.IGNORECASE,
)
"""The start of a text that a spreadsheet may take for a formula, number, date or truth value."""

_FORMULA = re.compile(r"[\s\ufeff]*[-=+@\uff1d\uff0b\uff0d\uff20]")
"""Spreadsheets in East Asia also act on the signs of full width."""
_NUMBER_AND_WORD = re.compile(r"\D*\d[\d\W]*+(.*?[^\W\d_]{3}.*)")


def starts_like_a_formula(text: str) -> bool:
    return _FORMULA.match(text) is not None


def _is_converted(text: str) -> bool:
    """Whether a spreadsheet would change the text. It keeps a name such as 01 Intro.mid."""
    if starts_like_a_formula(text):
        return True
    if text.lstrip().startswith(("'", '"')) or not _may_be_value(text):
        return False
    match = _NUMBER_AND_WORD.match(text[:200])
    return match is None or _may_be_value(f"{match[1]} 1")


def _may_be_value(text: str) -> bool:
    return VALUE_START.match(text.encode(errors="replace")) is not None


def text_cell(text: str) -> bytes:
    """The text as a cell of one line, after an apostrophe if a spreadsheet would change it."""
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
