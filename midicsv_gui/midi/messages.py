"""Live MIDI messages, as bytes."""

import re

NOTE_OFF = 0x80
NOTE_ON = 0x90
POLY_PRESSURE = 0xA0
CONTROL = 0xB0
PROGRAM = 0xC0
PRESSURE = 0xD0
BEND = 0xE0
SYSEX = 0xF0
SONG_POSITION = 0xF2
CLOCK = b"\xf8"
START = b"\xfa"
CONTINUE = b"\xfb"
STOP = b"\xfc"
SYSTEM_RESET = b"\xff"

CHANNELS = range(16)
DRUM_CHANNEL = 9
"""Where General MIDI has its drums. `song.parts.part_state` says where a song has them."""
BEND_CENTRE = 8192
FRAME_RATES = ("24", "25", "29.97", "30")
"""The frame rates of time code, by the two bits above its hour."""

BYTE_SECONDS = 10 / 31250
"""On a MIDI cable, with its start and stop bits."""

_MESSAGE = re.compile(
    rb"[\x80-\xbf\xe0-\xef\xf2][\x00-\x7f]{2}"
    rb"|[\xc0-\xdf\xf1\xf3][\x00-\x7f]"
    rb"|\xf0[\x00-\x7f]*\xf7"
    rb"|[\xf6\xf8\xfa-\xfc\xfe\xff]"
)


def split_messages(data: bytes) -> list[bytes]:
    """The messages in the data, or none unless it is whole messages and nothing else."""
    messages: list[bytes] = _MESSAGE.findall(data)
    return messages if sum(map(len, messages)) == len(data) else []


def length_of(status: int) -> int:
    """The length in bytes of any message but SysEx."""
    if PROGRAM <= status < BEND or status in (0xF1, 0xF3):
        return 2
    return 3 if status <= SONG_POSITION else 1


def control(channel: int, controller: int, value: int) -> bytes:
    return bytes((CONTROL | channel, controller, value))


def note_on(channel: int, pitch: int, velocity: int) -> bytes:
    return bytes((NOTE_ON | channel, pitch, velocity))


def note_off(channel: int, pitch: int) -> bytes:
    return bytes((NOTE_OFF | channel, pitch, 0))


def is_note(message: bytes) -> bool:
    return message[0] < POLY_PRESSURE


def strikes(message: bytes) -> bool:
    return message[0] & 0xF0 == NOTE_ON and message[2] > 0


def ends_note(message: bytes) -> bool:
    return is_note(message) and not strikes(message)


def key_of(note: bytes) -> tuple[int, int]:
    """Channel and pitch."""
    return note[0] & 15, note[1]
