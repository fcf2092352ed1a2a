"""Reading a block of regular events with array operations alone.

Call a byte below 0x80 *low*. A channel message with two data bytes has exactly three low bytes
(the end of its delta time and the data), with or without running status, and one with a single
data byte has two. So a run of like messages is found by counting low bytes. Only a *turn*, a
status byte from C0 to DF or from F0 on, breaks the count of three.

A byte that looks like a turn may be text or part of a delta time. For each, we work out which turn
would come next if it were real, and follow that chain from the first. The events so guessed are
then checked, and the block ends before the first that is irregular.
"""

from bisect import bisect_right
from typing import NamedTuple

import numpy as np

from midicsv_gui.formats import style
from midicsv_gui.formats.buffers import Bytes
from midicsv_gui.formats.midi import vlq
from midicsv_gui.formats.midi.events import (
    END_TRACK_TYPE,
    META,
    SYSEX_PACKET,
    Cursor,
    Events,
    Stream,
)
from midicsv_gui.formats.midi.repairs import LISTED_PER_RULE, RUNNING_STATUS, Repairs
from midicsv_gui.midi.messages import SYSEX, length_of
from midicsv_gui.song.arrays import Ints, Mask, mask_of

BLOCK_BYTES = 2**18

_FIRST_TURN = b"\0\xff\x01\0"
"""An empty text, put before the block so that the chain has a known start."""

_PADDING = bytes(16)
_FEW_JUMPS = 200
_DENSE = 16
"""With a turn in so many places, a table of all places is quicker than searching."""


class _Turns(NamedTuple):
    """Low bytes are given by their number among the block's low bytes."""

    low: Ints
    """The low byte that ends the turn's delta time."""
    after: Ints
    """The one that ends the first delta time after the turn and its running status."""
    has_length: Mask
    """Whether it is a meta or SysEx event; the rest of the fields are for those."""
    data_start: Ints
    data_stop: Ints
    length_width: Ints


def scan(stream: Stream, cursor: Cursor, size: int, repairs: Repairs) -> tuple[Events, bool]:
    """The regular events in the next bytes, and whether they reach to the last of those."""
    lead, lead_events = _FIRST_TURN, 1
    if cursor.running:
        lead += bytes([0, cursor.running]) + bytes(length_of(cursor.running) - 1)
        lead += _FIRST_TURN * cursor.interrupted
        lead_events += 1 + cursor.interrupted
    block = np.frombuffer(lead + stream.data[cursor.at : cursor.at + size] + _PADDING, np.uint8)
    origin = cursor.at - len(lead)
    limit = len(block) - len(_PADDING)

    events, delta_ends, ends, regular = _guess_events(block, limit)
    count = _first(~regular)
    track_ends = stream.ends[cursor.track : bisect_right(stream.ends, origin + limit) + 1]
    closing = np.flatnonzero(events.closing())
    count = _within_tracks(ends[:count], closing, np.array(track_ends) - origin)
    whole = bool(ends[min(count, len(ends) - 1)] > limit or ends[count - 1] == limit)

    resumed = np.flatnonzero(events.status[: max(count - 1, 0)] >= SYSEX) + 1
    resumed = resumed[block[delta_ends[resumed] + 1] < 0x80]
    tracks = cursor.track + np.searchsorted(closing, resumed)
    places = tracks, origin + delta_ends[resumed] + 1, cursor.events + resumed - lead_events
    _report_running_status(stream, np.column_stack(places), repairs)

    events = _cut(events, lead_events, count, origin)
    if count > lead_events:
        _advance(cursor, events.status, closing[closing < count] - lead_events)
        cursor.at = origin + int(ends[count - 1])
    return events, whole and count > lead_events


def _report_running_status(stream: Stream, places: Ints, repairs: Repairs) -> None:
    for place in places[:LISTED_PER_RULE].tolist():
        repairs.add(*RUNNING_STATUS, *stream.place(*place))
    repairs.count_more(RUNNING_STATUS[0], len(places[LISTED_PER_RULE:]))


def _first(mask: Mask) -> int:
    """The index of the first true value, or the length."""
    return int(mask.argmax()) if mask.any() else len(mask)


