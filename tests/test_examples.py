import re
import subprocess

import pytest

from midicsv_gui.assets import EXAMPLES
from midicsv_gui.cli.tool import main
from midicsv_gui.formats.files import load
from tests.support.parts import program

MISTAKES = EXAMPLES / "mistakes-to-fix.csv"
SONGS = sorted(EXAMPLES.glob("*.csv"))


@pytest.mark.parametrize("path", SONGS, ids=lambda path: path.stem)
def test_an_example_is_ascii_introduces_itself_and_names_its_tracks(path):
    song = load(path).song
    assert path.read_text("ascii").startswith("# ")
    assert all(song.track_name(span.number) for span in song.tracks)


@pytest.mark.parametrize("path", [p for p in SONGS if p != MISTAKES], ids=lambda p: p.stem)
def test_an_example_has_no_findings_and_suits_the_c_csvmidi(path, capsys):
    assert (main(["check", str(path)]), capsys.readouterr().out) == (0, "")
    assert subprocess.run([program("csvmidi"), "-z", path], capture_output=True).returncode == 0


def test_every_mistake_is_found_beside_its_comment(capsys):
    assert main(["check", str(MISTAKES)]) == 1
    found = [int(line) for line in re.findall(r"csv:(\d+):", capsys.readouterr().out)]
    lines = MISTAKES.read_text().splitlines()
    assert len(found) == 10
    for number in found:
        assert any(line.startswith("#") for line in lines[number - 3 : number + 2])


def test_the_mistakes_can_be_fixed(tmp_path):
    assert main(["check", str(MISTAKES), "--fix", "-o", str(tmp_path / "fixed.mid")]) == 0
