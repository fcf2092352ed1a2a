"""A song: its records, and what follows from them."""

from __future__ import annotations

import copy
from collections.abc import Callable, Hashable, Mapping
from functools import cache, cached_property, partial
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np

from midicsv_gui.song.arrays import Ints
from midicsv_gui.song.container import Container
from midicsv_gui.song.kinds import DIVISION_FIELD, TEXT_KINDS, Kind
from midicsv_gui.song.notes.notes import Notes
from midicsv_gui.song.notes.pairing import pair_notes, repair_notes
from midicsv_gui.song.records import Col, Record, Records
from midicsv_gui.song.text import text
from midicsv_gui.song.timing.bars import BarMap
from midicsv_gui.song.timing.tempo import TempoMap, ticks_per_quarter
from midicsv_gui.song.tracks import TrackSpan, track_spans

if TYPE_CHECKING:
    from midicsv_gui.midi.instruments.definition import Definitions
    from midicsv_gui.song.edit import Change, Edit

T = TypeVar("T")


_LASTING = object()
"""Comes first in the key of a derived value that does not depend on notes."""


@cache
def _no_definitions() -> Definitions:
    """Loaded on first use, since a mere conversion needs no names."""
    from midicsv_gui.midi.instruments.definition import Definitions

    return Definitions()


