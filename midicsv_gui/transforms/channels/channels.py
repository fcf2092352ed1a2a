"""Choosing channels, and moving a song from one studio's assignments to another's."""

import os
from pathlib import Path
from typing import Annotated

import numpy as np

from midicsv_gui.editing.banks import banks_of, select_banks
from midicsv_gui.editing.instruments import part_messages_left
from midicsv_gui.editing.notes.key_references import follow_keys
from midicsv_gui.editing.notes.note_order import with_offs_first
from midicsv_gui.editing.outcome import Outcome, omission
from midicsv_gui.editing.scope import Scope
from midicsv_gui.midi.instruments.definition import Patch
from midicsv_gui.midi.messages import DRUM_CHANNEL
from midicsv_gui.song.arrays import Ints, Mask, distinct
from midicsv_gui.song.edit import Edit
from midicsv_gui.song.kinds import KEY_KINDS, Family, Kind, has_channel, in_family
from midicsv_gui.song.notes.pairing import is_note_on
from midicsv_gui.song.parts.history import UNSET
from midicsv_gui.song.parts.part_state import is_drum
from midicsv_gui.song.parts.sound_names import names_of_rows
from midicsv_gui.song.records import MISSING, Col, Records
from midicsv_gui.song.song import Song
from midicsv_gui.transforms.channels.map_file import Assignments, MapFile
from midicsv_gui.transforms.declaration import transform
from midicsv_gui.transforms.parameters import Channel
from midicsv_gui.transforms.sound_values import standard_names
from midicsv_gui.words import counted


@transform("Extract Channel")
def extract_channel(
    scope: Scope,
    *,
    channel: Annotated[int, Channel("Channel", "the one to keep", initial=DRUM_CHANNEL)],
) -> Outcome:
    """Remove the events of all other channels. Tempo, text and SysEx stay."""
    records = scope.records
    events = scope.rows & in_family(records.kind, Family.CHANNEL)
    unknown = events & (records.p0 == MISSING)
    kept = events & (records.p0 == channel)
    others = np.flatnonzero(events & ~kept & ~unknown)
    notes = counted(int((kept & is_note_on(records)).sum()), "note")
    return Outcome(
        Edit.remove(others),
        f"Kept {notes} and removed {counted(len(others), 'event')} of other channels.",
        [omission(np.flatnonzero(unknown), "event", "Passed over {} without a channel.")],
    )


@transform("Remap")
def remap(
    scope: Scope,
    *,
    map: Annotated[
        str | os.PathLike[str],
        MapFile(
            "Map",
            "a CSV file of lines such as 'channel, 3, 5', 'program, 0, Harpsichord', "
            "'kit, 0, 16' and 'drum, 35, 36', numbered from 0",
            initial="",
        ),
    ],
    drum_channel: Annotated[
        int | None,
        Channel("Drum channel", "where the drums are before remapping", unset="As the song says"),
    ] = None,
) -> Outcome:
    """Change channels, programs and drum notes as a map file lists them, all at once."""
    song, records = scope.song, scope.records
    on_drums = is_drum(scope.song) if drum_channel is None else records.p0 == drum_channel
    programs = scope.of_kind(Kind.PROGRAM)
    keys = scope.of_kind(*KEY_KINDS)
    hits = keys & on_drums & is_note_on(records)
    melodic, kits = (
        [*names_of_rows(song, np.flatnonzero(rows))[0], *standard_names()]
        for rows in (programs & ~on_drums, hits | (programs & on_drums))
    )
    assignments = Assignments(Path(map), melodic, kits)
    maps = assignments.numbers
    channels = _mapped(records, scope.rows & has_channel(records.kind), Col.P0, maps["channel"])
    sounds = _mapped(records, programs & ~on_drums, Col.P1, maps["program"]) + _mapped(
        records, programs & on_drums, Col.P1, maps["kit"]
    )
    patched, numbers, banks = _patched(song, programs, on_drums, assignments.patches)
    changed = distinct(np.concatenate([patched, *(step.rows for step in sounds.steps)]))
    drums = _mapped(records, keys & on_drums, Col.P1, maps["drum"])
    new_keys = song.after(drums).records.p1[hits]
    following = follow_keys(song, np.flatnonzero(hits), new_keys)
    edit = channels + sounds + Edit.set_cells(patched, {Col.P1: numbers}) + drums + following.edit
    if len(patched):
        edit += select_banks(song.after(edit), patched, banks)
    unlisted = hits & ~np.isin(records.p1, list(maps["drum"])) & bool(maps["drum"])
    drum_notes = sum(int(hits[step.rows].sum()) for step in drums.steps)
    return Outcome(
        with_offs_first(song, edit),
        f"Changed the channel of {counted(channels.row_count, 'event')}, "
        f"{counted(len(changed), 'program')} and {counted(drum_notes, 'drum note')}.",
        [omission(np.flatnonzero(unlisted), "drum note", "Left {} that the map does not list.")],
    ).but(*following.omissions, part_messages_left(song, channels))


def _patched(
    song: Song, programs: Mask, on_drums: Mask, lines: list[tuple[str, Patch, Patch]]
) -> tuple[Ints, Ints, Ints]:
    """The Program_c rows that select one of the old patches, their new programs and their banks."""
    rows = np.flatnonzero(programs & bool(lines))
    banks, new = banks_of(song, rows), np.full((len(rows), 3), UNSET)
    for what, old, patch in reversed(lines):
        own = (on_drums[rows] == (what == "kit")) & (song.records.p1[rows] == old.program)
        for byte, value in enumerate(old.bank):
            own &= value is None or banks[:, byte] == value
        new[own] = [patch.program, *(UNSET if n is None else n for n in patch.bank)]
    found = new[:, 0] != UNSET
    return rows[found], new[found, 0], new[found, 1:]


def _mapped(records: Records, among: Mask, col: Col, pairs: dict[int, int]) -> Edit:
    table = np.arange(128)
    table[list(pairs)] = list(pairs.values())
    old = records.columns[col]
    rows = np.flatnonzero(among & (old >= 0) & (old < len(table)))
    rows = rows[table[old[rows]] != old[rows]]
    return Edit.set_cells(rows, {col: table[old[rows]]})
