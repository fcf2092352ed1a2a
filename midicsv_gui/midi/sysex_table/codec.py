"""From a message to the settings that it makes, and back."""

from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import NamedTuple

from midicsv_gui.midi.sysex_frames import END, memory_write, with_checksum
from midicsv_gui.midi.sysex_table.structure import (
    Block,
    Index,
    Parameter,
    Standard,
    address_bytes,
    to_address,
)
from midicsv_gui.midi.sysex_table.universal import WITHOUT_ADDRESSES
from midicsv_gui.midi.sysex_table.values import Whole

_LONGEST = 1024
"""Bytes. The synths in the table take no longer message."""


class Setting(NamedTuple):
    standard: Standard
    block: Block
    parameter: Parameter
    places: tuple[int, ...]
    """A number for each of the block's indexes."""
    data: bytes
    """The bytes of the value."""
    at: int = 0
    """Where these stand in the message."""

    @property
    def channel(self) -> int | None:
        """The channel of the part that it is for, if it is for one on the message's own port."""
        return next((i.channels[n] for i, n in self.indexed if n < len(i.channels)), None)

    @property
    def key(self) -> int | None:
        return next((index.keys[n] for index, n in self.indexed if index.keys), None)

    @property
    def number(self) -> int:
        """The value, of a parameter that holds a number."""
        assert isinstance(self.parameter.value, Whole)
        return self.parameter.value.read(self.data)

    @property
    def is_for_a_drum(self) -> bool:
        return any(index.label == "Drum" for index in self.block.indexes)

    @property
    def indexed(self) -> list[tuple[Index, int]]:
        return list(zip(self.block.indexes, self.places, strict=True))

    def sets(self, other: "Setting") -> bool:
        """Whether both are of one parameter, whatever their places and values."""
        own, its = self.parameter, other.parameter
        same = self.block is other.block and own.offset == its.offset
        return same and own.value.fits(other.data)

    def placed_like(self, other: "Setting") -> "Setting":
        """For the other's part, map or key, as far as this one has such."""
        theirs = {index.label: number for index, number in other.indexed}
        places = (
            theirs[index.label] if theirs.get(index.label, -1) in index.value.numbers else number
            for index, number in self.indexed
        )
        return self._replace(places=tuple(places))


EffectTypes = Callable[[Block, tuple[int, ...]], int | None]
"""Gives the type that the effect of a block and its places has been set to, if that is known."""


def decode(data: bytes) -> tuple[Setting, ...]:
    """The settings that the message makes, in its order. Unknown addresses are passed over."""
    whole = len(data) <= _LONGEST and data.endswith(END) and data[:-1].isascii()
    return _decoded(data) if whole else ()


def initial_setting(standard: Standard, block: Block, parameter: Parameter) -> Setting:
    places = tuple(index.value.read(index.value.initial) for index in block.indexes)
    return Setting(standard, block, parameter, places, parameter.value.initial)


def encode(setting: Setting) -> bytes:
    """A message for this setting. Others that must be sent with it have their initial values."""
    standard, block, parameter, _, data, _ = setting
    together = parameter.packet or range(parameter.offset, parameter.offset + 1)
    if parameter.packet:
        members = (each for each in block.parameters if each.packet == together)
        data = b"".join(data if p.offset == parameter.offset else p.value.initial for p in members)
    indexed = setting.indexed
    if not block.head:
        address = block.address + together.start + sum(index.offsets[n] for index, n in indexed)
        room = b"\0" * (standard.head[0] == 0x41)
        return with_checksum(standard.head + address_bytes(address) + data + room + END)
    written = (index.value.write(number) for index, number in indexed)
    head = [next(written) if word == "*" else bytes.fromhex(word[-2:]) for word in block.head]
    selector = b"" if parameter.packet else bytes([parameter.offset])
    return b"".join([*head, *written, selector, data, END])


def with_value(message: bytes, setting: Setting, data: bytes) -> bytes:
    """The message with other bytes for one of its settings, and with the right checksum."""
    return with_checksum(message[: setting.at] + data + message[setting.at + len(setting.data) :])


