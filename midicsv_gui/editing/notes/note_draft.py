"""The one way to change notes. The roll, the table, the transforms and the API all use it."""

from collections.abc import Mapping

import numpy as np

from midicsv_gui.editing.notes.key_references import (
    follow_keys,
    with_glides_shifted,
    with_taken_prefixes,
)
from midicsv_gui.editing.notes.note_events import whole_notes
from midicsv_gui.editing.notes.note_order import with_offs_first
from midicsv_gui.editing.notes.note_placing import Placement
from midicsv_gui.editing.notes.note_sound import SoundKeeper, sound_setters
from midicsv_gui.editing.notes.picked import Picked
from midicsv_gui.editing.outcome import Omission, Outcome
from midicsv_gui.editing.port_switches import sending_to
from midicsv_gui.song.arrays import Ints, IntsLike, as_rows, distinct, is_among, mask_of
from midicsv_gui.song.draft import Draft, Slot
from midicsv_gui.song.edit import Edit
from midicsv_gui.song.kinds import Family, Kind, in_family
from midicsv_gui.song.notes.pairing import is_note, is_note_off, is_note_on
from midicsv_gui.song.parts.ports import ports, switches_ports
from midicsv_gui.song.records import Col, Records
from midicsv_gui.song.song import Song

NOTE_COLUMNS = (Col.TRACK, Col.TIME, Col.P0, Col.P1)
"""What a note's other records take from its note-on."""


