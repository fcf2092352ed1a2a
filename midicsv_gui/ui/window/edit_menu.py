"""The Edit menu: undo, and the commands that go to the table or the roll, whichever is active."""

from functools import partial

from PySide6.QtCore import QModelIndex, QObject, Qt
from PySide6.QtGui import QKeySequence, QUndoGroup
from PySide6.QtWidgets import QUndoView

from midicsv_gui.ui.document.document import Document
from midicsv_gui.ui.shell.keymap import Shortcut
from midicsv_gui.ui.shell.shell import Shell
from midicsv_gui.ui.widgets.text import plain_caption

Key = QKeySequence.StandardKey


class EditingFeature(QObject):
    def __init__(self, shell: Shell) -> None:
        super().__init__(shell)
        self._shell = shell
        self._stacks = QUndoGroup(self)
        add = shell.commands.add
        self._undo = add(
            "Edit",
            "edit.undo",
            "&Undo",
            partial(self._step, -1),
            shortcut=Key.Undo,
            icon="undo",
            group=10,
            toolbar=20,
        )
        self._redo = add(
            "Edit",
            "edit.redo",
            "&Redo",
            partial(self._step, 1),
            shortcut=(Key.Redo, "Ctrl+Shift+Z", "Ctrl+Y"),
            icon="redo",
            group=10,
            toolbar=20,
        )
        self._add_view_command("Cu&t", "cut", Key.Cut, "content-cut")
        self._add_view_command("&Copy", "copy", Key.Copy, "content-copy")
        self._add_view_command("&Paste", "paste", Key.Paste, "content-paste")
        self._add_view_command("Dup&licate", "duplicate", "Ctrl+Shift+D", "content-duplicate")
        self._add_view_command("&Delete", "delete", "Del", "delete-outline")
        self._add_view_command("Select &All", "select_all", "Ctrl+A", "select-all")

        history = QUndoView(self._stacks)
        # Left to itself the list would undo on the window's thread, however long that takes.
        history.selectionModel().disconnect(history.model())
        history.selectionModel().currentChanged.connect(self._go_to)
        history.setEmptyLabel("As opened")
        history.setAccessibleName("Undo history")
        area = Qt.DockWidgetArea.RightDockWidgetArea
        shell.add_dock("panel.history", "History", history, area, "Ctrl+Shift+H", visible=False)

        shell.currentChanged.connect(self._activate)
        shell.documentRemoved.connect(self._release)
        self._stacks.indexChanged.connect(self._describe)
        self._describe()

    def _add_view_command(self, text: str, method: str, shortcut: Shortcut, icon: str) -> None:
        def run() -> None:
            page = self._shell.page
            claimed = method == "paste" and page.roll.claims_paste()
            getattr(page.roll if claimed else page.active_view, method)()

        self._shell.commands.add(
            "Edit",
            f"edit.{method.replace('_', '-')}",
            text,
            run,
            shortcut=shortcut,
            icon=icon,
            group=20,
        )

    def _step(self, by: int) -> None:
        document = self._shell.document
        document.go_to_step(document.undo_stack.index() + by)

    def _go_to(self, line: QModelIndex) -> None:
        if line.isValid() and self._shell.has_song:
            document = self._shell.document
            stack = document.undo_stack
            if stack is self._stacks.activeStack() and line.row() != stack.index():
                with document.reporting():
                    document.go_to_step(line.row())
                if line.row() != stack.index():
                    stack.indexChanged.emit(stack.index())

    def _activate(self, document: Document | None) -> None:
        if document is not None:
            self._stacks.addStack(document.undo_stack)
            self._stacks.setActiveStack(document.undo_stack)
        self._describe()

    def _release(self, document: Document) -> None:
        self._stacks.removeStack(document.undo_stack)

    def _describe(self) -> None:
        self._undo.setEnabled(self._stacks.canUndo())
        self._redo.setEnabled(self._stacks.canRedo())
        self._undo.setText(f"&Undo {plain_caption(self._stacks.undoText())}".strip())
        self._redo.setText(f"&Redo {plain_caption(self._stacks.redoText())}".strip())
