"""Edits to whole tracks. Tracks are given by their index in `Song.tracks`, rising.

Each leaves the tracks numbered from 1 and the Header's count right.
"""

from collections.abc import Sequence

import numpy as np

from midicsv_gui.editing.port_switches import keeping_ports
from midicsv_gui.editing.requirements import require_closed
from midicsv_gui.errors import MidiCsvError
from midicsv_gui.midi.messages import CHANNELS, DRUM_CHANNEL
from midicsv_gui.song.arrays import Ints
from midicsv_gui.song.draft import Draft, Slot
from midicsv_gui.song.edit import Edit
from midicsv_gui.song.kinds import TRACK_FIELD, Kind, is_event, is_kind, is_message
from midicsv_gui.song.parts.parts import parts
from midicsv_gui.song.parts.ports import ports
from midicsv_gui.song.records import MISSING, Col, Record, Records
from midicsv_gui.song.song import Song
from midicsv_gui.song.tracks import TrackSpan, first_row


def add_track(song: Song, at: int, channel: int | None = None) -> Edit:
    """An empty track with a Program_c on the channel, or else on the one least used."""
    channel = _least_used_channel(song) if channel is None else channel
    kinds = [Kind.START_TRACK, Kind.PROGRAM, Kind.END_TRACK]
    track = Records.build(at + 1, 0, kinds, [0, channel, 0])
    return _tidied(song, Edit.insert(_row_between_tracks(song, at), track))


def append_track(song: Song, name: str) -> Edit:
    """Add a last track that holds only its name, if it has one."""
    return append_tracks(song, Records.of(empty_track(song.encode(name))))


def empty_track(name: bytes) -> list[Record]:
    title = [Record.of(0, 0, Kind.TITLE, data=name)] if name else []
    return [Record.of(0, 0, Kind.START_TRACK), *title, Record.of(0, 0, Kind.END_TRACK)]


def append_tracks(song: Song, tracks: Records) -> Edit:
    """Whole tracks, each from its Start_track to its End_track, go after the others."""
    if not len(tracks):
        return Edit()
    numbers = len(song.tracks) + np.cumsum(tracks.kind == int(Kind.START_TRACK))
    numbered = tracks.with_columns({Col.TRACK: numbers * (tracks.kind < int(Kind.HEADER))})
    return _tidied(song, Edit.insert(_row_between_tracks(song, len(song.tracks)), numbered))


def duplicate_tracks(song: Song, tracks: Sequence[int]) -> Edit:
    """The copies follow the last of the tracks."""
    copies = song.records.take(_rows_of(song, tracks))
    return _tidied(song, Edit.insert(_row_between_tracks(song, tracks[-1] + 1), copies))


def delete_tracks(song: Song, tracks: Sequence[int]) -> Edit:
    if len(tracks) == len(song.tracks):
        raise MidiCsvError("A song needs at least one track.")
    return _tidied(song, Edit.remove(_rows_of(song, tracks)))


def move_tracks(song: Song, tracks: Sequence[int], to: int) -> Edit:
    """Put them in front of the track that is now at `to`. Comments above a track go with it."""
    rows = np.concatenate(
        [np.arange(_row_between_tracks(song, i), _end(song.tracks[i])) for i in tracks]
    )
    before = _row_between_tracks(song, to)
    moving = Edit.move(rows, before - np.searchsorted(rows, before) + np.arange(len(rows)))
    return _tidied(song, moving) if moving else moving


