"""Each run of the editor keeps its recovery files in a folder that it holds locked."""

import os
from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QLockFile

from midicsv_gui.errors import MidiCsvError
from midicsv_gui.folders import recovery_folder


class RunFolder:
    def __init__(self, path: Path) -> None:
        self.path = path
        self._lock = QLockFile(f"{path}.lock")
        # A lock is stale when its process is gone, never because of its age.
        self._lock.setStaleLockTime(0)

    @classmethod
    def fresh(cls) -> "RunFolder":
        """A folder for this run. Nothing is made on disk until `prepare`."""
        return cls(recovery_folder() / os.urandom(8).hex())

    @classmethod
    def abandoned(cls) -> list["RunFolder"]:
        """The folders of runs that have ended, each now locked by this run."""
        try:
            folders = [cls(path) for path in sorted(recovery_folder().iterdir()) if path.is_dir()]
        except OSError:
            return []
        return [folder for folder in folders if folder._lock.tryLock(0)]

    def prepare(self) -> None:
        try:
            self.path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            # Locked before it exists, or another run could find it and take it for abandoned.
            if not self._lock.isLocked() and not self._lock.tryLock(0):
                raise PermissionError(0, "It cannot be locked")
            self.path.mkdir(exist_ok=True)
        except OSError as error:
            raise MidiCsvError(f"Cannot use {self.path}: {error.strerror}.") from error

    def archives(self) -> list[Path]:
        return sorted(self.path.glob("*.zip"))

    def release(self) -> None:
        """Unlock the folder, and remove it unless it still holds a song."""
        if not self.archives():
            with suppress(OSError):
                for unfinished in self.path.glob(".*.tmp"):
                    unfinished.unlink()
                self.path.rmdir()
        self._lock.unlock()
