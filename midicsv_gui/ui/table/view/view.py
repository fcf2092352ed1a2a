"""The grid of cells: painting, moving about and selecting."""

from collections.abc import Sequence

import numpy as np
from PySide6 import QtGui
from PySide6.QtCore import QEvent, QRect, Qt, Signal
from PySide6.QtGui import (
    QFocusEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
)
from PySide6.QtWidgets import QAbstractItemView, QFrame, QTableView, QWidget

from midicsv_gui.editing.cells.columns import COLUMNS, FIELDS, SPANS, Column, home
from midicsv_gui.song.arrays import Ints
from midicsv_gui.song.notes.pairing import is_note_off
from midicsv_gui.ui.table.model.model import TableModel
from midicsv_gui.ui.table.model.ranges import Ranges
from midicsv_gui.ui.table.model.selection import CellSelection, Command, Spot
from midicsv_gui.ui.table.view.changed_rows import ChangedRows
from midicsv_gui.ui.table.view.fill_handle import FillHandle
from midicsv_gui.ui.table.view.grid import ICON_SIZE, PADDING, GridPainter, Slots, slot_of
from midicsv_gui.ui.table.view.headers import Gutter, Headings
from midicsv_gui.ui.table.view.heading_choice import (
    NO_HEADINGS,
    described,
    heading_kind,
    heading_texts,
    suits,
)
from midicsv_gui.ui.table.view.mouse_selection import MouseSelection
from midicsv_gui.ui.table.view.navigation import MOVES, Move, Navigation
from midicsv_gui.ui.table.view.scroll_bar import FindingsScrollBar
from midicsv_gui.ui.widgets.model_index import Index
from midicsv_gui.ui.widgets.theme import colours, number_font

Trigger = QAbstractItemView.EditTrigger
Modifier = Qt.KeyboardModifier


