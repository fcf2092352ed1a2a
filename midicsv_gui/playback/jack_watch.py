"""Noticing that the JACK server has stopped, which RtMidi does not: it keeps listing old ports."""

import ctypes
from ctypes import c_char_p, c_int, c_void_p

_NO_START_SERVER = 1
_Callback = ctypes.CFUNCTYPE(None, c_void_p)


class JackWatch:
    """A client without ports. Where the system's library cannot make one, `stopped` stays false."""

    def __init__(self, name: str) -> None:
        self.stopped = False
        self._client = None
        try:
            self._c = ctypes.CDLL("libjack.so.0")
        except OSError:
            return
        self._c.jack_client_open.restype = c_void_p
        self._c.jack_client_open.argtypes = [c_char_p, c_int, c_void_p]
        self._callback = _Callback(self._note_stop)
        if client := self._c.jack_client_open(name.encode(), _NO_START_SERVER, None):
            self._client = c_void_p(client)
            self._c.jack_on_shutdown(self._client, self._callback, None)

    def _note_stop(self, _argument: object) -> None:
        self.stopped = True

    def close(self) -> None:
        if self._client is not None and not self.stopped:
            self._c.jack_client_close(self._client)
        self._client = None
