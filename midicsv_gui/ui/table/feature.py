"""The table's commands, in the menus."""

from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QMenu

from midicsv_gui.song.kinds import SPECS, Family, Kind
from midicsv_gui.ui.settings.shared import PLAYING_ORDER
from midicsv_gui.ui.shell.shell import Shell
from midicsv_gui.ui.table.bars.filter_bar import FilterBar
from midicsv_gui.ui.table.bars.find_bar import FindBar
from midicsv_gui.ui.table.bars.formula_bar import FormulaBar
from midicsv_gui.ui.table.bars.go_to_bar import GoToBar
from midicsv_gui.ui.table.commands import clipboard, deleting, filling, rows
from midicsv_gui.ui.table.context_menu import add_context_menu
from midicsv_gui.ui.table.options import KEEP_SORTED, LINK_NOTES, NOTE_ROWS
from midicsv_gui.ui.table.pane import TablePane
from midicsv_gui.ui.table.table import Table
from midicsv_gui.ui.table.view.headers import fill_columns_menu


class TableFeature(QObject):
    def __init__(self, shell: Shell) -> None:
        super().__init__(shell)
        self._shell = shell
        self._add_finding()
        self._add_rows()
        self._add_cells()
        self._add_copying()
        self._add_filtering()
        self._add_sorting()
        self._add_switches()
        shell.for_every_document(partial(add_context_menu, shell))

    def _on_pane(
        self,
        menu: str,
        action_id: str,
        text: str,
        command: Callable[[TablePane], object],
        **options: Any,
    ) -> None:
        def run() -> None:
            pane = self._shell.page.view(TablePane)
            pane.commit_edit()
            command(pane)

        self._shell.commands.add(menu, action_id, text, run, **options)

    def _on_table(
        self,
        action_id: str,
        text: str,
        command: Callable[[Table], object],
        menu: str = "Table",
        **options: Any,
    ) -> None:
        def run(pane: TablePane) -> None:
            pane.setFocus()
            command(pane.table)

        self._on_pane(menu, action_id, text, run, **options)

    def _add_finding(self) -> None:
        def find(pane: TablePane, replacing: bool) -> None:
            pane.open_prompt(FindBar).show_replacement(replacing)

        def again(pane: TablePane, direction: int) -> None:
            if pane.prompt(FindBar).field.text():
                pane.prompt(FindBar).find_next(direction)
            else:
                find(pane, False)

        add = partial(self._on_pane, "Edit", group=30)
        add(
            "table.find",
            "&Find…",
            partial(find, replacing=False),
            shortcut="Ctrl+F",
            icon="magnify",
        )
        add("table.find-next", "Find &Next", partial(again, direction=1), shortcut="F3")
        add(
            "table.find-previous",
            "Find Pre&vious",
            partial(again, direction=-1),
            shortcut="Shift+F3",
        )
        add(
            "table.replace",
            "R&eplace…",
            partial(find, replacing=True),
            shortcut="Ctrl+H",
            icon="find-replace",
        )
        add("table.go-to", "&Go To…", lambda pane: pane.open_prompt(GoToBar), shortcut="Ctrl+G")

    def _add_rows(self) -> None:
        add = partial(self._on_table, group=10)
        add(
            "table.insert-row-below",
            "&Insert Row Below",
            rows.insert,
            shortcut=("Ctrl+I", "Ins"),
            icon="table-row-plus-after",
        )
        add(
            "table.insert-row-above",
            "Insert Row &Above",
            partial(rows.insert, below=False),
            shortcut="Ctrl+Shift+I",
        )
        self._shell.commands.menu("Table/Insert", 10)
        for spec in SPECS:
            if spec.family is not Family.STRUCTURE and spec.kind is not Kind.UNPARSED:
                insert = partial(rows.insert, kind=spec.kind)
                self._on_table(
                    f"table.insert.{spec.name.lower()}",
                    spec.name,
                    insert,
                    "Table/Insert",
                    group=list(Family).index(spec.family),
                )
        self._on_table(
            "table.insert.sysex-parameter",
            "SysEx &Parameter…",
            _insert_sysex_parameter,
            "Table/Insert",
            group=list(Family).index(Family.SYSEX),
        )
        add(
            "table.delete-rows",
            "Delete Rows",
            deleting.delete_rows,
            shortcut="Ctrl+Del",
            icon="table-row-remove",
        )
        add(
            "table.delete-whole-notes",
            "Delete &Whole Notes",
            partial(deleting.delete_rows, whole_notes=True),
            shortcut="Ctrl+Shift+K",
        )
        self._shell.commands.menu("Table/Move Rows", 10)
        add = partial(self._on_table, menu="Table/Move Rows")
        add(
            "table.move-rows-up",
            "Move Rows &Up",
            partial(rows.move, down=False),
            shortcut="Alt+Up",
            icon="arrow-up",
        )
        add(
            "table.move-rows-down",
            "Move Rows Dow&n",
            partial(rows.move, down=True),
            shortcut="Alt+Down",
            icon="arrow-down",
        )
        add("table.move-rows-into-time-order", "Move Rows into &Time Order", rows.sort_by_time)

        add = partial(self._on_table, group=30)
        add(
            "table.select-whole-rows",
            "Select W&hole Rows",
            rows.select_whole_rows,
            shortcut="Ctrl+K",
        )
        add(
            "table.go-to-other-end-of-note",
            "Go to &Other End of Note",
            rows.go_to_other_end,
            shortcut="Ctrl+Shift+G",
        )

    def _add_copying(self) -> None:
        menu = "Table/Copy and Paste"
        self._shell.commands.menu(menu, 30)
        add = partial(self._on_table, menu=menu)
        add(
            "table.copy-records-as-csv",
            "&Copy Records as CSV",
            partial(clipboard.copy_records, separator=", "),
            shortcut="Ctrl+Shift+C",
        )
        self._on_pane(
            menu, "table.copy-with-headings", "Copy With &Headings", TablePane.copy_with_headings
        )
        add(
            "table.paste-over-selected-rows",
            "&Paste Over Selected Rows",
            partial(clipboard.paste, replacing=True),
            shortcut="Ctrl+Shift+V",
        )

    def _add_cells(self) -> None:
        add = partial(self._on_pane, "Table", group=20)
        add(
            "table.edit-cell",
            "&Edit Cell",
            lambda pane: pane.edit_controller.open(),
            shortcut="F2",
            icon="pencil-outline",
        )
        add("table.edit-remark", "Edit Remark", TablePane.edit_remark, shortcut="Shift+F2")
        self._shell.commands.menu("Table/Fill", 20)
        fill = partial(self._on_table, menu="Table/Fill")
        fill("table.fill-down", "Fill &Down", filling.fill_down, shortcut="Ctrl+D")
        fill("table.fill-series", "Fill &Series", filling.fill_series, shortcut="Ctrl+R")
        fill("table.fill-ramp", "Fill &Ramp", filling.fill_ramp)
        add(
            "table.set-by-formula",
            "Set by For&mula…",
            lambda p: p.open_prompt(FormulaBar),
            shortcut="Ctrl+E",
            icon="function-variant",
        )

    def _add_filtering(self) -> None:
        self._shell.commands.menu("Table/Filter", 40)
        add = partial(self._on_pane, "Table/Filter", group=40)
        add(
            "table.filter",
            "&Filter by Expression…",
            lambda p: p.filter_bar.field.start(),
            shortcut="Ctrl+Shift+F",
            icon="filter-outline",
        )
        for title, fill in {
            "Filter by Kind": FilterBar.fill_groups_menu,
            "Filter by Track": FilterBar.fill_tracks_menu,
            "Filter by Channel": FilterBar.fill_channels_menu,
        }.items():
            menu = self._shell.commands.menu(f"Table/Filter/{title}", 40)
            menu.aboutToShow.connect(partial(self._fill_filter_menu, menu, fill))
        add("table.filter-again", "Filter A&gain", lambda pane: pane.table.listing.refilter())
        add(
            "table.clear-filter",
            "C&lear Filter",
            lambda pane: pane.filter_bar.clear(),
            icon="filter-off-outline",
        )

    def _fill_filter_menu(self, menu: QMenu, fill: Callable[[FilterBar, QMenu], None]) -> None:
        menu.clear()
        if self._shell.has_song:
            fill(self._shell.page.view(TablePane).filter_bar, menu)

    def _add_sorting(self) -> None:
        def again(pane: TablePane) -> None:
            for key in pane.table.listing.sorting[:1]:
                pane.table.listing.sort(key)

        self._shell.commands.menu("Table/Sort", 40)
        add = partial(self._on_pane, "Table/Sort")
        for way in ("ascending", "descending"):
            sort = partial(TablePane.sort, descending=way == "descending")
            add(f"table.sort-{way}", f"Sort &{way.capitalize()}", sort, icon=f"sort-{way}")
        add("table.sort-again", "Sort A&gain", again)
        add("table.clear-sorting", "&Clear Sorting", lambda pane: pane.table.listing.sort(None))

    def _add_switches(self) -> None:
        commands = self._shell.commands
        commands.add_toggle("Table", "&Playing Order", PLAYING_ORDER, shortcut="F4", group=40)
        commands.add_toggle("Table", "One Row a Note", NOTE_ROWS, shortcut="Shift+F4", group=40)
        commands.add_toggle("Table", "&Keep Rows in Time Order", KEEP_SORTED, group=50)
        commands.add_toggle("Table", "Note-offs Follow Their Notes", LINK_NOTES, group=50)
        fill_columns_menu(commands.menu("View/Table Columns", 30))


def _insert_sysex_parameter(table: Table) -> None:
    from midicsv_gui.ui.table.commands.new_sysex import insert_parameter

    insert_parameter(table)
