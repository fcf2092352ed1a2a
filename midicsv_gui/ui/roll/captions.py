"""The markers and lyrics that the ruler shows."""

from typing import NamedTuple

import numpy as np

from midicsv_gui.song.arrays import Ints
from midicsv_gui.song.kinds import Kind, is_kind
from midicsv_gui.song.song import Song
from midicsv_gui.song.tempo import in_time_order

_LONGEST = 200


class Captions(NamedTuple):
    """One line of the ruler."""

    title: str
    flagged: bool
    """Whether each is drawn as a flag, or as bare text."""
    rows: Ints
    ticks: Ints
    """Rising."""


def caption_lines(song: Song, track: int) -> list[Captions]:
    """A line for markers and one for lyrics, where the song has them."""
    records = song.records
    rows = np.flatnonzero((records.kind >= int(Kind.TEXT)) & (records.kind <= int(Kind.CUE_POINT)))
    texts = in_time_order(records, rows, track if song.format == 2 else None)

    def line(title: str, flagged: bool, *kinds: Kind) -> Captions:
        rows = texts[is_kind(records.kind[texts], *kinds)]
        return Captions(title, flagged, rows, records.time[rows])

    words = line("Lyrics", False, Kind.LYRIC)
    if not len(words.rows):
        # Karaoke files keep their words in Text_t. Texts all at time 0 only describe the file.
        words = line("Text", False, Kind.TEXT)
        words = words._replace(rows=words.rows[words.ticks > 0], ticks=words.ticks[words.ticks > 0])
    lines = (line("Markers", True, Kind.MARKER, Kind.CUE_POINT), words)
    return [captions for captions in lines if len(captions.rows)]


def caption_text(song: Song, row: int, flagged: bool) -> str:
    """On one line, and without the marks with which karaoke files begin a line or a verse."""
    text = " ".join(song.decode(song.records.data(row)[: 4 * _LONGEST]).split())[:_LONGEST]
    return text if flagged else text.lstrip("/\\")
