"""Open ports: what the engine asks of any of them, and those of RtMidi."""

import math
import sys
from collections.abc import Iterator
from typing import Any, Protocol

from midicsv_gui.errors import MidiCsvError
from midicsv_gui.midi import messages as m
from midicsv_gui.midi.sysex_frames import END
from midicsv_gui.playback.devices.binding import Binding

LONGEST_FOR_PROGRAMS = 4200
"""In bytes, with room for a DX7 bank. Not every program joins a SysEx message sent in pieces."""
_LONGEST_ON_JACK = 16379
"""In bytes. RtMidi drops a message that does not fit its ring buffer."""


class PortSink:
    longest: float = math.inf
    """A SysEx message of more bytes than this is to be sent in pieces."""
    blocks = False
    """Whether sending SysEx holds up the whole process until the cable has carried it."""

    def send(self, message: bytes) -> str | None:
        """Like `Sink.send`, but it also takes a piece of a SysEx message."""
        raise NotImplementedError

    def close(self) -> None:
        raise NotImplementedError

    def is_full(self) -> bool:
        """Whether the device has fallen so far behind that more could be lost."""
        return False


class PortSource(Protocol):
    """Polled: closing a port can deadlock with a callback that is waiting for Python's lock."""

    def receive(self) -> Iterator[bytes | None]:
        """Yield messages and pieces of SysEx messages, and None where the driver has lost some."""

    def close(self) -> None: ...


def refusal(message: bytes, reason: str) -> MidiCsvError:
    start = message[:6].hex(" ").upper() + ("…" if len(message) > 6 else "")
    return MidiCsvError(f"The driver did not take the message {start} ({reason}).")


class RtMidiSink(PortSink):
    def __init__(self, binding: Binding, client: Any, api: str) -> None:
        self._binding = binding
        self._client = client
        self._api = api
        self.blocks = api == "winmm"
        if api == "jack":
            self.longest = _LONGEST_ON_JACK
        elif api != "winmm" or binding.longest_continuation == sys.maxsize:
            # Windows takes the three-byte pieces that python-rtmidi allows for short messages.
            self.longest = LONGEST_FOR_PROGRAMS
        self._errors: list[str] = []
        client.set_error_callback(lambda _kind, text, errors: errors.append(text), self._errors)

    def send(self, message: bytes) -> str | None:
        self._binding.send(self._client, message)
        if self._errors:
            reason = self._errors[0]
            self._errors.clear()
            raise refusal(message, reason)
        if self._api == "jack" and message[0] == m.SYSEX and not message.endswith(END):
            return (
                f"A SysEx message is sent in pieces, as JACK carries at most {self.longest:,} "
                "bytes at once. Some programs drop such pieces: use the ALSA port if there is one."
            )
        return None

    def close(self) -> None:
        self._client.close_port()
        self._client.delete()


class RtMidiSource:
    def __init__(self, client: Any) -> None:
        self._client = client

    def receive(self) -> Iterator[bytes]:
        while received := self._client.get_message():
            yield bytes(received[0])

    def close(self) -> None:
        self._client.delete()
