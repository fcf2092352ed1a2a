import numpy as np
import pytest

from midicsv_gui.playback.engine.protocol import Play
from midicsv_gui.playback.scheduling.scheduler import Phase
from midicsv_gui.playback.timeline.routing import Routing
from midicsv_gui.playback.timeline.timeline import Timeline
from midicsv_gui.song.edit import Edit
from midicsv_gui.song.kinds import Kind
from midicsv_gui.song.records import MISSING, Col
from tests.support.seeds import seeds
from tests.support.songs import melody, song_of
from tests.support.synth import GM_ON, Rig

PEDAL = (0, Kind.CONTROL, 0, 64, 127)


def test_notes_follow_the_tempo_map_and_playing_ends_by_itself():
    rig = Rig(song_of([(480, Kind.TEMPO, 250_000)], melody(60, 62, 64)))
    rig.play()
    rig.run()
    assert rig.strikes() == [(0, 60), (0.5, 62), (0.75, 64)]
    assert (rig.now, rig.scheduler.phase) == (1.0, Phase.STOPPED)
    assert rig.take() == ["90 3C 5A", "80 3C 00", "90 3E 5A", "80 3E 00", "90 40 5A", "80 40 00"]


def test_a_change_of_speed_takes_effect_from_where_the_music_is():
    rig = Rig(song_of(melody(60, 62, 64)), speed=0.25)
    rig.play()
    rig.run(1)
    rig.configure(speed=4)
    rig.run()
    assert rig.strikes() == [(0, 60), (1.0625, 62), (1.1875, 64)]


def test_stopping_ends_each_sounding_note_and_lifts_the_pedal():
    twice = (0, Kind.NOTE_ON, 0, 60, 90)
    rig = Rig(song_of([PEDAL, twice, *melody(60)]))
    rig.play()
    rig.take()
    rig.scheduler.stop()
    assert rig.take() == ["80 3C 00", "80 3C 00", "B0 40 00"]


def test_a_note_without_an_end_is_released_when_the_song_ends():
    rig = Rig(song_of([PEDAL, (0, Kind.NOTE_ON, 0, 50, 90), *melody(60)]))
    rig.play()
    rig.run()
    assert len(rig.strikes()) == 2
    assert not rig.synths["main"].sounding


def test_a_loop_goes_round_a_thousand_times_without_gap_or_drift():
    rig = Rig(song_of([(0, Kind.TEMPO, 333_333)], melody(60, 62, 64, 65)))
    rig.scheduler.set_loop((480, 1440))
    rig.play(480)
    rig.run(2000 * 0.333333 - 0.01)
    times, pitches = zip(*rig.strikes(), strict=True)
    assert pitches == (62, 64) * 1000
    assert np.allclose(times, np.arange(2000) * 0.333333, rtol=0, atol=2e-6)


def test_a_loop_does_not_send_again_what_still_holds():
    setup = [(0, Kind.SYSEX, bytes.fromhex("7E 7F 09 01 F7")), (0, Kind.PROGRAM, 0, 40)]
    rig = Rig(song_of([*setup, *melody(60)]))
    rig.scheduler.set_loop((0, 480))
    rig.play()
    rig.take()
    rig.run(0.6)
    assert rig.take() == ["80 3C 00", "90 3C 5A"]


@pytest.mark.parametrize("controller", [84, 88, 111, 120, 123])
def test_a_controller_that_sets_no_level_is_sent_at_a_loops_start_in_every_round(controller):
    rig = Rig(song_of([(0, Kind.CONTROL, 0, controller, 48), *melody(60)]))
    rig.scheduler.set_loop((0, 480))
    rig.play()
    first_round = rig.take()
    rig.run(0.6)
    assert first_round == [f"B0 {controller:X} 30", "90 3C 5A"]
    assert rig.take() == ["80 3C 00", *first_round]


@pytest.mark.parametrize(
    ("setting", "undone", "sent"),
    [
        ((Kind.CONTROL, 0, 66, 127), "B0 42 00", "B0 42 7F"),
        ((Kind.PROGRAM, 0, 40), "C0 00", "C0 28"),
    ],
)
def test_a_setting_behind_a_loops_first_note_stays_behind_it(setting, undone, sent):
    on, off = melody(60)
    rig = Rig(song_of([(0, Kind.PROGRAM, 1, 9), on, (0, *setting), (0, Kind.PROGRAM, 2, 9), off]))
    rig.scheduler.set_loop((0, 480))
    rig.play()
    rig.take()
    rig.run(0.6)
    assert rig.take() == ["80 3C 00", undone, "90 3C 5A", sent]


@pytest.mark.parametrize(
    "routing", [Routing(silent_tracks=frozenset([1])), Routing(only_notes=np.array([7]))]
)
def test_the_glide_of_a_note_that_is_left_out_does_not_go_to_another(routing):
    glide = 0, Kind.CONTROL, 0, 84, 48
    rig = Rig(song_of([glide, *melody(60)], melody(64)), routing)
    rig.play()
    rig.run()
    assert rig.take() == ["90 40 5A", "80 40 00"]


