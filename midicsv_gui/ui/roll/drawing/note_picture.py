"""Painting notes: the rows behind them, the notes themselves, and their names."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPen

from midicsv_gui.song.arrays import Ints, Mask
from midicsv_gui.song.parts.part_state import are_drums
from midicsv_gui.song.song import Song
from midicsv_gui.song.timing.keys import key_at
from midicsv_gui.ui.roll.drawing.note_colours import Layer
from midicsv_gui.ui.roll.drawing.painting import faded, small_font, span_rect
from midicsv_gui.ui.roll.drawing.raster import Columns, Glyphs, note_cells, note_image
from midicsv_gui.ui.roll.scene import Scene
from midicsv_gui.ui.roll.view.viewport import PITCHES, Viewport
from midicsv_gui.ui.settings.numbering import note_name
from midicsv_gui.ui.widgets.theme import LIGHT, colours

_LOWEST_LABELLED_ROW = 11
_NARROWEST_LABELLED_NOTE = 22


def is_black(pitch: int) -> bool:
    return pitch % 12 in (1, 3, 6, 8, 10)


def has_kit_rows(view: Viewport) -> bool:
    return len(view.keys) < PITCHES


def is_shaded(view: Viewport, pitch: int) -> bool:
    """The rows of black keys are shaded or, in a kit, every other row."""
    return bool(view.row_of[pitch] % 2) if has_kit_rows(view) else is_black(pitch)


def columns_of(view: Viewport) -> Columns:
    """At working zoom even a note without length is wide enough to see and grab."""
    least = min(max(view.quarter_width / 6, 1), 10 if has_kit_rows(view) else 4) * view.ratio
    radius = 2 * min(max(int(view.ratio), 1), 4) if view.row_height >= 7 else 2
    width = int(np.ceil(view.width * view.ratio))
    return Columns(view.left, view.scale * view.ratio, width, min(round(least), 20), radius)


def paint_rows(painter: QPainter, view: Viewport) -> None:
    theme = colours()
    stripe = QColor(0, 0, 0, 46) if theme.dark else faded(theme.line, 0.3)
    painter.fillRect(
        QRectF(0, 0, view.width, view.height), theme.stripe if theme.dark else theme.base
    )
    hair = 1 / view.ratio
    for pitch in view.pitches:
        top = view.y(pitch)
        edge = QRectF(0, top + view.row_height - hair, view.width, hair)
        if is_shaded(view, pitch):
            painter.fillRect(QRectF(0, top, view.width, view.row_height), stripe)
        elif has_kit_rows(view):
            continue
        elif pitch % 12 == 0:
            painter.fillRect(edge, theme.line)
        elif pitch % 12 == 5 and view.row_height >= 6:
            painter.fillRect(edge, faded(theme.line, 0.45))


def paint_cells(
    painter: QPainter, view: Viewport, cells: Ints, top_pitch: int, palette: tuple[str, ...]
) -> None:
    image = note_image(cells, palette, view.row_pixels, columns_of(view).radius)
    size = image.size().toSizeF() / view.ratio
    painter.drawImage(QRectF(QPointF(0, view.y(top_pitch)), size), image)


def paint_glyphs(
    painter: QPainter, view: Viewport, glyphs: Glyphs, palette: tuple[str, ...]
) -> None:
    if len(glyphs.pitch):
        low, high = int(glyphs.pitch.min()), int(glyphs.pitch.max())
        if pitches := [pitch for pitch in view.pitches if low <= pitch <= high]:
            cells = note_cells(glyphs, columns_of(view), np.array(pitches))
            paint_cells(painter, view, cells, pitches[0], palette)


def _note_rect(view: Viewport, start: int, end: int, pitch: int) -> QRectF:
    rect = span_rect(view, start, end, view.y(pitch), view.row_height)
    rect.setWidth(max(rect.width(), 3, columns_of(view).narrowest / view.ratio))
    return rect


def paint_outline(
    painter: QPainter, view: Viewport, note: tuple[int, int, int], colour: QColor, opacity: float
) -> None:
    """A note that is not there yet, given by start, end and pitch."""
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(faded(colour, min(3 * opacity, 1)))
    painter.setBrush(faded(colour, opacity))
    painter.drawRoundedRect(_note_rect(view, *note).adjusted(0.5, 0.5, -0.5, -0.5), 2, 2)


def paint_halo(painter: QPainter, view: Viewport, glyphs: Glyphs) -> None:
    """Draw an outline around the note under the pointer."""
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(QPen(faded(colours().text, 0.75), 1))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    for note in zip(glyphs.start.tolist(), glyphs.end.tolist(), glyphs.pitch.tolist(), strict=True):
        painter.drawRoundedRect(_note_rect(view, *note).adjusted(-0.5, -0.5, 0.5, 0.5), 3, 3)


def paint_labels(painter: QPainter, view: Viewport, song: Song, scene: Scene, seen: Mask) -> None:
    """Names on the notes that have room for them before the next note on their row."""
    if view.row_height < _LOWEST_LABELLED_ROW or has_kit_rows(view):
        return
    notes = scene.as_long_as(seen, int(min(_NARROWEST_LABELLED_NOTE / view.scale, 2**62)))
    if not len(notes):
        return
    notes = notes[~are_drums(song, scene.on_row[notes])]
    glyphs = scene.glyphs(notes)
    order = np.lexsort((glyphs.layer, glyphs.start, glyphs.pitch))
    pitch = glyphs.pitch[order]
    order = order[
        (glyphs.layer[order] != 0) & (pitch <= view.pitches[0]) & (pitch >= view.pitches[-1])
    ]
    glyphs, notes = glyphs.take(order), notes[order]
    left, right = np.maximum(view.x(glyphs.start), 0), view.x(glyphs.end)
    same_row = glyphs.pitch[1:] == glyphs.pitch[:-1]
    right[:-1] = np.where(same_row, np.minimum(right[:-1], left[1:]), right[:-1])

    theme = colours()
    painter.setFont(small_font(9 if view.row_height < 14 else 10))
    metrics = QFontMetricsF(painter.font())
    baseline = (view.row_height + metrics.capHeight()) / 2
    for at in np.flatnonzero(right - left >= _NARROWEST_LABELLED_NOTE).tolist():
        key = key_at(song, song.records.track.item(scene.on_row[notes[at]]), int(glyphs.start[at]))
        text = note_name(int(glyphs.pitch[at]), key)
        if song.notes.unfinished[notes[at]]:
            text, colour = f"{text}, never ends", theme.warning
        elif glyphs.layer[at] == Layer.SELECTED:
            colour = theme.base
        else:
            colour = LIGHT.text
        if metrics.horizontalAdvance(text) + 5 <= right[at] - left[at]:
            painter.setPen(colour)
            top = view.y(int(glyphs.pitch[at]))
            painter.drawText(QPointF(round(left[at]) + 3, round(top + baseline)), text)
