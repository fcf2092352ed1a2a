"""The colours, switches and outputs of a song's tracks as plain data, and restoring them.

The file may have been changed since, by another program or by edits that were then discarded. So
a track is known by its name and its channels, and only last by its number.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Mapping
from dataclasses import asdict
from typing import Any, NamedTuple, TypeVar

from PySide6.QtCore import QSignalBlocker

from midicsv_gui.song.parts.parts import parts
from midicsv_gui.song.song import Song
from midicsv_gui.ui.document.document import Document

T = TypeVar("T")

_MOST_TRACKS = 512
_LONGEST_NAME = 80


class _Track(NamedTuple):
    number: int
    name: str
    channels: tuple[int, ...]


_LIKENESSES: tuple[Callable[[_Track], Hashable], ...] = (
    lambda track: track,
    lambda track: (track.name, track.channels),
    lambda track: track.name,
    lambda track: track.channels and (track.number, track.channels),
)
"""Ways of knowing a track again, from the surest to the least. An empty key matches none."""


def track_record(document: Document) -> dict[str, Any]:
    states = document.tracks
    return {
        "tracks": [
            {**track._asdict(), **asdict(states[track.number])} for track in _tracks(document.song)
        ],
        "active": [document.active_track.value, document.active_channel.value],
        "muted": sorted(document.muted_parts.value),
        "solo": sorted(document.solo_parts.value),
        "hidden": sorted(states.hidden_channels),
        "colours": states.channel_colours,
        "drums": [[*part, drums] for part, drums in document.song.drum_marks.items()],
    }


def restore_tracks(document: Document, record: Mapping[str, Any]) -> bool:
    """Apply the record. Return False and change nothing if it is damaged or of another song."""
    try:
        entries = {_stored_track(entry): _stored_state(entry) for entry in record["tracks"]}
        muted, solo = (frozenset(map(tuple, record[key])) for key in ("muted", "solo"))
        hidden = frozenset(record["hidden"])
        colours = dict(enumerate(map(_colour, record["colours"])))
        marks = {(int(port), int(channel)): bool(on) for port, channel, on in record["drums"]}
        track, channel = map(int, record["active"])
    except (LookupError, TypeError, ValueError, OverflowError):
        return False
    present = _tracks(document.song)
    matches = _matches(list(entries), present)
    if not any(new.channels or new.name for new in matches.values()):
        return False
    used = frozenset(channel for each in present for channel in each.channels)
    # Only a track with several channels lists them, with a switch that shows them again.
    listed = frozenset(c for each in present if len(each.channels) > 1 for c in each.channels)
    if marks := {part: on for part, on in marks.items() if part[1] in used and 0 <= part[0] < 256}:
        document.mark_drums(marks)
    with QSignalBlocker(document.tracks):
        for old, new in matches.items():
            document.tracks.update(new.number, **entries[old])
        document.tracks.hide_channels(_among(hidden, listed))
        document.tracks.colour_channels(colours)
    document.tracks.changed.emit()
    reached = frozenset(each for own in parts(document.song) for p in own for each in p.reached)
    document.muted_parts.set(_among(muted, reached))
    document.solo_parts.set(_among(solo, reached))
    for old, new in matches.items():
        if old.number == track and (document.song.notes.track == new.number).any():
            document.set_part(new.number, channel if channel in new.channels else None)
    return True


def _among(stored: frozenset[Any], used: frozenset[T]) -> frozenset[T]:
    return frozenset(each for each in used if each in stored)


def _tracks(song: Song) -> list[_Track]:
    return [
        _Track(
            span.number,
            song.track_name(span.number)[:_LONGEST_NAME],
            tuple(part.channel for part in own),
        )
        for span, own in zip(song.tracks[:_MOST_TRACKS], parts(song), strict=False)
    ]


def _stored_track(entry: Any) -> _Track:
    return _Track(int(entry["number"]), str(entry["name"]), tuple(map(int, entry["channels"])))


def _stored_state(entry: Any) -> dict[str, Any]:
    switches = {key: bool(entry[key]) for key in ("visible", "muted", "solo")}
    output = None if entry["output"] is None else str(entry["output"])
    return {"colour": _colour(entry["colour"]), "output": output, **switches}


def _colour(stored: Any) -> str:
    if not re.fullmatch("#[0-9a-f]{6}", stored):
        raise ValueError(stored)
    return str(stored)


def _matches(stored: list[_Track], present: list[_Track]) -> dict[_Track, _Track]:
    """For each stored track that is still there, the track that it is now."""
    found: dict[_Track, _Track] = {}
    for likeness in _LIKENESSES:
        waiting, taken = defaultdict(list), set(found.values())
        for track in present:
            if track not in taken and likeness(track):
                waiting[likeness(track)].append(track)
        for track in stored:
            if track not in found and (alike := waiting[likeness(track)]):
                found[track] = alike.pop(0)
    if len(stored) == len(present) == 1 and _mostly_shared(stored[0], present[0]):
        found[stored[0]] = present[0]
    return found


def _mostly_shared(old: _Track, new: _Track) -> bool:
    """Whether a song's only track has merely gained or lost a few channels."""
    before, after = set(old.channels), set(new.channels)
    return old.name == new.name and 2 * len(before & after) > len(before | after)
