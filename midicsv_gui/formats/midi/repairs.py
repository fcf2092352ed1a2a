"""What had to be mended to read a MIDI file."""

from collections import Counter
from typing import NamedTuple

from midicsv_gui.song.finding import Finding, Severity
from midicsv_gui.words import counted

_LISTED_PER_RULE = 1000

_LOSSES = frozenset({"damaged-data", "truncated"})
"""The rules that mean a part of the song is gone."""

_SIGNS_OF_DAMAGE = frozenset({"damaged-data", "chunk-length", "system-message"})


class Repair(NamedTuple):
    rule: str
    message: str
    offset: int
    """In the file."""
    track: int = 0
    """From 1; 0 for the file as a whole."""
    row: int | None = None


class Repairs:
    """Counts every repair, and keeps as many as anyone would read."""

    def __init__(self) -> None:
        self._listed: list[Repair] = []
        self._counts: Counter[str] = Counter()
        self.damaged_tracks: set[int] = set()
        """Those that may have lost or gained bytes."""

    def __bool__(self) -> bool:
        return bool(self._listed)

    def add(
        self, rule: str, message: str, offset: int, track: int = 0, row: int | None = None
    ) -> None:
        self._counts[rule] += 1
        if rule in _SIGNS_OF_DAMAGE:
            self.damaged_tracks.add(track)
        if self._counts[rule] <= _LISTED_PER_RULE:
            self._listed.append(Repair(rule, message, offset, track, row))

    def findings(self) -> tuple[Finding, ...]:
        listed = [
            Finding(rule, _severity(rule), f"{_place(track, offset)}: {message}", row)
            for rule, message, offset, track, row in sorted(self._listed, key=lambda r: r.offset)
        ]
        rest = [
            Finding(rule, _severity(rule), f"{counted(more, 'more repair')} of this kind followed.")
            for rule, count in self._counts.items()
            if (more := count - _LISTED_PER_RULE) > 0
        ]
        return (*listed, *rest)


def _place(track: int, offset: int) -> str:
    return f"Track {track}, byte {offset}" if track else f"Byte {offset}"


def _severity(rule: str) -> Severity:
    return Severity.ERROR if rule in _LOSSES else Severity.WARNING
