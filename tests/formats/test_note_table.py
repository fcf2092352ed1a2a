import csv
import io
import random
from contextlib import suppress

import numpy as np
import pytest

from midicsv_gui.errors import MidiCsvError
from midicsv_gui.formats.files import FileFormat, encode, load, read
from midicsv_gui.formats.spreadsheet import table_row
from midicsv_gui.song.kinds import Kind
from tests.support.mischief import random_edit, victim
from tests.support.parts import shared_files
from tests.support.seeds import seeds
from tests.support.songs import dense_song, melody, song_of

TABLE = "pitch,start,length,velocity\nC4,0,480,90\n62,480,1440,80\n"
NOTES = [(60, 0, 0.5, 90), (62, 0.5, 2, 80)]


def rows_of(song):
    return list(csv.DictReader(io.StringIO(encode(song, FileFormat.NOTE_TABLE).decode())))


def opened(text):
    return read(text.encode() if isinstance(text, str) else text, "t.csv")


def heard(text):
    columns = "pitch", "start_seconds", "end_seconds", "velocity"
    return [tuple(float(row[name]) for name in columns) for row in rows_of(opened(text).song)]


def as_text(rows):
    text = io.StringIO()
    csv.writer(text).writerows([rows[0], *(row.values() for row in rows)])
    return text.getvalue()


@pytest.fixture
def waltz():
    head = [(0, Kind.TIME_SIGNATURE, 3, 2), (0, Kind.TEMPO, 600_000), (192, Kind.TEMPO, 400_000)]
    flute = [(0, Kind.PROGRAM, 0, 73), *melody(60, 62, 64, 65, 67, length=96)]
    kit = [(0, Kind.CONTROL, 8, 0, 127), (0, Kind.PROGRAM, 8, 0), *melody(36, length=48, channel=8)]
    return song_of(head, flute, kit, division=96)


def test_a_row_tells_all_about_its_note(waltz):
    lines = encode(waltz, FileFormat.NOTE_TABLE).decode().splitlines()
    assert lines[0] == (
        "file,track,channel,pitch,name,velocity,start,end,length,start_seconds,end_seconds,"
        "bar,beat,program,instrument,is_drum"
    )
    assert lines[-1] == ",2,0,67,G4,90,384,480,96,2.000000,2.400000,2,2,73,Flute,False"
    assert lines[2].startswith(",3,8,36,C2,90,0,48,48,0.000000,0.300000,1,1,0,")
    assert lines[2].endswith(",True")


def test_numbers_of_any_size_are_written_as_python_writes_them():
    song = dense_song(70_000, tracks=2)
    ticks = [0, 9, 10**4, 10**8 - 1, 10**8, 10**13]
    far = song_of([(tick, Kind.NOTE_ON, 0, 300, 1) for tick in ticks])
    assert [int(row["start"]) for row in rows_of(far)] == ticks
    assert float(rows_of(far)[-1]["start_seconds"]) == pytest.approx(10**13 / 960)
    ends = song.notes.end[np.argsort(song.notes.start, kind="stable")].tolist()
    written = [(row["end"], float(row["end_seconds"])) for row in rows_of(song)]
    assert [text for text, _ in written] == list(map(str, ends))
    assert np.allclose([s for _, s in written], np.array(ends) / 960, rtol=0, atol=1e-6)


def test_a_song_that_is_wrong_in_any_way_still_gives_a_table():
    for seed in seeds(40):
        rng, song = random.Random(seed), victim()
        for _ in range(8):
            song.apply(random_edit(rng, song))
        assert all(None not in (*row, *row.values()) for row in rows_of(song))


def test_text_stays_text_in_a_spreadsheet():
    row = table_row(["=1+1", " @x", "007", "1/2", "01 é.mid", 'a,"b"\n', "x;=1", -1, None])
    assert row.decode() == """'=1+1,' @x,'007,'1/2,01 é.mid,"a,""b"" ","x;=1",-1,\n"""


