"""Backslash escapes in text."""

import re

_PLAIN = {code: f"\\{code:03o}" for code in (*range(32), *range(127, 161))} | {ord("\\"): "\\\\"}
_SAFE = _PLAIN | {code: f"\\{code:03o}" for code in range(161, 256)}

_HARMLESS = bytes(code for code in range(256) if code not in _SAFE and code != ord('"'))

_ESCAPE = re.compile(rb"\\(\\|[0-3][0-7]{2}|[0-7]{1,2}(?![0-7]))")

_NOT_TEXT_TO_A_SPREADSHEET = re.compile(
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
