"""The transport. It is handed a clock and never waits, so its logic is tested without waiting."""

import math
from collections.abc import Callable, Iterable
from enum import Enum, auto

from midicsv_gui.midi import messages as m
from midicsv_gui.midi.synth_state import is_momentary
from midicsv_gui.playback.engine.options import Options
from midicsv_gui.playback.engine.protocol import Play, Position
from midicsv_gui.playback.scheduling.chaser import Chaser, split_opening
from midicsv_gui.playback.scheduling.metronome import Metronome
from midicsv_gui.playback.scheduling.midi_clock import MidiClock
from midicsv_gui.playback.scheduling.rack import Rack
from midicsv_gui.playback.timeline.cursor import Cursor
from midicsv_gui.playback.timeline.timeline import Event, Held, Timeline
from midicsv_gui.song.kinds import TIME_FIELD

_SHORTEST_LOOP = 0.02
_STALL = 0.5
"""When this many seconds behind, carry on from here instead of sending the backlog at once."""
_STEPS_A_TURN = 64
"""The most steps between two looks at the commands, so that Stop works in the densest song."""


class Phase(Enum):
    STOPPED = auto()
    PREPARING = auto()
    """The music waits while SysEx and the pauses it needs go out."""
    PLAYING = auto()
    ENDING = auto()
    """The music is over, but some of it is still waiting at an output."""


