"""Putting what came from the input into the song."""

from collections.abc import Callable
from functools import partial

from midicsv_gui.editing.outcome import Outcome
from midicsv_gui.progress import Cancelled
from midicsv_gui.song.draft import add_events
from midicsv_gui.song.edit import Change
from midicsv_gui.song.records import Records
from midicsv_gui.song.song import Song
from midicsv_gui.ui.document.document import Document
from midicsv_gui.ui.document.outcomes import apply_outcome
from midicsv_gui.ui.widgets.notice import Notice


def enter(document: Document, plan: Callable[[Song], Outcome]) -> Change | None:
    """Make the edit as one undo step, and select what it adds.

    What was played cannot be played again, so after Cancel a banner still offers it.
    """
    change = None
    with document.reporting():
        try:
            change = apply_outcome(document, plan(document.song))
        except Cancelled:
            buttons = {"Add It": partial(enter, document, plan)}
            document.notify(Notice("What came from the input was not added.", "warning", buttons))
    if change is not None:
        document.selection.set(change.inserted_rows)
    return change


def enter_events(document: Document, events: Records, label: str) -> Change | None:
    return enter(document, lambda song: Outcome(add_events(song, events).named(label)))