class TableView(QTableView):
    editRequested = Signal(object)
    """With the event that typed something into the current cell, or None to edit what it holds."""
    shifted = Signal()
    """Cells have moved on the screen."""
    touched = Signal()
    """The user has pressed a key or a button here."""

    def __init__(self, model: TableModel, parent: QWidget) -> None:
        super().__init__(parent)
        self._model = model
        self._playing: int | None = None
        self._tab_run: tuple[Column, Column] | None = None
        """The column in which a run of Tabs began, and the one that it has reached."""
        self.cells = CellSelection(model)
        self._changed_rows = ChangedRows(self, model, self.cells)
        self.headings = Headings(model, self.cells, self)
        self.setAccessibleName("Records")
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFont(number_font())
        # Whoever moves the current cell scrolls to it; a mere renumbering of rows must not.
        self.setAutoScroll(False)
        self.setHorizontalHeader(self.headings)
        self.setVerticalHeader(Gutter(model, self.cells, self))
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        self.setVerticalScrollBar(FindingsScrollBar(model, self))
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.setModel(model)
        self.setSelectionModel(self.cells)
        self.headings.arrange()
        self.fill_handle = FillHandle(self, self.cells, self.cell_rect)
        self.mouse_selection = MouseSelection(
            self, self.cells, self.fill_handle, self._headed_place
        )
        self.setMouseTracking(True)
        self.headings.sectionHandleDoubleClicked.disconnect()
        self.headings.sectionHandleDoubleClicked.connect(self._fit_column)
        self.headings.sectionResized.connect(self._follow_columns)
        self.cells.moved.connect(self._choose_headings)
        self.cells.moved.connect(self._repaint)
        self.cells.sightRequested.connect(self.show_current)
        model.dataChanged.connect(self._repaint)
        model.document.tracks.restyled.connect(self.verticalHeader().viewport().update)
        model.listing.changed.connect(self.updateGeometries)
        self._choose_headings()

    def cell_rect(self, place: int, column: Column) -> QRect:
        """Unlike `visualRect`, this covers all the columns that a text is spread over."""
        row = self._model.row_at(place)
        if row is None:
            return QRect()
        left, width = slot_of(self._slots(), self._model.line(row).kind, column)
        return QRect(left - 1, self.rowViewportPosition(place) - 1, width + 1, self._height() + 1)

    def places_in_sight(self) -> range:
        """The places of the rows that are wholly visible."""
        top = self.verticalScrollBar().value()
        return range(top, top + max(self.viewport().height() // self._height(), 1))

    def show_current(self) -> None:
        self.bring_into_sight(self.currentIndex())

    def bring_into_sight(self, index: Index) -> None:
        """A cell that is far away comes to the middle; one nearby scrolls just into sight."""
        sight = self.places_in_sight()
        near = sight.start - 2 <= index.row() < sight.stop + 2
        if not near:
            self.verticalScrollBar().setValue(index.row() - len(sight) // 2)
        self.scrollTo(index)

    def mark_playing(self, place: int | None) -> None:
        if place != self._playing:
            for changed in (self._playing, place):
                if changed is not None:
                    bottom = self.rowViewportPosition(changed) + self._height()
                    self.viewport().update(0, bottom - 2, self.viewport().width(), 2)
            self._playing = place

    def step(self, move: Move, far: bool = False, stretching: bool = False) -> None:
        if self.cells.row is not None:
            start = self.cells.far_corner if stretching else self.cells.spot
            self._go(start, self._navigation().moved(start, move, far), move, stretching)

    def enter(self, move: Move | None) -> None:
        """Move as Enter does: up or down, if given, and back to the column where Tabs began."""
        start, run = self.cells.spot, self._tab_run
        goal = start if move is None else self._navigation().moved(start, move, False)
        if run is not None and run[1] is start.column and not self.isColumnHidden(run[0]):
            goal = goal._replace(column=run[0])
        if self.cells.row is not None and (move is not None or goal != start):
            self._go(start, goal, move, False)

    def _go(self, start: Spot, goal: Spot, move: Move | None, stretching: bool) -> None:
        run, self._tab_run = self._tab_run, None
        if move is Move.MoveNext or (move is Move.MovePrevious and run is not None):
            self._tab_run = run[0] if run and run[1] is start.column else start.column, goal.column
        if stretching:
            self.cells.stretch(goal, Command.Rows if self.cells.ranges.whole else Command.NoUpdate)
        else:
            self.cells.pick(goal)
            if goal.place != start.place:
                self.cells.audition()
        if move in (Move.MovePageUp, Move.MovePageDown):
            self.verticalScrollBar().setValue(
                self.places_in_sight().start + goal.place - start.place
            )
        self.scrollTo(self._model.index(*goal))

    def selectAll(self) -> None:
        row_map = self._model.listing.row_map
        rows = np.arange(row_map.size) if row_map.shown is None else np.flatnonzero(row_map.shown)
        top = self.verticalScrollBar().value()
        self.cells.choose(Ranges.of(rows), None)
        self.verticalScrollBar().setValue(top)

    def edit(  # type: ignore[override]
        self, index: Index, trigger: Trigger = Trigger.AllEditTriggers, event: QEvent | None = None
    ) -> bool:
        """Qt calls this for input methods, and screen readers and programs may."""
        if trigger not in (Trigger.AnyKeyPressed, Trigger.AllEditTriggers) or not index.isValid():
            return False
        if index != self.currentIndex():
            self.setCurrentIndex(index)
        self.editRequested.emit(event)
        return True

    def dataChanged(self, first: Index, last: Index, roles: Sequence[int] = ()) -> None:
        """Qt would paint every row again, but it is needed to tell a screen reader."""
        if QtGui.QAccessible.isActive():
            super().dataChanged(first, last, roles)

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        super().scrollContentsBy(dx, dy)
        self._choose_headings()
        self.shifted.emit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, modifiers = event.key(), event.modifiers()
        shift = bool(modifiers & Modifier.ShiftModifier)
        if key in MOVES and not modifiers & Modifier.AltModifier:
            tabbing = key in (Qt.Key.Key_Tab, Qt.Key.Key_Backtab)
            self.step(MOVES[key], bool(modifiers & Modifier.ControlModifier), shift and not tabbing)
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.enter(Move.MoveUp if shift else Move.MoveDown)
        elif key == Qt.Key.Key_Escape:
            if not self.mouse_selection.let_go():
                self.cells.pick(self.cells.spot)
        elif key == Qt.Key.Key_Backspace or _types(event):
            self.editRequested.emit(event)
        else:
            event.ignore()
            return
        self.touched.emit()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._tab_run = None
        self.touched.emit()
        self.mouse_selection.press(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self.mouse_selection.drag(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self.mouse_selection.release(event)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        here = self.indexAt(event.position().toPoint()) == self.currentIndex()
        block = self.cells.rectangle()
        if block is not None and self.fill_handle.is_at(event.position().toPoint()):
            last = Spot(block.bottom, self.cells.column)
            self.fill_handle.move_to(self._navigation().moved(last, Move.MoveDown, True).place)
            self.fill_handle.drop(event.modifiers())
        elif here and event.button() == Qt.MouseButton.LeftButton and not event.modifiers():
            self.editRequested.emit(None)
        else:
            self.mouse_selection.press(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        height, area = self._height(), event.rect()
        first = self.rowAt(area.top())
        with QPainter(self.viewport()) as painter:
            if not self._model.rowCount():
                painter.setPen(colours().dim_text)
                why = "No row passes the filter" if self._model.listing.filter else "No rows"
                painter.drawText(self.viewport().rect(), Qt.AlignmentFlag.AlignCenter, why)
            if self._model.row_at(first) is None:
                return
            grid = GridPainter(painter, self.font(), self._slots(), height, self._model.headings)
            rows = self._model.listing.row_map.rows(
                first, self.rowAt(0) + area.bottom() // height + 2
            )
            selected = self.cells.ranges.bits_at(rows).tolist()
            offs = is_note_off(self._model.document.song.records.take(rows)).tolist()
            top = self.rowViewportPosition(first)
            for at, row in enumerate(rows.tolist()):
                grid.row(top + at * height, self._model.line(row), selected[at], offs[at])
            if self._playing is not None:
                grid.playhead(self.rowViewportPosition(self._playing))
            cell = self.cell_rect(self.currentIndex().row(), self.cells.column)
            if cell.intersects(area):
                grid.current(cell.adjusted(0, 1, 0, 0), self.hasFocus())
            self.fill_handle.paint(painter)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._choose_headings()

    def focusInEvent(self, event: QFocusEvent) -> None:
        """Qt's own handlers would also paint the headings and scroll bars, after every entry."""
        editable = self._model.flags(self.currentIndex()) & Qt.ItemFlag.ItemIsEditable
        self.setAttribute(Qt.WidgetAttribute.WA_InputMethodEnabled, bool(editable))
        self._changed_rows.repaint()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self._changed_rows.repaint()

    def _height(self) -> int:
        return self.verticalHeader().defaultSectionSize()

    def _slots(self) -> Slots:
        shown = [column for column in COLUMNS if not self.isColumnHidden(column)]
        return {c: (self.columnViewportPosition(c), self.columnWidth(c)) for c in shown}

    def _navigation(self) -> Navigation:
        return Navigation(self._model, list(self._slots()), max(len(self.places_in_sight()) - 1, 1))

    def _rows_in_sight(self) -> Ints:
        sight = self.places_in_sight()
        return self._model.listing.row_map.rows(sight.start, sight.stop + 1)

    def _choose_headings(self) -> None:
        row, before = self.cells.row, self._model.headings
        if row is not None:
            kinds = self._model.document.song.records.kind
            seen = kinds[self._rows_in_sight()]
            kind = heading_kind(seen, kinds.item(row))
            named = kind if suits(kind, seen) else NO_HEADINGS
            self._model.set_heading_kind(kind, named, heading_texts(named, seen))
        if self._model.headings != before:
            self.viewport().update()

    def _headed_place(self, column: Column) -> int:
        """The current place if the column's heading fits its row; else the first in sight."""
        row, seen = self.cells.row, self._rows_in_sight()
        if row is not None and column in FIELDS:
            records = self._model.document.song.records.take(np.r_[row, seen])
            if first := int(described(records, self._model.heading_kind, column).argmax()):
                return self.places_in_sight().start + first - 1
        return self.cells.spot.place

    def _repaint(self) -> None:
        self._changed_rows.repaint()
        self.shifted.emit()

    def _follow_columns(self) -> None:
        self.viewport().update()
        self.shifted.emit()

    def _fit_column(self, section: int) -> None:
        column, rows = COLUMNS[section], self._rows_in_sight().tolist()
        lines = [line for line in map(self._model.line, rows) if home(line.kind, column) is column]
        texts = [line.texts[column] for line in lines if column not in SPANS[line.kind]]
        texts.append(self._model.headings[column])
        widest = max(map(self.fontMetrics().horizontalAdvance, texts))
        flagged = any(column in line.findings for line in lines)
        self.headings.remember_width(column, widest + 2 * PADDING + 1 + ICON_SIZE * flagged)


def _types(event: QKeyEvent) -> bool:
    """Windows reports AltGr as Ctrl and Alt together."""
    held = event.modifiers() & (Modifier.ControlModifier | Modifier.AltModifier)
    plain = held != Modifier.ControlModifier and held != Modifier.AltModifier
    return plain and bool(event.text().strip()) and event.text().isprintable()