def merge_tracks(song: Song, tracks: Sequence[int]) -> Edit:
    """Merge the tracks into the first. Events keep their channels, and the first name stays."""
    if len(tracks) < 2:
        raise MidiCsvError("Select two or more tracks to merge.")
    numbering = _numbering(song)
    numbered = song.after(numbering)
    records, spans = numbered.records, [numbered.tracks[index] for index in tracks]
    require_closed(spans)
    for span in spans:
        _require_sound(records, span)
    target, *others = spans
    names = [row for s in spans if (row := first_row(numbered.records, Kind.TITLE, s)) is not None]
    rows = _rows_of(numbered, tracks[1:])
    events = rows[is_event(records.kind[rows])]
    draft = Draft(numbered)
    draft.set(events, {Col.TRACK: target.number})
    # Behind what the first track has at their tick, they are sent in the order they were.
    draft.set_slots(events, np.full(len(events), Slot.LAST))
    draft.set(target.stop, {Col.TIME: max(records.time.item(span.stop) for span in spans)})
    draft.remove(names[1:] + [row for span in others for row in (span.start, span.stop)])
    return keeping_ports(song, _tidied(song, numbering + draft.edit("")))


def ports_of_tracks(song: Song, tracks: Sequence[int]) -> list[int]:
    """The ports that the tracks send anything to, rising."""
    rows = _rows_of(song, tracks)
    sent = rows[is_message(song.records.kind[rows])]
    numbers: list[int] = np.unique(ports(song).port_of(sent)).tolist()
    return numbers


def _require_sound(records: Records, span: TrackSpan) -> None:
    """Merging goes by time, so it has to be clear when everything happens."""
    events = records.take(span.events)
    unclear = (events.time == MISSING) | (events.track != span.number)
    unclear = unclear & is_event(events.kind) | is_kind(events.kind, Kind.UNPARSED)
    if unclear.any():
        row = span.start + 1 + int(unclear.argmax())
        raise MidiCsvError(f"Row {row + 1:,} has no usable track or time. Fix that first.")


def _end(span: TrackSpan) -> int:
    return span.stop + span.closed


def _rows_of(song: Song, tracks: Sequence[int]) -> Ints:
    return np.concatenate([np.arange(song.tracks[i].start, _end(song.tracks[i])) for i in tracks])


def _row_between_tracks(song: Song, index: int) -> int:
    """The row in front of which a track goes to get that index."""
    if index:
        return _end(song.tracks[index - 1])
    if song.tracks:
        row, kinds = song.tracks[0].start, song.records.kind
        while song.header_row is not None and row and kinds[row - 1] == Kind.COMMENT:
            row -= 1
        return row
    ends = song.records.rows_of(Kind.END_OF_FILE)
    return int(ends[0]) if len(ends) else len(song)


def _tidied(song: Song, edit: Edit) -> Edit:
    changed = song.after(edit)
    count = len(changed.tracks)
    if count > max(TRACK_FIELD.high, len(song.tracks)):
        raise MidiCsvError(f"A MIDI file holds at most {TRACK_FIELD.high:,} tracks.")
    edit += _numbering(changed)
    if changed.header_row is None:
        return edit
    outgrown = changed.format == 0 and count > 1
    return edit + Edit.set_cells(
        changed.header_row, {Col.P0: 1 if outgrown else changed.format, Col.P1: count}
    )


def _numbering(song: Song) -> Edit:
    """A row whose number is not its track's is a mistake for the user to judge, and stays."""
    rows, numbers = [], []
    for number, span in enumerate(song.tracks, 1):
        if span.number != number:
            inside = slice(span.start, _end(span))
            has_track = song.records.kind[inside] < int(Kind.HEADER)
            own = has_track & (song.records.track[inside] == span.number)
            rows.append(span.start + np.flatnonzero(own))
            numbers.append(np.full(len(rows[-1]), number, dtype=np.int32))
    if not rows:
        return Edit()
    return Edit.set_cells(np.concatenate(rows), {Col.TRACK: np.concatenate(numbers)})


def _least_used_channel(song: Song) -> int:
    users = np.bincount(
        [p.channel for track in parts(song) for p in track], minlength=len(CHANNELS)
    )
    return min(set(CHANNELS) - {DRUM_CHANNEL}, key=lambda c: (users[c], c))
