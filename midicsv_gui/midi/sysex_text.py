"""SysEx messages in words. As in a file, their data does not include the opening F0."""

import re
from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise

from midicsv_gui.midi.makers import maker_id, maker_name
from midicsv_gui.midi.numbering import AS_IN_FILE, Numbering
from midicsv_gui.midi.sysex_frames import END, checksum, memory_write
from midicsv_gui.midi.sysex_table.codec import EffectTypes, Setting, explained
from midicsv_gui.words import counted

_BRIEF = 110
"""Characters. Of a message that makes many settings, as many are named as fit."""

_FAMILIES = {
    "7D": "Non-commercial message",
    "7E .. 0[1-3]": "Sample dump",
    "7E .. 04": "Time code set-up",
    "7E .. 05": "Sample dump extension",
    "7E .. 07": "File dump",
    "7E .. 0D": "MIDI-CI message",
    "7E .. 7[B-F]": "Dump handshake",
    "7[EF] .. 08": "MIDI tuning",
    "7E": "Universal message",
    "7F .. 01": "Time code",
    "7F .. 02": "Show control",
    "7F .. 03": "Bar or time signature",
    "7F .. 05": "Time code cue",
    "7F .. 06": "MMC command",
    "7F .. 07": "MMC response",
    "7F .. 0B": "Scalable polyphony",
    "7F": "Universal real-time message",
    "41 .. 42 11": "GS request",
    "41 .. 42 12 [0245][89]": "GS bulk dump",
    "41 .. 45 12 10 0[1-5]": "Sound Canvas display picture",
    "41 .. 16 12 7F": "MT-32 reset",
    "43 [23]. 4C": "XG request",
    "43 [01]. 4C (.. .. )?07": "XG display picture",
    "43 73": "Yamaha Clavinova or arranger message",
    "43 7E 01": "Yamaha style tempo",
    "43 7E 0[23]": "Yamaha style chord",
    "00 20 24 00": "Midisoft karaoke control",
}
"""For what the table does not decode: the start of the data in hexadecimal, and a name."""
_WORDS = re.compile(rb"[^ -~]{1,3}((?=.*[A-Za-z]{2})[ -~]{4,60})[\0\n\r]*\xf7")


def sysex_meaning(
    data: bytes,
    numbering: Numbering = AS_IN_FILE,
    effect_types: EffectTypes | None = None,
    whole: bool = False,
) -> str:
    """The message in words. With `whole`, every setting is spelt out as it would be alone."""
    if not data:
        return "Empty message"
    if not (settings := explained(data, effect_types)):
        name = _undecoded(data)
    elif whole:
        name = "; ".join(
            [_brief(settings, numbering), *(setting_text(s, numbering) for s in settings)]
        )
    else:
        name = _brief(settings, numbering)
    if not data.endswith(END):
        return f"{name}, first part"
    return name if checksum(data) in (None, data[-2:][0]) else f"{name}, wrong checksum"


def packet_meaning(data: bytes, numbering: Numbering = AS_IN_FILE, whole: bool = False) -> str:
    if data.startswith(b"\xf0"):
        return sysex_meaning(data[1:], numbering, whole=whole)
    size = counted(len(data), "byte")
    return f"Last {size} of a message" if data.endswith(END) else f"Sends {size} unchanged"


def setting_text(setting: Setting, numbering: Numbering) -> str:
    text = _subject(setting, numbering) + _statement(setting, numbering)
    return text[0].upper() + text[1:]


def _subject(setting: Setting, numbering: Numbering) -> str:
    """The words to which the statement is joined, such as "GS part 11: " or "XG "."""
    place = ", ".join(index.value.spell(number, numbering) for index, number in setting.indexed)
    return f"{setting.standard.prefix} {place}{': ' * bool(place)}".lstrip()


def _statement(setting: Setting, numbering: Numbering) -> str:
    name, value = setting.parameter.name, setting.parameter.value.text(setting.data, numbering)
    runs_on = value[:1] in "+-0123456789“" and not name[-1].isdigit()
    if setting.places:
        joint = " " if runs_on else ", "
    else:
        joint = " " if runs_on and not setting.standard.prefix else ": "
    return f"{name}{joint}{value}" if value else name


def _brief(settings: Sequence[Setting], numbering: Numbering) -> str:
    def pieces() -> Iterator[str]:
        yield setting_text(settings[0], numbering)
        for before, setting in pairwise(settings):
            subject = "" if before.places == setting.places else _subject(setting, numbering)
            yield f"; {subject}{_statement(setting, numbering)}"

    text = ""
    for shown, longer in enumerate(accumulate(pieces())):
        if shown and len(longer) > _BRIEF:
            return f"{text}; and {len(settings) - shown} more"
        text = longer
    return text


def _undecoded(data: bytes) -> str:
    from midicsv_gui.midi.sysex_table.catalogue import STANDARDS

    start = data[:12].hex(" ").upper()
    if re.match("7E .. 06 02", start):
        return f"Identity reply from {_maker(data[4:])}"
    name = next((name for pattern, name in _FAMILIES.items() if re.match(pattern, start)), "")
    write = memory_write(data)
    owners = [each.prefix for each in STANDARDS if each.model == data[:3:2]]
    if write and owners and not name:
        values = write.values.hex(" ") if len(write.values) <= 4 else ""
        said = values.upper() or counted(len(write.values), "byte")
        return f"{owners[0]} address {write.address.hex(' ').upper()}: {said}"
    maker = owners[0] if owners else maker_name(data)
    name = name or (f"{maker} message" if maker else f"Message of {_maker(data)}")
    words = _WORDS.fullmatch(b"\0" + data[len(maker_id(data)) :][:80])
    return f"{name} “{words[1].decode().strip()}”" if words else name


def _maker(data: bytes) -> str:
    return maker_name(data) or f"unknown maker {maker_id(data).hex(' ').upper()}"
