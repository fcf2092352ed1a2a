"""All the outputs that have been used, by name."""

import math
from collections.abc import Callable, Iterable, Iterator

from midicsv_gui.errors import MidiCsvError
from midicsv_gui.playback.devices.port_list import BUILT_IN
from midicsv_gui.playback.engine.options import Options
from midicsv_gui.playback.scheduling.output import Output, Sink, Watcher
from midicsv_gui.playback.synth.names import device_of


class Rack:
    """An output outlives its connection, because the synth behind it keeps its state."""

    def __init__(
        self, clock: Callable[[], float], open_sink: Callable[[str], Sink], watcher: Watcher
    ) -> None:
        self._clock = clock
        self._open_sink = open_sink
        self._watcher = watcher
        self._outputs: dict[str, Output] = {}
        self.options = Options()
        self.faults: dict[str, str] = {}
        """Why an output could not be opened. It is not tried again while it is here."""

    def __iter__(self) -> Iterator[Output]:
        return iter(list(self._outputs.values()))

    def __getitem__(self, name: str) -> Output:
        if name not in self._outputs:
            wired = device_of(name) != BUILT_IN
            self._outputs[name] = Output(name, self._clock, self._watcher, wired)
            self.configure(self.options)
        return self._outputs[name]

    def configure(self, options: Options) -> None:
        self.options = options
        # Nothing can be sent before its time, so the earliest output sets the others back.
        earliest = min((0.0, *options.offsets.values()))
        for output in self:
            output.options = options
            output.delay = options.offsets.get(device_of(output.name), 0.0) - earliest

    def connect(self, names: Iterable[str]) -> None:
        for name in names:
            output = self[name]
            if output.sink is None and name not in self.faults:
                try:
                    output.sink = self._open_sink(name)
                except MidiCsvError as error:
                    self.faults[name] = str(error)
                else:
                    # A cable pulled in mid-note leaves the synth sounding.
                    output.silence()
                    while output.owed:
                        output.interject(output.owed.pop(0))
                    output.last_sent = self._clock()

    def disconnect(self, name: str) -> None:
        output = self[name]
        if output.sink is not None:
            output.sink.close()
            output.sink = None

    def lose(self, name: str) -> None:
        """Close an output whose device has gone or changed, and allow it to be opened again."""
        self[name].abandon()
        self.disconnect(name)
        self.faults.pop(name, None)

    def flush(self) -> float:
        """Send what is due, and return when to call again; infinity when all are at rest."""
        return min((output.flush() for output in self._outputs.values()), default=math.inf)

    def cut_short(self) -> None:
        for output in self:
            output.cut_short()

    def silence(self) -> None:
        for output in self:
            output.silence()
