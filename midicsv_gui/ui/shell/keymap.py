"""Which keys run which command: the defaults, the user's own choices, and where each applies."""

import sys
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeAlias

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QApplication, QDialog, QWidget

from midicsv_gui.ui.settings.setting import Setting
from midicsv_gui.ui.widgets.tasks import ProgressDialog

Shortcut: TypeAlias = str | QKeySequence.StandardKey

OWN_KEYS = Setting[dict[str, list[str]]](
    "shortcuts",
    {},
    valid=lambda stored: all(
        isinstance(keys, list) and all(isinstance(key, str) for key in keys)
        for keys in stored.values()
    ),
)
"""The user's keys by action id, in Qt's portable spelling. An empty list means no key."""

_ON_MACOS: dict[str, str | tuple[str, ...]] = {
    "edit.delete": ("Backspace", "Del"),
    "table.replace": "Ctrl+Alt+F",
    "view.whole-window": "Ctrl+Shift+Return",
    "view.next-song": "Meta+Tab",
    "view.previous-song": "Meta+Shift+Tab",
}
"""Defaults whose usual keys macOS keeps or lacks. There Ctrl is Command, and Meta is Control."""

_DEDICATED = ("New", "Open", "Save", "Close", "Exit", "Undo", "Redo", "Cut", "Copy", "Paste")
"""Keys of a few special keyboards. In a list of keys they would read as names of commands."""

_KEYS_TEXT = "keysText"


@dataclass
class _Binding:
    action: QAction
    defaults: list[str]
    view: type[QWidget] | None
    keys: list[str]


class Keymap(QObject):
    """Gives each action its keys, but only while the focus is where they apply.

    A native menu bar, as on macOS, fires an entry's shortcut whatever its context. An action that
    kept its keys would take Down from the table, or Del from a dialog.
    """

    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._bindings: dict[str, _Binding] = {}
        self._claims = _claims()
        self._attached_for: object = None
        """Where the focus was when the keys were last given out."""
        OWN_KEYS.changed.connect(self._rebind)
        app = QApplication.instance()
        assert isinstance(app, QApplication)
        app.focusChanged.connect(self.follow_focus)

    def add(
        self,
        action: QAction,
        shortcut: Shortcut | Sequence[Shortcut],
        view: type[QWidget] | None = None,
    ) -> None:
        """With a `view`, the keys apply only inside such a widget, which must hold the action."""
        action_id = action.objectName()
        if sys.platform == "darwin":
            shortcut = _ON_MACOS.get(action_id, shortcut)
        if view is not None:
            action.setShortcutContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
        binding = self._bindings[action_id] = _Binding(action, _spellings(shortcut), view, [])
        _bind(binding, self._resolve(action_id))
        _attach(binding, view is None)
        self._attached_for = None

    def keys(self, action_id: str) -> list[str]:
        return list(self._bindings[action_id].keys)

    def defaults(self, action_id: str) -> list[str]:
        return list(self._bindings[action_id].defaults)

    def is_confined(self, action_id: str) -> bool:
        """Whether the action's keys apply in one view only."""
        return self._bindings[action_id].view is not None

    def owner(self, key: str) -> str | None:
        """The id of the action that a key runs."""
        return next((name for name, b in self._bindings.items() if key in b.keys), None)

    def assign(self, action_id: str, keys: Sequence[str]) -> None:
        """Give an action just these keys, taking them from any other action that has them."""
        own = {
            name: [key for key in held if spelling(key) not in keys]
            for name, held in OWN_KEYS.latest.items()
        }
        own[action_id] = list(keys)
        if list(keys) == self.defaults(action_id):
            del own[action_id]
        OWN_KEYS.set(own)
        self._rebind()

    def reset_all(self) -> None:
        OWN_KEYS.forget()
        OWN_KEYS.set({})
        self._rebind()

    def follow_focus(self) -> None:
        """Withdraw the keys that do not apply where the focus is, and give back those that do."""
        if isinstance(QApplication.activeWindow(), ProgressDialog):
            # It blocks the menus by being modal, and the window has no time to spare.
            return
        in_dialog = isinstance(QApplication.activeWindow(), QDialog)
        around = _with_ancestors(QApplication.focusWidget())
        views = {binding.view for binding in self._bindings.values()}
        active = {v for v in views if v is None or any(isinstance(w, v) for w in around)}
        if self._attached_for != (in_dialog, active):
            self._attached_for = in_dialog, active
            for action_id, binding in self._bindings.items():
                _attach(binding, action_id == "file.quit" if in_dialog else binding.view in active)

    def attach_all(self) -> None:
        """Let a menu that Qt draws show every key. Qt's own menus respect a key's context."""
        self._attached_for = None
        for binding in self._bindings.values():
            _attach(binding, True)

    def _resolve(self, action_id: str) -> list[str]:
        """A key runs one command, and the user's choice beats a default."""
        own = OWN_KEYS.value.get(action_id)
        wanted = self.defaults(action_id) if own is None else _spellings(own)
        return [key for key in wanted if self._claims.get(key, action_id) == action_id]

    def _rebind(self) -> None:
        self._claims, self._attached_for = _claims(), None
        for action_id, binding in self._bindings.items():
            _bind(binding, self._resolve(action_id))
        self.follow_focus()
        self.changed.emit()


