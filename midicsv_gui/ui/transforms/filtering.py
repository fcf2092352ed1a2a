"""The dialog that pipes a song through a command."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QHBoxLayout,
    QPlainTextEdit,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from midicsv_gui.progress import Cancelled
from midicsv_gui.transforms.command import CommandError, filter_through
from midicsv_gui.transforms.shell import command_for
from midicsv_gui.ui.document.document import Document
from midicsv_gui.ui.settings.setting import list_setting
from midicsv_gui.ui.transforms.remarks import Remarks, explanation
from midicsv_gui.ui.widgets.buttons import close_button
from midicsv_gui.ui.widgets.notice import Level
from midicsv_gui.ui.widgets.tasks import run_task
from midicsv_gui.ui.widgets.theme import fixed_font

RECENT_COMMANDS = list_setting("transforms/commands")

_MOST_RECENT = 12
_UNCHANGED = "The song is unchanged."


class FilterDialog(QDialog):
    """Closes after a run only if that changed the song and gave no error output."""

    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent)
        self._document = document
        self.setWindowTitle("Filter Through Command")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.command = QComboBox(editable=True, insertPolicy=QComboBox.InsertPolicy.NoInsert)
        self.command.setAccessibleName("Command")
        self.command.setCompleter(None)  # type: ignore[arg-type]
        self.command.addItems(RECENT_COMMANDS.value)
        self.remarks = Remarks("Result", lines=2)
        self.errors = QPlainTextEdit(readOnly=True, placeholderText="Error output appears here")
        self.errors.setAccessibleName("Error output")
        self.buttons = close_button(self)
        self.run = self.buttons.addButton("&Run", QDialogButtonBox.ButtonRole.AcceptRole)
        self.buttons.accepted.connect(self._run)
        self.command.editTextChanged.connect(self._allow_running)
        self._lay_out()
        self._allow_running()
        self.remarks.say([("info", f"Commands run in {Path.cwd()}.")])

    def _lay_out(self) -> None:
        for widget in (self.command, self.errors):
            widget.setFont(fixed_font())
        self.command.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        if line := self.command.lineEdit():
            line.setPlaceholderText("perl transpose.pl")
        script = QPushButton("&Script…", autoDefault=False)
        script.clicked.connect(self._choose_script)
        row = QHBoxLayout()
        row.addWidget(self.command, 1)
        row.addWidget(script)
        layout = QVBoxLayout(self)
        layout.setSpacing(10)
        layout.addWidget(
            explanation(
                "The command reads the whole song as midicsv records on standard input. "
                "What it writes to standard output becomes the song, as one undo step."
            )
        )
        layout.addLayout(row)
        for part in (self.remarks, self.errors, self.buttons):
            layout.addWidget(part)
        self.run.setDefault(True)
        self.resize(600, 360)

    def _allow_running(self) -> None:
        self.run.setEnabled(bool(self.command.currentText().strip()))

    def _choose_script(self) -> None:
        if name := QFileDialog.getOpenFileName(self, "Choose a Script")[0]:
            self.command.setEditText(command_for(Path(name)))

    def _run(self) -> None:
        command, song = self.command.currentText().strip(), self._document.song.snapshot()
        others = [other for other in RECENT_COMMANDS.latest if other != command]
        RECENT_COMMANDS.set([command, *others][:_MOST_RECENT])
        work = partial(filter_through, song, command)
        try:
            filtered = run_task(self, "Running the command…", work, wait=True)
        except CommandError as error:
            self._tell("error", f"{error} {_UNCHANGED}", error.errors)
            return
        except Cancelled:
            self._tell("info", f"The command was stopped. {_UNCHANGED}")
            return
        if self._document.song.records is not song.records:
            self._tell("error", "The song changed while the command ran. Run it again.")
            return
        self._document.apply(filtered.edit)
        self._document.reported.emit(filtered.summary)
        if filtered.errors or not filtered.edit:
            self._tell("info", filtered.summary, filtered.errors)
            # Return must not run a command twice whose work is done.
            self.buttons.button(QDialogButtonBox.StandardButton.Close).setFocus()
        else:
            self.accept()

    def _tell(self, level: Level, text: str, errors: str = "") -> None:
        self.remarks.say([(level, text)])
        self.errors.setPlainText(errors)
