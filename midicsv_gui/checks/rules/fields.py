"""Rules about single numeric cells."""

from collections.abc import Iterator

import numpy as np

from midicsv_gui.checks import reach
from midicsv_gui.checks.cells import Cells
from midicsv_gui.checks.evident_reading import evident_number, nearest_allowed
from midicsv_gui.checks.finding_context import FindingContext
from midicsv_gui.checks.layout import OUTSIDE, is_time, is_track_number, layout_of
from midicsv_gui.checks.rule import Fix, Rule
from midicsv_gui.checks.rules.lines import COMMENT_OUT
from midicsv_gui.editing.cells.columns import Column
from midicsv_gui.editing.cells.value_parsing import read_signature
from midicsv_gui.midi.messages import BEND_CENTRE
from midicsv_gui.song.arrays import Ints, Mask, distinct
from midicsv_gui.song.edit import Edit
from midicsv_gui.song.finding import Severity
from midicsv_gui.song.grouping import groups
from midicsv_gui.song.kinds import SPECS, Family, Field, Kind, Spec, in_family, is_event, is_kind
from midicsv_gui.song.notes.pairing import with_partners
from midicsv_gui.song.records import MISSING, NUMERIC, PARAMS, Col, Records, field_at
from midicsv_gui.song.song import Song
from midicsv_gui.song.timing.tempo import LEAST_TEMPO, MINUTE

_FIELD_COUNTS = np.array([len(spec.fields) for spec in SPECS])
_PAST_GUESSING = ("channel", "note", "controller", "program", "value", "code")


def _by_kind(records: Records, rows: Ints) -> Iterator[tuple[Spec, Ints]]:
    return ((SPECS[kind], rows[places]) for kind, places in groups(records.kind[rows]))


def _having(records: Records, col: Col, marked: Mask) -> Ints:
    """The marked rows whose kind has a cell in that column."""
    rows = np.flatnonzero(marked)
    kinds = records.kind[rows]
    if col in PARAMS:
        has_field: Mask = _FIELD_COUNTS[kinds] > PARAMS.index(col)
        return rows[has_field]
    return rows[~in_family(kinds, Family.LINE)]


def _find_out_of_range(song: Song) -> Cells:
    records = song.records
    faults = {Col.TRACK: ~is_track_number(records.track), Col.TIME: ~is_time(records.time)}
    found = [
        Cells.of(_having(records, col, faulty & (records.columns[col] != MISSING)), col)
        for col, faulty in faults.items()
    ]
    for spec in SPECS:
        rows = records.rows_of(spec.kind)
        for col, field in zip(PARAMS, spec.fields, strict=False):
            # A Length is judged against its data.
            if len(rows) and field.name != "length":
                values = records.columns[col][rows]
                faulty = ((values < field.low) & (values != MISSING)) | (values > field.high)
                found.append(Cells.of(rows[faulty], col))
    return Cells.merged(found)


def _explain_out_of_range(context: FindingContext) -> str:
    field = context.field
    if context.col is Col.TIME:
        return f"Time {context.value} is {'negative' if context.value < 0 else 'too large'}."
    first = context.numbering.offset(field.name)
    limits = " or ".join(field.words) or f"from {field.low + first} to {field.high + first}"
    return f"{field.label} {context.value + first} is out of range; it must be {limits}."


def _bring_into_range(song: Song, cells: Cells) -> Edit:
    records = song.records
    edit = _from_neighbours(song, cells.rows_in(Col.TRACK), cells.rows_in(Col.TIME))
    for col in PARAMS:
        rows = cells.rows_in(col)
        if len(rows) and col in (Col.P0, Col.P1):
            rows = with_partners(song.partner, rows)
        for spec, own in _by_kind(records, rows):
            nearest = _nearest(spec, field_at(spec, col), records.columns[col][own])
            edit += Edit.set_cells(own, {col: nearest})
    return edit + _centre_signed_bends(song, cells)


def _centre_signed_bends(song: Song, cells: Cells) -> Edit:
    """Most libraries count bends from -8192, and then the song's other bends are wrong too."""
    rows = song.records.rows_of(Kind.PITCH_BEND)
    rows = rows[song.records.p1[rows] != MISSING]
    values = song.records.p1[rows]
    is_signed = ((values >= -BEND_CENTRE) & (values < BEND_CENTRE)).all()
    if not (is_signed and np.isin(cells.rows_in(Col.P1), rows).any()):
        return Edit()
    return Edit.set_cells(rows, {Col.P1: values + BEND_CENTRE})


def _nearest(spec: Spec, field: Field, values: Ints) -> Ints:
    """The nearest values in range, except where those would mean something else altogether."""
    nearest = np.clip(values, field.low, field.high)
    if spec.kind is Kind.NOTE_ON and field.name == "velocity":
        return np.where(values < 0, 1, nearest)
    if field.name == "format":
        return np.where(values == nearest, values, field.default)
    if field.name in ("tempo", "division"):
        return np.where(values < field.low, field.default, nearest)
    return nearest


def _from_neighbours(song: Song, trackless: Ints, timeless: Ints) -> Edit:
    """The number of the track that a row stands in, and the time of the event above it."""
    records = song.records
    numbers = layout_of(song).numbers[trackless]
    numbers[numbers == OUTSIDE] = 1
    numbers[is_kind(records.kind[trackless], Kind.HEADER, Kind.END_OF_FILE)] = 0

    times = _times_above(records, timeless)
    times[is_kind(records.kind[timeless], Kind.HEADER, Kind.START_TRACK, Kind.END_OF_FILE)] = 0
    return Edit.set_cells(trackless, {Col.TRACK: numbers}) + Edit.set_cells(
        timeless, {Col.TIME: times}
    )


