"""The texts that name a song and its tracks."""

import numpy as np

from midicsv_gui.editing.outcome import Omission
from midicsv_gui.song.arrays import Ints
from midicsv_gui.song.edit import Edit
from midicsv_gui.song.kinds import Kind
from midicsv_gui.song.records import Record, Records
from midicsv_gui.song.song import Song
from midicsv_gui.song.tracks import TrackSpan, first_row
from midicsv_gui.words import counted, single_line

_TEXT_NOUNS = {
    Kind.MARKER: "marker",
    Kind.CUE_POINT: "cue point",
    Kind.TEXT: "text",
    Kind.LYRIC: "lyric",
}
_MOST_NAMED = 100


def set_text(song: Song, row: int, data: bytes) -> Edit:
    """Replace a record's text. It keeps its remark and the way it was encoded."""
    record = song.records[row]
    if data == record.data:
        return Edit()
    return Edit.set_records(row, Records.of([record.with_data(data)]))


def add_text(song: Song, kind: Kind, span: TrackSpan, data: bytes) -> Edit:
    """Add a text at the top of the track, but below what the standard wants first."""
    row = span.start + 1
    leading = (Kind.SEQUENCE_NUMBER, Kind.COPYRIGHT)
    while row < span.stop and song.records[row].kind in leading and song.records.time[row] == 0:
        row += 1
    return Edit.insert(row, Records.of([Record.of(span.number, 0, kind, data=data)]))


def set_label(song: Song, kind: Kind, span: TrackSpan, text: str) -> Edit:
    """Change the track's first text of that kind, add one, or remove it if `text` is empty."""
    row = first_row(song.records, kind, span)
    if row is None:
        return add_text(song, kind, span, song.encode(text)) if text else Edit()
    old = song.records.data(row)
    if text == song.decode(old):
        return Edit()
    return set_text(song, row, song.encode(text, old)) if text else Edit.remove(row)


def dropped_texts(song: Song, rows: Ints) -> list[Omission]:
    """Names each marker, cue and text among rows that are to be removed, and quotes the lyrics."""
    records, omissions = song.records, []
    for kind, noun in _TEXT_NOUNS.items():
        own = rows[records.kind[rows] == int(kind)]
        own = own[np.argsort(records.time[own], kind="stable")]
        texts = [song.decode(records.data(row)[:200]) for row in own[:_MOST_NAMED].tolist()]
        quoted = [
            f"“{single_line(text)}”" for text in (["".join(texts)] if kind is Kind.LYRIC else texts)
        ]
        more = f" and {len(own) - _MOST_NAMED:,} more" if len(own) > _MOST_NAMED else ""
        omissions.append(
            Omission(f"Removed {counted(len(own), noun)}: {', '.join(quoted)}{more}.", own)
        )
    return omissions
