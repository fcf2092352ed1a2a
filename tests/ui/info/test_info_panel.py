import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from midicsv_gui.formats.files import load, read
from midicsv_gui.song.edit import Edit
from midicsv_gui.song.kinds import Kind
from midicsv_gui.song.text.metadata import metadata
from midicsv_gui.ui.info.feature import InfoFeature
from tests.support.menus import menu_entry
from tests.support.modals import answering, press
from tests.support.rolls import raw_roll
from tests.support.songs import melody, song_of
from tests.support.xf import xf_file


@pytest.fixture
def show(window, open_song, qapp):
    def show(song):
        open_song(song)
        menu_entry(window, "View/Panels/Song Info").trigger()
        qapp.processEvents()
        return window.feature(InfoFeature).stack.panel

    return show


@pytest.fixture
def retype(qtbot, qapp):
    def retype(field, text):
        field.selectAll()
        field.insert(text)
        qtbot.keyClick(field, Qt.Key.Key_Return)
        qapp.processEvents()

    return retype


def cells(table):
    model = table.model()
    rows = range(model.rowCount())
    return {model.index(row, 0).data(): model.index(row, 1).data() for row in rows}


def test_facts_and_counts_follow_edits(show, window, qtbot):
    panel = show(song_of(melody(60, 62)))
    assert (panel.facts["Duration"].text(), cells(panel.counts)["Note_on_c"]) == (
        "0:01.0, 1 bar",
        "2",
    )
    assert not panel.place.isVisible()
    window.document.apply(Edit.remove([2, 3]))
    qtbot.waitUntil(lambda: panel.facts["Notes"].text() == "1, D4")


def test_title_and_copyright_are_added_changed_and_removed(show, retype):
    song = song_of(melody(60))
    panel = show(song)
    retype(panel.copyright, "© nobody")
    retype(panel.title, "Air")
    retype(panel.title, "Jig")
    assert [(r.kind, r.data) for r in song.records.take([2, 3])] == [
        (Kind.COPYRIGHT, "© nobody".encode()),
        (Kind.TITLE, b"Jig"),
    ]
    retype(panel.title, "")
    retype(panel.copyright, "")
    assert list(song.records) == list(song_of(melody(60)).records)


def test_a_rolls_title_is_its_metadata_entry(show, retype):
    song = raw_roll()
    panel = show(song)
    assert (panel.title.text(), cells(panel.metadata)["COMPOSER"]) == (
        "Ballade",
        "Chopin, Frédéric",
    )
    retype(panel.title, "Étude")
    assert song.records.data(9) == b"@TITLE: \t\t&#xC9;tude"


def test_a_roll_shows_its_speed_and_the_image_row_of_the_cursor_or_record(show, window):
    panel = show(raw_roll())
    assert panel.facts["Speed"].text() == "10.00 ft/min"
    window.document.seek(500)
    assert panel.place.answer.text().startswith("17,500")
    window.document.selection.set(window.document.song.notes.on_row[0])
    assert panel.place.answer.text().startswith("17,100")


def test_metadata_is_added_edited_and_removed_by_keys(show, retype, qtbot):
    song = raw_roll()
    table = show(song).metadata
    table.setFocus()
    qtbot.keyClick(table, Qt.Key.Key_Insert)
    retype(QApplication.focusWidget(), "FOUND IN")
    qtbot.keyClick(table, Qt.Key.Key_Right)
    qtbot.keyClick(table, Qt.Key.Key_F2)
    retype(QApplication.focusWidget(), "Köln")
    assert song.records.data(metadata(song)[-1].row) == b"@FOUND_IN: K&#xF6;ln"
    qtbot.keyClick(table, Qt.Key.Key_Delete)
    assert list(song.records) == list(raw_roll().records)


def test_a_key_that_cannot_be_is_refused_with_a_message(show, window):
    model = show(raw_roll()).metadata.model()
    model.setData(model.index(0, 0), "a:b")
    assert "cannot be a key" in window.page.banner.notices[0].text
    assert not window.document.modified


def test_the_panel_is_that_of_the_tab_in_front(show, window):
    show(raw_roll())
    show(song_of([(0, Kind.TITLE, b"<b>Other</b>")]))
    stack = window.feature(InfoFeature).stack
    assert stack.currentWidget().title.text() == "<b>Other</b>"
    window.remove_document(window.document)
    assert stack.currentWidget().title.text() == "Ballade"


def test_attachments_have_a_tab_while_there_are_any(show):
    assert not show(song_of(melody(60))).tabs.isTabVisible(3)
    panel = show(read(xf_file(), "xf").song)
    assert panel.tabs.isTabVisible(3)
    cells = [panel.attachments.item(0, column).text() for column in range(2)]
    assert cells == ["XFIH chunk\nXF song information", "34 bytes"]


def test_a_title_that_is_still_being_typed_is_saved(window, open_file, song_file, qtbot):
    open_file(song_file)
    menu_entry(window, "View/Panels/Song Info").trigger()
    qtbot.keyClicks(window.feature(InfoFeature).stack.panel.title, "Air")
    menu_entry(window, "File/Save").trigger()
    assert load(song_file).song.track_name(1) == "Air"


def test_closing_asks_about_metadata_that_is_still_being_typed(show, window, qtbot):
    song = raw_roll()
    show(song).metadata.add_entry()
    window.document.undo_stack.setClean()
    qtbot.keyClicks(QApplication.focusWidget(), "PLACE")
    with answering(press("Cancel")):
        menu_entry(window, "File/Close").trigger()
    assert metadata(song)[-1].key == "PLACE"
