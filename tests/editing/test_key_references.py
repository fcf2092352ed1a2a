"""What names the key of a transposed note goes along, or the report says that it stayed."""

import pytest

from midicsv_gui.editing.notes import notes
from midicsv_gui.editing.notes.picked import Picked
from midicsv_gui.song.kinds import Kind
from midicsv_gui.transforms.catalogue import TRANSFORMS
from tests.support.songs import song_of
from tests.support.transforming import events, left_out, note, run, track

CC, ON, TRANSPOSE = Kind.CONTROL, Kind.NOTE_ON, TRANSFORMS["transpose"]


def glides():
    """The second note glides from the first, and the third from a key that no note has."""
    return song_of(
        track(
            note(0, 490, 60),
            (475, CC, 0, 84, 60),
            note(480, 900, 64),
            (1920, CC, 0, 84, 65),
            note(1920, 2000, 67),
        )
    )


def sources(song):
    return [value for *_, value in events(song, CC)]


def starts(song):
    """A glide as its time and its key in a list, and a note-on as its time and its key."""
    return [(e[0], [e[4]] if e[1] is CC else e[3]) for e in events(song, CC, ON)]


def sysex(text):
    return 0, Kind.SYSEX, bytes.fromhex(text)


@pytest.mark.parametrize(
    ("where", "expected"),
    [
        (None, [62, 67]),
        ("note == 60", [62, 65]),
        ("note == 64", [60, 65]),
        ("note == 67", [60, 67]),
    ],
)
def test_a_glide_follows_the_note_it_is_from_or_else_keeps_its_interval(where, expected):
    assert not left_out(run(TRANSPOSE, song := glides(), where, by=2))
    assert sources(song) == expected


def test_a_glide_that_would_start_off_the_keys_is_shortened_and_reported():
    song = song_of(track((0, CC, 0, 84, 1), note(0, 100)))
    outcome = run(TRANSPOSE, song, by=-2)
    assert left_out(outcome) == ["Shortened 1 glide that would start outside 0–127."]
    assert sources(song) == [0]


def test_a_glide_goes_with_a_note_that_is_removed_or_joined():
    run(TRANSPOSE, song := glides(), by=62)
    assert sources(song) == [122]
    song = glides()
    assert sources(
        song.after(notes.remove_events(song, song.notes.on_row[1:2], bends=False).edit)
    ) == [65]
    song = song_of(track(note(0, 90), (100, CC, 0, 84, 50), note(100, 190), note(200, 300, 70)))
    both = Picked.starting_at(song, song.notes.on_row[:2])
    assert not sources(song.after(notes.join_notes(song, both).edit))


def test_a_moved_glide_keeps_its_distance_unless_another_note_would_take_it():
    song = glides()
    second = song.notes.on_row[1:2]
    moved = song.after(notes.move_events(song, second, 100, bends=False).edit)
    assert starts(moved)[1:3] == [(575, [60]), (580, 64)]
    moved = song.after(notes.move_events(song, second, 1440, bends=False).edit)
    assert starts(moved)[1:] == [(1920, [65]), (1920, 67), (1920, [60]), (1920, 64)]


def test_a_note_that_lands_between_a_glide_and_its_note_is_reported():
    song = glides()
    outcome = notes.move_events(song, song.notes.on_row[2:], 477 - 1920, bends=False)
    assert left_out(outcome) == ["Left 1 event of controller 84 or 88 on another note."]
    assert not left_out(notes.move_events(song, song.notes.on_row[2:], 10, bends=False))


def test_a_glide_just_ahead_of_a_range_goes_with_the_first_note_in_it():
    run(TRANSFORMS["cut-time"], song := glides(), start=480, end=960)
    assert starts(song) == [(0, 60), (1440, [65]), (1440, 67)]
    run(TRANSFORMS["repeat-time"], song := glides(), start=480, end=960)
    assert starts(song)[1:5] == [(475, [60]), (480, 64), (960, [60]), (960, 64)]


def test_a_copy_gets_a_glide_of_its_own():
    song = glides()
    copied = song.after(notes.copy_events(song, song.notes.on_row[2:], 0, 3, bends=True).edit)
    run(TRANSFORMS["chorus"], song, "note == 67", by=3)
    assert starts(song) == starts(copied)
    assert starts(song)[3:] == [(1920, [65]), (1920, 67), (1920, [68]), (1920, 70)]


@pytest.mark.parametrize(
    "set_up",
    [
        [(0, CC, 9, 99, 26), (0, CC, 9, 98, 38), (0, CC, 9, 6, 20)],
        sysex("43 10 4C 30 26 02 14 F7"),
        sysex("41 10 42 12 41 02 26 14 03 F7"),
        sysex("7F 7F 0A 01 09 26 07 14 F7"),
    ],
)
def test_a_drums_set_up_is_reported_when_its_last_note_leaves(set_up, tmp_path):
    song = song_of(track(set_up, note(0, 9, 38, 9), note(20, 29, 38, 9), note(40, 49, 36, 9)))
    (path := tmp_path / "map.csv").write_text("drum, 38, 40\ndrum, 36, 35")
    said = ["Left the set-up of 2 drum notes on the old key."]
    assert left_out(TRANSFORMS["remap"].plan(song, map=path)) == said
    assert left_out(TRANSPOSE.plan(song, by=1, drums=True)) == said
    assert left_out(notes.move_events(song, song.notes.on_row, 0, 1, bends=True)) == said
    assert not left_out(notes.move_events(song, song.notes.on_row[1:], 0, 1, bends=True))


@pytest.mark.parametrize(
    ("message", "said"),
    [
        ("43 10 4C 08 00 10 3D F7", "Left 1 note outside the part's key range."),
        ("43 10 4C 08 01 10 3D F7", None),
        ("43 10 4C 08 00 41 30 F7", "Left 1 note on a key that the song tunes otherwise."),
        ("43 10 4C 08 00 41 40 F7", None),
        ("7F 7F 08 02 00 01 3C 3C 20 00 F7", "Left 1 note on a key that the song tunes otherwise."),
    ],
)
def test_key_ranges_and_tunings_are_reported(message, said):
    song = song_of(track(sysex(message), note(0, 9, 60), note(20, 29, 50)))
    assert left_out(TRANSPOSE.plan(song, by=2)) == [said] * bool(said)


@pytest.mark.parametrize(
    ("setting", "ending", "said"),
    [
        ("43 10 4C 08 00 41 30 F7", "43 10 4C 08 00 41 40 F7", "1 note on a key"),
        ("43 10 4C 08 00 41 30 F7", "43 10 4C 00 00 7E 00 F7", "1 note on a key"),
        ("43 10 4C 08 00 10 3D F7", "43 10 4C 08 00 10 7F F7", "1 note outside"),
        ("43 10 4C 08 00 10 3D F7", "7E 7F 09 01 F7", "1 note outside"),
        ("7F 7F 08 02 00 01 3C 3C 20 00 F7", "7E 7F 09 01 F7", "2 notes on a key"),
    ],
)
def test_a_setting_counts_for_the_notes_that_start_while_it_is_in_force(setting, ending, said):
    messages = (100, *sysex(setting)[1:]), (300, *sysex(ending)[1:])
    song = song_of(track(*messages, *(note(tick, tick + 9, 60) for tick in (0, 200, 400))))
    (sentence,) = left_out(TRANSPOSE.plan(song, by=2))
    assert sentence.startswith(f"Left {said}")
