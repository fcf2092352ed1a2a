import random

import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtWidgets import QApplication

from midicsv_gui.editing.cells.columns import COLUMNS
from midicsv_gui.editing.cells.columns import Column as C
from midicsv_gui.song.edit import Edit
from midicsv_gui.song.finding import Severity
from midicsv_gui.song.kinds import Kind
from midicsv_gui.song.records import MISSING, Col, Records
from midicsv_gui.song.song import Song
from midicsv_gui.ui.document.document import Document
from midicsv_gui.ui.settings.setting import Setting
from midicsv_gui.ui.settings.shared import FOLLOW_PLAYHEAD, PLAYING_ORDER
from midicsv_gui.ui.table.model.model import TableModel
from midicsv_gui.ui.table.options import KEEP_SORTED
from midicsv_gui.ui.table.pane import TablePane
from midicsv_gui.ui.widgets.theme import colours
from tests.support.seeds import seeds
from tests.support.songs import dense_song, melody, song_of

LEFT = Qt.MouseButton.LeftButton
CTRL = Qt.KeyboardModifier.ControlModifier


def headings(user):
    return [user.pane.model.headerData(c, Qt.Orientation.Horizontal) for c in COLUMNS[5:8]]


def test_a_row_shows_its_record_and_what_follows_from_it(user):
    assert [user.text(9, column) for column in COLUMNS] == [
        *("1", "960", "1:3:000", "0:01.000", "Note_on_c", "0", "64", "70", "", ""),
        *("960", "E4, 1/2", ""),
    ]


def test_the_headings_describe_most_rows_in_sight_whichever_is_current(user_of):
    faders = [(0, Kind.CONTROL, 0, 7, value) for value in range(60)]
    user = user_of(song_of([*faders, *melody(*[60] * 200)]))
    assert (user.current[0], headings(user)) == (0, ["Channel", "Controller", "Value"])
    user.view.verticalScrollBar().setValue(58)
    user.click(59, C.TIME)
    assert headings(user) == ["Channel", "Note", "Velocity"]


def test_the_headings_name_no_fields_over_a_song_s_unlike_opening_rows(user_of):
    opening = [(0, Kind.TEMPO, 500_000), *[(0, Kind.LYRIC, b"la")] * 80]
    user = user_of(song_of([*opening, *melody(60)]))
    assert headings(user) == ["", "", ""]
    user.view.verticalScrollBar().setValue(10)
    assert headings(user)[0] == "Text"


