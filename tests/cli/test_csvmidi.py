import gzip
import random
import re
import subprocess
from pathlib import Path

import pytest

from tests.support.commands import in_c, ours
from tests.support.parts import missing, program
from tests.support.smf import NOTE, random_events, smf

EXAMPLES = Path("/usr/share/doc/midicsv/examples")
START = b"0, 0, Header, 1, 1, 96\n1, 0, Start_track\n1, 0, Note_on_c, 0, 60, 80\n"
NOTE_OFF = b"1, 96, Note_off_c, 0, 60, 0\n"
FINISH = b"1, 96, End_track\n0, 0, End_of_file\n"


def example(name):
    for path in (EXAMPLES / name, EXAMPLES / f"{name}.gz"):
        if path.exists():
            return gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
    return missing(f"midicsv's example {name}")


def perl(name, stdin, folder):
    (folder / name).write_bytes(example(name))
    command = [program("perl"), "-I", EXAMPLES, folder / name]
    return subprocess.run(command, input=stdin, capture_output=True, check=True).stdout


def error_lines(result):
    return sorted({int(line) for line in re.findall(rb"Error on line (\d+):", result.stderr)})


@pytest.mark.parametrize("args", [[], ["-x"], ["-zv", "-", "-"]])
def test_output_and_messages_are_those_of_the_c_program(args):
    text = in_c("midicsv", smf(*(random_events(random.Random(seed), 400) for seed in range(3))))
    expected = subprocess.run([program("csvmidi"), *args], input=text, capture_output=True)
    result = ours("csvmidi", *args, stdin=text)
    assert (result.returncode, result.stdout, result.stderr) == (
        0,
        expected.stdout,
        expected.stderr,
    )


def test_the_torture_example_goes_both_ways_as_in_c(tmp_path):
    text = perl("torture.pl", b"", tmp_path)
    midi = in_c("csvmidi", text)
    assert ours("csvmidi", stdin=text).stdout == midi
    assert ours("midicsv", stdin=midi).stdout == in_c("midicsv", midi)


@pytest.mark.parametrize("name", ["transpose.pl", "chorus.pl", "exchannel.pl", "drummer.pl"])
def test_the_perl_examples_work_in_a_pipeline(name, tmp_path):
    song = in_c("csvmidi", example("ce3k.csv"))
    result = ours("csvmidi", stdin=perl(name, ours("midicsv", stdin=song).stdout, tmp_path))
    assert result.returncode == 0
    assert result.stdout == in_c("csvmidi", perl(name, in_c("midicsv", song), tmp_path))


def test_the_bad_example_fails_on_the_same_lines_and_keeps_the_rest():
    text = example("bad.csv")
    expected = subprocess.run([program("csvmidi")], input=text, capture_output=True)
    result = ours("csvmidi", stdin=text)
    assert (result.returncode, error_lines(result)) == (1, error_lines(expected))
    lines = text.replace(b"-11", b"0").splitlines(keepends=True)
    good = [line for n, line in enumerate(lines, 1) if n == 9 or n not in error_lines(result)]
    assert result.stdout == in_c("csvmidi", b"".join(good))


@pytest.mark.parametrize(
    ("text", "lines"),
    [
        (START + b"\n1, 0, Note_on_c, 0, 61, 200\n" + NOTE_OFF + FINISH, [5]),
        (START + NOTE_OFF + FINISH.replace(b"96", b"5"), [5]),
        (START + NOTE_OFF + b"0, 0, End_of_file\n", [2]),
        (START + NOTE_OFF + b"1, 96, End_track\n", []),
    ],
)
def test_an_error_costs_no_more_than_its_own_record(text, lines):
    result = ours("csvmidi", stdin=text)
    assert (result.returncode, error_lines(result), result.stdout) == (1, lines, smf(NOTE))


def test_z_stops_at_the_first_error_and_leaves_the_old_file(tmp_path):
    (target := tmp_path / "out.mid").write_bytes(b"old")
    result = ours("csvmidi", "-z", "-", target, stdin=START + b"x\x1b[2J\ny\n" + FINISH)
    assert (result.returncode, error_lines(result), target.read_bytes()) == (1, [4], b"old")
    assert b"\x1b" not in result.stderr


def test_a_spreadsheet_file_is_no_error():
    text = "Song\r\n\r\n" + (START + NOTE_OFF + FINISH).decode().replace(", ", ";")
    result = ours("csvmidi", "-z", stdin=text.encode("utf-16"))
    assert (result.returncode, result.stdout, result.stderr) == (0, smf(NOTE), b"")


def test_a_wrong_track_count_is_corrected_with_a_warning():
    result = ours("csvmidi", stdin=START.replace(b"1, 1, 96", b"1, 4, 96") + NOTE_OFF + FINISH)
    assert (result.returncode, result.stdout) == (0, smf(NOTE))
    assert b"Warning on line 1" in result.stderr


@pytest.mark.parametrize(("data", "cause"), [(b"", b"empty"), (smf(NOTE), b"This is a MIDI file")])
def test_what_is_not_csv_is_named(data, cause):
    result = ours("csvmidi", stdin=data)
    assert (result.returncode, result.stdout) == (1, b"")
    assert cause in result.stderr
