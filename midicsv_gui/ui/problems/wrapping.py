"""Lines of the Problems list that wrap at its width."""

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QSize, Qt
from PySide6.QtWidgets import QStyledItemDelegate, QStyleOptionViewItem, QTreeView

_MOST_LINES = 5
_MARGINS = 8
"""What the style keeps free on both sides of a text, and a little more."""


class WrappingDelegate(QStyledItemDelegate):
    """A tree wraps the texts that it paints, but gives them no height for it."""

    def __init__(self, tree: QTreeView) -> None:
        super().__init__(tree)
        self._tree = tree
        tree.setWordWrap(True)
        tree.header().sectionResized.connect(self._measure_again)

    def sizeHint(
        self, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex
    ) -> QSize:
        tree, metrics = self._tree, self._tree.fontMetrics()
        height = metrics.height()
        if index.parent().isValid():
            width = tree.viewport().width() - 2 * tree.indentation() - _MARGINS
            text = metrics.boundingRect(0, 0, width, 0, Qt.TextFlag.TextWordWrap, index.data())
            height = min(text.height(), _MOST_LINES * metrics.lineSpacing())
        return QSize(0, height + 4)

    def _measure_again(self) -> None:
        self._tree.scheduleDelayedItemsLayout()
