import pickle
from operator import attrgetter

import numpy as np
import pytest

from midicsv_gui.errors import MidiCsvError
from midicsv_gui.song.draft import Draft
from midicsv_gui.song.edit import Edit
from midicsv_gui.song.kinds import Kind, is_event
from midicsv_gui.song.notes.notes import note_records
from midicsv_gui.song.notes.pairing import pair_notes
from midicsv_gui.song.parts.part_state import part_state
from midicsv_gui.song.records import MISSING, Col, Record, Records
from midicsv_gui.song.song import Song
from tests.support.bands import band
from tests.support.seeds import seeds
from tests.support.songs import dense_song, melody, song_of


def random_edit(rng, size):
    rows = rng.choice(size, min(size // 2, rng.choice([1, 3, 20, 400])), replace=False)
    count = len(rows)
    match rng.integers(5):
        case 0:
            col = [Col.TIME, Col.TRACK, Col.P0, Col.P1, Col.P2][rng.integers(5)]
            return Edit.set_cells(rows, {col: rng.choice([-1, 0, 1, 2, 37, 300], count)})
        case 1:
            return Edit.remove(rows)
        case 2:
            return Edit.move(rows, rng.choice(size, count, replace=False))
        case 3:
            lyrics = [Record.of(1, 5, Kind.LYRIC, data=b"%d" % row) for row in rows]
            return Edit.set_records(rows, Records.of(lyrics))
        case _:
            new = Records.build(1, rng.integers(0, 900, count), rng.integers(0, 2, count), 0, 37, 9)
            return Edit.insert(np.sort(rows), new)


@pytest.mark.parametrize("seed", seeds(12))
def test_random_edits_keep_pairing_true_follow_their_rows_and_undo(seed):
    rng = np.random.default_rng(seed)
    song = dense_song(1500, tracks=3, seed=seed)
    original = list(song.records)
    undo = []
    for _ in range(15):
        assert np.array_equal(song.partner, pair_notes(song.records))
        edit = random_edit(rng, len(song))
        edit += random_edit(rng, len(edit.apply(song.records).after))
        change = song.apply(edit)
        untouched = np.setdiff1d(np.arange(len(change.before)), change.old_rows)
        after = change.after.take(edit.follow(untouched))
        assert all(map(np.array_equal, after.columns, change.before.take(untouched).columns))
        undo.append(change.inverse)
    for edit in reversed(undo):
        song.apply(edit)
    assert list(song.records) == original
    assert np.array_equal(song.partner, pair_notes(song.records))


@pytest.mark.parametrize("seed", seeds(6))
def test_what_is_carried_over_an_edit_equals_what_is_found_afresh(seed):
    def derived(song):
        names = "on_row off_row unfinished start end track channel pitch velocity"
        rows = [song.records.rows_of(kind) for kind in Kind]
        return [each.tolist() for each in (*attrgetter(*names.split())(song.notes), *rows)]

    rng, song = np.random.default_rng(seed), dense_song(200, tracks=2, seed=seed)
    for _ in range(80):
        assert derived(song) == derived(Song(song.records.take(slice(None))))
        col = Col(rng.integers(Col.P3))
        value = rng.choice([0, 1, 3, 19] if col is Col.KIND else [0, 1, 37, 900, MISSING])
        song.apply(Edit.set_cells(rng.integers(len(song)), {col: value}))


def assert_parts_and_timing_are_as_found_afresh(song):
    def derived(song):
        state = part_state(song, np.arange(len(song)))
        columns = state.port, state.patch, state.bend, state.is_drum, song.partner, song.notes.end
        times = song.end_tick, song.tempo_map().seconds(5000), song.bar_map().format(5000)
        spans = [song.records.rows_around(track) for track in range(4)]
        return [each.tolist() for each in columns], times, song.tracks, spans

    assert derived(song) == derived(Song(song.records.take(slice(None))))


@pytest.mark.parametrize("seed", seeds(4))
def test_the_state_of_the_parts_stays_true_as_notes_pass_their_neighbours(seed):
    rng, song = np.random.default_rng(seed), band(seed)
    for _ in range(60):
        assert_parts_and_timing_are_as_found_afresh(song)
        draft, row = Draft(song), rng.choice(song.records.rows_of(Kind.NOTE_ON, Kind.NOTE_OFF))
        draft.set(row, {Col.TIME: max(song.records.time[row] + rng.integers(-300, 300), 0)})
        song.apply(draft.edit(""))


@pytest.mark.parametrize(
    ("port", "row", "tick"),
    [([], 4, 5000), ([(480, Kind.MIDI_PORT, 1)], 2, 480)],
    ids=["past the song's end", "to the tick of a port"],
)
def test_a_notes_new_time_may_change_the_songs_length_or_the_notes_port(port, row, tick):
    song = song_of([(0, Kind.NOTE_ON, 0, 60, 90), *port, (960, Kind.TEXT, b"a"), *melody(62)[1:]])
    assert_parts_and_timing_are_as_found_afresh(song)
    before = song.end_tick, part_state(song, row).port.tolist()
    song.apply(Edit.set_cells(row, {Col.TIME: tick}))
    assert_parts_and_timing_are_as_found_afresh(song)
    assert (song.end_tick, part_state(song, row).port.tolist()) != before


def test_a_note_that_passes_only_other_notes_leaves_the_rest_worked_out():
    song = song_of(melody(60, 62, 64))
    bars, draft = song.bar_map(), Draft(song)
    draft.set([2, 3], {Col.TIME: [500, 600]})
    assert not song.apply(draft.edit("")).keeps_rows
    assert song.bar_map() is bars


@pytest.mark.parametrize("seed", seeds(4))
def test_the_state_of_the_parts_stays_true_over_edits_of_notes_and_of_all_else(seed):
    rng, song = np.random.default_rng(seed), band(seed)
    for _ in range(60):
        assert_parts_and_timing_are_as_found_afresh(song)
        col = rng.choice([Col.TRACK, Col.TIME, Col.P0, Col.P1, Col.P2])
        rows = rng.choice(len(song), 2, replace=False)
        edit = Edit.set_cells(rows[0], {Col(col): rng.choice([0, 1, 9, 127, 9000])})
        song.apply(edit if rng.random() < 0.8 else Edit.move(*rows))


def test_an_edit_that_was_tried_out_is_not_worked_out_again_on_the_same_song():
    song, other = song_of(melody(60, 62)), song_of(melody(70, 72))
    edit = Edit.set_cells(2, {Col.P2: 1})
    tried = song.after(edit)
    longer = (edit + Edit.set_cells(2, {Col.P1: 2})).named("Both")
    change = song.apply(longer)
    assert song.records.p2 is tried.records.p2
    assert song.records[2].params == (0, 2, 1)
    song.apply(change.inverse)
    assert song.records[2].params == (0, 60, 90)
    other.apply(longer)
    assert [other.records[row].params[1] for row in (2, 3)] == [2, 70]


def test_setting_a_cell_shares_the_other_columns_and_leaves_snapshots_alone():
    song = song_of(melody(60))
    snapshot = song.snapshot()
    change = song.apply(Edit.set_cells(2, {Col.P2: 300}))
    assert change.columns == {Col.P2}
    assert (song.records[2].params, snapshot.records[2].params) == ((0, 60, 300), (0, 60, 90))


def test_an_edit_that_changes_nothing_has_nothing_to_undo():
    assert not song_of(melody(60)).apply(Edit.set_cells(2, {Col.P2: 90})).inverse


def test_pickled_rows_take_only_their_own_text_along():
    song = song_of([(0, Kind.LYRIC, b"la"), (0, Kind.LYRIC, b"x" * 10_000)])
    packed = pickle.dumps(song.records.take(2))
    assert len(packed) < 5000
    assert pickle.loads(packed)[0].data == b"la"


@pytest.mark.parametrize("seed", seeds(12))
def test_a_draft_keeps_tracks_in_order_and_loses_nothing(seed):
    rng = np.random.default_rng(seed)
    song = dense_song(300, tracks=3, seed=seed)
    rows = rng.permutation(np.flatnonzero(is_event(song.records.kind)))
    values = {Col.TIME: rng.integers(0, 9000, 40), Col.TRACK: rng.integers(1, 4, 40)}
    start = rng.integers(0, 9000, 10)
    added = note_records(rng.integers(1, 4, 10), start, start + 50, 0, 60, 90)
    plain = Edit.set_cells(rows[:40], values) + Edit.remove(rows[35:60]) + Edit.insert(0, added)
    expected = plain.apply(song.records).after
    draft = Draft(song)
    draft.set(rows[:40], values)
    draft.remove(rows[35:60])
    draft.add(added)
    song.apply(draft.edit("Shuffle"))
    records = song.records
    assert sorted(records.take(is_event(records.kind))) == sorted(
        expected.take(is_event(expected.kind))
    )
    for span in song.tracks:
        track = records.take(slice(span.start, span.stop + 1))
        assert (track.track == span.number).all()
        assert (np.diff(track.time) >= 0).all()


def test_at_one_tick_a_new_off_goes_first_a_controller_next_and_an_on_last():
    song = song_of(melody(60, 62))
    draft = Draft(song)
    draft.add(note_records(1, [480, 0], [960, 480], 0, [70, 71], 90))
    draft.add(Records.of([Record.of(1, 480, Kind.CONTROL, 0, 7, 100)]))
    song.apply(draft.edit("Add"))
    assert [(r.kind, r.params[1]) for r in song.records if r.time == 480] == [
        (Kind.NOTE_OFF, 71),
        (Kind.NOTE_OFF, 60),
        (Kind.CONTROL, 7),
        (Kind.NOTE_ON, 62),
        (Kind.NOTE_ON, 70),
    ]


def test_a_note_without_length_keeps_its_off_behind_its_on_when_moved():
    song = song_of(melody(60, length=0))
    draft = Draft(song)
    draft.set([2, 3], {Col.TIME: 100})
    song.apply(draft.edit("Move"))
    assert (song.notes.start.tolist(), song.notes.off_row.tolist()) == ([100], [3])


def test_a_draft_names_a_track_that_does_not_exist():
    draft = Draft(song_of([]))
    draft.add(note_records(7, 0, 10, 0, 60, 90))
    with pytest.raises(MidiCsvError, match="no track 7"):
        draft.edit("Add")


@pytest.mark.parametrize("count", [3, 40, 900])
def test_rows_are_followed_alike_whether_an_edit_touches_few_or_most(count):
    rng, size = np.random.default_rng(count), 1000
    numbers = np.arange(size)
    records = Records.build(1, numbers, Kind.NOTE_ON)
    rows, targets = (rng.choice(size, count, replace=False) for _ in range(2))
    new = Records.build(1, np.full(count, size), Kind.NOTE_ON)
    for edit in (Edit.remove(rows), Edit.move(rows, targets), Edit.insert(np.sort(rows), new)):
        change = edit.apply(records)
        places = np.full(size + 1, -1)
        places[change.after.time] = np.arange(len(change.after))
        assert edit.follow(np.r_[numbers, -1]).tolist() == [*places[:size], -1]
        for asked in (numbers[::2], numbers[5:9]):
            assert change.rows_after(asked).tolist() == sorted(set(places[asked]) - {-1})
