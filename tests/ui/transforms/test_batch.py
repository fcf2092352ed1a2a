import csv
import os

import pytest
from PySide6.QtCore import Qt

from midicsv_gui.formats.files import FileFormat, encode, load, save
from midicsv_gui.ui.settings.numbering import FIRST_NUMBER
from midicsv_gui.ui.transforms.batch.dialog import BatchDialog
from tests.support.menus import menu_entry
from tests.support.modals import answering, press, type_path
from tests.support.songs import melody, song_of
from tests.support.systems import silent_pipe


@pytest.fixture
def dialog(window, tmp_path):
    """With a folder of a good song, a song with an error, and a file that is no song."""
    folder = tmp_path / "in"
    folder.mkdir()
    save(song_of(melody(60)), folder / "good.mid")
    (folder / "loud.csv").write_bytes(encode(song_of(melody(60, velocity=300)), FileFormat.CSV))
    (folder / "page.mid").write_text("<html>")
    menu_entry(window, "File/Batch").trigger()
    dialog = window.findChild(BatchDialog)
    dialog.inputs.add([folder])
    dialog.task.folder.setText(str(tmp_path / "out"))
    return dialog


@pytest.fixture
def run(qtbot, dialog):
    def run(action):
        dialog.task.action.setCurrentText(action)
        press("Start")(dialog)
        qtbot.waitUntil(dialog.task.isEnabled, timeout=60_000)
        return dialog.status.text()

    return run


def test_checking_lists_each_file_and_opens_one(qtbot, window, dialog, run):
    assert run("Check") == "3 files: 1 done, 1 with errors, 1 failed."
    loud = dialog.results.topLevelItem(1)
    assert (loud.text(0), loud.text(1)) == ("loud.csv", "With errors")
    assert "300" in loud.text(2)
    dialog.results.setCurrentItem(loud)
    qtbot.keyClick(dialog.results, Qt.Key.Key_Return)
    assert window.document.name == "loud.csv"


def test_every_finding_is_shown_in_full_and_saved(dialog, run, tmp_path):
    many = song_of(melody(*[60, 62] * 125, velocity=300))
    save(many, tmp_path / "in" / "é.csv")
    run("Check")
    results = dialog.results
    file = results.findItems("é.csv", Qt.MatchFlag.MatchExactly)[0]
    file.setExpanded(True)
    results.setCurrentItem(file.child(file.childCount() - 1))
    listed = [file.child(at).text(2) for at in range(file.childCount())]
    assert len(set(listed)) == 250
    one_line = results.visualItemRect(file).height()
    dialog.resize(10, 500)
    results.setColumnWidth(0, results.viewport().width() - 260)
    results.doItemsLayout()
    assert results.visualItemRect(file.child(0)).height() > 1.5 * one_line

    with answering(type_path(tmp_path / "results")):
        press("Save Results…")(dialog)
    with open(tmp_path / "results.csv", encoding="utf-8-sig", newline="") as saved:
        rows = list(csv.DictReader(saved))
    assert [row["result"] for row in rows[:3]] == ["done", "with errors", "failed"]
    assert [row["message"] for row in rows if row["file"].endswith("é.csv")] == listed


def test_the_results_are_not_saved_over_an_open_song(dialog, open_file, tmp_path):
    song = open_file(tmp_path / "in" / "loud.csv").document.path.value
    with answering(type_path(song), press("Yes"), press("Cancel")) as said:
        assert dialog.results.save() is None
    assert "is open in the editor" in said[-1]


def test_converting_again_overwrites_only_when_told_to(dialog, run, tmp_path):
    assert run("Convert to Plain CSV") == "3 files: 2 done, 1 failed."
    assert sorted(os.listdir(tmp_path / "out")) == ["good.csv", "loud.csv"]
    assert run("Convert to Plain CSV") == "3 files: 3 failed."
    dialog.task.overwrite.setChecked(True)
    assert run("Convert to Plain CSV") == "3 files: 2 done, 1 failed."


def test_a_song_that_is_open_is_not_replaced(dialog, run, open_file, tmp_path):
    open_file(tmp_path / "in" / "good.mid")
    dialog.task.folder.setText(str(tmp_path / "in"))
    dialog.task.overwrite.setChecked(True)
    dialog.task.action.setCurrentText("Transpose")
    dialog.task.parameters.fields["by"].editor.setValue(-2)
    assert run("Transpose") == "3 files: 1 done, 2 failed."
    assert "is open in the editor" in dialog.results.topLevelItem(0).text(2)
    assert load(tmp_path / "in" / "good.mid").song.notes.pitch.tolist() == [60]


def test_a_transform_takes_its_fields_and_a_condition(dialog, run, tmp_path):
    dialog.task.action.setCurrentText("Transpose")
    dialog.task.parameters.fields["by"].editor.setValue(-2)
    dialog.task.where.setText("velocity <")
    assert run("Transpose").startswith("In the condition")
    dialog.task.where.setText("velocity < 128 and is_on")
    assert run("Transpose") == "3 files: 2 done, 1 failed."
    songs = [load(tmp_path / "out" / name).song for name in ("good.mid", "loud.csv")]
    assert [song.notes.pitch.tolist() for song in songs] == [[58], [60]]


def test_stop_ends_a_batch_that_would_never_finish(qtbot, dialog, tmp_path):
    with silent_pipe(tmp_path) as silent:
        dialog.inputs.add([silent])
        press("Start")(dialog)
        qtbot.waitUntil(lambda: dialog.status.text() == "3 of 4…", timeout=60_000)
        press("Stop")(dialog)
        qtbot.waitUntil(dialog.task.isEnabled, timeout=60_000)
    assert dialog.status.text().endswith("Stopped with 1 to go.")


def test_a_bare_note_value_in_the_condition_is_warned_of(dialog):
    dialog.task.action.setCurrentText("Transpose")
    dialog.task.where.setText("length < 1/8")
    assert (dialog.task.doubt.isVisible(), '"1/8"' in dialog.task.doubt.text()) == (True, True)
    dialog.task.where.setText('length < "1/8"')
    assert not dialog.task.doubt.isVisible()


def test_the_fields_follow_the_numbering_of_channels(dialog):
    dialog.task.action.setCurrentText("Extract Channel")
    FIRST_NUMBER.set(1)
    channel = dialog.task.parameters.fields["channel"]
    assert (channel.editor.text(), channel.value()) == ("10", 9)
