"""Adding the tracks of one song to another, to be played together."""

import numpy as np

from midicsv_gui.editing.attachments import chunk_events, rewrite_attachments, with_chunks_of
from midicsv_gui.editing.conductor import NOUNS, SETTINGS, Mark, setting_rows
from midicsv_gui.editing.merging.channels import apart_from
from midicsv_gui.editing.merging.guests import OWN_NAMES, in_encoding_of
from midicsv_gui.editing.merging.interference import interference
from midicsv_gui.editing.notes.note_sound import with_sound_changes
from midicsv_gui.editing.outcome import Outcome, song_omission
from midicsv_gui.editing.ranges.standing import standing
from midicsv_gui.editing.requirements import require_closed
from midicsv_gui.editing.setting_events import is_controller
from midicsv_gui.editing.tracks import append_tracks
from midicsv_gui.midi import controllers as cc
from midicsv_gui.midi import messages as m
from midicsv_gui.midi.modes import Mode
from midicsv_gui.midi.restoring import channel_messages
from midicsv_gui.midi.synth_state import SynthState
from midicsv_gui.midi.sysex import is_reset
from midicsv_gui.song.arrays import Ints, as_rows
from midicsv_gui.song.draft import Draft, Slot
from midicsv_gui.song.edit import Edit
from midicsv_gui.song.kinds import Kind, is_event, is_kind
from midicsv_gui.song.parts.packing import record_of
from midicsv_gui.song.parts.part_state import part_state
from midicsv_gui.song.parts.ports import ports, sysex_sent
from midicsv_gui.song.records import Col, Records
from midicsv_gui.song.song import Song
from midicsv_gui.words import counted


def add_beside(song: Song, other: Song) -> Outcome:
    """The other song has the same division. It keeps its beats, and follows this song's tempo."""
    require_closed(other.tracks)
    guest, moved, said = apart_from(song, in_encoding_of(song, other))
    conducting, dropped, differences = _conducting(song, guest)
    resets = _reset_rows(guest)
    preparing = conducting + _opening_resets(song.after(conducting), guest, resets)
    host = song.after(preparing)
    guest = guest.after(_without_resets(guest, resets, dropped))
    guest = guest.after(_surviving_resets(host, guest))
    tracks = _whole_tracks(guest)
    edit = preparing + append_tracks(host, tracks)
    count = len(tracks.rows_of(Kind.START_TRACK))
    merged = song.after(edit)
    said += [*differences, *interference(song, other, merged)]
    summary = f"Added {counted(count, 'track')} with {counted(len(other.notes), 'note')}. {moved}"
    outcome = Outcome(edit, summary.strip(), [song_omission(song, text) for text in said])
    chunks = with_chunks_of(merged, guest)
    lyrics = rewrite_attachments(
        merged.after(chunks), lambda name, own: Records.concat([own, chunk_events(guest, name)])
    )
    return with_sound_changes(song, outcome).then(Outcome(chunks)).then(lyrics)


def _conducting(song: Song, guest: Song) -> tuple[Edit, Ints, list[str]]:
    """An edit of the song, the guest's rows to leave out, and sentences on what is lost by that.

    A song without notes takes the guest's tempos and signatures. Any song takes its keys if it has
    none of its own.
    """
    draft, said = Draft(song), []
    dropped = [guest.records.rows_of(Kind.SMPTE_OFFSET, Kind.SEQUENCE_NUMBER)]
    for kind in SETTINGS:
        own, theirs = (setting_rows(each, kind, None) for each in (song, guest))
        dropped.append(theirs)
        if not len(song.notes) or (kind is Kind.KEY_SIGNATURE and not len(own)):
            draft.remove(own if len(theirs) else [])
            draft.add(guest.records.take(theirs).with_columns({Col.TRACK: song.tracks[0].number}))
        elif (len(theirs) or kind is not Kind.KEY_SIGNATURE) and _differ(song, guest, kind):
            said.append(
                f"The added tracks follow this song's {NOUNS[kind].lower()}, not their own."
            )
    return draft.edit(""), np.concatenate(dropped), said


def _differ(song: Song, guest: Song, kind: Kind) -> bool:
    """Whether the two songs have another value of that kind at any tick while the guest plays."""
    ticks = np.unique(
        np.concatenate([[0], *(s.records.time[setting_rows(s, kind, None)] for s in (song, guest))])
    )
    marks = (Mark(kind, tick) for tick in ticks[ticks <= guest.end_tick].tolist())
    return any(mark.text(song) != mark.text(guest) for mark in marks)


def _reset_rows(song: Song) -> Ints:
    return as_rows([row for row, _, message in sysex_sent(song) if is_reset(message)])


def _opening_resets(song: Song, guest: Song, resets: Ints) -> Edit:
    """Where the song has no reset, those that open the guest go in front of everything.

    In the guest's own tracks they would wipe out what the song has set up.
    """
    opening = guest.records.time[resets] <= guest.notes.start.min(initial=guest.end_tick)
    same_port = ports(guest).port_of(resets) == ports(song).port_at(song.tracks[0].number, 0)
    rows = resets[:0] if len(_reset_rows(song)) else resets[opening & same_port]
    if (song.records.p2[is_controller(song.records, cc.BANKS)] > 0).any():
        # After General MIDI On, some synths ignore bank selects.
        rows = rows[part_state(guest, rows).mode != int(Mode.GM)]
    draft = Draft(song)
    moved = {Col.TRACK: song.tracks[0].number, Col.TIME: 0}
    draft.add(guest.records.take(rows).with_columns(moved), Slot.FIRST)
    return draft.edit("")


def _without_resets(guest: Song, resets: Ints, dropped: Ints) -> Edit:
    """Remove both sorts of row. Messages to the guest's own channels take the place of a reset."""
    edit, state, records = Edit(), standing(guest), guest.records
    later = resets[records.time[resets] > 0][::-1]
    for row, synth in zip(later.tolist(), state.synths_of(later), strict=True):
        reset = records[row]
        have = SynthState(each.message for each in state.messages(reset.time).get(synth, []))
        messages = channel_messages(have, SynthState([bytes([m.SYSEX]) + reset.data]))
        events = (record_of(message, reset.track, reset.time) for message in messages)
        edit += Edit.insert(row + 1, Records.of(filter(None, events)))
    return edit + Edit.remove(edit.follow(np.r_[dropped, resets]))


def _surviving_resets(song: Song, guest: Song) -> Edit:
    """Send the guest's settings again wherever a reset of the song wipes them out."""
    rows, draft = _reset_rows(song), Draft(guest)
    places = zip(song.records.time[rows].tolist(), ports(song).port_of(rows).tolist(), strict=True)
    for tick, port in sorted(set(places)):
        sent = (
            standing(guest).messages(tick).get((0, port), []) if 0 < tick < guest.end_tick else []
        )
        events = (record_of(message, guest.tracks[track].number, tick) for track, message in sent)
        draft.add(Records.of(filter(None, events)), Slot.FIRST)
    return draft.edit("")


def _whole_tracks(song: Song) -> Records:
    """The rows of all tracks but a first one that holds no more than names."""
    records = song.records
    spans = song.tracks
    kinds = records.kind[spans[0].events]
    if not (is_event(kinds) & ~is_kind(kinds, *OWN_NAMES)).any():
        spans = spans[1:]
    rows = [np.arange(span.start, span.stop + 1) for span in spans]
    return records.take(np.concatenate([as_rows([]), *rows]))
