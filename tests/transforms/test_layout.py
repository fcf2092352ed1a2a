import random

import pytest

from midicsv_gui.checks.checking import check, find_again, find_all
from midicsv_gui.checks.report import Report
from midicsv_gui.editing.notes.note_draft import NoteDraft
from midicsv_gui.editing.notes.picked import Picked
from midicsv_gui.editing.tracks import merge_tracks
from midicsv_gui.errors import MidiCsvError
from midicsv_gui.playback.timeline.routing import Routing
from midicsv_gui.playback.timeline.timeline import Timeline
from midicsv_gui.song.edit import Edit
from midicsv_gui.song.kinds import Kind
from midicsv_gui.song.parts.ports import ports
from midicsv_gui.song.records import MISSING, Col, Record, Records
from midicsv_gui.song.song import Song
from midicsv_gui.transforms.channels.layout import change_format, split_by_channel
from tests.support.performances import played, restless, strikes
from tests.support.seeds import seeds
from tests.support.songs import melody, song_of
from tests.support.synth import ModelSynth
from tests.support.transforming import events, left_out, note, run, track

TEMPO = [(0, Kind.TEMPO, 400_000)]
LEAD, BASS = melody(60, 62), melody(36, channel=1, length=700)


def test_format_1_goes_to_0_and_back():
    song = song_of(TEMPO, LEAD, BASS)
    run(change_format, song, to=0)
    assert list(song.records) == list(song_of(track(TEMPO, LEAD, BASS), format=0).records)
    run(change_format, song, to=1)
    assert song.records[0].params == (1, 3, 480)
    assert events(song) == TEMPO + LEAD + BASS
    assert song.notes.track.tolist() == [2, 2, 3]


def test_a_comment_stays_behind_its_record_in_a_merge():
    song = song_of(LEAD, BASS)
    remark = Records.of([Record.of(MISSING, MISSING, Kind.COMMENT, data=b"# low")])
    song.apply(Edit.insert(int(song.notes.off_row[-1]) + 1, remark))
    run(change_format, song, to=0)
    assert song.records[song.records.rows_of(Kind.COMMENT)[0] - 1].time == 700


@pytest.mark.parametrize("seed", seeds(6))
def test_merged_tracks_keep_each_note_on_its_port(seed):
    song = restless(seed)
    heard, merged = strikes(song), song.after(merge_tracks(song, [1, 2, 3, 4]))
    outcome = run(change_format, song, to=0)
    assert strikes(song) == strikes(merged) == heard
    assert not [text for text in left_out(outcome) if "another" in text]


def unison_on_two_ports(seed):
    """Two tracks that play the same few keys of one channel, each note with its aftertouch."""
    rng = random.Random(seed)

    def line(port):
        ticks = sorted(rng.sample(range(0, 4000, 40), 36))
        notes = [(*ticks[at : at + 3], rng.choice([60, 61])) for at in range(0, 36, 3)]
        played = (
            [*note(start, end, pitch), (middle, Kind.POLY_AFTERTOUCH, 0, pitch, 9)]
            for start, middle, end, pitch in notes
        )
        return track((0, Kind.MIDI_PORT, port), *played)

    return song_of(line(0), line(1))


def sent_to_each_port(song):
    timeline = Timeline(song, Routing("first", port_outputs={1: "second"}))
    return sorted(zip(timeline.ticks.tolist(), timeline.events(slice(None)), strict=True))


@pytest.mark.parametrize("seed", seeds(6))
def test_notes_on_one_key_of_two_ports_stay_apart_in_one_track(seed):
    apart = unison_on_two_ports(seed)
    merged = apart.after(change_format.plan(apart, to=0).edit)
    assert sent_to_each_port(merged) == sent_to_each_port(apart)
    assert not len(check(merged))
    for song in (apart, merged):
        on = song.notes.on_row[ports(song).port_of(song.notes.on_row) == 1]
        draft = NoteDraft(song)
        later = {Col.P1: 70, Col.TIME: song.records.time[on] + 100}
        draft.change_notes(Picked.starting_at(song, on), later)
        song.apply(draft.outcome().edit)
    assert sent_to_each_port(merged) == sent_to_each_port(apart)


