"""Which kind of record the headings of the field columns describe."""

import numpy as np

from midicsv_gui.editing.cells.columns import COLUMNS, FIELDS, Column, heading
from midicsv_gui.song.arrays import Ints, Mask
from midicsv_gui.song.kinds import SPECS, Family, Kind, in_family, is_event
from midicsv_gui.song.notes.pairing import is_note_off
from midicsv_gui.song.records import Records

_HEADINGS = [[heading(spec.kind, column) for column in FIELDS] for spec in SPECS]
_FIRST_ALIKE = np.array(
    [Kind.NOTE_ON if own == _HEADINGS[Kind.NOTE_ON] else _HEADINGS.index(own) for own in _HEADINGS]
)
"""By kind, the one kind that stands for all with the same headings."""
_HAS_FIELDS = np.array([any(own) for own in _HEADINGS]) & ~in_family(
    np.arange(len(SPECS)), Family.LINE
)
NO_HEADINGS = int(Kind.END_TRACK)
"""A kind without fields, under which the columns are only numbered."""


def heading_kind(kinds: Ints, current: int) -> int:
    """The kind that most of the events in sight are like.

    Channel events prevail unless they are rare, since texts and data need no heading to be
    understood. A tie goes to the current row's kind.
    """
    events = kinds[is_event(kinds)]
    if not len(events):
        return Kind.HEADER if (kinds == int(Kind.HEADER)).any() else Kind.NOTE_ON
    voiced = in_family(events, Family.CHANNEL)
    voters = events[voiced] if 4 * np.count_nonzero(voiced) >= len(events) else events
    votes = 2 * np.bincount(_FIRST_ALIKE[voters], minlength=len(SPECS))
    votes[_FIRST_ALIKE[current]] += 1
    return int(votes.argmax())


def suits(kind: int, kinds: Ints) -> bool:
    """Whether the kind's headings may stand over the rows in sight, or would mislead.

    A channel event's must fit two in three of the rows with fields. Any other kind must be alone.
    """
    filled = _FIRST_ALIKE[kinds[_HAS_FIELDS[kinds]]]
    if SPECS[kind].family is Family.CHANNEL:
        return 3 * int(np.count_nonzero(filled == kind)) >= 2 * len(filled)
    return bool((filled == kind).all())


def heading_texts(named: int, kinds: Ints) -> list[str]:
    """By column. Channel events of any kinds still agree in their first field."""
    texts = [heading(named, column) for column in COLUMNS]
    filled = kinds[_HAS_FIELDS[kinds]]
    if named == NO_HEADINGS and len(filled) and in_family(filled, Family.CHANNEL).all():
        texts[Column.FIELD_1] = heading(Kind.NOTE_ON, Column.FIELD_1)
    return texts


def described(records: Records, kind: int, column: Column) -> Mask:
    """Which records have the cell that a heading names, preferring notes to their note-offs."""
    alike = [heading(spec.kind, column) == heading(kind, column) for spec in SPECS]
    having: Mask = np.array(alike)[records.kind]
    starts = having & ~is_note_off(records)
    return starts if starts.any() else having
