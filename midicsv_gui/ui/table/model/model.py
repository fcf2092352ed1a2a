"""The listed rows as a Qt model."""

from typing import Any, NamedTuple

import numpy as np
from PySide6.QtCore import QAbstractTableModel, Qt

from midicsv_gui.editing.cells.columns import (
    COLUMNS,
    Column,
    heading,
    home,
    is_editable,
)
from midicsv_gui.song.arrays import as_rows
from midicsv_gui.song.edit import Change
from midicsv_gui.song.finding import Finding
from midicsv_gui.song.kinds import Kind
from midicsv_gui.song.notes.pairing import is_note
from midicsv_gui.song.records import Records
from midicsv_gui.ui.document.document import Document
from midicsv_gui.ui.document.outcomes import apply_outcome
from midicsv_gui.ui.settings.numbering import FIRST_NUMBER, MIDDLE_C
from midicsv_gui.ui.table.model.cells import entry_text, shown_texts
from midicsv_gui.ui.table.model.listing import Listing
from midicsv_gui.ui.table.options import new_writer
from midicsv_gui.ui.widgets.model_index import ROOT, Index
from midicsv_gui.ui.widgets.text import plain_tooltip

Role = Qt.ItemDataRole

_READ_ONLY = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_EDITABLE = _READ_ONLY | Qt.ItemFlag.ItemIsEditable
_CACHED_LINES = 1000
_FEW_LINES = 100
_SURELY_SEEN = 9
"""So many characters need no tooltip."""


class Line(NamedTuple):
    """All that is shown of one row."""

    row: int
    kind: int
    texts: list[str]
    findings: dict[Column, list[Finding]]


class TableModel(QAbstractTableModel):
    def __init__(self, document: Document, listing: Listing) -> None:
        super().__init__(listing)
        self.document = document
        self.listing = listing
        self.resizing = False
        """While true, what Qt does to the current cell is not the user's doing."""
        self.heading_kind = int(Kind.NOTE_ON)
        """The kind whose fields a heading selects and sorts by."""
        self.named_kind = self.heading_kind
        """The kind whose fields the headings name: the same, or one that has none."""
        self.headings = [heading(self.named_kind, column) for column in COLUMNS]
        """By column. A field's is empty where the rows in sight are too unlike."""
        self._count = len(listing.row_map)
        self._lines: dict[int, Line] = {}
        self._texts: dict[int, list[str]] = {}
        listing.changed.connect(self._resize)
        document.validation.changed.connect(self._follow_findings)
        for source in (document.readingChanged, FIRST_NUMBER.changed, MIDDLE_C.changed):
            source.connect(self._respell)

    def row_at(self, place: int) -> int | None:
        """None also for the moment in which the song has changed and the listing has not."""
        row_map = self.listing.row_map
        usable = 0 <= place < len(row_map) and row_map.size == len(self.document.song)
        return row_map.row(place) if usable else None

    def line(self, row: int) -> Line:
        if row not in self._lines:
            if len(self._texts) > _CACHED_LINES:
                self._lines, self._texts = {}, {}
            if row not in self._texts:
                self._texts[row] = shown_texts(self.document.song, row)
            kind = self.document.song.records.kind.item(row)
            self._lines[row] = Line(row, kind, self._texts[row], self.listing.findings(row))
        return self._lines[row]

    def set_heading_kind(self, kind: int, named: int, headings: list[str]) -> None:
        self.heading_kind, self.named_kind = kind, named
        if headings != self.headings:
            self.headings = headings
            self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, len(COLUMNS) - 1)

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else self._count

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(COLUMNS)

    def flags(self, index: Index) -> Qt.ItemFlag:
        if not index.isValid():
            return Qt.ItemFlag.NoItemFlags
        row = self.row_at(index.row())
        if row is None:
            return _READ_ONLY
        kind = self.document.song.records.kind.item(row)
        return _EDITABLE if is_editable(kind, COLUMNS[index.column()]) else _READ_ONLY

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        row = self.row_at(index.row())
        if row is None:
            return None
        line = self.line(row)
        column = home(line.kind, COLUMNS[index.column()])
        reasons = [finding.message for finding in line.findings.get(column, [])]
        match role:
            case Role.DisplayRole:
                return line.texts[index.column()]
            case Role.EditRole:
                return entry_text(self.document.song, row, column)
            case Role.AccessibleTextRole:
                return f"{heading(line.kind, column)} {line.texts[column]}".strip()
            case Role.AccessibleDescriptionRole:
                return " ".join(reasons)
            case Role.ToolTipRole:
                may_be_cut = len(line.texts[column]) > _SURELY_SEEN
                return plain_tooltip("\n".join(reasons) or line.texts[column] * may_be_cut)
        return None

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        row = self.row_at(index.row())
        if row is None or role != Role.EditRole or self.flags(index) != _EDITABLE:
            return False
        kind = self.line(row).kind
        column = home(kind, COLUMNS[index.column()])
        with self.document.reporting():
            writer = new_writer(self.document.song)
            writer.enter(row, column, str(value))
            apply_outcome(self.document, writer.outcome(f"Set {heading(kind, column).lower()}"))
            return True
        return False

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> Any:
        if orientation is Qt.Orientation.Horizontal:
            if not 0 <= section < len(COLUMNS):
                return None
            text = self.headings[section]
            tip = f"{text or COLUMNS[section].title}. Click to select, double-click to sort."
            return {Role.DisplayRole.value: text, Role.ToolTipRole.value: tip}.get(role)
        row = self.row_at(section)
        return None if row is None or role != Role.DisplayRole else str(row + 1)

    def _resize(self, change: Change | None) -> None:
        """Rows come and go at the end and all may differ: a reset would lose the view's state."""
        self._lines.clear()
        self._texts = {row: self._texts[row] for row in _unaffected(list(self._texts), change)}
        count = len(self.listing.row_map)
        self.resizing = True
        if count > self._count:
            self.beginInsertRows(ROOT, self._count, count - 1)
            self._count = count
            self.endInsertRows()
        elif count < self._count:
            self.beginRemoveRows(ROOT, count, self._count - 1)
            self._count = count
            self.endRemoveRows()
        self.resizing = False
        self._refresh()

    def _follow_findings(self) -> None:
        """The rows are painted again only if one that has been shown has other findings now."""
        lines, in_step = self._lines.values(), self.listing.row_map.size == len(self.document.song)
        if not (in_step and 0 < len(lines) <= _FEW_LINES) or any(
            line.findings != self.listing.findings(line.row) for line in lines
        ):
            self._refresh()

    def _respell(self) -> None:
        self._texts.clear()
        self._refresh()

    def _refresh(self) -> None:
        """Row numbers change too, but QHeaderView visits every section that it is told of."""
        self._lines.clear()
        if last := self._count:
            self.dataChanged.emit(self.index(0, 0), self.index(last - 1, len(COLUMNS) - 1))


def _unaffected(rows: list[int], change: Change | None) -> list[int]:
    """The rows that read as before: when cells of notes are set, the notes of other pitches."""
    if change is None or not change.keeps_rows or change.size > _CACHED_LINES:
        return []
    touched = Records.concat([each.take(change.new_rows) for each in (change.before, change.after)])
    if not is_note(touched).all():
        return []
    known = as_rows(rows)
    events = change.after.take(known)
    return list(known[is_note(events) & ~np.isin(events.p1, touched.p1)].tolist())
