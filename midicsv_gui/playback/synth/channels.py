"""Sixteen of FluidSynth's channels, as a synth of their own.

FluidSynth's resets reach all its channels, and its rules for banks and drums are not those of the
rest of the editor. So it is told neither, and each preset is chosen here.
"""

from collections.abc import Callable, Iterable

from midicsv_gui.midi import controllers as cc
from midicsv_gui.midi import messages as m
from midicsv_gui.midi.live_parts import LiveParts
from midicsv_gui.midi.modes import PartParameter
from midicsv_gui.midi.part_messages import part_parameters
from midicsv_gui.midi.sysex import is_reset
from midicsv_gui.playback.synth.fluid import FluidSynth

_PLAIN_CALLS = {
    m.NOTE_ON: "noteon",
    m.POLY_PRESSURE: "key_pressure",
    m.PRESSURE: "channel_pressure",
}
"""The FluidSynth calls that take the channel and then the message's data bytes."""
_TUNING, _OCTAVE_TUNINGS = 0x08, (0x08, 0x09)
"""The sub-IDs of the MIDI Tuning Standard, and of its messages that name channels."""


class Channels:
    """A `Sink`. Closing it calls `on_close`, and it keeps its state for when it is next opened."""

    def __init__(self, fluid: FluidSynth, first: int, on_close: Callable[[], None]) -> None:
        self.fluid = fluid
        self.parts = LiveParts()
        self.close = on_close
        self._first = first
        self._changed: dict[tuple[int, int], int] = {}
        """The first value of each controller that has been changed, by channel and number."""
        self._reset()
        self.choose_presets()

    def send(self, message: bytes) -> None:
        kind, channel = message[0] & 0xF0, self._first + (message[0] & 15)
        if kind in _PLAIN_CALLS:
            self.fluid.call(_PLAIN_CALLS[kind], channel, *message[1:])
        elif kind == m.NOTE_OFF:
            self.fluid.call("noteoff", channel, message[1])
        elif kind == m.BEND:
            self.fluid.call("pitch_bend", channel, message[2] << 7 | message[1])
        else:
            if kind == m.CONTROL:
                self._control(channel, message[1], message[2])
            elif kind == m.SYSEX:
                self._system(message)
            self.choose_presets(self.parts.apply(message))

    def choose_presets(self, channels: Iterable[int] = m.CHANNELS) -> None:
        for channel in channels:
            self.fluid.choose_preset(self._first + channel, self.parts.sound(channel))

    def _control(self, channel: int, number: int, value: int) -> None:
        if number >= cc.OMNI_OFF:
            # Left to FluidSynth, a mode would count for all channels, or switch the others off.
            self.fluid.call("all_notes_off", channel)
            if number >= cc.MONO:
                self.fluid.set_mono(channel, number == cc.MONO)
        elif number not in cc.BANKS:
            if (channel, number) not in self._changed and number not in cc.COMMANDS:
                self._changed[channel, number] = self.fluid.controller(channel, number)
            self.fluid.call("cc", channel, number, value)

    def _system(self, message: bytes) -> None:
        if is_reset(message):
            self._reset()
        elif len(message) > 8 and message[1] >= 0x7E and message[3] == _TUNING:
            self._tune(message)
        for channel, parameter, value in part_parameters(message):
            if parameter is PartParameter.BEND_RANGE:
                self.fluid.call("pitch_wheel_sens", self._first + channel, abs(value - 64))

    def _tune(self, message: bytes) -> None:
        mask = 0
        if message[4] in _OCTAVE_TUNINGS:
            # FluidSynth would take the channels to be its first sixteen.
            mask = message[5] << 14 | message[6] << 7 | message[7]
            message = message[:5] + bytes(3) + message[8:]
        body = message[1:-1]
        self.fluid.call("sysex", body, len(body), None, None, None, 0)
        for channel in m.CHANNELS:
            if mask >> channel & 1:
                self.fluid.call("activate_tuning", self._first + channel, 0, 0, 1)

    def _reset(self) -> None:
        call = self.fluid.call
        for (channel, number), value in self._changed.items():
            call("cc", channel, number, value)
        self._changed.clear()
        for channel in range(self._first, self._first + len(m.CHANNELS)):
            call("all_sounds_off", channel)
            call("cc", channel, cc.DATA_LSB, 0)
            call("cc", channel, cc.RESET_CONTROLLERS, 0)
            call("pitch_wheel_sens", channel, cc.DEFAULT_BEND_RANGE)
            call("deactivate_tuning", channel, 0)
            self.fluid.set_mono(channel, False)
