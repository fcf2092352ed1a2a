"""The sound of each channel of one port, followed message by message.

`song.parts.part_state` answers the same for a whole song at once, by the same rules in `modes`.
`SynthState` keeps the messages themselves, to send them again, and does not ask what they choose.
"""

from collections.abc import Collection
from dataclasses import dataclass, field

from midicsv_gui.midi import controllers as cc
from midicsv_gui.midi import messages as m
from midicsv_gui.midi.instruments.definition import Sound
from midicsv_gui.midi.modes import Mode, PartParameter, bank_is_drums, reset_mode
from midicsv_gui.midi.part_messages import part_parameters
from midicsv_gui.midi.synth_state import selected_parameter


@dataclass
class _Part:
    next_bank: list[int] = field(default_factory=lambda: [-1, -1])
    """MSB and LSB. They wait for a program change."""
    bank_counts: bool = False
    """Whether an MSB has been selected since the part's mode was last set."""
    patch: tuple[int, int, int] = (-1, -1, -1)
    drum_mode: bool | None = None
    """What a GS or XG message has made of the part."""
    drums: bool | None = None
    """Whether the part plays drums, or None if nothing has said so since the reset."""
    selectors: tuple[bytes, ...] = ()
    """The last message to each RPN and NRPN selector, the latest last."""


class LiveParts:
    def __init__(self) -> None:
        self.usual_drums: Collection[int] = (m.DRUM_CHANNEL,)
        """The channels that have drums after a reset."""
        self._reset(Mode.UNKNOWN)

    def sound(self, channel: int) -> Sound:
        part = self._parts[channel]
        drums = channel in self.usual_drums if part.drums is None else part.drums
        in_zone = any(0 < size >= abs(channel - manager) for manager, size in self._zones.items())
        return Sound(channel, self._mode, drums and not in_zone, *part.patch)

    def apply(self, message: bytes) -> Collection[int]:
        """Returns the channels whose sound it may have changed."""
        kind, channel = message[0] & 0xF0, message[0] & 15
        if kind == m.CONTROL:
            return self._control(channel, message)
        if kind == m.PROGRAM:
            self._set(channel, PartParameter.PROGRAM, message[1])
            return (channel,)
        if kind != m.SYSEX:
            return ()
        if (mode := reset_mode(message)) is not None:
            self._reset(mode)
            return m.CHANNELS
        settings = part_parameters(message)
        for setting in settings:
            self._set(*setting)
        return {channel for channel, _, _ in settings}

    def _reset(self, mode: Mode) -> None:
        self._mode = mode
        self._parts = [_Part() for _ in m.CHANNELS]
        self._zones: dict[int, int] = {}
        """How many member channels each MPE manager has."""

    def _set(self, channel: int, parameter: PartParameter, value: int) -> None:
        part = self._parts[channel]
        match parameter:
            case PartParameter.DRUMS:
                part.drums = part.drum_mode = value > 0
                part.bank_counts = False
            case PartParameter.BANK_MSB:
                part.next_bank[0], part.bank_counts = value, True
            case PartParameter.BANK_LSB:
                part.next_bank[1] = value
            case PartParameter.PROGRAM:
                msb, lsb = part.next_bank
                by_bank = bank_is_drums(self._mode, msb) if part.bank_counts else None
                part.drums = part.drum_mode if by_bank is None else by_bank
                part.patch = msb, lsb, value

    def _control(self, channel: int, message: bytes) -> Collection[int]:
        part, (_, number, value) = self._parts[channel], message
        if number in cc.BANKS:
            self._set(channel, PartParameter.BANK_LSB if number else PartParameter.BANK_MSB, value)
        elif number in cc.SELECTORS:
            part.selectors = (*(old for old in part.selectors if old[1] != number), message)
        elif number == cc.RESET_CONTROLLERS:
            part.selectors = ()
        elif (
            number == cc.DATA_MSB
            and channel in cc.MPE_MANAGERS
            and selected_parameter(part.selectors) == cc.REGISTERED | cc.MPE_RPN
        ):
            self._zones[channel] = value
            return m.CHANNELS
        return ()
