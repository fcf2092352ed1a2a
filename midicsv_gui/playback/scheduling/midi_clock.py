"""MIDI clock. Like a `Cursor`, it has the tick and time of its next events."""

import math
from collections.abc import Collection

from midicsv_gui.midi import messages as m
from midicsv_gui.playback.timeline.timeline import Event, Timeline

_PULSES_PER_QUARTER = 24
_PULSES_PER_SIXTEENTH = 6
_LAST_SONG_POSITION = 2**14 - 1
_SHORTEST_PULSE = 0.001
"""In seconds. At an absurd tempo some pulses are left out, lest the engine do nothing else."""


class MidiClock:
    def __init__(self) -> None:
        self.tick = self.seconds = math.inf
        self._outputs: Collection[str] = ()
        self._timeline: Timeline | None = None
        self._pulse = 0
        self._go = b""

    def start(self, timeline: Timeline, tick: int, outputs: Collection[str]) -> list[Event]:
        """Returns what to send now. Pulses begin at the next sixteenth, as song positions do."""
        events = self.stop()
        self._outputs = outputs
        sixteenths = -(-tick * 4 // timeline.ticks_per_quarter)
        self._pulse = sixteenths * _PULSES_PER_SIXTEENTH
        self._go = m.CONTINUE if sixteenths else m.START
        self.follow(timeline)
        if not sixteenths:
            return events
        high, low = divmod(min(sixteenths, _LAST_SONG_POSITION), 128)
        return events + self._to_all(bytes((m.SONG_POSITION, low, high)))

    def stop(self) -> list[Event]:
        events = self._to_all(m.STOP)
        self._outputs = ()
        self.tick = self.seconds = math.inf
        return events

    def follow(self, timeline: Timeline) -> None:
        self._timeline = timeline
        if self._outputs:
            self.tick = self._pulse * timeline.ticks_per_quarter / _PULSES_PER_QUARTER
            self.seconds = timeline.tempo.seconds(self.tick)

    def take(self) -> list[Event]:
        assert self._timeline is not None
        events = (self._to_all(self._go) if self._go else []) + self._to_all(m.CLOCK)
        self._go = b""
        soonest = self._timeline.tempo.tick_at(self.seconds + _SHORTEST_PULSE)
        quarters = soonest / self._timeline.ticks_per_quarter
        self._pulse = max(self._pulse + 1, int(quarters * _PULSES_PER_QUARTER))
        self.follow(self._timeline)
        return events

    def _to_all(self, message: bytes) -> list[Event]:
        return [(name, message) for name in sorted(self._outputs)]
