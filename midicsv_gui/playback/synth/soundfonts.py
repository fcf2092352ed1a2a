"""Finding a SoundFont, and the one that a song may bring."""

import atexit
import tempfile
from contextlib import suppress
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

import platformdirs

from midicsv_gui.errors import MidiCsvError
from midicsv_gui.formats.midi import riff
from midicsv_gui.song.container import Container

_SUBFOLDERS = ("sounds/sf2", "soundfonts", "sounds/sf3", "fluid-synth/sf2")
_OTHER_FOLDERS = (
    "/usr/share",
    "/usr/local/share",
    "/opt/homebrew/share",
    "C:/",
    "C:/ProgramData",
)
_HOW_TO_GET_ONE = (
    "Install a General MIDI one (on Debian and Ubuntu, the package fluid-soundfont-gm), "
    "or choose an .sf2 file."
)


class OwnBank(NamedTuple):
    """The bank of sounds inside an .rmi file."""

    path: Path | None
    """A copy of it, since FluidSynth loads only files. None if that could not be written."""
    kind: str
    offsets: tuple[int, ...]
    """What the song may add to a bank's number to select it, the likeliest first."""


def own_bank(container: Container) -> OwnBank | None:
    if not container.riff_head:
        return None
    return _own_bank(Container(riff_head=container.riff_head, riff_tail=container.riff_tail))


@lru_cache(8)
def _own_bank(wrapper: Container) -> OwnBank | None:
    data = next(riff.banks(wrapper), None)
    if data is None:
        return None
    stated = riff.tag(wrapper, b"DBNK")
    # Without the tag, some songs select the bank's own numbers and others those one higher.
    offsets = (int.from_bytes(stated, "little"),) if len(stated) == 2 else (0, 1)
    kind = riff.BANK_NAMES[bytes(data[8:12])]
    try:
        with tempfile.NamedTemporaryFile(dir=_scratch_folder().name, delete=False) as file:
            file.write(data)
    except OSError:
        return OwnBank(None, kind, offsets)
    return OwnBank(Path(file.name), kind, offsets)


@cache
def _scratch_folder() -> tempfile.TemporaryDirectory[str]:
    """A folder that is removed when the program ends."""
    folder = tempfile.TemporaryDirectory(prefix="midicsv-gui-", ignore_cleanup_errors=True)
    atexit.register(folder.cleanup)
    return folder


def find_soundfont(chosen: str = "") -> Path:
    """The chosen SoundFont or else the system's. Raises MidiCsvError if it is unusable."""
    if chosen:
        return _checked(Path(chosen))
    roots = [platformdirs.user_data_path(), *map(Path, _OTHER_FOLDERS)]
    folders = [root / name for root in roots if root.is_absolute() for name in _SUBFOLDERS]
    found = [
        path for folder in folders for path in sorted(folder.glob("*.sf[23]")) if path.is_file()
    ]
    if not found:
        raise MidiCsvError(f"The built-in synth has no SoundFont. {_HOW_TO_GET_ONE}")
    return min(found, key=lambda path: ("default" not in path.name, "GM" not in path.name.upper()))


def is_dls(path: Path) -> bool:
    with suppress(OSError), path.open("rb") as file:
        return file.read(12)[8:] == b"DLS "
    return False


def _checked(path: Path) -> Path:
    try:
        with path.open("rb") as file:
            start = file.read(12)
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise MidiCsvError(f"Cannot read the SoundFont {path}: {reason}.") from error
    if not start.startswith(b"RIFF") or start[8:] not in riff.BANK_NAMES:
        raise MidiCsvError(f"{path} is not a SoundFont.")
    return path
