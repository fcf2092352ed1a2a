"""Bars, times, markers, lyrics, tempos, signatures and the range, above the notes."""

from functools import partial

import numpy as np
from PySide6.QtCore import QPoint, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QContextMenuEvent, QFontMetricsF, QPainter

from midicsv_gui.editing.conductor import SETTINGS, Mark
from midicsv_gui.song.arrays import distinct, median
from midicsv_gui.song.edit import Change
from midicsv_gui.song.kinds import Kind
from midicsv_gui.song.timing.tempo import format_seconds
from midicsv_gui.ui.roll.description import place_text
from midicsv_gui.ui.roll.drawing.captions import Captions, caption_lines, caption_text, lay_out
from midicsv_gui.ui.roll.drawing.painting import (
    BAR_ROW,
    LEFT,
    faded,
    paint_loop_bar,
    paint_uprights,
    sharp_x,
    small_font,
    span_rect,
)
from midicsv_gui.ui.roll.drawing.setting_marks import (
    lay_out_settings,
    mark_text,
    settings_before,
    settings_line,
)
from midicsv_gui.ui.roll.gestures.gesture import Gesture, Pointer
from midicsv_gui.ui.roll.view.grid import whole_tick
from midicsv_gui.ui.roll.view.ruler_grid import snapped
from midicsv_gui.ui.roll.widgets.surface import Surface
from midicsv_gui.ui.roll.workspace import Workspace
from midicsv_gui.ui.widgets.theme import colours

CAPTION_ROW = 15
_LABEL_GAP = 76
"""The least pixels from one bar's label to the next."""
_BASELINE = 13
_ADVICE = {
    None: "Click to play from here. Drag a range to loop or edit, and Ctrl+drag it to move it.",
    Kind.MARKER: "Click to pick this section. Double-click to add a marker.",
    Kind.TEMPO: "Double-click to add a tempo. Right-click for signatures and markers.",
}


