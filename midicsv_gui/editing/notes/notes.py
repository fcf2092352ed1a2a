"""Adding, moving, copying, resizing, splitting and joining notes."""

import numpy as np

from midicsv_gui.editing.notes.note_draft import NoteDraft, note_offs_for
from midicsv_gui.editing.notes.note_events import prefixes_of, whole_notes
from midicsv_gui.editing.notes.picked import Picked
from midicsv_gui.editing.outcome import Outcome
from midicsv_gui.midi.controllers import FOR_NEXT_NOTE
from midicsv_gui.song.arrays import Ints, IntsLike, mask_of
from midicsv_gui.song.edit import Edit
from midicsv_gui.song.grouping import group_ends, grouped, sorted_order
from midicsv_gui.song.kinds import TIME_FIELD, Kind
from midicsv_gui.song.records import Col, Records
from midicsv_gui.song.song import Song


def _label(verb: str, picked: Picked) -> str:
    return f"{verb} note" if picked.size == 1 else f"{verb} notes"


def time_limits(song: Song, rows: Ints) -> tuple[int, int]:
    """How far back and ahead the events can go together."""
    times = song.records.time[rows]
    return -max(int(times.min()), 0), max(TIME_FIELD.high - int(times.max()), 0)


def pitch_limits(song: Song, picked: Picked) -> tuple[int, int]:
    """How far down and up the notes can go together."""
    pitches = song.records.p1[picked.on].clip(0, 127)
    return -int(pitches.min()), 127 - int(pitches.max())


def limited(value: int, limits: tuple[int, int]) -> int:
    return min(max(value, limits[0]), limits[1])


def add_note(
    song: Song, key: tuple[int, int, int], start: IntsLike, end: IntsLike, velocity: int
) -> Outcome:
    """Add a note for each start and end. `key` is a track, a channel and a pitch."""
    track, channel, pitch = key
    on = Records.build(track, start, Kind.NOTE_ON, channel, pitch, velocity)
    draft = NoteDraft(song)
    draft.add(Records.concat([on, note_offs_for(song, on, end)]))
    return draft.outcome("Draw note")


def remove_events(song: Song, rows: Ints, *, bends: bool) -> Outcome:
    """Remove the rising rows. A note goes whole if either of its ends is among them."""
    draft = NoteDraft(song, bends)
    draft.remove_notes(picked := Picked.among(song, rows))
    draft.remove(rows)
    return draft.outcome(_label("Erase", picked))


def move_events(song: Song, rows: Ints, ticks: int, semitones: int = 0, *, bends: bool) -> Outcome:
    """Move the rising rows: notes whole, and other events only in time, no further than tick 0."""
    picked, draft = Picked.among(song, rows), NoteDraft(song, bends)
    draft.change_notes(picked, _shifted(song, picked, ticks, semitones))
    if ticks and len(others := _others(song, rows, picked, bends)):
        draft.set(others, {Col.TIME: (song.records.time[others] + ticks).clip(0)})
    return draft.outcome(_label("Move" if ticks else "Transpose", picked))


def copy_events(song: Song, rows: Ints, ticks: int, semitones: int = 0, *, bends: bool) -> Outcome:
    """As `move_events`, but the events also stay where they are."""
    picked, draft = Picked.among(song, rows), NoteDraft(song, bends and bool(ticks))
    others = song.records.take(_others(song, rows, picked, bends))
    draft.add(others.with_columns({Col.TIME: others.time + ticks}))
    draft.copy_notes(picked, _shifted(song, picked, ticks, semitones))
    return draft.outcome(_label("Copy", picked))


def doubling(song: Song, rows: Ints, copies: Records) -> tuple[Edit, Ints]:
    """Put each copy right below its rising row. Also returns the row that each copy gets.

    A prefix is used up by its note, so its copy goes between that note and the note's copy.
    """
    before = rows + 1
    if not len(copies.controller_rows(*FOR_NEXT_NOTE)):
        return Edit.insert_before(before, copies), before + np.arange(len(rows))
    picked = Picked.among(song, rows)
    prefixes, owners = prefixes_of(song, picked)
    own = np.isin(prefixes, rows)
    before[np.searchsorted(rows, prefixes[own])] = picked.on[owners[own]] + 1
    copies = copies.with_columns({Col.TIME: song.records.time[before - 1]})
    order = np.argsort(before, kind="stable")
    return Edit.insert_before(before[order], copies.take(order)), before + np.argsort(order)


