"""What a take holds, once its rounds have been laid over one another."""

from collections.abc import Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from midicsv_gui.midi import controllers as cc
from midicsv_gui.midi import messages as m
from midicsv_gui.song.arrays import Ints, Mask, distinct
from midicsv_gui.song.kinds import Kind
from midicsv_gui.song.parts.packing import channel_records
from midicsv_gui.song.records import Record, Records

Rows: TypeAlias = NDArray[Any]
Span: TypeAlias = tuple[int, int]


def _columns(names: str) -> np.dtype[Any]:
    return np.dtype([(name, np.int64) for name in names.split()])


NOTE = _columns("round start end status pitch velocity off_status off_velocity")
EVENT = _columns("round tick status first second")
"""Any other channel message."""


class Played(NamedTuple):
    notes: Rows
    events: Rows
    sysex: Sequence[tuple[int, bytes]]
    spans: Sequence[Span]
    """The stretches that the recording has passed over. They may overlap."""

    @classmethod
    def of(
        cls,
        notes: Rows,
        events: Rows,
        sysex: Sequence[tuple[int, bytes]],
        rounds: Sequence[Span],
        replacing: bool,
    ) -> "Played":
        if replacing:
            for number in distinct(notes["round"]).tolist():
                notes = notes[~_covered(notes, notes["start"], number, rounds[number])]
                events = events[~_covered(events, events["tick"], number, rounds[number])]
            events = _with_pedals_up(events, max(last for _, last in rounds))
        return cls(_one_at_a_time(notes), events, sysex, sorted(set(rounds)))

    @property
    def channels(self) -> list[int]:
        """The channels of the notes or, if there are none, of the other messages."""
        used: list[int] = distinct(
            (self.notes if len(self.notes) else self.events)["status"] & 15
        ).tolist()
        return used

    def records(self, track: int) -> Records:
        """The records in order of time. At one tick note-offs come first, and note-ons last."""
        notes, events = self.notes, self.events
        offs = notes["end"], notes["off_status"], notes["pitch"], notes["off_velocity"]
        ons = notes["start"], notes["status"], notes["pitch"], notes["velocity"]
        records = Records.concat(
            [
                Records.of(
                    Record.of(track, at, Kind.SYSEX, data=data[1:]) for at, data in self.sysex
                ),
                channel_records(track, *offs),
                channel_records(
                    track, events["tick"], events["status"], events["first"], events["second"]
                ),
                channel_records(track, *ons),
            ]
        )
        return records.take(np.argsort(records.time, kind="stable"))


def _covered(rows: Rows, ticks: Ints, number: int, span: Span) -> Mask:
    covered: Mask = (rows["round"] < number) & (ticks >= span[0]) & (ticks < span[1])
    return covered


def _with_pedals_up(events: Rows, tick: int) -> Rows:
    """Lift at the tick each pedal that stays down, as when a later round replaced its lift."""
    is_pedal = (events["status"] & 0xF0 == m.CONTROL) & np.isin(events["first"], cc.HOLDING_PEDALS)
    pedals = events[is_pedal]
    pedals = pedals[np.argsort(pedals["tick"], kind="stable")][::-1]
    lasts = pedals[np.unique(pedals["status"] << 7 | pedals["first"], return_index=True)[1]]
    lifts = lasts[lasts["second"] > 0]
    lifts["tick"], lifts["second"] = tick, 0
    return np.concatenate([events, lifts])


def _one_at_a_time(notes: Rows) -> Rows:
    """End each note where its key's next starts. Of two at one tick, the later round's stays."""
    keys = notes["status"] << 7 | notes["pitch"]
    order = np.lexsort((notes["round"], notes["start"], keys))
    notes, same_key = notes[order], np.diff(keys[order]) == 0
    ends = notes["end"][:-1]
    ends[same_key] = np.minimum(ends, notes["start"][1:])[same_key]
    return notes[notes["end"] > notes["start"]]
