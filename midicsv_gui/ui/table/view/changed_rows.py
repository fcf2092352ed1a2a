"""Painting only those rows of the table again that have come to look different."""

from PySide6.QtCore import QCoreApplication, QEvent, QObject
from PySide6.QtWidgets import QTableView

from midicsv_gui.song.parts.parts import parts_are_channels
from midicsv_gui.ui.table.model.model import TableModel
from midicsv_gui.ui.table.model.selection import CellSelection

_OVERHANG = 4
"""The current cell's frame and the fill handle reach so many pixels into the next rows."""


class ChangedRows(QObject):
    def __init__(self, view: QTableView, model: TableModel, cells: CellSelection) -> None:
        super().__init__(view)
        self._view, self._model, self._cells = view, model, cells
        self._looks: dict[int, object] = {}
        """By place: what decided the look of the rows in sight, when last compared."""
        self._waiting = False

    def repaint(self) -> None:
        """The rows are compared once, after whatever else changes and ahead of the painting."""
        if not self._waiting:
            self._waiting = True
            QCoreApplication.postEvent(self, QEvent(QEvent.Type.User))

    def customEvent(self, event: QEvent) -> None:
        view, old = self._view, self._looks
        surfaces = view.viewport(), view.verticalHeader().viewport()
        self._waiting, self._looks = False, self._present_looks() if view.isVisible() else {}
        if not old or old.keys() != self._looks.keys():
            for surface in surfaces:
                surface.update()
            return
        for place, look in self._looks.items():
            if look != old[place]:
                top, height = view.rowViewportPosition(place), view.rowHeight(place)
                for surface in surfaces:
                    surface.update(0, top - _OVERHANG, surface.width(), height + 2 * _OVERHANG)

    def _present_looks(self) -> dict[int, object]:
        view, model, cells = self._view, self._model, self._cells
        if model.row_at(first := view.rowAt(0)) is None:
            return {}
        count = view.viewport().height() // view.rowHeight(first) + 1
        # The row above the first may reach into sight.
        first = max(first - 1, 0)
        rows, block = model.listing.row_map.rows(first, first + count + 2), cells.rectangle()
        marks: dict[int, object] = {block.bottom: block} if block else {}
        marks[cells.spot.place] = cells.column, view.hasFocus(), block
        selected = zip(rows.tolist(), cells.ranges.bits_at(rows).tolist(), strict=True)
        by_channel = parts_are_channels(model.document.song)
        return {
            place: (model.line(row), bits, marks.get(place), by_channel)
            for place, (row, bits) in enumerate(selected, first)
        }
