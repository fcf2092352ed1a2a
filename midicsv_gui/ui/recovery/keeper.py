"""Writing unsaved songs to recovery files in the background."""

import itertools
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QObject, QTimer

from midicsv_gui.errors import MidiCsvError
from midicsv_gui.song.draft import add_events
from midicsv_gui.song.records import Records
from midicsv_gui.song.song import Song
from midicsv_gui.ui.document.document import Document
from midicsv_gui.ui.recovery.runs import RunFolder
from midicsv_gui.ui.shell.shell import Shell
from midicsv_gui.ui.widgets.notice import Notice

_DELAY_MS = 1500
_ROWS_PER_MS = 2000
"""A longer song waits longer, so that the disk is not kept busy: ten seconds at 20 million."""


class RecoveryKeeper(QObject):
    def __init__(self, shell: Shell) -> None:
        super().__init__(shell)
        self._shell = shell
        self._folder = RunFolder.fresh()
        self._numbers = itertools.count(1)
        self._files: dict[Document, Path] = {}
        self._written: dict[Document, object] = {}
        """What was last handed to the worker, for each document that has a file."""
        # One worker keeps writing and deleting in the order asked for.
        self._worker = ThreadPoolExecutor(1)
        self._jobs: list[Future[None]] = []
        self._failed = False
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._tick)
        shell.documentAdded.connect(self._adopt)
        shell.documentRemoved.connect(self._release)
        shell.closed.connect(self._finish)

    def flush(self) -> bool:
        """Keep everything now, and return whether that worked."""
        self._collect()
        self._submit()
        return self._collect()

    def _unsaved(self, document: Document) -> bool:
        return document.modified or document.incoming.value is not None

    def _adopt(self, document: Document) -> None:
        self._files[document] = self._folder.path / f"{next(self._numbers)}.zip"
        document.changed.connect(self._schedule)
        document.readingChanged.connect(self._schedule)
        document.incoming.changed.connect(self._review)
        document.undo_stack.cleanChanged.connect(self._review)
        self._schedule()

    def _release(self, document: Document) -> None:
        document.undo_stack.cleanChanged.disconnect(self._review)
        self._drop(document)
        del self._files[document]

    def _review(self) -> None:
        for document in self._files:
            if not self._unsaved(document):
                self._drop(document)
        self._schedule()

    def _schedule(self) -> None:
        """Start the timer unless it is running, so that steady editing cannot delay writing."""
        if not self._timer.isActive():
            rows = sum(len(document.song) for document in self._files if self._unsaved(document))
            self._timer.start(max(_DELAY_MS, rows // _ROWS_PER_MS))

    def _tick(self) -> None:
        if all(job.done() for job in self._jobs):
            self._collect()
            self._submit()
        if self._jobs:
            self._schedule()

    def _submit(self) -> None:
        from midicsv_gui.ui.recovery.archive import Kept, write_archive

        def write(target: Path, kept: Kept, coming: Callable[[], Records] | None) -> None:
            if coming is not None:
                _add(kept.song, coming())
            self._folder.prepare()
            write_archive(target, kept)

        for document, target in self._files.items():
            path, coming = document.path.value, document.incoming.value
            song = document.song
            state = (
                song.records,
                song.container,
                song.chosen_encoding,
                song.drum_marks,
                path,
                coming,
            )
            if self._unsaved(document) and self._written.get(document) != state:
                self._written[document] = state
                kept = Kept(song.snapshot(), document.name, path, document.origin)
                self._jobs.append(self._worker.submit(write, target, kept, coming))

    def _collect(self) -> bool:
        """Wait for the jobs, and say when keeping stops working or works again."""
        errors = [error for job in self._jobs if (error := job.exception())]
        if errors:
            self._written = dict.fromkeys(self._written)
        if self._jobs and bool(errors) != self._failed:
            self._failed = bool(errors)
            text = f"Unsaved edits are not being kept for recovery. {errors[0]}" if errors else ""
            self._shell.notify(Notice(text, "warning", topic="keeping"))
        self._jobs.clear()
        return not errors

    def _drop(self, document: Document) -> None:
        if document in self._written:
            del self._written[document]
            self._worker.submit(discard, self._files[document])

    def _finish(self) -> None:
        self._timer.stop()
        self._worker.shutdown()
        self._folder.release()


def _add(song: Song, events: Records) -> None:
    # Their track may have just been deleted, which is no reason not to keep the rest.
    with suppress(MidiCsvError):
        song.apply(add_events(song, events))


def discard(archive: Path) -> None:
    with suppress(OSError):
        archive.unlink()
