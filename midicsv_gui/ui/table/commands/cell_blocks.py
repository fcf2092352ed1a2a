"""A block of cells as tab-separated text, the way spreadsheets exchange them.

Channels and programs count from 0 in it, as they do in records and in files.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QLocale

from midicsv_gui.editing.cells.columns import (
    STORED,
    Column,
    Content,
    content,
    field_at,
    heading,
)
from midicsv_gui.progress import Progress
from midicsv_gui.song.arrays import Ints, Mask
from midicsv_gui.song.kinds import SPECS, Family, Kind, in_family, is_kind
from midicsv_gui.song.meaning.in_bulk import channel_meanings
from midicsv_gui.song.records import MISSING, Col
from midicsv_gui.song.song import Song
from midicsv_gui.song.timing.sequences import sequences
from midicsv_gui.ui.settings.numbering import MIDDLE_C
from midicsv_gui.ui.table.model.cells import entry_text, stored_numbers, stored_seconds
from midicsv_gui.ui.table.model.ranges import Ranges

_BLOCK_ROWS = 2**16
"""One call that handles many more strings would keep the window's thread waiting for too long."""
_BETWEEN_NAMES = " / "


def spell(song: Song, rows: Ints, columns: list[Column], chosen: Ranges, progress: Progress) -> str:
    """Cells of the block that are not chosen are left empty."""
    parts = []
    for first in range(0, len(rows), _BLOCK_ROWS):
        progress(first / len(rows))
        own = rows[first : first + _BLOCK_ROWS]
        bits, spelled = chosen.bits_at(own), []
        for column in columns:
            texts = np.full(len(own), "", dtype=object)
            wanted = np.flatnonzero((bits >> column & 1) | chosen.single)
            texts[wanted] = column_texts(song, own[wanted], column)
            spelled.append(texts.tolist())
        parts += ["\n".join(map("\t".join, zip(*spelled, strict=True))), "\n"]
    return "".join(parts[:-1] if chosen.single else parts)


def column_texts(song: Song, rows: Ints, column: Column) -> NDArray[np.object_]:
    """The cells of one column, as they are copied."""
    texts = np.full(len(rows), "", dtype=object)
    left = np.array([content(spec.kind, column) is not Content.NONE for spec in SPECS])
    left = left[song.records.kind[rows]]
    done = left & _are_plain(song, rows, column)
    texts[done] = _plain_texts(song, rows[done], column)
    for at in np.flatnonzero(left & ~done).tolist():
        texts[at] = _spell_cell(song, rows.item(at), column)
    return texts


def heading_line(song: Song, rows: Ints, columns: list[Column]) -> str:
    """A field that means several things among the rows gets all their names, commonest first."""
    counts = np.bincount(song.records.kind[rows], minlength=len(SPECS))
    kinds = np.argsort(-counts, kind="stable")[: np.count_nonzero(counts)].tolist()
    names = (dict.fromkeys(filter(None, (heading(kind, c) for kind in kinds))) for c in columns)
    return (
        "\t".join(_BETWEEN_NAMES.join(n) or c.title for n, c in zip(names, columns, strict=True))
        + "\n"
    )


def headed_columns(line: Sequence[str], kind: int) -> list[Column] | None:
    """The columns that a line of headings names; None if it is no such line.

    A name that fields in several columns have, such as Value, is first sought in the given kind.
    """
    columns: list[Column] = []
    for cell in line:
        names = set(cell.strip().casefold().split(_BETWEEN_NAMES))
        free = [c for c in Column if c not in columns and names <= _names_of(c)]
        if not free:
            return None
        columns.append(next((c for c in free if heading(kind, c).casefold() in names), free[0]))
    return columns


def _names_of(column: Column) -> set[str]:
    names = {column.title, *(heading(spec.kind, column) for spec in SPECS)} - {""}
    return {name.casefold() for name in names}


def _are_plain(song: Song, rows: Ints, column: Column) -> Mask:
    """Which of the cells `_plain_texts` can spell, all at once."""
    records, kinds = song.records, song.records.kind[rows]
    plain = np.ones(len(rows), dtype=bool)
    if column in STORED:
        fields = [field_at(spec.kind, column) for spec in SPECS]
        plain = np.array([bool(f and not f.words and f.name != "tempo") for f in fields])[kinds]
        plain &= stored_numbers(song, rows, column) != MISSING
    elif column in (Column.POSITION, Column.SECONDS, Column.MEANING):
        plain = (records.time[rows] >= 0) & ~is_kind(kinds, Kind.HEADER, Kind.END_OF_FILE)
    if column is Column.MEANING:
        plain &= in_family(kinds, Family.CHANNEL)
    elif column is Column.REMARK:
        plain = records.columns[Col.PAYLOAD][rows] == 0
    return plain


def _plain_texts(song: Song, rows: Ints, column: Column) -> list[str]:
    match column:
        case Column.POSITION:
            return _positions(song, rows)
        case Column.SECONDS:
            # A spreadsheet takes them for numbers only with the system's decimal sign.
            point = QLocale.system().decimalPoint()
            return [f"{s:.6f}".replace(".", point) for s in stored_seconds(song, rows).tolist()]
        case Column.TYPE:
            return [SPECS[kind].name for kind in song.records.kind[rows].tolist()]
        case Column.MEANING:
            return _meanings(song, rows)
        case Column.REMARK:
            return [""] * len(rows)
    return ["" if n == MISSING else str(n) for n in stored_numbers(song, rows, column).tolist()]


def _positions(song: Song, rows: Ints) -> list[str]:
    """With upright bars, because a spreadsheet would take 1:3:240 for a time of day."""
    parts = np.empty((3, len(rows)), dtype=np.int64)
    for track, own in sequences(song, song.records.track[rows]):
        parts[:, own] = song.bar_map(track).position(song.records.time[rows[own]])
    return list(map("{}|{}|{:03d}".format, *parts.tolist()))


def _meanings(song: Song, rows: Ints) -> list[str]:
    texts = channel_meanings(song, rows, MIDDLE_C.value).tolist()
    # A name from an instrument definition may start with what a spreadsheet would act on.
    return [
        text if text[:1].isalnum() else _spell_cell(song, row, Column.MEANING)
        for row, text in zip(rows.tolist(), texts, strict=True)
    ]


def _spell_cell(song: Song, row: int, column: Column) -> str:
    from midicsv_gui.formats.clipboard import escape_text
    from midicsv_gui.formats.spreadsheet import starts_like_a_formula

    text = entry_text(song, row, column).replace("\t", " ")
    held = content(song.records.kind.item(row), column)
    # An escape in place of the first character keeps a spreadsheet from computing the text.
    if held in (Content.TEXT, Content.REMARK):
        risky = text[:1].isascii() and escape_text(text[:40].encode())[:1] != text[:1]
    else:
        risky = starts_like_a_formula(text) and not text[1:].isdigit()
    if risky:
        text = "".join(f"\\{byte:03o}" for byte in text[0].encode()) + text[1:]
    return '"{}"'.format(text.replace('"', '""')) if text.startswith('"') else text
