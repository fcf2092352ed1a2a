"""Walking through a timeline, one tick's events at a time."""

import math
from collections import deque
from collections.abc import Sequence

from midicsv_gui.playback.timeline.timeline import Event, Timeline

_BLOCK = 64
"""Events are unpacked this many at a time, which takes well under a tenth of a millisecond."""


class Cursor:
    def __init__(self, timeline: Timeline, tick: int) -> None:
        self._timeline = timeline
        self._ahead: deque[tuple[int, float, Event]] = deque()
        self._unpacked = timeline.place_of(tick)
        self.passed = tick
        """Every event before this tick has been taken, and none at or after it."""
        self.tick: float = math.inf
        self.seconds = math.inf
        self._look()

    def put_back(self, events: Sequence[Event]) -> None:
        """Have the events taken first, at the tick `passed`."""
        seconds = self._timeline.tempo.seconds(self.passed)
        self._ahead.extendleft((self.passed, seconds, event) for event in reversed(events))
        self._look()

    def take(self) -> list[Event]:
        """The events at `tick`."""
        tick = self._ahead[0][0]
        events = []
        while self.tick == tick:
            events.append(self._ahead.popleft()[2])
            self._look()
        self.passed = tick + 1
        return events

    def take_at(self, tick: int) -> list[Event]:
        """Take the events at the tick, if any, without moving `passed`, ready for `put_back`."""
        passed = self.passed
        events = self.take() if self.tick == tick else []
        self.passed = passed
        return events

    def _look(self) -> None:
        if not self._ahead:
            block = slice(self._unpacked, self._unpacked + _BLOCK)
            ticks = self._timeline.ticks[block]
            seconds = self._timeline.tempo.seconds(ticks).tolist()
            events = self._timeline.events(block)
            self._ahead.extend(zip(ticks.tolist(), seconds, events, strict=True))
            self._unpacked += len(ticks)
        self.tick, self.seconds = self._ahead[0][:2] if self._ahead else (math.inf, math.inf)
