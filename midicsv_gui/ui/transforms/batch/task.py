"""What a batch is to do to each file, and where the results go."""

import os
from collections.abc import Callable
from functools import partial
from itertools import pairwise
from pathlib import Path

from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QFileDialog,
    QFormLayout,
    QHBoxLayout,
    QLineEdit,
    QPushButton,
    QWidget,
)

from midicsv_gui.batch.check import check_file
from midicsv_gui.batch.convert import convert_file
from midicsv_gui.batch.job import Job, Work
from midicsv_gui.batch.planning import reading_jobs, writing_jobs
from midicsv_gui.batch.transform import Condition, Request, transform_file
from midicsv_gui.errors import MidiCsvError
from midicsv_gui.formats.files import FileFormat
from midicsv_gui.transforms.catalogue import GROUPS, TRANSFORMS
from midicsv_gui.transforms.declaration import Reach
from midicsv_gui.ui.settings.numbering import FIRST_NUMBER, MIDDLE_C
from midicsv_gui.ui.transforms.form import ParameterForm
from midicsv_gui.ui.widgets.file_dialogs import LAST_FOLDER
from midicsv_gui.ui.widgets.text import plain_label

_CHECK, _FIX = "Check", "Check and Fix"
_CONVERSIONS = {
    "Convert to MIDI": (FileFormat.MIDI, ".mid"),
    "Convert to CSV for Spreadsheets": (FileFormat.CSV, ".csv"),
    "Convert to Plain CSV": (FileFormat.PLAIN_CSV, ".csv"),
    "Convert to JSON Note List": (FileFormat.JSON, ".json"),
    "Convert to SysEx": (FileFormat.SYX, ".syx"),
}


class TaskForm(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.action = QComboBox(maxVisibleItems=24)
        self.action.addItems([_CHECK, _FIX])
        self.action.insertSeparator(self.action.count())
        self.action.addItems(list(_CONVERSIONS))
        for group in GROUPS.values():
            self.action.insertSeparator(self.action.count())
            for transform in group:
                self.action.addItem(transform.title, transform.name)
        self.parameters: ParameterForm | None = None
        self.where = QLineEdit(placeholderText="All records, or such as: channel == 9")
        self.doubt = plain_label()
        self.doubt.setWordWrap(True)
        self.where.textChanged.connect(self._show_doubt)
        self.folder = QLineEdit(placeholderText="The folder for the results")
        self.overwrite = QCheckBox("Overwrite files that are there")
        choose = QPushButton("Choose…", autoDefault=False)
        choose.clicked.connect(self._choose_folder)
        self._folder_row = QHBoxLayout()
        self._folder_row.addWidget(self.folder)
        self._folder_row.addWidget(choose)
        self._rows = QFormLayout(self)
        self._rows.setContentsMargins(0, 0, 0, 0)
        self._rows.addRow("&Do:", self.action)
        self._rows.addRow("&Where:", self.where)
        self._rows.addRow("", self.doubt)
        self._rows.addRow("Save in:", self._folder_row)
        self._rows.addRow("", self.overwrite)
        self.folder.setAccessibleName("Folder for the results")
        for signal in (self.action.currentIndexChanged, FIRST_NUMBER.changed, MIDDLE_C.changed):
            signal.connect(self._show_options)
        self._show_options()

    def task(self, inputs: list[Path]) -> tuple[Work, Callable[[], list[Job]]]:
        """The work, and what finds its jobs. Raises MidiCsvError for a field that will not do."""
        action = self.action.currentText()
        if action == _CHECK:
            return check_file, partial(reading_jobs, inputs)
        if not self.folder.text().strip():
            raise MidiCsvError("Choose a folder to save the results in.")
        work: Work = check_file
        suffix = None
        if self.parameters is not None:
            work = partial(transform_file, request=self._request(self.parameters))
        elif action in _CONVERSIONS:
            format, suffix = _CONVERSIONS[action]
            work = partial(convert_file, format=format)
        folder = Path(os.path.expanduser(self.folder.text()))
        return work, partial(writing_jobs, inputs, folder, suffix, self.overwrite.isChecked())

    def _request(self, form: ParameterForm) -> Request:
        where = self.where.text().strip() if form.transform.reach is Reach.SELECTION else ""
        condition = Condition(where, FIRST_NUMBER.value, MIDDLE_C.value)
        condition.verify()
        values = form.transform.checked(form.values(), batch=True)
        form.remember()
        return Request(form.transform.name, values, condition)

    def _show_options(self) -> None:
        if self.parameters is not None:
            self._rows.removeRow(self.parameters)
            self.parameters = None
        transform = TRANSFORMS.get(self.action.currentData())
        if transform is not None:
            self.parameters = ParameterForm(transform)
            self._rows.insertRow(1, "", self.parameters)
            order = [self.action, *self.parameters.fields.values(), self.where]
            for before, after in pairwise(order):
                self.setTabOrder(before, after)
        self.action.setToolTip(transform.summary if transform else "")
        selective = transform is not None and transform.reach is Reach.SELECTION
        self._rows.setRowVisible(self.where, selective)
        self._show_doubt()
        self._rows.setRowVisible(self._folder_row, self.action.currentText() != _CHECK)
        self._rows.setRowVisible(self.overwrite, self.action.currentText() != _CHECK)

    def _show_doubt(self) -> None:
        warning = (
            Condition(self.where.text()).warning if self._rows.isRowVisible(self.where) else ""
        )
        self.doubt.setText(warning)
        self._rows.setRowVisible(self.doubt, bool(warning))

    def _choose_folder(self) -> None:
        start = self.folder.text() or LAST_FOLDER.value
        if name := QFileDialog.getExistingDirectory(self, "Save the Results In", start):
            self.folder.setText(name)
