"""The piano roll at a million records, or on the files given, in the real window.

A frame is one real input event and the painting that follows. The peer is the usual way to draw
a roll: a QPainter rectangle for each note in view. Set QT_SCALE_FACTOR=2 for double density.
"""

import itertools
import os
import statistics
import sys
import tempfile
import time
from pathlib import Path

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

import numpy as np
from PySide6.QtCore import QPoint, QRectF
from PySide6.QtGui import QColor, QPainter
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from midicsv_gui.folders import HOME_VARIABLE
from midicsv_gui.formats.files import load
from midicsv_gui.song.draft import Draft
from midicsv_gui.song.records import Col
from midicsv_gui.ui.document.document import Document
from midicsv_gui.ui.main_window import build_window
from midicsv_gui.ui.roll.pane import RollPane
from tests.benchmarks.event_loop import wait
from tests.benchmarks.measure import median_seconds, report
from tests.support.roll import CTRL, SHIFT, Hands
from tests.support.songs import dense_song

FRAMES = 20


def crowded_song():
    """The worst case: every note is in the velocity lane, and many have a warning."""
    song = dense_song(tracks=1)
    draft, ends = Draft(song), song.notes.off_row[::3]
    draft.set(ends, {Col.TIME: song.records.time[ends] + 2000})
    song.apply(draft.edit("Overlap"))
    return song


def settle(document):
    """Until the first check and the overview are done."""
    while document.validation.pending:
        wait(0.05)
    wait(0.5)


def frame_seconds(act):
    """`act` is given 1 and -1 in turn, so that the view stays about where it is."""
    turns = itertools.cycle([1, -1])

    def frame():
        act(next(turns))
        QApplication.processEvents()

    return median_seconds(frame, FRAMES)


def plain_painting_seconds(hands):
    view, notes, picture = hands.view, hands.song.notes, hands.roll.canvas.grab()
    colour = QColor("steelblue")

    def paint():
        seen = (notes.start <= view.right) & (notes.end >= view.left)
        columns = view.x(notes.start[seen]), view.x(notes.end[seen]), notes.pitch[seen]
        rows, height = {pitch: view.y(pitch) for pitch in view.pitches}, view.row_height
        with QPainter(picture) as painter:
            for left, right, pitch in zip(*(column.tolist() for column in columns), strict=True):
                if pitch in rows:
                    painter.fillRect(
                        QRectF(left, rows[pitch], max(right - left, 1), height), colour
                    )

    return median_seconds(paint, 3)


def drag_seconds(hands, place, selected):
    hands.press(place)
    seconds = frame_seconds(lambda way: hands.move(place + QPoint(180 * way, 2 + way)))
    assert bool(hands.roll.workspace.sounding.value) == bool(selected), "the press missed"
    assert hands.roll.workspace.scene.picked.size == selected
    hands.keys("Esc")
    hands.release(place)
    return seconds


def after_edit_seconds(hands, rows, column):
    """The roll's share of an edit, from hearing of it to being painted, in a roll on its own."""
    document = Document(hands.song.snapshot())
    song, pane, view = document.song, RollPane(document), hands.view
    pane.resize(hands.roll.size())
    pane.show()
    settle(document)
    pane.workspace.viewport.frame_time(view.left, view.right)
    pane.workspace.viewport.frame_pitches(view.pitches[-1], view.pitches[0])
    document.selection.set(rows)
    times = []
    for way in [1, -1] * (FRAMES // 2):
        rows, draft = document.selection.rows, Draft(song)
        if column is Col.TIME:
            draft.set(rows, {column: song.records.time[rows] + way * song.ticks_per_quarter})
        else:
            draft.set(rows[0], {column: 64 + way})
        change = song.apply(draft.edit("Edit"))
        document.selection.follow(change)
        document.validation.follow(change, meanwhile=lambda: None)
        # Asking does the check that a large song would put off until its table is painted.
        _ = document.validation.report
        start = time.perf_counter()
        document.changed.emit(change)
        QApplication.processEvents()
        times.append(time.perf_counter() - start)
    pane.close()
    hands.window.activateWindow()
    QTest.qWaitForWindowActive(hands.window)
    return statistics.median(times)


def measure(hands, name, goal):
    view, scene = hands.view, hands.roll.workspace.scene
    notes = scene.within(view.tick_at(300), view.tick_at(600), view.pitches[-3], view.pitches[3])
    note = notes[len(notes) // 2]
    middle = (scene.start[note] + scene.end[note]) / 2
    place = hands.at(middle, int(hands.song.notes.pitch[note]))
    peer = plain_painting_seconds(hands)

    def show(what, seconds, goal=goal):
        report(f"{name}: {what}", seconds, peer, "a rectangle a note", goal)

    show("drag a note", drag_seconds(hands, place, 1))
    hands.keys("Ctrl+A")
    show("drag every note", drag_seconds(hands, place, len(scene.shown)))
    hands.keys("Esc")
    show("rubber band", drag_seconds(hands, hands.at(middle, view.pitches[0]), 0))
    hands.keys("Ctrl+2")
    show("draw velocities", drag_seconds(hands, hands.in_lane("velocity", middle, 64), 0))
    hands.keys("Ctrl+1")
    playhead = hands.document.playhead
    show("playhead", frame_seconds(lambda way: playhead.set(middle + 20 * way / view.scale)))
    playhead.set(None)
    rows = scene.picking(np.array([note])).rows
    for what, column in (("velocity", Col.P2), ("time", Col.TIME)):
        show(
            f"right again after a change of {what}",
            after_edit_seconds(hands, rows, column),
            "",
        )
    show("scroll", frame_seconds(lambda way: hands.wheel(place, -way, SHIFT)))
    show("zoom", frame_seconds(lambda way: hands.wheel(place, way, CTRL)))


def run(window, name, song):
    hands = Hands(window.add_document(Document(song)))
    settle(hands.document)
    first = song.end_tick // 3
    hands.view.frame_time(first, first + 32 * song.ticks_per_quarter)
    measure(hands, f"{name}, 8 bars", "16 ms")
    hands.keys("Ctrl+0")
    measure(hands, f"{name}, whole song", "33 ms")
    window.remove_document(hands.document)


def main():
    with tempfile.TemporaryDirectory() as home:
        os.environ[HOME_VARIABLE] = home
        app = QApplication([])
        window = build_window()
        window.resize(1280, 720)
        window.show()
        window.activateWindow()
        app.processEvents()
        for path in map(Path, sys.argv[1:]):
            run(window, path.name, load(path).song)
        if not sys.argv[1:]:
            run(window, "A million records", dense_song())
            run(window, "A million in one track, overlapping", crowded_song())
        window.close()


if __name__ == "__main__":
    main()
