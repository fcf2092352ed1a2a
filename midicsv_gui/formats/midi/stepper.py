"""Reading events one at a time, and mending what is wrong with them."""

import re

import numpy as np

from midicsv_gui.formats import style
from midicsv_gui.formats.midi import vlq
from midicsv_gui.formats.midi.events import (
    END_TRACK_TYPE,
    META,
    SYSEX,
    SYSEX_PACKET,
    Cursor,
    Events,
    Stream,
    data_width,
)
from midicsv_gui.formats.midi.layout import END_TRACK
from midicsv_gui.formats.midi.repairs import Repairs
from midicsv_gui.song.kinds import MAX_VLQ
from midicsv_gui.words import counted

_STEPS = 1000
"""Events read in a turn. Trouble comes in clusters, and each fresh scan has a fixed cost."""

_SYSTEM_DATA_WIDTH = {0xF1: 1, 0xF2: 2, 0xF3: 1}

_SOUND_EVENT = re.compile(
    rb"""
      [\x80-\xbf\xe0-\xef] [\0-\x7f]{2}
        (?: [\x81-\xff]? [\0-\x7f] [\x80-\xbf\xe0-\xef]? [\0-\x7f]{2} ){0,3}
        [\x81-\xff]? [\0-\x7f] (?: [\x80-\xf0\xff] [\0-\x7f] | [\0-\x7f]{8} )
    | [\xc0-\xdf] [\0-\x7f] [\0-\x7f] [\x80-\xf0\xff] [\0-\x7f]
    | \xff (?: [\x01-\x09\x7f][\0-\x7f] | [\x20\x21]\x01 | \x51\x03 | \x54\x05 | \x58\x04
             | \x59\x02 | \x2f\0 )
    """,
    re.VERBOSE,
)
"""From its status byte on, an event that is likely enough to be real to resume reading there."""


