"""One song's Compare panel."""

from PySide6.QtCore import QModelIndex, Qt
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import (
    QHBoxLayout,
    QSizePolicy,
    QTableView,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from midicsv_gui.ui.compare.comparison import Comparison
from midicsv_gui.ui.compare.differences import Verdict
from midicsv_gui.ui.compare.model import DifferenceModel, verdict_icon
from midicsv_gui.ui.document.document import Document
from midicsv_gui.ui.widgets.plain_table import make_listing
from midicsv_gui.ui.widgets.text import plain_label
from midicsv_gui.words import counted

_COLUMN_DIGITS = (14, 13, 12, 48)


class ComparePanel(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.comparison = Comparison(document, self)
        self.model = DifferenceModel(self)
        self.summary = plain_label()
        self.summary.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        order = (Verdict.ADDED, Verdict.REMOVED, Verdict.CHANGED, Verdict.MOVED)
        self.filters = {verdict: self._filter_button(verdict) for verdict in order}
        self.table = self._new_table()
        bar = QHBoxLayout()
        bar.setContentsMargins(6, 0, 4, 0)
        bar.addWidget(self.summary, 1)
        for button in self.filters.values():
            bar.addWidget(button)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(2)
        layout.addLayout(bar)
        layout.addWidget(self.table)
        self.setFocusProxy(self.table)
        self.comparison.changed.connect(self._show)

    def _filter_button(self, verdict: Verdict) -> QToolButton:
        button = QToolButton(autoRaise=True)
        button.setCheckable(True)
        button.setChecked(True)
        button.setIcon(verdict_icon(verdict))
        button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        button.setToolTip(f"List the {verdict.name.lower()} records")
        button.setAccessibleName(button.toolTip())
        button.toggled.connect(self._show)
        return button

    def _new_table(self) -> QTableView:
        table = QTableView()
        table.setModel(self.model)
        make_listing(table, "Differences")
        table.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        for column, digits in enumerate(_COLUMN_DIGITS):
            table.setColumnWidth(column, table.fontMetrics().horizontalAdvance("0" * digits))
        table.selectionModel().currentRowChanged.connect(self._select)
        table.clicked.connect(self._go_to)
        table.activated.connect(self._go_to)
        return table

    def showEvent(self, event: QShowEvent) -> None:
        self.comparison.watch(True)
        self._show()

    def hideEvent(self, event: QHideEvent) -> None:
        self.comparison.watch(False)

    def _show(self) -> None:
        differences = self.comparison.differences
        scrolled = self.table.verticalScrollBar().value()
        self.model.show(
            differences, [v for v, button in self.filters.items() if button.isChecked()]
        )
        self.table.verticalScrollBar().setValue(scrolled)
        self.summary.setText(self._summary())
        for verdict, button in self.filters.items():
            count = differences.count(verdict) if differences else 0
            button.setText(f"{count:,} {verdict.name.lower()}")
            button.setVisible(count > 0)

    def _summary(self) -> str:
        differences, name = self.comparison.differences, self.comparison.other_name
        if differences is None:
            return self.comparison.error or f"Comparing with {name}…"
        if not len(differences.verdicts):
            return f"The records are the same as in {name}."
        return f"{counted(len(differences.verdicts), 'difference')} from {name}"

    def _row_in_song(self, index: QModelIndex) -> int | None:
        differences = self.model.differences
        if differences is None or not index.isValid():
            return None
        return self.comparison.row_now(int(differences.new_rows[self.model.listed[index.row()]]))

    def _select(self, index: QModelIndex) -> None:
        """Select the record but keep the focus, so that the arrow keys step through the list."""
        if (row := self._row_in_song(index)) is not None:
            self._document.selection.set(row)

    def _go_to(self, index: QModelIndex) -> None:
        if (row := self._row_in_song(index)) is not None:
            self._document.selection.set(row)
            self._document.cellRequested.emit(row, None)