def with_places(message: bytes, setting: Setting, places: tuple[int, ...]) -> bytes:
    """The message with a setting, and any in the same place, moved to another part or key."""
    moves = list(zip(setting.indexed, places, strict=True))
    if write := memory_write(message):
        move = sum(index.offsets[new] - index.offsets[old] for (index, old), new in moves)
        address = address_bytes((to_address(write.address) + move) % 128**3)
        return with_checksum(message[: write.at - 3] + address + message[write.at :])
    written = iter([index.value.write(new) for (index, _), new in moves])
    changed, at = bytearray(message), 0
    for word in setting.block.head:
        piece = next(written) if word == "*" else message[at : at + 1]
        changed[at : at + len(piece)] = piece
        at += len(piece)
    for piece in written:
        changed[setting.at - len(piece) : setting.at] = piece
    return bytes(changed)


def in_context(block: Block, parameter: Parameter, effect_type: int | None) -> Parameter:
    """An effect's numbered parameter with the name and the values that it has in that type."""
    meanings = block.effects(effect_type or 0) if block.effects else {}
    if parameter.effect_number not in meanings:
        return parameter
    name, value = meanings[parameter.effect_number]
    assert isinstance(value, Whole)
    size = parameter.value.size
    sized = value.in_size(size) if value.size <= size else parameter.value
    return parameter._replace(name=f"{parameter.name} ({name})", value=sized)


def explained(data: bytes, effect_types: EffectTypes | None = None) -> list[Setting]:
    """As `decode`, with effect parameters named by their effect's type."""
    settings = []
    own: dict[tuple[Block, tuple[int, ...]], int] = {}
    for setting in decode(data):
        _, block, parameter, places, *_ = setting
        if (chosen := effect_type_of(setting)) is not None:
            own[block, places] = chosen
        elif parameter.effect_number:
            chosen = own.get((block, places), effect_types and effect_types(block, places))
            setting = setting._replace(parameter=in_context(block, parameter, chosen))
        settings.append(setting)
    return settings


def effect_type_of(setting: Setting) -> int | None:
    """The type, if the setting chooses one for an effect whose parameters depend on it."""
    is_type = setting.block.effects and setting.parameter is setting.block.parameters[0]
    return to_address(setting.data) if is_type else None


@lru_cache(4096)
def _decoded(data: bytes) -> tuple[Setting, ...]:
    if write := memory_write(data):
        # The makers' tables are long, and many songs have no more than General MIDI On.
        from midicsv_gui.midi.sysex_table.catalogue import STANDARDS

        standards = [each for each in STANDARDS if each.model == write.model]
        return tuple(_in_memory(standards, to_address(write.address), write.values, write.at))
    for standard in WITHOUT_ADDRESSES:
        for block in standard.blocks:
            if block.head and (settings := _after_head(standard, block, data[:-1])):
                return settings
    return ()


def _in_memory(standards: list[Standard], start: int, values: bytes, at: int) -> Iterator[Setting]:
    blocks = [
        (standard, block)
        for standard in standards
        for block in standard.blocks
        if block.addresses.start < start + len(values) and start < block.addresses.stop
    ]
    done = 0
    while done < len(values):
        found = (
            Setting(standard, block, parameter, places, data, at + done)
            for standard, block in blocks
            for parameter in block.parameters
            if (places := block.copies.get(start + done - parameter.offset)) is not None
            and parameter.value.fits(data := values[done : done + parameter.value.size])
        )
        setting = next(found, None)
        done += len(setting.data) if setting else 1
        if setting:
            yield setting


def _after_head(standard: Standard, block: Block, data: bytes) -> tuple[Setting, ...]:
    """Empty unless the data is this block's from its first byte to its last."""
    indexes = iter(block.indexes)
    places, at = [], 0
    for word in block.head:
        index = next(indexes).value if word == "*" else None
        piece = data[at : (at := at + (index.size if index else 1))]
        if at > len(data) or (len(word) == 2 and piece[0] != int(word, 16)):
            return ()
        places += [index.read(piece)] if index else []
    repeated = next(indexes, None)
    settings: list[Setting] = []
    while at < len(data) or not settings:
        own_place = list(data[at : (at := at + 1)]) if repeated else []
        if block.parameters[0].packet:
            candidates = block.parameters[0 if repeated else len(settings) :]
        else:
            selector = data[at : (at := at + 1)]
            candidates = [each for each in block.parameters if bytes([each.offset]) == selector]
        if not candidates:
            return ()
        parameter = candidates[0]
        if not parameter.value.fits(value := data[at : at + parameter.value.size]):
            return ()
        settings.append(Setting(standard, block, parameter, (*places, *own_place), value, at))
        at += len(value)
        if block.read_only:
            break
    return tuple(settings)