def test_only_what_a_spreadsheet_would_change_gets_an_apostrophe():
    changed = ["TRUE", "1e5", "Jan 5", "5 March 2020", "#N/A", "12 pm", "$5", "(1)", "\uff1d1"]
    kept = ["12-String Guitar", "05 May.mid", "March 2 of the Kings", "'Round Midnight", "C#4"]
    cells = table_row(changed + kept).decode().strip().split(",")
    assert cells == [f"'{text}" for text in changed] + kept


def test_an_exported_table_opens_as_the_same_notes_bars_and_sounds(waltz):
    loaded = opened(encode(waltz, FileFormat.NOTE_TABLE))
    without_kit_names = [[r | {"instrument": ""} for r in rows_of(s)] for s in (loaded.song, waltz)]
    assert without_kit_names[0] == without_kit_names[1]
    assert (loaded.format, loaded.findings) == (FileFormat.NOTE_TABLE, ())
    assert loaded.song.tempo_map().tempos[1:].tolist() == [600_000, 400_000]


@pytest.mark.parametrize("path", shared_files("corpus/rolls/*_exp.mid", "corpus/songs/*")[::6])
def test_real_songs_keep_their_timing_through_a_table(path):
    song = load(path).song
    loaded = opened(encode(song, FileFormat.NOTE_TABLE))
    before, after = (s.tempo_map().seconds(np.sort(s.notes.end)) for s in (song, loaded.song))
    assert np.allclose(before, after, rtol=0, atol=0.002)
    assert loaded.findings == ()


@pytest.mark.parametrize(
    "text",
    [
        TABLE,
        TABLE.encode("utf-16"),
        TABLE.replace("\n", "\r").encode("utf-8-sig"),
        "sep=;\r\n" + TABLE.replace(",", ";").replace("\n", ";;\r\n;;;\r\n"),
        TABLE.replace(",", "\t").upper(),
        TABLE.replace(",", " , "),
        'My tune, a "waltz\n\n```csv\n' + TABLE + "```\nEnjoy, and ask for more!\n",
        TABLE.replace("90\n", '90 ; loud\n# the 12" mix\n' + TABLE.split("\n")[0] + "\n"),
        "".join(f'"{line}"\n' for line in TABLE.splitlines()),
        '"pitch","start","end","vel"\n"1",60,0,480,90\n"2",62,480,1920,80\n',
        ",Velocity,End,Start,Pitch\n0,90.0,480.0,0.0,60.0\n1,80.0,1 920,480.0,62.0\n",
        "| Note | Start | Length | Vel |\n|---|---|---|---|\n|C4|0|1/4|90|\n|D4|480|1/2.|80|\n",
        'pitch,start,length,velocity,my words\nC4,0,480,90,"one\ntwo"\nD4,480,1440,80,é\n'.encode(
            "cp1252"
        ),
        "name;Start (s);End (s);velocity\nC4;0;0,5;90\nd4;0,5;0:02.0;80\n",
        "pitch,onset_ms,durationSeconds,velocity\n62,500,1.5,80\n60,0,.5,90\n",
        "pitch,start_beats,length_beats,velocity\n60,0,1,90\n62,1,3,80\n",
        "pitch,start_seconds,length,velocity\n60,0,480,90\n62,0.5,1440,80\n",
        "start,end,pitch,velocity\n0,0.5,60,90\n0.5,2,62,80\n",
        TABLE.replace("1440", '"1,440"'),
        TABLE.replace(",", ";").replace("1440", "1.440"),
        TABLE.replace(",", ";").encode().replace(b"1440", b"1\xa0440"),
        'pitch,start,end,vel\n60,0.00,480.00,90\n62,480.00,"1,920.00",80\n',
        'pitch,start_ms,end_ms,vel\n60,0,500,90\n62,500,"2,000",80\n',
        "pitch,start,end,vel\n60,0.000,480.000,90\n62,480.000,1920.000,80\n",
        "pitch;start;end;vel\n60;0,000;0,500;90\n62;0,500;2,000;80\n",
        '"","pitch","start","end","length","vel","program"\n'
        '"1","B#3",0,NA,480,90,NA\n"2","C##4",480,1920,NA,80,NA\n',
        '"pitch" "start" "end" "vel"\n"1" "C4" 0 480 90\n"2" "Ebb4" 480 1920 80\n',
        "pitch,start,end,vel\n60,00:00.0,00:00.5,90\n62,00:00.5,00:02.0,80\n",
        "pitch,start,duration,vel\n60,0 days 00:00:00,0 days 00:00:00.500000,90\n"
        "62,0 days 00:00:00.500000,0 days 00:00:01.500000,80\n",
        "start_time_s,end_time_s,pitch_midi,velocity,pitch_bend\n0,.5,60,90,1,1,0\n.5,2,62,80,1\n",
        TABLE + "Rest,1920,480,\n",
    ],
)
def test_a_table_is_read_however_it_was_saved(text):
    assert heard(text) == NOTES


