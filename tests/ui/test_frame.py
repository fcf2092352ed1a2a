"""Banners, and giving one view the whole window."""

import pytest
from PySide6.QtCore import QPoint, QRect
from PySide6.QtGui import QCursor
from PySide6.QtWidgets import QDockWidget

from midicsv_gui.ui.widgets.notice import Notice
from tests.support.roll import Hands
from tests.support.songs import melody, song_of


@pytest.fixture
def hands(open_song):
    return Hands(open_song(song_of(melody(60, 62))))


def place(widget):
    return QRect(widget.mapTo(widget.window(), QPoint()), widget.size())


def test_banners_move_no_view_and_do_not_cover_each_other(hands, window, qapp):
    views = hands.roll.canvas, hands.page.table.view
    before = [place(view) for view in views]
    hands.document.notify(Notice("Long. " * 60, "warning", {"Fix": print}))
    first = place(hands.page.banner)
    window.notify(Notice("Short.", "error"))
    qapp.processEvents()
    assert [place(view) for view in views] == before
    assert place(hands.page.banner) == first
    assert not first.intersects(place(window.banner))
    assert place(hands.page).contains(first | place(window.banner))


@pytest.mark.parametrize("view", ["table", "roll"])
def test_banners_leave_the_view_in_use_free(hands, window, qapp, view):
    getattr(hands.page, view).setFocus()
    hands.document.notify(Notice("Left 3 notes on another program.", "warning"))
    window.notify(Notice("No sound.", "error"))
    qapp.processEvents()
    for banner in (hands.page.banner, window.banner):
        assert place(hands.page).contains(place(banner))
        assert not place(banner).intersects(place(getattr(hands.page, view)))


def test_a_banner_stays_in_sight_when_the_table_takes_the_whole_window(hands, window, qapp):
    hands.page.table.setFocus()
    window.commands["view.whole-window"].trigger()
    hands.document.notify(Notice("Something happened."))
    qapp.processEvents()
    assert place(hands.page.table.view).contains(place(hands.page.banner))


def test_a_banner_does_not_appear_under_the_pointer(hands, window):
    window.notify(Notice("Something happened."))
    pointer = window.banner.mapToGlobal(window.banner.rect().center())
    window.notify(Notice(""))
    QCursor.setPos(pointer)
    window.notify(Notice("Something happened."))
    covered = window.banner.rect().contains(window.banner.mapFromGlobal(pointer))
    QCursor.setPos(0, 0)
    assert (window.banner.isVisible(), covered) == (True, False)


def test_one_key_gives_the_view_in_use_the_whole_window_and_back(hands, window, qapp):
    def layout(*keys):
        hands.keys(*keys)
        qapp.processEvents()
        docks = [dock.width() for dock in window.findChildren(QDockWidget) if dock.isVisible()]
        return [size > 0 for size in hands.page.splitter.sizes()], docks

    shared, sizes = layout(), hands.page.splitter.sizes()
    hands.view.scroll_by(0, 30)
    middle = hands.view.pitch_at(hands.view.height / 2)
    assert layout("F11") == ([True, False], [])
    assert abs(hands.view.pitch_at(hands.view.height / 2) - middle) <= 1
    assert hands.roll.width() == window.width()
    assert layout("F6") == ([False, True], [])
    assert layout("F6", "F11") == shared
    assert hands.page.splitter.sizes() == sizes
