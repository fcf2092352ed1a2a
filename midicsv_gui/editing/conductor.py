"""Edits to what holds for all tracks from a tick on: tempo, time signature and key, and markers."""

import re
from typing import NamedTuple

import numpy as np

from midicsv_gui.editing.cells.columns import Column
from midicsv_gui.editing.labels import set_text
from midicsv_gui.editing.outcome import Outcome
from midicsv_gui.editing.requirements import require_tempo
from midicsv_gui.errors import MidiCsvError
from midicsv_gui.midi.names import key_name
from midicsv_gui.song.arrays import Ints, as_rows
from midicsv_gui.song.draft import Draft, add_events
from midicsv_gui.song.edit import Edit
from midicsv_gui.song.kinds import SPECS, Kind
from midicsv_gui.song.number_parsing import DECIMAL, decimal, tidy
from midicsv_gui.song.records import Col, Record, Records
from midicsv_gui.song.song import Song
from midicsv_gui.song.timing.signatures import key_signatures, time_signatures
from midicsv_gui.song.timing.tempo import MINUTE, tempo_of, tempo_rows

BPM_RANGE = (4, 1000)
NOUNS = {
    Kind.TEMPO: "Tempo",
    Kind.TIME_SIGNATURE: "Time Signature",
    Kind.KEY_SIGNATURE: "Key",
    Kind.MARKER: "Marker",
    Kind.CUE_POINT: "Cue Point",
}
SETTINGS = (Kind.TIME_SIGNATURE, Kind.KEY_SIGNATURE, Kind.TEMPO)
"""The kinds of mark that hold until the next of their kind."""

_BPM = re.compile(rf"({DECIMAL}) *(?:bpm)?")
_EIGHTH, _CLOCKS_PER_WHOLE_NOTE = 3, 96


def conductor_track(song: Song, sequence: int | None) -> int:
    """The track in which players look for the tempo. In format 2 each sequence has its own."""
    if not song.tracks:
        raise MidiCsvError("The song has no track to hold a tempo.")
    return sequence if sequence is not None and song.format == 2 else song.tracks[0].number


def setting_rows(song: Song, kind: Kind, track: int | None) -> Ints:
    """The usable tempos, time signatures or keys that hold for the track, in playing order."""

    def find() -> Ints:
        if kind is Kind.TEMPO:
            return tempo_rows(song.records, own)
        finder = time_signatures if kind is Kind.TIME_SIGNATURE else key_signatures
        return as_rows([*finder(song.records, own)])

    own = song.sequence_of(track)
    return song.derived(("setting rows", kind, own), find)


class Mark(NamedTuple):
    """A tempo, signature or marker at a tick, whether or not the song has it yet.

    Where several tracks repeat a tempo or signature at one tick, all those records are one mark.
    """

    kind: Kind
    tick: int
    track: int | None = None
    """The sequence, in format 2."""
    row: int | None = None
    """Which record it is, for a marker or cue point that exists."""

    @classmethod
    def of(cls, song: Song, row: int) -> "Mark":
        track, tick, kind, params, *_ = song.records[row]
        if kind is Kind.UNKNOWN_META:
            kind = next(each for each in SETTINGS if SPECS[each].code == params[0])
        return cls(kind, tick, track, None if kind in SETTINGS else row)

    @classmethod
    def at(cls, song: Song, kind: Kind, tick: int, track: int | None = None) -> "Mark":
        """The one that is at the tick, or a new one. A time signature is at its bar's start."""
        if kind is Kind.TIME_SIGNATURE:
            return cls(kind, int(song.bar_map(track).bar_start(tick)), track)
        rows = song.records.rows_of(kind)
        rows = rows[
            (song.records.time[rows] == tick)
            & ((song.format != 2) | (song.records.track[rows] == track))
        ]
        return cls.of(song, int(rows[0])) if len(rows) else cls(kind, tick, track)

    @classmethod
    def in_force(cls, song: Song, kind: Kind, tick: int, track: int | None = None) -> "Mark":
        """The last one up to the tick. Without any, the default is a mark at tick 0."""
        times = song.records.time[setting_rows(song, kind, track)]
        return cls(kind, int(times[times <= tick].max(initial=0)), track)

    def rows(self, song: Song) -> Ints:
        if self.kind not in SETTINGS:
            return as_rows([] if self.row is None else self.row)
        rows = setting_rows(song, self.kind, self.track)
        own: Ints = rows[song.records.time[rows] == self.tick]
        return own

    def text(self, song: Song) -> str:
        """The mark's value as it is typed or, if it is yet to be added, the value in force."""
        if self.kind not in SETTINGS:
            return "" if self.row is None else song.decode(song.records.data(self.row))
        rows = setting_rows(song, self.kind, self.track)
        count = int(np.searchsorted(song.records.time[rows], self.tick, side="right"))
        last = (
            song.records.take(rows[count - 1])
            if count
            else Records.of([Record.of(0, 0, self.kind)])
        )
        if self.kind is Kind.TEMPO:
            return f"{round(MINUTE / last.p0.item(), 2):g}"
        if self.kind is Kind.TIME_SIGNATURE:
            beats, power = time_signatures(last, None)[0]
            return f"{beats}/{2**power}"
        return key_name(key_signatures(last, None)[0])


