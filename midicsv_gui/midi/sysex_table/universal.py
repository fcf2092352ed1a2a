"""The universal messages, and the few of a maker's that are built like them, without addresses."""

from math import exp

from midicsv_gui.midi.names import CONTROLLERS, note_name
from midicsv_gui.midi.numbering import Numbering
from midicsv_gui.midi.sysex_table import values as v
from midicsv_gui.midi.sysex_table.structure import (
    PITCH_CLASSES,
    Block,
    Index,
    Standard,
    at,
    counted_index,
    drum_keys,
    each,
    packet,
)
from midicsv_gui.midi.sysex_table.structure import Parameter as P
from midicsv_gui.midi.sysex_table.values import Amount, Choice, Text, TimeCode, Value, named

_COMMAND = Value()
_ALL_CHANNELS = 0xFFFF


def _channels(mask: int, numbering: Numbering) -> str:
    numbers = [str(n + numbering.first_number) for n in range(16) if mask >> n & 1]
    if len(numbers) in (0, 16):
        return "all channels" if numbers else "no channel"
    return f"channel{'s' * (len(numbers) > 1)} {', '.join(numbers)}"


def _commands(first: int, pattern: str, names: str) -> list[P]:
    return at(first, *each(pattern, names, _COMMAND), step=1)


class _Pitch(Amount):
    """A key and 14 bits of the semitone above it."""

    def spell(self, number: int, numbering: Numbering) -> str:
        if number > self.numbers[-1]:
            return "unchanged"
        key = round(number / 2**14)
        return f"{note_name(key, numbering.middle_c)} {(number / 2**14 - key) * 100:+.2f} cents"


class _CoarseTuning(Amount):
    """Semitones, which are in the MSB. The LSB before it does not count."""

    def read(self, data: bytes) -> int:
        return data[1]

    def write(self, number: int) -> bytes:
        return bytes((0, number))


def _fine(**more: bool) -> Amount:
    return Amount(0, 16383, zero=8192, step=100 / 8192, unit="cents", decimals=1, size=2, **more)


_CHANNEL = Index(
    "Channel",
    Choice(range(16), lambda n, numbering: _channels(1 << n, numbering)),
    channels=range(16),
)
_CHANNELS = Index(
    "Channels", Choice([_ALL_CHANNELS, *(1 << n for n in range(16))], _channels, size=3)
)
_CONTROLLER = Index(
    "Controller", Choice([*range(1, 32), *range(64, 96)], lambda n, _: f"controller {n}")
)
_KEY = Index(
    "Key",
    Choice(range(128), lambda n, numbering: f"key {note_name(n, numbering.middle_c)}", 69),
    keys=range(128),
)
_BANK = counted_index("Tuning bank", 128, 1, first=0)
_PROGRAM = counted_index("Tuning program", 128, 1, first=0)
_PITCH = _Pitch(0, 2**21 - 2, 69 << 14, step=2**-14, unit="semitones", decimals=4, size=3)
_TUNING_NAME = packet(0, P("tuning dump", Text(16)))

_REVERBS = {0: "Small Room, Medium Room, Large Room, Medium Hall, Large Hall", 8: "Plate"}
_REVERB_TIMES = [f"{exp((number - 40) * 0.025):.2f} s" for number in range(128)]
_KEY_CONTROLLERS = (7, 10, 91, 93, *range(71, 79))
_KEY_VALUES = {7: Amount(initial=64, step=100 / 64, unit="%"), 10: v.PAN, 91: v.LEVEL, 93: v.LEVEL}
_MACHINE_COMMANDS = (
    "stop, play, deferred play, fast forward, rewind, record strobe, record exit, record pause, "
    "pause, eject, chase, command error reset, reset"
)


def _destinations(source: str) -> list[P]:
    return at(
        0,
        P(f"{source}pitch control", v.SEMITONES),
        P(f"{source}cutoff control", v.CUTOFF_CONTROL),
        P(f"{source}amplitude control", Amount(initial=64, step=100 / 64, unit="%")),
        *each(f"{source}LFO {{}} depth", "pitch, filter, amplitude"),
    )


def _tunings(title: str, kind: str) -> list[Block]:
    """The tuning messages that come both in real time, for notes that sound, and as set-up."""
    return [
        Block(
            title,
            packet(0, *each("scale tuning of {}", PITCH_CLASSES, v.CENTS)),
            head=f"{kind} ~7F 08 08 *",
            indexes=[_CHANNELS],
        ),
        Block(
            title,
            packet(0, *each("fine scale tuning of {}", PITCH_CLASSES, _fine())),
            head=f"{kind} ~7F 08 09 *",
            indexes=[_CHANNELS],
        ),
        Block(
            title,
            packet(0, P("pitch in a bank", _PITCH)),
            head=f"{kind} ~7F 08 07 * * ~01",
            indexes=[_BANK, _PROGRAM, _KEY],
        ),
    ]


