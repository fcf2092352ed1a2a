"""How much some bytes look like a real event.

Each judgement is a *gain*: how many fewer bits it takes to describe the bytes as the sort of thing
that songs hold than as noise. A cost of n bits stands for a chance of one in 2**n.
"""

import re
from math import log2
from typing import NamedTuple

from midicsv_gui.formats.midi import vlq
from midicsv_gui.formats.midi.events import END_TRACK, META, SYSEX_PACKET, system_message_end
from midicsv_gui.midi import messages as m

_NOISE = 8.75
"""The cost of a byte of noise. It is over 8 so that what is doubtful is kept."""

_STATUS_COST = {
    m.NOTE_OFF: 3,
    m.NOTE_ON: 3,
    m.POLY_PRESSURE: 8,
    m.CONTROL: 4,
    m.PROGRAM: 6,
    m.PRESSURE: 6,
    m.BEND: 5,
}
_PIANO_KEYS = range(21, 109)
_USUAL_CONTROLLERS = frozenset({0, 1, 2, 6, 7, 10, 11, 32, 38, 64, 91, 93, 98, 99, 100, 101, 121})
_META_LENGTHS = {0x00: 2, 0x20: 1, 0x21: 1, 0x2F: 0, 0x51: 3, 0x54: 5, 0x58: 4, 0x59: 2}
_FREE_LENGTH_METAS = frozenset({*range(1, 10), 0x7F})
_TEXT = re.compile(rb"[\t\n\r -\xff]*+\0*+")
_SYSEX_DATA = re.compile(rb"[\0-\x7f]*+\xf7")

_DELTA = rb"[\x81-\xbf]? [\0-\x7f]"
_MESSAGE = rb"(?: [\x80-\xbf\xe0-\xef]? [\0-\x7f]{2} | [\xc0-\xdf] [\0-\x7f] )"
_META_OR_SYSEX = rb"""
    (?: \xf0 [\x81-\x8f]? [\0-\x7f]{4}
      | \xff (?: [\x01-\x09\x7f][\0-\x7f] | [\x20\x21]\x01 | \x51\x03 | \x54\x05 | \x58\x04
               | \x59\x02 | \x2f\0 ) )
"""


def _run_of(count: int) -> bytes:
    """So many channel messages, or fewer and then another sort of event, with their delta times."""
    event = b"(?: %s %s )" % (_DELTA, _MESSAGE)
    return b"(?: %s{%d} | %s{0,%d} %s %s )" % (event, count, event, count, _DELTA, _META_OR_SYSEX)


_EVENTS = re.compile(_run_of(2), re.VERBOSE)
_MUSIC = re.compile(b"%s? %s" % (_MESSAGE, _run_of(8)), re.VERBOSE)


class Context(NamedTuple):
    """What the events so far lead one to expect."""

    running: int = 0
    striking: int = 0
    """The status of the latest note-on."""
    channels: int = 0
    """A bit for each that has been used."""
    sounding: int = 0
    """A bit for each key of each channel."""


class Reading(NamedTuple):
    gain: float
    end: int
    context: Context


def starts_events(data: bytes, at: int, stop: int) -> bool:
    """A quick look at whether a delta time and sound events start here."""
    return _EVENTS.match(data, at, stop) is not None


def starts_music(data: bytes, at: int, stop: int) -> bool:
    """A stricter look, which noise hardly ever passes. The first delta time may be missing."""
    return _MUSIC.match(data, at, stop) is not None


def events_follow(data: bytes, at: int, stop: int) -> bool:
    """Whether the track goes on after an End_track that ends here."""
    return data.endswith(END_TRACK, at, stop) or starts_events(data, at, stop)


def delta_gain(delta: int, width: int, division: int) -> float:
    if not delta:
        return _NOISE - 1.5 - 4 * (width - 1)
    return _NOISE * width - 3 - log2(delta) - 2 * log2(max(1, delta / (4 * division)))


def read_other_message(data: bytes, at: int, stop: int, context: Context) -> Reading | None:
    """One whose status is SYSEX or above. None if no message can start here."""
    if data[at] in (META, m.SYSEX, SYSEX_PACKET):
        return _event_with_length(data, at, stop, context)
    end = system_message_end(data, at, stop)
    return Reading(-5, end, context) if end else None


def read_channel_message(head: bytes, context: Context) -> Reading | None:
    """The message at the start of three bytes, or of a track's last. Its end counts from there."""
    running, striking, channels, sounding = context
    written = head[0] >= 0x80
    status = head[0] if written else running
    end = written + m.length_of(status) - 1
    if not status or end > len(head):
        return None
    sort, channel, first, last = status & 0xF0, status & 0x0F, head[written], head[end - 1]
    cost = _STATUS_COST[sort] if written else 6 if sort == m.PROGRAM else 1
    if running and channel != running & 0x0F:
        cost += 2 if channels >> channel & 1 else 8
    key = 1 << (channel << 7 | first & 0x7F)
    if sort == m.NOTE_ON and last:
        cost += 7 + (6 if first in _PIANO_KEYS else 11) + 4 * bool(sounding & key)
        striking, sounding = status, sounding | key
    elif sort in (m.NOTE_ON, m.NOTE_OFF):
        cost += (2 if sounding & key else 11) + (2 if last in (0, 64) else 8)
        sounding &= ~key
    elif sort == m.POLY_PRESSURE:
        cost += 7 + (2 if sounding & key else 11)
    elif sort == m.CONTROL:
        cost += (4 if first in _USUAL_CONTROLLERS else 9) + (3 if last in (0, 127) else 7)
    else:
        cost += 7 + (sort == m.BEND) * (7 if first else 1)
    if not (written or first or last) and sort <= m.CONTROL:
        cost += 18  # binary data of any sort is full of zeros
    cost += 12 * ((first >= 0x80) + (last >= 0x80))
    context = Context(status, striking, channels | 1 << channel, sounding)
    return Reading(_NOISE * end - cost, end, context)


def _event_with_length(data: bytes, at: int, stop: int, context: Context) -> Reading | None:
    is_meta = data[at] == META
    length, width = vlq.read_one(data, at + 1 + is_meta, stop) or (stop, 0)
    start = at + 1 + is_meta + width
    end = start + length
    closing = is_meta and data.startswith(END_TRACK[:2], at, stop)
    if closing and (start >= stop or not (length or events_follow(data, end, stop))):
        return Reading(3 * _NOISE, stop, context)
    if end > stop or (closing and length):
        return None
    if is_meta and _META_LENGTHS.get(data[at + 1]) == length:
        return Reading(_NOISE * (end - at) - 8 - 5 * length, end, context)
    known = not is_meta or data[at + 1] in _FREE_LENGTH_METAS
    fitting = known and (_TEXT if is_meta else _SYSEX_DATA).fullmatch(data, start, end)
    cost = 12 + 3 * length if fitting else (24 if known else 34) + (_NOISE - 0.5) * length
    return Reading(_NOISE * (end - at) - cost, end, context)
