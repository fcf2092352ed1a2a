"""How pressing on a note or a point changes the selection."""

import numpy as np

from midicsv_gui.song.arrays import Ints
from midicsv_gui.ui.roll.gestures.gesture import Pointer
from midicsv_gui.ui.roll.workspace import Workspace


class Picking:
    """A click selects the thing alone; with Shift or Ctrl it adds it or takes it out.

    What was selected already stays so until the release, in case the press becomes a drag.
    """

    def __init__(self, workspace: Workspace, rows: Ints, selected: bool, press: Pointer) -> None:
        self._workspace = workspace
        self._rows = rows
        self._was_selected = selected
        self._adding = press.adding
        if not selected:
            workspace.select(rows, adding=press.adding)

    def click(self) -> None:
        if self._was_selected and self._adding:
            rows = self._workspace.document.selection.rows
            self._workspace.select(rows[~np.isin(rows, self._rows)])
        elif self._was_selected:
            self._workspace.select(self._rows)
