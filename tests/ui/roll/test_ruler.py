"""Arranging, and editing tempos, signatures and markers, in the ruler."""

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from midicsv_gui.formats.files import save
from midicsv_gui.song.kinds import Kind
from midicsv_gui.ui.playback.controls.readout import Readout
from tests.support.menus import menu_entry
from tests.support.modals import answering, type_path
from tests.support.roll import CTRL, notes, pixels
from tests.support.songs import melody, song_of
from tests.support.transforming import track

MARKERS, SETTINGS = 27, 42


@pytest.fixture
def hands(roll_of):
    """Half a bar of verse, half a bar of chorus that opens with a rest, and an ending."""
    marks = [(0, Kind.MARKER, b"Verse"), (960, Kind.MARKER, b"Chorus"), (1920, Kind.MARKER, b"End")]
    played = notes((0, 480, 60), (1200, 1440, 62), (1920, 2400, 64))
    pedal = [(1200, Kind.CONTROL, 0, 64, 127), (2400, Kind.CONTROL, 0, 64, 0)]
    hands = roll_of(song_of(track(marks, (1440, Kind.TEMPO, 400_000)), track(played, pedal)))
    hands.roll.grab()
    return hands


def menu_at(hands, tick, y=10):
    """The entries of the ruler's menu there, by their words."""
    ruler, place = hands.roll.ruler, hands.on_ruler(tick, y)
    local, screen = ruler.mapFrom(hands.window, place), hands.window.mapToGlobal(place)
    QApplication.sendEvent(ruler, QContextMenuEvent(QContextMenuEvent.Reason.Mouse, local, screen))
    menu = QApplication.activePopupWidget()
    menu.hide()
    return {a.text().replace("&", "").partition("\t")[0]: a for a in menu.actions() if a.text()}


def enter(text):
    box = QApplication.activePopupWidget()
    QTest.keyClicks(box.line, text)
    QTest.keyClick(box.line, Qt.Key.Key_Return)
    return box


def starts(hands):
    return [(start, pitch) for start, _, pitch in hands.notes()]


def markers(hands):
    return [(r.time, r.data) for r in hands.song.records if r.kind is Kind.MARKER]


def test_a_chorus_is_repeated_from_its_marker_with_pedal_tempo_and_marker(hands):
    menu = menu_at(hands, 1000, MARKERS)
    assert len(menu) == 8
    menu["Repeat Range"].trigger()
    assert starts(hands) == [(0, 60), (1200, 62), (2160, 62), (2880, 64)]
    assert markers(hands)[1:] == [(960, b"Chorus"), (1920, b"Chorus"), (2880, b"End")]
    assert hands.events(Kind.TEMPO) == [(1440, 400_000), (1920, 500_000), (2400, 400_000)]
    assert [(e[0], e[-1]) for e in hands.events(Kind.CONTROL)][1:3] == [(1920, 0), (2160, 127)]
    assert (hands.undo_steps, hands.document.loop.value) == (1, (1920, 2880))


def test_a_range_that_was_dragged_to_be_repeated_stops_looping(hands):
    hands.drag(hands.on_ruler(950), hands.on_ruler(1935))
    assert hands.document.looping.value
    hands.keys("Ctrl+Shift+D")
    assert (hands.document.loop.value, hands.document.looping.value) == ((1920, 2880), False)
    hands.keys("Ctrl+Z")
    assert (hands.document.loop.value, hands.document.looping.value) == ((960, 1920), True)


def test_the_edit_keys_act_on_a_dragged_range_until_something_else_is_picked(hands):
    hands.drag(hands.on_ruler(950), hands.on_ruler(1935))
    hands.keys("Ctrl+X")
    assert starts(hands) == [(0, 60), (960, 64)]
    hands.click(hands.on_ruler(0))
    hands.keys("Ctrl+V", "Ctrl+V")
    assert starts(hands) == [(240, 62), (1200, 62), (1920, 60), (2880, 64)]
    hands.keys("Del")
    assert starts(hands) == [(240, 62), (1920, 60), (2880, 64)]
    hands.click(hands.at(2100, 60))
    hands.keys("Del")
    assert starts(hands) == [(240, 62), (2880, 64)]


def test_a_section_is_picked_by_a_click_and_moved_by_a_drag_with_ctrl(hands):
    hands.click(hands.on_ruler(1700, MARKERS))
    assert hands.document.loop.value == (960, 1920)
    hands.drag(hands.on_ruler(1500), hands.on_ruler(10), held=CTRL)
    assert [name for _, name in markers(hands)] == [b"Chorus", b"Verse", b"End"]
    menu_at(hands, 500)["Keep Only Range"].trigger()
    assert (starts(hands), hands.document.loop.value) == ([(240, 62)], None)


def test_the_notes_of_a_range_keep_its_opening_rest(hands):
    hands.drag(hands.on_ruler(960), hands.on_ruler(1920))
    hands.keys("Shift+A", "Ctrl+C")
    hands.click(hands.on_ruler(2880))
    hands.keys("Ctrl+V")
    assert (starts(hands)[-1], hands.document.cursor.value) == ((3120, 62), 3840)