@pytest.mark.parametrize(
    ("rows", "end"),
    [('60,0,"1,920"', 2), ("60,0,1.125", 1.125), ("60,0,1.500", 1.5), ("60,1.250,1.500", 1.5)],
)
def test_a_mark_groups_thousands_only_where_the_table_shows_it(rows, end):
    assert heard(f"pitch,start,end\n{rows}\n")[0][2] == end


@pytest.mark.parametrize(
    ("name", "codec"), [("Flöte", "cp1252"), ("Фортепиано", "cp1251"), ("ピアノの伴奏", "cp932")]
)
def test_a_track_is_named_in_the_code_page_of_the_spreadsheet(name, codec):
    song = opened(f"pitch;start;end;track\n60;0;480;{name}\n".encode(codec)).song
    assert song.track_name(1) == name


def test_times_without_a_unit_are_seconds_where_ticks_would_be_absurd():
    text = "pitch,start,length\n60,0,1\n62,1,2\n"
    assert heard(text) == [(60, 0, 1, 96), (62, 1, 3, 96)]
    assert "read as seconds" in opened(text).findings[0].message
    assert opened("pitch,start,length\n36,0,1\n36,480,1\n").song.notes.end.tolist() == [1, 481]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("C4", "H4", r'Line 2, column 1 \(pitch\) is "H4", and must be a whole number from 0 to'),
        ("62", "#DIV/0!", r'Line 3, column 1 \(pitch\) is "#DIV/0!"'),
        ("62", "128", r'Line 3, column 1 \(pitch\) is "128"'),
        ("62", "", r"Line 3, column 1 \(pitch\) is empty"),
        ("62,480", "\n\n62,480.5", r'Line 5, column 2 \(start\) is "480.5", .* number of ticks'),
        ("62,480", "62,1.0005", r'Line 3, column 2 \(start\) is "1.0005"'),
        ("62,480", "62,NA", r"Line 3, column 2 \(start\) is empty"),
        ("62,480", "62,soon", r'Line 3, column 2 \(start\) is "soon"'),
        ("62,480", "62,-1", r'Line 3, column 2 \(start\) is "-1"'),
        ("62,480", "62,", r"Line 3, column 2 \(start\) is empty"),
        ("62,480,1440,80", "D4", r"Line 3, column 2 \(start\) is empty"),
        ("1440", "1e30", r"Line 3, column 3 \(length\)"),
        ("length,velocity\nC4,0,480", "end,velocity\nC4,9,8", "Line 2, .* no earlier than"),
        ("80\n", "0\n", r'Line 3, column 4 \(velocity\) is "0", .* from 1 to 127'),
        ("velocity", "channel", r"Line 2, column 4 \(channel\) .* 0 to 15. .*1 more"),
        ("1440", "1,5", r"Line 3, column 5 .* split a number"),
        ("C4", '"C4', "Line 2 has a quote that is not closed"),
        ("length", "size", "line 1 has no column for the end or length"),
    ],
)
def test_a_bad_cell_is_named_by_line_and_column(old, new, message):
    with pytest.raises(MidiCsvError, match=f"t.csv: .*{message}"):
        opened(TABLE.replace(old, new))


