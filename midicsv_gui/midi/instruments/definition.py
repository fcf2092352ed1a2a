"""An instrument definition: the names that one synth gives to its numbers."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from midicsv_gui.errors import MidiCsvError
from midicsv_gui.midi.messages import DRUM_CHANNEL
from midicsv_gui.midi.modes import (
    GM2_DRUM_BANK,
    GM2_MELODIC_BANK,
    XG_DRUM_BANK,
    XG_SFX_KIT_BANK,
    Mode,
    bank_is_drums,
    default_bank,
)
from midicsv_gui.words import single_line

MOST_PATCHES = 200_000
"""A file can name one list in each of 16,384 banks. No real synth comes near this."""

_KIT_WORD = re.compile(r"drum|rhythm|kits?\b", re.IGNORECASE)
_GENERAL_BANKS = {False: (0, GM2_MELODIC_BANK), True: (0, GM2_DRUM_BANK, XG_DRUM_BANK)}
"""The bank MSBs under which synths keep their General MIDI instruments, and their kits."""


class Sound(NamedTuple):
    """What a part has been told to play. A number that the song has not set is negative."""

    channel: int = 0
    mode: Mode = Mode.UNKNOWN
    drums: bool = False
    bank_msb: int = -1
    bank_lsb: int = -1
    program: int = -1

    @property
    def bank(self) -> tuple[int, int]:
        """The MSB and LSB, with the mode's own where the song has set none."""
        msb = default_bank(self.mode, self.drums) if self.bank_msb < 0 else self.bank_msb
        return msb, max(self.bank_lsb, 0)

    def after(self, program: int, msb: int | None = None, lsb: int | None = None) -> "Sound":
        """The sound after a program change. A bank byte that is None stays as it is."""
        msb, lsb = self.bank_msb if msb is None else msb, self.bank_lsb if lsb is None else lsb
        drums = self.drums
        if msb != self.bank_msb:
            was, now = (
                bank_is_drums(self.mode, n) if n >= 0 else None for n in (self.bank_msb, msb)
            )
            if now is not None:
                drums = now
            elif was is not None:
                # The old bank had made the part what it was, and the new one says nothing.
                drums = self.channel == DRUM_CHANNEL
        return Sound(self.channel, self.mode, drums, msb, lsb, program)


class Patch(NamedTuple):
    name: str
    program: int
    bank_msb: int | None = None
    """None if the synth pays no heed to that controller."""
    bank_lsb: int | None = None
    group: str = ""
    """The name of the bank or family that the patch is listed under."""
    is_kit: bool = False
    keys: Mapping[int, str] = {}
    bank_known: bool = True
    """False for a patch whose bank the file does not give, such as one on an expansion board."""

    @property
    def bank(self) -> tuple[int | None, int | None]:
        return self.bank_msb, self.bank_lsb

    def is_in(self, msb: int, lsb: int) -> bool:
        return self.bank_msb in (msb, None) and self.bank_lsb in (lsb, None)


class Control(NamedTuple):
    """A controller, an RPN or an NRPN."""

    name: str
    values: Mapping[int, str] = {}
    """Each name holds from its value up to the next."""

    def value_name(self, value: int) -> str:
        start = max((each for each in self.values if each <= value), default=None)
        return "" if start is None else self.values[start]


