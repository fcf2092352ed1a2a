import pytest

from midicsv_gui.ui.document import Document
from midicsv_gui.ui.folders import HOME_VARIABLE
from midicsv_gui.ui.main_window import build_window
from midicsv_gui.ui.settings import Setting


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    """Each test has settings and recovery data of its own."""
    folder = tmp_path / "home"
    monkeypatch.setenv(HOME_VARIABLE, str(folder))
    for setting in Setting.declared:
        setting.forget()
    return folder


@pytest.fixture
def window(qtbot, home):
    """The real main window, shown and active, with no song."""
    shell = build_window()

    def discard_edits(_):
        shell.may_close = lambda: True

    qtbot.addWidget(shell, before_close_func=discard_edits)
    with qtbot.waitActive(shell):
        shell.show()
        shell.activateWindow()
    return shell


@pytest.fixture
def open_song(window, qapp):
    """Opens a song in a tab of the window and returns its page."""

    def open_song(song):
        page = window.add_document(Document(song))
        qapp.processEvents()
        return page

    return open_song
