"""Opening and saving songs in every format. Each codec is imported on first use."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from midicsv_gui.errors import MidiCsvError
from midicsv_gui.formats.disk.paths import same_file
from midicsv_gui.formats.disk.streams import STANDARD_OUTPUT, read_all, write_all
from midicsv_gui.formats.loaded import FileFormat, Loaded
from midicsv_gui.formats.losses import losses, repair_losses, unencodable_rows
from midicsv_gui.formats.recognition import read_any
from midicsv_gui.progress import Progress, no_progress
from midicsv_gui.song.song import Song
from midicsv_gui.words import counted

__all__ = [
    "FORMAT_BY_SUFFIX",
    "MIDI_SUFFIXES",
    "STYLE_SUFFIXES",
    "FileFormat",
    "Loaded",
    "encode",
    "encode_for",
    "extension_warnings",
    "format_for",
    "load",
    "losses",
    "read",
    "reading_remarks",
    "refuse_own_source",
    "repair_losses",
    "save",
    "save_warnings",
    "unencodable_rows",
]

MIDI_SUFFIXES = (".mid", ".midi", ".smf", ".kar", ".rmi")
STYLE_SUFFIXES = (".sty", ".prs", ".sst", ".bcs", ".pcs", ".pst", ".fps", ".scp")
"""Yamaha's accompaniment styles are MIDI files with further chunks."""

FORMAT_BY_SUFFIX = {
    **dict.fromkeys(MIDI_SUFFIXES + STYLE_SUFFIXES, FileFormat.MIDI),
    **dict.fromkeys([".csv", ".tsv", ".txt"], FileFormat.CSV),
    ".syx": FileFormat.SYX,
    ".json": FileFormat.JSON,
}
_OTHER_SUFFIXES = {
    **dict.fromkeys([".wav", ".mp3", ".ogg", ".flac", ".aif", ".aiff", ".m4a"], "audio"),
    **dict.fromkeys([".xls", ".xlsx", ".ods", ".numbers"], "a spreadsheet's own format"),
    **dict.fromkeys([".musicxml", ".mxl", ".mscz", ".pdf"], "a score"),
    **dict.fromkeys([".sf2", ".sf3", ".dls"], "a sound bank"),
}


def format_for(path: Path, before: FileFormat = FileFormat.MIDI) -> FileFormat:
    """The format that a file of this name is saved in: MIDI, unless the extension says another.

    A song that was in the format `before` keeps its dialect of CSV, and all of it in a pipe.
    """
    format = FORMAT_BY_SUFFIX.get(path.suffix.lower(), FileFormat.MIDI)
    stays = path == STANDARD_OUTPUT or (format, before) == (FileFormat.CSV, FileFormat.PLAIN_CSV)
    return before if stays else format


def extension_warnings(path: Path, format: FileFormat) -> list[str]:
    """The sentence, if one is needed, for a file whose extension stands for something else."""
    suffix = path.suffix.lower()
    named = FORMAT_BY_SUFFIX.get(suffix)
    meaning = named.label if named else _OTHER_SUFFIXES.get(suffix, format.label)
    if meaning == format.label or (named, format) == (FileFormat.CSV, FileFormat.NOTE_TABLE):
        return []
    return [f"{path.name} is written as {format.label}, although {suffix} stands for {meaning}."]


def save_warnings(song: Song, path: Path, format: FileFormat) -> list[str]:
    """What to tell of a song that was saved without asking."""
    lost = ", ".join(losses(song, format))
    sentence = f"{path.name} is {format.label}, which does not hold {lost}."
    return extension_warnings(path, format) + [sentence] * bool(lost)


def load(path: Path, progress: Progress = no_progress) -> Loaded:
    loaded = read(read_all(path), str(path), progress)
    if loaded.song.container.csv_file and path.suffix.lower() == ".tsv":
        loaded.song.container = replace(loaded.song.container, named_tsv=True)
    return loaded._replace(path=path.absolute())


def reading_remarks(loaded: Loaded) -> list[str]:
    """What to tell of a song that is only read: its damage, or what a table left open."""
    if loaded.format is FileFormat.NOTE_TABLE:
        return [finding.message for finding in loaded.findings]
    damage = ["damaged; this describes what could be read.", *repair_losses(loaded.findings)]
    return damage if loaded.repaired else []


