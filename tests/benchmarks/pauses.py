"""The longest pause of the event loop that each command of the menus causes in a large song.

`python -m tests.benchmarks.pauses [--records N] [--selected one|all] [ID_START...]` runs each
command with every panel open, agrees to its dialog, and undoes and redoes what it did. A pause
counts for no more than the CPU time used during it, so that other programs do not add to it.
"""

import argparse
import gc
import os
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

import numpy as np
from PySide6.QtCore import Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDialog, QDockWidget, QFileDialog, QMessageBox
from shiboken6 import isValid

from midicsv_gui.folders import HOME_VARIABLE
from midicsv_gui.formats.files import save
from midicsv_gui.song.draft import Draft
from midicsv_gui.song.kinds import Kind
from midicsv_gui.song.records import Col, Records
from midicsv_gui.startup import SWITCH_SECONDS, keep_freed_memory
from midicsv_gui.ui.files.feature import FilesFeature
from midicsv_gui.ui.main_window import build_window
from midicsv_gui.ui.playback.link import EngineLink
from midicsv_gui.ui.settings.setting import Setting
from midicsv_gui.ui.widgets.tasks import ProgressDialog
from tests.benchmarks.event_loop import wait
from tests.support.modals import type_path
from tests.support.songs import dense_song

GOAL_SECONDS = 0.2
_LEFT_OUT = ("file.quit", "file.close", "file.export-wav-audio")
"""These end the benchmark, or would render for hours."""
_QUIET_SECONDS = 0.3
"""Panels follow an edit within this time."""


class Heart(QTimer):
    """Beats whenever the event loop runs, and keeps the longest time between two beats."""

    def __init__(self):
        super().__init__(interval=5)
        self.timeout.connect(self.beat)
        self.reset()
        self.start()

    def reset(self):
        self.longest, self.last = 0, (time.perf_counter(), time.process_time())

    def beat(self):
        now = time.perf_counter(), time.process_time()
        self.longest = max(self.longest, min(now[0] - self.last[0], now[1] - self.last[1]))
        self.last = now


