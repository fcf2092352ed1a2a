"""Rules about where tracks begin and end, and how they are numbered."""

from dataclasses import replace

import numpy as np

from midicsv_gui.checks import reach
from midicsv_gui.checks.cells import NO_CELLS, Cells
from midicsv_gui.checks.finding_context import FindingContext
from midicsv_gui.checks.layout import OUTSIDE, Track, is_time, is_track_number, layout_of
from midicsv_gui.checks.placing import relocation, slotting
from midicsv_gui.checks.rule import Fix, Rule, removal
from midicsv_gui.checks.rules.interleaved_tracks import unless_mixed
from midicsv_gui.song.arrays import Ints, as_rows
from midicsv_gui.song.disorder import misplaced
from midicsv_gui.song.edit import Edit
from midicsv_gui.song.finding import Severity
from midicsv_gui.song.kinds import Family, Kind, in_family, is_event, is_kind
from midicsv_gui.song.records import Col, Record, Records
from midicsv_gui.song.song import Song


def _tracks(song: Song) -> list[Track]:
    return layout_of(song).tracks


def _owners(song: Song, cells: Cells) -> list[Track]:
    return [track for track, _ in layout_of(song).tracks_with(cells.rows)]


def _number(context: FindingContext) -> int:
    return layout_of(context.song).track_at(context.row).number


def _add_starts(song: Song, cells: Cells) -> Edit:
    tracks = _owners(song, cells)
    starts = [Record.of(track.number, 0, Kind.START_TRACK) for track in tracks]
    return Edit.insert_before([track.first for track in tracks], Records.of(starts))


def _add_ends(song: Song, cells: Cells) -> Edit:
    layout, tracks = layout_of(song), _owners(song, cells)
    ends = [Record.of(t.number, layout.last_event_time(t), Kind.END_TRACK) for t in tracks]
    return Edit.insert_before([track.last + 1 for track in tracks], Records.of(ends))


def _explain_misplaced_mark(context: FindingContext) -> str:
    side = "before the first" if context.spec.kind is Kind.START_TRACK else "after the last"
    return f"This {context.spec.name} belongs just {side} event of its track."


def _move_marks(song: Song, cells: Cells) -> Edit:
    layout = layout_of(song)
    owners = layout.misplaced_marks
    edges, end_times = [], {}
    for row in cells.rows.tolist():
        track = owners[row]
        edges.append(track.first if row == track.start else track.last)
        if row == track.end:
            end_times[row] = max(song.records.time.item(row), layout.last_event_time(track))
    later = Edit.set_cells(list(end_times), {Col.TIME: list(end_times.values())})
    ends = is_kind(song.records.kind[cells.rows], Kind.END_TRACK)
    return later + slotting(song, cells.rows, as_rows(edges), after=ends)


def _explain_spare_mark(context: FindingContext) -> str:
    if context.spec.kind is Kind.START_TRACK:
        return "This Start_track stands inside a track that has already begun."
    return "The track has another End_track."


def _due_numbers(song: Song, rows: Ints) -> Ints:
    framing = is_kind(song.records.kind[rows], Kind.HEADER, Kind.END_OF_FILE)
    return np.where(framing, 0, layout_of(song).numbers[rows])


def _find_wrong_numbers(song: Song) -> Cells:
    records, layout = song.records, layout_of(song)
    differing = records.track != layout.numbers
    differing |= is_kind(records.kind, Kind.HEADER, Kind.END_OF_FILE)
    differing[[*layout.spare_marks, *layout.misplaced_marks]] = False
    rows = np.flatnonzero(differing & ~in_family(records.kind, Family.LINE))
    due, stated = _due_numbers(song, rows), records.track[rows]
    return Cells.of(rows[(due != OUTSIDE) & (due != stated) & is_track_number(stated)], Col.TRACK)


def _explain_wrong_number(context: FindingContext) -> str:
    if context.spec.kind in (Kind.HEADER, Kind.END_OF_FILE):
        return f"{context.spec.name} must have track 0, not {context.value}."
    return f"This record says track {context.value}, but stands in track {_number(context)}."


def _renumber_rows(song: Song, cells: Cells) -> Edit:
    return Edit.set_cells(cells.rows, {Col.TRACK: _due_numbers(song, cells.rows)})


def _move_to_named_track(song: Song, cells: Cells) -> Edit:
    rows = cells.rows[is_event(song.records.kind[cells.rows])]
    return relocation(song, rows, song.records.take(rows))


def _move_inside(song: Song, cells: Cells) -> Edit:
    records = song.records
    rows = cells.rows[
        is_time(records.time[cells.rows]) & is_track_number(records.track[cells.rows])
    ]
    events = records.take(rows)
    events = events.with_columns({Col.TRACK: np.maximum(events.track, 1)})
    lacking = np.setdiff1d(events.track, [track.number for track in _tracks(song)])
    marks = np.tile([Kind.START_TRACK, Kind.END_TRACK], len(lacking))
    making = Edit.insert(_after_tracks(song), Records.build(lacking.repeat(2), 0, marks))
    return making + relocation(song.after(making), making.follow(rows), events)


def _after_tracks(song: Song) -> int:
    if tracks := _tracks(song):
        return tracks[-1].last + 1
    return 0 if song.header_row is None else song.header_row + 1


