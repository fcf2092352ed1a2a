"""Writing a block of cells from the clipboard over the table's."""

import re
from typing import NamedTuple

import numpy as np

from midicsv_gui.editing.cells.columns import FIELDS, TIMES, Column, Content, bits_of, content, home
from midicsv_gui.editing.cells.writer import Writer
from midicsv_gui.editing.outcome import Outcome
from midicsv_gui.midi.numbering import AS_IN_FILE
from midicsv_gui.progress import Progress
from midicsv_gui.song.arrays import Ints, Mask, mask_of
from midicsv_gui.song.grouping import groups
from midicsv_gui.song.kinds import SPECS, Kind, is_kind
from midicsv_gui.song.notes.pairing import is_note_off, is_note_on
from midicsv_gui.song.song import Song
from midicsv_gui.ui.document.outcomes import apply_outcome
from midicsv_gui.ui.table.commands import filling
from midicsv_gui.ui.table.commands.cell_blocks import column_texts, headed_columns
from midicsv_gui.ui.table.commands.targets import selected_targets, targets, without_followers
from midicsv_gui.ui.table.commands.text_grid import ABSENT, TextGrid, split
from midicsv_gui.ui.table.model.cells import stored_numbers
from midicsv_gui.ui.table.model.ranges import Ranges
from midicsv_gui.ui.table.model.row_map import RowMap
from midicsv_gui.ui.table.options import new_writer, shown_columns
from midicsv_gui.ui.table.table import Table
from midicsv_gui.words import counted

_PLAIN_NUMBER = re.compile(r"[0-9]{1,9}")
_NEVER_BLANKED = (Column.POSITION, Column.SECONDS, Column.TYPE, Column.DURATION)
_SAMPLE = 2000
"""So many lines are enough to tell whether a block has a line for every row."""


class Landing(NamedTuple):
    """Where the lines of a block go. They are repeated if there are more rows."""

    rows: Ints
    lines: TextGrid
    remark: str = ""


def paste_cells(table: Table, text: str) -> tuple[list[Column], str]:
    """Returns the columns written, which a first line of headings may name, and a remark."""
    chosen, row = table.cells.chosen(), table.cells.row
    assert row is not None
    # One more than there are, so that a longer line is not taken for headings.
    block = table.work("Pasting", lambda _, progress: split(text, len(Column) + 1, progress))
    kind = table.song.records.kind.item(row)
    left = table.cells.column if chosen.whole else shown_columns(chosen.columns)[0]
    left = home(table.song.records.kind.item(chosen.rows[0]), left) if chosen.single else left
    if len(block) == block.width == 1:
        if found := selected_targets(table):
            filling.enter(table, found, block.first_line[0], AS_IN_FILE)
        return [target.column for target in found], ""
    columns = [column for column in shown_columns() if column >= left][: block.width]
    named = headed_columns(block.first_line, kind) if len(block) > 1 else None
    # Alone in its line, a word such as Tempo may be a type or a lyric.
    if named and (len(named) > 1 or (named == columns and content(kind, left) is Content.NUMBER)):
        columns, block = named, block.take(slice(1, None))
    selected = table.row_map.as_seen(chosen.rows)
    row_map = table.row_map
    returning = table.cells.copied == (int(selected[0]), len(block))

    def build(song: Song, progress: Progress) -> tuple[Landing, Outcome]:
        landing = _Lander(song, row_map, kind, columns, block).land(selected, returning)
        return landing, _write(song, landing, columns, progress)

    landing, outcome = table.work("Pasting", build)
    if columns and len(landing.rows):
        current = None if row in landing.rows else int(landing.rows[0])
        table.cells.choose(Ranges.of(np.sort(landing.rows), bits_of(columns)), current, columns[0])
    apply_outcome(table.document, outcome)
    return columns, f"{landing.remark} {outcome.summary}".strip()


class _Lander:
    """A block has a line for every row, as when it was copied here, or one for each like row."""

    def __init__(
        self, song: Song, row_map: RowMap, kind: int, columns: list[Column], block: TextGrid
    ) -> None:
        """`kind` is that of the current row, which says what the columns hold."""
        self._song, self._row_map, self._block = song, row_map, block
        self._kind = Kind.NOTE_ON if kind == Kind.NOTE_OFF else kind
        own = [
            c
            for c in columns
            if c in (*FIELDS, Column.DURATION) and content(self._kind, c) is not Content.NONE
        ]
        self._key = max(own) if own and Column.TYPE not in columns else None
        """The column that tells which rows are alike; None if any row takes a line."""
        self._texts = [] if self._key is None else block.column(columns.index(self._key))

    def land(self, selected: Ints, returning: bool) -> Landing:
        """`selected` runs down the table. `returning` says the block was copied from there."""
        block, top = self._block, self._row_map.place(int(selected[0]))
        one_by_one = (
            self._row_map.rows(top, top + len(block)) if len(selected) % len(block) else selected
        )
        if self._key is None or returning or self._mirrors(one_by_one):
            return _ending(one_by_one, block)
        lines, alike = self._without_idle_lines(), self._alike(selected)
        if len(selected) > 1 and alike.any() and alike.sum() % len(lines) == 0:
            return Landing(selected[alike], lines)
        if len(selected) == len(block):
            passed = f"Passed over {counted(int((~alike).sum()), 'row')} of another kind."
            return Landing(selected[alike], block.take(alike), passed)
        below = self._row_map.rows(top)
        return _ending(below[self._alike(below)][: len(lines)], lines)

    def _alike(self, rows: Ints) -> Mask:
        """Which of the rows are like the current one, so that a fill would write to them."""
        assert self._key is not None
        song, rising = self._song, np.flatnonzero(mask_of(rows, len(self._song)))
        found = targets(song, Ranges.of(rising, 1 << self._key), self._kind, self._key)
        written = [without_followers(song, own, column) for column, own in found]
        return mask_of(np.concatenate([rows[:0], *written]), len(song))[rows]

    def _mirrors(self, rows: Ints) -> bool:
        """Whether the lines that would fall on unlike rows are those rows' own."""
        assert self._key is not None
        song, rows = self._song, rows[: min(_SAMPLE, len(self._block))]
        texts, others = np.array(self._texts[: len(rows)], dtype=object), ~self._alike(rows)
        own = texts == column_texts(song, rows, self._key)
        ends = is_note_off(song.records.take(rows)) & others
        if self._key in FIELDS[:2]:
            # Both ends of a note may have been given a new pitch or channel.
            by_row = dict(zip(rows.tolist(), texts.tolist(), strict=True))
            own |= texts == np.array([by_row.get(row) for row in song.partner[rows].tolist()])
        return bool(own[ends].all() if ends.any() else 2 * own[others].sum() > others.sum())

    def _without_idle_lines(self) -> TextGrid:
        """A column that was copied elsewhere has lines for its note-offs, which no note wants."""
        is_velocity = self._key is Column.FIELD_3 and self._kind == Kind.NOTE_ON
        idle = ("", "0") if is_velocity else ("",) if self._key is Column.DURATION else ()
        lines = self._block.take(np.array([text not in idle for text in self._texts]))
        return lines if lines and 4 * len(lines) <= 3 * len(self._block) else self._block


