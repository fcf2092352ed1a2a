"""The whole song in small. It is also the scroll bar for time."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QMouseEvent, QPainter, QWheelEvent

from midicsv_gui.song.arrays import Floats, Ints
from midicsv_gui.ui.document.validation import SMALL_SONG
from midicsv_gui.ui.roll.drawing.backdrop import Backdrop
from midicsv_gui.ui.roll.drawing.note_colours import Layer
from midicsv_gui.ui.roll.drawing.painting import faded
from midicsv_gui.ui.roll.drawing.raster import Columns, note_cells, note_image
from midicsv_gui.ui.roll.options import COLOUR_BY
from midicsv_gui.ui.roll.view.framing import fit_song
from midicsv_gui.ui.roll.view.wheel import turn_wheel
from midicsv_gui.ui.roll.workspace import Workspace
from midicsv_gui.ui.widgets.delay import Delay
from midicsv_gui.ui.widgets.theme import colours

_MOST_NOTES = 200_000
_GOLDEN = 0.6180339887
_PADDING = 2


def _sample(count: int) -> Ints:
    """The notes to draw. Of very many, so small a picture shows no more than it does of some."""
    if count <= _MOST_NOTES:
        return np.arange(count)
    # Uneven steps, so that no note of a repeated figure is passed over every time.
    steps = np.arange(_MOST_NOTES)
    places: Floats = (steps + np.modf(steps * _GOLDEN)[0]) * (count / _MOST_NOTES)
    return places.astype(np.intp)


class Overview(Backdrop):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._grip = 0.0
        """Ticks from the left of the view to where the pointer holds it."""
        self._waiting = len(workspace.song) > SMALL_SONG
        self._timer = Delay(self, 300, self._catch_up)
        self.setAccessibleName("Overview of the song")
        self.setFixedHeight(26)
        self.setMinimumWidth(60)
        self.view.timeChanged.connect(self.refresh)
        for value in (self.document.cursor, self.document.loop, self.document.looping):
            value.changed.connect(self.refresh)
        for signal in (self.document.changed, self.document.tracks.restyled, COLOUR_BY.changed):
            signal.connect(self._follow_song)

    @property
    def _length(self) -> int:
        return max(self.view.song_end, 16 * self.workspace.song.ticks_per_quarter)

    def x_of(self, tick: float) -> float:
        return min(tick / self._length, 2) * self.width()

    def describe(self, at: QPointF) -> str:
        return "The whole song. Click or drag to scroll; double-click to fit it all."

    def paint_picture(self, painter: QPainter) -> None:
        scene, ratio = self.workspace.scene, self.devicePixelRatioF()
        if self._waiting:
            self._timer.start()
        elif len(notes := scene.switched_on(_sample(len(scene.on_row)))):
            glyphs = scene.glyphs(notes, Layer.PLAIN)
            low, high = int(glyphs.pitch.min()), int(glyphs.pitch.max())
            lines = self.height() - 2 * _PADDING
            spread = max(high - low + 1, 24)
            line = (2 * (glyphs.pitch - low) + spread - (high - low)) * lines // (2 * spread)
            width = round(self.width() * ratio)
            columns = Columns(0, width / self._length, width)
            cells = note_cells(glyphs._replace(pitch=line), columns, np.arange(lines)[::-1])
            box = QRectF(0, _PADDING, self.width(), self.height() - 2 * _PADDING)
            painter.drawImage(box, note_image(cells, scene.palette, 1, columns.radius))

    def paint_overlay(self, painter: QPainter) -> None:
        theme, whole = colours(), QRectF(self.rect())
        left = min(round(max(self.x_of(self.view.left), 0)), self.width() - 4)
        right = min(max(round(self.x_of(self.view.right)), left + 4), self.width())
        veil = faded(theme.window, 0.5)
        painter.fillRect(QRectF(0, 0, left, whole.height()), veil)
        painter.fillRect(whole.adjusted(right, 0, 0, 0), veil)
        if loop := self.document.loop.value:
            first, last = map(self.x_of, loop)
            colour = theme.accent if self.document.looping.value else theme.dim_text
            painter.fillRect(QRectF(first, 0, max(last - first, 2), 3), colour)
        cursor = round(self.x_of(self.document.cursor.value))
        painter.fillRect(QRectF(cursor, 0, 1, whole.height()), theme.accent)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(theme.line)
        painter.drawRect(whole.adjusted(0.5, 0.5, -0.5, -0.5))
        painter.setPen(theme.dim_text)
        painter.drawRoundedRect(QRectF(left + 0.5, 0.5, right - left - 1, whole.height() - 1), 2, 2)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        view, tick = self.view, self._tick_at(event)
        self._grip = tick - view.left if view.shows(tick) else (view.right - view.left) / 2
        self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if event.buttons() & Qt.MouseButton.LeftButton:
            self.view.scroll_to(self._tick_at(event) - self._grip)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        fit_song(self.workspace)

    def wheelEvent(self, event: QWheelEvent) -> None:
        turn_wheel(self.view, event, time=True, pitch=False)

    def _tick_at(self, event: QMouseEvent) -> float:
        return min(max(event.position().x() / self.width(), 0), 1) * self._length

    def _follow_song(self) -> None:
        """A large song is painted again only when the edits pause."""
        if len(self.workspace.song) > SMALL_SONG:
            self._timer.start()
        else:
            self._catch_up()

    def _catch_up(self) -> None:
        if self.workspace.dragging:
            self._timer.start()
        else:
            self._waiting = False
            self.redraw()
