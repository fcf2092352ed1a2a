"""The square at the corner of the selected cells, which is dragged to continue them."""

from collections.abc import Callable
from itertools import product

from PySide6.QtCore import QObject, QPoint, QRect, Qt, Signal
from PySide6.QtGui import QPainter, QPen
from PySide6.QtWidgets import QTableView

from midicsv_gui.editing.cells.columns import Column, columns_in
from midicsv_gui.ui.table.model.selection import Block, CellSelection
from midicsv_gui.ui.widgets.theme import colours

_SIDE = 7
_SLACK = 2
"""So many pixels beside the square still count as on it."""


class FillHandle(QObject):
    dropped = Signal(object, int, bool)
    """With the selected `Block`, the place to fill it to, and whether Ctrl was held."""

    def __init__(
        self, view: QTableView, cells: CellSelection, cell_rect: Callable[[int, Column], QRect]
    ) -> None:
        super().__init__(view)
        self._view = view
        self._cells = cells
        self._cell_rect = cell_rect
        self.goal: int | None = None
        """The place that the handle has been dragged to; None while it is not held."""

    def rect(self) -> QRect:
        """Empty unless the selection is one rectangle of cells."""
        block = self._cells.rectangle()
        if block is None or (last := self._outline(block._replace(top=block.bottom))).isEmpty():
            return QRect()
        return QRect(last.right() - _SIDE + 3, last.bottom() - _SIDE + 3, _SIDE, _SIDE)

    def is_at(self, point: QPoint) -> bool:
        rect = self.rect()
        return not rect.isEmpty() and rect.adjusted(-_SLACK, -_SLACK, _SLACK, _SLACK).contains(
            point
        )

    def move_to(self, place: int | None) -> None:
        """None lets go of the handle without filling."""
        self.goal = place
        self._view.viewport().update()

    def drop(self, modifiers: Qt.KeyboardModifier) -> None:
        block, goal = self._cells.rectangle(), self.goal
        self.move_to(None)
        if block is not None and goal is not None and not block.top <= goal <= block.bottom:
            either = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.AltModifier
            self.dropped.emit(block, goal, bool(modifiers & either))

    def paint(self, painter: QPainter) -> None:
        block, square = self._cells.rectangle(), self.rect()
        if block is not None and self.goal is not None:
            # Qt's coordinates are too small for an outline around a million rows.
            first = self._view.verticalScrollBar().value() - 1
            last = min(first + 500, max(block.bottom, self.goal))
            reach = Block(max(min(block.top, self.goal), first), last, block.columns)
            painter.setPen(QPen(colours().accent, 1, Qt.PenStyle.DashLine))
            painter.drawRect(self._outline(reach).adjusted(0, 0, -1, -1))
        if not square.isEmpty():
            painter.fillRect(square, colours().base)
            painter.fillRect(square.adjusted(1, 1, 0, 0), colours().accent)

    def _outline(self, block: Block) -> QRect:
        outline = QRect()
        shown = [c for c in columns_in(block.columns) if not self._view.isColumnHidden(c)]
        for corner in product({block.top, block.bottom}, {*shown[:1], *shown[-1:]}):
            outline |= self._cell_rect(*corner)
        return outline
