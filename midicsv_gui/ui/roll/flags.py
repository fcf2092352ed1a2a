"""Marks on the notes that have findings."""

import numpy as np
from PySide6.QtCore import QPointF, QSize
from PySide6.QtGui import QPainter

from midicsv_gui.song.finding import Severity
from midicsv_gui.ui.icons import icon
from midicsv_gui.ui.roll.picked import Picked
from midicsv_gui.ui.roll.viewport import PITCHES
from midicsv_gui.ui.roll.workspace import Workspace

_SIZE = 12
_ICONS = {Severity.WARNING: ("triangle", "alert"), Severity.ERROR: ("circle", "close-circle")}
"""A solid shape, and the icon that goes over it. Errors come last, to cover warnings."""


def paint_flags(painter: QPainter, workspace: Workspace) -> None:
    """An icon at the start of each such note. Where they crowd, one stands for its neighbours."""
    view, scene, song = workspace.viewport, workspace.scene, workspace.song
    for severity, (shape, name) in _ICONS.items():
        rows = workspace.document.validation.rows(severity)
        if not len(rows):
            continue
        notes = scene.unhidden(scene.notes_of(Picked.among(song, rows)))
        notes = notes[scene.during(view.left, view.right)[notes]]
        x, pitch = view.x(scene.start[notes]).clip(_SIZE, view.width), scene.pitch(notes)
        # Only as many icons as fit side by side, and fewer when the song is full of them.
        gap = _SIZE * (1 if len(notes) < 500 else 3)
        rows_apart = max(round(gap / view.row_height), 1)
        places = (x // gap).astype(np.intp) * PITCHES + pitch // rows_apart
        chosen = np.full(int(places.max(initial=0)) + 1, -1)
        chosen[places] = np.arange(len(places))
        mark = icon(name, severity.value).pixmap(QSize(_SIZE, _SIZE), view.ratio)
        behind = icon(shape, "base").pixmap(QSize(_SIZE, _SIZE), view.ratio)
        for at in chosen[chosen >= 0].tolist():
            y = view.y(int(pitch[at])) + (view.row_height - _SIZE) / 2
            corner = QPointF(round(x[at]) - _SIZE + 2, round(y))
            painter.drawPixmap(corner, behind)
            painter.drawPixmap(corner, mark)
