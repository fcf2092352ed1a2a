"""The menus and the toolbar. Features add their actions here."""

from bisect import bisect_right
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple, TypeVar

from PySide6.QtCore import QObject, QSize, Qt
from PySide6.QtGui import QAction, QActionGroup
from PySide6.QtWidgets import QApplication, QMainWindow, QMenu, QToolBar, QWidget, QWidgetAction

from midicsv_gui.ui.settings.setting import Setting
from midicsv_gui.ui.shell.keymap import OWN_KEYS, Keymap, Shortcut, spelling
from midicsv_gui.ui.widgets.icons import icon as named_icon
from midicsv_gui.ui.widgets.notice import Notice, reporting
from midicsv_gui.ui.widgets.tasks import Patience

T = TypeVar("T")

MENUS = (
    "&File",
    "&Edit",
    "T&able",
    "&Notes",
    "T&ransform",
    "&Track",
    "&Playback",
    "Re&cord",
    "&View",
    "&Help",
)


class Entry(NamedTuple):
    menu: str
    name: str
    action: QAction

    @property
    def place(self) -> str:
        return self.menu.replace("/", " › ")


class Commands(QObject):
    """A menu is named by its path, such as "File/Export", and an action by its id.

    An id, such as "file.save", never changes, because users' settings may refer to it.

    Entries stand in the order of their `group` numbers, with a line between groups.
    """

    def __init__(self, window: QMainWindow, notify: Callable[[Notice], None]) -> None:
        super().__init__(window)
        self._window = window
        self._notify = notify
        self._menus = {title.replace("&", ""): window.menuBar().addMenu(title) for title in MENUS}
        self.keymap = Keymap(self)
        for menu in self._menus.values():
            menu.aboutToShow.connect(self._show_keys)
            menu.aboutToHide.connect(self._withdraw_keys, Qt.ConnectionType.QueuedConnection)
        self._actions: dict[str, QAction] = {}
        self._groups: dict[QWidget, list[tuple[int, QAction]]] = {}
        self._needing_song: list[QAction] = []
        self._has_song = False
        self.toolbar = QToolBar("Toolbar", movable=False)
        self.toolbar.setObjectName("toolbar")
        self.toolbar.setIconSize(QSize(20, 20))
        window.addToolBar(self.toolbar)

    def add(
        self,
        menu: str,
        action_id: str,
        text: str,
        slot: Callable[[], object],
        *,
        shortcut: Shortcut | Sequence[Shortcut] = (),
        icon: str = "",
        group: int = 50,
        toolbar: int | None = None,
        needs_song: bool = True,
        tip: str = "",
        view: type[QWidget] | None = None,
    ) -> QAction:
        """A `MidiCsvError` from the slot becomes a notice.

        `toolbar` is a group there, `tip` a tooltip to use in place of the text, and `view` the kind
        of widget to which the keys are confined.
        """
        action = QAction(text, self._window)
        action.triggered.connect(lambda: self._run(slot))
        action.setToolTip(tip)
        self.register(menu, action_id, action, shortcut, group, view)
        self.equip(action, icon, toolbar, needs_song)
        return action

    def equip(
        self, action: QAction, icon: str = "", toolbar: int | None = None, needs_song: bool = True
    ) -> None:
        """Give an action made elsewhere those options of `add`."""
        if icon:
            action.setIcon(named_icon(icon))
        if toolbar is not None:
            self._insert(self.toolbar, action, toolbar)
        if needs_song:
            self._needing_song.append(action)
            action.setEnabled(self._has_song)

    def add_toggle(self, menu: str, text: str, setting: Setting[bool], **options: Any) -> QAction:
        """Its id is the setting's key. Takes the options of `add`."""
        options.setdefault("needs_song", False)
        action = self.add(
            menu, setting.key, text, lambda: setting.set(not setting.value), **options
        )
        _Check(action, setting, True)
        return action

    def add_choices(self, menu: str, setting: Setting[T], group: int = 50) -> None:
        """One exclusive entry for each of the setting's choices."""
        exclusive = QActionGroup(self)
        for value, label in (setting.choices or {}).items():

            def choose(value: T = value) -> None:
                setting.set(value)

            action_id = f"{setting.key}={value}"
            action = self.add(menu, action_id, label, choose, group=group, needs_song=False)
            _Check(action, setting, value)
            exclusive.addAction(action)

    def add_widget(self, widget: QWidget, toolbar: int) -> None:
        action = QWidgetAction(self.toolbar)
        action.setDefaultWidget(widget)
        self._insert(self.toolbar, action, toolbar)

    def register(
        self,
        menu: str,
        action_id: str,
        action: QAction,
        shortcut: Shortcut | Sequence[Shortcut] = (),
        group: int = 50,
        view: type[QWidget] | None = None,
    ) -> None:
        """Give an action made elsewhere its id, its keys and its place."""
        assert action_id not in self._actions, action_id
        self._actions[action_id] = action
        action.setObjectName(action_id)
        self.keymap.add(action, shortcut, view)
        self._insert(self.menu(menu), action, group)

    def take_over(self, action_id: str, former_id: str) -> None:
        """Give an action the keys that the user chose for one that has been merged into it."""
        if keys := list(filter(None, map(spelling, OWN_KEYS.value.get(former_id, ())))):
            self.keymap.assign(action_id, list(dict.fromkeys(self.keymap.keys(action_id) + keys)))

    def add_menu(self, parent: str, menu: QMenu, group: int = 50) -> None:
        """Place a submenu whose entries come and go, and so have no ids."""
        self._insert(self.menu(parent), menu.menuAction(), group)

    def menu(self, path: str, group: int = 50) -> QMenu:
        """A submenu is made, in the given group, when it is first named."""
        if path not in self._menus:
            parent, title = path.rsplit("/", 1)
            self._menus[path] = QMenu(title, self._window)
            self.add_menu(parent, self._menus[path], group)
        return self._menus[path]

    def listing(self) -> Iterator[Entry]:
        """Every action in the menus, with its menu and its name apart, as a name may hold a "/"."""
        submenus = [menu.menuAction() for menu in self._menus.values()]
        for path, menu in sorted(self._menus.items(), key=lambda item: self._rank(item[0])):
            for action in menu.actions():
                if not action.isSeparator() and action not in submenus:
                    text = action.text().replace("&&", "\0").replace("&", "").replace("\0", "&")
                    yield Entry(path, text.rstrip("…"), action)

    def __getitem__(self, action_id: str) -> QAction:
        return self._actions[action_id]

    def set_has_song(self, has_song: bool) -> None:
        if has_song != self._has_song:
            self._has_song = has_song
            for action in self._needing_song:
                action.setEnabled(has_song)

    def _rank(self, path: str) -> int:
        """The place in the menu bar of the menu that a path begins with."""
        return list(self._menus).index(path.partition("/")[0])

    def _show_keys(self) -> None:
        if not self._window.menuBar().isNativeMenuBar():
            self.keymap.attach_all()

    def _withdraw_keys(self) -> None:
        if QApplication.activePopupWidget() is None:
            self.keymap.follow_focus()

    def _run(self, slot: Callable[[], object]) -> None:
        Patience.begin()
        with reporting(self._notify):
            slot()

    def _insert(self, holder: QWidget, action: QAction, group: int) -> None:
        entries = self._groups.setdefault(holder, [])
        at = bisect_right([number for number, _ in entries], group)
        new = [action]
        if entries and not (at and entries[at - 1][0] == group):
            # Each group but the first begins with its line.
            line = QAction(holder)
            line.setSeparator(True)
            new = [line, action] if at else [action, line]
        if at < len(entries):
            holder.insertActions(entries[at][1], new)
        else:
            holder.addActions(new)
        entries[at:at] = [(entries[0][0] if a.isSeparator() and not at else group, a) for a in new]


class _Check(QObject):
    """Keeps an action checked while a setting has a given value."""

    def __init__(self, action: QAction, setting: Setting[Any], value: object) -> None:
        super().__init__(action)
        self._action, self._setting, self._value = action, setting, value
        action.setCheckable(True)
        action.setIconVisibleInMenu(False)
        setting.changed.connect(self._update)
        self._update()

    def _update(self) -> None:
        self._action.setChecked(self._setting.value == self._value)
