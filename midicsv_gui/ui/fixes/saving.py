"""What to do with a song that a MIDI file cannot hold."""

from itertools import islice
from typing import Literal

import numpy as np
from PySide6.QtWidgets import QWidget

from midicsv_gui.checks.catalogue import RULES
from midicsv_gui.checks.fixing import Extent, Repair
from midicsv_gui.checks.report import Report
from midicsv_gui.formats.files import unencodable_rows
from midicsv_gui.progress import Cancelled
from midicsv_gui.song.finding import Severity
from midicsv_gui.song.song import Song
from midicsv_gui.ui.document.document import Document
from midicsv_gui.ui.fixes.fixing import account, carry_out, planned
from midicsv_gui.ui.settings.numbering import numbering
from midicsv_gui.ui.widgets.question import Role, ask

FIX = "Fix and Save"
CSV = "Save as CSV…"
_EXAMPLES = 4


def offer_fix(parent: QWidget, document: Document) -> Literal["fixed", "csv", "cancel"]:
    """List the errors and their fixes, and ask whether to make them or to save as CSV."""
    try:
        repair = planned(parent, document, Extent.SAVING)
    except Cancelled:
        return "cancel"
    paragraphs = [_examples(document.song, repair)]
    buttons = {CSV: Role.ActionRole}
    if _is_enough(document.song, repair):
        paragraphs.append(f"{FIX} makes these changes, which Undo takes back:\n{account(repair)}")
        buttons = {FIX: Role.AcceptRole} | buttons
    paragraphs.append("A CSV file keeps everything as it is.")
    text = f"{document.name} has errors that a MIDI file cannot hold."
    answer = ask(parent, text, "\n\n".join(filter(None, paragraphs)), buttons)
    if answer == FIX:
        carry_out(document, repair)
        return "fixed"
    return "csv" if answer == CSV else "cancel"


def _is_enough(song: Song, repair: Repair) -> bool:
    return not len(unencodable_rows(song.after(repair.edit)))


def _examples(song: Song, repair: Repair) -> str:
    """The first errors on rows that the repair mends or that cannot be encoded."""
    found = {}
    for rule in RULES.values():
        if rule.severity is Severity.ERROR and (cells := rule.find(song)):
            mended = [done.rows for done in repair.done if done.rule is rule]
            rows = np.concatenate(mended or [unencodable_rows(song)])
            found[rule] = cells[np.isin(cells.rows, rows)]
    report = Report(song, found, numbering=numbering())
    lines = [f"Row {(f.row or 0) + 1:,}: {f.message}" for f in islice(report, _EXAMPLES)]
    if len(report) > len(lines):
        lines.append(f"…and {len(report) - len(lines):,} more.")
    return "\n".join(lines)
