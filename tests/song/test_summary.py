from midicsv_gui.song.kinds import Kind
from midicsv_gui.song.records import Records
from midicsv_gui.song.song import Song
from midicsv_gui.song.summary import counts_by_type, duration_seconds
from tests.support.songs import melody, song_of


def test_the_duration_follows_the_tempo():
    assert duration_seconds(song_of([(480, Kind.TEMPO, 1_000_000)], melody(60, 62))) == 1.5


def test_the_sequences_of_format_2_add_up_each_at_its_own_tempo():
    slow = [(0, Kind.TEMPO, 1_000_000), *melody(60)]
    assert duration_seconds(song_of(slow, melody(60), format=2)) == 1.5


def test_types_are_counted_with_the_most_frequent_first():
    counts = counts_by_type(song_of([*melody(60, 62), (960, Kind.NOTE_ON, 0, 60, 0)]))
    assert list(counts.items())[:2] == [("Note_on_c", 3), ("Note_off_c", 2)]
    assert "Tempo" not in counts


def test_a_song_without_rows_has_no_duration_and_no_counts():
    song = Song(Records.of())
    assert (duration_seconds(song), counts_by_type(song)) == (0, {})
