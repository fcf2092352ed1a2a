"""Transposing and doubling notes."""

from typing import Annotated, NamedTuple

import numpy as np

from midicsv_gui.editing.chords import transpose_chords
from midicsv_gui.editing.keys import transpose_keys
from midicsv_gui.editing.notes.key_references import follow_keys, with_glides_shifted
from midicsv_gui.editing.notes.note_draft import NoteDraft
from midicsv_gui.editing.notes.note_events import prefixes_of
from midicsv_gui.editing.notes.note_order import has_off_behind_on, with_offs_first
from midicsv_gui.editing.notes.notes import doubling
from midicsv_gui.editing.notes.picked import Picked
from midicsv_gui.editing.outcome import Omission, Outcome, omission
from midicsv_gui.editing.scope import Scope
from midicsv_gui.midi.controllers import FOR_NEXT_NOTE
from midicsv_gui.song.arrays import Ints, as_rows, distinct
from midicsv_gui.song.edit import Edit
from midicsv_gui.song.kinds import KEY_KINDS, Kind, is_kind
from midicsv_gui.song.notes.pairing import is_note_on
from midicsv_gui.song.parts.part_state import drums_change, is_drum
from midicsv_gui.song.records import Col
from midicsv_gui.transforms.declaration import transform
from midicsv_gui.transforms.parameters import Switch, Whole
from midicsv_gui.words import counted

_BY = Whole("By", "semitones up; negative for down", -127, 127, " semitones", initial=12)
WITH_DRUMS = Switch("Include drums", "also change notes of drum parts")


@transform("Transpose")
def transpose(
    scope: Scope,
    *,
    by: Annotated[int, _BY],
    drums: Annotated[bool, WITH_DRUMS] = False,
    keep_outside: Annotated[
        bool,
        Switch(
            "Keep notes that do not fit",
            "leave notes that would pass 0 or 127 at their old pitch, instead of removing them",
        ),
    ] = False,
    key_signature: Annotated[
        bool,
        Switch(
            "Change key signatures",
            "also transpose the key signatures and XF chords, if all the music moves",
            initial=True,
        ),
    ] = False,
) -> Outcome:
    """Move notes, and their aftertouch and glides, up or down."""
    keys = _Keys.of(scope, by, drums)
    song, pitches = scope.song, {Col.P1: scope.records.p1[keys.fitting] + by}
    kept_outside = keep_outside and len(keys.outside) > 0
    removed = keys.outside[:0] if keep_outside else keys.outside
    if len(removed):
        removed = np.r_[removed, prefixes_of(song, Picked.among(song, removed)).rows]
    if scope.whole and not drums_change(song) and not kept_outside:
        # All notes of each part move alike, so none can come to meet another.
        edit = Edit.set_cells(keys.fitting, pitches) + Edit.remove(removed)
        moved = follow_keys(song, keys.fitting, pitches[Col.P1]).then(Outcome(edit))
    else:
        draft, picked = NoteDraft(song), Picked.among(song, keys.fitting)
        draft.change_notes(picked, {Col.P1: song.records.p1[picked.on] + by})
        draft.set(keys.fitting, pitches)
        draft.remove(removed)
        moved = draft.outcome()
    outside = "Removed {} that would fall outside 0–127."
    if keep_outside:
        outside = "Left {} that would fall outside 0–127 at the old pitch."
    summary = f"Moved {counted(keys.notes, 'note')} {_interval(by)}.{keys.spared}"
    signatures = _signatures(scope, by, key_signature)
    return signatures.then(moved).saying(summary).but(*keys.omissions(scope, outside))


def _signatures(scope: Scope, by: int, wanted: bool) -> Outcome:
    """All key signatures and chords follow if every pitched note moves, or else those selected."""
    song = scope.song
    moving = scope.whole or bool(
        len(scope.notes) and (scope.rows | is_drum(song))[song.notes.on_row].all()
    )
    among = scope.rows | moving
    keys, chords = transpose_keys(song, among, by), transpose_chords(song, among, by, moving)
    if wanted:
        following = keys.then(chords)
    else:
        staying = ["key signatures"] * bool(keys.edit) + ["chord names"] * bool(chords.edit)
        said = f"The {' and '.join(staying)} stayed as they were."
        following = Outcome(Edit(), said * bool(staying))
    if by % 12 and any(chunk.startswith(b"CASM") for _, chunk in song.container.chunks):
        said = (
            "The style's CASM chunk still gives the old key, so a keyboard will play it out of key."
        )
        return following.but(Omission(said, as_rows(song.header_row or 0)))
    return following


@transform("Double Notes (Chorus)")
def chorus(
    scope: Scope, *, by: Annotated[int, _BY] = -12, drums: Annotated[bool, WITH_DRUMS] = False
) -> Outcome:
    """Double each note, and its aftertouch, at another pitch."""
    keys = _Keys.of(scope, by, drums)
    song, rows = scope.song, keys.fitting
    if len(song.records.controller_rows(*FOR_NEXT_NOTE)):
        rows = distinct(np.r_[rows, prefixes_of(song, Picked.among(song, rows)).rows])
    copies = with_glides_shifted(song.records.take(rows), by)
    pitches = np.where(is_kind(copies.kind, Kind.CONTROL), copies.p1, copies.p1 + by)
    edit, _ = doubling(song, rows, copies.with_columns({Col.P1: pitches, Col.PAYLOAD: 0}))
    # Each copy follows its original, so an end can only follow a start where one did before.
    if has_off_behind_on(song):
        edit = with_offs_first(song, edit)
    summary = f"Added {counted(keys.notes, 'note')} {_interval(by)}.{keys.spared}"
    outside = "Did not double {} whose copy would fall outside 0–127."
    return Outcome(edit, summary, keys.omissions(scope, outside))


class _Keys(NamedTuple):
    """The rows that name a key, sorted by what an interval does to them."""

    fitting: Ints
    outside: Ints
    invalid: Ints
    notes: int
    """How many note-ons are among the fitting."""
    spared: str

    @classmethod
    def of(cls, scope: Scope, by: int, drums: bool) -> "_Keys":
        records, pitch = scope.records, scope.records.p1
        keyed = scope.of_kind(*KEY_KINDS)
        ons = keyed & is_note_on(records)
        spared = 0
        if not drums:
            pitched = ~is_drum(scope.song)
            spared = int(np.count_nonzero(ons & ~pitched))
            keyed &= pitched
        valid = keyed & (pitch >= 0) & (pitch <= 127)
        fitting = valid & (pitch >= -by) & (pitch <= 127 - by)
        return cls(
            np.flatnonzero(fitting),
            np.flatnonzero(valid & ~fitting),
            np.flatnonzero(keyed & ~valid),
            int(np.count_nonzero(ons & fitting)),
            f" Spared {counted(spared, 'drum note')}." if spared else "",
        )

    def omissions(self, scope: Scope, outside: str) -> list[Omission]:
        notes = self.outside[is_note_on(scope.records.take(self.outside))]
        return [
            omission(notes, "note", outside)
            if len(notes)
            else omission(self.outside, "record", outside),
            omission(self.invalid, "record", "Passed over {} with an invalid note number."),
        ]


def _interval(semitones: int) -> str:
    return f"{counted(abs(semitones), 'semitone')} {'down' if semitones < 0 else 'up'}"
