"""Menus, docks and commands."""

from PySide6.QtCore import QObject

from midicsv_gui.ui.shell import Shell


class InfoFeature(QObject):
    def __init__(self, shell: Shell) -> None:
        super().__init__(shell)
