"""The findings of a report, under a heading for each rule."""

from typing import NamedTuple

from PySide6.QtCore import QModelIndex, QSignalBlocker, Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QFrame, QHeaderView, QTreeWidget, QTreeWidgetItem

from midicsv_gui.checks.report import Group
from midicsv_gui.song.finding import Finding, Severity
from midicsv_gui.ui.widgets.severity_icons import severity_icon
from midicsv_gui.ui.widgets.text import RIGHT, plain_tooltip
from midicsv_gui.ui.widgets.theme import number_font
from midicsv_gui.ui.widgets.wrapping import WrappingDelegate

PAGE = 100
"""A group lists this many findings, and as many again on request: a million would stall Qt."""


class Entry(NamedTuple):
    group: Group
    place: int | None
    """The finding's index in the group; None for the heading."""

    @property
    def finding(self) -> Finding:
        """A heading stands for the first finding under it."""
        return self.group.finding(self.place or 0)


class ProblemTree(QTreeWidget):
    """Errors start open and warnings closed, so that a thousand warnings are one line."""

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Problems")
        self.setColumnCount(2)
        self.setHeaderHidden(True)
        self.setItemDelegateForColumn(0, WrappingDelegate(self))
        self.setVerticalScrollMode(QTreeWidget.ScrollMode.ScrollPerPixel)
        self.setIndentation(14)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setAllColumnsShowFocus(True)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.header().setStretchLastSection(False)
        self.header().setMinimumSectionSize(1)
        self.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.header().setSectionResizeMode(1, QHeaderView.ResizeMode.ResizeToContents)
        self._groups: list[Group] = []
        self._open: dict[str, bool] = {}
        self._limits: dict[str, int] = {}
        self.itemExpanded.connect(self._note_opening)
        self.itemCollapsed.connect(self._note_opening)
        self.currentItemChanged.connect(self._list_more)

    @property
    def entry(self) -> Entry | None:
        item = self.currentItem()
        if item is None:
            return None
        heading = item.parent()
        group = self._groups[self.indexOfTopLevelItem(heading or item)]
        return Entry(group, None if heading is None else heading.indexOfChild(item))

    def resizeEvent(self, event: QResizeEvent) -> None:
        """Keep the current line in sight when the description of its fix shortens the list."""
        super().resizeEvent(event)
        if event.size().height() < event.oldSize().height():
            self.scrollTo(self.currentIndex())

    def forget(self) -> None:
        """Empty the list and forget which groups were open, for another song."""
        self._open, self._limits = {}, {}
        self.show_groups([])

    def show_groups(self, groups: list[Group]) -> None:
        """Refill the list and keep the current position, so that one fix leads to the next."""
        entry, scrolled = self.entry, self.verticalScrollBar().value()
        position = self._groups.index(entry.group) if entry else 0
        with QSignalBlocker(self):
            self.clear()
            self._groups = groups
            headings = [self._add_heading(group) for group in groups]
            if entry and groups:
                names = [group.name for group in groups]
                if entry.group.name in names:
                    self._select(headings[names.index(entry.group.name)], entry.place)
                else:
                    self._select(headings[min(position, len(groups) - 1)], None)
        self.doItemsLayout()
        self.verticalScrollBar().setValue(scrolled)

    def point_at(self, group: Group, place: int) -> None:
        """Make a finding's line the current one, or no line if it is not listed yet."""
        heading = self.topLevelItem(self._groups.index(group))
        assert heading is not None
        line = None
        if place < self._limits.get(group.name, PAGE):
            heading.setExpanded(True)
            line = heading.child(place)
        with QSignalBlocker(self):
            self.setCurrentIndex(QModelIndex() if line is None else self.indexFromItem(line))

    def _select(self, heading: QTreeWidgetItem, place: int | None) -> None:
        child = None
        if place is not None and heading.isExpanded():
            child = heading.child(min(place, heading.childCount() - 1))
        self.setCurrentItem(child or heading)

    def _add_heading(self, group: Group) -> QTreeWidgetItem:
        heading = QTreeWidgetItem([group.title, f"{len(group):,}"])
        heading.setToolTip(0, plain_tooltip(f"{group.description} [{group.name}]"))
        heading.setTextAlignment(1, RIGHT)
        heading.setFont(1, number_font())
        heading.setIcon(0, severity_icon(group.severity))
        spoken = f"{group.title}, {group.severity}, {len(group):,} found"
        heading.setData(0, Qt.ItemDataRole.AccessibleTextRole, spoken)
        heading.setChildIndicatorPolicy(QTreeWidgetItem.ChildIndicatorPolicy.ShowIndicator)
        self.addTopLevelItem(heading)
        if self._open.get(group.name, group.severity is Severity.ERROR):
            self._fill(heading, group)
            heading.setExpanded(True)
        return heading

    def _fill(self, heading: QTreeWidgetItem, group: Group) -> None:
        """List findings up to the group's limit, and then a "more…" line for the rest."""
        limit = self._limits.get(group.name, PAGE)
        for place in range(heading.childCount(), min(limit + 1, len(group))):
            line = QTreeWidgetItem(heading)
            line.setFirstColumnSpanned(True)
            if place < limit:
                _write(line, group.finding(place))
            else:
                line.setText(0, f"{len(group) - limit:,} more…")

    def _note_opening(self, heading: QTreeWidgetItem) -> None:
        group = self._groups[self.indexOfTopLevelItem(heading)]
        self._open[group.name] = heading.isExpanded()
        if not heading.childCount():
            self._fill(heading, group)

    def _list_more(self, item: QTreeWidgetItem | None) -> None:
        entry = self.entry
        if item is None or entry is None or (heading := item.parent()) is None:
            return
        limit = self._limits.get(entry.group.name, PAGE)
        if entry.place == limit:
            _write(item, entry.finding)
            self._limits[entry.group.name] = limit + PAGE
            self._fill(heading, entry.group)


def _write(line: QTreeWidgetItem, finding: Finding) -> None:
    row = "" if finding.row is None else f"{finding.row + 1}: "
    line.setText(0, row + finding.message)
    line.setToolTip(0, plain_tooltip((row and f"Row {row}") + finding.message))
