"""Finding the bytes of a damaged track that are no events.

Nearly any bytes can be read as events, so a reader that has lost step or has met noise may go on
for long without noticing. Here every doubtful event forks the reading: one branch believes it, and
the other opens a gap and tries to resume at each byte after it. Branches that fall far behind in
`plausibility` are dropped, and the best to reach the end of the track says where the gaps are.
"""

import re
from collections import defaultdict
from collections.abc import Callable
from functools import lru_cache, partial
from operator import itemgetter
from typing import NamedTuple, TypeAlias

from midicsv_gui.formats.midi import vlq
from midicsv_gui.formats.midi.plausibility import (
    Context,
    Reading,
    delta_gain,
    read_channel_message,
    read_other_message,
    starts_events,
    starts_music,
)
from midicsv_gui.midi.messages import SYSEX
from midicsv_gui.progress import Progress

_GAP_COST = 24
_DOUBTFUL_GAIN = 5
_FAR_BEHIND = _GAP_COST + 30
_MOST_BRANCHES = 3
"""At any one byte, and in gaps. They differ in running status."""

_LONG_GAP = 64
_ONE_MESSAGE = 3
"""The delta time before a longer gap is as likely to be a part of the damage."""

_PADDING = re.compile(rb"(.)\1{15,}+", re.DOTALL)
_TEXT_BYTES = b"\t\n\r" + bytes(range(32, 127))
_WORDS = re.compile(rb"[a-z]{3} [a-z]{3}")
_PROGRESS_BYTES = 2**12
_REMEMBERED = 2**14


class Gap(NamedTuple):
    event: int
    """Where the damaged event starts."""
    start: int
    """There too, or after its delta time if that is believed."""
    stop: int
    timed: bool
    """Whether a delta time follows the gap, rather than a message."""
    running: int
    """The running status after it."""


_GapFields: TypeAlias = tuple[int, int, int, bool, int]
"""Those of a `Gap`, which takes five times as long to make."""

_Trail: TypeAlias = "tuple[_GapFields, _Trail] | None"
"""The latest gap and those before it, which branches share."""


_Branch: TypeAlias = tuple[float, Context, _Trail]
"""Its gain so far, what it expects, and its gaps. There are too many for a named tuple."""

_gain = itemgetter(0)


def find_gaps(track: bytes, division: int, progress: Progress) -> list[Gap]:
    """The damaged stretches of a track, in the order in which they stand."""
    trail, gaps = _Search(track, division).best_trail(progress), []
    while trail:
        gap, trail = trail
        gaps.append(Gap(*gap))
    return gaps[::-1]


