"""Putting a copied range, or a whole song, in at a tick."""

import numpy as np

from midicsv_gui.editing.conductor import SETTINGS
from midicsv_gui.editing.merging.guests import SMPTE_BPM, in_division, in_encoding_of, in_tracks_of
from midicsv_gui.editing.outcome import Omission, Outcome, song_omission
from midicsv_gui.editing.ranges.operations import Passage, span_text
from midicsv_gui.editing.ranges.pieces import Piece
from midicsv_gui.editing.ranges.rearranging import rearrange
from midicsv_gui.editing.ranges.standing import standing
from midicsv_gui.editing.requirements import require_tracks
from midicsv_gui.editing.retiming import usable
from midicsv_gui.editing.setting_events import is_controller
from midicsv_gui.midi import controllers as cc
from midicsv_gui.song.draft import add_events
from midicsv_gui.song.edit import Edit
from midicsv_gui.song.kinds import Kind, is_kind, is_message
from midicsv_gui.song.parts.parts import parts
from midicsv_gui.song.records import Record, Records
from midicsv_gui.song.song import Song
from midicsv_gui.song.tracks import first_row
from midicsv_gui.words import counted


def paste_range(song: Song, tick: int, passage: Passage, early: int = 0) -> tuple[Outcome, int]:
    """Open a gap at the tick and fill it with the passage. Also returns the tick after it."""
    require_tracks(song)
    require_tracks(passage.song, "The copied range")
    converting = in_division(passage.song, song.division)
    first, last = (_converted(passage.song, edge, song) for edge in passage[1:])
    length = max(last - first, 1)
    adding, guest = in_tracks_of(song, in_encoding_of(song, passage.song.after(converting.edit)))
    host = song.after(adding)
    pieces = [Piece(host, 0, tick)] * (tick > 0) + [
        Piece(guest, first, first + length, copy=True),
        Piece(host, tick),
    ]
    done = rearrange(host, pieces, early)
    pasted = Outcome(adding, _added_tracks(song, host)).then(done.outcome)
    where = span_text(song.after(pasted.edit), tick, tick + length)
    return pasted.saying(f"Pasted {where} with {done.added}.").but(
        *about_song(song, converting)
    ), tick + length


def append_song(song: Song, other: Song) -> Outcome:
    """The other song, which has the same division, starts on the bar line after this one's end."""
    bars, end = (
        song.bar_map(),
        int(song.records.time.max(initial=0, where=usable(song.records.time))),
    )
    # A note that is struck at the very end, as a last cymbal may be, has a bar of its own.
    end += bool((song.notes.start == end).any())
    tick = int(bars.bar_start(end - 1, later=1)) if end else 0
    ending = _ending_notes(song, tick)
    adding, guest = in_tracks_of(
        song.after(ending), _with_title_marker(in_encoding_of(song, other))
    )
    adding += _without_last_settings(song.after(ending + adding), guest, tick)
    host = song.after(ending + adding)
    pieces = [Piece(host, 0, tick, whole=True), Piece(guest, 0, copy=True, whole=True)]
    done = rearrange(host, pieces).outcome
    return (
        Outcome(ending + adding, _added_tracks(song, host))
        .then(done)
        .saying(
            f"Appended {counted(len(other.notes), 'note')} from bar {bars.position(tick)[0]} on."
        )
    )


def about_song(song: Song, outcome: Outcome) -> list[Omission]:
    """The omissions of an edit to other records, for which this song's Header has to stand."""
    return [song_omission(song, each.text) for each in outcome.omissions]


def _converted(old: Song, tick: int, song: Song) -> int:
    """A tick of the old song, once that has the division of the other."""
    if min(old.division, song.division) > 0 or old.division == song.division:
        quarters = tick / old.ticks_per_quarter
    else:
        quarters = old.tempo_map().seconds(tick) * SMPTE_BPM / 60
    return int(quarters * song.ticks_per_quarter + 0.5)


def _added_tracks(before: Song, after: Song) -> str:
    count = len(after.tracks) - len(before.tracks)
    grown = ", so the song is now format 1" * (before.format != after.format)
    return f"Added {counted(count, 'track')}{grown}." * bool(count)


def _with_title_marker(song: Song) -> Song:
    """The song's name stands in its first track, unless that is one part among several."""
    first = song.tracks[0]
    row = first_row(song.records, Kind.TITLE, first)
    if (
        row is None
        or (len(song.tracks) > 1 and parts(song)[0])
        or not song.records.data(row).strip()
    ):
        return song
    marker = Record.of(first.number, 0, Kind.MARKER, data=song.records.data(row))
    return song.after(Edit.insert(first.start + 1, Records.of([marker])))


def _without_last_settings(host: Song, guest: Song, tick: int) -> Edit:
    """Remove what the host sets at the very tick where the guest starts, if it would be in the way.

    That is a second tempo or signature, and any message heard after the guest's first.
    """
    state, sent = standing(host), is_message(guest.records.kind)
    rows = np.flatnonzero(state.is_state & (host.records.time == tick))
    opening = np.flatnonzero(sent & (guest.records.time == 0))
    first = standing(guest).tracks_of(opening).min(initial=len(host.tracks))
    # SysEx and NRPNs may call for a reset, which goes to the first track.
    if len(host.records.rows_of(Kind.SYSEX)) or is_controller(host.records, (cc.NRPN_MSB,)).any():
        first = 0
    kinds = host.records.kind[rows]
    late = (state.tracks_of(rows) > first) & is_message(kinds)
    return Edit.remove(rows[late | is_kind(kinds, *SETTINGS)])


def _ending_notes(song: Song, tick: int) -> Edit:
    """Note-offs for the notes that have none, which would sound on through the next song."""
    ons = song.records.take(song.notes.on_row[song.notes.unfinished])
    ons = ons.take(np.isin(ons.track, song.track_numbers))
    return add_events(song, Records.build(ons.track, tick, Kind.NOTE_OFF, ons.p0, ons.p1, 0))
