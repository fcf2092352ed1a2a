"""Putting events into their tracks, for fixes, which meet songs in any state."""

import numpy as np

from midicsv_gui.checks.layout import is_time
from midicsv_gui.song.arrays import Ints, Mask
from midicsv_gui.song.draft import add_events
from midicsv_gui.song.edit import Edit
from midicsv_gui.song.records import Records
from midicsv_gui.song.song import Song


def has_place(song: Song, events: Records) -> Mask:
    """Which of the events have a usable time, and the number of one of the song's tracks."""
    return is_time(events.time) & np.isin(events.track, song.track_numbers)


def relocation(song: Song, rows: Ints, events: Records) -> Edit:
    """Take each row out and put its event in, if that has a place."""
    possible = has_place(song, events)
    return add_events(song, events.take(possible), rows[possible]) if possible.any() else Edit()


def addition(song: Song, events: Records) -> Edit:
    """Put in those of the events that have a place."""
    events = events.take(has_place(song, events))
    return add_events(song, events) if len(events) else Edit()


def slotting(song: Song, rows: Ints, neighbours: Ints, after: Mask | bool = False) -> Edit:
    """Move each row to just before its neighbour, or just after it."""
    order = np.arange(len(song), dtype=float)
    order[rows] = neighbours + np.where(after, 0.25, -0.25)
    return Edit.reorder(np.argsort(order, kind="stable"))
