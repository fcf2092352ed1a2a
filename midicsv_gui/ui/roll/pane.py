"""The roll of one song."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QPoint, QRect, Qt
from PySide6.QtGui import QAction, QPainter, QPaintEvent
from PySide6.QtWidgets import QGridLayout, QMenu, QVBoxLayout, QWidget

from midicsv_gui.song.edit import Change
from midicsv_gui.ui.document.document import Document
from midicsv_gui.ui.document.validation import is_small_edit_of_large_song
from midicsv_gui.ui.roll.lanes.lane import Lane
from midicsv_gui.ui.roll.lanes.stack import LaneStack
from midicsv_gui.ui.roll.view.drum_rows import DrumRows
from midicsv_gui.ui.roll.view.follower import Follower
from midicsv_gui.ui.roll.widgets.canvas import Canvas
from midicsv_gui.ui.roll.widgets.corner import Corner
from midicsv_gui.ui.roll.widgets.keyboard import Keyboard
from midicsv_gui.ui.roll.widgets.pitch_bar import PitchBar
from midicsv_gui.ui.roll.widgets.ruler import Ruler
from midicsv_gui.ui.roll.widgets.tool_bar import ToolBar
from midicsv_gui.ui.roll.workspace import Workspace
from midicsv_gui.ui.shell.editor_view import EditorView
from midicsv_gui.ui.widgets.theme import colours

if TYPE_CHECKING:
    from midicsv_gui.ui.roll.commands.event_commands import EventCommands
    from midicsv_gui.ui.roll.commands.note_commands import NoteCommands
    from midicsv_gui.ui.roll.commands.range_commands import RangeCommands
    from midicsv_gui.ui.roll.lanes.lane_commands import LaneCommands


class RollPane(EditorView):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        self.workspace = Workspace(document, self)
        self.bar = ToolBar(self.workspace)
        self.ruler = Ruler(self.workspace)
        self.keyboard = Keyboard(self.workspace)
        self.canvas = Canvas(self.workspace)
        self.stack = LaneStack(self.workspace, self._note_area())
        self.context_actions: Sequence[Sequence[QAction]] = ()
        """The entries of the context menu, in groups."""
        DrumRows(self.workspace)
        Follower(self.workspace)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 1)
        layout.setSpacing(0)
        layout.addWidget(self.bar)
        layout.addWidget(self.stack, 1)
        self.setFocusProxy(self.canvas)
        for source in (self.canvas, self.stack):
            source.menuRequested.connect(self._show_menu)
        self.ruler.menuRequested.connect(self._show_ruler_menu)
        document.edited.connect(self._let_table_paint_first)
        document.validation.changed.connect(self._catch_up)

    @property
    def focused_lane(self) -> Lane | None:
        """The lane that has the focus, or had it when a menu or the palette opened."""
        focus = self.focusWidget()
        return focus if isinstance(focus, Lane) and focus.isVisible() else None

    def commands(self) -> NoteCommands | LaneCommands:
        """The commands of the lane that has the focus, or else of the notes."""
        from midicsv_gui.ui.roll.commands.note_commands import NoteCommands
        from midicsv_gui.ui.roll.lanes.lane_commands import LaneCommands

        lane = self.focused_lane if self.window().focusWidget() is self.focusWidget() else None
        return LaneCommands(lane) if lane else NoteCommands(self.workspace)

    def focus_next_lane(self) -> None:
        """After the last lane come the notes again."""
        order = [self.canvas, *self.stack.lanes.values(), self.canvas]
        order[order.index(self.focused_lane or self.canvas) + 1].setFocus()

    def cut(self) -> None:
        self._held().cut()

    def copy(self) -> None:
        self._held().copy()

    def paste(self) -> None:
        from midicsv_gui.ui.roll.commands.event_commands import EventCommands
        from midicsv_gui.ui.roll.commands.range_commands import RangeCommands

        if self.claims_paste():
            document, in_roll = self.document, self.isAncestorOf(self.window().focusWidget())
            here = document.cursor.value if in_roll else document.here.tick
            RangeCommands(self.workspace).paste(here)
        else:
            EventCommands(self.workspace).paste()

    def claims_paste(self) -> bool:
        from midicsv_gui.ui.roll.commands.clipboard import holds_passage

        return holds_passage()

    def delete(self) -> None:
        self._held().delete()

    def duplicate(self) -> None:
        self._held().duplicate()

    def select_all(self) -> None:
        self.commands().select_all()

    def view_state(self) -> dict[str, Any]:
        return self.canvas.opening.state()

    def restore_view(self, state: Mapping[str, Any]) -> None:
        self.canvas.opening.restore(state)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(QRect(0, self.height() - 1, self.width(), 1), colours().line)

    def _let_table_paint_first(self, change: Change) -> None:
        """The roll is painted when the findings follow, which is straight after the table."""
        focus = self.window().focusWidget()
        if is_small_edit_of_large_song(change) and not self.isAncestorOf(focus):
            self.stack.setUpdatesEnabled(False)

    def _catch_up(self) -> None:
        self.stack.setUpdatesEnabled(True)

    def _held(self) -> EventCommands | RangeCommands:
        """The commands for the ruler's range if that was picked last, or else for the selection."""
        from midicsv_gui.ui.roll.commands.event_commands import EventCommands
        from midicsv_gui.ui.roll.commands.range_commands import RangeCommands

        return (RangeCommands if self.workspace.range_held.value else EventCommands)(self.workspace)

    def _show_ruler_menu(self, place: QPoint, row: int | None) -> None:
        from midicsv_gui.ui.roll.commands.ruler_menu import show_ruler_menu

        show_ruler_menu(self.ruler, place, row, self.context_actions[0])

    def _note_area(self) -> QWidget:
        area = QWidget()
        area.setFocusProxy(self.canvas)
        grid = QGridLayout(area)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setSpacing(0)
        grid.addWidget(Corner(self.ruler), 0, 0)
        grid.addWidget(self.ruler, 0, 1)
        grid.addWidget(self.keyboard, 1, 0)
        grid.addWidget(self.canvas, 1, 1)
        grid.addWidget(PitchBar(self.workspace.viewport), 1, 2)
        return area

    def _show_menu(self, place: QPoint, row: int | None) -> None:
        from midicsv_gui.ui.fixes.menu import add_fixes
        from midicsv_gui.ui.roll.commands.menu_guard import MenuGuard

        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for group in self.context_actions:
            menu.addSeparator()
            menu.addActions(group)
        if row is not None:
            add_fixes(menu, self.document, row)
            if (other_end := int(self.document.song.partner[row])) >= 0:
                add_fixes(menu, self.document, other_end)
        MenuGuard(menu)
        menu.popup(place)