def test_any_damage_gives_a_song_or_a_message(waltz):
    whole, rng, songs = encode(waltz, FileFormat.NOTE_TABLE), random.Random(1), 0
    junk = [
        b"",
        b",",
        b"\n",
        b'"',
        b"-",
        b"9" * 30,
        b"nan",
        b"inf",
        b"\0",
        b"\xff",
        b".",
        b"#",
        b"\r",
    ]
    for _ in range(150):
        data = bytearray(whole)
        for at in rng.sample(range(len(data)), 2):
            data[at : at + rng.choice([0, 1, 9])] = rng.choice(junk)
        with suppress(MidiCsvError):
            songs += bool(encode(opened(bytes(data)).song, FileFormat.MIDI))
    assert 10 < songs < 140


@pytest.mark.parametrize(
    ("starts", "seconds"),
    [("0,5|1,250|1.301", 1301), ("0.5|1.250|1,301", 1301), ("0|1,250|1,301", 1.301)],
)
def test_the_column_shows_which_mark_groups_thousands(starts, seconds):
    rows = "".join(f"#1 take;60;{start};1\n" for start in starts.split("|"))
    assert [note[1] for note in heard("track;pitch;start_s;length_s\n" + rows)][1:] == [
        1.25,
        seconds,
    ]


def test_a_heading_alone_is_a_song_without_notes():
    assert heard(encode(song_of([]), FileFormat.NOTE_TABLE)) == []


def test_instruments_get_tracks_and_channels_of_their_own():
    text = "instrument,note,start,end\nFlute,C5,0,96\nDrums,Kick,0,96\nTheorbo,C3,0,96\n"
    song = opened(text).song
    assert [song.track_name(number) for number in (1, 2, 3)] == ["Flute", "Drums", "Theorbo"]
    found = [(row["channel"], row["pitch"], row["program"]) for row in rows_of(song)]
    assert found == [("0", "72", "73"), ("9", "36", "0"), ("1", "48", "0")]


def test_of_columns_that_disagree_the_one_that_counts_is_named():
    rows = rows_of(song_of(melody(*range(60, 70))))
    rows[2] |= {"start": "1000", "end": "1480", "pitch": "40"}
    rows[4] |= {"length": "5"}
    loaded = opened(as_text(rows))
    assert loaded.song.tempo_map().tempos.tolist() == [500_000, 500_000]
    assert (loaded.song.notes.start[2], loaded.song.notes.end[4]) == (1000, 2400)
    assert [finding.message.partition(".")[0] for finding in loaded.findings] == [
        "Went by the end, not the length, in 1 row, from line 6",
        "Went by the ticks, not the seconds, in 1 row, from line 4",
        "Went by the pitch, not the name, in 1 row, from line 4",
    ]


def test_an_instrument_that_was_retyped_beside_its_program_is_told_of(waltz):
    rows = rows_of(waltz)
    assert not opened(as_text(rows)).findings
    rows[0]["instrument"] = "violin"
    (finding,) = opened(as_text(rows)).findings
    assert finding.message.startswith("Went by the program, not the instrument, in 1 row")


@pytest.mark.parametrize(
    ("beats", "power", "bpm", "division"),
    [(6, 3, 200, 240), (6, 3, 90, 120), (12, 3, 60, 480), (7, 3, 140, 96), (6, 2, 100, 480)],
)
def test_a_metre_in_eighths_comes_back_in_eighths(beats, power, bpm, division):
    head = [(0, Kind.TIME_SIGNATURE, beats, power), (0, Kind.TEMPO, 60_000_000 // bpm)]
    song = song_of(head, melody(*range(40, 90), length=division // 4), division=division)
    back = opened(as_text(rows_of(song))).song
    (signature,) = back.records.rows_of(Kind.TIME_SIGNATURE)
    assert (back.ticks_per_quarter, *back.records[signature].params[:2]) == (division, beats, power)


def test_records_under_such_a_heading_are_still_records():
    records = encode(song_of(melody(60)), FileFormat.CSV)
    assert (
        opened(b"Track,Time,Type,Channel,Note,Velocity,Length\n" + records).format is FileFormat.CSV
    )
