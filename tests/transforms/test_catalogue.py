import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from midicsv_gui.checks.checking import check
from midicsv_gui.errors import MidiCsvError
from midicsv_gui.formats.files import FileFormat, encode, load
from midicsv_gui.song.finding import Severity
from midicsv_gui.song.kinds import SPECS, Kind
from midicsv_gui.song.records import MISSING, Record, Records
from midicsv_gui.song.song import Song
from midicsv_gui.transforms.catalogue import TRANSFORMS
from midicsv_gui.transforms.declaration import Reach
from midicsv_gui.transforms.parameters import CsvFile
from tests.support.parts import shared_files
from tests.support.songs import melody, song_of
from tests.support.transforming import note, track

every_transform = pytest.mark.parametrize("transform", TRANSFORMS.values(), ids=TRANSFORMS)


@pytest.fixture(scope="module")
def values_for(tmp_path_factory):
    """The values that a transform's dialog starts with."""
    path = tmp_path_factory.mktemp("maps") / "map.csv"
    path.write_text("channel, 0, 1\nprogram, 0, 5\ndrum, 36, 35\n")
    return lambda transform: {
        each.name: path if isinstance(each.parameter, CsvFile) else each.initial
        for each in transform.arguments
    }


@st.composite
def sound_songs(draw):
    ticks, channels = st.integers(0, 3000), st.sampled_from([0, 1, 9])
    notes = st.builds(
        lambda start, length, *rest: note(start, start + length, *rest),
        ticks,
        st.sampled_from([0, 1, 100, 900]),
        st.sampled_from([0, 36, 60, 127]),
        channels,
    )
    others = st.one_of(
        st.tuples(ticks, st.just(Kind.TEMPO), st.integers(100_000, 900_000)),
        st.tuples(ticks, st.just(Kind.POLY_AFTERTOUCH), channels, st.just(60), st.just(9)),
        st.tuples(ticks, st.just(Kind.CONTROL), channels, st.just(7), st.integers(0, 3)),
    )
    tracks = draw(st.lists(st.lists(notes | others, max_size=8), min_size=1, max_size=3))
    return song_of(*(track(*parts) for parts in tracks), format=draw(st.sampled_from([1, 1, 2])))


@st.composite
def broken_songs(draw):
    rows = list(draw(sound_songs()).records)
    numbers = st.sampled_from([MISSING, -1, 0, 1, 2, 9, 300, 2**31 - 1])
    for _ in range(draw(st.integers(1, 5))):
        at, spec = draw(st.integers(0, len(rows))), draw(st.sampled_from(SPECS[:2] * 8 + SPECS))
        time = draw(numbers | st.just(2**62))
        stray = Record(draw(numbers), time, spec.kind, tuple(draw(numbers) for _ in spec.fields))
        rows[at : at + draw(st.sampled_from([0, 1, 1, 99]))] = [stray] * draw(st.integers(0, 1))
    return Song(Records.of(rows))


def planned(transform, song, seed, values):
    """The change, or None if the transform refuses. Odd seeds select some rows."""
    selecting = seed % 2 and transform.reach is Reach.SELECTION
    selected = np.random.default_rng(seed).random(len(song)) < 0.3 if selecting else None
    try:
        outcome = transform.plan(song, selected, **values)
    except MidiCsvError:
        return None
    assert all(0 <= row < len(song) for each in outcome.omissions for row in each.rows)
    return outcome.edit.apply(song.records)


@settings(max_examples=40)
@given(song=sound_songs(), seed=st.integers(0, 9))
def test_a_sound_song_stays_sound_and_its_notes_paired(values_for, song, seed):
    for transform in TRANSFORMS.values():
        if change := planned(transform, song, seed, values_for(transform)):
            result = Song(change.after)
            errors = [f.message for f in check(result) if f.severity is Severity.ERROR]
            assert (transform.name, errors) == (transform.name, [])
            ends = result.records.rows_of(Kind.NOTE_ON, Kind.NOTE_OFF)
            assert (result.partner[ends] >= 0).all(), transform.name


@settings(max_examples=80)
@given(song=broken_songs(), seed=st.integers(0, 9))
@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_a_broken_song_is_refused_or_changed_in_a_way_that_undoes(values_for, song, seed):
    for transform in TRANSFORMS.values():
        if change := planned(transform, song, seed, values_for(transform)):
            assert list(change.inverse.apply(change.after).after) == list(song.records)


@pytest.mark.parametrize("path", shared_files("corpus/songs/*", "corpus/irregular/*")[::12])
def test_real_songs_can_be_saved_after_every_transform(values_for, path):
    song = load(path).song
    for transform in TRANSFORMS.values():
        if change := planned(transform, song, 0, values_for(transform)):
            assert encode(Song(change.after, song.container), FileFormat.MIDI).startswith(b"MThd")


@every_transform
def test_a_selection_of_nothing_changes_nothing(values_for, transform):
    song = song_of(track(melody(60, 62), note(5, 9, channel=1)))
    nothing = np.zeros(len(song), dtype=bool)
    if transform.reach is Reach.SELECTION:
        assert not song.apply(transform.plan(song, nothing, **values_for(transform)).edit).inverse
    else:
        with pytest.raises(MidiCsvError, match="whole song"):
            transform.plan(song, nothing, **values_for(transform))


@pytest.mark.parametrize(
    ("name", "values", "message"),
    [
        ("transpose", {"by": 128}, "By: 128 is outside -127 to 127"),
        ("transpose", {"by": 1.5}, "not a whole number"),
        ("transpose", {"by": None}, "not a number"),
        ("stretch", {"percent": "nan"}, "not a number"),
        ("quantize", {"grid": "1/0"}, "not a length"),
        ("quantize", {"grid": 0}, "too short"),
        ("insert-time", {"at": "0:1", "length": 1}, "not a position"),
        ("change-format", {"to": 2}, "not one of 0, 1"),
        ("chorus", {"drums": "no"}, "neither True nor False"),
    ],
)
def test_a_value_that_will_not_do_is_refused(name, values, message):
    with pytest.raises(MidiCsvError, match=message):
        TRANSFORMS[name].plan(song_of(melody(60)), **values)
