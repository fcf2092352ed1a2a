"""Writing a file so that it is always either the old one or the new one, whole."""

import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from midicsv_gui.errors import MidiCsvError


@contextmanager
def atomic_file(path: Path, remakeable: bool = False) -> Iterator[BinaryIO]:
    """What is written takes the place of the file when the block ends without an exception.

    Follows symbolic links, and keeps the permissions and, where allowed, the owner. A new file
    that is `remakeable` from its source is not worth waiting for the disk.
    """
    try:
        old = os.stat(path) if os.path.exists(path) else None
        if old is None or stat.S_ISREG(old.st_mode):
            yield from _replacing(Path(os.path.realpath(path)), old, remakeable and not old)
        else:
            # A device or a pipe has no contents to protect, and must not be replaced.
            with open(path, "wb") as file:
                yield file
    except BrokenPipeError:
        raise
    except OSError as error:
        raise MidiCsvError(f"Cannot write {path}: {error.strerror or error}.") from error


def _replacing(target: Path, old: os.stat_result | None, hasty: bool) -> Iterator[BinaryIO]:
    if old is not None:
        # Renaming would get past a file's own write protection.
        os.close(os.open(target, os.O_WRONLY))
    temporary = target.with_name(f".{target.name[:40]}.{os.urandom(4).hex()}.tmp")
    try:
        with open(temporary, "xb") as file:
            if old is not None:
                _copy_access(old, temporary)
            yield file
            file.flush()
            if not hasty:
                os.fsync(file.fileno())
        os.replace(temporary, target)
    except BaseException:
        with suppress(OSError):
            temporary.unlink()
        raise
    if not hasty:
        _sync_folder(target.parent)


def _copy_access(old: os.stat_result, path: Path) -> None:
    # Only root may give a file away, and some file systems have neither owners nor modes.
    if hasattr(os, "chown"):
        with suppress(OSError):
            os.chown(path, -1, old.st_gid)
            os.chown(path, old.st_uid, -1)
    with suppress(OSError):
        os.chmod(path, stat.S_IMODE(old.st_mode))


def _sync_folder(folder: Path) -> None:
    """Make the renaming itself survive a power cut. Windows cannot open a folder for that."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