def test_a_restart_in_the_last_tick_of_a_loop_stays_in_the_loop():
    rig = Rig(song_of(melody(60, 62, 64)))
    rig.scheduler.set_loop((0, 480))
    rig.play()
    rig.run(0.4999)
    rig.scheduler.restart()
    rig.run(0.7)
    assert [pitch for _, pitch in rig.strikes()] == [60, 60, 60]


def test_playing_up_to_a_tick_leaves_out_what_starts_there():
    rig = Rig(song_of(melody(60, 62, 64)))
    rig.play(480, until=960)
    rig.run()
    assert rig.take() == ["90 3E 5A", "80 3E 00"]


def test_an_edit_is_heard_at_once_and_other_notes_are_not_struck_again():
    song = song_of(melody(60, length=1920), melody(70, 71, length=960, channel=1))
    rig = Rig(song)
    rig.play()
    rig.run(0.5)
    rig.take()
    song.apply(Edit.set_cells([2, 3], {Col.P1: 61}))
    rig.load(song)
    assert rig.take() == ["80 3C 00", "90 3D 5A"]
    rig.run()
    assert rig.strikes() == [(1.0, 71)]


def test_an_earlier_tempo_edit_keeps_the_place_in_the_music():
    song = song_of([(0, Kind.TEMPO, 500_000)], melody(60, 62, 64))
    rig = Rig(song)
    rig.play()
    rig.run(0.75)
    song.apply(Edit.set_cells(2, {Col.P0: 1_000_000}))
    rig.load(song)
    rig.run()
    assert rig.strikes() == [(0, 60), (0.5, 62), (1.25, 64)]


@pytest.mark.parametrize(
    "routing", [Routing(silent_tracks=frozenset([1])), Routing(silent_parts=frozenset([(0, 0)]))]
)
def test_muting_ends_the_notes_and_lifts_the_pedal_of_that_part_alone(routing):
    song = song_of([PEDAL, *melody(60)], melody(70, channel=1))
    rig = Rig(song)
    rig.play()
    rig.run(0.1)
    rig.take()
    rig.load(song, routing)
    assert rig.take() == ["80 3C 00", "B0 40 00"]


def test_format_2_plays_one_sequence_with_its_own_tempo_and_length():
    song = song_of(melody(60, 61, 62), [(0, Kind.TEMPO, 250_000), *melody(70, 71)], format=2)
    rig = Rig(song, Routing(sequence=2))
    rig.play()
    rig.run()
    assert (rig.strikes(), rig.now) == ([(0, 70), (0.25, 71)], 0.5)


def test_tracks_go_to_their_own_output_or_their_ports_and_each_has_its_offset():
    on_port = [(0, Kind.MIDI_PORT, 1), *melody(62)]
    song = song_of(melody(60), on_port, [(0, Kind.MIDI_PORT, 1), *melody(64)])
    routing = Routing(track_outputs={3: "c"}, port_outputs={1: "b"})
    rig = Rig(song, routing, offsets={"b": -0.02, "c": 0.01})
    rig.play()
    rig.run()
    assert [rig.strikes(name) for name in ("b", "main", "c")] == [
        [(0, 62)],
        [(0.02, 60)],
        [(0.03, 64)],
    ]
    assert not any(synth.sounding for synth in rig.synths.values())


def test_a_note_ends_on_the_port_where_it_began():
    events = [(0, Kind.NOTE_ON, 0, 60, 90), (10, Kind.MIDI_PORT, 1), (20, Kind.NOTE_OFF, 0, 60, 7)]
    rig = Rig(song_of(events), Routing(port_outputs={1: "b"}))
    rig.play()
    rig.run()
    assert (rig.take(), rig.take("b")) == (["90 3C 5A", "80 3C 07"], [])


def test_dumps_are_paced_to_the_cable_and_the_music_waits_for_them():
    dump = (0, Kind.SYSEX, b"\x43" + bytes(997) + b"\xf7")
    rig = Rig(song_of([dump, dump, *melody(60, 62)]), sysex_gap=0.05)
    rig.play()
    rig.run()
    assert [round(time, 3) for time, *_ in rig.log[:2]] == [0, 0.37]
    assert rig.strikes() == [(0.69, 60), (1.19, 62)]


def test_the_metronome_counts_in_and_follows_the_time_signature():
    song = song_of(
        [(0, Kind.TIME_SIGNATURE, 3, 2), (960, Kind.TIME_SIGNATURE, 2, 3)], melody(60, length=1440)
    )
    rig = Rig(song, metronome=True)
    rig.play(count_in=1)
    rig.run()
    counting_in = [(0, 76), (0.5, 77), (1, 77)]
    assert rig.strikes() == [*counting_in, (1.5, 76), (1.5, 60), (2, 77), (2.5, 76), (2.75, 77)]
    assert not rig.synths["main"].sounding


