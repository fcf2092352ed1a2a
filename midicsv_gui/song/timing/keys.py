"""The key in force, and notes spelt for it."""

from bisect import bisect_right

from midicsv_gui.midi.names import Key, note_name
from midicsv_gui.song.song import Song
from midicsv_gui.song.timing.signatures import key_signatures


def key_at(song: Song, track: int, tick: int) -> Key | None:
    """The latest key signature. Where each staff of a score has one, the track's own counts."""
    sequence = song.sequence_of(track)
    ticks, keys = song.lasting(("keys", sequence), lambda: _keys(song, sequence))
    if not (count := bisect_right(ticks, tick)):
        return None
    by_track = keys[count - 1]
    return by_track.get(track, by_track[None])


def spelt_note(song: Song, track: int, tick: int, pitch: int, middle_c: int) -> str:
    return note_name(pitch, middle_c, key_at(song, track, tick))


def _keys(song: Song, sequence: int | None) -> tuple[list[int], list[dict[int | None, Key]]]:
    """The ticks with key signatures, and those of each by track. Under None is the first."""
    records, found = song.records, dict[int, dict[int | None, Key]]()
    for row, key in key_signatures(records, sequence).items():
        by_track, track = found.setdefault(records.time.item(row), {}), records.track.item(row)
        by_track[track] = key
        by_track[None] = next(iter(by_track.values()))
    return [*found], [*found.values()]
