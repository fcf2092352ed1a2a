"""Writing many cells at once: one entry, fills and formulas."""

from collections.abc import Callable

import numpy as np

from midicsv_gui.editing.cells.columns import (
    TIMES,
    WHOLE_ROW,
    Column,
    Content,
    content,
    field_at,
    heading,
    home,
)
from midicsv_gui.editing.cells.value_parsing import tempos_meant
from midicsv_gui.editing.cells.writer import Writer
from midicsv_gui.editing.outcome import Outcome
from midicsv_gui.errors import MidiCsvError
from midicsv_gui.midi.numbering import Numbering
from midicsv_gui.progress import Progress, no_progress
from midicsv_gui.song.arrays import Floats, Ints, mask_of
from midicsv_gui.song.records import MISSING
from midicsv_gui.song.song import Song
from midicsv_gui.ui.document.large_edits import HUGE_SONG
from midicsv_gui.ui.document.outcomes import apply_outcome, offer
from midicsv_gui.ui.settings.numbering import FIRST_NUMBER, MIDDLE_C
from midicsv_gui.ui.table.commands.targets import (
    Target,
    selected_targets,
    targets,
    without_followers,
)
from midicsv_gui.ui.table.model.cells import entry_text, offset, stored_numbers
from midicsv_gui.ui.table.model.ranges import Ranges
from midicsv_gui.ui.table.model.selection import Block
from midicsv_gui.ui.table.options import new_writer
from midicsv_gui.ui.table.table import Table
from midicsv_gui.words import counted

_LOOK_ABOVE = 10_000


def enter(table: Table, found: list[Target], text: str, counting: Numbering | None = None) -> None:
    """In a cell for a number, a text that starts with = is a formula."""
    kind, column = table.song.records.kind.item(found[0].rows[0]), found[0].column
    if text.startswith("=") and content(kind, column) is Content.NUMBER:
        # The space keeps the place of a mistake as the user counts it.
        set_by_formula(table, found, f" {text[1:]}")
        return

    def write(writer: Writer, target: Target) -> int:
        writer.enter(
            without_followers(writer.song, target.rows, target.column), target.column, text
        )
        return len(target.rows)

    line = content(kind, column) is Content.LINE
    _write(
        table,
        "Edit line" if line else f"Set {heading(kind, column).lower()}",
        found,
        write,
        counting,
    )


def set_by_formula(table: Table, found: list[Target], formula: str) -> None:
    """Cells for which the formula has no value stay as they are."""
    from midicsv_gui.song.expressions import doubt_about, evaluate

    def write(writer: Writer, target: Target) -> int:
        rows = _in_order(table, writer.song, target)
        values, defined = evaluate(writer.song, formula, rows, FIRST_NUMBER.value, MIDDLE_C.value)
        field = field_at(writer.song.records.kind.item(rows[0]), target.column)
        assert field is not None
        if not defined.all():
            rows, values = rows[defined], values[defined]
        if target.column is Column.SECONDS:
            writer.set_seconds(rows, values)
        elif field.name == "tempo":
            writer.set_numbers(rows, target.column, tempos_meant(values))
        else:
            writer.set_numbers(rows, target.column, values - offset(field))
        return len(rows)

    if not _write(table, "Set by formula", found, write):
        raise MidiCsvError("The formula has no value for any of these rows.")
    in_ticks = found[0].column in (Column.TIME, Column.POSITION, Column.DURATION)
    if doubt := doubt_about(formula, in_ticks):
        offer(table.document, str(doubt), {})


def fill_down(table: Table) -> None:
    """Copy down each column's top cell or, for one row, the nearest cell like it above."""
    found = selected_targets(table)
    if len(table.cells.chosen()) == 1:
        found = _with_row_above(table, found)

    def write(writer: Writer, target: Target) -> int:
        rows = table.row_map.as_seen(target.rows)
        rows = np.r_[rows[0], without_followers(writer.song, rows[1:], target.column)]
        column = Column.TIME if target.column in TIMES else target.column
        writer.enter(rows[1:], column, entry_text(writer.song, int(rows[0]), column))
        return len(rows) - 1

    if not _write(table, "Fill down", found, write):
        table.report("Select the cell to copy and the cells below it.")


def fill_series(table: Table) -> None:
    """Continue the step between the first two cells, or count up by one if they are equal."""

    def series(song: Song, rows: Ints, column: Column) -> Floats:
        first, second = _numbers(song, rows[:2], column)
        step = 1 if second in (first, MISSING) or len(rows) == 2 else second - first
        return first + step * np.arange(len(rows), dtype=float)

    _fill_numbers(table, "Fill series", series)


def fill_ramp(table: Table) -> None:
    """Go evenly from the first cell to the last: in time if the rows move on, else by row."""

    def ramp(song: Song, rows: Ints, column: Column) -> Floats:
        first, last = _numbers(song, rows[[0, -1]], column)
        if last == MISSING:
            raise MidiCsvError("The last selected cell must hold a number.")
        times = song.records.time[rows]
        timely = column not in TIMES and 0 <= times[0] < times[-1] and (np.diff(times) >= 0).all()
        along = (times - times[0]).astype(float) if timely else np.arange(len(rows), dtype=float)
        ramped: Floats = first + (last - first) * along / along[-1]
        return ramped

    _fill_numbers(table, "Fill ramp", ramp)