UNIVERSAL = Standard(
    "General MIDI and universal",
    "",
    [
        Block("System", _commands(1, "General MIDI {}", "on, off, 2 on"), head="7E ~7F 09"),
        Block("System", _commands(1, "DLS {}", "on, off"), head="7E ~7F 0A"),
        Block("System", _commands(1, "{}", "identity request"), head="7E ~7F 06"),
        Block(
            "Master",
            at(
                1,
                P(
                    "master volume",
                    Amount(0, 16383, 16383, step=100 / 16383, unit="%", size=2, low_first=True),
                ),
                P(
                    "master balance",
                    Amount(0, 16383, zero=8192, step=100 / 8192, unit="%", size=2, low_first=True),
                ),
                P("master fine tuning", _fine(low_first=True)),
                P("master coarse tuning", _CoarseTuning(zero=64, unit="semitones", size=2)),
                step=1,
            ),
            head="7F ~7F 04",
        ),
        Block(
            "GM2 reverb",
            at(
                0,
                P("GM2 reverb type", named(v.numbered(_REVERBS), 4)),
                P("GM2 reverb time", named(_REVERB_TIMES, 64)),
            ),
            head="7F ~7F 04 05 01 01 01 01 01",
        ),
        Block(
            "GM2 chorus",
            at(
                0,
                P(
                    "GM2 chorus type",
                    named("Chorus 1, Chorus 2, Chorus 3, Chorus 4, Feedback Chorus, Flanger", 2),
                ),
                P("GM2 chorus rate", Amount(initial=3, step=0.122, unit="Hz", decimals=2)),
                P(
                    "GM2 chorus depth",
                    Amount(0, 127, 19, zero=-1, step=1 / 3.2, unit="ms", decimals=1),
                ),
                P("GM2 chorus feedback", Amount(initial=8, step=0.763, unit="%", decimals=1)),
                P("GM2 chorus send to reverb", Amount(step=0.787, unit="%", decimals=1)),
            ),
            head="7F ~7F 04 05 01 01 01 01 02",
        ),
        *(
            Block("GM2 controls", _destinations(source), head=head, indexes=indexes)
            for source, head, indexes in (
                ("channel pressure ", "7F ~7F 09 01 *", [_CHANNEL]),
                ("key pressure ", "7F ~7F 09 02 *", [_CHANNEL]),
                ("", "7F ~7F 09 03 * *", [_CHANNEL, _CONTROLLER]),
            )
        ),
        Block(
            "GM2 drums",
            *(
                at(n, P(CONTROLLERS[n].lower(), _KEY_VALUES.get(n, v.OFFSET)))
                for n in _KEY_CONTROLLERS
            ),
            head="7F ~7F 0A 01 * *",
            indexes=[_CHANNEL, drum_keys(1)],
        ),
        Block(
            "Tuning, in real time",
            packet(0, P("pitch", _PITCH)),
            head="7F ~7F 08 02 * ~01",
            indexes=[_PROGRAM, _KEY],
        ),
        *_tunings("Tuning, in real time", "7F"),
        *_tunings("Tuning", "7E"),
        Block(
            "Tuning",
            packet(0, P("tuning dump request", _COMMAND)),
            head="7E ~7F 08 00 *",
            indexes=[_PROGRAM],
        ),
        Block("Tuning", _TUNING_NAME, head="7E ~7F 08 01 *", indexes=[_PROGRAM], read_only=True),
        *(
            Block("Tuning", _TUNING_NAME, head=head, indexes=[_BANK, _PROGRAM], read_only=True)
            for head in ("7E ~7F 08 04 * *", "7E ~7F 08 05 * *", "7E ~7F 08 06 * *")
        ),
        Block(
            "Machine control (MMC)",
            _commands(1, "MMC {}", _MACHINE_COMMANDS),
            at(0x44, P("MMC locate", TimeCode(b"\x06\x01", b"\0"))),
            head="7F ~7F 06",
        ),
        Block("Time code", at(1, P("time code", TimeCode())), head="7F ~7F 01"),
    ],
)

_SECTIONS = {
    0x00: "Intro A, Intro B, Intro C, Intro D",
    0x08: "Main A, Main B, Main C, Main D",
    0x10: "Fill In AA, Fill In BB, Fill In CC, Fill In DD",
    0x18: "Break",
    0x20: "Ending A, Ending B, Ending C, Ending D",
}
YAMAHA = Standard(
    "Yamaha keyboards",
    "Yamaha",
    [
        Block(
            "Style",
            *(
                at(number, P(f"style section {name}", named({0: "off", 127: "on"}, 127)))
                for number, name in v.numbered(_SECTIONS).items()
            ),
            head="43 7E 00",
        ),
        Block(
            "Tuning",
            packet(0, P("master tuning", Amount(0, 255, zero=128, unit="cents", size=2, bits=4))),
            head="43 ~10 27 30 00 00",
            read_only=True,
        ),
    ],
)
_LINE = Text(128, padded=False)
MIDISOFT = Standard(
    "Midisoft karaoke",
    "Midisoft",
    [
        Block(
            "Karaoke",
            at(1, P("chord", _LINE)),
            at(4, *each("lyrics, line {}", range(1, 5), _LINE), step=1),
            head="00 20 24 00",
            read_only=True,
        )
    ],
)

WITHOUT_ADDRESSES = UNIVERSAL, YAMAHA, MIDISOFT
