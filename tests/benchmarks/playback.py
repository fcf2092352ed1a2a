"""Timing of playback, beside mido: `python -m tests.benchmarks.playback [--drift-minutes 5]`.

Both play to a real rtmidi port on a JACK server with no sound card. Times are taken at the send
call: ours by the engine's monitor. Lateness counts from the message that was the least late.
Processor time is read from /proc, so this runs on Linux only. With QT_QPA_PLATFORM=xcb it
includes putting the frames on a screen.
"""

import argparse
import os
import statistics
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

import numpy as np
from PySide6.QtCore import QEvent, QObject
from PySide6.QtWidgets import QApplication

from midicsv_gui.assets import EXAMPLES
from midicsv_gui.folders import HOME_VARIABLE
from midicsv_gui.formats.files import load
from midicsv_gui.playback.devices.port_list import BUILT_IN
from midicsv_gui.playback.timeline.routing import Routing
from midicsv_gui.playback.timeline.timeline import Timeline
from midicsv_gui.song.draft import Draft
from midicsv_gui.song.edit import Edit
from midicsv_gui.song.kinds import Kind
from midicsv_gui.song.records import Col, Records
from midicsv_gui.ui.mixer.feature import MixerFeature
from midicsv_gui.ui.roll.widgets.ruler import Ruler
from tests.benchmarks.event_loop import wait
from tests.benchmarks.measure import median_seconds, report
from tests.benchmarks.players import MIDO, SECONDS, Bench, Peer, uncounted
from tests.support.jack import Listener, running_server, wait_until
from tests.support.songs import dense_song

_PARTS = "processor", "timing", "million", "edits"


def with_controllers(song):
    """Gives each track programs, controllers and bends throughout, for the chase to find."""
    rng = np.random.default_rng(1)
    draft = Draft(song)
    count = len(song) // 200
    for span in song.tracks:
        ticks = np.sort(rng.integers(1, song.end_tick, count))
        kinds = rng.choice([Kind.CONTROL] * 4 + [Kind.PROGRAM, Kind.PITCH_BEND], count)
        first = rng.choice([0, 1, 7, 10, 11, 74, 91, 93], count)
        values = rng.integers(0, 128, count) * (kinds == Kind.CONTROL)
        draft.add(Records.build(span.number, ticks, kinds, span.number - 1, first, values))
    song.apply(draft.edit("Controllers"))
    return song


def drift(late):
    tenth = len(late) // 10
    return abs(np.median(late[-tenth:]) - np.median(late[:tenth]))


_SLEEPER = """
import contextlib, os, select, sys, time
with contextlib.suppress(OSError):
    os.sched_setscheduler(0, os.SCHED_RR, os.sched_param(1))
late, due = [], time.perf_counter() + 0.01
while not select.select([sys.stdin], [], [], max(due - time.perf_counter(), 0))[0]:
    late.append(time.perf_counter() - due)
    due += 0.01
print(sorted(late)[len(late) * 99 // 100])
"""


def play_beside_sleeper(what, bench, meanwhile):
    """A process that only sleeps shows how late the machine itself wakes."""
    command = [sys.executable, "-c", _SLEEPER]
    sleeper = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
    ours = bench.play(meanwhile)
    report(
        what, np.percentile(ours, 99), float(sleeper.communicate()[0]), "bare sleep loop", "1 ms"
    )
    return ours


def play_and_report(what, bench, peer, meanwhile):
    ours = play_beside_sleeper(what, bench, meanwhile)
    theirs = peer.play(meanwhile)
    report("The same", np.percentile(ours, 99), np.percentile(theirs, 99), MIDO)
    return ours, theirs


def ordinary(bench, peer, seconds):
    bench.open(peer.song)
    ours, theirs = play_and_report("Lateness, p99, idle", bench, peer, lambda: wait(seconds))
    report(f"Drift over {seconds:.0f} s", drift(ours), drift(theirs), MIDO, "none")
    first = median_seconds(peer.first_message, 3)
    report("Space to first message", bench.first_message(), first, MIDO, "30 ms")
    report("Seek with chase", bench.seek(), goal="50 ms")
    bench.playback.transport.toggle()
    engine = bench.processor(5)[0]
    bench.stop()
    what = "Processor time a second, 175 messages a second: engine"
    report(what, engine, peer.processor / seconds, MIDO)


class PaintCounter(QObject):
    count = 0

    def eventFilter(self, watched, event):
        self.count += event.type() == QEvent.Type.Paint
        return False


