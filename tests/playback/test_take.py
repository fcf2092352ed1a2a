from midicsv_gui.playback.take import Take
from midicsv_gui.song.kinds import Kind


def recorded(start, *played, end):
    take = Take(start)
    for position, message in played:
        take.add(bytes.fromhex(message), position)
    take.reach(end)
    return [(record.time, record.kind, *record.params) for record in take.finish(2)]


def test_notes_and_pedals_still_down_end_with_the_take():
    assert recorded(
        0, (10.4, "91 3C 50"), (20, "B1 40 7F"), (30, "E1 01 40"), (40, "F8"), end=99
    ) == [
        (10, Kind.NOTE_ON, 1, 60, 80),
        (20, Kind.CONTROL, 1, 64, 127),
        (30, Kind.PITCH_BEND, 1, 8193),
        (99, Kind.NOTE_OFF, 1, 60, 0),
        (99, Kind.CONTROL, 1, 64, 0),
    ]


def test_of_the_count_in_only_a_note_held_into_the_start_is_kept():
    played = (-300, "90 30 50"), (-200, "80 30 00"), (-9, "90 3C 50"), (50, "80 3C 20")
    assert recorded(0, *played, end=99) == [
        (0, Kind.NOTE_ON, 0, 60, 80),
        (50, Kind.NOTE_OFF, 0, 60, 32),
    ]


def test_a_note_held_over_a_loops_end_stops_there():
    played = (90, "90 3C 50"), (99, "F8"), (5, "80 3C 00"), (10, "90 3E 50"), (10, "90 3E 00")
    assert recorded(0, *played, end=20) == [
        (10, Kind.NOTE_ON, 0, 62, 80),
        (11, Kind.NOTE_ON, 0, 62, 0),
        (90, Kind.NOTE_ON, 0, 60, 80),
        (99, Kind.NOTE_OFF, 0, 60, 0),
    ]


def test_finishing_a_snapshot_leaves_the_take_going():
    take = Take(0)
    take.add(b"\x90\x3c\x50", 10)
    take.reach(20)
    assert take.snapshot().finish(1).time.tolist() == [10, 20]
    take.add(b"\x80\x3c\x00", 30)
    assert take.finish(1).time.tolist() == [10, 30]
