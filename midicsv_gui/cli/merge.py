"""Join songs into one: side by side or, with --append, one after the other.

Side by side, the later songs follow the tempo of the first, and their parts move to free channels.
Appended, each song starts on the next bar and sounds as it did alone.
"""

import argparse
import sys

from midicsv_gui.batch.job import Job
from midicsv_gui.batch.planning import guarded
from midicsv_gui.cli.batch import add_inputs, add_output
from midicsv_gui.cli.exits import OK
from midicsv_gui.editing.merging.merging import merge_files, require_one_piece
from midicsv_gui.errors import MidiCsvError
from midicsv_gui.formats.disk.streams import STANDARD_INPUT
from midicsv_gui.formats.files import (
    format_for,
    load,
    refuse_own_source,
    repair_losses,
    save,
    save_warnings,
)


def declare(parser: argparse.ArgumentParser) -> None:
    add_inputs(parser, text="two or more songs")
    add_output(parser, required=True)
    parser.add_argument("--append", action="store_true", help="play the songs one after the other")
    parser.add_argument("--overwrite", action="store_true", help="replace the file if it exists")


def run(args: argparse.Namespace) -> int:
    if len(args.inputs) < 2:
        raise MidiCsvError("Name two or more songs to merge.")
    if args.inputs.count(STANDARD_INPUT) > 1:
        raise MidiCsvError("Standard input can be only one of the songs.")
    if refusal := guarded([Job(args.inputs[0], args.output)], args.overwrite)[0].refusal:
        raise MidiCsvError(refusal)
    first, *others = [(str(path), load(path)) for path in args.inputs]
    for _, each in (first, *others):
        refuse_own_source(each, args.output)
    name, loaded = first
    require_one_piece(loaded.song, name)
    song, format = loaded.song, format_for(args.output, loaded.format)
    lines = [f"{name}: The file was broken, and was repaired."] * loaded.repaired
    lines += repair_losses(loaded.findings)
    for other in others:
        outcome = merge_files(song, [other], args.append)
        song = song.after(outcome.edit)
        song.forget_encoding()
        lines += outcome.sentences
    save(song, args.output, format)
    print(*lines, *save_warnings(song, args.output, format), sep="\n", file=sys.stderr)
    return OK
