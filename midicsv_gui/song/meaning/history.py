"""The controllers that give later events on a channel their meaning: banks, RPNs and NRPNs."""

from typing import NamedTuple

import numpy as np

from midicsv_gui.song.arrays import Ints, Mask
from midicsv_gui.song.kinds import Kind
from midicsv_gui.song.records import Record, Records
from midicsv_gui.song.song import Song
from midicsv_gui.song.tempo import in_time_order

BANK_MSB, DATA_ENTRY, BANK_LSB, DATA_ENTRY_LSB = 0, 6, 32, 38
NRPN_LSB, NRPN_MSB, RPN_LSB, RPN_MSB = 98, 99, 100, 101
UNSET = -1

_WATCHED = (BANK_MSB, DATA_ENTRY, BANK_LSB, DATA_ENTRY_LSB, NRPN_LSB, NRPN_MSB, RPN_LSB, RPN_MSB)


class ChannelState(NamedTuple):
    """Each number is `UNSET` until the song has set it."""

    bank_msb: int
    bank_lsb: int
    registered: int
    """1 while data entry goes to an RPN, 0 while it goes to an NRPN."""
    parameter_msb: int
    parameter_lsb: int
    bend_semitones: int
    bend_cents: int


def state_after(song: Song, row: int, record: Record) -> ChannelState:
    """The state of the record's channel once the record has been played."""
    channel = record.params[0]
    track = record.track if song.format == 2 else None

    def history() -> _History:
        watched = song.derived("watched controllers", lambda: _watched_rows(song.records))
        own = watched[song.records.p0[watched] == channel]
        return _History(song.records, in_time_order(song.records, own, track))

    return song.derived(("history", channel, track), history).after(record.time, row)


def _watched_rows(records: Records) -> Ints:
    rows = records.rows_of(Kind.CONTROL)
    watched: Mask = np.isin(records.p1[rows], _WATCHED) & (records.p2[rows] >> 7 == 0)
    return rows[watched]


class _History:
    def __init__(self, records: Records, rows: Ints) -> None:
        """`rows` are the channel's watched controllers in playing order."""
        self._rows = rows
        self._times = records.time[rows]
        numbers, values = records.p1[rows], records.p2[rows]

        def held(number: int) -> Ints:
            return _held(values, numbers == number)

        registered = _held((numbers >= RPN_LSB).astype(int), numbers >= NRPN_LSB)
        msb = np.where(registered == 1, held(RPN_MSB), held(NRPN_MSB))
        lsb = np.where(registered == 1, held(RPN_LSB), held(NRPN_LSB))
        bend_range = ((registered == 1) & (msb == 0) & (lsb == 0))[1:]
        semitones = _held(values, bend_range & (numbers == DATA_ENTRY))
        cents = _held(values, bend_range & (numbers == DATA_ENTRY_LSB))
        self._states = (held(BANK_MSB), held(BANK_LSB), registered, msb, lsb, semitones, cents)

    def after(self, time: int, row: int) -> ChannelState:
        first, stop = np.searchsorted(self._times, [time, time + 1])
        played = int(first + np.searchsorted(self._rows[first:stop], row, side="right"))
        return ChannelState(*(column.item(played) for column in self._states))


def _held(values: Ints, setting: Mask) -> Ints:
    """Entry n is the last value set among the first n events."""
    last = np.maximum.accumulate(np.arange(len(values) + 1) * np.r_[False, setting])
    held: Ints = np.r_[UNSET, values][last]
    return held
