"""The Mixer dock."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Qt
from PySide6.QtWidgets import QDockWidget

from midicsv_gui.ui.document.document import Document
from midicsv_gui.ui.shell.dock_switch import DockSwitch
from midicsv_gui.ui.shell.panels import PanelStack
from midicsv_gui.ui.shell.shell import Shell
from midicsv_gui.ui.widgets.delay import Delay

if TYPE_CHECKING:
    from midicsv_gui.ui.mixer.panel import MixerPanel

_TALL_SCREEN, _HEIGHT = 900, 200
"""On a lower screen the dock opens as low as its strips can be."""


class MixerFeature(QObject):
    def __init__(self, shell: Shell) -> None:
        super().__init__(shell)
        self._shell = shell
        roomy = shell.screen().availableSize().height() >= _TALL_SCREEN
        # Ahead of the stack, which lets go of the panel.
        shell.documentRemoved.connect(self._note_height)
        self.stack = PanelStack(shell, _new_panel, _HEIGHT if roomy else 1)
        area = Qt.DockWidgetArea.BottomDockWidgetArea
        self.dock = shell.add_dock(
            "track.mixer", "Mixer", self.stack, area, "Ctrl+Shift+Y", visible=False
        )
        beside = QDockWidget.DockWidgetFeature.DockWidgetVerticalTitleBar
        self.dock.setFeatures(self.dock.features() | beside)
        DockSwitch(shell, self.dock, lambda: self.stack.panel.focus_active_part())
        shell.commands.equip(self.dock.toggleViewAction(), "tune-vertical", toolbar=60)
        shell.commands.take_over("track.mixer", "panel.mixer")
        self._pushed = False
        """Whether the strips of a song that has been closed set the dock's height."""
        self._later = Delay(self, 0, self._give_room_back)
        shell.currentChanged.connect(self._later.request)

    def _note_height(self) -> None:
        least = self.stack.minimumSizeHint().height()
        self._pushed = self.dock.isVisible() and self.stack.height() <= least
        self._later.start()

    def _give_room_back(self) -> None:
        """A song of many parts makes the dock taller, and Qt would leave it so."""
        if self._pushed and self.dock.isVisible():
            self._pushed, height = False, self.stack.sizeHint().height()
            self._shell.resizeDocks([self.dock], [height], Qt.Orientation.Vertical)


def _new_panel(document: Document) -> "MixerPanel":
    from midicsv_gui.ui.mixer.panel import MixerPanel

    return MixerPanel(document)
