"""Painting the cells. One pass over the rows in sight is several times quicker than a delegate."""

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QIcon, QPainter, QPen

from midicsv_gui.song.finding import Severity
from midicsv_gui.song.kinds import SPECS, Family, Kind
from midicsv_gui.ui.icons import icon
from midicsv_gui.ui.table.columns import COLUMNS, SPANS, Column, Content, bits_of, content
from midicsv_gui.ui.table.model import Line
from midicsv_gui.ui.theme import colours

PADDING = 6
ICON_SIZE = 14

Slots = dict[Column, tuple[int, int]]
"""The left edge and the width of each column that is not hidden."""

_LEFT = int(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter) | Qt.TextFlag.TextSingleLine
_RIGHT = int(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
_DERIVED = (Column.POSITION, Column.SECONDS, Column.REMARK)


def severity_icon(severity: Severity) -> QIcon:
    return icon("alert-circle", "error") if severity is Severity.ERROR else icon("alert", "warning")


def severity_colour(severity: Severity) -> QColor:
    return colours().error if severity is Severity.ERROR else colours().warning


def alignment(kind: int, column: Column) -> int:
    numeric = content(kind, column) is Content.NUMBER or column in (*COLUMNS[:4], Column.DURATION)
    return _RIGHT if numeric and content(kind, column) is not Content.LINE else _LEFT


def slot_of(slots: Slots, kind: int, column: Column) -> tuple[int, int]:
    """As in `Slots`, for a cell that may be spread over several columns."""
    parts = [slots[c] for c in (SPANS[kind] if column in SPANS[kind] else [column]) if c in slots]
    return (parts[0][0], sum(width for _, width in parts)) if parts else (0, 0)


class GridPainter:
    def __init__(self, painter: QPainter, font: QFont, slots: Slots, height: int) -> None:
        self._painter = painter
        self._slots = slots
        self._height = height
        self._right = max((left + width for left, width in slots.values()), default=0)
        self._theme = colours()
        self._rule = self._theme.tint(self._theme.line, 0.55)
        self._metrics = QFontMetrics(font)
        self._widest = self._metrics.height() + 2
        self._layouts: dict[int, list[tuple[Column, int, int, int, int]]] = {}
        painter.setFont(font)

    def row(self, top: int, line: Line, selected: int, quiet: bool) -> None:
        """`quiet` rows, the ends of notes, recede so that the music stands out."""
        painter, theme, height = self._painter, self._theme, self._height
        structure = SPECS[line.kind].family is Family.STRUCTURE
        behind = theme.window if structure else theme.tint(theme.accent, 0.07) if selected else None
        if behind is not None:
            painter.fillRect(0, top, self._right, height, behind)
        painter.fillRect(0, top + height - 1, self._right, 1, self._rule)
        quiet = quiet or line.kind == Kind.COMMENT
        for column, bits, left, width, align in self._layout(line.kind):
            if selected & bits:
                painter.fillRect(left, top, width, height - 1, theme.selection)
            text = line.texts[column]
            if column is not Column.REMARK or text:
                painter.fillRect(left - 1, top, 1, height, self._rule)
            if column is Column.MEANING and not line.texts[Column.REMARK]:
                width = self._right - left
            if column in line.findings:
                self._flagged(
                    QRect(left, top, width - 1, height - 1), line, column, selected & bits
                )
            elif text:
                painter.setPen(theme.dim_text if quiet or column in _DERIVED else theme.text)
                self._text(left + PADDING, top, width - 2 * PADDING, align, text)

    def current(self, cell: QRect, focused: bool) -> None:
        pen = QPen(self._theme.accent if focused else self._theme.strong_line, 2)
        pen.setJoinStyle(Qt.PenJoinStyle.MiterJoin)
        self._painter.setPen(pen)
        self._painter.drawRect(cell.adjusted(1, 1, -1, -1))

    def playhead(self, top: int) -> None:
        self._painter.fillRect(0, top + self._height - 2, self._right, 2, self._theme.playhead)

    def _layout(self, kind: int) -> list[tuple[Column, int, int, int, int]]:
        """Each cell's column, the bits of those it covers, left edge, width and alignment."""
        if kind not in self._layouts:
            span = SPANS[kind]
            cells = [(c, 1 << c) for c in self._slots if c not in span]
            cells += [(c, bits_of(span)) for c in span[:1]]
            # From the right, so that a long Meaning is painted over the empty Remark.
            self._layouts[kind] = [
                (column, bits, *slot_of(self._slots, kind, column), alignment(kind, column))
                for column, bits in sorted(cells, reverse=True)
            ]
        return self._layouts[kind]

    def _flagged(self, cell: QRect, line: Line, column: Column, selected: int) -> None:
        severity = line.findings[column][0].severity
        colour = severity_colour(severity)
        self._painter.fillRect(cell, self._theme.tint(colour, 0.32 if selected else 0.16))
        align = alignment(line.kind, column)
        # The icon takes the side that the text leaves free.
        icon_left = cell.left() + 3 if align == _RIGHT else cell.right() - ICON_SIZE - 2
        icon_top = cell.center().y() - ICON_SIZE // 2 + 1
        severity_icon(severity).paint(self._painter, icon_left, icon_top, ICON_SIZE, ICON_SIZE)
        self._painter.setPen(self._theme.text)
        left = cell.left() + (ICON_SIZE + 4 if align == _RIGHT else PADDING)
        self._text(
            left, cell.top(), cell.width() - ICON_SIZE - 3 - PADDING, align, line.texts[column]
        )

    def _text(self, left: int, top: int, width: int, align: int, text: str) -> None:
        if len(text) * self._widest > width:
            text = self._metrics.elidedText(text, Qt.TextElideMode.ElideRight, width)
        self._painter.drawText(left, top, width, self._height - 1, align, text)