def test_a_note_ahead_of_sysex_at_the_starting_tick_waits_for_the_count_in():
    rig = Rig(song_of(melody(60), [(0, Kind.SYSEX, b"\x43\x00\xf7")]))
    rig.play(count_in=1)
    rig.run()
    assert [pitch for _, pitch in rig.strikes()] == [76, 77, 77, 77, 60]


@pytest.mark.parametrize("start", [0, 240])
@pytest.mark.parametrize("muted_at_first", [frozenset(), frozenset([2])])
def test_a_change_during_the_count_in_leaves_the_start_as_it_would_have_been(start, muted_at_first):
    song = song_of([(0, Kind.SYSEX, GM_ON[1:]), (0, Kind.PROGRAM, 0, 40)], melody(60))
    changed, steady = Rig(song, Routing(silent_tracks=muted_at_first)), Rig(song)
    for rig in (changed, steady):
        rig.play(start, count_in=1)
        rig.run(1.7)
    changed.load(song)
    for rig in (changed, steady):
        rig.run()
    assert changed.strikes() == steady.strikes()
    assert sorted(changed.take()) == sorted(steady.take())


def test_a_change_after_a_count_in_and_a_round_of_the_loop_strikes_nothing_again():
    song = song_of(melody(60, 62, 64))
    rig = Rig(song)
    rig.scheduler.set_loop((0, 1440))
    rig.play(960, count_in=1)
    rig.run(2.7)
    rig.load(song)
    rig.run(0.5)
    assert rig.strikes()[4:] == [(2, 64), (2.5, 60), (3, 62)]


def test_clock_has_24_pulses_a_quarter_between_start_and_stop():
    rig = Rig(song_of(melody(60, 62)), clocked=frozenset(["drums"]))
    rig.play()
    rig.run()
    times = [time for time, name, _ in rig.log if name == "drums"]
    assert rig.take("drums") == ["FA", *["F8"] * 48, "FC"]
    assert np.allclose(np.diff(times[1:]), 0.5 / 24)


def test_clock_from_the_middle_continues_at_the_next_sixteenth():
    rig = Rig(song_of(melody(60, 62)), clocked=frozenset(["drums"]))
    rig.play(500)
    rig.run(0.11)
    assert rig.log[-1][0] == pytest.approx(100 / 960)
    assert rig.take("drums") == ["F2 05 00", "FB", "F8"]


def test_after_a_stall_the_backlog_is_not_sent_in_one_burst():
    rig = Rig(song_of(melody(60, 62, 64)))
    rig.play()
    rig.now = 60
    rig.run()
    assert rig.strikes() == [(0, 60), (60, 62), (60.5, 64)]


@pytest.mark.parametrize("seed", seeds(20))
def test_a_song_that_is_wrong_in_any_way_plays_only_whole_messages(seed):
    rng = np.random.default_rng(seed)
    song = song_of([(0, Kind.TEMPO, 1), (0, Kind.TIME_SIGNATURE), PEDAL, *melody(*range(60, 70))])
    for col in (Col.TRACK, Col.TIME, Col.P0, Col.P1, Col.P2):
        values = [MISSING, -1, 0, 1, 2, 300, 2**31 - 1] + [2**62, 2**63 - 1] * (col is Col.TIME)
        song.apply(
            Edit.set_cells(rng.choice(len(song), 5, replace=False), {col: rng.choice(values, 5)})
        )
    song.apply(
        Edit.set_cells(rng.choice(len(song), 5, replace=False), {Col.KIND: rng.choice(31, 5)})
    )
    rig = Rig(song, Routing(port_outputs={1: "b"}), metronome=True, clocked=frozenset(["main"]))
    for tick in (0, 1000, 2**62):
        rig.play(tick, count_in=1)
        rig.run(0.3)
    rig.scheduler.stop()
    assert rig.log
    assert all(message[0] > 127 >= max(message[1:], default=0) for *_, message in rig.log)
    assert not rig.synths["main"].sounding


def test_a_timeline_that_waits_for_the_loop_is_played_from_its_next_round():
    rig = Rig(song_of(melody(60, 62)))
    rig.scheduler.set_loop((0, 960))
    rig.play()
    timeline = Timeline(song_of(melody(70, 72)), Routing("main"))
    timeline.waits_for_loop = True
    rig.scheduler.load(timeline)
    rig.run(1.7)
    assert rig.strikes() == [(0, 60), (0.5, 62), (1, 70), (1.5, 72)]
    assert rig.synths["main"].sounding == {(0, 72)}


def test_the_position_is_short_of_the_start_while_sysex_goes_out_before_a_count_in():
    rig = Rig(song_of([(0, Kind.SYSEX, b"\x43\x00\xf7"), *melody(60, 62)]))
    rig.scheduler.play(Play(480, count_in=1))
    assert rig.scheduler.position() < 480
