import json

import pytest
from PySide6.QtCore import QTimer

from midicsv_gui.formats.disk import file_locks
from midicsv_gui.formats.files import load
from midicsv_gui.song.edit import Edit
from midicsv_gui.song.records import Col
from midicsv_gui.ui.files.watching import FileWatch
from tests.support.faults import held, protect, public_folder, space_for, unprivileged
from tests.support.menus import menu_entry
from tests.support.modals import answering, press, type_path
from tests.support.parts import shared_files
from tests.support.systems import windows_only
from tests.support.xf import xf_file

PLAIN = (
    b"0, 0, Header, 0, 1, 96\n1, 0, Start_track\n"
    b'1, 0, Title_t, "Caf\xe9"\n1, 0, End_track\n0, 0, End_of_file\n'
)


def set_velocity(page, velocity=33):
    page.document.apply(Edit.set_cells(2, {Col.P2: velocity}))


def texts(banner):
    return " ".join(notice.text for notice in banner.notices)


def test_saving_one_changed_velocity_changes_one_byte(window, open_file, song_file):
    before = song_file.read_bytes()
    set_velocity(open_file(song_file))
    assert window.isWindowModified()
    with answering():
        menu_entry(window, "File/Save").trigger()
    assert [b for a, b in zip(before, song_file.read_bytes(), strict=True) if a != b] == [33]
    assert not window.isWindowModified()


@pytest.mark.parametrize("path", shared_files("corpus/songs/*", "corpus/rolls/*"))
def test_real_songs_open_in_the_window_and_save_to_the_same_bytes(
    window, open_file, path, tmp_path
):
    copy = tmp_path / path.name
    copy.write_bytes(path.read_bytes())
    open_file(copy)
    assert not window.grab().isNull()
    copy.unlink()
    with answering():
        menu_entry(window, "File/Save").trigger()
    assert copy.read_bytes() == path.read_bytes()


@pytest.mark.parametrize(
    ("typed", "file_type", "name", "start"),
    [
        ("new", None, "new.mid", b"MThd"),
        ("new", "CSV, safe", "new.csv", b"0, 0, Header"),
        ("new.csv", None, "new.csv", b"0, 0, Header"),
        ("new.mid", "CSV, plain", "new.mid", b"MThd"),
        ("new.old", None, "new.old", b"MThd"),
    ],
)
def test_a_new_song_is_saved_as_its_extension_or_else_the_filter_says(
    window, tmp_path, typed, file_type, name, start
):
    menu_entry(window, "File/New").trigger()
    with answering(type_path(tmp_path / typed, file_type)):
        menu_entry(window, "File/Save").trigger()
    assert (tmp_path / name).read_bytes().startswith(start)
    assert window.document.name == name


def test_plain_csv_stays_plain_and_says_so_when_saved_otherwise(window, open_file, tmp_path):
    path = tmp_path / "plain.csv"
    path.write_bytes(PLAIN)
    page = open_file(path)
    menu_entry(window, "File/Save").trigger()
    assert (path.read_bytes(), page.banner.notices) == (PLAIN, [])
    with answering(type_path(tmp_path / "safe.csv", "CSV, safe")):
        menu_entry(window, "File/Save As").trigger()
    assert b'"Caf\\351"' in (tmp_path / "safe.csv").read_bytes()
    for _ in range(2):
        page.findChild(FileWatch).findChild(QTimer).timeout.emit()
    assert "opened as plain CSV" in texts(page.banner)


def test_comments_are_left_out_of_a_midi_file_only_after_asking_once(window, open_file, tmp_path):
    (tmp_path / "notes.csv").write_bytes(b"# mine\n" + PLAIN)
    open_file(tmp_path / "notes.csv")
    target = tmp_path / "notes.mid"
    with answering(type_path(target), press("Cancel")) as said:
        menu_entry(window, "File/Save As").trigger()
    assert "comment" in said[1]
    assert not target.exists()
    with answering(type_path(target), press("Save")):
        menu_entry(window, "File/Save As").trigger()
        menu_entry(window, "File/Save").trigger()
    assert target.read_bytes().startswith(b"MThd")


def test_a_repaired_file_is_overwritten_only_after_asking(window, open_file, song_file):
    damaged = song_file.read_bytes()[:-6]
    song_file.write_bytes(damaged)
    page = open_file(song_file)
    assert "repaired" in texts(page.banner)
    with answering(press("Cancel")) as said:
        menu_entry(window, "File/Save").trigger()
    assert "repaired" in said[0]
    assert song_file.read_bytes() == damaged
    with answering(press("Save")):
        menu_entry(window, "File/Save").trigger()
    assert (load(song_file).repaired, page.banner.notices) == (False, [])


def test_a_velocity_of_300_can_be_saved_as_csv_or_fixed(window, open_file, song_file):
    before = song_file.read_bytes()
    set_velocity(open_file(song_file), 300)
    with answering(press("Cancel")):
        menu_entry(window, "File/Save").trigger()
    with answering(press("Save as CSV…"), type_path(song_file.with_suffix(".csv"))):
        menu_entry(window, "File/Save").trigger()
    assert song_file.read_bytes() == before
    assert b"60, 300" in song_file.with_suffix(".csv").read_bytes()
    fixed = song_file.with_name("fixed.mid")
    with answering(type_path(fixed), press("Fix and Save")):
        menu_entry(window, "File/Save As").trigger()
    assert load(fixed).song.notes.velocity[0] == 127