def _others(song: Song, rows: Ints, picked: Picked, bends: bool) -> Ints:
    """The given rows that belong to none of the notes."""
    if len(rows) <= len(picked.rows) and np.isin(rows, picked.rows).all():
        return rows[:0]
    return rows[~mask_of(whole_notes(song, picked, bends), len(song))[rows]]


def _shifted(song: Song, picked: Picked, ticks: int, semitones: int) -> dict[Col, IntsLike]:
    values: dict[Col, IntsLike] = {}
    if ticks:
        values[Col.TIME] = picked.starts(song) + ticks
    if semitones:
        values[Col.P1] = song.records.p1[picked.on].clip(0, 127) + semitones
    return values


def stretched(starts: Ints, ends: Ints, ticks: int, at_end: bool, least: int) -> tuple[Ints, Ints]:
    """New starts and ends. No note gets shorter than `least`, unless it was so already."""
    shortest = np.minimum(ends - starts, least)
    if at_end:
        longest = np.maximum(ends, TIME_FIELD.high)
        return starts, (ends + ticks).clip(starts + shortest, longest)
    return (starts + ticks).clip(np.minimum(starts, 0), ends - shortest), ends


def resize_notes(song: Song, picked: Picked, starts: Ints, ends: Ints, *, bends: bool) -> Outcome:
    """An unfinished note whose end is moved gets a note-off there."""
    ending = (picked.off < 0) & (ends != picked.ends(song)) & (ends > starts)
    draft = NoteDraft(song, bends)
    draft.change_notes(picked, {Col.TIME: starts}, ends)
    draft.finish_notes(song.records.take(picked.on[ending]), ends[ending])
    return draft.outcome(_label("Resize", picked))


def split_notes(song: Song, picked: Picked, tick: int) -> Outcome:
    """Both halves are struck and released as the whole was."""
    picked = picked.take((picked.starts(song) < tick) & (tick < picked.ends(song)))
    records, finished, draft = song.records, picked.off >= 0, NoteDraft(song)
    draft.finish_notes(records.take(picked.on[~finished]), tick)
    for rows in (picked.off[finished], picked.on):
        draft.add(records.take(rows).with_columns({Col.TIME: tick, Col.PAYLOAD: 0}))
    return draft.outcome(_label("Split", picked))


def join_notes(song: Song, picked: Picked) -> Outcome:
    """The notes of each key become one, from the first note-on to the last note-off."""
    ons = song.records.take(picked.on)
    keys = [ons.track, ons.p0, ons.p1]
    by_start, first = grouped(keys, [ons.time])
    by_end = sorted_order([*keys, picked.off >= 0, picked.ends(song)])
    inner = Picked(picked.on[by_start[~first]], picked.off[by_end[~group_ends(first)]])
    prefixes = prefixes_of(song, inner.take(np.argsort(inner.on)))
    return Outcome(Edit.remove(np.r_[inner.rows, prefixes.rows], "Join notes"))


def with_next_note(song: Song, picked: Picked) -> Picked:
    """One note, and the one that follows it on its key if there is one."""
    notes = song.notes
    track, time, _, (channel, pitch, _), *_ = song.records[int(picked.on[0])]
    same_key = (notes.track == track) & (notes.channel == channel) & (notes.pitch == pitch)
    later = np.flatnonzero(same_key & (notes.start > time))
    following = notes.on_row[later[np.argsort(notes.start[later], kind="stable")[:1]]]
    return Picked.starting_at(song, np.sort(np.r_[picked.on, following]))


def change_velocities(song: Song, picked: Picked, amount: int) -> Outcome:
    velocities = (song.records.p2[picked.on].clip(1, 127) + amount).clip(1, 127)
    return Outcome(Edit.set_cells(picked.on, {Col.P2: velocities}, "Change velocity"))


def send_notes(song: Song, picked: Picked, track: int, channel: int, *, bends: bool) -> Outcome:
    draft = NoteDraft(song, bends)
    draft.change_notes(picked, {Col.TRACK: track, Col.P0: channel})
    return draft.outcome(_label("Move", picked) + " to track")
