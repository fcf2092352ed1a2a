"""What the keys and the Notes menu do to notes."""

from collections.abc import Callable

import numpy as np

from midicsv_gui.editing.notes import notes as note_edits
from midicsv_gui.editing.outcome import Outcome
from midicsv_gui.song.arrays import Ints
from midicsv_gui.ui.roll.commands.stepping import step_selection
from midicsv_gui.ui.roll.workspace import Workspace
from midicsv_gui.ui.settings.shared import CARRY_BENDS
from midicsv_gui.words import counted

_MOST_SOUNDED = 8


class NoteCommands:
    """The commands on selected notes. An instance serves for one command."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._document = workspace.document
        self._song = workspace.song
        self._scene = workspace.scene
        self._picked = self._scene.picked
        self._bends = CARRY_BENDS.value

    def move_up(self, direction: int, far: bool) -> None:
        """Transpose or, with no note selected, choose the key for the next one entered."""
        workspace, wanted = self._workspace, direction * (12 if far else 1)
        if not self._picked.size:
            workspace.key.set(workspace.viewport.key_above(workspace.key.value, wanted))
        elif wanted == note_edits.limited(
            wanted, note_edits.pitch_limits(self._song, self._picked)
        ):
            rows = np.sort(self._picked.rows)
            self._edit(
                lambda: note_edits.move_events(self._song, rows, 0, wanted, bends=self._bends)
            )
            self._sound_selection()
        else:
            self._document.reported.emit("That would take a note outside 0–127.")
        workspace.viewport.reveal_pitch(workspace.key.value)

    def step(self, direction: int, extending: bool) -> None:
        notes = self._scene.active
        rows = self._scene.on_row[notes[np.argsort(self._scene.start[notes], kind="stable")]]
        step_selection(self._workspace, rows, direction, extending)

    def select_all(self) -> None:
        scene = self._scene
        self._select(scene.shown)
        if left := len(scene.switched_on(np.arange(len(scene.on_row)))) - len(scene.shown):
            kind = "pitched note" if self._workspace.drums else "drum note"
            self._document.reported.emit(
                f"Not selected: {counted(left, kind)}. View > Drums shows them in these rows."
            )

    def select_between(self, first: int, stop: int) -> None:
        """Select the notes that begin from `first` up to, but not at, `stop`."""
        start = self._scene.start
        self._select(self._scene.unhidden(np.flatnonzero((start >= first) & (start < stop))))

    def select_track(self) -> None:
        self._select(self._scene.active)

    def enter(self) -> None:
        """Add a note at the cursor, which then moves on to the note's end."""
        workspace, start = self._workspace, self._document.cursor.value
        end, part = workspace.new_note_end(start), workspace.part
        if workspace.apply(
            lambda: note_edits.add_note(self._song, part, start, end, workspace.velocity),
            select_new=True,
        ):
            self._document.cursor.set(end)
            workspace.viewport.reveal_pitch(part.key)
            self._sound_selection()

    def stretch(self, direction: int, at_end: bool) -> None:
        def build() -> Outcome:
            starts, ends = self._picked.starts(self._song), self._picked.ends(self._song)
            step = self._workspace.nudge_ticks(int(starts[0]))
            spans = note_edits.stretched(starts, ends, direction * step, at_end, step)
            return note_edits.resize_notes(self._song, self._picked, *spans, bends=self._bends)

        self._edit(build)

    def change_velocity(self, amount: int) -> None:
        if self._edit(lambda: note_edits.change_velocities(self._song, self._picked, amount)):
            self._sound_selection()
            self._document.reported.emit(f"Velocity: {self._workspace.velocity}")

    def split(self) -> None:
        """Split the selected notes at the cursor or, with none, those of the active track."""
        tick, scene, picked = self._document.cursor.value, self._scene, self._picked
        if not picked.size:
            picked = scene.picking(scene.in_active_track(scene.within(tick, tick)))
        if not self._workspace.apply(lambda: note_edits.split_notes(self._song, picked, tick)):
            where = "selected note" if self._picked.size else "note of the active track"
            self._document.reported.emit(f"The cursor is not inside a {where}.")

    def join(self) -> None:
        """Join the selected notes of each key, or one selected note and the next."""
        picked = self._picked
        if picked.size == 1:
            picked = note_edits.with_next_note(self._song, picked)
        if self._edit(lambda: note_edits.join_notes(self._song, picked)):
            rows = self._workspace.scene.picked.rows
            self._workspace.select(rows)
        elif picked.size:
            self._document.reported.emit(
                "Only notes of one track, channel and pitch can be joined."
            )

    def send_to_part(self) -> None:
        track, channel, _ = self._workspace.part
        self._edit(
            lambda: note_edits.send_notes(
                self._song, self._picked, track, channel, bends=self._bends
            )
        )

    def _select(self, notes: Ints) -> None:
        self._workspace.select(self._scene.picking(self._scene.editable(notes)).rows)

    def _edit(self, build: Callable[[], Outcome]) -> bool:
        if not self._picked.size:
            self._document.reported.emit("No notes are selected.")
            return False
        return self._workspace.apply(build) is not None

    def _sound_selection(self) -> None:
        """Play the selection's first chord. New notes then take after the first note."""
        picked = self._workspace.scene.picked
        if picked.size:
            starts = picked.starts(self._song)
            chord = picked.on[starts == starts.min()][:_MOST_SOUNDED]
            self._workspace.take_after(int(chord[0]))
            self._document.auditionRequested.emit(chord)
