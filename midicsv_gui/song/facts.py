"""What Song Info and `midicsv-tool info` say about a song."""

from typing import NamedTuple

import numpy as np

from midicsv_gui.midi.names import note_name
from midicsv_gui.song.kinds import Kind
from midicsv_gui.song.meaning import meaning
from midicsv_gui.song.meaning.timing import division_text
from midicsv_gui.song.player_piano import PianoRoll
from midicsv_gui.song.song import Song
from midicsv_gui.song.summary import duration_seconds
from midicsv_gui.song.text.metadata import Entry, metadata
from midicsv_gui.song.timing.tempo import MINUTE, format_seconds, in_time_order
from midicsv_gui.song.tracks import first_row
from midicsv_gui.words import counted

_STAGES = {"hole": "raw", "note": "debridged", "exp": "expressive"}


class Label(NamedTuple):
    """The song's title or copyright, and the record that holds it."""

    text: str = ""
    row: int | None = None
    entry: Entry | None = None
    """Set if the record is one of metadata."""


def title(song: Song) -> Label:
    """`@TITLE` or, without it, the name of the first track."""
    for entry in metadata(song):
        if entry.key == "TITLE":
            return Label(entry.value, entry.row, entry)
    return _label(
        song, first_row(song.records, Kind.TITLE, song.tracks[0]) if song.tracks else None
    )


def copyright_notice(song: Song) -> Label:
    rows = song.records.rows_of(Kind.COPYRIGHT)
    return _label(song, int(rows[0]) if len(rows) else None)


def _label(song: Song, row: int | None) -> Label:
    return Label() if row is None else Label(song.decode(song.records.data(row)), row)


def bpm_range(song: Song) -> tuple[float, float]:
    """The slowest and the fastest of the tempos that are in force for any time."""
    sequences = song.track_numbers if song.format == 2 else []
    maps = [song.tempo_map(track) for track in sequences] or [song.tempo_map()]
    tempos = np.concatenate([m.tempos[np.r_[np.diff(m.ticks) > 0, True]] for m in maps])
    return MINUTE / int(tempos.max()), MINUTE / int(tempos.min())


def pitch_range(song: Song) -> tuple[int, int] | None:
    pitches = song.notes.pitch
    pitches = pitches[pitches >> 7 == 0]
    return (int(pitches.min()), int(pitches.max())) if len(pitches) else None


def song_facts(song: Song, middle_c: int = 4) -> dict[str, str]:
    """Facts about the song by their captions. What the song does not say is left out."""
    bars = int(song.bar_map().position(max(song.end_tick - 1, 0))[0])
    duration = format_seconds(duration_seconds(song), 1)
    notes = f"{len(song.notes):,}"
    if pitches := pitch_range(song):
        notes += ", " + _span(*(note_name(pitch, middle_c) for pitch in pitches))
    facts = {
        "Duration": duration if song.format == 2 else f"{duration}, {counted(bars, 'bar')}",
        "Format": f"{song.format}, {counted(len(song.tracks), 'track')}",
        "Division": division_text(song.division),
        "Tempo": _span(*(f"{round(bpm, 1):.10g}" for bpm in bpm_range(song))) + " BPM",
        "Metre": _opening(song, Kind.TIME_SIGNATURE),
        "Key": _opening(song, Kind.KEY_SIGNATURE),
        "Notes": notes,
        "Records": f"{len(song):,}",
    }
    return {caption: text for caption, text in facts.items() if text}


def _span(low: str, high: str) -> str:
    return low if low == high else f"{low} to {high}"


def _opening(song: Song, kind: Kind) -> str:
    """The first signature of that kind, and whether others follow."""
    rows = in_time_order(song.records, song.records.rows_of(kind), None)
    if not len(rows):
        return ""
    first = meaning(song, int(rows[0])).partition(",")[0]
    values = song.records.p0[rows], song.records.p1[rows]
    changes = int(((np.diff(values[0]) != 0) | (np.diff(values[1]) != 0)).sum())
    return f"{first}, then {counted(changes, 'change')}" if first and changes else first


def roll_facts(song: Song) -> dict[str, str]:
    roll = PianoRoll(song)
    start, end = roll.feet_per_minute(0), roll.feet_per_minute(song.end_tick)
    return {
        "Roll": ", ".join(filter(None, [roll.type, _STAGES.get(roll.stage, roll.stage)])) or "yes",
        "Paper": f"{roll.feet(song.end_tick):,.1f} ft, tempo {10 * start:.0f}",
        "Speed": _span(f"{start:.2f}", f"{end:.2f}") + " ft/min",
    }
