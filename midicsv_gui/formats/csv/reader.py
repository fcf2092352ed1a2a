"""Reading a CSV file."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from midicsv_gui.errors import MidiCsvError
from midicsv_gui.formats.buffers import keep_memory_between_blocks
from midicsv_gui.formats.csv.block_reader import BlockReader
from midicsv_gui.formats.csv.dialect import RECORD_START, Dialect, find_dialect, record_cells
from midicsv_gui.formats.csv.file_text import normalised
from midicsv_gui.formats.limits import check_record_count
from midicsv_gui.formats.loaded import FileFormat, Loaded
from midicsv_gui.progress import Progress
from midicsv_gui.song.arrays import Ints
from midicsv_gui.song.container import Container
from midicsv_gui.song.finding import Finding, Severity
from midicsv_gui.song.kinds import Family, Kind, in_family
from midicsv_gui.song.records import Record, Records
from midicsv_gui.song.song import Song

PROSE_RULES = _ABOVE, _BELOW = "line-above-header", "line-below-end"

_BLOCK_BYTES = 2**19
_BEFORE_RECORD = re.compile(rb"\n(?=%s)" % RECORD_START)


class Reading(NamedTuple):
    """A song, and how its text was laid out."""

    loaded: Loaded
    dialect: Dialect
    long_rows: Mapping[int, int]
    """For the first line of each row that has several, the number of further lines."""
    prose: Sequence[int] = ()
    """The rows that are comments only because they stand outside the song."""


_readings: WeakKeyDictionary[Container, Reading] = WeakKeyDictionary()


def read_csv(data: bytes, progress: Progress) -> Reading | None:
    """Read a CSV file. Returns None if it holds no records."""
    text = normalised(data)
    dialect = find_dialect(text)
    if dialect is None:
        return None
    reading = read_rows(text, dialect, progress)
    loaded = reading.loaded
    if not len(loaded.song):
        return None
    above, below = _prose_around(loaded.song.records)
    findings = [
        Finding(rule, Severity.WARNING, f"This line {at} is no record. Kept it as a comment.", row)
        for rule, at, rows in (
            (_ABOVE, "above the Header", above),
            (_BELOW, "below the end", below),
        )
        for row in rows
    ]
    if dialect.leading_cells:
        message = "The columns before the track are no part of a record, and are not shown."
        findings.append(Finding("leading-columns", Severity.WARNING, message))
    song = Song(_as_comments(loaded.song.records, above + below))
    loaded = loaded._replace(song=song, findings=(*findings, *loaded.findings))
    return reading._replace(loaded=loaded, prose=above + below)


def open_csv(data: bytes, progress: Progress) -> Loaded | None:
    """A song that holds its file, so that saving can keep the layout."""
    if not (reading := read_csv(data, progress)):
        return None
    container = Container(csv_file=data)
    _readings[container] = reading
    return reading.loaded._replace(song=Song(reading.loaded.song.records, container))


def reading_of(container: Container, progress: Progress) -> Reading:
    """What the container's CSV file said. It is read again if it was not opened in this process."""
    reading = _readings.get(container) or read_csv(container.csv_file, progress)
    if reading is None:
        raise MidiCsvError("The CSV file that the song came from holds no records.")
    _readings[container] = reading
    return reading


def read_rows(text: bytes, dialect: Dialect, progress: Progress) -> Reading:
    """A row for each line of the normalised text that is not empty."""
    line_count = _count_lines(text)
    text = record_cells(text, dialect)
    keep_memory_between_blocks()
    reader = BlockReader(dialect, line_count)
    for block in _blocks(text, progress):
        reader.read(block)
    records, lines = reader.finish()
    findings = tuple(
        Finding("doubtful-text", Severity.WARNING, doubt, _row_of(line, lines))
        for line, doubt in reader.doubts
    )
    format = FileFormat.PLAIN_CSV if reader.line_reader.saw_plain_text else FileFormat.CSV
    return Reading(Loaded(Song(records), format, findings, lines=lines), dialect, reader.long_rows)


def _count_lines(text: bytes) -> int:
    """Count the lines, faster than `bytes.count` does. Raises MidiCsvError for too many."""
    view = np.frombuffer(text, np.uint8)
    blocks = (view[at : at + _BLOCK_BYTES] for at in range(0, len(text), _BLOCK_BYTES))
    newlines = sum(int(np.count_nonzero(block == ord("\n"))) for block in blocks)
    count = newlines + (not text.endswith(b"\n"))
    check_record_count(count)
    return count


def _blocks(text: bytes, progress: Progress) -> Iterator[bytes]:
    """Whole lines. A block ends before a record if it can, so as not to cut a text in two."""
    start = 0
    while start < len(text):
        progress(start / len(text))
        cut = start + _BLOCK_BYTES
        found = _BEFORE_RECORD.search(text, cut, cut + _BLOCK_BYTES)
        stop = found.end() if found else text.find(b"\n", cut) + 1 or len(text)
        yield text[start:stop] if text[stop - 1] == ord("\n") else text[start:stop] + b"\n"
        start = stop


def _row_of(line: int, lines: Ints | None) -> int:
    return line - 1 if lines is None else int(np.searchsorted(lines, line))


def _prose_around(records: Records) -> tuple[list[int], list[int]]:
    """The rows above the Header and below End_of_file that are not meant as records.

    They hold a title, column names, or the words and code fences around a chatbot's answer.
    """
    if not len(unparsed := records.rows_of(Kind.UNPARSED)):
        return [], []
    first, last = record_range(records)
    above = unparsed[unparsed < first].tolist() if first is not None else []
    below = unparsed[unparsed > last].tolist() if last is not None else []
    return (
        [row for row in above if not _is_mistyped_record(records.data(row))],
        [row for row in below if not _is_mistyped_record(records.data(row))],
    )


def record_range(records: Records) -> tuple[int | None, int | None]:
    """The row of the Header if it is the first record, and of End_of_file if it is the last."""
    is_record = ~in_family(records.kind, Family.LINE)
    if not is_record.any():
        return None, None
    first, last = int(is_record.argmax()), len(records) - 1 - int(is_record[::-1].argmax())
    return (
        first if records.kind[first] == Kind.HEADER else None,
        last if records.kind[last] == Kind.END_OF_FILE else None,
    )


def _as_comments(records: Records, rows: list[int]) -> Records:
    if not rows:
        return records
    from midicsv_gui.song.edit import Edit

    comments = Records.of(Record.line(Kind.COMMENT, b"# " + records.data(row)) for row in rows)
    return Edit.set_records(rows, comments).apply(records).after


def _is_mistyped_record(line: bytes) -> bool:
    # A data frame without column names numbers its columns instead.
    return bool(re.match(RECORD_START + rb"[^A-Za-z]*[A-Za-z]", line[:400]))