def test_the_headings_name_only_the_channel_where_notes_and_controllers_take_turns(user_of):
    kinds = (Kind.NOTE_ON, Kind.CONTROL)
    user = user_of(song_of([(n, kinds[n % 2], 0, 1 + n // 2, 64) for n in range(200)]))
    user.view.verticalScrollBar().setValue(50)
    assert headings(user) == ["Channel", "", ""]


def test_a_number_that_its_heading_does_not_describe_is_labelled(user_of):
    user = user_of(song_of([(0, Kind.CONTROL, 0, 7, 100), *melody(*range(60, 70))]))

    def is_labelled(place):
        cell = user.view.cell_rect(place, C.FIELD_3).adjusted(3, 3, 0, -3)
        image = user.view.viewport().grab(cell).toImage()
        return len({image.pixel(x, y) for x in range(12) for y in range(image.height())}) > 1

    assert [is_labelled(place) for place in (0, 2, 3)] == [True, True, False]


def test_a_heading_selects_what_it_names_even_from_the_header_row(user, qtbot):
    at = QPoint(user.point(7, C.FIELD_3).x(), 9)
    qtbot.mouseClick(user.view.horizontalHeader().viewport(), LEFT, pos=at)
    user.type("55")
    user.press("Return")
    assert [user.text(row, C.FIELD_3) for row in (0, 4, 5, 6, 7)] == ["480", "55", "0", "100", "55"]


@pytest.mark.parametrize("typed", ["", "5"])
def test_enter_returns_to_the_column_where_tabs_began(user, typed):
    user.click(4, C.FIELD_1)
    for key in ("Tab", "Tab", "Return"):
        user.type(typed)
        user.press(key)
    assert user.current == (5, C.FIELD_1)
    for key in ("Tab", "Down", "Return"):
        user.type(typed)
        user.press(key)
    assert user.current == (7, C.FIELD_2)


def test_the_model_passes_qt_s_tester_through_edits_and_filters(user, qtmodeltester):
    qtmodeltester.check(user.pane.model)
    user.enter(4, C.FIELD_3, "abc")
    user.press("Ins", "Del", "F4", "Ctrl+Z")
    user.filter("channel == 3")
    assert user.pane.model.rowCount() == 0
    user.choose("Table/Filter/Clear Filter")
    user.press("Ctrl+A", "Del", "Ctrl+Z")
    qtmodeltester.check(user.pane.model)


def test_markup_in_a_text_stays_text_in_its_tooltip(user_of):
    user = user_of(song_of([(0, Kind.TITLE, b"<b>bold or not</b>")]))
    assert "&lt;b&gt;" in user.pane.model.index(2, C.FIELD_1).data(Qt.ItemDataRole.ToolTipRole)


def test_hidden_columns_and_widths_are_remembered(user, qtbot):
    user.choose("View/Table Columns/Seconds")
    header = user.view.horizontalHeader()
    edge = QPoint(header.sectionSize(C.TRACK) - 1, 5)
    qtbot.mousePress(header.viewport(), LEFT, pos=edge)
    qtbot.mouseMove(header.viewport(), edge + QPoint(40, 0))
    qtbot.mouseRelease(header.viewport(), LEFT, pos=edge + QPoint(40, 0))
    for setting in Setting.declared:
        setting.forget()
    later = TablePane(Document(Song.empty()))
    qtbot.addWidget(later)
    assert later.view.isColumnHidden(C.SECONDS)
    assert later.view.columnWidth(C.TRACK) == edge.x() + 41


def test_nothing_is_typed_into_a_hidden_column(user):
    user.select(4, C.FIELD_2, 4, C.FIELD_3)
    user.choose("View/Table Columns/Field 2")
    user.type("9")
    user.press("Return")
    assert user.text(4, C.FIELD_2) == "60"


def test_keys_move_about_as_in_a_spreadsheet(user):
    user.click(2, C.TYPE)
    for key, cell in [
        ("Right", (2, C.FIELD_1)),
        ("Right", (2, C.DURATION)),
        ("Home", (2, C.TRACK)),
        ("Ctrl+Down", (11, C.TRACK)),
        ("Ctrl+End", (18, C.TRACK)),
        ("Shift+Return", (17, C.TRACK)),
        ("Ctrl+Home", (0, C.TRACK)),
    ]:
        user.press(key)
        assert (user.current, user.selected) == (cell, [cell[0]]), key


def test_ranges_are_dragged_added_and_taken_away(user, qtbot):
    viewport = user.view.viewport()
    qtbot.mousePress(viewport, LEFT, pos=user.point(4, C.FIELD_3))
    qtbot.mouseMove(viewport, user.point(7, C.FIELD_3))
    qtbot.mouseRelease(viewport, LEFT, pos=user.point(7, C.FIELD_3))
    assert (user.selected, user.current[0]) == ([4, 5, 6, 7], 4)
    user.click(5, C.FIELD_3, CTRL)
    user.click(9, C.FIELD_3, CTRL)
    assert user.selected == [4, 6, 7, 9]
    assert sorted(index.row() for index in user.view.selectedIndexes()) == [4, 6, 7, 9]
    qtbot.waitUntil(
        lambda: "Count 3   Sum 190   Mean 63.33   Min 30   Max 90" in user.pane.info.summary
    )


def test_headers_select_whole_rows_and_columns(user, qtbot):
    gutter, header = user.view.verticalHeader(), user.view.horizontalHeader()
    qtbot.mouseClick(gutter.viewport(), LEFT, pos=QPoint(9, user.point(7, 0).y()))
    assert (user.selected, user.cells.ranges.whole) == ([7], True)
    qtbot.mouseClick(header.viewport(), LEFT, pos=QPoint(user.point(7, C.FIELD_3).x(), 9))
    assert (len(user.selected), user.current) == (19, (7, C.FIELD_3))


def test_qt_s_own_selection_calls_reach_the_document(user):
    user.view.selectRow(6)
    assert (user.selected, user.document.selection.current) == ([6], 6)


def test_the_context_menu_offers_the_row_s_fixes(user):
    user.enter(4, C.FIELD_3, "300")
    user.press("Up")
    at = user.point(4, C.FIELD_3)
    QApplication.sendEvent(
        user.view.viewport(), QContextMenuEvent(QContextMenuEvent.Reason.Mouse, at, at)
    )
    menu = QApplication.activePopupWidget()
    next(action for action in menu.actions() if "into range" in action.text()).trigger()
    menu.close()
    assert user.text(4, C.FIELD_3) == "127"


def test_picking_a_row_auditions_it_and_sets_track_and_cursor_without_seeking(user, qtbot):
    heard = []
    user.document.auditionRequested.connect(lambda rows: heard.append(rows.tolist()))
    with qtbot.assertNotEmitted(user.document.seekRequested):
        user.click(14, C.TIME)
        user.press("Down", "Right")
    assert heard == [[14], [15]]
    assert (user.document.active_track.value, user.document.cursor.value) == (2, 240)
    user.document.cursor.set(0)
    user.click(15, C.TIME)
    assert user.document.cursor.value == 240


def test_a_selection_made_elsewhere_comes_into_sight_also_under_a_filter(user_of):
    user = user_of(song_of(melody(*range(20, 120))))
    user.filter("is_on")
    user.document.selection.set([150, 151], current=151)
    assert (user.current[0], user.selected) == (150, [150, 151])
    assert user.view.currentIndex().row() in user.view.places_in_sight()
    assert user.document.cursor.value == 0


def test_the_table_scrolls_to_a_cursor_set_elsewhere(user_of, qtbot):
    user = user_of(song_of(melody(*range(20, 120))))
    user.document.cursor.set(70 * 480 - 5)
    qtbot.waitUntil(lambda: 141 in user.view.places_in_sight())
    assert user.selected == []


def test_undo_brings_what_it_changes_into_sight(user_of):
    user = user_of(song_of(melody(*range(20, 120))))
    user.enter(4, C.FIELD_3, "1")
    user.press("Ctrl+End", "Ctrl+Z")
    assert 4 in user.view.places_in_sight()


def test_an_edit_elsewhere_does_not_scroll_the_table(user_of):
    user = user_of(song_of(melody(*range(20, 120))))
    user.click(4, C.TIME)
    user.view.verticalScrollBar().setValue(100)
    user.document.apply(Edit.remove([2, 3]))
    assert (user.view.places_in_sight().start, user.current[0]) == (100, 2)


def test_a_finding_is_painted_on_its_cell_and_on_the_scroll_bar(user_of):
    user = user_of(song_of(melody(*range(20, 120))))

    def red_in(image, area):
        pixels = (
            (x, y)
            for x in range(area.left(), area.right())
            for y in range(area.top(), area.bottom())
        )
        return any(image.pixelColor(x, y) == colours().error for x, y in pixels)

    bar, cell = user.view.verticalScrollBar(), user.view.cell_rect(4, C.FIELD_3)
    assert not red_in(bar.grab().toImage(), bar.rect())
    user.document.apply(Edit.set_cells([4, 150], {Col.P2: 300}))
    assert red_in(user.view.viewport().grab().toImage(), cell)
    assert red_in(bar.grab().toImage(), bar.rect())
    assert bar.marks(Severity.ERROR, 4) == [0, 2]


def test_the_playhead_is_marked_and_followed_unless_the_user_is_busy(user_of, qtbot):
    user = user_of(song_of(melody(*range(20, 120))))

    def play(note):
        user.document.playhead.set(note * 480 + 1.5)
        qtbot.waitUntil(lambda: user.pane.playhead.place == 2 + 2 * note)
        return user.pane.playhead.place in user.view.places_in_sight()

    assert play(50)
    FOLLOW_PLAYHEAD.set(False)
    assert not play(10)
    FOLLOW_PLAYHEAD.set(True)
    user.click(102, C.FIELD_3)
    user.type("1")
    assert not play(90)
    user.document.playhead.set(None)
    qtbot.waitUntil(lambda: user.pane.playhead.place is None)


def test_qt_never_visits_every_row(user_of, monkeypatch):
    visits = []
    row_at = TableModel.row_at
    monkeypatch.setattr(TableModel, "row_at", lambda *a: visits.append(1) or row_at(*a))
    user = user_of(dense_song(40_000))
    for key in ("Ctrl+A", "F4", "Ctrl+End", "Ctrl+Shift+Home", "Ctrl+K", "Del", "Ctrl+Z"):
        user.press(key)
        user.pane.grab()
    assert 0 < len(visits) < 20_000


def wrecked_song(seed):
    rng = np.random.default_rng(seed)
    odd = [MISSING, -1, 0, 0, 1, 1, 9, 60, 300, 2**31 - 1]
    times = rng.choice([MISSING, -5, 0, 480, 2**40, 2**62], 40)
    columns = rng.choice(odd, (6, 40))
    return Song(Records.build(columns[0], times, rng.integers(0, len(Kind), 40), *columns[1:]))


@pytest.mark.parametrize("seed", seeds(4))
def test_any_keys_on_any_song_raise_nothing_and_can_be_undone(qtbot, user, user_of, seed):
    user = user_of(wrecked_song(seed)) if seed % 2 else user
    before, rng = user.lines, random.Random(seed)
    keys = [
        *("Up", "Down", "Down", "Left", "Right", "Right", "Tab", "PgDown", "Ctrl+Up", "Ctrl+K"),
        *("Shift+Down", "Shift+Down", "Shift+Right", "Ctrl+Shift+G", "Ins", "Del", "Alt+Up"),
        *("Alt+Down", "Ctrl+Shift+D", "Ctrl+Shift+K", "Ctrl+D", "Ctrl+R", "Ctrl+Z"),
        *("Ctrl+C", "Ctrl+X", "Ctrl+V", "Ctrl+Shift+V", "Ctrl+Del", "Shift+F4"),
    ]
    commands = ["Sort/Sort Descending", "Sort/Clear Sorting", "Copy and Paste/Copy With Headings"]
    entries = ["5", "C4", "x", "1/8", "2:1", "=time+1", "tempo", "comment", "9" * 19, "3 s"]
    for _ in range(80):
        if rng.random() < 0.7:
            user.press(rng.choice(keys))
        elif rng.random() < 0.7:
            user.type(rng.choice(entries))
            user.press("Return", "Esc")
        else:
            rng.choice([KEEP_SORTED, PLAYING_ORDER]).set(rng.random() < 0.5)
            user.pane.filter_bar.toggle("groups", "Notes")
            user.choose(f"Table/{rng.choice(commands)}")
            if block := user.cells.rectangle():
                user.view.fill_handle.dropped.emit(block, rng.randrange(len(user.listed)), False)
        assert user.cells.ranges.rows.tolist() == user.selected
        user.view.viewport().repaint()
    QApplication.clipboard().clear()
    user.document.undo_stack.setIndex(0)
    assert user.lines == before
