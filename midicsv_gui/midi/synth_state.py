"""What a synth remembers of the messages it has had."""

from __future__ import annotations

import copy
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from enum import IntEnum
from functools import lru_cache
from operator import itemgetter
from typing import TypeAlias

from midicsv_gui.midi import controllers as cc
from midicsv_gui.midi import messages as m
from midicsv_gui.midi.controllers import REGISTERED
from midicsv_gui.midi.modes import Mode, reset_mode
from midicsv_gui.midi.sysex import is_reset, is_setup


class Stage(IntEnum):
    """Kinds of setting, in an order in which it is valid to send their defaults."""

    MODE = 0
    PATCH = 1
    PARAMETER = 2
    SELECTION = 3
    CONTROL = 4
    BEND = 5
    PRESSURE = 6
    POLY_PRESSURE = 7
    PEDAL = 8


Key: TypeAlias = tuple[Stage, int, int]
"""Stage, channel and a number: the controller, pitch or parameter, where there is one."""
Step: TypeAlias = tuple[int, bytes]
"""A message, after a number that rises with each one that the synth has had."""

_MESSAGE = itemgetter(1)
_LEVELS = frozenset((*cc.LEVELS, *cc.BANKS, cc.LOCAL_CONTROL)).difference(cc.HOLDING_PEDALS)
"""The controllers whose last message is all that has to be remembered."""
_MOMENTARY = frozenset((*cc.FOR_NEXT_NOTE, *cc.LOOP_POINTS, cc.ALL_SOUND_OFF, cc.ALL_NOTES_OFF))
"""The controllers that act once, and leave no setting behind."""
_CLEARED_STAGES = frozenset((Stage.SELECTION, Stage.BEND, Stage.PRESSURE, Stage.POLY_PRESSURE))
"""What Reset All Controllers resets, besides the controllers in `CLEARED_BY_RESET`."""


