"""Reading events one at a time, and mending what is wrong with them."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING

import numpy as np

from midicsv_gui.formats import style
from midicsv_gui.formats.midi import vlq
from midicsv_gui.formats.midi.events import (
    END_TRACK_TYPE,
    META,
    SYSEX_PACKET,
    Cursor,
    Events,
    Stream,
    system_message_end,
)
from midicsv_gui.formats.midi.repairs import RUNNING_STATUS, Repairs
from midicsv_gui.midi.messages import SYSEX, length_of
from midicsv_gui.song.kinds import MAX_VLQ
from midicsv_gui.words import counted

if TYPE_CHECKING:
    from midicsv_gui.formats.midi.gaps import Gap

_STEPS = 1000
"""Events read in a turn. Trouble comes in clusters, and each fresh scan has a fixed cost."""

_SHORT_DATA = 16
"""So few bytes at the end of a track hold no music to speak of."""


class Stepper:
    """Takes over wherever the scanner stops short."""

    def __init__(
        self, stream: Stream, cursor: Cursor, repairs: Repairs, gaps: Mapping[int, Gap]
    ) -> None:
        """`gaps` are by where their event starts in the stream, and count from their track."""
        self._stream, self._data, self._cursor, self._repairs = stream, stream.data, cursor, repairs
        self._gaps = gaps
        self.given_up: set[int] = set()
        """The numbers of the tracks that were left at damage, with more to read after it."""
        self._rows: list[tuple[int, int, int, int, int]] = []
        self._spans: list[tuple[int, int]] = []
        self._delta = 0
        """The ticks since the last event that was kept."""
        self._padding = 0

    def step(self) -> Events:
        """The next events: always at least one."""
        cursor, ends = self._cursor, self._stream.ends
        self._rows, self._spans = [], []
        while cursor.track < len(ends) and len(self._rows) < _STEPS:
            start, stop = cursor.at, ends[cursor.track]
            if start == stop:
                self._repair("no-end-of-track", "The track has no End_track. Added one.", start)
                self._close_track()
            elif gap := self._gaps.get(start):
                self._skip(gap, stop)
            elif not self._read_event(stop):
                self._give_up(start, stop)
        delta, *rest = np.array(self._rows, np.int32).T
        starts, stops = np.array(self._spans, np.intp).reshape(-1, 2).T
        status, first, second, styles = (column.astype(np.uint8) for column in rest)
        return Events(delta, status, first, second, styles, starts, stops)

    def _read_event(self, stop: int) -> bool:
        start = self._cursor.at
        delta, width = vlq.read_one(self._data, start, stop) or (0, 0)
        if not width or start + width == stop:
            return False
        return self._read_message(start + width, stop, delta, width)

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
        data_width = length_of(status) - 1
        end = at + written + data_width
        if not status or end > stop:
            return False
        first, second = data[at + written], data[end - 1] if data_width == 2 else 0
        out_of_range = (first | second) >= 0x80
        if out_of_range:
            self._repairs.odd_tracks.add(cursor.track + 1)
        if cursor.interrupted and not written:
            self._repair(*RUNNING_STATUS, at)
        repeated = written and status == cursor.running and not cursor.interrupted
        bits = style.STATUS_REPEATED * repeated | style.AS_FOUND * out_of_range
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
        if code == END_TRACK_TYPE and (not length or stop - start <= _SHORT_DATA):
            self._end_track(at, end, stop, None if length else bits)
        elif code == END_TRACK_TYPE or end > stop:
            return False
        else:
            self._add_with_data(status, code, bits, start, end)
        return True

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

    def _system_message(self, at: int, stop: int) -> bool:
        status, end = self._data[at], system_message_end(self._data, at, stop)
        if end is None:
            return False
        message = f"A track cannot hold the system message {status:X}. Kept it as a SysEx packet."
        self._repair("system-message", message, at)
        interrupted = self._cursor.interrupted
        self._add_with_data(SYSEX_PACKET, 0, 0, at, end)
        self._cursor.interrupted = interrupted  # this repair covers running status after it
        return True

    def _events_follow(self, at: int, stop: int) -> bool:
        from midicsv_gui.formats.midi.plausibility import events_follow

        return events_follow(self._data, at, stop)

    def _skip(self, gap: Gap, stop: int) -> None:
        """How much time the bytes stood for is unknown."""
        start = self._cursor.at
        resume = start + gap.stop - gap.event
        if resume == stop:
            self._give_up(start, stop)
            return
        if gap.start > gap.event:
            self._delta += self._data[start]
        if skipped := gap.stop - gap.start:
            message = f"Skipped {counted(skipped, 'byte')} of damaged data."
            message += " What follows may come too early."
        else:
            message = "An event has no delta time. Read it as 0."
        self._repair("damaged-data", message, resume - skipped)
        self._cursor.at, self._cursor.running = resume, gap.running
        if not (self._read_event(stop) if gap.timed else self._read_message(resume, stop)):
            self._give_up(resume, stop)

    def _give_up(self, start: int, stop: int) -> None:
        message = f"Left out {counted(stop - start, 'byte')} of damaged or unfinished data."
        self._repair("damaged-data", message, start)
        if stop - start > _SHORT_DATA:
            self.given_up.add(self._cursor.track + 1)
        self._cursor.at = stop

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
        cursor = self._cursor
        self._repairs.add(rule, message, *self._stream.place(cursor.track, at, cursor.events))
