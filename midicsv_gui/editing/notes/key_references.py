"""What else names the key of a note: a glide from it, a drum's set-up, a tuning or a key range."""

import numpy as np

from midicsv_gui.editing.notes.note_events import next_notes, prefixes_of
from midicsv_gui.editing.notes.picked import Picked
from midicsv_gui.editing.outcome import Omission, Outcome, omission
from midicsv_gui.midi import controllers as cc
from midicsv_gui.midi.sysex import is_reset, resets_for
from midicsv_gui.song.arrays import Ints, IntsLike, Mask, is_among, mask_of
from midicsv_gui.song.edit import Edit
from midicsv_gui.song.kinds import Kind, is_kind
from midicsv_gui.song.parts.history import Entries, History, tick_of
from midicsv_gui.song.parts.part_state import part_state
from midicsv_gui.song.parts.ports import ports
from midicsv_gui.song.parts.synth_events import SLOTS
from midicsv_gui.song.records import Col, Records
from midicsv_gui.song.song import Song

_RANGE_ENDS = ("lowest key", "highest key")


def follow_keys(song: Song, rows: Ints, keys: Ints) -> Outcome:
    """What has to change, or be said, when the rising rows get these keys. Only note-ons count.

    A glide goes along. What is set up for a key stays, since other notes and parts may share it.
    """
    glides = song.records.controller_rows(cc.PORTAMENTO_CONTROL)
    settings = song.lasting("key settings", lambda: _KeySettings(song))
    if not (len(glides) or settings.any):
        return Outcome(Edit())
    old = song.records.p1[rows]
    moved = mask_of(song.notes.on_row, len(song))[rows] & (keys != old) & ((keys | old) >> 7 == 0)
    if not moved.any():
        return Outcome(Edit())
    on, keys = rows[moved], keys[moved]
    return _moved_glides(song, glides, on, keys - old[moved]).but(
        *settings.left_behind(song, on, keys)
    )


def with_glides_shifted(events: Records, semitones: IntsLike) -> Records:
    """The events with the key of each Portamento Control moved, as far as there are keys."""
    glides = is_kind(events.kind, Kind.CONTROL) & (events.p1 == cc.PORTAMENTO_CONTROL)
    if not glides.any():
        return events
    shifted = (events.p2 + np.asarray(semitones)).clip(0, 127)
    return events.with_columns(
        {Col.P2: np.where(glides & (events.p2 >> 7 == 0), shifted, events.p2)}
    )


def with_taken_prefixes(song: Song, outcome: Outcome) -> Outcome:
    """Also naming the prefixes that the edit leaves with another note between them and theirs."""
    if not len(song.records.controller_rows(*cc.FOR_NEXT_NOTE)):
        return outcome
    edit, on = outcome.edit, song.notes.on_row
    rows, owners = prefixes_of(song, Picked.starting_at(song, on))
    now, own = edit.follow(rows), edit.follow(on[owners])
    kept = (now >= 0) & (own >= 0)
    found, following = next_notes(song.after(edit), now[kept])
    asked = kept & np.isin(now, found)
    taken = rows[asked][following != own[asked]]
    return outcome.but(omission(taken, "event", "Left {} of controller 84 or 88 on another note."))


def _moved_glides(song: Song, glides: Ints, on: Ints, semitones: Ints) -> Outcome:
    glides, targets = next_notes(song, glides[song.records.p2[glides] >> 7 == 0])
    if not len(glides):
        return Outcome(Edit())
    leaders = _leaders(song, song.records.p2[glides], targets)
    places = np.searchsorted(on, leaders).clip(0, len(on) - 1)
    following = on[places] == leaders
    rows = glides[following]
    keys = song.records.p2[rows] + semitones[places[following]]
    return Outcome(
        Edit.set_cells(rows, {Col.P2: keys.clip(0, 127)}),
        "",
        [omission(rows[keys >> 7 != 0], "glide", "Shortened {} that would start outside 0–127.")],
    )


