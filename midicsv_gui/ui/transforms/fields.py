"""A widget for each kind of parameter."""

from collections.abc import Iterable
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDoubleSpinBox,
    QFileDialog,
    QHBoxLayout,
    QLineEdit,
    QPlainTextEdit,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from midicsv_gui.midi.names import DRUM_KITS, DRUMS, INSTRUMENTS
from midicsv_gui.transforms import parameters
from midicsv_gui.transforms.generators.drum_grid import DrumGrid
from midicsv_gui.transforms.parameters import Parameter
from midicsv_gui.ui.settings.numbering import FIRST_NUMBER, note_name
from midicsv_gui.ui.widgets.file_dialogs import LAST_FOLDER
from midicsv_gui.ui.widgets.theme import fixed_font

_NOTE_VALUES = (
    "4 bars",
    "1 bar",
    "1/2",
    "1/4",
    "1/4t",
    "1/8",
    "1/8t",
    "1/16",
    "1/16t",
    "1/32",
    "1/64",
)


class Field(QWidget):
    """Holds a value as the transform takes it, numbered as in the file whatever is shown."""

    changed = Signal()

    def __init__(self, parameter: Parameter, editor: QWidget) -> None:
        super().__init__()
        self.editor = editor
        editor.setAccessibleName(parameter.label)
        editor.setToolTip(parameter.help[:1].upper() + parameter.help[1:])
        self.setFocusProxy(editor)
        self._row = QHBoxLayout()
        self._row.addWidget(editor, 1)
        self._column = QVBoxLayout(self)
        self._column.setContentsMargins(0, 0, 0, 0)
        self._column.addLayout(self._row)

    def select(self) -> None:
        """Select a value of one line, so that what is typed next replaces it."""
        line = self.editor.lineEdit() if isinstance(self.editor, QComboBox) else self.editor
        if isinstance(line, QLineEdit | QDoubleSpinBox):
            line.selectAll()

    def value(self) -> Any:
        raise NotImplementedError

    def set_value(self, value: Any) -> None:
        raise NotImplementedError


class SwitchField(Field):
    editor: QCheckBox

    def __init__(self, parameter: Parameter) -> None:
        super().__init__(parameter, QCheckBox(parameter.label))
        self.editor.toggled.connect(self.changed)

    def value(self) -> bool:
        return self.editor.isChecked()

    def set_value(self, value: bool) -> None:
        self.editor.setChecked(value)


class _SpinBox(QDoubleSpinBox):
    def textFromValue(self, value: float) -> str:
        """Show the number without trailing zeros."""
        return self.locale().toString(value, "g", 12).replace(self.locale().groupSeparator(), "")


class NumberField(Field):
    editor: QDoubleSpinBox

    def __init__(self, parameter: parameters.Decimal) -> None:
        super().__init__(parameter, _SpinBox())
        self._whole = isinstance(parameter, parameters.Whole)
        self._offset = FIRST_NUMBER.value if isinstance(parameter, parameters.Channel) else 0
        self._low = parameter.low
        self.editor.setDecimals(0 if self._whole else 3)
        self.editor.setSuffix(parameter.unit)
        # One below the range stands for None.
        lowest = parameter.low - bool(parameter.unset)
        self.editor.setRange(lowest + self._offset, parameter.high + self._offset)
        self.editor.setSpecialValueText(parameter.unset)
        self.editor.valueChanged.connect(self.changed)

    def value(self) -> float | None:
        number = self.editor.value() - self._offset
        if number < self._low:
            return None
        return round(number) if self._whole else number

    def set_value(self, value: float | None) -> None:
        self.editor.setValue(self.editor.minimum() if value is None else value + self._offset)


class ListField(Field):
    editor: QComboBox

    def __init__(self, parameter: Parameter, entries: Iterable[tuple[Any, str]]) -> None:
        super().__init__(parameter, QComboBox())
        for value, label in entries:
            self.editor.addItem(label, value)
        self.editor.currentIndexChanged.connect(self.changed)

    def value(self) -> Any:
        return self.editor.currentData()

    def set_value(self, value: Any) -> None:
        self.editor.setCurrentIndex(self.editor.findData(value))


class _TypedOrListedField(Field):
    """Offers a list, with the word for no value first, and takes any other text too."""

    editor: QComboBox

    def __init__(self, parameter: Parameter, entries: Iterable[str]) -> None:
        super().__init__(parameter, QComboBox(editable=True))
        self._unset = parameter.unset
        self.editor.addItems([*filter(None, [self._unset]), *entries])
        self.editor.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        self.editor.editTextChanged.connect(self.changed)

    def value(self) -> int | str | None:
        text = self.editor.currentText().strip()
        return None if self._unset and text in ("", self._unset) else text

    def set_value(self, value: int | str | None) -> None:
        text = self._unset if value is None else str(value)
        self.editor.setCurrentIndex(self.editor.findText(text))
        self.editor.setEditText(text)


