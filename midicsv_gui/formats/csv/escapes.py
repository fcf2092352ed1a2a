"""Backslash escapes in text."""

import re

from midicsv_gui.formats.spreadsheet import VALUE_START, starts_like_a_formula
from midicsv_gui.song.text.text import is_utf8

_CONTROLS = {code: f"\\{code:03o}" for code in (*range(32), 127)} | {ord("\\"): "\\\\"}
_PLAIN = _CONTROLS | {code: f"\\{code:03o}" for code in range(128, 161)}
_SAFE = _PLAIN | {code: f"\\{code:03o}" for code in range(161, 256)}

PLAIN_SPELLINGS = [
    _PLAIN.get(code, chr(code)).replace('"', '""').encode("latin-1") for code in range(256)
]
"""How the plain dialect writes each byte between quotes."""

_LEFT_PLAIN = b"".join(spelling for spelling in PLAIN_SPELLINGS if len(spelling) == 1)
_CHANGED = re.compile(b'["%s]' % re.escape(bytes(list(_SAFE))))
_IRREGULAR_ESCAPE = re.compile(rb"\\(?!\\|[0-3][0-7]{2})")

_ESCAPE = re.compile(rb"\\(\\|[0-3][0-7]{2}|[0-7]{1,2}(?![0-7]))")


def is_left_plain(text: bytes) -> bool:
    """Whether the plain dialect writes the text as it is."""
    return not text.translate(None, _LEFT_PLAIN)


def needing_care(texts: list[bytes]) -> set[bytes]:
    """The texts that some dialect would escape, or that hold a quote. Few lyrics do."""
    return {*filter(_CHANGED.search, texts), *filter(VALUE_START.match, texts)}


def escape(data: bytes, for_spreadsheets: bool) -> bytes:
    """Quotes are left to the caller."""
    return escape_to_suit(data, "none" if for_spreadsheets else "any", for_spreadsheets)


def escape_to_suit(
    data: bytes, high_bytes: str, guard_formulas: bool, guard_quote: bool = False
) -> bytes:
    """`high_bytes` says which bytes beyond ASCII the file can show: "any", "utf-8" or "none".

    The guards escape a first character that a spreadsheet would act on, or that is a quote.
    """
    table = _PLAIN if high_bytes == "any" else _SAFE
    if high_bytes == "utf-8" and is_utf8(data):
        # A sign of full width has several bytes, and half of a character cannot be escaped.
        wide_formula = not data[:1].isascii() and starts_like_a_formula(data.decode())
        table = _SAFE if guard_formulas and wide_formula else _CONTROLS
    text = data.decode("latin-1").translate(table)
    if (guard_formulas and VALUE_START.match(data)) or (guard_quote and data.startswith(b'"')):
        text = f"\\{data[0]:03o}{text[1:]}"
    return text.encode("latin-1")


def are_safe_for_spreadsheets(texts: list[bytes]) -> bool:
    """Whether texts that are already escaped have the escapes of the spreadsheet dialect.

    Only the first of many are searched for formulas, since taking a file for that dialect is safe.
    """
    formulas = map(VALUE_START.match, texts[:1000])
    return b"".join(texts).isascii() and not any(formulas)


def unescape(text: bytes) -> bytes:
    """A backslash that starts no escape stands for itself."""
    return _ESCAPE.sub(_escaped_byte, text) if b"\\" in text else text


def unescape_all(texts: list[bytes]) -> list[bytes]:
    joined = b"\n".join(texts)
    if b"\\" not in joined:
        return texts
    if _IRREGULAR_ESCAPE.search(joined):
        return list(map(unescape, texts))
    # The escapes that midicsv writes mean the same to Python, which decodes them far faster.
    return [text.decode("unicode_escape").encode("latin-1") for text in texts]


def _escaped_byte(match: re.Match[bytes]) -> bytes:
    return b"\\" if match[1] == b"\\" else bytes([int(match[1], 8)])
