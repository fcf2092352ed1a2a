"""Write the notes of songs as CSV, with a heading and one row a note."""

import argparse
from functools import partial

from midicsv_gui.batch.notes import list_notes
from midicsv_gui.batch.transform import Condition
from midicsv_gui.cli.batch import add_inputs, add_output, verify
from midicsv_gui.cli.tables import write_table
from midicsv_gui.formats.disk.streams import STANDARD_OUTPUT
from midicsv_gui.formats.note_table.writer import HEADING_ROW


def declare(parser: argparse.ArgumentParser) -> None:
    add_inputs(parser)
    add_output(parser, default=STANDARD_OUTPUT)
    parser.add_argument("--overwrite", action="store_true", help="replace the file if it exists")
    parser.add_argument(
        "--where", default="", metavar="CONDITION", help='list only such notes: "channel == 9"'
    )
    parser.add_argument(
        "--pedal", action="store_true", help="lengthen the notes that the sustain pedal holds"
    )


def run(args: argparse.Namespace) -> int:
    condition = Condition(args.where)
    verify(condition)
    work = partial(list_notes, condition=condition, pedal=args.pedal)
    return write_table(work, args.inputs, HEADING_ROW, args.output, args.overwrite)
