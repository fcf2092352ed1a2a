"""Making fixes in a document, each as one undo step."""

from collections.abc import Sequence

from PySide6.QtWidgets import QWidget

from midicsv_gui.checks.cells import Cells
from midicsv_gui.checks.fixing import Extent, Repair, plan_repair
from midicsv_gui.checks.guess_remarks import plan_fix
from midicsv_gui.checks.rule import Fix
from midicsv_gui.song.edit import Edit
from midicsv_gui.ui.document.document import Document
from midicsv_gui.ui.document.validation import RULES_OFF
from midicsv_gui.ui.fixes.menu import NO_FIX_HELPS
from midicsv_gui.ui.widgets.question import Role, ask
from midicsv_gui.ui.widgets.tasks import run_task
from midicsv_gui.words import counted

_MOST_LINES = 12


def make_fix(parent: QWidget, document: Document, fixes: Sequence[Fix], cells: Cells) -> None:
    """Make the first of the fixes that can mend any of the cells."""
    song = document.song.snapshot()
    edits = (plan_fix(fix, song, cells).named(fix.label) for fix in fixes if fix.helps(song, cells))
    with document.reporting():
        edit = run_task(parent, "Fixing…", lambda _: next(edits, Edit()))
        if document.apply(edit):
            document.reported.emit(f"Fixed: {edit.label}")
        else:
            document.reported.emit(NO_FIX_HELPS)


def planned(parent: QWidget, document: Document, extent: Extent) -> Repair:
    """Plan a repair. It skips the rules that are switched off, unless it is for saving."""
    song = document.song.snapshot()
    ignore = [] if extent is Extent.SAVING else RULES_OFF.value
    return run_task(parent, "Fixing…", lambda progress: plan_repair(song, extent, ignore, progress))


def account(repair: Repair) -> str:
    lines = [f"• {done}" for done in repair.done]
    if (more := len(lines) - _MOST_LINES) > 1:
        lines[_MOST_LINES:] = [f"• and {more} more kinds of fix"]
    return "\n".join(lines)


def carry_out(document: Document, repair: Repair) -> None:
    document.apply(repair.edit)
    count = sum(done.mended for done in repair.done)
    document.reported.emit(f"Fixed {counted(count, 'problem')}")


def fix_all_safe(parent: QWidget, document: Document) -> None:
    with document.reporting():
        if (repair := planned(parent, document, Extent.SAFE)).done:
            carry_out(document, repair)
        else:
            document.reported.emit("No problem has a safe fix")


def fix_all_errors(parent: QWidget, document: Document) -> None:
    """Fix every error that has a fix, asking first if any fix has to guess."""
    with document.reporting():
        repair = planned(parent, document, Extent.ERRORS)
        question = "Some of these fixes guess a value or take a record out. Make them all?"
        if not repair.done:
            document.reported.emit("No error has a fix")
        elif all(done.fix.safe for done in repair.done) or ask(
            parent, question, account(repair), {"Fix Errors": Role.AcceptRole}
        ):
            carry_out(document, repair)
