import threading
from collections import Counter

import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QAction
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QAbstractSpinBox,
    QApplication,
    QComboBox,
    QDockWidget,
    QLineEdit,
    QTextBrowser,
    QWidget,
)

from midicsv_gui.assets import EXAMPLES
from midicsv_gui.progress import Cancelled
from midicsv_gui.song.kinds import SPECS
from midicsv_gui.ui.document.validation import RULES_OFF, switch_rule
from midicsv_gui.ui.settings.numbering import MIDDLE_C
from midicsv_gui.ui.settings.setting import Setting
from midicsv_gui.ui.widgets.setting_box import SettingBox
from midicsv_gui.ui.widgets.tasks import run_task
from midicsv_gui.ui.widgets.theme import THEME
from tests.support.menus import menu_entry
from tests.support.modals import answering, press
from tests.support.songs import melody, song_of

SETTINGS_VERSION_1 = """\
[General]
theme=\\"dark\\"
version=1

[files]
recent="[\\"/songs/a, b.mid\\"]"

[numbering]
middle-c=3
"""


@pytest.fixture
def page(open_file):
    return open_file(EXAMPLES / "first-light.csv")


def test_no_two_commands_share_a_shortcut(window, page):
    actions = window.findChildren(QAction)
    window_wide = [a for a in actions if a.shortcutContext() == Qt.ShortcutContext.WindowShortcut]
    keys = Counter(key.toString() for action in window_wide for key in action.shortcuts())
    assert keys["Ctrl+S"] == 1
    assert [key for key, count in keys.items() if count > 1] == []


def test_the_window_fits_a_small_screen(window, page):
    least = window.minimumSizeHint()
    assert least.width() <= 1280
    assert least.height() <= 660


def test_every_control_has_a_name_for_screen_readers(window, page):
    for dock in window.findChildren(QDockWidget):
        dock.show()
    QApplication.processEvents()
    kinds = (QAbstractButton, QAbstractItemView, QAbstractSpinBox, QComboBox, QLineEdit)
    controls = [
        widget
        for widget in window.findChildren(QWidget)
        if isinstance(widget, kinds)
        and widget.isVisible()
        and not isinstance(widget.parent(), kinds)
    ]
    assert len(controls) > 20
    unnamed = [
        (type(widget), type(widget.parent()))
        for widget in controls
        if not (widget.accessibleName() or (isinstance(widget, QAbstractButton) and widget.text()))
        and not widget.objectName().startswith("qt_")
    ]
    assert unnamed == []


def test_f6_switches_between_table_and_roll(qtbot, window, page):
    assert page.table.isAncestorOf(QApplication.focusWidget())
    qtbot.keyClick(QApplication.focusWidget(), Qt.Key.Key_F6)
    assert page.active_view is page.roll
    qtbot.keyClick(QApplication.focusWidget(), Qt.Key.Key_F6)
    assert page.active_view is page.table


def test_the_palette_runs_the_best_match(qtbot, window):
    def search(dialog):
        qtbot.keyClicks(dialog.findChild(QLineEdit), "theme dar")
        qtbot.keyClick(dialog.findChild(QLineEdit), Qt.Key.Key_Return)

    with answering(search):
        menu_entry(window, "Help/Find a Command").trigger()
    QApplication.processEvents()
    assert THEME.value == "dark"
    assert window.grab().toImage().pixelColor(640, 100).lightness() < 60


def test_the_palette_opens_a_menu_that_has_no_commands_of_its_own(qtbot, window, open_song):
    def search(dialog):
        qtbot.keyClicks(dialog.findChild(QLineEdit), "colour")
        qtbot.keyClick(dialog.findChild(QLineEdit), Qt.Key.Key_Return)

    tracks = open_song(song_of(melody(60))).document.tracks
    with answering(search):
        menu_entry(window, "Help/Find a Command").trigger()
    menu = QApplication.activePopupWidget()
    next(action for action in menu.actions() if action.text() == "Teal").trigger()
    menu.close()
    assert tracks[1].colour == "#4f9fa8"


