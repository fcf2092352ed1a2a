"""Which records of one song are which of another, and the Edit that leads from one to the other.

Rows are matched by hash: equal records first, then ever less alike ones among those left. A
collision could only make a poor match, since what differs is read from the cells themselves.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from midicsv_gui.song.arrays import Ints, Mask, as_rows, distinct, group_starts, mask_of
from midicsv_gui.song.disorder import misplaced
from midicsv_gui.song.edit import Edit
from midicsv_gui.song.edit_steps import SetCells
from midicsv_gui.song.grouping import group_ends
from midicsv_gui.song.kinds import Family, Kind, in_family, is_kind
from midicsv_gui.song.records import NO_PAYLOAD, PARAMS, Col, Payload, Records

_MIXER = np.uint64(0x9E3779B97F4A7C15)


@dataclass(frozen=True, eq=False)
class Diff:
    removed: Ints
    """Rows of the old records, rising."""
    added: Ints
    """Rows of the new records, rising."""
    old_rows: Ints
    """The rows found in both, rising. The fields below have an entry for each."""
    new_rows: Ints
    moved: Mask
    """The fewest that have to move to bring the old order into the new."""
    differs: dict[Col, Mask]


def diff(old: Records, new: Records) -> Diff:
    payloads = {NO_PAYLOAD: 0}
    old_columns, new_columns = _comparable(old, payloads), _comparable(new, payloads)
    old_rows, new_rows = _match_rows(old_columns, new_columns)
    return Diff(
        removed=np.flatnonzero(~mask_of(old_rows, len(old))),
        added=np.flatnonzero(~mask_of(new_rows, len(new))),
        old_rows=old_rows,
        new_rows=new_rows,
        moved=~_longest_rising(new_rows),
        differs={col: old_columns[col][old_rows] != new_columns[col][new_rows] for col in Col},
    )


def edit_between(old: Records, new: Records) -> Edit:
    """Turns `old` into exactly `new`. Rows that are alike in both stay, so a selection follows."""
    found = diff(old, new)
    edit = Edit()
    for col, differs in found.differs.items():
        if differs.any():
            values = new.columns[col][found.new_rows[differs]]
            edit += Edit((SetCells(found.old_rows[differs], {col: values}, new.pool),))
    moved = np.flatnonzero(found.moved)
    targets = found.new_rows[moved] - np.searchsorted(found.added, found.new_rows[moved])
    return (
        edit
        + Edit.remove(found.removed)
        + Edit.move(moved, targets)
        + Edit.insert(found.added, new.take(found.added))
    )


def _comparable(records: Records, payloads: dict[Payload, int]) -> list[Ints]:
    """The columns, with equal payloads given one number whichever pool they are in."""
    columns = list(records.columns)
    indices = columns[Col.PAYLOAD]
    used = distinct(indices[indices != 0]).tolist()
    numbers = np.zeros(max(used, default=0) + 1, dtype=np.int32)
    numbers[used] = [payloads.setdefault(records.pool[index], len(payloads)) for index in used]
    columns[Col.PAYLOAD] = numbers[indices]
    return columns


def _hash(*columns: Ints) -> Ints:
    mixed = np.zeros(len(columns[0]), dtype=np.uint64)
    for column in columns:
        np.add(mixed, column, out=mixed, dtype=np.uint64, casting="unsafe")
        mixed *= _MIXER
        mixed ^= mixed >> np.uint64(32)
    return mixed


class _Matching:
    """Pairs items of two lists, in rounds that each see only the items still single."""

    def __init__(self, old_count: int, new_count: int) -> None:
        self.partner: Ints = np.full(old_count, -1)
        self._taken = np.zeros(new_count, dtype=bool)

    def single(self) -> tuple[Ints, Ints]:
        return np.flatnonzero(self.partner < 0), np.flatnonzero(~self._taken)

    def pairs(self) -> tuple[Ints, Ints]:
        old = np.flatnonzero(self.partner >= 0)
        return old, self.partner[old]

    def pair(self, old_keys: Ints, new_keys: Ints) -> None:
        """Pair the single items whose keys are equal. There is a key for each of `single`."""
        old, new = self.single()
        old_at, new_at = _equal_keys(old_keys, new_keys)
        self.partner[old[old_at]] = new[new_at]
        self._taken[new[new_at]] = True


def _equal_keys(old: Ints, new: Ints) -> tuple[Ints, Ints]:
    """Positions of equal keys. What the two begin and end with needs no sorting."""
    head = _equal_rows([old], [new])
    tail = _equal_rows([old[head:][::-1]], [new[head:][::-1]])
    old_at, new_at = _equal_by_sorting(old[head : len(old) - tail], new[head : len(new) - tail])
    return _with_ends(old_at, head, tail, len(old)), _with_ends(new_at, head, tail, len(new))


def _equal_rows(old: list[Ints], new: list[Ints]) -> int:
    """How many rows, from the first on, are equal in every column."""
    count = min(len(old[0]), len(new[0]))
    for old_column, new_column in zip(old, new, strict=True):
        differs = old_column[:count] != new_column[:count]
        count = int(differs.argmax()) if differs.any() else count
    return count


def _with_ends(middle: Ints, head: int, tail: int, count: int) -> Ints:
    rows: Ints = np.r_[:head, head + middle, count - tail : count]
    return rows


def _equal_by_sorting(old: Ints, new: Ints) -> tuple[Ints, Ints]:
    """Of repeated keys, the first goes with the first and the second with the second."""
    if not len(old) or not len(new):
        return as_rows([]), as_rows([])
    old_order, new_order = _stable_order(old), _stable_order(new)
    old, new = old[old_order], new[new_order]
    at = np.searchsorted(new, old) + _rank_in_group(group_starts(old))
    found = (at < len(new)) & (new.take(at, mode="clip") == old)
    return old_order[found], new_order[at[found]]


def _rank_in_group(starts: Mask) -> Ints:
    places = np.arange(len(starts))
    ranks: Ints = places - np.maximum.accumulate(places * starts)
    return ranks


def _stable_order(keys: Ints) -> Ints:
    # The unstable sort is several times quicker, and few keys are repeated.
    order = np.argsort(keys)
    starts = group_starts(keys[order])
    tied = np.flatnonzero(~(starts & group_ends(starts)))
    order[tied] = np.sort(np.cumsum(starts[tied]) * len(keys) + order[tied]) % len(keys)
    return order


class _Traits(NamedTuple):
    """What rows are matched by."""

    track: Ints
    time: Ints
    kind: Ints
    subject: Ints
    """A hash of the first two fields: channel and note, say."""
    content: Ints
    """A hash of everything after track and time."""

    @classmethod
    def of(cls, columns: list[Ints]) -> "_Traits":
        subject = _hash(columns[Col.P0], columns[Col.P1])
        content = _hash(subject, *(columns[col] for col in (Col.KIND, *PARAMS[2:], Col.PAYLOAD)))
        return cls(columns[Col.TRACK], columns[Col.TIME], columns[Col.KIND], subject, content)


def _match_rows(old: list[Ints], new: list[Ints]) -> tuple[Ints, Ints]:
    """The tracks that both begin and end with need no hashing."""
    old_count, new_count = len(old[0]), len(new[0])
    head = _equal_rows(old, new)
    tail = _equal_rows([c[head:][::-1] for c in old], [c[head:][::-1] for c in new])
    starts = np.flatnonzero(is_kind(old[Col.KIND], Kind.START_TRACK))
    head = int(starts[starts < head].max(initial=0))
    tail = old_count - int(starts[starts >= old_count - tail].min(initial=old_count))
    old_rows, new_rows = _match_by_hash(
        [c[head : old_count - tail] for c in old], [c[head : new_count - tail] for c in new]
    )
    return _with_ends(old_rows, head, tail, old_count), _with_ends(new_rows, head, tail, new_count)


def _match_by_hash(old_columns: list[Ints], new_columns: list[Ints]) -> tuple[Ints, Ints]:
    old, new = _Traits.of(old_columns), _Traits.of(new_columns)
    old_events, new_events = _hash(old.time, old.content), _hash(new.time, new.content)
    old = old._replace(track=_renumbered(old.track, old_events, new.track, new_events))
    matching = _Matching(len(old.time), len(new.time))
    matching.pair(_hash(old_events, old.track), _hash(new_events, new.track))
    old_rows, new_rows = matching.pairs()
    steady = _longest_rising(new_rows)
    old_rows, new_rows = old_rows[steady], new_rows[steady]
    for shared in _LIKENESSES:
        old_single, new_single = matching.single()
        if not len(old_single) or not len(new_single):
            break
        matching.pair(
            _likeness(old, old_single, old_rows, shared),
            _likeness(new, new_single, new_rows, shared),
        )
    return matching.pairs()


_LIKENESSES = (
    ("gap", "place"),
    ("time", "kind", "subject"),
    ("time", "kind"),
    ("gap", "content"),
    ("time", "subject"),
)
"""What two rows of a track must share to count as one changed record, the most telling first."""


def _likeness(traits: _Traits, rows: Ints, steady: Ints, shared: tuple[str, ...]) -> Ints:
    """A key for each row. Rows share a gap when the same steady rows stand around them."""
    values = {name: column[rows] for name, column in traits._asdict().items()}
    values["gap"] = np.searchsorted(steady, rows)
    if "place" in shared:
        values["place"] = _places(values["gap"], values["kind"])
    # Comments have no time to say which of them is which.
    timeless = in_family(values["kind"], Family.LINE)
    values["time"] = np.where(timeless, values["gap"], values["time"])
    return _hash(values["track"], *(values[name] for name in shared))


def _places(gaps: Ints, kinds: Ints) -> Ints:
    """Equal for the nth rows of two gaps that hold the same kinds in the same order."""
    starts = group_starts(gaps)
    nth = _rank_in_group(starts)
    patterns = np.add.reduceat(_hash(nth, kinds), np.flatnonzero(starts))
    return _hash(nth, patterns[np.cumsum(starts) - 1])


def _renumbered(old: Ints, old_events: Ints, new: Ints, new_events: Ints) -> Ints:
    """The old track column with the numbers that those tracks have among the new records."""
    old_numbers, old_keys = _track_keys(old, old_events)
    new_numbers, new_keys = _track_keys(new, new_events)
    matching = _Matching(len(old_numbers), len(new_numbers))
    for old_key, new_key in zip(old_keys, new_keys, strict=True):
        old_single, new_single = matching.single()
        matching.pair(old_key[old_single], new_key[new_single])
    numbers = np.full(len(old_numbers), 2**32)  # That of no track.
    paired, partners = matching.pairs()
    numbers[paired] = new_numbers[partners]
    return numbers[np.searchsorted(old_numbers, old)]


def _track_keys(track: Ints, events: Ints) -> tuple[Ints, list[Ints]]:
    """The track numbers, rising, and the ways to recognise each track, the surest first."""
    order = np.argsort(track, kind="stable")
    firsts = np.flatnonzero(group_starts(track[order]))
    numbers = track[order[firsts]]
    whole = np.add.reduceat(events[order], firsts)
    # After Start_track there usually comes the track's name or its program.
    opening = events[order.take(firsts + 1, mode="clip")]
    return numbers, [_hash(whole, numbers), whole, _hash(opening, numbers), opening, numbers]


def _longest_rising(values: Ints) -> Mask:
    """A longest rising subsequence of distinct values."""
    above_all_before = values == np.maximum.accumulate(values)
    below_all_after = values == np.minimum.accumulate(values[::-1])[::-1]
    rising: Mask = above_all_before & below_all_after
    crossing = np.flatnonzero(~rising)
    # Read from the end, so that of two rows that have changed places the first counts as moved.
    rising[crossing] = ~mask_of(misplaced(-values[crossing][::-1]), len(crossing))[::-1]
    return rising
