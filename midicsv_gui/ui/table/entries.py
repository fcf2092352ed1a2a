"""What a musician types into a cell, as the numbers of the file."""

import re
from collections.abc import Mapping
from functools import cache

from midicsv_gui.song import names
from midicsv_gui.song.kinds import SPECS, Field, Kind
from midicsv_gui.song.meaning.channel import BEND_CENTRE
from midicsv_gui.song.meaning.meta import TONICS
from midicsv_gui.ui.numbering import MIDDLE_C
from midicsv_gui.ui.table.cells import offset
from midicsv_gui.ui.table.columns import TYPE_FIELD, Column

DECIMAL = r"(?:[0-9]{1,19}(?:[.,][0-9]{0,19})?|[.,][0-9]{1,19})"

_WHOLE = re.compile(r"([+-]?[0-9]{1,19})(?:\.0*)?")
_HEX = re.compile(r"(?:0x|\$)([0-9a-f]{1,16})|([0-9a-f]{1,16})h")
_BPM = re.compile(rf"({DECIMAL}) *bpm")
_PERCENT = re.compile(rf"([+-]?{DECIMAL}) *%")
_SIDE = re.compile(r"(l|r|left|right) *([0-9]{1,2})")
_CC = re.compile(r"cc *#?([0-9]{1,3})")
_SIGNATURE = re.compile(r"([0-9]{1,3}) */ *(1|2|4|8|16|32|64|128)")
_KEY = re.compile(r"([a-g][#b]?) *(major|maj|minor|min|m|)")

_DYNAMICS = {"ppp": 16, "pp": 32, "p": 48, "mp": 64, "mf": 80, "f": 96, "ff": 112, "fff": 127}
_TYPE_ALIASES = {
    "note": Kind.NOTE_ON,
    "on": Kind.NOTE_ON,
    "off": Kind.NOTE_OFF,
    "cc": Kind.CONTROL,
    "controller": Kind.CONTROL,
    "control change": Kind.CONTROL,
    "pc": Kind.PROGRAM,
    "program change": Kind.PROGRAM,
    "aftertouch": Kind.CHANNEL_AFTERTOUCH,
    "sysex": Kind.SYSEX,
    "track name": Kind.TITLE,
}
_EXAMPLES = {
    "note": "a name such as C#4 or Side Stick",
    "velocity": "ppp to fff",
    "controller": "a name such as Sustain",
    "program": "an instrument's name",
    "tempo": "such as 120 bpm",
    "numerator": "a signature such as 6/8",
    "denominator": "a signature such as 6/8; the number is a power of two",
    "key": "a key such as F# minor",
}


def tidy(text: str) -> str:
    return text.strip().lower().translate(str.maketrans("−♯♭", "-#b"))


def decimal(text: str) -> float:
    return float(text.replace(",", "."))


def whole_number(text: str) -> int | None:
    text = tidy(text)
    if match := _WHOLE.fullmatch(text):
        return int(match[1])
    match = _HEX.fullmatch(text)
    return int(match[1] or match[2], 16) if match else None


def read_field(text: str, field: Field) -> int | None:
    """The value for the file, whether or not it is in range. None if the text gives none."""
    amount = read_amount(text, field)
    return _named(text, field_names(field)) if amount is None else amount


def read_amount(text: str, field: Field) -> int | None:
    """As `read_field`, but without guessing at names."""
    number = whole_number(text)
    return _in_units(tidy(text), field) if number is None else number - offset(field)


def read_signature(text: str, kind: int, column: Column) -> dict[Column, int]:
    """Both fields of a time or key signature that is typed whole; else nothing."""
    text = tidy(text)
    if column not in (Column.FIELD_1, Column.FIELD_2):
        return {}
    if kind == Kind.TIME_SIGNATURE and (match := _SIGNATURE.fullmatch(text)):
        return {Column.FIELD_1: int(match[1]), Column.FIELD_2: int(match[2]).bit_length() - 1}
    if kind == Kind.KEY_SIGNATURE and (match := _KEY.fullmatch(text)):
        minor, tonic = match[2] in ("minor", "min", "m"), match[1].capitalize()
        if tonic in TONICS[minor]:
            return {Column.FIELD_1: TONICS[minor].index(tonic) - 7, Column.FIELD_2: int(minor)}
    return {}


def read_type(text: str) -> Kind | None:
    kind = _TYPE_ALIASES.get(tidy(text), _named(text, field_names(TYPE_FIELD)))
    return None if kind is None else Kind(kind)


@cache
def field_names(field: Field) -> Mapping[str, int]:
    """The names that a field's values go by, for completion."""
    numbered: list[tuple[int, str]] = list(enumerate(field.words))
    match field.name:
        case "type":
            numbered = [(spec.kind, spec.name) for spec in SPECS if spec.kind is not Kind.UNPARSED]
        case "note":
            numbered = list(names.DRUMS.items())
        case "controller":
            numbered = sorted(names.CONTROLLERS.items())
        case "program":
            numbered = [*enumerate(names.INSTRUMENTS), *names.DRUM_KITS.items()]
    return {name: number for number, name in numbered}


def field_advice(field: Field) -> str:
    """What the field takes."""
    if field.words:
        return " or ".join(field.words)
    span = f"{field.low + offset(field):,} to {field.high + offset(field):,}"
    if field.name == "value":
        bend = field.high > 127
        return f"{span}, or {'centre, +50%, -100%' if bend else 'on, off, L20, R20, 50%'}"
    return f"{span}, or {_EXAMPLES[field.name]}" if field.name in _EXAMPLES else span


def _in_units(text: str, field: Field) -> int | None:
    match field.name:
        case "note":
            return names.parse_note_name(text, MIDDLE_C.value)
        case "velocity":
            return _DYNAMICS.get(text)
        case "controller" if match := _CC.fullmatch(text):
            return int(match[1])
        case "tempo" if (match := _BPM.fullmatch(text)) and decimal(match[1]):
            return round(60e6 / decimal(match[1]))
        case "value":
            return _value(text, field)
    return None


def _value(text: str, field: Field) -> int | None:
    bend = field.high > 127
    if text in ("centre", "center"):
        return BEND_CENTRE if bend else 64
    if match := _PERCENT.fullmatch(text):
        share = decimal(match[1]) / 100
        if not bend:
            return round(share * field.high)
        return BEND_CENTRE + round(share * (BEND_CENTRE - (share > 0)))
    if bend:
        return None
    if match := _SIDE.fullmatch(text):
        return 64 + int(match[2]) * (1 if match[1][0] == "r" else -1)
    return {"on": 127, "off": 0}.get(text)


def _named(text: str, numbers: Mapping[str, int]) -> int | None:
    """The name itself, else the first that starts so, else the first with words that start so."""
    wanted = _words(text)
    if not any(word.isalpha() for word in wanted) or len("".join(wanted)) < 2:
        return None
    joined = "".join(wanted)
    spelled = [(_words(name), number) for name, number in numbers.items()]
    fitting = (
        [n for words, n in spelled if "".join(words) == joined]
        or [n for words, n in spelled if "".join(words).startswith(joined)]
        or [n for words, n in spelled if all(f" {w}" in f" {' '.join(words)}" for w in wanted)]
    )
    return fitting[0] if fitting else None


def _words(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", text.lower())
