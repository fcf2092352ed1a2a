"""What each track plays on each of its channels, and with which instrument."""

from bisect import bisect_left
from typing import NamedTuple

import numpy as np

from midicsv_gui.midi.controllers import BANKS
from midicsv_gui.midi.instruments.part_names import PartNames
from midicsv_gui.midi.messages import CHANNELS, DRUM_CHANNEL
from midicsv_gui.song.arrays import Ints, distinct
from midicsv_gui.song.kinds import Kind
from midicsv_gui.song.notes.pairing import is_note_on
from midicsv_gui.song.parts.history import LAST_ROW, UNSET, row_of
from midicsv_gui.song.parts.part_state import are_drums, part_state, part_state_at
from midicsv_gui.song.parts.ports import PartSet, ports
from midicsv_gui.song.parts.sound_names import names_at, names_of_row, names_of_state
from midicsv_gui.song.records import Records
from midicsv_gui.song.song import Song
from midicsv_gui.song.tracks import TrackSpan


class Instrument(NamedTuple):
    """None where the song does not say."""

    program: int | None = None
    bank_msb: int | None = None
    bank_lsb: int | None = None


class Part(NamedTuple):
    track: int
    """An index into `Song.tracks`."""
    channel: int
    notes: int
    start: int
    """The time of the first note or, without notes, of the first event."""
    program_row: int | None
    """The Program_c in force at the start. It may be in another track that uses the channel."""
    program: int | None
    later_programs: int
    port: int
    ports: tuple[int, ...]
    """Every port that its notes reach, since a track may change port. Without notes, `port`."""
    is_drum: bool
    """Whether the part plays drums at its start."""

    names: PartNames
    """The names that hold with the part's `program`."""

    @property
    def instrument_name(self) -> str:
        return self.names.patch_name

    @property
    def reached(self) -> PartSet:
        return frozenset((port, self.channel) for port in self.ports)


def parts(song: Song) -> list[list[Part]]:
    """For each of `Song.tracks`, its parts by channel."""
    return song.named("parts", lambda: _parts(song))


def _parts(song: Song) -> list[list[Part]]:
    records = song.records
    keys = _part_keys(song)
    size = len(song.tracks) * len(CHANNELS)
    note_rows = np.flatnonzero(is_note_on(records))
    notes = np.bincount(keys[note_rows], minlength=size + 1)
    first_rows = np.full(size + 1, -1)
    # Of several values written to one place, the last stays.
    first_rows[keys[::-1]] = np.arange(len(keys))[::-1]
    first_rows[keys[note_rows[::-1]]] = note_rows[::-1]
    used = np.flatnonzero(first_rows[:size] >= 0)
    firsts = records.take(first_rows[used])
    state = part_state_at(song, firsts.track, firsts.p0, firsts.time)
    programs, ports_by_key = _programs_by_key(records, keys), _ports_by_key(song, keys, note_rows)
    found: list[list[Part]] = [[] for _ in song.tracks]
    at_start, which = names_of_state(song, state, firsts.track)
    columns = (used, firsts.time, state.program_moment, state.port, state.is_drum, which)
    for key, start, moment, port, is_drum, at in zip(*(c.tolist() for c in columns), strict=True):
        own = programs.get(key, [])
        count = bisect_left(own, (start + 1,)) if notes[key] else min(len(own), 1)
        inherited = None if moment == UNSET else int(row_of(moment))
        row = own[count - 1][1] if count else inherited
        row = row if row is not None and records.kind[row] == Kind.PROGRAM else None
        program = None if row is None else records.p1.item(row)
        track, channel = divmod(key, len(CHANNELS))
        later = len(own) - count
        names = at_start[at]
        if row is not None and row != moment & LAST_ROW:
            names = names_of_row(song, row).with_program(records.p1.item(row))
        reached = ports_by_key.get(key, (port,))
        facts = int(notes[key]), start, row, program, later, port, reached, is_drum, names
        found[track].append(Part(track, channel, *facts))
    return found


