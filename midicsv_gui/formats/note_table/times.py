"""When the notes of a table start and end, in ticks or in seconds."""

import re
from functools import partial
from string import digits
from typing import NamedTuple

import numpy as np

from midicsv_gui.formats.csv.numbers import whole_number
from midicsv_gui.formats.note_song import MOST_SECONDS
from midicsv_gui.formats.note_table.column import SheetColumn
from midicsv_gui.formats.note_table.headings import TIMES, Unit
from midicsv_gui.formats.note_table.sheet import Sheet
from midicsv_gui.song.arrays import Floats, Mask, median
from midicsv_gui.song.kinds import DIVISION_FIELD, TIME_FIELD
from midicsv_gui.song.timing import time_parsing
from midicsv_gui.song.timing.tempo import DEFAULT_TEMPO

USUAL_DIVISION = DIVISION_FIELD.default
SLACK_SECONDS = 0.011
"""A spreadsheet may save seconds as it shows them, with two decimals."""

_BEAT_SECONDS = DEFAULT_TEMPO / 1e6
_SECONDS_OF = {
    Unit.TICKS: _BEAT_SECONDS / USUAL_DIVISION,
    Unit.SECONDS: 1.0,
    Unit.MILLISECONDS: 0.001,
    Unit.BEATS: _BEAT_SECONDS,
}
_FEWEST_TICKS, _MOST_SECONDS = 10, 30
"""What a note or the step to the next one usually takes, at the least and at the most."""
_SPACING = re.compile(r"[ '’\xa0\u202f](?=\d{3})")
_THREE_DECIMALS = re.compile(r"^(?:0|\d{4,})[.,]000$", re.MULTILINE)
_CLOCK = re.compile(r"0 days |0\d?:\d\d|[\d:]+:\d\d\.\d")
"""A time as pandas or a spreadsheet writes it, which cannot be a bar and a beat."""
_IS_DECIMAL_MARK = r"{0}(?:\d\d?|\d{{4,}})$|^0?{0}|[.,]\d+{0}\d"
"""Finds a cell in which a point or a comma cannot be there to group the thousands."""


class Spans(NamedTuple):
    start: Floats
    end: Floats
    contradicted: Mask
    """The rows whose length is not the time from their start to their end."""


class Times(NamedTuple):
    """One of the two may be None."""

    ticks: Spans | None
    seconds: Spans | None
    guessed_seconds: bool
    """Whether columns that name no unit were taken for seconds."""


def read_times(sheet: Sheet) -> Times:
    found = {h: column for h, column in sheet.columns.items() if h.role in TIMES}
    unstated = {h.role: column for h, column in found.items() if h.unit is Unit.UNSTATED}
    unit = _evident_unit(unstated)
    # A table that gives its starts twice gives them in two units.
    if "start" in unstated and ("start", Unit.SECONDS) in found:
        unit = Unit.TICKS
    timed = [(h.role, unit if h.unit is Unit.UNSTATED else h.unit, c) for h, c in found.items()]
    ticks = _spans([each for each in timed if each[1] is Unit.TICKS], Unit.TICKS)
    others = [each for each in timed if each[1] is not Unit.TICKS]
    seconds = _spans(others, Unit.SECONDS, required=ticks is None)
    if ticks is None and seconds is None:
        seconds = _spans(timed, Unit.SECONDS)
    return Times(ticks, seconds, unit is Unit.SECONDS and bool(unstated))


def _evident_unit(columns: dict[str, SheetColumn]) -> Unit:
    """No music moves by a few ticks, and none by minutes."""
    if any(column.matching(_CLOCK.match, False).any() for column in columns.values()):
        return Unit.SECONDS
    values = {role: _decimals(column) for role, column in columns.items()}
    steps = [np.diff(np.unique(values[role])) for role in ("start", "end") if role in values]
    if "length" in values:
        steps.append(values["length"])
    elif len(values) == 2:
        steps.append(values["end"] - values["start"])
    usual = max((median(each[each > 0]) for each in steps if (each > 0).any()), default=np.inf)
    fractions = any((each % 1 > 0).any() for each in values.values())
    return Unit.SECONDS if usual < (_MOST_SECONDS if fractions else _FEWEST_TICKS) else Unit.TICKS


