"""Opening a cell's editor, and writing what comes of it."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtWidgets import QApplication

from midicsv_gui.editing.cells.columns import (
    SPANS,
    TYPE_FIELD,
    Column,
    Content,
    content,
    field_at,
    heading,
    home,
    is_editable,
)
from midicsv_gui.errors import MidiCsvError
from midicsv_gui.midi.instruments.part_names import NAMED_FIELDS
from midicsv_gui.progress import Cancelled
from midicsv_gui.song.arrays import as_rows
from midicsv_gui.song.edit import Change
from midicsv_gui.song.kinds import Kind
from midicsv_gui.song.parts.sound_names import names_of_row
from midicsv_gui.song.records import Record
from midicsv_gui.song.song import Song
from midicsv_gui.ui.settings.numbering import numbering
from midicsv_gui.ui.table.model.cells import entry_text
from midicsv_gui.ui.table.table import Table
from midicsv_gui.ui.table.view.navigation import Move
from midicsv_gui.ui.table.view.view import TableView
from midicsv_gui.words import counted

if TYPE_CHECKING:
    from midicsv_gui.ui.table.commands.targets import Target
    from midicsv_gui.ui.table.editors.cell_editor import CellEditor

_LONG_TEXT = 1000
"""A text of more bytes than this is edited in a window of its own."""

_ADVICE = {
    Content.TYPE: "a type such as Control_c, cc or tempo; Comment takes the row out of the song",
    Content.TEXT: "any text; \\012 is a line break, and so on for any byte in octal",
    Content.DATA: "bytes such as 7E 7F 09 01 F7, or in decimal with commas",
    Content.REMARK: "any text; it is saved in CSV only",
}


class EditController(QObject):
    advised = Signal(str)
    """What the open editor takes; empty once it has closed."""
    refused = Signal(str)
    left = Signal(int)
    """With the row that was written, once the current cell has moved on from it."""

    def __init__(self, table: Table, view: TableView) -> None:
        super().__init__(view)
        self._table = table
        self._view = view
        self.editor: CellEditor | None = None
        self._row = 0
        self._column = Column.TRACK
        self._untouched: str | None = None
        view.editRequested.connect(self.open)
        view.shifted.connect(self._place_editor)
        table.listing.changed.connect(self._follow)

    def open(self, typed: QEvent | None = None) -> None:
        from midicsv_gui.ui.table.editors.cell_editor import CellEditor

        self.commit()
        row, song = self._table.cells.row, self._table.song
        if row is None:
            return
        record = song.records[row]
        self._row, self._column = row, home(record.kind, self._table.cells.column)
        if record.kind is Kind.SYSEX and self._column is Column.MEANING and typed is None:
            self._column = SPANS[Kind.SYSEX][0]
        held = content(record.kind, self._column)
        if not is_editable(record.kind, self._column):
            return
        self._view.scrollTo(self._view.currentIndex())
        long = held in (Content.TEXT, Content.LINE) and len(record.data) > _LONG_TEXT
        if typed is None and (held is Content.DATA or long):
            self._open_dialog(record, held)
            return
        self._untouched = None if typed else entry_text(song, row, self._column)
        editor = self.editor = CellEditor(self._view.viewport(), _names(song, row, self._column))
        editor.setAccessibleName(heading(record.kind, self._column))
        editor.setText(self._untouched or "")
        editor.selectAll()
        editor.submitted.connect(self._submit)
        editor.cancelled.connect(self._close)
        editor.left.connect(self.commit)
        editor.textChanged.connect(self._place_editor)
        self._place_editor()
        editor.show()
        editor.setFocus()
        self.advised.emit(self._advice(record))
        if typed is not None:
            QApplication.sendEvent(editor, typed)

    def commit(self) -> None:
        """An entry that cannot be written is dropped, with the reason shown."""
        if self.editor is not None:
            text = self.editor.text()
            self._close()
            self._write(text, self._targets(everywhere=False))

    def _submit(self, move: Move | None, entered: bool) -> None:
        if self.editor is None:
            return
        # Set aside, so that a progress dialog taking the focus does not commit it again.
        editor, self.editor = self.editor, None
        found = self._targets(everywhere=move is None)
        spread = move is None or len(found[0].rows) > 1
        row_before = self._view.currentIndex().row()
        written = self._write(editor.text(), found)
        self.editor = editor
        if not written:
            editor.setFocus()
            return
        self._close()
        moved = self._view.currentIndex().row() != row_before
        if move in (Move.MoveUp, Move.MoveDown) and (spread or moved):
            if entered and not spread:
                self._view.enter(None)
            self._view.show_current()
        elif move is not None:
            (self._view.enter if entered else self._view.step)(move)
            self.left.emit(self._row)

    def _write(self, text: str, found: list[Target]) -> bool:
        from midicsv_gui.ui.table.commands import filling

        if text == self._untouched and len(found) == len(found[0].rows) == 1:
            return True
        try:
            filling.enter(self._table, found, text)
        except MidiCsvError as error:
            self.refused.emit(str(error))
            return False
        except Cancelled:
            return False
        return True

    def _targets(self, everywhere: bool) -> list[Target]:
        """Whole rows are often selected for another reason, so they are filled only on request."""
        from midicsv_gui.ui.table.commands.targets import Target, selected_targets

        cells = self._table.cells
        spread = cells.row == self._row and (everywhere or not cells.ranges.whole)
        found = selected_targets(self._table) if spread else []
        return found or [Target(self._column, as_rows(self._row))]

    def _close(self) -> None:
        editor, self.editor = self.editor, None
        if editor is not None:
            if editor.hasFocus():
                self._view.setFocus()
            editor.hide()
            editor.deleteLater()
            self.advised.emit("")

    def _follow(self, change: Change | None) -> None:
        if change is not None:
            self._row = int(change.edit.follow(self._row)[0])
        if self._table.row_map.shows(self._row):
            self._place_editor()
        else:
            self._close()

    def _place_editor(self) -> None:
        if self.editor is None or not self._table.row_map.shows(self._row):
            return
        cell = self._view.cell_rect(self._table.row_map.place(self._row), self._column)
        wanted = self.editor.fontMetrics().horizontalAdvance(self.editor.text()[:200]) + 24
        cell.setWidth(max(cell.width(), min(wanted, self._view.viewport().width() - cell.left())))
        self.editor.setGeometry(cell)

    def _advice(self, record: Record) -> str:
        from midicsv_gui.editing.cells.value_parsing import TIME_ADVICE, field_advice

        held, field = content(record.kind, self._column), field_at(record.kind, self._column)
        if held is Content.LINE:
            return "A line that reads as a record becomes one; a comment starts with #."
        takes = TIME_ADVICE.get(self._column) or (
            field_advice(field, numbering()) if field else _ADVICE[held]
        )
        advice = f"{heading(record.kind, self._column)}: {takes}."
        chosen = self._table.cells.listed()
        if chosen.single or not len(chosen) or (chosen.whole and len(chosen) == 1):
            return advice
        if chosen.whole:
            return f"Ctrl+Enter sets it in all {counted(len(chosen), 'selected row')}. {advice}"
        return f"Enter fills the selected cells. {advice}"

    def _open_dialog(self, record: Record, held: Content) -> None:
        from midicsv_gui.ui.table.commands import filling
        from midicsv_gui.ui.table.commands.targets import Target
        from midicsv_gui.ui.table.editors.hex_editor import HexEditor
        from midicsv_gui.ui.table.editors.sysex_editor import SysexEditor
        from midicsv_gui.ui.table.editors.text_editor import TextEditor

        text = entry_text(self._table.song, self._row, self._column)
        kind = HexEditor if held is Content.DATA else TextEditor
        dialog = (
            SysexEditor(self._view, self._table.document, self._row, record, text)
            if record.kind is Kind.SYSEX
            else kind(self._view, record.kind, text)
        )
        untouched = dialog.entry()

        def write() -> None:
            if dialog.entry() != untouched and self._table.row_map.shows(self._row):
                with self._table.document.reporting():
                    target = Target(self._column, as_rows(self._row))
                    filling.enter(self._table, [target], dialog.entry())

        dialog.accepted.connect(write)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.open()


def _names(song: Song, row: int, column: Column) -> Iterable[str]:
    from midicsv_gui.editing.cells.value_parsing import field_names

    record = song.records[row]
    is_type = content(record.kind, column) is Content.TYPE
    field = TYPE_FIELD if is_type else field_at(record.kind, column)
    if field is not None and field.name in NAMED_FIELDS:
        return names_of_row(song, row).words(field.name)
    return field_names(field) if field else ()
