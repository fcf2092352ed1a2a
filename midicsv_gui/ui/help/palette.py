"""The command palette: any menu entry, found by typing."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QDialog, QHeaderView, QMenu, QTreeWidget, QTreeWidgetItem, QVBoxLayout

from midicsv_gui.ui.shell.keymap import shortcut_text
from midicsv_gui.ui.shell.shell import Shell
from midicsv_gui.ui.widgets.search_list import SearchField
from midicsv_gui.ui.widgets.text import RIGHT
from midicsv_gui.ui.widgets.theme import colours


def show_palette(shell: Shell) -> None:
    palette = _Palette(shell)
    action = palette.chosen if palette.exec() else None
    palette.deleteLater()
    if action is None:
        return
    if isinstance(menu := action.menu(), QMenu):
        # A menu that is filled as it opens, such as Track > Colour, has no commands to list.
        menu.popup(shell.mapToGlobal(shell.rect().center()))
    else:
        action.trigger()


class _Palette(QDialog):
    def __init__(self, shell: Shell) -> None:
        super().__init__(shell)
        self.setWindowTitle("Find a Command")
        self.resize(600, 380)
        self._entries = [entry for entry in shell.commands.listing() if entry.action.isEnabled()]
        self._matches: list[QAction] = []
        self._list = QTreeWidget(columnCount=3)
        self._search = SearchField(self._list, "Type part of a command's name")
        self._list.setAccessibleName("Matching commands")
        self._list.setHeaderHidden(True)
        self._list.setRootIsDecorated(False)
        self._list.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        header = self._list.header()
        header.setStretchLastSection(False)
        header.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        layout = QVBoxLayout(self)
        layout.addWidget(self._search)
        layout.addWidget(self._list)
        self._search.textChanged.connect(self._filter)
        self._search.returnPressed.connect(self.accept)
        self._list.itemClicked.connect(self.accept)
        self._filter("")

    @property
    def chosen(self) -> QAction | None:
        return self._matches[self._list.currentIndex().row()] if self._matches else None

    def _filter(self, text: str) -> None:
        words = text.lower().split()
        found = [e for e in self._entries if all(w in f"{e.menu}/{e.name}".lower() for w in words)]
        found.sort(key=lambda entry: _rank(entry.name.lower(), words))
        self._matches = [entry.action for entry in found]
        self._list.clear()
        for entry in found:
            keys = shortcut_text(entry.action)
            tick = "  ✓" if entry.action.isChecked() else ""
            item = QTreeWidgetItem(self._list, [entry.name + tick, entry.place, keys])
            item.setForeground(1, colours().dim_text)
            item.setTextAlignment(2, RIGHT)
        self._list.setCurrentIndex(self._list.model().index(0, 0))


def _rank(name: str, words: list[str]) -> tuple[bool, ...]:
    """Sort the exact name first, then names that start with the words, then names with them."""
    typed = " ".join(words)
    return name != typed, not name.startswith(typed), not all(word in name for word in words)