def _spans(
    timed: list[tuple[str, Unit, SheetColumn]], into: Unit, required: bool = True
) -> Spans | None:
    """The starts and ends, or None unless the columns give both.

    Times that are not `required` may be NaN.
    """
    timed = sorted(timed, key=lambda each: each[1] is into)
    columns = {role: column for role, _, column in timed}
    if "start" not in columns or len(columns) < 2:
        return None
    marked = (c for _, unit, c in timed if unit is Unit.TICKS and not c.is_whole)
    decimals = any(_THREE_DECIMALS.search("\n".join(column.texts)) for column in marked)
    values = {role: _times(column, role, unit, into, decimals) for role, unit, column in timed}
    start, nothing = values["start"], np.full(len(values["start"]), np.nan)
    end, by_length = values.get("end", nothing), start + values.get("length", nothing)
    contradicted = abs(end - by_length) > (0.5 if into is Unit.TICKS else SLACK_SECONDS)
    end = np.where(np.isnan(end), by_length, end)
    if required:
        closing = columns.get("end") or columns["length"]
        columns["start"].refuse(np.isnan(start), "a time")
        closing.refuse(np.isnan(end), "a time")
        closing.refuse(end < start, "no earlier than the start")
    return Spans(start, end, contradicted)


def _times(column: SheetColumn, role: str, unit: Unit, into: Unit, three_decimals: bool) -> Floats:
    """The column's times in the unit `into`, with NaN for an empty cell."""
    if unit is Unit.TICKS and (plain := column.plain) and plain.whole:
        values = plain.values
    elif unit is Unit.TICKS:
        values = column.numbers(lambda text: whole_number(text.encode(), three_decimals), digits)
    else:
        values = _decimals(column)
    values *= _SECONDS_OF[unit] / _SECONDS_OF[into]
    filled = column.filled
    if (spelt := np.isnan(values) & filled).any():
        seconds = column.values(partial(_spelt_seconds, role=role, unit=unit))
        values[spelt] = seconds[spelt] / _SECONDS_OF[into]
    most = TIME_FIELD.high if into is Unit.TICKS else MOST_SECONDS
    wanted = f"a number of {unit.name.lower()}, 0 or more"
    column.refuse(filled & ~(values >= 0), wanted + ", in digits alone" * (unit is Unit.TICKS))
    column.refuse(values > most, f"no more than {most:,} {into.name.lower()}")
    return values


def _decimals(column: SheetColumn) -> Floats:
    """A point or a comma groups thousands if other cells show that the other marks decimals."""
    if plain := column.plain:
        return plain.values
    cells = "\n".join(column.texts)
    marks = ".," if "," in cells else ""
    shown = [m for m in marks if re.search(_IS_DECIMAL_MARK.format(re.escape(m)), cells, re.M)]
    grouping = marks.replace(shown[0], "") if len(shown) == 1 else ""
    return column.numbers(partial(_decimal, grouping=grouping), digits + ".")


def _decimal(text: str, grouping: str) -> float | None:
    text = _SPACING.sub("", text).replace(grouping, "").replace(",", ".").replace("−", "-")
    try:
        value = float(text)
    except ValueError:
        return None
    return value if value - value == 0 else None


def _spelt_seconds(text: str, role: str, unit: Unit) -> float | None:
    """A time such as 1:02.5 among seconds, or a length such as 1/8."""
    clock, text = time_parsing.Unit.SECONDS, text.removeprefix("0 days ")
    if unit is Unit.SECONDS and (place := time_parsing.parse_position(text, bare=clock)):
        return place.amount if place.unit is clock else None
    length = time_parsing.parse_length(text) if role == "length" else None
    if length is None or length.unit is not time_parsing.Unit.WHOLE_NOTES:
        return None
    return 4 * _BEAT_SECONDS * length.amount / length.divisor
