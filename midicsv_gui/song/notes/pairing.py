"""Which note-off ends which note-on.

Notes pair within one track, port, channel and pitch, in time order, first on with first off. An off
with nothing sounding and an on that no later off is left for stay single, so that one missing
record does not shift the pairing of every note after it.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from midicsv_gui.song.arrays import Ints, Mask, distinct, group_starts, mask_of
from midicsv_gui.song.grouping import group_ends, grouped
from midicsv_gui.song.kinds import Kind, is_kind
from midicsv_gui.song.parts.ports import switches_ports, track_and_port
from midicsv_gui.song.records import MISSING, Col, Records

if TYPE_CHECKING:
    from midicsv_gui.song.edit import Change

_FEW_TRACKS = 1000
"""Up to this many, a table with a count for every key of every track is small."""


def is_note(records: Records) -> Mask:
    return is_kind(records.kind, Kind.NOTE_ON, Kind.NOTE_OFF)


def is_note_on(records: Records) -> Mask:
    struck: Mask = records.p2 != 0
    return is_kind(records.kind, Kind.NOTE_ON) & struck


def is_note_off(records: Records) -> Mask:
    """Both forms: Note_off_c, and Note_on_c with velocity 0."""
    return is_note(records) & ~is_note_on(records)


def pair_notes(records: Records) -> Ints:
    """For each row, the row of its note's other end, or -1."""
    partner = np.full(len(records), -1, dtype=np.int32)
    rows = np.flatnonzero(is_note(records) & (records.time != MISSING))
    _pair_rows(records, rows, partner)
    if switches_ports(records):
        # A note during which its track changes port still has an end.
        _pair_rows(records, rows[partner[rows] < 0], partner, by_port=False)
    return partner


def repair_notes(partner: Ints, change: Change) -> Ints:
    """`pair_notes(change.after)`, found by pairing only the pitches that the change touched.

    If every note keeps its rows, the result is the same array.
    """
    if change.keeps_rows and not change.columns & {Col.TRACK, Col.TIME, Col.KIND, Col.P0, Col.P1}:
        rows = change.new_rows
        if np.array_equal(change.before.p2[rows] == 0, change.after.p2[rows] == 0):
            return partner
    if not change.is_small or needs_ports(change):
        return pair_notes(change.after)
    tracks, pitches = touched_keys(change)
    if len(pitches) > 24 or len(tracks) > 24:
        return pair_notes(change.after)
    rows = distinct(np.r_[change.after.rows_on_keys(tracks, pitches), change.new_rows])
    among = pair_notes(change.after.take(rows))
    mended = np.where(among >= 0, rows[among], -1)
    if change.keeps_rows and np.array_equal(partner[rows], mended):
        return partner
    partner = _renumbered(partner, change)
    partner[rows] = mended
    return partner


def needs_ports(change: Change) -> bool:
    """Whether the notes of a key cannot be paired without the song's MIDI_port records."""
    return switches_ports(change.before) or switches_ports(change.after)


def touched_keys(change: Change) -> tuple[Ints, Ints]:
    """The tracks and the pitches of the notes that it touched, as they were and as they are."""
    touched = [change.before.take(change.old_rows), change.after.take(change.new_rows)]
    tracks, pitches = zip(*((t.track[is_note(t)], t.p1[is_note(t)]) for t in touched), strict=True)
    return distinct(np.concatenate(tracks)), distinct(np.concatenate(pitches))


def _renumbered(partner: Ints, change: Change) -> Ints:
    """A copy of the pairing in the row numbers after the change."""
    if change.keeps_rows:
        return partner.copy()
    return change.edit.follow(change.edit.carry(partner, -1)).astype(np.int32, copy=False)


def _pair_rows(records: Records, rows: Ints, partner: Ints, by_port: bool = True) -> None:
    if not len(rows):
        return
    rows, starts = grouped_by_key(records, rows, by_port)
    on = is_note_on(records)[rows]
    if len(on) % 2 or not on[::2].all() or on[1::2].any() or starts[1::2].any():
        paired = ~_single(on, starts)
        rows, on = rows[paired], on[paired]
        ons, offs = rows[on], rows[~on]
    else:
        ons, offs = rows[::2], rows[1::2]
    partner[ons] = offs
    partner[offs] = ons


def grouped_by_key(records: Records, rows: Ints, by_port: bool = True) -> tuple[Ints, Mask]:
    """The rows by channel, pitch, track, port and time; and where each key's group begins."""
    track = track_and_port(records, rows) if by_port else records.track[rows]
    channel, pitch = records.p0[rows], records.p1[rows]
    time, new_track = records.time[rows], group_starts(track)
    firsts = np.flatnonzero(new_track)
    tracks_rise = len(firsts) <= _FEW_TRACKS and (track[firsts[1:]] > track[firsts[:-1]]).all()
    if tracks_rise and not ((channel >> 4) | (pitch >> 7)).any():
        # Sorting 16-bit keys is a radix sort, and an orderly song needs nothing more.
        key = (channel << 7 | pitch).astype(np.uint16)
        counts = [np.bincount(own, minlength=1 << 11) for own in np.split(key, firsts[1:])]
        sizes = np.ravel(counts, order="F")
        starts = mask_of((np.cumsum(sizes) - sizes)[sizes > 0], len(rows))
        order = np.argsort(key, kind="stable")
        if _rise_within(time, new_track) or _rise_within(time[order], starts):
            return rows[order], starts
    places, starts = grouped([channel, pitch, track], [time])
    return rows[places], starts


def _rise_within(times: Ints, starts: Mask) -> bool:
    return bool((starts[1:] | (times[1:] >= times[:-1])).all())


def _single(on: Mask, starts: Mask) -> Mask:
    """Offs that take a group's count of sounding notes to a new low; read backwards, such ons."""
    ends = group_ends(starts)
    stray_offs = _new_lows(np.where(on, 1, -1), starts)
    unended = _new_lows(np.where(on, -1, 1)[::-1], ends[::-1])[::-1]
    return stray_offs | unended


def _new_lows(steps: Ints, starts: Mask) -> Mask:
    # A drop deeper than any group at each start keeps earlier groups out of the running minimum.
    depth = np.cumsum(steps - starts * (len(steps) + 1))
    before = depth - steps
    lows: Mask = depth < np.minimum.accumulate(before)
    return lows


def with_partners(partner: Ints, rows: Ints) -> Ints:
    """The rows and the other ends of the notes among them, rising."""
    others = partner[rows]
    mask = mask_of(rows, len(partner))
    mask[others[others >= 0]] = True
    return np.flatnonzero(mask)
