"""The bar above the table: the filter and the switches for editing."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QLineEdit, QMenu, QToolButton, QWidget

from midicsv_gui.editing.cells.spelling import on_one_line
from midicsv_gui.errors import MidiCsvError
from midicsv_gui.progress import Cancelled
from midicsv_gui.ui.settings.numbering import shown
from midicsv_gui.ui.settings.setting import Setting
from midicsv_gui.ui.settings.shared import PLAYING_ORDER
from midicsv_gui.ui.shell.keymap import KeyTip
from midicsv_gui.ui.table.bars.fields import PromptField, bar_layout, tool_button
from midicsv_gui.ui.table.model.filters import GROUPS, RowFilter
from midicsv_gui.ui.table.options import KEEP_SORTED, LINK_NOTES, NOTE_ROWS
from midicsv_gui.ui.table.table import Table
from midicsv_gui.ui.widgets.delay import Delay
from midicsv_gui.ui.widgets.icons import icon
from midicsv_gui.ui.widgets.menus import add_ticked, pop_up_below
from midicsv_gui.ui.widgets.notice import Notice

_SWITCHES = (
    (NOTE_ROWS, "music-note", "One row a note: hide the note-offs"),
    (PLAYING_ORDER, "sort-clock-ascending-outline", "Playing order across tracks"),
    (
        KEEP_SORTED,
        "sort-numeric-ascending",
        "Keep rows in time order: a new time or track moves its row",
    ),
    (LINK_NOTES, "link-variant", "A note's pitch, channel and track take its note-off along"),
)
_TYPING_PAUSE = 350
_MOST_TRACKS = 500


class FilterBar(QWidget):
    refused = Signal(str)
    """Carries what is wrong with the filter, or "" once the mistake is gone."""

    def __init__(self, table: Table) -> None:
        super().__init__()
        self._table = table
        self.field = PromptField("Filter", "Filter: channel == 9 and velocity < 40")
        self.field.setClearButtonEnabled(True)
        self.field.setMinimumWidth(120)
        self.field.addAction(
            icon("filter-outline", "dim_text"), QLineEdit.ActionPosition.LeadingPosition
        )
        self.groups = {name: self._group_button(name) for name in GROUPS}
        self.tracks = self._menu_button("Track", self.fill_tracks_menu)
        self.channels = self._menu_button("Channel", self.fill_channels_menu)
        self._switches = {
            setting: tool_button(text, partial(_flip, setting), icon_name)
            for setting, icon_name, text in _SWITCHES
        }
        for setting in (NOTE_ROWS, PLAYING_ORDER):
            KeyTip(self._switches[setting], setting.key)
        self.sorted_by = tool_button("Clear the sorting", lambda: table.listing.sort(None), "close")
        self.sorted_by.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.sorted_by.setAutoRaise(False)
        layout = bar_layout(self)
        layout.addWidget(self.field, 1)
        layout.addWidget(self.sorted_by)
        for section in (
            self.groups.values(),
            (self.tracks, self.channels),
            self._switches.values(),
        ):
            layout.addSpacing(6)
            for button in section:
                button.setCheckable(True)
                button.setMinimumWidth(20)
                layout.addWidget(button)

        self._pause = Delay(self, _TYPING_PAUSE, self._apply_expression)
        self.field.textChanged.connect(lambda: self._pause.start())
        self.field.submitted.connect(self._submit)
        self.field.cancelled.connect(table.widget.setFocus)
        table.listing.filterChanged.connect(self._show_state)
        table.listing.sortingChanged.connect(self._show_state)
        for setting in self._switches:
            setting.changed.connect(self._show_state)
        self._show_state()

    def toggle(self, part: str, member: object) -> None:
        """Add the member to one of the sets of the `RowFilter`, named by `part`, or take it out."""
        self._change(**{part: getattr(self._table.listing.filter, part) ^ {member}})

    def clear(self) -> None:
        self.field.clear()
        self._pause.stop()
        self._set(RowFilter())

    def fill_groups_menu(self, menu: QMenu) -> None:
        self._fill(menu, "groups", "All Kinds", {name: name for name in GROUPS})

    def fill_tracks_menu(self, menu: QMenu) -> None:
        song = self._table.song
        numbers = {
            span.number for span in song.tracks[:_MOST_TRACKS]
        } | self._table.listing.filter.tracks
        names = {n: f"{n}  {on_one_line(song.track_name(n)[:40])}" for n in sorted(numbers)}
        self._fill(menu, "tracks", "All Tracks", names)

    def fill_channels_menu(self, menu: QMenu) -> None:
        records = self._table.song.records
        channels = records.p0[records.on_valid_channel()]
        used = {
            *np.flatnonzero(np.bincount(channels)).tolist(),
            *self._table.listing.filter.channels,
        }
        self._fill(
            menu, "channels", "All Channels", {n: f"Channel {shown(n)}" for n in sorted(used)}
        )

    def _fill(self, menu: QMenu, part: str, everything: str, labels: dict[Any, str]) -> None:
        chosen = getattr(self._table.listing.filter, part)
        menu.clear()
        menu.addAction(everything, lambda: self._change(**{part: frozenset()}))
        menu.addSeparator()
        for member, label in labels.items():
            add_ticked(menu, label, partial(self.toggle, part, member), member in chosen)

    def _group_button(self, name: str) -> QToolButton:
        button = tool_button(name, lambda: self.toggle("groups", name))
        button.setToolTip(f"Show only: {name}. Several can be chosen.")
        return button

    def _menu_button(self, name: str, fill: Callable[[QMenu], None]) -> QToolButton:
        def drop_down() -> None:
            self._show_state()
            fill(menu)
            pop_up_below(menu, button)

        button = tool_button(f"{name} ▾", drop_down)
        button.setAccessibleName(f"Filter by {name.lower()}")
        menu = QMenu(button)
        return button

    def _submit(self) -> None:
        if self._apply_expression():
            self._table.widget.setFocus()

    def _apply_expression(self) -> bool:
        self._pause.stop()
        return self._change(expression=self.field.text())

    def _change(self, **parts: Any) -> bool:
        return self._set(replace(self._table.listing.filter, **parts))

    def _set(self, wanted: RowFilter) -> bool:
        try:
            self._table.listing.set_filter(wanted)
        except MidiCsvError as error:
            self.field.point_at(error)
            self.refused.emit(str(error))
            return False
        except Cancelled:
            self._show_state()
            return False
        self.refused.emit("")
        self._warn()
        return True

    def _warn(self) -> None:
        from midicsv_gui.song.expressions import doubt_about

        expression = self._table.listing.filter.expression
        doubt = doubt_about(expression)
        if expression == self.field.text():
            self.field.point_at(doubt, doubted=True)
        notice = Notice("", topic="filter")
        if doubt is not None:
            before, after = expression[: doubt.start], expression[doubt.end :]
            quoted = f'{before}"{expression[doubt.start : doubt.end].strip("()")}"{after}'
            buttons = {"Add the Quotes": lambda: self.field.setText(quoted)}
            notice = Notice(doubt.args[0], "warning", buttons, "filter")
        self._table.document.notify(notice)

    def _show_state(self) -> None:
        wanted = self._table.listing.filter
        for name, button in self.groups.items():
            button.setChecked(name in wanted.groups)
        self.tracks.setChecked(bool(wanted.tracks))
        self.channels.setChecked(bool(wanted.channels))
        for setting, button in self._switches.items():
            button.setChecked(setting.value)
        sorting = self._table.listing.sorting
        self.sorted_by.setVisible(bool(sorting))
        keys = [f"{key.title} {'↓' if key.descending else '↑'}" for key in sorting]
        self.sorted_by.setText("".join(keys[:1]))
        self.sorted_by.setToolTip(f"Sorted by {', then '.join(keys)}. Click to clear the sorting.")


def _flip(setting: Setting[bool]) -> None:
    setting.set(not setting.value)
