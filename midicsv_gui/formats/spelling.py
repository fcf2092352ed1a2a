"""Encoding rows one at a time, for the kinds that are too varied to encode as arrays."""

from collections.abc import Callable
from functools import lru_cache

from midicsv_gui.song.arrays import Ints
from midicsv_gui.song.kinds import SPECS
from midicsv_gui.song.records import Col, Record, Records

_REMEMBERED = 2**14


def speller(records: Records, spell: Callable[[Record], bytes]) -> Callable[[Ints], list[bytes]]:
    """A function that spells the given rows, whose track and time `spell` gets as 0.

    Songs repeat their lyrics, tempos and SysEx messages, so recent answers are remembered.
    """

    @lru_cache(_REMEMBERED)
    def spell_cells(kind: int, *cells: int) -> bytes:
        spec = SPECS[kind]
        params, side, style = cells[: len(spec.fields)], records.pool[cells[-2]], cells[-1]
        return spell(Record(0, 0, spec.kind, params, side, style))

    def spell_rows(rows: Ints) -> list[bytes]:
        return list(map(spell_cells, *(c[rows].tolist() for c in records.columns[Col.KIND :])))

    return spell_rows
