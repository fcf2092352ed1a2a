"""The list of how each file of a batch went."""

from collections.abc import Iterator
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QTreeWidget, QTreeWidgetItem

from midicsv_gui.batch.job import Job, Status, Verdict
from midicsv_gui.formats.disk.streams import write_all
from midicsv_gui.formats.spreadsheet import mark_for_excel, table_row
from midicsv_gui.progress import Progress
from midicsv_gui.ui.widgets.file_dialogs import choose_target
from midicsv_gui.ui.widgets.icons import icon
from midicsv_gui.ui.widgets.tasks import run_task
from midicsv_gui.ui.widgets.text import plain_tooltip
from midicsv_gui.ui.widgets.wrapping import WrappingDelegate
from midicsv_gui.words import counted

_ICONS = {
    Status.DONE: ("check", "accent"),
    Status.FLAWED: ("alert", "warning"),
    Status.FAILED: ("alert-circle", "error"),
}
_FILE, _RESULT, _DETAILS = range(3)
_INDEX = Qt.ItemDataRole.UserRole
_LINES_AT_ONCE = 200


class ResultList(QTreeWidget):
    """A file's messages are listed when its line is opened, and then a page at a time."""

    openRequested = Signal(Path)

    def __init__(self) -> None:
        super().__init__()
        self.finished: list[tuple[Job, Verdict]] = []
        self.setAlternatingRowColors(True)
        self.setAccessibleName("Results")
        self.setHeaderLabels(["File", "Result", "Details"])
        self.setColumnWidth(_FILE, 240)
        self.setColumnWidth(_RESULT, 110)
        self.setItemDelegateForColumn(_DETAILS, WrappingDelegate(self, in_full=True))
        self.setExpandsOnDoubleClick(False)
        self.itemActivated.connect(self._open)
        self.itemExpanded.connect(self._list_first)
        self.currentItemChanged.connect(self._list_more)

    def start_afresh(self) -> None:
        self.clear()
        self.finished = []
        self.setSortingEnabled(False)

    def add(self, finished: list[tuple[Job, Verdict]]) -> None:
        items = [_item(*each, index) for index, each in enumerate(finished, len(self.finished))]
        self.finished += finished
        self.addTopLevelItems(items)

    def save(self) -> Path | None:
        """Ask for a file, and write every message to it as CSV."""
        filters = {"CSV (*.csv)": "csv"}
        if not (chosen := choose_target(self, "Save Results", Path("batch-results.csv"), filters)):
            return None

        def write(progress: Progress) -> None:
            text = b"".join(_rows(finished, progress))
            write_all(chosen[0], [mark_for_excel(text), text])

        finished = sorted(self.finished, key=lambda each: each[0].source)
        run_task(self, f"Saving {chosen[0].name}", write, wait=True)
        return chosen[0]

    def _result_of(self, item: QTreeWidgetItem) -> tuple[Job, Verdict]:
        index: int = (item.parent() or item).data(_FILE, _INDEX)
        return self.finished[index]

    def _open(self, item: QTreeWidgetItem) -> None:
        """Opens the result or, where there is none, the song."""
        job, verdict = self._result_of(item)
        self.openRequested.emit((verdict.status is not Status.FAILED and job.target) or job.source)

    def _list_first(self, item: QTreeWidgetItem) -> None:
        if not item.childCount():
            self._list_page(item, QTreeWidgetItem(item))

    def _list_more(self, item: QTreeWidgetItem | None) -> None:
        """List the next page of messages when the "Show more" line becomes the current one."""
        if item is not None and item.data(_DETAILS, _INDEX):
            self._list_page(item.parent() or item, item)

    def _list_page(self, file: QTreeWidgetItem, first: QTreeWidgetItem) -> None:
        job, verdict = self._result_of(file)
        rest = verdict.lines[file.childCount() - 1 :]
        texts = [_message(line, job) for line in rest[:_LINES_AT_ONCE]]
        first.setData(_DETAILS, _INDEX, False)
        first.setText(_DETAILS, texts[0])
        # A sorted list would put each new line in front of its equals.
        sorting = self.isSortingEnabled()
        self.setSortingEnabled(False)
        file.addChildren([QTreeWidgetItem(["", "", text]) for text in texts[1:]])
        if more := len(rest) - len(texts):
            QTreeWidgetItem(file, ["", "", f"Show {more:,} more…"]).setData(_DETAILS, _INDEX, True)
        self.setSortingEnabled(sorting)


def _item(job: Job, verdict: Verdict, index: int) -> QTreeWidgetItem:
    folded = len(verdict.lines) > 2
    details = (
        counted(len(verdict.lines), "message")
        if folded
        else "\n".join(_message(line, job) for line in verdict.lines)
    )
    item = QTreeWidgetItem([job.source.name, verdict.status.value.capitalize(), details])
    item.setIcon(_RESULT, icon(*_ICONS[verdict.status]))
    item.setToolTip(_FILE, plain_tooltip(str(job.source)))
    item.setData(_FILE, _INDEX, index)
    if folded:
        item.setChildIndicatorPolicy(QTreeWidgetItem.ChildIndicatorPolicy.ShowIndicator)
    return item


def _rows(finished: list[tuple[Job, Verdict]], progress: Progress) -> Iterator[bytes]:
    """A row for each message, and one for each file that has none."""
    yield table_row(["file", "result", "output", "message"])
    for index, (job, verdict) in enumerate(finished):
        progress(index / len(finished))
        written = job.target if verdict.status is not Status.FAILED else None
        start = str(job.source), verdict.status.value, str(written or "")
        yield from (table_row([*start, _message(line, job)]) for line in verdict.lines or [""])


def _message(line: str, job: Job) -> str:
    """The line without the name of its file."""
    rest = line.removeprefix(f"{job.source}:").removeprefix(f"{job.target}:")
    return f"Line {rest}" if rest != line and rest[:1].isdigit() else rest.strip()
