"""What is said to the engine process, and what it says back."""

from __future__ import annotations

import math
from enum import Enum
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from midicsv_gui.playback.devices.port_list import PortList
from midicsv_gui.playback.engine.options import Options

if TYPE_CHECKING:
    from midicsv_gui.midi.instruments.definition import Sound
    from midicsv_gui.playback.timeline.timeline import Event, Timeline


class Play(NamedTuple):
    """Starts playing or, during playback, seeks."""

    tick: int = 0
    run: int = 0
    """Comes back in the reports, so that those about an earlier run can be told apart."""
    until: int | None = None
    """A tick to stop at, loop or no loop."""
    endless: bool = False
    """Whether to carry on past the end of the song, as for recording."""
    count_in: int = 0
    """The number of bars to count in."""


class Stop(NamedTuple):
    pass


class Loop(NamedTuple):
    ticks: tuple[int, int] | None


class Note(NamedTuple):
    track: int
    channel: int
    pitch: int
    velocity: int


class Audition(NamedTuple):
    """Sound notes for a moment with the instruments of that tick, ending the last audition."""

    tick: int
    notes: list[Note]
    seconds: float


class Key(NamedTuple):
    """Hold a note with the instrument of that tick, until the same comes with velocity 0."""

    tick: int
    note: Note


class Send(NamedTuple):
    events: list[Event]


class TrySysex(NamedTuple):
    """Send a message to the note's output and, unless the song is playing, sound the note after."""

    tick: int
    note: Note
    message: bytes


class Trim(NamedTuple):
    """Send a controller's value at once, and other values for those that the song has."""

    tick: int
    tracks: tuple[int, ...]
    """The message goes to the outputs that these tracks play to at the tick."""
    message: bytes
    values: bytes
    """What to send in place of each value from 0 to 127."""
    held: bool
    version: int = 0
    """Once it is no longer held, timelines of a later version have the change in them."""


class PanicWay(Enum):
    TRACKED = "tracked"
    """A note-off for each note known to be sounding."""
    CONTROLLERS = "controllers"
    EVERY_NOTE = "every note"
    SYSTEM_RESET = "system reset"


ALL_WAYS_BUT_RESET = (PanicWay.CONTROLLERS, PanicWay.EVERY_NOTE)


class Panic(NamedTuple):
    """Stops playing, and is answered with `Finished` once it has all gone out."""

    ways: tuple[PanicWay, ...]
    outputs: tuple[str, ...] = ()
    """The outputs to silence besides those in use."""


class Listen(NamedTuple):
    name: str = ""
    """The name of an input, or empty to stop listening."""
    thru: bool = False
    track: int = 1
    tick: int = 0
    """The track and the tick decide the output and the instrument for thru."""
    channel: int | None = None
    """If given, channel messages are moved to it as they arrive."""


class Quit(NamedTuple):
    pass


Command: TypeAlias = (
    "Timeline | Options | Play | Stop | Loop | Audition | Key | Send | TrySysex | Trim | Panic"
    " | Listen | Quit"
)


class Position(NamedTuple):
    """Where playing has got to, and enough to reckon on from there until the next report."""

    run: int
    tick: float
    time: float = 0.0
    """By `time.perf_counter`, which all processes share."""
    rate: float = 0.0
    """In ticks a second."""
    limit: float = math.inf
    """The tick at which playing ends or goes round."""


class Finished(NamedTuple):
    run: int


class Sending(NamedTuple):
    """How far a long run of SysEx has got, in bytes."""

    output: str
    done: int
    total: int
    """It is 0 once the run is over."""
    blocking: int = 0
    """The length of a message for which the driver is about to hold the whole engine up."""


class Lost(NamedTuple):
    """A message that a port could not carry."""

    output: str
    text: str


class Fault(NamedTuple):
    """A port that cannot be opened."""

    port: str
    text: str
    """Empty once the port works again."""
    passing: bool = False
    """Whether an audition ran into it. That is shown in the status bar, not in a banner."""


class Remark(NamedTuple):
    """The song plays, but not quite as it should sound."""

    text: str


class Received(NamedTuple):
    message: bytes
    tick: float | None
    """The tick that was being played when it arrived, or None while stopped."""


class Receiving(NamedTuple):
    """A long SysEx message is coming in."""

    done: int
    """The bytes so far, and 0 once it is over."""


class Line(NamedTuple):
    time: float
    """By `time.perf_counter`."""
    incoming: bool
    port: str
    sound: Sound
    """The sound of the message's channel, after all that has passed through the port."""
    message: bytes


class Traffic(NamedTuple):
    """The messages sent and received, for the monitor."""

    lines: list[Line]
    left_out: int


class Died(NamedTuple):
    reason: str


Report: TypeAlias = (
    PortList
    | Position
    | Finished
    | Sending
    | Lost
    | Fault
    | Remark
    | Received
    | Receiving
    | Traffic
    | Died
)
