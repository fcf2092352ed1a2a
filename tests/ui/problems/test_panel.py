import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QApplication, QListWidget

from midicsv_gui.song.edit import Edit
from midicsv_gui.song.kinds import Kind
from midicsv_gui.song.records import Col
from midicsv_gui.ui.problems.feature import ProblemsFeature
from midicsv_gui.ui.problems.tree import PAGE
from tests.support.menus import menu_entry
from tests.support.modals import answering, press
from tests.support.songs import melody, song_of

Key = Qt.Key
LOUD, LOUDER, UNENDED = 2, 6, 8


@pytest.fixture
def panel(window):
    return window.feature(ProblemsFeature).panel


@pytest.fixture
def document(open_song):
    song = song_of([*melody(60, 62, 64), (1440, Kind.NOTE_ON, 0, 65, 90)])
    song.apply(Edit.set_cells([LOUD, LOUDER], {Col.P2: [200, 300]}))
    return open_song(song).document


def headings(panel):
    items = map(panel.tree.topLevelItem, range(panel.tree.topLevelItemCount()))
    return [(item.text(0), item.text(1), item.isExpanded()) for item in items]


def rules_of(document):
    return [finding.rule for finding in document.validation.report]


def click(qtbot, panel, item):
    centre = panel.tree.visualItemRect(item).center()
    qtbot.mouseClick(panel.tree.viewport(), Qt.MouseButton.LeftButton, pos=centre)


def test_findings_are_grouped_with_errors_open_and_warnings_closed(window, panel, document):
    assert headings(panel) == [("Value out of range", "2", True), ("Note never ended", "1", False)]
    assert panel.summary.text() == "2 errors, 1 warning"
    counts = window.feature(ProblemsFeature).counts.buttons.values()
    assert [button.text() for button in counts] == ["2", "1"]


def test_the_list_follows_edits_and_tabs(qtbot, window, panel, document, open_song):
    document.apply(Edit.remove(UNENDED))
    qtbot.waitUntil(lambda: panel.summary.text() == "2 errors")
    other = open_song(song_of(melody(60)))
    assert (headings(panel), panel.summary.text()) == ([], "No problems")
    window.remove_document(other.document)
    assert panel.summary.text() == "2 errors"


def test_a_click_goes_to_the_cell(qtbot, panel, document):
    with qtbot.waitSignal(document.cellRequested) as request:
        click(qtbot, panel, panel.tree.topLevelItem(0).child(1))
    assert request.args == [LOUDER, Col.P2]
    assert document.selection.current == LOUDER


def test_arrow_keys_show_each_row_and_keep_the_focus(qtbot, window, panel, document):
    qtbot.keySequence(window, QKeySequence("Ctrl+Shift+M"))
    panel.tree.setCurrentItem(panel.tree.topLevelItem(0))
    for row in (LOUD, LOUDER):
        qtbot.keyClick(panel.tree, Key.Key_Down)
        assert document.selection.current == row
    assert panel.tree.hasFocus()
    assert panel.detail.text() == "Fix: Bring into range"


def test_f8_goes_round_the_problems_and_shift_goes_back(qtbot, document):
    visited = []
    for modifier in [Qt.KeyboardModifier.NoModifier] * 4 + [Qt.KeyboardModifier.ShiftModifier] * 2:
        qtbot.keyClick(QApplication.focusWidget(), Key.Key_F8, modifier)
        visited.append(document.selection.current)
    assert visited == [LOUD, LOUDER, UNENDED, LOUD, UNENDED, LOUDER]


def test_fixing_one_finding_leads_to_the_next(qtbot, panel, document):
    click(qtbot, panel, panel.tree.topLevelItem(0).child(0))
    panel.fix_button.click()
    assert document.song.records.p2[[LOUD, LOUDER]].tolist() == [127, 300]
    assert panel.tree.entry.finding.row == LOUDER


def test_fixing_a_whole_rule_is_one_undo_step(qtbot, panel, document):
    click(qtbot, panel, panel.tree.topLevelItem(0))
    panel.fix_button.click()
    assert rules_of(document) == ["note-never-ended"]
    document.undo_stack.undo()
    assert document.song.records.p2[[LOUD, LOUDER]].tolist() == [200, 300]


def test_a_fix_pressed_straight_after_an_edit_mends_the_right_row(qtbot, panel, document):
    click(qtbot, panel, panel.tree.topLevelItem(0).child(0))
    document.apply(Edit.insert(1, document.song.records.take(0)))
    panel.fix_button.click()
    assert document.song.records.p2[[LOUD + 1, LOUDER + 1]].tolist() == [127, 300]


def test_fix_all_safe_leaves_what_would_be_a_guess(panel, document):
    panel.safe_button.click()
    assert rules_of(document) == ["out-of-range"] * 2
    assert document.undo_stack.count() == 1


def test_fix_all_errors_says_what_it_will_guess(window, document):
    with answering(press("Fix Errors")) as said:
        menu_entry(window, "Edit/Problems/Fix All Errors").trigger()
    assert "Value out of range (2): Bring into range" in said[0]
    assert rules_of(document) == ["note-never-ended"]


