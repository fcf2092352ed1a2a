"""Bringing back how a file was shown and heard when it is opened again."""

from PySide6.QtCore import QObject

from midicsv_gui.ui.document.document import Document
from midicsv_gui.ui.shell.page import SongPage
from midicsv_gui.ui.shell.shell import Shell
from midicsv_gui.ui.widgets.delay import Delay
from midicsv_gui.ui.window.file_store import read_record, write_record
from midicsv_gui.ui.window.track_memory import restore_tracks, track_record

_PAUSE_MS = 3000


class FileMemoryFeature(QObject):
    def __init__(self, shell: Shell) -> None:
        super().__init__(shell)
        self._shell = shell
        shell.documentAdded.connect(self._adopt)
        shell.documentRemoved.connect(self._release)

    def _adopt(self, document: Document) -> None:
        page = self._shell.page_of(document)
        restore_page(page)
        _Keeper(page)

    def _release(self, document: Document) -> None:
        _remember(self._shell.page_of(document))


class _Keeper(QObject):
    """Writes the record soon after a mute or the like changes, so that a crash does not lose it."""

    def __init__(self, page: SongPage) -> None:
        super().__init__(page)
        self._page = page
        self._timer = Delay(self, _PAUSE_MS, self._write)
        document = page.document
        for state in (
            document.tracks,
            document.muted_parts,
            document.solo_parts,
            document.path,
        ):
            state.changed.connect(self._timer.start)
        document.readingChanged.connect(self._timer.start)

    def _write(self) -> None:
        _remember(self._page)


def _remember(page: SongPage) -> None:
    if (path := page.document.path.value) is not None:
        views = {"roll": page.roll.view_state(), "table": page.table.view_state()}
        write_record(path, track_record(page.document) | views)


def restore_page(page: SongPage) -> None:
    document = page.document
    record = {} if document.path.value is None else read_record(document.path.value)
    if not restore_tracks(document, record):
        return
    for name, view in (("roll", page.roll), ("table", page.table)):
        if isinstance(state := record.get(name), dict):
            view.restore_view(state)
    if document.tracks.silent_tracks() or document.silent_parts:
        document.reported.emit("Some parts are silent, as they were. Track > Hear All undoes that.")
