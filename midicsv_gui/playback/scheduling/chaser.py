"""Bringing the outputs to the state that a point in the song calls for."""

import math
import weakref
from collections import Counter
from collections.abc import Iterable, Sequence

from midicsv_gui.midi import messages as m
from midicsv_gui.midi.controllers import DATA_ENTRIES
from midicsv_gui.midi.modes import RESETS
from midicsv_gui.midi.restoring import channel_messages, restoring_messages
from midicsv_gui.midi.synth_state import Key, Stage, SynthState, bank_keys, is_momentary
from midicsv_gui.midi.sysex import is_reset
from midicsv_gui.playback.scheduling.output import Output, note_offs, pedal_lifts, releases
from midicsv_gui.playback.scheduling.rack import Rack
from midicsv_gui.playback.timeline.timeline import Event, Held, Timeline, messages_for


class Chaser:
    def __init__(self, rack: Rack) -> None:
        self._rack = rack
        self._last: tuple[object, dict[str, SynthState]] = None, {}
        """The last point asked about and its states, since a loop asks the same each round."""

    def start(self, timeline: Timeline, tick: int, opening: Sequence[Event]) -> None:
        """Send the whole state, in case the synth's own knobs were turned meanwhile.

        What the `opening`, the events at the tick, is about to set is not set back first.
        """
        for name, want in self.wanted(timeline, tick).items():
            output = self._rack[name]
            coming = messages_for(name, opening)
            have = output.expected()
            if any(map(is_reset, coming)):
                have.setup = want.setup
            elif tick == 0 and self._rack.options.reset:
                have.setup = []
            self._restore(output, have, want, -math.inf, SynthState(coming))

    def catch_up(
        self, timeline: Timeline, tick: int, due: float, settings: Sequence[Event] = ()
    ) -> None:
        """Send only what differs, so that the music goes on undisturbed."""
        for name, want in self.wanted(timeline, tick, settings).items():
            output = self._rack[name]
            self._restore(output, output.expected(), want, due)

    def set_up_part(
        self, timeline: Timeline, output: Output, channel: int, tick: int, kept: Iterable[bytes]
    ) -> None:
        """Give the channel the sound that it has at the tick, without the song's pedals.

        The `kept` messages overrule the song. A device gets no SysEx: picking a note must not reset
        it or overwrite its memory.
        """
        want = self.wanted(timeline, tick + 1)[output.name]
        want.settings = {k: v for k, v in want.settings.items() if k[0] is not Stage.PEDAL}
        for message in kept:
            want.apply(message)
        if not output.wired:
            self._restore(output, output.expected(), want, -math.inf)
            return
        want.setup = output.state.setup
        thorough = output.may_have_forgotten
        for message in channel_messages(output.state, want, thorough=thorough, channels=[channel]):
            output.interject(message)

    def release(self, notes: Held, due: float) -> None:
        """End those of the notes that are sounding."""
        for name in {name for name, _, _ in notes}:
            output = self._rack[name]
            own = Counter({key[1:]: count for key, count in notes.items() if key[0] == name})
            _send(output, note_offs((own & output.expected().notes).items()), due)

    def lift_pedals(self, names: Iterable[str], due: float) -> None:
        for name in names:
            _send(self._rack[name], pedal_lifts(self._rack[name].expected()), due)

    def release_all(self, names: Iterable[str], due: float) -> None:
        for name in names:
            _send(self._rack[name], releases(self._rack[name].expected()), due)

    def wanted(
        self, timeline: Timeline, tick: int, settings: Sequence[Event] = ()
    ) -> dict[str, SynthState]:
        """Each output's state just before the tick, and then after any `settings`."""
        point = weakref.ref(timeline), tick, settings, self._rack.options.reset
        if point != self._last[0]:
            self._last = point, self._states(timeline, tick, settings)
        return {name: state.copy() for name, state in self._last[1].items()}

    def _states(
        self, timeline: Timeline, tick: int, settings: Sequence[Event]
    ) -> dict[str, SynthState]:
        reset = self._rack.options.reset
        states = {
            name: SynthState([RESETS[reset]] if reset else ()) for name in timeline.routes.outputs
        }
        for name, message in (*timeline.chased(tick), *settings):
            states[name].apply(message)
        for name, state in states.items():
            # Only the built-in synth knows which parts the user has marked as drums.
            if not self._rack[name].wired:
                state.usual_drums = timeline.routes.drum_channels[name]
        return states

    def _restore(
        self,
        output: Output,
        have: SynthState,
        want: SynthState,
        due: float,
        coming: SynthState | None = None,
    ) -> None:
        messages = restoring_messages(
            have,
            want,
            # A reset nobody asked for can throw a hardware synth out of the mode it was left in.
            reset=b"" if output.wired else RESETS["gm"],
            thorough=coming is not None or output.may_have_forgotten,
            spared=_replaced(have, coming) if coming else (),
        )
        _send(output, messages, due)
        output.assume_setup(want.setup)
        output.may_have_forgotten &= output.sink is None


def split_opening(events: list[Event]) -> tuple[list[Event], list[Event]]:
    """The settings of a tick that may be chased, and the events that have to be played.

    A setting behind a note of its part, such as sostenuto, is played, unless SysEx may overrule it.
    """
    last_sysex = {name: place for place, (name, data) in enumerate(events) if data[0] == m.SYSEX}
    struck: set[tuple[str, int]] = set()
    settings: list[Event] = []
    played: list[Event] = []
    for place, (name, data) in enumerate(events):
        part = name, data[0] & 0x0F
        behind_note = part in struck and place > last_sysex.get(name, -1)
        (played if behind_note or is_momentary(data) else settings).append((name, data))
        if m.strikes(data):
            struck.add(part)
    return settings, played


def _replaced(have: SynthState, coming: SynthState) -> set[Key]:
    """The settings that `coming` overwrites completely, so that they need no undoing first."""

    def leaves_trace(key: Key) -> bool:
        stage, channel, _ = key
        if stage is Stage.PARAMETER:
            old, new = ({part[1] for part in s.settings.get(key, ())} for s in (have, coming))
            return not old <= new <= set(DATA_ENTRIES)
        if key in bank_keys(channel) and (patch := coming.settings.get((Stage.PATCH, channel, 0))):
            return coming.settings[key][0] not in patch
        return stage is Stage.SELECTION

    return {key for key in coming.settings if not leaves_trace(key)}


def _send(output: Output, messages: Iterable[bytes], due: float) -> None:
    for message in messages:
        output.send(message, due)
