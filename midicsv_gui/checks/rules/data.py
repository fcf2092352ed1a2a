"""Rules about data bytes: their count, their values, and the framing of SysEx."""

from collections.abc import Callable, Iterator

import numpy as np

from midicsv_gui.checks import reach
from midicsv_gui.checks.cells import Cells
from midicsv_gui.checks.evident_reading import evident_bytes
from midicsv_gui.checks.finding_context import FindingContext
from midicsv_gui.checks.rule import Fix, Rule
from midicsv_gui.checks.rules.lines import COMMENT_OUT
from midicsv_gui.midi.sysex_frames import END, roland_checksum
from midicsv_gui.song.arrays import Ints
from midicsv_gui.song.edit import Edit
from midicsv_gui.song.finding import Severity
from midicsv_gui.song.kinds import SPECS, Kind, Tail
from midicsv_gui.song.records import MISSING, PARAMS, Col, Payload, Records
from midicsv_gui.song.song import Song
from midicsv_gui.words import counted

_LENGTH_COLS = {s.kind: PARAMS[len(s.fields) - 1] for s in SPECS if s.tail is Tail.BYTES}
_SEVEN_BITS = bytes(byte & 0x7F for byte in range(256))
_SYSEX_REACH = reach.kinds(Kind.SYSEX, Kind.SYSEX_PACKET)


def _payloads(records: Records, rows: Ints) -> Iterator[Payload]:
    return map(records.pool.__getitem__, records.columns[Col.PAYLOAD][rows].tolist())


def _unread_bytes(payload: Payload) -> list[bytes]:
    """The fields of the data as they were written, if any of them is no byte."""
    for col, text in payload.unreadable:
        if col == Col.PAYLOAD:
            return [field.strip() for field in text.split(b",")]
    return []


def _byte_count(payload: Payload) -> int:
    return len(_unread_bytes(payload) or payload.data)


def _whole_number(field: bytes) -> int | None:
    try:
        return int(field)
    except ValueError:
        return None


def _rewriting(records: Records, rows: Ints, rewrite: Callable[[Payload], bytes]) -> Edit:
    """New data for the rows, with the Length to go with it."""
    rewritten = []
    for record in records.take(rows):
        data = rewrite(record.payload)
        payload = Payload(data, record.payload.remark, _without_data(record.payload))
        rewritten.append(record._replace(params=(*record.params[:-1], len(data)), payload=payload))
    return Edit.set_records(rows, Records.of(rewritten))


def _without_data(payload: Payload) -> tuple[tuple[Col, bytes], ...]:
    return tuple(entry for entry in payload.unreadable if entry[0] != Col.PAYLOAD)


def _find_bad_bytes(song: Song) -> Cells:
    rows = song.records.rows_of(*_LENGTH_COLS)
    bad = [bool(_unread_bytes(payload)) for payload in _payloads(song.records, rows)]
    return Cells.of(rows[np.array(bad, dtype=bool)], Col.PAYLOAD)


def _explain_bad_byte(context: FindingContext) -> str:
    for place, field in enumerate(_unread_bytes(context.record.payload), 1):
        number = _whole_number(field)
        if number is None or not 0 <= number <= 255:
            return f"Data byte {place}, {context.quote(field)}, is not a number from 0 to 255."
    return "The data is not a list of numbers from 0 to 255."


def _read_bytes(song: Song, cells: Cells) -> Edit:
    def meant(payload: Payload) -> bytes:
        return evident_bytes(_unread_bytes(payload)) or b""

    readable = [bool(meant(payload)) for payload in _payloads(song.records, cells.rows)]
    return _rewriting(song.records, cells.rows[np.array(readable, dtype=bool)], meant)


def _find_wrong_lengths(song: Song) -> Cells:
    records = song.records
    found = []
    for kind, col in _LENGTH_COLS.items():
        rows = records.rows_of(kind)
        stated = records.columns[col][rows]
        counts = np.fromiter(map(_byte_count, _payloads(records, rows)), np.int64)
        found.append(Cells.of(rows[(stated != counts) & (stated != MISSING)], col))
    return Cells.merged(found)


def _explain_wrong_length(context: FindingContext) -> str:
    data = counted(_byte_count(context.record.payload), "byte")
    return f"Length is {context.value}, but the data has {data}."


def _count_the_data(song: Song, cells: Cells) -> Edit:
    edit = Edit()
    for col in sorted(set(_LENGTH_COLS.values())):
        rows = cells.rows_in(col)
        edit += Edit.set_cells(rows, {col: list(map(_byte_count, _payloads(song.records, rows)))})
    return edit


