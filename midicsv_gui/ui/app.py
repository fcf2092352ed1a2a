"""The midicsv-gui command. Worker processes import this module too, so Qt is loaded only later."""

import builtins
import gc
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path
from typing import NoReturn

from midicsv_gui.formats.disk.paths import expand_wildcards
from midicsv_gui.startup import SWITCH_SECONDS, keep_freed_memory, load_numpy
from midicsv_gui.version import __version__

_PROGRAM = "midicsv-gui"
_SCREEN_VARIABLES = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")


def main(argv: Sequence[str] | None = None) -> int:
    files, port = _parse(sys.argv[1:] if argv is None else argv)
    if sys.platform == "linux" and not any(map(os.environ.get, _SCREEN_VARIABLES)):
        _fail("There is no screen to open on: DISPLAY is not set.")
    # Starting makes many objects and no garbage; `run_editor` turns collection on again.
    gc.disable()
    keep_freed_memory()
    sys.setswitchinterval(SWITCH_SECONDS)
    load_numpy()
    try:
        _load_qt()
        from midicsv_gui.ui.launch import run_editor
    except ImportError as error:
        if not (error.path or "").endswith((".so", ".pyd")):
            raise
        _fail(f"A system library is missing: {error}")
    return run_editor(expand_wildcards(files), port)


def _parse(argv: Sequence[str]) -> tuple[list[Path], str | None]:
    """The files and the port. Most starts have no option, and are spared loading the parser."""
    if not any(word.startswith("-") for word in argv):
        return list(map(Path, argv)), None
    import argparse

    parser = argparse.ArgumentParser(
        prog=_PROGRAM,
        description="Edit MIDI files as midicsv records, in a table beside a piano roll.",
    )
    parser.add_argument("files", metavar="FILE", nargs="*", type=Path, help="a MIDI or CSV file")
    parser.add_argument("--port", metavar="NAME", help="play to the output with NAME in its name")
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    args = parser.parse_intermixed_args(argv)
    return args.files, args.port


def _fail(reason: str) -> NoReturn:
    print(f"{_PROGRAM}: {reason}", file=sys.stderr)
    raise SystemExit(2)


def _load_qt() -> None:
    """Import Qt without PySide's hook for `from __feature__ import`, which is never used here.

    The hook reads the source of every module that is imported after it.
    """
    plain_import = builtins.__import__
    import_module("PySide6.QtCore")
    builtins.__import__ = plain_import
