"""Which events are heard, and on which output."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np

from midicsv_gui.song.arrays import Ints
from midicsv_gui.song.kinds import Kind
from midicsv_gui.song.records import Records
from midicsv_gui.song.tempo import in_time_order


class Mix(NamedTuple):
    main: str = ""
    """The output for whatever is not routed elsewhere."""
    track_outputs: Mapping[int, str] = {}
    port_outputs: Mapping[int, str] = {}
    """By the number in a MIDI_port record. A track without one is on port 0."""
    silent_tracks: frozenset[int] = frozenset()
    silent_channels: frozenset[int] = frozenset()
    sequence: int | None = None
    """The track to play of a format 2 song; the first if None."""
    only_notes: Ints | None = None
    """Rows. If given, notes with neither end among them are left out."""

    @property
    def outputs(self) -> set[str]:
        return {self.main, *self.track_outputs.values(), *self.port_outputs.values()}

    def renamed(self, name_for: Callable[[str], str]) -> "Mix":
        return self._replace(
            main=name_for(self.main),
            track_outputs={n: name_for(name) for n, name in self.track_outputs.items()},
            port_outputs={n: name_for(name) for n, name in self.port_outputs.items()},
        )


class Routes:
    """A route is an index into `outputs`, whose first entry is the main output."""

    def __init__(self, records: Records, mix: Mix) -> None:
        self.outputs = [mix.main]
        self._usual = self._route(mix.port_outputs.get(0, mix.main))
        changes: dict[int, list[tuple[int, int]]] = {}
        if mix.port_outputs:
            for row in in_time_order(records, records.rows_of(Kind.MIDI_PORT), None).tolist():
                track, time, _, (port,), *_ = records[row]
                route = self._route(mix.port_outputs.get(port, mix.main))
                changes.setdefault(track, [(0, self._usual)]).append((time, route))
        changes |= {track: [(0, self._route(name))] for track, name in mix.track_outputs.items()}
        self._changes = {track: np.array(pairs).T for track, pairs in changes.items()}
        """By track: the ticks at which its route changes, and the route from each on."""

    def _route(self, name: str) -> int:
        if name not in self.outputs:
            self.outputs.append(name)
        return self.outputs.index(name)

    def of(self, tracks: Ints, ticks: Ints) -> Ints:
        routes = np.full(len(tracks), self._usual, dtype=np.uint8)
        for track, (starts, choices) in self._changes.items():
            among = np.flatnonzero(tracks == track)
            routes[among] = choices[np.searchsorted(starts[1:], ticks[among], side="right")]
        return routes

    def output_at(self, track: int, tick: int) -> str:
        return self.outputs[int(self.of(np.array([track]), np.array([tick]))[0])]
