"""Choosing what the view shows."""

import numpy as np

from midicsv_gui.song.arrays import Ints, median
from midicsv_gui.song.kinds import is_event
from midicsv_gui.ui.roll.view.viewport import LAST_TICK
from midicsv_gui.ui.roll.workspace import Workspace

_QUARTER_WIDTHS = (40, 120)
"""In pixels. A song opens at the first, or wider if its notes are short."""
_NOTE_WIDTH = 10
"""What the usual note needs for its middle and its ends to be grabbed."""
_PITCHED_ROWS = (14, 9)
_KIT_ROWS = (15, 13)
"""The tallest and the lowest rows that a part is framed with. A kit's have to hold names."""
_MIDDLE_OF_KIT = 41
"""With this key in the middle, the bass drum, snare and hi-hats are in view."""


def frame_opening(workspace: Workspace) -> None:
    """Show how the active part begins, large enough to edit."""
    scene, view, quarter = workspace.scene, workspace.viewport, workspace.song.ticks_per_quarter
    notes = scene.active
    notes = notes if len(notes) else scene.shown
    if len(notes):
        length = view.width / _quarter_width(workspace, notes) * quarter
        first = _lead_in(workspace, int(scene.start[notes].min()), length)
        last = int(scene.end.max())
        fits = last - first < 1.25 * length
        view.frame_time(first, max(last, first + 4 * quarter) if fits else first + length)
    else:
        view.frame_time(0, 16 * quarter)
    frame_rows(workspace)


def frame_rows(workspace: Workspace) -> None:
    """Fit the rows to what the active part plays in view, or to as much of it as stays legible."""
    view, pitches = workspace.viewport, _part_pitches(workspace)
    heights = _KIT_ROWS if workspace.drums else _PITCHED_ROWS
    if not len(pitches):
        pitches = workspace.scene.pitch(workspace.scene.within(view.left, view.right))
    if len(pitches):
        view.frame_pitches(int(pitches.min()), int(pitches.max()), *heights)
        view.show_most(pitches)
    else:
        view.frame_pitches(59, 72, *heights)


def fit_song(workspace: Workspace) -> None:
    view = workspace.viewport
    view.frame_time(0, max(view.song_end, 4 * workspace.song.ticks_per_quarter))
    _frame_pitches(workspace, workspace.scene.shown)


def fit_selection(workspace: Workspace) -> None:
    """Frame the selection or, with nothing selected, the active track."""
    scene, records = workspace.scene, workspace.song.records
    rows = workspace.document.selection.rows
    notes = workspace.song.notes.places(scene.picked.on) if len(rows) else scene.active
    times = records.time[rows[is_event(records.kind[rows])]]
    times = np.concatenate([times[times >= 0], scene.start[notes], scene.end[notes]])
    if len(times):
        first, last = int(times.min()), int(times.max())
        margin = max((last - first) / 40, (workspace.song.ticks_per_quarter - (last - first)) / 2)
        workspace.viewport.frame_time(first - margin, last + margin)
        _frame_pitches(workspace, notes)


def show_part(workspace: Workspace) -> None:
    """After a change of track or channel: scroll to its pitches, if much of it is out of view."""
    view, pitches = workspace.viewport, _part_pitches(workspace)
    if len(pitches) and np.isin(pitches, view.pitches).mean() < 0.9:
        view.show_most(pitches)


def show_entry(workspace: Workspace) -> None:
    """Scroll on to a part that has yet to come in, unless the user has chosen a place in view."""
    scene, view, document = workspace.scene, workspace.viewport, workspace.document
    cursor, span = document.cursor.value, document.loop.value
    in_range = span is not None and span[0] < view.right and span[1] > view.left
    chosen = in_range or (cursor > 0 and view.shows(cursor))
    if not chosen and len(starts := scene.start[scene.active]) and starts.min() >= view.right:
        length = view.right - view.left
        view.scroll_to(_lead_in(workspace, int(starts.min()), length) - length / 100)


def _lead_in(workspace: Workspace, tick: int, length: float) -> int:
    """Where a view of that length begins to show a first note: at its bar, if that is near."""
    tick = min(tick, LAST_TICK)
    bar = int(workspace.bars.tick_of(workspace.bars.position(tick)[0]))
    return 0 if tick <= length / 4 else max(bar, int(tick - length / 4))


def _part_pitches(workspace: Workspace) -> Ints:
    """The pitches of the part's notes in view or, if it rests there, of all its notes.

    Drums keep to the same few keys all through a song, so all of their notes count.
    """
    scene, view = workspace.scene, workspace.viewport
    notes = (
        scene.active
        if workspace.drums
        else scene.in_active_track(scene.within(view.left, view.right))
    )
    notes = notes if len(notes) else scene.active
    return np.array([_MIDDLE_OF_KIT]) if workspace.drums and not len(notes) else scene.pitch(notes)


def _quarter_width(workspace: Workspace, notes: Ints) -> float:
    """The length of a drum hit says nothing about how close the hits are."""
    scene, (least, most) = workspace.scene, _QUARTER_WIDTHS
    if workspace.drums:
        return 1.5 * least
    usual = max(median(scene.end[notes[:500]] - scene.start[notes[:500]]), 1)
    return min(max(_NOTE_WIDTH * workspace.song.ticks_per_quarter / usual, least), most)


def _frame_pitches(workspace: Workspace, notes: Ints) -> None:
    if len(notes):
        pitches = workspace.scene.pitch(notes)
        workspace.viewport.frame_pitches(int(pitches.min()), int(pitches.max()))
