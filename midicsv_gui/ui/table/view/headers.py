"""The headings above the table and the row numbers beside it."""

from collections.abc import Callable
from functools import cache, partial

from PySide6.QtCore import QPoint, QPointF, QRect, QSize, Qt
from PySide6.QtGui import (
    QAction,
    QColor,
    QContextMenuEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPen,
)
from PySide6.QtWidgets import QHeaderView, QMenu, QWidget

from midicsv_gui.editing.cells.columns import COLUMNS, FIELDS, SPANS, Column, home
from midicsv_gui.song.finding import Severity
from midicsv_gui.song.kinds import SPECS, Family
from midicsv_gui.ui.table.model.model import TableModel
from midicsv_gui.ui.table.model.selection import CellSelection, Spot
from midicsv_gui.ui.table.model.sorting import SortKey
from midicsv_gui.ui.table.options import COLUMN_WIDTHS, HIDDEN_COLUMNS
from midicsv_gui.ui.table.view.grid import ICON_SIZE, PADDING, RIGHT, alignment
from midicsv_gui.ui.table.view.heading_choice import NO_HEADINGS
from midicsv_gui.ui.widgets.icons import icon
from midicsv_gui.ui.widgets.severity_icons import severity_icon
from midicsv_gui.ui.widgets.theme import colours

_STRIP = 4
_SAMPLES = {
    Column.TRACK: "Track",
    Column.TYPE: "Instrument_name_t",
    Column.FIELD_1: "Numerator",
    Column.FIELD_2: "Controller",
    Column.FIELD_3: "Velocity",
    Column.FIELD_4: "0000",
    Column.FIELD_5: "000",
    Column.DURATION: "Duration",
    Column.MEANING: "Closed Hi-Hat (F#2)",
    Column.REMARK: "Remark",
}
"""What sets each column's width, unless the song's length does."""


def toggle_column(column: Column) -> None:
    """One column besides Remark always stays."""
    hidden = set(HIDDEN_COLUMNS.value) ^ {column.name}
    if len(hidden | {Column.REMARK.name}) < len(COLUMNS):
        HIDDEN_COLUMNS.set(sorted(hidden))


def fill_columns_menu(menu: QMenu) -> None:
    def tick() -> None:
        for column, action in actions.items():
            action.setChecked(column.name not in HIDDEN_COLUMNS.value)

    actions: dict[Column, QAction] = {}
    for column in COLUMNS:
        actions[column] = menu.addAction(column.title, partial(toggle_column, column))
        actions[column].setCheckable(True)
    menu.addSeparator()
    menu.addAction("Reset Widths", lambda: COLUMN_WIDTHS.set({}))
    menu.aboutToShow.connect(tick)
    tick()


