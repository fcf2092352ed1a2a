"""The text of cells."""

import re
from collections.abc import Callable
from functools import cache, partial
from typing import TypeAlias

import numpy as np

from midicsv_gui.editing.cells.columns import (
    COLUMNS,
    SPANS,
    STORED,
    Column,
    Content,
    content,
    field_at,
)
from midicsv_gui.editing.cells.spelling import on_one_line, spell_data, spell_text
from midicsv_gui.song.arrays import Floats, Ints
from midicsv_gui.song.kinds import SPECS, Family, Field, Kind
from midicsv_gui.song.meaning import meaning
from midicsv_gui.song.notes.pairing import is_note_on
from midicsv_gui.song.records import MISSING, Col, Payload, Record
from midicsv_gui.song.song import Song
from midicsv_gui.song.timing.sequences import sequences
from midicsv_gui.song.timing.tempo import LEAST_TEMPO, format_seconds
from midicsv_gui.ui.settings.numbering import FIRST_NUMBER, MIDDLE_C, numbering

Speller: TypeAlias = Callable[[Song, int, Record], str]

SHOWN_BYTES = 240
"""No more of a text or of data is shown, so that a huge one costs no more than a short one."""
_OUTER_SPACES = re.compile("^ +| +(?=↵*$)")


def shown_texts(song: Song, row: int) -> list[str]:
    """The row's text in each column. This runs for every row that scrolls into sight."""
    record = song.records[row]
    texts = [""] * len(COLUMNS)
    for column, speller in _spellers(record.kind):
        texts[column] = speller(song, row, record)
    return texts


def entry_text(song: Song, row: int, column: Column) -> str:
    """The whole cell, written so that typing it in gives the same cell."""
    record = song.records[row]
    match content(record.kind, column):
        case Content.TEXT:
            return spell_text(song, record.data)
        case Content.REMARK:
            return spell_text(song, remark_of(record.payload))
        case Content.LINE:
            return song.decode(record.data)
        case Content.DATA:
            listed = unreadable(record.payload, Col.PAYLOAD)
            return song.decode(listed) if listed else spell_data(record.data)
    if column in STORED and song.records.columns[STORED[column]][row] == MISSING:
        return song.decode(unreadable(record.payload, STORED[column]))
    speller = dict(_spellers(record.kind)).get(column)
    return speller(song, row, record) if speller else ""


def offset(field: Field) -> int:
    """What the window adds to the number in the file."""
    return numbering().offset(field.name) if FIRST_NUMBER.value else 0


def unreadable(payload: Payload, col: Col) -> bytes:
    return dict(payload.unreadable).get(col, b"")


def remark_of(payload: Payload) -> bytes:
    return b", ".join(payload.remark)


def stored_numbers(song: Song, rows: Ints, column: Column) -> Ints:
    """The numbers behind a column, with ticks for any time; MISSING where there is none."""
    records = song.records
    if column is not Column.DURATION:
        return records.columns[STORED.get(column, Col.TIME)][rows].astype(np.int64)
    offs = song.partner[rows]
    ended = is_note_on(records.take(rows)) & (offs >= 0)
    return np.where(ended, records.time[offs] - records.time[rows], MISSING)


def stored_seconds(song: Song, rows: Ints) -> Floats:
    """The rows' times in seconds; NaN where the Seconds column is empty."""
    times, seconds = song.records.time[rows], np.full(len(rows), np.nan)
    for track, own in sequences(song, song.records.track[rows]):
        seconds[own] = song.tempo_map(track).seconds(times[own])
    return np.where(times >= 0, seconds, np.nan)


@cache
def _spellers(kind: Kind) -> list[tuple[Column, Speller]]:
    """For each column in which the kind has something to show, what spells it."""
    by_column: dict[Column, Speller] = {
        Column.POSITION: _position,
        Column.SECONDS: _seconds,
        Column.DURATION: _duration,
        Column.TYPE: lambda *_: SPECS[kind].name,
        Column.MEANING: _meaning,
        Column.REMARK: lambda song, _, record: _start_of(song, remark_of(record.payload)),
    }
    if kind in (Kind.HEADER, Kind.END_OF_FILE):
        del by_column[Column.POSITION], by_column[Column.SECONDS]
    for column, col in STORED.items():
        if field := field_at(kind, column):
            by_column[column] = partial(_number, col, field)
    for column in SPANS[kind][:1]:
        by_column[column] = _data if content(kind, column) is Content.DATA else _text
    return [
        (c, speller) for c, speller in by_column.items() if content(kind, c) is not Content.NONE
    ]


def _number(col: Col, field: Field, song: Song, row: int, record: Record) -> str:
    value = song.records.columns[col].item(row)
    if value == MISSING:
        return _start_of(song, unreadable(record.payload, col))
    if field.name == "tempo" and 0 < value < LEAST_TEMPO:
        return f"{value} µs"
    return field.words[value] if 0 <= value < len(field.words) else str(value + offset(field))


def _position(song: Song, row: int, record: Record) -> str:
    return song.bar_map(record.track).format(record.time) if record.time >= 0 else ""


def _seconds(song: Song, row: int, record: Record) -> str:
    tempo_map = song.tempo_map(record.track)
    return format_seconds(tempo_map.seconds(record.time)) if record.time >= 0 else ""


def _duration(song: Song, row: int, record: Record) -> str:
    off = song.partner.item(row) if record.params[2] else -1
    return str(song.records.time.item(off) - record.time) if off >= 0 else ""


def _meaning(song: Song, row: int, record: Record) -> str:
    return on_one_line(meaning(song, row, FIRST_NUMBER.value, MIDDLE_C.value))


def _text(song: Song, row: int, record: Record) -> str:
    """Spaces at either end are drawn, since in lyrics they are the breaks between words."""
    text = _start_of(song, record.data)
    if SPECS[record.kind].family is Family.LINE:
        return text
    return _OUTER_SPACES.sub(lambda spaces: "␣" * len(spaces[0]), text)


def _data(song: Song, row: int, record: Record) -> str:
    if listed := unreadable(record.payload, Col.PAYLOAD):
        return _start_of(song, listed)
    count = SHOWN_BYTES // 3
    return spell_data(record.data[:count]) + ("…" if len(record.data) > count else "")


def _start_of(song: Song, data: bytes) -> str:
    if len(data) <= SHOWN_BYTES:
        return on_one_line(song.decode(data)) if data else ""
    # Not in the middle of a UTF-8 character, or the text would no longer be taken for UTF-8.
    cut = next(
        (n for n in range(SHOWN_BYTES, SHOWN_BYTES - 3, -1) if data[n] >> 6 != 2), SHOWN_BYTES - 3
    )
    return on_one_line(song.decode(data[:cut])).rstrip("�") + "…"
