"""Where some changed notes come to lie among the notes around them."""

import numpy as np

from midicsv_gui.editing.notes.note_events import Company
from midicsv_gui.editing.notes.picked import Picked
from midicsv_gui.song.arrays import Ints, Mask, is_among
from midicsv_gui.song.grouping import grouped
from midicsv_gui.song.parts.history import Entries, History
from midicsv_gui.song.parts.ports import ports
from midicsv_gui.song.parts.synth_events import part_numbers
from midicsv_gui.song.records import Records
from midicsv_gui.song.song import Song


class NoteLayout:
    """Columns with the changed notes first, in their new places, and then the others."""

    def __init__(
        self, song: Song, picked: Picked, ons: Records, ends: Ints, copying: bool, all_keys: bool
    ) -> None:
        """`ons` are the new note-ons. The others are those of their channels and keys."""
        self._song, self._size, notes = song, picked.size, song.notes
        near = np.ones(len(notes), dtype=bool) if all_keys else is_among(notes.pitch, ons.p1)
        if not copying:
            near[song.notes.places(picked.on)] = False
        others = np.flatnonzero(near)
        others = others[is_among(notes.channel[others], ons.p0)]
        self.on_row = np.r_[picked.on, notes.on_row[others]]
        self._finished = np.r_[picked.off, notes.off_row[others]] >= 0
        self._old_end = np.r_[picked.ends(song), notes.end[others]]
        self._copying = copying
        staying, records = self.on_row[picked.size :], song.records
        self._track = np.r_[ons.track, records.track[staying]]
        self._pitch = np.r_[ons.p1, records.p1[staying]]
        self.start, self.end = np.r_[ons.time, notes.start[others]], np.r_[ends, notes.end[others]]
        synths = ports(song).synth_at(self._track, self.start)
        self._part = part_numbers(synths, np.r_[ons.p0, notes.channel[others]])

    def company(self) -> Company:
        return Company.of(self._song, self._part, self.start, self.end)

    def is_only_start(self, notes: Ints, since: Ints) -> Mask:
        """Whether no other note of its part starts from that tick up to each note's own."""
        starts = History(Entries(self._part, self.start, np.arange(len(self.start))))
        first = starts.next(self._part[notes], since - 1)[1]
        only: Mask = (first == notes) & (
            starts.last(self._part[notes], self.start[notes])[1] == notes
        )
        return only

    def clashes(self, same_key: bool) -> tuple[Ints, Ints]:
        """Successive notes of one part, or one key of it, that overlap now but did not before."""
        order, firsts = grouped([self._part, self._pitch][: 1 + same_key], [self.start])
        earlier, later = order[:-1], order[1:]
        changed = ~firsts[1:] & (np.minimum(earlier, later) < self._size)
        earlier, later = earlier[changed], later[changed]
        clash = self.end[earlier] >= self.start[later]
        earlier, later = earlier[clash], later[clash]
        clash = (self.end[earlier] > self._latest_end(earlier, later)) & self._finished[earlier]
        earlier, later = earlier[clash], later[clash]
        new = ~self._clashed(earlier, later, same_key)
        return earlier[new], later[new]

    def give_way(self, earlier: Ints, later: Ints) -> Mask:
        """End each earlier note where the later starts, if it is a changed one and has the room."""
        ends = self._latest_end(earlier, later)
        able: Mask = (earlier < self._size) & (ends > self.start[earlier])
        self.end[earlier[able]] = ends[able]
        return able

    def _latest_end(self, earlier: Ints, later: Ints) -> Ints:
        """Within a tick tracks are sent in turn, so an end in a later track needs a tick more."""
        ends: Ints = self.start[later] - (self._track[earlier] > self._track[later])
        return ends

    def _clashed(self, earlier: Ints, later: Ints, same_key: bool) -> Mask:
        one, other = (self._song.records.take(self.on_row[each]) for each in (earlier, later))
        met: Mask = (self._old_end[earlier] + (one.track > other.track) > other.time) & (
            self._old_end[later] + (other.track > one.track) > one.time
        )
        met &= (one.p0 == other.p0) & ((one.p1 == other.p1) | (not same_key))
        both_copies_or_neither = (earlier < self._size) == (later < self._size)
        return met & both_copies_or_neither if self._copying else met
