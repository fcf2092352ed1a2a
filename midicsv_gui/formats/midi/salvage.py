"""Leaving out what a MIDI file cannot hold, as csvmidi does."""

import numpy as np

from midicsv_gui.song.arrays import Ints, mask_of
from midicsv_gui.song.kinds import SPECS, TRACK_FIELD, Kind, is_event
from midicsv_gui.song.records import Record, Records
from midicsv_gui.song.tracks import track_spans


def salvaged(records: Records, bad_rows: Ints) -> Records:
    """Bad events are dropped. Bad structure is made anew, since whole tracks would go with it."""
    bad = mask_of(bad_rows, len(records))
    kept = is_event(records.kind) & ~bad
    parts = [Records.of([_header(records)])]
    for number, span in enumerate(track_spans(records)[: TRACK_FIELD.high], 1):
        events = records.take(span.start + 1 + np.flatnonzero(kept[span.events]))
        end = int(events.time.max(initial=0))
        if span.closed and not bad[span.stop]:
            end = int(records.time[span.stop])
        start_track = Records.build(number, 0, Kind.START_TRACK)
        parts += [start_track, events, Records.build(number, end, Kind.END_TRACK)]
    return Records.concat(parts)


def _header(records: Records) -> Record:
    rows = records.rows_of(Kind.HEADER)
    given = records[int(rows[0])].params if len(rows) else ()
    params = [
        value if field.low <= value <= field.high else field.default
        for value, field in zip(given, SPECS[Kind.HEADER].fields, strict=False)
    ]
    return Record.of(0, 0, Kind.HEADER, *params)