class Stepper:
    """Takes over wherever the scanner stops short."""

    def __init__(self, stream: Stream, cursor: Cursor, repairs: Repairs) -> None:
        self._stream, self._data, self._cursor, self._repairs = stream, stream.data, cursor, repairs
        self._rows: list[tuple[int, int, int, int, int]] = []
        self._spans: list[tuple[int, int]] = []
        self._delta = 0
        """The ticks since the last event that was kept."""
        self._padding = 0

    def step(self) -> Events:
        """The next events of the current track: always at least one."""
        cursor, track = self._cursor, self._cursor.track
        self._rows, self._spans = [], []
        while cursor.track == track and len(self._rows) < _STEPS:
            start = cursor.at
            if start == self._stream.ends[track]:
                self._repair("no-end-of-track", "The track has no End_track. Added one.", start)
                self._close_track()
            elif not self._read_event(self._stream.ends[track]):
                self._skip_damage(start, self._stream.ends[track])
        delta, *rest = np.array(self._rows, np.int32).T
        starts, stops = np.array(self._spans, np.intp).reshape(-1, 2).T
        status, first, second, styles = (column.astype(np.uint8) for column in rest)
        return Events(delta, status, first, second, styles, starts, stops)

    def _read_event(self, stop: int) -> bool:
        at = self._cursor.at
        if not (delta := vlq.read_one(self._data, at, stop)) or at + delta[1] == stop:
            return False
        return self._read_message(at + delta[1], stop, *delta)

    def _read_message(self, at: int, stop: int, delta: int = 0, delta_width: int = 1) -> bool:
        self._delta += delta
        self._padding = delta_width - vlq.least_width(delta)
        status = self._data[at]
        if status < SYSEX:
            read = self._channel_message(at, stop)
        elif status in (META, SYSEX, SYSEX_PACKET):
            read = self._event_with_length(at, stop)
        else:
            read = self._system_message(at, stop)
        if not read:
            self._delta -= delta
        return read

    def _channel_message(self, at: int, stop: int) -> bool:
        cursor, data = self._cursor, self._data
        written = data[at] >= 0x80
        status = data[at] if written else cursor.running
        end = at + written + data_width(status)
        if not status or end > stop:
            return False
        if cursor.interrupted and not written:
            message = "Running status continues past a meta or SysEx event. Wrote the status out."
            self._repair("running-status", message, at)
        first, second = data[at + written], data[end - 1] if data_width(status) == 2 else 0
        repeated = written and status == cursor.running and not cursor.interrupted
        bits = style.STATUS_REPEATED * repeated | style.AS_FOUND * ((first | second) >= 0x80)
        self._add(status, first, second, bits)
        cursor.at, cursor.running, cursor.interrupted = end, status, False
        return True

    def _event_with_length(self, at: int, stop: int) -> bool:
        status = self._data[at]
        length_at = at + 1 + (status == META)
        code = self._data[at + 1] if status == META and length_at <= stop else 0
        length, width = vlq.read_one(self._data, length_at, stop) or (MAX_VLQ, 1)
        start, end = length_at + width, length_at + width + length
        bits = width - vlq.least_width(length) << style.LENGTH_PADDING_SHIFT
        if code == END_TRACK_TYPE:
            self._end_track(at, end, stop, bits if not length else None)
        elif end <= stop:
            self._add_with_data(status, code, bits, start, end)
        return code == END_TRACK_TYPE or end <= stop

    def _end_track(self, at: int, end: int, stop: int, bits: int | None) -> None:
        """`bits` is None if the event's length is not 0."""
        if end < stop and self._events_follow(end, stop):
            self._repair("early-end-of-track", "Removed an End_track that events follow.", at)
            self._cursor.at = end
            return
        if end < stop:
            message = f"Left out {counted(stop - end, 'byte')} after End_track."
            self._repair("chunk-length", message, end)
        elif bits is None:
            self._repair("no-end-of-track", "End_track is malformed. Wrote it anew.", at)
        self._close_track(bits or 0)

    def _events_follow(self, at: int, stop: int) -> bool:
        _, width = vlq.read_one(self._data, at, stop) or (0, 0)
        return self._data.endswith(END_TRACK, at, stop) or bool(
            _SOUND_EVENT.match(self._data, at + width, stop)
        )

    def _system_message(self, at: int, stop: int) -> bool:
        status = self._data[at]
        end = at + 1 + _SYSTEM_DATA_WIDTH.get(status, 0)
        if end > stop or not self._data[at + 1 : end].isascii():
            return False
        message = f"A track cannot hold the system message {status:X}. Kept it as a SysEx packet."
        self._repair("system-message", message, at)
        self._add_with_data(SYSEX_PACKET, 0, 0, at, end)
        return True

    def _skip_damage(self, start: int, stop: int) -> None:
        """Go on from the next event that looks sound. How much time passed is unknown."""
        found = _SOUND_EVENT.search(self._data, start, stop)
        while found and not self._is_whole(found.start(), stop):
            found = _SOUND_EVENT.search(self._data, found.start() + 1, stop)
        resume = found.start() if found else stop
        if resume == start:
            message = "An event has no delta time. Read it as 0."
        elif found:
            skipped = counted(resume - start, "byte")
            message = f"Skipped {skipped} of damaged data. What follows may come too early."
        else:
            message = f"Left out {counted(stop - start, 'byte')} of damaged or unfinished data."
        self._repair("damaged-data", message, start)
        self._cursor.at = resume
        if found:
            self._read_message(resume, stop)

    def _is_whole(self, at: int, stop: int) -> bool:
        return self._data[at] != META or at + 3 + self._data[at + 2] <= stop

    def _add(self, status: int, first: int, second: int, bits: int) -> None:
        self._rows.append((min(self._delta, MAX_VLQ), status, first, second, bits | self._padding))
        self._delta = self._padding = 0
        self._cursor.events += 1

    def _add_with_data(self, status: int, code: int, bits: int, start: int, end: int) -> None:
        self._add(status, code, 0, bits)
        self._spans.append((start, end))
        self._cursor.at, self._cursor.interrupted = end, True

    def _close_track(self, bits: int = 0) -> None:
        cursor = self._cursor
        stop = self._stream.ends[cursor.track]
        self._add_with_data(META, END_TRACK_TYPE, bits, stop, stop)
        cursor.track += 1
        cursor.running = 0

    def _repair(self, rule: str, message: str, at: int) -> None:
        """The finding goes on the row of the next event to be added."""
        track = self._cursor.track
        row = 1 + (track + 1) + self._cursor.events  # after the Header and each Start_track
        self._repairs.add(rule, message, self._stream.file_offset(track, at), track + 1, row)
