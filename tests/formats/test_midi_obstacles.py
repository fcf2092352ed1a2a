import pytest

from midicsv_gui.errors import MidiCsvError
from midicsv_gui.formats.files import FileFormat, encode, read, save, unencodable_rows
from midicsv_gui.song.edit import Edit
from midicsv_gui.song.records import Col, Records
from midicsv_gui.song.song import Song
from tests.support.smf import NOTE, smf

AROUND = """0, 0, Header, 0, 1, 96
1, 0, Start_track
1, 10, Program_c, 0, 1
%s
1, 20, Program_c, 0, 2
1, 20, End_track
0, 0, End_of_file
"""


def song_from(text):
    return read(text.encode(), "song").song


@pytest.mark.parametrize(
    ("line", "reason"),
    [
        ("1, 10, Note_on_c, 0, 60, 200", r"Velocity \(field 6\) is 200"),
        ("1, 10, Note_on_c, 0, 60, 300, as found", "is 300"),
        ("1, 10, Note_on_c, 16, 60, 1, as found", "Channel"),
        ("1, 10, Note_on_c, 0, 60", "Velocity .* is missing"),
        ("1, 10.5, Note_on_c, 0, 60, 1", 'Time .* is "10.5"'),
        ("1, -1, Note_on_c, 0, 60, 1", "negative"),
        ("1, 10, Key_signature, 0, dorian", "not major or minor"),
        ("1, 10, Tempo, 0", "Tempo"),
        ("1, 10, System_exclusive, 3, 1, 247", "Length is 3"),
        ("1, 10, System_exclusive, 1, 1, 247", "Length is 1"),
        ("1, 10, System_exclusive, 2, 256, 247", "not bytes"),
        ("1, 10, Unknown_meta_event, 47, 0", "would end the track"),
        ("1, 9, Program_c, 0, 1", "Out of order"),
        ("1, 999999999, Program_c, 0, 1", "ticks after"),
        ("2, 10, Program_c, 0, 1", "track number"),
        ("0, 0, Header, 0, 1, 96", "only one Header"),
        ("1, 10, Note_onn_c, 0, 60, 1", 'Unknown record type "Note_onn_c"'),
    ],
)
def test_a_row_that_midi_cannot_hold_is_named_with_the_reason(line, reason):
    song = song_from(AROUND % line)
    assert unencodable_rows(song).tolist() == [3]
    with pytest.raises(MidiCsvError, match=f"Row 4 .*{reason}"):
        encode(song, FileFormat.MIDI)


@pytest.mark.parametrize(("removed", "blamed"), [(0, [0]), (1, [1, 2, 3]), (4, [1])])
def test_missing_structure_is_blamed_on_the_rows_that_need_it(removed, blamed):
    song = song_from(AROUND % "")
    song.apply(Edit.remove(removed))
    assert unencodable_rows(song).tolist() == blamed


def test_a_song_without_rows_is_not_saved_as_midi():
    with pytest.raises(MidiCsvError, match="no Header"):
        encode(Song(Records.of()), FileFormat.MIDI)


def test_saving_counts_the_tracks_and_passes_over_comments():
    text = AROUND.replace("0, 1, 96", "1, 5, 96").replace("0, 0, End_of_file", "") % "# remark"
    assert encode(song_from(text), FileFormat.MIDI) == smf("0ac001 0a02")


def test_a_typed_velocity_of_200_is_refused_and_the_old_file_stays(tmp_path):
    path = tmp_path / "song.mid"
    path.write_bytes(data := smf("00 9040c8" + NOTE))
    song = read(data, "song").song
    assert not len(unencodable_rows(song))
    song.apply(Edit.set_cells(3, {Col.P2: 200}))
    with pytest.raises(MidiCsvError, match="Row 4"):
        save(song, path)
    assert path.read_bytes() == data


@pytest.mark.parametrize("separator", ",;\t|")
def test_an_unknown_record_type_is_named_whatever_the_separator(separator):
    text = "0,0,Header,0,1,96\n1,0,Start_track\n1,0,Noise,5\n1,0,End_track\n"
    song = read(text.replace(",", separator).encode(), "song").song
    with pytest.raises(MidiCsvError, match='Unknown record type "Noise"'):
        encode(song, FileFormat.MIDI)
