"""What the subcommands that take many files share: their options, progress and summary."""

import argparse
import os
import sys
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING, Any

from midicsv_gui.batch.job import Job, Status, Verdict, Work, summary
from midicsv_gui.batch.planning import guarded, writing_jobs
from midicsv_gui.batch.runner import attempt, run_jobs, worker_count
from midicsv_gui.cli.exits import CANNOT_RUN, ERRORS_FOUND, OK, harmless
from midicsv_gui.errors import MidiCsvError
from midicsv_gui.formats.disk.streams import STANDARD_INPUT, input_path, output_path

if TYPE_CHECKING:
    from midicsv_gui.batch.transform import Condition

_WORTH_WORKERS = 2_000_000
"""Fewer bytes than this are done in less time than workers take to start."""
_BYTES_PER_FILE = 20_000
"""What opening and saving a file costs, as the number of bytes that take as long."""


def add_inputs(
    parser: argparse.ArgumentParser, nargs: str = "+", text: str = "files or folders"
) -> None:
    text += "; - is standard input"
    parser.add_argument("inputs", nargs=nargs, type=input_path, metavar="IN", help=text)


def add_output(parser: argparse._ActionsContainer, **options: Any) -> None:
    text = "the file to write; - is standard output"
    parser.add_argument("-o", "--output", type=output_path, metavar="OUT", help=text, **options)


def add_outputs(parser: argparse.ArgumentParser, required: bool = True) -> None:
    place = parser.add_mutually_exclusive_group(required=required)
    add_output(place)
    place.add_argument("--out-dir", type=Path, metavar="DIR", help="the folder to write into")
    parser.add_argument("--overwrite", action="store_true", help="replace files that exist")


def output_jobs(args: argparse.Namespace, suffix: str | None = None) -> list[Job]:
    """The jobs that the options ask for. Files under --out-dir get the suffix, if given."""
    if args.out_dir is not None:
        if STANDARD_INPUT in args.inputs:
            raise MidiCsvError("Standard input has no name to give its result. Use -o.")
        return writing_jobs(args.inputs, args.out_dir, suffix, args.overwrite)
    if len(args.inputs) != 1 or os.path.isdir(args.inputs[0]):
        raise MidiCsvError("Several songs cannot go into one file. Use --out-dir.")
    return guarded([Job(args.inputs[0], args.output)], args.overwrite)


def verify(condition: "Condition") -> None:
    """Raises for a mistake, and warns on standard error of what looks like one."""
    condition.verify()
    if condition.warning:
        print(f"Warning: {condition.warning}", file=sys.stderr)


def tell(job: Job, verdict: Verdict) -> None:
    """Each line on standard error, with the name of the file unless it has that already."""
    for line in verdict.lines:
        named = line.startswith(str(job.source))
        print(harmless(line if named else f"{job.source}: {line}"), file=sys.stderr)


def run_batch(work: Work, jobs: Sequence[Job], show: Callable[[Job, Verdict], None] = tell) -> int:
    """Calls `show` for each job in order, sums up if there are several, and returns the status."""
    verdicts: list[Verdict] = []
    early: dict[int, Verdict] = {}
    with closing(_finishing(work, jobs)) as finishing, closing(_Bar(len(jobs))) as bar:
        for index, verdict in finishing:
            early[index] = verdict
            while (due := early.pop(len(verdicts), None)) is not None:
                if due.lines:
                    bar.clear()
                show(jobs[len(verdicts)], due)
                verdicts.append(due._replace(lines=(), data=None))
            bar.advance()
    if len(jobs) > 1:
        sys.stdout.flush()
        print(summary(verdicts), file=sys.stderr)
    statuses = {verdict.status for verdict in verdicts}
    if Status.FAILED in statuses:
        return CANNOT_RUN
    return ERRORS_FOUND if Status.FLAWED in statuses else OK


def _finishing(work: Work, jobs: Sequence[Job]) -> Generator[tuple[int, Verdict], None, None]:
    piped = any(job.source == STANDARD_INPUT for job in jobs)
    if len(jobs) > 1 and not piped and sum(_costs(jobs)) > _WORTH_WORKERS:
        return run_jobs(work, jobs, worker_count())
    return ((index, attempt(work, job)) for index, job in enumerate(jobs))


def _costs(jobs: Sequence[Job]) -> Iterator[int]:
    for job in jobs:
        if not job.refusal and os.path.isfile(job.source):
            yield _BYTES_PER_FILE + os.path.getsize(job.source)


class _Bar:
    """A progress bar, if there are several files and a terminal to show it on."""

    def __init__(self, total: int) -> None:
        self._bar = None
        if total > 1 and sys.stderr.isatty():
            from tqdm import tqdm

            self._bar = tqdm(total=total, unit="file", leave=False)

    def advance(self) -> None:
        if self._bar is not None:
            self._bar.update()
            # Left to itself it is drawn only now and then, and may have just been cleared.
            self._bar.refresh()

    def clear(self) -> None:
        if self._bar is not None:
            self._bar.clear()

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()
