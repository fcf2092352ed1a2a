"""Parts: what one track plays on one channel, and with which instrument."""

from bisect import bisect_left
from typing import NamedTuple

import numpy as np

from midicsv_gui.song.arrays import Ints
from midicsv_gui.song.kinds import DRUM_CHANNEL, Family, Kind, in_family
from midicsv_gui.song.names import program_name
from midicsv_gui.song.pairing import is_note_on
from midicsv_gui.song.records import Records
from midicsv_gui.song.song import Song

CHANNELS = 16
BANK_CONTROLLERS = (0, 32)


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

    @property
    def instrument_name(self) -> str:
        if self.program is None:
            return program_name(0, drums=True) if self.channel == DRUM_CHANNEL else ""
        return program_name(self.program, self.channel == DRUM_CHANNEL)


def parts(song: Song) -> list[list[Part]]:
    """For each of `Song.tracks`, its parts by channel."""
    return song.derived("parts", lambda: _parts(song))


def _parts(song: Song) -> list[list[Part]]:
    records = song.records
    keys = _part_keys(song)
    size = len(song.tracks) * CHANNELS
    note_rows = np.flatnonzero(is_note_on(records))
    notes = np.bincount(keys[note_rows], minlength=size + 1)
    first_rows = np.full(size + 1, -1)
    # Of several values written to one place, the last stays.
    first_rows[keys[::-1]] = np.arange(len(keys))[::-1]
    first_rows[keys[note_rows[::-1]]] = note_rows[::-1]
    program_rows = records.rows_of(Kind.PROGRAM)
    programs = _Programs(song, program_rows[keys[program_rows] < size], keys)
    found: list[list[Part]] = [[] for _ in song.tracks]
    for key in np.flatnonzero(first_rows[:size] >= 0).tolist():
        track, channel = divmod(key, CHANNELS)
        start = records.time.item(first_rows[key])
        row, later = programs.in_force(key, start, has_notes=bool(notes[key]))
        program = None if row is None else records.p1.item(row)
        found[track].append(Part(track, channel, int(notes[key]), start, row, program, later))
    return found


def _part_keys(song: Song) -> Ints:
    """Each row's track index times 16 plus its channel; one past the last for other rows."""
    records = song.records
    none = len(song.tracks) * CHANNELS
    keys = np.full(len(records), none)
    for index, span in enumerate(song.tracks):
        keys[span.events] = records.p0[span.events] + index * CHANNELS
    keys[~in_family(records.kind, Family.CHANNEL) | (records.p0 >> 4 != 0)] = none
    return keys


class _Programs:
    """The Program_c records of each part, and of each channel of each synth, in time order."""

    def __init__(self, song: Song, rows: Ints, keys: Ints) -> None:
        self._synths = _synths(song)
        self._by_part: dict[int, list[tuple[int, int]]] = {}
        self._by_channel: dict[tuple[int, int], list[tuple[int, int]]] = {}
        times = song.records.time[rows].tolist()
        for time, row, key in sorted(zip(times, rows.tolist(), keys[rows].tolist(), strict=True)):
            self._by_part.setdefault(key, []).append((time, row))
            self._by_channel.setdefault(self._channel(key), []).append((time, row))

    def _channel(self, key: int) -> tuple[int, int]:
        return self._synths[key // CHANNELS], key % CHANNELS

    def in_force(self, key: int, start: int, has_notes: bool) -> tuple[int | None, int]:
        """The row, and how many of the part's own come after it."""
        own = self._by_part.get(key, [])
        count = bisect_left(own, (start + 1,)) if has_notes else min(len(own), 1)
        if count:
            return own[count - 1][1], len(own) - count
        shared = self._by_channel.get(self._channel(key), [])
        count = bisect_left(shared, (start + 1,))
        return shared[count - 1][1] if count else None, len(own)


def _synths(song: Song) -> list[int]:
    """For each track, a number that it shares with the tracks that play on the same channels."""
    if song.format == 2:
        return list(range(len(song.tracks)))
    records = song.records
    rows = records.rows_of(Kind.MIDI_PORT)[::-1]
    ports = dict(zip(records.track[rows].tolist(), records.p0[rows].tolist(), strict=True))
    return [ports.get(span.number, 0) for span in song.tracks]


def bank_rows(records: Records, program_row: int) -> list[int | None]:
    """For each of `BANK_CONTROLLERS`, its last record before the Program_c in that track."""
    before = records.take(slice(0, program_row))
    rows = before.rows_of(Kind.CONTROL)
    program = records[program_row]
    rows = rows[(before.track[rows] == program.track) & (before.p0[rows] == program.params[0])]
    each = [rows[before.p1[rows] == controller] for controller in BANK_CONTROLLERS]
    return [int(found[-1]) if len(found) else None for found in each]


def instrument_of(records: Records, part: Part) -> Instrument:
    if part.program_row is None:
        return Instrument()
    rows = bank_rows(records, part.program_row)
    return Instrument(part.program, *(None if r is None else records.p2.item(r) for r in rows))
