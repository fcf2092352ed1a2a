"""The frame that features plug into: tabs, docks, commands and the banner."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TypeVar

from PySide6.QtCore import QObject, QSize, Qt, Signal
from PySide6.QtGui import QCloseEvent, QShowEvent
from PySide6.QtWidgets import (
    QDockWidget,
    QMainWindow,
    QStackedWidget,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from midicsv_gui.ui.document.document import Document
from midicsv_gui.ui.shell.commands import Commands
from midicsv_gui.ui.shell.keymap import Shortcut
from midicsv_gui.ui.shell.page import SongPage
from midicsv_gui.ui.widgets.banner import Banner
from midicsv_gui.ui.widgets.notice import Notice

F = TypeVar("F", bound=QObject)


class Placeholder(QWidget):
    """Keeps a dock's room until its panel is made."""

    def __init__(self, height: int) -> None:
        super().__init__()
        self._height = height

    def sizeHint(self) -> QSize:
        return QSize(260, self._height)


class Shell(QMainWindow):
    documentAdded = Signal(object)
    documentRemoved = Signal(object)
    """Emitted while the document is still whole."""
    currentChanged = Signal(object)
    """With the document in front, or None."""
    closed = Signal()
    """The window is closing for good and has no songs left: stop threads and processes."""
    openRequested = Signal(object)
    """With the path of a song to open in a tab."""

    def __init__(self, new_page: Callable[[Document], SongPage]) -> None:
        super().__init__()
        self._new_page = new_page
        self.output_names: list[str] = []
        """The MIDI outputs that there are now."""
        self.commands = Commands(self, self.notify)
        self.tabs = QTabWidget(documentMode=True, movable=True, tabsClosable=True)
        self.tabs.setTabBarAutoHide(True)
        self.tabs.currentChanged.connect(self._show_current)
        self.stack = QStackedWidget()
        """The tabs and, after them, what is shown while there are none."""
        self.stack.addWidget(self.tabs)
        self.may_close: Callable[[], bool] = lambda: True
        self.preference_pages: dict[str, Callable[[], QWidget]] = {}
        """The pages of Preferences by title.

        A page changes its settings at once; there is no Apply.
        """
        centre = QWidget()
        layout = QVBoxLayout(centre)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.stack, 1)
        self.banner = Banner(centre, lambda: self.page.table_in_use() if self.has_song else None)
        self.setCentralWidget(centre)
        self.setCorner(Qt.Corner.BottomLeftCorner, Qt.DockWidgetArea.LeftDockWidgetArea)
        self.setCorner(Qt.Corner.BottomRightCorner, Qt.DockWidgetArea.RightDockWidgetArea)

    @property
    def pages(self) -> list[SongPage]:
        widgets = map(self.tabs.widget, range(self.tabs.count()))
        return [widget for widget in widgets if isinstance(widget, SongPage)]

    @property
    def has_song(self) -> bool:
        return self.tabs.count() > 0

    @property
    def page(self) -> SongPage:
        """The page in front. Only while `has_song`, as it is for an action that needs a song."""
        page = self.tabs.currentWidget()
        assert isinstance(page, SongPage)
        return page

    @property
    def document(self) -> Document:
        return self.page.document

    def page_of(self, document: Document) -> SongPage:
        return next(page for page in self.pages if page.document is document)

    def has_open(self, path: Path) -> bool:
        return any(page.document.is_file(path) for page in self.pages)

    def feature(self, kind: type[F]) -> F:
        return next(child for child in self.children() if isinstance(child, kind))

    def for_every_document(self, slot: Callable[[Document], object]) -> None:
        """Call the slot with each song that is open now, and with each that is opened later."""
        for page in self.pages:
            slot(page.document)
        self.documentAdded.connect(slot)

    def add_document(self, document: Document) -> SongPage:
        page = self._new_page(document)
        document.reported.connect(self.report)
        self.tabs.addTab(page, document.name)
        self.documentAdded.emit(document)
        self.tabs.setCurrentWidget(page)
        page.table.setFocus()
        return page

    def remove_document(self, document: Document) -> None:
        page = self.page_of(document)
        self.documentRemoved.emit(document)
        self.tabs.removeTab(self.tabs.indexOf(page))
        page.deleteLater()

    def add_dock(
        self,
        action_id: str,
        title: str,
        widget: QWidget,
        area: Qt.DockWidgetArea,
        shortcut: Shortcut | Sequence[Shortcut] = (),
        visible: bool = True,
    ) -> QDockWidget:
        """Add a panel, which is listed under View/Panels."""
        dock = QDockWidget(title, self)
        dock.setObjectName(title)
        dock.setWidget(widget)
        self.addDockWidget(area, dock)
        dock.setVisible(visible)
        self.commands.menu("View/Panels", 10)
        self.commands.register("View/Panels", action_id, dock.toggleViewAction(), shortcut)
        return dock

    def fill_dock(self, action_id: str, widget: QWidget) -> QDockWidget:
        """Put a panel into a dock that was added with a `Placeholder`."""
        dock = self.commands[action_id].parent()
        assert isinstance(dock, QDockWidget)
        placeholder = dock.widget()
        assert isinstance(placeholder, Placeholder)
        dock.setWidget(widget)
        placeholder.hide()
        placeholder.deleteLater()
        return dock

    def notify(self, notice: Notice) -> None:
        """Show a notice that concerns no one song; see `Document.notify`."""
        self.banner.show_notice(notice)

    def report(self, text: str) -> None:
        self.statusBar().showMessage(text, 8000)

    def showEvent(self, event: QShowEvent) -> None:
        """Qt would paint a message from before the window showed on top of the bar's own text."""
        if text := self.statusBar().currentMessage():
            self.statusBar().clearMessage()
            self.report(text)

    def closeEvent(self, event: QCloseEvent) -> None:
        event.setAccepted(self.may_close())
        if event.isAccepted():
            for page in self.pages:
                self.remove_document(page.document)
            self.closed.emit()

    def _show_current(self) -> None:
        self.stack.setCurrentIndex(0 if self.has_song else self.stack.count() - 1)
        self.commands.set_has_song(self.has_song)
        self.currentChanged.emit(self.document if self.has_song else None)
