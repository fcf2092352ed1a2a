"""The notes."""

import numpy as np
from PySide6.QtCore import QEvent, QPointF, QRectF
from PySide6.QtGui import QPainter, QResizeEvent

from midicsv_gui.song.arrays import Ints, Mask, as_rows, distinct
from midicsv_gui.song.kinds import is_event
from midicsv_gui.song.notes.pairing import is_note
from midicsv_gui.ui.roll.description import note_text
from midicsv_gui.ui.roll.drawing.note_picture import (
    columns_of,
    paint_cells,
    paint_labels,
    paint_rows,
)
from midicsv_gui.ui.roll.drawing.painting import faded, paint_remark, paint_rulings, paint_uprights
from midicsv_gui.ui.roll.drawing.problem_markers import Flags
from midicsv_gui.ui.roll.drawing.raster import Columns, Glyphs, note_cells
from midicsv_gui.ui.roll.drawing.take_picture import paint_take
from midicsv_gui.ui.roll.gestures.gesture import Gesture, Pointer
from midicsv_gui.ui.roll.options import Tool
from midicsv_gui.ui.roll.view.opening import Opening
from midicsv_gui.ui.roll.widgets.surface import Surface
from midicsv_gui.ui.roll.workspace import Workspace
from midicsv_gui.ui.widgets.theme import colours

_EDGE = 6
"""Pixels at each end of a note that resize it, or a quarter of a shorter note."""
_SLACK = 3
"""Pixels by which the pointer may miss a note."""


