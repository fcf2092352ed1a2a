"""Reading a MIDI file."""

from collections.abc import Iterator

import numpy as np

from midicsv_gui.formats import style
from midicsv_gui.formats.buffers import keep_memory_between_blocks
from midicsv_gui.formats.limits import check_record_count
from midicsv_gui.formats.midi.decoder import Decoder
from midicsv_gui.formats.midi.events import Cursor, Events, Stream
from midicsv_gui.formats.midi.layout import find_layout
from midicsv_gui.formats.midi.scanner import BLOCK_BYTES, scan
from midicsv_gui.formats.midi.stepper import Stepper
from midicsv_gui.progress import Progress
from midicsv_gui.song.arrays import Ints
from midicsv_gui.song.container import Container
from midicsv_gui.song.finding import Finding, Severity
from midicsv_gui.song.kinds import SPECS, Kind
from midicsv_gui.song.records import DTYPES, Col, Record, Records
from midicsv_gui.words import counted

_WARY_BYTES = 2**13
"""How much to scan just after an irregular event, when the next may be near."""


class MidiFile:
    """A file whose events have all been found, and take little room until they become records."""

    def __init__(self, data: bytes, start: int, progress: Progress) -> None:
        """`start` is where `layout.find_start` found MIDI data."""
        keep_memory_between_blocks()
        self._layout = find_layout(data, start)
        self._stream = Stream(self._layout.tracks)
        self._parts = list(self._find_events(progress))
        self.repaired = bool(self._layout.repairs)
        self.container = found = self._layout.container
        trailing_at = len(data) - len(found.riff_tail) - len(found.trailing)
        self.findings: tuple[Finding, ...] = ()
        if self.repaired:
            self.container = self._plain_container(trailing_at)
            self.findings = self._layout.repairs.findings()
        elif found.trailing:
            kept = counted(len(found.trailing), "byte")
            message = f"Byte {trailing_at}: Kept {kept} found after the last track."
            self.findings = (Finding("trailing-bytes", Severity.WARNING, message),)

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
        return Records(columns, decoder.pool)

    def blocks(self) -> Iterator[Records]:
        """The same rows a few at a time, for a caller that need not hold them all."""
        decoder = Decoder(self._stream.data)
        yield self._header()
        for part in self._parts:
            columns = _zeros(decoder.row_count(part))
            decoder.fill(columns, part)
            yield Records(columns, decoder.pool)
        yield Records.build(0, 0, Kind.END_OF_FILE)

    def _header(self) -> Records:
        format, division, tracks, *_ = self._layout
        bits = style.AS_FOUND * (format > SPECS[Kind.HEADER].fields[0].high)
        return Records.of([Record(0, 0, Kind.HEADER, (format, len(tracks), division), style=bits)])

    def _find_events(self, progress: Progress) -> Iterator[Events]:
        stream, cursor = self._stream, Cursor()
        stepper = Stepper(stream, cursor, self._layout.repairs)
        size = BLOCK_BYTES
        while cursor.track < len(stream.ends):
            progress(cursor.at / (len(stream.data) + 1))
            events, whole = scan(stream, cursor, size)
            size = min(2 * size, BLOCK_BYTES) if whole else _WARY_BYTES
            if not whole and cursor.track < len(stream.ends):
                events = events.followed_by(stepper.step())
            check_record_count(cursor.events + len(stream.ends) + 2)
            yield events

    def _plain_container(self, trailing_at: int) -> Container:
        """A repaired file is saved in the form that the simplest reader copes with."""
        old, repairs = self._layout.container, self._layout.repairs
        if old.riff_head:
            repairs.add("leading-junk", "Left out the RIFF wrapper of this damaged file.", 0)
        if old.header_extra:
            message = f"Left out {counted(len(old.header_extra), 'extra byte')} of the header."
            repairs.add("stray-bytes", message, len(old.riff_head) + 14)
        if old.trailing:
            message = f"Left out {counted(len(old.trailing), 'byte')} after the last track."
            repairs.add("stray-bytes", message, trailing_at)
        return Container(chunks=tuple((len(self._stream.ends), chunk) for _, chunk in old.chunks))


def _zeros(rows: int) -> list[Ints]:
    return [np.zeros(rows, dtype) for dtype in DTYPES]
