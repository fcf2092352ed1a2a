"""Marking the row that is being played, and keeping it or the cursor in sight."""

import time
from collections.abc import Callable

import numpy as np
from PySide6.QtCore import QObject, QTimer
from PySide6.QtWidgets import QApplication

from midicsv_gui.editing.cells.columns import TIMES
from midicsv_gui.song.arrays import Ints
from midicsv_gui.song.kinds import Kind
from midicsv_gui.ui.settings.shared import FOLLOW_PLAYHEAD, PLAYING_ORDER
from midicsv_gui.ui.table.table import Table
from midicsv_gui.ui.table.view.view import TableView
from midicsv_gui.ui.widgets.delay import Delay

_INTERVAL = 80
_RESPITE = 4000
"""For how many milliseconds the table stays put after the user has touched it."""
_NEAR_PLACES = 20
_RARE = 0.05
"""The share of its steps that may go further than `_NEAR_PLACES` for the mark to be followed."""
_SHORTEST_PAGE_SECONDS = 0.4
"""Pages that turn faster cannot be read, and painting them is a quarter of the work of playing."""


class PlayheadMark(QObject):
    """In file order the mark runs through the active track; in order of time, through all.

    Sorted by a column such as Velocity it leaps about, and the table does not scroll after it.
    """

    def __init__(self, table: Table, view: TableView, editing: Callable[[], bool]) -> None:
        super().__init__(view)
        self._table = table
        self._view = view
        self._editing = editing
        self._course: tuple[Ints, Ints] | None = None
        self._leaps = False
        self.place: int | None = None
        self._turned = 0.0
        self._throttle = Delay(self, _INTERVAL, self._advance)
        self._to_cursor = Delay(self, _INTERVAL, self._show_cursor)
        self._respite = QTimer(self, singleShot=True, interval=_RESPITE)
        table.document.slow_playhead.due.connect(self._advance)
        table.document.cursor.changed.connect(self._to_cursor.start)
        table.cells.sightRequested.connect(self._to_cursor.stop)
        table.document.active_track.changed.connect(self._forget)
        table.document.seekRequested.connect(self._respite.stop)
        table.listing.changed.connect(self._forget)
        table.cells.sightRequested.connect(self._hold)
        view.verticalScrollBar().actionTriggered.connect(self._hold)
        view.touched.connect(self._hold)

    def ignore_cursor_move(self) -> None:
        """Do not scroll to where the cursor has just gone."""
        self._to_cursor.stop()

    def _hold(self) -> None:
        if self._table.document.playhead.value is not None:
            self._respite.start()

    def _forget(self) -> None:
        self._course = None
        if self.place is not None:
            self._throttle.request()

    def _advance(self) -> None:
        tick = self._table.document.playhead.value
        self.place = None if tick is None or not self._view.isVisible() else self._place_at(tick)
        self._view.mark_playing(self.place)
        if tick is None:
            self._respite.stop()
        busy = self._respite.isActive() or self._editing() or QApplication.mouseButtons()
        following = FOLLOW_PLAYHEAD.value and not busy and not self._leaps
        if following and self.place is not None and self.place not in self._view.places_in_sight():
            if time.monotonic() - self._turned < _SHORTEST_PAGE_SECONDS:
                self._throttle.request()
            else:
                self._turned = time.monotonic()
                self._turn_to(self.place)

    def _turn_to(self, place: int) -> None:
        """Scroll, if need be, so that the rows that play next are in sight too."""
        sight, (places, _) = self._view.places_in_sight(), self._plotted()
        if place not in sight:
            upwards = places[0] > places[-1]
            self._view.verticalScrollBar().setValue(
                place + 2 - len(sight) if upwards else place - 1
            )

    def _show_cursor(self) -> None:
        """Scroll to the cursor, unless it has merely followed the current row."""
        document, row = self._table.document, self._table.cells.row
        tick = document.cursor.value
        if row is None or document.song.records.time[row] == tick or self._editing():
            return
        places, times = self._plotted()
        if len(places) and document.playhead.value is None and not self._leaps:
            self._turn_to(places.item(min(int(np.searchsorted(times, tick)), len(places) - 1)))

    def _place_at(self, tick: float) -> int | None:
        places, times = self._plotted()
        played = int(np.searchsorted(times, int(tick), side="right"))
        return int(places[played - 1]) if played else None

    def _plotted(self) -> tuple[Ints, Ints]:
        if self._course is None:
            places, _ = self._course = self._plot_course()
            leaps = np.count_nonzero(np.abs(np.diff(places)) > _NEAR_PLACES)
            self._leaps = bool(self._table.listing.sorting and leaps > _RARE * len(places))
        return self._course

    def _plot_course(self) -> tuple[Ints, Ints]:
        """The places that the mark passes, and the tick at which it reaches each."""
        records, rows = self._table.song.records, self._table.row_map.rows()
        passed = records.kind[rows] <= int(Kind.START_TRACK)
        sorting = self._table.listing.sorting
        by_time = sorting[0].column in TIMES if sorting else PLAYING_ORDER.value
        if (not by_time or self._table.song.format == 2) and passed.any():
            tracks = records.track[rows]
            own = passed & (tracks == self._table.document.active_track.value)
            passed = own if own.any() else passed & (tracks == tracks[passed.argmax()])
        places = np.flatnonzero(passed)
        if sorting:
            places = places[np.argsort(records.time[rows[places]], kind="stable")]
        return places, np.maximum.accumulate(records.time[rows[places]])
