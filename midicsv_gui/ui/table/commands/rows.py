"""Inserting, duplicating, deleting and moving rows."""

import numpy as np

from midicsv_gui.editing.cells.columns import FIELDS, SPANS
from midicsv_gui.editing.cells.lines import comment
from midicsv_gui.editing.new_rows import insert_record, record_at_tick, record_beside
from midicsv_gui.editing.notes.note_events import with_whole_notes
from midicsv_gui.editing.notes.notes import doubling
from midicsv_gui.errors import MidiCsvError
from midicsv_gui.progress import Progress
from midicsv_gui.song.arrays import runs
from midicsv_gui.song.draft import Draft
from midicsv_gui.song.edit import Edit
from midicsv_gui.song.kinds import SPECS, Family, Kind, is_event
from midicsv_gui.song.notes.pairing import with_partners
from midicsv_gui.song.records import Record
from midicsv_gui.song.song import Song
from midicsv_gui.ui.table.model.ranges import Ranges
from midicsv_gui.ui.table.options import NOTE_ROWS, links_notes
from midicsv_gui.ui.table.table import Table


def insert(table: Table, below: bool = True, kind: Kind | None = None) -> None:
    """Without a kind, a row like the current one. A note comes with its note-off."""
    song, row = table.song, table.cells.row
    alike = kind is None
    if kind is None:
        current = Kind.NOTE_ON if row is None else song.records[row].kind
        kind = current if current < Kind.END_TRACK else Kind.NOTE_ON
        kind = Kind.NOTE_ON if kind is Kind.NOTE_OFF and links_notes() else kind
    if kind is Kind.COMMENT:
        at, record = 0 if row is None else row + below, comment()
    else:
        at, record = new_record(table, kind, below, alike)
    change = table.document.apply(insert_record(song, at, record, links_notes()))
    assert change is not None
    first_value = FIELDS[SPECS[kind].family is Family.CHANNEL]
    column = SPANS[kind][0] if SPANS[kind] else first_value
    table.cells.choose_cell(int(change.inserted_rows[0]), column)


def new_record(
    table: Table, kind: Kind, below: bool = True, alike: bool = False
) -> tuple[int, Record]:
    """A record for the place that the user chose last, and the row that it goes in front of."""
    document, song = table.document, table.song
    if document.here.row is not None or not song.tracks:
        return record_beside(song, table.cells.row, below, kind, alike)
    part = document.active_track.value, document.active_channel.value
    return record_at_tick(song, *part, document.cursor.value, below, kind, alike)


def duplicate(table: Table) -> None:
    """Each copy goes right below its row, so that the track stays in order."""
    chosen, linked = table.cells.chosen(), links_notes()
    if not len(chosen):
        return

    def build(song: Song, _: Progress) -> tuple[Edit, Ranges]:
        rows = with_whole_notes(song, chosen.rows) if linked else chosen.rows
        edit, copies = doubling(song, rows, song.records.take(rows))
        own = copies[np.searchsorted(rows, chosen.rows)]
        order = np.argsort(own)
        return edit.named("Duplicate rows"), Ranges(own[order], chosen.bits[order])

    edit, selected = table.work("Duplicating", build)
    table.document.apply(edit)
    table.listing.reveal(selected.rows)
    table.cells.choose(selected, int(selected.rows[0]))


def move(table: Table, down: bool) -> None:
    """Move the selected rows past the next row that is listed."""
    if table.row_map.order is not None:
        raise MidiCsvError(
            "Rows can be moved only while the table is in file order and not sorted."
        )
    places = table.row_map.places(table.cells.chosen().rows)
    if not len(places) or (places[-1] == len(table.row_map) - 1 if down else places[0] == 0):
        return
    # Each stretch of selected rows shifts by one, and its neighbour jumps to its other end.
    starts, stops = runs(places)
    sources = np.r_[places, stops if down else starts - 1]
    goals = np.r_[places + (1 if down else -1), starts if down else stops - 1]
    listed = table.row_map.rows()
    table.document.apply(Edit.move(listed[sources], listed[goals], "Move rows"))
    table.cells.sightRequested.emit()


def sort_by_time(table: Table) -> None:
    """Moves the selected events to their places in their tracks."""
    rows = table.cells.chosen().rows
    if NOTE_ROWS.value:
        rows = with_partners(table.song.partner, rows)
    events = rows[is_event(table.song.records.kind[rows])]

    def build(song: Song) -> Edit:
        draft = Draft(song)
        draft.place(events)
        return draft.edit("Move into place")

    if table.document.apply(table.work("Sorting", lambda song, _: build(song))) is None:
        table.report("These rows are in place already.")
    table.cells.sightRequested.emit()


def select_whole_rows(table: Table) -> None:
    table.cells.choose(Ranges.of(table.cells.chosen().rows), None)


def go_to_other_end(table: Table) -> None:
    row = table.cells.row
    other = -1 if row is None else table.song.partner.item(row)
    if other < 0:
        table.report("This row is not one of the two ends of a note.")
    else:
        table.cells.choose_cell(other, table.cells.column)
