"""The song's `@KEY: VALUE` entries, as a table that edits them."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QTableView

from midicsv_gui.editing.song_info import add_entry, remove_entry, set_entry
from midicsv_gui.song.text.metadata import Entry, metadata
from midicsv_gui.ui.document.document import Document
from midicsv_gui.ui.widgets.model_index import ROOT, Index
from midicsv_gui.ui.widgets.plain_table import commit_editor, make_listing
from midicsv_gui.ui.widgets.text import plain_tooltip

Role = Qt.ItemDataRole
_FIRST_KEYS = ("TITLE", "COMPOSER", "PERFORMER", "LABEL")
"""These keys are listed above the rest, which are mostly measurements."""


def _rank(entry: Entry) -> int:
    return _FIRST_KEYS.index(entry.key) if entry.key in _FIRST_KEYS else len(_FIRST_KEYS)


class _Model(QAbstractTableModel):
    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        self.entries: list[Entry] = []

    def refresh(self) -> None:
        entries = sorted(metadata(self._document.song), key=_rank)
        if len(entries) != len(self.entries):
            self.beginResetModel()
            self.entries = entries
            self.endResetModel()
        else:
            before, self.entries = self.entries, entries
            for row, (old, new) in enumerate(zip(before, entries, strict=True)):
                if (old.key, old.value) != (new.key, new.value):
                    self.dataChanged.emit(self.index(row, 0), self.index(row, 1))

    def current_entry(self, row: int) -> Entry | None:
        """The entry with its place in the song as it is now; None if it has changed meanwhile."""
        shown = self.entries[row]
        self.refresh()
        now = self.entries[row] if row < len(self.entries) else None
        return now if now and (now.key, now.value) == (shown.key, shown.value) else None

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.entries)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 2

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> Any:
        horizontal = orientation == Qt.Orientation.Horizontal
        return ("Key", "Value")[section] if horizontal and role == Role.DisplayRole else None

    def flags(self, index: Index) -> Qt.ItemFlag:
        return super().flags(index) | Qt.ItemFlag.ItemIsEditable

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        entry = self.entries[index.row()]
        if role in (Role.DisplayRole, Role.EditRole):
            return entry.value if index.column() else entry.key
        return plain_tooltip(f"{entry.key}: {entry.value}") if role == Role.ToolTipRole else None

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        if entry := self.current_entry(index.row()):
            key, text = (entry.key, value) if index.column() else (value, entry.value)
            with self._document.reporting():
                self._document.apply(set_entry(self._document.song, entry, key, text))
            self.refresh()
        return True


class MetadataTable(QTableView):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._model = _Model(document, self)
        self.setModel(self._model)
        make_listing(self, "Metadata")
        self.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        self.setColumnWidth(0, 104)
        document.settleRequested.connect(self._commit)

    def _commit(self) -> None:
        commit_editor(self)

    def refresh(self) -> None:
        self._model.refresh()

    def add_entry(self) -> None:
        with self._document.reporting():
            self._document.apply(add_entry(self._document.song, "NEW_KEY"))
            self.refresh()
            self.setCurrentIndex(self._model.index(self._model.rowCount() - 1, 0))
            self.setFocus()
            self.edit(self.currentIndex())

    def remove_entry(self) -> None:
        row = self.currentIndex().row()
        if row >= 0 and (entry := self._model.current_entry(row)):
            self._document.apply(remove_entry(entry))
            self.refresh()
            self.selectRow(min(row, self._model.rowCount() - 1))

    def event(self, event: QEvent) -> bool:
        # The window's own shortcuts for these keys would act on the records table.
        keys = (Qt.Key.Key_Delete, Qt.Key.Key_Insert, Qt.Key.Key_F2)
        overriding = event.type() == QEvent.Type.ShortcutOverride
        if overriding and isinstance(event, QKeyEvent) and event.key() in keys:
            event.accept()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Delete:
            self.remove_entry()
        elif event.key() == Qt.Key.Key_Insert:
            self.add_entry()
        else:
            super().keyPressEvent(event)
