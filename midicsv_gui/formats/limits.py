"""How large a song may be."""

from typing import BinaryIO

from midicsv_gui.errors import MidiCsvError

MAX_RECORDS = 30_000_000
MAX_FILE_BYTES = 2**31

_READ_BYTES = 2**26


def check_record_count(count: int) -> None:
    if count > MAX_RECORDS:
        raise MidiCsvError(f"It holds more than {MAX_RECORDS:,} records, which is the limit.")


def read_within_limit(file: BinaryIO, size: int) -> bytes:
    """All of a file of that size, or of a pipe, whose size reads as 0."""
    pieces: list[bytes] = []
    total = 0
    while max(size, total) <= MAX_FILE_BYTES:
        if not (piece := file.read(size if size > total else _READ_BYTES)):
            return b"".join(pieces)
        pieces.append(piece)
        total += len(piece)
    raise MidiCsvError(f"It is larger than {MAX_FILE_BYTES // 2**30} GiB, which is the limit.")
