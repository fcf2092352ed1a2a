"""What a song sets up for single keys: a drum's sound, a tuning or a part's key range."""

from collections.abc import Iterator
from enum import IntEnum
from functools import cache

import numpy as np

from midicsv_gui.editing.outcome import Omission, omission
from midicsv_gui.midi import controllers as cc
from midicsv_gui.midi.messages import CHANNELS
from midicsv_gui.midi.sysex import is_reset, resets_for
from midicsv_gui.song.arrays import Ints, IntsLike, mask_of
from midicsv_gui.song.kinds import Kind
from midicsv_gui.song.parts.history import UNSET, Entries, History, moments
from midicsv_gui.song.parts.part_state import part_state
from midicsv_gui.song.parts.ports import ports
from midicsv_gui.song.parts.synth_events import SLOTS
from midicsv_gui.song.song import Song

_RANGE_ENDS = ("lowest key", "highest key")


class _What(IntEnum):
    """Each is set by part and by a number, which is a key unless it says otherwise."""

    DRUM_SET_UP = 0
    KEY_TUNING = 1
    """It outlasts a reset, as a synth keeps its tuning programs."""
    SCALE_TUNING = 2
    """By pitch class. Both tunings are in hundredths of a cent."""
    RANGE_END = 3
    """By place in `_RANGE_ENDS`."""


def key_settings(song: Song) -> History:
    return song.lasting("key settings", lambda: History(_from_nrpns(song), _from_sysex(song)))


def left_behind(song: Song, on: Ints, keys: Ints) -> list[Omission]:
    """The notes that lose a setting which is in force as they start, if they get these keys."""
    if not len(settings := key_settings(song)):
        return []
    state, old = part_state(song, on), song.records.p1[on]

    def value(what: _What, numbers: IntsLike, unset: int = 0) -> Ints:
        moment, values = settings.last(_entry_keys(what, state.part, numbers), state.moment)
        since = UNSET if what is _What.KEY_TUNING else state.reset_moment
        return np.where(moment > since, values, unset)

    def tuning(of: Ints) -> Ints:
        return value(_What.KEY_TUNING, of) + value(_What.SCALE_TUNING, of % 12)

    edited = state.is_drum & (value(_What.DRUM_SET_UP, old) > 0)
    if edited.any():
        # While other notes stay on the key, the set-up is theirs.
        edited &= ~np.isin(state.part * 128 + old, _keys_of_others(song, on))
    retuned = ~state.is_drum & (tuning(old) != tuning(keys))
    low, high = value(_What.RANGE_END, 0), value(_What.RANGE_END, 1, 127)
    silenced = (low <= old) & (old <= high) & ((keys < low) | (keys > high))
    return [
        omission(on[edited], "drum note", "Left the set-up of {} on the old key."),
        omission(on[retuned], "note", "Left {} on a key that the song tunes otherwise."),
        omission(on[silenced], "note", "Left {} outside the part's key range."),
    ]


def _entry_keys(what: IntsLike, parts: Ints, numbers: IntsLike) -> Ints:
    keys: Ints = (parts * 128 + np.asarray(numbers)) * len(_What) + np.asarray(what)
    return keys


def _from_nrpns(song: Song) -> Entries:
    state = part_state(song, song.records.controller_rows(cc.DATA_MSB))
    keys = _entry_keys(_What.DRUM_SET_UP, state.part, state.parameter & 127)
    entries = Entries(keys, state.moment, np.ones_like(keys))
    return entries.take(np.isin(state.parameter >> 7, cc.DRUM_NRPN_MSBS))


def _from_sysex(song: Song) -> Entries:
    records, rows = song.records, song.records.rows_of(Kind.SYSEX)
    read = cache(lambda data: np.array([*_settings_in(data)], dtype=np.int64).reshape(-1, 4))
    found = [read(records.data(row)) for row in rows.tolist()]
    rows = rows.repeat([len(each) for each in found])
    what, channels, numbers, values = np.concatenate([read(b""), *found]).T
    parts = ports(song).synth_of(rows) * SLOTS + channels
    return Entries(_entry_keys(what, parts, numbers), moments(records.time[rows], rows), values)


def _settings_in(data: bytes) -> Iterator[tuple[_What, int, int, int]]:
    """What is set, and the channel, number and value. Only GM, GS and XG are worth decoding."""
    if not resets_for([message := b"\xf0" + data]) or is_reset(message):
        return
    from midicsv_gui.midi.sysex_table.codec import decode
    from midicsv_gui.midi.sysex_table.structure import PITCH_CLASSES
    from midicsv_gui.midi.sysex_table.values import Amount

    for setting in decode(data):
        name, value, key = setting.parameter.name, setting.parameter.value, setting.key
        if key is not None and setting.is_for_a_drum:
            what, number, amount = _What.DRUM_SET_UP, key, 1
        elif name in _RANGE_ENDS and setting.channel is not None:
            what, number, amount = _What.RANGE_END, _RANGE_ENDS.index(name), setting.number
        elif not isinstance(value, Amount) or setting.number not in value.numbers:
            continue
        elif key is not None:
            what, number = _What.KEY_TUNING, key
            amount = round(10_000 * (value.amount(setting.number) - key))
        elif "scale tuning" in name:
            what, number = _What.SCALE_TUNING, PITCH_CLASSES.index(name.split()[-1])
            amount = round(100 * value.amount(setting.number))
        else:
            continue
        for channel in CHANNELS if setting.channel is None else [setting.channel]:
            yield what, channel, number, amount


def _keys_of_others(song: Song, on: Ints) -> Ints:
    others = song.notes.on_row[~mask_of(on, len(song))[song.notes.on_row]]
    keys: Ints = part_state(song, others).part * 128 + song.records.p1[others].clip(0, 127)
    return keys