def test_the_current_row_is_fixed_from_the_keyboard(qtbot, document):
    document.cellRequested.emit(UNENDED, None)
    qtbot.keyClick(QApplication.focusWidget(), Key.Key_Period, Qt.KeyboardModifier.ControlModifier)
    for key in (Key.Key_Down, Key.Key_Return):
        qtbot.keyClick(QApplication.activePopupWidget(), key)
    assert document.undo_stack.undoText() == "Delete the note"
    assert len(document.song.notes) == 3


def test_a_rule_is_switched_off_in_the_list_and_on_again_in_the_dialog(
    qtbot, window, panel, document
):
    panel.tree.setCurrentItem(panel.tree.topLevelItem(1))
    panel.tree.customContextMenuRequested.emit(panel.tree.rect().center())
    menu = QApplication.activePopupWidget()
    menu.actions()[-1].trigger()
    menu.close()
    qtbot.waitUntil(lambda: panel.summary.text() == "2 errors · 1 rule off")

    menu_entry(window, "Edit/Problems/Rules").trigger()
    dialog = QApplication.activeModalWidget()
    switches = dialog.findChild(QListWidget)
    switches.setCurrentItem(*switches.findItems("Note never ended", Qt.MatchFlag.MatchExactly))
    qtbot.keyClick(switches, Key.Key_Space)
    dialog.close()
    assert "note-never-ended" in rules_of(document)


def test_a_long_group_is_listed_a_page_at_a_time(qtbot, panel, open_song):
    document = open_song(song_of(melody(*[60] * (PAGE + 20), velocity=300))).document
    heading = panel.tree.topLevelItem(0)
    assert heading.child(PAGE).text(0) == "20 more…"
    panel.setFocus()
    panel.tree.setCurrentItem(heading.child(PAGE - 1))
    qtbot.keyClick(panel.tree, Key.Key_Down)
    assert heading.childCount() == PAGE + 20
    assert document.selection.current == 2 + 2 * PAGE
    assert heading.child(PAGE).text(0).startswith(f"{3 + 2 * PAGE}: Velocity 300")


def test_the_encoding_is_chosen_for_each_song(window, open_song):
    first, second = (
        open_song(song_of([(0, Kind.TITLE, "Катюша".encode("cp1251"))])).document for _ in range(2)
    )
    menu_entry(window, "View/Text Encoding/Western (Latin-1, Windows-1252)").trigger()
    assert [d.song.track_name(1) for d in (first, second)] == ["Катюша", "Êàòþøà"]
    assert not second.modified
    window.remove_document(second)
    menu = window.commands.menu("View/Text Encoding")
    menu.aboutToShow.emit()
    assert [action.text() for action in menu.actions() if action.isChecked()] == ["Automatic"]
    assert "Cyrillic (Windows-1251) – detected" in [action.text() for action in menu.actions()]


def test_the_list_goes_along_to_the_next_problem(window, panel, document):
    for row in (LOUD, LOUDER, UNENDED):
        menu_entry(window, "Edit/Problems/Next Problem").trigger()
        assert panel.tree.entry.finding.row == document.selection.current == row
    panel.fix_button.click()
    assert rules_of(document) == [rules_of(document)[0]] * 2


def test_the_next_problem_beyond_those_listed_leaves_no_line_to_fix(window, panel, open_song):
    song = song_of(melody(*[60] * (PAGE + 5)))
    rows = song.notes.on_row
    song.apply(Edit.set_cells(rows, {Col.P2: 300}))
    open_song(song)
    menu_entry(window, "Edit/Problems/Next Problem").trigger()
    menu_entry(window, "Edit/Problems/Previous Problem").trigger()
    assert window.document.selection.current == rows[-1]
    assert (panel.tree.entry, panel.fix_button.isEnabled()) == (None, False)


def test_a_message_wraps_at_the_width_of_the_list(qtbot, window, panel, document):
    heading = panel.tree.topLevelItem(0)

    def height(item):
        return panel.tree.visualItemRect(item).height()

    assert height(heading.child(0)) > 1.5 * height(heading)
    window.resize(1800, 720)
    window.resizeDocks([panel.parentWidget()], [600], Qt.Orientation.Horizontal)
    qtbot.waitUntil(lambda: height(heading.child(0)) <= height(heading))


def test_the_encodings_are_listed_for_the_song_in_front_without_opening_their_menu(
    window, open_song
):
    def listed():
        entries = [each for each in window.commands.listing() if "Encoding" in each.menu]
        return [e.name for e in entries if e.action.isChecked() or "detected" in e.name]

    open_song(song_of([(0, Kind.TITLE, "Катюша".encode("cp1251"))]))
    menu = window.commands.menu("View/Text Encoding")
    menu.aboutToShow.emit()
    menu.aboutToHide.emit()
    menu_entry(window, "View/Text Encoding/Western (Latin-1, Windows-1252)").trigger()
    open_song(song_of(melody(60)))
    assert listed() == ["Automatic"]
    window.remove_document(window.document)
    assert listed() == ["Western (Latin-1, Windows-1252)"]
