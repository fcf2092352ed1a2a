"""Play a song to a MIDI port or the built-in synth. Ctrl+C stops it and silences the synth."""

import argparse
import math
import sys
import time
from contextlib import closing
from queue import Empty, SimpleQueue
from typing import Any

from midicsv_gui.cli.exits import ERRORS_FOUND, OK
from midicsv_gui.cli.playback_options import add_song, timeline_of
from midicsv_gui.errors import MidiCsvError
from midicsv_gui.formats.files import load
from midicsv_gui.midi.modes import RESETS
from midicsv_gui.playback.devices.port_list import BUILT_IN, PortList
from midicsv_gui.playback.engine.client import EngineClient
from midicsv_gui.playback.engine.options import Options
from midicsv_gui.playback.engine.protocol import (
    ALL_WAYS_BUT_RESET,
    Died,
    Fault,
    Finished,
    Lost,
    Panic,
    Play,
    Remark,
    Report,
    Sending,
)
from midicsv_gui.playback.timeline.timeline import Timeline
from midicsv_gui.song.timing.tempo import format_seconds

_RING_SECONDS = 1.5
"""For the built-in synth's last notes to die away, since it ends with the command."""


def declare(parser: argparse.ArgumentParser) -> None:
    add_song(parser)
    parser.add_argument("--port", metavar="NAME", help="part of an output's name; see ports")
    parser.add_argument(
        "--from", dest="start", type=_seconds, default=0.0, metavar="SECONDS", help="start here"
    )
    parser.add_argument("--reset", choices=RESETS, help="reset the synth first")


def run(args: argparse.Namespace) -> int:
    reports: SimpleQueue[Report] = SimpleQueue()
    with closing(EngineClient(reports.put)) as engine:
        loaded = load(args.file)
        ports = _ports(reports)
        output = ports.automatic if args.port is None else ports.matching(args.port)
        timeline = timeline_of(loaded, args, output)
        request = Play(_starting_tick(timeline, args))
        engine.send(Options(reset=args.reset or "", soundfont=args.soundfont))
        engine.send(timeline)
        engine.send(request)
        with closing(_SysexBar()) as bar:
            status = _follow(reports, output, ports, bar)
        if output == BUILT_IN:
            time.sleep(_RING_SECONDS)
    return status


def _seconds(text: str) -> float:
    try:
        if 0 <= float(text) < math.inf:
            return float(text)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f'"{text}" is not a number of seconds from the start')


def _starting_tick(timeline: Timeline, args: argparse.Namespace) -> int:
    length = timeline.tempo.seconds(timeline.end)
    if args.start > length:
        raise MidiCsvError(f"{args.file} is over by then: it lasts {format_seconds(length)}.")
    return round(timeline.tempo.tick_at(float(args.start)))


def _next(reports: SimpleQueue[Report]) -> Report:
    """Windows does not let Ctrl+C into a wait without a timeout."""
    while True:
        try:
            return reports.get(timeout=0.2)
        except Empty:
            continue


def _ports(reports: SimpleQueue[Report]) -> PortList:
    while not isinstance(report := _next(reports), PortList):
        if isinstance(report, Died):
            raise MidiCsvError(f"The playback engine did not start: {report.reason}.")
    return report


class _SysexBar:
    """Shows a long dump as a bar on a terminal, and elsewhere as one line."""

    def __init__(self) -> None:
        self._bar: Any = None

    def show(self, report: Sending) -> None:
        if not report.total:
            self.close()
        elif self._bar is None:
            from tqdm import tqdm

            terminal = sys.stderr.isatty()
            if not terminal:
                print(f"Sending {report.total:,} bytes of SysEx.", file=sys.stderr)
            self._bar = tqdm(
                desc="Sending SysEx",
                total=report.total,
                unit="B",
                leave=False,
                disable=not terminal,
            )
        else:
            self._bar.total = report.total
            self._bar.update(report.done - self._bar.n)

    def clear(self) -> None:
        if self._bar is not None:
            self._bar.clear()

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()
            self._bar = None


def _follow(reports: SimpleQueue[Report], output: str, ports: PortList, bar: _SysexBar) -> int:
    status = OK
    while not isinstance(report := _next(reports), Finished):
        match report:
            case Fault(text=text) if text:
                raise MidiCsvError(ports.explained(report.port, text))
            case PortList() if output not in report.outputs:
                raise MidiCsvError(f'"{output}" was disconnected.')
            case Sending():
                bar.show(report)
            case Lost():
                bar.clear()
                print(report.text, file=sys.stderr)
                status = ERRORS_FOUND
            case Remark():
                print(report.text, file=sys.stderr)
            case Died():
                _silence(output)
                raise MidiCsvError(f"The playback engine stopped: {report.reason}.")
    return status


def _silence(output: str) -> None:
    reports: SimpleQueue[Report] = SimpleQueue()
    with closing(EngineClient(reports.put)) as engine:
        engine.send(Panic(ALL_WAYS_BUT_RESET, (output,)))
        while not isinstance(_next(reports), Finished | Died):
            pass
