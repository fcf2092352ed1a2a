"""Reading a MIDI file."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING

import numpy as np

from midicsv_gui.formats import style
from midicsv_gui.formats.buffers import keep_memory_between_blocks
from midicsv_gui.formats.limits import check_record_count
from midicsv_gui.formats.midi.decoder import Decoder
from midicsv_gui.formats.midi.events import Cursor, Events, Stream
from midicsv_gui.formats.midi.layout import find_layout
from midicsv_gui.formats.midi.scanner import BLOCK_BYTES, scan
from midicsv_gui.formats.midi.stepper import Stepper
from midicsv_gui.formats.payloads import PackedPool, PoolBuilder
from midicsv_gui.progress import Progress
from midicsv_gui.song.arrays import Ints
from midicsv_gui.song.finding import Finding, Severity
from midicsv_gui.song.kinds import SPECS, Kind
from midicsv_gui.song.records import DTYPES, Col, Record, Records
from midicsv_gui.words import counted

if TYPE_CHECKING:
    from midicsv_gui.formats.midi.gaps import Gap

_WARY_BYTES = 2**13
"""How much to scan just after an irregular event, when the next may be near."""

_SEARCHED_ON_SUSPICION = 2**18
"""Searching for gaps is slow, so beyond this many bytes in all, tracks that can be read through
are taken as they are."""


class MidiFile:
    """A file whose events have all been found, and take little room until they become records."""

    def __init__(self, data: bytes, start: int, progress: Progress) -> None:
        """`start` is where `layout.find_start` found MIDI data."""
        keep_memory_between_blocks()
        self._layout = find_layout(data, start)
        self._stream = Stream(self._layout.tracks)
        given_up = self._read({}, progress)
        if gaps := self._find_gaps(given_up, progress):
            self._layout = find_layout(data, start)  # without the repairs of the first reading
            self._read(gaps, progress)
        self.repaired = bool(self._layout.repairs)
        self.container = found = self._layout.container
        trailing_at = len(data) - len(found.riff_tail) - len(found.trailing)
        self.findings = self._layout.repairs.findings()
        if found.trailing:
            kept = counted(len(found.trailing), "byte")
            message = f"Byte {trailing_at}: Kept {kept} found after the last track."
            self.findings += (Finding("trailing-bytes", Severity.WARNING, message),)

    def records(self) -> Records:
        decoder = Decoder(self._stream.data)
        events = sum(len(part.status) for part in self._parts)
        columns = _zeros(events + len(self._stream.ends) + 2)
        for column, header in zip(columns, self._header().columns, strict=True):
            column[:1] = header
        columns[Col.KIND][-1] = Kind.END_OF_FILE
        row = 1
        for part in self._parts:
            row += decoder.fill([column[row:] for column in columns], part)
        return Records(columns, decoder.payloads.pool)

    def blocks(self, packed: bool = False) -> Iterator[Records]:
        """The same rows a few at a time, for a caller that need not hold them all.

        `packed` blocks have a `PackedPool`, and are good only for writing plain CSV.
        """
        decoder = Decoder(self._stream.data)
        yield self._header()
        for part in self._parts:
            columns = _zeros(decoder.row_count(part))
            decoder.payloads = PackedPool() if packed else PoolBuilder()
            decoder.fill(columns, part)
            yield Records(columns, decoder.payloads.pool)
        yield Records.build(0, 0, Kind.END_OF_FILE)

    def _header(self) -> Records:
        format, division, tracks, *_ = self._layout
        bits = style.AS_FOUND * (format > SPECS[Kind.HEADER].fields[0].high)
        return Records.of([Record(0, 0, Kind.HEADER, (format, len(tracks), division), style=bits)])

    def _read(self, gaps: Mapping[int, Gap], progress: Progress) -> set[int]:
        """Find the events. Returns the tracks that damage cut short."""
        stream, cursor, repairs = self._stream, Cursor(), self._layout.repairs
        self._parts: list[Events] = []
        stepper = Stepper(stream, cursor, repairs, gaps)
        stops = [*gaps, len(stream.data)]
        size = BLOCK_BYTES
        while cursor.track < len(stream.ends):
            progress(cursor.at / (len(stream.data) + 1))
            room = stops[bisect_left(stops, cursor.at)] - cursor.at
            events, whole = scan(stream, cursor, min(size, room), repairs)
            size = min(2 * size, BLOCK_BYTES) if whole else _WARY_BYTES
            if not whole and cursor.track < len(stream.ends):
                events = events.followed_by(stepper.step())
            check_record_count(cursor.events + len(stream.ends) + 2)
            self._parts.append(events)
        return stepper.given_up

    def _find_gaps(self, given_up: set[int], progress: Progress) -> dict[int, Gap]:
        """The damaged stretches, by where their event starts in the stream, rising."""
        tracks, suspects = self._layout.tracks, self._layout.repairs.suspect_tracks()
        if sum(len(tracks[number - 1].data) for number in suspects) > _SEARCHED_ON_SUSPICION:
            suspects = given_up
        gaps = {}
        for number in sorted(suspects):
            from midicsv_gui.formats.midi.gaps import find_gaps

            data, start = bytes(tracks[number - 1].data), self._stream.start_of(number - 1)
            for gap in find_gaps(data, self._layout.division, progress):
                gaps[start + gap.event] = gap
        return gaps


def _zeros(rows: int) -> list[Ints]:
    return [np.zeros(rows, dtype) for dtype in DTYPES]
