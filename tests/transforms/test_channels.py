import pytest

from midicsv_gui.errors import MidiCsvError
from midicsv_gui.song.kinds import Kind
from midicsv_gui.transforms.channels.channels import extract_channel, remap
from tests.support.songs import melody, song_of
from tests.support.transforming import events, left_out, run


def test_extracting_keeps_the_channel_and_whatever_has_none():
    song = song_of(
        [(0, Kind.TEMPO, 9), (0, Kind.PROGRAM, 0, 1), *melody(60)], melody(36, channel=9)
    )
    run(extract_channel, song, channel=9)
    assert events(song) == [(0, Kind.TEMPO, 9), *melody(36, channel=9)]


@pytest.fixture
def map_of(tmp_path):
    def write(text, encoding="utf-8"):
        path = tmp_path / "map.csv"
        path.write_text(text, encoding)
        return path

    return write


def test_a_map_is_applied_all_at_once(map_of):
    song = song_of(melody(60, channel=0), melody(62, channel=1))
    run(remap, song, map=map_of("channel, 0, 1\nchannel, 1, 0\n"))
    assert song.notes.channel.tolist() == [1, 0]


def test_programs_kits_and_drums_each_keep_to_their_channels(map_of):
    drums = [(0, Kind.PROGRAM, 15, 0), *melody(35, 40, channel=15)]
    song = song_of([(0, Kind.PROGRAM, 0, 0), *melody(35)], drums)
    lines = "program, 0, Harpsichord\nkit, 0, 16\ndrum, acoustic bass drum, 36\nchannel, 15, 9"
    outcome = run(remap, song, map=map_of(lines), drum_channel=15)
    assert events(song, Kind.PROGRAM) == [(0, Kind.PROGRAM, 0, 6), (0, Kind.PROGRAM, 9, 16)]
    assert song.notes.pitch.tolist() == [35, 36, 40]
    assert left_out(outcome) == ["Left 1 drum note that the map does not list."]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_map_from_a_spreadsheet_is_read(map_of, encoding):
    song = song_of(melody(60))
    text = 'What;From;To\r\n# old desk\r\n;;\r\n"Channel";"0";4;piano\r\n'
    run(remap, song, map=map_of(text, encoding))
    assert song.notes.channel.tolist() == [4]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("channel, 0, 1\nchannel, 2, 16", r"map.csv:2: 16 is outside 0 to 15"),
        ("channel, 0, 1\nchannel, 0, 2", r"map.csv:2: An earlier line"),
        ("drum, Cowbel, 3", r"map.csv:1: .* Did you mean Cowbell\?"),
        ("0, 1", r"map.csv:1: A line has"),
        ("", r"lists nothing"),
    ],
)
def test_a_mistake_in_a_map_is_named_with_its_line(map_of, text, message):
    with pytest.raises(MidiCsvError, match=message):
        run(remap, song_of(melody(60)), map=map_of(text))


def test_remapping_a_channel_says_that_its_part_messages_stay(tmp_path):
    volumes = [(0, Kind.SYSEX, bytes([0x43, 0x10, 0x4C, 8, part, 11, 90, 0xF7])) for part in (0, 1)]
    song = song_of([*volumes, (0, Kind.NOTE_ON, 0, 60, 9), (0, Kind.NOTE_ON, 1, 60, 9)])
    (path := tmp_path / "map.csv").write_text("channel, 0, 5")
    assert left_out(remap.plan(song, map=path)) == [
        "Left 1 GS or XG message addressed to the old channel."
    ]
