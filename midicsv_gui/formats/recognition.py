"""Telling from its content what a file is. Each reader is imported only when it is needed."""

import re

from midicsv_gui.errors import MidiCsvError
from midicsv_gui.formats import strangers
from midicsv_gui.formats.loaded import Loaded
from midicsv_gui.progress import Progress


def read_any(data: bytes, progress: Progress) -> Loaded:
    loaded = _as_midi(data, progress) or _as_other(data) or _as_csv(data, progress)
    return loaded or _refuse(data, "a MIDI file or midicsv text")


def read_midi_only(data: bytes, progress: Progress) -> Loaded:
    return _as_midi(data, progress) or _refuse(data, "a Standard MIDI File")


def read_csv_only(data: bytes, progress: Progress) -> Loaded:
    if data.startswith(b"MThd"):
        raise MidiCsvError("This is a MIDI file, not midicsv text.")
    return _as_csv(data, progress) or _refuse(data, "midicsv text")


def _as_midi(data: bytes, progress: Progress) -> Loaded | None:
    from midicsv_gui.formats.midi.layout import find_start

    start = find_start(data)
    # An archive may hold a song uncompressed, but is not that song.
    if start is None or (start and strangers.binary_format(data)):
        return None
    from midicsv_gui.formats.midi.reader import read_midi

    return read_midi(data, start, progress)


def _as_other(data: bytes) -> Loaded | None:
    if re.match(rb"\xf0|\s*[fF]0", data):
        from midicsv_gui.formats.syx import read_syx

        return read_syx(data)
    if re.match(rb'(\xef\xbb\xbf)?\s*\{\s*["}]', data):
        from midicsv_gui.formats.note_list import read_note_list

        return read_note_list(data)
    return None


def _as_csv(data: bytes, progress: Progress) -> Loaded | None:
    from midicsv_gui.formats.csv.reader import read_csv

    loaded = read_csv(data, progress)
    return loaded if loaded and len(loaded.song) else None


def _refuse(data: bytes, wanted: str) -> Loaded:
    if not data.removeprefix(b"\xef\xbb\xbf").strip():
        raise MidiCsvError("It is empty.")
    if name := strangers.binary_format(data) or strangers.markup_format(data):
        raise MidiCsvError(f"This is {name}, not {wanted}.")
    if not data.strip(b"\0"):
        raise MidiCsvError("It holds nothing but zero bytes.")
    raise MidiCsvError(f"This is not {wanted}.")
