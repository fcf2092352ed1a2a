"""Letting a panel follow a large song without holding up the window."""

from collections.abc import Callable
from concurrent.futures import Future
from functools import partial

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QWidget

from midicsv_gui.song.records import Records
from midicsv_gui.song.song import Song
from midicsv_gui.ui.document.document import Document
from midicsv_gui.ui.document.large_edits import LARGE_SONG
from midicsv_gui.ui.widgets.tasks import in_background


class PanelRefresh(QTimer):
    """Calls `refresh` some milliseconds after it was last started.

    For a large song it first runs `derive` on another thread, and the song remembers the results.
    """

    def __init__(
        self,
        panel: QWidget,
        document: Document,
        milliseconds: int,
        derive: Callable[[Song], object],
        refresh: Callable[[], object],
    ) -> None:
        super().__init__(panel, singleShot=True, interval=milliseconds)
        self._panel, self._song = panel, document.song
        self._derive, self._refresh = derive, refresh
        self._job: Future[object] | None = None
        self._derived_for: Records | None = None
        self.timeout.connect(self.hurry)

    def hurry(self) -> None:
        """Refresh without the delay: at once, unless the song is large."""
        song = self._song
        if self._job is not None and not self._job.done():
            self.start()
        elif len(song) > LARGE_SONG and self._panel.isVisible() and not self._is_derived():
            self._derived_for = song.records
            self._job = in_background(partial(self._derive, song.sharing_snapshot()))
            self.start()
        else:
            self._job = self._derived_for = None
            self.stop()
            self._refresh()

    def _is_derived(self) -> bool:
        return self._derived_for is self._song.records
