"""The list of tracks: its selection, its switches under the mouse, its keys and dragging."""

from collections.abc import Sequence
from functools import reduce

from PySide6.QtCore import QEvent, QItemSelection, QItemSelectionModel, QPoint, QRect, Qt, Signal
from PySide6.QtGui import QHelpEvent, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QRegion
from PySide6.QtWidgets import QApplication, QListView, QToolTip

from midicsv_gui.song.parts.parts import parts_are_channels
from midicsv_gui.ui.tracks import switches
from midicsv_gui.ui.tracks.delegate import LineDelegate, Places
from midicsv_gui.ui.tracks.lines import Line
from midicsv_gui.ui.tracks.model import TrackModel
from midicsv_gui.ui.tracks.switches import Switch
from midicsv_gui.ui.widgets.model_index import Index
from midicsv_gui.ui.widgets.plain_table import commit_editor
from midicsv_gui.ui.widgets.theme import colours

Key = Qt.Key
Modifier = Qt.KeyboardModifier
Select = QItemSelectionModel.SelectionFlag

_SWITCH_KEYS: dict[int, Switch] = {
    Key.Key_V: Switch.SHOW,
    Key.Key_M: Switch.MUTE,
    Key.Key_S: Switch.SOLO,
}
_SWITCH_TIPS = {
    Switch.SHOW: "Show in the roll (V). Ctrl+click shows only this.",
    Switch.MUTE: "Mute (M)",
    Switch.SOLO: "Solo (S). Ctrl+click solos only this.",
}


