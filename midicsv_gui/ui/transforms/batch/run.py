"""A batch at work in other processes, seen from the window."""

import threading
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import closing, suppress
from queue import SimpleQueue

from PySide6.QtCore import QObject, QTimer, Signal

from midicsv_gui.batch.job import Job, Verdict, Work
from midicsv_gui.batch.runner import run_jobs, worker_count
from midicsv_gui.errors import MidiCsvError
from midicsv_gui.progress import Cancelled
from midicsv_gui.ui.widgets.tasks import in_background

_POLL_MS = 60


class BatchRun(QObject):
    advanced = Signal(list)
    """With the job and verdict of each file finished since the last time."""
    ended = Signal(str)
    """With the reason if the batch could not be run."""

    def __init__(self, parent: QObject, work: Work, find_jobs: Callable[[], list[Job]]) -> None:
        """Start the batch. `find_jobs` runs on its thread too, because a folder may be huge."""
        super().__init__(parent)
        self.total = 0
        self._finished: SimpleQueue[tuple[Job, Verdict]] = SimpleQueue()
        self._stopping = threading.Event()
        self._future: Future[None] = in_background(lambda: self._run(work, find_jobs()))
        self._timer = QTimer(self)
        self._timer.timeout.connect(self._poll)
        self._timer.start(_POLL_MS)

    def stop(self) -> None:
        self._stopping.set()

    def _run(self, work: Work, jobs: list[Job]) -> None:
        self.total = len(jobs)
        verdicts = run_jobs(work, jobs, worker_count(), self._heed_stop)
        with closing(verdicts), suppress(Cancelled):
            self._heed_stop(0)
            for index, verdict in verdicts:
                self._finished.put((jobs[index], verdict))

    def _heed_stop(self, _done: float) -> None:
        if self._stopping.is_set():
            raise Cancelled

    def _poll(self) -> None:
        over = self._future.done()
        self.advanced.emit([self._finished.get() for _ in range(self._finished.qsize())])
        if over:
            self._timer.stop()
            error = self._future.exception()
            self.ended.emit(str(error or ""))
            if error is not None and not isinstance(error, MidiCsvError):
                raise error
