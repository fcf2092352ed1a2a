"""Moving a song's parts off the channels that another song uses."""

import numpy as np

from midicsv_gui.editing.ranges.standing import standing
from midicsv_gui.midi import messages as m
from midicsv_gui.midi.part_messages import for_channel, part_channel
from midicsv_gui.song.edit import Edit
from midicsv_gui.song.kinds import has_channel
from midicsv_gui.song.parts.history import UNSET
from midicsv_gui.song.parts.part_state import PartState, part_state
from midicsv_gui.song.parts.ports import ports, sysex_sent
from midicsv_gui.song.parts.synth_events import SLOTS
from midicsv_gui.song.records import Col, Records
from midicsv_gui.song.song import Song

PartKey = tuple[int, int]
"""A port and a channel."""


def apart_from(host: Song, guest: Song) -> tuple[Song, str, list[str]]:
    """The guest on channels of its own, a sentence on those moved, and one on any still shared.

    A part that only the other song's set-up mentions is taken as free once nothing else is.
    Channel 9 stays, since it is where a synth has its drums, and so does an MPE zone.
    """
    playing, own_playing = _playing(host), _playing(guest)
    mentioned, own_mentioned = (
        {(port, c) for (_, port), c in standing(s).parts} for s in (host, guest)
    )
    moves: dict[PartKey, int] = {}
    shared: list[PartKey] = []
    taken = {*playing, *own_playing}
    for port, channel in sorted(own_playing):
        if (port, channel) not in mentioned and (port, channel) not in playing:
            continue
        free = [c for c in m.CHANNELS if c != m.DRUM_CHANNEL and (port, c) not in taken]
        free.sort(key=lambda c: (port, c) in mentioned)
        stays = (port, channel) not in playing and (not free or (port, free[0]) in mentioned)
        if free and own_playing[port, channel] and not stays:
            moves[port, channel] = free[0]
            taken.add((port, free[0]))
        elif (port, channel) in playing:
            shared.append((port, channel))
    # The set-up of a channel on which the guest plays nothing would only disturb what plays there.
    idle = (own_mentioned - own_playing.keys()) & taken
    moved = ", ".join(f"{_name(part)} to {to}" for part, to in moves.items())
    clash = (
        f"Both songs play on {'channel' if len(shared) == 1 else 'channels'} "
        f"{', '.join(map(_name, shared))}, where they share the instrument and controllers."
    )
    return (
        _rechanneled(guest, moves, idle),
        f"Moved channel {moved}." * bool(moves),
        [clash] * bool(shared),
    )


def _playing(song: Song) -> dict[PartKey, bool]:
    """The parts that have notes, and for each whether it could be on another channel."""
    state = part_state(song, song.notes.on_row)
    bound = (state.channel == m.DRUM_CHANNEL) | (state.mpe_manager != UNSET)
    keys = np.unique((state.port << 5 | state.channel) << 1 | bound).tolist()
    playing = {divmod(key >> 1, 32): not key & 1 for key in keys}
    if (zoned := state.mpe_manager != UNSET).any():
        # A zone takes up all its channels, whether or not a note has come to them.
        synths, firsts = np.unique(state.part[zoned] // SLOTS, return_index=True)
        parts = (synths[:, None] * SLOTS + m.CHANNELS).ravel()
        zones = PartState.at(song, parts, state.moment[zoned][firsts].repeat(len(m.CHANNELS)))
        inside = np.c_[zones.port, zones.channel][zones.mpe_manager != UNSET]
        playing |= dict.fromkeys(map(tuple, inside.tolist()), False)
    return playing


def _rechanneled(song: Song, moves: dict[PartKey, int], idle: set[PartKey]) -> Song:
    records = song.records
    rows = np.flatnonzero(has_channel(records.kind))
    port, old = ports(song).port_of(rows), records.p0[rows]
    new, dropped = old.copy(), np.zeros(len(rows), dtype=bool)
    for (number, channel), to in moves.items():
        new[(port == number) & (old == channel)] = to
    for number, channel in idle:
        dropped |= (port == number) & (old == channel)
    edit, gone = Edit.set_cells(rows, {Col.P0: new}), rows[dropped].tolist()

    rewritten = {}
    for row, number, message in sysex_sent(song):
        if (addressed := part_channel(message)) is not None:
            part = number, addressed
            gone += [row] * (part in idle)
            if part in moves:
                rewritten[row] = records[row].with_data(for_channel(message, moves[part])[1:])
    edit += Edit.set_records([*rewritten], Records.of(rewritten.values()))
    return song.after(edit + Edit.remove(gone))


def _name(part: PartKey) -> str:
    port, channel = part
    return f"{channel} of port {port}" if port else str(channel)