@pytest.mark.parametrize("fault", ["no space", "read-only folder"])
def test_a_failed_save_leaves_the_file_whole_and_the_edits_here(
    window, open_file, song_file, fault
):
    with public_folder() as folder:
        path = folder / "song.mid"
        path.write_bytes(song_file.read_bytes())
        page = open_file(path)
        menu_entry(window, "File/Save").trigger()
        set_velocity(page)
        if fault == "read-only folder":
            protect(folder)
        with space_for(20) if fault == "no space" else unprivileged():
            menu_entry(window, "File/Save").trigger()
        assert path.read_bytes() == song_file.read_bytes()
    assert f"Cannot write {path}" in texts(page.banner)
    assert (page.document.modified, page.document.song.records.p2[2]) == (True, 33)


@windows_only
def test_a_csv_that_a_spreadsheet_holds_opens_and_is_saved_once_it_is_free(
    window, open_file, tmp_path, monkeypatch
):
    monkeypatch.setattr(file_locks, "PATIENCE_SECONDS", 0.1)
    path = tmp_path / "song.csv"
    path.write_bytes(PLAIN)
    with held(path):
        page = open_file(path)
        page.document.apply(Edit.set_cells(0, {Col.P2: 480}))
        menu_entry(window, "File/Save").trigger()
    assert "Another program has it open" in texts(page.banner)
    assert (page.document.modified, path.read_bytes()) == (True, PLAIN)
    menu_entry(window, "File/Save").trigger()
    assert (page.banner.notices, path.read_bytes()) == ([], PLAIN.replace(b"96", b"480"))


def test_closing_with_unsaved_changes_asks_first(window, open_file, song_file):
    set_velocity(open_file(song_file))
    with answering(press("Cancel")):
        assert not window.close()
    assert window.document.modified
    with answering(press("Discard")):
        menu_entry(window, "File/Close").trigger()
    assert (window.has_song, load(song_file).song.records.p2[2]) == (False, 90)
    set_velocity(open_file(song_file))
    with answering(press("Save")):
        assert window.close()
    assert load(song_file).song.records.p2[2] == 33


def test_exporting_a_note_list_leaves_the_song_with_its_file(window, open_file, song_file):
    page = open_file(song_file)
    with answering(type_path(song_file.with_name("notes"))):
        menu_entry(window, "File/Export/Note List (JSON)").trigger()
    notes = json.loads(song_file.with_name("notes.json").read_text())["tracks"][0]["notes"]
    assert [note["pitch"] for note in notes] == [60, 62, 64]
    assert page.document.path.value == song_file


def test_an_export_warns_of_rows_with_errors(window, open_file, tmp_path):
    (tmp_path / "song.csv").write_bytes(PLAIN.replace(b'Title_t, "Caf\xe9"', b"Note_on_c, 0, x, 9"))
    page = open_file(tmp_path / "song.csv")
    with answering(type_path(tmp_path / "notes.json")):
        menu_entry(window, "File/Export/Note List (JSON)").trigger()
    assert texts(page.banner) == "The song has 1 row with errors, which notes.json may lack."


def over(path):
    """The answers that name an existing file and agree to the file dialog's own question."""
    return type_path(path), press("Yes")


@pytest.mark.parametrize(
    "entry", ["Export/Note List (JSON)", "Export/SysEx Dump (.syx)", "Export/WAV Audio", "Save As"]
)
def test_nothing_is_written_over_another_open_song(window, open_file, song_file, entry):
    before = song_file.read_bytes()
    open_file(song_file)
    if entry == "Save As":
        menu_entry(window, "File/New").trigger()
    with answering(*over(song_file), press("Cancel")) as said:
        menu_entry(window, f"File/{entry}").trigger()
    assert "is open in the editor" in said[-1]
    assert song_file.read_bytes() == before


def test_an_export_questions_another_extension(window, open_file, song_file):
    open_file(song_file)
    export, odd = menu_entry(window, "File/Export/Note List (JSON)"), song_file.with_name("b.mid")
    with answering(type_path(odd), press("Choose Another Name…"), press("Save")) as said:
        export.trigger()
    assert "b.mid does not end in .json" in said[1]
    assert (odd.exists(), odd.with_suffix(".json").exists()) == (False, True)
    with answering(type_path(odd), press("Keep the Name")):
        export.trigger()
    assert odd.read_bytes() == odd.with_suffix(".json").read_bytes()


def test_saving_csv_into_a_mid_file_is_questioned_once(window, open_file, song_file):
    song_file.write_bytes(PLAIN)
    open_file(song_file)
    with answering(press("Save")) as said:
        menu_entry(window, "File/Save").trigger()
        menu_entry(window, "File/Save").trigger()
    assert "written as CSV, although .mid stands for MIDI" in said[0]


def test_the_question_names_the_format_and_what_it_loses(window, open_file, song_file):
    song_file.write_bytes(b"junk" + xf_file())
    page = open_file(song_file)
    assert "Left out 4 bytes before the MIDI data" in texts(page.banner)
    with answering(
        press("Cancel"), type_path(song_file.with_suffix(".csv")), press("Cancel")
    ) as said:
        menu_entry(window, "File/Save").trigger()
        menu_entry(window, "File/Save As").trigger()
    assert "Left out 4 bytes before the MIDI data" in said[0]
    assert "Saved as CSV, the song loses:\n• the XFIH chunk (34 bytes)" in said[2]
