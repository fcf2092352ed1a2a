"""The Song Info dock."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Qt

from midicsv_gui.ui.document.document import Document
from midicsv_gui.ui.shell.dock_switch import DockSwitch
from midicsv_gui.ui.shell.panels import PanelStack
from midicsv_gui.ui.shell.shell import Shell

if TYPE_CHECKING:
    from midicsv_gui.ui.info.panel import InfoPanel


class InfoFeature(QObject):
    def __init__(self, shell: Shell) -> None:
        super().__init__(shell)
        self.stack = PanelStack(shell, _new_panel)
        area = Qt.DockWidgetArea.RightDockWidgetArea
        self.dock = shell.add_dock(
            "file.song-info", "Song Info", self.stack, area, "Alt+Return", visible=False
        )
        DockSwitch(shell, self.dock, lambda: self.stack.panel.tabs.setFocus())
        shell.commands.equip(self.dock.toggleViewAction())
        shell.commands.take_over("file.song-info", "panel.song-info")


def _new_panel(document: Document) -> "InfoPanel":
    from midicsv_gui.ui.info.panel import InfoPanel

    return InfoPanel(document)