class Ruler(Surface):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._boxes: list[tuple[QRectF, int]] = []
        """Where each caption was painted, with its row."""
        self._shows_selected = False
        self.menu_tick = 0
        """The place that the last menu was asked for."""
        self.menu_is_for_range = False
        self.setAccessibleName("Ruler")
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.document.changed.connect(self._follow_rows)
        workspace.timingChanged.connect(self._read_song)
        self.document.readingChanged.connect(self.redraw)
        self.document.selection.changed.connect(self._follow_selection)
        self._read_song()

    @property
    def lines(self) -> list[Captions]:
        """The lines below the bars. The last is that of the tempos and signatures."""
        song, track = self.workspace.song, self.workspace.part.track
        return song.lasting(
            ("captions", track), lambda: [*caption_lines(song, track), settings_line(song, track)]
        )

    def gesture_at(self, pointer: Pointer, double: bool) -> Gesture:
        from midicsv_gui.ui.roll.gestures.caption import CaptionClick, MarkDrag, Typing
        from midicsv_gui.ui.roll.gestures.loop import LoopDrag, RangeMove
        from midicsv_gui.ui.roll.gestures.reveal import Reveal

        workspace, row, span = self.workspace, self.row_at(pointer), self.document.loop.value
        if pointer.ctrl and span and span[0] <= pointer.tick < span[1]:
            return RangeMove(workspace, pointer, span)
        if row is not None and (mark := self.mark_at(row)):
            edit = partial(self.edit_mark, mark)
            return Typing(workspace, pointer, edit) if double else MarkDrag(workspace, pointer, row)
        if row is not None:
            return (Reveal if double else CaptionClick)(workspace, pointer, row)
        kind = self._kind_at(pointer)
        if double and kind:
            tick = snapped(workspace, pointer.tick, pointer.free)
            return Typing(workspace, pointer, partial(self.type_mark, kind, tick))
        return LoopDrag(workspace, pointer, section=kind is Kind.MARKER)

    def mark_at(self, row: int) -> Mark | None:
        """The mark that a caption's row stands for, or None for a lyric."""
        song = self.workspace.song
        return None if song.records[row].kind in (Kind.LYRIC, Kind.TEXT) else Mark.of(song, row)

    def type_mark(self, kind: Kind, tick: int) -> None:
        self.edit_mark(Mark.at(self.workspace.song, kind, tick, self.workspace.part.track))

    def edit_mark(self, mark: Mark) -> None:
        from midicsv_gui.ui.document.mark_editor import MarkEditor

        x = round(min(max(self.view.x(mark.tick), 0), self.width()))
        MarkEditor(self, self.document, mark).open_at(self.mapToGlobal(QPoint(x, self.height())))

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        """A marker stands for its section, as does the room beside it outside the range."""
        from midicsv_gui.ui.roll.commands.range_commands import RangeCommands

        if self._gesture:
            return
        workspace, pointer = self.workspace, self.pointer(QPointF(event.pos()))
        row, span = self.row_at(pointer), self.document.loop.value
        self.menu_tick = snapped(workspace, pointer.tick, pointer.free)
        kind, pick_section = self._kind_at(pointer), RangeCommands(workspace).pick_section
        if event.reason() != QContextMenuEvent.Reason.Mouse:
            row, self.menu_tick = None, self.document.cursor.value
            self.menu_is_for_range = workspace.range_held.value
        elif row is not None:
            self.menu_tick = workspace.song.records.time.item(row)
            self.menu_is_for_range = kind is Kind.MARKER and pick_section(self.menu_tick)
        elif span and span[0] <= pointer.tick < span[1]:
            workspace.hold_range(span)
            self.menu_is_for_range = True
        else:
            self.menu_is_for_range = kind is Kind.MARKER and pick_section(pointer.tick)
        self.setFocus()
        self.menuRequested.emit(event.globalPos(), row)

    def row_at(self, pointer: Pointer) -> int | None:
        return next((row for box, row in self._boxes if box.contains(pointer.x, pointer.y)), None)

    def describe(self, at: QPointF) -> str:
        workspace, pointer = self.workspace, self.pointer(at)
        song, track = workspace.song, workspace.part.track
        if (row := self.row_at(pointer)) is not None:
            place = place_text(workspace, int(song.records.time[row]), track)
            mark = self.mark_at(row)
            text = (
                mark_text(song, mark) if mark and mark.kind in SETTINGS else caption_text(song, row)
            )
            return f"{text.strip()}\n{place}" + "\nDouble-click to edit. Drag to move." * bool(mark)
        tick = whole_tick(pointer.tick)
        return (
            f"{place_text(workspace, tick, track)}, {song.tempo_map(track).bpm(tick):.5g} BPM\n"
            + _ADVICE[self._kind_at(pointer)]
        )

    def paint_picture(self, painter: QPainter) -> None:
        theme, rulings = colours(), self.workspace.rulings
        painter.fillRect(self.rect(), theme.window)
        paint_uprights(painter, self.view, rulings.beats, BAR_ROW - 3, 3, theme.strong_line)
        paint_uprights(painter, self.view, rulings.bars, BAR_ROW - 5, 5, theme.strong_line)
        self._paint_bar_labels(painter)
        self._boxes, self._shows_selected = [], False
        for index, line in enumerate(self.lines):
            top = BAR_ROW + index * CAPTION_ROW
            painter.fillRect(QRectF(0, top, self.width(), 1 / self.view.ratio), theme.line)
            self._paint_captions(painter, line, top)
        self._paint_settings_in_force(painter)
        painter.fillRect(QRectF(0, self.height() - 1, self.width(), 1), theme.line)

    def paint_positions(self, painter: QPainter) -> None:
        if loop := self.document.loop.value:
            held = self.workspace.range_held.value
            paint_loop_bar(painter, self.view, loop, self.document.looping.value or held)
            if held:
                below = span_rect(self.view, *loop, BAR_ROW, self.height())
                painter.fillRect(below, faded(colours().accent, 0.16))
        x = sharp_x(self.view, self.document.cursor.value)
        if self.exposed.left() - 6 < x < self.exposed.right() + 6:
            self._paint_pointer(painter, x, colours().accent)

    def paint_playhead(self, painter: QPainter, x: int) -> None:
        self._paint_pointer(painter, x, colours().playhead)

    def _kind_at(self, pointer: Pointer) -> Kind | None:
        """What a double click adds in the line under the pointer."""
        index, lines = int(pointer.y - BAR_ROW) // CAPTION_ROW, self.lines
        if index >= len(lines) - 1:
            return Kind.TEMPO
        return Kind.MARKER if index >= 0 and lines[index].flagged else None

    def _paint_pointer(self, painter: QPainter, x: float, colour: QColor) -> None:
        painter.fillRect(QRectF(x, BAR_ROW - 2, 1, self.height()), colour)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(colour)
        top = BAR_ROW - 6
        painter.drawPolygon([QPointF(x - 4, top), QPointF(x + 5, top), QPointF(x + 0.5, BAR_ROW)])

    def _follow_rows(self, change: Change) -> None:
        """The picture outlasts an edit of notes, but the rows under it have new numbers."""
        rows = change.edit.follow([row for _, row in self._boxes]).tolist()
        self._boxes = [(box, row) for (box, _), row in zip(self._boxes, rows, strict=True)]

    def _follow_selection(self) -> None:
        """Most selections hold no caption."""
        if self._shows_selected or self.document.selection.mask[[r for _, r in self._boxes]].any():
            self.redraw()

    def _read_song(self) -> None:
        self._boxes = []
        self.setFixedHeight(BAR_ROW + 1 + len(self.lines) * CAPTION_ROW)
        self.redraw()

    def _labelled_bars(self) -> list[tuple[int, int]]:
        """The tick and number of each: evenly spaced, and wherever the time signature changes."""
        rulings, bars, view = self.workspace.rulings, self.workspace.bars, self.view
        numbers = rulings.bar_numbers
        gap = median(np.diff(view.x(rulings.bars)))
        digits = 8 * max(len(str(numbers[-1])) - 2, 0)
        times = 2 ** max(int(np.ceil(np.log2((_LABEL_GAP + 2 * digits) / max(gap, 1)))), 0)
        every = int(numbers[1] - numbers[0]) * times
        even = np.arange(numbers[0] - (numbers[0] - 1) % every, numbers[-1] + 1, every)
        changes = bars.first_bars[(bars.ticks >= view.left) & (bars.ticks < view.right)]
        chosen = distinct(np.r_[even, changes if len(changes) <= len(even) else even])
        return list(zip(bars.tick_of(chosen).tolist(), chosen.tolist(), strict=True))

    def _paint_bar_labels(self, painter: QPainter) -> None:
        theme = colours()
        strong, light = small_font(10, bold=True), small_font(9)
        labelled = self._labelled_bars()
        limits = [sharp_x(self.view, tick) - 2 for tick, _ in labelled[1:]] + [float("inf")]
        decimals = 1 if self.view.quarter_width > 20 else 0
        for (tick, number), limit in zip(labelled, limits, strict=True):
            paint_uprights(painter, self.view, tick, 4, BAR_ROW - 4, theme.strong_line)
            time = format_seconds(self.workspace.seconds(tick), decimals)
            x = sharp_x(self.view, tick) + 4
            for text, font, colour in [
                (str(number), strong, theme.text),
                (time, light, theme.dim_text),
            ]:
                width = QFontMetricsF(font).horizontalAdvance(text)
                if x + width > limit:
                    break
                painter.setFont(font)
                painter.setPen(colour)
                painter.drawText(QPointF(x, _BASELINE), text)
                x += round(width) + 5

    def _paint_captions(self, painter: QPainter, line: Captions, top: int) -> None:
        theme, selected = colours(), self.document.selection.mask
        painter.setFont(small_font(10))
        x = np.rint(self.view.x(line.ticks).clip(-1000, self.width()))
        seen = (x > -1000) & (x < self.width())
        mark = QRectF(0, top + 1, 1, 13)
        song, is_last = self.workspace.song, line is self.lines[-1]
        flag = theme.accent if is_last else theme.warning
        for left in distinct(x[seen & line.flagged].astype(np.intp)).tolist():
            painter.fillRect(mark.translated(left, 0).adjusted(0, 10 * is_last, 0, 0), flag)
        painter.setPen(theme.text)
        metrics = QFontMetricsF(painter.font())
        for row, left, text in (lay_out_settings if is_last else lay_out)(
            song, line.take(seen), x[seen], metrics
        ):
            box = QRectF(left, top + 1, metrics.horizontalAdvance(text), 13)
            self._boxes.append((box, row))
            if selected[row]:
                self._shows_selected = True
                painter.fillRect(box, theme.selection)
            elif line.flagged:
                painter.fillRect(box, theme.tint(flag, 0.2))
                # A caption that was pushed along is not at its tick, and so has no flag.
                if left in x:
                    painter.fillRect(mark.translated(left, 0), flag)
            painter.drawText(box.adjusted(0, 0, 4, 0), LEFT, text)

    def _paint_settings_in_force(self, painter: QPainter) -> None:
        """Those that were set before the view begins, where no mark needs the room."""
        text = settings_before(self.workspace.song, self.lines[-1], self.view.left)
        top = BAR_ROW + (len(self.lines) - 1) * CAPTION_ROW + 1
        room = QRectF(4, top, QFontMetricsF(painter.font()).horizontalAdvance(text) + 8, 13)
        if not any(box.intersects(room) for box, _ in self._boxes):
            painter.setPen(colours().dim_text)
            painter.drawText(room, LEFT, text)
