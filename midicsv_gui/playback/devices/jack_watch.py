"""What RtMidi does not tell of the JACK server: that it has stopped, or has run a cycle.

It also lists the ports, because the server wakes each client of RtMidi's in every cycle.
"""

import ctypes
import time
from ctypes import POINTER, c_char_p, c_int, c_ulong, c_void_p
from itertools import count, takewhile

JACK_LIBRARY = "libjack.so.0"

_NO_START_SERVER = 1
_MIDI, _TAKES, _GIVES = b"8 bit raw midi", 1, 2
_LONGEST_WAIT = 0.5
_Callback = ctypes.CFUNCTYPE(None, c_void_p)


class JackWatch:
    """A client without ports. Where the system's library cannot make one, `stopped` stays false."""

    def __init__(self, name: str) -> None:
        self.stopped = False
        self._client = None
        try:
            self._c = ctypes.CDLL(JACK_LIBRARY)
        except OSError:
            return
        self._c.jack_client_open.restype = c_void_p
        self._c.jack_client_open.argtypes = [c_char_p, c_int, c_void_p]
        self._c.jack_get_ports.restype = POINTER(c_char_p)
        self._c.jack_get_ports.argtypes = [c_void_p, c_char_p, c_char_p, c_ulong]
        self._callback = _Callback(self._note_stop)
        if client := self._c.jack_client_open(name.encode(), _NO_START_SERVER, None):
            self._client = c_void_p(client)
            self._c.jack_on_shutdown(self._client, self._callback, None)

    @property
    def works(self) -> bool:
        return self._client is not None

    def port_names(self, taking: bool) -> list[str]:
        """The names of the MIDI ports that take messages, or else of those that give them."""
        found = self._c.jack_get_ports(self._client, None, _MIDI, _TAKES if taking else _GIVES)
        names = list(takewhile(bool, map(found.__getitem__, count()))) if found else []
        self._c.jack_free(found)
        return [name.decode(errors="replace") for name in names]

    def await_connection(self) -> None:
        """Wait for the server's next cycle: what a new connection is sent before that is lost."""
        give_up = time.monotonic() + _LONGEST_WAIT
        cycles: set[int] = set()
        while self._client is not None and len(cycles) < 3 and time.monotonic() < give_up:
            cycles.add(self._c.jack_last_frame_time(self._client))
            time.sleep(0.001)

    def _note_stop(self, _argument: object) -> None:
        self.stopped = True

    def close(self) -> None:
        if self._client is not None and not self.stopped:
            self._c.jack_client_close(self._client)
        self._client = None
