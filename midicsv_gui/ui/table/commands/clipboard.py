"""Copying and pasting whole records or cells."""

import re
from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QMimeData
from PySide6.QtGui import QGuiApplication

from midicsv_gui.editing.cells.columns import COLUMNS, Column, columns_in, field_at, home
from midicsv_gui.editing.new_rows import paste_records
from midicsv_gui.editing.notes.note_events import with_whole_notes
from midicsv_gui.editing.notes.pasting import Rescaling, pasted_at
from midicsv_gui.progress import Progress
from midicsv_gui.song.arrays import Ints, as_rows
from midicsv_gui.song.draft import add_events
from midicsv_gui.song.edit import Edit
from midicsv_gui.song.kinds import BY_NAME, Kind, is_event
from midicsv_gui.song.records import MISSING, Col
from midicsv_gui.song.song import Song
from midicsv_gui.ui.settings.numbering import FIRST_NUMBER
from midicsv_gui.ui.settings.shared import CARRY_BENDS
from midicsv_gui.ui.table.commands import cell_blocks
from midicsv_gui.ui.table.commands.cell_pasting import paste_cells
from midicsv_gui.ui.table.model.cells import offset
from midicsv_gui.ui.table.model.ranges import Ranges
from midicsv_gui.ui.table.options import KEEP_SORTED, NOTE_ROWS, shown_columns
from midicsv_gui.ui.table.table import Table
from midicsv_gui.ui.widgets.clipboard_division import note_division, noted_rescaling
from midicsv_gui.words import counted

_SHAPE = "application/x-midicsv-gui-shape"
"""Says whether the text is records or cells, where that cannot be told by looking."""
_THIRD_FIELD = re.compile(r"^(?:[^,;:|\t\n]*[,;\t]){2}[ \"]*(\w+)", re.MULTILINE)
"""The type of a record. A position such as 1|2|000 before it shows that these are cells."""


def copy(table: Table) -> None:
    chosen = table.cells.chosen()
    if chosen.whole:
        copy_records(table)
    elif len(chosen):
        _copy_cells(table, chosen, _columns(table, chosen), with_headings=False)


def copy_with_headings(table: Table, columns: list[Column]) -> None:
    """Copy those columns of the selected rows or, from a single cell, of all listed rows."""
    if table.cells.chosen().single:
        table.cells.choose(Ranges.of(np.sort(table.row_map.rows())), None, showing=False)
    if len(rows := table.cells.chosen().rows):
        _copy_cells(table, Ranges.of(rows), columns, with_headings=True)


def copy_records(
    table: Table, separator: str = "\t", rows: Ints | None = None, whole_notes: bool = False
) -> None:
    """Copy the given or the selected rows, in file order so that a paste is in order too."""
    from midicsv_gui.formats.clipboard import records_to_text

    chosen = table.cells.chosen().rows if rows is None else rows
    completing = whole_notes or NOTE_ROWS.value

    def spell(song: Song, _: Progress) -> tuple[str, Ints]:
        rows = with_whole_notes(song, chosen, CARRY_BENDS.value) if completing else chosen
        return records_to_text(song.records.take(rows), separator), rows

    text, copied = table.work("Copying", spell)
    _put(table, text, b"records")
    table.report(f"Copied {counted(len(copied), 'record')}.{_numbering_remark(table, copied)}")


def _copy_cells(table: Table, chosen: Ranges, columns: list[Column], with_headings: bool) -> None:
    rows = table.row_map.as_seen(chosen.rows)
    text = table.work(
        "Copying", lambda song, report: cell_blocks.spell(song, rows, columns, chosen, report)
    )
    headings = cell_blocks.heading_line(table.song, rows, columns) if with_headings else ""
    _put(table, headings + text, b"cells")
    table.cells.copied = int(rows[0]), len(rows)
    what = (
        f"{counted(len(rows), 'row')} with headings"
        if headings
        else counted(len(rows) * len(columns), "cell")
    )
    table.report(f"Copied {what}.{_numbering_remark(table, rows, columns)}")


