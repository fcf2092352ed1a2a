"""Telling from its content what a file is. Each reader is imported only when it is needed."""

import re

from midicsv_gui.formats.foreign_formats import binary_format, refusal
from midicsv_gui.formats.loaded import FileFormat, Loaded
from midicsv_gui.formats.midi.layout import find_start
from midicsv_gui.progress import Progress
from midicsv_gui.song.song import Song

_CSV_ADVICE = (
    "No line has a record type, such as Header or Note_on_c, in its third cell. "
    "A table of notes needs the headings pitch, start, and end or length."
)


def read_any(data: bytes, progress: Progress) -> Loaded:
    if (start := find_start(data)) is not None:
        return _as_midi(data, start, progress)
    if loaded := _as_other(data) or _as_csv(data, progress):
        return loaded
    has_cells = re.match(rb"[^\0-\x08,;\t]{0,200}[,;\t]", data)
    raise refusal(data, "a MIDI file or midicsv text", _CSV_ADVICE if has_cells else "")


def _as_midi(data: bytes, start: int, progress: Progress) -> Loaded:
    from midicsv_gui.formats.midi.reader import MidiFile

    file = MidiFile(data, start, progress)
    song = Song(file.records(), file.container)
    return Loaded(song, FileFormat.MIDI, file.findings, file.repaired)


def _as_other(data: bytes) -> Loaded | None:
    if re.match(rb"\xf0|\s*[fF]0", data):
        from midicsv_gui.formats.syx import read_syx

        return read_syx(data)
    # The zeros and the marks are those of UTF-16, as PowerShell writes it, and of UTF-32.
    if re.match(rb'\0*+(\xef\xbb\xbf|\xff\xfe|\xfe\xff)?[\s\0]*+\{[\s\0]*+["}]', data):
        from midicsv_gui.formats.note_list import read_note_list

        return read_note_list(data)
    return None


def _as_csv(data: bytes, progress: Progress) -> Loaded | None:
    from midicsv_gui.formats.csv.reader import open_csv

    if loaded := open_csv(data, progress):
        return loaded
    from midicsv_gui.formats.note_table.reader import read_note_table

    return None if binary_format(data) else read_note_table(data, progress)
