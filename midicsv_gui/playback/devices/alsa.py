"""Ports of the ALSA sequencer, opened through its library.

RtMidi lists them, but it cannot pace a long SysEx message, has little room for one that comes in,
and hides what the kernel refuses.
"""

import ctypes
import errno
import os
import re
import struct
from collections.abc import Iterator
from ctypes import byref, c_long, c_size_t, c_void_p
from functools import cache
from pathlib import Path
from typing import NamedTuple

from midicsv_gui.midi import messages as m
from midicsv_gui.midi.sysex_frames import END
from midicsv_gui.playback.devices.ports import LONGEST_FOR_PROGRAMS, PortSink, refusal

_OPEN_OUTPUT, _OPEN_INPUT, _NONBLOCK = 1, 2, 1
_CAN_READ, _CAN_WRITE, _CAN_SUBSCRIBE_TO_READ = 1, 2, 32
_MIDI_APPLICATION = 1 << 1 | 1 << 20
_PORT_EXIT, _SYSEX, _VARIABLE_LENGTH = 64, 130, 4
_DIRECT, _SUBSCRIBERS = 253, 254
_EVENT = struct.Struct("=BBxB8xxBBxIQ")
"""`snd_seq_event_t`: type, flags, queue, source port, destination client, then for SysEx the length
and address of its bytes."""
_EVENT_DATA = 16
_INPUT_CELLS = 2000
"""The most that the kernel allows: 2,000 messages, or some 46 kB of SysEx."""
_TIMING = b"\xf1\xf8\xf9\xfe"
"""Time code, clock and active sensing, which come all the time and are of no use here."""

_FIRST_CARD, _CLIENTS_PER_CARD, _PORTS_PER_DEVICE, _FIRST_PROGRAM = 16, 4, 32, 128
_CARDS = Path("/proc/asound")
_LONGEST_FOR_DEVICES = 512
_MOST_BACKLOG = 2048
"""In bytes: half of a device's buffer, beyond which the kernel drops them without a word."""


class Address(NamedTuple):
    client: int
    port: int


_ANNOUNCEMENTS = Address(0, 1)


def address_of(full_name: str) -> Address:
    """The port's address, read from the end of the name that RtMidi gives it."""
    return Address(*map(int, full_name.rpartition(" ")[2].split(":")))


@cache
def _library() -> ctypes.CDLL:
    return ctypes.CDLL("libasound.so.2")


def _checked(result: int) -> int:
    if result < 0:
        raise OSError(-result, os.strerror(-result))
    return result


class _Client:
    """A client with one port. Making one raises OSError if the system refuses."""

    def __init__(self, name: str, port_name: str, other: Address | None, incoming: bool) -> None:
        self._c = c = _library()
        self._seq, self._coder = c_void_p(), c_void_p()
        streams = _OPEN_INPUT if incoming else _OPEN_OUTPUT
        _checked(c.snd_seq_open(byref(self._seq), b"default", streams, _NONBLOCK))
        try:
            _checked(c.snd_midi_event_new(c_size_t(16), byref(self._coder)))
            c.snd_midi_event_no_status(self._coder, 1)
            c.snd_seq_set_client_name(self._seq, name.encode())
            if incoming:
                c.snd_seq_set_client_pool_input(self._seq, c_size_t(_INPUT_CELLS))
            can = _CAN_WRITE if incoming else _CAN_READ | _CAN_SUBSCRIBE_TO_READ
            self._port = _checked(
                c.snd_seq_create_simple_port(self._seq, port_name.encode(), can, _MIDI_APPLICATION)
            )
            if other is not None:
                connect = c.snd_seq_connect_from if incoming else c.snd_seq_connect_to
                _checked(connect(self._seq, self._port, *other))
        except OSError:
            self.close()
            raise

    def close(self) -> None:
        self._c.snd_seq_close(self._seq)
        if self._coder:
            self._c.snd_midi_event_free(self._coder)

    def _events(self) -> Iterator[bytes | None]:
        """Yield events, each valid until the next is asked for, and None for an overflow."""
        event = c_void_p()
        while True:
            result = self._c.snd_seq_event_input(self._seq, byref(event))
            if result < 0 and result != -errno.ENOSPC:
                return
            yield None if result < 0 else ctypes.string_at(event, _EVENT.size)


