"""Random edits that can make a song wrong in every way."""

import numpy as np

from midicsv_gui.formats.clipboard import records_from_text
from midicsv_gui.song.edit import Edit
from midicsv_gui.song.kinds import MAX_VLQ, SPECS, Family, Kind
from midicsv_gui.song.records import MISSING, PARAMS, Col
from tests.support.songs import melody, song_of

_LINES = """\
0, 0, Header, 0, 1, 96
0, 0, Header, 1, 2, -3000
0, 0, End_of_file
T, 0, Start_track
T, @, End_track
T, @, Note_on_c, 0, 60, 90
T, @, Note_on_c, 0, 62, 90
T, @, Note_on_c, 0, 62, 0
T, @, Note_off_c, 0, 60, 0
T, @, Note_on_c, 0, C4, 64.5
T, @, Note_on_c, 0
T, soon, Control_c, 0, 7, loud
T, @, Control_c, 0, 64, 127
T, @, Control_c, 0, 0, 5
T, @, Program_c, 0, 5
T, @, Tempo, 400000
T, @, Sequence_number, 1
T, @, Time_signature, 0, 8, 24, 8
T, @, Key_signature, 2, "lydian"
T, @, System_exclusive, 2, 67, 200
T, @, System_exclusive, 2, 67, 300
T, @, System_exclusive, 2, 67, x
T, @, System_exclusive_packet, 2, 1, 247
T, @, Unknown_meta_event, 88, 2, 3, 2
T, @, Unknown_meta_event, 47, 0
T, @, Bogus
# a comment""".splitlines()
_TIMES = [0, 0, 240, 480, 480, 960, 1440, 2000, 9000, -1, MISSING, MAX_VLQ + 5000, 2**62, 2**62 + 1]
_TRACKS = [0, 1, 1, 2, 2, 3, 7, -1, 70_000, MISSING]
_VALUES = [0, 0, 1, 2, 32, 60, 60, 62, 64, 121, 127, 300, -5, MISSING]


def victim():
    pedal = [(0, Kind.CONTROL, 0, 64, 127), (960, Kind.CONTROL, 0, 64, 0)]
    return song_of(
        [(0, Kind.TEMPO, 500_000), (0, Kind.SYSEX, b"\x7e\x7f\x09\x01\xf7"), *pedal],
        [(0, Kind.CONTROL, 0, 0, 1), (0, Kind.PROGRAM, 0, 1), *melody(60, 60, 62, 60)],
        melody(62, 64, 65, 67, 69, 71, 72, length=240),
    )


def random_edit(rng, song):
    if not len(song):
        return _insert(rng, song)
    return rng.choice([_set, _set, _set, _insert, _insert, _remove, _move])(rng, song)


def _some_rows(rng, song):
    return sorted(rng.sample(range(len(song)), min(rng.choice([1, 1, 1, 2, 4]), len(song))))


def _set(rng, song):
    row = rng.randrange(len(song))
    spec = SPECS[song.records.kind[row]]
    if spec.family is Family.LINE:
        return Edit.set_records(row, _line(rng, song, row))
    col = rng.choice([Col.TRACK, Col.TIME, Col.TIME, *PARAMS[: len(spec.fields)]])
    value = rng.choice({Col.TRACK: _TRACKS, Col.TIME: _TIMES}.get(col, _VALUES))
    return Edit.set_cells(row, {col: value})


def _line(rng, song, row):
    """Mostly with the track and time of the row, so that it fits there."""
    near = song.records[row] if row < len(song) and rng.random() < 0.8 else None
    track, time = near[:2] if near else (rng.choice([1, 2, 5]), 480)
    line = rng.choice(_LINES).replace("T, ", f"{track}, ").replace("@", str(time))
    return records_from_text(line)


def _insert(rng, song):
    row = rng.randrange(len(song) + 1)
    return Edit.insert(row, _line(rng, song, row))


def _remove(rng, song):
    return Edit.remove(_some_rows(rng, song))


def _move(rng, song):
    rows = _some_rows(rng, song)
    return Edit.move(rows, np.array(rng.sample(range(len(song)), len(rows))))
