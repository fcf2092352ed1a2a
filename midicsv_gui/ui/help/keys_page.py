"""The page of Preferences on which any command is given other keys."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QFormLayout,
    QHBoxLayout,
    QHeaderView,
    QKeySequenceEdit,
    QLineEdit,
    QPushButton,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from midicsv_gui.ui.help.key_warnings import key_warning
from midicsv_gui.ui.shell.commands import Commands
from midicsv_gui.ui.shell.keymap import OWN_KEYS, native_text, spelling
from midicsv_gui.ui.widgets.question import Role, ask
from midicsv_gui.ui.widgets.text import plain_label
from midicsv_gui.ui.widgets.theme import colours

_NAME, _MENU, _KEYS = range(3)
_ID = Qt.ItemDataRole.UserRole


class KeysPage(QWidget):
    """A key that is pressed is first described, with any conflict, and only then assigned."""

    def __init__(self, commands: Commands) -> None:
        super().__init__()
        self._commands, self._keymap = commands, commands.keymap
        self.search = QLineEdit(placeholderText="Find a command or a key", clearButtonEnabled=True)
        self.search.setAccessibleName("Find a command or a key")
        self.list = QTreeWidget()
        self._items = self._fill_list()
        self.key = QKeySequenceEdit(maximumSequenceLength=1)
        self.key.setAccessibleName("New key")
        self.note = plain_label()
        self._assign = _button("&Assign", lambda: self._give([self._pressed]))
        self._add = _button("A&dd", lambda: self._give([*self._held, self._pressed]))
        self._assign.setToolTip("Make this the command's only key")
        self._add.setToolTip("Keep the command's other keys too")
        self._remove = _button("Re&move Keys", lambda: self._give([]))
        self._reset = _button("&Reset", lambda: self._give(self._keymap.defaults(self._chosen)))
        self._reset_all = _button("Reset A&ll", self._ask_to_reset_all)
        self._lay_out()
        self.search.textChanged.connect(self._filter)
        self.list.currentItemChanged.connect(self._start_afresh)
        self.list.itemDoubleClicked.connect(lambda: self.key.setFocus())
        self.key.keySequenceChanged.connect(self._describe)
        self._keymap.changed.connect(self._show_keys)
        self._show_keys()
        self._filter()

    @property
    def _chosen(self) -> str:
        """The id of the current command, or "" while the search finds none."""
        item = self.list.currentItem()
        return "" if item is None or item.isHidden() else str(item.data(_NAME, _ID))

    @property
    def _held(self) -> list[str]:
        return self._keymap.keys(self._chosen) if self._chosen else []

    @property
    def _pressed(self) -> str:
        return spelling(self.key.keySequence())

    def _fill_list(self) -> dict[str, QTreeWidgetItem]:
        self.list.setAccessibleName("Commands")
        self.list.setHeaderLabels(["Command", "Menu", "Keys"])
        self.list.setRootIsDecorated(False)
        self.list.setUniformRowHeights(True)
        self.list.setMinimumSize(620, 240)
        self.list.header().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        items = {}
        for entry in self._commands.listing():
            if action_id := entry.action.objectName():
                item = items[action_id] = QTreeWidgetItem(self.list, [entry.name, entry.place])
                item.setData(_NAME, _ID, action_id)
                item.setForeground(_MENU, colours().dim_text)
        return items

    def _lay_out(self) -> None:
        self.note.setWordWrap(True)
        self.note.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.note.setMinimumHeight(2 * self.fontMetrics().lineSpacing())
        form = QFormLayout()
        form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        form.addRow("New &key", self.key)
        assigning, resetting = QHBoxLayout(), QHBoxLayout()
        assigning.addLayout(form, 1)
        assigning.addWidget(self._assign)
        assigning.addWidget(self._add)
        resetting.addWidget(self._remove)
        resetting.addWidget(self._reset)
        resetting.addStretch()
        resetting.addWidget(self._reset_all)
        layout = QVBoxLayout(self)
        layout.addWidget(self.search)
        layout.addWidget(self.list, 1)
        layout.addLayout(assigning)
        layout.addWidget(self.note)
        layout.addLayout(resetting)

    def _filter(self) -> None:
        words = self.search.text().lower().split()
        for action_id, item in self._items.items():
            keys = " ".join(self._keymap.keys(action_id))
            text = f"{item.text(_NAME)} {item.text(_MENU)} {item.text(_KEYS)} {keys}".lower()
            item.setHidden(not all(word in text for word in words))
        shown = [item for item in self._items.values() if not item.isHidden()]
        if shown and not self._chosen:
            self.list.setCurrentItem(shown[0])
        self._describe()

    def _show_keys(self) -> None:
        """Commands whose keys are not their defaults stand out in bold."""
        for action_id, item in self._items.items():
            keys, font = self._keymap.keys(action_id), self.font()
            font.setBold(keys != self._keymap.defaults(action_id))
            item.setText(_KEYS, native_text(keys))
            item.setFont(_NAME, font)
            item.setFont(_KEYS, font)
        self._start_afresh()

    def _start_afresh(self) -> None:
        self.key.clear()
        self._describe()

    def _describe(self) -> None:
        chosen, pressed, held = self._chosen, self._pressed, self._held
        defaults = self._keymap.defaults(chosen) if chosen else []
        self.key.setEnabled(bool(chosen))
        self._assign.setEnabled(bool(chosen and pressed) and held != [pressed])
        self._add.setEnabled(bool(held and pressed) and pressed not in held)
        self._remove.setEnabled(bool(held))
        self._reset.setEnabled(held != defaults)
        self._reset_all.setEnabled(bool(OWN_KEYS.value))
        if not chosen:
            sentences = ["No command matches."]
        elif pressed:
            free = "" if self._keymap.owner(pressed) else f"{native_text([pressed])} is free."
            conflicts = self._conflicts([pressed], "Assigning it takes it from there.")
            sentences = [free, *conflicts, key_warning(pressed, self._confined)]
        else:
            default = f"Default: {native_text(defaults) or 'no key'}."
            where = "Its keys work in the roll only." * self._confined
            sentences = [default, where, *self._conflicts(defaults, "Reset takes it back.")]
        self.note.setText(" ".join(filter(None, sentences)))

    @property
    def _confined(self) -> bool:
        return self._keymap.is_confined(self._chosen)

    def _conflicts(self, keys: list[str], outcome: str) -> list[str]:
        owners = {key: self._keymap.owner(key) for key in keys}
        return [
            f"{native_text([key])} runs {item.text(_MENU)} › {item.text(_NAME)}. {outcome}"
            for key, owner in owners.items()
            if owner != self._chosen and (item := self._items.get(owner or "")) is not None
        ]

    def _give(self, keys: list[str]) -> None:
        self.list.setFocus()
        self._keymap.assign(self._chosen, keys)

    def _ask_to_reset_all(self) -> None:
        question, buttons = "Give every command its default keys?", {"&Reset": Role.DestructiveRole}
        if ask(self, question, "The keys that you have chosen will be forgotten.", buttons):
            self._keymap.reset_all()


def _button(text: str, slot: Callable[[], None]) -> QPushButton:
    button = QPushButton(text, autoDefault=False)
    button.clicked.connect(lambda: slot())
    return button
