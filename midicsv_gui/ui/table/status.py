"""The table's part of the status bar."""

from PySide6.QtCore import QObject, QRect, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QToolButton, QWidget

from midicsv_gui.song.finding import Severity
from midicsv_gui.ui.document.document import Document
from midicsv_gui.ui.shell.shell import Shell
from midicsv_gui.ui.table.pane import TablePane
from midicsv_gui.ui.table.view.grid import ICON_SIZE, PADDING, severity_colour
from midicsv_gui.ui.widgets.severity_icons import severity_icon
from midicsv_gui.ui.widgets.text import dim_label, plain_tooltip
from midicsv_gui.ui.widgets.theme import colours


class TableStatus(QObject):
    """Shows the `TableInfo` of the song in front. A passing report covers its message."""

    def __init__(self, shell: Shell) -> None:
        super().__init__(shell)
        self._shell = shell
        self.message = Message()
        self.summary = dim_label()
        self.summary.setContentsMargins(PADDING, 0, PADDING, 0)
        # The bar does not grow, and move the song, when its buttons come.
        button = QToolButton()
        button.setText("0")
        self.summary.setMinimumHeight(button.sizeHint().height())
        shell.statusBar().addWidget(self.message, 1)
        shell.statusBar().addPermanentWidget(self.summary)
        shell.documentAdded.connect(self._watch)
        shell.currentChanged.connect(self._show)

    def _watch(self, document: Document) -> None:
        info = self._shell.page_of(document).view(TablePane).info
        info.changed.connect(self._show)
        info.urgent.connect(self._shell.statusBar().clearMessage)

    def _show(self) -> None:
        if self._shell.has_song:
            info = self._shell.page.view(TablePane).info
            self.message.say(info.message, info.severity)
            self.summary.setText(info.summary)
        else:
            self.message.say("", None)
            self.summary.clear()


class Message(QWidget):
    """Unlike a label, it is cut short rather than widen the window."""

    def __init__(self) -> None:
        super().__init__()
        self.text = ""
        self._severity: Severity | None = None
        self.setAccessibleName("About the current cell")

    def say(self, text: str, severity: Severity | None) -> None:
        if (text, severity) != (self.text, self._severity):
            self.text, self._severity = text, severity
            self.setToolTip(plain_tooltip(text))
            self.setAccessibleDescription(text)
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        space = self.rect().adjusted(PADDING, 0, 0, 0)
        with QPainter(self) as painter:
            painter.setPen(colours().dim_text)
            if self._severity is not None:
                place = QRect(PADDING, (self.height() - ICON_SIZE) // 2, ICON_SIZE, ICON_SIZE)
                severity_icon(self._severity).paint(painter, place)
                space.setLeft(place.right() + 5)
                painter.setPen(severity_colour(self._severity))
            cut = Qt.TextElideMode.ElideRight
            text = self.fontMetrics().elidedText(self.text, cut, space.width())
            painter.drawText(space, Qt.AlignmentFlag.AlignVCenter, text)
