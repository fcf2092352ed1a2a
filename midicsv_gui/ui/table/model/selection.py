"""The selected cells, in step with the rows that the document has selected."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QItemSelection, QItemSelectionModel, QItemSelectionRange, Signal

from midicsv_gui.editing.cells.columns import COLUMNS, WHOLE_ROW, Column, bits_of
from midicsv_gui.song.arrays import Ints, IntsLike, as_rows, distinct, mask_of, runs
from midicsv_gui.song.edit import Change
from midicsv_gui.ui.table.model.model import TableModel
from midicsv_gui.ui.table.model.ranges import Ranges
from midicsv_gui.ui.table.model.row_map import RowMap
from midicsv_gui.ui.widgets.model_index import Index

Command = QItemSelectionModel.SelectionFlag

_MIRRORED_PLACES = 60


class Spot(NamedTuple):
    place: int
    column: Column


class Block(NamedTuple):
    """A rectangle of cells, with its edges included."""

    top: int
    bottom: int
    columns: int


class CellSelection(QItemSelectionModel):
    """As in a spreadsheet, a range is stretched from the current cell, which stays put.

    Qt visits every cell that it knows to be selected, so its commands are carried out on arrays
    and it is told only of the cells near the current one: enough for screen readers.
    """

    moved = Signal()
    """The selection or the current cell has changed."""
    sightRequested = Signal()

    def __init__(self, model: TableModel) -> None:
        super().__init__(model, model)
        self._model = model
        self._document = model.document
        self.ranges = Ranges.of(model.document.selection.rows)
        """The selected cells, which may include rows that a filter hides."""
        self.column = Column.TRACK
        self._settled = Ranges.of()
        """The selected ranges besides the one that is being stretched."""
        self._row = model.document.selection.current
        self.copied: tuple[int, int] | None = None
        """The top row and the height of the cells that were copied last."""
        self._block_cache: tuple[Ranges, RowMap, Block | None] | None = None
        self._mirrored: tuple[Ranges, RowMap, int] | None = None
        self._quiet = False
        self._far_corner: Spot | None = None
        self._stretching = Command.Select
        self.currentChanged.connect(self._note_current)
        model.listing.changed.connect(self._follow)
        model.document.selection.changed.connect(self._adopt)
        self._settle()

    @property
    def row(self) -> int | None:
        """The current row of the song; None only while no row is listed."""
        return self._model.row_at(self.currentIndex().row())

    @property
    def spot(self) -> Spot:
        return Spot(self.currentIndex().row(), self.column)

    @property
    def far_corner(self) -> Spot:
        """The moving corner of the range that is being stretched."""
        return self._far_corner or self.spot

    def covers(self, spot: Spot) -> bool:
        rows = self._model.listing.row_map.rows(spot.place, spot.place + 1)
        return bool((self.ranges.bits_at(rows) >> spot.column & 1).any())

    def listed(self) -> Ranges:
        return self.ranges.within(self._model.listing.row_map)

    def rectangle(self) -> Block | None:
        """The selection, if it is one rectangle of cells and not whole rows."""
        ranges, row_map = self.ranges, self._model.listing.row_map
        if self._block_cache is None or self._block_cache[:2] != (ranges, row_map):
            block = None
            if len(ranges) and not ranges.whole and (ranges.bits == ranges.columns).all():
                places = row_map.places(ranges.rows)
                if len(places) and np.ptp(places) == len(places) - 1:
                    block = Block(int(places.min()), int(places.max()), ranges.columns)
            self._block_cache = ranges, row_map, block
        return self._block_cache[2]

    def chosen(self) -> Ranges:
        """What a command works on: the selected cells that are listed, else the current one."""
        listed = self.listed()
        return listed if len(listed) or self.row is None else Ranges.of(self.row, 1 << self.column)

    def choose(
        self, ranges: Ranges, row: int | None, column: Column | None = None, showing: bool = True
    ) -> None:
        """Select, make a cell current and, if `showing`, bring it into sight."""
        self.ranges, self._settled = ranges, Ranges.of()
        self._far_corner, self._stretching = None, Command.Select
        self._row = self.row if row is None else row
        self.column = self.column if column is None else column
        self._publish()
        if showing:
            self.sightRequested.emit()

    def choose_cell(self, row: int, column: Column) -> None:
        self._model.listing.reveal(row, ends=True)
        self.choose(Ranges.of(row, 1 << column), row, column)

    def choose_rows(self, rows: IntsLike) -> None:
        rows = distinct(rows)
        self._model.listing.reveal(rows)
        seen = self._model.listing.row_map.as_seen(rows)
        self.choose(Ranges.of(rows), int(seen[0]) if len(seen) else None)

    def pick(self, spot: Spot, whole: Command = Command.NoUpdate, adding: bool = False) -> None:
        """Start a range, of `whole` rows or columns if so given. Adding one twice removes it."""
        row = self._model.row_at(spot.place)
        if row is None:
            return
        again = adding and self.covers(spot)
        self._settled = self.ranges if adding else Ranges.of()
        self._stretching = Command.Deselect if again else Command.Select
        self._row, self.column = row, spot.column
        self._point()
        self.stretch(spot, whole)
        self._lead()

    def stretch(self, spot: Spot, whole: Command = Command.NoUpdate) -> None:
        if self.row is None:
            return
        self._row, self._far_corner = self.row, spot
        top, bottom = sorted((self.spot.place, spot.place))
        left, right = sorted((self.column, spot.column))
        block = QItemSelectionRange(self._model.index(top, left), self._model.index(bottom, right))
        self.ranges = _applied(self._settled, self._block(block, whole), self._stretching)
        self._publish()

    def set_column(self, column: Column) -> None:
        """Move the current cell to the column, leaving the selection as it is."""
        self.column = column
        self._settle()

    def audition(self) -> None:
        if self.row is not None:
            self._document.auditionRequested.emit(np.array([self.row]))

    def select(self, selection: QItemSelection | Index, command: Command) -> None:
        if self._quiet or self._model.resizing or command == Command.NoUpdate:
            return
        if not isinstance(selection, QItemSelection):
            selection = QItemSelection(selection, selection)
        if command & Command.Clear:
            self._settled = Ranges.of()
        elif not command & Command.Current:
            self._settled = self.ranges
        self.ranges = self._settled
        for at in range(selection.count()):
            self.ranges = _applied(self.ranges, self._block(selection.at(at), command), command)
        self._publish()

    def _mirror(self) -> None:
        near = self.spot.place
        mirrored, self._mirrored = self._mirrored, (self.ranges, self._model.listing.row_map, near)
        if mirrored == self._mirrored:
            return
        first = max(near - _MIRRORED_PLACES, 0)
        bits = self.ranges.bits_at(self._model.listing.row_map.rows(first, near + _MIRRORED_PLACES))
        index = self._model.index
        cells = QItemSelection()
        for columns in set(bits.tolist()) - {0}:
            across = runs(np.flatnonzero(columns >> np.arange(len(COLUMNS)) & 1))
            for top, bottom in zip(*runs(first + np.flatnonzero(bits == columns)), strict=True):
                for left, right in zip(*across, strict=True):
                    cells.select(index(top, left), index(bottom - 1, right - 1))
        with self._quietly():
            super().select(cells, Command.ClearAndSelect)

    @contextmanager
    def _quietly(self) -> Iterator[None]:
        was, self._quiet = self._quiet, True
        try:
            yield
        finally:
            self._quiet = was

    def _block(self, block: QItemSelectionRange, command: Command) -> Ranges:
        row_map = self._model.listing.row_map
        if not block.isValid():
            return Ranges.of()
        tall = command & Command.Columns
        rows = row_map.rows() if tall else row_map.rows(block.top(), block.bottom() + 1)
        if row_map.order is not None:
            few = len(rows) < row_map.size // 100
            rows = np.sort(rows) if few else np.flatnonzero(mask_of(rows, row_map.size))
        wide = command & Command.Rows
        return Ranges.of(
            rows, WHOLE_ROW if wide else bits_of(range(block.left(), block.right() + 1))
        )

    def _note_current(self, index: Index) -> None:
        if index.isValid() and not self._quiet and not self._model.resizing:
            self._row, self.column = self.row, COLUMNS[index.column()]
            self._far_corner = None
            self._publish()

    def _publish(self) -> None:
        document = self._document
        before = document.selection.current
        self._settle()
        document.selection.set(self.ranges.rows, self._row, self)
        if self._row != before:
            self._lead()

    def _lead(self) -> None:
        """The active track and the cursor go to the current row."""
        document = self._document
        if self._row is None:
            return
        record = document.song.records[self._row]
        if record.track in document.song.track_numbers:
            if not document.here.keeps_part:
                document.active_track.set(record.track)
            if record.time >= 0:
                document.cursor.set(record.time)

    def _adopt(self, source: object) -> None:
        if source is self:
            return
        selection = self._document.selection
        self._far_corner, self._stretching = None, Command.Select
        listing = self._model.listing
        self.ranges, self._settled = self._shared_rows(), Ranges.of()
        self._row = self._row if selection.current is None else selection.current
        if self._row is not None and not listing.row_map.shows(self._row):
            near = np.r_[listing.stand_ins(as_rows(self._row)), self.ranges.rows]
            self._row = next(iter(listing.row_map.only_shown(near)[:1].tolist()), self._row)
        self._settle()
        if selection.current is not None:
            self.sightRequested.emit()

    def _shared_rows(self) -> Ranges:
        """The rows that the document has selected. A hidden note-off selects its note's row."""
        rows = self._document.selection.rows
        return Ranges.of(self._model.listing.stand_ins(rows))

    def _follow(self, change: Change | None) -> None:
        if change is not None and not change.keeps_rows:
            self.ranges = self._shared_rows() if self.ranges.whole else self.ranges.follow(change)
            self._settled = Ranges.of()
            self._row = self._document.selection.current
        if self._model.rowCount() <= self.far_corner.place or self._row != self.row:
            self._far_corner = None
        self._settle()

    def _settle(self) -> None:
        self._point()
        self._mirror()
        self.moved.emit()

    def _point(self) -> None:
        """Put Qt's current cell on the current row or, if that is hidden, near it."""
        row_map = self._model.listing.row_map
        place = self.currentIndex().row()
        if self._row is not None and self._row != self.row and len(row_map):
            place = row_map.place(self._row)
        index = self._model.index(max(min(place, len(row_map) - 1), 0), self.column)
        with self._quietly():
            self.setCurrentIndex(index, Command.NoUpdate)


def _applied(ranges: Ranges, block: Ranges, command: Command) -> Ranges:
    if command & Command.Deselect:
        return ranges.combined(block, _without)
    if not command & (Command.Select | Command.Toggle):
        return ranges
    if not len(ranges):
        return block
    return ranges.combined(block, np.bitwise_xor if command & Command.Toggle else np.bitwise_or)


def _without(bits: Ints, others: Ints) -> Ints:
    return bits & ~others
