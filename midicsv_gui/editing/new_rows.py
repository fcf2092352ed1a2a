"""Where rows go that are inserted or pasted in the table, and what a new one holds."""

import numpy as np

from midicsv_gui.editing.cells.columns import SPANS
from midicsv_gui.editing.notes.pasting import home_tracks
from midicsv_gui.midi.sysex_frames import END
from midicsv_gui.song.arrays import Ints, distinct, mask_of
from midicsv_gui.song.draft import add_events
from midicsv_gui.song.edit import Edit
from midicsv_gui.song.kinds import SPECS, Family, Kind, in_family, is_event, is_kind
from midicsv_gui.song.notes.notes import note_records
from midicsv_gui.song.notes.pairing import is_note, is_note_on
from midicsv_gui.song.records import MISSING, Col, Record, Records
from midicsv_gui.song.song import Song
from midicsv_gui.song.tracks import TrackSpan

_NEARBY = 500
"""How many rows to either side are looked at to choose a new row's values."""


def insertion_point(song: Song, row: int | None, below: bool) -> int:
    """The row that something new goes in front of, kept inside a track where there is one."""
    at = len(song) if row is None else row + below
    if not song.tracks:
        return at
    here = at if row is None else row
    span = next((s for s in reversed(song.tracks) if s.start <= here), song.tracks[0])
    return min(max(at, span.start + 1), span.stop)


def track_at(song: Song, at: int) -> TrackSpan | None:
    """The track that a row would be in if it were inserted there."""
    return next((span for span in song.tracks if span.start < at <= span.stop), None)


def record_beside(
    song: Song, row: int | None, below: bool, kind: Kind, alike: bool
) -> tuple[int, Record]:
    """A place next to the row, and a record for it. One that is `alike` copies a neighbour."""
    at = insertion_point(song, row, below)
    return at, _new_record(song, at, row, kind, alike)


def record_at_tick(
    song: Song, track: int, channel: int, tick: int, below: bool, kind: Kind, alike: bool
) -> tuple[int, Record]:
    """As `record_beside`, for a tick of a part. It goes `below` or above the events there."""
    track = int(home_tracks(song, np.array([kind]), track)[0])
    span = next((span for span in song.tracks if span.number == track), song.tracks[0])
    times = np.maximum.accumulate(song.records.time[span.events])
    at = span.start + 1 + int(np.searchsorted(times, tick, side="right" if below else "left"))
    record = _new_record(song, at, None, kind, alike)._replace(time=tick)
    if SPECS[kind].family is Family.CHANNEL:
        record = record._replace(params=(channel, *record.params[1:]))
    return at, record


def insert_record(song: Song, at: int, record: Record, whole_note: bool = False) -> Edit:
    """With `whole_note` a note-on brings its note-off. The track grows to hold what is new."""
    span = track_at(song, at)
    if span is not None and whole_note and record.kind is Kind.NOTE_ON:
        return _insert_note(song, span, at, record).named("Insert note")
    edit = Edit.insert(at, Records.of([record]))
    if span is not None and record.kind is not Kind.COMMENT:
        edit = _longer_track(song, span, record.time) + edit
    return edit.named("Insert row")


def paste_records(
    song: Song, records: Records, old: Ints, current: int | None, by_time: bool
) -> Edit:
    """Insert the records in place of the `old` rows, or else below the current one.

    Events of one track join the track that they are pasted into. `by_time` puts them in order.
    """
    events, lines = is_event(records.kind), in_family(records.kind, Family.LINE)
    loose = bool(events.any() and (events | lines).all())
    if len(old):
        at = int(old[0])
    elif loose:
        at = insertion_point(song, current, below=True)
    elif current is None:
        at = len(song)
    else:
        at = current + (not is_kind(song.records.kind[[current]], Kind.END_OF_FILE)[0])
    tracks, span = distinct(records.track[events]), track_at(song, at)
    if loose and len(tracks) == 1 and span is not None and not len(old):
        records = records.with_columns({Col.TRACK: np.where(events, span.number, records.track)})
    known = np.isin(records.track, song.track_numbers)
    if not (by_time and (events & known & (records.time != MISSING)).all()):
        return Edit.remove(old) + Edit.insert(at, records)
    return add_events(song, records, old)


def _new_record(song: Song, at: int, row: int | None, kind: Kind, alike: bool) -> Record:
    span = track_at(song, at)
    track = 1 if span is None else span.number
    nearest = _nearest_rows(song, at, row)
    near = song.records.take(nearest[song.records.track[nearest] == track])
    times = near.time[near.time >= 0]
    channels = near.p0[near.on_valid_channel()]
    params = tuple(channels[:1].tolist()) if SPECS[kind].family is Family.CHANNEL else ()
    models = np.flatnonzero(is_note_on(near)) if kind is Kind.NOTE_ON else near.rows_of(kind)
    if len(models) and not SPANS[kind] and (alike or kind is Kind.NOTE_ON):
        params = near[int(models[0])].params
    data = END if kind is Kind.SYSEX else b""
    return Record.of(track, int(times[0]) if len(times) else 0, kind, *params, data=data)


def _nearest_rows(song: Song, at: int, row: int | None) -> Ints:
    """The current row if it is next to the place, then upwards, then downwards."""
    above = np.arange(at - 1, max(at - _NEARBY, 0) - 1, -1)
    below = np.arange(at, min(at + _NEARBY, len(song)))
    rows: Ints = np.r_[below[: row == at], above, below]
    return rows


def _insert_note(song: Song, span: TrackSpan, at: int, on: Record) -> Edit:
    end = on.time + song.ticks_per_quarter
    channel, pitch, velocity = on.params
    pitch = _free_pitch(song, at, on.time, end, pitch)
    note = note_records(on.track, on.time, end, channel, pitch, velocity)
    # The note-off goes before whatever else happens at its tick, but never before its note-on.
    later = song.records.time[at : span.stop] >= end
    off_at = at + (int(later.argmax()) if later.any() else len(later))
    return _longer_track(song, span, end) + Edit.insert(np.array([at, off_at + 1]), note)


def _longer_track(song: Song, span: TrackSpan, end: int) -> Edit:
    """Move the track's End_track to the tick, if it is earlier."""
    if span.closed and 0 <= song.records.time[span.stop] < end:
        return Edit.set_cells(span.stop, {Col.TIME: end})
    return Edit()


def _free_pitch(song: Song, at: int, start: int, end: int, wanted: int) -> int:
    """The nearest key that is silent then: two notes on one key could swap their note-offs."""
    records = song.records
    rows = np.arange(max(at - _NEARBY, 0), min(at + _NEARBY, len(song)))
    rows = rows[is_note(records.take(rows))]
    others = np.where(song.partner[rows] >= 0, song.partner[rows], rows)
    times = np.sort([records.time[rows], records.time[others]], axis=0)
    sounding = records.p1[rows[(times[0] <= end) & (times[1] >= start)]]
    free = np.flatnonzero(~mask_of(sounding[sounding >> 7 == 0], 128))
    return int(free[::-1][np.abs(free[::-1] - wanted).argmin()]) if len(free) else wanted
