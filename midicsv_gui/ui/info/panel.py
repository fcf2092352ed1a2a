"""One song's Song Info panel."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import (
    QFormLayout,
    QHBoxLayout,
    QHeaderView,
    QLabel,
    QLineEdit,
    QScrollArea,
    QSizePolicy,
    QTableWidget,
    QTableWidgetItem,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from midicsv_gui.editing.song_info import set_copyright, set_title
from midicsv_gui.formats.attachments import Attachment, attachments
from midicsv_gui.song import facts
from midicsv_gui.song.edit import Edit
from midicsv_gui.song.player_piano import PianoRoll, is_roll
from midicsv_gui.song.song import Song
from midicsv_gui.song.summary import counts_by_type
from midicsv_gui.song.text.metadata import metadata
from midicsv_gui.ui.document.document import Document
from midicsv_gui.ui.document.panel_refresh import PanelRefresh
from midicsv_gui.ui.info.metadata_table import MetadataTable
from midicsv_gui.ui.info.plots import Plots
from midicsv_gui.ui.info.roll_place import RollPlace, caption
from midicsv_gui.ui.settings.numbering import MIDDLE_C
from midicsv_gui.ui.widgets.buttons import icon_button
from midicsv_gui.ui.widgets.plain_table import make_listing
from midicsv_gui.ui.widgets.text import RIGHT, plain_label, plain_tooltip
from midicsv_gui.words import counted

_REFRESH_MS = 200


class _TextField(QLineEdit):
    def __init__(self, name: str, document: Document, edit: Callable[[Song, str], Edit]) -> None:
        super().__init__()
        self._document, self._edit = document, edit
        self.setAccessibleName(name)
        self.editingFinished.connect(self._commit)
        document.settleRequested.connect(self._commit)

    def show_text(self, text: str) -> None:
        if text != self.text() and not self.isModified():
            self.setText(text)
            self.setCursorPosition(0)
        self.setToolTip(plain_tooltip(text[:1000]))

    def _commit(self) -> None:
        if self.isModified():
            self.setModified(False)
            with self._document.reporting():
                self._document.apply(self._edit(self._document.song, self.text()))


class InfoPanel(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.title = _TextField("Title", document, set_title)
        self.copyright = _TextField("Copyright", document, set_copyright)
        self.facts: dict[str, QLabel] = {}
        self._form = QFormLayout()
        self._form.setVerticalSpacing(3)
        self._form.addRow(caption("Title"), self.title)
        self._form.addRow(caption("Copyright"), self.copyright)
        self.place = RollPlace(document)
        self.metadata = MetadataTable(document)
        self.counts = _listing("Records by type")
        self.attachments = _listing("What the file holds besides its tracks")
        self.plots = Plots(document)
        self.tabs = QTabWidget(documentMode=True)
        self.tabs.addTab(self._metadata_page(), "Metadata")
        self.tabs.addTab(self.counts, "Counts")
        self.tabs.addTab(_scrolling(self.plots), "Plots")
        self.tabs.addTab(self.attachments, "Attachments")
        self.tabs.setCurrentIndex(0 if metadata(document.song) else 1)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(6, 4, 6, 2)
        layout.addLayout(self._form)
        layout.addWidget(self.place)
        layout.addWidget(self.tabs, 1)
        self.setFocusProxy(self.title)

        self._timer = PanelRefresh(self, document, _REFRESH_MS, _figures, self._refresh)
        for signal in (document.changed, document.readingChanged, MIDDLE_C.changed):
            signal.connect(self._refresh_soon)

    def _metadata_page(self) -> QWidget:
        buttons = QHBoxLayout()
        buttons.addWidget(icon_button("plus", "Add an entry (Ins)", self.metadata.add_entry))
        buttons.addWidget(
            icon_button("minus", "Remove the entry (Del)", self.metadata.remove_entry)
        )
        buttons.addStretch()
        page = QWidget()
        layout = QVBoxLayout(page)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(2)
        layout.addWidget(self.metadata)
        layout.addLayout(buttons)
        return page

    def showEvent(self, event: QShowEvent) -> None:
        self._timer.hurry()

    def _refresh_soon(self) -> None:
        self._timer.start()

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        song = self._document.song
        self.title.show_text(facts.title(song).text)
        self.copyright.show_text(facts.copyright_notice(song).text)
        roll, (texts, counts) = is_roll(song), _figures(song)
        self._show_facts(texts | (facts.roll_facts(song) if roll else {}))
        self.place.show_roll(PianoRoll(song) if roll else None)
        self.metadata.refresh()
        _fill(self.counts, [(name, f"{count:,}") for name, count in counts.items()])
        self._show_attachments(attachments(song.container))

    def _show_facts(self, texts: dict[str, str]) -> None:
        if list(texts) != list(self.facts):
            for label in self.facts.values():
                self._form.removeRow(label)
            self.facts = {name: _fact_label() for name in texts}
            for name, label in self.facts.items():
                self._form.addRow(caption(name), label)
        for name, text in texts.items():
            self.facts[name].setText(text)
            self.facts[name].setToolTip(plain_tooltip(text))

    def _show_attachments(self, found: list[Attachment]) -> None:
        rows = [(f"{a.heading}\n{a.contents}".strip(), counted(a.size, "byte")) for a in found]
        _fill(self.attachments, rows)
        self.attachments.resizeRowsToContents()
        self.tabs.setTabVisible(self.tabs.indexOf(self.attachments), bool(found))


def _figures(song: Song) -> tuple[dict[str, str], dict[str, int]]:
    """The facts and the counts of records, which take a look at every row."""
    middle_c = MIDDLE_C.value
    return song.derived(
        ("figures", middle_c), lambda: (facts.song_facts(song, middle_c), counts_by_type(song))
    )


def _scrolling(page: QWidget) -> QScrollArea:
    """The page in a scroll area, so that it cannot make the window taller than the screen."""
    area = QScrollArea(widgetResizable=True)
    area.setFrameShape(QScrollArea.Shape.NoFrame)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.setWidget(page)
    return area


def _fact_label() -> QLabel:
    label = plain_label()
    label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    # A long text must not widen the dock.
    label.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
    return label


def _fill(table: QTableWidget, rows: Sequence[Sequence[str]]) -> None:
    """Fill the table with rows of a name and an amount."""
    table.setRowCount(len(rows))
    for row, texts in enumerate(rows):
        for column, text in enumerate(texts):
            item = QTableWidgetItem(text)
            if column == 1:
                item.setTextAlignment(RIGHT)
            else:
                item.setToolTip(plain_tooltip(text[:1000]))
            table.setItem(row, column, item)


def _listing(name: str) -> QTableWidget:
    table = QTableWidget(0, 2)
    make_listing(table, name)
    table.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
    header = table.horizontalHeader()
    header.hide()
    header.setStretchLastSection(False)
    header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
    header.setSectionResizeMode(1, QHeaderView.ResizeMode.ResizeToContents)
    return table
