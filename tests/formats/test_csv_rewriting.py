"""Saving a song that came from CSV changes only what was edited."""

import csv
import io
import random

import pytest

from midicsv_gui import api
from midicsv_gui.cli.tool import main
from midicsv_gui.formats.csv.line_writer import LineWriter
from midicsv_gui.formats.csv.rewriter import rewrite_csv
from midicsv_gui.formats.files import FileFormat, load, read, save
from midicsv_gui.progress import no_progress
from midicsv_gui.song.edit import Edit
from midicsv_gui.song.kinds import Kind
from midicsv_gui.song.records import MISSING, Col, Payload, Record, Records
from tests.formats.test_csv_reading import CLEAN, SPELLINGS, resaved
from tests.support.mischief import random_edit
from tests.support.parts import shared_files
from tests.support.seeds import seeds

EXCEL = (
    "\ufeffTrack;Time;Type;A;B;C\r\n0;0;Header;1;1;480\r\n1;0;Start_track;;;\r\n"
    "1;0;Title_t;Café;;\r\n;;;;;\r\n1;0;Note_on_c;0;60;90\r\n1;480;Note_off_c;0;60;0\r\n"
    "1;480;End_track;;;\r\n0;0;End_of_file;;;\r\n"
)
FILES = {name: text.encode() for name, text in SPELLINGS.items()} | {
    "clean": CLEAN.encode(),
    "excel": EXCEL.encode(),
    "utf-16": resaved(delimiter="\t").encode("utf-16"),
    "utf-16 without a mark": CLEAN.encode("utf-16-be"),
    "code page": resaved(delimiter=";").encode("cp1252"),
    "a stray return": CLEAN.replace("480\n", "480\r").encode(),
    "mixed endings": CLEAN.replace("00\n", "00\r\n").encode(),
}


def saved(data, edit):
    """`edit` makes an Edit from the records."""
    song = read(data, "song").song
    return rewrite_csv(song.container, song.after(edit(song.records)).records, no_progress)


def setting(kind, col, value):
    return lambda records: Edit.set_cells(records.rows_of(kind), {col: value})


def with_payload(kind, payload):
    def edit(records):
        row = records.rows_of(kind)[0]
        return Edit.set_records(row, Records.of([records[row]._replace(payload=payload)]))

    return edit


@pytest.mark.parametrize("name", FILES)
def test_an_unedited_file_keeps_its_bytes(name):
    song = read(FILES[name], "song").song
    # A recovered song has equal rows, but not the very ones that were read.
    for records in (song.records, song.records.compacted()):
        assert rewrite_csv(song.container, records, no_progress) == FILES[name]


@pytest.mark.parametrize("name", [name for name in FILES if name != "a stray return"])
def test_a_changed_number_changes_only_its_digits(name):
    data = FILES[name]
    new = saved(data, setting(Kind.NOTE_OFF, Col.P1, 65))
    assert len(new) == len(data)
    assert [b for a, b in zip(data, new, strict=True) if a != b] == [ord("5")]


@pytest.mark.parametrize("name", FILES)
def test_any_edits_read_back_as_they_would_from_standard_csv(name):
    def spelled(data):
        # Whether a stray line is a title depends on where it stands, and is no part of this.
        return [LineWriter().line(r).removeprefix(b"# ") for r in read(data, "song").song.records]

    for seed in seeds(6):
        rng, song = random.Random(f"{name} {seed}"), read(FILES[name], "song").song
        for _ in range(rng.choice([1, 2, 6])):
            song.apply(random_edit(rng, song))
        standard = b"".join(map(LineWriter(for_spreadsheets=True).line, song.records))
        data = rewrite_csv(song.container, song.records, no_progress)
        assert spelled(data) == spelled(standard), seed


def test_new_rows_follow_the_file_and_empty_rows_stay():
    rows = [Record.of(1, 0, Kind.MARKER, data="=月;".encode()), Record.of(1, 0, Kind.PROGRAM, 0, 7)]
    new = saved(EXCEL.encode(), lambda _: Edit.remove(4) + Edit.insert(4, Records.of(rows)))
    added = '1;0;Marker_t;"\\075月;";;\r\n1;0;Program_c;0;7;\r\n;;;;;\r\n'
    assert new.decode() == EXCEL.replace(";;;;;\r\n1;0;Note_on_c;0;60;90\r\n", added)


def test_text_that_is_no_unicode_is_escaped_in_a_unicode_file():
    new = saved(EXCEL.encode("utf-16-le"), with_payload(Kind.TITLE, Payload(b"\xe9t\xe9")))
    assert new.decode("utf-16-le") == EXCEL.replace("Café", '"\\351t\\351"')