@pytest.mark.parametrize("seed", seeds(3))
def test_notes_are_paired_anew_when_a_port_changes(seed):
    rng, song = random.Random(seed), unison_on_two_ports(seed)
    run(change_format, song, to=0)
    found = find_all(song)
    for _ in range(30):
        row = rng.choice(song.records.rows_of(Kind.MIDI_PORT))
        change = song.apply(Edit.set_cells(row, {Col.P0: 1 - song.records.p0[row]}))
        fresh, found = Song(song.records), find_again(song, found, change)
        assert song.partner.tolist() == fresh.partner.tolist()
        assert list(Report(song, found)) == list(check(fresh))


def test_merging_tracks_of_different_ports_warns_of_other_players():
    song = song_of(LEAD, [(0, Kind.MIDI_PORT, 1), *BASS])
    assert "which port" in left_out(run(change_format, song, to=0))[0]
    assert [(e[0], e[2]) for e in events(song, Kind.MIDI_PORT)] == [
        (0, 0),
        (0, 1),
        (480, 0),
        (700, 1),
        (960, 0),
    ]


def test_only_selected_tracks_are_split_and_new_ones_keep_the_port():
    mixed = track((0, Kind.TITLE, b"Both"), (0, Kind.MIDI_PORT, 2), LEAD, BASS)
    song = song_of(TEMPO, mixed, mixed)
    run(split_by_channel, song, "track == 2")
    assert song.notes.track.tolist() == [2, 2, 3, 4, 4, 4]
    assert song.records.track[song.records.rows_of(Kind.MIDI_PORT)].tolist() == [2, 3, 4]
    assert [song.track_name(number) for number in (2, 3, 4)] == ["Both", "", "Both"]


def test_a_name_after_a_channel_prefix_goes_with_its_channel():
    named = [(0, Kind.TITLE, b"Song"), (0, Kind.CHANNEL_PREFIX, 1), (0, Kind.TITLE, b"Bass")]
    song = song_of(track(named, LEAD, BASS), format=0)
    run(split_by_channel, song)
    assert [song.track_name(span.number) for span in song.tracks] == ["Song", "", "Bass"]


def test_format_2_and_broken_tracks_are_refused():
    with pytest.raises(MidiCsvError, match="format 2"):
        run(change_format, song_of(LEAD, BASS, format=2), to=0)
    song = song_of(LEAD, BASS)
    song.apply(Edit.remove(song.tracks[0].stop))
    with pytest.raises(MidiCsvError, match="Track 1 has no End_track"):
        run(change_format, song, to=0)


def test_splitting_leaves_a_drum_edit_behind_the_program_that_would_clear_it():
    edit = (0, Kind.SYSEX, bytes.fromhex("41 10 42 12 41 02 24 10 09 F7"))
    song = song_of(track((0, Kind.PROGRAM, 9, 16), edit, LEAD, melody(36, channel=9)), format=0)
    heard = ModelSynth(message for *_, message in played(song) if message).state
    run(change_format, song, to=1)
    assert ModelSynth(message for *_, message in played(song) if message).state == heard
    assert song.records.track[song.records.rows_of(Kind.SYSEX)].tolist() == [3]


def test_splitting_leaves_an_upper_mpe_zone_set_up_ahead_of_its_members():
    zone = [(0, Kind.CONTROL, 15, *pair) for pair in ((101, 0), (100, 6), (6, 3))]
    song = song_of(track(zone, melody(60, channel=13), melody(64, channel=14)), format=0)
    run(split_by_channel, song)
    assert [event[2] for event in events(song)] == [15] * 3 + [13] * 2 + [14] * 2