def parts_are_channels(song: Song) -> bool:
    """Whether a whole band plays in one track, as in format 0, and differs only by channel."""
    if song.format == 0:
        return True
    if song.format != 2 and len(song.tracks) > 1:
        return False

    def has_several(span: TrackSpan) -> bool:
        events = song.records.take(span.events)
        voiced = events.on_valid_channel()
        return bool(voiced.any() and (voiced & (events.p0 != events.p0[voiced.argmax()])).any())

    return song.derived("band in a track", lambda: any(map(has_several, song.tracks)))


def usual_channel(song: Song, track: int) -> int:
    """The channel of the track's first note, a pitched one if there is any, or of its first event.

    A track without either gets the lowest channel that the song leaves free.
    """
    records = song.records
    span = records.rows_around(track)
    near = records.take(span)
    own = near.on_valid_channel() & (near.track == track)
    notes, events = (span.start + np.flatnonzero(each) for each in (own & is_note_on(near), own))
    for rows in (notes[~are_drums(song, notes)], notes, events):
        if len(rows):
            return int(records.p0[rows[0]])
    taken = np.bincount(records.p0[records.on_valid_channel()], minlength=len(CHANNELS)) > 0
    taken[DRUM_CHANNEL] = True
    return int(taken.argmin())


def plays_drums(song: Song, track: int, channel: int, tick: int) -> bool:
    """Whether the part plays drums at the tick or, if that is later, at its first note."""
    state = part_state_at(song, track, channel, tick)
    if state.drums_change:
        state = part_state_at(song, track, channel, sounding_tick(song, track, channel, tick))
    return bool(state.is_drum.item())


def names_when_playing(song: Song, track: int, channel: int, tick: int) -> PartNames:
    """The part's names at the tick or, if that is later, at its first note."""
    return names_at(song, track, channel, sounding_tick(song, track, channel, tick))


def sounding_tick(song: Song, track: int, channel: int, tick: int) -> int:
    """The tick, but not ahead of the part's first note or, if it has none, its first program."""

    def find() -> int:
        for rows in (song.notes.on_row, song.records.rows_of(Kind.PROGRAM)):
            for span in (span for span in song.tracks if span.number == track):
                own = rows[slice(*np.searchsorted(rows, [span.start, span.stop]))]
                if len(own := own[song.records.p0[own] == channel]):
                    return int(song.records.time[own[0]])
        return 0

    return max(tick, song.derived(("first note", track, channel), find))


def _part_keys(song: Song) -> Ints:
    """Each row's track index times 16 plus its channel; one past the last for other rows."""
    records = song.records
    none = len(song.tracks) * len(CHANNELS)
    keys = np.full(len(records), none)
    for index, span in enumerate(song.tracks):
        keys[span.events] = records.p0[span.events] + index * len(CHANNELS)
    keys[~records.on_valid_channel()] = none
    return keys


def _ports_by_key(song: Song, keys: Ints, rows: Ints) -> dict[int, tuple[int, ...]]:
    """Empty for a song with one port."""
    found: dict[int, tuple[int, ...]] = {}
    if len(ports(song).numbers) > 1:
        for code in distinct(keys[rows] << 8 | ports(song).port_of(rows)).tolist():
            found[code >> 8] = (*found.get(code >> 8, ()), code & 255)
    return found


def _programs_by_key(records: Records, keys: Ints) -> dict[int, list[tuple[int, int]]]:
    """The time and row of each part's own Program_c records, in time order."""
    rows = records.rows_of(Kind.PROGRAM)
    programs: dict[int, list[tuple[int, int]]] = {}
    columns = records.time[rows].tolist(), rows.tolist(), keys[rows].tolist()
    for time, row, key in sorted(zip(*columns, strict=True)):
        programs.setdefault(key, []).append((time, row))
    return programs


def bank_rows(song: Song, program_row: int) -> list[int | None]:
    """For each of the two bank selects, the Control_c that the Program_c goes by, if any."""
    state = part_state(song, program_row)
    controls = song.records.controller_rows(*BANKS)
    rows = (int(row_of(state.controller_moment(controller))[0]) for controller in BANKS)
    return [row if row in controls else None for row in rows]


def instrument_of(song: Song, part: Part) -> Instrument:
    if part.program_row is None:
        return Instrument()
    rows = bank_rows(song, part.program_row)
    return Instrument(part.program, *(None if r is None else song.records.p2.item(r) for r in rows))
