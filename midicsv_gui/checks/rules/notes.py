"""Rules about how notes begin and end. Notes meet only within one track, channel and pitch."""

from typing import NamedTuple

import numpy as np

from midicsv_gui.checks import reach
from midicsv_gui.checks.cells import Cells
from midicsv_gui.checks.layout import is_time
from midicsv_gui.checks.placing import addition, relocation, slotting
from midicsv_gui.checks.rule import Fix, Rule, removal
from midicsv_gui.song.arrays import Ints, Mask
from midicsv_gui.song.edit import Edit
from midicsv_gui.song.finding import Severity
from midicsv_gui.song.kinds import Kind
from midicsv_gui.song.notes.pairing import (
    grouped_by_key,
    is_note,
    is_note_on,
    pair_notes,
    with_partners,
)
from midicsv_gui.song.records import Col, Records
from midicsv_gui.song.song import Song
from midicsv_gui.song.tracks import track_ends


def _is_playable(records: Records) -> Mask:
    """Notes with a channel, pitch or time that is an error get no warnings on top of it."""
    in_range: Mask = ((records.p0 >> 4) | (records.p1 >> 7)) == 0
    return in_range & is_note(records) & is_time(records.time)


class _Faults(NamedTuple):
    unended: Ints
    stray_offs: Ints
    instant: Ints
    overlapping: Ints
    restruck: Ints
    """Note-ons that stand before the off of the note before, at the same tick."""


def _strikes(records: Records, rows: Ints) -> tuple[Ints, Mask]:
    """The note-ons by key and then time, and which of them repeat the key of the one before."""
    if not len(rows):
        return rows, np.zeros(0, dtype=bool)
    rows, starts = grouped_by_key(records, rows)
    return rows, ~starts


def _faults(song: Song) -> _Faults:
    return song.derived("note faults", lambda: _agreed_faults(song.records, song.partner))


def _agreed_faults(records: Records, partner: Ints) -> _Faults:
    """Where time is out of order, only faults that the order of the rows shows as well.

    Otherwise one mistyped time would put a warning on every note that it jumps over.
    """
    by_time = _find_faults(records, partner)
    if not any(map(len, by_time)) or _notes_are_in_order(records):
        return by_time
    renumbered = records.with_columns({Col.TIME: np.arange(len(records))})
    row_partner = pair_notes(renumbered)
    by_row = _find_faults(renumbered, row_partner)
    instant = by_time.instant[partner[by_time.instant] == row_partner[by_time.instant]]
    witnesses = by_row._replace(instant=instant, restruck=by_row.overlapping)
    return _Faults(
        *(rows[np.isin(rows, also)] for rows, also in zip(by_time, witnesses, strict=True))
    )


def _notes_are_in_order(records: Records) -> bool:
    notes = is_note(records)
    tracks, times = records.track[notes], records.time[notes]
    same_track = tracks[1:] == tracks[:-1]
    rising = np.where(same_track, times[1:] >= times[:-1], tracks[1:] > tracks[:-1])
    return bool(rising.all() and is_time(times).all())


def _find_faults(records: Records, partner: Ints) -> _Faults:
    playable, struck, single = _is_playable(records), is_note_on(records), partner < 0
    ons, repeats = _strikes(records, np.flatnonzero(playable & struck & ~single))
    offs = partner[ons]
    starts, ends = records.time[ons], records.time[offs]
    instant = starts == ends
    too_soon = repeats[1:] & (starts[1:] == ends[:-1]) & (ons[1:] < offs[:-1]) & ~instant[:-1]
    return _Faults(
        unended=np.flatnonzero(playable & struck & single),
        stray_offs=np.flatnonzero(playable & ~struck & single),
        instant=ons[instant],
        overlapping=ons[1:][repeats[1:] & (starts[1:] < ends[:-1])],
        restruck=ons[1:][too_soon],
    )


def _neighbours(song: Song, rows: Ints, step: int, ended_only: bool) -> Ints:
    """For each note-on, the one before (-1) or after (1) it on the same key, or -1."""

    def find() -> Ints:
        records = song.records
        wanted = _is_playable(records) & is_note_on(records)
        ons, repeats = _strikes(
            records, np.flatnonzero(wanted & (song.partner >= 0) if ended_only else wanted)
        )
        earlier, later = ons[:-1][repeats[1:]], ons[1:][repeats[1:]]
        neighbours = np.full(len(records), -1, dtype=np.int32)
        neighbours[later if step < 0 else earlier] = earlier if step < 0 else later
        return neighbours

    return song.derived(("neighbouring notes", step, ended_only), find)[rows]


