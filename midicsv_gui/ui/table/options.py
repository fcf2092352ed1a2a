"""The table's settings."""

from __future__ import annotations

from typing import TYPE_CHECKING

from midicsv_gui.editing.cells.columns import COLUMNS, WHOLE_ROW, Column, columns_in
from midicsv_gui.midi.numbering import Numbering
from midicsv_gui.song.song import Song
from midicsv_gui.ui.settings.numbering import numbering
from midicsv_gui.ui.settings.setting import Setting
from midicsv_gui.ui.settings.shared import CARRY_BENDS

if TYPE_CHECKING:
    from midicsv_gui.editing.cells.writer import Writer

KEEP_SORTED = Setting("table/keep-sorted", False)
LINK_NOTES = Setting("table/link-notes", True)
NOTE_ROWS = Setting("table/one-row-a-note", False)

_NAMES = {column.name for column in COLUMNS}

HIDDEN_COLUMNS = Setting[list[str]](
    "table/hidden-columns", [], valid=lambda names: set(names) < _NAMES
)
COLUMN_WIDTHS = Setting[dict[str, int]](
    "table/column-widths",
    {},
    valid=lambda widths: all(type(w) is int and 0 < w < 5000 for w in widths.values()),
)
"""The widths of the columns that the user has resized."""


def shown_columns(bits: int = WHOLE_ROW) -> list[Column]:
    """Those of the columns that the user has not hidden."""
    return [column for column in columns_in(bits) if column.name not in HIDDEN_COLUMNS.value]


def links_notes() -> bool:
    """Whether an entry changes whole notes. It must while their note-offs are hidden."""
    return LINK_NOTES.value or NOTE_ROWS.value


def new_writer(song: Song, counting: Numbering | None = None) -> Writer:
    """A writer that follows the user's settings, but for the first number of any `counting`."""
    from midicsv_gui.editing.cells.writer import EntryOptions, Writer

    first = (counting or numbering()).first_number
    options = EntryOptions(
        numbering()._replace(first_number=first),
        KEEP_SORTED.value,
        links_notes(),
        CARRY_BENDS.value,
        NOTE_ROWS.value,
    )
    return Writer(song, options)
