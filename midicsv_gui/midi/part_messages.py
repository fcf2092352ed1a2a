"""GS and XG messages to a part. Each function takes a whole message, with its F0.

The table is imported on first use, because most songs have no such message.
"""

from functools import lru_cache
from typing import TYPE_CHECKING

from midicsv_gui.midi.modes import PartParameter
from midicsv_gui.midi.sysex_frames import END, MemoryWrite, checksum, memory_write, with_checksum

if TYPE_CHECKING:
    from midicsv_gui.midi.sysex_table.part_writes import PartWrite


@lru_cache(4096)
def part_writes(message: bytes) -> tuple["PartWrite", ...]:
    """What it sets on a part, of the things that other messages can set too."""
    if (write := _write_of(message)) is None:
        return ()
    from midicsv_gui.midi.sysex_table.part_writes import part_writes_of

    return tuple(part_writes_of(write))


def part_parameters(message: bytes) -> list[tuple[int, PartParameter, int]]:
    """The channel, parameter and value of each part setting in a GS or XG message."""
    writes = part_writes(message)
    return [(channel, p.role, value) for channel, p, value, _ in writes if p.role is not None]


def part_controllers(message: bytes) -> list[tuple[int, int]]:
    """The channel and number of each controller whose value a GS or XG message sets too."""
    writes = part_writes(message)
    return [(channel, p.controller) for channel, p, _, _ in writes if p.controller is not None]


def part_channel(message: bytes) -> int | None:
    """The channel of the part that it sets anything on."""
    if (write := _write_of(message)) is None:
        return None
    from midicsv_gui.midi.sysex_table.part_writes import channel_of

    return channel_of(write)


def for_channel(message: bytes, channel: int) -> bytes:
    """The message for that channel's part instead. One that a synth would refuse stays refused."""
    from midicsv_gui.midi.sysex_table.codec import decode, with_value
    from midicsv_gui.midi.sysex_table.part_writes import address_for

    write, old, data = _write_of(message), part_channel(message), message[1:]
    if write is None or old is None:
        return message
    moved = data[: write.at - 3] + address_for(write, old, channel) + data[write.at :]
    for setting in decode(moved):
        # The part would otherwise go on listening to the old channel.
        if setting.parameter.name == "receive channel" and setting.number == old:
            moved = with_value(moved, setting, bytes([channel]))
    if checksum(data) is not None:
        error = data[-2] - with_checksum(data)[-2]
        moved = moved[:-2] + bytes([(with_checksum(moved)[-2] + error) % 128]) + END
    return message[:1] + moved


def _write_of(message: bytes) -> MemoryWrite | None:
    return memory_write(message[1:]) if message[:1] == b"\xf0" else None
