"""The events that belong to a note: aftertouch, prefixes, and its channel's bend and pressure.

A prefix is a controller for the next note alone, such as Portamento Control.
"""

from typing import NamedTuple

import numpy as np

from midicsv_gui.editing.notes.picked import Picked
from midicsv_gui.midi import controllers as cc
from midicsv_gui.midi.messages import BEND_CENTRE
from midicsv_gui.song.arrays import Ints, Mask, as_rows, distinct, is_among
from midicsv_gui.song.grouping import distinct_rows, group_ends, grouped
from midicsv_gui.song.kinds import LAST_TICK, Kind, is_kind
from midicsv_gui.song.notes.pairing import is_note
from midicsv_gui.song.parts.history import Entries, History, moments
from midicsv_gui.song.parts.part_state import part_state
from midicsv_gui.song.parts.ports import track_and_port
from midicsv_gui.song.records import Records
from midicsv_gui.song.song import Song

NEVER = LAST_TICK
"""A tick later than any note."""


class Owned(NamedTuple):
    rows: Ints
    owners: Ints
    """For each row, its note's place among the picked notes."""


NOTHING = Owned(as_rows([]), as_rows([]))


def whole_notes(song: Song, picked: Picked, bends: bool = False) -> Ints:
    """The rows of both ends of the notes, their aftertouch and prefixes, and any expression."""
    expression = expression_of(song, picked) if bends else NOTHING
    owned = aftertouch_of(song, picked), prefixes_of(song, picked), expression
    return np.concatenate([picked.rows, *(each.rows for each in owned)])


def with_whole_notes(song: Song, rows: Ints, bends: bool = False) -> Ints:
    """The rising rows, and all others of the notes that have an end among them."""
    return distinct(np.r_[rows, whole_notes(song, Picked.among(song, rows), bends)])


def prefixes_of(song: Song, picked: Picked) -> Owned:
    """A prefix belongs to the next note of its part, if that is in its track and close by."""
    records = song.records
    rows = records.controller_rows(*cc.FOR_NEXT_NOTE)
    if not (len(rows) and picked.size):
        return NOTHING
    rows, on = next_notes(song, rows)
    close = records.time[on] - records.time[rows] <= song.ticks_per_quarter
    close &= records.track[on] == records.track[rows]
    return _among(picked, rows[close], on[close])


def next_notes(song: Song, rows: Ints) -> tuple[Ints, Ints]:
    """Those of the channel events that a note of their part follows, and that note's note-on."""
    rows = rows[song.records.time[rows] >= 0]
    notes, events = song.notes, part_state(song, rows)
    on = notes.on_row[is_among(notes.channel, events.channel)]
    struck = part_state(song, on)
    following = History(Entries(struck.part, struck.moment, on)).next(events.part, events.moment)[1]
    return rows[following >= 0], following[following >= 0]


def aftertouch_of(song: Song, picked: Picked) -> Owned:
    """Key aftertouch belongs to the note that is sounding on its track, port, channel and key."""
    records = song.records
    rows = records.rows_of(Kind.POLY_AFTERTOUCH)
    if not (len(rows) and picked.size and len(song.notes)):
        return NOTHING
    notes, pitches = song.notes, records.p1[picked.on]
    rows = rows[is_among(records.p1[rows], pitches)]
    near = np.flatnonzero(is_among(notes.pitch, records.p1[rows]))
    keys, when = _keys_and_moments(records, np.r_[notes.on_row[near], rows])
    strikes = History(Entries(keys[: len(near)], when[: len(near)], near))
    owners = strikes.last(keys[len(near) :], when[len(near) :])[1]
    sounding = (owners >= 0) & (records.time[rows] <= notes.end[owners])
    return _among(picked, rows[sounding], notes.on_row[owners[sounding]])


def is_expression(records: Records) -> Mask:
    """Bend, channel pressure, and the controller that MPE uses for timbre."""
    timbre: Mask = is_kind(records.kind, Kind.CONTROL) & (records.p1 == cc.TIMBRE)
    return timbre | is_kind(records.kind, Kind.PITCH_BEND, Kind.CHANNEL_AFTERTOUCH)


def without_expression(events: Records) -> Records:
    """The events without bends, aftertouch and prefixes, unless there are no notes among them."""
    shaping = is_expression(events) | is_kind(events.kind, Kind.POLY_AFTERTOUCH)
    shaping[events.controller_rows(*cc.FOR_NEXT_NOTE)] = True
    return events.take(~shaping) if is_note(events).any() else events


def expression_of(song: Song, picked: Picked) -> Owned:
    return _among(picked, *expression_on(song, song.records.p0[picked.on]))