def _leaders(song: Song, sources: Ints, targets: Ints) -> Ints:
    """The note-on that each glide moves with, given the key it is from and the note-on it is to.

    That is the note on its key, if that still sounds or was the part's last. A glide from no note
    keeps its interval.
    """
    notes, target = song.notes, part_state(song, targets)
    near = np.flatnonzero(is_among(notes.channel, target.channel) & (notes.pitch >> 7 == 0))
    struck, before = part_state(song, notes.on_row[near]), target.moment - 1
    latest = History(Entries(struck.part, struck.moment, near)).last(target.part, before)[0]
    by_key = History(Entries(struck.part * 128 + notes.pitch[near], struck.moment, near))
    note = by_key.last(target.part * 128 + sources, before)[1]
    tied = (notes.end[note] >= tick_of(target.moment)) | (notes.start[note] == tick_of(latest))
    return np.where((note >= 0) & tied, notes.on_row[note], targets)


class _KeySettings:
    """What the song's SysEx and NRPNs set for single keys, at whatever time."""

    def __init__(self, song: Song) -> None:
        shape = len(ports(song).numbers), SLOTS, 128
        self._edited: Mask = np.zeros(shape, dtype=bool)
        """By synth, channel and key: whether a drum there has a set-up of its own."""
        self._cents = np.zeros(shape)
        self._ranges = np.tile([0, 127], (*shape[:2], 1))
        self.any = False
        if len(song.records.controller_rows(cc.NRPN_MSB)):
            self._read_nrpns(song)
        rows = song.records.rows_of(Kind.SYSEX)
        synths = ports(song).synth_of(rows).tolist()
        sent = [*zip(synths, map(song.records.data, rows.tolist()), strict=True)]
        # Of equal messages the last is enough, and only GM, GS and XG are worth decoding.
        for synth, data in reversed(dict.fromkeys(reversed(sent))):
            if resets_for([message := b"\xf0" + data]) and not is_reset(message):
                self._read_sysex(synth, data)

    def left_behind(self, song: Song, on: Ints, keys: Ints) -> list[Omission]:
        if not self.any:
            return []
        state, old = part_state(song, on), song.records.p1[on]
        part = np.divmod(state.part, SLOTS)
        edited = state.is_drum & self._edited[(*part, old)]
        if edited.any():
            # While other notes stay on the key, the set-up is theirs.
            edited &= ~np.isin(state.part * 128 + old, _keys_of_others(song, on))
        retuned = ~state.is_drum & (self._cents[(*part, old)] != self._cents[(*part, keys)])
        low, high = self._ranges[part].T
        silenced = (low <= old) & (old <= high) & ((keys < low) | (keys > high))
        return [
            omission(on[edited], "drum note", "Left the set-up of {} on the old key."),
            omission(on[retuned], "note", "Left {} on a key that the song tunes otherwise."),
            omission(on[silenced], "note", "Left {} outside the part's key range."),
        ]

    def _read_nrpns(self, song: Song) -> None:
        entries = part_state(song, song.records.controller_rows(cc.DATA_MSB))
        own = np.isin(entries.parameter >> 7, cc.DRUM_NRPN_MSBS)
        self._edited[(*np.divmod(entries.part[own], SLOTS), entries.parameter[own] & 127)] = True
        self.any |= bool(own.any())

    def _read_sysex(self, synth: int, data: bytes) -> None:
        from midicsv_gui.midi.sysex_table.codec import decode
        from midicsv_gui.midi.sysex_table.structure import PITCH_CLASSES
        from midicsv_gui.midi.sysex_table.values import Amount

        for setting in decode(data):
            name, value, key = setting.parameter.name, setting.parameter.value, setting.key
            part = synth, slice(None) if setting.channel is None else setting.channel
            if key is not None and setting.is_for_a_drum:
                self._edited[part][..., key] = True
            elif name in _RANGE_ENDS and setting.channel is not None:
                self._ranges[part][_RANGE_ENDS.index(name)] = setting.number
            elif not isinstance(value, Amount) or setting.number not in value.numbers:
                continue
            elif key is not None:
                self._cents[part][..., key] = 100 * (value.amount(setting.number) - key)
            elif "scale tuning" in name:
                first = PITCH_CLASSES.index(name.split()[-1])
                self._cents[part][..., first::12] = value.amount(setting.number)
            else:
                continue
            self.any = True


def _keys_of_others(song: Song, on: Ints) -> Ints:
    others = song.notes.on_row[~mask_of(on, len(song))[song.notes.on_row]]
    keys: Ints = part_state(song, others).part * 128 + song.records.p1[others].clip(0, 127)
    return keys
