"""Rules about the times within a track."""

from typing import NamedTuple

import numpy as np

from midicsv_gui.checks import reach
from midicsv_gui.checks.cells import Cells
from midicsv_gui.checks.finding_context import FindingContext
from midicsv_gui.checks.layout import OUTSIDE, Track, is_time, layout_of
from midicsv_gui.checks.placing import slotting
from midicsv_gui.checks.rule import Fix, Rule
from midicsv_gui.song.arrays import Ints, as_rows, distinct, mask_of, runs
from midicsv_gui.song.disorder import misplaced
from midicsv_gui.song.draft import Draft
from midicsv_gui.song.edit import Edit
from midicsv_gui.song.finding import Severity
from midicsv_gui.song.kinds import MAX_VLQ, Kind, is_event
from midicsv_gui.song.records import MISSING, Col, Records
from midicsv_gui.song.song import Song

_MOST_BRIDGES = 64
"""A gap that needs more filler events than this is no rest, but a mistake."""


class _Faults(NamedTuple):
    """The rising rows of each kind of fault. A track's timeline is its events and its End_track."""

    misplaced: Ints
    untimed: Ints
    """Rows within a track that are not its events, or have no usable time."""
    after_gaps: Ints
    gaps: Ints
    """The ticks of silence before each of `after_gaps`."""


_NO_FAULTS = _Faults(*[as_rows([])] * len(_Faults._fields))


def _faults(song: Song) -> _Faults:
    def find() -> _Faults:
        tracks = [_track_faults(song.records, track) for track in layout_of(song).tracks]
        return _Faults(*map(np.concatenate, zip(_NO_FAULTS, *tracks, strict=True)))

    return song.derived("time faults", find)


def _track_faults(records: Records, track: Track) -> _Faults:
    first, stop = track.first_event, track.last + 1
    times, timed = records.time[first:stop], is_event(records.kind[first:stop])
    timed &= records.track[first:stop] == track.number
    if track.end == track.last:
        timed[-1] = True
    if timed.all() and _rise_gently(times):
        return _NO_FAULTS
    timed &= is_time(times)
    untimed = np.flatnonzero(~timed)
    if len(untimed):
        times = times[timed]

    def rows(indices: Ints) -> Ints:
        # The few rows without a time are quicker to count than the many with one.
        passed = np.searchsorted(untimed - np.arange(len(untimed)), indices, side="right")
        return first + indices + passed

    out = misplaced(times)
    if times.max(initial=0) <= MAX_VLQ:
        return _Faults(rows(out), first + untimed, out[:0], out[:0])
    gaps = np.diff(np.delete(times, out), prepend=0).astype(np.int64)
    long = np.flatnonzero(gaps > MAX_VLQ)
    after_gaps = long + np.searchsorted(out - np.arange(len(out)), long, side="right")
    return _Faults(rows(out), first + untimed, rows(after_gaps), gaps[long])


def _rise_gently(times: Ints) -> bool:
    """Whether the times are in order, and none is out of range or can follow a long gap."""
    return not len(times) or bool(
        times[0] >= 0 and times[-1] <= MAX_VLQ and (times[1:] >= times[:-1]).all()
    )


def _disorderly(song: Song) -> Ints:
    return song.derived("disorderly rows", lambda: distinct(np.concatenate(_faults(song)[:2])))


def _orderly_neighbours(song: Song, rows: Ints) -> tuple[Ints, Ints]:
    """The nearest rows above and below each misplaced row that are not amiss themselves."""
    starts, stops = song.derived("disorderly stretches", lambda: runs(_disorderly(song)))
    stretch = np.searchsorted(stops, rows, side="right")
    return starts[stretch] - 1, stops[stretch]


def _explain_disorder(context: FindingContext) -> str:
    track, time = layout_of(context.song).track_at(context.row), context.song.records.time
    [above], [below] = _orderly_neighbours(context.song, as_rows(context.row))
    if context.row == track.end:
        return f"The track ends at {context.value}, before its last event at {time[above]}."
    if above >= track.first_event and context.value < time[above]:
        return f"Time {context.value} is earlier than {time[above]}, the time of the record above."
    return f"Time {context.value} is later than {time[below]}, the time of the record below."


def _sort(song: Song, cells: Cells) -> Edit:
    """End_track stays last, and takes the time of the last event if that is later."""
    records, layout = song.records, layout_of(song)
    order = np.arange(len(song))
    end_times = {}
    for track, rows in layout.tracks_with(cells.rows):
        first, stop = track.first_event, track.last + 1
        if track.end == track.last:
            stop -= 1
            latest = records.time[rows].max()
            latest = layout.last_event_time(track) if rows[-1] == track.end else latest
            if 0 <= records.time[track.end] < latest:
                end_times[track.end] = int(latest)
        order[first:stop] = first + _order_within(song, first, stop, rows[rows < stop])
    later = Edit.set_cells(list(end_times), {Col.TIME: list(end_times.values())})
    return later + Edit.reorder(order)


