"""The RIFF wrapper of an .rmi file."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from midicsv_gui.formats.midi.events import END_TRACK
from midicsv_gui.song.container import Container
from midicsv_gui.words import counted

FIRST_CHUNK = 12
BANK_NAMES = {b"DLS ": "DLS sound bank", b"sfbk": "SoundFont bank"}
_WRAPPER = re.compile(rb"RIFF....RMID", re.DOTALL)
_BANK = re.compile(rb"RIFF....(?:DLS |sfbk)", re.DOTALL)
_BESIDE_THE_SONG = re.compile(rb"LIST....INFO|DISP..\0\0|" + _BANK.pattern, re.DOTALL)


class Chunk(NamedTuple):
    name: bytes
    start: int
    """Where its data starts, eight bytes after its name."""
    stop: int
    """Where it claims to end."""


def chunks(data: bytes, at: int) -> Iterator[Chunk]:
    """The chunks that follow one another from `at`."""
    while at + 8 <= len(data) and data[at : at + 4].strip(b"\0"):
        length = int.from_bytes(data[at + 4 : at + 8], "little")
        yield Chunk(data[at : at + 4], at + 8, at + 8 + length)
        at += 8 + length + length % 2


def find_data(data: bytes) -> tuple[int, int] | None:
    """Where the MIDI data lies in a wrapper, even if the wrapper's lengths are wrong."""
    if not _WRAPPER.match(data):
        return None
    walked = (chunk.start for chunk in chunks(data, FIRST_CHUNK) if chunk.name == b"data")
    start = next(walked, None) or data.find(b"MThd")
    if not (data.endswith(b"data", 0, start - 4) and data.startswith((b"MThd", b"MTrk"), start)):
        return None
    return start, _end_of_data(data, start)


def rebuilt(data: bytes, start: int) -> tuple[bytes, str] | None:
    """The file with a sound wrapper around the MIDI data at `start`, and a sentence on the repair.

    None if nothing before that data looks like a wrapper.
    """
    if (found := _WRAPPER.search(data, 0, start)) and find_data(rest := data[found.start() :]):
        return rest, f"Left out {counted(found.start(), 'byte')} before the RIFF wrapper."
    before = data[:start]
    if not re.search(rb"RIFF|RMID", before):
        return None
    kept = (before[each.start - 8 : each.stop] for each in _search(_BESIDE_THE_SONG, before))
    head = b"RIFF\0\0\0\0RMID" + b"".join(
        chunk + bytes(len(chunk) % 2) for chunk in kept if next(chunks(chunk, 0)).stop == len(chunk)
    )
    rest = b"data" + data[start - 4 :]
    stop = min(_end_of_data(rest, 8), len(rest))
    head, tail = with_lengths(head + rest[:8], stop - 8, rest[stop:].removeprefix(b"\0"))
    lost = f" Left out {counted(start - len(head), 'byte')} of it." * (start > len(head))
    return head + rest[8:stop] + tail, f"The RIFF wrapper is damaged. Rebuilt it.{lost}"


def _search(mark: re.Pattern[bytes], data: bytes) -> Iterator[Chunk]:
    """The chunks that start so, even where the lengths of others do not lead to them."""
    at = 0
    while found := mark.search(data, at):
        yield (chunk := next(chunks(data, found.start())))
        at = chunk.stop if chunk.stop <= len(data) else found.end()


def _end_of_data(data: bytes, start: int) -> int:
    claimed, *later = chunks(data, start - 8)
    closed = claimed.stop <= len(data) and data.endswith(END_TRACK, start, claimed.stop)
    if closed or 0 <= len(data) - (later or [claimed])[-1].stop <= 1:
        return claimed.stop
    found = _BESIDE_THE_SONG.search(data, start)
    if found and any(chunk.start == found.start() + 8 for chunk in later):
        return claimed.stop
    stop = found.start() if found else len(data)
    return stop - data.endswith(END_TRACK + b"\0", start, stop)


def has_right_length(data: bytes) -> bool:
    return next(chunks(data, 0)).stop == len(data)


def with_lengths(head: bytes, length: int, tail: bytes) -> tuple[bytes, bytes]:
    """The head and the tail, made to fit MIDI data of this length. `tail` has no pad byte."""
    tail = bytes(length % 2) + tail
    total = len(head) + length + len(tail) - 8
    return b"RIFF" + total.to_bytes(4, "little") + head[8:-4] + length.to_bytes(4, "little"), tail


def claimed_length(head: bytes) -> int:
    return int.from_bytes(head[-4:], "little")


def _unpadded_tail(container: Container) -> bytes:
    """The chunks after the MIDI data, without the byte that makes an odd length even."""
    tail = container.riff_tail
    return tail.removeprefix(b"\0") if claimed_length(container.riff_head) % 2 else tail


def banks(container: Container) -> Iterator[memoryview]:
    """Each bank of sounds in the wrapper, as the whole of a .dls or .sf2 file."""
    for data in (container.riff_head, container.riff_tail):
        for _, start, stop in _search(_BANK, data):
            yield memoryview(data)[start - 8 : stop]


def tag(container: Container, wanted: bytes) -> bytes:
    """The value of a tag in the wrapper's INFO list; empty if there is none."""
    value = b""
    for data, (name, start, stop) in _wrapper_chunks(container):
        if name == b"LIST" and data.startswith(b"INFO", start):
            tags = data[start + 4 : stop]
            found = (
                tags[each.start : each.stop] for each in chunks(tags, 0) if each.name == wanted
            )
            value = next(found, b"") or value
    return value


def _wrapper_chunks(container: Container) -> Iterator[tuple[bytes, Chunk]]:
    for data, first in ((container.riff_head, FIRST_CHUNK), (_unpadded_tail(container), 0)):
        for chunk in chunks(data, first):
            yield data, chunk


def wrap(midi: bytes, container: Container) -> bytes:
    head, tail = container.riff_head, container.riff_tail
    if head and len(midi) != claimed_length(head):
        head, tail = with_lengths(head, len(midi), _unpadded_tail(container))
    return head + midi + tail
