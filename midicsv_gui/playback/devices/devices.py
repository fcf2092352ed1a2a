"""The engine's connections: opening them on demand, and following devices that come and go."""

import math
from collections.abc import Callable, Collection

from midicsv_gui.midi.synth_state import SynthState
from midicsv_gui.playback.devices.drivers import Drivers
from midicsv_gui.playback.devices.port_list import VIRTUAL, PortList
from midicsv_gui.playback.engine.reporter import Reporter
from midicsv_gui.playback.scheduling.output import Sink
from midicsv_gui.playback.scheduling.rack import Rack
from midicsv_gui.playback.synth.built_in import BuiltInSynth

_IDLE_SECONDS = 8
"""After this, the built-in synth lets go of the sound card, and ports out of use are closed."""
_SETTLING_SECONDS = 5
"""A device that has just been plugged in may be listed before it can be opened."""


class Devices:
    def __init__(self, clock: Callable[[], float], reporter: Reporter) -> None:
        self.drivers = Drivers()
        self.rack = Rack(clock, self._open, reporter)
        self.ports = PortList()
        self._changed = -math.inf
        self._clock = clock
        self._reporter = reporter
        self.synth = BuiltInSynth()

    def scan(self) -> PortList:
        """List the ports anew. Returns the old list, less the outputs that get another try."""
        old, self.ports = self.ports, self.drivers.scan()
        if self.ports != old:
            self._changed = self._clock()
            self._reporter.tell(self.ports)
        if self._clock() - self._changed < _SETTLING_SECONDS:
            refused = {name for name in self.rack.faults if self.rack[name].wired}
            old = old._replace(outputs={n: old.outputs[n] for n in old.outputs.keys() - refused})
        for output in self.rack:
            if old.outputs.get(output.name) != self.ports.outputs.get(output.name):
                self.rack.lose(output.name)
        return old

    def close_idle(self, in_use: Collection[str]) -> None:
        """Close idle outputs: Windows gives a port to one program, and a synth takes power."""
        for output in self.rack:
            kept = output.name == VIRTUAL or (output.name in in_use and output.wired)
            sounding = output.state.notes or output.state.pedals
            if not kept and not sounding and self._clock() - output.last_sent > _IDLE_SECONDS:
                self.rack.disconnect(output.name)

    def drop_synth(self) -> None:
        """Delete the built-in synth. Its next use makes one with the options' SoundFont."""
        for output in self.rack:
            if not output.wired:
                self.rack.lose(output.name)
                output.state = SynthState()
        self.synth.delete()
        self.synth.soundfont = self.rack.options.soundfont

    def close(self) -> None:
        for output in self.rack:
            self.rack.disconnect(output.name)
        self.drivers.close()

    def _open(self, name: str) -> Sink:
        return self.drivers.open_output(name) if self.rack[name].wired else self.synth.open(name)
