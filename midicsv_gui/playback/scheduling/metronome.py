"""The metronome. Like a `Cursor`, it has the tick and time of its next events."""

import math
from collections import deque

from midicsv_gui.midi import messages as m
from midicsv_gui.playback.timeline.timeline import Event, Timeline

_DOWNBEAT = m.note_on(m.DRUM_CHANNEL, 76, 120)
_BEAT = m.note_on(m.DRUM_CHANNEL, 77, 90)
_SHORTEST_BEAT = 0.02
"""In seconds. At an absurd tempo some beats are left out, lest the engine do nothing else."""


class Metronome:
    """Wood blocks on the main output's drum channel."""

    def __init__(self) -> None:
        self.tick = self.seconds = math.inf
        self._timeline: Timeline | None = None
        self._count_in: deque[tuple[float, bytes]] = deque()
        self._next: tuple[float, float, bytes] = (math.inf, math.inf, _BEAT)
        self._ringing: list[Event] = []
        self._output = ""

    def follow(self, timeline: Timeline, tick: int, audible: bool) -> None:
        self._timeline = timeline if audible else None
        self._output = timeline.routes.metronome
        self._aim(tick)

    def count_in(self, timeline: Timeline, tick: int, bars: int) -> float:
        """Click these bars before the tick, even with the metronome off. Returns their seconds."""
        stretch = timeline.bars.stretch_at(tick)
        per_bar = int(timeline.bars.numerators[stretch])
        start = timeline.tempo.seconds(tick)
        beat = (timeline.tempo.seconds(tick + 1) - start) * float(timeline.bars.beat_ticks[stretch])
        beats = range(-bars * per_bar, 0)
        self._count_in = deque(
            (start + n * beat, _BEAT if n % per_bar else _DOWNBEAT) for n in beats
        )
        self._ringing = []
        self._look()
        return len(beats) * beat

    def take(self) -> list[Event]:
        if self._count_in:
            _, click = self._count_in.popleft()
            self._look()
        else:
            tick, seconds, click = self._next
            assert self._timeline is not None
            soonest = self._timeline.tempo.tick_at(seconds + _SHORTEST_BEAT)
            self._aim(max(int(tick) + 1, int(soonest)))
        events = [*self._ringing, (self._output, click)]
        self._ringing = [(self._output, m.note_off(*m.key_of(click)))]
        return events

    def _aim(self, tick: int) -> None:
        """Wait for the first beat at or after the tick."""
        self._next = (math.inf, math.inf, _BEAT)
        if self._timeline is not None:
            bars = self._timeline.bars
            bar, beat, rest = map(int, bars.position(tick))
            if rest:
                # A new time signature may cut the bar short.
                tick = max(tick, int(min(bars.tick_of(bar, beat + 1), bars.tick_of(bar + 1))))
                beat = int(bars.position(tick)[1])
            self._next = (
                tick,
                self._timeline.tempo.seconds(tick),
                _BEAT if beat > 1 else _DOWNBEAT,
            )
        self._look()

    def _look(self) -> None:
        self.tick, self.seconds = (-1, self._count_in[0][0]) if self._count_in else self._next[:2]
