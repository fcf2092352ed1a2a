import os

import pytest

from midicsv_gui.formats.files import FileFormat, encode, read
from midicsv_gui.progress import Cancelled
from midicsv_gui.song.kinds import Kind
from midicsv_gui.transforms import command
from midicsv_gui.transforms.command import CommandError, filter_through
from tests.support.songs import melody, song_of


def test_the_output_of_a_command_becomes_the_song():
    song = song_of(melody(60, 62))
    filtered = filter_through(song, "sed 's/, 62,/, 300,/'; echo careful >&2")
    song.apply(filtered.edit)
    assert song.notes.pitch.tolist() == [60, 300]
    assert filtered.summary == "The command changed 2 records, added 0 and removed 0."
    assert filtered.errors == "careful\n"


def test_a_command_that_changes_nothing_leaves_the_encoding_of_the_file():
    events = bytes.fromhex("00 903c40 8000 903e40 10 3c00 10 3e00 00 ff2f00")
    data = b"MThd\0\0\0\6\0\0\0\1\0\x60MTrk" + len(events).to_bytes(4) + events
    song = read(data, "padded").song
    song.apply(filter_through(song, "cat").edit)
    assert encode(song, FileFormat.MIDI) == data


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("cat; exit 3", "status 3"),
        ("no-such-program-here", "status 127"),
        ("true", "wrote nothing"),
        ("echo hello", "The command's output"),
        ("head -n 4", "no End_of_file"),
        ("sed 3ioops", "Line 3 of the output"),
    ],
)
def test_failure_or_unreadable_output_is_refused_with_the_error_output(line, message):
    with pytest.raises(CommandError, match=message) as raised:
        filter_through(song_of(melody(60, 62)), f"echo why >&2; {line}")
    assert raised.value.errors.startswith("why\n")


def test_endless_output_is_stopped(monkeypatch):
    monkeypatch.setattr(command, "MOST_OUTPUT", 1000)
    with pytest.raises(CommandError, match="would not end"):
        filter_through(song_of(melody(60)), "while :; do echo more; done")


def test_cancelling_kills_what_the_command_started(tmp_path):
    fifo = tmp_path / "held"
    os.mkfifo(fifo)
    readers = []

    def cancel_once_running(_done):
        readers.append(open(fifo, "rb"))  # noqa: SIM115
        raise Cancelled

    with pytest.raises(Cancelled):
        filter_through(song_of(melody(60)), f"sleep 900 > '{fifo}' | cat", cancel_once_running)
    with readers[0] as held:
        assert held.read() == b"", "the pipe closes when its writer is gone"


def test_text_in_a_song_is_only_data(tmp_path):
    trap = tmp_path / "trap"
    song = song_of([(0, Kind.TITLE, f'"; touch {trap}; $(touch {trap})'.encode())])
    assert not filter_through(song, "cat").edit
    assert not trap.exists()
