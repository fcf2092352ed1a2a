import random
from contextlib import suppress

from hypothesis import given, settings
from hypothesis import strategies as st

from midicsv_gui.errors import MidiCsvError
from midicsv_gui.formats.files import FileFormat, encode, read, unencodable_rows
from midicsv_gui.formats.midi.salvage import salvaged
from midicsv_gui.formats.midi.writer import write_midi
from midicsv_gui.progress import no_progress
from midicsv_gui.song.kinds import BY_NAME
from tests.support.smf import chunk, header, random_events, riff, smf

MIDI = smf(*(random_events(random.Random(seed), 12) for seed in range(3)))
SONG = read(MIDI, "song").song
EXAMPLES = settings(max_examples=200)

midi_pieces = st.binary(max_size=4) | st.sampled_from(
    [b"MTrk", b"MThd", b"\xff\x2f\0", b"\xff" * 5]
)
csv_pieces = st.binary(max_size=2) | st.sampled_from(
    [
        *(name.encode() for name in BY_NAME),
        *rb'" "" , ; \ \7 # - .0 .5 e9 99999999999'.split(),
        b"\n",
        b"\r",
        b"\t",
    ]
)


@st.composite
def damaged(draw, data, pieces):
    for _ in range(draw(st.integers(1, 5))):
        at = draw(st.integers(0, len(data)))
        data = data[:at] + draw(pieces) + data[at + draw(st.sampled_from([0, 1, 2, 9, 9999])) :]
    return data


def opened(data):
    with suppress(MidiCsvError):
        return read(data, "song")
    return None


@EXAMPLES
@given(
    damaged(MIDI, midi_pieces)
    | damaged(riff(MIDI), midi_pieces)
    | st.binary(max_size=60).map(lambda events: header() + chunk(b"MTrk", events))
)
def test_any_midi_file_is_refused_or_kept_exactly_or_repaired_for_good(data):
    if (loaded := opened(data)) and loaded.format is FileFormat.MIDI:
        saved = encode(loaded.song, FileFormat.MIDI)
        assert loaded.repaired or saved == data
        again = read(saved, "saved")
        assert not again.repaired
        text = encode(loaded.song, FileFormat.CSV)
        assert encode(again.song, FileFormat.CSV) == text
        assert not len(unencodable_rows(read(text, "text").song))


@EXAMPLES
@given(damaged(encode(SONG, FileFormat.PLAIN_CSV), csv_pieces) | st.binary(max_size=40))
def test_any_csv_file_is_refused_or_gives_a_song_that_can_be_written(data):
    if loaded := opened(data):
        song = loaded.song
        for format in FileFormat:
            with suppress(MidiCsvError):
                encode(song, format)
        rest = salvaged(song.records, unencodable_rows(song))
        assert not read(write_midi(rest, song.container, no_progress), "rest").repaired


@given(
    damaged(encode(SONG, FileFormat.JSON), csv_pieces)
    | damaged(encode(SONG, FileFormat.SYX), midi_pieces)
)
def test_any_note_list_or_dump_is_refused_or_gives_a_song(data):
    loaded = opened(data)
    assert loaded is None or len(loaded.song)
