"""Which port each record is played on, and so which records reach the same synth."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import product
from typing import TYPE_CHECKING, TypeAlias

import numpy as np

from midicsv_gui.midi.messages import SYSEX
from midicsv_gui.song.arrays import Ints, IntsLike, Mask, group_starts
from midicsv_gui.song.grouping import groups
from midicsv_gui.song.kinds import Kind
from midicsv_gui.song.records import Records

if TYPE_CHECKING:
    from midicsv_gui.song.song import Song

PartSet: TypeAlias = frozenset[tuple[int, int]]
"""Parts, each as its port and channel."""


class Ports:
    """A track is on port 0 until a MIDI_port record, and then on that port until the next.

    A track's first MIDI_port also counts for what stands before it at its own tick, since many
    programs write it after the program change.

    A synth is a number from 0 for each port in use. In format 2 the tracks are separate pieces,
    and each has synths of its own.
    """

    def __init__(self, records: Records, separate_tracks: bool) -> None:
        rows = records.rows_of(Kind.START_TRACK, Kind.MIDI_PORT)
        names_port = records.kind[rows] == int(Kind.MIDI_PORT)
        usable = ~names_port | (records.p0[rows] >> 8 == 0)
        rows, names_port = rows[usable], names_port[usable]
        firsts = rows.copy()
        for at in np.flatnonzero(names_port[1:] & ~names_port[:-1]).tolist():
            times = records.time[rows[at] : rows[at + 1] + 1]
            firsts[at + 1] = rows[at] + int((times == times[-1]).argmax())
        # A stretch is the rows that are on one port. The first is what precedes any track.
        self._first_rows = firsts
        self._tracks = np.r_[-1, records.track[rows]]
        self._ticks = np.r_[0, records.time[rows] * names_port]
        ports = np.r_[0, records.p0[rows] * names_port]
        pieces = np.r_[0, np.cumsum(~names_port)] * separate_tracks
        keys, self._synths = np.unique(pieces * 256 + ports, return_inverse=True)
        self.numbers: Ints = keys % 256
        """The port of each synth."""

    def synth_of(self, rows: Ints) -> Ints:
        if len(self.numbers) == 1:
            return np.zeros(len(rows), dtype=np.int32)
        synths: Ints = self._synths[np.searchsorted(self._first_rows, rows, side="right")]
        return synths

    def port_of(self, rows: Ints) -> Ints:
        return self.numbers[self.synth_of(rows)]

    def parts_on(self, channels: Iterable[int]) -> PartSet:
        """Those channels of every port."""
        return frozenset(product(self.numbers.tolist(), channels))

    def are_on(self, parts: PartSet, rows: Ints, channels: Ints) -> Mask:
        """For each row and its channel, whether that is one of the parts."""
        wanted = [port * 16 + channel for port, channel in parts]
        on: Mask = np.isin(self.port_of(rows) * 16 + channels, wanted) & (channels >> 4 == 0)
        return on

    def synth_at(self, tracks: IntsLike, ticks: IntsLike) -> Ints:
        """The synth that a new event would reach."""
        tracks, ticks = np.broadcast_arrays(np.atleast_1d(tracks), np.atleast_1d(ticks))
        synths = np.zeros(len(tracks), dtype=np.int32)
        if len(self.numbers) > 1:
            for track, places in groups(tracks):
                own = np.flatnonzero(self._tracks == track)
                if len(own):
                    changes = np.searchsorted(self._ticks[own[1:]], ticks[places], side="right")
                    synths[places] = self._synths[own[changes]]
        return synths

    def port_at(self, track: int, tick: int) -> int:
        return int(self.numbers[self.synth_at(track, tick)[0]])


def ports(song: Song) -> Ports:
    return song.lasting("ports", lambda: Ports(song.records, song.format == 2))


def switches_ports(records: Records) -> bool:
    """Whether any track may play to more than one port."""
    rows = records.rows_of(Kind.MIDI_PORT)
    if not records.p0[rows].any():
        return False
    return bool((records.time[rows] > 0).any() or not group_starts(records.track[rows]).all())


def track_and_port(records: Records, rows: Ints) -> Ints:
    """A number that rises with the track, and differs by port where a track has several."""
    if not switches_ports(records):
        return records.track[rows]
    port = Ports(records, separate_tracks=False).port_of(rows)
    both: Ints = records.track[rows].astype(np.int64) << 8 | port
    return both


def sysex_sent(song: Song) -> list[tuple[int, int, bytes]]:
    """The row, the port and the message, with its F0, of each System_exclusive record."""
    rows = song.records.rows_of(Kind.SYSEX)
    places = zip(rows.tolist(), ports(song).port_of(rows).tolist(), strict=True)
    return [(row, port, bytes([SYSEX]) + song.records.data(row)) for row, port in places]
