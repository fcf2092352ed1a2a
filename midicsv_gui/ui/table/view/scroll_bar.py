"""A scroll bar that shows where the findings are."""

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QScrollBar, QStyle, QStyleOptionSlider, QWidget

from midicsv_gui.song.arrays import mask_of
from midicsv_gui.song.finding import Severity
from midicsv_gui.ui.table.model.model import TableModel
from midicsv_gui.ui.table.view.grid import severity_colour

_MARK_HEIGHT = 3


class FindingsScrollBar(QScrollBar):
    def __init__(self, model: TableModel, parent: QWidget) -> None:
        super().__init__(Qt.Orientation.Vertical, parent)
        self._model = model
        self._marks: dict[tuple[Severity, int], list[int]] = {}
        model.listing.changed.connect(self._forget)
        model.document.validation.changed.connect(self._forget)

    def marks(self, severity: Severity, slots: int) -> list[int]:
        """Which of so many equal stretches of the table have such a finding."""
        if (severity, slots) not in self._marks:
            listing = self._model.listing
            row_map, rows = listing.row_map, self._model.document.validation.rows(severity)
            places = row_map.places(listing.stand_ins(rows))
            stretches = (places.astype(np.int64) * 2 + 1) * slots // max(2 * len(row_map), 1)
            self._marks[severity, slots] = np.flatnonzero(mask_of(stretches, slots)).tolist()
        return self._marks[severity, slots]

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        option = QStyleOptionSlider()
        self.initStyleOption(option)
        groove = self.style().subControlRect(
            QStyle.ComplexControl.CC_ScrollBar, option, QStyle.SubControl.SC_ScrollBarGroove, self
        )
        slots = max(groove.height() // _MARK_HEIGHT, 1)
        with QPainter(self) as painter:
            # Errors are wider, so that the two differ by more than colour.
            for severity, inset in ((Severity.WARNING, groove.width() // 2), (Severity.ERROR, 2)):
                left, width = groove.left() + inset, groove.width() - inset - 1
                for slot in self.marks(severity, slots):
                    top = groove.top() + slot * _MARK_HEIGHT
                    painter.fillRect(left, top, width, _MARK_HEIGHT, severity_colour(severity))

    def _forget(self) -> None:
        validation = self._model.document.validation
        if any(self._marks.values()) or any(len(validation.rows(s)) for s in Severity):
            self.update()
        self._marks.clear()
