"""The part of a song that a transform acts on."""

from functools import cached_property

import numpy as np

from midicsv_gui.song.arrays import Ints, Mask
from midicsv_gui.song.song import Song


class Scope:
    def __init__(self, song: Song, selected: Mask | None = None) -> None:
        """Without `selected`, the whole song."""
        self.song = song
        self.records = song.records
        self.whole = selected is None
        self._selected = selected

    @cached_property
    def rows(self) -> Mask:
        """The selected rows, and the other end of each note among them."""
        if self._selected is None:
            return np.ones(len(self.records), dtype=bool)
        partner = self.song.partner
        return self._selected | (self._selected[partner] & (partner >= 0))

    @cached_property
    def notes(self) -> Ints:
        """Indices into `song.notes`."""
        return np.flatnonzero(self.rows[self.song.notes.on_row])
