"""Remembering the size of the window and the arrangement of its panels."""

from PySide6.QtCore import QByteArray, QObject, QSize, Qt
from PySide6.QtWidgets import QDockWidget

from midicsv_gui.ui.document.document import Document
from midicsv_gui.ui.settings.setting import Setting
from midicsv_gui.ui.shell.shell import Shell
from midicsv_gui.ui.widgets.theme import THEME

GEOMETRY = Setting("window/geometry", "", valid=str.isascii)
PANELS = Setting("window/panels", "", valid=str.isascii)
ROLL_SHARE = Setting("window/roll-share", 0.6, valid=lambda share: 0 <= share <= 1)

_USUAL_SIZE = QSize(1440, 900)
_FRAME = QSize(4, 32)
"""Room for the title bar and borders, which are not known until the window shows."""
_PANEL_WIDTH = 264


class LayoutFeature(QObject):
    """Restores the layout, so it has to be made after every feature that has a panel."""

    def __init__(self, shell: Shell) -> None:
        super().__init__(shell)
        self._shell = shell
        shell.commands.menu("View/Theme", 90)
        shell.commands.add_choices("View/Theme", THEME)
        shell.commands.add(
            "View", "view.reset-layout", "Reset Layout", self._reset, group=90, needs_song=False
        )
        self._whole = shell.commands.add(
            "View",
            "view.whole-window",
            "Whole Window for Roll or Table",
            self._toggle_whole,
            shortcut="F11",
            group=80,
        )
        self._whole.setCheckable(True)
        shell.resize(_USUAL_SIZE.boundedTo(shell.screen().availableSize() - _FRAME))
        docks = shell.findChildren(QDockWidget)
        shell.resizeDocks(docks, [_PANEL_WIDTH] * len(docks), Qt.Orientation.Horizontal)
        self._usual_panels = shell.saveState()
        shell.restoreGeometry(QByteArray.fromBase64(GEOMETRY.value.encode()))
        shell.restoreState(QByteArray.fromBase64(PANELS.value.encode()))
        self._put_away: list[QDockWidget] = []
        """Panels that are hidden only for want of a song, or while one view has the window."""
        self._fit_panels()
        shell.currentChanged.connect(self._fit_panels)
        shell.documentAdded.connect(self._adopt)
        shell.closed.connect(self._remember)

    def _fit_panels(self) -> None:
        shell = self._shell
        whole = self._whole.isChecked() and shell.has_song
        self._whole.setChecked(whole)
        if shell.has_song and not whole:
            self._bring_back()
        else:
            for dock in shell.findChildren(QDockWidget):
                if not dock.isHidden():
                    self._put_away.append(dock)
                    dock.hide()
        for page in shell.pages:
            page.set_one_view(whole)

    def _toggle_whole(self) -> None:
        """Focus the active view first: hiding a focused panel could give the focus to the other."""
        self._shell.page.setFocus()
        self._fit_panels()

    def _bring_back(self) -> None:
        while self._put_away:
            self._put_away.pop(0).show()

    def _adopt(self, document: Document) -> None:
        self._whole.setChecked(False)
        self._fit_panels()
        page = self._shell.page_of(document)
        page.roll_share = ROLL_SHARE.value
        page.splitter.splitterMoved.connect(self._remember_share)

    def _remember_share(self) -> None:
        ROLL_SHARE.set(round(self._shell.page.roll_share, 2))

    def _remember(self) -> None:
        self._bring_back()
        GEOMETRY.set(self._shell.saveGeometry().toBase64().toStdString())
        PANELS.set(self._shell.saveState().toBase64().toStdString())

    def _reset(self) -> None:
        self._put_away.clear()
        self._whole.setChecked(False)
        self._shell.restoreState(self._usual_panels)
        self._fit_panels()
        ROLL_SHARE.set(ROLL_SHARE.default)
        for page in self._shell.pages:
            page.roll_share = ROLL_SHARE.value
