"""One output: what it has been told, and what is waiting for its turn on the cable."""

import math
from collections import deque
from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import Protocol

from midicsv_gui.errors import MidiCsvError
from midicsv_gui.midi import messages as m
from midicsv_gui.midi.synth_state import SynthState
from midicsv_gui.midi.sysex import is_reset
from midicsv_gui.midi.sysex_frames import END
from midicsv_gui.playback.devices.ports import PortSink
from midicsv_gui.playback.engine.options import Options
from midicsv_gui.playback.engine.protocol import Trim
from midicsv_gui.playback.scheduling.sysex_transfer import WORTH_SHOWING, SysexTransfer

_BREATH_SECONDS = 0.005
"""The wait for a full device, and the time for a Stop to come in after a driver has blocked."""
_UNNOTICED_SECONDS = 3
"""The longest that a device may have been gone before that is noticed."""
_MOST_NOTE_OFFS = 16
"""The most note-offs sent for one key.

A drum track without note-offs strikes a key thousands of times.
"""


class Sink(Protocol):
    def send(self, message: bytes) -> str | None:
        """Raises MidiCsvError if the message cannot be carried; returns any doubt that it was."""

    def close(self) -> None: ...


class Watcher(Protocol):
    def sent(self, output: str, message: bytes) -> None: ...
    def failed(self, output: str, reason: str) -> None: ...
    def sending(self, output: str, done: int, total: int, blocking: int) -> None: ...


