from midicsv_gui.editing.instruments import set_channel, set_instrument
from midicsv_gui.song.kinds import Kind
from midicsv_gui.song.parts.parts import Instrument, parts
from tests.support.songs import melody, song_of
from tests.support.transforming import events, note, track


def choose(song, *instrument):
    return song.apply(set_instrument(song, parts(song)[-1][0], Instrument(*instrument)))


def test_a_new_instrument_changes_one_cell_and_leaves_later_changes():
    song = song_of([(0, Kind.PROGRAM, 0, 1), *melody(60), (480, Kind.PROGRAM, 0, 2)])
    assert choose(song, 40).new_rows.tolist() == [2]
    assert [event[-1] for event in events(song, Kind.PROGRAM)] == [40, 2]


def test_a_bank_is_added_before_the_program_changed_in_place_and_removed():
    song = song_of(melody(60))
    choose(song, 40, 121, 1)
    bank = [(0, Kind.CONTROL, 0, 0, 121), (0, Kind.CONTROL, 0, 32, 1)]
    assert events(song) == [*bank, (0, Kind.PROGRAM, 0, 40), *melody(60)]
    choose(song, 40, None, 2)
    assert events(song)[:2] == [(0, Kind.CONTROL, 0, 32, 2), (0, Kind.PROGRAM, 0, 40)]


def test_a_bank_select_that_a_reset_has_undone_is_not_the_one_to_change():
    reset = (5, Kind.SYSEX, b"\x7e\x7f\x09\x03\xf7")
    song = song_of(track((0, Kind.CONTROL, 0, 32, 3), reset, (9, Kind.PROGRAM, 0, 4), note(9, 99)))
    choose(song, 4, None, 2)
    assert [event[::4] for event in events(song, Kind.CONTROL)] == [(0, 3), (9, 2)]


def test_a_first_program_waits_for_a_reset_that_would_undo_it():
    song = song_of([(20, Kind.SYSEX, b"\x7e\x7f\x09\x01\xf7")], note(100, 200))
    choose(song, 40)
    assert events(song, Kind.PROGRAM) == [(20, Kind.PROGRAM, 0, 40)]


def test_a_channel_changes_for_one_part_of_one_track():
    song = song_of(melody(50), track(melody(60), melody(70, channel=1)))
    song.apply(set_channel(song, 1, [0], 5))
    assert song.notes.channel.tolist() == [0, 5, 1]


def test_a_track_without_events_gets_its_channel_by_a_program():
    song = song_of([])
    song.apply(set_channel(song, 0, [], 9))
    assert events(song) == [(0, Kind.PROGRAM, 9, 0)]
