"""The table in the real main window: `python -m tests.benchmarks.table [RECORDS]`.

Unless it says otherwise, a figure lasts until all is painted and the findings are up to date.
"""

import os
import statistics
import sys
import tempfile
import time
from functools import partial
from itertools import count
from operator import itemgetter

import numpy as np
from PySide6.QtCore import QAbstractTableModel, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QTableView

from midicsv_gui.checks.checking import find_all
from midicsv_gui.editing.cells.columns import Column
from midicsv_gui.folders import HOME_VARIABLE
from midicsv_gui.song.records import Col
from midicsv_gui.song.song import Song
from midicsv_gui.startup import SWITCH_SECONDS, keep_freed_memory
from midicsv_gui.ui.document.document import Document
from midicsv_gui.ui.main_window import build_window
from midicsv_gui.ui.settings.shared import PLAYING_ORDER
from midicsv_gui.ui.table.bars.formula_bar import FormulaBar
from midicsv_gui.ui.table.commands.figures import figures
from midicsv_gui.ui.table.model.filters import RowFilter
from midicsv_gui.ui.table.options import KEEP_SORTED, NOTE_ROWS
from midicsv_gui.ui.widgets.after_painting import AfterPainting
from tests.benchmarks.event_loop import wait
from tests.benchmarks.measure import median_seconds, report
from tests.support.menus import menu_entry
from tests.support.songs import dense_song

PEER_ROWS = 1_000_000
"""The peers take too long on more."""


class StockModel(QAbstractTableModel):
    """The raw numbers and nothing else, as one would first write it."""

    def __init__(self, records):
        super().__init__()
        self.records = records

    def rowCount(self, parent=None):
        return len(self.records)

    def columnCount(self, parent=None):
        return len(self.records.columns)

    def data(self, index, role):
        if role == Qt.ItemDataRole.DisplayRole:
            return str(self.records.columns[index.column()][index.row()])
        return None


