import os
import sys

import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QFileDialog

from midicsv_gui.ui.settings.setting import Setting
from midicsv_gui.ui.transforms.filtering import RECENT_COMMANDS, FilterDialog
from midicsv_gui.ui.widgets.tasks import ProgressDialog
from tests.support.commands import python_line
from tests.support.menus import menu_entry
from tests.support.modals import press, type_path
from tests.support.songs import melody, song_of

WITHOUT_62 = python_line(
    "print(*(row for row in text.splitlines(True) if '62' not in row), sep='', end='')"
)


@pytest.fixture
def dialog(qtbot, window, open_song):
    open_song(song_of(melody(60, 62)))
    menu_entry(window, "Transform/Filter Through Command").trigger()
    dialog = window.findChild(FilterDialog)
    qtbot.waitUntil(dialog.isActiveWindow, timeout=30_000)
    return dialog


@pytest.fixture
def enter(qtbot, dialog):
    def enter(command):
        qtbot.keyClicks(dialog.command, command)
        qtbot.keyClick(dialog.command, Qt.Key.Key_Return)

    return enter


def test_the_result_is_one_undo_step_and_the_command_is_remembered(window, enter):
    enter(WITHOUT_62)
    assert window.document.song.notes.pitch.tolist() == [60]
    assert RECENT_COMMANDS.value == [WITHOUT_62]
    window.document.undo_stack.undo()
    assert window.document.song.notes.pitch.tolist() == [60, 62]


def test_a_failure_shows_its_error_output_and_leaves_the_song(window, dialog, enter):
    enter(python_line("print(text); sys.exit('<b>no</b>')"))
    assert dialog.errors.toPlainText() == "<b>no</b>\n"
    assert dialog.remarks.sentences == ["The command failed with status 1. The song is unchanged."]
    assert not window.document.modified


def test_return_does_not_repeat_a_command_whose_messages_are_on_show(qtbot, window, dialog, enter):
    enter(python_line("print(text.replace('60', '61'), end=''); print('done', file=sys.stderr)"))
    with qtbot.waitSignal(dialog.rejected):
        qtbot.keyClick(dialog.focusWidget(), Qt.Key.Key_Return)
    assert window.document.undo_stack.count() == 1


def test_cancel_stops_the_command(window, dialog, enter):
    def cancel():
        if progress := dialog.findChild(ProgressDialog):
            timer.stop()
            press("Cancel")(progress)

    timer = QTimer(dialog)
    timer.timeout.connect(cancel)
    timer.start(10)
    enter(python_line("time.sleep(900)"))
    assert "stopped" in dialog.remarks.sentences[0]
    assert not window.document.modified


def test_a_chosen_script_runs_whatever_its_name(window, dialog, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", os.path.dirname(sys.executable), prepend=os.pathsep)
    script = tmp_path / "it's $(low) & ^%OS%.py"
    script.write_text("import sys; print(sys.stdin.read().replace(', 62,', ', 50,'), end='')")
    QTimer.singleShot(0, lambda: type_path(script)(dialog.findChild(QFileDialog)))
    press("Script…")(dialog)
    press("Run")(dialog)
    assert window.document.song.notes.pitch.tolist() == [60, 50]


def test_a_command_from_another_running_editor_stays_in_the_list(enter, monkeypatch):
    monkeypatch.setattr(Setting, "declared", [])
    Setting(RECENT_COMMANDS.key, []).set(["sort"])
    enter(WITHOUT_62)
    assert RECENT_COMMANDS.value == [WITHOUT_62, "sort"]
