"""Painting the cells. One pass over the rows in sight is several times quicker than a delegate."""

from functools import lru_cache
from typing import NamedTuple

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QColor, QFont, QFontInfo, QFontMetrics, QPainter, QPen

from midicsv_gui.editing.cells.columns import (
    COLUMNS,
    FIELDS,
    SPANS,
    Column,
    Content,
    bits_of,
    content,
    heading,
)
from midicsv_gui.song.finding import Severity
from midicsv_gui.song.kinds import SPECS, Family, Kind
from midicsv_gui.ui.table.model.model import Line
from midicsv_gui.ui.widgets.severity_icons import severity_icon
from midicsv_gui.ui.widgets.theme import colours

PADDING = 6
ICON_SIZE = 14

Slots = dict[Column, tuple[int, int]]
"""The left edge and the width of each column that is not hidden."""

_LEFT = int(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter) | Qt.TextFlag.TextSingleLine
RIGHT = int(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
_NARROW = "0123456789:.-"
_STRUCTURE = {spec.kind for spec in SPECS if spec.family is Family.STRUCTURE}
_DERIVED = (Column.POSITION, Column.SECONDS, Column.REMARK)
_LABEL_SCALE = 0.78
_SHORT_LABELS = {
    "Controller": "CC",
    "Denominator": "Denom.",
    "Numerator": "Numer.",
    "Tempo": "µs",
    "32nds": "32s",
}


def severity_colour(severity: Severity) -> QColor:
    return colours().error if severity is Severity.ERROR else colours().warning


def alignment(kind: int, column: Column) -> int:
    numeric = content(kind, column) is Content.NUMBER or column in (*COLUMNS[:4], Column.DURATION)
    return RIGHT if numeric and content(kind, column) is not Content.LINE else _LEFT


def slot_of(slots: Slots, kind: int, column: Column) -> tuple[int, int]:
    """The left edge and the width of a cell, which may be spread over several columns."""
    parts = [slots[c] for c in (SPANS[kind] if column in SPANS[kind] else [column]) if c in slots]
    return (parts[0][0], sum(width for _, width in parts)) if parts else (0, 0)


def frame_cell(painter: QPainter, cell: QRect, colour: QColor) -> None:
    pen = QPen(colour, 2)
    pen.setJoinStyle(Qt.PenJoinStyle.MiterJoin)
    painter.setPen(pen)
    painter.drawRect(cell.adjusted(1, 1, -1, -1))


class _Cell(NamedTuple):
    column: Column
    bits: int
    """The bits of all the columns that it covers."""
    left: int
    width: int
    align: int
    dim: bool
    label: str
    """What the number is, where the heading above it says something else."""


@lru_cache(64)
def _layout(
    kind: int, places: tuple[tuple[Column, tuple[int, int]], ...], headings: tuple[str, ...]
) -> list[_Cell]:
    """The cells of a kind's rows. `places` are the items of the `Slots`."""

    def own_label(column: Column) -> str:
        own = heading(kind, column)
        is_field = column in FIELDS and content(kind, column) is Content.NUMBER
        return own if is_field and own != headings[column] else ""

    span, slots = SPANS[kind], dict(places)
    covered = {c: 1 << c for c in slots if c not in span} | {c: bits_of(span) for c in span[:1]}
    return [
        _Cell(
            column,
            bits,
            *slot_of(slots, kind, column),
            alignment(kind, column),
            column in _DERIVED or kind == Kind.COMMENT,
            own_label(column),
        )
        for column, bits in covered.items()
    ]


class GridPainter:
    def __init__(
        self, painter: QPainter, font: QFont, slots: Slots, height: int, headings: list[str]
    ) -> None:
        self._font, self._headings = font, headings
        self._label_font = QFont(font)
        self._label_font.setPointSizeF(QFontInfo(font).pointSizeF() * _LABEL_SCALE)
        self._painter = painter
        self._slots = slots
        self._height = height
        self._right = max((left + width for left, width in slots.values()), default=0)
        self._theme = colours()
        self._rule = self._theme.tint(self._theme.line, 0.55)
        self._touched = self._theme.tint(self._theme.accent, 0.07)
        self._metrics = QFontMetrics(font)
        self._digit = self._metrics.horizontalAdvance("0")
        self._layouts: dict[int, list[_Cell]] = {}
        painter.setFont(font)

    def row(self, top: int, line: Line, selected: int, quiet: bool) -> None:
        """`quiet` rows, the ends of notes, recede so that the music stands out."""
        painter, theme, height = self._painter, self._theme, self._height
        if line.kind in _STRUCTURE:
            painter.fillRect(0, top, self._right, height, theme.window)
        elif selected:
            painter.fillRect(0, top, self._right, height, self._touched)
        painter.fillRect(0, top + height - 1, self._right, 1, self._rule)
        ink = None
        for cell in self._layout(line.kind):
            if selected & cell.bits:
                painter.fillRect(cell.left, top, cell.width, height - 1, theme.selection)
            painter.fillRect(cell.left + cell.width - 1, top, 1, height, self._rule)
            if cell.column in line.findings:
                self._flagged(top, cell, line, bool(selected & cell.bits))
                ink = None
            elif text := line.texts[cell.column]:
                if cell.label:
                    self._label(top, cell, text)
                    ink = None
                wanted = theme.dim_text if quiet or cell.dim else theme.text
                if ink is not wanted:
                    painter.setPen(ink := wanted)
                self._text(cell.left + PADDING, top, cell.width - 2 * PADDING, cell.align, text)

    def current(self, cell: QRect, focused: bool) -> None:
        frame_cell(self._painter, cell, self._theme.accent if focused else self._theme.strong_line)

    def playhead(self, top: int) -> None:
        self._painter.fillRect(0, top + self._height - 2, self._right, 2, self._theme.playhead)

    def _layout(self, kind: int) -> list[_Cell]:
        if kind not in self._layouts:
            self._layouts[kind] = _layout(kind, (*self._slots.items(),), (*self._headings,))
        return self._layouts[kind]

    def _label(self, top: int, cell: _Cell, number: str) -> None:
        """Paint as much of the field's name as the number leaves room for."""
        painter, left = self._painter, cell.left + 3
        room = cell.width - PADDING - self._metrics.horizontalAdvance(number) - 6
        painter.setFont(self._label_font)
        painter.setPen(self._theme.dim_text)
        labels = (cell.label, _SHORT_LABELS.get(cell.label, f"{cell.label[:3]}."))
        fitting = (text for text in labels if painter.fontMetrics().horizontalAdvance(text) <= room)
        painter.drawText(left, top, max(room, 0), self._height - 1, _LEFT, next(fitting, ""))
        painter.setFont(self._font)

    def _flagged(self, top: int, cell: _Cell, line: Line, selected: bool) -> None:
        severity = line.findings[cell.column][0].severity
        behind = self._theme.tint(severity_colour(severity), 0.32 if selected else 0.16)
        self._painter.fillRect(cell.left, top, cell.width - 1, self._height - 1, behind)
        text, left, width = line.texts[cell.column], cell.left + PADDING, cell.width - 2 * PADDING
        room = width - ICON_SIZE + PADDING - 2
        # The icon takes the side that the text leaves free, but never a number's digits.
        if cell.align != RIGHT or self._metrics.horizontalAdvance(text) <= room:
            icon_left = cell.left + (2 if cell.align == RIGHT else cell.width - ICON_SIZE - 3)
            icon_top = top + (self._height - ICON_SIZE) // 2
            severity_icon(severity).paint(self._painter, icon_left, icon_top, ICON_SIZE, ICON_SIZE)
            width = width if cell.align == RIGHT else room
        self._painter.setPen(self._theme.text)
        self._text(left, top, width, cell.align, text)

    def _text(self, left: int, top: int, width: int, align: int, text: str) -> None:
        # Measuring costs as much as drawing, so what surely fits is not measured.
        widest = self._digit if not text.strip(_NARROW) else 2 * self._digit + 2
        if len(text) * widest > width:
            text = self._metrics.elidedText(text, Qt.TextElideMode.ElideRight, width)
        self._painter.drawText(left, top, width, self._height - 1, align, text)