class Bench:
    def __init__(self, song):
        self.window = build_window()
        self.window.resize(1280, 720)
        self.window.show()
        self.document = Document(song)
        self.page = self.window.add_document(self.document)
        self.pane = self.page.table
        self.painting = AfterPainting(self.window)
        self.window.activateWindow()
        self.rest()

    def settle(self):
        QApplication.processEvents()
        while self.document.validation.pending:
            time.sleep(0.001)
            QApplication.processEvents()
        QApplication.processEvents()

    def rest(self):
        """Lets the panels that refresh later do so, as they would between a user's actions."""
        self.settle()
        wait(0.35)

    def seconds(self, action, prepare=lambda: None, runs=15):
        """Also sets `first_frame`, the time until the first painting after the action."""
        times = []
        for _ in range(runs):
            prepare()
            self.rest()
            marks = [time.perf_counter()]
            self.painting.do(lambda marks=marks: marks.append(time.perf_counter()))
            action()
            self.settle()
            times.append((marks[1] - marks[0], time.perf_counter() - marks[0]))
        self.first_frame, whole = map(statistics.median, zip(*times, strict=True))
        return whole

    def pick_note(self, col):
        ons = self.pane.table.row_map.only_shown(self.document.song.notes.on_row)
        self.pane.show_cell(int(ons[len(ons) // 2]), col)

    def entry_seconds(self, col):
        steps = count(1)

        def prepare():
            self.pick_note(col)
            value = self.document.song.records.columns[col][self.pane.table.cells.row]
            self.pane.edit_controller.open()
            self.pane.edit_controller.editor.setText(str(value + (-1) ** next(steps)))

        return self.seconds(
            lambda: QTest.keyClick(self.pane.edit_controller.editor, Qt.Key.Key_Return), prepare
        )


def frame_seconds(view):
    """A jump, so that nothing on the screen can be reused."""
    bar = view.verticalScrollBar()
    places = iter(np.random.default_rng(0).integers(0, bar.maximum(), 60).tolist())

    def frame():
        bar.setValue(next(places))
        QApplication.processEvents()

    return median_seconds(frame, 60)


def scrolling(bench, stock):
    for name, share in (("half", 0.55), ("all", 0)):
        bench.page.roll_share = share
        bench.rest()
        stock.resize(bench.pane.view.size())
        ours, peer = frame_seconds(bench.pane.view), frame_seconds(stock)
        report(
            f"Scrolled frame, table in {name} of the window",
            ours,
            peer,
            "stock QTableView",
            "16 ms",
        )
    bench.page.roll_share = 0.55


def editing(bench, records):
    afresh = median_seconds(lambda: find_all(Song(records)), 3)
    beside = (afresh, "checking afresh", "50 ms")
    insert = menu_entry(bench.window, "Table/Insert Row Below").trigger
    for name, col in (("Velocity", Col.P2), ("Pitch", Col.P1), ("Time", Col.TIME)):
        report(f"{name} edited", bench.entry_seconds(col), *beside)
        report("The same, until the cell is painted", bench.first_frame, *beside[:2], "16 ms")
    report("Note inserted", bench.seconds(insert, lambda: bench.pick_note(Col.P1)), *beside)
    report("Insertion undone", bench.seconds(bench.document.undo_stack.undo), *beside)
    for name, setting in (
        ("rows kept in time order", KEEP_SORTED),
        ("playing order", PLAYING_ORDER),
    ):
        setting.set(True)
        report(f"Time edited, with {name}", bench.entry_seconds(Col.TIME), *beside)
        setting.set(False)


def selecting(bench, stock):
    def stock_select_all():
        stock.selectAll()
        QApplication.processEvents()

    ours = bench.seconds(bench.pane.select_all, lambda: bench.pick_note(Col.P2))
    report("Select All", ours, median_seconds(stock_select_all, 1), "stock QTableView", "100 ms")


def computing(bench, records):
    rows = list(zip(records.p0.tolist(), records.p2.tolist(), records.time.tolist(), strict=True))
    listing = bench.pane.table.listing
    bench.pick_note(Col.P2)
    for text, loop in {
        "channel == 9 and velocity < 40": lambda: [r for r in rows if r[0] == 9 and r[1] < 40],
        "bar >= 17": lambda: [r for r in rows if r[2] // 1920 + 1 >= 17],
    }.items():
        wanted = RowFilter(expression=text)
        ours = bench.seconds(lambda w=wanted: listing.set_filter(w), bench.pane.filter_bar.clear)
        report(f"Filter `{text}`", ours, median_seconds(loop, 3), "bare Python loop", "100 ms")
    bench.pane.filter_bar.clear()

    def prepare():
        bench.pane.select_all()
        bench.pane.open_prompt(FormulaBar).field.setText("velocity * 0.8 + 10")

    ours = bench.seconds(lambda: bench.pane.prompt(FormulaBar).apply(), prepare, 5)
    peer = median_seconds(lambda: [round(row[1] * 0.8 + 10) for row in rows], 3)
    report("Formula over all notes", ours, peer, "bare Python loop", "300 ms")


def sorting(bench, records):
    listing, headings = bench.pane.table.listing, bench.pane.view.headings
    rows = list(zip(records.time.tolist(), records.p2.tolist(), strict=True))
    peer = median_seconds(lambda: sorted(rows, key=itemgetter(1)), 3), "Python's sorted"
    for column in (Column.FIELD_3, Column.TIME, Column.DURATION, Column.MEANING):
        ours = bench.seconds(partial(headings.sort, column, True), partial(listing.sort, None), 3)
        report(f"Sorted by {listing.sorting[0].title}", ours, *peer, "300 ms")
    listing.sort(None)
    ours = bench.seconds(partial(NOTE_ROWS.set, True), partial(NOTE_ROWS.set, False), 3)
    report("Note-offs hidden", ours, *peer, "100 ms")
    headings.sort(Column.FIELD_3, True)
    insert = menu_entry(bench.window, "Table/Insert Row Below").trigger
    for name, col in (("Velocity", Col.P2), ("Time", Col.TIME)):
        report(f"{name} edited, sorted and in notes", bench.entry_seconds(col), *peer, "100 ms")
    ours = bench.seconds(insert, lambda: bench.pick_note(Col.P2), 3)
    report("Note inserted, sorted and in notes", ours, *peer, "200 ms")
    bench.pane.select_all()
    ours = median_seconds(lambda: figures(bench.pane.table), 3)
    peer = median_seconds(lambda: statistics.fmean(row[1] for row in rows), 3), "bare Python loop"
    report("Figures of all velocities", ours, *peer, "100 ms")
    listing.sort(None)
    NOTE_ROWS.set(False)


def main():
    keep_freed_memory()
    sys.setswitchinterval(SWITCH_SECONDS)
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    with tempfile.TemporaryDirectory() as home:
        os.environ[HOME_VARIABLE] = home
        app = QApplication([])
        song = dense_song(int(sys.argv[1]) if sys.argv[1:] else 1_000_000)
        records = song.records.take(slice(PEER_ROWS + 100))
        stock = QTableView()
        stock.setModel(StockModel(records))
        stock.verticalHeader().setDefaultSectionSize(20)
        bench = Bench(song)
        editing(bench, records)
        stock.show()
        scrolling(bench, stock)
        selecting(bench, stock)
        stock.close()
        bench.window.activateWindow()
        sorting(bench, records)
        computing(bench, records)
        bench.window.may_close = lambda: True
        bench.window.close()
        app.processEvents()


if __name__ == "__main__":
    main()
