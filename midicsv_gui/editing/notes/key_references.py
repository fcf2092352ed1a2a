"""What else names the key of a note: a glide from it, a drum's set-up, a tuning or a key range."""

import numpy as np

from midicsv_gui.editing.notes.key_settings import key_settings, left_behind
from midicsv_gui.editing.notes.note_events import next_notes, prefixes_of
from midicsv_gui.editing.notes.picked import Picked
from midicsv_gui.editing.outcome import Outcome, omission
from midicsv_gui.midi import controllers as cc
from midicsv_gui.song.arrays import Ints, IntsLike, is_among, mask_of
from midicsv_gui.song.edit import Edit
from midicsv_gui.song.kinds import Kind, is_kind
from midicsv_gui.song.parts.history import Entries, History, tick_of
from midicsv_gui.song.parts.part_state import part_state
from midicsv_gui.song.records import Col, Records
from midicsv_gui.song.song import Song


def follow_keys(song: Song, rows: Ints, keys: Ints) -> Outcome:
    """What has to change, or be said, when the rising rows get these keys. Only note-ons count.

    A glide goes along. What is set up for a key stays, since other notes and parts may share it.
    """
    glides = song.records.controller_rows(cc.PORTAMENTO_CONTROL)
    if not (len(glides) or len(key_settings(song))):
        return Outcome(Edit())
    old = song.records.p1[rows]
    moved = mask_of(song.notes.on_row, len(song))[rows] & (keys != old) & ((keys | old) >> 7 == 0)
    if not moved.any():
        return Outcome(Edit())
    on, keys = rows[moved], keys[moved]
    return _moved_glides(song, glides, on, keys - old[moved]).but(*left_behind(song, on, keys))


def with_glides_shifted(events: Records, semitones: IntsLike) -> Records:
    """The events with the key of each Portamento Control moved, as far as there are keys."""
    glides = is_kind(events.kind, Kind.CONTROL) & (events.p1 == cc.PORTAMENTO_CONTROL)
    if not glides.any():
        return events
    shifted = (events.p2 + np.asarray(semitones)).clip(0, 127)
    return events.with_columns(
        {Col.P2: np.where(glides & (events.p2 >> 7 == 0), shifted, events.p2)}
    )


def with_taken_prefixes(song: Song, outcome: Outcome) -> Outcome:
    """Also naming the prefixes that the edit leaves with another note between them and theirs."""
    if not len(song.records.controller_rows(*cc.FOR_NEXT_NOTE)):
        return outcome
    edit, on = outcome.edit, song.notes.on_row
    rows, owners = prefixes_of(song, Picked.starting_at(song, on))
    now, own = edit.follow(rows), edit.follow(on[owners])
    kept = (now >= 0) & (own >= 0)
    found, following = next_notes(song.after(edit), now[kept])
    asked = kept & np.isin(now, found)
    taken = rows[asked][following != own[asked]]
    return outcome.but(omission(taken, "event", "Left {} of controller 84 or 88 on another note."))


def _moved_glides(song: Song, glides: Ints, on: Ints, semitones: Ints) -> Outcome:
    glides, targets = next_notes(song, glides[song.records.p2[glides] >> 7 == 0])
    if not len(glides):
        return Outcome(Edit())
    leaders = _leaders(song, song.records.p2[glides], targets)
    places = np.searchsorted(on, leaders).clip(0, len(on) - 1)
    following = on[places] == leaders
    rows = glides[following]
    keys = song.records.p2[rows] + semitones[places[following]]
    return Outcome(
        Edit.set_cells(rows, {Col.P2: keys.clip(0, 127)}),
        "",
        [omission(rows[keys >> 7 != 0], "glide", "Shortened {} that would start outside 0–127.")],
    )


def _leaders(song: Song, sources: Ints, targets: Ints) -> Ints:
    """The note-on that each glide moves with, given the key it is from and the note-on it is to.

    That is the note on its key, if that still sounds or was the part's last. A glide from no note
    keeps its interval.
    """
    notes, target = song.notes, part_state(song, targets)
    near = np.flatnonzero(is_among(notes.channel, target.channel) & (notes.pitch >> 7 == 0))
    struck, before = part_state(song, notes.on_row[near]), target.moment - 1
    latest = History(Entries(struck.part, struck.moment, near)).last(target.part, before)[0]
    by_key = History(Entries(struck.part * 128 + notes.pitch[near], struck.moment, near))
    note = by_key.last(target.part * 128 + sources, before)[1]
    tied = (notes.end[note] >= tick_of(target.moment)) | (notes.start[note] == tick_of(latest))
    return np.where((note >= 0) & tied, notes.on_row[note], targets)
