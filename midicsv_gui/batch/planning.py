"""From the files and folders that a user names to jobs that overwrite nothing by accident."""

import os
from collections.abc import Iterator, Sequence
from pathlib import Path

from midicsv_gui.batch.job import Job
from midicsv_gui.errors import MidiCsvError
from midicsv_gui.formats.disk.paths import folded, same_file
from midicsv_gui.formats.files import FORMAT_BY_SUFFIX, MIDI_SUFFIXES

SONG_SUFFIXES = (*MIDI_SUFFIXES, ".csv", ".tsv", ".syx")


def reading_jobs(inputs: Sequence[Path]) -> list[Job]:
    return [job for job, _ in _found(inputs, None)]


def writing_jobs(
    inputs: Sequence[Path], folder: Path, suffix: str | None = None, overwrite: bool = False
) -> list[Job]:
    """Results go under `folder`, in subfolders as the songs were, with the suffix if given."""
    if folder.exists() and not folder.is_dir():
        raise MidiCsvError(f"{folder} is a file, not a folder.")
    jobs = [
        job._replace(target=folder / (_renamed(name, suffix) if suffix else name))
        for job, name in _found(inputs, folder)
    ]
    return guarded(jobs, overwrite)


def guarded(jobs: Sequence[Job], overwrite: bool) -> list[Job]:
    """The jobs, with a refusal on each whose result would take the place of something else."""
    sources: dict[str, list[Job]] = {}
    for job in reversed(jobs):
        sources.setdefault(folded(job.source), []).append(job)
    results: dict[str, list[tuple[Path, Job]]] = {}
    checked = []
    for job in jobs:
        if (target := job.target) is not None and not job.refusal:
            key = folded(target)
            readers = (other for other in sources.get(key, ()) if same_file(other.source, target))
            alike = results.setdefault(key, [])
            rival = next((other for path, other in alike if same_file(path, target)), None)
            alike.append((target, job))
            if next(readers, job) is not job:
                job = job._replace(refusal=f"{target} is itself one of the songs to be read.")
            elif rival is not None:
                spelt = f", as {rival.target} is the same file" * (str(rival.target) != str(target))
                job = job._replace(refusal=f"{target} is also the result of {rival.source}{spelt}.")
            elif not overwrite and os.path.isfile(target):
                job = job._replace(refusal=f"{target} exists, and overwriting is off.")
        checked.append(job)
    return checked


def _renamed(name: Path, suffix: str) -> Path:
    """The name with the suffix. In a name such as Op.27, what follows the dot is no extension."""
    known = name.suffix.lower() in FORMAT_BY_SUFFIX
    return name.with_suffix(suffix) if known else name.with_name(name.name + suffix)


def _found(inputs: Sequence[Path], results: Path | None) -> list[tuple[Job, Path]]:
    """Each song once, with its path inside the folder that was named."""
    found: dict[str, tuple[Job, Path]] = {}
    for path in inputs:
        if os.path.isdir(path):
            songs = [(job, job.source.relative_to(path)) for job in _walk(path, results)]
            empty = Job(path, refusal="There are no MIDI or CSV files in this folder.")
        else:
            songs, empty = [], Job(path)
        for job, name in songs or [(empty, Path(path.name or "song"))]:
            found.setdefault(os.path.abspath(job.source), (job, name))
    return list(found.values())


def _walk(top: Path, results: Path | None) -> Iterator[Job]:
    """Hidden files, linked folders and earlier results are passed over."""
    errors: list[OSError] = []
    for folder, subfolders, names in os.walk(top, onerror=errors.append):
        subfolders[:] = [
            name
            for name in sorted(subfolders)
            if not name.startswith(".") and not (results and same_file(Path(folder, name), results))
        ]
        paths = (Path(folder, name) for name in sorted(names) if not name.startswith("."))
        yield from (Job(path) for path in paths if _is_song(path))
    for error in errors:
        if Path(error.filename) == top:
            raise MidiCsvError(f"Cannot read {top}: {error.strerror}.")
        yield Job(Path(error.filename), refusal=f"Cannot read this folder: {error.strerror}.")


def _is_song(path: Path) -> bool:
    if not os.path.isfile(path):
        return False
    if path.suffix.lower() in SONG_SUFFIXES:
        return True
    try:
        with open(path, "rb") as file:
            return file.read(4) == b"MThd"
    except OSError:
        return False
