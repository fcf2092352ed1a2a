"""Loose rows as text, for the clipboard."""

from midicsv_gui.formats.csv.dialect import Dialect, find_dialect
from midicsv_gui.formats.csv.escapes import escape
from midicsv_gui.formats.csv.file_text import normalised
from midicsv_gui.formats.csv.line_writer import LineWriter
from midicsv_gui.formats.csv.reader import read_rows
from midicsv_gui.formats.csv.writer import write_csv
from midicsv_gui.progress import no_progress
from midicsv_gui.song.records import Records


def records_to_text(records: Records, separator: str) -> str:
    """A line for each row, in the spreadsheet dialect. The separator is a tab or ", "."""
    lines = LineWriter(separator.encode(), for_spreadsheets=True)
    data = b"".join(write_csv(records, lines, no_progress))
    try:
        return data.decode()
    except UnicodeDecodeError:
        # Only comments and remarks can be in another encoding.
        return data.decode("latin-1")


def records_from_text(text: str) -> Records:
    """A row for each line that is not empty. One that is no record gives an unparsed row."""
    data = normalised(text.encode(errors="replace"))
    dialect = find_dialect(data) or Dialect()
    return read_rows(data, dialect, no_progress).loaded.song.records


def escape_text(data: bytes) -> str:
    """The text in ASCII, as the spreadsheet dialect has it between the quotes."""
    return escape(data, for_spreadsheets=True).decode()
