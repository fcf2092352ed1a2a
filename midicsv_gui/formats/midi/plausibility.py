"""Telling real events from damaged data, by how the bytes after them look."""

import re

from midicsv_gui.formats.midi.events import META

_META_OR_SYSEX = rb"""
      \xff (?: [\x01-\x09\x7f][\0-\x7f] | [\x20\x21]\x01 | \x51\x03 | \x54\x05 | \x58\x04
             | \x59\x02 | \x2f\0 )
    | \xf0 [\x81-\x8f]? [\0-\x7f]{4}
"""
_DELTA = rb"[\x81-\xbf]? [\0-\x7f]"
_DATA = rb"[\0-\x7f]{2}"
_WIDE = rb"[\x80-\xbf\xe0-\xef]"
_NARROW = rb"[\xc0-\xdf] [\0-\x7f]"

_SEQUEL = rb"(?: (?: %s %s? %s ){3} | (?: %s %s? %s ){0,2} %s (?: %s [\0-\x7f] | %s ) )" % (
    *(_DELTA, _WIDE, _DATA) * 2,
    _DELTA,
    _NARROW,
    _META_OR_SYSEX,
)
"""Three more messages with two data bytes, or fewer and then an event of another sort."""

_EVENT = re.compile(
    rb"(?: %s %s | %s ) %s | %s" % (_WIDE, _DATA, _NARROW, _SEQUEL, _META_OR_SYSEX), re.VERBOSE
)
_RUNNING_EVENT = re.compile(rb"[\0-\x7f]{1,2} %s" % _SEQUEL, re.VERBOSE)
_EVENTS = re.compile(_SEQUEL, re.VERBOSE)


def starts_event(data: bytes, at: int, stop: int) -> bool:
    """Whether this looks like the status byte of a real event that ends before `stop`."""
    if not _EVENT.match(data, at, stop):
        return False
    if data[at] != META:
        return True
    end = at + 3 + data[at + 2]
    return end == stop or (end < stop and starts_delta_time(data, end, stop))


def starts_running_event(data: bytes, at: int, stop: int) -> bool:
    return _RUNNING_EVENT.match(data, at, stop) is not None


def starts_delta_time(data: bytes, at: int, stop: int) -> bool:
    return _EVENTS.match(data, at, stop) is not None


def next_event(data: bytes, at: int, stop: int) -> int:
    """The first status byte from here on that looks real, or `stop`."""
    while found := _EVENT.search(data, at, stop):
        if starts_event(data, found.start(), stop):
            return found.start()
        at = found.start() + 1
    return stop
