import os

import pytest

from midicsv_gui.batch.planning import reading_jobs, writing_jobs
from midicsv_gui.errors import MidiCsvError


@pytest.fixture
def make(tmp_path):
    def make(*names, content=b""):
        for name in names:
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_bytes(content)

    return make


def test_songs_are_found_by_extension_or_content_and_only_once(tmp_path, make):
    make("b.MID", "a.csv", "deep/c.kar", "notes.txt", "._b.MID", ".git/d.mid")
    make("nameless", content=b"MThd")
    os.symlink(tmp_path, tmp_path / "deep/loop")
    os.mkfifo(tmp_path / "pipe.mid")
    found = [job.source.name for job in reading_jobs([tmp_path, tmp_path / "a.csv"])]
    assert found == ["a.csv", "b.MID", "nameless", "c.kar"]


def test_results_keep_their_subfolders_and_are_not_read_again(tmp_path, make):
    make("deep/a.mid", "out/old.csv")
    jobs = writing_jobs([tmp_path], tmp_path / "out", ".csv")
    assert [job.target for job in jobs] == [tmp_path / "out/deep/a.csv"]


def test_a_file_is_replaced_only_when_told_to(tmp_path, make):
    make("a.mid")
    assert "exists" in writing_jobs([tmp_path], tmp_path)[0].refusal
    assert not writing_jobs([tmp_path], tmp_path, overwrite=True)[0].refusal


def test_no_result_ever_replaces_another_song_or_result(tmp_path, make):
    make("a.kar", "a.mid", "b.csv", "b.mid")
    refusals = [job.refusal for job in writing_jobs([tmp_path], tmp_path, ".csv", overwrite=True)]
    assert refusals[0] == refusals[2] == ""
    assert "also the result of" in refusals[1]
    assert "one of the songs to be read" in refusals[3]


def test_a_folder_without_songs_fails(tmp_path):
    assert "no MIDI or CSV files" in reading_jobs([tmp_path])[0].refusal


def test_the_output_folder_cannot_be_a_file(tmp_path, make):
    make("a.mid")
    with pytest.raises(MidiCsvError, match="not a folder"):
        writing_jobs([tmp_path], tmp_path / "a.mid")