class Output:
    def __init__(
        self, name: str, clock: Callable[[], float], watcher: Watcher, wired: bool
    ) -> None:
        """Messages to a `wired` output are paced as a MIDI cable and its synth need."""
        self.name = name
        self.wired = wired
        self.sink: Sink | None = None
        self.options = Options()
        self.delay = 0.0
        self.state = SynthState()
        """The synth's state after what has really been sent, without what is waiting."""
        self.may_have_forgotten = False
        """The device has been away, and perhaps switched off, since it was told its settings."""
        self.owed: list[bytes] = []
        """To be sent as soon as the device can be reached."""
        self.trims: dict[bytes, Trim] = {}
        """The faders that change what the song sends, by the first two bytes of their message."""
        self.last_sent = -math.inf
        self._clock = clock
        self._watcher = watcher
        self._waiting: deque[tuple[float, bytes | list[bytes]]] = deque()
        """The queued messages, with the time that each is due.

        A list is the setup that the synth has by then.
        """
        self._free = self._free_for_sysex = -math.inf
        self._transfer = SysexTransfer()
        self._held: deque[bytes] = deque()
        """What was interjected during a dump or while the device was full. It goes out first."""
        self._ended: dict[tuple[int, int], float] = {}
        """When each key last had a note-off."""

    @property
    def _port(self) -> PortSink | None:
        return self.sink if isinstance(self.sink, PortSink) else None

    def send(self, message: bytes, due: float = -math.inf) -> None:
        """Send the message in its turn, and no sooner than the output's delay after `due`."""
        if self.trims and (trim := self.trims.get(message[:2])):
            message = message[:2] + bytes([trim.values[message[2]]])
        if not self.is_busy() and max(due + self.delay, self._turn(message)) <= self._clock():
            self._start(message)
        else:
            self._queue(due + self.delay, message)

    def send_spread(self, messages: Iterable[bytes]) -> None:
        """Send no quicker than a cable carries them, since drivers drop what overflows."""
        due = self._clock()
        for message in messages:
            self._queue(due, message)
            due += self.wired * len(message) * m.BYTE_SECONDS

    def assume_setup(self, setup: list[bytes]) -> None:
        """Record that the synth has this setup once the messages queued so far have gone."""
        if self.is_busy():
            self._waiting.append((-math.inf, setup))
        elif self.sink is not None:
            self.state.setup = setup.copy()

    def interject(self, message: bytes) -> None:
        """Send ahead of what is waiting, and at once unless a dump or a full device prevents it."""
        if not (self._transfer.message or self._held or self._is_full()):
            self._start(message)
        # By the time that it could go, a note would come out of nowhere.
        elif not m.strikes(message):
            self._held.append(message)

    def flush(self) -> float:
        """Send what is due. Returns when to call again, or infinity once the cable is free."""
        while self.is_busy():
            if self._transfer.message:
                if (due := self._turn(self._transfer.next_piece())) > self._clock():
                    return due
                self._send_piece()
                continue
            if self._held:
                if self._is_full():
                    return self._clock() + _BREATH_SECONDS
                self._start(self._held.popleft())
                continue
            due, item = self._waiting[0]
            if isinstance(item, bytes) and (due := max(due, self._turn(item))) > self._clock():
                return due
            self._waiting.popleft()
            if isinstance(item, bytes):
                self._transfer.queued -= self._sysex_length(item)
                self._start(item)
            elif self.sink is not None:
                self.state.setup = item.copy()
        if self._free > self._clock():
            return self._free
        self._transfer.forget()
        return math.inf

    def progress(self) -> tuple[int, int]:
        """The bytes carried and the bytes in all of a long run of SysEx; otherwise two zeros."""
        return self._transfer.progress(self._clock())

    def expected(self) -> SynthState:
        """The state once nothing is waiting."""
        state = self.state.copy()
        for item in (self._transfer.message, *self._held, *(item for _, item in self._waiting)):
            if isinstance(item, list):
                state.setup = item.copy()
            elif item:
                state.apply(item)
        return state

    def silence(self) -> None:
        """Drop what is waiting, end every note and lift the pedals.

        A dump that has begun is finished first, so that a seek or an edit does not spoil it.
        """
        self._waiting.clear()
        self._transfer.queued = 0
        for message in releases(self.expected() if self._held else self.state):
            self.interject(message)

    def cut_short(self) -> None:
        """End a dump that is going out in pieces where it has got to."""
        transfer = self._transfer
        if transfer.message:
            size = f"{transfer.place:,} of its {len(transfer.message):,} bytes"
            self._watcher.failed(self.name, f"A SysEx message was cut off after {size}.")
            self._try([END])
            # Whatever the synth had before may be partly overwritten now.
            self.state.setup = []
            transfer.end_message()
        transfer.forget()

    def abandon(self) -> None:
        """Try to silence a device that may be gone. Its notes still count, in case it is."""
        self.cut_short()
        if self._port is not None:
            # Drivers take messages for a device that has just gone, and say nothing.
            since = self._clock() - _UNNOTICED_SECONDS
            self.owed += [m.note_off(*key) for key, time in self._ended.items() if time > since]
        self._try(releases(self.state))
        self.state.setup = []
        self.may_have_forgotten = True

    def is_busy(self) -> bool:
        """Whether anything has yet to be given to the driver."""
        return bool(self._waiting or self._held or self._transfer.message)

    def _is_full(self) -> bool:
        return self._port is not None and self._port.is_full()

    def _start(self, message: bytes) -> None:
        if self._port is not None and len(message) > self._port.longest:
            self._transfer.message = message
            self._send_piece()
        elif self._give(message):
            self._note_sent(message)

    def _queue(self, due: float, message: bytes) -> None:
        self._waiting.append((due, message))
        self._transfer.queued += self._sysex_length(message)

    def _sysex_length(self, message: bytes) -> int:
        return len(message) if self.wired and message[0] == m.SYSEX else 0

    def _send_piece(self) -> None:
        transfer = self._transfer
        if not self._give(transfer.next_piece()):
            self.cut_short()
        elif transfer.place == len(transfer.message):
            self._note_sent(transfer.message)
            transfer.end_message()

    def _give(self, data: bytes) -> bool:
        """Hand a message or a piece to the driver, and return whether it was taken."""
        if self.sink is None:
            return False
        paced = self.wired and (data[0] == m.SYSEX or data == m.SYSTEM_RESET)
        paced = paced or bool(self._transfer.message)
        blocks = paced and self._port is not None and self._port.blocks
        if blocks and len(data) > WORTH_SHOWING:
            done, total = self._transfer.progress(self._clock(), len(data))
            self._watcher.sending(self.name, done, total, len(data))
        self.last_sent = self._clock()
        try:
            if doubt := self.sink.send(data):
                self._watcher.failed(self.name, doubt)
        except MidiCsvError as error:
            self._watcher.failed(self.name, str(error))
            return False
        if paced:
            self._transfer.note_given(len(data), self.last_sent)
            self._free = max(self._transfer.carried, self._clock() + blocks * _BREATH_SECONDS)
        return True

    def _note_sent(self, message: bytes) -> None:
        self.state.apply(message)
        if m.ends_note(message):
            self._ended[m.key_of(message)] = self.last_sent
        elif self.wired and (message[0] == m.SYSEX or message == m.SYSTEM_RESET):
            carried = self._free
            self._free += self.options.reset_pause if is_reset(message) else 0
            self._free_for_sysex = max(self._free, carried + self.options.sysex_gap)
        self._watcher.sent(self.name, message)

    def _try(self, messages: list[bytes]) -> None:
        """Send at once, ignoring errors and leaving `state` as it is."""
        if self.sink is not None:
            with suppress(MidiCsvError):
                for message in messages:
                    self.sink.send(message)

    def _turn(self, message: bytes) -> float:
        """The earliest time at which the message may be sent."""
        if self._is_full():
            return self._clock() + _BREATH_SECONDS
        return self._free_for_sysex if message[0] == m.SYSEX else self._free


def releases(state: SynthState) -> list[bytes]:
    """The note-offs and pedal lifts that silence a synth in this state."""
    return note_offs(state.notes.items()) + pedal_lifts(state)


def note_offs(counts: Iterable[tuple[tuple[int, int], int]]) -> list[bytes]:
    return [m.note_off(*key) for key, count in counts for _ in range(min(count, _MOST_NOTE_OFFS))]


def pedal_lifts(state: SynthState) -> list[bytes]:
    return [m.control(channel, pedal, 0) for channel, pedal in sorted(state.pedals)]
