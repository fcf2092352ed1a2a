"""What a MIDI file holds besides its records."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Container:
    """Kept with the song so that saving can put it back. Fields are bytes, numbers or tuples."""
