"""Naming the files that people take for MIDI."""

import re

from midicsv_gui.errors import MidiCsvError

_SIGNATURES = (
    (rb"PK[\3\5\7][\4\6\x08]", "a ZIP archive (or an .xlsx or .ods workbook, to be saved as CSV)"),
    (rb"\x1f\x8b", "a gzip archive"),
    (rb"Rar!\x1a", "a RAR archive"),
    (rb"7z\xbc\xaf", "a 7-Zip archive"),
    (rb".{257}ustar[\0 ]", "a tar archive"),
    (rb"SMF2CLIP", "a MIDI 2.0 clip"),
    (rb"XMF_\d", "an XMF bundle"),
    (rb"CAKEWALK[\x1a\0]", "a Cakewalk project"),
    (rb"RIFF....WAVE", "WAV audio"),
    (rb"RIFF....sfbk", "a SoundFont"),
    (rb"FORM....AIF[FC]", "AIFF audio"),
    (rb"ID3[\2-\4]\0|\xff[\xfb\xf3]", "MP3 audio"),
    (rb"OggS\0", "Ogg audio"),
    (rb"fLaC[\0\x80]", "FLAC audio"),
    (rb"\0...ftyp", "MP4 audio or video"),
    (rb"%PDF-", "a PDF document"),
    (rb"\x89PNG|\xff\xd8\xff|GIF8[79]a", "an image"),
    (rb"\xd0\xcf\x11\xe0", "an Office document (an .xls workbook has to be saved as CSV)"),
    (rb"version https://git-lfs", "a Git LFS pointer to a file that was not fetched"),
)
_MARKUP = (
    (rb"(?i)<(!doctype html|html|head|body|script)\b", "an HTML page"),
    (rb"<score-(partwise|timewise)", "a MusicXML score"),
    (rb"<\?xml", "an XML document"),
)


def binary_format(data: bytes) -> str | None:
    """What sort of file it is, such as "a ZIP archive". Any MIDI data in it is no song."""
    head = data[:512]
    return next((name for mark, name in _SIGNATURES if re.match(mark, head, re.DOTALL)), None)


def refusal(data: bytes, wanted: str, advice: str = "") -> MidiCsvError:
    """The error for data that is not what was wanted: it names the format, or gives the advice."""
    if not data.removeprefix(b"\xef\xbb\xbf").strip():
        return MidiCsvError("It is empty.")
    markup = next((name for mark, name in _MARKUP if re.search(mark, data[:2048])), None)
    if name := "a MIDI file" if data.startswith(b"MThd") else binary_format(data) or markup:
        return MidiCsvError(f"This is {name}, not {wanted}.")
    if not data.strip(b"\0"):
        return MidiCsvError("It holds nothing but zero bytes.")
    return MidiCsvError(f"This is not {wanted}. {advice}".rstrip())
