"""Show, mute and solo, which a track's line sets for the track and a channel's for the channel.

A channel is shown or hidden on every port, but muted or solo only on those that its line plays on.
"""

from collections.abc import Iterable, Sequence
from enum import Enum
from typing import Any

from PySide6.QtCore import QSignalBlocker

from midicsv_gui.midi.messages import CHANNELS
from midicsv_gui.song.parts.ports import PartSet
from midicsv_gui.ui.document.document import Document
from midicsv_gui.ui.settings.observable import Observable
from midicsv_gui.ui.tracks.lines import Line

_EVERY_CHANNEL = frozenset(CHANNELS)


class Switch(Enum):
    """The values are fields of `TrackState`."""

    SHOW = "visible"
    MUTE = "muted"
    SOLO = "solo"


def is_on(document: Document, line: Line, switch: Switch) -> bool:
    if line.channel is None:
        return bool(getattr(document.tracks[line.number], switch.value))
    if switch is Switch.SHOW:
        return line.channel not in document.tracks.hidden_channels
    return parts_of([line]) <= _switched_parts(document, switch).value


def toggle(document: Document, lines: Sequence[Line], switch: Switch) -> None:
    """Switch it off if it is on for all of the lines, and otherwise on."""
    on = not all(is_on(document, line, switch) for line in lines)
    chosen = parts_of(line for line in lines if line.channel is not None)
    if switch is Switch.SHOW:
        hidden, channels = document.tracks.hidden_channels, {channel for _, channel in chosen}
        document.tracks.hide_channels(hidden - channels if on else hidden | channels)
    else:
        parts = _switched_parts(document, switch)
        parts.set(parts.value | chosen if on else parts.value - chosen)
    # A channel can be seen only if its track is shown too.
    with_track = on and switch is Switch.SHOW
    numbers = [line.number for line in lines if line.channel is None or with_track]
    update_tracks(document, numbers, **{switch.value: on})


def set_all(document: Document, switch: Switch, on: bool) -> None:
    """Set the switch of every track, and put that of every channel back to its default."""
    update_tracks(document, [span.number for span in document.song.tracks], **{switch.value: on})
    if switch is Switch.SHOW:
        document.tracks.hide_channels(frozenset())
    else:
        _switched_parts(document, switch).set(frozenset())


def isolate(document: Document, line: Line, switch: Switch) -> None:
    """Switch it on for this line and off for every other."""
    set_all(document, switch, False)
    if line.channel is not None and switch is Switch.SHOW:
        document.tracks.hide_channels(_EVERY_CHANNEL)
    toggle(document, [line], switch)


def update_tracks(document: Document, numbers: Iterable[int], **fields: Any) -> None:
    """Update the tracks and emit one signal, since each listener looks at every track."""
    with QSignalBlocker(document.tracks):
        for number in numbers:
            document.tracks.update(number, **fields)
    document.tracks.changed.emit()


def parts_of(lines: Iterable[Line]) -> PartSet:
    return frozenset(each for line in lines for part in line.parts for each in part.reached)


def release_parts(document: Document, gone: PartSet, listed: PartSet) -> None:
    """Clear the switches of parts whose lines have gone, as nothing else would show them."""
    for parts in (document.muted_parts, document.solo_parts):
        parts.set(parts.value - gone)
    unlisted = {channel for _, channel in gone} - {channel for _, channel in listed}
    document.tracks.hide_channels(document.tracks.hidden_channels - unlisted)


def _switched_parts(document: Document, switch: Switch) -> Observable[PartSet]:
    return document.muted_parts if switch is Switch.MUTE else document.solo_parts
