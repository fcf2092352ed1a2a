"""How each track is shown and heard. None of this is saved in the song."""

from dataclasses import dataclass, replace
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QColor

from midicsv_gui.song.edit import Change
from midicsv_gui.song.kinds import Kind
from midicsv_gui.song.song import Song
from midicsv_gui.ui.theme import SERIES


@dataclass(frozen=True)
class TrackState:
    colour: str
    visible: bool = True
    muted: bool = False
    solo: bool = False
    output: str | None = None
    """The name of an output, or None to follow the song's routing."""


class TrackStates(QObject):
    """By track number. A state stays with its track when tracks are renumbered."""

    changed = Signal()

    def __init__(self, song: Song, parent: QObject) -> None:
        super().__init__(parent)
        self._song = song
        self._states: dict[int, TrackState] = {}

    def __getitem__(self, track: int) -> TrackState:
        return self._states.get(track) or TrackState(SERIES[(track - 1) % len(SERIES)])

    def colour(self, track: int) -> QColor:
        return QColor(self[track].colour)

    def update(self, track: int, **fields: Any) -> None:
        state = replace(self[track], **fields)
        if state != self[track]:
            self._states[track] = state
            self.changed.emit()

    def silent_tracks(self) -> frozenset[int]:
        """Those muted and, while any is solo, all that are not."""
        states = {span.number: self[span.number] for span in self._song.tracks}
        soloing = any(state.solo for state in states.values())
        return frozenset(n for n, s in states.items() if s.muted or (soloing and not s.solo))

    def follow(self, change: Change) -> dict[int, int]:
        """Renumber after an edit. Returns the new number of each track that is still there."""
        old_rows = change.before.rows_of(Kind.START_TRACK)
        new_rows = change.edit.follow(old_rows)
        kept = new_rows >= 0
        old_numbers = change.before.track[old_rows[kept]].tolist()
        numbers = dict(zip(old_numbers, change.after.track[new_rows[kept]].tolist(), strict=True))
        if not kept.all() or any(old != new for old, new in numbers.items()):
            states = {new: self[old] for old, new in numbers.items()}
            unused = [c for c in SERIES if all(c != state.colour for state in states.values())]
            newcomers = [span.number for span in self._song.tracks if span.number not in states]
            self._states = states | {
                n: TrackState(c) for n, c in zip(newcomers, unused, strict=False)
            }
            self.changed.emit()
        return numbers