class Canvas(Surface):
    has_pitch = True

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._cells = as_rows([])
        self._cells_show: tuple[Columns, list[int]] | None = None
        self._stale_pitches = as_rows([])
        self._flags: Flags | None = None
        self.opening = Opening(workspace)
        self.setAccessibleName("Piano roll")
        self.setMinimumSize(120, 48)
        self.view.pitchChanged.connect(self.redraw)
        self.document.validation.changed.connect(self._forget_flags)
        self.document.take.changed.connect(self.refresh)
        workspace.sceneChanged.connect(self._follow_scene)

    def gesture_at(self, pointer: Pointer, double: bool) -> Gesture:
        from midicsv_gui.ui.roll.gestures.band import Band
        from midicsv_gui.ui.roll.gestures.draw import Draw
        from midicsv_gui.ui.roll.gestures.erase import Erase
        from midicsv_gui.ui.roll.gestures.hits import AddHits, ClearHit, hit_in_step
        from midicsv_gui.ui.roll.gestures.move import Move
        from midicsv_gui.ui.roll.gestures.resize import Resize
        from midicsv_gui.ui.roll.gestures.reveal import Reveal
        from midicsv_gui.ui.roll.gestures.split import Split

        workspace, tool = self.workspace, self.workspace.tool.value
        drawing = tool in (Tool.DRAW, Tool.LINE)
        if pointer.y >= self.view.bottom:
            return Band(workspace, pointer)
        note = self._note_at(pointer, own=drawing)
        if drawing and workspace.drums and not pointer.adding:
            hit = hit_in_step(workspace, pointer)
            note = note if hit is None else hit
            if note is not None:
                return ClearHit(workspace, pointer, note)
        if tool is Tool.ERASE:
            return Erase(workspace, pointer, note)
        if note is None:
            draws = (drawing and not pointer.shift) or (double and tool is Tool.SELECT)
            if not draws:
                return Band(workspace, pointer)
            return (AddHits if workspace.drums else Draw)(workspace, pointer)
        if tool is Tool.SPLIT:
            return Split(workspace, pointer, note)
        if double and not (pointer.adding or drawing):
            return Reveal(workspace, pointer, int(workspace.scene.on_row[note]))
        left, right = (
            self.view.x(int(t[note])) for t in (workspace.scene.start, workspace.scene.end)
        )
        edge = min(_EDGE, (right - left) / 4)
        if right - left >= _EDGE and not left + edge <= pointer.x <= right - edge:
            return Resize(workspace, pointer, note, at_end=pointer.x > right - edge)
        return Move(workspace, pointer, note)

    def row_at(self, pointer: Pointer) -> int | None:
        note = self._note_at(pointer, own=False)
        return None if note is None else int(self.workspace.scene.on_row[note])

    def describe(self, at: QPointF) -> str:
        pointer, scene = self.pointer(at), self.workspace.scene
        note = scene.uppermost(self._notes_near(pointer), pointer.tick)
        return "" if note is None else note_text(self.workspace, int(scene.on_row[note]))

    def paint_picture(self, painter: QPainter) -> None:
        view, workspace = self.view, self.workspace
        paint_rows(painter, view)
        paint_rulings(painter, view, workspace.rulings, self.height())
        self._paint_song_end(painter)
        scene = workspace.scene
        seen = scene.during(view.tick_at(-_EDGE), view.right)
        paint_cells(painter, view, self._fresh_cells(seen), view.pitches[0], scene.palette)
        paint_labels(painter, view, workspace.song, scene, seen)
        self._flags = self._flags or Flags(workspace)
        self._flags.paint(painter)
        self._paint_current_event(painter)
        if view.bottom < self.height():
            painter.fillRect(QRectF(0, view.bottom, self.width(), self.height()), colours().window)

    def paint_overlay(self, painter: QPainter) -> None:
        if (take := self.document.take.value) is not None:
            paint_take(painter, self.workspace, take)
        elif not len(self.workspace.scene.on_row):
            hint = "No notes yet. Click with the pencil to draw one, or press Enter."
            if not self.workspace.song.tracks:
                hint = "The song has no track to draw in. The Track menu adds one."
            paint_remark(painter, self.rect(), hint)
        super().paint_overlay(painter)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._measure()

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.DevicePixelRatioChange:
            self._measure()
        return super().event(event)

    def _measure(self) -> None:
        self.opening.resize(self.width(), self.height(), self.devicePixelRatioF())

    def _notes_near(self, pointer: Pointer) -> Ints:
        """The notes near the pointer on its row or, where rows are too low to aim at, the next."""
        view, scene = self.view, self.workspace.scene
        first, last = view.tick_at(pointer.x - _SLACK), view.tick_at(pointer.x + _SLACK)
        notes = scene.within(first, last, pointer.pitch, pointer.pitch)
        if not len(notes):
            # A short note is drawn wider than it is.
            earliest = view.tick_at(pointer.x - columns_of(view).narrowest / view.ratio)
            notes = scene.within(earliest, last, pointer.pitch, pointer.pitch)
            notes = notes[scene.start[notes] >= earliest]
        if not len(notes) and view.row_height < 2 * _SLACK:
            reach = _SLACK - view.row_height / 3
            low, high = view.pitch_at(pointer.y + reach), view.pitch_at(pointer.y - reach)
            notes = scene.within(first, last, low, high)
        return notes

    def _note_at(self, pointer: Pointer, own: bool) -> int | None:
        """The pencil sees only its `own` track, and must be able to draw right beside a note."""
        scene = self.workspace.scene
        notes = scene.editable(self._notes_near(pointer))
        if own:
            notes = scene.in_active_track(notes[scene.pitch(notes) == pointer.pitch])
            start = scene.start[notes]
            end = np.maximum(scene.end[notes], start + _SLACK / self.view.scale)
            notes = notes[(start <= pointer.tick) & (pointer.tick < end)]
        return scene.uppermost(notes, pointer.tick)

    def _forget_flags(self) -> None:
        self._flags = None
        self.redraw()

    def _follow_scene(self, pitches: Ints | None) -> None:
        if pitches is None:
            self._cells_show = self._flags = None
        else:
            self._stale_pitches = distinct(np.r_[self._stale_pitches, pitches])
        self.redraw()

    def _fresh_cells(self, seen: Mask) -> Ints:
        """While the view stands still, only the rows that an edit has touched are made again."""
        scene, stale = self.workspace.scene, self._stale_pitches
        columns, pitches = columns_of(self.view), self.view.pitches
        if self._cells_show != (columns, pitches) or len(stale) > 16:
            self._cells = note_cells(self._glyphs_of(seen), columns, np.array(pitches))
        elif len(stale := stale[np.isin(stale, pitches)]):
            glyphs = scene.glyphs(scene.on_pitches(seen, stale))
            lines = self.view.row_of[stale] - self.view.row_of[pitches[0]]
            self._cells[lines] = note_cells(glyphs, columns, stale)
        self._cells_show, self._stale_pitches = (columns, pitches), as_rows([])
        return self._cells

    def _glyphs_of(self, seen: Mask) -> Glyphs:
        scene = self.workspace.scene
        if np.count_nonzero(seen) > len(seen) // 4:
            return scene.all_glyphs
        return scene.glyphs(scene.unhidden(np.flatnonzero(seen)))

    def _paint_song_end(self, painter: QPainter) -> None:
        x = max(round(self.view.x(self.view.song_end)), 0)
        if x < self.width() and len(self.workspace.scene.on_row):
            beyond = QRectF(x, 0, self.width() - x, self.height())
            painter.fillRect(beyond, faded(colours().window, 0.5))

    def _paint_current_event(self, painter: QPainter) -> None:
        """The table's current row has a place in time even when it is no note."""
        selection = self.document.selection
        if selection.current is not None and len(selection):
            event = self.workspace.song.records.take(selection.current)
            if is_event(event.kind)[0] and not is_note(event)[0]:
                colour = faded(colours().text, 0.45)
                paint_uprights(painter, self.view, int(event.time[0]), 0, self.height(), colour)
