"""Giving records new times without damage to the notes."""

from collections.abc import Callable

import numpy as np

from midicsv_gui.editing.notes.note_draft import NoteDraft
from midicsv_gui.editing.notes.note_events import prefixes_of, whole_notes
from midicsv_gui.editing.notes.picked import Picked
from midicsv_gui.editing.outcome import Omission, Outcome, omission
from midicsv_gui.editing.scope import Scope
from midicsv_gui.errors import MidiCsvError
from midicsv_gui.song.arrays import Floats, Ints, Mask, mask_of, round_half_up
from midicsv_gui.song.draft import Draft
from midicsv_gui.song.edit import Edit
from midicsv_gui.song.grouping import grouped
from midicsv_gui.song.kinds import LAST_TICK, Kind, is_event
from midicsv_gui.song.records import Col, Records
from midicsv_gui.song.song import Song
from midicsv_gui.words import counted

_ONE_TICK = "Made {} one tick long that would have no length."


def usable(ticks: Ints) -> Mask:
    return (ticks >= 0) & (ticks <= LAST_TICK)


def rounded(ticks: Floats | Ints) -> Ints:
    """The nearest whole ticks. Raises MidiCsvError for any beyond `LAST_TICK`."""
    if (ticks > LAST_TICK).any():
        raise MidiCsvError("The song would become too long.")
    return round_half_up(ticks).astype(np.int64)


def timed_rows(scope: Scope) -> tuple[Ints, Omission]:
    """The events in scope, and for a whole song its End_track records, that can be moved."""
    records = scope.records
    wanted = scope.rows & is_event(records.kind)
    if scope.whole:
        wanted |= scope.of_kind(Kind.END_TRACK)
    good = usable(records.time)
    bad = omission(np.flatnonzero(wanted & ~good), "record", "Passed over {} with an invalid time.")
    return np.flatnonzero(wanted & good), bad


def timed_notes(scope: Scope) -> tuple[Ints, Omission]:
    """The notes in scope that can be moved, as indices into `song.notes`."""
    notes, chosen = scope.song.notes, scope.notes
    good = usable(notes.start[chosen]) & usable(notes.end[chosen])
    bad = omission(notes.on_row[chosen[~good]], "note", "Passed over {} with an invalid time.")
    return chosen[good], bad


def warp(song: Song, rows: Ints, times: Ints) -> Outcome:
    """Give all events new times that keep their order, even within a tick."""
    edit = Edit.set_cells(rows, {Col.TIME: times})
    new_time = song.records.time.copy()
    new_time[rows] = times
    notes = song.notes
    crushed = np.flatnonzero(
        (notes.end > notes.start)
        & (new_time[notes.on_row] == new_time[notes.off_row])
        & ~notes.unfinished
    )
    if not len(crushed):
        return Outcome(edit)
    start = new_time[notes.on_row]
    following = _next_of_key(song, start)[crushed]
    has_room = (following < 0) | (start[following] > start[crushed])
    saved, lost = crushed[has_room], crushed[~has_room]
    draft = Draft(song.after(edit))
    draft.set(edit.follow(notes.off_row[saved]), {Col.TIME: start[saved] + 1})
    omissions = [
        omission(notes.on_row[saved], "note", _ONE_TICK),
        omission(notes.on_row[lost], "note", "Left {} without length, for lack of room."),
    ]
    return Outcome(edit + draft.edit(""), "", omissions)


def warp_selection(
    song: Song, rows: Ints, new_ticks: Callable[[Ints], Ints], *, bends: bool
) -> Outcome:
    """Give some events new times that keep their order. A note's bends are warped with it."""
    picked, draft = Picked.among(song, rows), NoteDraft(song, bends)
    starts, ends = new_ticks(picked.starts(song)), new_ticks(picked.ends(song))
    crushed = (starts == ends) & (picked.ends(song) > picked.starts(song)) & (picked.off >= 0)
    draft.change_notes(picked, {Col.TIME: starts}, ends + crushed)
    placed = np.r_[picked.rows, prefixes_of(song, picked).rows]
    others = np.setdiff1d(np.r_[rows, whole_notes(song, picked, bends)], placed)
    draft.set(others, {Col.TIME: new_ticks(song.records.time[others])})
    return draft.outcome().but(omission(picked.on[crushed], "note", _ONE_TICK))


def postpone(song: Song, rows: Ints, ticks: int) -> Edit:
    """Move the rows later, where all that stay are at or before the first of them."""
    edit = Edit.set_cells(rows, {Col.TIME: song.records.time[rows] + ticks})
    draft = Draft(song.after(edit))
    draft.place(_overtaken(song.records, mask_of(rows, len(song))))
    return edit + draft.edit("")


def _overtaken(records: Records, moving: Mask) -> Ints:
    """Events that stay although an earlier row of their track moves."""
    moved = np.cumsum(moving)
    at_track_start = np.maximum.accumulate(moved * (records.kind == int(Kind.START_TRACK)))
    return np.flatnonzero(~moving & (moved > at_track_start) & usable(records.time))


def retime_notes(song: Song, picked: Picked, starts: Ints, ends: Ints, *, bends: bool) -> Outcome:
    """Give notes times that a rule has worked out. None may run into the next of its key."""
    moving = (starts != picked.starts(song)) | (ends != picked.ends(song))
    draft = NoteDraft(song, bends)
    # Notes that stay are given too, since one may have to end early for a note that moves.
    count = draft.change_notes(picked, {Col.TIME: starts}, ends, trim=True) if moving.any() else 0
    return draft.outcome().saying(f"Changed the timing of {counted(count, 'note')}.")


def _next_of_key(song: Song, start: Ints) -> Ints:
    """For each note, the next by `start` with its track, channel and pitch, or -1."""
    notes = song.notes
    order, starts = grouped([notes.track, notes.channel, notes.pitch], [start])
    following = np.full(len(notes), -1)
    following[order[:-1]] = np.where(starts[1:], -1, order[1:])
    return following
