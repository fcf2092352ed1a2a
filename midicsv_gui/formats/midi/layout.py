"""Finding the header and the tracks of a MIDI file, whatever its lengths claim."""

import re
import struct
from functools import partial
from typing import NamedTuple

from midicsv_gui.errors import MidiCsvError
from midicsv_gui.formats.foreign_formats import binary_format
from midicsv_gui.formats.midi import riff
from midicsv_gui.formats.midi.events import END_TRACK, Track
from midicsv_gui.formats.midi.repairs import Repairs
from midicsv_gui.song.container import Container
from midicsv_gui.song.kinds import SPECS, TRACK_FIELD, Kind
from midicsv_gui.words import counted

HEADER_FIELDS = struct.Struct(">HHh")
CHUNK_HEAD = 8
"""A chunk starts with four letters and a length."""

_CHUNK_NAME = re.compile(rb"[ -~]{4}")
_YAMAHA_CHUNK = re.compile(rb"(?:XFIH|XFKM|CASM|OTSc|FNRc|MHhd)\0")
"""These follow the tracks, and some hold what looks like a track or its end."""
_DEFAULT_HEADER = SPECS[Kind.HEADER].fields


def find_start(data: bytes) -> int | None:
    """Where MIDI data begins. Text never holds the zero bytes that are looked for."""
    if data.startswith((b"MThd", b"MTrk\0")):
        return 0
    # Looking for one byte is many times quicker, and rules out a CSV file. An archive may hold
    # a song uncompressed, but is not that song.
    if b"\0" in data and (not binary_format(data) or _is_tagged_song(data)):
        for mark in (b"MThd\0\0\0", b"MTrk\0\0"):
            if (start := data.find(mark)) >= 0:
                return start
    return None


def _is_tagged_song(data: bytes) -> bool:
    """Whether a music library has put an ID3 tag before the MIDI data, as it would in an MP3."""
    size = sum(byte << 7 * place for place, byte in enumerate(data[9:5:-1]))
    return data.startswith(b"ID3") and data.startswith((b"MThd", b"RIFF"), 10 + size)


class Layout(NamedTuple):
    format: int
    division: int
    tracks: list[Track]
    container: Container
    repairs: Repairs


def find_layout(data: bytes, start: int) -> Layout:
    """The first reading that needs no repair or, failing that, the most suspicious one."""
    wrapped = riff.find_data(data)
    if not wrapped and (rebuilt := riff.rebuilt(data, start)):
        layout = find_layout(rebuilt[0], 0)
        layout.repairs.add("leading-junk", rebuilt[1], 0)
        return layout
    start, stop = wrapped or (start, len(data))
    walking = partial(_Walk, data, start, stop, wrapped=bool(wrapped))
    walk = walking()
    layout = walk.layout()
    if layout.repairs and (restored := _before_transfer_as_text(data, 0 if wrapped else start)):
        return restored
    if len(layout.tracks) < walk.promised:
        return walking(wary=True).layout()
    return layout


def _before_transfer_as_text(data: bytes, start: int) -> Layout | None:
    """The layout, if every LF has become CR LF and undoing that makes all the lengths right."""
    if not 1 < data.count(b"\r\n", start) == data.count(b"\n", start):
        return None
    restored = data[:start] + data[start:].replace(b"\r\n", b"\n")
    wrapped = riff.find_data(restored)
    if wrapped and not riff.has_right_length(restored):
        return None
    layout = _Walk(restored, *wrapped or (start, len(restored)), wrapped=bool(wrapped)).layout()
    if layout.repairs.suspect_tracks() or not layout.tracks:
        return None
    message = "A transfer as text put a byte 13 before each byte 10. Took them out."
    layout.repairs.add("line-endings", message, data.index(b"\r\n", start))
    return layout


