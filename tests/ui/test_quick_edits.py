"""What is kept or put off to make an edit quick never shows."""

import random

import pytest
from PySide6.QtCore import QEvent, QObject, QPoint, QRect, Qt

from midicsv_gui.song.edit import Edit
from midicsv_gui.song.finding import Severity
from midicsv_gui.song.kinds import Kind
from midicsv_gui.song.records import Col, Record, Records
from midicsv_gui.ui.document.validation import SMALL_SONG
from midicsv_gui.ui.table.model.cells import shown_texts
from tests.support.bands import band
from tests.support.roll import pixels
from tests.support.seeds import seeds
from tests.support.songs import dense_song

Key = Qt.Key


@pytest.mark.parametrize("seed", seeds(2))
def test_the_tables_texts_are_those_that_it_would_spell_afresh(open_song, seed):
    rng, page = random.Random(seed), open_song(band(seed))
    song, model = page.document.song, page.table.view.model()
    rows = range(song.tracks[1].start, song.tracks[1].stop + 1)
    for _ in range(25):
        assert [model.line(row).texts for row in rows] == [shown_texts(song, row) for row in rows]
        col = rng.choice([Col.TIME, Col.P0, Col.P1, Col.P2])
        page.document.apply(Edit.set_cells(rng.choice(rows), {col: rng.choice([0, 9, 61, 700])}))


@pytest.mark.parametrize("seed", seeds(2))
def test_the_table_on_the_screen_is_what_it_would_paint_afresh(open_song, qtbot, qapp, seed):
    rng, page = random.Random(seed), open_song(band(seed))
    document, view = page.document, page.table.view
    keys = [Key.Key_Up, Key.Key_Down, Key.Key_Down, Key.Key_Left, Key.Key_Right, Key.Key_PageDown]

    def near():
        return min(view.cells.row + rng.randrange(3), len(document.song) - 1)

    def recolour():
        track = rng.choice(document.song.track_numbers[:3])
        document.tracks.update(track, colour=rng.choice(["red", "blue"]))

    steps = [
        *[lambda: qtbot.keyClick(view, rng.choice(keys))] * 3,
        lambda: qtbot.keyClick(view, rng.choice(keys), Qt.KeyboardModifier.ShiftModifier),
        lambda: document.apply(Edit.set_cells(near(), {Col.P2: rng.choice([0, 5, 300])})),
        lambda: document.apply(Edit.remove(near())),
        lambda: document.apply(Edit.set_cells(0, {Col.P0: rng.randrange(2)})),
        recolour,
        lambda: document.selection.set([near()]),
        lambda: rng.choice([view, page.roll]).setFocus(),
        lambda: view.verticalScrollBar().setValue(view.places_in_sight().start + 1),
        document.undo_stack.undo,
    ]
    for _ in range(60):
        for step in rng.choices(steps, k=rng.randint(1, 2)):
            step()
        qapp.processEvents()
        qapp.processEvents()
        window = view.window()
        screen = view.screen().grabWindow(window.winId())
        for part in (view.viewport(), view.verticalHeader(), view.horizontalHeader()):
            box = QRect(part.mapTo(window, QPoint()), part.size())
            shown = screen.copy(box).toImage()
            assert shown == window.grab(box).toImage().convertToFormat(shown.format())


class PaintLog(QObject):
    def __init__(self, *widgets):
        super().__init__()
        self.painted = []
        for widget in widgets:
            widget.installEventFilter(self)

    def eventFilter(self, watched, event):
        if event.type() == QEvent.Type.Paint:
            self.painted.append(watched)
        return False


def test_the_roll_of_a_large_song_catches_up_with_a_cell_typed_in_the_table(open_song, qtbot):
    page = open_song(dense_song(2 * SMALL_SONG))
    cells, canvas = page.table.view.viewport(), page.roll.canvas
    page.table.view.setFocus()
    qtbot.waitUntil(lambda: not page.document.validation.pending)
    qtbot.wait(20)
    before, log = pixels(canvas), PaintLog(cells, canvas)
    page.document.apply(Edit.set_cells(page.document.song.notes.on_row[0], {Col.P2: 0}))
    qtbot.waitUntil(lambda: canvas in log.painted)
    assert log.painted[0] is cells
    assert (pixels(canvas) != before).any()


def test_marks_stay_on_their_rows_until_an_insertion_has_been_checked(open_song, qtbot):
    song = dense_song(2 * SMALL_SONG)
    wrong = int(song.notes.on_row[3])
    song.apply(Edit.set_cells(wrong, {Col.P2: 300}))
    document = open_song(song).document
    validation = document.validation
    qtbot.waitUntil(lambda: not validation.pending)
    document.apply(Edit.insert(wrong, Records.of([Record.line(Kind.COMMENT, b"# new")])))
    assert validation.pending
    assert validation.rows(Severity.ERROR).tolist() == [wrong + 1]
    assert [len(validation.at(row)) for row in (wrong, wrong + 1)] == [0, 1]
    qtbot.waitUntil(lambda: not validation.pending)
    assert [finding.row for finding in validation.report] == [wrong + 1]
