"""Setting a field by formula over the selected rows."""

import numpy as np
from PySide6.QtWidgets import QComboBox

from midicsv_gui.editing.cells.columns import COLUMNS, FIELDS, Column, field_at, heading
from midicsv_gui.errors import MidiCsvError
from midicsv_gui.song.arrays import Ints, as_rows, is_among
from midicsv_gui.song.kinds import SPECS, Kind
from midicsv_gui.ui.table.bars.fields import tool_button
from midicsv_gui.ui.table.bars.prompt import Prompt
from midicsv_gui.ui.table.commands.filling import set_by_formula
from midicsv_gui.ui.table.commands.targets import Target, spare
from midicsv_gui.ui.table.table import Table
from midicsv_gui.ui.widgets.text import plain_label
from midicsv_gui.words import counted


class FormulaBar(Prompt):
    name = "Formula"
    placeholder = "such as velocity * 0.8 + 10"

    def __init__(self, table: Table) -> None:
        super().__init__(table)
        self.target = QComboBox()
        self.target.setAccessibleName("Field to set")
        self.target.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.target.setMaxVisibleItems(20)
        apply = tool_button("Apply", self.apply)
        self.lay_out(plain_label("Set"), self.target, plain_label("to"), self.field, apply)
        self.field.submitted.connect(self.apply)
        self.field.textEdited.connect(self._guess_target)
        self.target.activated.connect(self._settle_target)
        self._guessing = False

    def start(self) -> None:
        cells, kinds = self.table.cells, self.table.song.records.kind
        present = np.flatnonzero(np.bincount(kinds, minlength=len(SPECS))).tolist()
        self.target.clear()
        self.target.addItems(list(_fields(list(map(Kind, present)))))
        kind = Kind.NOTE_ON if cells.row is None else kinds.item(cells.row)
        # Only a selection of cells says which field is meant.
        self._guessing = cells.ranges.whole or field_at(kind, cells.column) is None
        self.target.setCurrentText("Velocity")
        if not self._guessing or cells.column in FIELDS:
            self.target.setCurrentText(heading(kind, cells.column).replace("Position", "Time"))
        super().start()
        self._guess_target()
        rows = counted(len(cells.chosen()), "selected row")
        self.advised.emit(f"Enter sets the field in {rows}, where a row has it.")

    def apply(self) -> None:
        with self.refusing():
            found = self._targets(self.table.cells.chosen().rows)
            if not found:
                raise MidiCsvError(f"No selected row has a {self.target.currentText()} field.")
            set_by_formula(self.table, found, self.field.text())
            self.dismiss()

    def _settle_target(self) -> None:
        self._guessing = False

    def _guess_target(self) -> None:
        """A formula that starts with a field's name most likely sets that field."""
        first = "".join(c if c.isalpha() else " " for c in self.field.text()).split()[:1]
        if self._guessing and first:
            self.target.setCurrentText(first[0].capitalize())

    def _targets(self, rows: Ints) -> list[Target]:
        song, kinds = self.table.song, self.table.song.records.kind[rows]
        places = _fields(list(Kind)).get(self.target.currentText(), {})
        found = [
            Target(c, spare(song, rows[is_among(kinds, as_rows(places[c]))], c)) for c in places
        ]
        return [target for target in found if len(target.rows)]


def _fields(kinds: list[Kind]) -> dict[str, dict[Column, list[Kind]]]:
    """By heading, the columns that have it and the kinds for which they do."""
    fields: dict[str, dict[Column, list[Kind]]] = {}
    for kind in kinds:
        for column in COLUMNS:
            if field_at(kind, column) and column is not Column.POSITION:
                fields.setdefault(heading(kind, column), {}).setdefault(column, []).append(kind)
    return fields
