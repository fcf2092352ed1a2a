"""The differences between two songs as one list, in the order of the records."""

from enum import IntEnum

import numpy as np

from midicsv_gui.song.arrays import Ints, Mask
from midicsv_gui.song.diff import Diff, diff
from midicsv_gui.song.kinds import SPECS, Family, Kind, Tail, is_kind
from midicsv_gui.song.records import MISSING, PARAMS, Col, Record, Records
from midicsv_gui.song.song import Song
from midicsv_gui.ui.settings.numbering import shown

_LONGEST_TEXT = 200
_NUMBERED = ("channel", "program")


class Verdict(IntEnum):
    REMOVED = 0
    ADDED = 1
    CHANGED = 2
    MOVED = 3


class Differences:
    """Columns with an entry for each difference. Both songs must be left unchanged."""

    def __init__(self, old: Song, new: Song) -> None:
        self.old, self.new = old, new
        found = diff(old.records, new.records)
        changed = _changed(found, new.records)
        pairs = np.flatnonzero(changed | found.moved)
        verdicts = np.r_[
            np.full(len(found.removed), int(Verdict.REMOVED)),
            np.full(len(found.added), int(Verdict.ADDED)),
            np.where(changed[pairs], int(Verdict.CHANGED), int(Verdict.MOVED)),
        ]
        old_rows = np.r_[found.removed, np.full(len(found.added), -1), found.old_rows[pairs]]
        new_rows = np.r_[_gaps_left(found), found.added, found.new_rows[pairs]]
        order = np.argsort(new_rows, kind="stable")
        self.verdicts: Ints = verdicts[order]
        self.old_rows: Ints = old_rows[order]
        """-1 for an added record."""
        self.new_rows: Ints = new_rows[order].clip(max=len(new) - 1)
        """For a removed record, the row that stands in its place."""

    def count(self, verdict: Verdict) -> int:
        return int(np.count_nonzero(self.verdicts == int(verdict)))

    def source(self, at: int) -> tuple[Song, int]:
        """The record to show: the new one, unless it was removed."""
        if self.verdicts[at] == Verdict.REMOVED:
            return self.old, int(self.old_rows[at])
        return self.new, int(self.new_rows[at])

    def what_changed(self, at: int) -> str:
        """The change in words, such as "Velocity 90 → 100". An added or removed record has none."""
        old_row, new_row = int(self.old_rows[at]), int(self.new_rows[at])
        if self.verdicts[at] == Verdict.MOVED:
            return f"From row {old_row + 1:,}"
        if self.verdicts[at] != Verdict.CHANGED:
            return ""
        before, now = _cells(self.old, old_row), _cells(self.new, new_row)
        changes = [
            f"{label} {before.get(label, 'none')} → {now.get(label, 'none')}"
            for label in before | now
            if before.get(label) != now.get(label)
        ]
        return ", ".join(changes) or "Other bytes that read alike"


def _changed(found: Diff, new: Records) -> Mask:
    """Which paired rows have changed. A new track number counts only at the Start_track."""
    changed = found.differs[Col.TRACK] & is_kind(new.kind[found.new_rows], Kind.START_TRACK)
    for col in (Col.TIME, Col.KIND, *PARAMS, Col.PAYLOAD):
        changed |= found.differs[col]
    return changed


def _gaps_left(found: Diff) -> Ints:
    """For each removed row, the new row after the last unmoved one above it."""
    steady = ~found.moved
    above = np.searchsorted(found.old_rows[steady], found.removed)
    rows: Ints = np.r_[-1, found.new_rows[steady]][above] + 1
    return rows


def record_text(song: Song, row: int) -> str:
    """The record as a line of CSV, with text decoded and numbers as the window shows them."""
    cells = _cells(song, row)
    if SPECS[song.records[row].kind].family is Family.LINE:
        return cells["Text"][1:-1]
    return ", ".join(cells.values())


def _cells(song: Song, row: int) -> dict[str, str]:
    record = song.records[row]
    spec = SPECS[record.kind]
    cells = {"Track": _number(record, Col.TRACK, record.track)}
    cells["Time"] = _number(record, Col.TIME, record.time)
    cells["Type"] = spec.name
    for col, field, value in zip(PARAMS, spec.fields, record.params, strict=False):
        if field.name in _NUMBERED and value != MISSING:
            value = shown(value)
        in_words = 0 <= value < len(field.words)
        cells[field.label] = field.words[value] if in_words else _number(record, col, value)
    if spec.tail is Tail.TEXT:
        cells["Text"] = f"“{_one_line(song.decode(record.data))}”"
    elif spec.tail is Tail.BYTES:
        written = dict(record.payload.unreadable).get(Col.PAYLOAD, b"").decode("latin-1")
        cells["Data"] = _one_line(written or " ".join(map(str, record.data[:_LONGEST_TEXT])))
    if record.payload.remark:
        cells["Remark"] = _one_line(song.decode(b", ".join(record.payload.remark)))
    return cells


def _number(record: Record, col: Col, value: int) -> str:
    if value != MISSING:
        return str(value)
    return _one_line(dict(record.payload.unreadable).get(col, b"").decode("latin-1")) or "empty"


def _one_line(text: str) -> str:
    short = text[:_LONGEST_TEXT] + "…" * (len(text) > _LONGEST_TEXT)
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in short)