class AlsaSink(_Client, PortSink):
    def __init__(self, name: str, port_name: str, destination: Address | None) -> None:
        """Without a destination, the port waits for other programs to connect to it."""
        super().__init__(name, port_name, destination, incoming=False)
        is_program = destination is not None and destination.client >= _FIRST_PROGRAM
        self.longest = LONGEST_FOR_PROGRAMS if is_program else _LONGEST_FOR_DEVICES
        self._destination = destination
        self._event = ctypes.create_string_buffer(_EVENT.size)
        self._backlog = 0
        """An upper bound on the bytes that wait in the device's buffer."""

    def send(self, message: bytes) -> None:
        route = _DIRECT, self._port, _SUBSCRIBERS
        if message[0] < m.NOTE_OFF or message[0] == m.SYSEX or message == END:
            data = ctypes.create_string_buffer(message)
            where = len(message), ctypes.addressof(data)
            _EVENT.pack_into(self._event, 0, _SYSEX, _VARIABLE_LENGTH, *route, *where)
        else:
            _EVENT.pack_into(self._event, 0, 0, 0, *route, 0, 0)
            self._c.snd_midi_event_encode(self._coder, message, c_long(len(message)), self._event)
        if (result := self._c.snd_seq_event_output_direct(self._seq, self._event)) < 0:
            raise refusal(message, os.strerror(-result))
        self._backlog += len(message)

    def is_full(self) -> bool:
        if self._backlog >= _MOST_BACKLOG:
            self._backlog = backlog_of(self._destination) if self._destination else 0
        return self._backlog >= _MOST_BACKLOG


def backlog_of(address: Address) -> int:
    """The bytes that a device has yet to take, which the kernel tells only in a status file."""
    if not _FIRST_CARD <= address.client < _FIRST_PROGRAM:
        return 0
    card = (address.client - _FIRST_CARD) // _CLIENTS_PER_CARD
    device, output = divmod(address.port, _PORTS_PER_DEVICE)
    try:
        status = (_CARDS / f"card{card}" / f"midi{device}").read_bytes()
    except OSError:
        return 0
    found = re.search(
        rb"Output %d\n(?: .*\n)*? +Buffer size *: (\d+)\n +Avail *: (\d+)" % output, status
    )
    return int(found[1]) - int(found[2]) if found else 0


class AlsaSource(_Client):
    def __init__(self, name: str, source: Address) -> None:
        super().__init__(name, "in", source, incoming=True)
        self._message = ctypes.create_string_buffer(12)
        """One event stands for at most four controller messages."""

    def receive(self) -> Iterator[bytes | None]:
        room = c_long(len(self._message))
        for event in self._events():
            if event is None:
                yield None
            elif event[0] == _SYSEX:
                *_, length, address = _EVENT.unpack(event)
                yield ctypes.string_at(address, length)
            else:
                length = self._c.snd_midi_event_decode(self._coder, self._message, room, event)
                if length > 0 and self._message.raw[0] not in _TIMING:
                    yield self._message.raw[:length]


class AlsaWatch(_Client):
    """Hears of each port that goes, even if it is back by the time of the next scan."""

    def __init__(self, name: str) -> None:
        super().__init__(name, "watch", _ANNOUNCEMENTS, incoming=True)

    def gone(self) -> set[Address]:
        """The ports that have gone since the last call."""
        exits = (event for event in self._events() if event and event[0] == _PORT_EXIT)
        return {Address(*event[_EVENT_DATA : _EVENT_DATA + 2]) for event in exits}
