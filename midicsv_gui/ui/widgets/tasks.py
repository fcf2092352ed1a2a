"""Long work off the interface thread, with progress and Cancel."""

import threading
import time
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from typing import TypeVar

from PySide6.QtCore import QObject, Qt, QTimer, Signal
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QProgressBar, QVBoxLayout, QWidget

from midicsv_gui.progress import Cancelled, Progress
from midicsv_gui.ui.widgets.text import plain_label

T = TypeVar("T")

QUICK_SECONDS = 0.08
"""Work that ends within this time shows no dialog. Any other shows one within 200 ms."""
_LEAST_SECONDS = 0.03


def in_background(work: Callable[[], T]) -> Future[T]:
    """Run the work on a thread that does not hold up quitting."""
    future: Future[T] = Future()

    def run() -> None:
        try:
            future.set_result(work())
        except BaseException as error:
            future.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    return future


class Background(QObject):
    """Starts work on threads, and tells a slot on the interface thread when each has ended."""

    _ended = Signal(object, object)

    def __init__(self, parent: QObject, slot: Callable[..., object]) -> None:
        """The slot is a method of the parent. It gets the future and, if it takes that, `about`."""
        super().__init__(parent)
        self._ended.connect(slot, Qt.ConnectionType.QueuedConnection)

    def start(self, work: Callable[[], T], about: object = None) -> Future[T]:
        def announce(future: Future[T]) -> None:
            # The parent may have been deleted meanwhile.
            with suppress(RuntimeError):
                self._ended.emit(future, about)

        future = in_background(work)
        future.add_done_callback(announce)
        return future


def run_task(
    parent: QWidget | None, title: str, work: Callable[[Progress], T], wait: bool = False
) -> T:
    """Return what `work` returns or raise what it raises; raise `Cancelled` on Cancel.

    The window keeps painting but takes no input meanwhile, so the song cannot change under the
    work. Cancelled work runs on until it next reports progress: give it a snapshot of the song.
    Work with effects of its own asks to `wait` for that, and counts as done if it ends first.
    """
    state = _State()
    future = in_background(lambda: work(state.report))
    try:
        future.exception(Patience.left())
    except TimeoutError:
        dialog = ProgressDialog(parent, title, state, future.done, wait)
        finished = dialog.exec()
        dialog.deleteLater()
        if not finished:
            raise Cancelled from None
    return future.result()


class Patience:
    """A command, and the tasks that follow while the window waits, share one QUICK_SECONDS."""

    _since: float | None = None

    @classmethod
    def begin(cls) -> float:
        """When the window began to wait."""
        if cls._since is None:
            cls._since = time.monotonic()
            QTimer.singleShot(0, cls._renew)
        return cls._since

    @classmethod
    def left(cls) -> float:
        return max(cls.begin() + QUICK_SECONDS - time.monotonic(), _LEAST_SECONDS)

    @classmethod
    def _renew(cls) -> None:
        cls._since = None


class _State:
    def __init__(self) -> None:
        self.done = 0.0
        self.cancelled = False
        self._rested = time.monotonic()

    def report(self, done: float) -> None:
        if self.cancelled:
            raise Cancelled
        self.done = done
        if time.monotonic() - self._rested > _LEAST_SECONDS:
            # Many short NumPy calls take Python's lock back before the window's thread can wake.
            time.sleep(0.001)
            self._rested = time.monotonic()


class ProgressDialog(QDialog):
    def __init__(
        self,
        parent: QWidget | None,
        title: str,
        state: _State,
        finished: Callable[[], bool],
        wait: bool,
    ) -> None:
        super().__init__(parent)
        self._state = state
        self._finished = finished
        self._wait = wait
        self.setWindowTitle("Working")
        self.setWindowModality(Qt.WindowModality.ApplicationModal)
        self.setMinimumWidth(360)
        self._bar = QProgressBar(minimum=0, maximum=0, textVisible=False)
        self._bar.setAccessibleName(title)
        layout = QVBoxLayout(self)
        layout.addWidget(plain_label(title))
        layout.addWidget(self._bar)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        buttons.rejected.connect(self.reject)
        layout.addWidget(buttons)
        timer = QTimer(self)
        # Or work that ends just after Cancel would be accepted after all.
        self.finished.connect(timer.stop)
        timer.timeout.connect(self._poll)
        timer.start(15)

    def reject(self) -> None:
        self._state.cancelled = True
        if not self._wait:
            super().reject()

    def _poll(self) -> None:
        if self._finished():
            self.accept()
        elif self._state.done:
            self._bar.setMaximum(1000)
            self._bar.setValue(round(self._state.done * 1000))
