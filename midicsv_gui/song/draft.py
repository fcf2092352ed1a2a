"""Building an Edit that leaves every track in time order."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Mapping
from enum import IntEnum

import numpy as np

from midicsv_gui.errors import MidiCsvError
from midicsv_gui.song.arrays import Ints, IntsLike, Mask, as_rows, distinct, mask_of
from midicsv_gui.song.edit import Edit
from midicsv_gui.song.edit_steps import SetCells
from midicsv_gui.song.grouping import groups, sorted_order
from midicsv_gui.song.kinds import is_event
from midicsv_gui.song.notes.pairing import is_note, is_note_off, is_note_on, pair_notes
from midicsv_gui.song.records import MISSING, Col, Records
from midicsv_gui.song.song import Song
from midicsv_gui.song.tracks import TrackSpan, track_spans


class Slot(IntEnum):
    """A place among the events of one tick."""

    USUAL = 0
    FIRST = 1
    LAST = 2


class Draft:
    """Collects changes, all in the row numbers of the song as it is now.

    Events that are added, or whose time or track changes, go to their place in their track, and
    End_track moves later if it has to. No other row moves. Among the events already at a tick,
    a note-off goes first, a note-on last, and anything else just before the note-ons. Events
    that all move by the same time keep their order among themselves.
    """

    def __init__(self, song: Song) -> None:
        self._song = song.snapshot()
        self._cells = Edit()
        self._removed: list[Ints] = [as_rows([])]
        self._unplaced: list[Ints] = [as_rows([])]
        self._added: list[Records] = []
        self._slots: list[tuple[Ints, Ints]] = []
        self._added_slots: list[Ints] = [as_rows([])]
        self.added_rows = as_rows([])
        """Once the edit is built: the row that each added event has after it."""

    def set(self, rows: IntsLike, values: Mapping[Col, IntsLike]) -> None:
        self._cells += Edit.set_cells(rows, values)

    def set_records(self, rows: IntsLike, records: Records) -> None:
        self._cells += Edit.set_records(rows, records)

    def remove(self, rows: IntsLike) -> None:
        self._removed.append(as_rows(rows))

    def add(self, events: Records, slots: IntsLike = Slot.USUAL) -> None:
        """Events at one tick keep the order given, except that note-offs come first."""
        self._added.append(events)
        self._added_slots.append(np.broadcast_to(slots, len(events)))

    def set_slots(self, rows: Ints, slots: Ints) -> None:
        """Where in their tick these events go if they move."""
        self._slots.append((rows, slots))

    def place(self, rows: IntsLike) -> None:
        """Move these events to their place even though their time has not changed."""
        self._unplaced.append(as_rows(rows))

    def edit(self, label: str) -> Edit:
        """Raises MidiCsvError if an event is bound for a track that the song does not have."""
        removed = distinct(np.concatenate(self._removed))
        edit = self._cells.named(label)
        if self._added or len(self._unplaced) > 1 or self._sets(Col.TRACK, Col.TIME):
            placing = self._placing(edit.apply(self._song.records).after, removed)
            return edit + placing
        return edit + Edit.remove(removed)

    def _sets(self, *cols: Col) -> bool:
        return any(getattr(step, "values", {}).keys() & cols for step in self._cells.steps)

    def _placing(self, records: Records, removed: Ints) -> Edit:
        moving = self._moving_rows(records, removed)
        added = Records.concat(self._added)
        loose = Records.concat([records.take(moving), added])
        leaving = distinct(np.r_[removed, moving])
        staying = ~mask_of(leaving, len(records))
        slots = self._slots_of(records, moving, added, loose)
        before, longer_tracks = _places(records, staying, loose, slots)

        together = not len(added) and self._move_together(records, moving)
        order = sorted_order([before, loose.time, (slots != int(Slot.FIRST)) | together])
        final = np.empty(len(loose), dtype=np.intp)
        final[order] = (
            before[order] - np.searchsorted(leaving, before[order]) + np.arange(len(order))
        )
        self.added_rows = final[len(moving) :]
        new_order = np.argsort(final[len(moving) :], kind="stable")
        inserted = final[len(moving) :][new_order]
        targets = final[: len(moving)] - np.searchsorted(inserted, final[: len(moving)])
        return (
            longer_tracks
            + Edit.remove(removed)
            + Edit.move(moving - np.searchsorted(removed, moving), targets)
            + Edit.insert(inserted, added.take(new_order))
        )

    def _moving_rows(self, records: Records, removed: Ints) -> Ints:
        old = self._song.records
        moving = [*self._unplaced]
        few = self._cells.row_count < len(records) // 16
        written = self._cells.written_rows(SetCells) if few else slice(None)
        for col in (Col.TRACK, Col.TIME):
            if records.columns[col] is not old.columns[col]:
                changed = np.flatnonzero(records.columns[col][written] != old.columns[col][written])
                moving.append(changed if isinstance(written, slice) else written[changed])
        rows = distinct(np.concatenate(moving))
        rows = rows[~np.isin(rows, removed)] if len(removed) else rows
        timed: Mask = records.time[rows] != MISSING
        return rows[is_event(records.kind[rows]) & timed]

    def _slots_of(self, records: Records, moving: Ints, added: Records, loose: Records) -> Ints:
        slots = np.zeros(len(loose), dtype=np.int8)
        if self._slots:
            by_row = np.zeros(len(records), dtype=np.int8)
            for rows, chosen in self._slots:
                by_row[rows] = chosen
            slots[: len(moving)] = by_row[moving]
        slots[len(moving) :] = np.concatenate(self._added_slots)
        slots[is_note(loose)] = int(Slot.LAST)
        slots[is_note_off(loose) & ~self._instant(records, moving, added)] = int(Slot.FIRST)
        return slots

    def _move_together(self, records: Records, moving: Ints) -> bool:
        old = self._song.records
        shifts = records.time[moving] - old.time[moving]
        one_shift = len(shifts) and shifts[0] and (shifts == shifts[0]).all()
        return bool(one_shift and np.array_equal(records.track[moving], old.track[moving]))

    def _instant(self, records: Records, moving: Ints, added: Records) -> Mask:
        """Ends of notes without length, whose off has to stay behind their on."""
        partner = self._song.partner[moving] if len(moving) else moving
        pairs = pair_notes(added)
        return np.concatenate(
            [
                (partner >= 0) & (records.time[partner] == records.time[moving]),
                (pairs >= 0) & (added.time[pairs] == added.time),
            ]
        )


def add_events(song: Song, events: Records, replaced: IntsLike = ()) -> Edit:
    """Put each event at its time in its track, and remove the `replaced` rows."""
    draft = Draft(song)
    draft.remove(replaced)
    draft.add(events)
    return draft.edit("")


def _places(records: Records, staying: Mask, loose: Records, slots: Ints) -> tuple[Ints, Edit]:
    """The row that each loose event goes in front of, and the edit that makes room in time."""
    spans = {span.number: span for span in reversed(track_spans(records))}
    before = np.empty(len(loose), dtype=np.intp)
    ends: dict[int, int] = {}
    for number, group in groups(loose.track):
        if number not in spans:
            raise MidiCsvError(f"The song has no track {number}.")
        span, events = spans[number], loose.take(group)
        before[group] = _places_in_track(records, staying, span, events, slots[group])
        if span.closed and (last := int(events.time.max())) > records.time[span.stop]:
            ends[span.stop] = last
    return before, Edit.set_cells(list(ends), {Col.TIME: list(ends.values())})


def _places_in_track(
    records: Records, staying: Mask, span: TrackSpan, events: Records, slots: Ints
) -> Ints:
    track = records.take(span.events)
    stays = staying[span.events] & (track.time != MISSING)

    def next_fixed(place: int) -> int:
        found = place + int(stays[place:].argmax()) if place < len(track) else place
        return found if found < len(track) and stays[found] else len(track)

    def time_from(place: int) -> float:
        return track.time.item(at) if (at := next_fixed(place)) < len(track) else math.inf

    # Only the stretch between the first and the last of the events matters.
    start = bisect_left(range(len(track)), events.time.min(), key=time_from)
    stop = bisect_right(range(len(track)), events.time.max(), lo=start, key=time_from)
    near, fixed = track.take(slice(start, stop)), np.flatnonzero(stays[start:stop])
    times = near.time[fixed]
    first = np.searchsorted(times, events.time, side="left")
    last = np.searchsorted(times, events.time, side="right")
    note_ons = np.r_[np.flatnonzero(is_note_on(near)[fixed]), len(fixed)]
    before_notes = np.minimum(last, note_ons[np.searchsorted(note_ons, first)])
    place = np.choose(slots, [before_notes, first, last])
    rows: Ints = span.start + 1 + np.r_[start + fixed, next_fixed(stop)][place]
    return rows
