"""Typed times and lengths, as ticks."""

import re

from midicsv_gui.song.song import Song
from midicsv_gui.ui.table.columns import Column
from midicsv_gui.ui.table.entries import DECIMAL, decimal, tidy, whole_number

_POSITION = re.compile(r"(?:bar *)?([0-9]{1,9})(?:[:.| ]+([0-9]{1,4}))?(?:[:.| ]+([0-9]{1,9}))?")
_CLOCK = re.compile(rf"(?:([0-9]{{1,4}}):)??(?:([0-9]{{1,9}}):)?({DECIMAL}) *(s|ms|)")
_MINUTES_AND_FRACTION = re.compile(r"[0-9]+:[0-9]{2}[.,][0-9]*")
_NOTE_VALUE = re.compile(r"([0-9]{1,6}) */ *([1-9][0-9]{0,3}) *(\.|dotted|t|triplet|)")
_STRETCH = {"": 1, ".": 3 / 2, "dotted": 3 / 2, "t": 2 / 3, "triplet": 2 / 3}

ADVICE = {
    Column.TIME: "ticks, a position such as 12:3:240, or a time such as 23.5 s",
    Column.POSITION: "bar:beat:ticks, such as 12:3:240, 12:3 or 12",
    Column.SECONDS: "seconds, such as 83.5 or 1:23.5",
    Column.DURATION: "ticks, a note value such as 1/8, 1/4. or 1/8t, or a time such as 0.5 s",
}


def read_time(song: Song, track: int, text: str, column: Column) -> int | None:
    """A bare number is in the column's unit; any column takes a time that names its unit."""
    text = tidy(text)
    if column is Column.TIME and (ticks := whole_number(text)) is not None:
        return ticks
    clock = text.endswith("s") or _MINUTES_AND_FRACTION.fullmatch(text)
    if clock or (column is Column.SECONDS and not text.startswith("bar")):
        seconds = read_seconds(text)
        return None if seconds is None else round(song.tempo_map(track).tick_at(seconds))
    match = _POSITION.fullmatch(text)
    if match is None or (column is Column.TIME and ":" not in text and "bar" not in text):
        return None
    bar, beat, rest = int(match[1]), int(match[2] or 1), int(match[3] or 0)
    return int(song.bar_map(track).tick_of(bar, beat, rest))


def read_seconds(text: str) -> float | None:
    match = _CLOCK.fullmatch(tidy(text))
    if match is None:
        return None
    hours, minutes, amount, unit = match.groups()
    seconds = decimal(amount) / (1000 if unit == "ms" else 1)
    return seconds + 60 * int(minutes or 0) + 3600 * int(hours or 0)


def read_length(song: Song, text: str) -> int | None:
    """Ticks, or a note value."""
    match = _NOTE_VALUE.fullmatch(tidy(text))
    if match is None:
        return whole_number(text)
    return round(4 * song.ticks_per_quarter * int(match[1]) / int(match[2]) * _STRETCH[match[3]])
