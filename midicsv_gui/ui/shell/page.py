"""One song's tab: its banner, roll and table."""

from typing import TypeVar

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QSplitter, QVBoxLayout, QWidget

from midicsv_gui.ui.document.document import Document
from midicsv_gui.ui.shell.editor_view import EditorView
from midicsv_gui.ui.widgets.banner import Banner

V = TypeVar("V", bound=EditorView)


class SongPage(QWidget):
    def __init__(self, document: Document, roll: EditorView, table: EditorView) -> None:
        super().__init__()
        self.document = document
        self.roll = roll
        self.table = table
        self.active_view = self.table
        self._shared_sizes: list[int] | None = None
        """While one view has the whole page: the heights to go back to."""
        # Children are destroyed in order, and the views must go before what they listen to.
        self.splitter = QSplitter(Qt.Orientation.Vertical, self)
        document.setParent(self)
        self.splitter.addWidget(self.roll)
        self.splitter.addWidget(self.table)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.splitter, 1)
        self.banner = Banner(self, self.table_in_use)
        self.setFocusProxy(self.table)
        document.settleRequested.connect(self.table.commit_edit)
        document.noticed.connect(self.banner.show_notice)
        app = QApplication.instance()
        assert isinstance(app, QApplication)
        app.focusChanged.connect(self._note_focus)

    def view(self, kind: type[V]) -> V:
        """The roll or the table, for the feature that knows its class."""
        return next(view for view in (self.roll, self.table) if isinstance(view, kind))

    def table_in_use(self) -> QWidget | None:
        return self.table if self.active_view is self.table else None

    @property
    def roll_share(self) -> float:
        """How much of the height the roll has, from 0 to 1."""
        roll, table = self.splitter.sizes()
        return roll / max(roll + table, 1)

    @roll_share.setter
    def roll_share(self, share: float) -> None:
        self.splitter.setSizes([round(10_000 * share), round(10_000 * (1 - share))])

    def set_one_view(self, on: bool) -> None:
        """Give the whole page to whichever view has the focus, or share it again."""
        if on:
            self._shared_sizes = self._shared_sizes or self.splitter.sizes()
            # A view without height can still take the focus, and then it takes the page.
            self.roll_share = float(self.active_view is self.roll)
        elif self._shared_sizes:
            self.splitter.setSizes(self._shared_sizes)
            self._shared_sizes = None
        self.splitter.handle(1).setEnabled(not on)

    def _note_focus(self, _old: QWidget | None, new: QWidget | None) -> None:
        for view in (self.roll, self.table):
            if new is not None and view.isAncestorOf(new):
                self.active_view = view
                self.setFocusProxy(view)
                if self._shared_sizes:
                    self.set_one_view(True)
