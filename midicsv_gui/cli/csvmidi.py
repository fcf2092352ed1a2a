"""The csvmidi command: CSV to a MIDI file."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from typing import TYPE_CHECKING

from midicsv_gui.cli.classic import Call, Program, describe
from midicsv_gui.cli.exits import ERRORS_FOUND, OK
from midicsv_gui.errors import MidiCsvError
from midicsv_gui.formats.disk.streams import read_all, write_all
from midicsv_gui.formats.foreign_formats import refusal
from midicsv_gui.progress import no_progress
from midicsv_gui.words import excerpt

if TYPE_CHECKING:
    from midicsv_gui.formats.loaded import Loaded

_OPTIONS = {
    "-x": "Write every status byte, without running status",
    "-z": "Stop at the first error, and write nothing",
}
_SHOWN_CHARACTERS = 200


def main() -> int:
    return Program("csvmidi", "[ csv_file [ midi_file ] ]", _OPTIONS, _convert).run(sys.argv[1:])


def _convert(call: Call) -> int:
    from midicsv_gui.formats.csv.c_leniency import as_c_reads
    from midicsv_gui.formats.csv.reader import read_csv

    data = read_all(call.source)
    try:
        if not (reading := read_csv(data, no_progress)):
            raise refusal(data, "midicsv text")
    except MidiCsvError as error:
        print(f"csvmidi: {call.source}: {error}", file=sys.stderr)
        return ERRORS_FOUND
    del data  # as large as the song
    return _write(call, as_c_reads(reading))


def _write(call: Call, loaded: Loaded) -> int:
    from midicsv_gui.formats import style
    from midicsv_gui.formats.midi.obstacles import find_obstacles, reasons, rows_of
    from midicsv_gui.formats.midi.salvage import salvaged
    from midicsv_gui.formats.midi.writer import write_midi
    from midicsv_gui.song.kinds import Kind
    from midicsv_gui.song.records import Col

    records = loaded.song.records
    obstacles = find_obstacles(records)
    for row, reason in reasons(records, obstacles):
        _report("Error", loaded, row, reason)
        if "-z" in call.options:
            return ERRORS_FOUND
    if unfinished := not len(records.rows_of(Kind.END_OF_FILE)):
        print("csvmidi: Missing End_of_file record.", file=sys.stderr)
    for row, reason in _warnings(loaded, verbose="-v" in call.options):
        _report("Warning", loaded, row, reason)
    if unfinished and "-z" in call.options:
        return ERRORS_FOUND
    if obstacles or unfinished:
        records = salvaged(records, rows_of(obstacles))
    if "-x" in call.options:
        expanded = records.columns[Col.STYLE] | style.STATUS_REPEATED
        records = records.with_columns({Col.STYLE: expanded})
    midi = write_midi(records, loaded.song.container, no_progress)
    if "-v" in call.options:
        describe(midi)
    write_all(call.target, [midi])
    return ERRORS_FOUND if obstacles or unfinished else OK


def _warnings(loaded: Loaded, verbose: bool) -> Iterator[tuple[int, str]]:
    """What loses no record, and so does not change the exit status."""
    from midicsv_gui.formats.csv.reader import PROSE_RULES

    song = loaded.song
    for finding in loaded.findings:
        if verbose or finding.rule not in PROSE_RULES:
            yield finding.row or 0, finding.message
    if song.header_row is not None and song.records.p1[song.header_row] != len(song.tracks):
        yield song.header_row, f"The track count is wrong. Wrote {len(song.tracks)}."


def _report(severity: str, loaded: Loaded, row: int, reason: str) -> None:
    from midicsv_gui.formats.csv.line_writer import LineWriter

    line = LineWriter().line(loaded.song.records[row])[:-1].decode(errors="replace")
    place = f"csvmidi: {severity} on line {loaded.line_of(row)}:"
    line, reason = (excerpt(text, _SHOWN_CHARACTERS) for text in (line, reason))
    print(f"{place}\n    {line}\n  {reason}", file=sys.stderr)