def expression_on(song: Song, channels: Ints) -> tuple[Ints, Ints]:
    """The bends and pressure on these channels that belong to one note, and that note's note-on.

    A note owns them if it has its part to itself, as in MPE or a solo line. It owns what comes
    while it sounds, what prepares it within a sixteenth, and what follows within a quarter note or
    brings the value back to rest. Outside MPE, a note whose events change nothing owns none.
    """
    wanted = np.flatnonzero(np.bincount(channels.clip(-1, 16) + 1, minlength=18)[1:17])
    return song.derived(("expression", *wanted.tolist()), lambda: _expression(song, wanted))


def _expression(song: Song, channels: Ints) -> tuple[Ints, Ints]:
    records = song.records
    kinds = (Kind.CONTROL, Kind.CHANNEL_AFTERTOUCH, Kind.PITCH_BEND)
    rows = np.sort(np.concatenate([records.rows_of(kind) for kind in kinds]), kind="stable")
    rows = rows[is_expression(records.take(rows))]
    rows = rows[is_among(records.p0[rows], channels) & (records.time[rows] >= 0)]
    rows = rows[(records.kind[rows] != int(Kind.CONTROL)) | part_state(song, rows).is_mpe_member]
    notes = song.notes
    if not len(rows) or not len(near := np.flatnonzero(is_among(notes.channel, records.p0[rows]))):
        return rows[:0], rows[:0]
    start, end, off = notes.start[near], notes.end[near], notes.off_row[near]
    struck, events = part_state(song, notes.on_row[near]), part_state(song, rows)
    strikes = History(Entries(struck.part, struck.moment, np.arange(len(near))))
    last = strikes.last(events.part, events.moment)[1]
    following = strikes.next(events.part, events.moment)[1]

    times, quarter, mpe = records.time[rows], song.ticks_per_quarter, events.is_mpe_member
    since = np.where(last < 0, NEVER, times - end[last])
    until = np.where(following < 0, NEVER, start[following] - times)
    during = (since < 0) | ((since == 0) & ((rows < off[last]) | (off[last] < 0)))
    away, was_away = _distances_from_rest(records.take(rows), events.part)
    returning = ~mpe & (away < was_away)
    prepares = ~during & ~returning & (until <= np.minimum(since, quarter // 4))
    owners = np.where(prepares, following, last)

    # The extra entries are the ones that an owner of -1 picks.
    owning = np.r_[Company.of(song, struck.part, start, end).alone, False]
    owned = during | prepares | returning | (since <= quarter)
    expressive = np.zeros_like(owning)
    expressive[owners[owned & (mpe | (away != was_away))]] = True
    owned &= (owning & expressive)[owners]
    return rows[owned], notes.on_row[near[owners[owned]]]


class Company(NamedTuple):
    """How each of some notes lies in time among the other notes of its part."""

    busy_until: Ints
    """The latest end of the notes that start before it; 0 if there are none."""
    next_start: Ints
    starts_alone: Mask
    alone: Mask

    @classmethod
    def of(cls, song: Song, part: Ints, start: Ints, end: Ints) -> "Company":
        """Played legato, the notes of a line overlap a little: up to a 32nd note does not count."""
        start, end = start.clip(0, NEVER - 1), end.clip(0, NEVER - 1)
        held = end - np.minimum((end - start) // 2, song.ticks_per_quarter // 8)
        order, firsts = grouped([part], [start])
        # A step up at each part keeps the parts before it out of the running maximum.
        floor = np.cumsum(firsts) * NEVER
        busy_until, held_until, next_start = np.empty((3, len(part)), dtype=np.int64)
        for latest, ends in ((busy_until, end), (held_until, held)):
            running = np.maximum.accumulate(ends[order] + floor) - floor
            latest[order] = np.where(firsts, 0, np.roll(running, 1))
        next_start[order] = np.where(group_ends(firsts), NEVER, np.roll(start[order], -1))
        starts_alone = held_until <= start
        return cls(busy_until, next_start, starts_alone, starts_alone & (held <= next_start))


def _distances_from_rest(events: Records, parts: Ints) -> tuple[Ints, Ints]:
    """How far each event's value is from no bend or no pressure, and that of the one before it."""
    away = np.abs(events.p1 - BEND_CENTRE * is_kind(events.kind, Kind.PITCH_BEND))
    order, firsts = grouped([parts, events.kind], [events.time])
    was_away = np.empty_like(away)
    was_away[order] = np.where(firsts, 0, np.roll(away[order], 1))
    return away, was_away


def _keys_and_moments(records: Records, rows: Ints) -> tuple[Ints, Ints]:
    keys = distinct_rows([track_and_port(records, rows), records.p0[rows], records.p1[rows]])[1]
    return keys, moments(records.time[rows], rows)


def _among(picked: Picked, rows: Ints, on_rows: Ints) -> Owned:
    places = np.searchsorted(picked.on, on_rows).clip(0, picked.size - 1)
    own = picked.on[places] == on_rows
    return Owned(rows[own], places[own])
