"""The text of cells."""

import numpy as np

from midicsv_gui.song.arrays import Ints
from midicsv_gui.song.kinds import SPECS, Field, Kind
from midicsv_gui.song.meaning import meaning
from midicsv_gui.song.pairing import is_note_on
from midicsv_gui.song.records import MISSING, Col, Record, Side
from midicsv_gui.song.song import Song
from midicsv_gui.song.tempo import format_seconds
from midicsv_gui.ui.numbering import FIRST_NUMBER, MIDDLE_C
from midicsv_gui.ui.table.columns import COLUMNS, STORED, Column, Content, content, field_at
from midicsv_gui.ui.table.spelling import on_one_line, spell_data, spell_text

SHOWN_BYTES = 240
"""No more of a text or of data is shown, so that a huge one costs no more than a short one."""


def shown_texts(song: Song, row: int) -> list[str]:
    record = song.records[row]
    return [_shown(song, row, record, column) for column in COLUMNS]


def entry_text(song: Song, row: int, column: Column) -> str:
    """The whole cell, written so that typing it in gives the same cell."""
    record = song.records[row]
    match content(record.kind, column):
        case Content.TEXT:
            return spell_text(song, record.data)
        case Content.REMARK:
            return spell_text(song, remark_of(record.side))
        case Content.LINE:
            return song.decode(record.data)
        case Content.DATA:
            listed = unreadable(record.side, Col.SIDE)
            return song.decode(listed) if listed else spell_data(record.data)
        case Content.NUMBER if column in STORED or record.time == MISSING:
            return _number(song, row, record, column, None)
    return _shown(song, row, record, column)


def offset(field: Field) -> int:
    """What the window adds to the number in the file."""
    return FIRST_NUMBER.value if field.name in ("channel", "program") else 0


def unreadable(side: Side, col: Col) -> bytes:
    return dict(side.unreadable).get(col, b"")


def remark_of(side: Side) -> bytes:
    return b", ".join(side.remark)


def stored_numbers(song: Song, rows: Ints, column: Column) -> Ints:
    """The numbers behind a column, with ticks for any time; MISSING where there is none."""
    records = song.records
    if column is not Column.DURATION:
        return records.columns[STORED.get(column, Col.TIME)][rows].astype(np.int64)
    offs = song.partner[rows]
    ended = is_note_on(records.take(rows)) & (offs >= 0)
    return np.where(ended, records.time[offs] - records.time[rows], MISSING)


def _shown(song: Song, row: int, record: Record, column: Column) -> str:
    match content(record.kind, column):
        case Content.NONE:
            return ""
        case Content.NUMBER:
            return _number(song, row, record, column, SHOWN_BYTES)
        case Content.TYPE:
            return SPECS[record.kind].name
        case Content.MEANING:
            return on_one_line(meaning(song, row, FIRST_NUMBER.value, MIDDLE_C.value))
        case Content.REMARK:
            return _start_of(song, remark_of(record.side))
        case Content.DATA:
            listed = unreadable(record.side, Col.SIDE)
            return _start_of(song, listed) if listed else _start_of_data(record.data)
    return _start_of(song, record.data)


def _start_of(song: Song, data: bytes) -> str:
    if len(data) <= SHOWN_BYTES:
        return on_one_line(song.decode(data)) if data else ""
    # Not in the middle of a UTF-8 character, or the text would no longer be taken for UTF-8.
    cut = next(
        (n for n in range(SHOWN_BYTES, SHOWN_BYTES - 3, -1) if data[n] >> 6 != 2), SHOWN_BYTES - 3
    )
    return on_one_line(song.decode(data[:cut])).rstrip("�") + "…"


def _start_of_data(data: bytes) -> str:
    count = SHOWN_BYTES // 3
    return spell_data(data[:count]) + ("…" if len(data) > count else "")


def _number(song: Song, row: int, record: Record, column: Column, limit: int | None) -> str:
    if column is Column.DURATION:
        off = song.partner.item(row) if record.params[2] else -1
        return str(song.records.time.item(off) - record.time) if off >= 0 else ""
    if column not in STORED:
        return _moment(song, record, column)
    col = STORED[column]
    value = song.records.columns[col].item(row)
    if value == MISSING:
        return on_one_line(song.decode(unreadable(record.side, col)[:limit]))
    field = field_at(record.kind, column)
    assert field is not None
    return field.words[value] if 0 <= value < len(field.words) else str(value + offset(field))


def _moment(song: Song, record: Record, column: Column) -> str:

    if record.time < 0 or record.kind in (Kind.HEADER, Kind.END_OF_FILE):
        return ""
    if column is Column.POSITION:
        return song.bar_map(record.track).format(record.time)
    return format_seconds(song.tempo_map(record.track).seconds(record.time))
