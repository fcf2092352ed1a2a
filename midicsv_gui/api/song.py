"""The public face of a song, and of a part of one."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from weakref import WeakSet

import numpy as np
from numpy.typing import NDArray

from midicsv_gui.api.values import (
    Note,
    Record,
    new_event,
    note_table_of,
    notes_of,
    number_in,
    records_of,
)
from midicsv_gui.editing.conductor import BPM_RANGE, set_tempo
from midicsv_gui.editing.fields import set_fields
from midicsv_gui.editing.notes.notes import remove_events
from midicsv_gui.editing.outcome import Outcome
from midicsv_gui.editing.scope import Scope
from midicsv_gui.editing.tracks import append_track
from midicsv_gui.errors import MidiCsvError
from midicsv_gui.formats import files
from midicsv_gui.midi.name_parsing import note_number
from midicsv_gui.song import records as store
from midicsv_gui.song import song as core
from midicsv_gui.song.arrays import Ints, Mask, mask_of
from midicsv_gui.song.draft import add_events
from midicsv_gui.song.edit import Edit
from midicsv_gui.song.expressions import doubt_about, select
from midicsv_gui.song.kinds import DIVISION_FIELD, TIME_FIELD, Field, Kind, is_event
from midicsv_gui.song.summary import counts_by_type, duration_seconds
from midicsv_gui.transforms.generators.generators import blank_song
from midicsv_gui.transforms.parameters import Decimal

_DIVISION = DIVISION_FIELD._replace(low=1)
_STRUCK = Field("velocity", "Velocity", 1, 127)
_BPM = Decimal("", "", *BPM_RANGE)


class Song:
    """A list of midicsv records. `Song()` has only a tempo track, in 4/4 at 120 BPM."""

    def __init__(self, *, division: int = 480) -> None:
        self._loaded = files.Loaded(
            blank_song(number_in(_DIVISION, division)), files.FileFormat.MIDI
        )
        self._added: list[store.Record] = []
        """Events are placed together on next use, so that adding one costs the same in any song."""
        self._selections: WeakSet[Selection] = WeakSet()

    def __len__(self) -> int:
        return len(self._song)

    def __repr__(self) -> str:
        return f"<Song of {len(self):,} records, format {self.format}, {self.duration:.1f} s>"

    def __reduce__(self) -> tuple[object, ...]:
        song = core.Song(self._song.records, self._song.container)
        return _wrap, (self._loaded._replace(song=song),)

    @property
    def format(self) -> int:
        return self._loaded.song.format

    @property
    def division(self) -> int:
        """Ticks per quarter note; negative for SMPTE."""
        return self._loaded.song.division

    @property
    def duration(self) -> float:
        """The song's length in seconds."""
        return duration_seconds(self._song)

    @property
    def tracks(self) -> dict[int, str]:
        """The name of each track, by its number."""
        song = self._song
        return {span.number: song.track_name(span.number) for span in song.tracks}

    def notes(self) -> list[Note]:
        """The notes, in the order in which they start."""
        return notes_of(self._song, np.arange(len(self._song.notes)))

    def note_table(self, *, pedal: bool = False) -> dict[str, NDArray[Any]]:
        """An array for each column of a table of notes, as `pandas.DataFrame` takes them."""
        self._place_added()
        return note_table_of(self._loaded, None, pedal)

    def records(self) -> Iterator[Record]:
        return records_of(self._song, np.arange(len(self)))

    def count_events(self) -> dict[str, int]:
        """How many records there are of each type, the most frequent first."""
        return counts_by_type(self._song)

    def seconds(self, tick: float) -> float:
        return self._song.tempo_map().seconds(tick)

    def tick(self, seconds: float) -> int:
        return round(self._song.tempo_map().tick_at(seconds))

    def where(self, condition: str) -> Selection:
        """The records that meet a condition such as "channel == 9 and velocity < 40"."""
        if doubt := doubt_about(condition):
            warnings.warn(str(doubt), stacklevel=2)
        return Selection(self, np.flatnonzero(select(self._song, condition)))

    def copy(self) -> Song:
        song = self._song
        return _wrap(self._loaded._replace(song=song))

    def add_track(self, name: str = "") -> int:
        """Add a track after the others, and return its number."""
        self._apply(append_track(self._song, name))
        return self._song.tracks[-1].number

    def add_note(
        self,
        track: int,
        pitch: int | str,
        *,
        start: int,
        length: int,
        velocity: int = 96,
        channel: int = 0,
    ) -> None:
        """Times are in ticks. A pitch is a number, or a name where middle C is "C4"."""
        key = note_number(pitch) if isinstance(pitch, str) else pitch
        struck = number_in(_STRUCK, velocity)
        on = self._event(track, start, "Note_on_c", channel, key, struck)
        end = on.time + number_in(TIME_FIELD._replace(label="Length", low=1), length)
        self._added += on, self._event(track, end, "Note_off_c", channel, key, 0)

    def add_event(self, track: int, time: int, type: str, *values: int | str | bytes) -> None:
        """Add any event, with its fields as in CSV. Data bytes come last, without their Length."""
        self._added.append(self._event(track, time, type, *values))

    def set_tempo(self, bpm: float, *, at: int = 0) -> None:
        self._apply(set_tempo(self._song, number_in(TIME_FIELD, at), _BPM.read(bpm)))

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write .mid, .csv, .json or .syx. Whatever is left out gives a `UserWarning`."""
        files.refuse_own_source(self._loaded, Path(path))
        format = files.format_for(Path(path), self._loaded.format)
        files.save(self._song, Path(path), format)
        unread = files.repair_losses(self._loaded.findings)
        repair = [" ".join(["The song is from a damaged file.", *unread])] * bool(unread)
        for sentence in repair + files.save_warnings(self._song, Path(path), format):
            warnings.warn(sentence, stacklevel=2)

    @property
    def _song(self) -> core.Song:
        self._place_added()
        return self._loaded.song

    def _place_added(self) -> None:
        if self._added:
            edit = add_events(self._loaded.song, store.Records.of(self._added))
            self._added = []
            self._apply(edit)

    def _event(self, track: int, time: int, type: str, *values: int | str | bytes) -> store.Record:
        song = self._loaded.song
        if track not in song.track_numbers:
            raise MidiCsvError(f"The song has no track {track!r}.")
        return new_event(song, track, time, type, values)

    def _apply(self, edit: Edit) -> bool:
        """Make the edit, and return whether anything changed."""
        loaded = self._loaded
        change = edit.apply(loaded.song.records)
        if not change.inverse:
            return False
        # A fresh song pairs its notes only if they are asked for again.
        song = core.Song(change.after, edit.container_after(loaded.song.container))
        self._loaded = loaded._replace(song=song)
        if not change.keeps_rows:
            findings = tuple(finding._replace(row=None) for finding in loaded.findings)
            self._loaded = self._loaded._replace(findings=findings, lines=None)
            for selection in self._selections:
                rows = edit.follow(selection._rows)
                selection._rows = np.sort(rows[rows >= 0])
        return True


class Selection:
    """Some records of a song, from `Song.where`. It keeps to them while the song changes."""

    def __init__(self, song: Song, rows: Ints) -> None:
        self._owner = song
        self._rows = rows
        song._selections.add(self)

    def __len__(self) -> int:
        return len(self._current)

    def __repr__(self) -> str:
        return f"<Selection of {len(self):,} records>"

    def notes(self) -> list[Note]:
        """The notes that have either end selected."""
        song = self._owner._song
        return notes_of(song, np.flatnonzero(song.notes.among(self._mask)))

    def note_table(self, *, pedal: bool = False) -> dict[str, NDArray[Any]]:
        rows = self._mask
        return note_table_of(self._owner._loaded, rows, pedal)

    def records(self) -> Iterator[Record]:
        return records_of(self._owner._song, self._current)

    def count_events(self) -> dict[str, int]:
        return counts_by_type(core.Song(self._owner._song.records.take(self._current)))

    def set(self, *, leave_bends: bool = False, **fields: float | str) -> None:
        """Give fields a number or a formula, as in `set(velocity="velocity * 0.8", channel=2)`."""
        scope = Scope(self._owner._song, self._mask)
        self._carry_out(set_fields(scope, fields, bends=not leave_bends))

    def delete(self, *, leave_bends: bool = False) -> None:
        """Remove the events, and notes whole. Tracks stay, even if they become empty."""
        song = self._owner._song
        kinds = song.records.kind
        rows = np.flatnonzero(self._mask & (is_event(kinds) | (kinds >= int(Kind.COMMENT))))
        self._carry_out(remove_events(song, rows, bends=not leave_bends))

    def _carry_out(self, outcome: Outcome) -> None:
        self._owner._apply(outcome.edit)
        if said := [each.text for each in outcome.omissions if not each.flagged]:
            warnings.warn(" ".join(said), stacklevel=3)

    @property
    def _current(self) -> Ints:
        self._owner._place_added()
        return self._rows

    @property
    def _mask(self) -> Mask:
        return mask_of(self._current, len(self._owner))


def load(path: str | os.PathLike[str]) -> Song:
    """Read a MIDI, CSV or .syx file, known by its content. `check` tells of any repairs."""
    return _wrap(files.load(Path(path)))


def _wrap(loaded: files.Loaded) -> Song:
    song = Song()
    song._loaded = loaded
    return song
