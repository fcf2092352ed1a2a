"""Making an edit that takes long on another thread, with progress and Cancel."""

from typing import NamedTuple

from PySide6.QtWidgets import QWidget

from midicsv_gui.errors import MidiCsvError
from midicsv_gui.progress import Progress
from midicsv_gui.song.arrays import Ints
from midicsv_gui.song.edit import Change, Edit
from midicsv_gui.song.edit_steps import Insert, Move, Remove
from midicsv_gui.song.parts.part_state import drum_notes
from midicsv_gui.song.song import Song
from midicsv_gui.ui.widgets.tasks import run_task

MANY_ROWS = 20_000
LARGE_SONG = 200_000
_FEW_ROWS = 24
"""An edit of more rows may have all notes paired anew, which takes a while in a large song."""
HUGE_SONG = 2_000_000
"""Copying more rows, as making room for a single one does, is too slow for the window."""


class Prepared(NamedTuple):
    """An edit that has been made on a snapshot, which the song has yet to become."""

    song: Song
    change: Change


def prepare(
    parent: QWidget | None, song: Song, selected: Ints, edit: Edit, title: str
) -> Prepared | None:
    """None if the edit is quick. Raises Cancelled, and then the song is as it was."""
    copies = sum(isinstance(step, Insert | Remove | Move) for step in edit.steps)
    few = MANY_ROWS if len(song) <= LARGE_SONG else _FEW_ROWS
    if edit.row_count <= few and copies * len(song) <= HUGE_SONG:
        return None
    twin = song.snapshot()

    def work(progress: Progress) -> Change:
        change = twin.apply(edit)
        progress(0.5)
        # What every view asks for as soon as it hears of the change.
        _ = change.new_rows, change.old_rows, change.inserted_rows, twin.tracks, twin.end_tick
        change.rows_after(selected)
        progress(0.6)
        _ = twin.notes.start, twin.notes.end, twin.tempo_map(), twin.bar_map()
        progress(0.8)
        drum_notes(twin)
        return change

    change = run_task(parent, title, work)
    if change.before is not song.records:
        raise MidiCsvError(f"The song changed meanwhile, so “{title}” was not carried out.")
    return Prepared(twin, change)
