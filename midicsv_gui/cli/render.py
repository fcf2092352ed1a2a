"""Render a song to a WAV file with the built-in synth."""

import argparse
import os
from pathlib import Path

from midicsv_gui.cli.exits import OK
from midicsv_gui.cli.hearing import add_song, timeline_of
from midicsv_gui.errors import MidiCsvError
from midicsv_gui.formats.files import load
from midicsv_gui.playback.drivers import quiet_libraries
from midicsv_gui.playback.render import render


def declare(parser: argparse.ArgumentParser) -> None:
    add_song(parser)
    parser.add_argument("output", type=Path, metavar="OUT.wav", help="the file to write")
    parser.add_argument("--overwrite", action="store_true", help="replace the file if it exists")


def run(args: argparse.Namespace) -> int:
    if os.path.isfile(args.output) and os.path.getsize(args.output) and not args.overwrite:
        raise MidiCsvError(f"{args.output} exists. Use --overwrite to replace it.")
    timeline = timeline_of(load(args.file), args)
    with quiet_libraries():
        render(timeline, args.output, args.soundfont)
    return OK
