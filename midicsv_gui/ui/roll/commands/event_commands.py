"""Commands for whatever events are selected, notes and the points of lanes alike."""

import math
from collections.abc import Callable
from functools import cached_property, partial

import numpy as np

from midicsv_gui.editing.notes import notes
from midicsv_gui.editing.notes.note_draft import NoteDraft
from midicsv_gui.editing.notes.note_events import with_whole_notes, without_expression
from midicsv_gui.editing.outcome import Outcome
from midicsv_gui.song.arrays import Ints
from midicsv_gui.song.kinds import is_event
from midicsv_gui.song.notes.pairing import is_note, is_note_on
from midicsv_gui.song.records import MISSING, Records
from midicsv_gui.ui.roll.commands.clipboard import copy_events, pasted_events
from midicsv_gui.ui.roll.workspace import Workspace
from midicsv_gui.ui.settings.shared import CARRY_BENDS
from midicsv_gui.words import counted


class EventCommands:
    """The commands on selected events. Rows that give the file its structure are never touched."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._document = workspace.document
        self._song = workspace.song
        self._bends = CARRY_BENDS.value

    @cached_property
    def _rows(self) -> Ints:
        """The selected events, with both ends of each note."""
        records, selection = self._song.records, self._document.selection
        chosen = selection.mask & is_event(records.kind) & (records.time != MISSING)
        chosen[self._workspace.scene.picked.rows] = True
        return np.flatnonzero(chosen)

    def copy(self) -> None:
        if len(self._rows):
            rows = partial(with_whole_notes, self._song, self._rows, self._bends)
            copy_events(self._workspace, rows, self._rests())
            self._document.reported.emit(f"Copied {self._counted}.")

    def cut(self) -> None:
        self.copy()
        self.delete("Cut")

    def delete(self, verb: str = "Delete") -> None:
        self._apply(verb, partial(notes.remove_events, self._song, self._rows))

    def paste(self) -> None:
        """Paste at the cursor, which moves on so that pasting again continues the passage."""
        with self._document.reporting():
            tick = self._document.cursor.value
            events, rescaling, length = pasted_events(self._workspace, tick)
            draft, music = NoteDraft(self._song, self._bends), without_expression(events)
            draft.add(events)
            label, report = f"Paste {_count(music)}", rescaling.report(_count(music))
            if self._workspace.apply(lambda: draft.outcome(label).saying(report), select_new=True):
                self._document.cursor.set(tick + (length or self._length(music)))

    def duplicate(self) -> None:
        if len(self._rows):
            events = self._song.records.take(self._rows)
            rests = self._rests()
            ticks = self._allowed(rests[1] if rests else self._length(events))
            if self._apply(
                "Duplicate",
                partial(notes.copy_events, self._song, self._rows, ticks),
                select_new=True,
            ):
                self._workspace.viewport.reveal_tick(int(events.time.min()) + ticks)

    def nudge(self, direction: int, fine: bool) -> None:
        """Move the selection in time or, with none, the cursor."""
        if not len(self._rows):
            move_cursor(self._workspace, direction, fine)
            return
        first = int(self._song.records.time[self._rows].min())
        ticks = self._allowed(direction * (1 if fine else self._workspace.nudge_ticks(first)))
        self._apply("Move", partial(notes.move_events, self._song, self._rows, ticks))

    def _rests(self) -> tuple[int, int] | None:
        """The opening rest and the length of the ruler's range, if the selection stands for it.

        It does if it has all the notes that its tracks begin there, on its channels, and no others.
        """
        span, notes = self._document.loop.value, self._song.notes
        chosen = notes.among(self._document.selection.mask)
        if span is None or not chosen.any():
            return None
        parts = notes.track.astype(np.int64) << 4 | notes.channel & 15
        inside = (notes.start >= span[0]) & (notes.start < span[1]) & np.isin(parts, parts[chosen])
        first = int(without_expression(self._song.records.take(self._rows)).time.min())
        whole = np.array_equal(inside, chosen) and first >= span[0]
        return (first - span[0], span[1] - span[0]) if whole else None

    def _allowed(self, ticks: int) -> int:
        return notes.limited(ticks, notes.time_limits(self._song, self._rows))

    @property
    def _counted(self) -> str:
        return _count(self._song.records.take(self._rows))

    def _apply(self, verb: str, edit: Callable[..., Outcome], select_new: bool = False) -> bool:
        label = f"{verb} {self._counted}"
        change = self._workspace.apply(lambda: edit(bends=self._bends).named(label), select_new)
        return change is not None

    def _length(self, events: Records) -> int:
        """The events' length. Snapping rounds it up to beats or, below a beat, to grid steps."""
        first, grid = int(events.time.min()), self._workspace.grid()
        length = int(events.time.max()) - first
        if length and not grid.snapping:
            return length
        bars = self._workspace.bars
        beat = float(bars.beat_ticks[bars.stretch_at(first)])
        unit = max(beat, grid.step(first)) if length > beat else grid.step(first)
        return round(max(math.ceil(length / unit), 1) * unit)


def move_cursor(workspace: Workspace, direction: int, fine: bool = False) -> None:
    cursor, grid = workspace.document.cursor, workspace.grid(free=fine)
    cursor.set(grid.after(cursor.value) if direction > 0 else grid.floor(cursor.value - 1))


def _count(events: Records) -> str:
    struck = int(is_note_on(events).sum())
    return (
        counted(struck, "note")
        if struck and is_note(events).all()
        else counted(len(events), "event")
    )
