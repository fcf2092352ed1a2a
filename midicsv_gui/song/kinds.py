"""The table of record kinds. Codecs, range rules, editors and headings all derive from it."""

from enum import Enum, IntEnum
from typing import NamedTuple

import numpy as np

from midicsv_gui.song.arrays import Ints, Mask

MAX_VLQ = 2**28 - 1
"""The largest delta time or length that a MIDI file can hold."""
LAST_TICK = 2**45
"""Centuries of music, and small enough that sums and products of times stay exact."""


class Kind(IntEnum):
    """Compare arrays with `is_kind`: NumPy widens a whole column to compare it with an enum."""

    NOTE_OFF = 0
    NOTE_ON = 1
    POLY_AFTERTOUCH = 2
    CONTROL = 3
    PROGRAM = 4
    CHANNEL_AFTERTOUCH = 5
    PITCH_BEND = 6
    SYSEX = 7
    SYSEX_PACKET = 8
    SEQUENCE_NUMBER = 9
    TEXT = 10
    COPYRIGHT = 11
    TITLE = 12
    INSTRUMENT_NAME = 13
    LYRIC = 14
    MARKER = 15
    CUE_POINT = 16
    CHANNEL_PREFIX = 17
    MIDI_PORT = 18
    TEMPO = 19
    SMPTE_OFFSET = 20
    TIME_SIGNATURE = 21
    KEY_SIGNATURE = 22
    SEQUENCER_SPECIFIC = 23
    UNKNOWN_META = 24
    END_TRACK = 25
    START_TRACK = 26
    HEADER = 27
    END_OF_FILE = 28
    COMMENT = 29
    UNPARSED = 30


class Family(Enum):
    CHANNEL = "channel"
    SYSEX = "sysex"
    META = "meta"
    STRUCTURE = "structure"
    LINE = "line"
    """A line of a CSV file that is no record. It has no track or time; its data is the line."""


class Tail(Enum):
    """What follows a record's numeric fields."""

    NONE = "none"
    TEXT = "text"
    BYTES = "bytes"
    """Data bytes, whose count the last numeric field gives."""


class Field(NamedTuple):
    name: str
    """The field's name as it is written in expressions."""
    label: str
    low: int
    high: int
    default: int = 0
    words: tuple[str, ...] = ()
    """Written in place of the values 0, 1, ... where the format asks for a word."""

    @property
    def width(self) -> int:
        """Bytes that the field takes in a meta event."""
        return (self.high.bit_length() + 7) // 8


class Spec(NamedTuple):
    kind: Kind
    name: str
    family: Family
    code: int | None = None
    """The status byte (on channel 0), or the type byte of a meta event."""
    fields: tuple[Field, ...] = ()
    tail: Tail = Tail.NONE

    def values_in(self, data: bytes) -> list[int]:
        """The values in a meta event's data, for as many fields as it is long enough for."""
        values, at = [], 0
        for field in self.fields:
            if at + field.width <= len(data):
                values.append(int.from_bytes(data[at : at + field.width], signed=field.low < 0))
            at += field.width
        return values


TRACK_FIELD = Field("track", "Track", 0, 65535)
TIME_FIELD = Field("time", "Time", 0, 2**62)
TEMPO_FIELD = Field("tempo", "Tempo", 1, 2**24 - 1, 500_000)
DIVISION_FIELD = Field("division", "Division", -32768, 32767, 480)
"""Negative values are SMPTE divisions, signed as the C midicsv prints them."""

_CHANNEL = Field("channel", "Channel", 0, 15)
_NOTE = Field("note", "Note", 0, 127, 60)
_VELOCITY = Field("velocity", "Velocity", 0, 127)
_VALUE = Field("value", "Value", 0, 127)
_LENGTH = Field("length", "Length", 0, MAX_VLQ)


def _byte(name: str, label: str, default: int = 0) -> Field:
    return Field(name, label, 0, 255, default)


def _channel(kind: Kind, name: str, status: int, *fields: Field) -> Spec:
    return Spec(kind, name, Family.CHANNEL, status, (_CHANNEL, *fields))


def _meta(kind: Kind, name: str, code: int, *fields: Field) -> Spec:
    return Spec(kind, name, Family.META, code, fields)


def _text(kind: Kind, name: str, code: int) -> Spec:
    return Spec(kind, name, Family.META, code, tail=Tail.TEXT)