def processor(bench, path):
    bench.open(load(path).song, path)
    mixer, paints = bench.window.feature(MixerFeature).dock, PaintCounter()
    bench.page.findChild(Ruler).installEventFilter(paints)
    # The playhead is drawn again only when it has moved by a pixel.
    bench.page.roll.workspace.viewport.zoom_time(3, 0)
    for name, shown in (("playing", False), ("playing with the mixer shown", True)):
        mixer.setVisible(shown)
        bench.document.cursor.set(bench.document.song.end_tick // 3)
        bench.playback.transport.toggle()
        wait(1)
        paints.count = 0
        engine, window = bench.processor(SECONDS)
        frame = SECONDS / paints.count
        bench.stop()
        report(f"Time from frame to frame, {name}", frame, goal="16.7 ms")
        report(
            f"Processor time a second, {name}: both", engine + window, engine, "engine", "150 ms"
        )
    port = bench.playback.outputs.main
    # The JACK server wakes the client of an open port in every cycle.
    for name, output in (("stopped", BUILT_IN), ("stopped with a JACK port open", port)):
        bench.playback.choose_port(output)
        wait(SECONDS + 2)
        engine, window = bench.processor(SECONDS)
        report(f"Processor time a second, {name}: both", engine + window, engine, "engine", "3 ms")
    mixer.hide()
    plugged, began = Listener(), time.perf_counter()
    wait_until(lambda: plugged.name in bench.playback.outputs.names, wait)
    report("A new port is listed, stopped", time.perf_counter() - began)
    plugged.close()


def million(bench, peer):
    song = with_controllers(dense_song())
    bench.open(song)
    report(
        "Timeline of a million records, on a thread",
        median_seconds(lambda: Timeline(song, Routing()), 3),
    )
    report("Space to first message, a million records", bench.first_message(), goal="30 ms")
    report("Seek with chase, a million records", bench.seek(), goal="50 ms")
    what = "Lateness, p99, scrolling and transforming a million records"
    play_and_report(what, bench, peer, bench.toil)


def edits(bench):
    song = with_controllers(dense_song())
    bench.open(song)

    def until_sent(change, message):
        wait(1)
        bench.lines.clear()
        asked = time.perf_counter()
        change()
        sent = wait_until(lambda: [t for t, *_, m in bench.lines if m[:2] == message], wait)
        return sent[0] - asked

    def hear_edit(pitch):
        """A note of the first track becomes one that is under way, and so is struck at once."""
        notes = song.notes
        begun = np.flatnonzero((notes.start < bench.document.playhead.value) & (notes.channel == 0))
        on, off = notes.on_row[begun[-1]], notes.off_row[begun[-1]]
        edit = Edit.set_cells(on, {Col.P1: pitch})
        edit += Edit.set_cells(off, {Col.P1: pitch, Col.TIME: song.end_tick})
        return until_sent(lambda: bench.document.apply(edit), bytes((0x90, pitch)))

    def hear_mute(muted):
        change = partial(bench.document.tracks.update, 1, muted=muted)
        return until_sent(change, bytes((0x80 if muted else 0x90, 1)))

    bench.space()
    wait_until(lambda: bench.document.playhead.value, wait)
    wait(0.5)
    for what, times in (
        ("An edit", [hear_edit(pitch) for pitch in range(1, 10)]),
        ("A mute", [hear_mute(muted) for muted in (True, False) * 4]),
    ):
        report(f"{what} heard, a million records", statistics.median(times), goal="50 ms")
        report("The same, at worst", max(times))
    bench.stop()

    def keep_editing():
        for velocity in range(1, 3 * SECONDS):
            bench.document.apply(Edit.set_cells(song.notes.on_row[-1], {Col.P2: velocity}))
            wait(1 / 3)

    bench.document.undo_stack.setIndex(0)
    wait(2)
    for what, meanwhile in (("untouched", lambda: wait(SECONDS)), ("edited", keep_editing)):
        play_beside_sleeper(f"Lateness, p99, a million records {what}", bench, meanwhile)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--drift-minutes", type=float, default=SECONDS / 60)
    parser.add_argument("--only", choices=_PARTS)
    parser.add_argument("--song", type=Path, default=EXAMPLES / "first-light.csv")
    options = parser.parse_args()
    seconds = options.drift_minutes * 60
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    with tempfile.TemporaryDirectory() as home, running_server() as server:
        os.environ |= {HOME_VARIABLE: home, "JACK_DEFAULT_SERVER": server}
        app = QApplication([])
        with uncounted():
            listener = Listener()
        bench = Bench(listener.name)
        peer = Peer(with_controllers(dense_song(round(max(seconds + 20, 180) * 180), tracks=8)))
        parts = (
            partial(processor, bench, options.song),
            partial(ordinary, bench, peer, seconds),
            partial(million, bench, peer),
            partial(edits, bench),
        )
        for name, part in zip(_PARTS, parts, strict=True):
            if options.only in (None, name):
                listener.messages.clear()
                part()
        bench.window.may_close = lambda: True
        bench.window.close()
        peer.port.delete()
        listener.close()
        app.shutdown()


if __name__ == "__main__":
    main()
