"""The grid of cells: painting, moving about and selecting."""

import numpy as np
from PySide6.QtCore import QEvent, QItemSelection, QModelIndex, QRect, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QAbstractItemView, QApplication, QFrame, QTableView, QWidget

from midicsv_gui.song.kinds import Kind, is_kind
from midicsv_gui.song.pairing import is_note_off
from midicsv_gui.ui.table.columns import COLUMNS, SPANS, Column, heading, home
from midicsv_gui.ui.table.grid import ICON_SIZE, PADDING, GridPainter, Slots, slot_of
from midicsv_gui.ui.table.headers import Gutter, Headings
from midicsv_gui.ui.table.model import Index, TableModel
from midicsv_gui.ui.table.ranges import Ranges
from midicsv_gui.ui.table.scroll_bar import FindingsScrollBar
from midicsv_gui.ui.table.selection import CellSelection, Command
from midicsv_gui.ui.theme import colours, number_font

Move = QAbstractItemView.CursorAction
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
        self._anchors = {Command.Rows: 0, Command.Columns: 0}
        self._playing: int | None = None
        self.cells = CellSelection(model)
        self.headings = Headings(model, self.cells, self)
        self.setAccessibleName("Records")
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFont(number_font())
        self.setCornerButtonEnabled(False)
        self.setHorizontalHeader(self.headings)
        self.setVerticalHeader(Gutter(model, self.cells, self))
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        self.setVerticalScrollBar(FindingsScrollBar(model, self))
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.setModel(model)
        self.setSelectionModel(self.cells)
        self.headings.arrange()
        self._take_over_header_clicks()
        self.headings.sectionResized.connect(self._repaint)
        self.cells.moved.connect(self._repaint)
        self.cells.sightRequested.connect(self.show_current)
        model.document.tracks.changed.connect(self._repaint)
        model.listing.changed.connect(self.updateGeometries)

    def cell_rect(self, place: int, column: Column) -> QRect:
        """Unlike `visualRect`, this covers all the columns that a text is spread over."""
        row = self._model.row_at(place)
        if row is None:
            return QRect()
        left, width = slot_of(self._slots(), self._model.line(row).kind, column)
        return QRect(left - 1, self.rowViewportPosition(place) - 1, width + 1, self._height() + 1)

    def places_in_sight(self) -> range:
        """Those that are wholly visible."""
        top = self.verticalScrollBar().value()
        return range(top, top + max(self.viewport().height() // self._height(), 1))

    def show_current(self) -> None:
        """A cell that is far away comes to the middle; one nearby scrolls just into sight."""
        index, sight = self.currentIndex(), self.places_in_sight()
        near = sight.start - 2 <= index.row() < sight.stop + 2
        hints = QAbstractItemView.ScrollHint
        self.scrollTo(index, hints.EnsureVisible if near else hints.PositionAtCenter)

    def mark_playing(self, place: int | None) -> None:
        if place != self._playing:
            for changed in (self._playing, place):
                if changed is not None:
                    top = self.rowViewportPosition(changed)
                    self.viewport().update(0, top, self.viewport().width(), self._height())
            self._playing = place

    def step(self, move: Move) -> None:
        with self.cells.gesture():
            index = self.moveCursor(move, Modifier.NoModifier)
            self.cells.setCurrentIndex(index, Command.ClearAndSelect)
        self.scrollTo(self.currentIndex())

    def selectAll(self) -> None:
        row_map = self._model.listing.row_map
        rows = np.arange(row_map.size) if row_map.shown is None else np.flatnonzero(row_map.shown)
        top = self.verticalScrollBar().value()
        self.cells.choose(Ranges.of(rows), None)
        self.verticalScrollBar().setValue(top)

    def edit(  # type: ignore[override]
        self, index: Index, trigger: Trigger = Trigger.AllEditTriggers, event: QEvent | None = None
    ) -> bool:
        typed = trigger == Trigger.AnyKeyPressed
        asked = trigger in (Trigger.DoubleClicked, Trigger.EditKeyPressed, Trigger.AllEditTriggers)
        if not (typed or asked) or not self._model.flags(index) & Qt.ItemFlag.ItemIsEditable:
            return False
        if index != self.currentIndex():
            self.setCurrentIndex(index)
        self.editRequested.emit(event if typed else None)
        return True

    def keyboardSearch(self, search: str) -> None:
        """Qt's would read every row."""

    def currentChanged(self, current: Index, previous: Index) -> None:
        # Scrolling is for those who moved the cell to ask for; a mere renumbering must not.
        scrolls = self.hasAutoScroll()
        self.setAutoScroll(False)
        super().currentChanged(current, previous)
        self.setAutoScroll(scrolls)

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        super().scrollContentsBy(dx, dy)
        self.shifted.emit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        self.touched.emit()
        backwards = bool(event.modifiers() & Modifier.ShiftModifier)
        before = self.currentIndex()
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.step(Move.MoveUp if backwards else Move.MoveDown)
        elif event.key() == Qt.Key.Key_Escape and self.cells.row is not None:
            self.cells.choose_cell(self.cells.row, self.cells.column)
        elif event.key() == Qt.Key.Key_Backspace or _types(event):
            self.edit(before, Trigger.AnyKeyPressed, event)
        elif event.text().strip() or event.key() == Qt.Key.Key_Space:
            event.ignore()
        else:
            with self.cells.gesture():
                super().keyPressEvent(event)
            if self.currentIndex() != before:
                self.scrollTo(self.currentIndex())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        index = self.indexAt(event.position().toPoint())
        if not index.isValid():
            return
        self.touched.emit()
        self.cells.mirror(index.row())
        again = index.row() == self.currentIndex().row()
        with self.cells.gesture():
            super().mousePressEvent(event)
        if again and event.button() == Qt.MouseButton.LeftButton:
            self.cells.audition()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        with self.cells.gesture():
            super().mouseMoveEvent(event)

    def selectionCommand(self, index: Index, event: QEvent | None = None) -> Command:
        """As in a spreadsheet, Ctrl with a key jumps: it does not leave the selection behind."""
        if isinstance(event, QKeyEvent):
            stretches = event.modifiers() & Modifier.ShiftModifier
            tabbing = event.key() in (Qt.Key.Key_Tab, Qt.Key.Key_Backtab)
            return Command.SelectCurrent if stretches and not tabbing else Command.ClearAndSelect
        return super().selectionCommand(index, event)

    def moveCursor(self, move: Move, modifiers: Modifier) -> QModelIndex:
        place, row = self.currentIndex().row(), self.cells.row
        if row is None:
            return QModelIndex()
        jumps = modifiers & Modifier.ControlModifier
        if jumps and move in (Move.MoveUp, Move.MoveDown):
            return self._model.index(self._edge(place, move is Move.MoveDown), self.cells.column)
        if move in (Move.MoveNext, Move.MovePrevious):
            return self._tab_stop(place, 1 if move is Move.MoveNext else -1)
        if move in (Move.MoveLeft, Move.MoveRight):
            beside = self._beside(row, self.cells.column, 1 if move is Move.MoveRight else -1)
            return self._model.index(
                place, beside[-1 if jumps else 0] if beside else self.cells.column
            )
        return super().moveCursor(move, modifiers)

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
            grid = GridPainter(painter, self.font(), self._slots(), height)
            rows = self._model.listing.row_map.rows(first, first + area.height() // height + 2)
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

    def focusInEvent(self, event: QEvent) -> None:
        super().focusInEvent(event)  # type: ignore[arg-type]
        self._repaint()

    def _height(self) -> int:
        return self.verticalHeader().defaultSectionSize()

    def _slots(self) -> Slots:
        shown = [column for column in COLUMNS if not self.isColumnHidden(column)]
        return {c: (self.columnViewportPosition(c), self.columnWidth(c)) for c in shown}

    def _repaint(self) -> None:
        for widget in (self, self.headings, self.verticalHeader()):
            widget.viewport().update()
        self.shifted.emit()

    def _beside(self, row: int, column: int, direction: int) -> list[Column]:
        """The cells to one side, nearest first; a text counts once."""
        span = SPANS[self._model.line(row).kind]
        shown = list(self._slots())
        skipped = span if column in span else [c for c in shown if c in span][1:]
        return [c for c in shown if (c - column) * direction > 0 and c not in skipped][::direction]

    def _tab_stop(self, place: int, direction: int) -> QModelIndex:
        """The next cell that takes an entry, on the next row after the last one."""
        outside = -1 if direction > 0 else len(COLUMNS)
        for at, start in ((place, int(self.cells.column)), (place + direction, outside)):
            row = self._model.row_at(at)
            for column in [] if row is None else self._beside(row, start, direction):
                index = self._model.index(at, column)
                if self._model.flags(index) & Qt.ItemFlag.ItemIsEditable:
                    return index
        return self.currentIndex()

    def _edge(self, place: int, downwards: bool) -> int:
        """The next start or end of a track; the end of the table where tracks are mingled."""
        row_map, records = self._model.listing.row_map, self._model.document.song.records
        edges = np.array([0, len(row_map) - 1])
        if row_map.order is None:
            rows = row_map.rows()
            tracks = records.track[rows]
            timed = ~is_kind(records.kind[rows], Kind.COMMENT, Kind.UNPARSED)
            steps = np.flatnonzero((tracks[1:] != tracks[:-1]) & timed[1:] & timed[:-1])
            edges = np.r_[edges, steps, steps + 1]
        if downwards:
            return int(edges[edges > place].min(initial=len(row_map) - 1))
        return int(edges[edges < place].max(initial=0))

    def _take_over_header_clicks(self) -> None:
        """Qt's own handling would move the current cell to the first row or column."""
        for header, whole in (
            (self.verticalHeader(), Command.Rows),
            (self.headings, Command.Columns),
        ):
            header.sectionPressed.disconnect()
            header.sectionEntered.disconnect()
            header.sectionPressed.connect(lambda at, w=whole: self._select_sections(w, at, False))
            header.sectionEntered.connect(lambda at, w=whole: self._select_sections(w, at, True))
        self.headings.sectionHandleDoubleClicked.disconnect()
        self.headings.sectionHandleDoubleClicked.connect(self._fit_column)

    def _select_sections(self, whole: Command, section: int, dragging: bool) -> None:
        def index(at: int) -> QModelIndex:
            if whole is Command.Rows:
                return self._model.index(at, self.cells.column)
            return self._model.index(self.currentIndex().row(), at)

        self.setFocus()
        modifiers = QApplication.keyboardModifiers()
        command = Command.SelectCurrent
        if not dragging and not modifiers & Modifier.ShiftModifier:
            self._anchors[whole] = section
            command = Command.ClearAndSelect
        elif not dragging and not self.cells.ranges.whole and whole is Command.Rows:
            self._anchors[whole] = self.currentIndex().row()
        if modifiers & Modifier.ControlModifier:
            command = Command.ToggleCurrent if dragging else Command.Toggle
        with self.cells.gesture():
            self.cells.setCurrentIndex(index(section), Command.NoUpdate)
            ends = sorted((self._anchors[whole], section))
            self.cells.select(QItemSelection(*map(index, ends)), command | whole)

    def _fit_column(self, section: int) -> None:
        column, sight = COLUMNS[section], self.places_in_sight()
        rows = self._model.listing.row_map.rows(sight.start, sight.stop + 1).tolist()
        lines = [line for line in map(self._model.line, rows) if home(line.kind, column) is column]
        texts = [line.texts[column] for line in lines if column not in SPANS[line.kind]]
        texts.append(heading(self._model.heading_kind, column))
        widest = max(map(self.fontMetrics().horizontalAdvance, texts))
        flagged = any(column in line.findings for line in lines)
        self.headings.remember_width(column, widest + 2 * PADDING + 1 + ICON_SIZE * flagged)


def _types(event: QKeyEvent) -> bool:
    """Windows reports AltGr as Ctrl and Alt together."""
    held = event.modifiers() & (Modifier.ControlModifier | Modifier.AltModifier)
    plain = held != Modifier.ControlModifier and held != Modifier.AltModifier
    return plain and bool(event.text().strip()) and event.text().isprintable()
