import numpy as np
import pytest

from midicsv_gui.midi import names
from midicsv_gui.song.kinds import SPECS, Family, Kind, in_family
from midicsv_gui.song.records import Records
from midicsv_gui.song.song import Song
from midicsv_gui.song.timing.tempo import format_seconds
from tests.support.seeds import seeds
from tests.support.songs import song_of


def on(time, pitch=60, channel=0):
    return (time, Kind.NOTE_ON, channel, pitch, 90)


def off(time, pitch=60, channel=0):
    return (time, Kind.NOTE_OFF, channel, pitch, 0)


def spans(*tracks):
    notes = song_of(*tracks).notes
    ends = np.where(notes.unfinished, -1, notes.end)
    return list(zip(notes.start.tolist(), ends.tolist(), strict=True))


def test_the_table_of_kinds_is_indexed_by_kind_with_each_family_together():
    assert [spec.kind for spec in SPECS] == list(Kind)
    for family in Family:
        members = in_family(np.arange(len(Kind)), family).tolist()
        assert members == [spec.family is family for spec in SPECS]


def test_overlapping_notes_pair_first_on_with_first_off():
    assert spans([on(0), on(10), off(20), off(30)]) == [(0, 20), (10, 30)]


def test_one_missing_record_does_not_shift_later_notes():
    assert spans([on(0), on(10), off(20), on(30), off(40)]) == [(0, -1), (10, 20), (30, 40)]
    assert spans([off(5), on(10), off(20), off(25), on(30), off(40)]) == [(10, 20), (30, 40)]


def test_notes_pair_by_time_even_when_rows_are_out_of_order():
    assert spans([off(20), on(10)]) == [(10, 20)]


def test_notes_do_not_pair_across_tracks_or_channels():
    assert spans([on(0), off(5, channel=1)], [off(10)]) == [(0, -1)]


def test_an_unfinished_note_lasts_to_the_end_of_its_own_track():
    assert song_of([on(0), off(70, pitch=1)], [off(900)]).notes.end.tolist() == [70]


def test_seconds_follow_tempo_changes_in_any_track_and_pass_over_bad_ones():
    tempo = song_of([(960, Kind.TEMPO, 250_000)], [(0, Kind.TEMPO, 0)]).tempo_map()
    assert tempo.seconds(np.array([480, 960, 1440])) == pytest.approx([0.5, 1.0, 1.25])
    assert tempo.tick_at(1.25) == pytest.approx(1440)
    assert tempo.bpm(960) == 240


def test_each_sequence_of_format_2_has_its_own_tempo():
    song = song_of([(0, Kind.TEMPO, 250_000)], [], format=2)
    assert [song.tempo_map(track).seconds(480) for track in (1, 2)] == pytest.approx([0.25, 0.5])


def test_smpte_time_ignores_tempo():
    song = song_of([(0, Kind.TEMPO, 250_000)], division=-6360)
    assert song.tempo_map().seconds(1000) == pytest.approx(1.0)


def test_a_signature_in_mid_bar_starts_a_new_bar():
    bars = song_of([(2400, Kind.TIME_SIGNATURE, 6, 3)]).bar_map()
    assert [bars.format(t) for t in (0, 2399, 2400, 3850)] == [
        "1:1:000",
        "2:1:479",
        "3:1:000",
        "4:1:010",
    ]


@pytest.mark.parametrize("division", [1, 25, 96, 480, -6360])
def test_positions_convert_back_to_their_ticks(division):
    signatures = [(130, Kind.TIME_SIGNATURE, 7, 3), (700, Kind.UNKNOWN_META, 0x58, b"\3\4")]
    bars = song_of(signatures, division=division).bar_map()
    ticks = np.arange(5000)
    assert bars.numerators.tolist() == [4, 7, 3]
    assert np.array_equal(bars.tick_of(*bars.position(ticks)), ticks)


def test_a_song_without_any_rows_still_answers():
    song = Song(Records.of())
    assert (len(song.notes), song.tracks, song.end_tick, song.division) == (0, [], 0, 480)
    assert song.tempo_map().seconds(480) == pytest.approx(0.5)


def test_seconds_round_up_into_the_next_minute():
    assert format_seconds(59.9996) == "1:00.000"


def test_names_stand_at_their_general_midi_numbers():
    assert (len(names.INSTRUMENTS), names.INSTRUMENTS[19]) == (128, "Church Organ")
    assert (names.DRUMS[35], names.DRUMS[81]) == ("Acoustic Bass Drum", "Open Triangle")
    assert (names.CONTROLLERS[84], names.CONTROLLERS[101]) == ("Portamento Control", "RPN MSB")


@pytest.mark.parametrize("middle_c", [3, 4])
def test_note_names_read_back(middle_c):
    spelled = [names.note_name(note, middle_c) for note in range(128)]
    assert spelled[60] == f"C{middle_c}"
    assert [names.parse_note_name(name, middle_c) for name in spelled] == list(range(128))
    assert names.parse_note_name("bb3") == 58


@pytest.mark.parametrize("seed", seeds(4))
def test_a_position_is_spelt_as_it_is_reckoned_for_many_ticks(seed):
    rng = np.random.default_rng(seed)
    changes = np.sort(rng.integers(0, 3000, 5)).tolist()
    signatures = [(t, Kind.TIME_SIGNATURE, rng.integers(1, 13), rng.integers(6)) for t in changes]
    bars = song_of(signatures, division=int(rng.choice([25, 96, 1]))).bar_map()
    ticks = rng.integers(-50, 4000, 200)
    expected = ["{}:{}:{:03d}".format(*parts) for parts in zip(*bars.position(ticks), strict=True)]
    assert [bars.format(tick) for tick in ticks] == expected
