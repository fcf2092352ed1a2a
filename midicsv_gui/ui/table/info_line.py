"""The line under the table: what is wrong with the current cell, and what is selected."""

import numpy as np
from PySide6.QtCore import QRect, QSize, Qt, QTimer
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from midicsv_gui.song.finding import Severity
from midicsv_gui.song.records import MISSING
from midicsv_gui.ui.problems.looks import severity_icon
from midicsv_gui.ui.table.cells import offset, stored_numbers
from midicsv_gui.ui.table.columns import STORED, Column, column_for, field_at, heading, home
from midicsv_gui.ui.table.filling import selected_targets
from midicsv_gui.ui.table.grid import ICON_SIZE, PADDING, severity_colour
from midicsv_gui.ui.table.spelling import on_one_line
from midicsv_gui.ui.table.table import Table
from midicsv_gui.ui.text import plain_tooltip
from midicsv_gui.ui.theme import colours
from midicsv_gui.words import counted

_SUMMARY_DELAY = 80


class InfoLine(QWidget):
    def __init__(self, table: Table) -> None:
        super().__init__()
        self._table = table
        self._advice = ""
        self._refusal = ""
        self._just_edited: int | None = None
        self.message = ""
        self.severity: Severity | None = None
        self.summary = ""
        self.setAccessibleName("About the current cell")
        self._delay = QTimer(self, singleShot=True, interval=_SUMMARY_DELAY)
        self._delay.timeout.connect(self._summarise)
        table.cells.moved.connect(self._moved)
        table.document.validation.changed.connect(self._validated)
        self._delay.start()

    def advise(self, text: str) -> None:
        """Shown until it is taken back with an empty text, or the current cell moves."""
        self._advice, self._refusal = text, ""
        self._describe()

    def refuse(self, text: str) -> None:
        self._refusal = text
        self._describe()

    def look_back(self, row: int) -> None:
        """Enter has left this row, so what is wrong with it would otherwise go unread."""
        self._just_edited = row
        self._describe()

    def sizeHint(self) -> QSize:
        return QSize(0, self.fontMetrics().height() + 6)

    def minimumSizeHint(self) -> QSize:
        return self.sizeHint()

    def paintEvent(self, event: QPaintEvent) -> None:
        theme, metrics = colours(), self.fontMetrics()
        space = self.rect().adjusted(PADDING, 1, -PADDING, 0)
        middle = Qt.AlignmentFlag.AlignVCenter
        with QPainter(self) as painter:
            painter.fillRect(0, 0, self.width(), 1, theme.line)
            painter.setPen(theme.dim_text)
            painter.drawText(space, middle | Qt.AlignmentFlag.AlignRight, self.summary)
            space.setRight(space.right() - metrics.horizontalAdvance(self.summary) - 2 * PADDING)
            if self.severity is not None:
                top = space.center().y() - ICON_SIZE // 2 + 1
                severity_icon(self.severity).paint(
                    painter, QRect(PADDING, top, ICON_SIZE, ICON_SIZE)
                )
                space.setLeft(space.left() + ICON_SIZE + 4)
                painter.setPen(severity_colour(self.severity))
            message = metrics.elidedText(self.message, Qt.TextElideMode.ElideRight, space.width())
            painter.drawText(space, middle, message)

    def _moved(self) -> None:
        self._advice = self._refusal = ""
        self._just_edited = None
        self._describe()
        self._delay.start()

    def _validated(self) -> None:
        # In the middle of an edit the current cell is not known yet; `moved` will follow.
        if self._table.row_map.size == len(self._table.song):
            self._describe()

    def _describe(self) -> None:
        if self._refusal or self._advice:
            self.severity = Severity.ERROR if self._refusal else None
            message = self._refusal or self._advice
        else:
            self.severity, message = self._findings()
        self.message = on_one_line(message)
        self.setToolTip(plain_tooltip(message))
        self.setAccessibleDescription(message)
        self.update()

    def _findings(self) -> tuple[Severity | None, str]:
        """Those of the current row, the current cell's first."""
        cells, at = self._table.cells, self._table.document.validation.at
        if self._just_edited is not None and (findings := at(self._just_edited)):
            return findings[0].severity, f"Row {self._just_edited + 1}: {findings[0].message}"
        findings = [] if cells.row is None else at(cells.row)
        if cells.row is None or not findings:
            return None, ""
        kind = self._table.song.records.kind.item(cells.row)
        here = home(kind, cells.column)
        findings = sorted(findings, key=lambda finding: column_for(kind, finding.col) is not here)
        return findings[0].severity, "  ·  ".join(finding.message for finding in findings)

    def _summarise(self) -> None:
        listing, selected = self._table.listing, len(self._table.cells.listed())
        parts = [self._statistics(), f"{selected:,} selected"] if selected > 1 else []
        size = counted(listing.row_map.size, "row")
        parts.append(f"{len(listing.row_map):,} of {size}" if listing.filter else size)
        if listing.kept:
            parts.append(f"{listing.kept:,} kept in view")
        self.summary = "  ·  ".join(filter(None, parts))
        self.update()

    def _statistics(self) -> str:
        cells, song = self._table.cells, self._table.song
        if cells.ranges.columns.bit_count() > 1 or cells.column not in (*STORED, Column.DURATION):
            return ""
        for column, rows in selected_targets(self._table):
            kind = song.records.kind.item(rows[0])
            field = field_at(kind, column)
            numbers = stored_numbers(song, rows, column)
            if field is not None and len(numbers := numbers[numbers != MISSING] + offset(field)):
                span = f"{numbers.min():,} to {numbers.max():,}"
                return f"{heading(kind, column)} {span}, mean {np.mean(numbers):,.1f}"
        return ""
