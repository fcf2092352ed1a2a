"""File > Batch: check, convert or transform whole folders."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QGridLayout,
    QHBoxLayout,
    QProgressBar,
    QPushButton,
)

from midicsv_gui.batch.job import Job, Verdict, summary
from midicsv_gui.errors import MidiCsvError
from midicsv_gui.progress import Cancelled
from midicsv_gui.ui.document.document import Document
from midicsv_gui.ui.shell.shell import Shell
from midicsv_gui.ui.transforms.batch.inputs import InputList
from midicsv_gui.ui.transforms.batch.results import ResultList
from midicsv_gui.ui.transforms.batch.run import BatchRun
from midicsv_gui.ui.transforms.batch.task import TaskForm
from midicsv_gui.ui.widgets.buttons import close_button
from midicsv_gui.ui.widgets.text import plain_label


class BatchDialog(QDialog):
    """Not modal, and kept when closed, so that its results can be worked through."""

    def __init__(self, shell: Shell) -> None:
        super().__init__(shell)
        self._shell = shell
        self._run: BatchRun | None = None
        self.setWindowTitle("Batch")
        self.inputs = InputList()
        self.task = TaskForm()
        self.results = ResultList()
        self.results.openRequested.connect(shell.openRequested)
        self.status = plain_label("Add folders or files, or drop them in the list.")
        self.status.setWordWrap(True)
        self._bar = QProgressBar(textVisible=False)
        self._bar.setAccessibleName("Files finished")
        self._buttons = close_button(self)
        self._save = self._buttons.addButton(
            "Save &Results…", QDialogButtonBox.ButtonRole.ActionRole
        )
        self._save.clicked.connect(self._save_results)
        self.start = self._buttons.addButton("&Start", QDialogButtonBox.ButtonRole.ActionRole)
        self.start.clicked.connect(self._start_or_stop)
        self.inputs.changed.connect(self._update_controls)
        shell.closed.connect(self.reject)
        self._lay_out()
        self._update_controls()

    def reject(self) -> None:
        if self._run is not None:
            self._run.stop()
        super().reject()

    def _lay_out(self) -> None:
        # Return in the results opens a song, and must not start the batch again as well.
        for button in self._buttons.findChildren(QPushButton):
            button.setAutoDefault(False)
        grid = QGridLayout(self)
        grid.setSpacing(10)
        grid.addWidget(self.inputs, 0, 0)
        grid.addWidget(self.task, 0, 1)
        grid.addWidget(self.results, 1, 0, 1, 2)
        grid.addWidget(self._bar, 2, 0, 1, 2)
        footer = QHBoxLayout()
        footer.addWidget(self.status, 1)
        footer.addWidget(self._buttons)
        grid.addLayout(footer, 3, 0, 1, 2)
        grid.setRowStretch(1, 1)
        grid.setColumnStretch(0, 2)
        grid.setColumnStretch(1, 3)
        self.resize(900, 560)

    def _update_controls(self) -> None:
        running = self._run is not None
        self.inputs.setEnabled(not running)
        self.task.setEnabled(not running)
        self.start.setText("&Stop" if running else "&Start")
        self.start.setEnabled(running or bool(self.inputs.paths))
        self._save.setEnabled(not running and bool(self.results.finished))
        self._bar.setVisible(running)

    def _start_or_stop(self) -> None:
        if self._run is not None:
            self._run.stop()
            return
        try:
            work, find_jobs = self.task.task(self.inputs.paths)
            songs = [page.document for page in self._shell.pages]
            self._run = BatchRun(self, work, lambda: [_sparing(songs, job) for job in find_jobs()])
        except MidiCsvError as error:
            self.status.setText(str(error))
            return
        self._run.advanced.connect(self._advance)
        self._run.ended.connect(self._end)
        self.results.start_afresh()
        self._advance([])
        self._update_controls()

    def _advance(self, finished: list[tuple[Job, Verdict]]) -> None:
        assert self._run is not None
        self.results.add(finished)
        done, total = len(self.results.finished), self._run.total
        self._bar.setMaximum(total)
        self._bar.setValue(done)
        self.status.setText(f"{done:,} of {total:,}…" if total else "Looking for songs…")

    def _end(self, reason: str) -> None:
        assert self._run is not None
        left = self._run.total - len(self.results.finished)
        stopped = f" Stopped with {left:,} to go." if left else ""
        verdicts = (verdict for _, verdict in self.results.finished)
        self.status.setText(reason or summary(verdicts) + stopped)
        self._run.deleteLater()
        self._run = None
        self.results.sortByColumn(0, Qt.SortOrder.AscendingOrder)
        self.results.setSortingEnabled(True)
        self._update_controls()

    def _save_results(self) -> None:
        try:
            if path := self.results.save():
                self.status.setText(f"Saved the results as {path.name}.")
        except MidiCsvError as error:
            self.status.setText(str(error))
        except Cancelled:
            pass


def _sparing(open_songs: list[Document], job: Job) -> Job:
    """The job, marked as refused if it would replace a song that is open."""
    if job.target and any(document.is_file(job.target) for document in open_songs):
        return job._replace(refusal=f"{job.target} is open in the editor. Close it to replace it.")
    return job