@pytest.mark.parametrize(
    ("line", "change", "result"),
    [
        ("TEMPO,  400000   ; 150 BPM", {"params": (5,)}, "TEMPO,  5   ; 150 BPM"),
        ("tempo, 6e+05 # x", {"params": (7,)}, "tempo, 7 # x"),
        ("Tempo, 1440.000", {"params": (480,)}, "Tempo, 480"),
        ("key_signature, -1, MINOR", {"params": (2, 1)}, "key_signature, 2, MINOR"),
        ("Tempo, 5 ; a", {"payload": Payload(b"", (b"a", b"b"))}, "Tempo, 5 ; a, b"),
        ("Tempo, 5 ; a", {"payload": Payload(b"", (b"b",))}, "Tempo, 5, b"),
        ('Text_t, "a" # b', {"payload": Payload(b"c", (b"b",))}, 'Text_t, "c" # b'),
    ],
)
def test_a_changed_line_keeps_its_spelling_and_comments(line, change, result):
    def edit(records):
        return Edit.set_records(1, Records.of([records[1]._replace(**change)]))

    head = "0, 0, Header, 0, 1, 96\n1,  0.0, "
    assert saved((head + line).encode(), edit).decode() == head + result


def test_a_new_row_leaves_the_index_column_empty():
    text = resaved(lead=["7"])
    new = saved(text.encode(), lambda _: Edit.insert(2, Records.of([Record.of(1, 0, Kind.TEMPO)])))
    rows = list(csv.reader(io.StringIO(new.decode())))
    assert rows.pop(2) == ["", "1", "0", "Tempo", "500000"]
    assert rows == list(csv.reader(io.StringIO(text)))


def test_a_heading_that_is_moved_into_the_song_becomes_a_comment():
    new = saved(EXCEL.encode(), lambda _: Edit.move(0, 2))
    assert new.split(b"\r\n")[2] == b"# Track;Time;Type;A;B;C"


def test_every_row_may_go():
    assert saved(CLEAN.encode(), lambda records: Edit.remove(range(len(records)))) == b""


@pytest.fixture
def excel_file(tmp_path):
    (path := tmp_path / "song.csv").write_bytes(EXCEL.encode())
    return path


@pytest.mark.parametrize("path", shared_files("inputs/csv/*.csv", "inputs/scripted/*.csv"))
def test_a_reference_file_saves_to_the_same_bytes(path, tmp_path):
    api.load(path).save(tmp_path / "copy.csv")
    assert (tmp_path / "copy.csv").read_bytes() == path.read_bytes()


def test_check_fixes_a_file_in_its_own_layout(excel_file, capsys):
    excel_file.write_bytes(
        EXCEL.replace(";90", ";9O").replace("480;Note_off", "0;Note_off").encode()
    )
    out = excel_file.with_name("out.csv")
    assert main(["check", str(excel_file), "--fix", "-o", str(out)]) == 0
    fixed = EXCEL.replace(";90", ";90;Velocity was 9O").replace("480;Note_off", "0;Note_off")
    assert out.read_bytes() == fixed.encode()
    assert "out.csv:6: warning: C4" in capsys.readouterr().out


def test_a_transform_keeps_the_layout_and_convert_gives_the_standard_one(excel_file):
    out, standard = excel_file.with_name("out.csv"), excel_file.with_name("standard.csv")
    assert main(["transform", "transpose", str(excel_file), "--by", "40", "-o", str(out)]) == 0
    assert out.read_bytes() == EXCEL.replace(";60;", ";100;").encode()
    assert main(["convert", str(excel_file), str(standard)]) == 0
    assert standard.read_bytes().startswith(b"# Track;Time;Type;A;B;C\n0, 0, Header")


def test_the_separator_changes_only_between_csv_and_tsv(excel_file):
    def start_of_copy(source, name):
        save(load(source).song, source.with_name(name), FileFormat.CSV)
        return source.with_name(name).read_bytes().splitlines()[1][:4]

    assert start_of_copy(excel_file, "tabs.tsv") == b"0\t0\t"
    assert start_of_copy(excel_file.with_name("tabs.tsv"), "back.csv") == b"0, 0"
    assert start_of_copy(excel_file.rename(excel_file.with_name("a.tsv")), "b.tsv") == b"0;0;"


def test_a_stray_return_as_a_line_ending_joins_no_rows_after_an_edit():
    data = CLEAN.replace("Start_track\n", "Start_track\r").encode()
    row = Records.of([Record(MISSING, 0, Kind.TEMPO, (5,))])
    records = read(saved(data, lambda _: Edit.insert(2, row)), "song").song.records
    assert list(records.take(slice(1, 3))) == [Record(1, 0, Kind.START_TRACK), *row]


@pytest.mark.parametrize("title", ["=A1", "\N{FULLWIDTH EQUALS SIGN}A1"])
def test_a_new_text_in_a_file_from_a_spreadsheet_is_no_formula(title):
    data = saved(EXCEL.encode(), with_payload(Kind.TITLE, Payload(title.encode())))
    assert ';Title_t;"\\' in data.decode()
    assert read(data, "song").song.track_name(1) == title
