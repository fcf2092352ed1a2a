"""What the song's patches, drum keys and controllers are called on the synths that play them."""

from collections.abc import Callable, Mapping

import numpy as np

from midicsv_gui.midi.instruments.definition import Sound
from midicsv_gui.midi.instruments.part_names import PartNames, part_names
from midicsv_gui.midi.modes import Mode
from midicsv_gui.midi.name_parsing import find_name, value_names
from midicsv_gui.song.arrays import Ints, IntsLike, Mask, as_rows, group_starts
from midicsv_gui.song.kinds import SPECS, Family, is_kind
from midicsv_gui.song.parts.history import UNSET
from midicsv_gui.song.parts.part_state import (
    PartState,
    is_drum,
    part_state,
    part_state_at,
    steady_drum_channels,
)
from midicsv_gui.song.parts.synth_events import SLOTS, part_numbers
from midicsv_gui.song.song import Song


def rows_named(song: Song, rows: Ints, field_name: str, test: Callable[[str], object]) -> Mask:
    """Which of the rows have a program, key or controller whose name passes the test."""
    found = np.zeros(len(rows), dtype=bool)
    asked = _may_have_names(song, rows) if field_name == "note" else slice(None)
    texts, which = _names_of_values(song, rows[asked], field_name)
    found[asked] = np.array([bool(text and test(text)) for text in texts], dtype=bool)[which]
    return found


def values_named(song: Song, rows: Ints, field_name: str, text: str) -> Ints | None:
    """For each row, the number that the name has on its part, or else `UNSET`.

    A patch's name does not stand for its program in another bank, unless General MIDI gives it.
    None if nothing has the name.
    """
    general = find_name(text, value_names(field_name))
    values = np.full(len(rows), UNSET if general is None else general)
    kinds = [s.kind for s in SPECS if s.family is Family.CHANNEL and s.fields[1].name == field_name]
    asked = np.flatnonzero(is_kind(song.records.kind[rows], *kinds))
    if field_name == "note":
        asked = asked[_may_have_names(song, rows[asked])]
    elif field_name == "controller" and not song.definitions.name_controllers:
        asked = asked[:0]
    names, which = names_of_rows(song, rows[asked])
    numbers = [_number_named(each, field_name, text, general) for each in names]
    if general is None and all(number is None for number in numbers):
        # A name that this song does not use finds nothing, but is no mistake.
        known = {name: 0 for each in song.definitions.every for name in each.words(field_name)}
        if find_name(text, known) is None:
            return None
    values[asked] = np.array([UNSET if n is None else n for n in numbers], dtype=np.int64)[which]
    return values


def _number_named(names: PartNames, field_name: str, text: str, general: int | None) -> int | None:
    if field_name != "program":
        return names.find_number(field_name, text)
    if (patch := names.find_patch(text)) is None:
        return None
    if patch.name == names.patch_name:
        return names.sound.program
    is_general = patch.program == general and (names.definition is None or not patch.group)
    return patch.program if is_general or patch.program != names.sound.program else UNSET


def _may_have_names(song: Song, note_rows: Ints) -> Mask | slice:
    return slice(None) if song.definitions.name_pitched_keys else is_drum(song)[note_rows]


def _names_of_values(song: Song, rows: Ints, field_name: str) -> tuple[list[str], Ints]:
    """The different names of the rows' second fields, and each row's index into them."""
    names, which = names_of_rows(song, rows)
    numbers = song.records.p1[rows]
    pairs, which = np.unique(
        which * 129 + np.where(numbers >> 7, 128, numbers), return_inverse=True
    )
    return [names[n // 129].name_of(field_name, n % 129) for n in pairs.tolist()], which


def names_of_row(song: Song, row: int) -> PartNames:
    """The names on a channel event's part, once that event has been played."""
    return names_of_rows(song, row)[0][0]


def keys_of_row(song: Song, row: int) -> Mapping[int, str]:
    """The names of the keys on a note's part. This is quick for the many notes that have none."""
    steady = steady_drum_channels(song)
    drum = (
        part_state(song, row).is_drum.item()
        if steady is None
        else song.records.p0.item(row) in steady
    )
    return names_of_row(song, row).keys if drum or song.definitions.name_pitched_keys else {}


def main_names(song: Song) -> PartNames:
    """The names on the main output, for where no part is known."""
    return part_names(song.definitions.main, Sound())


def names_at(song: Song, track: int, channel: int, tick: int) -> PartNames:
    """The names that a new note would meet."""
    return names_of_state(song, part_state_at(song, track, channel, tick), track)[0][0]


def names_of_rows(
    song: Song, rows: IntsLike, channels: Ints | None = None
) -> tuple[list[PartNames], Ints]:
    """As `names_of_state`, for channel events: on their own channels, unless others are given."""
    rows = as_rows(rows)
    state = part_state(song, rows)
    if channels is not None:
        state = PartState.at(song, part_numbers(state.part // SLOTS, channels), state.moment)
    return names_of_state(song, state, song.records.track[rows])


def names_of_state(song: Song, state: PartState, tracks: IntsLike) -> tuple[list[PartNames], Ints]:
    """The different names that hold in the state's places, and each place's index into them.

    The tracks are needed because a track may play to an output of its own.
    """
    tracks, ports = np.broadcast_to(tracks, len(state.part)), state.port
    fields = state.channel, state.mode, state.is_drum, state.bank_msb, state.bank_lsb, state.program
    own_output = np.zeros(len(ports), dtype=np.int64)
    for index, track in enumerate(song.definitions.by_track, start=1):
        own_output[tracks == track] = index
    # A field is from -1 to 127, a port from 0 to 255 and a mode below 8.
    packed = (own_output << 8 | ports) << 4 | fields[1] << 1 | fields[2]
    for column in (fields[0], *fields[3:]):
        packed = packed << 8 | column + 1
    # Neighbours mostly agree, so only the first of each run is sorted.
    starts = group_starts(packed)
    _, firsts, which = np.unique(packed[starts], return_index=True, return_inverse=True)
    firsts, which = np.flatnonzero(starts)[firsts], which[np.cumsum(starts) - 1]
    columns = (column[firsts].tolist() for column in (tracks, ports, *fields))
    names = [
        part_names(song.definitions.of(track, port), Sound(channel, Mode(mode), *rest))
        for track, port, channel, mode, *rest in zip(*columns, strict=True)
    ]
    return names, which