class Bench:
    def __init__(self, path, selected):
        self.path, self.selected = path, selected
        self.window = build_window()
        self.window.resize(1366, 768)
        self.window.show()
        self.heart = Heart()
        self.opening = self.pause(lambda: self.window.feature(FilesFeature).open(path))
        self.page = self.window.page
        self.document = self.page.document
        gc.freeze()
        self._settings = {setting: setting.value for setting in Setting.declared}

    def pause(self, action):
        watch = QTimer(interval=50)
        watch.timeout.connect(self._answer)
        watch.start()
        self._answered = set()
        self.heart.reset()
        action()
        wait(_QUIET_SECONDS)
        while self._open_window() or self.window.document.validation.pending:
            wait(0.02)
        wait(0.02)
        watch.stop()
        return self.heart.longest

    def run(self, action, in_roll):
        """The pauses of the command and, if it edits, of Undo and Redo."""
        self._prepare(in_roll)
        stack, was_checked = self.document.undo_stack, action.isChecked()
        pauses = [self.pause(action.trigger)]
        if stack.index():
            steps = [partial(self.document.go_to_step, step) for step in (0, stack.index())]
            pauses += map(self.pause, steps)
        stack.setIndex(0)
        stack.clear()
        if action.isChecked() != was_checked:
            action.trigger()
        return pauses

    def _prepare(self, in_roll):
        window, document = self.window, self.document
        for page in window.pages[1:]:
            window.remove_document(page.document)
        for setting, value in self._settings.items():
            setting.set(value)
        for dock in window.findChildren(QDockWidget):
            dock.show()
        if self.page.table.edit_controller.editor:
            QTest.keyClick(self.page.table.edit_controller.editor, Qt.Key.Key_Escape)
        if self.page.table.table.listing.sorting:
            window.commands["table.clear-sorting"].trigger()
        window.activateWindow()
        row = int(document.song.notes.on_row[len(document.song.notes) // 2])
        tick, quarter = document.song.records.time.item(row), document.song.ticks_per_quarter
        self.page.table.show_cell(row, Col.P2)
        document.cursor.set(tick + 10)
        document.loop.set((tick // 2, tick // 2 + 16 * quarter))
        (self.page.roll if in_roll else self.page.table).setFocus()
        wait(0.001)
        if self.selected == "all":
            self.page.active_view.select_all()
        self.heart.reset()
        wait(0.03)
        while document.validation.pending or self.heart.longest > 0.03:
            self.heart.reset()
            wait(_QUIET_SECONDS / 2)

    def _open_window(self):
        dialogs = [w for w in QApplication.topLevelWidgets() if isinstance(w, QDialog)]
        opened = QApplication.activePopupWidget() or QApplication.activeModalWidget()
        return opened or next((dialog for dialog in dialogs if dialog.isVisible()), None)

    def _answer(self):
        opened = self._open_window()
        if opened and opened not in self._answered and not isinstance(opened, ProgressDialog):
            self._answered.add(opened)
            QTimer.singleShot(0, lambda: self._agree(opened))

    def _agree(self, opened):
        if isinstance(opened, QFileDialog):
            saving = opened.acceptMode() == QFileDialog.AcceptMode.AcceptSave
            type_path(self.path.with_name(f"{time.time_ns()}") if saving else self.path)(opened)
        elif isinstance(opened, QMessageBox):
            opened.buttons()[0].click()
        else:
            self._wait_for_threads()
            QTest.keyClick(opened.focusWidget() or opened, Qt.Key.Key_Return)
        self._wait_for_threads()
        if isValid(opened) and opened.isVisible():
            opened.close()

    def _wait_for_threads(self):
        """Until the process is idle, as it is once a dialog has planned its edit."""
        used = -1
        while time.process_time() - used > 0.03:
            used = time.process_time()
            wait(_QUIET_SECONDS)


def busy_song(records):
    """Notes, and a tenth of controllers and bends."""
    song = dense_song(records * 9 // 10)
    rng, count, draft = np.random.default_rng(0), records // 20, Draft(song)
    for kind, first, second in (
        (Kind.CONTROL, 11, rng.integers(0, 128, count)),
        (Kind.PITCH_BEND, rng.integers(0, 2**14, count), 0),
    ):
        channel, tick = rng.integers(0, 16, count), rng.integers(0, song.end_tick, count)
        draft.add(Records.build(channel + 1, tick, kind, channel, first, second))
    return song.after(draft.edit("Fill"))


def show(name, pauses):
    cells = [f"{seconds * 1000:,.0f} ms" for seconds in pauses] + [""] * (3 - len(pauses))
    print(f"| {name} | {' | '.join(cells)} | {'over' * (max(pauses) > GOAL_SECONDS)} |", flush=True)


def main(folder):
    parser = argparse.ArgumentParser()
    parser.add_argument("--records", type=int, default=1_000_000)
    parser.add_argument("--selected", choices=["one", "all"], default="one")
    parser.add_argument("ids", nargs="*", default=[""])
    args = parser.parse_args()
    os.environ[HOME_VARIABLE] = str(folder)
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    # Nothing is played to the synths of whoever runs this.
    EngineLink.start = lambda self: None
    keep_freed_memory()
    sys.setswitchinterval(SWITCH_SECONDS)
    QApplication([])
    save(busy_song(args.records), folder / "song.mid")
    bench = Bench(folder / "song.mid", args.selected)
    print("| Command | Longest pause | Undo | Redo | |\n| --- | --- | --- | --- | --- |")
    show("opening", [bench.opening])
    for _, _, action in list(bench.window.commands.listing()):
        name = action.objectName() if isValid(action) else ""
        if name and name.startswith(tuple(args.ids)) and name not in _LEFT_OUT:
            show(name, bench.run(action, name.startswith(("roll.", "range.", "ruler."))))
            if name.startswith("edit."):
                show(f"{name}, in the roll", bench.run(action, True))
    bench.window.may_close = lambda: True
    bench.window.close()
    # Off screen, Qt would free what the clipboard holds only after Python has gone.
    QApplication.clipboard().clear()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        main(Path(name))
