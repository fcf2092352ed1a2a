import os
import signal
import stat
import subprocess
import sys

import pytest

from midicsv_gui.errors import MidiCsvError
from midicsv_gui.formats.atomic import atomic_file
from tests.support.faults import public_folder, space_for, unprivileged


def write_atomically(path, data):
    with atomic_file(path) as file:
        file.write(data)


@pytest.fixture
def old():
    with public_folder() as folder:
        path = folder / "song.mid"
        path.write_bytes(b"old")
        path.chmod(0o666)
        yield path


def test_writing_keeps_permissions_and_follows_links(old):
    old.chmod(0o640)
    link = old.with_name("link.mid")
    link.symlink_to(old.name)
    write_atomically(link, b"new")
    assert link.is_symlink()
    assert (old.read_bytes(), stat.S_IMODE(old.stat().st_mode)) == (b"new", 0o640)


def test_running_out_of_space_leaves_the_old_file_and_nothing_else(old):
    with space_for(1000), pytest.raises(MidiCsvError, match=r"Cannot write .*song\.mid"):
        write_atomically(old, bytes(5000))
    assert (old.read_bytes(), list(old.parent.iterdir())) == (b"old", [old])


@pytest.mark.parametrize("protected", ["file", "folder"])
def test_write_protection_is_respected(old, protected):
    (old if protected == "file" else old.parent).chmod(0o555)
    with unprivileged(), pytest.raises(MidiCsvError, match="Permission denied"):
        write_atomically(old, b"new")
    assert old.read_bytes() == b"old"


def test_a_kill_in_mid_write_leaves_the_old_file(old):
    script = (
        "import os, pathlib, sys\n"
        "from midicsv_gui.formats.atomic import atomic_file\n"
        "with atomic_file(pathlib.Path(sys.argv[1])) as file:\n"
        "    file.write(bytes(100_000))\n"
        "    os.kill(os.getpid(), 9)\n"
    )
    assert subprocess.run([sys.executable, "-c", script, old]).returncode == -signal.SIGKILL
    assert old.read_bytes() == b"old"


def test_a_pipe_is_written_to_and_not_replaced(tmp_path):
    pipe = tmp_path / "pipe"
    os.mkfifo(pipe)
    with open(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        write_atomically(pipe, b"new")
        assert reader.read() == b"new"
    assert pipe.is_fifo()
