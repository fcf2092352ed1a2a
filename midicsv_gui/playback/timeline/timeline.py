"""A song as the engine plays it: arrays of ticks and messages in the order of sending."""

import math
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable
from typing import TypeAlias

import numpy as np

from midicsv_gui.midi import controllers as cc
from midicsv_gui.midi import messages as m
from midicsv_gui.playback.devices.port_list import BUILT_IN
from midicsv_gui.playback.synth.names import device_of
from midicsv_gui.playback.synth.soundfonts import own_bank
from midicsv_gui.playback.timeline.routing import Routes, Routing
from midicsv_gui.song.arrays import Ints, Mask, mask_of
from midicsv_gui.song.kinds import TIME_FIELD, Kind, is_kind
from midicsv_gui.song.notes.pairing import is_note, is_note_off, is_note_on, with_partners
from midicsv_gui.song.parts.chase_index import ChaseIndex
from midicsv_gui.song.parts.packing import Packed, pack, unpack
from midicsv_gui.song.parts.part_state import part_state
from midicsv_gui.song.parts.ports import ports
from midicsv_gui.song.song import Song

Event: TypeAlias = tuple[str, bytes]
"""An output's name and a message for it."""
Held: TypeAlias = Counter[tuple[str, int, int]]
"""How many notes are down, by output, channel and pitch."""

_MOST_HELD_NOTES = 512
_BLOCK = 1024


class Timeline:
    """A place is an index into the arrays. The routing is built in: a mute makes a new timeline."""

    def __init__(self, song: Song, routing: Routing, rows: Ints | None = None) -> None:
        """If `rows` are given, it holds their messages alone."""
        records = song.records
        packed = _packed(song, routing, rows)
        heard = np.flatnonzero(~_silenced(song, routing, packed.rows))
        heard = heard[np.argsort(records.time[packed.rows[heard]], kind="stable")]
        source = packed.rows[heard]

        self.version = 0
        """It rises from one state of the song to the next, since timelines may pass each other."""
        self.edges: list[int] = []
        """For an excerpt, the ticks at which its spans start and stop, rising."""
        self.waits_for_loop = False
        """Whether a song that is playing changes to this timeline only as it goes round."""
        self.skipped = packed.skipped
        """The rows that cannot be sent."""
        self.tempo = song.tempo_map(routing.sequence)
        self.bars = song.bar_map(routing.sequence)
        self.ticks_per_quarter = song.ticks_per_quarter
        self.end = _end(song, routing)
        self.ticks: Ints = records.time[source]
        self.routes = Routes(song, routing)
        on_built_in = BUILT_IN in map(device_of, self.routes.outputs)
        self.own_bank = own_bank(song.container) if on_built_in else None
        self._words = packed.words[heard]
        self._sysex = packed.sysex
        self._release = _releases(song, source, self._words)
        self._reach = np.maximum.accumulate(self._release)[_BLOCK - 1 :: _BLOCK].copy()
        """For each block of places, the last release of a note struck in it or before it."""
        strikes = np.flatnonzero(self._release)
        self._is_drum = mask_of(strikes[part_state(song, source[strikes]).is_drum], len(source))
        self._route = self.routes.of(records, source)
        if len(self.routes.outputs) > 1:
            ended = np.flatnonzero((self._release > 0) & (self._release < len(source)))
            self._route[self._release[ended]] = self._route[ended]
        self._chase = ChaseIndex(self._words, self._route)

    def __len__(self) -> int:
        return len(self.ticks)

    def horizon(self, tick: int) -> float:
        """The first tick from this one on that an excerpt does not cover."""
        if not self.edges:
            return math.inf
        edge = bisect_right(self.edges, tick)
        return self.edges[edge] if edge % 2 else tick

    def place_of(self, tick: int) -> int:
        """The place of the first event at or after the tick."""
        return int(np.searchsorted(self.ticks, min(tick, TIME_FIELD.high + 1)))

    def events(self, places: slice | Ints) -> list[Event]:
        pairs = zip(self._route[places].tolist(), self._words[places].tolist(), strict=True)
        return [(self.routes.outputs[route], unpack(word, self._sysex)) for route, word in pairs]

    def chased(self, tick: int) -> list[Event]:
        """Events that leave each synth in the state it has just before the tick."""
        place = self.place_of(tick)
        return self.events(self._chase.places_before(place, self._words, self._route))

    def held(self, tick: int) -> Held:
        """Notes struck before the tick and not released before it."""
        place = self.place_of(tick)
        places = self._struck(place, released_from=place)
        keys = self._route[places].astype(np.uint32) << 16 | self._words[places] & 0x7F0F
        pairs = zip(*(a.tolist() for a in np.unique(keys, return_counts=True)), strict=True)
        return Counter({(self.routes.outputs[k >> 16], k & 15, k >> 8 & 127): n for k, n in pairs})

    def sounding(self, tick: int) -> list[Event]:
        """Note-ons worth sending late: not drums, nor notes that end here or never."""
        places = self._struck(self.place_of(tick), released_from=self.place_of(tick + 1))
        worth = (self._release[places] < len(self)) & ~self._is_drum[places]
        return self.events(places[worth][-_MOST_HELD_NOTES:])

    def _struck(self, before: int, released_from: int) -> Ints:
        first = int(self._reach.searchsorted(released_from)) * _BLOCK
        return first + np.flatnonzero(self._release[first:before] >= released_from)


