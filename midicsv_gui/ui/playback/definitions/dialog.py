"""Choosing an output's instrument definition from those that are imported or installed."""

from concurrent.futures import Future
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QFormLayout,
    QHBoxLayout,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from midicsv_gui.errors import MidiCsvError
from midicsv_gui.formats import definition_files as files
from midicsv_gui.formats.definition_folders import SUFFIXES, imported_folder
from midicsv_gui.midi.instruments.definition import Definition
from midicsv_gui.midi.name_parsing import has_words
from midicsv_gui.progress import Progress
from midicsv_gui.ui.playback.definitions.output_definitions import (
    BY_MODE,
    BY_SOUNDFONT,
    Choice,
    choice_of,
    usual_choice,
)
from midicsv_gui.ui.widgets.buttons import ok_cancel_buttons
from midicsv_gui.ui.widgets.delay import Delay
from midicsv_gui.ui.widgets.file_dialogs import choose_files
from midicsv_gui.ui.widgets.notice import Notice, reporting
from midicsv_gui.ui.widgets.question import Role, ask
from midicsv_gui.ui.widgets.search_list import DetailList, SearchField
from midicsv_gui.ui.widgets.tasks import Background, run_task
from midicsv_gui.ui.widgets.text import plain_label, plain_tooltip
from midicsv_gui.words import counted

_ABOUT = {
    BY_MODE: "The song’s reset and banks decide between General MIDI, General MIDI 2, GS and XG.",
    BY_SOUNDFONT: "The presets of the SoundFont that is chosen under Playback in Preferences.",
}
_WHERE_TO_GET_ONE = (
    "Import a MIDNAM (.midnam) or Cakewalk (.ins) file for your synth. Makers and user groups "
    "offer them, and the hundreds that come with Ardour are found if it is installed."
)
_SETTLING_MS = 120


