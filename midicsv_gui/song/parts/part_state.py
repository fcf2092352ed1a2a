"""What a synth has been told about a part at any point of a song.

A part is a port and a channel. Names, Meaning, checks and edits all ask here, so they agree.
"""

from functools import cached_property

import numpy as np

from midicsv_gui.midi import controllers as cc
from midicsv_gui.midi.messages import CHANNELS, DRUM_CHANNEL
from midicsv_gui.midi.modes import Mode, PartParameter, bank_is_drums, default_bank
from midicsv_gui.song.arrays import Floats, Ints, IntsLike, Mask, as_rows, is_among
from midicsv_gui.song.kinds import Kind
from midicsv_gui.song.notes.pairing import is_note_off
from midicsv_gui.song.parts.history import LAST_ROW, UNSET, Entries, History, moments
from midicsv_gui.song.parts.part_settings import PartSettings
from midicsv_gui.song.parts.ports import ports
from midicsv_gui.song.parts.synth_events import SLOTS, part_numbers
from midicsv_gui.song.song import Song

_BANK_IS_DRUMS = np.array(
    [
        [{True: 1, False: 0, None: UNSET}[bank_is_drums(mode, msb)] for msb in range(128)] + [UNSET]
        for mode in Mode
    ]
)
"""Whether a bank holds drums, by mode and bank MSB.

The last column is the one that `UNSET` picks.
"""
_DEFAULT_BANKS = np.array([[default_bank(mode, drums) for drums in (False, True)] for mode in Mode])


def part_state(song: Song, rows: IntsLike) -> "PartState":
    """The state of each channel event's part, once that event has been played."""
    rows, records = as_rows(rows), song.records
    parts = part_numbers(ports(song).synth_of(rows), records.p0[rows])
    return PartState(song, parts, lambda which: moments(records.time[rows[which]], rows[which]))


def part_state_at(song: Song, tracks: IntsLike, channels: IntsLike, ticks: IntsLike) -> "PartState":
    """The state that a new note would meet, after all else at its tick."""
    tracks, channels, ticks = np.broadcast_arrays(*map(np.atleast_1d, (tracks, channels, ticks)))
    parts = part_numbers(ports(song).synth_at(tracks, ticks), channels)
    return PartState.at(song, parts, moments(ticks, LAST_ROW))


def drum_notes(song: Song) -> Mask:
    """For each of `Song.notes`, whether it is on a drum part."""
    return song.derived("drum notes", lambda: are_drums(song, song.notes.on_row))


def are_drums(song: Song, rows: Ints) -> Mask:
    """Whether each of these channel events is on a drum part."""
    if (channels := steady_drum_channels(song)) is None:
        return part_state(song, rows).is_drum
    return is_among(song.records.p0[rows], as_rows(channels))


def is_drum(song: Song) -> Mask:
    """For every row, whether it is on a drum part. A note's end counts as its start does."""

    def find() -> Mask:
        if (channels := steady_drum_channels(song)) is not None:
            return is_among(song.records.p0, as_rows(channels))
        state = part_state(song, np.arange(len(song)))
        drums = state.is_drum
        if state.drums_change:
            ends = np.flatnonzero(is_note_off(song.records) & (song.partner >= 0))
            drums[ends] = drums[song.partner[ends]]
        return drums

    return song.derived("is drum", find)


def steady_drum_channels(song: Song) -> list[int] | None:
    """The drum channels, where the channel alone decides: as in most songs. Otherwise None."""

    def find() -> list[int] | None:
        if len(ports(song).numbers) > 1 or drums_change(song):
            return None
        drums = part_state_at(song, 0, CHANNELS, 0).is_drum
        return [channel for channel in CHANNELS if drums[channel]]

    return song.lasting("steady drum channels", find)


def drums_change(song: Song) -> bool:
    return part_state(song, []).drums_change


