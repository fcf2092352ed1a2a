"""What is lost of a song: what a format cannot hold, and what a repair leaves out."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import TYPE_CHECKING

import numpy as np

from midicsv_gui.song.arrays import Ints
from midicsv_gui.song.container import Container
from midicsv_gui.song.finding import Finding
from midicsv_gui.song.kinds import Kind, is_event
from midicsv_gui.song.records import Col
from midicsv_gui.words import counted

if TYPE_CHECKING:
    from midicsv_gui.formats.loaded import FileFormat
    from midicsv_gui.song.song import Song

_MOST_NAMED = 8
_LEFT_OUT = re.compile(r"(?:Left out|Skipped) ([\d,]+) bytes?\b")
"""How every reader words the bytes that it drops."""


def losses(song: Song, format: FileFormat) -> list[str]:
    """Phrases such as "2 comments". Rows with errors keep a song from being saved as MIDI."""
    from midicsv_gui.formats.loaded import FileFormat

    lost = []
    if format in (FileFormat.SYX, FileFormat.JSON, FileFormat.NOTE_TABLE):
        lost += _errors(song)
    if format is FileFormat.SYX:
        lost += _all_but_sysex(song)
    if format is FileFormat.JSON:
        lost += ["the channels of the notes"] * bool(len(song.notes)) + _all_but(song)
    if format is FileFormat.NOTE_TABLE:
        lost += _all_but(song, Kind.PROGRAM, Kind.TEMPO)
    if not format.is_csv:
        lost += _annotations(song)
    if format is not FileFormat.MIDI:
        lost += container_losses(song.container)
    return lost


def unencodable_rows(song: Song) -> Ints:
    """The rows that keep the song from being saved as MIDI, rising. They are:

    - unparsed rows, and records with a MISSING cell or with unreadable data;
    - a value outside its field's range, unless a MIDI file held one there (`style.AS_FOUND`);
    - a Length that is not that of the data, and an unknown meta event with End_track's type;
    - a second Header, the first record of a song with none, a Start_track never ended;
    - an event or End_track that is outside any track, has another track's number, is earlier
      than a good one above it in its track, or is more than MAX_VLQ ticks later than that one.

    The Header's track count is not among them: saving counts the tracks. Nor is End_of_file needed.
    """
    from midicsv_gui.formats.midi.obstacles import find_obstacles, rows_of

    return song.derived("unencodable", lambda: rows_of(find_obstacles(song.records)))


def _errors(song: Song) -> list[str]:
    count = len(unencodable_rows(song))
    return [f"what was meant by {counted(count, 'row')} with errors"] if count else []


def _all_but_sysex(song: Song) -> list[str]:
    from midicsv_gui.formats.syx import sysex_messages

    others = int(is_event(song.records.kind).sum()) - sysex_messages(song.records)[1]
    return [f"{counted(others, 'event')} other than SysEx"] if others else []


def _all_but(song: Song, *kept: Kind) -> list[str]:
    """The events besides notes and those of these kinds."""
    held = song.records.rows_of(Kind.NOTE_ON, Kind.NOTE_OFF, *kept)
    others = int(is_event(song.records.kind).sum()) - len(held)
    return [f"{counted(others, 'event')} other than notes"] if others else []


def _annotations(song: Song) -> list[str]:
    records = song.records
    with_remark = np.array([bool(payload.remark) for payload in records.pool])
    remarks = int(with_remark[records.columns[Col.PAYLOAD]].sum()) if with_remark.any() else 0
    counts = {"comment": len(records.rows_of(Kind.COMMENT)), "remark": remarks}
    return [counted(count, noun) for noun, count in counts.items() if count]


def container_losses(container: Container) -> list[str]:
    """What any format but MIDI loses of the bytes around the tracks."""
    if container == Container():
        return []
    from midicsv_gui.formats.attachments import attachments

    found = attachments(container)
    phrases = [attachment.phrase for attachment in found[:_MOST_NAMED]]
    if rest := found[_MOST_NAMED:]:
        size = counted(sum(attachment.size for attachment in rest), "byte")
        phrases.append(f"{counted(len(rest), 'more attachment')} ({size})")
    return phrases


def repair_losses(findings: Iterable[Finding]) -> list[str]:
    """A sentence, with its place and size, for each stretch of a file that was not read."""
    found = [(f.message, size) for f in findings if (size := _LEFT_OUT.search(f.message))]
    sentences = [message for message, _ in found[:_MOST_NAMED]]
    if rest := found[_MOST_NAMED:]:
        size_left = counted(sum(int(size[1].replace(",", "")) for _, size in rest), "more byte")
        sentences.append(f"Left out {size_left} in {counted(len(rest), 'other place')}.")
    return sentences
