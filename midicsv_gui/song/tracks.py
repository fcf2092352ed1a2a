"""Where a song's tracks lie among its rows."""

from typing import NamedTuple

import numpy as np

from midicsv_gui.song.arrays import Ints
from midicsv_gui.song.kinds import Kind
from midicsv_gui.song.records import Records


class TrackSpan(NamedTuple):
    number: int
    """The track's number, as its Start_track record has it."""
    start: int
    """The row of Start_track."""
    stop: int
    """The row of End_track or, where that is missing, of whatever follows the track."""
    closed: bool
    """Whether `stop` is an End_track."""

    @property
    def events(self) -> slice:
        return slice(self.start + 1, self.stop)


def track_spans(records: Records) -> list[TrackSpan]:
    """One span for each Start_track, in file order."""
    marks = records.rows_of(Kind.START_TRACK, Kind.END_TRACK, Kind.END_OF_FILE)
    rows = [*marks.tolist(), len(records)]
    kinds = [*records.kind[marks].tolist(), Kind.END_OF_FILE]
    return [
        TrackSpan(records.track.item(row), row, rows[i + 1], kinds[i + 1] == Kind.END_TRACK)
        for i, row in enumerate(rows)
        if kinds[i] == Kind.START_TRACK
    ]


def track_ends(records: Records, tracks: Ints) -> Ints:
    """The End_track time of each given track; the song's last time for one that has none."""
    rows = records.rows_of(Kind.END_TRACK)
    ends = np.full(len(tracks), records.last_time)
    if len(rows):
        rows = rows[np.argsort(records.track[rows], kind="stable")]
        nearest = rows[np.minimum(np.searchsorted(records.track[rows], tracks), len(rows) - 1)]
        found = records.track[nearest] == tracks
        ends[found] = records.time[nearest[found]]
    return ends


def first_row(records: Records, kind: Kind, span: TrackSpan) -> int | None:
    rows = records.take(span.events).rows_of(kind)
    return span.start + 1 + int(rows[0]) if len(rows) else None
