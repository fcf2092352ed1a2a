"""A panel has one command, which opens it, goes to it and puts it away."""

import pytest
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QApplication, QDockWidget

from midicsv_gui.ui.playback.feature import PlaybackFeature
from midicsv_gui.ui.shell.keymap import OWN_KEYS
from tests.support.menus import menu_entries
from tests.support.songs import melody, song_of

PANELS = [
    ("Mixer", "track.mixer", "panel.mixer", "Ctrl+Shift+Y"),
    ("Song Info", "file.song-info", "panel.song-info", "Alt+Return"),
    ("Problems", "problems.show-list", "panel.problems", "Ctrl+Shift+M"),
]


@pytest.mark.parametrize(("title", "action_id", "_", "key"), PANELS)
def test_its_key_goes_to_a_panel_before_hiding_it_but_a_click_hides_it_at_once(
    window, open_song, qtbot, monkeypatch, title, action_id, _, key
):
    monkeypatch.setattr(window.feature(PlaybackFeature).link, "start", lambda: None)
    page, dock = open_song(song_of(melody(60, 300))), window.findChild(QDockWidget, title)
    assert menu_entries(window)[f"View/Panels/{title}"] is window.commands[action_id]

    def after_key():
        qtbot.keySequence(QApplication.focusWidget(), QKeySequence(key))
        return dock.isVisible(), dock.isAncestorOf(QApplication.focusWidget())

    dock.hide()
    assert after_key() == (True, True)
    page.setFocus()
    assert [after_key(), after_key()] == [(True, True), (False, False)]
    assert page.isAncestorOf(QApplication.focusWidget())
    dock.show()
    assert window.commands[action_id].isChecked()
    window.commands[action_id].trigger()
    assert not dock.isVisible()


def test_no_two_commands_of_the_menus_are_named_for_one_panel(window):
    titles = [dock.windowTitle() for dock in window.findChildren(QDockWidget)]
    names = [entry.name for entry in window.commands.listing() if entry.action.objectName()]
    assert [names.count(title) for title in titles] == [1] * len(titles)


def test_keys_stored_under_either_of_a_panels_ids_still_run_it(start_editor):
    stored = {former: [f"ctrl+f{n}"] for n, (_, _, former, _) in enumerate(PANELS, 1)}
    OWN_KEYS.set(stored | {"track.mixer": ["Ctrl+F7"]})
    for _ in range(2):
        keymap = start_editor().commands.keymap
        assert [keymap.keys(panel[1]) for panel in PANELS] == [
            ["Ctrl+F7", "Ctrl+F1"],
            ["Alt+Return", "Ctrl+F2"],
            ["Ctrl+Shift+M", "Ctrl+F3"],
        ]
