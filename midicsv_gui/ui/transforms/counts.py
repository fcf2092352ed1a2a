"""How many records of each type a song has."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QApplication,
    QDialog,
    QHeaderView,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from midicsv_gui.song.song import Song
from midicsv_gui.song.summary import counts_by_type
from midicsv_gui.ui.document.document import Document
from midicsv_gui.ui.widgets.buttons import close_button
from midicsv_gui.ui.widgets.text import RIGHT
from midicsv_gui.ui.widgets.theme import number_font


class CountsDialog(QDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent)
        self.setWindowTitle("Count Events")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        song = document.song
        self._columns = {"In the song": counts_by_type(song)}
        if len(document.selection):
            selected = Song(song.records.take(document.selection.rows))
            self._columns["Selected"] = counts_by_type(selected)
        self.table = QTreeWidget()
        self.table.setRootIsDecorated(False)
        self.table.setAlternatingRowColors(True)
        self.table.setAccessibleName("Records by type")
        self.table.setFont(number_font())
        self._fill()
        buttons = close_button(self, ("C&opy", self._copy))
        layout = QVBoxLayout(self)
        layout.addWidget(self.table)
        layout.addWidget(buttons)
        self.resize(420, 400)

    def _rows(self) -> list[tuple[str, list[int]]]:
        columns = list(self._columns.values())
        rows = [(name, [counts.get(name, 0) for counts in columns]) for name in columns[0]]
        return [*rows, ("Total", [sum(counts.values()) for counts in columns])]

    def _fill(self) -> None:
        self.table.setHeaderLabels(["Type", *self._columns])
        items = [
            QTreeWidgetItem(self.table, [name, *(f"{count:,}" for count in counts)])
            for name, counts in self._rows()
        ]
        bold = number_font()
        bold.setBold(True)
        for column in range(self.table.columnCount()):
            items[-1].setFont(column, bold)
            for item in [self.table.headerItem(), *items] if column else []:
                item.setTextAlignment(column, RIGHT)
        self.table.header().setStretchLastSection(False)
        self.table.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)

    def _copy(self) -> None:
        rows = [[name, *map(str, counts)] for name, counts in self._rows()]
        lines = ("\t".join(cells) + "\n" for cells in [["Type", *self._columns], *rows])
        QApplication.clipboard().setText("".join(lines))
