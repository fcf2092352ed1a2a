"""Pulling the view about with the middle button."""

from PySide6.QtCore import Qt

from midicsv_gui.ui.roll.gestures.gesture import Gesture, Pointer
from midicsv_gui.ui.roll.workspace import Workspace


class Pan(Gesture):
    cursor = Qt.CursorShape.ClosedHandCursor
    scrolls = False

    def __init__(self, workspace: Workspace, press: Pointer, vertical: bool) -> None:
        super().__init__(workspace, press)
        self._last = press
        self._vertical = vertical

    def drag(self, pointer: Pointer) -> None:
        dy = self._last.y - pointer.y if self._vertical else 0
        self.view.scroll_by(self._last.x - pointer.x, dy)
        self._last = pointer