class NoteDraft(Draft):
    """A draft in which notes stay whole and start as they did, or the outcome says otherwise.

    A note's end, key aftertouch and prefixes go with it and, with `bends`, so do the bend and
    pressure that belong to it. Cells that are set afterwards overrule that.
    """

    def __init__(self, song: Song, bends: bool = True) -> None:
        super().__init__(song)
        self._bends = bends
        self._omissions: list[Omission] = []
        self._carried: list[Ints] = [as_rows([])]
        """The rows that changed because their notes did."""
        self._copies: list[tuple[Ints, Ints]] = [(as_rows([]), as_rows([]))]
        """The rows of copied note-ons, and the places of their copies among the added events."""
        self._channels: list[Ints] = [as_rows([])]
        """Where notes may come to sound otherwise, from the tick `_since` on."""
        self._since = song.end_tick + 1

    def change_notes(
        self,
        picked: Picked,
        values: Mapping[Col, IntsLike],
        ends: Ints | None = None,
        *,
        trim: bool = False,
    ) -> int:
        """Give the note-ons new values in `NOTE_COLUMNS`. Without `ends`, lengths stay.

        With `trim`, a note ends early where it would run into the next on its key, or share a
        bend with the next on its channel. Returns how many notes get another start or end.
        """
        if not picked.size or not (values or ends is not None):
            return 0
        placed = Placement(self._song, picked, values, ends, bends=self._bends, trim=trim)
        self.set(placed.rows, placed.cells)
        self.set_slots(placed.rows, placed.slots)
        self._carried.append(placed.rows)
        self._omissions += placed.omissions
        if Col.P1 in values:
            following = follow_keys(self._song, picked.on, placed.cells[Col.P1][: picked.size])
            self._cells += following.edit
            self._omissions += following.omissions
        channels = self._song.records.p0[picked.on]
        if Col.TRACK in values or Col.P0 in values:
            self._watch(np.r_[channels, values.get(Col.P0, channels)], 0)
        elif Col.TIME in placed.cells:
            old = self._song.records.time[placed.rows]
            self._watch(channels, int(min(old.min(), placed.cells[Col.TIME].min())))
        return placed.retimed_notes

    def copy_notes(self, picked: Picked, values: Mapping[Col, IntsLike]) -> None:
        if not picked.size:
            return
        placed = Placement(self._song, picked, values, None, bends=self._bends, copying=True)
        copies = self._song.records.take(placed.rows).with_columns(placed.cells)
        if Col.P1 in values:
            semitones = copies.p1[: picked.size] - self._song.records.p1[picked.on]
            copies = with_glides_shifted(copies, semitones[placed.owners])
        order, first = np.argsort(placed.rows), sum(map(len, self._added))
        self._copies.append((picked.on, first + np.searchsorted(placed.rows[order], picked.on)))
        self._omissions += placed.omissions
        self.add(copies.take(order), placed.slots[order])
        self._watch(copies.p0, int(picked.starts(self._song).min()))

    def remove_notes(self, picked: Picked) -> None:
        rows = whole_notes(self._song, picked, self._bends)
        self.remove(rows)
        self._carried.append(rows)
        events = self._song.records.take(rows)
        if (bends := events.kind == int(Kind.PITCH_BEND)).any():
            self._watch(events.p0[bends], 0)

    def finish_notes(self, ons: Records, ends: IntsLike) -> None:
        """Add note-offs, written the way their track, or else the song, writes them."""
        if len(ons):
            self.add(note_offs_for(self._song, ons, ends))

    def add(self, events: Records, slots: IntsLike = Slot.USUAL) -> None:
        if len(events):
            super().add(events, slots)
        if is_note_on(events).any():
            self._watch(events.p0[in_family(events.kind, Family.CHANNEL)], int(events.time.min()))

    def outcome(self, label: str = "") -> Outcome:
        song, edit = self._song, self.edit(label)
        sources, places = (np.concatenate(each) for each in zip(*self._copies, strict=True))
        copies = self.added_rows[places]
        if self._sets(Col.P0, Col.P1) and is_note(song.records.take(self._touched())).any():
            ordered = with_offs_first(song, edit)
            copies, edit = Edit(ordered.steps[len(edit.steps) :]).follow(copies), ordered
        if switches_ports(song.records):
            switching = self._ports_kept(edit, sources, copies)
            copies, edit = switching.follow(copies), edit + switching
        channels = np.concatenate(self._channels)
        setters = self._setters(channels)
        settled = song.records.time[setters].max(initial=-1) < self._since
        if not len(channels) or (settled and not any(len(sound_setters(e)) for e in self._added)):
            return with_taken_prefixes(song, Outcome(edit, "", self._omissions))
        on_rows = song.notes.on_row[is_among(song.notes.channel, channels)]
        keeper = SoundKeeper(song, edit, on_rows, (sources, copies))
        # Where the user has changed programs or bends too, mending would undo what was asked.
        if not self._were_asked_for(setters):
            keeper.bring_programs_forward()
            if self._bends:
                keeper.restore_bends()
        return with_taken_prefixes(song, keeper.outcome().but(*self._omissions))

    def cells_only(self, label: str = "") -> Outcome:
        """The cells alone, with no row moved. This is for a row in a track that the song lacks."""
        return Outcome(self._cells.named(label))

    def _ports_kept(self, edit: Edit, sources: Ints, copies: Ints) -> Edit:
        """The records of a note that stays in its track go to the ports that they did."""
        song, after = self._song, self._song.after(edit)
        old = distinct(np.concatenate(self._carried))
        ends = song.partner[sources], after.partner[copies]
        old, new = np.r_[old, sources, ends[0]], np.r_[edit.follow(old), copies, ends[1]]
        kept = (old >= 0) & (new >= 0) & (song.records.track[old] == after.records.track[new])
        return sending_to(after, new[kept], ports(song).port_of(old[kept]))

    def _watch(self, channels: Ints, since: int) -> None:
        self._channels.append(channels)
        self._since = min(self._since, since)

    def _setters(self, channels: Ints) -> Ints:
        if not len(channels):
            return channels
        records = self._song.records
        rows = sound_setters(records)
        own = is_among(records.p0[rows], channels) | ~in_family(records.kind[rows], Family.CHANNEL)
        return rows[own]

    def _touched(self) -> Ints:
        return np.concatenate([*self._removed, *(step.rows for step in self._cells.steps)])

    def _were_asked_for(self, setters: Ints) -> bool:
        size = len(self._song)
        asked = mask_of(self._touched(), size) & ~mask_of(np.concatenate(self._carried), size)
        return bool(asked[setters].any())


def note_offs_for(song: Song, ons: Records, times: IntsLike) -> Records:
    records = song.records
    offs = is_note_off(records)
    own = offs & (records.track == ons.track[0])
    examples = own if own.any() else offs
    kind = records.kind[examples.argmax()] if examples.any() else Kind.NOTE_OFF
    return Records.build(ons.track, times, kind, ons.p0, ons.p1, 0)
