"""Transforms for files scanned from player-piano rolls."""

from typing import Annotated

import numpy as np

from midicsv_gui.editing.labels import add_text, set_text
from midicsv_gui.editing.outcome import Outcome, omission
from midicsv_gui.editing.requirements import require_tempo
from midicsv_gui.editing.scope import Scope
from midicsv_gui.editing.tracks import delete_tracks
from midicsv_gui.errors import MidiCsvError
from midicsv_gui.song.arrays import Ints, Mask, distinct, group_starts
from midicsv_gui.song.draft import Draft, add_events
from midicsv_gui.song.edit import Edit
from midicsv_gui.song.grouping import group_ends
from midicsv_gui.song.kinds import TEMPO_FIELD, Kind
from midicsv_gui.song.notes.notes import Notes
from midicsv_gui.song.notes.pairing import is_note
from midicsv_gui.song.player_piano import PianoRoll, is_roll
from midicsv_gui.song.records import Col, Records
from midicsv_gui.song.song import Song
from midicsv_gui.song.text.metadata import entry_text, metadata
from midicsv_gui.song.timing.tempo import MINUTE
from midicsv_gui.transforms.declaration import Reach, transform
from midicsv_gui.transforms.parameters import Decimal, Whole
from midicsv_gui.words import counted

_LONGEST_EXTENSION = 1000
_MOST_TEMPOS = 1_000_000


@transform("Debridge", Reach.SONG)
def debridge(
    scope: Scope,
    *,
    extension: Annotated[
        int,
        Whole(
            "Tracker bar extension",
            "ticks added to each note for the height of the tracker bar's holes; SUPRA adds 13",
            0,
            _LONGEST_EXTENSION,
            " ticks",
        ),
    ] = 0,
) -> Outcome:
    """Merge the chains of holes in a raw piano roll into notes, and drop the expression holes."""
    song, notes = scope.song, scope.song.notes
    if not is_roll(song):
        raise MidiCsvError("This is no piano roll: it has no metadata such as @ROLL_TYPE.")
    roll = PianoRoll(song)
    if roll.stage not in ("", "hole"):
        return Outcome(Edit(), "The holes of this roll have been merged already.")
    registers = roll.registers
    expression = np.isin(notes.channel, registers[2:])
    holes = np.flatnonzero(~expression & ~notes.unfinished)
    keys = (notes.start, notes.pitch, notes.channel, notes.track)
    holes = holes[np.lexsort([key[holes] for key in keys])]
    new_key = np.any([group_starts(key[holes]) for key in keys[1:]], axis=0)
    begins = new_key | _note_beginnings(notes, holes, roll)
    ends = group_ends(begins)

    draft = Draft(song)
    records = song.records
    draft.remove(np.flatnonzero(is_note(records) & np.isin(records.p0, registers[2:])))
    draft.remove(np.r_[notes.on_row[holes[~begins]], notes.off_row[holes[~ends]]])
    last, room = holes[ends], _room_after(notes, holes, new_key)[ends]
    draft.set(notes.off_row[last], {Col.TIME: notes.end[last] + np.minimum(extension, room)})
    edit = draft.edit("")
    edit += _without_spare_tracks(song.after(edit), distinct(notes.track[expression]))
    edit += _marked_as_merged(song.after(edit))
    return Outcome(
        edit,
        f"Merged {counted(len(holes), 'hole')} into {counted(int(begins.sum()), 'note')} "
        f"and dropped {counted(int(expression.sum()), 'expression hole')}.",
        [
            omission(
                notes.off_row[last[room < extension]],
                "note",
                "Ended {} where the key is struck again.",
            ),
            omission(
                notes.on_row[notes.unfinished & ~expression], "hole", "Left {} without an end."
            ),
        ],
    )


