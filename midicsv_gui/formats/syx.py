"""Files of bare SysEx messages."""

import re

from midicsv_gui.errors import MidiCsvError
from midicsv_gui.formats.limits import check_record_count
from midicsv_gui.formats.loaded import FileFormat, Loaded
from midicsv_gui.midi.messages import BYTE_SECONDS
from midicsv_gui.midi.sysex_frames import END
from midicsv_gui.song.finding import Finding, Severity
from midicsv_gui.song.kinds import Kind
from midicsv_gui.song.records import Record, Records
from midicsv_gui.song.song import Song
from midicsv_gui.words import counted

_START = b"\xf0"
_MESSAGE = re.compile(rb"\xf0([^\xf0\xf7]*+\xf7?)")
_WHOLE_MESSAGE = re.compile(rb"\xf0[\0-\x7f]++(?:\xf7|\Z)")
_HEX_DUMP = re.compile(rb"\s*f0(?:\s*+[0-9a-f]{2})++\s*", re.IGNORECASE)

_DIVISION = 500
"""At the default tempo, a tick is then a millisecond."""
_PAUSE_MS = 50
"""Time for a synth to store a message before the next arrives."""


def read_syx(data: bytes) -> Loaded | None:
    """One track of the messages, paced for a real synth. None if the data starts with none."""
    if _HEX_DUMP.fullmatch(data):
        data = bytes.fromhex(data.decode())
    if not _WHOLE_MESSAGE.match(data):
        return None
    check_record_count(data.count(_START))
    rows = [Record.of(0, 0, Kind.HEADER, 0, 1, _DIVISION), Record.of(1, 0, Kind.START_TRACK)]
    time, stray = 0, len(data)
    for message in _MESSAGE.findall(data):
        rows.append(Record.of(1, time, Kind.SYSEX, data=message))
        time += round(1000 * BYTE_SECONDS * len(message)) + _PAUSE_MS
        stray -= len(_START + message)
    rows += [Record.of(1, time, Kind.END_TRACK), Record.of(0, 0, Kind.END_OF_FILE)]
    message = f"Left out {counted(stray, 'byte')} outside the SysEx messages."
    findings = (Finding("stray-bytes", Severity.WARNING, message),) if stray else ()
    return Loaded(Song(Records.of(rows)), FileFormat.SYX, findings, repaired=bool(stray))


def write_syx(song: Song) -> bytes:
    messages, _ = sysex_messages(song.records)
    if not messages:
        raise MidiCsvError("The song holds no SysEx messages to write to a .syx file.")
    return b"".join(messages)


def sysex_messages(records: Records) -> tuple[list[bytes], int]:
    """The messages in time order with their packets joined, and how many records they came from."""
    messages: list[tuple[int, bytearray]] = []
    unfinished: dict[int, bytearray] = {}
    used = 0
    for record in records.take(records.rows_of(Kind.SYSEX, Kind.SYSEX_PACKET)):
        data = _START + record.data if record.kind is Kind.SYSEX else record.data
        if data.startswith(_START):
            unfinished[record.track] = bytearray()
            messages.append((record.time, unfinished[record.track]))
        if record.track in unfinished:
            unfinished[record.track] += data
            used += 1
            if data.endswith(END):
                del unfinished[record.track]
    return [bytes(message) for _, message in sorted(messages, key=lambda m: m[0])], used
