from midicsv_gui.song.kinds import Kind
from midicsv_gui.song.parts.parts import Instrument, instrument_of, parts
from tests.support.songs import melody, song_of
from tests.support.transforming import note, track


def program(number, time=0, channel=0):
    return (time, Kind.PROGRAM, channel, number)


def test_a_track_has_a_part_for_each_channel():
    song = song_of([], track(melody(60, 62, channel=3), melody(36, channel=9), program(40, 0, 3)))
    empty, band = parts(song)
    assert empty == []
    assert [(p.channel, p.notes, p.instrument_name) for p in band] == [
        (3, 2, "Violin"),
        (9, 1, "Standard Kit"),
    ]


def test_the_instrument_is_the_one_that_plays_the_first_note():
    song = song_of(track(program(0), program(24, 50), note(100, 200), program(40, 300)))
    ((part,),) = parts(song)
    assert (part.program, part.later_programs) == (24, 1)


def test_a_program_in_another_track_counts_only_on_the_same_synth():
    setup, port = [program(24)], [(0, Kind.MIDI_PORT, 1)]
    assert parts(song_of(setup, melody(60)))[1][0].program == 24
    assert parts(song_of(setup, port + melody(60)))[1][0].program is None
    assert parts(song_of(setup, melody(60), format=2))[1][0].program is None


def test_the_bank_is_what_was_selected_on_that_channel_before_the_program():
    banks = [(0, Kind.CONTROL, 0, 0, 8), (0, Kind.CONTROL, 1, 0, 9)]
    song = song_of([*banks, program(5), (0, Kind.CONTROL, 0, 32, 1), *melody(60)])
    assert instrument_of(song, parts(song)[0][0]) == Instrument(5, 8, None)
