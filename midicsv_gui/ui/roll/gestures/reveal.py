"""A double click on something shows its record in the table."""

from midicsv_gui.ui.roll.gestures.gesture import Gesture, Pointer
from midicsv_gui.ui.roll.workspace import Workspace


class Reveal(Gesture):
    def __init__(self, workspace: Workspace, press: Pointer, row: int) -> None:
        super().__init__(workspace, press)
        self._row = row

    def click(self) -> None:
        self.workspace.document.cellRequested.emit(self._row, None)
