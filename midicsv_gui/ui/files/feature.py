"""The File menu: new, open, save, export and close."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QEvent, QObject, QTimer
from PySide6.QtGui import QDropEvent, QKeySequence

from midicsv_gui.assets import example_songs
from midicsv_gui.errors import MidiCsvError
from midicsv_gui.formats.files import FileFormat
from midicsv_gui.progress import Cancelled
from midicsv_gui.song.song import Song
from midicsv_gui.ui.document.document import Document
from midicsv_gui.ui.files import recent, saving
from midicsv_gui.ui.files.opening import read_document, reload_document
from midicsv_gui.ui.files.watching import FileWatch
from midicsv_gui.ui.shell.page import SongPage
from midicsv_gui.ui.shell.shell import Shell
from midicsv_gui.ui.widgets.file_dialogs import choose_songs, dropped_paths
from midicsv_gui.ui.widgets.notice import Notice
from midicsv_gui.ui.widgets.question import Role, ask
from midicsv_gui.ui.widgets.text import plain_caption

Key = QKeySequence.StandardKey


def example_title(path: Path) -> str:
    return path.stem.replace("-", " ").capitalize()


class FilesFeature(QObject):
    def __init__(self, shell: Shell) -> None:
        super().__init__(shell)
        self._shell = shell
        self._add_opening()
        self._add_saving()
        add = partial(shell.commands.add, "File", group=90)
        add("file.close", "&Close", lambda: self.close(shell.page), shortcut=("Ctrl+W", Key.Close))
        add("file.quit", "&Quit", shell.close, shortcut=("Ctrl+Q", Key.Quit), needs_song=False)
        shell.may_close = self._may_close_all
        shell.documentAdded.connect(self._watch)
        shell.openRequested.connect(self.open)
        shell.tabs.tabCloseRequested.connect(self._close_tab)
        shell.setAcceptDrops(True)
        shell.installEventFilter(self)

    def new(self) -> None:
        document = Document(Song.empty())
        taken = {page.document.name for page in self._shell.pages}
        names = ["Untitled", *(f"Untitled {n + 2}" for n in range(len(taken)))]
        document.untitled_name = next(name for name in names if name not in taken)
        self._shell.add_document(document)

    def open(self, *paths: Path) -> None:
        """Open each file, or bring its tab to the front. One that fails does not stop the rest."""
        failures = []
        for path in paths:
            try:
                self._open(path.absolute())
            except MidiCsvError as error:
                failures.append(str(error))
            except Cancelled:
                break
        self._shell.notify(Notice(_first_lines(failures), "error", topic="open"))

    def close(self, page: SongPage) -> None:
        if self._may_close(page):
            self._shell.remove_document(page.document)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not isinstance(event, QDropEvent):
            return False
        paths = dropped_paths(event)
        if paths:
            event.acceptProposedAction()
            if event.type() == QEvent.Type.Drop:
                # Later, so that the program dragged from is not kept waiting.
                QTimer.singleShot(0, self, partial(self.open, *paths))
        return bool(paths)

    def _add_opening(self) -> None:
        commands = self._shell.commands
        add = partial(commands.add, group=10, needs_song=False)
        add("File", "file.new", "&New", self.new, shortcut=Key.New, icon="file-outline", toolbar=10)
        add(
            "File",
            "file.open",
            "&Open…",
            self._choose,
            shortcut=Key.Open,
            icon="folder-outline",
            toolbar=10,
        )
        self._recent_menu = commands.menu("File/Open Recent", 10)
        recent.RECENT.changed.connect(self._list_recent)
        self._list_recent()
        commands.menu("File/Open Example", 10)
        for path in example_songs():
            add(
                "File/Open Example",
                f"file.example.{path.stem}",
                example_title(path),
                partial(self.open, path),
            )

    def _add_saving(self) -> None:
        shell = self._shell
        add = partial(shell.commands.add, "File", group=20)
        icon = "content-save-outline"
        add(
            "file.save",
            "&Save",
            lambda: saving.save(shell.page),
            shortcut=Key.Save,
            icon=icon,
            toolbar=10,
        )
        add(
            "file.save-as", "Save &As…", lambda: saving.save_as(shell.page), shortcut="Ctrl+Shift+S"
        )
        add("file.revert-to-saved", "Re&vert to Saved", self._revert)
        shell.commands.menu("File/Export", 30)
        export = partial(shell.commands.add, "File/Export")
        export(
            "file.export-note-table",
            "&Table of Notes (CSV)…",
            lambda: saving.export_note_table(shell.page),
        )
        export(
            "file.export-note-list",
            "&Note List (JSON)…",
            lambda: saving.export(shell.page, FileFormat.JSON),
        )
        export(
            "file.export-sysex-dump",
            "&SysEx Dump (.syx)…",
            lambda: saving.export(shell.page, FileFormat.SYX),
        )

    def _list_recent(self) -> None:
        menu = self._recent_menu
        # The entry that was chosen may be running this very call, so it is deleted later.
        for action in menu.actions():
            menu.removeAction(action)
            action.deleteLater()
        for path in recent.recent_paths():
            menu.addAction(
                plain_caption(f"{path.name}  –  {path.parent}"), partial(self.open, path)
            )
        menu.setEnabled(not menu.isEmpty())
        menu.addSeparator()
        menu.addAction("Clear List", partial(recent.RECENT.set, []))

    def _choose(self) -> None:
        self.open(*choose_songs(self._shell, "Open", several=True))

    def _open(self, path: Path) -> None:
        for page in self._shell.pages:
            if page.document.is_file(path):
                self._shell.tabs.setCurrentWidget(page)
                return
        document, notice = read_document(self._shell, path)
        self._shell.add_document(document)
        document.notify(notice)
        if document.path.value:
            recent.remember(path)

    def _revert(self) -> None:
        page = self._shell.page
        if page.document.path.value is None:
            raise MidiCsvError(f"{page.document.name} has not been saved yet.")
        page.document.settleRequested.emit()
        reload_document(page, page.document, page.document.path.value)

    def _watch(self, document: Document) -> None:
        FileWatch(self._shell.page_of(document))

    def _close_tab(self, index: int) -> None:
        self.close(self._shell.pages[index])

    def _may_close_all(self) -> bool:
        return all(self._may_close(page) for page in self._shell.pages)

    def _may_close(self, page: SongPage) -> bool:
        page.document.settleRequested.emit()
        if not page.document.modified:
            return True
        self._shell.tabs.setCurrentWidget(page)
        buttons = {"&Save": Role.AcceptRole, "&Discard": Role.DestructiveRole}
        answer = ask(page, f"Save the changes to {page.document.name}?", "", buttons)
        return answer == "&Discard" or (answer == "&Save" and saving.save(page))


def _first_lines(lines: list[str], most: int = 4) -> str:
    more = [f"… and {len(lines) - most} more."] if len(lines) > most else []
    return "\n".join(lines[:most] + more)