def _guess_events(block: Bytes, limit: int) -> tuple[Events, Ints, Ints, Mask]:
    """Events, the last byte of each delta time, where each event ends, and which are regular.

    Each answer holds provided that all the events before it are regular.
    """
    lows = np.flatnonzero(block[: limit + 1] < 0x80)
    turns = _real_turns(block, lows)
    event_lows, with_length = _event_lows(turns, len(lows))
    delta_end = lows.take(event_lows)

    second_byte, third_byte = block[1:].take(delta_end), block[2:].take(delta_end)
    written = second_byte >= 0x80
    status = _carried_forward(second_byte, written)
    if not written[with_length[with_length < len(written) - 1] + 1].all():
        status = _past_interruptions(status, written, third_byte)
    wide = (status & 0xE0 != 0xC0) & (status < SYSEX)
    first = second_byte * ~written | third_byte * written
    second = (third_byte * ~written | block[3:].take(delta_end) * written) * wide
    ends = delta_end + (np.uint8(2) + written + wide)
    regular = ((first | second) < 0x80) & (status < SYSEX)

    bits = np.zeros(len(status), np.uint8)
    bits[1:] = (written[1:] & (status[1:] == status[:-1])) * np.uint8(style.STATUS_REPEATED)
    start, stop, width = (column[turns.has_length] for column in turns[3:])
    first[with_length] *= status[with_length] == META
    ends[with_length] = stop
    regular[with_length] = _regular_lengths(status[with_length], first[with_length], turns)
    bits[with_length] = width - vlq.least_widths(stop - start) << style.LENGTH_PADDING_SHIFT

    delta, delta_width = _deltas(block, delta_end, ends)
    bits |= delta_width - vlq.least_widths(delta)
    regular &= (delta_width > 0) & (ends <= limit)
    return Events(delta, status, first, second, bits, start, stop), delta_end, ends, regular


def _carried_forward(values: Bytes, given: Mask) -> Bytes:
    """Each value that is not given becomes the last one that is. Before the first, 0."""
    places = np.arange(0, len(values) << 8, 1 << 8, dtype=np.int32)
    return np.maximum.accumulate((places | values) * given).astype(np.uint8)


def _past_interruptions(status: Bytes, written: Mask, code: Bytes) -> Bytes:
    """Carry running status across meta and SysEx events, for messages with two data bytes."""
    is_channel = status < SYSEX
    given = written & (is_channel | (status == META) & (code == END_TRACK_TYPE))
    running = _carried_forward(status * is_channel, given)
    return np.where(~written & (running > 0) & (running & 0xE0 != 0xC0), running, status)


def _regular_lengths(status: Ints, code: Ints, turns: _Turns) -> Mask:
    start, stop, width = (column[turns.has_length] for column in turns[3:])
    known = (status == META) | (status == SYSEX) | (status == SYSEX_PACKET)
    regular: Mask = known & (width <= vlq.MAX_WIDTH) & ((code != END_TRACK_TYPE) | (start == stop))
    return regular


def _real_turns(block: Bytes, lows: Ints) -> _Turns:
    highs = np.flatnonzero(block >= 0x80)
    lows_before = highs - np.arange(len(highs))
    value = block.take(highs)
    looks_like_turn = (value >= 0xC0) & (value & 0xF0 != 0xE0)
    looks_like_turn[1:] &= lows_before[1:] != lows_before[:-1]
    candidates = np.flatnonzero(looks_like_turn)
    at, status, low = highs[candidates], value[candidates], lows_before[candidates] - 1

    has_length = status >= SYSEX
    length_at = at + 1 + (status == META)
    length, width = vlq.read_many(block, length_at)
    start = length_at + width
    stop = start + length
    after = np.empty(len(at), np.intp)
    after[has_length] = _lows_before(block, lows, stop[has_length])
    if not has_length.all():
        # A run of messages with one data byte lasts until the next status byte of any sort.
        short = ~has_length
        following = _next_in_step(lows_before, low[short] + 3, 2)
        after[short] = np.append(lows_before - 1, len(lows))[following]
    real = np.flatnonzero(_chain(_next_turns(low, after)))
    return _Turns(low[real], after[real], has_length[real], start[real], stop[real], width[real])


def _lows_before(block: Bytes, lows: Ints, places: Ints) -> Ints:
    if len(places) * _DENSE < len(block):
        return np.searchsorted(lows, places)
    counts = np.zeros(len(block) + 1, np.int32)
    np.cumsum(block < 0x80, out=counts[1:])
    return np.minimum(counts.take(places, mode="clip"), len(lows))


def _next_turns(low: Ints, after: Ints) -> Ints:
    """For each turn, the next. Where turns are many, most follow the one before at once."""
    if len(low) * _DENSE < low[-1]:
        return _next_in_step(low, after, 3)
    turn_at = np.full(low[-1] + 2, -1, np.int32)
    turn_at[low] = np.arange(len(low), dtype=np.int32)
    following = turn_at.take(after, mode="clip")
    others = np.flatnonzero(following < 0)
    following[others] = _next_in_step(low, after[others], 3)
    return following