class _Walk:
    """One pass over the chunks. A wary one also looks for tracks inside other chunks."""

    def __init__(
        self, data: bytes, start: int, stop: int, *, wrapped: bool = False, wary: bool = False
    ) -> None:
        self._data, self._start, self._stop = data, start, stop
        self._wrapped, self._wary = wrapped, wary
        self._at = start
        self._tracks: list[Track] = []
        self._chunks: list[tuple[int, bytes]] = []
        self._repairs = Repairs()
        self.promised = TRACK_FIELD.high
        """How many tracks the header announces. Without a header, any number may follow."""

    def layout(self) -> Layout:
        data, start = self._data, self._start
        if start and not self._wrapped:
            message = f"Left out {counted(start, 'byte')} before the MIDI data."
            self._repairs.add("leading-junk", message, 0)
        fields, extra = self._header()
        if fields:
            self.promised = fields[1]
        while self._at < self._stop and self._chunk():
            pass
        if not self._tracks and self.promised and self._wary:
            raise MidiCsvError("It starts like a MIDI file, but holds no track.")
        if fields and self.promised != len(self._tracks):
            message = (
                f"The header announces {counted(self.promised, 'track')}, but the file holds "
                f"{len(self._tracks):,}. Corrected the count."
            )
            self._repairs.add("wrong-track-count", message, start + 10)
        head, tail = self._wrapper() if self._wrapped else (b"", b"")
        container = Container(head, tail, extra, tuple(self._chunks), data[self._at : self._stop])
        format, _, division = fields or [field.default for field in _DEFAULT_HEADER]
        return Layout(format, division, self._tracks, container, self._repairs)

    def _wrapper(self) -> tuple[bytes, bytes]:
        """The RIFF wrapper's bytes before and after the MIDI data, with its lengths put right."""
        head, tail = self._data[: self._start], self._data[self._stop :]
        claimed, length = riff.claimed_length(head), self._stop - self._start
        if claimed == length:
            return head, tail
        message = (
            f"The RIFF wrapper claims {counted(claimed, 'byte')} of MIDI data, but holds "
            f"{length:,}. Corrected the length."
        )
        self._repairs.add("chunk-length", message, self._start - 4)
        return riff.with_lengths(head, length, tail.removeprefix(b"\0"))

    def _header(self) -> tuple[tuple[int, ...], bytes]:
        """The header's fields, if it has them, and what follows them."""
        fields_at = self._start + CHUNK_HEAD
        fields_end = fields_at + HEADER_FIELDS.size
        first_track = self._next_track(self._start)
        if first_track < fields_end:
            message = "The header is missing or cut short. Assumed format 1 and division 480."
            self._repairs.add("damaged-data", message, self._start)
            self._at = first_track
            return (), b""
        self._at = self._claimed_end(self._start)
        if not fields_end <= self._at <= first_track:
            message = f"The header claims {counted(self._at - fields_at, 'byte')}. Read 6."
            self._repairs.add("chunk-length", message, self._start + 4)
            self._at = fields_end
        return HEADER_FIELDS.unpack_from(self._data, fields_at), self._data[fields_end : self._at]

    def _chunk(self) -> bool:
        """Step over whatever is next. False if the rest is no part of the song."""
        data, at = self._data, self._at
        wanting = len(self._tracks) < self.promised
        if data.startswith(b"MTrk", at) and at + CHUNK_HEAD <= self._stop:
            self._track()
        elif self._wary and wanting and self._is_misnamed_track():
            name = data[at : at + 4].decode("latin-1").encode("unicode_escape").decode()
            message = f'Read the chunk named "{name}" as a track.'
            self._repairs.add("chunk-name", message, at, len(self._tracks) + 1)
            self._track()
        elif self._is_foreign_chunk():
            self._at = self._claimed_end(at)
            self._chunks.append((len(self._tracks), data[at : self._at]))
        elif wanting and (found := self._next_track(at)) + CHUNK_HEAD <= self._stop:
            message = f"Skipped {counted(found - at, 'byte')} before the track."
            self._repairs.add("stray-bytes", message, at, len(self._tracks) + 1)
            self._at = found
        else:
            return False
        return True

    def _is_misnamed_track(self) -> bool:
        if _YAMAHA_CHUNK.match(self._data, self._at):
            return False
        start, end = self._at + CHUNK_HEAD, self._claimed_end(self._at)
        return self._data.endswith(END_TRACK, start, end) and end <= self._next_track(self._at)

    def _is_foreign_chunk(self) -> bool:
        at, end = self._at, self._claimed_end(self._at)
        if not _CHUNK_NAME.match(self._data, at) or end > self._stop:
            return False
        # A second header starts another song, whose tracks are not this one's.
        if self._data.startswith(b"MThd", at):
            return False
        if _YAMAHA_CHUNK.match(self._data, at):
            return True
        return not (self._wary and self._data.find(b"MTrk", at, end) >= 0)

    def _track(self) -> None:
        if len(self._tracks) == TRACK_FIELD.high:
            raise MidiCsvError(f"It holds more than {TRACK_FIELD.high:,} tracks, the limit.")
        start, claimed = self._at + CHUNK_HEAD, self._claimed_end(self._at)
        end = self._track_end(start, claimed)
        if end != claimed:
            self._report_length(start, end, claimed - start)
        self._tracks.append(Track(start, memoryview(self._data)[start:end]))
        self._at = end

    def _report_length(self, start: int, end: int, claimed: int) -> None:
        number, held = len(self._tracks) + 1, end - start
        claim = f"The track claims {counted(claimed, 'byte')}"
        if end == self._stop and held < claimed and not self._data.endswith(END_TRACK, start, end):
            message = f"{claim}, but the file ends after {held:,}. Read what is there."
            self._repairs.add("truncated", message, end, number)
        else:
            message = f"{claim}, but holds {held:,}. Corrected the length."
            self._repairs.add("chunk-length", message, start - 4, number)

    def _track_end(self, start: int, claimed: int) -> int:
        data = self._data
        if claimed <= self._stop and not (self._wary and self._next_chunk(start) < claimed):
            closed = data.endswith(END_TRACK, start, claimed)
            if closed or claimed == self._stop or data.startswith(b"MTrk", claimed):
                return claimed
        limit = self._next_chunk(start)
        closing = data.rfind(END_TRACK, start, min(claimed, limit))
        if closing < 0:
            closing = data.find(END_TRACK, start, limit)
        return limit if closing < 0 else closing + len(END_TRACK)

    def _claimed_end(self, chunk: int) -> int:
        return chunk + CHUNK_HEAD + int.from_bytes(self._data[chunk + 4 : chunk + CHUNK_HEAD])

    def _next_chunk(self, at: int) -> int:
        track = self._next_track(at)
        found = _YAMAHA_CHUNK.search(self._data, at, track)
        return found.start() if found else track

    def _next_track(self, at: int) -> int:
        found = self._data.find(b"MTrk", at, self._stop)
        return self._stop if found < 0 else found