def _times_above(records: Records, rows: Ints) -> Ints:
    """The time of the nearest event above each row in its track, or 0."""
    timed = is_event(records.kind) & is_time(records.time)
    anchors = np.flatnonzero(timed | is_kind(records.kind, Kind.START_TRACK))
    times: Ints = np.r_[0, np.where(timed[anchors], records.time[anchors], 0)]
    return times[np.searchsorted(anchors, rows)]


def _text_of(records: Records, row: int, col: Col | None) -> bytes:
    return next((text for at, text in records.payload(row).unreadable if at == col), b"").strip()


def _blank_cells(records: Records, with_text: bool) -> Cells:
    found = []
    for col in NUMERIC:
        rows = _having(records, col, records.columns[col] == MISSING)
        texts = records.columns[Col.PAYLOAD][rows] != 0
        texts[texts] = [bool(_text_of(records, row, col)) for row in rows[texts].tolist()]
        found.append(Cells.of(rows[texts == with_text], col))
    return Cells.merged(found)


def _fill_in(song: Song, cells: Cells) -> Edit:
    """Records that lack what they are about, such as a note's pitch, are left as they are."""
    records = song.records
    cells = cells[~_past_guessing(records.take(cells.rows))]
    edit = _from_neighbours(song, cells.rows_in(Col.TRACK), cells.rows_in(Col.TIME))
    for col in PARAMS:
        for spec, rows in _by_kind(records, cells.rows_in(col)):
            field = field_at(spec, col)
            if field.name == "length":
                edit += Edit.set_cells(rows, {col: [len(records.data(r)) for r in rows.tolist()]})
            else:
                edit += Edit.set_cells(rows, {col: field.default})
    return edit + _read_denominators(records, cells.rows_in(Col.P2))


def _read_denominators(records: Records, rows: Ints) -> Edit:
    """A time signature of only two numbers, such as `3, 4`, is written as it is said."""
    rows = rows[is_kind(records.kind[rows], Kind.TIME_SIGNATURE)]
    rows = rows[np.isin(records.p1[rows], (4, 8, 16, 32))]
    return Edit.set_cells(rows, {Col.P1: np.log2(records.p1[rows]).astype(np.int64)})


def _past_guessing(records: Records) -> Mask:
    hopeless = np.zeros(len(records), dtype=bool)
    for spec, rows in _by_kind(records, np.arange(len(records))):
        for col, field in zip(PARAMS, spec.fields, strict=False):
            if field.name in _PAST_GUESSING:
                hopeless[rows] |= records.columns[col][rows] == MISSING
    return hopeless


def _explain_unreadable(context: FindingContext) -> str:
    text, field = _text_of(context.song.records, context.row, context.col), context.field
    number = evident_number(text, field)
    if field.words:
        fault = f"is neither {' nor '.join(field.words)}"
    elif number is not None and not field.low <= number <= field.high:
        fault = f"is out of range; it must be from {field.low} to {field.high}"
    else:
        fault = "is not a whole number"
    return f"{field.label} {context.quote(text)} {fault}."


def _read_generously(song: Song, cells: Cells) -> Edit:
    records = song.records
    edit = Edit()
    for col in map(Col, distinct(cells.cols).tolist()):
        rows = cells.rows_in(col)
        floors = _times_above(records, rows) if col is Col.TIME else np.zeros_like(rows)
        values = {}
        for row, floor in zip(rows.tolist(), floors.tolist(), strict=True):
            field = field_at(SPECS[records.kind.item(row)], col)
            # So a tempo of `500.000` is read as being in thousands.
            at_least = LEAST_TEMPO if field.name == "tempo" else floor
            number = evident_number(_text_of(records, row, col), field, at_least)
            if number is not None and field.name == "tempo" and 1 <= number < LEAST_TEMPO:
                number = MINUTE / number
            if number is not None:
                values[row] = nearest_allowed(number, field)
        edit += Edit.set_cells(list(values), {col: list(values.values())})
    return edit + _read_signatures(records, cells.rows_in(Col.P0))


def _read_signatures(records: Records, rows: Ints) -> Edit:
    """A signature that is written as musicians say it: `6/8`, `F# minor`, or `G, "major"`."""
    edit = Edit()
    for row in rows[is_kind(records.kind[rows], Kind.TIME_SIGNATURE, Kind.KEY_SIGNATURE)].tolist():
        kind, text = records.kind.item(row), _text_of(records, row, Col.P0).decode(errors="replace")
        mode = " minor" * (records.p1.item(row) == 1)
        for spelling in (text + mode, text):
            if values := read_signature(spelling, kind, Column.FIELD_1):
                edit += Edit.set_cells(row, dict(zip(PARAMS, values.values(), strict=False)))
                break
    return edit


_FILL_IN = Fix("Fill in the usual value", _fill_in)

RULES = (
    Rule(
        "not-a-number",
        Severity.ERROR,
        "Not a number",
        "A field holds text where a whole number belongs.",
        lambda song: _blank_cells(song.records, with_text=True),
        reach.own_row,
        _explain_unreadable,
        (Fix("Read as the nearest allowed number", _read_generously), _FILL_IN, COMMENT_OUT),
    ),
    Rule(
        "missing-field",
        Severity.ERROR,
        "Missing field",
        "A field that the record's type needs is empty.",
        lambda song: _blank_cells(song.records, with_text=False),
        reach.own_row,
        lambda context: f"{context.field.label} is missing from this {context.spec.name}.",
        (_FILL_IN, COMMENT_OUT),
    ),
    Rule(
        "out-of-range",
        Severity.ERROR,
        "Value out of range",
        "A number lies outside what its field allows.",
        _find_out_of_range,
        reach.own_row,
        _explain_out_of_range,
        (Fix("Bring into range", _bring_into_range),),
    ),
)
