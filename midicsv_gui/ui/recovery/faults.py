"""What happens on an exception that nothing expected, and on a request to terminate."""

import sys
import threading
import traceback

from PySide6.QtCore import QObject, QSocketNotifier, Qt, Signal
from PySide6.QtWidgets import QApplication

from midicsv_gui.errors import MidiCsvError
from midicsv_gui.progress import Cancelled
from midicsv_gui.ui.recovery.keeper import RecoveryKeeper
from midicsv_gui.ui.shell.shell import Shell
from midicsv_gui.ui.widgets.notice import reporting


class FaultHandler(QObject):
    _raised = Signal(object)

    def __init__(self, shell: Shell) -> None:
        super().__init__(shell)
        self._shell = shell
        self._places: set[str] = set()
        # Queued, as the exception may come from another thread or from the middle of painting.
        self._raised.connect(self._handle, Qt.ConnectionType.QueuedConnection)

    def catch_exceptions(self) -> None:
        sys.excepthook = lambda _type, error, _traceback: self._raised.emit(error)
        threading.excepthook = lambda arguments: self._raised.emit(arguments.exc_value)

    def catch_signals(self) -> None:
        """Ctrl+C at the terminal, or a logout, ends the editor with its edits kept."""
        import signal
        import socket

        # Python cannot run a handler while Qt waits for events. This socket ends the wait.
        self._wakeup = socket.socketpair()
        self._wakeup[0].setblocking(False)
        signal.set_wakeup_fd(self._wakeup[0].fileno())
        notifier = QSocketNotifier(self._wakeup[1].fileno(), QSocketNotifier.Type.Read, self)
        notifier.activated.connect(self._terminate)
        for name in ("SIGINT", "SIGTERM", "SIGHUP"):
            if hasattr(signal, name):
                signal.signal(getattr(signal, name), lambda *_: None)

    def _terminate(self) -> None:
        number = self._wakeup[1].recv(1)[0]
        self._shell.feature(RecoveryKeeper).flush()
        QApplication.exit(128 + number)

    def _handle(self, error: BaseException) -> None:
        if isinstance(error, MidiCsvError | Cancelled):
            with reporting(self._shell.notify):
                raise error
            return
        # A fault in painting comes again with every frame; one report of it is enough.
        place = "".join(traceback.format_tb(error.__traceback__)[-1:])
        if place not in self._places:
            self._places.add(place)
            from midicsv_gui.log import write_log
            from midicsv_gui.ui.widgets.error_report import ReportDialog

            write_log(f"A fault in the window:\n{''.join(traceback.format_exception(error))}")
            if sys.stderr is not None:
                traceback.print_exception(error)
            ReportDialog(self._shell, error, self._shell.feature(RecoveryKeeper).flush()).show()
