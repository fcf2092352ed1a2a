"""Offering to restore the unsaved edits of runs that ended unexpectedly."""

from pathlib import Path

from PySide6.QtCore import QObject

from midicsv_gui.errors import MidiCsvError
from midicsv_gui.ui.document.document import Document
from midicsv_gui.ui.recovery.keeper import RecoveryKeeper, discard
from midicsv_gui.ui.recovery.runs import RunFolder
from midicsv_gui.ui.shell.shell import Shell
from midicsv_gui.ui.widgets.notice import Notice
from midicsv_gui.ui.widgets.question import Role, ask
from midicsv_gui.ui.widgets.tasks import run_task
from midicsv_gui.words import counted


class RecoveryOffer(QObject):
    """What is neither restored nor discarded stays, and is offered again at the next start."""

    def __init__(self, shell: Shell) -> None:
        super().__init__(shell)
        self._shell = shell
        self._folders = RunFolder.abandoned()
        self._waiting = [archive for folder in self._folders for archive in folder.archives()]
        self._unread: list[Path] = []
        shell.commands.add(
            "File",
            "file.restore-unsaved-edits",
            "&Restore Unsaved Edits",
            self._restore_all,
            group=10,
            needs_song=False,
        )
        shell.closed.connect(self._release)
        self._offer()

    def _offer(self) -> None:
        self._shell.commands["file.restore-unsaved-edits"].setEnabled(bool(self._waiting))
        names = {archive: name for archive in self._waiting if (name := self._name(archive))}
        self._waiting = list(names)
        text = f"The editor ended with unsaved edits to {', '.join(names.values())}."
        buttons = {"Restore": self._restore_all, "Discard": self._discard_all}
        self._shell.notify(Notice(text if names else "", "warning", buttons, "recovery"))

    def _name(self, archive: Path) -> str | None:
        from midicsv_gui.ui.recovery.archive import read_name

        try:
            return read_name(archive)
        except MidiCsvError as error:
            self._unreadable(archive, error)
            return None

    def _unreadable(self, archive: Path, error: MidiCsvError) -> None:
        self._unread.append(archive)
        text, caption = str(error), "Delete It"
        if others := len(self._unread) - 1:
            text += f" {counted(others, 'other recovery file')} cannot be read either."
            caption = "Delete Them"
        buttons = {caption: self._delete_unread}
        self._shell.notify(Notice(text, "error", buttons, "unreadable recovery"))

    def _delete_unread(self) -> None:
        while self._unread:
            discard(self._unread.pop())

    def _restore_all(self) -> None:
        try:
            while self._waiting:
                try:
                    self._restore(self._waiting[0])
                except MidiCsvError as error:
                    self._unreadable(self._waiting[0], error)
                del self._waiting[0]
        finally:
            self._offer()

    def _restore(self, archive: Path) -> None:
        from midicsv_gui.ui.recovery.archive import read_archive

        shell = self._shell
        kept = run_task(shell, "Restoring unsaved edits", lambda _: read_archive(archive))
        document = Document(kept.song, kept.path)
        document.untitled_name = kept.name
        document.origin = kept.origin
        document.undo_stack.resetClean()
        for other in [page.document for page in shell.pages]:
            if kept.path and other.is_file(kept.path) and not other.modified:
                shell.remove_document(other)
        shell.add_document(document)
        if shell.feature(RecoveryKeeper).flush():
            discard(archive)

    def _discard_all(self) -> None:
        """Ask first, because Discard is next to the button that only closes the banner."""
        question = f"Discard the unsaved edits to {counted(len(self._waiting), 'song')}?"
        buttons = {"&Discard": Role.DestructiveRole}
        if ask(self._shell, question, "They cannot be got back.", buttons):
            while self._waiting:
                discard(self._waiting.pop())
        self._offer()

    def _release(self) -> None:
        for folder in self._folders:
            folder.release()
