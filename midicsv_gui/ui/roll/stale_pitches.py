"""Which rows of the roll have to be drawn again after an edit or a new selection."""

import numpy as np

from midicsv_gui.song.arrays import Ints, distinct
from midicsv_gui.song.edit import Change
from midicsv_gui.song.kinds import Family, Kind, in_family, is_kind
from midicsv_gui.song.notes.pairing import is_note
from midicsv_gui.song.parts.part_state import drums_change
from midicsv_gui.song.records import Records
from midicsv_gui.song.song import Song
from midicsv_gui.ui.roll.view.viewport import PITCHES

_FEW_ROWS = 5000
"""Up to this many changed rows, it pays to find which pitches they touch."""


def touched_records(change: Change) -> Records | None:
    """The changed records as they were and as they are, or None if there are many."""
    if change.size > _FEW_ROWS:
        return None
    return Records.concat([change.before.take(change.old_rows), change.after.take(change.new_rows)])


def keeps_timing(touched: Records) -> bool:
    """Whether the records leave the tracks, bars, tempos and captions as they are."""
    kinds = touched.kind
    return bool((in_family(kinds, Family.CHANNEL) | is_kind(kinds, Kind.END_TRACK)).all())


def edited_pitches(song: Song, touched: Records | None, drums_changed: bool) -> Ints | None:
    """The pitches whose notes may look different now, or None if any may.

    `drums_changed` says whether any part switched between drums and melody before the edit.
    """
    if touched is None or not keeps_timing(touched):
        return None
    # A bank select or a program change may turn notes of any pitch into drums, or back.
    sounds = is_kind(touched.kind, Kind.CONTROL, Kind.PROGRAM).any()
    if sounds and (drums_changed or drums_change(song)):
        return None
    pitches = touched.p1[is_note(touched)]
    # Unfinished notes reach to the end of their track or, where it has none, of the song.
    if is_kind(touched.kind, Kind.END_TRACK).any() or not all(t.closed for t in song.tracks):
        pitches = np.r_[pitches, song.records.p1[song.notes.on_row[song.notes.unfinished]]]
    return _in_roll(pitches)


def pitches_of(song: Song, rows: Ints) -> Ints | None:
    """The pitches of the notes among the rows, or None if there are many rows."""
    if len(rows) > _FEW_ROWS:
        return None
    events = song.records.take(rows)
    return _in_roll(events.p1[is_note(events)])


def _in_roll(pitches: Ints) -> Ints:
    return distinct(pitches.clip(0, PITCHES - 1))
