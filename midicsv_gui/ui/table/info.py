"""What there is to say about the current cell and the selection."""

from itertools import chain

from PySide6.QtCore import QObject, Signal

from midicsv_gui.editing.cells.columns import Column, home
from midicsv_gui.editing.cells.spelling import on_one_line
from midicsv_gui.song.finding import Finding, Severity
from midicsv_gui.ui.table.model.model import TableModel
from midicsv_gui.ui.table.table import Table
from midicsv_gui.ui.widgets.delay import Delay
from midicsv_gui.words import counted

_SUMMARY_DELAY = 80


class TableInfo(QObject):
    changed = Signal()
    urgent = Signal()
    """The message answers what the user has just done, and must not wait behind a report."""

    def __init__(self, table: Table, model: TableModel) -> None:
        super().__init__(table.widget)
        self._table, self._model = table, model
        self._advice = ""
        self._refusal = ""
        self._just_edited: int | None = None
        self.message = ""
        self.severity: Severity | None = None
        self.summary = ""
        self._delay = Delay(self, _SUMMARY_DELAY, self._summarise)
        table.cells.moved.connect(self._moved)
        table.document.validation.changed.connect(self._validated)
        table.document.readingChanged.connect(self._describe)
        self._moved()

    def advise(self, text: str) -> None:
        """Show the text until it is taken back with an empty one, or the current cell moves."""
        self._advice, self._refusal = text, ""
        self._answer()

    def refuse(self, text: str) -> None:
        self._refusal = text
        self._answer()

    def look_back(self, row: int) -> None:
        """Enter has left this row, so what is wrong with it would otherwise go unread."""
        self._just_edited = row
        self._answer()

    def _moved(self) -> None:
        self._advice = self._refusal = ""
        self._just_edited = None
        self._answer()
        self._delay.start()

    def _validated(self) -> None:
        # In the middle of an edit the current cell is not known yet; `moved` will follow.
        if self._table.row_map.size == len(self._table.song):
            self._describe()

    def _describe(self) -> None:
        if self._refusal or self._advice:
            self.severity = Severity.ERROR if self._refusal else None
            message = self._refusal or self._advice
        else:
            self.severity, message = self._findings()
        self.message = on_one_line(message or self._meaning())
        self.changed.emit()

    def _answer(self) -> None:
        self._describe()
        if self.severity or self._advice:
            self.urgent.emit()

    def _meaning(self) -> str:
        """The current row's Meaning in full, as its column may be too narrow for it."""
        row = self._table.cells.row
        return "" if row is None else self._model.line(row).texts[Column.MEANING]

    def _findings(self) -> tuple[Severity | None, str]:
        """The worst severity and the messages of the current row, the current cell's first."""
        cells = self._table.cells
        if self._just_edited is not None and (findings := self._findings_of(self._just_edited)):
            return findings[0].severity, f"Row {self._just_edited + 1}: {findings[0].message}"
        findings = [] if cells.row is None else self._findings_of(cells.row)
        if not findings:
            return None, ""
        return findings[0].severity, "  ·  ".join(finding.message for finding in findings)

    def _findings_of(self, row: int) -> list[Finding]:
        if not 0 <= row < len(self._table.song):
            return []
        by_cell = self._table.listing.findings(row)
        here = home(self._table.song.records.kind.item(row), self._table.cells.column)
        return [*by_cell.pop(here, []), *chain(*by_cell.values())]

    def _summarise(self) -> None:
        listing, selected = self._table.listing, len(self._table.cells.listed())
        numbers = ""
        if selected and not self._table.cells.ranges.single:
            from midicsv_gui.ui.table.commands.figures import figures

            numbers = figures(self._table)
        parts = [f"{selected:,} selected"] if selected > 1 and not numbers else []
        if selected > 1 or not self._table.cells.ranges.whole:
            parts.append(numbers)
        size = counted(listing.row_map.size, "row")
        partly = listing.row_map.shown is not None
        parts.append(f"{len(listing.row_map):,} of {size}" if partly else size)
        if listing.kept:
            parts.append(f"{listing.kept:,} kept in view")
        self.summary = "  ·  ".join(filter(None, parts))
        self.changed.emit()