def _heads(song: Song) -> tuple[Ints, Ints]:
    """Each track's first row and its number."""
    tracks = _tracks(song)
    return as_rows([track.first for track in tracks]), as_rows([track.number for track in tracks])


def _find_track_disorder(song: Song) -> Cells:
    rows, numbers = _heads(song)
    # Of two tracks with one number the later counts as the lower, so that they are out of order.
    ranks = numbers * len(numbers) - np.arange(len(numbers))
    return Cells.of(rows[misplaced(ranks)], Col.TRACK)


def _explain_track_disorder(context: FindingContext) -> str:
    number = _number(context)
    if np.count_nonzero(_heads(context.song)[1] == number) > 1:
        return f"Another track has the number {number} too."
    return f"Track {number} is out of order; track numbers must rise."


def _find_skipped_numbers(song: Song) -> Cells:
    rows, numbers = _heads(song)
    steps = np.diff(numbers, prepend=0)
    return NO_CELLS if (steps[1:] <= 0).any() else Cells.of(rows[steps != 1], Col.TRACK)


def _explain_skipped_number(context: FindingContext) -> str:
    place = int(np.searchsorted(_heads(context.song)[0], context.row)) + 1
    return f"Track {_number(context)} will be track {place} in a MIDI file, which counts from 1."


def _renumber_tracks(song: Song, cells: Cells) -> Edit:
    records = song.records
    numbers = records.track.copy()
    in_tracks = records.kind <= int(Kind.START_TRACK)
    for place, track in enumerate(_tracks(song), 1):
        own = numbers[track.rows]
        own[(own == track.number) & in_tracks[track.rows]] = place
    rows = np.flatnonzero(numbers != records.track)
    return Edit.set_cells(rows, {Col.TRACK: numbers[rows]})


def _sort_tracks(song: Song, cells: Cells) -> Edit:
    """Whatever stands between two tracks, such as a comment, travels with the later one."""
    tracks = _tracks(song)
    stops = [track.last + 1 for track in tracks]
    first = tracks[0].first
    numbers = np.repeat([track.number for track in tracks], np.diff([first, *stops]))
    order = np.arange(len(song))
    order[first : stops[-1]] = first + np.argsort(numbers, kind="stable")
    return Edit.reorder(order)


_RENUMBER = Fix("Number the tracks in the order they stand", _renumber_tracks, safe=True)

_RULES = (
    Rule(
        "extra-track-mark",
        Severity.ERROR,
        "Second Start_track or End_track",
        "A track has more than one Start_track or End_track.",
        lambda song: Cells.of(layout_of(song).spare_marks),
        reach.arrangement,
        _explain_spare_mark,
        (Fix("Delete the extra record", removal, safe=True),),
    ),
    Rule(
        "missing-start-track",
        Severity.ERROR,
        "No Start_track",
        "A track has an End_track but no Start_track.",
        lambda song: Cells.of([track.first for track in _tracks(song) if track.start is None]),
        reach.arrangement,
        lambda context: f"Track {_number(context)} begins here without a Start_track.",
        (Fix("Add Start_track", _add_starts, safe=True),),
    ),
    Rule(
        "missing-end-track",
        Severity.ERROR,
        "No End_track",
        "A track has a Start_track but no End_track.",
        lambda song: Cells.of([track.last for track in _tracks(song) if track.end is None]),
        reach.arrangement,
        lambda context: f"Track {_number(context)} ends here without an End_track.",
        (Fix("Add End_track", _add_ends, safe=True),),
    ),
    Rule(
        "misplaced-track-mark",
        Severity.ERROR,
        "Misplaced Start_track or End_track",
        "A Start_track or End_track is not at the edge of its track's events.",
        lambda song: Cells.of(list(layout_of(song).misplaced_marks)),
        reach.arrangement,
        _explain_misplaced_mark,
        (Fix("Move to the edge of the track", _move_marks, safe=True),),
    ),
    Rule(
        "wrong-track",
        Severity.ERROR,
        "Wrong track number",
        "A record's number is not that of the track it stands in.",
        _find_wrong_numbers,
        reach.arrangement,
        _explain_wrong_number,
        (
            Fix("Set to the track it stands in", _renumber_rows, safe=True),
            Fix("Move to the track it names", _move_to_named_track),
        ),
    ),
    Rule(
        "outside-track",
        Severity.ERROR,
        "Event outside a track",
        "An event does not stand between a Start_track and an End_track.",
        lambda song: Cells.of(layout_of(song).outside),
        reach.arrangement,
        lambda context: f"This {context.spec.name} is not between a Start_track and its End_track.",
        (Fix("Move into its track", _move_inside, safe=True), Fix("Delete the event", removal)),
    ),
    Rule(
        "track-order",
        Severity.ERROR,
        "Tracks out of order",
        "Track numbers do not rise, or two tracks share one.",
        _find_track_disorder,
        reach.arrangement,
        _explain_track_disorder,
        (_RENUMBER, Fix("Sort the tracks by number", _sort_tracks)),
    ),
    Rule(
        "skipped-track-number",
        Severity.WARNING,
        "Skipped track number",
        "Tracks are not numbered 1, 2, 3 and so on, as they will be in a MIDI file.",
        _find_skipped_numbers,
        reach.arrangement,
        _explain_skipped_number,
        (_RENUMBER,),
    ),
)

RULES = tuple(replace(rule, find=unless_mixed(rule.find)) for rule in _RULES)
