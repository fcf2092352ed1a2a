"""What two songs do to each other's sound when they are played together, in words."""

import numpy as np

from midicsv_gui.midi import controllers as cc
from midicsv_gui.midi import sysex
from midicsv_gui.midi.modes import Mode
from midicsv_gui.midi.part_messages import part_channel
from midicsv_gui.song.arrays import Ints, Mask, distinct
from midicsv_gui.song.parts.history import UNSET
from midicsv_gui.song.parts.part_state import PartState, part_state
from midicsv_gui.song.parts.ports import sysex_sent
from midicsv_gui.song.song import Song
from midicsv_gui.words import counted


def interference(host: Song, guest: Song, merged: Song) -> list[str]:
    """The notes of the merged song are those of the host, and then those of the guest."""
    count = len(host.notes)
    if len(merged.notes) != count + len(guest.notes) or not len(guest.notes):
        return []
    own, theirs = (part_state(each, each.notes.on_row) for each in (host, guest))
    own_now, theirs_now = (part_state(merged, r) for r in np.split(merged.notes.on_row, [count]))
    records = merged.records
    numbers = distinct(records.p1[records.controller_rows(*cc.LEVELS)])
    repatched = theirs.plays_other_sound(theirs_now)
    reset = _set_otherwise(theirs, theirs_now, numbers) | (theirs.bend != theirs_now.bend)
    counts = (
        (repatched, "added note", "on another program"),
        (reset, "added note", "with other controllers or another bend"),
        (_set_otherwise(own, own_now, numbers), "note", "of this song with other controllers"),
    )
    said = [f"Left {counted(int(n.sum()), noun)} {how}." for n, noun, how in counts if n.any()]
    if len(astray := np.flatnonzero((theirs.mode > Mode.GM) & (theirs.mode != theirs_now.mode))):
        mode = Mode(int(theirs.mode[astray[0]])).name
        said.append(f"The added tracks lose their {mode} reset, so their sounds may differ.")
    if count and _for_whole_synth(host) != _for_whole_synth(guest):
        said.append("SysEx for the whole synth, such as its effects, now acts on both songs.")
    return said


def _set_otherwise(was: PartState, now: PartState, controllers: Ints) -> Mask:
    differs: Mask = (was.bend_range != now.bend_range) | (was.mpe_manager != now.mpe_manager)
    for number in controllers.tolist():
        old, new = was.controller(number), now.controller(number)
        old, new = (np.where(each == UNSET, cc.default_value(number), each) for each in (old, new))
        differs |= old != new
    return differs


def _for_whole_synth(song: Song) -> set[tuple[int, bytes]]:
    """The ports and messages of the SysEx that a synth remembers, but not for one part alone."""
    return {
        (port, each)
        for _, port, each in sysex_sent(song)
        if sysex.is_setup(each) and not sysex.is_reset(each) and part_channel(each) is None
    }