class ProgramField(_TypedOrListedField):
    """Lists General MIDI, and takes the typed name of any other patch."""

    def __init__(self, parameter: parameters.Program) -> None:
        kits = DRUM_KITS.values() if parameter.unset else ()
        super().__init__(parameter, [*INSTRUMENTS, *kits])

    def value(self) -> int | str | None:
        if not isinstance(text := super().value(), str):
            return text
        # A name also resets the bank. A new part has none, so the number is enough.
        if not self._unset and text in INSTRUMENTS:
            return INSTRUMENTS.index(text)
        return int(text) - FIRST_NUMBER.value if text.isdecimal() and len(text) < 9 else text

    def set_value(self, value: int | str | None) -> None:
        super().set_value(INSTRUMENTS[value] if isinstance(value, int) else value or None)


class LengthField(_TypedOrListedField):
    def __init__(self, parameter: parameters.Length) -> None:
        earlier = [f"-{value}" for value in _NOTE_VALUES] if parameter.negative else []
        super().__init__(parameter, [*_NOTE_VALUES, *earlier])
        # Completion would turn a typed 1 or 4 into a note value.
        self.editor.setCompleter(None)  # type: ignore[arg-type]
        self.editor.setToolTip(
            f"{self.editor.toolTip()}\nA note value, or a number of bars, beats or ticks"
        )


class TextField(Field):
    editor: QLineEdit

    def __init__(self, parameter: Parameter, placeholder: str) -> None:
        super().__init__(parameter, QLineEdit(placeholderText=placeholder))
        self.editor.textChanged.connect(self.changed)

    def value(self) -> str:
        return self.editor.text()

    def set_value(self, value: object) -> None:
        self.editor.setText(str(value))


class FileField(TextField):
    def __init__(self, parameter: Parameter) -> None:
        super().__init__(parameter, "A CSV file")
        choose = QPushButton("Choose…", autoDefault=False)
        choose.clicked.connect(self._choose)
        self._row.addWidget(choose)

    def _choose(self) -> None:
        start = self.value() or LAST_FOLDER.value
        filters = "CSV files (*.csv *.tsv *.txt);;All files (*)"
        if name := QFileDialog.getOpenFileName(self, "Choose a File", start, filters)[0]:
            self.set_value(name)


class DrumGridField(Field):
    editor: QPlainTextEdit

    def __init__(self, parameter: Parameter) -> None:
        super().__init__(parameter, QPlainTextEdit())
        self.editor.setFont(fixed_font())
        self.editor.setLineWrapMode(QPlainTextEdit.LineWrapMode.NoWrap)
        self.editor.setTabChangesFocus(True)
        metrics = self.editor.fontMetrics()
        self.editor.setMinimumWidth(metrics.horizontalAdvance("x" * 44))
        self.editor.setFixedHeight(metrics.lineSpacing() * 7)
        self.editor.textChanged.connect(self.changed)
        self.drums = QComboBox(placeholderText="Add a drum (x hit, X accent, o soft, . rest)")
        self.drums.setAccessibleName("Add a drum")
        self.drums.addItems(sorted(DRUMS.values()))
        self.drums.textActivated.connect(self._add_drum)
        self._column.addWidget(self.drums)

    def value(self) -> str:
        return self.editor.toPlainText()

    def set_value(self, value: str) -> None:
        self.editor.setPlainText(value)

    def _add_drum(self, name: str) -> None:
        self.editor.appendPlainText(f"{name + ':':15} x... .... .... ....")
        self.drums.setCurrentIndex(-1)
        self.editor.setFocus()


def field_for(parameter: Parameter) -> Field:
    match parameter:
        case parameters.Switch():
            return SwitchField(parameter)
        case parameters.Decimal():
            return NumberField(parameter)
        case parameters.Choice():
            return ListField(parameter, parameter.choices.items())
        case parameters.Program():
            return ProgramField(parameter)
        case parameters.Pitch():
            return ListField(parameter, [(n, f"{note_name(n)}  ({n})") for n in range(128)])
        case parameters.Length():
            return LengthField(parameter)
        case parameters.Position():
            return TextField(parameter, "bar:beat, or ticks")
        case parameters.CsvFile():
            return FileField(parameter)
        case DrumGrid():
            return DrumGridField(parameter)
    raise TypeError(f"No field for {type(parameter).__name__}")