class PartState(PartSettings):
    """A part's settings, and what follows from them: drums, MPE zones and the bend range."""

    @cached_property
    def is_drum(self) -> Mask:
        usual, changes, changing = self._derived("drums", self._drum_parts)
        drums: Mask = usual[self.part]
        if changing.any() and len(asked := np.flatnonzero(changing[self.part])):
            state = PartState.at(self._song, self.part[asked], self._moments_of(asked))
            said = state._held(changes)[1]
            drums[asked] = np.where(said == UNSET, drums[asked], said) & (state.mpe_manager < 0)
        return drums

    def plays_other_sound(self, other: "PartState") -> Mask:
        """Where the two states differ in patch, or in being drums.

        The bank that a mode starts with counts the same whether or not the song selects it.
        """
        differs: Mask = self.patch != other.patch
        if differs.any():
            differs &= self._patch_in_mode() != other._patch_in_mode()
        differs |= self.is_drum != other.is_drum
        return differs

    def _patch_in_mode(self) -> Ints:
        is_default = self.bank_msb == _DEFAULT_BANKS[self.mode, self.is_drum.astype(np.intp)]
        return np.where(is_default, self.patch & 0x3FFF, self.patch)

    @property
    def drums_change(self) -> bool:
        """Whether `is_drum` ever changes for any part of the song."""
        return bool(self._derived("drums", self._drum_parts)[2].any())

    @cached_property
    def mpe_manager(self) -> Ints:
        """The manager channel of the MPE zone that the channel is in: 0, 15 or `UNSET`."""
        return self._zone[1]

    @property
    def is_mpe_member(self) -> Mask:
        member: Mask = (self.mpe_manager != UNSET) & (self.mpe_manager != self.channel)
        return member

    @property
    def bend_range(self) -> Floats:
        """The bend range in semitones either way. The members of an MPE zone share theirs."""
        zone_moment, member = self._zone[0], self.is_mpe_member
        shared = self._as_zone() if member.any() else self
        coarse, fine = (shared._held(self._bend_ranges(n), zone_moment)[1] for n in cc.DATA_ENTRIES)
        default = np.where(member, cc.MPE_BEND_RANGE, cc.DEFAULT_BEND_RANGE)
        reach: Floats = np.where(coarse == UNSET, default, coarse) + np.maximum(fine, 0) / 100
        return reach

    @property
    def sound_changes(self) -> History:
        """Each moment at which a part of the song gets another patch, or starts or stops drums."""

        def gather() -> History:
            resets = self._events.resets.entries
            parts = (resets.keys[:, None] * SLOTS + np.arange(SLOTS)).ravel()
            candidates = History(
                Entries(parts, resets.moments.repeat(SLOTS), parts),
                self.history(Kind.PROGRAM).entries,
                self._events.sysex(PartParameter.DRUMS),
            ).entries
            was = self._of(candidates._replace(moments=candidates.moments - 1))
            now = self._of(candidates)
            return History(candidates.take(was.plays_other_sound(now)))

        return self._derived("sound changes", gather)

    def _rpn_entries(self, rpn: int, controller: int) -> Entries:
        entries = self._events.controller(controller)
        if not len(entries.keys):
            return entries
        return entries.take(self._of(entries).parameter == cc.REGISTERED | rpn)

    def _bend_ranges(self, controller: int) -> History:
        def gather() -> History:
            entries = self._rpn_entries(cc.BEND_RANGE_RPN, controller)
            entries = entries._replace(keys=self._of(entries)._as_zone().part)
            sysex = self._events.sysex(PartParameter.BEND_RANGE)
            more = [sysex._replace(values=np.abs(sysex.values - 64))] * (controller == cc.DATA_MSB)
            return History(entries, *more)

        return self._derived(("bend range", controller), gather)

    @property
    def _zone_sizes(self) -> History:
        return self._derived("zones", lambda: History(self._rpn_entries(cc.MPE_RPN, cc.DATA_MSB)))

    @cached_property
    def _zone(self) -> tuple[Ints, Ints]:
        """When the channel's MPE zone was set up, and its manager. The newer of two zones wins."""
        moment, manager = np.full((2, len(self.part)), UNSET)
        if not len(self._zone_sizes):
            return moment, manager
        for candidate in cc.MPE_MANAGERS:
            managing = PartState.at(self._song, self.part - self.channel + candidate, self.moment)
            when, members = managing._held(self._zone_sizes)
            inside = (members > 0) & (abs(self.channel - candidate) <= members) & (when > moment)
            moment[inside], manager[inside] = when[inside], candidate
        return moment, manager

    def _as_zone(self) -> "PartState":
        """The same state, with the first member of an MPE zone standing for all its members."""
        first = self.part - self.channel + np.where(self.mpe_manager == cc.LOWER_MANAGER, 1, 14)
        return PartState.at(self._song, np.where(self.is_mpe_member, first, self.part), self.moment)

    def _drum_parts(self) -> tuple[Mask, History, Mask]:
        """By part: whether it has drums after a reset, what changes that, and whether any does."""
        port_numbers = self._events.ports.numbers
        usual = np.tile(np.arange(SLOTS) == DRUM_CHANNEL, (len(port_numbers), 1))
        for (port, channel), drums in self._song.drum_marks.items():
            usual[port_numbers == port, channel] = drums

        part_modes = self._events.sysex(PartParameter.DRUMS)
        part_modes = part_modes._replace(values=np.minimum(part_modes.values, 1))
        programs = self.history(Kind.PROGRAM).entries
        state = self._of(programs)
        bank_moment, bank = state._controller(cc.BANK_MSB)
        mode_moment, part_mode = state._held(History(part_modes))
        # Setting the part's mode overrules a bank that was selected before it.
        by_bank = _BANK_IS_DRUMS[state.mode, np.where(bank_moment > mode_moment, bank, UNSET)]
        programs = programs._replace(values=np.where(by_bank == UNSET, part_mode, by_bank))
        changes = History(part_modes, programs)

        parts, _, said = changes.entries
        changing = np.zeros_like(usual)
        changing[self._zone_sizes.entries.keys // SLOTS] = True
        changing.ravel()[parts[(said != UNSET) & (said != usual.ravel()[parts])]] = True
        changing[:, -1] = False
        return usual.ravel(), changes, changing.ravel()
