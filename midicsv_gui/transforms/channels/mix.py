"""Balancing the parts of a song, as the mixer does."""

from typing import Annotated

import numpy as np

from midicsv_gui.editing.instruments import set_instrument
from midicsv_gui.editing.mix import Fader, mix_edit
from midicsv_gui.editing.outcome import Outcome, omission
from midicsv_gui.editing.scope import Scope
from midicsv_gui.errors import MidiCsvError
from midicsv_gui.midi import controllers as cc
from midicsv_gui.song.arrays import Ints, as_rows
from midicsv_gui.song.kinds import Kind
from midicsv_gui.song.parts.history import row_of, tick_of
from midicsv_gui.song.parts.mix import CONTROL_NAMES, MixPart, curve_of, mix_parts
from midicsv_gui.song.parts.part_state import part_state
from midicsv_gui.song.parts.parts import Instrument, Part, instrument_of
from midicsv_gui.song.parts.parts import parts as parts_by_track
from midicsv_gui.song.song import Song
from midicsv_gui.transforms.declaration import Reach, transform
from midicsv_gui.transforms.parameters import Channel, Decimal, Program, Whole
from midicsv_gui.transforms.sound_values import patch_named
from midicsv_gui.words import counted

_AS_IT_IS = "As it is"
_Value = int | None


def _level(label: str, help: str) -> Whole:
    return Whole(label, help, 0, 127, unset=_AS_IT_IS)


@transform("Set Mix", Reach.SONG)
def set_mix(
    scope: Scope,
    *,
    channel: Annotated[_Value, Channel("Channel", "the channel to change", unset="All")] = None,
    port: Annotated[_Value, Whole("Port", "the port to change", 0, 255, unset="All")] = None,
    program: Annotated[
        int | str | None,
        Program("Patch", "the patch to open with: a name, or a number", unset=_AS_IT_IS),
    ] = None,
    volume: Annotated[_Value, _level("Volume", "the volume to open with")] = None,
    scale_volume: Annotated[
        float, Decimal("Or scale volume to", "share of each part's volume", 0, 1000, " %")
    ] = 100,
    pan: Annotated[_Value, _level("Pan", "0 is left, 64 the centre and 127 right")] = None,
    reverb: Annotated[_Value, _level("Reverb", "the reverb send to open with")] = None,
    chorus: Annotated[_Value, _level("Chorus", "the chorus send to open with")] = None,
) -> Outcome:
    """Set the patch, volume, pan, reverb and chorus of parts that have notes, as the mixer does.

    A part's opening value is changed or added, and its automation follows and keeps its shape.
    """
    if volume is not None and scale_volume != 100:
        raise MidiCsvError("Give a volume or a share of it, not both.")
    song = scope.song
    given = {cc.VOLUME: volume, cc.PAN: pan, cc.REVERB: reverb, cc.CHORUS: chorus}
    wanted: dict[int, _Value] = {n: value for n, value in given.items() if value is not None}
    if scale_volume != 100:
        wanted = {cc.VOLUME: None, **wanted}
    parts, managers = (
        [each for each in some if channel in (None, each.channel) and port in (None, each.port)]
        for some in (mix_parts(song), _zone_managers(song))
    )
    changes, held = [], []
    for part in parts + managers:
        for controller, value in wanted.items():
            fader = Fader(curve_of(song, part, controller), 0)
            target = fader.source[fader.handle] * scale_volume / 100 if value is None else value
            changes.append((fader.curve, fader.values(target)))
            if target >= fader.highest + 0.5:
                held.append(fader.curve.moments[fader.handle])
    names = ", ".join(CONTROL_NAMES[controller] for controller in wanted)
    count = counted(len(parts + managers), "part")
    summary = f"Set the {' and '.join(names.rsplit(', ', 1))} of {count}."
    sentence = "Stopped short with {}, where the peak has reached 127."
    if not wanted:
        summary = "No patch, volume, pan, reverb or chorus is given." if program is None else ""
    stopped = omission(row_of(np.array(held, dtype=np.int64)), "level", sentence)
    levels = Outcome(mix_edit(song, changes), summary, [stopped])
    return levels if program is None else _with_patch(song, levels, parts, str(program), channel)


def _zone_managers(song: Song) -> list[MixPart]:
    """An MPE synth takes a zone's levels from its manager channel, which seldom has notes."""
    parts, managers = mix_parts(song), dict[int, MixPart]()
    for part in sorted(parts, key=lambda each: each.openings[0]):
        state = part_state(song, row_of(np.asarray(part.openings[0])))
        if (channel := state.mpe_manager.item()) >= 0:
            number = part.number - part.channel + channel
            first = managers.get(number, part._replace(number=number, channel=channel))
            managers[number] = first._replace(end=max(first.end, part.end))
    return [managers[number] for number in sorted(managers.keys() - {p.number for p in parts})]


def _with_patch(
    song: Song, levels: Outcome, parts: list[MixPart], text: str, channel: int | None
) -> Outcome:
    """Without a channel, a kit goes to the drum parts alone, and anything else to the others."""
    edit, count, later, refused = levels.edit, 0, [as_rows([])], []
    firsts = [_first_player(song, part) for part in parts]
    general = patch_named(text, [each.names for each in firsts]) if parts else None
    for mixed, first in zip(parts, firsts, strict=True):
        patch = first.names.find_patch(text) if general and general.name else general
        if channel is None and general and general.is_kit != first.is_drum:
            continue
        if patch is None or (patch.name and not first.names.can_select(patch)):
            refused.append(mixed.openings[0])
            continue
        # The edits so far have moved the part's rows.
        now = song.after(edit)
        part = next(
            each for each in parts_by_track(now)[first.track] if each.channel == mixed.channel
        )
        _, *bank = instrument_of(now, part)
        wanted = zip(part.names.bank_for(patch), bank, strict=True)
        bank = [old if new is None else new for new, old in wanted]
        edit += set_instrument(now, part, Instrument(patch.program, *bank))
        count += 1
        later.append(_later_programs(song, mixed))
    omissions = [
        omission(np.concatenate(later), "later program change", "Left {} in place."),
        omission(row_of(as_rows(refused)), "part", "Passed over {} that cannot select that patch."),
    ]
    summary = f"Set the patch of {counted(count, 'part')}. {levels.summary}".strip()
    return Outcome(edit, summary, [*levels.omissions, *omissions])


def _first_player(song: Song, part: MixPart) -> Part:
    """The part as the track with its first note has it."""
    row = int(row_of(np.asarray(part.openings[0])))
    for span, own in zip(song.tracks, parts_by_track(song), strict=True):
        if span.start < row < span.stop:
            return next(each for each in own if each.channel == part.channel)
    raise MidiCsvError(f"Row {row + 1:,} is outside any track. Fix that first.")


def _later_programs(song: Song, part: MixPart) -> Ints:
    numbers, when, _ = part_state(song, []).history(Kind.PROGRAM).entries
    heard = (tick_of(when) > tick_of(np.asarray(part.openings[0]))) & (tick_of(when) < part.end)
    return row_of(when[heard & (numbers == part.number)])