def _note_beginnings(notes: Notes, holes: Ints, roll: PianoRoll) -> Mask:
    """Which of the holes, which are in order of key and time, begin a note.

    The scanner saw the whole hole and marks these as loud, so its word goes before the distance.
    """
    velocity = notes.velocity[holes].clip(0, 127)
    if len(distinct(velocity)) > 1:
        loud: Mask = velocity > (velocity.min() + velocity.max()) / 2
        return loud
    if roll.longest_bridge is None and len(holes):
        raise MidiCsvError(
            "Nothing says which holes belong together: all are equally loud, "
            "and @BRIDGE_FACTOR or @AVG_HOLE_WIDTH is missing."
        )
    gaps = notes.start[holes] - np.roll(notes.end[holes], 1)
    apart: Mask = gaps >= (roll.longest_bridge or 0)
    return apart


def _room_after(notes: Notes, holes: Ints, new_key: Mask) -> Ints:
    """Ticks until each hole's key is struck again: a later note-off would end that note."""
    gaps = np.roll(notes.start[holes], -1) - notes.end[holes]
    return np.where(group_ends(new_key), _LONGEST_EXTENSION, gaps)


def _without_spare_tracks(song: Song, expression_tracks: Ints) -> Edit:
    """Expression tracks go whole, since the pan that they set is for the notes' channels."""
    emptied = set(expression_tracks.tolist()) - set(distinct(song.notes.track).tolist())
    spare = [
        index
        for index, span in enumerate(song.tracks)
        if index and (span.number in emptied or span.stop == span.start + 1)
    ]
    return delete_tracks(song, spare) if spare else Edit()


def _marked_as_merged(song: Song) -> Edit:
    """Say in the metadata that the holes are merged, lest a second run join repeated notes."""
    key = "MIDIFILE_TYPE"
    marks = [entry for entry in metadata(song) if entry.key == key]
    if marks:
        return set_text(song, marks[-1].row, entry_text(key, "note", marks[-1]))
    if not song.tracks:
        return Edit()
    return add_text(song, Kind.TEXT, song.tracks[0], entry_text(key, "note"))


@transform("Add Spool Acceleration", Reach.SONG)
def add_acceleration(
    scope: Scope,
    *,
    percent: Annotated[
        float, Decimal("Gain", "how much faster each step is than the one before", 0, 10, " %")
    ] = 0.22,
    every: Annotated[
        int, Whole("Every", "ticks between steps; 3600 are a foot at 300 dpi", 1, 10**7, " ticks")
    ] = 3600,
) -> Outcome:
    """Speed a piano roll up as paper gathers on the take-up spool. Replaces its tempo changes."""
    song = scope.song
    require_tempo(song)
    if not song.tracks or (song.format == 2 and len(song.tracks) > 1):
        raise MidiCsvError("The song has no one track to hold its tempo.")
    if song.end_tick // every > _MOST_TEMPOS:
        raise MidiCsvError(f"That would take more than {_MOST_TEMPOS:,} Tempo records.")
    ticks = np.arange(every, song.end_tick, every)
    exact = MINUTE / song.tempo_map().bpm(0) * (1 + percent / 100) ** -(ticks / every)
    tempos = np.maximum(exact.round(), TEMPO_FIELD.low).astype(np.int64)
    replaced = _tempo_changes(song)
    steps = Records.build(song.tracks[0].number, ticks, Kind.TEMPO, tempos)
    summary = f"Added {counted(len(ticks), 'tempo step')} of {percent:g} %"
    if len(replaced):
        summary += f" in place of {counted(len(replaced), 'tempo change')}"
    return Outcome(add_events(song, steps, replaced), summary + ".")


@transform("Remove Spool Acceleration", Reach.SONG)
def remove_acceleration(scope: Scope) -> Outcome:
    """Play a piano roll at its starting speed throughout, by removing every later tempo."""
    rows = _tempo_changes(scope.song)
    return Outcome(Edit.remove(rows), f"Removed {counted(len(rows), 'tempo change')}.")


def _tempo_changes(song: Song) -> Ints:
    rows = song.records.rows_of(Kind.TEMPO)
    later: Ints = rows[song.records.time[rows] > 0]
    return later


PIANO_ROLL_TRANSFORMS = (debridge, add_acceleration, remove_acceleration)
