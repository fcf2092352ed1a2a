"""Running this project's commands, and the C programs that they stand in for."""

import subprocess
import sys
from pathlib import Path

from tests.support.parts import program


def our_path(name):
    return str(Path(sys.executable).with_name(name))


def ours(name, *args, stdin=b""):
    return subprocess.run([our_path(name), *args], input=stdin, capture_output=True)


def in_c(name, stdin, *args):
    """What the C program makes of input that it has to accept."""
    return subprocess.run(
        [program(name), *args], input=stdin, capture_output=True, check=True
    ).stdout
