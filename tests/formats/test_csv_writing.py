import random
import shutil
import subprocess

import pytest

from midicsv_gui.formats.clipboard import (
    escape_text,
    records_from_text,
    records_to_text,
)
from midicsv_gui.formats.csv.escapes import unescape
from midicsv_gui.formats.csv.line_writer import LineWriter
from midicsv_gui.formats.files import FileFormat, encode, load, read, save
from midicsv_gui.song.kinds import SPECS, Kind
from midicsv_gui.song.records import MISSING, Payload, Record, Records
from midicsv_gui.song.song import Song
from tests.support.commands import in_c
from tests.support.smf import random_events, smf, text_event

AT_RISK = [
    "=1+1",
    "007",
    "1/2",
    "+3",
    "-x",
    "@a",
    "'q",
    "TRUE",
    "Falsch",
    " 12",
    ".5",
    "$5",
    "(5)",
    "May 5",
    "Friday, March 3, 1995",
    "#N/A",
    "12:30",
]
SAFE = [
    "Piano",
    "la ",
    " la",
    "a, b; c",
    "Track 1",
    "Marimba 2",
    "Gtr 1",
    "Truest",
    "#2 mix",
    '"Rock" Organ',
    "",
]
TEXTS = [text.encode() for text in [*AT_RISK, *SAFE, "月の光", ' "a"', "a\\b\t\n\0"]]
TEXT_FILE = smf("".join(map(text_event, TEXTS)))


@pytest.mark.parametrize("text", AT_RISK)
def test_the_first_character_is_escaped_if_a_spreadsheet_would_change_the_text(text):
    assert escape_text(text.encode()) == f"\\{ord(text[0]):03o}{text[1:]}"


@pytest.mark.parametrize("text", SAFE)
def test_other_text_stays_readable(text):
    assert escape_text(text.encode()) == text


def test_every_byte_survives_escaping():
    assert unescape(escape_text(bytes(range(256))).encode()) == bytes(range(256))


def test_the_c_csvmidi_reads_the_spreadsheet_dialect_to_the_same_midi():
    text = encode(read(TEXT_FILE, "song").song, FileFormat.CSV)
    assert text.isascii()
    assert in_c("csvmidi", text) == TEXT_FILE


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")
def test_text_survives_a_trip_through_libreoffice(tmp_path):
    save(read(TEXT_FILE, "song").song, tmp_path / "song.csv")
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = [
        "soffice",
        profile,
        "--headless",
        "--convert-to",
        "csv",
        "--outdir",
        "out",
        "song.csv",
    ]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    assert encode(load(tmp_path / "out" / "song.csv").song, FileFormat.MIDI) == TEXT_FILE


@pytest.mark.parametrize("largest", [99_999_999, 2**62])
def test_arrays_and_single_lines_write_any_rows_alike(largest):
    rng = random.Random(2)
    edges = [0, 9, 10, 15, 16, 127, 128, 9999, 10_000, 16_383, 16_384, 65_535, 65_536, -1, MISSING]
    times = [
        *edges,
        *(t for t in (10**8 - 1, 10**8, 10**8 + 7, 10**16 - 1, 10**16, 2**62) if t <= largest),
    ]
    rows = []
    for _ in range(3000):
        spec = rng.choice(SPECS[:7] * 4 + SPECS)
        params = tuple(rng.choice(edges[: rng.choice([4, 15])]) for _ in spec.fields)
        payload = rng.choice(
            [Payload(), Payload(), Payload(b"a\0"), Payload(b"x" * 50, (b"remark",))]
        )
        rows.append(Record(rng.choice(edges), rng.choice(times), spec.kind, params, payload))
    expected = b"".join(map(LineWriter().line, rows))
    assert encode(Song(Records.of(rows)), FileFormat.PLAIN_CSV) == expected


@pytest.mark.parametrize("separator", ["\t", ", "])
def test_loose_rows_come_back_from_the_clipboard(separator):
    events = random_events(random.Random(4), 200, tidy=True) + "".join(map(text_event, TEXTS))
    records = read(smf(events), "song").song.records.take(slice(2, -2))
    text = records_to_text(records, separator)
    assert text.isascii()
    assert list(records_from_text(text)) == list(records)


def test_other_text_on_the_clipboard_gives_unparsed_rows():
    assert [record.kind for record in records_from_text("hello\r\n\r\n1\t2")] == [Kind.UNPARSED] * 2
    assert not len(records_from_text(""))


@pytest.mark.parametrize("formula", ["=A1", "\N{FULLWIDTH EQUALS SIGN}A1"])
def test_a_remark_is_no_formula(formula):
    record = Record(1, 0, Kind.END_TRACK, payload=Payload(remark=(formula.encode(),)))
    text = records_to_text(Records.of([record]), "\t")
    assert text == f'1\t0\tEnd_track\t" {formula}"\n'
    assert list(records_from_text(text)) == [record]


def test_a_tsv_file_gets_tabs(tmp_path):
    save(Song.empty(), tmp_path / "song.tsv")
    assert (tmp_path / "song.tsv").read_text().startswith("0\t0\tHeader\t1\t2\t480\n")
