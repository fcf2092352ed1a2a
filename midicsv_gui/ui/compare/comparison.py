"""A song compared with a file, kept up to date in the background as the song is edited."""

from concurrent.futures import Future
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from midicsv_gui.errors import MidiCsvError
from midicsv_gui.formats.files import load
from midicsv_gui.song.edit import Change, Edit
from midicsv_gui.song.song import Song
from midicsv_gui.ui.compare.differences import Differences
from midicsv_gui.ui.document.document import Document
from midicsv_gui.ui.widgets.delay import Delay
from midicsv_gui.ui.widgets.tasks import Background

_PAUSE_MS = 250
"""Editing has to rest this long before the songs are compared again."""


class Comparison(QObject):
    changed = Signal()

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        self._other: Song | None = None
        self._file: Path | None = None
        self._watching = False
        self._stale = True
        self._work: Future[Differences] | None = None
        """The comparison whose result is awaited."""
        self._running = False
        """Whether one is under way, awaited or not. Several at once would slow the window."""
        self._since_shown: list[Edit] = []
        self._since_started: list[Edit] = []
        self.differences: Differences | None = None
        self.error = ""
        self._pause = Delay(self, _PAUSE_MS, self._start)
        self._background = Background(self, self._collect)
        document.changed.connect(self._follow)
        document.readingChanged.connect(self._outdate)
        document.undo_stack.cleanChanged.connect(self._follow_saving)
        document.path.changed.connect(self._follow_saving)

    @property
    def other_name(self) -> str:
        return self._file.name if self._file else "the saved version"

    def compare_with(self, file: Path | None) -> None:
        """Start comparing with a file. None stands for the song's own, even after Save As."""
        self._file, self._other, self._work = file, None, None
        self.differences, self.error, self._stale = None, "", True
        self.changed.emit()
        self._start()

    def watch(self, watching: bool) -> None:
        """Say whether the panel is visible. The songs are compared only while it is."""
        self._watching = watching
        self._start()

    def row_now(self, row: int) -> int | None:
        """Where a row of `differences.new` stands after the edits made since."""
        for edit in self._since_shown:
            row = int(edit.follow(row)[0])
        return row if row >= 0 else None

    def _follow(self, change: Change) -> None:
        if not self._watching:
            self.differences, self._work, self._stale = None, None, True
            self._since_shown, self._since_started = [], []
            return
        if not change.keeps_rows:
            self._since_shown.append(change.edit)
            self._since_started.append(change.edit)
        self._outdate()

    def _outdate(self) -> None:
        self._stale = True
        self._pause.start()

    def _follow_saving(self) -> None:
        if self._file is None:
            self._other = self._work = None
            self._outdate()

    def _start(self) -> None:
        if not self._watching or not self._stale or self._running:
            return
        self._stale, self._running = False, True
        self._since_started = []
        other, song = self._other, self._document.song.snapshot()
        path = self._file or self._document.path.value
        self._work = self._background.start(
            lambda: Differences(_read(path) if other is None else other, song)
        )

    def _collect(self, work: Future[Differences]) -> None:
        self._running = False
        if work is not self._work:
            self._pause.start()
            return
        self._work = None
        try:
            self.differences, self.error = work.result(), ""
            self._other = self.differences.old
            _read_alike(self._other, self.differences.new)
        except MidiCsvError as error:
            self.differences, self.error = None, str(error)
        self._since_shown = list(self._since_started)
        self.changed.emit()
        if self._stale:
            self._pause.start()


def _read_alike(other: Song, song: Song) -> None:
    """Give the other song the user's choices for this one, so that equal bytes are shown alike."""
    other.definitions, other.chosen_encoding = song.definitions, song.chosen_encoding
    if other.drum_marks != song.drum_marks:
        other.mark_drums(song.drum_marks)


def _read(path: Path | None) -> Song:
    if path is None:
        raise MidiCsvError("The song has not been saved yet.")
    return load(path).song
