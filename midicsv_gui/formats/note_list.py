"""A song's notes as JSON, timed in seconds."""

import json
from collections.abc import Iterator
from typing import Any

import numpy as np

from midicsv_gui.errors import MidiCsvError
from midicsv_gui.formats.loaded import FileFormat, Loaded
from midicsv_gui.formats.note_song import (
    FINE_DIVISION,
    MOST_SECONDS,
    fine_ticks,
    melodic_channel,
    song_with,
)
from midicsv_gui.progress import Progress
from midicsv_gui.song.kinds import TRACK_FIELD
from midicsv_gui.song.notes.notes import note_records
from midicsv_gui.song.records import MISSING, Records
from midicsv_gui.song.song import Song

_DECIMALS = 6
_NOTE = '\n        {{"start": {}, "end": {}, "pitch": {}, "vel": {}}}'

_LIMITS = {"start": MOST_SECONDS, "end": MOST_SECONDS, "pitch": 255, "vel": 255}


def write_note_list(song: Song, progress: Progress) -> Iterator[bytes]:
    """Every track is listed, with its notes in the order in which they start."""
    notes = song.notes
    ends = (
        song.tempo_map(span.number).seconds(_end_tick(song, span.events)) for span in song.tracks
    )
    yield f'{{\n  "duration": {round(max(ends, default=0.0), _DECIMALS)},\n  "tracks": ['.encode()
    for index, span in enumerate(song.tracks):
        progress(span.start / len(song))
        own = np.arange(*np.searchsorted(notes.on_row, [span.start, span.stop]))
        own = own[(notes.pitch[own] != MISSING) & (notes.velocity[own] != MISSING)]
        own = own[np.argsort(notes.start[own], kind="stable")]
        seconds = song.tempo_map(span.number).seconds
        times = (
            seconds(ticks[own]).round(_DECIMALS).tolist() for ticks in (notes.start, notes.end)
        )
        cells = zip(*times, notes.pitch[own].tolist(), notes.velocity[own].tolist(), strict=True)
        # Unlike `map`, a comprehension lets the window's thread run meanwhile.
        lines = [_NOTE.format(*note) for note in cells]
        listed = ",".join(lines) + "\n      " if len(own) else ""
        name = json.dumps(song.track_name(span.number))
        track = f'\n    {{\n      "name": {name},\n      "notes": [{listed}]\n    }}'
        yield (track if index == 0 else "," + track).encode()
    yield b"\n  ]\n}\n"


def _end_tick(song: Song, events: slice) -> int:
    return int(song.records.time[events.start : events.stop + 1].max(initial=0))


def read_note_list(data: bytes) -> Loaded:
    """A song at the default tempo, with a channel for each track."""
    try:
        document = json.loads(data)
    except (ValueError, RecursionError) as error:
        raise MidiCsvError(f"It is not valid JSON: {error}.") from error
    tracks = document.get("tracks")
    if not isinstance(tracks, list) or not 0 < len(tracks) <= TRACK_FIELD.high:
        raise MidiCsvError('It is JSON, but no note list: it has no list of "tracks".')
    duration = document.get("duration")
    end = int(fine_ticks(duration)) if _is_number(duration, MOST_SECONDS) else 0
    notes = [_note_records(track, number) for number, track in enumerate(tracks, 1)]
    names = [str(track.get("name") or "") for track in tracks]
    return Loaded(song_with(notes, names, FINE_DIVISION, end), FileFormat.JSON)


def _note_records(track: Any, number: int) -> Records:
    place = f"tracks[{number - 1}]"
    if not isinstance(track, dict) or not isinstance(track.get("notes"), list):
        raise MidiCsvError(f'{place} has no list of "notes".')
    table = [_note(note, f"{place}.notes[{index}]") for index, note in enumerate(track["notes"])]
    start, end, pitch, velocity = np.array(sorted(table), float).reshape(-1, len(_LIMITS)).T
    channel = melodic_channel(number - 1)
    return note_records(number, fine_ticks(start), fine_ticks(end), channel, pitch, velocity)


def _note(note: Any, place: str) -> list[float]:
    values = [note.get(key) if isinstance(note, dict) else None for key in _LIMITS]
    numbers = []
    for value, (key, most) in zip(values, _LIMITS.items(), strict=True):
        whole = key in ("pitch", "vel")
        if value is None or not _is_number(value, most) or (whole and value % 1):
            sort = "whole number" if whole else "number"
            raise MidiCsvError(f'{place} needs a {sort} from 0 to {most:,} as its "{key}".')
        numbers.append(value)
    if numbers[1] < numbers[0]:
        raise MidiCsvError(f"{place} ends before it starts.")
    return numbers


def _is_number(value: Any, most: int) -> bool:
    return type(value) in (int, float) and 0 <= value <= most
