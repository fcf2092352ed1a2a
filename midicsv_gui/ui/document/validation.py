"""A document's findings, kept in step with its song."""

from collections.abc import Callable, Sequence
from concurrent.futures import Future, wait
from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal

from midicsv_gui.checks.load_findings import Arrival
from midicsv_gui.checks.reach import is_large
from midicsv_gui.checks.report import Found, Report
from midicsv_gui.song.arrays import Ints
from midicsv_gui.song.edit import Change
from midicsv_gui.song.finding import Finding, Severity
from midicsv_gui.song.song import Song
from midicsv_gui.ui.document.large_edits import HUGE_SONG, LARGE_SONG
from midicsv_gui.ui.settings.numbering import FIRST_NUMBER, MIDDLE_C, numbering
from midicsv_gui.ui.settings.setting import list_setting
from midicsv_gui.ui.widgets.after_painting import AfterPainting
from midicsv_gui.ui.widgets.tasks import in_background

RULES_OFF = list_setting("problems/rules-off")

SMALL_SONG = 50_000
"""Up to this many rows, a check is too quick to be worth a thread."""
_PATIENCE_SECONDS = 0.1
"""How long an edit waits for its check, so that findings need not vanish and come back."""
_FIRST_CHECK_MS = 250
"""Leaves both cores to the first painting of a large song."""
_POLL_MS = 15
_FEW_CELLS = 16


def switch_rule(name: str, on: bool) -> None:
    others = [other for other in RULES_OFF.latest if other != name]
    RULES_OFF.set(others if on else [*others, name])


def is_small_edit_of_large_song(change: Change) -> bool:
    """Whether a few rows have changed in a song so large that following that takes a while."""
    return change.size <= _FEW_CELLS and len(change.after) > SMALL_SONG


def _find(song: Song, before: Found | None = None, change: Change | None = None) -> Found:
    # The rules load on first use, which for a large song is after its first painting.
    from midicsv_gui.checks import checking

    if before is None or change is None:
        return checking.find_all(song)
    return checking.find_again(song, before, change)


class Validation(QObject):
    """While a large song is being checked it has no findings, rather than outdated ones.

    A small edit of it is painted first, for one frame with the marks that the rows had.
    """

    changed = Signal()

    def __init__(
        self, song: Song, arrival: Sequence[Finding], parent: QObject, at_once: bool = True
    ) -> None:
        """Unless `at_once`, even a small song is checked only later, or at `hurry`."""
        super().__init__(parent)
        self._song = song
        self._arrival = Arrival.grouped(arrival)
        self._checked = song.snapshot()
        """The song that `_found` or `_running` is about."""
        self._found: Found | None = None
        self._running: Future[Found] | None = None
        self._report: Report | None = None
        self._put_off = AfterPainting(self)
        self._unchecked: Change | None = None
        """The edit whose check is put off. The findings have the row numbers from before it."""
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._advance)
        for setting in (RULES_OFF, FIRST_NUMBER, MIDDLE_C):
            setting.changed.connect(self._announce)
        if at_once and len(song) <= SMALL_SONG:
            self._found = _find(self._checked)
        else:
            # The delay counts from when the window is free, however long it takes to build.
            QTimer.singleShot(0, self, partial(self._timer.start, _FIRST_CHECK_MS))

    @property
    def pending(self) -> bool:
        return self._found is None or self._put_off.waiting

    @property
    def report(self) -> Report:
        """The findings of the rules that are switched on."""
        self._put_off.finish()
        return self._shown

    @property
    def _shown(self) -> Report:
        if self._report is None:
            found = self._found or {}
            self._report = Report(self._checked, found, self._arrival, RULES_OFF.value, numbering())
        return self._report

    def hurry(self) -> None:
        """Check a small song now, if that is still to be done."""
        if self._found is None and len(self._song) <= SMALL_SONG:
            self._checked, self._running = self._song.snapshot(), None
            self._found = _find(self._checked)
            self._announce()

    def rows(self, severity: Severity) -> Ints:
        """The rows with a finding of this severity, rising."""
        rows = self._shown.rows(severity)
        return rows if self._unchecked is None else self._unchecked.rows_after(rows)

    def at(self, row: int) -> list[Finding]:
        """The row's findings, errors first. Quick enough to call for each row painted."""
        if self._unchecked is not None and self._shown.groups:
            row = self._unchecked.inverse.follow(row).item()
        return self._shown.at(row) if row >= 0 else []

    def set_arrival(self, findings: Sequence[Finding]) -> None:
        """What the reader said about the file as it is now."""
        self.restore_arrival(Arrival.grouped(findings))

    @property
    def arrival(self) -> tuple[Arrival, ...]:
        self._put_off.finish()
        return self._arrival

    def restore_arrival(self, arrival: tuple[Arrival, ...]) -> None:
        self._put_off.finish()
        self._arrival = arrival
        self._announce()

    def follow(self, change: Change, meanwhile: Callable[[], object]) -> None:
        """Called by the document before it tells the views. `meanwhile` fills any wait."""
        self._put_off.finish()
        check = partial(self._check, self._song.snapshot(), change, meanwhile)
        if is_small_edit_of_large_song(change):
            self._unchecked = change
            self._put_off.do(check)
        else:
            check()

    def _check(self, song: Song, change: Change, meanwhile: Callable[[], object]) -> None:
        before, self._found, self._unchecked = self._found, None, None
        self._arrival = tuple(group.following(change) for group in self._arrival)
        if len(song) <= SMALL_SONG:
            self._checked, self._running = song, None
            self._found = _find(song, before, change)
        elif before is not None:
            running = self._start(song, partial(_find, song, before, change))
            meanwhile()
            most_rows = HUGE_SONG if is_small_edit_of_large_song(change) else LARGE_SONG
            wait([running], 0 if is_large(change) or len(song) > most_rows else _PATIENCE_SECONDS)
            self._collect()
        if self.pending:
            self._timer.start(_POLL_MS)
        self._announce()

    def _start(self, song: Song, work: Callable[[], Found]) -> Future[Found]:
        self._checked = song
        self._running = in_background(work)
        return self._running

    def _collect(self) -> None:
        """Take the result if it is there, and is still about the song as it is."""
        if self._running is not None and self._running.done():
            finished, self._running = self._running, None
            if self._checked.records is self._song.records:
                self._found = finished.result()

    def _advance(self) -> None:
        self._put_off.finish()
        if not self.pending:
            return
        self._collect()
        if not self.pending:
            self._announce()
            return
        if self._running is None:
            song = self._song.snapshot()
            self._start(song, partial(_find, song))
        self._timer.start(_POLL_MS)

    def _announce(self) -> None:
        self._report = None
        self.changed.emit()
