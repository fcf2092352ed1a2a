"""A list whose lines have a dim detail at the right, and a search field that steers it."""

from collections.abc import Iterable

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QKeyEvent, QPainter, QPalette
from PySide6.QtWidgets import (
    QAbstractItemView,
    QApplication,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
)

from midicsv_gui.ui.widgets.model_index import Index
from midicsv_gui.ui.widgets.text import RIGHT

_DETAIL = Qt.ItemDataRole.AccessibleDescriptionRole
_MARGIN = 6
_STEERING = (Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_PageUp, Qt.Key.Key_PageDown)


class DetailList(QListWidget):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setUniformItemSizes(True)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setItemDelegate(_Delegate(self))

    def show_lines(self, lines: Iterable[tuple[str, str]]) -> None:
        """Each is a text and its detail. None is selected."""
        with QSignalBlocker(self):
            self.clear()
            for text, detail in lines:
                QListWidgetItem(text, self).setData(_DETAIL, detail)


class SearchField(QLineEdit):
    """Up and Down move through the list, so that the hands can stay where they are."""

    def __init__(self, steered: QAbstractItemView, hint: str) -> None:
        super().__init__(placeholderText=hint, clearButtonEnabled=True)
        self.setAccessibleName(hint)
        self._steered = steered

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _STEERING:
            QApplication.sendEvent(self._steered, event)
            event.accept()
        else:
            super().keyPressEvent(event)


class _Delegate(QStyledItemDelegate):
    def paint(
        self,
        painter: QPainter,
        option: QStyleOptionViewItem,
        index: Index,
    ) -> None:
        super().paint(painter, option, index)
        metrics, box = option.fontMetrics, option.rect.adjusted(0, 0, -_MARGIN, 0)
        room = box.width() - metrics.horizontalAdvance(index.data()) - 3 * _MARGIN
        detail = metrics.elidedText(index.data(_DETAIL), Qt.TextElideMode.ElideLeft, room)
        selected = option.state & QStyle.StateFlag.State_Selected
        role = (
            QPalette.ColorRole.HighlightedText if selected else QPalette.ColorRole.PlaceholderText
        )
        painter.save()
        painter.setFont(option.font)
        painter.setPen(option.palette.color(role))
        painter.drawText(box, RIGHT, detail)
        painter.restore()
