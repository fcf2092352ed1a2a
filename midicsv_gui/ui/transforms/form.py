"""The fields of one transform, which start as they were last used."""

from contextlib import suppress
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFormLayout, QWidget

from midicsv_gui.errors import MidiCsvError
from midicsv_gui.transforms.declaration import Transform
from midicsv_gui.transforms.parameters import Position, Switch
from midicsv_gui.ui.settings.setting import Setting
from midicsv_gui.ui.transforms.fields import field_for

LAST_VALUES = Setting[dict[str, dict[str, Any]]](
    "transforms/values", {}, valid=lambda stored: all(type(v) is dict for v in stored.values())
)
"""The values last used, by the names of transform and parameter."""


class ParameterForm(QWidget):
    changed = Signal()

    def __init__(self, transform: Transform[Any]) -> None:
        super().__init__()
        self.transform = transform
        self.fields = {each.name: field_for(each.parameter) for each in transform.arguments}
        self.rows = QFormLayout(self)
        self.rows.setContentsMargins(0, 0, 0, 0)
        self.rows.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        for name, parameter, *_ in transform.arguments:
            label = "" if isinstance(parameter, Switch) else f"{parameter.label}:"
            self.rows.addRow(label, self.fields[name])
            self.fields[name].changed.connect(self.changed)
        self.restore_defaults()
        for name, value in LAST_VALUES.value.get(transform.name, {}).items():
            # A value that will no longer do, such as a file that has gone, stays at its default.
            with suppress(MidiCsvError, KeyError):
                self.fields[name].set_value(transform.checked({name: value})[name])

    def values(self) -> dict[str, Any]:
        return {name: field.value() for name, field in self.fields.items()}

    def restore_defaults(self) -> None:
        for argument in self.transform.arguments:
            self.fields[argument.name].set_value(argument.initial)

    def offer_range(self, start: str, end: str, cursor: str) -> None:
        """Fill the position fields, which are in this order: start, end and destination."""
        names = [a.name for a in self.transform.arguments if isinstance(a.parameter, Position)]
        for name, position in zip(names, (start, end, cursor), strict=False):
            self.fields[name].set_value(position)

    def remember(self) -> None:
        LAST_VALUES.set(LAST_VALUES.latest | {self.transform.name: self.values()})
