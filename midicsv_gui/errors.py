"""The one exception that bad input may raise."""


class MidiCsvError(Exception):
    """Something the user can mend. The message names the place and the cause."""