def _numbering_remark(table: Table, rows: Ints, columns: Sequence[Column] = COLUMNS) -> str:
    """A reminder if the cells are numbered otherwise on the clipboard than in the window."""
    if not FIRST_NUMBER.value:
        return ""
    kinds = np.flatnonzero(np.bincount(table.song.records.kind[rows])).tolist()
    if any(offset(field) for k in kinds for c in columns if (field := field_at(k, c))):
        return " On the clipboard, channels and programs count from 0, as in files."
    return ""


def paste(table: Table, replacing: bool = False) -> None:
    """Records are inserted where the user last pointed; anything else is written over cells."""
    data = QGuiApplication.clipboard().mimeData()
    text = data.text() if data else ""
    if not text or text.isspace():
        table.report("The clipboard holds no text.")
        return
    shape = data.data(_SHAPE).data()
    if shape == b"records" or (shape != b"cells" and _has_records(table, text)):
        _paste_records(table, text, noted_rescaling(data, table.song), replacing)
    elif table.cells.row is not None:
        columns, remarks = paste_cells(table, text)
        rows = table.cells.chosen().rows
        if said := f"{remarks}{_numbering_remark(table, rows, columns)}".strip():
            table.report(said)


def _put(table: Table, text: str, shape: bytes) -> None:
    data = QMimeData()
    data.setText(text)
    data.setData(_SHAPE, shape)
    note_division(data, table.song)
    QGuiApplication.clipboard().setMimeData(data)


def _has_records(table: Table, text: str) -> bool:
    """Cells can look like records, but not under headings or on a selection of their columns."""
    chosen = table.cells.chosen()
    if not chosen.whole and shown_columns(chosen.columns)[2:3] == [Column.TYPE]:
        return False
    line = text[:2000].partition("\n")[0].split("\t")
    if len(line) > 1 and cell_blocks.headed_columns(line, Kind.NOTE_ON):
        return False
    return any(name.lower() in BY_NAME for name in _THIRD_FIELD.findall(text[:20_000]))


def _columns(table: Table, chosen: Ranges) -> list[Column]:
    if chosen.single:
        return [home(table.song.records.kind.item(chosen.rows[0]), columns_in(chosen.columns)[0])]
    return shown_columns(chosen.columns)


def _paste_records(table: Table, text: str, rescaling: Rescaling, replacing: bool) -> None:
    from midicsv_gui.formats.clipboard import records_from_text

    selected, current = table.cells.listed(), table.cells.row
    # Below the current row is no place for them where rows are sorted or note-offs are hidden.
    by_time = KEEP_SORTED.value or NOTE_ROWS.value or bool(table.listing.sorting)
    everything = selected.whole and len(selected) == len(table.row_map) and not table.listing.filter
    document = table.document
    track, channel = document.active_track.value, document.active_channel.value
    tick = document.cursor.value if document.here.cursor_moved else None
    own = next((span for span in table.song.tracks if span.number == track), None)
    if document.here.row is not None or replacing:
        own = None

    def build(song: Song, _: Progress) -> tuple[Edit, Rescaling]:
        records = records_from_text(text)
        has_header = len(records.rows_of(Kind.HEADER)) > 0
        # A Header brings its own division along.
        used = rescaling._replace(new=rescaling.old) if has_header else rescaling
        records = records.with_columns({Col.TIME: used.applied(records.time)})
        old = selected.rows if replacing or (everything and has_header) else as_rows([])
        if NOTE_ROWS.value and len(old):
            old = with_whole_notes(song, old, CARRY_BENDS.value)
        if own is None or not (len(records) and is_event(records.kind).all()):
            return paste_records(song, records, old, current, by_time), used
        # The user has left the current row for another track, or for the cursor.
        if (records.time == MISSING).any():
            return paste_records(song, records, old, own.stop, False), used
        if tick is not None:
            records = pasted_at(song, records, tick, 1, track, channel)
        elif (records.track == records.track[0]).all():
            records = records.with_columns({Col.TRACK: track})
        return add_events(song, records), used

    edit, used = table.work("Pasting", build)
    if change := table.document.apply(edit.named("Paste")):
        table.cells.choose_rows(change.inserted_rows)
        said = used.report(counted(len(change.inserted_rows), "record"))
        table.report(said + _numbering_remark(table, change.inserted_rows))