class SynthState:
    def __init__(self, messages: Iterable[bytes] = ()) -> None:
        self.settings: dict[Key, tuple[bytes, ...]] = {}
        """The messages that made each setting what it is."""
        self.steps: dict[Key, tuple[Step, ...]] = {}
        """For each of `settings`, when those messages came, and the selectors that they needed."""
        self.setup: list[bytes] = []
        """SysEx since the last reset, beginning with that reset."""
        self.setup_steps: list[Step] = []
        """The SysEx that really came since the last reset, even if `setup` has been replaced."""
        self.notes: Counter[tuple[int, int]] = Counter()
        self.pedals: set[tuple[int, int]] = set()
        """Some synths ignore resets, so only its own message ends a note or lifts a pedal."""
        self.usual_drums: Collection[int] = (m.DRUM_CHANNEL,)
        """The channels that have drums after a reset."""
        self._count = 0
        for message in messages:
            self.apply(message)

    def copy(self) -> SynthState:
        twin = SynthState()
        vars(twin).update({name: copy.copy(value) for name, value in vars(self).items()})
        return twin

    @property
    def mode(self) -> Mode:
        return (reset_mode(self.setup[0]) if self.setup else None) or Mode.UNKNOWN

    def apply(self, message: bytes) -> None:
        kind, channel = message[0] & 0xF0, message[0] & 15
        if kind == m.NOTE_ON and message[2]:
            self.notes[channel, message[1]] += 1
        elif kind <= m.NOTE_ON:
            if (count := self.notes.pop((channel, message[1]), 0)) > 1:
                self.notes[channel, message[1]] = count - 1
        elif kind == m.CONTROL:
            self._control(channel, message)
        elif kind == m.PROGRAM:
            banks = [step for key in bank_keys(channel) for step in self._steps_of(key)]
            self._set((Stage.PATCH, channel, 0), message, banks)
        elif kind == m.POLY_PRESSURE:
            self._set((Stage.POLY_PRESSURE, channel, message[1]), message)
        elif kind != m.SYSEX:
            self._set((Stage.BEND if kind == m.BEND else Stage.PRESSURE, channel, 0), message)
        else:
            self._system(message)

    def bank(self, channel: int) -> tuple[bytes, ...]:
        """The bank selects that the next program change will use."""
        msb, lsb = (self.settings.get(key, ()) for key in bank_keys(channel))
        return msb + lsb

    def _step(self, message: bytes) -> Step:
        self._count += 1
        return self._count, message

    def _steps_of(self, key: Key) -> tuple[Step, ...]:
        return self.steps[key] if key in self.settings else ()

    def _set(self, key: Key, message: bytes, earlier: Sequence[Step] = ()) -> None:
        self._count += 1
        self.steps[key] = steps = (*earlier, (self._count, message))
        self.settings[key] = tuple(map(_MESSAGE, steps)) if earlier else (message,)

    def _system(self, message: bytes) -> None:
        if is_reset(message):
            self.settings.clear()
            self.setup, self.setup_steps = [], []
        if message[0] == m.SYSEX and is_setup(message):
            self.setup.append(message)
            self.setup_steps.append(self._step(message))

    def _control(self, channel: int, message: bytes) -> None:
        number = message[1]
        if number in _LEVELS:
            self._set((Stage.CONTROL, channel, number), message)
        elif number in cc.SELECTORS:
            key = Stage.SELECTION, channel, 0
            self._set(key, message, [old for old in self._steps_of(key) if old[1][1] != number])
        elif number in cc.DATA_ENTRIES or number in cc.DATA_STEPS:
            selectors = self.settings.get((Stage.SELECTION, channel, 0), ())
            if (parameter := selected_parameter(selectors)) is not None:
                self._enter((Stage.PARAMETER, channel, parameter), message)
        elif number in cc.HOLDING_PEDALS:
            self._set((Stage.PEDAL, channel, number), message)
            (self.pedals.add if message[2] else self.pedals.discard)((channel, number))
        elif number == cc.RESET_CONTROLLERS:
            self.settings = {k: v for k, v in self.settings.items() if not _cleared(k, channel)}
        elif number >= cc.OMNI_OFF:
            # Each of the two modes has two controllers.
            self._set((Stage.MODE, channel, number & ~1), message)

    def _enter(self, key: Key, message: bytes) -> None:
        """Data entry for the selected parameter. Increments add up until a new value."""
        replaced = () if message[1] in cc.DATA_STEPS else (message[1], *cc.DATA_STEPS)
        steps, kept = self._steps_of(key), list[Step]()
        # Each entry stands after its own two selectors.
        for at in range(0, len(steps), 3):
            if steps[at + 2][1][1] not in replaced:
                kept += steps[at : at + 3]
        numbers = selectors_of(bool(key[2] & REGISTERED))
        kept += [step for step in self.steps[Stage.SELECTION, key[1], 0] if step[1][1] in numbers]
        self.steps[key] = steps = (*kept, self._step(message))
        self.settings[key] = tuple(map(_MESSAGE, steps[2::3]))


@lru_cache(1024)
def selected_parameter(selectors: tuple[bytes, ...]) -> int | None:
    """The RPN or NRPN that data entry goes to after these selector messages, if any."""
    values = {message[1]: message[2] for message in selectors}
    registered = bool(selectors) and selectors[-1][1] >= cc.RPN_LSB
    msb, lsb = map(values.get, selectors_of(registered))
    if msb is None or lsb is None or msb == lsb == cc.NO_PARAMETER:
        return None
    return registered * REGISTERED | msb << 7 | lsb


def is_momentary(message: bytes) -> bool:
    """Whether it is a note or a controller that restoring a state never sends."""
    return m.is_note(message) or (message[0] & 0xF0 == m.CONTROL and message[1] in _MOMENTARY)


def bank_keys(channel: int) -> list[Key]:
    return [(Stage.CONTROL, channel, number) for number in cc.BANKS]


def selectors_of(registered: bool) -> tuple[int, int]:
    return (cc.RPN_MSB, cc.RPN_LSB) if registered else (cc.NRPN_MSB, cc.NRPN_LSB)


def _cleared(key: Key, channel: int) -> bool:
    stage, its_channel, number = key
    if its_channel != channel:
        return False
    is_controller = stage in (Stage.CONTROL, Stage.PEDAL)
    return number in cc.CLEARED_BY_RESET if is_controller else stage in _CLEARED_STAGES
