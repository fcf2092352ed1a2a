import pytest

import midicsv_gui as mc


@pytest.fixture
def song():
    """Two notes, the first with aftertouch and ended by a note-on, and a controller."""
    song = mc.Song()
    track = song.add_track()
    song.add_event(track, 0, "Note_on_c", 0, 60, 100)
    song.add_event(track, 50, "Poly_aftertouch_c", 0, 60, 30)
    song.add_event(track, 100, "Note_on_c", 0, 60, 0)
    song.add_event(track, 150, "Control_c", 0, 7, 90)
    song.add_note(track, 64, start=200, length=100, velocity=50)
    return song


def events(song):
    return [(r.time, r.type, *r.values) for r in song.records() if r.type.endswith("_c")]


def test_a_velocity_is_set_on_the_starts_of_notes_only(song):
    song.where("track == 2").set(velocity="velocity * 0.5 + 10")
    assert [event[-1] for event in events(song)] == [60, 30, 0, 90, 35, 0]


def test_a_note_moves_whole_and_to_its_place_in_time(song):
    first = song.where("velocity == 100")
    first.set(time="time + 400", pitch="60 + velocity / 50", channel=3, length=80)
    assert events(song)[3:] == [
        (400, "Note_on_c", 3, 62, 100),
        (450, "Poly_aftertouch_c", 3, 62, 30),
        (480, "Note_on_c", 3, 62, 0),
    ]
    assert [note.pitch for note in first.notes()] == [62]
    assert mc.check(song) == []


def test_events_go_to_another_track(song):
    song.where("note == 64").set(track=song.add_track())
    assert [note.track for note in song.notes()] == [2, 3]
    assert mc.check(song) == []


def test_other_fields_are_set_wherever_an_event_has_them(song):
    song.where("time >= 0").set(value="value + 1", tempo=250_000)
    assert [event[-1] for event in events(song)] == [100, 31, 0, 91, 50, 0]
    assert song.seconds(480) == 0.25


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"velocity": "velocity * 2"}, "Row 7: Velocity 200 is outside 1 to 127"),
        ({"note": 1, "velocity": 0}, "Velocity 0 is outside"),
        ({"time": "time - 1"}, "Time -1 is outside"),
        ({"track": 9}, "no track 9"),
        ({"loudness": 1}, "loudness cannot be set"),
        ({"program": 1}, "No selected event has a program"),
        ({"velocity": None}, "neither a number nor a formula"),
        ({"velocity": "velocity +"}, "character 11"),
    ],
)
def test_a_mistake_is_named_and_changes_nothing(song, fields, message):
    before = events(song)
    with pytest.raises(mc.MidiCsvError, match=message):
        song.where("is_note").set(**fields)
    assert events(song) == before