class KeyTip(QObject):
    """Adds a command's present key to the tooltip of a button that does the same."""

    def __init__(self, button: QWidget, action_id: str) -> None:
        super().__init__(button)
        self._action_id, self._tip = action_id, button.toolTip()
        button.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ToolTip and isinstance(watched, QWidget):
            action = watched.window().findChild(QAction, self._action_id)
            watched.setToolTip(_with_key(self._tip, shortcut_text(action) if action else ""))
        return False


def shortcut_text(action: QAction) -> str:
    """An action's first key as the system writes it, even while that key is withdrawn."""
    return str(action.property(_KEYS_TEXT) or "")


def native_text(keys: Sequence[str]) -> str:
    """The keys as the system writes them, leaving out dedicated keys that follow the first."""
    shown = [*keys[:1], *(key for key in keys[1:] if key not in _DEDICATED)]
    return ", ".join(
        QKeySequence(k).toString(QKeySequence.SequenceFormat.NativeText) for k in shown
    )


def spelling(key: str | QKeySequence) -> str:
    """The portable spelling of one key with its modifiers, or "" for what is no key."""
    sequence = QKeySequence(key)
    if sequence.count() != 1:
        return ""
    # A file or a key press may give Shift+Tab as Backtab.
    return sequence.toString().replace("Shift+Backtab", "Backtab").replace("Backtab", "Shift+Tab")


def _claims() -> dict[str, str]:
    """The action id for each key that the user has chosen. Of two claims, the first holds."""
    stored = reversed(OWN_KEYS.value.items())
    return {key: action_id for action_id, keys in stored for key in _spellings(keys)}


def _spellings(shortcut: Shortcut | Sequence[Shortcut]) -> list[str]:
    shortcuts = [shortcut] if isinstance(shortcut, str | QKeySequence.StandardKey) else shortcut
    keys: list[str | QKeySequence] = []
    for one in shortcuts:
        keys += [one] if isinstance(one, str) else QKeySequence.keyBindings(one)
    return list(dict.fromkeys(filter(None, map(spelling, keys))))


def _bind(binding: _Binding, keys: list[str]) -> None:
    """Set the keys, and name the first of them at the end of the tooltip's first line."""
    if keys == binding.keys:
        return
    action, text = binding.action, native_text(keys[:1])
    name, line_break, rest = action.toolTip().partition("\n")
    name = name.removesuffix(f" ({shortcut_text(action)})").rstrip("…")
    action.setToolTip(_with_key(name, text) + line_break + rest)
    action.setProperty(_KEYS_TEXT, text)
    action.setShortcuts([])
    binding.keys = keys


def _with_key(tip: str, key: str) -> str:
    return f"{tip} ({key})" if key else tip


def _attach(binding: _Binding, attached: bool) -> None:
    if binding.keys and binding.action.shortcut().isEmpty() == attached:
        binding.action.setShortcuts([QKeySequence(key) for key in binding.keys if attached])


def _with_ancestors(widget: QWidget | None) -> list[QWidget]:
    widgets = []
    while widget is not None:
        widgets.append(widget)
        widget = None if widget.isWindow() else widget.parentWidget()
    return widgets
