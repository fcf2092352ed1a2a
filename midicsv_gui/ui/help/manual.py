"""The window that shows the manual."""

import re

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QDesktopServices, QTextBlock, QTextCharFormat, QTextCursor, QTextTable
from PySide6.QtWidgets import QDialog, QHBoxLayout, QListWidget, QTextBrowser

from midicsv_gui.assets import MANUAL
from midicsv_gui.ui.help.reference import record_reference, shortcut_reference
from midicsv_gui.ui.shell.shell import Shell
from midicsv_gui.ui.widgets.theme import colours

_ORDER = (
    "common-jobs editing table roll notes rules arranging tracks mixer instruments sysex playback "
    "recording hardware song-info transforms expressions note-tables formats csv api keys "
    "installing"
)


class Manual(QDialog):
    def __init__(self, shell: Shell) -> None:
        super().__init__(shell)
        self.setWindowTitle("Manual")
        self.resize(1000, 640)
        files = [MANUAL / f"{name}.md" for name in _ORDER.split()]
        files += sorted(set(MANUAL.glob("*.md")) - set(files))
        self._pages = {
            **{file.name: file.read_text("utf-8") for file in files if file.exists()},
            "records": record_reference(),
            "shortcuts": shortcut_reference(shell.commands),
        }
        self._contents = QListWidget()
        self._contents.setAccessibleName("Pages")
        self._contents.setFixedWidth(210)
        self._contents.setSpacing(2)
        self._contents.setWordWrap(True)
        self._contents.addItems([text.split("\n")[0].lstrip("# ") for text in self._pages.values()])
        self._contents.currentRowChanged.connect(self._render)
        self._browser = QTextBrowser(openLinks=False)
        self._browser.setAccessibleName("Page")
        self._browser.setSearchPaths([str(MANUAL)])
        self._browser.document().setDocumentMargin(20)
        self._browser.anchorClicked.connect(self._follow)
        layout = QHBoxLayout(self)
        layout.addWidget(self._contents)
        layout.addWidget(self._browser, 1)
        self._commands = shell.commands
        shell.commands.keymap.changed.connect(self._follow_keys)

    def show_page(self, name: str) -> None:
        self._contents.setCurrentRow(list(self._pages).index(name) if name in self._pages else 0)

    def _follow_keys(self) -> None:
        self._pages["shortcuts"] = shortcut_reference(self._commands)
        if (row := self._contents.currentRow()) == list(self._pages).index("shortcuts"):
            self._render(row)

    def _follow(self, link: QUrl) -> None:
        if link.path() in self._pages:
            self.show_page(link.path())
        if link.scheme() == "https":
            QDesktopServices.openUrl(link)
        elif link.hasFragment():
            self._browser.scrollToAnchor(link.fragment())

    def _render(self, row: int) -> None:
        self._browser.setMarkdown(list(self._pages.values())[row])
        document = self._browser.document()
        for frame in document.rootFrame().childFrames():
            if isinstance(frame, QTextTable):
                _loosen(frame)
        block = document.begin().next()
        while block.isValid():
            shape = block.blockFormat()
            if shape.headingLevel():
                shape.setTopMargin(20)
                shape.setBottomMargin(8)
                QTextCursor(block).setBlockFormat(shape)
                _name_heading(block)
            block = block.next()


def _name_heading(block: QTextBlock) -> None:
    """Give a heading the anchor that it has on GitHub. Qt's Markdown makes no anchors."""
    anchor = QTextCharFormat()
    anchor.setAnchor(True)
    anchor.setAnchorNames([re.sub(r"[^\w -]", "", block.text().lower()).replace(" ", "-")])
    cursor = QTextCursor(block)
    cursor.movePosition(QTextCursor.MoveOperation.EndOfBlock, QTextCursor.MoveMode.KeepAnchor)
    cursor.mergeCharFormat(anchor)


def _loosen(table: QTextTable) -> None:
    """Give a table padding and thin lines. Qt draws it cramped, in heavy double lines."""
    shape = table.format()
    shape.setBorderCollapse(True)
    shape.setBorderBrush(colours().line)
    shape.setBorder(1)
    shape.setBorderStyle(shape.BorderStyle.BorderStyle_Solid)
    shape.setCellPadding(5)
    shape.setAlignment(Qt.AlignmentFlag.AlignLeft)
    table.setFormat(shape)
