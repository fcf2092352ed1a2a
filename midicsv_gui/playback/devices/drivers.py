"""The system's MIDI ports: listing them and opening them."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any, NamedTuple

from midicsv_gui.errors import MidiCsvError
from midicsv_gui.playback.devices.alsa import AlsaSink, AlsaSource, AlsaWatch, address_of
from midicsv_gui.playback.devices.binding import Binding, load_binding
from midicsv_gui.playback.devices.jack_watch import JackWatch
from midicsv_gui.playback.devices.port_list import (
    BUILT_IN,
    VIRTUAL,
    PortList,
    former_names,
    lasting_names,
)
from midicsv_gui.playback.devices.ports import PortSink, PortSource, RtMidiSink, RtMidiSource

CLIENT = "midicsv-gui"

_WITHOUT_VIRTUAL_PORTS = ("winmm", "web")
_SILENT_SYSTEMS = {
    "alsa": "The ALSA sequencer is not available (no /dev/snd/seq, or no right to use it).",
    "jack": "No JACK server is running.",
}
_INPUT_QUEUE = 8192


class _Port(NamedTuple):
    api: str
    full_name: str


@contextmanager
def quiet_libraries() -> Iterator[None]:
    """Discard what ALSA, JACK and FluidSynth write straight to standard error."""
    try:
        saved = os.dup(2)
    except OSError:
        yield
        return
    with open(os.devnull, "wb") as nowhere:
        os.dup2(nowhere.fileno(), 2)
    try:
        yield
    finally:
        os.dup2(saved, 2)
        os.close(saved)


class Drivers:
    """Every API that RtMidi was built with is tried, and those that answer are used."""

    _binding: Binding
    """Set by `probe`, once a binding has been loaded."""

    def __init__(self) -> None:
        os.environ["JACK_NO_START_SERVER"] = "1"
        self._apis: dict[str, Any] = {}
        self._probes: dict[str, tuple[Any, ...]] = {}
        """By API: an unconnected output and input, to list the ports with, unless a watch does."""
        self._silent: dict[str, str] = {}
        self._outputs: dict[str, _Port] = {}
        self._inputs: dict[str, _Port] = {}
        self._version = ""
        self._jack: JackWatch | None = None
        self._alsa: AlsaWatch | None = None

    def probe(self) -> None:
        """Try the APIs that have not answered yet. This can take tens of milliseconds."""
        if not self._version:
            try:
                self._binding = load_binding()
            except MidiCsvError as error:
                self._silent["rtmidi"] = str(error)
                return
            self._silent.clear()
            self._apis = self._binding.apis()
            self._version = f"{self._binding.name} ({', '.join(self._apis)})"
        for api in self._apis:
            try:
                if api not in self._probes:
                    self._probes[api] = self._answering_clients(api)
                self._silent.pop(api, None)
            except self._binding.errors as error:
                title = self._binding.module.get_api_display_name(self._apis[api])
                self._silent[api] = _SILENT_SYSTEMS.get(api, f"{title} does not answer ({error}).")

    def scan(self) -> PortList:
        """List the ports. Raises MidiCsvError if JACK has stopped, as RtMidi cannot recover."""
        if self._jack is not None and self._jack.stopped:
            raise MidiCsvError("the JACK server went away")
        # A device that was replugged is left out once, so that it is connected to afresh.
        gone = self._alsa.gone() if self._alsa is not None else set()
        self._outputs, self._inputs = (
            {
                name: port
                for name, port in self._ports(side).items()
                if port.api != "alsa" or address_of(port.full_name) not in gone
            }
            for side in (0, 1)
        )
        outputs = {BUILT_IN: BUILT_IN} | {n: port.full_name for n, port in self._outputs.items()}
        if self._virtual_apis():
            outputs[VIRTUAL] = VIRTUAL
        inputs = {name: port.full_name for name, port in self._inputs.items()}
        renamed = former_names(self._outputs) | former_names(self._inputs)
        return PortList(outputs, inputs, tuple(self._silent.values()), renamed, self._version)

    def open_output(self, name: str) -> PortSink:
        if name == VIRTUAL and (apis := self._virtual_apis()):
            api, full_name = apis[0], ""
        else:
            api, full_name = _find(self._outputs, name)
        port_name = "out" if full_name else "virtual out"
        with self._explaining(name):
            if api == "alsa":
                return AlsaSink(CLIENT, port_name, address_of(full_name) if full_name else None)
            client = self._binding.module.MidiOut(self._apis[api], CLIENT)
            if not full_name:
                client.open_virtual_port(port_name)
            else:
                client.open_port(self._binding.port_names(client).index(full_name), port_name)
                if api == "jack" and self._jack is not None:
                    self._jack.await_connection()
            return RtMidiSink(self._binding, client, api)

    def open_input(self, name: str) -> PortSource:
        api, full_name = _find(self._inputs, name)
        with self._explaining(name):
            if api == "alsa":
                return AlsaSource(CLIENT, address_of(full_name))
            client = self._binding.module.MidiIn(self._apis[api], CLIENT, _INPUT_QUEUE)
            client.ignore_types(sysex=False)
            client.open_port(self._binding.port_names(client).index(full_name), "in")
            return RtMidiSource(client)

    def close(self) -> None:
        for pair in self._probes.values():
            for probe in pair:
                probe.delete()
        self._probes.clear()
        for watch in (self._jack, self._alsa):
            if watch is not None:
                watch.close()
        self._jack = self._alsa = None

    def _answering_clients(self, api: str) -> tuple[Any, ...]:
        module, name = self._binding.module, f"{CLIENT} list"
        clients = module.MidiOut(self._apis[api], name), module.MidiIn(self._apis[api], name)
        if api == "jack":
            # With supriya-midi, a missing server shows only at the first question.
            self._binding.port_names(clients[0])
            self._jack = JackWatch(f"{CLIENT} watch")
            if self._jack.works:
                for client in clients:
                    client.delete()
                return ()
        elif api == "alsa":
            self._alsa = AlsaWatch(f"{CLIENT} watch")
        return clients

    @contextmanager
    def _explaining(self, name: str) -> Iterator[None]:
        try:
            yield
        except ValueError as error:
            raise _absent(name) from error
        except self._binding.errors as error:
            reason = f"Another program may be using it ({getattr(error, 'strerror', error)})."
            raise MidiCsvError(f'"{name}" cannot be opened. {reason}') from error

    def _virtual_apis(self) -> list[str]:
        return [api for api in self._probes if api not in _WITHOUT_VIRTUAL_PORTS]

    def _ports(self, side: int) -> dict[str, _Port]:
        ports = []
        for api in self._probes:
            # A port can vanish between being counted and being named. The next try sees the rest.
            for _ in range(3):
                with suppress(*self._binding.errors):
                    names = self._names(api, side)
                    ports += [_Port(api, n) for n in names if n and not n.startswith(CLIENT)]
                    break
        return dict(zip(lasting_names(ports), ports, strict=True))

    def _names(self, api: str, side: int) -> list[str]:
        if self._jack is not None and not self._probes[api]:
            return self._jack.port_names(taking=side == 0)
        return self._binding.port_names(self._probes[api][side])


def _find(ports: dict[str, _Port], name: str) -> _Port:
    if name not in ports:
        raise _absent(name)
    return ports[name]


def _absent(name: str) -> MidiCsvError:
    return MidiCsvError(f'"{name}" is not connected.')