def test_a_preference_takes_effect_and_is_stored(window):
    def choose(dialog):
        for box in dialog.findChildren(SettingBox):
            box.setCurrentText("C3")
        press("Close")(dialog)

    with answering(choose):
        menu_entry(window, "Edit/Preferences").trigger()
    MIDDLE_C.forget()
    assert MIDDLE_C.value == 3


def test_a_rule_that_another_running_editor_switched_off_stays_off(window, monkeypatch):
    monkeypatch.setattr(Setting, "declared", [])
    switch_rule("late-event", on=False)
    Setting(RULES_OFF.key, []).set(["late-event", "odd-value"])
    switch_rule("late-event", on=True)
    assert RULES_OFF.value == ["odd-value"]


def test_settings_of_format_version_1_are_read(home, start_editor):
    home.mkdir()
    (home / "settings.ini").write_text(SETTINGS_VERSION_1)
    recent = start_editor().commands.menu("File/Open Recent").actions()[0]
    assert (THEME.value, MIDDLE_C.value, recent.text()[:8]) == ("dark", 3, "a, b.mid")


@pytest.mark.parametrize("junk", ["{", "[[1]]", "-1e99", "-99999999999", '{\\"a\\": []}', "\0\xff"])
def test_damaged_settings_never_stop_the_start(home, start_editor, junk):
    home.mkdir()
    lines = [f'{setting.key.replace("/", chr(92))}="{junk}"' for setting in Setting.declared]
    (home / "settings.ini").write_text("\n".join(lines))
    window = start_editor()
    menu_entry(window, "File/Open Example/First light").trigger()
    QApplication.processEvents()
    assert (window.has_song, THEME.value) == (True, "system")


def test_the_layout_is_remembered_until_it_is_reset(window, start_editor):
    menu_entry(window, "View/Panels/History").trigger()
    window.close()
    again = start_editor()
    menu_entry(again, "File/New").trigger()
    assert again.findChild(QDockWidget, "History").isVisible()
    menu_entry(again, "View/Reset Layout").trigger()
    assert not again.findChild(QDockWidget, "History").isVisible()


def test_panels_wait_for_a_song_and_keep_their_width(window, start_editor):
    def shown(window):
        QApplication.processEvents()
        docks = window.findChildren(QDockWidget)
        return {dock.objectName(): dock.width() for dock in docks if dock.isVisible()}

    assert shown(window) == {}
    menu_entry(window, "File/New").trigger()
    window.resizeDocks([window.findChild(QDockWidget, "Tracks")], [333], Qt.Orientation.Horizontal)
    assert shown(window) == {"Tracks": 333, "Problems": 333}
    menu_entry(window, "File/Close").trigger()
    assert shown(window) == {}
    window.close()
    again = start_editor()
    assert shown(again) == {}
    menu_entry(again, "File/New").trigger()
    assert shown(again) == {"Tracks": 333, "Problems": 333}


def test_the_record_reference_covers_every_type(window):
    menu_entry(window, "Help/Record Reference").trigger()
    text = window.findChild(QTextBrowser).toPlainText()
    assert [spec.name for spec in SPECS if spec.name not in text] == []
    menu_entry(window, "Help/Keyboard Shortcuts").trigger()
    assert "Ctrl+Shift+P" in window.findChild(QTextBrowser).toPlainText()


def test_cancel_stops_a_long_task(window):
    stopped = threading.Event()

    def work(progress):
        try:
            while not stopped.wait(0.01):
                progress(0.5)
        finally:
            stopped.set()

    timer = QTimer(window)
    timer.timeout.connect(lambda: (d := QApplication.activeModalWidget()) and press("Cancel")(d))
    timer.start(10)
    with pytest.raises(Cancelled):
        run_task(window, "Waiting", work)
    assert stopped.wait(10)
