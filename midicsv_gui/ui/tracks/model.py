"""The lines of the Tracks panel, kept in step with a document."""

from typing import Any

from PySide6.QtCore import QAbstractListModel, QObject, Qt, Signal

from midicsv_gui.editing.labels import set_label
from midicsv_gui.song.kinds import Kind
from midicsv_gui.song.parts.activity import Activity
from midicsv_gui.song.parts.ports import PartSet
from midicsv_gui.ui.document.document import Document
from midicsv_gui.ui.tracks import switches
from midicsv_gui.ui.tracks.lines import Line, all_lines
from midicsv_gui.ui.widgets.model_index import ROOT, Index
from midicsv_gui.ui.widgets.text import plain_tooltip

Role = Qt.ItemDataRole
_FEW_TRACKS = 2
"""In a song of no more tracks than this, channels are listed from the start."""


class TrackModel(QAbstractListModel):
    """Holds a copy of the lines, which can be painted between an edit and the next `refresh`."""

    refreshed = Signal()

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self.document = document
        self.lines: list[Line] = []
        self._stale = True
        self._listed: PartSet = frozenset()
        """The parts that have lines of their own."""
        self._played: PartSet = frozenset()
        self._toggled: set[int] = set()
        self._activity = Activity(document.song)
        self._levels: dict[tuple[int, int], float] = {}
        self._silent_tracks = frozenset[int]()
        self._silent_parts: PartSet = frozenset()
        for state in (document.tracks, document.muted_parts, document.solo_parts):
            state.changed.connect(self._read_switches)

    def invalidate(self) -> None:
        self._stale = True

    def refresh(self) -> None:
        if not self._stale:
            return
        self._stale = False
        every = list(all_lines(self.document.song))
        lines = [line for line in every if line.channel is None or self.is_expanded(line)]
        if [line.key for line in lines] == [line.key for line in self.lines]:
            self.lines = lines
        else:
            self.beginResetModel()
            self.lines = lines
            self.endResetModel()
        listed = switches.parts_of(line for line in every if line.channel is not None)
        played = switches.parts_of(every)
        switches.release_parts(self.document, self._listed - listed | self._played - played, listed)
        self._listed, self._played = listed, played
        self._read_switches()
        self.refreshed.emit()

    def is_expanded(self, line: Line) -> bool:
        return (len(self.document.song.tracks) <= _FEW_TRACKS) != (self._id(line) in self._toggled)

    def _id(self, line: Line) -> int:
        return self.document.tracks.id_of(line.number)

    def set_expanded(self, line: Line, expanded: bool) -> None:
        if expanded != self.is_expanded(line):
            self._toggled ^= {self._id(line)}
            self.invalidate()
            self.refresh()

    def is_silent(self, line: Line) -> bool:
        by_part = bool(line.parts) and switches.parts_of([line]) <= self._silent_parts
        return by_part or line.number in self._silent_tracks

    def read_levels(self) -> set[tuple[int, int]]:
        """Read the levels at the playhead. Return the track and channel of each that changed."""
        tick, old = self.document.playhead.value, self._levels
        self._levels = {} if tick is None else self._activity.levels(tick)
        return {key for key, _ in old.items() ^ self._levels.items()}

    def level(self, line: Line) -> float:
        document = self.document
        resting = document.song.format == 2 and line.number != document.active_track.value
        if resting or line.number in self._silent_tracks:
            return 0
        heard = [p.channel for p in line.parts if p.reached - self._silent_parts]
        return max((self._levels.get((line.number, channel), 0) for channel in heard), default=0)

    def _read_switches(self) -> None:
        self._silent_tracks = self.document.tracks.silent_tracks()
        self._silent_parts = self.document.silent_parts
        if self.lines:
            self.dataChanged.emit(
                self.index(0), self.index(len(self.lines) - 1), [Role.DisplayRole]
            )

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.lines)

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
        is_track = index.isValid() and self.lines[index.row()].channel is None
        return flags | Qt.ItemFlag.ItemIsEditable if is_track else flags

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        line = self.lines[index.row()]
        if role == Role.DisplayRole:
            return line.title
        if role == Role.ToolTipRole:
            return plain_tooltip(line.description)
        if role == Role.AccessibleDescriptionRole:
            on = [s.value for s in switches.Switch if switches.is_on(self.document, line, s)]
            return "\n".join([line.description, *on])
        return None

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        song = self.document.song
        span = song.tracks[self.lines[index.row()].track]
        self.document.apply(set_label(song, Kind.TITLE, span, value).named("Rename Track"))
        return True
