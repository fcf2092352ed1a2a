"""Lengths and positions as musicians write them."""

import re
from fractions import Fraction
from typing import NamedTuple

from midicsv_gui.errors import MidiCsvError
from midicsv_gui.song.song import Song

_LENGTH = re.compile(r"([+-]?\d{1,12})(?:\s*/\s*([1-9]\d{0,3})\s*([.t]?))?", re.IGNORECASE)
_POSITION = re.compile(r"(\d{1,12})|(0*[1-9]\d{0,6}):(0*[1-9]\d{0,2})(?::(\d{1,9}))?")
_MARKS = {"": Fraction(1), ".": Fraction(3, 2), "t": Fraction(2, 3)}


class Span(NamedTuple):
    amount: Fraction
    in_ticks: bool
    """Otherwise in whole notes."""


def read_length(text: str) -> Span:
    match = _LENGTH.fullmatch(text.strip())
    if match is None:
        raise MidiCsvError(
            f"{text!r} is not a length. Write ticks, or a note value such as 1/16, "
            "1/8t (triplet) or 1/4. (dotted)."
        )
    count, value, mark = match.groups()
    if value is None:
        return Span(Fraction(count), True)
    return Span(Fraction(int(count), int(value)) * _MARKS[mark.lower()], False)


def length_in_ticks(song: Song, length: int | str) -> float:
    """Not rounded: a triplet need not be a whole number of ticks."""
    amount, in_ticks = read_length(str(length))
    return float(amount if in_ticks else amount * 4 * song.ticks_per_quarter)


def read_position(text: str) -> int | tuple[int, int, int]:
    match = _POSITION.fullmatch(text.strip())
    if match is None:
        raise MidiCsvError(
            f"{text!r} is not a position. Write ticks, or bar:beat such as 5:1, or bar:beat:ticks."
        )
    ticks, bar, beat, rest = match.groups()
    return int(ticks) if ticks else (int(bar), int(beat), int(rest or 0))


def position_in_ticks(song: Song, position: int | str) -> int:
    place = read_position(str(position))
    return place if isinstance(place, int) else int(song.bar_map().tick_of(*place))
