"""Which ticks and pitches are in view."""

import math
from typing import overload

import numpy as np
from PySide6.QtCore import QObject, Signal

from midicsv_gui.song.arrays import Floats, Ints
from midicsv_gui.song.song import Song

PITCHES = 128
LAST_TICK = 2**52
"""As far as the view goes: beyond it a float no longer tells ticks apart."""

_LEAD_IN = 8
"""Pixels before tick 0, so that what stands there can be seen and grabbed."""
_WIDEST_TICK = 32.0
_TALLEST_ROW = 40.0


class Viewport(QObject):
    """Lengths are in logical pixels unless named otherwise.

    Rows and scrolling keep to whole device pixels, so that notes are sharp and do not shimmer.
    """

    timeChanged = Signal()
    pitchChanged = Signal()

    def __init__(self, song: Song, parent: QObject) -> None:
        super().__init__(parent)
        self._song = song
        self.width, self.height, self.ratio = 900, 240, 1.0
        self.left = 0.0
        self.playhead = 0.0
        """A recording takes it past the song's end, and the view has to be able to follow."""
        self.scale = 48 / song.ticks_per_quarter
        """Pixels to a tick."""
        self._wanted_row = 12.0
        self._top = 50.0
        """Rows above the upper edge."""
        self.row_pixels, self.top_pixels = 12, 600
        """The height of a row and the rows above the upper edge, in whole device pixels."""
        self.keys: list[int] = list(range(PITCHES - 1, -1, -1))
        """The pitch of each row, from the top down."""
        self.row_of: Ints = np.arange(PITCHES)[::-1]
        """The row of each pitch. A pitch without one has that of the next lower key."""

    @property
    def right(self) -> float:
        return self.tick_at(self.width)

    @property
    def place(self) -> tuple[float, ...]:
        """Differs after any scrolling or zooming."""
        return self.left, self.scale, self._top, self._wanted_row

    @property
    def pitch_place(self) -> tuple[float, float]:
        """The rows above the upper edge, and the height of one."""
        return self._top, self._wanted_row

    @property
    def quarter_width(self) -> float:
        return self.scale * self._song.ticks_per_quarter

    @property
    def song_end(self) -> int:
        return min(self._song.end_tick, LAST_TICK)

    @property
    def row_height(self) -> float:
        return self.row_pixels / self.ratio

    @property
    def pitches(self) -> list[int]:
        """The pitches in view, from the top down."""
        return self.keys[self._row_at(0) : self._row_at(self.height) + 1]

    @property
    def bottom(self) -> float:
        """The lower edge of the last row."""
        return self.y(self.keys[-1]) + self.row_height

    @overload
    def x(self, tick: float) -> float: ...
    @overload
    def x(self, tick: Ints | Floats) -> Floats: ...
    def x(self, tick: float | Ints | Floats) -> float | Floats:
        return (tick - self.left) * self.scale

    def tick_at(self, x: float) -> float:
        return self.left + x / self.scale

    def y(self, pitch: int) -> float:
        """The upper edge of the pitch's row."""
        row = int(self.row_of[min(max(pitch, 0), PITCHES - 1)])
        return (row * self.row_pixels - self.top_pixels) / self.ratio

    def pitch_at(self, y: float) -> int:
        return self.keys[self._row_at(y)]

    def key_above(self, pitch: int, rows: int) -> int:
        """The key so many rows higher, or the last one on the way."""
        return self.keys[min(max(int(self.row_of[pitch]) - rows, 0), len(self.keys) - 1)]

    def set_keys(self, keys: Ints) -> None:
        """Have rows for these rising pitches only. The key at the top stays there if it can."""
        if (falling := keys[::-1].tolist()) != self.keys:
            top_key = self.pitch_at(0)
            self.keys = falling
            self.row_of = len(keys) - np.searchsorted(keys, np.arange(PITCHES), side="right")
            self._set_top(int(self.row_of[top_key]) + self._top % 1)

    def set_pitch_place(self, top: float, row_height: float) -> None:
        self._set_row(row_height)
        self._set_top(top)

    def set_time_place(self, left: float, scale: float) -> None:
        self._set_time(left, self._allowed_scale(scale))

    def shows(self, tick: float) -> bool:
        return self.left <= tick < self.right

    def resize(self, width: int, height: int, ratio: float) -> None:
        # Rows are whole pixels, so the lowest ones could leave half of a taller view empty.
        filling = math.ceil(height * ratio / PITCHES) / ratio if height > self.height else 0
        self.width, self.height, self.ratio = max(width, 1), max(height, 1), ratio
        self.set_pitch_place(self._top, max(self._wanted_row, filling))
        self.timeChanged.emit()

    def scroll_by(self, dx: float, dy: float) -> None:
        if dx:
            self.scroll_to(self.tick_at(dx))
        if dy:
            self._set_top(self._top + dy / self.row_height)

    def scroll_to(self, left: float) -> None:
        self._set_time(left, self.scale)

    def rescale(self, factor: float) -> None:
        """Show the same bars after the song's ticks have been multiplied."""
        self.set_time_place(self.left * factor, self.scale / factor)

    def zoom_time(self, factor: float, x: float) -> None:
        """The tick at `x` stays there."""
        scale = self._allowed_scale(self.scale * factor)
        self._set_time(self.tick_at(x) - x / scale, scale)

    def zoom_pitch(self, factor: float, y: float) -> None:
        """The pitch at `y` stays there."""
        row = self._top + y / self.row_height
        self._set_row(self._wanted_row * factor)
        self._set_top(row - y / self.row_height)

    def frame_time(self, first: float, last: float) -> None:
        first, last = min(max(first, 0), LAST_TICK), min(last, LAST_TICK)
        scale = self._allowed_scale(max(self.width - 3 * _LEAD_IN, 1) / max(last - first, 1))
        self._set_time(first - _LEAD_IN / scale, scale)

    def frame_pitches(self, low: int, high: int, tallest: float = 16, lowest: float = 1) -> None:
        """Centre the pitches in rows from `lowest` to `tallest` pixels high. Not all need fit."""
        first, last = int(self.row_of[high]), int(self.row_of[low])
        self._set_row(max(min(self.height / (last - first + 2), tallest), lowest))
        self._centre_on((first + last) / 2)

    def show_most(self, pitches: Ints) -> None:
        """Scroll to where as many as possible of the notes with these pitches are in view."""
        counts = np.bincount(self.row_of[pitches], minlength=len(self.keys))
        room = min(max(int(self.height / self.row_height), 1), len(counts))
        top = int(np.convolve(counts, np.ones(room), "valid").argmax())
        used = top + np.flatnonzero(counts[top : top + room])
        self._centre_on(int(used[0] + used[-1]) / 2)

    def reveal_tick(self, tick: float) -> None:
        if not self.shows(tick):
            self.scroll_to(tick - self.width / 4 / self.scale)

    def reveal_pitch(self, pitch: int) -> None:
        above = -self.y(pitch)
        below = self.y(pitch) + self.row_height - self.height
        if max(above, below) > 2 * self.row_height:
            self._centre_on(int(self.row_of[pitch]))
        elif above > 0 or below > 0:
            self.scroll_by(0, -above if above > 0 else below)

    def _row_at(self, y: float) -> int:
        row = math.floor((y * self.ratio + self.top_pixels) / self.row_pixels)
        return min(max(row, 0), len(self.keys) - 1)

    def _centre_on(self, row: float) -> None:
        self._set_top(row + 0.5 - self.height / 2 / self.row_height)

    def _allowed_scale(self, scale: float) -> float:
        widest_view = max(1.5 * self.song_end, 512 * self._song.ticks_per_quarter)
        return min(max(scale, self.width / widest_view), _WIDEST_TICK)

    def _set_row(self, height: float) -> None:
        self._wanted_row = min(max(height, self.height / PITCHES, 1), _TALLEST_ROW)
        self.row_pixels = max(int(self._wanted_row * self.ratio), 1)

    def _set_time(self, left: float, scale: float) -> None:
        # A screen's width past the end leaves room to go on drawing.
        left = max(
            min(left, max(self.song_end, self.playhead) + self.width / scale), -_LEAD_IN / scale
        )
        left = round(left * scale * self.ratio) / (scale * self.ratio)
        if (left, scale) != (self.left, self.scale):
            self.left, self.scale = left, scale
            self.timeChanged.emit()

    def _set_top(self, top: float) -> None:
        self._top = max(min(top, len(self.keys) - self.height / self.row_height), 0)
        # The crumb keeps a whole number from being rounded down.
        self.top_pixels = math.floor(self._top * self.row_pixels + 1e-6)
        self.pitchChanged.emit()
