"""A widget whose picture is painted once and kept, with the playhead moving over it."""

from PySide6.QtCore import QEvent, QPointF, QRect, QRectF, Qt
from PySide6.QtGui import QHelpEvent, QPainter, QPaintEvent, QPixmap, QResizeEvent
from PySide6.QtWidgets import QToolTip, QWidget

from midicsv_gui.ui.roll.workspace import Workspace
from midicsv_gui.ui.settings.numbering import FIRST_NUMBER, MIDDLE_C
from midicsv_gui.ui.widgets.text import plain_tooltip
from midicsv_gui.ui.widgets.theme import COLOURS, colours

_PLAYHEAD_REACH = 7
"""So many pixels to each side of the playhead are repainted, to cover its head."""


class Backdrop(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self.workspace = workspace
        self.document = workspace.document
        self.view = workspace.viewport
        self._picture = QPixmap()
        self._stale = True
        self._playhead_x: int | None = None
        self.exposed = QRect()
        """What is being painted. While playing, that is mostly a narrow strip."""
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        for setting in (COLOURS, MIDDLE_C, FIRST_NUMBER):
            setting.changed.connect(self.redraw)
        self.document.playhead.changed.connect(self._move_playhead)

    def paint_picture(self, painter: QPainter) -> None:
        """Paint what seldom changes. This is called after `redraw`."""
        raise NotImplementedError

    def paint_overlay(self, painter: QPainter) -> None:
        """What changes often and is quick to paint."""

    def describe(self, at: QPointF) -> str:
        """The tooltip for a place, as plain text."""
        return ""

    def x_of(self, tick: float) -> float:
        return self.view.x(tick)

    def redraw(self) -> None:
        self._stale = True
        self.update()

    def refresh(self) -> None:
        """Signals connect to this, because the overloads of `update` would take their arguments."""
        self.update()

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ToolTip and isinstance(event, QHelpEvent):
            text = plain_tooltip(self.describe(QPointF(event.pos())))
            QToolTip.showText(event.globalPos(), text, self)
            return True
        return super().event(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._stale = True

    def paintEvent(self, event: QPaintEvent) -> None:
        ratio = self.devicePixelRatioF()
        if self._stale or self._picture.devicePixelRatio() != ratio:
            self._renew_picture(ratio)
        self.exposed = event.rect()
        with QPainter(self) as painter:
            painter.drawPixmap(0, 0, self._picture)
            painter.save()
            self.paint_overlay(painter)
            painter.restore()
            self._playhead_x = self._playhead_place()
            if self._playhead_x is not None:
                self.paint_playhead(painter, self._playhead_x)

    def paint_playhead(self, painter: QPainter, x: int) -> None:
        painter.fillRect(QRectF(x, 0, 1, self.height()), colours().playhead)

    def _renew_picture(self, ratio: float) -> None:
        if self._picture.size() != self.size() * ratio:
            self._picture = QPixmap(self.size() * ratio)
        self._picture.setDevicePixelRatio(ratio)
        self._picture.fill(colours().base)
        with QPainter(self._picture) as painter:
            self.paint_picture(painter)
        self._stale = False

    def _playhead_place(self) -> int | None:
        tick = self.document.playhead.value
        return round(x) if tick is not None and 0 <= (x := self.x_of(tick)) < self.width() else None

    def _move_playhead(self) -> None:
        """This runs at every frame, so it asks as little of Qt as it can."""
        old, new = self._playhead_x, self._playhead_place()
        if old == new:
            return
        places = sorted(x for x in (old, new) if x is not None)
        near = places[-1] - places[0] <= 2 * _PLAYHEAD_REACH
        for left, right in [(places[0], places[-1])] if near else [(x, x) for x in places]:
            width = right - left + 2 * _PLAYHEAD_REACH + 1
            self.update(left - _PLAYHEAD_REACH, 0, width, self.height())
        self._playhead_x = new
