"""Reading a MIDI file."""

from midicsv_gui.formats.limits import check_record_count
from midicsv_gui.formats.loaded import FileFormat, Loaded
from midicsv_gui.formats.midi.decoding import decode
from midicsv_gui.formats.midi.events import Cursor, Events, Stream
from midicsv_gui.formats.midi.layout import Layout, find_layout
from midicsv_gui.formats.midi.repairs import Repairs
from midicsv_gui.formats.midi.scanner import BLOCK_BYTES, scan
from midicsv_gui.formats.midi.stepper import Stepper
from midicsv_gui.progress import Progress
from midicsv_gui.song.container import Container
from midicsv_gui.song.finding import Finding, Severity
from midicsv_gui.song.song import Song
from midicsv_gui.words import counted

_WARY_BYTES = 2**13
"""How much to scan just after an irregular event, when the next may be near."""


def read_midi(data: bytes, start: int, progress: Progress) -> Loaded:
    """`start` is where `layout.find_start` found MIDI data."""
    layout = find_layout(data, start)
    stream = Stream(data, layout.tracks)
    events = _read_events(stream, layout.repairs, progress)
    records = decode(events, stream.data, layout.format, layout.division)
    if layout.repairs:
        song = Song(records, _plain_container(layout, len(data)))
        return Loaded(song, FileFormat.MIDI, layout.repairs.findings(), repaired=True)
    findings = []
    if trailing := len(layout.container.trailing):
        offset = len(data) - len(layout.container.riff_tail) - trailing
        message = f"Byte {offset}: Kept {counted(trailing, 'byte')} found after the last track."
        findings.append(Finding("trailing-bytes", Severity.WARNING, message))
    return Loaded(Song(records, layout.container), FileFormat.MIDI, tuple(findings))


def _read_events(stream: Stream, repairs: Repairs, progress: Progress) -> Events:
    cursor = Cursor()
    stepper = Stepper(stream, cursor, repairs)
    parts = [Events.empty()]
    size = BLOCK_BYTES
    while cursor.track < len(stream.ends):
        progress(cursor.at / (len(stream.data) + 1))
        events, whole = scan(stream, cursor, size)
        parts.append(events)
        size = BLOCK_BYTES if whole else _WARY_BYTES
        if not whole and cursor.track < len(stream.ends):
            parts.append(stepper.step())
        check_record_count(cursor.events + len(stream.ends) + 2)
    return Events.concat(parts)


def _plain_container(layout: Layout, file_size: int) -> Container:
    """A repaired file is saved in the form that the simplest reader copes with."""
    old, repairs = layout.container, layout.repairs
    if old.riff_head:
        repairs.add("leading-junk", "Left out the RIFF wrapper of this damaged file.", 0)
    if old.header_extra:
        message = f"Left out {counted(len(old.header_extra), 'extra byte')} of the header."
        repairs.add("stray-bytes", message, len(old.riff_head) + 14)
    if old.trailing:
        message = f"Left out {counted(len(old.trailing), 'byte')} after the last track."
        repairs.add("stray-bytes", message, file_size - len(old.riff_tail) - len(old.trailing))
    return Container(chunks=tuple((len(layout.tracks), chunk) for _, chunk in old.chunks))
