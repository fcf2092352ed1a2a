import pytest

from midicsv_gui.formats.files import FileFormat, encode, load, save
from midicsv_gui.song.edit import Edit
from midicsv_gui.song.records import Col
from midicsv_gui.song.song import Song
from tests.support.menus import menu_entry
from tests.support.modals import answering, press, type_path
from tests.support.songs import melody, song_of
from tests.support.xf import xf_file


@pytest.fixture
def page(open_file, song_file):
    path = song_file.with_suffix(".csv")
    save(load(song_file).song, path)
    return open_file(path)


def pitches(page):
    return page.document.song.notes.pitch.tolist()


def rewrite(page, old, new):
    path = page.document.path.value
    path.write_bytes(path.read_bytes().replace(old, new))


def test_a_changed_file_is_reloaded_with_the_selection_in_place(qtbot, page):
    page.document.selection.set([6, 7])
    rewrite(page, b"Start_track\n", b"Start_track\n1, 0, Program_c, 0, 5\n")
    qtbot.waitUntil(lambda: len(page.document.song) == 11)
    assert page.document.selection.rows.tolist() == [7, 8]
    assert not page.document.modified


def test_a_reloaded_midi_file_still_saves_to_its_own_bytes(qtbot, open_file, song_file):
    page = open_file(song_file)
    document = page.document
    data = encode(song_of(melody(70, 62, 64)), document.origin.format) + b"trailing"
    song_file.write_bytes(data)
    qtbot.waitUntil(lambda: pitches(page)[0] == 70)
    assert encode(document.song, document.origin.format) == data


def test_unsaved_edits_are_replaced_only_on_request_and_can_be_had_back(qtbot, window, page):
    page.document.apply(Edit.set_cells([2, 3], {Col.P1: 30}))
    rewrite(page, b"0, 64,", b"0, 100,")
    qtbot.waitUntil(lambda: bool(page.banner.notices))
    with answering(press("Cancel")) as said:
        menu_entry(window, "File/Save").trigger()
    assert "Another program has changed" in said[0]
    assert pitches(page) == [30, 62, 64]
    press("Reload")(page.banner)
    assert pitches(page) == [60, 62, 100]
    page.document.undo_stack.undo()
    assert pitches(page) == [30, 62, 64]


@pytest.mark.parametrize("spoil", [lambda path: path.unlink(), lambda path: path.write_bytes(b"")])
def test_a_file_that_goes_leaves_the_song_unsaved_until_it_is_back(qtbot, page, spoil):
    path = page.document.path.value
    data = path.read_bytes()
    spoil(path)
    qtbot.waitUntil(lambda: page.document.modified)
    assert pitches(page) == [60, 62, 64]
    assert "still here" in page.banner.notices[0].text
    path.write_bytes(data.replace(b"0, 64,", b"0, 100,"))
    qtbot.waitUntil(lambda: pitches(page)[2] == 100)
    assert (page.document.modified, page.banner.notices) == (False, [])


def test_revert_goes_back_to_the_file(window, page):
    page.document.apply(Edit.remove([2, 3]))
    menu_entry(window, "File/Revert to Saved").trigger()
    assert (pitches(page), page.document.modified) == ([60, 62, 64], False)


@pytest.mark.parametrize("format", [FileFormat.JSON, FileFormat.CSV, FileFormat.MIDI])
def test_undoing_a_reload_brings_back_the_chunks_and_the_format(
    window, open_file, tmp_path, format
):
    path = tmp_path / "xf.mid"
    path.write_bytes(xf_file())
    document = open_file(path).document
    other = encode(Song(document.song.records), format)
    path.write_bytes(other)
    menu_entry(window, "File/Revert to Saved").trigger()
    document.undo_stack.undo()
    document.undo_stack.redo()
    assert (document.origin.format, document.song.container.chunks) == (format, ())
    document.undo_stack.undo()
    with answering():
        menu_entry(window, "File/Save").trigger()
    assert path.read_bytes() == xf_file()


def test_undoing_a_reload_after_save_as_keeps_the_new_format(window, open_file, song_file):
    document = open_file(song_file).document
    document.apply(Edit.remove([2, 3]))
    menu_entry(window, "File/Revert to Saved").trigger()
    with answering(type_path(song_file.with_suffix(".csv"))):
        menu_entry(window, "File/Save As").trigger()
    document.undo_stack.undo()
    assert document.origin.format is FileFormat.CSV


def test_a_file_that_comes_back_untouched_leaves_nothing_to_save(qtbot, page):
    path = page.document.path.value
    away = path.rename(path.with_name("away"))
    qtbot.waitUntil(lambda: page.document.modified)
    away.rename(path)
    qtbot.waitUntil(lambda: not page.banner.notices)
    assert not page.document.modified


def test_edits_made_while_the_file_was_away_stay_unsaved(qtbot, page):
    path = page.document.path.value
    away = path.rename(path.with_name("away"))
    qtbot.waitUntil(lambda: page.document.modified)
    page.document.apply(Edit.remove([2, 3]))
    away.rename(path)
    qtbot.waitUntil(lambda: not page.banner.notices)
    assert page.document.modified
