"""The rows that the table lists, kept in step with the song."""

from collections import defaultdict
from concurrent.futures import Future

import numpy as np
from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QWidget

from midicsv_gui.editing.cells.columns import Column, column_for
from midicsv_gui.song.arrays import Ints, IntsLike, Mask, as_rows, distinct
from midicsv_gui.song.edit import Change
from midicsv_gui.song.finding import Finding
from midicsv_gui.song.notes.pairing import is_note_off
from midicsv_gui.ui.document.document import Document
from midicsv_gui.ui.settings.numbering import FIRST_NUMBER, MIDDLE_C
from midicsv_gui.ui.settings.shared import PLAYING_ORDER
from midicsv_gui.ui.table.model.filters import RowFilter
from midicsv_gui.ui.table.model.row_map import RowMap, mend_order, playing_order
from midicsv_gui.ui.table.model.sorting import SortKey, sorted_rows
from midicsv_gui.ui.table.options import NOTE_ROWS
from midicsv_gui.ui.widgets.tasks import in_background, run_task

_FEW_ROWS = 1000
"""So many new rows are shown whatever the filter says; more have to pass it first."""
_MOST_KEYS = 3


class Listing(QObject):
    """An edit never hides a row or sorts it away, until the filter or the sorting is set again."""

    changed = Signal(object)
    """With the `Change` that caused it, or None."""
    filterChanged = Signal()
    sortingChanged = Signal()

    def __init__(self, document: Document, widget: QWidget) -> None:
        super().__init__(widget)
        self._document = document
        self._widget = widget
        self.filter = RowFilter()
        self.sorting: tuple[SortKey, ...] = ()
        """The latest key comes first, and the earlier ones break its ties."""
        self._passing: Mask | None = None
        """The rows that the filter lets through, with those kept in view."""
        self._shown_ends = as_rows([])
        """Note-offs that the user has asked for while each row is a note."""
        self._hidden_for: Ints | None = None
        """The pairing by which the row map hides note-offs."""
        self.row_map = RowMap(len(document.song), self._fresh_order())
        self._show(self.row_map.order, None)
        self.kept = 0
        """How many of the rows shown do not match the filter."""
        self._matching: Future[Mask] | None = None
        self._catch_up = QTimer(self, interval=40)
        self._catch_up.timeout.connect(self._add_matching_rows)
        document.changed.connect(self._follow)
        PLAYING_ORDER.changed.connect(self._reorder)
        NOTE_ROWS.changed.connect(self._hide_ends)
        for source in (FIRST_NUMBER.changed, MIDDLE_C.changed, document.readingChanged):
            source.connect(self.refilter)

    def set_filter(self, wanted: RowFilter) -> None:
        """Raises ExpressionError or Cancelled, and then leaves the old filter in force."""
        song = self._document.song.snapshot()
        shown = None
        if wanted:
            shown = run_task(self._widget, "Filtering", lambda _: wanted.matches(song))
        self._catch_up.stop()
        self.filter, self.kept = wanted, 0
        self._shown_ends, self._hidden_for = as_rows([]), None
        self._show(self.row_map.order, shown)
        self.filterChanged.emit()

    def refilter(self) -> None:
        if self.filter:
            with self._document.reporting():
                self.set_filter(self.filter)

    def sort(self, key: SortKey | None) -> None:
        """Without a key the table is no longer sorted. Raises Cancelled."""
        others = [old for old in self.sorting if key and old.column is not key.column]
        keys = (key, *others)[:_MOST_KEYS] if key else ()
        song, order = self._document.song.snapshot(), self._unsorted_order()
        order = run_task(self._widget, "Sorting", lambda _: sorted_rows(song, order, keys))
        self.sorting = keys
        self._show(order, self._passing)
        self.sortingChanged.emit()

    def reveal(self, rows: IntsLike, ends: bool = False) -> None:
        """List rows that the filter hides and, with `ends`, also note-offs that are hidden."""
        rows, passing = as_rows(rows), self._passing
        if self.row_map.shown is None or self.row_map.shown[rows].all():
            return
        if passing is not None:
            self.kept += int(np.count_nonzero(~passing[rows]))
            passing = passing.copy()
            passing[rows] = True
        if ends and NOTE_ROWS.value:
            self._shown_ends, self._hidden_for = np.r_[self._shown_ends, rows], None
        self._show(self.row_map.order, passing)

    def stand_ins(self, rows: Ints) -> Ints:
        """The rising rows, with its note-on in place of each note-off that is hidden as such."""
        if not NOTE_ROWS.value or self.row_map.size != len(self._document.song):
            return rows
        return distinct(
            np.where(self._are_hidden_ends(rows), self._document.song.partner[rows], rows)
        )

    def rows_within(self, row: int) -> list[int]:
        """The row and, if it stands for a whole note, that note's hidden end."""
        other = self._document.song.partner.item(row) if NOTE_ROWS.value else -1
        return [row, other] if other >= 0 and self._are_hidden_ends(as_rows(other))[0] else [row]

    def findings(self, row: int) -> dict[Column, list[Finding]]:
        """A row's findings by cell. Those of a note's hidden end go on its Duration."""
        kind, found = self._document.song.records.kind.item(row), defaultdict(list)
        for each in self.rows_within(row):
            for finding in self._document.validation.at(each):
                found[column_for(kind, finding.col) if each == row else Column.DURATION].append(
                    finding
                )
        return dict(found)

    def _are_hidden_ends(self, rows: Ints) -> Mask:
        song = self._document.song
        ends = is_note_off(song.records.take(rows)) & (song.partner[rows] >= 0)
        return ends & ~np.isin(rows, self._shown_ends)

    def _show(self, order: Ints | None, passing: Mask | None, change: Change | None = None) -> None:
        old, song = self.row_map, self._document.song
        shown, pairing = passing, song.partner if NOTE_ROWS.value else None
        if pairing is not None and pairing is self._hidden_for and passing is self._passing:
            shown = old.shown
        elif pairing is not None:
            # A note-off that ends no note stays, because no other row stands for it.
            shown = ~is_note_off(song.records) | (pairing < 0)
            shown[self._shown_ends] = True
            if passing is not None:
                shown &= passing
        self._passing, self._hidden_for = passing, pairing
        if order is not old.order or shown is not old.shown or len(song) != old.size:
            self.row_map = RowMap(len(song), order, shown)
        self.changed.emit(change)

    def _wants_playing_order(self) -> bool:
        # The sequences of format 2 play one after another, which is the order of the file.
        return PLAYING_ORDER.value and self._document.song.format != 2

    def _unsorted_order(self) -> Ints | None:
        return playing_order(self._document.song.records) if self._wants_playing_order() else None

    def _fresh_order(self) -> Ints | None:
        return sorted_rows(self._document.song, self._unsorted_order(), self.sorting)

    def _reorder(self) -> None:
        self._show(self._fresh_order(), self._passing)

    def _hide_ends(self) -> None:
        self._shown_ends = as_rows([])
        self._show(self.row_map.order, self._passing)

    def _follow(self, change: Change) -> None:
        passing = self._passing
        if not change.keeps_rows:
            self._shown_ends = _followed(self._shown_ends, change)
        if passing is not None:
            if not change.keeps_rows:
                few = len(change.after) - len(change.before) <= _FEW_ROWS
                passing = change.edit.carry(passing.view(np.uint8), few).view(np.bool_)
            self._matching = None
            self._catch_up.start()
        self._show(self._order_after(change), passing, change)

    def _order_after(self, change: Change) -> Ints | None:
        order = self.row_map.order
        if order is not None and not self.sorting and self._wants_playing_order():
            return mend_order(order, change)
        if order is not None and self.sorting:
            order = order if change.keeps_rows else _followed(order, change)
            if len(order) == len(change.after):
                return order
        return self._fresh_order()

    def _add_matching_rows(self) -> None:
        """Filtering would take too much of the time that an edit has, so it follows later."""
        if self._matching is None:
            song, wanted = self._document.song.snapshot(), self.filter
            self._matching = in_background(lambda: wanted.matches(song))
        elif self._matching.done() and self._passing is not None:
            self._catch_up.stop()
            matching, passing = self._matching.result(), self._passing
            self.kept = int(np.count_nonzero(~matching[self.row_map.rows()]))
            more = (matching > passing).any()
            self._show(self.row_map.order, passing | matching if more else passing)


def _followed(rows: Ints, change: Change) -> Ints:
    rows = change.edit.follow(rows)
    return rows[rows >= 0]
