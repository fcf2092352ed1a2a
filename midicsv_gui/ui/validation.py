"""A document's findings, kept in step with its song."""

from PySide6.QtCore import QObject, Signal

from midicsv_gui.song.arrays import Ints, as_rows
from midicsv_gui.song.edit import Change
from midicsv_gui.song.finding import Finding, Severity
from midicsv_gui.song.song import Song


class Validation(QObject):
    changed = Signal()

    def __init__(self, song: Song, arrival: tuple[Finding, ...], parent: QObject) -> None:
        super().__init__(parent)

    def follow(self, change: Change) -> None:
        """Called by the document before it tells the views."""

    def rows(self, severity: Severity) -> Ints:
        """The rows with a finding of this severity, rising."""
        return as_rows([])

    def at(self, row: int) -> list[Finding]:
        """Errors first. Quick enough to call for each row painted."""
        return []