class Headings(QHeaderView):
    def __init__(self, model: TableModel, cells: CellSelection, parent: QWidget) -> None:
        super().__init__(Qt.Orientation.Horizontal, parent)
        self._model = model
        self._cells = cells
        self._widths: dict[Column, int] = {}
        self._remarks = False
        self._payloads_seen = 0
        self._longest = 0
        self._shown: object = None
        self.setAccessibleName("Column headings")
        self.setSectionsClickable(True)
        self.setMinimumSectionSize(24)
        self.setStretchLastSection(True)
        HIDDEN_COLUMNS.changed.connect(self.arrange)
        COLUMN_WIDTHS.changed.connect(self.arrange)
        self.sectionDoubleClicked.connect(self._sort_further)
        model.listing.sortingChanged.connect(self.viewport().update)
        cells.moved.connect(self._follow_cells)
        model.listing.changed.connect(self._look_for_remarks)
        model.listing.changed.connect(self._make_room_for_times)
        self._look_for_remarks()

    def reveal(self, column: Column) -> None:
        self._remarks = self._remarks or column is Column.REMARK
        if column.name in HIDDEN_COLUMNS.value:
            toggle_column(column)
        elif self.isSectionHidden(column):
            self.arrange()

    def arrange(self) -> None:
        """Give the columns the user's widths, or else widths that suit the song."""
        song = self._model.document.song
        end = self._longest = max(self._longest, self._end())
        samples = _SAMPLES | {
            Column.TIME: f"00{end}",
            Column.POSITION: max(song.bar_map().format(end), "000:0:000", key=len),
            Column.SECONDS: f"{song.tempo_map().seconds(end) // 60:02.0f}:00.000",
        }
        for column in COLUMNS:
            fitting = self.fontMetrics().horizontalAdvance(samples[column]) + 2 * PADDING + 1
            needless = column is Column.REMARK and not self._remarks
            self.setSectionHidden(column, needless or column.name in HIDDEN_COLUMNS.value)
            self.resizeSection(column, COLUMN_WIDTHS.value.get(column.name, fitting))
        shown = [column for column in COLUMNS if not self.isSectionHidden(column)]
        if shown and self._cells.column not in shown:
            self._cells.set_column(min(shown, key=lambda c: abs(c - self._cells.column)))

    def remember_width(self, column: Column, width: int) -> None:
        COLUMN_WIDTHS.set(COLUMN_WIDTHS.latest | {column.name: min(width, 2000)})

    def sort(self, column: Column, descending: bool, kind: int | None = None) -> None:
        """Sort by the field that the kind has in the column, or else that the heading names."""
        kind = self._model.heading_kind if kind is None else kind
        with self._model.document.reporting():
            self._model.listing.sort(
                SortKey(home(kind, column) if column in FIELDS else column, kind, descending)
            )

    def _sort_further(self, section: int) -> None:
        """Each double click goes on a step: ascending, descending, and then unsorted."""
        listing, column = self._model.listing, COLUMNS[section]
        if not listing.sorting or listing.sorting[0].column is not column:
            self.sort(column, False)
        elif listing.sorting[0].descending:
            listing.sort(None)
        else:
            self.sort(column, True, listing.sorting[0].kind)
        # The first click selected the whole column, which the next entry would overwrite.
        self._cells.pick(Spot(0 if listing.sorting else self._cells.spot.place, column))

    def _follow_cells(self) -> None:
        """Most moves stay in their column, and leave the headings as they are."""
        shown, self._shown = self._shown, (self._cells.column, self._model.named_kind)
        if shown != self._shown:
            self.viewport().update()

    def _end(self) -> int:
        return min(max(self._model.document.song.end_tick, 99_999), 10**12)

    def _make_room_for_times(self) -> None:
        if len(str(self._end())) > len(str(self._longest)):
            self.arrange()

    def _look_for_remarks(self) -> None:
        """Few songs have any, so their column takes no room until one has."""
        pool = self._model.document.song.records.pool
        seen, self._payloads_seen = self._payloads_seen, len(pool)
        if not self._remarks and any(payload.remark for payload in pool[seen:]):
            self._remarks = True
            self.arrange()

    def sizeHint(self) -> QSize:
        return QSize(0, self.fontMetrics().height() + 8)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._widths = {column: self.sectionSize(column) for column in COLUMNS}
        super().mousePressEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        widths, self._widths = self._widths, {}
        # Only the first to differ was dragged: the last column stretches by itself.
        if dragged := [c for c, width in widths.items() if self.sectionSize(c) != width]:
            self.remember_width(dragged[0], self.sectionSize(dragged[0]))

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        if (section := self.logicalIndexAt(event.pos())) >= 0:
            for way in ("Ascending", "Descending"):
                sort = partial(self.sort, COLUMNS[section], way == "Descending")
                menu.addAction(icon(f"sort-{way.lower()}"), f"Sort {way}", sort)
        listing = self._model.listing
        menu.addAction("Clear Sorting", lambda: listing.sort(None)).setEnabled(
            bool(listing.sorting)
        )
        menu.addSeparator()
        fill_columns_menu(menu)
        menu.popup(event.globalPos())

    def paintSection(self, painter: QPainter, rect: QRect, section: int) -> None:
        theme, kind, column = colours(), self._model.named_kind, COLUMNS[section]
        current = column is home(kind, self._cells.column)
        painter.fillRect(rect, theme.window)
        painter.fillRect(rect.right(), rect.top() + 4, 1, rect.height() - 8, theme.line)
        painter.fillRect(rect.left(), rect.bottom(), rect.width(), 1, theme.strong_line)
        margin = 2 if column in FIELDS else PADDING
        space, metrics = rect.adjusted(margin, 0, -PADDING, -1), self.fontMetrics()
        text = self._model.headings[column]
        align = RIGHT if kind == NO_HEADINGS and column in FIELDS else alignment(kind, column)
        painter.setPen(theme.accent if current else theme.text if text else theme.dim_text)
        if not text and (column not in SPANS[kind] or SPECS[kind].family is Family.LINE):
            # Other rows have something in this column, so it still needs a name.
            fits = metrics.horizontalAdvance(column.title) <= space.width()
            text, align = column.title if fits else column.title[-1], RIGHT
        painter.drawText(
            space, align, metrics.elidedText(text, Qt.TextElideMode.ElideRight, space.width())
        )
        for key in self._model.listing.sorting[:1]:
            if key.column is column:
                _paint_sort_mark(painter, rect, key.descending)


