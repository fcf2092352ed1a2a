"""The values that a song has sent to a part since the last reset: controllers, bend and patch."""

from collections.abc import Callable, Hashable
from functools import cached_property
from typing import Self, TypeVar

import numpy as np

from midicsv_gui.midi import controllers as cc
from midicsv_gui.midi.messages import BEND_CENTRE
from midicsv_gui.midi.modes import Mode, PartParameter
from midicsv_gui.song.arrays import Ints
from midicsv_gui.song.kinds import Kind
from midicsv_gui.song.parts.history import UNSET, Entries, History
from midicsv_gui.song.parts.ports import ports
from midicsv_gui.song.parts.synth_events import SLOTS, SynthEvents
from midicsv_gui.song.song import Song

T = TypeVar("T")


class PartSettings:
    """Each property has a value for each place asked about, and is worked out on first use.

    A whole number is `UNSET` if the song has not set it since the last reset.
    """

    def __init__(self, song: Song, parts: Ints, moments_of: Callable[[Ints | slice], Ints]) -> None:
        self._song = song
        self._moments_of = moments_of
        self.part = parts
        """A number that is equal for the events that reach one channel of one synth."""

    @classmethod
    def at(cls, song: Song, parts: Ints, when: Ints) -> Self:
        return cls(song, parts, when.__getitem__)

    @cached_property
    def moment(self) -> Ints:
        return self._moments_of(slice(None))

    @property
    def channel(self) -> Ints:
        return self.part % SLOTS

    @property
    def port(self) -> Ints:
        return self._events.ports.numbers[self.part // SLOTS]

    @property
    def mode(self) -> Ints:
        """The `Mode` that the last reset has set."""
        return np.maximum(self._reset[1], int(Mode.UNKNOWN))

    @property
    def reset_moment(self) -> Ints:
        return self._reset[0]

    def controller(self, number: int) -> Ints:
        return self._controller(number)[1]

    def controller_moment(self, number: int) -> Ints:
        """When the controller got its value."""
        return self._controller(number)[0]

    @property
    def bend(self) -> Ints:
        """The pitch bend in force. It is the centre where the song has set none."""
        return np.where(self._bend[1] == UNSET, BEND_CENTRE, self._bend[1])

    @property
    def bend_moment(self) -> Ints:
        """When the bend was last set or reset."""
        return np.maximum(self._bend[0], np.maximum(self._cleared, self.reset_moment))

    @cached_property
    def patch(self) -> Ints:
        """Bank and program as one number. What the song leaves unset counts as 0."""
        msb, lsb, program = (np.maximum(x, 0) for x in (self.bank_msb, self.bank_lsb, self.program))
        patch: Ints = msb << 14 | lsb << 7 | program
        return patch

    @property
    def program(self) -> Ints:
        return self._program[1]

    @property
    def program_moment(self) -> Ints:
        """When the program was chosen."""
        return self._program[0]

    @property
    def bank_msb(self) -> Ints:
        """The bank that the program came from. A later bank select waits for the next program."""
        return self._at_program._controller(cc.BANK_MSB)[1]

    @property
    def bank_lsb(self) -> Ints:
        return self._at_program._controller(cc.BANK_LSB)[1]

    @cached_property
    def parameter(self) -> Ints:
        """The RPN or NRPN that data entry goes to; see `REGISTERED`."""
        nrpn_lsb, nrpn_msb, rpn_lsb, rpn_msb = map(self._controller, cc.SELECTORS)
        registered = np.maximum(rpn_lsb[0], rpn_msb[0]) > np.maximum(nrpn_lsb[0], nrpn_msb[0])
        msb, lsb = np.where(registered, [rpn_msb[1], rpn_lsb[1]], [nrpn_msb[1], nrpn_lsb[1]])
        return np.where(
            np.minimum(msb, lsb) < 0, UNSET, registered * cc.REGISTERED | msb << 7 | lsb
        )

    def history(self, kind: Kind) -> History:
        """All the song's program changes or bends, by part."""

        def gather() -> History:
            more = [self._events.sysex(PartParameter.PROGRAM)] * (kind is Kind.PROGRAM)
            return History(self._events.of_kind(kind), *more)

        return self._derived(kind, gather)

    def controller_history(self, number: int) -> History:
        """All the song's values of a controller by part, with those that GS and XG messages set."""

        def gather() -> History:
            return History(self._events.controller(number), self._events.sysex_controller(number))

        return self._derived(("controller", number), gather)

    @property
    def resets(self) -> History:
        """All the song's resets, by synth."""
        return self._events.resets

    @cached_property
    def _events(self) -> SynthEvents:
        song = self._song
        return song.lasting("synth events", lambda: SynthEvents(song.records, ports(song)))

    def _derived(self, key: Hashable, compute: Callable[[], T]) -> T:
        return self._song.lasting(("part state", key), compute)

    @cached_property
    def _reset(self) -> tuple[Ints, Ints]:
        return self._events.resets.last(self.part // SLOTS, self.moment)

    @cached_property
    def _cleared(self) -> Ints:
        """The moment of the last Reset All Controllers."""
        return self._controller(cc.RESET_CONTROLLERS)[0]

    def _held(self, history: History, cleared: Ints | int = UNSET) -> tuple[Ints, Ints]:
        """The moment and value of the last entry, unless a reset or `cleared` came after it."""
        moment, value = history.last(self.part, self.moment)
        if len(history):
            lost = moment < np.maximum(self._reset[0], cleared)
            moment[lost] = value[lost] = UNSET
        return moment, value

    def _controller(self, number: int) -> tuple[Ints, Ints]:
        cleared = self._cleared if number in cc.CLEARED_BY_RESET else UNSET
        return self._held(self.controller_history(number), cleared)

    @cached_property
    def _bend(self) -> tuple[Ints, Ints]:
        return self._held(self.history(Kind.PITCH_BEND), self._cleared)

    @cached_property
    def _program(self) -> tuple[Ints, Ints]:
        return self._held(self.history(Kind.PROGRAM))

    @cached_property
    def _at_program(self) -> Self:
        return self.at(self._song, self.part, self.program_moment)

    def _of(self, entries: Entries) -> Self:
        return self.at(self._song, entries.keys, entries.moments)