class Scheduler:
    def __init__(self, clock: Callable[[], float], rack: Rack, timeline: Timeline) -> None:
        self._clock = clock
        self._rack = rack
        self._chaser = Chaser(rack)
        self.timeline = timeline
        self._whole = timeline
        """What is played outside the spans of an excerpt. It may be older than the excerpt."""
        self._next_round: Timeline | None = None
        self.phase = Phase.STOPPED
        self.request = Play()
        self._loop: tuple[int, int] | None = None
        self._cursor = Cursor(timeline, 0)
        self._metronome = Metronome()
        self._midi_clock = MidiClock()
        self._origin = self._origin_seconds = 0.0
        """A time on the clock and the song's time then. All deadlines are reckoned from these."""
        self._limit = self._limit_seconds = math.inf
        """Where playing ends, goes round or runs out of an excerpt."""
        self._goes_round = self._runs_out = False
        self.rounds = 0
        """How often a loop has gone round."""

    def position(self) -> float:
        """The tick being played; short of the starting tick during a count-in."""
        if self.phase is Phase.PREPARING:
            return self.request.tick - bool(self.request.count_in)
        return min(self.timeline.tempo.tick_at(self._seconds_at(self._clock())), self._limit)

    def outlook(self, seconds: float) -> Position:
        """The position, with the mean rate of the coming seconds."""
        if self.phase is not Phase.PLAYING:
            return Position(self.request.run, self.position())
        now, tick_at = self._clock(), self.timeline.tempo.tick_at
        tick, later = (tick_at(self._seconds_at(time)) for time in (now, now + seconds))
        rate = (later - tick) / seconds
        return Position(self.request.run, min(tick, self._limit), now, rate, self._limit)

    def play(self, request: Play) -> None:
        self.stop()
        tick = min(max(request.tick, 0), TIME_FIELD.high)
        self.request = request._replace(tick=tick)
        self.phase = Phase.PREPARING
        self._cursor = Cursor(self.timeline, tick)
        opening = self._cursor.take_at(tick)
        self._chaser.start(self.timeline, tick, opening)
        opening, late = self._join_in(tick, opening, self.timeline.held(tick))
        # A reset or a dump at the very start is not to make the first notes late.
        lead = max((n + 1 for n, (_, data) in enumerate(opening) if data[0] == m.SYSEX), default=0)
        ahead, rest = opening[:lead], opening[lead:] + late
        if request.count_in:
            # Notes wait for the count-in, even those that the song has ahead of its SysEx.
            rest[:0] = [event for event in ahead if is_momentary(event[1])]
            ahead = [event for event in ahead if not is_momentary(event[1])]
        self._send(ahead, -math.inf)
        self._cursor.put_back(rest)
        if lead and not rest:
            # The whole tick has been sent, and an edit must not strike its notes again.
            self._cursor.passed = tick + 1
        self._start_pulses(tick, -math.inf)

    def stop(self) -> None:
        self._take_next_round()
        self.timeline = self._whole
        self.phase = Phase.STOPPED
        self._rack.silence()
        for name, message in self._midi_clock.stop():
            self._rack[name].interject(message)

    def load(self, timeline: Timeline) -> None:
        """While playing, carry on at the same tick as if this had been the song all along."""
        if timeline.edges:
            tick = self._next_tick() if self.phase is Phase.PLAYING else None
            is_news = timeline.version > self.timeline.version
            if is_news and tick is not None and timeline.horizon(tick) > tick:
                self._change_to(timeline)
        elif timeline.version < self.timeline.version:
            self._whole = timeline
        elif timeline.waits_for_loop and self.phase is not Phase.STOPPED:
            self._next_round = timeline
        else:
            self._whole = timeline
            self._change_to(timeline)

    def _change_to(self, timeline: Timeline) -> None:
        old, self._next_round = self.timeline, None
        dropped = set(old.routes.outputs) - set(timeline.routes.outputs)
        self._chaser.release_all(dropped, self._clock())
        if self.phase is not Phase.PLAYING:
            self.timeline = timeline
            self.restart()
            return
        now, tick = self._clock(), self._next_tick()
        position = old.tempo.tick_at(self._seconds_at(now))
        self.timeline = timeline
        self._origin, self._origin_seconds = now, timeline.tempo.seconds(position)
        if self.request.count_in and position < self.request.tick:
            self._cue(tick := self.request.tick, now)
        else:
            before, after = old.held(tick), timeline.held(tick)
            self._chaser.release(before - after, now)
            self._chaser.catch_up(timeline, tick, now)
            self._cursor = Cursor(timeline, tick)
            opening, late = self._join_in(tick, self._cursor.take_at(tick), after - before)
            self._cursor.put_back(opening)
            self._send(late, now)
        self._metronome.follow(timeline, tick, self._rack.options.metronome)
        self._midi_clock.follow(timeline)
        self._aim(tick)

    def restart(self) -> None:
        """Play on from here with a full chase, for an output that has just been opened."""
        if self.phase is Phase.PLAYING:
            tick = self._next_tick()
            if self._loop and self._goes_round and tick >= self._loop[1]:
                tick = self._loop[0]
            self.play(self.request._replace(tick=tick, count_in=0))
        elif self.phase is Phase.PREPARING:
            self.play(self.request)

    def set_loop(self, loop: tuple[int, int] | None) -> None:
        self._loop = loop if loop and 0 <= loop[0] < loop[1] <= TIME_FIELD.high else None
        if self.phase is Phase.PLAYING:
            self._aim(self._next_tick())

    def configure(self, options: Options) -> None:
        old = self._rack.options
        if self.phase is Phase.PLAYING:
            now = self._clock()
            self._origin_seconds, self._origin = self._seconds_at(now), now
        self._rack.configure(options)
        if self.phase in (Phase.PREPARING, Phase.PLAYING):
            tick = self._next_tick() if self.phase is Phase.PLAYING else self.request.tick
            self._metronome.follow(self.timeline, tick, options.metronome)
            if options.clocked != old.clocked:
                self._start_pulses(tick, self._clock())

    def advance(self) -> float:
        """Send what is due, and return when to call again."""
        at_rest = self._rack.flush() == math.inf
        if self.phase is Phase.PREPARING and at_rest:
            self._begin()
        deadline = self._play_due() if self.phase is Phase.PLAYING else math.inf
        waiting = self._rack.flush()
        if waiting == math.inf and self.phase is Phase.ENDING:
            self.phase = Phase.STOPPED
        elif waiting == math.inf and self.phase is Phase.PREPARING:
            return self._clock()
        return min(deadline, waiting)

    def _begin(self) -> None:
        tick = self.request.tick
        count_in = self._metronome.count_in(self.timeline, tick, self.request.count_in)
        self._aim(tick)
        self._origin = self._clock()
        self._origin_seconds = self.timeline.tempo.seconds(tick) - count_in
        self.phase = Phase.PLAYING

    def _play_due(self) -> float:
        for _ in range(_STEPS_A_TURN):
            sources: list[MidiClock | Metronome | Cursor]
            sources = [self._midi_clock, self._metronome, self._cursor]
            source = min(sources, key=lambda source: source.seconds)
            at_limit = source.tick >= self._limit
            seconds = self._limit_seconds if at_limit else source.seconds
            due = self._origin + (seconds - self._origin_seconds) / self._rack.options.speed
            now = self._clock()
            if due > now:
                return due
            if now - due > _STALL:
                self._origin, self._origin_seconds, due = now, seconds, now
            if not at_limit:
                self._send(source.take(), due)
            elif self._runs_out:
                self._change_to(self._whole)
            elif self._goes_round:
                self._go_round(due)
            else:
                self._finish(due)
                return math.inf
        return self._clock()

    def _aim(self, tick: int) -> None:
        """Choose the limit for playing on from the tick."""
        seconds = self.timeline.tempo.seconds
        loop = self._loop if self.request.until is None else None
        # Past its start, the next tick to play may be the loop's end while that is yet to come.
        self._goes_round = loop is not None and tick < loop[1] + (self.phase is Phase.PLAYING)
        if loop and self._goes_round:
            self._limit = loop[1]
            self._limit_seconds = max(seconds(loop[1]), seconds(loop[0]) + _SHORTEST_LOOP)
        elif self.request.endless:
            self._limit = self._limit_seconds = math.inf
        else:
            self._limit = self.timeline.end if self.request.until is None else self.request.until
            self._limit_seconds = seconds(self._limit)
        horizon = self.timeline.horizon(tick)
        self._runs_out = horizon < math.inf and horizon <= self._limit
        if self._runs_out:
            self._limit, self._limit_seconds = horizon, seconds(horizon)

    def _go_round(self, due: float) -> None:
        assert self._loop is not None
        self._chaser.release(self.timeline.held(self._cursor.passed), due)
        self._take_next_round()
        self.rounds += 1
        # From now on, a position before the starting tick is not part of the count-in.
        self.request = self.request._replace(count_in=0)
        tick = self._loop[0]
        if self.timeline.horizon(tick) == tick:
            self.timeline = self._whole
        self._chaser.lift_pedals(self.timeline.routes.outputs, due)
        self._cue(tick, due)
        self._origin, self._origin_seconds = due, self.timeline.tempo.seconds(tick)
        self._start_pulses(tick, due)
        self._aim(tick)

    def _cue(self, tick: int, due: float) -> None:
        """Send the settings that differ at the tick, and have the cursor start with its notes."""
        timeline = self.timeline
        self._cursor = Cursor(timeline, tick)
        settings, opening = split_opening(self._cursor.take_at(tick))
        # Chasing past the first tick's own settings spares sending again those that still hold.
        self._chaser.catch_up(timeline, tick, due, settings)
        opening, late = self._join_in(tick, opening, timeline.held(tick))
        self._cursor.put_back(opening + late)

    def _take_next_round(self) -> None:
        if self._next_round is not None:
            self.timeline = self._whole = self._next_round
            self._next_round = None

    def _finish(self, due: float) -> None:
        if self.request.until is None:
            self._send(self._cursor.take_at(self.timeline.end), due)
        self._chaser.release_all(self.timeline.routes.outputs, due)
        self._send(self._midi_clock.stop(), due)
        self.timeline = self._whole
        self.phase = Phase.ENDING

    def _start_pulses(self, tick: int, due: float) -> None:
        options = self._rack.options
        self._metronome.follow(self.timeline, tick, options.metronome)
        self._send(self._midi_clock.start(self.timeline, tick, options.clocked), due)

    def _join_in(
        self, tick: int, opening: list[Event], unstruck: Held
    ) -> tuple[list[Event], list[Event]]:
        """The events at the tick, and the note-ons to send late for notes that are under way.

        The end of a note that stays unstruck is left out: it could end another on the same key.
        """
        sounding = (
            self.timeline.sounding(tick) if unstruck and self._rack.options.chase_notes else []
        )
        late = [event for event in sounding if _take_one(unstruck, event)]
        return [e for e in opening if not (m.ends_note(e[1]) and _take_one(unstruck, e))], late

    def _seconds_at(self, time: float) -> float:
        return self._origin_seconds + (time - self._origin) * self._rack.options.speed

    def _next_tick(self) -> int:
        """The first tick whose events have not been sent."""
        coming = min(self._limit, self._cursor.tick, self._metronome.tick)
        reached = min(math.floor(self.position()) + 1, coming)
        return max(int(reached), self._cursor.passed)

    def _send(self, events: Iterable[Event], due: float) -> None:
        for name, message in events:
            self._rack[name].send(message, due)


def _take_one(notes: Held, event: Event) -> bool:
    """Subtract the event's note from the notes, and return whether it was among them."""
    key = (event[0], *m.key_of(event[1]))
    notes[key] -= 1
    return notes[key] >= 0
