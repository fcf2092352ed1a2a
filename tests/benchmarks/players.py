"""The window and mido, each playing to a port, for the playback benchmark."""

import io
import os
import statistics
import threading
import time
from contextlib import contextmanager
from itertools import cycle
from pathlib import Path

import mido
import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QScrollBar

from midicsv_gui.formats.files import FileFormat, encode
from midicsv_gui.midi.messages import strikes
from midicsv_gui.transforms.notes.velocity import scale_velocity
from midicsv_gui.ui.document.document import Document
from midicsv_gui.ui.main_window import build_window
from midicsv_gui.ui.playback.feature import PlaybackFeature
from midicsv_gui.ui.playback.settings import INPUT
from midicsv_gui.ui.widgets.tasks import run_task
from tests.benchmarks.event_loop import wait
from tests.support.jack import jack_client, wait_until

SECONDS = 10
MIDO = "mido"
_OWN_THREADS = set()


def lateness(sent, song):
    """Of each note-on, given the times at which the song's first ones were sent."""
    late = np.array(sent) - song.tempo_map().seconds(np.sort(song.notes.start)[: len(sent)])
    return late - late.min()


def processor_seconds(pid):
    """Without the threads of the benchmark's own JACK clients, which the editor does not have."""
    tasks = set(Path(f"/proc/{pid}/task").iterdir()) - _OWN_THREADS
    return sum(int((task / "schedstat").read_text().split()[0]) for task in tasks) / 1e9


@contextmanager
def uncounted():
    tasks = Path(f"/proc/{os.getpid()}/task")
    before = set(tasks.iterdir())
    yield
    _OWN_THREADS.update(set(tasks.iterdir()) - before)


class Peer:
    """mido's `play`, on a thread of the window's process."""

    def __init__(self, song):
        self.song = song
        self.file = mido.MidiFile(file=io.BytesIO(encode(song, FileFormat.MIDI)))
        # Merging on first use would count as lateness.
        assert self.file.merged_track
        with uncounted():
            self.port = jack_client("MidiOut", MIDO).open_virtual_port("out")

    def play(self, meanwhile):
        sent, over = [], threading.Event()

        def run():
            began = time.thread_time()
            for message in self.file.play():
                self.port.send_message(message.bytes())
                if message.type == "note_on":
                    sent.append(time.perf_counter())
                if over.is_set():
                    break
            self.processor = time.thread_time() - began

        thread = threading.Thread(target=run)
        thread.start()
        wait_until(lambda: sent, wait)
        meanwhile()
        over.set()
        thread.join()
        return lateness(sent, self.song)

    def first_message(self):
        fresh = mido.MidiFile(tracks=self.file.tracks, ticks_per_beat=self.file.ticks_per_beat)
        self.port.send_message(next(fresh.play()).bytes())


class Bench:
    def __init__(self, port):
        # Or the monitor would open mido's port as a keyboard.
        INPUT.set("None")
        self.window = build_window()
        self.window.resize(1280, 720)
        self.window.show()
        self.window.activateWindow()
        self.playback = self.window.feature(PlaybackFeature)
        self.playback.choose_port(port)
        self.lines = []
        """What the monitor has seen since Space was last pressed."""
        self.playback.link.traffic.connect(lambda traffic: self.lines.extend(traffic.lines))
        wait_until(lambda: self.playback.outputs.names, wait)

    def open(self, song, path=None):
        self.document = Document(song, path)
        self.page = self.window.add_document(self.document)
        # Off screen, nothing gives the window its keys back after a progress dialog.
        self.window.activateWindow()
        wait(2)

    def space(self):
        self.playback.link.monitoring.set(True)
        self.lines.clear()
        QTest.keyClick(self.window, Qt.Key.Key_Space)

    def stop(self):
        self.playback.transport.stop()
        wait(0.15)
        self.playback.link.monitoring.set(False)

    def play(self, meanwhile):
        self.space()
        meanwhile()
        self.stop()
        sent = [when for when, *_, message in self.lines if strikes(message)]
        return lateness(sent, self.document.song)

    def first_message(self):
        def once():
            pressed = time.perf_counter()
            self.space()
            first = wait_until(lambda: self.lines, wait)[0][0]
            self.stop()
            return first - pressed

        self.document.cursor.set(int(self.document.song.notes.start.min()))
        seconds = statistics.median(once() for _ in range(9))
        self.document.cursor.set(0)
        return seconds

    def seek(self):
        """Until the first note at the new place, which follows the whole chase."""

        def once(tick):
            wait(0.1)
            asked = time.perf_counter()
            self.document.seek(tick)
            notes = wait_until(lambda: chased_notes(self.lines, asked), wait)
            return notes[0] - asked

        self.space()
        starts = self.document.song.notes.start
        seconds = statistics.median(map(once, np.random.default_rng(2).choice(starts, 9).tolist()))
        self.stop()
        self.document.cursor.set(0)
        return seconds

    def toil(self):
        """Scroll the table and the roll, and transform the whole song again and again."""
        bars = [bar for bar in self.page.findChildren(QScrollBar) if bar.maximum() > 1000]
        assert bars
        end, changes = time.perf_counter() + SECONDS, cycle((1, -1))
        while time.perf_counter() < end:
            song, add = self.document.song.snapshot(), next(changes)
            plan = run_task(self.window, "", lambda _, s=song, a=add: scale_velocity.plan(s, add=a))
            self.document.apply(plan.edit)
            for _ in range(10):
                for bar in bars:
                    bar.setValue((bar.value() + bar.pageStep()) % bar.maximum())
                QApplication.processEvents()

    def processor(self, seconds):
        """Of the engine and of the window, in each second."""
        pids = self.playback.link.client.pid, os.getpid()
        before = np.array([processor_seconds(pid) for pid in pids])
        wait(seconds)
        return (np.array([processor_seconds(pid) for pid in pids]) - before) / seconds


def chased_notes(lines, since):
    """The times of the note-ons after the first program change since that time."""
    later = [(when, message) for when, *_, message in lines[-2000:] if when > since]
    programs = [when for when, message in later if message[0] >> 4 == 0xC]
    return [when for when, message in later if programs and when > programs[0] and strikes(message)]
