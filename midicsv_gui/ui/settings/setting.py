"""Settings that outlive a run. Each is declared once, beside the feature that uses it."""

import json
from collections.abc import Callable, Mapping
from typing import Any, ClassVar, TypeVar

from PySide6.QtCore import QSettings

from midicsv_gui.folders import settings_folder
from midicsv_gui.ui.settings.observable import Observable

T = TypeVar("T")

FORMAT_VERSION = 1


def _store() -> QSettings:
    return QSettings(str(settings_folder() / "settings.ini"), QSettings.Format.IniFormat)


class Setting(Observable[T]):
    """A JSON value under a key. A stored value that is damaged reads as the default.

    A setting lives as long as the program, so connect `changed` only to methods of QObjects:
    those connections end with the object.
    """

    declared: ClassVar[list["Setting[Any]"]] = []

    def __init__(
        self,
        key: str,
        default: T,
        choices: Mapping[T, str] | None = None,
        valid: Callable[[Any], bool] | None = None,
    ) -> None:
        """`choices` maps the allowed values to their labels; `valid` judges any other kind."""
        super().__init__(default)
        self.key = key
        self.default = default
        self.choices = choices
        self._valid = valid
        self._loaded = False
        self.declared.append(self)

    @property
    def value(self) -> T:
        if not self._loaded:
            self._value = self._stored()
            self._loaded = True
        return self._value

    @property
    def latest(self) -> T:
        """The value to add to or take from: another running copy may have changed it."""
        super().set(self._stored())
        return self.value

    def set(self, value: T) -> None:
        if value != self.value:
            store = _store()
            if not store.contains("version"):
                store.setValue("version", FORMAT_VERSION)
            store.setValue(self.key, json.dumps(value))
            super().set(value)

    def forget(self) -> None:
        """Read the stored value again on next use."""
        self._loaded = False

    def _stored(self) -> T:
        try:
            value: T = json.loads(str(_store().value(self.key, "")))
            usable = (
                type(value) is type(self.default)
                and (self.choices is None or value in self.choices)
                and (self._valid is None or self._valid(value))
            )
        except (ValueError, TypeError, LookupError, AttributeError, RecursionError):
            return self.default
        return value if usable else self.default


def list_setting(key: str) -> Setting[list[str]]:
    """A list of names, empty at first."""
    return Setting[list[str]](key, [], valid=lambda names: all(isinstance(n, str) for n in names))
