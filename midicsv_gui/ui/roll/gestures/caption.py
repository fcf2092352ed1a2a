"""A click on a marker or a lyric."""

from PySide6.QtCore import Qt

from midicsv_gui.ui.roll.gestures.gesture import Gesture, Pointer
from midicsv_gui.ui.roll.workspace import Workspace


class CaptionClick(Gesture):
    """Selects its record and plays from there."""

    cursor = Qt.CursorShape.PointingHandCursor

    def __init__(self, workspace: Workspace, press: Pointer, row: int) -> None:
        super().__init__(workspace, press)
        self._row = row

    def click(self) -> None:
        self.workspace.select(self._row)
        self.workspace.document.seek(int(self.song.records.time[self._row]))
