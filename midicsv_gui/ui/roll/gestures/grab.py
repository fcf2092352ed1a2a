"""What moving and resizing share: taking hold of a note."""

from functools import cached_property

import numpy as np
from PySide6.QtGui import QPainter

from midicsv_gui.editing.notes.picked import Picked
from midicsv_gui.ui.roll.drawing.note_colours import Layer
from midicsv_gui.ui.roll.drawing.note_picture import paint_glyphs, paint_halo
from midicsv_gui.ui.roll.drawing.raster import Glyphs
from midicsv_gui.ui.roll.gestures.gesture import Gesture, Pointer
from midicsv_gui.ui.roll.gestures.picking import Picking
from midicsv_gui.ui.roll.workspace import Workspace


class Grab(Gesture):
    def __init__(self, workspace: Workspace, press: Pointer, note: int) -> None:
        super().__init__(workspace, press)
        self.own = workspace.scene.picking(np.array([note]))
        self._glyph = workspace.scene.glyphs(np.array([note]), Layer.PLAIN)
        self._row = int(self.own.on[0])
        self.preview: Glyphs | None = None

    def begin(self) -> None:
        selected = bool(self.workspace.scene.selected[self._row])
        self.workspace.adopt(self._row)
        self._picking = Picking(self.workspace, self.own.rows, selected, self.press)
        self.sound(0)

    def click(self) -> None:
        """A plain click also brings the cursor, unless that is inside the note, to split it."""
        cursor, start = self.workspace.document.cursor, int(self._glyph.start[0])
        if not (self.press.adding or start <= cursor.value < self._glyph.end[0]):
            self.workspace.place_cursor(start)
        self._picking.click()

    @cached_property
    def picked(self) -> Picked:
        """The selected notes, which go with the one held."""
        return self.workspace.scene.picked

    @cached_property
    def glyphs(self) -> Glyphs:
        scene = self.workspace.scene
        return scene.glyphs(self.song.notes.places(self.picked.on), Layer.SELECTED)

    @cached_property
    def held(self) -> int:
        """The place in `picked` of the note held."""
        return int(np.searchsorted(self.picked.on, self._row))

    def sound(self, semitones: int) -> None:
        self.workspace.audition(int(self._glyph.pitch[0]) + semitones)

    def hint(self, painter: QPainter) -> None:
        paint_halo(painter, self.view, self._glyph)

    def paint(self, painter: QPainter) -> None:
        if self.preview is not None:
            paint_glyphs(painter, self.view, self.preview, self.workspace.scene.palette)
