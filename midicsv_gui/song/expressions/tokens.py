"""Cutting an expression into numbers, names, quoted text and signs."""

import re
from typing import NamedTuple

from midicsv_gui.errors import MidiCsvError


class ExpressionError(MidiCsvError):
    """The mistake is `text[start:end]`; the two are equal where something is missing."""

    def __init__(self, message: str, start: int, end: int) -> None:
        super().__init__(message, start, end)
        self.start = start
        self.end = end

    def __str__(self) -> str:
        return f"{self.args[0]} (character {self.start + 1})"


class Token(NamedTuple):
    sort: str
    """One of "number", "name", "text", "sign" and "end"."""
    text: str
    start: int
    end: int

    def error(self, message: str) -> ExpressionError:
        return ExpressionError(message, self.start, self.end)


_TOKEN = re.compile(
    r"""(?P<space>\s+)
      | (?P<number>0x[0-9a-f]+ | (?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[+-]?[0-9]+)?)
      | (?P<name>[a-g](?:[#♯♭]-?|b?-)[0-9]+ | [^\W\d]\w*)
      | (?P<text>"[^"]*" | '[^']*' | “[^”]*”)
      | (?P<sign>\*\* | // | [=!<>]= | <> | && | \|\| | [-+*/%^=!<>(),\[\]≤≥≠×−])
    """,
    re.VERBOSE | re.IGNORECASE,
)
_WORD_SIGNS = {"and", "or", "not", "in", "contains", "if", "else"}
_SPELLINGS = {
    "=": "==",
    "<>": "!=",
    "≠": "!=",
    "≤": "<=",
    "≥": ">=",
    "&&": "and",
    "||": "or",
    "!": "not",
    "^": "**",
    "×": "*",
    "−": "-",
}
_ADVICE = {
    "&": "Write “and” to join conditions",
    "|": "Write “or” to join conditions",
    **dict.fromkeys("\"'“", "This quote is never closed"),
}


def tokens_of(text: str) -> list[Token]:
    """Signs come in one spelling each, quoted text without its quotes, and an end token last."""
    tokens = []
    at = 0
    while at < len(text):
        match = _TOKEN.match(text, at)
        if match is None:
            advice = _ADVICE.get(text[at], f"“{text[at]}” has no meaning in an expression")
            raise ExpressionError(advice, at, at + 1)
        if match.lastgroup != "space":
            tokens.append(_token(str(match.lastgroup), match[0], *match.span()))
        at = match.end()
    return [*tokens, Token("end", "", len(text), len(text))]


def _token(sort: str, text: str, start: int, end: int) -> Token:
    if sort == "text":
        return Token(sort, text[1:-1], start, end)
    if sort == "sign" or text.lower() in _WORD_SIGNS:
        return Token("sign", _SPELLINGS.get(text, text.lower()), start, end)
    return Token(sort, text, start, end)
