"""Songs with so many meta and SysEx events of one kind that they are read and written as arrays."""

import random

import numpy as np
import pytest

from midicsv_gui.formats.buffers import Runs
from midicsv_gui.formats.files import FileFormat, encode, load
from midicsv_gui.song.kinds import Kind
from tests.support.commands import in_c, ours
from tests.support.songs import song_of

LETTERS = {
    "plain": b"abc xyz",
    "accents": "aé月 ,".encode(),
    "any": bytes(range(256)),
    "formulas": b'=1+\\"0 ',
}


def many_metas(seed, letters):
    rng = random.Random(seed)

    def data(shortest=0):
        return bytes(rng.choices(letters, k=rng.choice([shortest, 1, 7, 9, 12, 40, 70, 200])))

    makers = [
        lambda: (Kind.LYRIC, data(shortest=6) + b"%d" % rng.randrange(10**6)),
        lambda: (Kind.MARKER, data()),
        lambda: (Kind.TEMPO, rng.randrange(1, 2**24)),
        lambda: (Kind.TIME_SIGNATURE, *rng.randbytes(4)),
        lambda: (Kind.KEY_SIGNATURE, rng.randint(-7, 7), rng.randint(0, 1)),
        lambda: (Kind.MIDI_PORT, rng.randrange(256)),
        lambda: (Kind.SYSEX, data()),
        lambda: (Kind.UNKNOWN_META, 0x60, len(bytes_ := data()), bytes_),
        lambda: (Kind.NOTE_ON, 0, 60, rng.randrange(128)),
    ]
    chosen = rng.choices(makers, k=1500) + [makers[0]] * 2500 + [makers[2]] * 1500
    return song_of([(time, *make()) for time, make in enumerate(chosen)])


def cells(song):
    return [(*record[:4], record.data) for record in song.records]


@pytest.mark.parametrize("letters", LETTERS)
def test_they_convert_as_the_c_programs_convert_them(letters, tmp_path):
    song = many_metas(1, LETTERS[letters])
    midi, text = encode(song, FileFormat.MIDI), encode(song, FileFormat.PLAIN_CSV)
    assert in_c("midicsv", midi) == text
    assert ours("midicsv", stdin=midi).stdout == text
    assert in_c("csvmidi", text) == midi
    for name, data in {"a.mid": midi, "a.csv": text, "b.csv": encode(song, FileFormat.CSV)}.items():
        (tmp_path / name).write_bytes(data)
        assert cells(load(tmp_path / name).song) == cells(song), name


def test_runs_of_any_length_are_pasted_without_touching_their_neighbours():
    rng = random.Random(2)
    pieces = [rng.randbytes(length) for length in [*range(70), 1023, 1024, 1025, 5000]]
    expected = b"".join(piece + b"." for piece in pieces)
    target, runs = np.full(len(expected), ord("."), np.uint8), Runs.of(pieces)
    runs.paste(target, runs.starts + np.arange(len(pieces)))
    assert target.tobytes() == expected