def set_mark(song: Song, mark: Mark, text: str) -> Outcome:
    """Give the mark a value as a musician types it, adding it if the song lacks it."""
    rows = mark.rows(song)
    label = f"{'Edit' if len(rows) else 'Add'} {NOUNS[mark.kind]}"
    if text == mark.text(song) and len(rows):
        return Outcome(Edit())
    if mark.kind in SETTINGS:
        edit = _set_values(song, mark, _read_values(song, mark.kind, text))
    elif not text.strip():
        return remove_mark(song, mark)
    elif mark.row is None:
        edit = _add(song, mark, Record.of(0, 0, mark.kind, data=song.encode(text)))
    else:
        edit = set_text(song, mark.row, song.encode(text, song.records.data(mark.row)))
    return Outcome(edit.named(label))


def set_tempo(song: Song, tick: int, bpm: float, sequence: int | None = None) -> Edit:
    """Change the Tempo records at the tick, or add one."""
    return _set_values(song, Mark(Kind.TEMPO, tick, sequence), (tempo_of(bpm),))


def move_mark(song: Song, mark: Mark, tick: int) -> Outcome:
    """A tempo or signature takes the place of one that is at the tick already."""
    if tick == mark.tick:
        return Outcome(Edit())
    draft, noun = Draft(song), NOUNS[mark.kind]
    replaced = mark._replace(tick=tick, row=None).rows(song)
    draft.set(mark.rows(song), {Col.TIME: tick})
    draft.remove(replaced)
    said = f"Replaced the {noun.lower()} that was there." * bool(len(replaced))
    return Outcome(draft.edit(f"Move {noun}"), said)


def remove_mark(song: Song, mark: Mark) -> Outcome:
    return Outcome(Edit.remove(mark.rows(song), f"Delete {NOUNS[mark.kind]}"))


def _read_values(song: Song, kind: Kind, text: str) -> tuple[int, ...]:
    from midicsv_gui.editing.cells.value_parsing import read_signature

    shown = f"“{text.strip()[:40]}”"
    if kind is Kind.TEMPO:
        require_tempo(song)
        match, (low, high) = _BPM.fullmatch(tidy(text)), BPM_RANGE
        if match is None or not low <= decimal(match[1]) <= high:
            raise MidiCsvError(f"{shown} is no tempo. Type {low} to {high:,} BPM, such as 92.5.")
        return (tempo_of(decimal(match[1])),)
    values = tuple(read_signature(text, kind, Column.FIELD_1).values())
    if kind is Kind.KEY_SIGNATURE:
        if not values:
            raise MidiCsvError(f"{shown} is no key. Type one such as Eb, F# minor or Am.")
        return values
    if not values or not 0 < values[0] < 256:
        raise MidiCsvError(f"{shown} is no time signature. Type one such as 3/4 or 6/8.")
    beats, power = values
    # The metronome clicks on each beat, which in 6/8, 9/8 and 12/8 is a dotted quarter.
    compound = power >= _EIGHTH and beats > 3 and beats % 3 == 0
    return beats, power, max((3 if compound else 1) * _CLOCKS_PER_WHOLE_NOTE >> power, 1)


def _set_values(song: Song, mark: Mark, values: tuple[int, ...]) -> Edit:
    new, rows = Record.of(0, 0, mark.kind, *values), mark.rows(song)
    if not len(rows):
        return _add(song, mark, new)
    changed = (
        old._replace(params=(*values, *old.params[len(values) :]))
        if old.kind is mark.kind
        else new._replace(track=old.track, time=old.time)
        for old in song.records.take(rows)
    )
    return Edit.set_records(rows, Records.of(changed))


def _add(song: Song, mark: Mark, record: Record) -> Edit:
    placed = record._replace(track=conductor_track(song, mark.track), time=mark.tick)
    return add_events(song, Records.of([placed]))