def messages_for(name: str, events: Iterable[Event]) -> list[bytes]:
    return [message for output, message in events if output == name]


def sequence_rows(song: Song, routing: Routing) -> Mask:
    if song.format != 2 or not song.tracks:
        return np.ones(len(song), dtype=bool)
    track = song.tracks[0].number if routing.sequence is None else routing.sequence
    in_sequence: Mask = song.records.track == track
    return in_sequence


def _end(song: Song, routing: Routing) -> int:
    if song.format != 2 and song.end_tick <= TIME_FIELD.high:
        return song.end_tick
    time = song.records.time
    return int(time.max(initial=0, where=sequence_rows(song, routing) & (time <= TIME_FIELD.high)))


def _packed(song: Song, routing: Routing, rows: Ints | None) -> Packed:
    if rows is None:
        return pack(song.records, sequence_rows(song, routing))
    packed = pack(song.records.take(rows), np.ones(len(rows), dtype=bool))
    return packed._replace(rows=rows[packed.rows], skipped=rows[packed.skipped])


def _silenced(song: Song, routing: Routing, rows: Ints) -> Mask:
    """A mute takes out notes, their glides and pedals. The rest is sent, to spare a chase later."""
    records = song.records
    notes = is_note(records)[rows]
    silenced = np.zeros(len(rows), dtype=bool)
    if routing.silent_tracks or routing.silent_parts:
        muted = np.isin(records.track[rows], list(routing.silent_tracks))
        if routing.silent_parts:
            # A note ends where it was struck, even if its track has changed port since.
            partners = song.partner[rows]
            starts = np.where(is_note_off(records)[rows] & (partners >= 0), partners, rows)
            muted |= ports(song).are_on(routing.silent_parts, starts, records.p0[rows])
        controls = is_kind(records.kind[rows], Kind.CONTROL)
        silenced = muted & (notes | (controls & np.isin(records.p1[rows], cc.HOLDING_PEDALS)))
    if routing.only_notes is not None:
        chosen = mask_of(with_partners(song.partner, routing.only_notes), len(song))
        silenced |= notes & ~chosen[rows]
    if silenced.any() and len(records.controller_rows(*cc.FOR_NEXT_NOTE)):
        from midicsv_gui.editing.notes.note_events import prefixes_of
        from midicsv_gui.editing.notes.picked import Picked

        # Left in, a note's glide or fine velocity would go to the next note that is heard.
        ons = rows[silenced & is_note_on(records)[rows]]
        silenced |= np.isin(rows, prefixes_of(song, Picked.starting_at(song, ons)).rows)
    return silenced


def _releases(song: Song, source: Ints, words: Ints) -> Ints:
    """For each note-on the place of its note-off, or the place past the end; 0 for other events."""
    # The extra entry is the one that a partner of -1 picks.
    place_of_row = np.full(len(song) + 1, len(source), dtype=np.int32)
    place_of_row[source] = np.arange(len(source), dtype=np.int32)
    strikes = (words & 0xF0 == m.NOTE_ON) & (words >> 16 != 0)
    releases: Ints = place_of_row[song.partner[source]] * strikes
    return releases
