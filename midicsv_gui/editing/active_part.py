"""The track and channel being edited."""

from typing import NamedTuple

import numpy as np

from midicsv_gui.song.arrays import Mask
from midicsv_gui.song.kinds import Family, in_family
from midicsv_gui.song.notes.pairing import is_note
from midicsv_gui.song.records import Records
from midicsv_gui.song.song import Song


class ActivePart(NamedTuple):
    """Where new notes go, and whose events the lanes show."""

    track: int
    channel: int
    key: int
    """The pitch last used: for notes entered by keyboard, and for key aftertouch."""

    def owns(self, records: Records) -> Mask:
        """By row: the channel events of this track and channel."""
        own: Mask = (records.track == self.track) & (records.p0 == self.channel)
        return own & in_family(records.kind, Family.CHANNEL)


def channels_of(records: Records, track: int) -> list[int]:
    channels = records.p0[records.on_valid_channel() & (records.track == track)]
    used: list[int] = np.flatnonzero(np.bincount(channels)).tolist()
    return used


def keys_in_use(song: Song, part: ActivePart) -> list[int]:
    """The pitches of the part's notes, the commonest first."""

    def count() -> list[int]:
        records = song.records
        counts = np.bincount(records.p1[part.owns(records) & is_note(records)].clip(0, 127))
        return [key for key in np.argsort(-counts, kind="stable").tolist() if counts[key]]

    return song.derived(("keys in use", part.track, part.channel), count)