def _message_parts(records: Records) -> Iterator[tuple[int, bytes, bool]]:
    """Each part of each SysEx message: its row, its data, and whether a packet continues it.

    A packet that continues nothing is an escape, which may hold any bytes. Data that could not
    be read has a finding of its own, and ends its message.
    """
    rows = records.rows_of(Kind.SYSEX, Kind.SYSEX_PACKET)
    packets = records.kind[rows] == int(Kind.SYSEX_PACKET)
    tracks = records.track[rows]
    followed = np.r_[packets[1:] & (tracks[1:] == tracks[:-1]), False]
    continued = False
    parts = zip(rows.tolist(), _payloads(records, rows), packets, followed, strict=False)
    for row, payload, is_packet, has_sequel in parts:
        counts = (continued or not is_packet) and not _unread_bytes(payload)
        continued = counts and has_sequel and not payload.data.endswith(END)
        if counts:
            yield row, payload.data, continued


def _find_unterminated(song: Song) -> Cells:
    parts = _message_parts(song.records)
    rows = [row for row, data, more in parts if not more and not data.endswith(END)]
    return Cells.of(rows, Col.PAYLOAD)


def _body(data: bytes) -> bytes:
    return data.removesuffix(END)


def _find_high_bytes(song: Song) -> Cells:
    parts = _message_parts(song.records)
    return Cells.of([row for row, data, _ in parts if not _body(data).isascii()], Col.PAYLOAD)


def _explain_high_byte(context: FindingContext) -> str:
    place, byte = next((i, byte) for i, byte in enumerate(context.record.data, 1) if byte > 127)
    if (place, byte) == (1, 0xF0):
        return "The data begins with 240 (F0), which the record's type already stands for."
    return f"Data byte {place} is {byte}; a byte over 127 cuts a SysEx message short."


def _to_seven_bits(payload: Payload) -> bytes:
    data = payload.data.removeprefix(b"\xf0")
    body = _body(data)
    return body.translate(_SEVEN_BITS) + data[len(body) :]


def _terminate(song: Song, cells: Cells) -> Edit:
    return _rewriting(song.records, cells.rows, lambda payload: payload.data + END)


def _clear_high_bits(song: Song, cells: Cells) -> Edit:
    return _rewriting(song.records, cells.rows, _to_seven_bits)


def _right_checksums(song: Song) -> dict[int, int]:
    """For each Roland message with a wrong checksum, the row that ends it and the right value."""

    def find() -> dict[int, int]:
        right: dict[int, int] = {}
        parts = []
        for row, data, more in _message_parts(song.records):
            parts.append(data)
            if not more:
                message, parts = b"".join(parts), []
                checksum = roland_checksum(message)
                # A byte over 127 has a finding of its own, whose fix changes the sum.
                if checksum is not None and len(data) > 1 and _body(message).isascii():
                    right[row] = checksum
        return {row: n for row, n in right.items() if n != song.records.data(row)[-2]}

    return song.derived("right checksums", find)


def _explain_checksum(context: FindingContext) -> str:
    written, right = context.record.data[-2], _right_checksums(context.song)[context.row]
    return (
        f"The Roland checksum is {written} ({written:02X}) and should be {right} ({right:02X}), "
        "so a synth may ignore this message."
    )


def _correct_checksums(song: Song, cells: Cells) -> Edit:
    right = map(_right_checksums(song).__getitem__, cells.rows.tolist())
    return _rewriting(
        song.records, cells.rows, lambda old: old.data[:-2] + bytes([next(right)]) + END
    )


RULES = (
    Rule(
        "bad-data-byte",
        Severity.ERROR,
        "Bad data byte",
        "A data byte is not a number from 0 to 255.",
        _find_bad_bytes,
        reach.own_row,
        _explain_bad_byte,
        (Fix("Read as the nearest allowed bytes", _read_bytes), COMMENT_OUT),
    ),
    Rule(
        "wrong-length",
        Severity.ERROR,
        "Wrong Length",
        "Length differs from the number of data bytes.",
        _find_wrong_lengths,
        reach.own_row,
        _explain_wrong_length,
        (Fix("Set Length from the data", _count_the_data, safe=True),),
    ),
    Rule(
        "sysex-unterminated",
        Severity.WARNING,
        "Unterminated SysEx",
        "A SysEx message does not end with F7, and no packet continues it.",
        _find_unterminated,
        _SYSEX_REACH,
        lambda context: "This SysEx message does not end with 247 (F7), so a synth may ignore it.",
        (Fix("Append F7", _terminate, safe=True),),
    ),
    Rule(
        "sysex-high-byte",
        Severity.WARNING,
        "SysEx byte over 127",
        "A byte inside a SysEx message is over 127.",
        _find_high_bytes,
        _SYSEX_REACH,
        _explain_high_byte,
        (Fix("Drop a leading F0 and clear the top bits", _clear_high_bits),),
    ),
    Rule(
        "roland-checksum",
        Severity.WARNING,
        "Wrong Roland checksum",
        "The byte before F7 in a Roland message is not the checksum of its address and data.",
        lambda song: Cells.of(list(_right_checksums(song)), Col.PAYLOAD),
        _SYSEX_REACH,
        _explain_checksum,
        (Fix("Correct the checksum", _correct_checksums),),
    ),
)
