"""Sounds that are not part of the song: auditions, keys, thru, Send Now, faders and panic."""

import math
import weakref
from collections.abc import Callable, Iterable

from midicsv_gui.midi import controllers as cc
from midicsv_gui.midi import messages as m
from midicsv_gui.midi.synth_state import Stage, SynthState
from midicsv_gui.playback.engine.protocol import Audition, Key, PanicWay, Trim, TrySysex
from midicsv_gui.playback.scheduling.chaser import Chaser
from midicsv_gui.playback.scheduling.output import Output, releases
from midicsv_gui.playback.scheduling.rack import Rack
from midicsv_gui.playback.scheduling.scheduler import Phase, Scheduler
from midicsv_gui.playback.timeline.timeline import Event, Timeline, messages_for

_SENT_NOTE_SECONDS = 2.0
"""Notes and pedals that Send Now leaves down are released after this time."""
_SAMPLE_SECONDS = 0.5


class Live:
    def __init__(self, clock: Callable[[], float], rack: Rack, scheduler: Scheduler) -> None:
        self._clock = clock
        self._rack = rack
        self._scheduler = scheduler
        self._endings: list[Event] = []
        """The note-offs and pedal lifts that end the last audition or Send Now."""
        self._endings_due = math.inf
        self._keys: dict[tuple[int, int], Output] = {}
        """Where each key that is held down sounds, by channel and pitch."""
        self._thru: dict[str, SynthState] = {}
        """By output: the notes and settings that the input has sent to it."""
        self._rounds = 0
        self._set_up: dict[tuple[str, int], tuple[weakref.ref[Timeline], int]] = {}
        """By output and channel: the timeline and the tick whose sound it was last given."""

    def audition(self, command: Audition) -> None:
        self._send_endings()
        for track, channel, pitch, velocity in command.notes:
            output = self._prepared(track, channel, command.tick)
            output.interject(m.note_on(channel, pitch, velocity))
            self._endings.append((output.name, m.note_off(channel, pitch)))
        self._endings_due = self._clock() + command.seconds

    def key(self, command: Key) -> None:
        track, channel, pitch, velocity = command.note
        if (held := self._keys.pop((channel, pitch), None)) is not None:
            held.interject(m.note_off(channel, pitch))
        if velocity:
            self._keys[channel, pitch] = self._prepared(track, channel, command.tick)
            self._keys[channel, pitch].interject(m.note_on(channel, pitch, velocity))

    def try_sysex(self, command: TrySysex) -> None:
        track, channel, pitch, velocity = command.note
        self._send_endings()
        output = self._prepared(track, channel, command.tick)
        output.send(command.message)
        if self._scheduler.phase is Phase.STOPPED:
            output.send(m.note_on(channel, pitch, velocity))
            self._endings.append((output.name, m.note_off(channel, pitch)))
            self._endings_due = self._clock() + _SAMPLE_SECONDS

    def trim(self, command: Trim) -> None:
        for output in {self._output(track, command.tick) for track in command.tracks}:
            output.trims[command.message[:2]] = command
            output.interject(command.message)
        self.end_trims(self._scheduler.timeline.version)

    def end_trims(self, version: int) -> None:
        """Drop the released trims whose edit is part of a timeline of this version."""
        for output in self._rack:
            trims = output.trims.items()
            output.trims = {start: t for start, t in trims if t.held or t.version >= version}

    def thru(self, track: int, tick: int, message: bytes) -> None:
        """Pass on a message from the input. A note gets its part's sound at the tick."""
        output = self._output(track, tick)
        if output.name not in self._thru:
            self.end_thru()
            self._thru[output.name] = SynthState()
        sound = weakref.ref(self._scheduler.timeline), tick
        if m.strikes(message) and self._set_up.get((output.name, message[0] & 15)) != sound:
            self._prepared(track, message[0] & 15, tick)
        self._thru[output.name].apply(message)
        output.interject(message)

    def end_thru(self) -> None:
        """Release what came through, whose own note-offs will no longer get to it."""
        for name, state in self._thru.items():
            for message in releases(state):
                self._rack[name].interject(message)
        self._thru.clear()

    def send(self, events: list[Event]) -> None:
        self._send_endings()
        for name in dict.fromkeys(name for name, _ in events):
            messages = messages_for(name, events)
            self._rack.connect([name])
            self._rack[name].send_spread(messages)
            self._endings += [(name, message) for message in releases(SynthState(messages))]
        self._endings_due = self._clock() + _SENT_NOTE_SECONDS

    def panic(self, ways: Iterable[PanicWay]) -> None:
        """The controllers are few and go at once, so that a Play or Stop cannot cut them short."""
        self._scheduler.stop()
        self.forget()
        by_way = {way: _panic_messages(way) for way in ways}
        quick = by_way.pop(PanicWay.CONTROLLERS, [])
        slow = [message for messages in by_way.values() for message in messages]
        for output in self._rack:
            if output.sink is not None:
                for message in quick:
                    output.interject(message)
                output.send_spread(slow)
            elif quick and output.wired and output.name in self._rack.faults:
                output.owed = quick.copy()

    def advance(self) -> float:
        """End what is due, and return when to call again."""
        if self._rounds != self._scheduler.rounds:
            self._rounds = self._scheduler.rounds
            self._press_pedals_again()
        if self._endings_due <= self._clock():
            self._send_endings()
        return self._endings_due

    def _send_endings(self) -> None:
        for name, message in self._endings:
            self._rack[name].send(message)
        self._endings = []
        self._endings_due = math.inf

    def forget(self) -> None:
        """Drop pending note-offs after a silence, or they could cut the song's notes short."""
        self._endings = []
        self._keys.clear()
        self._set_up.clear()
        self._thru.clear()

    def _press_pedals_again(self) -> None:
        """A loop lifts all pedals as it goes round, also one that the player's foot is on."""
        for name, state in self._thru.items():
            for channel, pedal in sorted(state.pedals):
                for message in state.settings.get((Stage.PEDAL, channel, pedal), ()):
                    self._rack[name].send(message)

    def _output(self, track: int, tick: int) -> Output:
        name = self._scheduler.timeline.routes.output_at(track, tick)
        self._rack.connect([name])
        return self._rack[name]

    def _prepared(self, track: int, channel: int, tick: int) -> Output:
        """The output, with the channel set up as at the tick unless the song is playing on it."""
        output, timeline = self._output(track, tick), self._scheduler.timeline
        if self._scheduler.phase is Phase.STOPPED:
            played = self._thru.get(output.name, SynthState()).settings
            kept = [played[key][-1] for key in played if _is_set_by_player(key)]
            Chaser(self._rack).set_up_part(timeline, output, channel, tick, kept)
            self._set_up[output.name, channel] = weakref.ref(timeline), tick
        return output


def _is_set_by_player(key: tuple[Stage, int, int]) -> bool:
    """Whether the setting is where a player's wheel, pedal or knob has put it."""
    stage, _, number = key
    is_level = stage is Stage.CONTROL and number not in cc.BANKS
    return is_level or stage in (Stage.PEDAL, Stage.BEND, Stage.PRESSURE)


def _panic_messages(way: PanicWay) -> list[bytes]:
    """The messages of one kind of panic. Stopping has already sent the tracked note-offs."""
    match way:
        case PanicWay.TRACKED:
            return []
        case PanicWay.CONTROLLERS:
            numbers = (*cc.HOLDING_PEDALS, cc.ALL_NOTES_OFF, cc.ALL_SOUND_OFF)
            return [m.control(channel, number, 0) for channel in m.CHANNELS for number in numbers]
        case PanicWay.EVERY_NOTE:
            pedals = [m.control(c, pedal, 0) for c in m.CHANNELS for pedal in cc.HOLDING_PEDALS]
            return pedals + [m.note_off(c, pitch) for c in m.CHANNELS for pitch in range(128)]
        case PanicWay.SYSTEM_RESET:
            return [m.SYSTEM_RESET]