def _paint_sort_mark(painter: QPainter, section: QRect, descending: bool) -> None:
    """A chevron above the heading, where it takes none of a narrow column's width."""
    middle, top = section.center().x() + 0.5, section.top()
    tip, wings = (top + 4.5, top + 1.5) if descending else (top + 1.5, top + 4.5)
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(QPen(colours().accent, 1.6))
    painter.drawPolyline(
        [QPointF(middle - 4, wings), QPointF(middle, tip), QPointF(middle + 4, wings)]
    )
    painter.restore()


class Gutter(QHeaderView):
    """Each row's line number in the CSV, its worst finding and its track's colour."""

    def __init__(self, model: TableModel, cells: CellSelection, parent: QWidget) -> None:
        super().__init__(Qt.Orientation.Vertical, parent)
        self._model = model
        self._cells = cells
        self.setAccessibleName("Row numbers")
        self.setSectionsClickable(True)
        # With every row at the default height, Qt keeps nothing for each row.
        self.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.setMinimumSectionSize(1)

    def sizeHint(self) -> QSize:
        digits = "0" * max(len(str(len(self._model.document.song))), 3)
        return QSize(ICON_SIZE + self.fontMetrics().horizontalAdvance(digits) + _STRIP + 10, 0)

    def paintEvent(self, event: QPaintEvent) -> None:
        height = self.defaultSectionSize()
        with QPainter(self.viewport()) as painter:
            painter.fillRect(event.rect(), colours().window)
            painter.setFont(self.font())
            first = max(self.logicalIndexAt(event.rect().top()), 0)
            rows = self._model.listing.row_map.rows(
                first, first + event.rect().height() // height + 2
            )
            top = self.sectionViewportPosition(first)
            width, part_colour = self.width(), cache(self._model.document.tracks.part_colour)
            for row, selected in zip(rows.tolist(), self._cells.ranges.bits_at(rows), strict=True):
                rect = QRect(0, top, width, height)
                self._paint_row(painter, rect, row, bool(selected), part_colour)
                top += height

    def _paint_row(
        self,
        painter: QPainter,
        rect: QRect,
        row: int,
        selected: bool,
        part_colour: Callable[[int, int], QColor],
    ) -> None:
        theme, document, line = colours(), self._model.document, self._model.line(row)
        if selected:
            painter.fillRect(rect, theme.selection)
        track = document.song.records.track.item(row)
        in_track = track > 0 and SPECS[line.kind].family is not Family.LINE
        strip = rect.adjusted(rect.width() - _STRIP, 0, 0, 0)
        voiced = SPECS[line.kind].family is Family.CHANNEL
        channel = document.song.records.p0.item(row) if voiced else -1
        colour = part_colour(track, channel) if in_track else theme.line
        painter.fillRect(strip, colour)
        painter.setPen(theme.text if selected else theme.dim_text)
        painter.drawText(rect.adjusted(0, 0, -_STRIP - 4, -1), RIGHT, str(row + 1))
        if severities := {findings[0].severity for findings in line.findings.values()}:
            worst = Severity.ERROR if Severity.ERROR in severities else Severity.WARNING
            corner = QPoint(3, rect.center().y() - ICON_SIZE // 2 + 1)
            severity_icon(worst).paint(painter, QRect(corner, QSize(ICON_SIZE, ICON_SIZE)))
