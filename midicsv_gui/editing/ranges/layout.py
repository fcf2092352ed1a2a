"""The rows of a rearranged song, gathered in any order, and the Edit that puts them in theirs."""

from collections.abc import Callable, Sequence
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from midicsv_gui.editing.port_switches import sending_to
from midicsv_gui.editing.ranges.pieces import END, Placed, Source
from midicsv_gui.editing.ranges.standing import standing
from midicsv_gui.song.arrays import Ints, IntsLike, Mask, as_rows
from midicsv_gui.song.edit import Edit
from midicsv_gui.song.grouping import sorted_order
from midicsv_gui.song.notes.pairing import is_note, is_note_off, is_note_on
from midicsv_gui.song.parts.history import Entries, History
from midicsv_gui.song.parts.ports import ports, switches_ports
from midicsv_gui.song.records import Col, Record, Records


class Phase(IntEnum):
    """The order of what a piece has at one tick."""

    LIFTS = 0
    LEFT_OVERS = 1
    SETTINGS = 2
    MUSIC = 3


class _Entries(NamedTuple):
    indices: Ints
    blocks: Ints
    times: Ints
    stages: Ints
    """The piece and the phase, as one number."""
    rows: Ints
    ports: Ints


class Layout:
    """An entry is a row of the song or an added event. Entries sort by block, time and rank.

    A block is a row that gives the file its structure, or the rows between two such. The rank goes
    by piece and phase, and then by the row that the entry came from.
    """

    def __init__(self, own: Source) -> None:
        self._own, self._song = own, own.song
        edges = np.flatnonzero(own.structure)
        sizes = np.diff(np.r_[0, np.c_[edges, edges + 1].ravel(), len(own.song)])
        self._blocks = np.arange(len(sizes), dtype=np.int32).repeat(sizes)
        self._track_blocks = self._blocks[[span.start for span in self._song.tracks]] + 1
        self._numbers = as_rows(self._song.track_numbers)
        self._columns: list[list[Ints]] = []
        self._sources = {own.song}
        self._entries = 0
        self._hanging = [as_rows([])]
        """The entries that lie at the end of their piece, or beyond it."""
        self._added: list[Records] = [own.song.records.take([])]
        self._count = len(own.song)
        """The index of the next added event. Those below the song's length are its rows."""
        self.copied_notes = self.copied_others = 0
        self.restruck = as_rows([])
        """Once the edit is built: the note-offs that were brought forward to the next strike."""

    def add_fixed(self, rows: Ints) -> None:
        self.add_rows(rows, np.zeros_like(rows), -1, Phase.MUSIC)

    def add_rows(self, rows: Ints, times: Ints, pieces: IntsLike, phase: Phase) -> None:
        self._add(rows, self._blocks[rows], times, pieces, phase, rows)

    def add_piece(self, source: Source, placed: Placed, copy: bool, last: int) -> None:
        rows, times, landings = placed
        self._sources.add(source.song)
        indices, blocks = rows, self._blocks[rows] if source is self._own else None
        if blocks is None:
            blocks = self._track_blocks[standing(source.song).tracks_of(rows)]
        if copy:
            events = source.song.records.take(rows)
            self.copied_notes += int(is_note_on(events).sum())
            self.copied_others += int((~is_note(events)).sum())
            indices = self._adopt(events)
        self._hanging.append(self._entries + np.flatnonzero(source.times[rows] >= last))
        self._add(indices, blocks, times, landings, Phase.MUSIC, rows, source)

    def add_events(self, events: Sequence[Record], tick: int, piece: int, phase: Phase) -> None:
        """Add new events at a tick. Their tracks are indices into `Song.tracks`."""
        if events:
            added = Records.of(events)
            indices = self._adopt(added.with_columns({Col.TRACK: self._numbers[added.track]}))
            self._add(indices, self._track_blocks[added.track], tick, piece, phase, indices)

    def edit(self, track_ends: Ints) -> tuple[Edit, Ints]:
        """The edit, and the time that each row of the song has after it: -1 if it is removed."""
        records, added = self._song.records, Records.concat(self._added)
        entries = _Entries(*map(np.concatenate, zip(*self._columns, strict=True)))
        self._end_restruck(entries, added)
        indices, blocks, times, stages, rows, _ = entries
        order = sorted_order([blocks, times, stages, rows])
        indices, times = indices[order], times[order]
        is_new = indices >= len(records)
        staying = indices[~is_new]
        new_times = np.full(len(records), -1, dtype=np.int64)
        new_times[staying] = times[~is_new]

        cells = np.where(self._own.timed & (new_times >= 0), new_times, records.time)
        last_entries = np.searchsorted(blocks, self._track_blocks, "right", order) - 1
        for span, end in zip(
            self._song.tracks, np.maximum(track_ends, times[last_entries]), strict=True
        ):
            if span.closed and records.time[span.stop] == self._own.times[span.stop]:
                cells[span.stop] = end
        changed = np.flatnonzero(cells != records.time)
        kept, in_order = new_times >= 0, (staying[1:] > staying[:-1]).all()
        inserted = added.take(indices[is_new] - len(records)).with_columns(
            {Col.TIME: times[is_new]}
        )
        edit = (
            Edit.set_cells(changed, {Col.TIME: cells[changed]})
            + Edit.remove(np.flatnonzero(~kept))
            + (Edit() if in_order else Edit.reorder((np.cumsum(kept) - 1)[staying]))
            + Edit.insert(np.flatnonzero(is_new), inserted)
        )
        if any(switches_ports(song.records) for song in self._sources):
            # The end of a note that reaches into another piece may find its track on another port.
            after, places = self._song.after(edit), np.argsort(order)
            hanging = np.concatenate(self._hanging)
            hanging = hanging[is_note_off(after.records)[places[hanging]]]
            edit += sending_to(after, places[hanging], entries.ports[hanging])
        return edit, new_times

    def _adopt(self, events: Records) -> Ints:
        self._added.append(events)
        self._count += len(events)
        return np.arange(self._count - len(events), self._count)

    def _add(
        self,
        indices: Ints,
        blocks: Ints,
        times: IntsLike,
        pieces: IntsLike,
        phase: Phase,
        rows: Ints,
        source: Source | None = None,
    ) -> None:
        stages = (np.asarray(pieces, dtype=np.int32) + 1) * len(Phase) + int(phase)
        port = ports(source.song).port_of(rows).astype(np.uint8) if source else np.uint8(0)
        self._columns.append(list(np.broadcast_arrays(indices, blocks, times, stages, rows, port)))
        self._entries += len(indices)

    def _end_restruck(self, entries: _Entries, added: Records) -> None:
        """A note that sounds on into another piece ends where that piece strikes its key."""
        indices, blocks, times, stages, _, port = entries

        def among(at: Ints, wanted: Callable[[Records], Mask]) -> tuple[Ints, Ints]:
            """The entries that are wanted, and a number for the synth, channel and key of each."""
            own = indices[at] < len(self._song)
            new = added.take(indices[at[~own]] - len(self._song))
            events = Records.concat([self._song.records.take(indices[at[own]]), new])
            at = np.r_[at[own], at[~own]]
            synths = blocks[at].astype(np.int64) if self._song.format == 2 else port[at].astype(int)
            keys = synths << 11 | (events.p0 & 15) << 7 | events.p1 & 127
            return at[wanted(events)], keys[wanted(events)]

        offs, ended = among(np.concatenate(self._hanging), is_note_off)
        if not len(offs):
            return
        near = (stages > stages[offs].min()) & (times <= times[offs].max())
        ons, keys = among(np.flatnonzero(near), is_note_on)
        strikes = History(Entries(keys, stages[ons].astype(np.int64) * END + times[ons], ons))
        struck = strikes.next(ended, (stages[offs].astype(np.int64) + 1) * END)[1]
        # Within a tick tracks are sent in turn, so an end in a later track needs a tick more.
        latest = times[struck] - (blocks[struck] < blocks[offs])
        cut = (struck >= 0) & (latest < times[offs])
        times[offs[cut]] = latest[cut]
        self.restruck = indices[offs[cut]]
