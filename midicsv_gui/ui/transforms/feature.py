"""The Transform menu, File > Import and File > Batch. Dialogs are imported on first use."""

from functools import partial
from typing import Any

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QMenu

from midicsv_gui.transforms.catalogue import GROUPS
from midicsv_gui.transforms.declaration import Reach, Transform
from midicsv_gui.ui.shell.shell import Shell

_MENU = "Transform"
_LISTED_IN_FULL = "Notes"
"""The other groups are submenus."""
_SHORTCUTS = {"transpose": "Ctrl+Shift+A", "quantize": "Ctrl+Shift+N"}


class TransformsFeature(QObject):
    def __init__(self, shell: Shell) -> None:
        super().__init__(shell)
        self._shell = shell
        add = shell.commands.add
        for group, transforms in GROUPS.items():
            menu = _MENU if group == _LISTED_IN_FULL else f"{_MENU}/{group}"
            shell.commands.menu(menu, 30)
            for transform in transforms:
                action = add(
                    menu,
                    f"transform.{transform.name}",
                    f"{transform.title}…",
                    partial(self.open, transform),
                    shortcut=_SHORTCUTS.get(transform.name, ()),
                    group=20,
                    needs_song=transform.reach is not Reach.GENERATOR,
                )
                action.setStatusTip(transform.summary)
        add(
            _MENU, "transform.count-events", "Count &Events…", self._count, icon="counter", group=40
        )
        add(
            _MENU,
            "transform.filter-through-command",
            "&Filter Through Command…",
            self._filter,
            shortcut="Ctrl+Shift+X",
            icon="console",
            group=40,
        )
        for menu in [_MENU, *(f"{_MENU}/{group}" for group in GROUPS if group != _LISTED_IN_FULL)]:
            _give_mnemonics(shell.commands.menu(menu))
        add(
            "File",
            "transform.batch",
            "&Batch…",
            self._batch,
            shortcut="Ctrl+Shift+B",
            icon="folder-multiple-outline",
            group=40,
            needs_song=False,
        )

        shell.commands.menu("File/Import", 30)
        for name, text, append in (
            ("side-by-side", "Song &Side by Side…", False),
            ("append", "Song &at the End…", True),
        ):
            add("File/Import", f"file.import-{name}", text, partial(self._import, append))

    def open(self, transform: Transform[Any]) -> None:
        from midicsv_gui.ui.transforms.dialog import TransformDialog

        self._commit_edit()
        TransformDialog(self._shell, transform).open()

    def _commit_edit(self) -> None:
        """Enter what is being typed in a cell, which opening a dialog does not do."""
        if self._shell.has_song:
            self._shell.page.table.commit_edit()

    def _count(self) -> None:
        from midicsv_gui.ui.transforms.counts import CountsDialog

        self._commit_edit()
        CountsDialog(self._shell, self._shell.document).open()

    def _filter(self) -> None:
        from midicsv_gui.ui.transforms.filtering import FilterDialog

        self._commit_edit()
        FilterDialog(self._shell, self._shell.document).open()

    def _import(self, append: bool) -> None:
        from midicsv_gui.ui.transforms.importing import import_songs

        import_songs(self._shell, append)

    def _batch(self) -> None:
        from midicsv_gui.ui.transforms.batch.dialog import BatchDialog

        dialog = self._shell.findChild(BatchDialog) or BatchDialog(self._shell)
        dialog.show()
        dialog.raise_()
        dialog.activateWindow()


def _give_mnemonics(menu: QMenu) -> None:
    """Give each entry that has no mnemonic its first free letter, a capital if possible."""
    taken = {action.text().partition("&")[2][:1].lower() for action in menu.actions()}
    for action in menu.actions():
        text = action.text()
        free = [at for at, char in enumerate(text) if char.isalpha() and char.lower() not in taken]
        if free and "&" not in text:
            at = min(free, key=lambda at: not text[at].isupper())
            taken.add(text[at].lower())
            action.setText(f"{text[:at]}&{text[at:]}")