class DefinitionDialog(QDialog):
    def __init__(self, parent: QWidget, outputs: list[str], output: str) -> None:
        """Raises `Cancelled` if the user stops the search for files."""
        library = run_task(parent, "Looking for instrument definitions", files.library)
        super().__init__(parent)
        self.setWindowTitle("Instrument Definition")
        self.choices: dict[str, Choice] = {}
        """By output: what is to be used after OK."""
        self._library = library
        self._listed: list[Choice] = []
        self._awaited: Future[str] | None = None
        """The description that is being worked out, unless something else has been said since."""
        self.output = QComboBox()
        self.output.addItems(outputs)
        self.output.setCurrentText(output)
        self.list = DetailList("Definitions")
        self.search = SearchField(self.list, "Search by maker or model")
        self.about = plain_label()
        self.import_button = QPushButton("&Import…", autoDefault=False)
        self.remove_button = QPushButton("&Remove", autoDefault=False)
        self._settling = Delay(self, _SETTLING_MS, self._describe)
        self._lay_out()

        self._background = Background(self, self._show_description)
        self.output.currentIndexChanged.connect(self._show_all)
        self.search.textEdited.connect(self._fill)
        self.list.itemSelectionChanged.connect(self._choose)
        self.list.itemDoubleClicked.connect(self.accept)
        self.import_button.clicked.connect(self._import)
        self.remove_button.clicked.connect(self._remove)
        self._fill()
        self.search.setFocus()

    def _lay_out(self) -> None:
        buttons = ok_cancel_buttons(self)
        form = QFormLayout()
        form.addRow("&Output", self.output)
        last_row = QHBoxLayout()
        for widget in (self.import_button, self.remove_button, buttons):
            last_row.addWidget(widget)
        layout = QVBoxLayout(self)
        layout.addLayout(form)
        for each in (self.search, self.list, self.about):
            layout.addWidget(each)
        layout.addLayout(last_row)
        metrics = self.fontMetrics()
        self.list.setMinimumSize(metrics.averageCharWidth() * 90, metrics.height() * 18)
        self.about.setWordWrap(True)
        self.about.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.about.setFixedHeight(metrics.lineSpacing() * 4)
        self.about.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)

    @property
    def _choice(self) -> Choice:
        output = self.output.currentText()
        return self.choices.get(output, choice_of(output))

    def accept(self) -> None:
        """Enter after a search takes the first match."""
        if self.search.text() and not self.list.selectedItems():
            self.list.setCurrentRow(0)
        super().accept()

    def _show_all(self) -> None:
        self.search.clear()
        self._fill()

    def _fill(self) -> None:
        every = [Choice(each.name, str(each.path)) for each in self._library.listings]
        every.sort(key=lambda choice: not _is_imported(choice))
        first = usual_choice(self.output.currentText()), BY_MODE
        every = list(dict.fromkeys((*first, *every, self._choice)))
        self._listed = [each for each in every if has_words(each.name, self.search.text())]
        self.list.show_lines((each.name, "imported" * _is_imported(each)) for each in self._listed)
        if self._choice in self._listed:
            with QSignalBlocker(self.list):
                self.list.setCurrentRow(self._listed.index(self._choice))
        self._describe()

    def _choose(self) -> None:
        if self.list.selectedItems():
            self.choices[self.output.currentText()] = self._listed[self.list.currentRow()]
            self._settling.start()

    def _describe(self) -> None:
        choice, selected = self._choice, bool(self.list.selectedItems())
        self.remove_button.setEnabled(selected and _is_imported(choice))
        if selected and choice.path:
            self._say("Reading…")
            self._awaited = self._background.start(partial(_about, choice))
            return
        lines = [_ABOUT[choice]] if selected else []
        if not (self._listed and self._library.listings):
            lines.append(_WHERE_TO_GET_ONE)
        if errors := self._library.errors:
            lines.append(f"{counted(len(errors), 'file')} cannot be read. {errors[0]}")
        self._say("\n".join(lines))

    def _show_description(self, description: Future[str]) -> None:
        if description is self._awaited and not self._settling.isActive():
            self._say(description.result())

    def _say(self, text: str) -> None:
        self._awaited = None
        self._settling.stop()
        self.about.setText(text)
        self.about.setToolTip(plain_tooltip(text))

    def _report(self, notice: Notice) -> None:
        self._say(notice.text)

    def _import(self) -> None:
        kinds = {"Instrument definitions": SUFFIXES}
        imported, errors = [], []
        for path in choose_files(self, "Import Instrument Definitions", kinds, several=True):
            try:
                imported += run_task(
                    self, f"Importing {path.name}", partial(_imported, path), wait=True
                )
            except MidiCsvError as error:
                errors.append(str(error))
        if imported:
            self.choices[self.output.currentText()] = Choice(
                imported[0].name, str(imported[0].path)
            )
            self._search_again()
        if errors:
            self._say("\n".join(["Not imported:", *errors]))

    def _remove(self) -> None:
        path = Path(self._choice.path)
        details = "The file that it was copied from stays."
        if ask(
            self, f"Remove the imported {path.name}?", details, {"Remove": Role.DestructiveRole}
        ):
            with reporting(self._report):
                files.remove_imported(path)
                for output in map(self.output.itemText, range(self.output.count())):
                    if self.choices.get(output, choice_of(output)).path == str(path):
                        self.choices[output] = usual_choice(output)
                self._search_again()

    def _search_again(self) -> None:
        with reporting(self._report):
            self._library = run_task(self, "Looking for instrument definitions", files.library)
        self._show_all()


def _imported(path: Path, _: Progress) -> list[files.Listing]:
    return files.import_definitions(path)


def _is_imported(choice: Choice) -> bool:
    return bool(choice.path) and Path(choice.path).parent == imported_folder()


def _about(choice: Choice) -> str:
    try:
        definition = files.load_definition(files.Listing(choice.name, Path(choice.path)))
    except MidiCsvError as error:
        return str(error)
    if warnings := definition.warnings:
        return f"{_contents(definition)} Left out {counted(len(warnings), 'line')}.\n{warnings[0]}"
    return f"{_contents(definition)}\n{choice.path}"


def _contents(definition: Definition) -> str:
    sets = definition.name_sets
    counts = [
        (len({patch[:4] for each in sets for patch in each.patches}), "patch", "patches"),
        (len(definition.key_lists), "list of drum keys", "lists of drum keys"),
        (len(definition.words("controller")), "controller", ""),
        (
            len({number for each in sets for number in each.parameters}),
            "RPN or NRPN",
            "RPNs and NRPNs",
        ),
    ]
    return (", ".join(counted(*each) for each in counts if each[0]) or "It names nothing") + "."
