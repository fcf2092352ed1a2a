"""The rule about lines of a CSV file that are no records."""

import re
from difflib import get_close_matches

from midicsv_gui.checks import reach
from midicsv_gui.checks.cells import Cells
from midicsv_gui.checks.rule import Fix, Rule, removal
from midicsv_gui.checks.spot import Spot
from midicsv_gui.song.arrays import distinct
from midicsv_gui.song.edit import Edit
from midicsv_gui.song.finding import Severity
from midicsv_gui.song.kinds import BY_NAME, Kind
from midicsv_gui.song.records import MISSING, Col, Record, Records
from midicsv_gui.song.song import Song

_LONGEST_TYPE = 40


def _explain(spot: Spot) -> str:
    line = spot.record.data
    fields = [field.strip(b' "') for field in re.split(rb"[,;\t]", line, maxsplit=3)]
    if len(fields) < 3 or not fields[2]:
        return f"{spot.quote(line)} has no record type; a record begins with track, time and type."
    name = fields[2][:_LONGEST_TYPE].decode("latin-1").lower()
    if name in BY_NAME:
        return f"{spot.quote(line)} cannot be read as a record."
    close = get_close_matches(name, BY_NAME, n=1)
    hint = f"; did you mean {BY_NAME[close[0]].name}?" if close else "."
    return f"{spot.quote(fields[2])} is not a record type{hint}"


def _comment_out(song: Song, cells: Cells) -> Edit:
    rows = distinct(cells.rows)
    lines = (_line(song.records, row) for row in rows.tolist())
    comments = (Record.of(MISSING, MISSING, Kind.COMMENT, data=b"# " + line) for line in lines)
    return Edit.set_records(rows, Records.of(comments))


def _line(records: Records, row: int) -> bytes:
    from midicsv_gui.formats.clipboard import records_to_text

    if records.kind[row] == int(Kind.UNPARSED):
        return records.data(row)
    return records_to_text(records.take(row), ", ").strip().encode()


COMMENT_OUT = Fix("Turn into a comment", _comment_out)

RULES = (
    Rule(
        "unknown-record",
        Severity.ERROR,
        "Unknown record",
        "A line is neither a record of a known type nor a comment.",
        lambda song: Cells.of(song.records.rows_of(Kind.UNPARSED), Col.KIND),
        reach.own_row,
        _explain,
        (COMMENT_OUT, Fix("Delete the line", removal)),
    ),
)
