"""Words that stand for a variable's values, as in `program == "Violin"`."""

from functools import cache

from midicsv_gui.song import names
from midicsv_gui.song.kinds import SPECS, Kind

_MODE = SPECS[Kind.KEY_SIGNATURE].fields[1]


def folded(word: str) -> str:
    """Without what people spell in different ways: case, spaces and punctuation."""
    return "".join(filter(str.isalnum, word.lower()))


def _type_names() -> dict[str, int]:
    full = {spec.name: int(spec.kind) for spec in SPECS}
    short = {name.removesuffix("_c").removesuffix("_t"): kind for name, kind in full.items()}
    return {"SysEx": int(Kind.SYSEX)} | short | full


@cache
def words_for(variable: str) -> dict[str, tuple[str, int]]:
    """The proper spelling and the value, by folded word. Empty for most variables."""
    words = {
        "type": _type_names(),
        "note": {name: number for number, name in names.DRUMS.items()},
        "controller": {name: number for number, name in names.CONTROLLERS.items()},
        "program": {name: number for number, name in enumerate(names.INSTRUMENTS)},
        "mode": {name: number for number, name in enumerate(_MODE.words)},
    }.get(variable, {})
    return {folded(name): (name, value) for name, value in words.items()}