class _Search:
    def __init__(self, data: bytes, division: int) -> None:
        self._data, self._stop = data, len(data)
        self._division = division if division > 0 else 1000
        self._filler = _filler(data)
        self._reading: defaultdict[int, dict[int, _Branch]] = defaultdict(dict)
        """By the byte at which their next event starts: the best for each running status."""
        self._skipping: list[_Branch] = []
        """The best first. The latest gap of each is open, and reaches to the end of the track."""
        self._least = -float(_FAR_BEHIND)
        # Music repeats itself, and a branch in a gap tries every byte in the same context.
        self._channel_message = lru_cache(_REMEMBERED)(read_channel_message)
        self._delta = lru_cache(_REMEMBERED)(self._read_delta)

    def best_trail(self, progress: Progress) -> _Trail:
        self._reading[0][0] = 0, Context(), None
        for at in range(self._stop):
            if not at % _PROGRESS_BYTES:
                progress(at / self._stop)
            if branches := self._reading.pop(at, None):
                self._go_on(sorted(branches.values(), key=_gain, reverse=True), at)
            if self._skipping and not self._filler[at] and self._may_resume(at):
                self._resume(at)
        return max([*self._reading[self._stop].values(), *self._skipping], key=_gain)[2]

    def _go_on(self, branches: list[_Branch], at: int) -> None:
        """The best branch comes first."""
        least = self._least = max(self._least, branches[0][0] - _FAR_BEHIND)
        timing, width = self._delta(self._data[at : at + vlq.MAX_WIDTH])
        read, start = self._reader(at + width) if width else (None, 0)
        # Where a byte is lost or gained, a status byte is taken for the start of a delta time.
        short_delta = self._data[at] < 0x80
        for gain, context, trail in branches[:_MOST_BRANCHES]:
            if gain < least:
                break
            won = 0.0
            if read and (message := read(context)):
                won, end, after = message
                won += timing
                if self._make_room(start + end, after.running, gain + won):
                    self._reading[start + end][after.running] = gain + won, after, trail
            if won >= _DOUBTFUL_GAIN and short_delta:
                continue
            gap = at, at + short_delta, self._stop, True, context.running
            self._skip(gain - _GAP_COST, context, context.running, gap, trail)
            if won <= 0 and context.striking != context.running:
                # The gap may hold the status byte that went back to notes.
                self._skip(gain - _GAP_COST - 4, context, context.striking, gap, trail)
        while self._skipping and self._skipping[-1][0] < least:
            self._skipping.pop()

    def _make_room(self, at: int, running: int, gain: float) -> bool:
        """Whether a branch is the best to come there with that status. If so, its rival goes."""
        branches = self._reading[at]
        if rival := branches.get(running):
            if rival[0] >= gain:
                return False
            del branches[running]
        return True

    def _skip(
        self, gain: float, context: Context, running: int, gap: _GapFields, trail: _Trail
    ) -> None:
        """Let a branch open a gap, if that puts it among the best that are in one."""
        skipping = self._skipping
        if len(skipping) == _MOST_BRANCHES and skipping[-1][0] >= gain:
            return
        for place, (other, expected, _) in enumerate(skipping):
            if expected.running == running:
                if other >= gain:
                    return
                del skipping[place]
                break
        skipping.append((gain, context._replace(running=running), (gap, trail)))
        skipping.sort(key=_gain, reverse=True)
        del skipping[_MOST_BRANCHES:]

    def _may_resume(self, at: int) -> bool:
        """Trying every byte of a long stretch of noise would take minutes, and find only ghosts."""
        trail = self._skipping[0][2]
        assert trail
        _, start, _, _, _ = trail[0]
        return at - start < _LONG_GAP or starts_music(self._data, at, self._stop)

    def _resume(self, at: int) -> None:
        ways = [(*self._reader(at), 0.0, False)]
        if starts_events(self._data, at, self._stop):
            timing, width = self._delta(self._data[at : at + vlq.MAX_WIDTH])
            ways.insert(0, (*self._reader(at + width), timing, True))
        for gain, context, trail in self._skipping:
            assert trail
            (event, first, _, _, _), earlier = trail
            if at < first:
                continue
            first = first if at - first <= _ONE_MESSAGE else event
            for read, start, timing, timed in ways:
                if read and (message := read(context)):
                    won, end, after = message
                    won += timing
                    if won > 0 and self._make_room(start + end, after.running, gain + won):
                        closed = (event, first, at, timed, context.running), earlier
                        self._reading[start + end][after.running] = gain + won, after, closed

    def _read_delta(self, head: bytes) -> tuple[float, int]:
        """The gain and the width of the delta time that the bytes start with; 0 wide for none."""
        delta, width = vlq.read_one(head, 0, len(head)) or (0, 0)
        return delta_gain(delta, width, self._division), width

    def _reader(self, at: int) -> tuple[Callable[[Context], Reading | None] | None, int]:
        """What reads the message at a byte, if one can be there, and where its end counts from."""
        if at == self._stop or self._filler[at]:
            return None, 0
        if self._data[at] < SYSEX:
            return partial(self._channel_message, self._data[at : at + 3]), at
        return partial(read_other_message, self._data, at, self._stop), 0


def _filler(data: bytes) -> bytearray:
    """Marks what a transfer that broke off leaves behind: one byte over and over, or text."""
    marks = bytearray(len(data))
    spans = [found.span() for found in _PADDING.finditer(data)]
    if _WORDS.search(data, text_start := len(data.rstrip(_TEXT_BYTES))):
        spans.append((text_start, len(data)))
    for start, stop in spans:
        # The first bytes may yet belong to the last event.
        marks[start + 2 : stop] = b"\1" * (stop - start - 2)
    return marks