def _order_within(song: Song, first: int, stop: int, moving: Ints) -> Ints:
    """The new order of a track's rows, planned on a copy that has no other faults."""
    rows = song.records.take(slice(first, stop))
    amiss = _disorderly(song)
    counts = ~mask_of(amiss[(amiss >= first) & (amiss < stop)] - first, len(rows))
    counts[moving - first] = True
    tidy = rows.with_columns(
        {
            Col.TRACK: 1,
            Col.TIME: np.where(counts, rows.time, MISSING),
            Col.KIND: np.where(counts, rows.kind, int(Kind.COMMENT)),
            Col.PAYLOAD: 0,
        }
    )
    draft = Draft(Song(Records.concat([Records.build(1, 0, Kind.START_TRACK), tidy])))
    if len(moving):
        draft.place(moving - first + 1)
    return draft.edit("").carry(np.arange(-1, len(rows)), 0)[1:]


def _take_time_above(song: Song, cells: Cells) -> Edit:
    times = []
    for track, rows in layout_of(song).tracks_with(cells.rows):
        above, _ = _orderly_neighbours(song, rows)
        times.append(np.where(above >= track.first_event, song.records.time[above], 0))
    return Edit.set_cells(cells.rows, {Col.TIME: np.concatenate(times)})


def _gaps_before(song: Song, rows: Ints) -> Ints:
    faults = _faults(song)
    return faults.gaps[np.searchsorted(faults.after_gaps, rows)]


def _explain_gap(context: FindingContext) -> str:
    [gap] = _gaps_before(context.song, as_rows(context.row))
    return f"This record is {gap} ticks after the one before; a MIDI file holds up to {MAX_VLQ}."


def _bridge_gaps(song: Song, cells: Cells) -> Edit:
    gaps = _gaps_before(song, cells.rows)
    counts = (gaps - 1) // MAX_VLQ
    counts[counts > _MOST_BRIDGES] = 0
    rows = cells.rows.repeat(counts)
    # Each filler's number within its gap, from 1.
    steps = np.arange(len(rows)) - np.searchsorted(rows, rows) + 1
    times = song.records.time[rows] - gaps.repeat(counts) + steps * MAX_VLQ
    fillers = Records.build(layout_of(song).numbers[rows], times, Kind.TEXT)
    return Edit.insert_before(rows, fillers)


def _shorten_gaps(song: Song, cells: Cells) -> Edit:
    disorderly = _disorderly(song)
    edit = Edit()
    for track, rows in layout_of(song).tracks_with(cells.rows):
        later = np.setdiff1d(np.arange(rows[0], track.last + 1), disorderly, assume_unique=True)
        cuts = np.cumsum(_gaps_before(song, rows) - song.ticks_per_quarter)
        times = song.records.time[later] - cuts[np.searchsorted(rows, later, side="right") - 1]
        edit += Edit.set_cells(later, {Col.TIME: times})
    return edit


def _late(song: Song, *kinds: Kind) -> Cells:
    rows = song.records.rows_of(*kinds)
    times = song.records.time[rows]
    return Cells.of(rows[is_time(times) & (times != 0)], Col.TIME)


def _set_to_zero(song: Song, cells: Cells) -> Edit:
    return Edit.set_cells(cells.rows, {Col.TIME: 0})


def _move_to_start(song: Song, cells: Cells) -> Edit:
    layout = layout_of(song)
    rows = cells.rows[layout.numbers[cells.rows] != OUTSIDE]
    firsts = as_rows([layout.track_at(row).first_event for row in rows.tolist()])
    return _set_to_zero(song, cells) + slotting(song, rows, firsts)


RULES = (
    Rule(
        "nonzero-time",
        Severity.ERROR,
        "Time must be 0",
        "A Header, Start_track or End_of_file has a time other than 0.",
        lambda song: _late(song, Kind.HEADER, Kind.START_TRACK, Kind.END_OF_FILE),
        reach.own_row,
        lambda context: f"{context.spec.name} must have time 0, not {context.value}.",
        (Fix("Set the time to 0", _set_to_zero, safe=True),),
    ),
    Rule(
        "time-order",
        Severity.ERROR,
        "Time out of order",
        "Time goes back within a track. The fewest rows that explain it are named.",
        lambda song: Cells.of(_faults(song).misplaced, Col.TIME),
        reach.timeline,
        _explain_disorder,
        (
            Fix("Put in time order", _sort, safe=True),
            Fix("Take the time of the record above", _take_time_above),
        ),
    ),
    Rule(
        "delta-too-large",
        Severity.ERROR,
        "Gap too long",
        "More ticks lie between two events than a MIDI file can hold.",
        lambda song: Cells.of(_faults(song).after_gaps, Col.TIME),
        reach.timeline,
        _explain_gap,
        (
            Fix("Bridge the gap with empty texts", _bridge_gaps),
            Fix("Shorten the gap to a quarter note", _shorten_gaps),
        ),
    ),
    Rule(
        "late-event",
        Severity.WARNING,
        "Belongs at time 0",
        "A Sequence_number or SMPTE_offset is not at time 0.",
        lambda song: _late(song, Kind.SEQUENCE_NUMBER, Kind.SMPTE_OFFSET),
        reach.own_row,
        lambda context: f"{context.spec.name} belongs at time 0, not {context.value}.",
        (Fix("Move to the start of its track", _move_to_start, safe=True),),
    ),
)