def refuse_own_source(loaded: Loaded, target: Path) -> None:
    """A song may replace its own file, unless that would turn the file into something else.

    It keeps only part of a table that it was made from, and a link may have another extension.
    """
    if loaded.path is None or not same_file(loaded.path, target):
        return
    if loaded.format is FileFormat.NOTE_TABLE:
        raise MidiCsvError(f"{target} is the table that the song came from. Name another file.")
    if format_for(target) is not format_for(loaded.path):
        raise MidiCsvError(f"{target} is a link to {loaded.path.name}. Name another file.")


def read(data: bytes, name: str, progress: Progress = no_progress) -> Loaded:
    """The content decides the format. The name only starts the message of an error."""
    try:
        return read_any(data, progress)
    except MidiCsvError as error:
        raise MidiCsvError(f"{name}: {error}") from error
    except MemoryError as error:
        raise MidiCsvError(f"{name}: There is not enough memory to open it.") from error


def encode(song: Song, format: FileFormat, progress: Progress = no_progress) -> bytes:
    """CSV is in a standard dialect, whatever file the song came from."""
    return b"".join(_pieces(song, format, progress))


def encode_for(song: Song, path: Path, format: FileFormat) -> bytes:
    """What `save` writes."""
    return b"".join(_file_pieces(song, path, format, no_progress, anew=False))


def save(
    song: Song,
    path: Path,
    format: FileFormat | None = None,
    progress: Progress = no_progress,
    remakeable: bool = False,
    anew: bool = False,
) -> None:
    """Write the song atomically.

    A song from CSV keeps the layout of its file, unless it is to be written `anew`. CSV that is
    written anew has tabs for commas in a file named .tsv.
    """
    write_all(
        path, _file_pieces(song, path, format or format_for(path), progress, anew), remakeable
    )


def _file_pieces(
    song: Song, path: Path, format: FileFormat, progress: Progress, anew: bool
) -> Iterable[bytes | memoryview]:
    suffix, container = path.suffix.lower(), song.container
    # Going from .csv to .tsv, or back, asks for the other separator.
    anew = anew or suffix == (".csv" if container.named_tsv else ".tsv")
    if container.csv_file and format.is_csv and not anew:
        from midicsv_gui.formats.csv.rewriter import rewrite_csv

        return [rewrite_csv(container, song.records, progress)]
    return _pieces(song, format, progress, b"\t" if suffix == ".tsv" else b", ")


def _pieces(
    song: Song, format: FileFormat, progress: Progress, separator: bytes = b", "
) -> Iterable[bytes | memoryview]:
    if format is FileFormat.MIDI:
        return [_as_midi(song, progress)]
    if format is FileFormat.SYX:
        from midicsv_gui.formats.syx import write_syx

        return [write_syx(song)]
    if format is FileFormat.JSON:
        from midicsv_gui.formats.note_list import write_note_list

        return write_note_list(song, progress)
    if format is FileFormat.NOTE_TABLE:
        from midicsv_gui.formats.note_table.writer import write_note_table

        return write_note_table(song, "", False, progress)
    from midicsv_gui.formats.csv.line_writer import LineWriter
    from midicsv_gui.formats.csv.writer import write_csv

    return write_csv(song.records, LineWriter(separator, format is FileFormat.CSV), progress)


def _as_midi(song: Song, progress: Progress) -> bytes:
    from midicsv_gui.formats.midi.obstacles import find_obstacles, reasons, rows_of
    from midicsv_gui.formats.midi.writer import write_midi

    if obstacles := find_obstacles(song.records):
        row, reason = next(reasons(song.records, obstacles))
        more = len(rows_of(obstacles)) - 1
        rest = f" {counted(more, 'more row')} cannot be saved either." if more else ""
        raise MidiCsvError(f"Row {row + 1} cannot be saved as MIDI. {reason}{rest}")
    if song.header_row is None:
        raise MidiCsvError("The song has no Header, so it cannot be saved as MIDI.")
    return write_midi(song.records, song.container, progress)