SPECS: tuple[Spec, ...] = (
    _channel(Kind.NOTE_OFF, "Note_off_c", 0x80, _NOTE, _VELOCITY),
    _channel(Kind.NOTE_ON, "Note_on_c", 0x90, _NOTE, _VELOCITY._replace(default=96)),
    _channel(Kind.POLY_AFTERTOUCH, "Poly_aftertouch_c", 0xA0, _NOTE, _VALUE),
    _channel(Kind.CONTROL, "Control_c", 0xB0, Field("controller", "Controller", 0, 127, 1), _VALUE),
    _channel(Kind.PROGRAM, "Program_c", 0xC0, Field("program", "Program", 0, 127)),
    _channel(Kind.CHANNEL_AFTERTOUCH, "Channel_aftertouch_c", 0xD0, _VALUE),
    _channel(Kind.PITCH_BEND, "Pitch_bend_c", 0xE0, Field("value", "Value", 0, 16383, 8192)),
    Spec(Kind.SYSEX, "System_exclusive", Family.SYSEX, 0xF0, (_LENGTH,), Tail.BYTES),
    Spec(Kind.SYSEX_PACKET, "System_exclusive_packet", Family.SYSEX, 0xF7, (_LENGTH,), Tail.BYTES),
    _meta(Kind.SEQUENCE_NUMBER, "Sequence_number", 0x00, Field("number", "Number", 0, 65535)),
    _text(Kind.TEXT, "Text_t", 0x01),
    _text(Kind.COPYRIGHT, "Copyright_t", 0x02),
    _text(Kind.TITLE, "Title_t", 0x03),
    _text(Kind.INSTRUMENT_NAME, "Instrument_name_t", 0x04),
    _text(Kind.LYRIC, "Lyric_t", 0x05),
    _text(Kind.MARKER, "Marker_t", 0x06),
    _text(Kind.CUE_POINT, "Cue_point_t", 0x07),
    _meta(Kind.CHANNEL_PREFIX, "Channel_prefix", 0x20, _byte("number", "Number")),
    _meta(Kind.MIDI_PORT, "MIDI_port", 0x21, _byte("number", "Number")),
    _meta(Kind.TEMPO, "Tempo", 0x51, TEMPO_FIELD),
    _meta(
        Kind.SMPTE_OFFSET,
        "SMPTE_offset",
        0x54,
        _byte("hour", "Hour"),
        _byte("minute", "Minute"),
        _byte("second", "Second"),
        _byte("frame", "Frame"),
        _byte("subframe", "Subframe"),
    ),
    _meta(
        Kind.TIME_SIGNATURE,
        "Time_signature",
        0x58,
        _byte("numerator", "Numerator", 4),
        _byte("denominator", "Denominator", 2),
        _byte("click", "Click", 24),
        _byte("notes_q", "32nds", 8),
    ),
    _meta(
        Kind.KEY_SIGNATURE,
        "Key_signature",
        0x59,
        Field("key", "Key", -7, 7),
        Field("mode", "Mode", 0, 1, words=("major", "minor")),
    ),
    Spec(Kind.SEQUENCER_SPECIFIC, "Sequencer_specific", Family.META, 0x7F, (_LENGTH,), Tail.BYTES),
    Spec(
        Kind.UNKNOWN_META,
        "Unknown_meta_event",
        Family.META,
        fields=(_byte("code", "Meta type", 0x60), _LENGTH),
        tail=Tail.BYTES,
    ),
    Spec(Kind.END_TRACK, "End_track", Family.STRUCTURE, 0x2F),
    Spec(Kind.START_TRACK, "Start_track", Family.STRUCTURE),
    Spec(
        Kind.HEADER,
        "Header",
        Family.STRUCTURE,
        fields=(
            Field("format", "Format", 0, 2, 1),
            Field("tracks", "Tracks", 0, 65535, 1),
            DIVISION_FIELD,
        ),
    ),
    Spec(Kind.END_OF_FILE, "End_of_file", Family.STRUCTURE),
    Spec(Kind.COMMENT, "Comment", Family.LINE, tail=Tail.TEXT),
    Spec(Kind.UNPARSED, "Unparsed", Family.LINE, tail=Tail.TEXT),
)
"""Indexed by `Kind`."""

BY_NAME = {spec.name.lower(): spec for spec in SPECS if spec.family is not Family.LINE}
"""The record types of the CSV format, by lower-case name."""
TEXT_KINDS = [spec.kind for spec in SPECS if spec.tail is Tail.TEXT]
KEY_KINDS = (Kind.NOTE_ON, Kind.NOTE_OFF, Kind.POLY_AFTERTOUCH)
"""The records whose second field is a key."""


def is_kind(kinds: Ints, *wanted: Kind) -> Mask:
    mask = np.zeros(len(kinds), dtype=bool)
    for kind in wanted:
        mask |= kinds == int(kind)
    return mask


def in_family(kinds: Ints, family: Family) -> Mask:
    members = [int(spec.kind) for spec in SPECS if spec.family is family]
    return (kinds >= members[0]) & (kinds <= members[-1])


def is_event(kinds: Ints) -> Mask:
    """Channel, SysEx and meta records: what stands between Start_track and End_track."""
    return kinds < int(Kind.END_TRACK)


def is_message(kinds: Ints) -> Mask:
    """Channel events and SysEx: what is sent to a synth."""
    return kinds <= int(Kind.SYSEX_PACKET)


def has_channel(kinds: Ints) -> Mask:
    """Marks the records whose first field is a channel: channel events and Channel_prefix."""
    return in_family(kinds, Family.CHANNEL) | is_kind(kinds, Kind.CHANNEL_PREFIX)
