"""The midicsv command: a MIDI file to CSV."""

import os
import sys
from contextlib import suppress
from pathlib import Path

from midicsv_gui.cli.classic import Call, Program, describe
from midicsv_gui.cli.exits import OK
from midicsv_gui.errors import MidiCsvError
from midicsv_gui.formats.disk.streams import read_all, write_all
from midicsv_gui.formats.foreign_formats import refusal
from midicsv_gui.progress import no_progress

_OPTIONS = {"--spreadsheet": "Escape the text that a spreadsheet would change"}


def main() -> int:
    return Program("midicsv", "[ midi_file [ csv_file ] ]", _OPTIONS, _convert).run(sys.argv[1:])


def _convert(call: Call) -> int:
    from midicsv_gui.formats.csv.line_writer import LineWriter
    from midicsv_gui.formats.csv.writer import write_csv
    from midicsv_gui.formats.losses import container_losses
    from midicsv_gui.formats.midi.layout import find_start
    from midicsv_gui.formats.midi.reader import MidiFile

    _refuse_midi_target(call.target)
    data = read_all(call.source)
    try:
        if (start := find_start(data)) is None:
            raise refusal(data, "a Standard MIDI File")
        file = MidiFile(data, start, no_progress)
    except MidiCsvError as error:
        raise MidiCsvError(f"{call.source}: {error}") from error
    if "-v" in call.options:
        describe(data)
    notes = [finding.message for finding in file.findings] if file.repaired else []
    if lost := container_losses(file.container):
        notes.append(f"CSV does not hold {', '.join(lost)}.")
    for note in notes:
        print(f"midicsv: {call.source}: {note}", file=sys.stderr)
    lines = LineWriter(for_spreadsheets="--spreadsheet" in call.options)
    blocks = file.blocks(packed=not lines.for_spreadsheets)
    texts = (text for block in blocks for text in write_csv(block, lines, no_progress))
    write_all(call.target, texts)
    return OK


def _refuse_midi_target(target: Path) -> None:
    """Given two songs, `midicsv *.mid` would write the first one's CSV over the second."""
    if not os.path.isfile(target) or target.suffix.lower() == ".csv":
        return
    from midicsv_gui.formats.files import MIDI_SUFFIXES, STYLE_SUFFIXES

    # A script may use one scratch file for both directions.
    if target.suffix.lower() in MIDI_SUFFIXES + STYLE_SUFFIXES:
        with suppress(OSError), open(target, "rb") as file:
            if (head := file.read(12)).startswith(b"MThd") or head[8:] == b"RMID":
                raise MidiCsvError(f"{target} is a MIDI file. Name another file for the CSV.")
