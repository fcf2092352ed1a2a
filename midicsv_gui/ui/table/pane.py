"""The table of one song, with its bars."""

from collections.abc import Mapping
from typing import Any, TypeVar

import numpy as np
from PySide6.QtWidgets import QVBoxLayout

from midicsv_gui.editing.cells.columns import COLUMNS, Column, column_for, is_editable
from midicsv_gui.song.arrays import Ints
from midicsv_gui.song.edit import Change
from midicsv_gui.song.kinds import Kind
from midicsv_gui.song.records import Col, Records
from midicsv_gui.ui.document.document import Document
from midicsv_gui.ui.settings.shared import PLAYING_ORDER
from midicsv_gui.ui.shell.editor_view import EditorView
from midicsv_gui.ui.table.bars.filter_bar import FilterBar
from midicsv_gui.ui.table.bars.prompt import Prompt
from midicsv_gui.ui.table.editors.edit_controller import EditController
from midicsv_gui.ui.table.info import TableInfo
from midicsv_gui.ui.table.model.listing import Listing
from midicsv_gui.ui.table.model.model import TableModel
from midicsv_gui.ui.table.model.selection import Block
from midicsv_gui.ui.table.options import NOTE_ROWS
from midicsv_gui.ui.table.table import Table
from midicsv_gui.ui.table.view.playhead import PlayheadMark
from midicsv_gui.ui.table.view.view import TableView

P = TypeVar("P", bound=Prompt)


class TablePane(EditorView):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        listing = Listing(document, self)
        self.model = TableModel(document, listing)
        self.view = TableView(self.model, self)
        self.setFocusProxy(self.view)
        self.table = Table(document, listing, self.view.cells, self)
        self.edit_controller = EditController(self.table, self.view)
        self.playhead = PlayheadMark(
            self.table, self.view, lambda: bool(self.edit_controller.editor)
        )
        self.filter_bar = FilterBar(self.table)
        self.info = TableInfo(self.table, self.model)
        self._prompts: list[Prompt] = []
        self._written: tuple[Records, Ints] | None = None

        self._layout = QVBoxLayout(self)
        self._layout.setContentsMargins(0, 0, 0, 0)
        self._layout.setSpacing(0)
        self._layout.addWidget(self.filter_bar)
        self._layout.addWidget(self.view, 1)

        self.edit_controller.advised.connect(self.info.advise)
        self.edit_controller.refused.connect(self.info.refuse)
        self.edit_controller.left.connect(self.info.look_back)
        self.filter_bar.refused.connect(self.info.refuse)
        self.view.fill_handle.dropped.connect(self._extend)
        listing.filterChanged.connect(self.view.show_current)
        listing.sortingChanged.connect(self._show_sorted)
        NOTE_ROWS.changed.connect(self.view.show_current)
        PLAYING_ORDER.changed.connect(self.view.show_current)
        document.cellRequested.connect(self.show_cell)
        document.changed.connect(self._note_change)
        document.undo_stack.indexChanged.connect(self._show_undone)

    def commit_edit(self) -> None:
        self.edit_controller.commit()

    def view_state(self) -> dict[str, Any]:
        top = self.model.row_at(self.view.places_in_sight().start)
        return {"top": top, "rows": len(self.document.song)}

    def restore_view(self, state: Mapping[str, Any]) -> None:
        """In a file that has gained or lost rows, the old number would lead anywhere."""
        top, rows, row_map = state.get("top"), len(self.document.song), self.table.row_map
        if state.get("rows") == rows and isinstance(top, int) and 0 <= top < rows and len(row_map):
            self.playhead.ignore_cursor_move()
            self.view.updateGeometries()
            self.view.verticalScrollBar().setValue(row_map.place(top))

    def show_cell(self, row: int, col: Col | None) -> None:
        self.commit_edit()
        if not 0 <= row < len(self.document.song):
            return
        column = column_for(self.document.song.records.kind.item(row), col)
        if col is not None:
            self.view.headings.reveal(column)
        self.table.cells.choose_cell(row, column)
        self.view.setFocus()

    def edit_remark(self) -> None:
        if (row := self.table.cells.row) is not None:
            self.view.headings.reveal(Column.REMARK)
            self.table.cells.choose_cell(row, Column.REMARK)
            self.edit_controller.open()

    def prompt(self, kind: type[P]) -> P:
        """The bar of that kind, made on first use and not shown yet."""
        for prompt in self._prompts:
            if isinstance(prompt, kind):
                return prompt
        made = kind(self.table)
        made.hide()
        made.advised.connect(self.info.advise)
        made.refused.connect(self.info.refuse)
        self._prompts.append(made)
        self._layout.insertWidget(1, made)
        return made

    def open_prompt(self, kind: type[P]) -> P:
        wanted = self.prompt(kind)
        wanted.start()
        for prompt in self._prompts:
            prompt.setVisible(prompt is wanted)
        return wanted

    def cut(self) -> None:
        from midicsv_gui.ui.table.commands import deleting

        self.commit_edit()
        deleting.delete(self.table, cutting=True)

    def copy(self) -> None:
        from midicsv_gui.ui.table.commands import clipboard

        self.commit_edit()
        clipboard.copy(self.table)

    def copy_with_headings(self) -> None:
        from midicsv_gui.ui.table.commands import clipboard

        shown = [column for column in COLUMNS if not self.view.isColumnHidden(column)]
        clipboard.copy_with_headings(self.table, shown)

    def paste(self) -> None:
        from midicsv_gui.ui.table.commands import clipboard

        self.commit_edit()
        clipboard.paste(self.table)

    def delete(self) -> None:
        from midicsv_gui.ui.table.commands import deleting

        self.commit_edit()
        deleting.delete(self.table)

    def duplicate(self) -> None:
        from midicsv_gui.ui.table.commands import rows

        self.commit_edit()
        rows.duplicate(self.table)

    def select_all(self) -> None:
        self.commit_edit()
        self.view.selectAll()

    def sort(self, descending: bool) -> None:
        """Sort by the current cell's field or, where its row has none, by the heading above it."""
        row, column = self.table.cells.row, self.table.cells.column
        kind = None if row is None else self.document.song.records.kind.item(row)
        self.view.headings.sort(
            column,
            descending,
            kind
            if kind is not None and kind < Kind.END_TRACK and is_editable(kind, column)
            else None,
        )

    def _extend(self, source: Block, goal: int, other_way: bool) -> None:
        from midicsv_gui.ui.table.commands import filling

        with self.document.reporting():
            filling.extend(self.table, source, goal, other_way)

    def _show_sorted(self) -> None:
        """One sorts to see what comes first. Afterwards one wants the current row in its place."""
        if self.table.listing.sorting:
            self.view.verticalScrollBar().setValue(0)
        else:
            self.view.show_current()

    def _note_change(self, change: Change) -> None:
        if self.view.hasFocus():
            self._written = change.after, change.new_rows

    def _show_undone(self) -> None:
        """Only for undo and redo does the stack move after the change has been announced."""

        written, self._written = self._written, None
        if written is None or written[0] is not self.document.song.records:
            return
        rows, sight = self.table.row_map.only_shown(written[1]), self.view.places_in_sight()
        seen = self.table.row_map.rows(sight.start, sight.stop)
        if len(rows) and not np.isin(rows, seen).any():
            place = self.table.row_map.place(int(rows[0]))
            self.view.bring_into_sight(self.model.index(place, self.table.cells.column))
