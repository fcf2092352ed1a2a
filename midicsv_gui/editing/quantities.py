"""The values that a lane can show and edit, and how each is kept in records."""

import numpy as np

from midicsv_gui.editing.active_part import ActivePart
from midicsv_gui.midi.controllers import SIDEWAYS
from midicsv_gui.midi.instruments.part_names import PartNames
from midicsv_gui.midi.messages import BEND_CENTRE
from midicsv_gui.midi.names import note_name
from midicsv_gui.midi.numbering import Numbering
from midicsv_gui.song.arrays import Floats, Ints, Mask
from midicsv_gui.song.draft import Draft
from midicsv_gui.song.edit import Edit
from midicsv_gui.song.kinds import TEMPO_FIELD, Kind, is_kind
from midicsv_gui.song.notes.pairing import is_note_on
from midicsv_gui.song.records import Col, Records
from midicsv_gui.song.song import Song
from midicsv_gui.song.timing.tempo import MINUTE


class Quantity:
    """A value of 0 to 127 in one kind of channel event. Subclasses say how theirs differs."""

    kind: Kind
    column = Col.P1
    limits = (0.0, 127.0)
    centre: float | None = None
    """A value that is marked, and that the pointer finds easily."""
    step = 1.0
    """How far an arrow key moves a value."""
    decimals = 0

    def __init__(self, name: str) -> None:
        self.name = name

    def title(self, part: ActivePart, names: PartNames, numbering: Numbering) -> str:
        return self.name

    def absence(self, part: ActivePart, numbering: Numbering) -> str:
        """What an empty lane says."""
        return f"None in track {part.track} on channel {part.channel + numbering.first_number}"

    def rows(self, song: Song, part: ActivePart) -> Ints:
        span = song.records.rows_around(part.track)
        events = song.records.take(span)
        rows: Ints = span.start + np.flatnonzero(part.owns(events) & self._matches(events, part))
        return rows

    def _matches(self, events: Records, part: ActivePart) -> Mask:
        return is_kind(events.kind, self.kind)

    def values(self, stored: Ints) -> Floats:
        return stored.astype(np.float64)

    def stored(self, values: Floats) -> Ints:
        return np.array(np.rint(values.clip(*self.limits)), dtype=np.int32)

    def records(self, song: Song, part: ActivePart, times: Ints, values: Floats) -> Records:
        return Records.build(part.track, times, self.kind, part.channel, self.stored(values))

    def set_values(self, rows: Ints, values: Floats) -> Edit:
        return Edit.set_cells(rows, {self.column: self.stored(values)})

    def move(self, song: Song, rows: Ints, ticks: int, amount: float) -> Edit:
        """Only what moves is written, so that a tempo dragged sideways keeps its exact value."""
        draft, records = Draft(song), song.records
        if ticks:
            draft.set(rows, {Col.TIME: np.maximum(records.time[rows], 0) + ticks})
        if amount:
            values = self.values(records.columns[self.column][rows])
            draft.set(rows, {self.column: self.stored(values + amount)})
        return draft.edit("")

    def shown_range(self, values: Floats) -> tuple[float, float]:
        return self.limits

    def number(self, value: float, numbering: Numbering) -> float:
        """The value as the window shows it."""
        return value

    def text(self, value: float, names: PartNames, numbering: Numbering) -> str:
        return f"{self.number(value, numbering):.0f}"


class Velocity(Quantity):
    """It belongs to notes, so it can be changed but not added, moved or removed."""

    kind = Kind.NOTE_ON
    column = Col.P2
    limits = (1.0, 127.0)

    def _matches(self, events: Records, part: ActivePart) -> Mask:
        return is_note_on(events)


class Controller(Quantity):
    kind = Kind.CONTROL
    column = Col.P2

    def __init__(self, number: int) -> None:
        super().__init__(f"CC {number}")
        self._number = number
        self.centre = 64 if number in SIDEWAYS else None

    def title(self, part: ActivePart, names: PartNames, numbering: Numbering) -> str:
        return f"CC {self._number} {names.controller_name(self._number)}".strip()

    def text(self, value: float, names: PartNames, numbering: Numbering) -> str:
        control = names.controllers.get(self._number)
        named = control.value_name(round(value)) if control else ""
        return f"{super().text(value, names, numbering)} {named}".strip()

    def which(self, part: ActivePart) -> int:
        """The first data byte of its events: the controller's number, or the key."""
        return self._number

    def _matches(self, events: Records, part: ActivePart) -> Mask:
        chosen: Mask = events.p1 == self.which(part)
        return is_kind(events.kind, self.kind) & chosen

    def records(self, song: Song, part: ActivePart, times: Ints, values: Floats) -> Records:
        data = self.which(part), self.stored(values)
        return Records.build(part.track, times, self.kind, part.channel, *data)


class KeyPressure(Controller):
    """It shows one key at a time: that of the note last picked."""

    kind = Kind.POLY_AFTERTOUCH

    def __init__(self, name: str) -> None:
        Quantity.__init__(self, name)

    def which(self, part: ActivePart) -> int:
        return part.key

    def title(self, part: ActivePart, names: PartNames, numbering: Numbering) -> str:
        return f"{self.name} {note_name(part.key, numbering.middle_c)}"

    def text(self, value: float, names: PartNames, numbering: Numbering) -> str:
        return Quantity.text(self, value, names, numbering)


class Pressure(Quantity):
    kind = Kind.CHANNEL_AFTERTOUCH


class Bend(Quantity):
    kind = Kind.PITCH_BEND
    limits = (0.0, 16383.0)
    centre = BEND_CENTRE
    step = 128


class Program(Quantity):
    kind = Kind.PROGRAM

    def number(self, value: float, numbering: Numbering) -> float:
        return round(value) + numbering.first_number

    def text(self, value: float, names: PartNames, numbering: Numbering) -> str:
        name = names.name_of("program", round(value))
        return f"{super().text(value, names, numbering)} {name}".strip()


class Tempo(Quantity):
    """The tempo in quarter notes a minute. It holds for the whole song, except in format 2."""

    kind = Kind.TEMPO
    column = Col.P0
    limits = (4.0, MINUTE / TEMPO_FIELD.low)
    decimals = 3

    def absence(self, part: ActivePart, numbering: Numbering) -> str:
        return "No tempo is set, so it is 120 BPM"

    def rows(self, song: Song, part: ActivePart) -> Ints:
        rows = song.records.rows_of(self.kind)
        return rows[song.records.track[rows] == part.track] if song.format == 2 else rows

    def values(self, stored: Ints) -> Floats:
        return MINUTE / np.maximum(stored, 1)

    def stored(self, values: Floats) -> Ints:
        return np.array(np.rint(MINUTE / values.clip(*self.limits)), dtype=np.int32)

    def records(self, song: Song, part: ActivePart, times: Ints, values: Floats) -> Records:
        track = song.tracks[0].number if song.tracks and song.format != 2 else part.track
        return Records.build(track, times, self.kind, self.stored(values))

    def shown_range(self, values: Floats) -> tuple[float, float]:
        """Round figures, with room above and below the song's tempos."""
        low, high = (values.min(), min(values.max(), 960)) if len(values) else (120, 120)
        return max(20 * round(min(low, high) / 20) - 40, 0), 20 * round(high / 20) + 40

    def text(self, value: float, names: PartNames, numbering: Numbering) -> str:
        return f"{round(value, 2):g} BPM"
