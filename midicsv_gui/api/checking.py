"""The rules and their fixes."""

from typing import Literal, NamedTuple

from midicsv_gui.api.song import Song
from midicsv_gui.api.transforming import Report
from midicsv_gui.checks import checking
from midicsv_gui.checks.fixing import Extent, plan_repair
from midicsv_gui.song.finding import Severity
from midicsv_gui.words import counted


class Finding(NamedTuple):
    line: int | None
    """In the CSV file that the song came from or, failing that, in its CSV form."""
    severity: Literal["error", "warning"]
    rule: str
    message: str


def check(song: Song) -> list[Finding]:
    """What is wrong or doubtful, in the order of the records."""
    return [
        Finding(
            None if finding.row is None else song._loaded.line_of(finding.row),
            "error" if finding.severity is Severity.ERROR else "warning",
            finding.rule,
            finding.message,
        )
        for finding in checking.check(song._song, song._loaded.findings)
    ]


def fix(song: Song, *, safe: bool = False) -> Report:
    """Mend every error; with `safe`, make only fixes that guess nothing and lose no music."""
    repair = plan_repair(song._song, Extent.SAFE if safe else Extent.BOTH)
    changed = song._apply(repair.edit)
    done = [f"{step.fix.label} ({step.mended:,})." for step in repair.done]
    left = [
        f"Left {counted(len(group), group.severity.value)} of the rule {group.name}."
        for group in checking.check(song._song).groups
    ]
    return Report(changed, " ".join(done) or "Fixed nothing.", tuple(left))
