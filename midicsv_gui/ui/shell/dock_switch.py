"""The one command that opens a panel, goes to it and puts it away."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QObject
from PySide6.QtWidgets import QApplication, QDockWidget

from midicsv_gui.ui.shell.shell import Shell


class DockSwitch(QObject):
    """A click shows or hides the panel. Its key hides it only from inside, and else goes to it."""

    def __init__(self, shell: Shell, dock: QDockWidget, focus: Callable[[], object]) -> None:
        """`focus` gives the focus to the panel."""
        super().__init__(dock)
        self._dock = dock
        self._focus = focus
        self._shell = shell
        action = dock.toggleViewAction()
        action.setIconVisibleInMenu(False)
        action.triggered.connect(self._follow)
        action.installEventFilter(self)

    def go_to(self) -> None:
        self._dock.show()
        self._dock.raise_()
        self._dock.activateWindow()
        self._focus()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() != QEvent.Type.Shortcut:
            return False
        focus = QApplication.focusWidget()
        elsewhere = focus is None or not self._dock.isAncestorOf(focus)
        if elsewhere:
            self.go_to()
        return elsewhere

    def _follow(self, shown: bool) -> None:
        if shown:
            self.go_to()
        elif self._shell.has_song:
            self._shell.page.setFocus()
