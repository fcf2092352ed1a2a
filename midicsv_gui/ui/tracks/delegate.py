"""Painting a line of the Tracks panel, and where its parts lie."""

from typing import NamedTuple

from PySide6.QtCore import QAbstractItemModel, QObject, QPoint, QRect, QSize, Qt
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import QLineEdit, QStyle, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from midicsv_gui.ui.settings.numbering import shown
from midicsv_gui.ui.tracks.lines import Line
from midicsv_gui.ui.tracks.model import TrackModel
from midicsv_gui.ui.tracks.switches import Switch, is_on
from midicsv_gui.ui.widgets.icons import icon
from midicsv_gui.ui.widgets.model_index import Index
from midicsv_gui.ui.widgets.theme import colours, number_font

Align = Qt.AlignmentFlag
_GAP = 6
_LONGEST_TEXT = 200
"""More than fits; measuring all of a long text would slow painting."""


class Places(NamedTuple):
    swatch: QRect
    number: QRect
    arrow: QRect
    text: QRect
    switches: dict[Switch, QRect]

    @property
    def meter(self) -> QRect:
        """The level meter lies under the text, clear of its descenders."""
        return QRect(self.text.left(), self.text.bottom() - 2, self.text.width() - _GAP, 2)

    def switch_at(self, point: QPoint) -> Switch | None:
        return next((s for s, rect in self.switches.items() if rect.contains(point)), None)


class LineDelegate(QStyledItemDelegate):
    def __init__(self, model: TrackModel, view: QWidget) -> None:
        super().__init__(view)
        self._model = model
        self._view = view

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return QSize(160, self._view.fontMetrics().height() + 6)

    def places(self, rect: QRect, line: Line) -> Places:
        def column(left: int, width: int) -> QRect:
            return QRect(left, rect.top(), width, rect.height())

        side = rect.height() - 1
        switches = {
            switch: column(rect.right() - 1 - side * count, side)
            for count, switch in enumerate(reversed(Switch), 1)
        }
        digits = max(len(str(len(self._model.document.song.tracks))), 2)
        swatch = column(rect.left() + (2 if line.channel is None else 16), 16)
        number = column(swatch.right(), self._view.fontMetrics().horizontalAdvance("0" * digits))
        arrow = column(number.right() + 2, 16 if line.expandable else _GAP - 1)
        right = min(place.left() for place in switches.values())
        return Places(swatch, number, arrow, column(arrow.right(), right - arrow.right()), switches)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        line, theme = self._model.lines[index.row()], colours()
        places = self.places(option.rect, line)
        painter.save()
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(option.rect, theme.selection)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self._paint_colour(painter, places, line)
        painter.setFont(number_font())
        painter.setPen(theme.dim_text)
        number = line.number if line.channel is None else shown(line.channel)
        painter.drawText(places.number, Align.AlignRight | Align.AlignVCenter, str(number))
        if line.expandable:
            name = "chevron-down" if self._model.is_expanded(line) else "chevron-right"
            icon(name, "dim_text").paint(painter, places.arrow)
        painter.setFont(option.font)
        self._paint_text(painter, places.text, line)
        for switch, rect in places.switches.items():
            _paint_switch(painter, rect, switch, is_on(self._model.document, line, switch))
        painter.restore()

    def _paint_colour(self, painter: QPainter, places: Places, line: Line) -> None:
        swatch = QRect(0, 0, 10, 10) if line.channel is None else QRect(0, 0, 8, 8)
        swatch.moveCenter(places.swatch.center())
        _fill(painter, swatch, self._colour(line))

    def paint_meter(self, painter: QPainter, meter: QRect, line: Line, selected: bool) -> None:
        painter.fillRect(meter, colours().selection if selected else colours().base)
        if width := round(self._model.level(line) * meter.width()):
            painter.fillRect(meter.left(), meter.top(), width, meter.height(), self._colour(line))

    def _colour(self, line: Line) -> QColor:
        tracks = self._model.document.tracks
        if line.channel is not None:
            return QColor(tracks.channel_colours[line.channel])
        return tracks.part_colour(line.number, line.part.channel if line.part else -1)

    def _paint_text(self, painter: QPainter, rect: QRect, line: Line) -> None:
        theme, metrics = colours(), painter.fontMetrics()
        flags = Align.AlignVCenter | Qt.TextFlag.TextSingleLine
        elide = Qt.TextElideMode.ElideRight
        title = metrics.elidedText(line.title[:_LONGEST_TEXT], elide, rect.width() - 2)
        silent = self._model.is_silent(line)
        painter.setPen(theme.tint(theme.text, 0.45) if silent else theme.text)
        painter.drawText(rect, flags, title)
        rest = rect.adjusted(metrics.horizontalAdvance(title) + _GAP, 0, -2, 0)
        if line.detail != line.title and rest.width() > 7 * metrics.averageCharWidth():
            painter.setPen(theme.tint(theme.text, 0.45) if silent else theme.dim_text)
            painter.drawText(rest, flags, metrics.elidedText(line.detail, elide, rest.width()))

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        song = self._model.document.song
        editor = QLineEdit(song.track_name(self._model.lines[index.row()].number), parent)
        editor.setAccessibleName("Track name")
        return editor

    def setEditorData(self, editor: QObject, index: Index) -> None:
        """Do nothing: `createEditor` sets the text, so that a refresh keeps what is typed."""

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        if isinstance(editor, QLineEdit) and editor.isModified():
            model.setData(index, editor.text())

    def updateEditorGeometry(
        self, editor: QWidget, option: QStyleOptionViewItem, index: Index
    ) -> None:
        rect = QRect(option.rect)
        rect.setLeft(self.places(rect, self._model.lines[index.row()]).text.left() - 3)
        editor.setGeometry(rect)


def _paint_switch(painter: QPainter, rect: QRect, switch: Switch, on: bool) -> None:
    theme = colours()
    if switch is Switch.SHOW:
        eye = icon("eye-outline", "dim_text") if on else icon("eye-off-outline", "warning")
        painter.setOpacity(0.7 if on else 1)
        eye.paint(painter, rect.adjusted(3, 3, -3, -3))
        painter.setOpacity(1)
        return
    if on:
        _fill(
            painter,
            rect.adjusted(1, 2, -1, -2),
            theme.warning if switch is Switch.MUTE else theme.accent,
        )
    painter.setPen(theme.base if on else theme.dim_text)
    painter.drawText(rect, Align.AlignCenter, "M" if switch is Switch.MUTE else "S")


def _fill(painter: QPainter, rect: QRect, colour: QColor) -> None:
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(colour)
    painter.drawRoundedRect(rect, 3, 3)
