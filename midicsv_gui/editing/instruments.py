"""Edits to the channel and the instrument of a part."""

import numpy as np

from midicsv_gui.editing.banks import keep_banks
from midicsv_gui.editing.outcome import Omission, omission
from midicsv_gui.midi.controllers import BANKS
from midicsv_gui.midi.part_messages import part_channel
from midicsv_gui.song.arrays import as_rows
from midicsv_gui.song.draft import add_events
from midicsv_gui.song.edit import Edit
from midicsv_gui.song.kinds import Kind, has_channel
from midicsv_gui.song.parts.parts import Instrument, Part, bank_rows
from midicsv_gui.song.parts.ports import ports, sysex_sent
from midicsv_gui.song.records import Col, Records
from midicsv_gui.song.song import Song


def set_channel(song: Song, track: int, old: list[int], new: int) -> Edit:
    """Move a track's events on the old channels to the new. A track with none gets a Program_c."""
    span = song.tracks[track]
    if not old:
        return _add_program(song, track, new, 0, 0)
    events = song.records.take(span.events)
    rows = span.start + 1 + np.flatnonzero(has_channel(events.kind) & np.isin(events.p0, old))
    return Edit.set_cells(rows, {Col.P0: new})


def part_messages_left(song: Song, channels: Edit) -> Omission:
    """The GS and XG messages to parts that are left without notes when the channels change."""
    rows = []
    if channels and (sent := sysex_sent(song)):
        on = song.notes.on_row
        port, new = ports(song).port_of(on), song.after(channels).records.p0[channels.follow(on)]
        left = set(np.setdiff1d(port << 8 | song.notes.channel, port << 8 | new).tolist())
        parts = ((row, number, part_channel(message)) for row, number, message in sent)
        rows = [row for row, number, c in parts if c is not None and number << 8 | c in left]
    return omission(as_rows(rows), "GS or XG message", "Left {} addressed to the old channel.")


def set_instrument(song: Song, part: Part, instrument: Instrument) -> Edit:
    """Change what the part starts with. Later program changes stay, and in their banks."""
    return keep_banks(song, _set_first_program(song, part, instrument), but=part.program_row)


def _set_first_program(song: Song, part: Part, instrument: Instrument) -> Edit:
    program, *bank = instrument
    if part.program_row is None:
        edit = _add_program(song, part.track, part.channel, program or 0, part.start)
        row = int(edit.steps[-1].rows[0])
        return edit + _set_bank(song.after(edit), row, bank)
    edit = Edit.set_cells(part.program_row, {Col.P1: program or 0})
    return edit + _set_bank(song, part.program_row, bank)


def _add_program(song: Song, track: int, channel: int, program: int, latest: int) -> Edit:
    # A SysEx before the first note is likely to be a reset, which would undo an earlier program.
    times = song.records.time[song.records.rows_of(Kind.SYSEX)]
    time = int(times[times <= latest].max(initial=0))
    number = song.tracks[track].number
    return add_events(song, Records.build(number, time, Kind.PROGRAM, channel, program))


def _set_bank(song: Song, program_row: int, bank: list[int | None]) -> Edit:
    """Unlike `select_banks`, this writes a default too, and removes a select that is None."""
    program = song.records[program_row]
    edit = Edit()
    rows = bank_rows(song, program_row)
    for controller, row, value in zip(BANKS, rows, bank, strict=True):
        if row is not None and value is not None:
            edit += Edit.set_cells(edit.follow(row), {Col.P2: value})
        elif row is not None:
            edit += Edit.remove(edit.follow(row))
        elif value is not None:
            place = program.track, program.time, Kind.CONTROL, program.params[0]
            added = Records.build(*place, controller, value)
            edit += Edit.insert(int(edit.follow(program_row)[0]), added)
    return edit
