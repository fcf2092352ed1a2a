"""The files and folders that a batch works on."""

from collections.abc import Iterable
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QDragEnterEvent, QDropEvent, QKeySequence, QShortcut
from PySide6.QtWidgets import (
    QFileDialog,
    QHBoxLayout,
    QListWidget,
    QListWidgetItem,
    QPushButton,
    QSizePolicy,
    QVBoxLayout,
    QWidget,
)

from midicsv_gui.ui.widgets.file_dialogs import LAST_FOLDER, choose_songs, dropped_paths
from midicsv_gui.ui.widgets.icons import icon


class InputList(QWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setAcceptDrops(True)
        self._list = QListWidget()
        self._list.setSelectionMode(QListWidget.SelectionMode.ExtendedSelection)
        self._list.setAccessibleName("Files and folders")
        self._list.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self._list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._list.setMinimumHeight(self.fontMetrics().lineSpacing() * 5)
        self._list.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Ignored)
        delete = QShortcut(QKeySequence.StandardKey.Delete, self._list, self._remove)
        delete.setContext(Qt.ShortcutContext.WidgetShortcut)
        buttons = QHBoxLayout()
        for text, slot in {
            "Add &Folder…": self._choose_folder,
            "Add Fi&les…": self._choose_files,
            "&Remove": self._remove,
        }.items():
            button = QPushButton(text, autoDefault=False)
            button.clicked.connect(slot)
            buttons.addWidget(button)
        buttons.addStretch()
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addLayout(buttons)
        layout.addWidget(self._list)

    @property
    def paths(self) -> list[Path]:
        items = map(self._list.item, range(self._list.count()))
        return [item.data(Qt.ItemDataRole.UserRole) for item in items]

    def add(self, paths: Iterable[Path]) -> None:
        listed = set(self.paths)
        for path in paths:
            if path not in listed:
                look = icon("folder-outline" if path.is_dir() else "file-music-outline")
                QListWidgetItem(look, str(path), self._list).setData(Qt.ItemDataRole.UserRole, path)
        self.changed.emit()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if dropped_paths(event):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        self.add(dropped_paths(event))

    def _choose_folder(self) -> None:
        if name := QFileDialog.getExistingDirectory(self, "Add a Folder", LAST_FOLDER.value):
            self.add([Path(name)])

    def _choose_files(self) -> None:
        self.add(choose_songs(self, "Add Files", several=True))

    def _remove(self) -> None:
        for item in self._list.selectedItems():
            self._list.takeItem(self._list.row(item))
        self.changed.emit()