def extend(table: Table, source: Block, goal: int, other_way: bool) -> None:
    """Continue a block of cells up or down to a place, as dragging the fill handle does.

    Even steps and times go on as a series; anything else is repeated. `other_way` swaps the two.
    """
    reach = table.row_map.rows(min(source.top, goal), max(source.bottom, goal) + 1)
    given = mask_of(table.row_map.rows(source.top, source.bottom + 1), len(table.song))
    table.cells.choose(Ranges.of(np.sort(reach), source.columns), None, showing=False)
    found = selected_targets(table)
    repeats = [target.column for target in found if target.column in TIMES][1:]

    def write(writer: Writer, target: Target) -> int:
        rows = _in_order(table, writer.song, target)[:: -1 if goal < source.top else 1]
        seeds, rest = rows[given[rows]], rows[~given[rows]]
        if not len(seeds) or target.column in repeats:
            return 0
        _continue(writer, seeds, rest, target.column, other_way, -1 if goal < source.top else 1)
        return len(rest)

    if not _write(table, "Fill", found, write):
        table.report("There is no cell to fill that is like the selected ones.")


def _continue(
    writer: Writer, seeds: Ints, rows: Ints, column: Column, other_way: bool, unit: int
) -> None:
    """`unit` is the step of a series that has only one number to go by."""
    song = writer.song
    is_number = content(song.records.kind.item(seeds[0]), column) is Content.NUMBER
    if not is_number or MISSING in (numbers := stored_numbers(song, seeds, column)):
        column = Column.TIME if column in TIMES else column
        for at, seed in enumerate(seeds[: len(rows)].tolist()):
            writer.enter(rows[at :: len(seeds)], column, entry_text(song, seed, column))
        return
    steps = np.diff(numbers.astype(float))
    is_series = bool(len(steps) and (column in TIMES or (steps == steps[0]).all()))
    if is_series == other_way:
        writer.set_numbers(rows, column, numbers[np.arange(len(rows)) % len(numbers)])
    else:
        steps = steps[np.arange(len(rows)) % len(steps)] if len(steps) else np.full(len(rows), unit)
        writer.set_numbers(rows, column, numbers[-1] + np.cumsum(steps))


def _numbers(song: Song, rows: Ints, column: Column) -> list[int]:
    numbers: list[int] = stored_numbers(song, rows, column).tolist()
    if numbers[0] == MISSING:
        raise MidiCsvError("The first selected cell must hold a number.")
    return numbers


def _fill_numbers(table: Table, label: str, values: Callable[[Song, Ints, Column], Floats]) -> None:
    def write(writer: Writer, target: Target) -> int:
        rows = _in_order(table, writer.song, target)
        kind = writer.song.records.kind.item(rows[0])
        if len(rows) < 2 or content(kind, target.column) is not Content.NUMBER:
            return 0
        writer.set_numbers(rows, target.column, values(writer.song, rows, target.column))
        return len(rows)

    if not _write(table, label, selected_targets(table), write):
        table.report("Select several numbers in a column first.")


def _in_order(table: Table, song: Song, target: Target) -> Ints:
    return without_followers(song, table.row_map.as_seen(target.rows), target.column)


def _with_row_above(table: Table, found: list[Target]) -> list[Target]:
    extended = []
    for column, rows in found:
        place = table.row_map.place(int(rows[0]))
        kind = table.song.records.kind.item(rows[0])
        above = table.row_map.rows(max(place - _LOOK_ABOVE, 0), place)
        candidates = targets(table.song, Ranges.of(np.sort(above), WHOLE_ROW), kind, column)
        alike = [t.rows for t in candidates if t.column is home(kind, column)]
        nearest = table.row_map.as_seen(np.sort(np.concatenate([rows[:0], *alike])))[-1:]
        extended.append(Target(column, np.sort(np.r_[nearest, rows])))
    return extended


def _write(
    table: Table,
    label: str,
    found: list[Target],
    write: Callable[[Writer, Target], int],
    counting: Numbering | None = None,
) -> int:
    """Makes one undo step. `write` says how many cells it wrote; the sum is returned."""

    def build(song: Song, progress: Progress) -> tuple[Outcome, int]:
        writer = new_writer(song, counting)
        count = 0
        for done, target in enumerate(found):
            progress(done / len(found))
            count += write(writer, target)
        return writer.outcome(label), count

    single = sum(len(target.rows) for target in found) == 1 and len(table.song) <= HUGE_SONG
    # Waking another core takes a good part of the time that one cell needs.
    outcome, count = build(table.song, no_progress) if single else table.work(label, build)
    said = f"{label}: {counted(count, 'cell')}." if count > 1 else ""
    apply_outcome(table.document, outcome.saying(said))
    return count
