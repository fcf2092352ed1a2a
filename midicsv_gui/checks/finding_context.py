"""One finding's place, with the words that its message needs."""

from typing import NamedTuple

from midicsv_gui.midi.numbering import Numbering
from midicsv_gui.song.kinds import SPECS, Field, Spec
from midicsv_gui.song.records import Col, Record, field_at
from midicsv_gui.song.song import Song
from midicsv_gui.song.timing.keys import spelt_note
from midicsv_gui.words import excerpt

_LONGEST_QUOTE = 40


class FindingContext(NamedTuple):
    song: Song
    row: int
    col: Col | None
    numbering: Numbering

    @property
    def record(self) -> Record:
        return self.song.records[self.row]

    @property
    def spec(self) -> Spec:
        return SPECS[self.song.records.kind.item(self.row)]

    @property
    def field(self) -> Field:
        assert self.col is not None
        return field_at(self.spec, self.col)

    @property
    def value(self) -> int:
        assert self.col is not None
        return int(self.song.records.columns[self.col][self.row])

    @property
    def channel(self) -> str:
        return f"channel {self.record.params[0] + self.numbering.first_number}"

    @property
    def note(self) -> str:
        """The row's note in words, such as "C4 (60) on channel 0"."""
        track, tick, _, (_, pitch, *_), *_ = self.record
        name = spelt_note(self.song, track, tick, pitch, self.numbering.middle_c)
        return f"{name} ({pitch}) on {self.channel}"

    def quote(self, data: bytes) -> str:
        """A file's text, short, and without characters that a terminal would act on."""
        text = self.song.decode(data[: 4 * _LONGEST_QUOTE]).strip()
        return f'"{excerpt(text, _LONGEST_QUOTE)}"'
