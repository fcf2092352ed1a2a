"""Opening a table of notes as a song."""

import numpy as np

from midicsv_gui.formats.loaded import FileFormat, Loaded
from midicsv_gui.formats.note_song import FINE_DIVISION, fine_ticks, song_with
from midicsv_gui.formats.note_table.headings import Heading
from midicsv_gui.formats.note_table.parts import (
    Parts,
    instrument_records,
    number,
    numbers,
    read_parts,
)
from midicsv_gui.formats.note_table.sheet import Sheet, read_sheet
from midicsv_gui.formats.note_table.tempo import evident_metre, tempo_records
from midicsv_gui.formats.note_table.times import SLACK_SECONDS, USUAL_DIVISION, Times, read_times
from midicsv_gui.midi.name_parsing import find_name, value_names
from midicsv_gui.midi.names import INSTRUMENTS, parse_note_name
from midicsv_gui.progress import Progress, part_of
from midicsv_gui.song.arrays import Ints, Mask
from midicsv_gui.song.finding import Finding, Severity
from midicsv_gui.song.notes.notes import note_records
from midicsv_gui.song.records import Records
from midicsv_gui.song.song import Song
from midicsv_gui.words import counted

_VELOCITY = 96
_PROGRAMS = {name.lower(): program for program, name in enumerate(INSTRUMENTS)}


def read_note_table(data: bytes, progress: Progress) -> Loaded | None:
    """Read a table of notes. Returns None if the data has no heading of one.

    Raises MidiCsvError for a bad cell.
    """
    if (sheet := read_sheet(data, part_of(progress, 0, 0.6))) is None:
        return None
    pitches = sheet.get("pitch") or sheet.get("name") or sheet.columns.get(Heading("pitch"))
    pitches = pitches or sheet.columns[Heading("name")]
    pitch = numbers(pitches, 0, 127, parse=_pitch, other_form=", or a name such as C4")
    column = sheet.get("velocity")
    velocity = numbers(column, 1, 127, _VELOCITY) if column else _VELOCITY
    progress(0.6)
    times = read_times(sheet)
    progress(0.65)
    parts = read_parts(sheet)
    progress(0.7)
    start, end, division, timing = _timing(sheet, times)
    progress(0.8)
    columns = np.broadcast_arrays(parts.track, start, end, parts.channel, pitch, velocity)
    order = np.argsort(start, kind="stable")
    notes = note_records(*(each[order] for each in columns))
    song = song_with([timing, instrument_records(parts, start), notes], parts.track_names, division)
    progress(0.95)
    remarks = _remarks(sheet, times, song, pitch, parts)
    findings = (Finding("note-table", Severity.WARNING, remark) for remark in remarks)
    return Loaded(song, FileFormat.NOTE_TABLE, tuple(findings))


def _pitch(text: str) -> int | None:
    found = number(text)
    found = parse_note_name(text) if found is None else found
    return find_name(text, value_names("note")) if found is None else found


def _timing(sheet: Sheet, times: Times) -> tuple[Ints, Ints, int, Records]:
    """The ticks of the starts and the ends, the division, and the records of tempo and metre."""
    ticks, seconds, _ = times
    if ticks is None:
        assert seconds is not None
        return fine_ticks(seconds.start), fine_ticks(seconds.end), FINE_DIVISION, Records.of()
    division, found = USUAL_DIVISION, []
    if (bar := sheet.get("bar")) and (beat := sheet.get("beat")):
        places = bar.values(number), beat.values(number)
        division, metre = evident_metre(ticks.start, *places, seconds.start if seconds else None)
        found.append(metre)
    if seconds is not None:
        kept = np.tile(~ticks.contradicted, 2)
        at, heard = (np.r_[spans.start, spans.end][kept] for spans in (ticks, seconds))
        found.append(tempo_records(at, heard, division))
    start, end = (np.rint(each).astype(np.int64) for each in ticks[:2])
    return start, end, division, Records.concat(found)


def _remarks(sheet: Sheet, times: Times, song: Song, pitch: Ints, parts: Parts) -> list[str]:
    """What was assumed, and which of two columns that disagree was believed."""
    ticks, seconds, guessed_seconds = times
    remarks = ["The times name no unit, and were read as seconds."] * guessed_seconds

    def overruled(rows: Mask, loser: str, winner: str) -> None:
        if rows.any():
            where = f"{counted(int(rows.sum()), 'row')}, from line {sheet.lines[rows.argmax()]}"
            advice = f"To use the {loser}, delete the {winner} from the table."
            remarks.append(f"Went by the {winner}, not the {loser}, in {where}. {advice}")

    if used := ticks or seconds:
        overruled(used.contradicted, "length", "end")
    if ticks and seconds:
        heard = song.tempo_map().seconds(np.array(ticks[:2]))
        starts, ends = abs(heard - seconds[:2]) > SLACK_SECONDS
        overruled(starts | ends, "seconds", "ticks")
    if sheet.get("pitch") and (names := sheet.get("name")):
        overruled(abs(names.values(parse_note_name) - pitch) > 0, "name", "pitch")
    if sheet.get("program") and (instruments := sheet.get("instrument")):
        named = instruments.values(lambda text: _PROGRAMS.get(text.lower()))
        overruled((abs(named - parts.program) > 0) & ~parts.is_drum, "instrument", "program")
    if (files := sheet.get("file")) and (count := len(np.unique(files.which[files.which > 0]))) > 1:
        remarks.append(f"The table holds the notes of {count:,} files, which now play together.")
    return remarks