def _end_notes(song: Song, cells: Cells) -> Edit:
    """Where the key is struck again or else where the track ends; a mere double is deleted."""
    records = song.records
    ons = records.take(cells.rows)
    following = _neighbours(song, cells.rows, 1, ended_only=False)
    last = track_ends(records, ons.track)
    last = np.where(last > ons.time, last, ons.time + song.ticks_per_quarter)
    ends = np.where(following >= 0, records.time[following], last)
    offs = Records.build(ons.track, ends, Kind.NOTE_OFF, ons.p0, ons.p1, 0)
    doubles = Edit.remove(cells.rows[ends == ons.time])
    return doubles + addition(song.after(doubles), offs.take(ends != ons.time))


def _trim_overlaps(song: Song, cells: Cells) -> Edit:
    """Of two notes that start together, the shorter is deleted."""
    records = song.records
    earlier = _neighbours(song, cells.rows, -1, ended_only=True)
    together = records.time[earlier] == records.time[cells.rows]
    offs = song.partner[earlier[~together]]
    trimmed = records.take(offs).with_columns({Col.TIME: records.time[cells.rows[~together]]})
    doubles = Edit.remove(with_partners(song.partner, earlier[together]))
    return doubles + relocation(song.after(doubles), doubles.follow(offs), trimmed)


def _end_first(song: Song, cells: Cells) -> Edit:
    offs = song.partner[_neighbours(song, cells.rows, -1, ended_only=True)]
    return slotting(song, offs, cells.rows)


def _delete_notes(song: Song, cells: Cells) -> Edit:
    return Edit.remove(with_partners(song.partner, cells.rows))


def _lengthen(song: Song, cells: Cells) -> Edit:
    """Lengthen the notes, but no further than to the next note on their key."""
    time = song.records.time
    following = _neighbours(song, cells.rows, 1, ended_only=True)
    ends = time[cells.rows] + max(song.ticks_per_quarter // 8, 1)
    ends = np.where(following >= 0, np.minimum(ends, time[following]), ends)
    has_room = ends > time[cells.rows]
    offs = song.partner[cells.rows[has_room]]
    return relocation(song, offs, song.records.take(offs).with_columns({Col.TIME: ends[has_room]}))


_DELETE_NOTE = Fix("Delete the note", _delete_notes)

RULES = (
    Rule(
        "note-never-ended",
        Severity.WARNING,
        "Note never ended",
        "A note-on has no note-off.",
        lambda song: Cells.of(_faults(song).unended),
        reach.same_key,
        lambda context: f"{context.note} is never ended.",
        (Fix("End at its next strike or the track's end", _end_notes, safe=True), _DELETE_NOTE),
    ),
    Rule(
        "off-without-on",
        Severity.WARNING,
        "Off without an on",
        "A note-off ends no note of its track.",
        lambda song: Cells.of(_faults(song).stray_offs),
        reach.same_key,
        lambda context: f"{context.note} is ended here, but is not sounding.",
        (Fix("Delete the note-off", removal),),
    ),
    Rule(
        "overlapping-notes",
        Severity.WARNING,
        "Overlapping notes",
        "A note starts while another of the same pitch and channel is sounding.",
        lambda song: Cells.of(_faults(song).overlapping),
        reach.same_key,
        lambda context: f"{context.note} starts while it is still sounding, and may be cut short.",
        (Fix("End the earlier note where this one starts", _trim_overlaps),),
    ),
    Rule(
        "on-before-off",
        Severity.WARNING,
        "On before off",
        "At one tick, a note starts before the last one of its pitch is ended.",
        lambda song: Cells.of(_faults(song).restruck),
        reach.same_key,
        lambda context: (
            f"{context.note} starts before the note-off at the same tick, which silences it."
        ),
        (Fix("Put the note-off first", _end_first, safe=True),),
    ),
    Rule(
        "zero-length-note",
        Severity.WARNING,
        "Note without length",
        "A note ends at the tick where it starts.",
        lambda song: Cells.of(_faults(song).instant),
        reach.same_key,
        lambda context: f"{context.note} ends at the tick where it starts, and may not be heard.",
        (Fix("Lengthen to a 32nd note", _lengthen), _DELETE_NOTE),
    ),
)
