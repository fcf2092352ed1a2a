import numpy as np
import pytest

from midicsv_gui.song.kinds import Kind
from midicsv_gui.transforms.cleaning import remove_duplicates, thin_controllers
from tests.support.songs import song_of
from tests.support.transforming import events, left_out, note, run, spans, track


def control(time, number, value):
    return (time, Kind.CONTROL, 0, number, value)


def test_a_thinned_curve_stays_within_the_tolerance_and_ends_where_it_did():
    values = (64 + 60 * np.sin(np.arange(2000) / 100)).astype(int)
    song = song_of([control(2 * i, 11, int(value)) for i, value in enumerate(values)])
    run(thin_controllers, song, tolerance=5)
    kept = song.records.take(song.records.rows_of(Kind.CONTROL))
    held = kept.p2[np.searchsorted(kept.time, 2 * np.arange(2000), side="right") - 1]
    assert len(kept) < 200
    assert np.abs(held - values).max() <= 5
    assert held[-1] == values[-1]


def test_a_value_repeated_after_a_reset_or_another_track_is_no_repeat():
    first = [control(0, 1, 50), control(500, 1, 50), control(600, 121, 0), control(1000, 1, 50)]
    song = song_of([*first, control(3000, 1, 50)], [control(2000, 1, 0)])
    run(thin_controllers, song)
    assert [event[0] for event in events(song)] == [0, 600, 1000, 3000, 2000]


def test_pedals_rpns_and_fine_controllers_are_not_thinned():
    song = song_of([control(t, number, 1) for t in range(3) for number in (64, 100, 6, 1, 33)])
    outcome = run(thin_controllers, song)
    assert not outcome.edit
    assert left_out(outcome) == ["Kept 6 events of controllers sent in two halves."]


def test_of_notes_struck_together_on_one_key_the_longest_stays():
    song = song_of(track(note(0, 100), note(0, 300), note(0, 100, 64)), note(0, 100))
    assert run(remove_duplicates, song).summary == "Removed 1 note and 0 other events."
    assert spans(song) == [(0, 300), (0, 100), (0, 100)]


def test_identical_events_at_one_tick_go():
    once = [control(0, 7, 90), (0, Kind.MARKER, b"A"), (0, Kind.MARKER, b"B"), (0, Kind.TEMPO, 9)]
    song = song_of(once * 3)
    run(remove_duplicates, song)
    assert list(song.records) == list(song_of(once).records)


@pytest.mark.parametrize(
    "needed",
    [
        [control(0, 7, 1), control(0, 7, 2), control(0, 7, 1)],
        [control(0, 100, 0), control(0, 6, 64), control(0, 100, 1), control(0, 6, 64)],
        [(0, Kind.PROGRAM, 0, 5), control(0, 0, 8), (0, Kind.PROGRAM, 0, 5)],
        [control(0, 96, 0), control(0, 96, 0)],
        track(note(0, 100), note(50, 100)),
    ],
)
def test_repeats_that_have_an_effect_stay(needed):
    assert not run(remove_duplicates, song_of(needed)).edit
