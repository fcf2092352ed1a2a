"""Seeing that each note still starts on its port, instrument and bend after an edit."""

import numpy as np

from midicsv_gui.editing.notes.note_events import Company
from midicsv_gui.editing.outcome import Omission, Outcome, omission
from midicsv_gui.midi import controllers as cc
from midicsv_gui.midi.messages import BEND_CENTRE
from midicsv_gui.song.arrays import Ints, Mask, as_rows, distinct, is_among
from midicsv_gui.song.draft import Draft
from midicsv_gui.song.edit import Edit
from midicsv_gui.song.kinds import Kind
from midicsv_gui.song.parts.history import UNSET, Entries, History, row_of, tick_of
from midicsv_gui.song.parts.part_state import PartState, part_state
from midicsv_gui.song.records import Col, Records
from midicsv_gui.song.song import Song
from midicsv_gui.words import counted

_NO_COPIES = as_rows([]), as_rows([])


def sound_setters(records: Records) -> Ints:
    """The rows of the events that can decide the port, instrument or bend of a note."""
    return records.rows_of(
        Kind.PROGRAM, Kind.PITCH_BEND, Kind.MIDI_PORT, Kind.SYSEX, Kind.SYSEX_PACKET
    )


def with_sound_changes(song: Song, outcome: Outcome) -> Outcome:
    """For an edit that is not about sound: also naming the notes that it makes start otherwise."""
    if not outcome.edit or not len(sound_setters(song.records)):
        return outcome
    return outcome.but(*SoundKeeper(song, outcome.edit, song.notes.on_row).changes())


class SoundKeeper:
    """Compares how notes start before and after an edit, and adds to the edit what mends that."""

    def __init__(
        self, song: Song, edit: Edit, on_rows: Ints, copies: tuple[Ints, Ints] = _NO_COPIES
    ) -> None:
        """`copies` are note-ons of the song, and the rows of their copies after the edit."""
        self._edit, self._after = edit, song.after(edit)
        followed = edit.follow(on_rows)
        self._old = np.r_[on_rows[followed >= 0], copies[0]]
        self._new = np.r_[followed[followed >= 0], copies[1]]
        self._was = part_state(song, self._old)
        self._now = part_state(self._after, self._new)
        self._done: list[str] = []

    def outcome(self) -> Outcome:
        return Outcome(self._edit, " ".join(self._done), self.changes())

    def changes(self) -> list[Omission]:
        was, now, rows = self._was, self._now, self._old
        moved = was.port != now.port
        bent = (was.bend != now.bend) | (
            (was.bend != BEND_CENTRE) & (was.bend_range != now.bend_range)
        )
        return [
            omission(rows[moved], "note", "Left {} playing on another port."),
            omission(rows[self._repatched() & ~moved], "note", "Left {} on another program."),
            omission(rows[bent & ~moved], "note", "Left {} starting on another pitch bend."),
        ]

    def bring_programs_forward(self) -> None:
        """Where a note has passed its own program change, and no note needs the one before."""
        was, now, records = self._was, self._now, self._after.records
        if not (wrong := self._repatched()).any():
            return
        own = self._edit.follow(np.where(was.program == UNSET, -1, row_of(was.program_moment)))
        coming = now.history(Kind.PROGRAM).next(now.part, now.moment)[0]
        rows = np.where(coming == UNSET, -1, row_of(coming))
        wanting = wrong & (rows >= 0) & (rows == own) & (records.kind[rows] == int(Kind.PROGRAM))
        wanting &= PartState.at(self._after, now.part, coming).reset_moment == now.reset_moment
        programs = distinct(rows[wanting])
        first = np.full(len(programs), np.iinfo(np.int64).max)
        np.minimum.at(first, np.searchsorted(programs, rows[wanting]), now.moment[wanting])
        others = ~wanting & np.isin(rows, programs)
        places = np.searchsorted(programs, rows[others])
        free = np.ones(len(programs), dtype=bool)
        free[places[tick_of(now.moment[others]) >= tick_of(first[places])]] = False
        if free.any():
            self._move_programs(programs[free], first[free])

    def restore_bends(self) -> None:
        """Put the bend that a note had in front of it, wherever that bends no other note."""
        was, now, after = self._was, self._now, self._after
        if not (was.bend != now.bend).any():
            return
        notes = after.notes
        near = np.flatnonzero(is_among(notes.channel, now.channel))
        parts = part_state(after, notes.on_row[near]).part
        starts_alone = Company.of(after, parts, notes.start[near], notes.end[near]).starts_alone
        free = np.isin(self._new, notes.on_row[near[starts_alone]])
        # Each bend that is added holds on, so it counts for the notes that follow.
        wanted = Entries(now.part[free], now.moment[free], was.bend[free])
        moment, bend = History(wanted).last(wanted.keys, wanted.moments - 1)
        bend = np.where(moment > now.bend_moment[free], bend, now.bend[free])
        needed = np.flatnonzero(free)[bend != wanted.values]
        needed = needed[np.argsort(self._new[needed])]
        if len(needed):
            ons = after.records.take(self._new[needed])
            bends = Records.build(ons.track, ons.time, Kind.PITCH_BEND, ons.p0, was.bend[needed])
            self._add(Edit.insert_before(self._new[needed], bends))
            self._done.append(f"Added {counted(len(needed), 'pitch bend')} to keep notes in tune.")

    def _repatched(self) -> Mask:
        """A note that was sent to another channel is meant to take that channel's instrument."""
        same_channel: Mask = self._was.channel == self._now.channel
        return self._was.plays_other_sound(self._now) & same_channel

    def _move_programs(self, programs: Ints, to: Ints) -> None:
        """Each goes in front of its moment, with the bank selects that it passes."""
        records = self._after.records
        banks = records.controller_rows(*cc.BANKS)
        selects, changes = part_state(self._after, banks), part_state(self._after, programs)
        moving = History(Entries(changes.part, changes.moment, to))
        bank_to = moving.next(selects.part, selects.moment)[1]
        passed = (bank_to != UNSET) & (bank_to < selects.moment)
        draft, rows = Draft(self._after), np.r_[banks[passed], programs]
        draft.set(rows, {Col.TIME: tick_of(np.r_[bank_to[passed], to])})
        draft.place(rows)
        self._add(draft.edit(""))
        self._done.append(f"Moved {counted(len(programs), 'program change')} along.")

    def _add(self, step: Edit) -> None:
        self._edit += step
        self._after, self._new = self._after.after(step), step.follow(self._new)
        self._now = part_state(self._after, self._new)
