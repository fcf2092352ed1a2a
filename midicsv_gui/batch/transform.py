"""What `midicsv-tool transform` and the Batch window do to each file."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from midicsv_gui.batch.job import Job, Verdict
from midicsv_gui.errors import MidiCsvError
from midicsv_gui.formats.files import (
    FileFormat,
    Loaded,
    format_for,
    load,
    refuse_own_source,
    repair_losses,
    save,
    save_warnings,
)
from midicsv_gui.song.arrays import Mask
from midicsv_gui.song.song import Song
from midicsv_gui.song.summary import counts_by_type
from midicsv_gui.transforms.catalogue import TRANSFORMS
from midicsv_gui.transforms.generators.generators import blank_song


class Condition(NamedTuple):
    """An expression that selects records, and how it numbers channels and octaves."""

    text: str = ""
    first_number: int = 0
    middle_c: int = 4

    def verify(self) -> None:
        """Raise now what would otherwise fail every file."""
        if self.text:
            self.rows(blank_song())

    @property
    def warning(self) -> str:
        """A sentence on what is valid but can hardly be meant; else empty."""
        if not self.text:
            return ""
        from midicsv_gui.song.expressions import doubt_about

        doubt = doubt_about(self.text)
        return f"In the condition: {doubt}" if doubt else ""

    def rows(self, song: Song) -> Mask | None:
        if not self.text:
            return None
        from midicsv_gui.song.expressions import ExpressionError, select

        try:
            return select(song, self.text, self.first_number, self.middle_c)
        except ExpressionError as error:
            raise MidiCsvError(f"In the condition: {error}") from error


class Request(NamedTuple):
    """A transform with its values, in a form that can be sent to a worker."""

    name: str
    values: Mapping[str, Any]
    condition: Condition


def count_file(job: Job, condition: Condition) -> Verdict:
    song = load(job.source).song
    rows = condition.rows(song)
    counts = counts_by_type(song if rows is None else Song(song.records.take(rows)))
    return Verdict(lines=tuple(f"{counts[name]:9d}  {name}" for name in sorted(counts)))


def transform_file(job: Job, request: Request) -> Verdict:
    assert job.target is not None
    loaded = load(job.source)
    refuse_own_source(loaded, job.target)
    repair = ["The file was broken; the result has a repaired structure."] * loaded.repaired
    repair += repair_losses(loaded.findings)
    format = _format_of_result(loaded, job.source, job.target)
    return Verdict(lines=(*repair, *_transformed(loaded.song, request, job.target, format)))


def generate_file(job: Job, request: Request) -> Verdict:
    """The job's source is not read."""
    assert job.target is not None
    return Verdict(lines=_transformed(blank_song(), request, job.target, format_for(job.target)))


def _transformed(song: Song, request: Request, target: Path, format: FileFormat) -> tuple[str, ...]:
    outcome = TRANSFORMS[request.name].plan(song, request.condition.rows(song), **request.values)
    result = song.after(outcome.edit)
    save(result, target, format)
    return (" ".join(outcome.sentences), *save_warnings(result, target, format))


def _format_of_result(loaded: Loaded, source: Path, target: Path) -> FileFormat:
    """Under the same extension a song stays what it was, be that extension right or wrong."""
    return (
        loaded.format
        if source.suffix.lower() == target.suffix.lower()
        else format_for(target, loaded.format)
    )
