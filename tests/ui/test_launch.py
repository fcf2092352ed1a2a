"""Starting the editor in a process of its own, as the system does."""

import json
import subprocess
import sys

from midicsv_gui.formats.files import save
from tests.support.bands import band
from tests.support.smf import NOTE, smf

SCRIPT = """
import json
from PySide6.QtCore import QTimer
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QApplication, QMessageBox
from midicsv_gui.ui import app, launch

def complete_window(window, complete=launch.complete_window):
    complete(window)
    QTimer.singleShot(0, lambda: use(window))

def use(window):
    def note():
        seen.append([page.document.name for page in window.pages])

    seen, box = [], QMessageBox(window)
    box.setModal(True)
    box.show()
    for name in ("sent.mid", "a1.mid"):
        QApplication.sendEvent(QApplication.instance(), QFileOpenEvent(name))
    QTimer.singleShot(200, lambda: (note(), box.accept()))
    window.documentAdded.connect(lambda: QTimer.singleShot(0, finish))

    def finish():
        note()
        print(json.dumps(seen))
        QApplication.quit()

launch.complete_window = complete_window
raise SystemExit(app.main(["a?.mid"]))
"""


def test_patterns_are_opened_and_files_from_the_finder_wait_for_a_dialog(tmp_path):
    for name in ("a1.mid", "a2.mid", "sent.mid"):
        (tmp_path / name).write_bytes(smf(NOTE))
    script = f"import os, midicsv_gui; os.chdir({str(tmp_path)!r})\n{SCRIPT}"
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, timeout=100)
    assert done.returncode == 0, done.stderr
    assert json.loads(done.stdout) == [["a1.mid", "a2.mid"], ["a1.mid", "a2.mid", "sent.mid"]]


FIRST_PAINT = """
import json, sys
from midicsv_gui.ui import app

def load_qt(load=app._load_qt):
    load()
    from PySide6.QtCore import QEvent, QObject, Qt, QTimer
    from PySide6.QtTest import QTest
    from PySide6.QtWidgets import QAbstractItemView, QDockWidget
    from midicsv_gui.ui import launch

    seen = {}

    class Watcher(QObject):
        def eventFilter(self, watched, event):
            if event.type() == QEvent.Type.Paint:
                seen["painted"] = True
            return False

    def begin_window(begin=launch.begin_window):
        window = begin()
        watch = lambda _: window.page.table.view.viewport().installEventFilter(Watcher(window))
        window.documentAdded.connect(watch)
        return window

    def complete_window(window, complete=launch.complete_window):
        seen.update(modules=list(sys.modules), painted_first="painted" in seen)
        seen["sources_read"] = list(sys.modules["linecache"].cache)
        complete(window)
        QTimer.singleShot(0, lambda: use(window))

    def use(window):
        QTest.qWaitForWindowActive(window)
        song = window.document.song
        rows = len(song)
        docks = (window.findChild(QDockWidget, name) for name in ("Tracks", "Problems"))
        seen["panels"] = [dock.findChild(QAbstractItemView).isVisible() for dock in docks]
        seen["checked"] = not window.document.validation.pending
        window.page.table.show_cell(int(song.notes.on_row[0]), None)
        QTest.keyClick(window.focusWidget(), Qt.Key.Key_I, Qt.KeyboardModifier.ControlModifier)
        seen["inserted"] = len(song) > rows
        window.page.roll.setFocus()
        step = window.commands["roll.grid-finer"]
        step.triggered.connect(lambda: seen.update(roll_key=True))
        QTest.keyClick(window.focusWidget(), Qt.Key.Key_G)
        print(json.dumps(seen))
        window.may_close = lambda: True
        window.close()

    launch.begin_window, launch.complete_window = begin_window, complete_window

app._load_qt = load_qt
raise SystemExit(app.main(sys.argv[1:]))
"""

OTHERS_THAT_WAIT = "difflib mido multiprocessing numpy.ma numpy.random qtawesome qtpy rtmidi socket"
OURS_THAT_WAIT = """
    api batch cli transforms formats.csv formats.note_table formats.midi.writer
    editing.cells.writer editing.notes.note_draft editing.notes.notes editing.ranges
    playback.engine.client playback.scheduling song.diff song.expressions
    ui.help.manual ui.info.panel ui.mixer.panel ui.playback.monitor ui.transforms
    ui.roll.commands.notes_menu ui.roll.gestures.move ui.table.commands ui.table.feature
    ui.tracks ui.problems checks.catalogue formats.midi.gaps midi.sysex_table.catalogue
"""
MOST_OF_OUR_MODULES = 310
"""Each takes half a millisecond to load."""


def test_the_song_is_painted_before_what_edits_it_is_loaded_and_keys_work_at_once(tmp_path):
    save(band(1), tmp_path / "song.mid")
    command = [sys.executable, "-c", FIRST_PAINT, tmp_path / "song.mid"]
    done = subprocess.run(command, capture_output=True, timeout=100)
    assert done.returncode == 0, done.stderr
    seen = json.loads(done.stdout)
    assert seen["painted_first"]
    assert (seen["panels"], seen["checked"]) == ([True, True], True)
    waiting = {*OTHERS_THAT_WAIT.split(), *(f"midicsv_gui.{n}" for n in OURS_THAT_WAIT.split())}
    assert not waiting.intersection(seen["modules"])
    assert sum(name.startswith("midicsv_gui") for name in seen["modules"]) <= MOST_OF_OUR_MODULES
    assert not [path for path in seen["sources_read"] if "midicsv_gui" in path]
    assert seen["inserted"]
    assert seen["roll_key"]
