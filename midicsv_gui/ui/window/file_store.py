"""A small record for each of the files last opened, kept beside the settings."""

import hashlib
import json
import os
from contextlib import suppress
from pathlib import Path
from typing import Any

from midicsv_gui.errors import MidiCsvError
from midicsv_gui.folders import settings_folder
from midicsv_gui.formats.disk.atomic import atomic_file

FORMAT_VERSION = 1
MOST_FILES = 200


def record_path(song_path: Path) -> Path:
    """Where a song's record is kept. One file each keeps two running editors from clashing."""
    name = os.fsencode(os.path.normcase(os.path.realpath(song_path)))
    return settings_folder() / "files" / f"{hashlib.sha256(name).hexdigest()[:24]}.json"


def read_record(song_path: Path) -> dict[str, Any]:
    """The song's record, which is empty if there is none that this version can read."""
    with suppress(OSError, ValueError, RecursionError):
        record = json.loads(record_path(song_path).read_bytes())
        if isinstance(record, dict) and record.get("version") == FORMAT_VERSION:
            return record
    return {}


def write_record(song_path: Path, record: dict[str, Any]) -> None:
    """Write the record and delete the oldest beyond MOST_FILES. A failure to write is ignored."""
    path = record_path(song_path)
    with suppress(OSError, MidiCsvError):
        path.parent.mkdir(parents=True, exist_ok=True)
        is_new = not path.exists()
        with atomic_file(path, remakeable=True) as file:
            file.write(json.dumps({"version": FORMAT_VERSION, **record}).encode())
        if is_new:
            others = [other for other in path.parent.glob("*.json") if other != path]
            others.sort(key=os.path.getmtime, reverse=True)
            for old in others[MOST_FILES - 1 :]:
                old.unlink()
