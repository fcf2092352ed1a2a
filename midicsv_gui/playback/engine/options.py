"""How the engine plays, whatever the song."""

from collections.abc import Mapping
from typing import NamedTuple


class Options(NamedTuple):
    speed: float = 1.0
    metronome: bool = False
    chase_notes: bool = True
    """Whether notes that began before the starting point are struck there."""
    reset: str = ""
    """A key of `modes.RESETS`, to be sent ahead of a song; empty for none."""
    reset_pause: float = 0.1
    """Seconds that a synth is left alone after any reset."""
    sysex_gap: float = 0.005
    """Seconds between the end of one SysEx message on the cable and the start of the next."""
    offsets: Mapping[str, float] = {}
    """By output: seconds by which it is sent later, or if negative earlier, than the others."""
    clocked: frozenset[str] = frozenset()
    """The outputs that get MIDI clock."""
    soundfont: str = ""
    """A path; empty for the system's."""
    monitoring: bool = False