class Song:
    """A song may be wrong in any way, so everything here answers for any records at all."""

    def __init__(self, records: Records, container: Container | None = None) -> None:
        self._records = records
        self.container = container or Container()
        self.chosen_encoding: str | None = None
        """Overrides the detected encoding of the song's text."""
        self.drum_marks: Mapping[tuple[int, int], bool] = {}
        """By port and channel: whether the user says a part is drums, where the song does not."""
        self._detected_encoding: str | None = None
        self._derived: dict[Hashable, Any] = {}

    @classmethod
    def empty(cls, division: int = DIVISION_FIELD.default) -> Song:
        """Format 1, with a tempo track in 4/4 at 120 BPM and one track for notes."""
        rows = [
            Record.of(0, 0, Kind.HEADER, 1, 2, division),
            Record.of(1, 0, Kind.START_TRACK),
            Record.of(1, 0, Kind.TIME_SIGNATURE),
            Record.of(1, 0, Kind.TEMPO),
            Record.of(1, 0, Kind.END_TRACK),
            Record.of(2, 0, Kind.START_TRACK),
            Record.of(2, 0, Kind.PROGRAM),
            Record.of(2, 0, Kind.END_TRACK),
            Record.of(0, 0, Kind.END_OF_FILE),
        ]
        return cls(Records.of(rows))

    @property
    def records(self) -> Records:
        return self._records

    def __len__(self) -> int:
        return len(self._records)

    def apply(self, edit: Edit) -> Change:
        change = edit.apply(self._records)
        if change.inverse:
            known, self._records = self._derived, change.after
            self.container = edit.container_after(self.container)
            self._derived = _lasting(known, change)
            if "partner" in known:
                self._derived["partner"] = repair_notes(known["partner"], change)
            if "notes" in known:
                self._derived["mending"] = partial(known["notes"].after, change)
        return change

    def snapshot(self) -> Song:
        """A song of its own with the same rows, for a preview or another thread. Costs nothing."""
        twin = copy.copy(self)
        twin._derived = dict(self._derived)
        return twin

    def sharing_snapshot(self) -> Song:
        """As `snapshot`, but what either derives serves both, for as long as neither changes."""
        return copy.copy(self)

    def become(self, twin: Song) -> None:
        """Take over what has been done to a snapshot of this song."""
        self._records, self.container, self._derived = twin._records, twin.container, twin._derived

    def after(self, edit: Edit) -> Song:
        """A song of its own with the edit made, on which to plan a further step."""
        twin, change = self.snapshot(), edit.apply(self._records)
        if change.inverse:
            twin._records, twin._derived = change.after, _lasting(self._derived, change)
            twin.container = edit.container_after(self.container)
            if (partner := self._derived.get("partner")) is not None:
                twin._derived["pairing"] = partial(repair_notes, partner, change)
        return twin

    def mark_drums(self, marks: Mapping[tuple[int, int], bool]) -> None:
        self.drum_marks = marks
        self._derived = {}

    @cached_property
    def definitions(self) -> Definitions:
        """What the synths that play the song call their sounds. Only names follow from it."""
        return _no_definitions()

    def named(self, key: Hashable, compute: Callable[[], T]) -> T:
        """As `derived`, for a value with names in it, which other definitions also renew."""
        definitions, value = self.derived(("named", key), lambda: (self.definitions, compute()))
        if definitions is not self.definitions:
            self._derived["named", key] = self.definitions, (value := compute())
        return value

    def derived(self, key: Hashable, compute: Callable[[], T]) -> T:
        """A value that follows from the records, computed once until the next edit."""
        if key not in self._derived:
            self._derived[key] = compute()
        value: T = self._derived[key]
        return value

    def lasting(self, key: Hashable, compute: Callable[[], T]) -> T:
        """As `derived`, for a value that does not depend on notes and outlasts edits of a few."""
        return self.derived((_LASTING, key), compute)

    @property
    def header_row(self) -> int | None:
        rows = self.lasting("headers", lambda: self._records.rows_of(Kind.HEADER))
        return rows.item(0) if len(rows) else None

    @property
    def format(self) -> int:
        row = self.header_row
        return 1 if row is None else self._records.p0.item(row)

    @property
    def division(self) -> int:
        """Never 0: ticks per quarter note, or negative for SMPTE; 480 if the Header has none."""
        row, field = self.header_row, DIVISION_FIELD
        division = 0 if row is None else int(self._records.p2[row])
        return division if division and field.low <= division <= field.high else field.default

    @property
    def ticks_per_quarter(self) -> int:
        return ticks_per_quarter(self.division)

    @property
    def end_tick(self) -> int:
        return self.lasting("end", lambda: self._records.last_time)

    @property
    def tracks(self) -> list[TrackSpan]:
        return self.lasting("tracks", lambda: track_spans(self._records))

    @property
    def track_numbers(self) -> list[int]:
        return [span.number for span in self.tracks]

    def track_name(self, number: int) -> str:
        """The track's first Title_t or, without one, its first Instrument_name_t."""
        return self.decode(self.lasting("names", self._track_names).get(number, b""))

    def _track_names(self) -> dict[int, bytes]:
        records = self._records
        rows = np.r_[records.rows_of(Kind.TITLE), records.rows_of(Kind.INSTRUMENT_NAME)]
        return {records.track.item(row): records.data(row) for row in rows[::-1].tolist()}

    @property
    def partner(self) -> Ints:
        """For each row, the row of its note's other end, or -1."""
        pair: Callable[[], Ints] = self._derived.pop("pairing", partial(pair_notes, self._records))
        return self.derived("partner", pair)

    @property
    def notes(self) -> Notes:
        find: Callable[[Ints], Notes] = self._derived.pop("mending", partial(Notes, self._records))
        return self.derived("notes", lambda: find(self.partner))

    def tempo_map(self, track: int | None = None) -> TempoMap:
        """The track matters only in format 2, where each is a sequence with its own tempo."""
        own = self._sequence(track)
        return self.lasting(("tempo", own), lambda: TempoMap(self._records, self.division, own))

    def bar_map(self, track: int | None = None) -> BarMap:
        own = self._sequence(track)
        return self.lasting(("bars", own), lambda: BarMap(self._records, self.division, own))

    def sequence_of(self, track: int | None) -> int | None:
        """The track, if it is a piece of its own as in format 2; None if all play together."""
        return track if self.format == 2 else None

    def _sequence(self, track: int | None) -> int | None:
        if self.format != 2 or not self.tracks:
            return None
        return self.tracks[0].number if track is None else track

    @property
    def encoding(self) -> str:
        """Detected once, so that editing one text does not change how the others read."""
        if self.chosen_encoding:
            return self.chosen_encoding
        if self._detected_encoding is None:
            declared = self._declared_encodings
            texts = map(self._records.data, self._records.rows_of(*TEXT_KINDS).tolist())
            others = (data for data in texts if data not in declared)
            self._detected_encoding = text.detect_encoding(
                others, next(iter(declared.values()), None)
            )
        return self._detected_encoding

    @property
    def _declared_encodings(self) -> dict[bytes, str]:
        def find() -> dict[bytes, str]:
            texts = self._records.take(self._records.rows_of(*TEXT_KINDS))
            series = zip(texts.track.tolist(), texts.kind.tolist(), strict=True)
            data = [texts.pool[index].data for index in texts.columns[Col.PAYLOAD].tolist()]
            return text.declared_encodings(zip(series, data, strict=True))

        return self.lasting("declared encodings", find)

    def encoding_of(self, data: bytes) -> str:
        """The codec of one text, for which a tag or a byte-order mark may overrule the song's."""
        return text.codec_of(data, self.encoding_for(data), chosen=bool(self.chosen_encoding))

    def forget_encoding(self) -> None:
        """Detect it anew, after the text has been replaced as a whole."""
        self._detected_encoding = None

    def decode(self, data: bytes) -> str:
        if data.isascii() and b"\0" not in data:
            return data.decode()
        return text.decode(data, self.encoding_of(data), chosen=True)

    def encoding_for(self, replacing: bytes) -> str:
        """A text that is under a tag hands its encoding on to the one that replaces it."""
        return self.chosen_encoding or self._declared_encodings.get(replacing) or self.encoding

    def encode(self, string: str, replacing: bytes = b"") -> bytes:
        """What replaces a text in UTF-16 is in UTF-16 too."""
        if not replacing:
            return text.encode(string, self.encoding)
        if text.is_utf_16(codec := self.encoding_of(replacing)):
            return ("\ufeff" + string).encode(codec, errors="replace")
        return text.encode(string, self.encoding_for(replacing))


def _lasting(derived: dict[Hashable, Any], change: Change) -> dict[Hashable, Any]:
    """What still holds of the derived values. Another thread may be adding to them."""
    known, old = derived.copy() if change.only_touches_notes else {}, change.before
    if known and Col.TIME in change.columns:
        latest = max(old.time[change.old_rows].max(), change.after.time[change.new_rows].max())
        # A port that is named late also counts for the notes of its own tick.
        late_port = old.time[old.rows_of(Kind.START_TRACK, Kind.MIDI_PORT)].any()
        if late_port or latest >= known.get((_LASTING, "end"), latest + 1):
            return {}
    return {
        key: value for key, value in known.items() if isinstance(key, tuple) and key[0] is _LASTING
    }
