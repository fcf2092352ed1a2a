import pytest
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QApplication

from midicsv_gui.ui.playback.feature import PlaybackFeature
from tests.support.jack import PATIENCE


@pytest.fixture
def until(qtbot):
    return lambda condition: qtbot.waitUntil(lambda: bool(condition()), timeout=PATIENCE * 1000)


@pytest.fixture
def press(qtbot, window):
    return lambda keys: qtbot.keySequence(QApplication.focusWidget() or window, QKeySequence(keys))


@pytest.fixture
def playback(listener, window):
    """Playing to the listener. Its engine may not be ready yet, as just after the editor starts."""
    feature = window.feature(PlaybackFeature)
    feature.choose_port(listener.name)
    return feature