def _ending(rows: Ints, lines: TextGrid) -> Landing:
    rest = len(lines) - len(rows)
    return Landing(
        rows, lines, f"The table ends before the last {counted(rest, 'line')}." if rest > 0 else ""
    )


def _write(song: Song, landing: Landing, columns: list[Column], progress: Progress) -> Outcome:
    """Enter the lines in their rows. Of Time, Position and Seconds only the first counts."""
    writer, rows = new_writer(song, AS_IN_FILE), landing.rows
    lines = landing.lines.take(np.arange(len(rows)) % len(landing.lines))
    repeats = [column for column in columns if column in TIMES][1:]
    spared, remark = _spared_velocities(song, rows, columns, lines)
    blank = lines.texts.index("")
    # From the left, since a type says what the fields to its right mean.
    for done, (column, across) in enumerate(sorted((c, at) for at, c in enumerate(columns))):
        cells = lines.cells[:, across]
        left = (cells != ABSENT) & (column not in repeats)
        if column is Column.FIELD_3:
            left &= ~spared
        if column in _NEVER_BLANKED:
            left &= cells != blank
        if column is Column.TIME:
            left &= ~_write_ticks(writer, rows, lines, across)
        own, cells = rows[left], cells[left]
        for at, places in groups(cells):
            progress((done + at / len(lines.texts)) / len(columns))
            text = lines.texts[at]
            writer.enter(_differing(song, own[places], column, text), column, text)
    return writer.outcome("Paste").saying(remark)


def _spared_velocities(
    song: Song, rows: Ints, columns: list[Column], lines: TextGrid
) -> tuple[Mask, str]:
    """The rows whose pasted velocity would make a start of an end or the reverse, and a remark."""
    records = song.records.take(rows)
    starts, ends = is_note_on(records), is_note_off(records)
    if Column.FIELD_3 not in columns or not starts.any():
        return np.zeros(len(rows), dtype=bool), ""
    texts = np.array(lines.column(columns.index(Column.FIELD_3)), dtype=object)
    silenced = starts & (texts == "0")
    if Column.TYPE in columns:
        types = np.array(lines.column(columns.index(Column.TYPE)), dtype=object)
        if silenced.any() or (types != column_texts(song, rows, Column.TYPE)).any():
            # These are other records, not the same ones with other velocities.
            return np.zeros(len(rows), dtype=bool), ""
        ends &= is_kind(records.kind, Kind.NOTE_ON)
    kept = np.count_nonzero(texts[ends] != column_texts(song, rows[ends], Column.FIELD_3))
    remarks = [f"Passed over {counted(int(kept), 'note-off')}."] * bool(kept)
    if silenced.any():
        remarks.append(
            f"Left {counted(int(silenced.sum()), 'note')} alone that a velocity of 0 would end."
        )
    return ends | silenced, " ".join(remarks)


def _differing(song: Song, rows: Ints, column: Column, text: str) -> Ints:
    """A Duration that was merely carried along must not overrule the note-off's pasted Time."""
    if column is not Column.DURATION or not _PLAIN_NUMBER.fullmatch(text):
        return rows
    differs: Mask = stored_numbers(song, rows, column) != int(text)
    return rows[differs]


def _write_ticks(writer: Writer, rows: Ints, lines: TextGrid, across: int) -> Mask:
    """Which lines hold a plain number. Times nearly all differ, so an entry for each is slow."""
    texts = map(lines.texts.__getitem__, lines.cells[:, across].tolist())
    ticks = np.fromiter((int(t) if _PLAIN_NUMBER.fullmatch(t) else -1 for t in texts), np.int64)
    timed = [content(spec.kind, Column.TIME) is Content.NUMBER for spec in SPECS]
    plain: Mask = ticks >= 0
    usable = plain & np.array(timed)[writer.song.records.kind[rows]]
    writer.set_numbers(rows[usable], Column.TIME, ticks[usable])
    return plain
