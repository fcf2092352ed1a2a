"""From launch to the first painted table and roll, beside a bare Qt window; and recovery's cost.

`python -m tests.benchmarks.launch [SONG...]` also times the songs that are named.
"""

import compileall
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

import midicsv_gui
from tests.benchmarks.measure import report

_PEER = "empty Qt window"

# Runs the real entry point, and reports when the window is painted or when it takes input.
_EDITOR = """
import os, sys
from midicsv_gui.ui import app

def load_qt(load=app._load_qt):
    load()
    from PySide6.QtCore import QTimer
    from midicsv_gui.ui import launch

    def complete_window(window, complete=launch.complete_window):
        if sys.argv[1] == "paint":
            done()
        complete(window)
        QTimer.singleShot(0, done)

    launch.complete_window = complete_window

app._load_qt = load_qt
app.main(sys.argv[2:])
"""
_BARE = """
import os
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QTableView

class View(QTableView):
    def paintEvent(self, event):
        QTimer.singleShot(0, done)

app = QApplication([])
view = View()
view.resize(1280, 720)
view.show()
app.exec()
"""
_DONE = """
def done():
    import time
    status = open("/proc/self/status").read()
    print(time.process_time(), status.split("VmHWM:")[1].split()[0], flush=True)
    os._exit(0)
"""


def start(script, *arguments):
    """The seconds until the script is done, its seconds of CPU time and its peak megabytes."""
    began = time.perf_counter()
    command = [sys.executable, "-c", _DONE + script, *arguments]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        cpu, kilobytes = map(float, process.stdout.readline().split())
        return time.perf_counter() - began, cpu, kilobytes * 1024 / 1e6


def beside_bare_window(*arguments):
    """For each figure of `start`, the medians of the editor and of a bare window, run in turn."""
    runs = [(start(_EDITOR, *arguments), start(_BARE)) for _ in range(7)]
    return np.median(runs, axis=0).T


def longest_pause(work):
    """The longest that a thread waking every millisecond was held up while the work ran."""
    from midicsv_gui.ui.widgets.tasks import in_background

    job = in_background(work)
    longest, last = 0, time.perf_counter()
    while not job.done():
        time.sleep(0.001)
        longest, last = max(longest, time.perf_counter() - last), time.perf_counter()
    job.result()
    return longest


def main(folder):
    from midicsv_gui.assets import EXAMPLES
    from midicsv_gui.formats.files import save
    from midicsv_gui.ui.document.origin import Origin
    from midicsv_gui.ui.recovery.archive import Kept, write_archive
    from tests.support.songs import dense_song

    # As an installation does. Where Python may not write bytecode, it would compile at each start.
    compileall.compile_dir(Path(midicsv_gui.__file__).parent, quiet=1)
    os.environ["MIDICSV_GUI_HOME"] = str(folder)
    if not os.environ.get("DISPLAY"):
        os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    song = dense_song()
    save(song, folder / "dense.mid")
    save(song, folder / "dense.csv")
    songs = {
        "an example song": EXAMPLES / "first-light.csv",
        **{name: Path(name) for name in sys.argv[1:]},
        "a million records, MIDI": folder / "dense.mid",
        "a million records, CSV": folder / "dense.csv",
    }
    for what, path in songs.items():
        seconds, cpu, memory = beside_bare_window("paint", path)
        report(f"First paint: {what}", *seconds, _PEER)
        report(f"First paint, CPU time: {what}", *cpu, _PEER)
        report(f"Peak memory: {what}", *memory, _PEER, unit="MB")
        if "million" not in what:
            report(f"First input, CPU time: {what}", *beside_bare_window("input", path)[1], _PEER)
    kept = Kept(song, "dense", None, Origin())
    pause = longest_pause(lambda: write_archive(folder / "kept.zip", kept))
    idle = longest_pause(lambda: time.sleep(0.2))
    report("Longest pause while a million records are kept for recovery", pause, idle, "idle")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        main(Path(name))
