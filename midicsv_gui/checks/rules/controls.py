"""Rules about controllers whose effect depends on what comes before or after."""

import numpy as np

from midicsv_gui.checks import reach
from midicsv_gui.checks.cells import Cells
from midicsv_gui.checks.layout import is_time
from midicsv_gui.checks.placing import slotting
from midicsv_gui.checks.rule import Fix, Rule
from midicsv_gui.editing.setting_events import is_controller
from midicsv_gui.midi import controllers as cc
from midicsv_gui.song.arrays import Ints, Mask, group_starts
from midicsv_gui.song.edit import Edit
from midicsv_gui.song.finding import Severity
from midicsv_gui.song.grouping import group_ends, grouped
from midicsv_gui.song.kinds import Kind, is_kind
from midicsv_gui.song.parts.history import LAST_ROW, moments
from midicsv_gui.song.parts.part_state import PartState, part_state
from midicsv_gui.song.records import Col, Record, Records
from midicsv_gui.song.song import Song

_SYNTH_KINDS = (Kind.HEADER, Kind.START_TRACK, Kind.MIDI_PORT, Kind.SYSEX, Kind.SYSEX_PACKET)
"""What decides which synth an event reaches, and when that synth is reset."""


def _playable(records: Records, marked: Mask) -> Ints:
    rows = np.flatnonzero(marked)
    usable: Mask = is_time(records.time[rows]) & (records.p0[rows] >> 4 == 0)
    return rows[usable]


def _find_held_pedals(song: Song) -> Cells:
    records = song.records
    rows = _playable(records, is_controller(records, (cc.SUSTAIN,)))
    if not len(rows):
        return Cells.of(rows)
    parts = part_state(song, rows).part
    order, firsts = grouped([parts], [records.time[rows]])
    last = order[group_ends(firsts)]
    at_end = PartState.at(song, parts[last], moments(np.full(len(last), song.end_tick), LAST_ROW))
    return Cells.of(np.sort(rows[last[at_end.controller(cc.SUSTAIN) >= cc.ON]]))


def _release_pedals(song: Song, cells: Cells) -> Edit:
    records = song.records
    ends = {span.number: span.stop for span in song.tracks if span.closed}
    releases = []
    for record in records.take(cells.rows):
        if (end := ends.get(record.track)) is not None and records.time[end] >= record.time:
            params = (record.params[0], cc.SUSTAIN, 0)
            releases.append(
                (end, Record(record.track, records.time.item(end), record.kind, params))
            )
    releases.sort()
    return Edit.insert_before(
        [end for end, _ in releases], Records.of(record for _, record in releases)
    )


def _late_banks(song: Song) -> tuple[Ints, Ints]:
    """Bank selects that no program change takes up, rising, and the program change before each.

    One is taken up by the next program change if that comes within a quarter note, or is no
    further away than the last one.
    """
    records = song.records
    marked = is_controller(records, cc.BANKS) | is_kind(records.kind, Kind.PROGRAM)
    rows = _playable(records, marked)
    state = part_state(song, rows)
    # What is sent to one part between two resets is judged together.
    order, firsts = grouped(
        [records.track[rows], state.part, state.reset_moment], [records.time[rows]]
    )
    rows, channels = rows[order], np.cumsum(firsts, dtype=np.int64)
    is_program = is_kind(records.kind[rows], Kind.PROGRAM)
    programs, banks = np.flatnonzero(is_program), np.flatnonzero(~is_program)
    if not len(programs):
        return programs, programs
    places = np.searchsorted(programs, banks)
    before, after = programs[places - 1], programs[places % len(programs)]
    times = records.time[rows]
    patience = np.maximum(times[banks] - times[before], song.ticks_per_quarter)
    taken_up = (after > banks) & (channels[after] == channels[banks])
    taken_up &= times[after] - times[banks] <= patience
    late = (before < banks) & (channels[before] == channels[banks]) & ~taken_up
    late &= ~_repeats(records.take(rows[banks]), channels[banks])
    order = np.argsort(rows[banks[late]])
    return rows[banks[late]][order], rows[before[late]][order]


def _repeats(selects: Records, channels: Ints) -> Mask:
    """Which bank selects only say again what the last one on their channel said."""
    repeats = np.zeros(len(selects), dtype=bool)
    for number in cc.BANKS:
        own = np.flatnonzero(selects.p1 == number)
        repeats[own] = ~(group_starts(channels[own]) | group_starts(selects.p2[own]))
    return repeats


def _select_bank_first(song: Song, cells: Cells) -> Edit:
    banks, programs = _late_banks(song)
    programs = programs[np.searchsorted(banks, cells.rows)]
    earlier = Edit.set_cells(cells.rows, {Col.TIME: song.records.time[programs]})
    return earlier + slotting(song, cells.rows, programs)


RULES = (
    Rule(
        "sustain-left-down",
        Severity.WARNING,
        "Sustain left down",
        "The sustain pedal is still down when the song ends.",
        _find_held_pedals,
        reach.kinds(Kind.CONTROL, *_SYNTH_KINDS),
        lambda context: f"The sustain pedal on {context.channel} is never released after this.",
        (Fix("Release at the end of the track", _release_pedals, safe=True),),
    ),
    Rule(
        "bank-after-program",
        Severity.WARNING,
        "Bank select too late",
        "A bank select follows its program change, so that it has no effect on it.",
        lambda song: Cells.of(_late_banks(song)[0]),
        reach.kinds(Kind.CONTROL, Kind.PROGRAM, *_SYNTH_KINDS),
        lambda context: f"This bank select comes after the program change on {context.channel}.",
        (Fix("Move before the program change", _select_bank_first),),
    ),
)
