"""What the tables and lists in panels share: a plain, dense look, and entering a typed cell."""

from PySide6.QtWidgets import QAbstractItemDelegate, QAbstractItemView, QHeaderView, QTableView

from midicsv_gui.ui.widgets.theme import number_font


def make_listing(view: QTableView, name: str) -> None:
    view.setAccessibleName(name)
    view.setFont(number_font())
    view.setShowGrid(False)
    view.setWordWrap(False)
    view.setTabKeyNavigation(False)
    view.setAlternatingRowColors(True)
    view.setSelectionMode(QTableView.SelectionMode.SingleSelection)
    view.horizontalHeader().setStretchLastSection(True)
    view.horizontalHeader().setHighlightSections(False)
    rows = view.verticalHeader()
    rows.hide()
    rows.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
    rows.setMinimumSectionSize(1)
    rows.setDefaultSectionSize(view.fontMetrics().height() + 5)


def commit_editor(view: QAbstractItemView) -> None:
    """Enter what is being typed in the current cell, if anything."""
    if editor := view.indexWidget(view.currentIndex()):
        view.commitData(editor)
        view.closeEditor(editor, QAbstractItemDelegate.EndEditHint.NoHint)