def test_a_tempo_is_added_edited_dragged_and_deleted(hands):
    hands.double_click(hands.on_ruler(480, SETTINGS))
    box = enter("fast")
    assert "“fast” is no tempo" in box.refusal.text()
    box.line.selectAll()
    enter("60")
    hands.roll.grab()
    hands.drag(hands.on_ruler(520, SETTINGS), hands.on_ruler(280, SETTINGS))
    hands.roll.grab()
    hands.double_click(hands.on_ruler(1480, SETTINGS))
    enter("100 bpm")
    assert hands.events(Kind.TEMPO) == [(240, 1_000_000), (1440, 600_000)]
    hands.roll.grab()
    menu_at(hands, 280, SETTINGS)["Delete Tempo"].trigger()
    assert (hands.events(Kind.TEMPO), hands.undo_steps) == ([(1440, 600_000)], 4)


def test_signatures_and_markers_are_added_from_the_menu(hands):
    for entry, text in (("Time Signature", "6/8"), ("Key", "F# minor"), ("Marker", "Coda")):
        menu_at(hands, 2400)[f"Add {entry}…"].trigger()
        enter(text)
    assert hands.events(Kind.TIME_SIGNATURE) == [(1920, 6, 3, 36, 8)]
    assert hands.events(Kind.KEY_SIGNATURE) == [(2400, 3, 1)]
    assert markers(hands)[-1] == (2400, b"Coda")


def test_a_dragged_time_signature_lands_on_a_bar_line_of_the_metre_before_it(roll_of):
    hands = roll_of(song_of([(0, Kind.MARKER, b"A"), (1920, Kind.TIME_SIGNATURE, 6, 3, 36, 8)]))
    hands.roll.grab()
    hands.drag(hands.on_ruler(1950, SETTINGS), hands.on_ruler(3500, SETTINGS))
    assert hands.events(Kind.TIME_SIGNATURE)[0][0] == 3840


def test_a_key_that_every_staff_has_is_one_mark(roll_of):
    hands = roll_of(song_of(*[track((0, Kind.KEY_SIGNATURE, 0, 0), melody(60))] * 2))
    menu_entry(hands.window, "Edit/Ruler/Key at Cursor").trigger()
    enter("Eb")
    assert hands.events(Kind.KEY_SIGNATURE) == [(0, -3, 0)] * 2


def test_a_click_on_the_readout_edits_the_tempo_in_force(hands):
    hands.click(hands.on_ruler(1920))
    hands.click(hands.place(hands.window.findChild(Readout).tempo, 10, 5))
    assert QApplication.activePopupWidget().line.text() == "150"
    enter("75")
    assert hands.events(Kind.TEMPO) == [(1440, 800_000)]


def test_looping_takes_the_song_s_own_loop_points(roll_of):
    points = [(480, Kind.MARKER, b"loopStart"), (1440, Kind.MARKER, b"loopEnd")]
    hands = roll_of(song_of(track(points, melody(60, 62, 64, 65))))
    hands.keys("Ctrl+L")
    assert hands.document.loop.value == (480, 1440)
    hands.drag(hands.on_ruler(2000), hands.on_ruler(2400))
    menu_at(hands, 0)["Loop at the Song's Loop Points"].trigger()
    assert hands.document.loop.value == (480, 1440)


def test_a_song_is_imported_in_one_undo_step(hands, tmp_path):
    save(song_of(melody(72)), tmp_path / "more.mid")
    with answering(type_path(tmp_path / "more.mid")):
        menu_entry(hands.window, "File/Import/Song at the End").trigger()
    assert (starts(hands)[-1], hands.undo_steps) == ((3840, 72), 1)
    hands.document.undo_stack.undo()
    assert len(hands.notes()) == 3


def test_a_range_pasted_in_the_table_goes_in_as_a_range_at_the_current_row(hands):
    menu_at(hands, 1000, MARKERS)["Copy Range"].trigger()
    hands.page.table.setFocus()
    hands.document.selection.set([int(hands.song.notes.on_row[2])])
    hands.page.active_view = hands.page.table
    menu_entry(hands.window, "Edit/Paste").trigger()
    assert starts(hands) == [(0, 60), (1200, 62), (2160, 62), (2880, 64)]


def test_the_ruler_names_the_tempo_that_was_set_before_the_view(hands):
    def last_line(tick):
        hands.view.scroll_to(tick)
        return pixels(hands.roll.ruler)[SETTINGS - 4 : SETTINGS + 4, 4:40]

    hands.view.zoom_time(4, 0)
    assert (len(np.unique(last_line(200))), len(np.unique(last_line(1800))) > 2) == (1, True)


def test_undo_and_redo_take_the_range_along(hands):
    loop, stack = hands.document.loop, hands.document.undo_stack
    menu_at(hands, 1000, MARKERS)["Repeat Range"].trigger()
    menu_entry(hands.window, "Edit/Ruler/Cut Out Range").trigger()
    seen = []
    for index in (1, 0, 1, 2, 0):
        stack.setIndex(index)
        seen.append(loop.value)
    assert seen == [(1920, 2880), (960, 1920), (1920, 2880), None, (960, 1920)]
    menu_entry(hands.window, "Edit/Delete").trigger()
    assert (starts(hands), loop.value) == ([(0, 60), (1920, 64)], (960, 1920))


def test_the_remarks_on_an_import_name_the_file_once_and_offer_no_rows(hands, tmp_path):
    save(song_of(track([(0, Kind.TEMPO, 900_000)], melody(72))), tmp_path / "slow.mid")
    with answering(type_path(tmp_path / "slow.mid")):
        menu_entry(hands.window, "File/Import/Song Side by Side").trigger()
    (notice,) = hands.page.banner.notices
    assert (notice.text.count("slow.mid"), "tempo" in notice.text, notice.buttons) == (1, True, {})
