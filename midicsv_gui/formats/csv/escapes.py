"""Backslash escapes in text."""

import re

_PLAIN = {code: f"\\{code:03o}" for code in (*range(32), *range(127, 161))} | {ord("\\"): "\\\\"}
_SAFE = _PLAIN | {code: f"\\{code:03o}" for code in range(161, 256)}

_HARMLESS = bytes(code for code in range(256) if code not in _SAFE and code != ord('"'))

_ESCAPE = re.compile(rb"\\(\\|[0-3][0-7]{2}|[0-7]{1,2}(?![0-7]))")

_NOT_TEXT_TO_A_SPREADSHEET = re.compile(
    rb"""
    \ + " |                                               # what looks as if Excel had requoted it
    \ *+(?: [-=+@']                                       # a formula, or the mark that hides one
          | [ .,($%]*+(?: [a-z]{1,3} [ $]+ )? [.,]? \d    # a number, an amount, a date or a time
          | (?: jan|feb|ma[ryi]|apr|ju[nl]|aug|sep|o[ck]t|nov|de[cz]
              | mon|tue|wed|thu|fri|sat|sun ) [a-z]{0,6} [-./, ]* \d
          | (?: (?:mon|tues|wednes|thurs|fri|satur|sun)day ) ,? \ [a-z]+ \ \d
          | \# (?: n/?[av] | [a-z/0]+[!?] ) \ *$
          | (?: true|false|wahr|falsch|vrai|faux|verdadero|verdadeiro|vero|falso
              | waar|onwaar|sant|falskt?|sann|usann|sand|tosi|prawda|pravda|igaz|hamis ) \ *$
        )
    """,
    re.VERBOSE | re.IGNORECASE,
)


def stands_for_itself(data: bytes) -> bool:
    """Whether the bytes are ASCII that no dialect escapes or doubles, first character aside."""
    return not data.translate(None, _HARMLESS)


def escape(data: bytes, for_spreadsheets: bool) -> bytes:
    """Quotes are left to the caller."""
    text = data.decode("latin-1").translate(_SAFE if for_spreadsheets else _PLAIN)
    if for_spreadsheets and _NOT_TEXT_TO_A_SPREADSHEET.match(data):
        text = f"\\{data[0]:03o}{text[1:]}"
    return text.encode("latin-1")


def is_safe_for_spreadsheets(text: bytes) -> bool:
    """Whether text that is already escaped has the escapes of the spreadsheet dialect."""
    return text.isascii() and not _NOT_TEXT_TO_A_SPREADSHEET.match(text)


def unescape(text: bytes) -> bytes:
    """A backslash that starts no escape stands for itself."""
    return _ESCAPE.sub(_escaped_byte, text) if b"\\" in text else text


def _escaped_byte(match: re.Match[bytes]) -> bytes:
    return b"\\" if match[1] == b"\\" else bytes([int(match[1], 8)])