def _next_in_step(marks: Ints, starts: Ints, step: int) -> Ints:
    """For each start, the index of the first rising mark 0 or more whole steps on, or the count."""
    found = np.empty(len(starts), np.intp)
    mark_phase, start_phase = marks - marks // step * step, starts - starts // step * step
    for phase in range(step):
        in_step, asking = np.flatnonzero(mark_phase == phase), np.flatnonzero(start_phase == phase)
        places = np.searchsorted(marks[in_step], starts[asking])
        found[asking] = np.append(in_step, len(marks))[places]
    return found


def _chain(following: Ints) -> Mask:
    """The items reached from the first, where each names a later one. Most name their neighbour."""
    jumps = np.flatnonzero(following != np.arange(1, len(following) + 1))
    if len(jumps) > _FEW_JUMPS:
        # Most false turns are named by no other item, and go all at once.
        named = mask_of(np.r_[0, following, len(following)], len(following) + 1)
        if np.count_nonzero(~named) > len(jumps) // 8:
            kept = np.flatnonzero(named[:-1])
            return mask_of(kept[_chain(named.cumsum()[following[kept]] - 1)], len(following))
    reached = bytearray(b"\1") * len(following)
    here = 0
    for source, target in zip(jumps.tolist(), following[jumps].tolist(), strict=True):
        if source >= here:
            reached[source + 1 : target] = bytes(target - source - 1)
            here = target
    return np.frombuffer(reached, bool)


def _event_lows(turns: _Turns, low_count: int) -> tuple[Ints, Ints]:
    """The low byte that ends each event's delta time, and which events have a length."""
    own = turns.after - turns.low
    # Each turn starts a run of its own sort, and then a run of messages with two data bytes.
    counts = np.empty((len(own), 2), np.intp)
    counts[:, 0] = np.where(turns.has_length, 1, (own + 1) // 2)
    counts[:, 1] = (np.append(turns.low[1:], low_count + 2) - turns.after) // 3
    steps = np.full((len(own), 2), 3, np.intp)
    steps[:, 0] = np.where(turns.has_length, own, 2)
    event_steps = steps.ravel().repeat(counts.ravel())
    first_events = (counts.cumsum() - counts.ravel())[::2]
    return event_steps.cumsum() - event_steps, first_events[turns.has_length]


def _deltas(block: Bytes, delta_end: Ints, ends: Ints) -> tuple[Ints, Ints]:
    """Each delta time and its width: 0 if it does not start where the event before it ends."""
    delta = block.take(delta_end).astype(np.int32)
    width = np.ones(len(delta), np.uint8)
    longer = np.flatnonzero(delta_end[1:] != ends[:-1])
    start = np.minimum(ends[longer], len(block) - len(_PADDING))
    longer += 1
    delta[longer], found = vlq.read_many(block, start)
    width[longer] = found * ((start + found - 1 == delta_end[longer]) & (found <= vlq.MAX_WIDTH))
    return delta, width


def _within_tracks(ends: Ints, closing: Ints, track_ends: Ints) -> int:
    """How many events come before End_track first fails to coincide with the end of a track."""
    closing = closing[closing < len(ends)]
    pairs = min(len(closing), len(track_ends))
    closed = _first(ends[closing[:pairs]] != track_ends[:pairs])
    count = int(closing[closed]) if closed < len(closing) else len(ends)
    if closed < len(track_ends):
        # An empty track ends where the End_track before it does.
        done = int(closing[closed - 1]) + 1 if closed else 0
        count = done + int(np.searchsorted(ends[done:count], track_ends[closed]))
    return count


def _cut(events: Events, start: int, stop: int, origin: int) -> Events:
    with_data = slice(*(np.count_nonzero(events.status[:end] >= SYSEX) for end in (start, stop)))
    delta, status, first, second, bits = (column[start:stop] for column in events[:5])
    data_start, data_stop = (column[with_data] + origin for column in events[5:])
    return Events(delta, status, first, second, bits, data_start, data_stop)


def _advance(cursor: Cursor, status: Ints, closing: Ints) -> None:
    cursor.events += len(status)
    cursor.track += len(closing)
    cursor.interrupted = bool(status[-1] >= SYSEX)
    if len(closing):
        status = status[closing[-1] + 1 :]
        cursor.running = 0
    if (back := _first(status[::-1] < SYSEX)) < len(status):
        cursor.running = int(status[-1 - back])
