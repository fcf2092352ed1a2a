"""The markers and lyrics that the ruler shows."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QFontMetricsF

from midicsv_gui.song.arrays import Floats, Ints, Mask
from midicsv_gui.song.kinds import Kind, is_kind
from midicsv_gui.song.song import Song
from midicsv_gui.song.timing.tempo import in_time_order

_LONGEST = 200
"""This length is in characters, and the others are in pixels."""
_WIDEST = 400
_LEAST_ROOM = 40
_MOST_LAG = 40


class Captions(NamedTuple):
    """One line of the ruler."""

    title: str
    flagged: bool
    """Whether each is drawn as a flag, or as bare text."""
    rows: Ints
    ticks: Ints
    """The captions' ticks, rising."""

    def take(self, which: Mask) -> "Captions":
        return self._replace(rows=self.rows[which], ticks=self.ticks[which])


def caption_lines(song: Song, track: int) -> list[Captions]:
    """A line for markers and one for lyrics, where the song has them."""
    records = song.records
    rows = records.rows_of(Kind.TEXT, Kind.LYRIC, Kind.MARKER, Kind.CUE_POINT)
    texts = in_time_order(records, rows, track if song.format == 2 else None)

    def line(title: str, flagged: bool, *kinds: Kind) -> Captions:
        rows = texts[is_kind(records.kind[texts], *kinds)]
        return Captions(title, flagged, rows, records.time[rows])

    words = line("Lyrics", False, Kind.LYRIC)
    if not len(words.rows):
        # Karaoke files keep their words in Text_t. Texts all at time 0 only describe the file.
        words = line("Text", False, Kind.TEXT)
        words = words.take(words.ticks > 0)
    lines = (line("Markers", True, Kind.MARKER, Kind.CUE_POINT), words)
    return [captions for captions in lines if len(captions.rows)]


def caption_text(song: Song, row: int) -> str:
    """The record's text on one line.

    A space at either end is kept: it tells a word from a syllable.
    """
    return re.sub(r"[\s\0]+", " ", song.decode(song.records.data(row)[: 4 * _LONGEST]))[:_LONGEST]


def lay_out(
    song: Song, line: Captions, x: Floats, metrics: QFontMetricsF
) -> Iterator[tuple[int, float, str]]:
    """The row, left edge and text of each caption that has room; `x` is where each belongs.

    A syllable may be pushed a little by the one before, so that words stay whole. A marker is cut
    short by the next instead. What finds no room is left out.
    """
    at, edge = 0, -np.inf
    while at < len(x):
        row, left = int(line.rows[at]), max(float(x[at]), edge)
        text = caption_text(song, row)
        if line.flagged:
            later = x[np.searchsorted(x, left + _LEAST_ROOM) :]
            room = min(later[0] - left if len(later) else _WIDEST, _WIDEST)
            text = metrics.elidedText(f" {text.strip()} ", Qt.TextElideMode.ElideRight, room - 1)
        else:
            # Karaoke files begin a line or a verse with a slash.
            text = re.sub(r"^[/\\]", " ", text)
        at += 1
        lag = left + metrics.horizontalAdvance(text) - x[at] if at < len(x) else 0
        if lag > (0 if line.flagged else _MOST_LAG):
            text += "" if line.flagged else "… "
            at = max(at, int(np.searchsorted(x, left + metrics.horizontalAdvance(text))))
        yield row, left, text
        edge = left + max(metrics.horizontalAdvance(text), 1)
