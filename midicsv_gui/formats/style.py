"""The bits of `Col.STYLE`. Recovery data holds them, so their meaning must never change.

None of them can make a record mean something else, however it is edited or moved.
"""

DELTA_PADDING = 0b11
"""How many needless 0x80 bytes lead the delta time."""

LENGTH_PADDING_SHIFT = 2
LENGTH_PADDING = 0b11 << LENGTH_PADDING_SHIFT
"""The same for the length of a meta or SysEx event."""

STATUS_REPEATED = 0x10
"""The status byte is written even where running status could leave it out."""

AS_FOUND = 0x20
"""A MIDI file held a value out of range here, so the record may be written back like that."""
