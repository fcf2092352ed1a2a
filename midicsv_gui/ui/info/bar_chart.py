"""A small bar chart whose bars can be chosen with the mouse or the keys."""

from PySide6.QtCore import QEvent, QRect, QSize, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from midicsv_gui.song.arrays import Mask
from midicsv_gui.song.notes.distributions import Distribution
from midicsv_gui.ui.widgets.theme import colours, number_font
from midicsv_gui.words import counted

Key, Align = Qt.Key, Qt.AlignmentFlag

_ADDING = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.ShiftModifier
_STEPS: dict[int, int] = {Key.Key_Left: -1, Key.Key_Right: 1}
_CHOOSING = (Key.Key_Return, Key.Key_Enter)
_MARGIN = 6


class BarChart(QWidget):
    chosen = Signal(int, bool)
    """With a bar's number, and whether it is to be added to what is chosen."""

    def __init__(self) -> None:
        super().__init__()
        self._shown: Distribution | None = None
        self.counts: list[int] = []
        self.selected: list[int] = []
        """The part of each count that is selected."""
        self._current = 0
        """The bar that the keys are on."""
        self._hovered: int | None = None
        self.setFont(number_font())
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)

    def plot(self, distribution: Distribution, notes: Mask, selected: Mask) -> None:
        self._shown = distribution
        self.counts = distribution.counts(notes).tolist()
        self.selected = distribution.counts(notes & selected).tolist()
        self.setAccessibleName(distribution.title)
        self._describe()

    def bar_rect(self, bar: int) -> QRect:
        """The bar's column at full height, so that a low bar is as easy to click as a high one."""
        line, width = self.fontMetrics().height(), self.width() - 2 * _MARGIN
        left, right = (_MARGIN + width * at // len(self.counts) for at in (bar, bar + 1))
        return QRect(left, line + 4, right - left, self.height() - 2 * line - 6)

    def minimumSizeHint(self) -> QSize:
        return QSize(200, 2 * self.fontMetrics().height() + 36)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._hovered = self._bar_at(event)
        self.update()

    def leaveEvent(self, event: QEvent) -> None:
        self._hovered = None
        self.update()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        bar = self._bar_at(event)
        if bar is not None and event.button() == Qt.MouseButton.LeftButton:
            self._current = bar
            self.chosen.emit(bar, bool(event.modifiers() & _ADDING))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _STEPS and self.counts:
            self._current = (self._current + _STEPS[event.key()]) % len(self.counts)
            self._describe()
        elif event.key() in _CHOOSING and self.counts:
            self.chosen.emit(self._current, bool(event.modifiers() & _ADDING))
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._shown is None:
            return
        theme, line = colours(), self.fontMetrics().height()
        pointed = self._current if self._hovered is None and self.hasFocus() else self._hovered
        top = QRect(_MARGIN, 2, self.width() - 2 * _MARGIN, line)
        with QPainter(self) as painter:
            for bar in range(len(self.counts)):
                self._paint_bar(painter, bar, bar == pointed)
            self._paint_axis(painter, self._shown.marks)
            if pointed is None:
                painter.drawText(
                    top, Align.AlignRight, f"up to {max(self.counts):,}" * any(self.counts)
                )
            painter.setPen(theme.text)
            text = self._shown.title if pointed is None else self._reading(pointed)
            painter.drawText(top, Align.AlignLeft, text)

    def _paint_bar(self, painter: QPainter, bar: int, pointed: bool) -> None:
        theme, space = colours(), self.bar_rect(bar)
        if pointed:
            painter.fillRect(space, theme.base)
        rest = theme.tint(theme.accent, 0.35 if any(self.selected) else 0.75)
        for count, colour in ((self.counts[bar], rest), (self.selected[bar], theme.accent)):
            # Rounded up, so that a single note among thousands still shows.
            height = -(-count * space.height() // max(*self.counts, 1))
            painter.fillRect(
                space.left() + 1, space.bottom() + 1 - height, space.width() - 2, height, colour
            )

    def _paint_axis(self, painter: QPainter, marks: list[str]) -> None:
        theme, level = colours(), self.bar_rect(0).bottom() + 1
        painter.fillRect(_MARGIN, level, self.width() - 2 * _MARGIN, 1, theme.strong_line)
        painter.setPen(theme.dim_text)
        font = painter.font()
        font.setPointSizeF(self.fontInfo().pointSizeF() * 0.85)
        painter.setFont(font)
        for bar, mark in enumerate(marks):
            width = painter.fontMetrics().horizontalAdvance(mark)
            left = max(self.bar_rect(bar).center().x() + 1 - width // 2, 0)
            painter.drawText(left, level + 2 + painter.fontMetrics().ascent(), mark)
        painter.setFont(self.font())

    def _bar_at(self, event: QMouseEvent) -> int | None:
        x = event.position().x()
        bars = range(len(self.counts))
        return next(
            (b for b in bars if 0 <= x - self.bar_rect(b).left() < self.bar_rect(b).width()), None
        )

    def _reading(self, bar: int) -> str:
        assert self._shown is not None
        count, share = self.counts[bar], self.counts[bar] / max(sum(self.counts), 1)
        return f"{self._shown.names[bar]}: {counted(count, 'note')}, {share:.0%}"

    def _describe(self) -> None:
        self.setAccessibleDescription(self._reading(self._current))
        self.update()