@dataclass(eq=False)
class NameSet:
    """The names that hold on one channel."""

    patches: Sequence[Patch] = ()
    keys: Mapping[int, str] = field(default_factory=dict)
    """For patches that have none of their own."""
    controllers: Mapping[int, Control] = field(default_factory=dict)
    parameters: Mapping[int, Control] = field(default_factory=dict)
    """By MSB and LSB as one number, with `REGISTERED` set for an RPN."""

    def offered(self, sound: Sound) -> Sequence[Patch]:
        """The patches that a part can be given."""
        return self.patches

    def patch_for(self, sound: Sound) -> Patch | None:
        """The patch that the part plays; None if the set has none for that bank and program."""
        msb, lsb = sound.bank
        every = self._by_program.get(max(sound.program, 0), [])
        suited = [p for p in every if p.is_kit == sound.drums or len(self.kinds) == 1]
        found = [p for p in suited if p.is_in(msb, lsb)]
        if not found and (msb or lsb or not sound.drums):
            # A bank that is asked for by number counts, whatever the part was taken for.
            numbered = (p for p in every if p.bank != (None, None) or len(self.banks) == 1)
            found = [p for p in numbered if p.is_in(msb, lsb)]
        if not found and lsb == 0 and (msb, 0) not in self.banks:
            # On a Sound Canvas, LSB 0 stands for the model's own map, which is listed first.
            found = [p for p in suited if p.bank_msb == msb]
        if not found and lsb == 0 and msb in (general := _GENERAL_BANKS[sound.drums]):
            only_bank = sound.bank_msb < 0 and len(self.banks) == 1
            found = [p for p in suited if only_bank or (p.bank_msb in general and not p.bank_lsb)]
        if not found and lsb and sound.mode is Mode.GS and (0, lsb) not in self.banks:
            # A synth without such maps plays a GS song as if it had asked for none.
            return self.patch_for(sound._replace(bank_lsb=0))
        return min(found, key=lambda p: p.bank.count(None), default=None)

    @cached_property
    def kinds(self) -> set[bool]:
        """Holds True if there are kits, and False if there are melodic patches."""
        return {patch.is_kit for patch in self.patches if patch.bank_known}

    @cached_property
    def for_drums(self) -> "NameSet":
        """A General MIDI synth, known by its Gunshot, has kits even if no bank is called so."""
        is_general = any("gun" in patch.name.lower() for patch in self._by_program.get(127, []))
        if True in self.kinds or not is_general:
            return self
        kit_banks = GM2_DRUM_BANK, XG_SFX_KIT_BANK, XG_DRUM_BANK
        kits = [each._replace(is_kit=True) for each in self.patches if each.bank_msb in kit_banks]
        return replace(self, patches=[*kits, *self.patches] if kits else ())

    @cached_property
    def _by_program(self) -> dict[int, list[Patch]]:
        found: dict[int, list[Patch]] = {}
        for patch in self.patches:
            if patch.bank_known:
                found.setdefault(patch.program, []).append(patch)
        return found

    @cached_property
    def banks(self) -> set[tuple[int | None, int | None]]:
        return {patch.bank for patch in self.patches if patch.bank_known}


@dataclass(eq=False)
class Definition:
    name: str
    channels: Sequence[NameSet]
    """One for each of the 16."""
    warnings: Sequence[str] = ()
    """What was left out of the file, each with its line."""

    def name_set(self, sound: Sound) -> NameSet:
        """A part that the song turns into drums, or back, has the names of such a part."""
        own = self.channels[sound.channel if 0 <= sound.channel < 16 else 0]
        drum_set = self.channels[DRUM_CHANNEL]
        if drum_set.kinds != {True}:
            return own.for_drums if sound.drums else own
        if sound.drums:
            # Bank 127 has kits on Yamaha's synths, but instruments on Roland's.
            has_bank = sound.bank_msb >= XG_SFX_KIT_BANK and sound.channel != DRUM_CHANNEL
            has_bank = has_bank and any(msb == sound.bank_msb for msb, _ in own.banks)
            return own if own.kinds == {True} or has_bank else drum_set
        return self.channels[0] if sound.channel == DRUM_CHANNEL else own

    @cached_property
    def name_sets(self) -> list[NameSet]:
        return list(dict.fromkeys(self.channels))

    @cached_property
    def key_lists(self) -> list[Mapping[int, str]]:
        lists = [each.keys for each in self.name_sets]
        lists += [patch.keys for each in self.name_sets for patch in each.patches]
        return list({id(keys): keys for keys in lists if keys}.values())

    def words(self, field_name: str) -> set[str]:
        """Every name that it has for a program, a note or a controller."""
        if field_name == "note":
            return {name for keys in self.key_lists for name in keys.values()}
        if field_name == "program":
            return {patch.name for each in self.name_sets for patch in each.patches}
        return {control.name for each in self.name_sets for control in each.controllers.values()}


class Definitions(NamedTuple):
    """The definition of each synth that a song is played on. None leaves it to the song's mode."""

    main: Definition | None = None
    by_port: Mapping[int, Definition | None] = {}
    by_track: Mapping[int, Definition | None] = {}

    def of(self, track: int, port: int) -> Definition | None:
        return self.by_track.get(track, self.by_port.get(port, self.main))

    @property
    def every(self) -> set[Definition]:
        return set(filter(None, (self.main, *self.by_port.values(), *self.by_track.values())))

    @property
    def name_pitched_keys(self) -> bool:
        """Whether keys may have names on a part that is not known to be drums."""
        return any(definition.key_lists for definition in self.every)

    @property
    def name_controllers(self) -> bool:
        return any(each.controllers for definition in self.every for each in definition.name_sets)


def sounds_like_kits(name: str) -> bool:
    """Whether a bank's name says that it holds drum kits. Most files say so in no other way."""
    return _KIT_WORD.search(name) is not None


def too_many_patches(line: int) -> MidiCsvError:
    return MidiCsvError(f"line {line}: the banks hold more than {MOST_PATCHES:,} patches.")


def tidy_name(text: str) -> str:
    """A name from a file, on one line and of a length that can be shown."""
    return single_line(text)[:100]
