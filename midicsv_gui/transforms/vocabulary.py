"""Reading notes, drums and instruments that are given by number or by name."""

import re
from collections.abc import Mapping

from midicsv_gui.errors import MidiCsvError
from midicsv_gui.song import names

_DRUM_NICKNAMES = {"Kick": 36, "Snare": 38, "Clap": 39, "Hi-Hat": 42, "Crash": 49, "Ride": 51}


def program_number(text: str) -> int:
    numbers = {name: number for number, name in enumerate(names.INSTRUMENTS)}
    return _number(text, numbers, "a General MIDI instrument")


def drum_number(text: str) -> int:
    numbers = {name: number for number, name in names.DRUMS.items()} | _DRUM_NICKNAMES
    return _number(text, numbers, "a General MIDI drum")


def note_number(text: str) -> int:
    """Middle C is C4."""
    note = names.parse_note_name(text)
    return _number(text if note is None else str(note), {}, "a note such as 60 or C4")


def _number(text: str, numbers: Mapping[str, int], what: str) -> int:
    text = text.strip()
    if re.fullmatch(r"-?\d{1,9}", text):
        if not 0 <= int(text) <= 127:
            raise MidiCsvError(f"{text} is outside 0 to 127.")
        return int(text)
    spellings = {_bare(name): name for name in numbers}
    if _bare(text) in spellings:
        return numbers[spellings[_bare(text)]]
    raise MidiCsvError(f"{text!r} is not {what}.{_suggestion(_bare(text), spellings)}")


def _bare(name: str) -> str:
    """Lists of General MIDI names differ in capitals, spaces and hyphens, and in Hi or High."""
    return re.sub(r"[\W_]", "", name.lower()).replace("high", "hi")


def _suggestion(bare: str, spellings: Mapping[str, str]) -> str:
    from difflib import get_close_matches

    near = [key for key in spellings if bare and bare in key] or get_close_matches(bare, spellings)
    return f" Did you mean {spellings[near[0]]}?" if near else ""