class TrackList(QListView):
    dropped = Signal(int)
    """The selected tracks were dragged in front of the track with this index."""
    deleteRequested = Signal()
    colourRequested = Signal()
    instrumentRequested = Signal()
    currentLineChanged = Signal()

    def __init__(self, model: TrackModel) -> None:
        super().__init__()
        self._model = model
        self._delegate = LineDelegate(model, self)
        self._pressed_at: QPoint | None = None
        self._drop_row: int | None = None
        self._on_channel = parts_are_channels(model.document.song)
        """Whether the current line follows the active channel, and not only the active track."""
        self._meters: dict[int, QRect] = {}
        """Where the meter of each visible row was last painted."""
        self._stale_meters: dict[int, QRect] = {}
        model.modelReset.connect(self._forget_meters)
        self.setAccessibleName("Tracks")
        self.setModel(model)
        self.setItemDelegate(self._delegate)
        self.setUniformItemSizes(True)
        self.setFrameShape(QListView.Shape.NoFrame)
        self.setSelectionMode(QListView.SelectionMode.ExtendedSelection)
        self.setEditTriggers(QListView.EditTrigger.NoEditTriggers)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        model.refreshed.connect(self._show_active_track)
        model.document.active_track.changed.connect(self._show_active_track)
        model.document.active_channel.changed.connect(self._show_active_channel)
        model.document.settleRequested.connect(self.commit_name)

    @property
    def line(self) -> Line | None:
        """The current line of the list."""
        index = self.currentIndex()
        return self._model.lines[index.row()] if index.isValid() else None

    def selected_lines(self) -> list[Line]:
        """The selected lines, or the current one if none is selected."""
        rows = sorted(index.row() for index in self.selectedIndexes())
        return [self._model.lines[row] for row in rows] or ([self.line] if self.line else [])

    def select_tracks(self, tracks: Sequence[int]) -> None:
        wanted = {(track, None) for track in tracks}
        rows = [row for row, line in enumerate(self._model.lines) if line.key in wanted]
        selection = QItemSelection()
        for row in rows:
            selection.select(self._model.index(row), self._model.index(row))
        if self.currentIndex().row() not in rows:
            self.selectionModel().setCurrentIndex(self._model.index(rows[0]), Select.NoUpdate)
        self.selectionModel().select(selection, Select.ClearAndSelect)

    def rename(self) -> None:
        if line := self.line:
            self.select_tracks([line.track])
            self.edit(self.currentIndex())

    def commit_name(self) -> None:
        commit_editor(self)

    def places(self, row: int) -> Places:
        return self._delegate.places(
            self.visualRect(self._model.index(row)), self._model.lines[row]
        )

    def rows_in_sight(self) -> range:
        first, last = (self.indexAt(QPoint(0, y)).row() for y in (0, self.viewport().height() - 1))
        return range(max(first, 0), last + 1 if last >= 0 else len(self._model.lines))

    def show_levels(self) -> None:
        if not self.isVisible():
            return
        changed = self._model.read_levels()
        for row, meter in self._meters.items():
            line = self._model.lines[row]
            if any((line.number, part.channel) in changed for part in line.parts):
                self._stale_meters[row] = meter
                self.viewport().update(meter)

    def _forget_meters(self) -> None:
        self._meters, self._stale_meters = {}, {}

    def currentChanged(self, current: Index, previous: Index) -> None:
        super().currentChanged(current, previous)
        if line := self.line:
            self._on_channel = line.channel is not None
            self._model.document.set_part(line.number, line.channel)
        self.currentLineChanged.emit()

    def _show_active_track(self) -> None:
        if self.line is None or self.line.number != self._model.document.active_track.value:
            self._go_to_active_line()

    def _show_active_channel(self) -> None:
        document, line = self._model.document, self.line
        self._on_channel |= parts_are_channels(document.song)
        if line and self._on_channel and line.channel != document.active_channel.value:
            self._go_to_active_line()

    def _go_to_active_line(self) -> None:
        document, lines = self._model.document, self._model.lines
        rows = [row for row, line in enumerate(lines) if line.number == document.active_track.value]
        channel = document.active_channel.value if self._on_channel else None
        if rows := [row for row in rows if lines[row].channel == channel] or rows:
            index = self._model.index(rows[0])
            self.selectionModel().setCurrentIndex(index, Select.ClearAndSelect)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pressed_at = None
        if not self._press_control(event):
            super().mousePressEvent(event)
            if event.button() == Qt.MouseButton.LeftButton and self._row_at(event) >= 0:
                self._pressed_at = event.position().toPoint()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if self._press_control(event) or (row := self._row_at(event)) < 0:
            return
        self.setCurrentIndex(self._model.index(row))
        if self._model.lines[row].channel is None:
            self.rename()
        else:
            self.instrumentRequested.emit()

    def _row_at(self, event: QMouseEvent) -> int:
        return self.indexAt(event.position().toPoint()).row()

    def _press_control(self, event: QMouseEvent) -> bool:
        """Work the switch, arrow or swatch under the pointer, if there is one."""
        self._model.refresh()
        row, point = self._row_at(event), event.position().toPoint()
        if row < 0 or event.button() != Qt.MouseButton.LeftButton:
            return False
        line, places = self._model.lines[row], self.places(row)
        if switch := places.switch_at(point):
            if event.modifiers() & Modifier.ControlModifier:
                switches.isolate(self._model.document, line, switch)
            else:
                switches.toggle(self._model.document, [line], switch)
        elif line.expandable and places.arrow.contains(point):
            self._model.set_expanded(line, not self._model.is_expanded(line))
        elif places.swatch.contains(point):
            self.selectionModel().setCurrentIndex(self._model.index(row), Select.ClearAndSelect)
            self.colourRequested.emit()
        else:
            return False
        return True

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        point = event.position().toPoint()
        if self._pressed_at is None:
            return
        far = (point - self._pressed_at).manhattanLength() >= QApplication.startDragDistance()
        if far or self._drop_row is not None:
            self._aim(self._gap_at(point.y()))

    def _gap_at(self, y: int) -> int:
        """The row that begins at the nearest border between tracks."""
        lines, first = self._model.lines, self.visualRect(self._model.index(0))
        gaps = [row for row, line in enumerate(lines) if line.channel is None] + [len(lines)]
        return min(gaps, key=lambda row: abs(first.top() + row * first.height() - y))

    def _aim(self, row: int | None) -> None:
        self._drop_row = row
        if row is not None:
            self.scrollTo(self._model.index(min(row, len(self._model.lines) - 1)))
        self.viewport().update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        row, pressed, lines = self._drop_row, self._pressed_at, self._model.lines
        self._pressed_at = None
        self._aim(None)
        if row is not None:
            self.dropped.emit(lines[row].track if row < len(lines) else lines[-1].track + 1)
        elif pressed is not None:
            super().mouseReleaseEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        stale, self._stale_meters = self._stale_meters, {}
        # Painting whole lines for their meters would be most of the work of playing a song.
        if event.region() != reduce(QRegion.united, stale.values(), QRegion()):
            super().paintEvent(event)
            stale = self._meters = {row: self.places(row).meter for row in self.rows_in_sight()}
        with QPainter(self.viewport()) as painter:
            for row, meter in stale.items():
                selected = self.selectionModel().isRowSelected(row)
                self._delegate.paint_meter(painter, meter, self._model.lines[row], selected)
        if self._drop_row is not None:
            first = self.visualRect(self._model.index(0))
            y = max(first.top() + self._drop_row * first.height() - 1, 0)
            with QPainter(self.viewport()) as painter:
                painter.fillRect(0, y, self.width(), 2, colours().accent)

    def event(self, event: QEvent) -> bool:
        # The window's own shortcuts for these keys would act on the table or the roll.
        if event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent):
            select_all = event.key() == Key.Key_A and event.modifiers() == Modifier.ControlModifier
            if select_all or event.key() in (Key.Key_Delete, Key.Key_F2, Key.Key_Escape):
                event.accept()
                return True
        return super().event(event)

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent):
            row = self.indexAt(event.pos()).row()
            if row >= 0 and (switch := self.places(row).switch_at(event.pos())):
                QToolTip.showText(event.globalPos(), _SWITCH_TIPS[switch], self)
                return True
        return super().viewportEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        self._model.refresh()
        key, line = event.key(), self.line
        editing = self.state() == QListView.State.EditingState
        if line is None or editing or event.modifiers() & ~Modifier.KeypadModifier:
            super().keyPressEvent(event)
        elif key in _SWITCH_KEYS:
            switches.toggle(self._model.document, self.selected_lines(), _SWITCH_KEYS[key])
        elif key in (Key.Key_Left, Key.Key_Right):
            self._model.set_expanded(line, key == Key.Key_Right)
        elif key == Key.Key_F2:
            self.rename()
        elif key in (Key.Key_Return, Key.Key_Enter):
            self.instrumentRequested.emit()
        elif key == Key.Key_Delete and line.channel is None:
            self.deleteRequested.emit()
        elif key == Key.Key_Escape:
            self._pressed_at = None
            self._aim(None)
        else:
            super().keyPressEvent(event)

    def keyboardSearch(self, search: str) -> None:
        """Do not search, because letters work the switches."""
