"""Noticing that another program has changed an open file."""

from pathlib import Path

from PySide6.QtCore import QObject, QTimer
from PySide6.QtWidgets import QApplication

from midicsv_gui.errors import MidiCsvError
from midicsv_gui.progress import Cancelled
from midicsv_gui.song.records import Records
from midicsv_gui.ui.document.origin import Stamp, stamp_of
from midicsv_gui.ui.files.opening import reload_document
from midicsv_gui.ui.files.saving import DISK_TOPIC
from midicsv_gui.ui.shell.page import SongPage
from midicsv_gui.ui.widgets.notice import Notice

_POLL_MS, _SETTLING_MS = 1000, 250


class FileWatch(QObject):
    """Polls, because change events miss network drives and editors that save by renaming."""

    def __init__(self, page: SongPage) -> None:
        super().__init__(page)
        self._page = page
        self._document = page.document
        self._seen: Stamp | None = self._document.origin.stamp
        self._answered: Stamp | None = self._seen
        self._unedited: Records | None = None
        """The rows, if they count as unsaved only because the file went bad or away."""
        self._timer = QTimer(self)
        self._timer.timeout.connect(self._poll)
        self._timer.start(_POLL_MS)

    def _poll(self) -> None:
        path = self._document.path.value
        busy = QApplication.activeModalWidget() or QApplication.mouseButtons()
        if path is None or busy:
            return
        # A file that is still being written differs from one look to the next.
        stamp = stamp_of(path)
        settled, self._seen = stamp == self._seen, stamp
        self._timer.setInterval(_POLL_MS if settled else _SETTLING_MS)
        if not settled or stamp == self._answered:
            return
        self._answered = stamp
        if stamp == self._document.origin.stamp:
            self._file_unchanged()
        elif stamp is None:
            self._file_lost(f"{path.name} has been moved or deleted.")
        elif self._document.modified and self._document.song.records is not self._unedited:
            self._ask(path)
        else:
            self._reload(path)

    def _ask(self, path: Path) -> None:
        text = f"Another program has changed {path.name}, and you have unsaved edits here."
        buttons = {"Reload": lambda: self._reload(path), "Keep My Edits": lambda: None}
        self._document.notify(Notice(text, "warning", buttons, DISK_TOPIC))

    def _reload(self, path: Path) -> None:
        try:
            reload_document(self._page, self._document, path)
            self._file_unchanged()
        except MidiCsvError as error:
            self._file_lost(f"The file has changed and cannot be read. {error}")
        except Cancelled:
            self._file_lost(f"{path.name} has changed and was not reloaded.")

    def _file_unchanged(self) -> None:
        """The file is as it was last read or written here, even if it was lost meanwhile."""
        if self._document.song.records is self._unedited:
            self._document.undo_stack.setClean()
        self._unedited = None
        self._tell("")

    def _file_lost(self, reason: str) -> None:
        if not self._document.modified:
            self._unedited = self._document.song.records
            self._document.undo_stack.resetClean()
        self._tell(f"{reason} The song is still here as it was.")

    def _tell(self, text: str) -> None:
        self._document.notify(Notice(text, "warning", topic=DISK_TOPIC))
