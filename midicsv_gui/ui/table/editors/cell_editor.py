"""The field in which a cell is typed."""

from collections.abc import Iterable

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QAbstractItemView, QCompleter, QLineEdit, QWidget

from midicsv_gui.ui.table.view.grid import frame_cell
from midicsv_gui.ui.table.view.navigation import MOVES, Move
from midicsv_gui.ui.widgets.theme import colours

Key = Qt.Key

_LEAVING = (Key.Key_Tab, Key.Key_Backtab, Key.Key_Up, Key.Key_Down)
_ENTER = (Key.Key_Return, Key.Key_Enter)
_EVERYWHERE = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.AltModifier


class CellEditor(QLineEdit):
    submitted = Signal(object, bool)
    """With the way to move on, and whether Enter asked for it.

    The way is None for Ctrl+Enter, which fills the selection and stays.
    """
    cancelled = Signal()
    left = Signal()
    """The focus has gone elsewhere in the window."""

    def __init__(self, parent: QWidget, names: Iterable[str]) -> None:
        super().__init__(parent)
        self.setMaxLength(2**31 - 1)
        self.completion = QCompleter(list(names), self)
        self.completion.setWidget(self)
        self.completion.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
        self.completion.setFilterMode(Qt.MatchFlag.MatchContains)
        self.completion.setMaxVisibleItems(10)
        self.completion.highlighted.connect(self.setText)
        self.completion.activated.connect(self.setText)
        self._list: QAbstractItemView | None = None
        self.textEdited.connect(self._complete)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.key() in (*_LEAVING, *_ENTER, Key.Key_Escape):
            # Claiming the keys also keeps the window's shortcuts from them.
            event.accept()
            if event.type() == QEvent.Type.KeyPress:
                self._finish(event)
            return True
        return super().event(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        with QPainter(self) as painter:
            frame_cell(painter, self.rect(), colours().accent)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        reasons = Qt.FocusReason
        passing = (
            reasons.PopupFocusReason,
            reasons.ActiveWindowFocusReason,
            reasons.MenuBarFocusReason,
        )
        if event.reason() not in passing:
            self.left.emit()

    def _hide_list(self) -> bool:
        """Returns whether the list of names was open. It is made only when first needed."""
        if self._list is None or not self._list.isVisible():
            return False
        self._list.hide()
        return True

    def _finish(self, event: QKeyEvent) -> None:
        completing = self._hide_list()
        if event.key() == Key.Key_Escape:
            if not completing:
                self.cancelled.emit()
        elif event.key() not in _ENTER:
            self.submitted.emit(MOVES[event.key()], False)
        elif event.modifiers() & _EVERYWHERE:
            self.submitted.emit(None, True)
        else:
            backwards = event.modifiers() & Qt.KeyboardModifier.ShiftModifier
            self.submitted.emit(Move.MoveUp if backwards else Move.MoveDown, True)

    def _complete(self, text: str) -> None:
        self.completion.setCompletionPrefix(text)
        if text[:1].isalpha() and self.completion.completionCount():
            rect = self.rect()
            rect.setWidth(max(rect.width(), self.fontMetrics().averageCharWidth() * 32))
            self.completion.complete(rect)
            self._list = self.completion.popup()
        else:
            self._hide_list()
