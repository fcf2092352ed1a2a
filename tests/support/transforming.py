"""Running a transform in a test, and looking at what it made."""

from midicsv_gui.song.expressions import select
from midicsv_gui.song.kinds import Kind, is_event


def run(transform, song, where=None, **values):
    """Change the song, and return the outcome."""
    outcome = transform.plan(song, select(song, where) if where else None, **values)
    song.apply(outcome.edit)
    return outcome


def note(start, end, pitch=60, channel=0, velocity=90):
    return [
        (start, Kind.NOTE_ON, channel, pitch, velocity),
        (end, Kind.NOTE_OFF, channel, pitch, 0),
    ]


def track(*parts):
    """Events and lists of events in time order, for `song_of`. Ties keep the order given."""
    events = [event for part in parts for event in (part if isinstance(part, list) else [part])]
    return sorted(events, key=lambda event: event[0])


def spans(song):
    return list(zip(song.notes.start.tolist(), song.notes.end.tolist(), strict=True))


def events(song, *kinds):
    """In the form that `song_of` takes, without any text or data."""
    records = song.records.take(
        song.records.rows_of(*kinds) if kinds else is_event(song.records.kind)
    )
    return [(record.time, record.kind, *record.params) for record in records]


def left_out(outcome):
    return [omission.text for omission in outcome.omissions]
