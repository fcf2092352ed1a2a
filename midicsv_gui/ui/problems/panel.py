"""The Problems dock: the list, what its current line means, and the buttons that fix."""

from itertools import islice

from PySide6.QtCore import QPoint, QSize, Qt
from PySide6.QtGui import QAction, QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QMenu, QPushButton, QToolButton, QVBoxLayout, QWidget

from midicsv_gui.checks.cells import Cells
from midicsv_gui.checks.report import Group
from midicsv_gui.checks.rule import Fix
from midicsv_gui.ui.document.document import Document
from midicsv_gui.ui.document.validation import RULES_OFF, switch_rule
from midicsv_gui.ui.fixes.menu import NO_FIX_HELPS, add_group_fixes, add_own_fixes, working_fixes
from midicsv_gui.ui.problems.tree import Entry, ProblemTree
from midicsv_gui.ui.widgets.delay import Delay
from midicsv_gui.ui.widgets.text import dim_label, plain_label
from midicsv_gui.words import counted

_REFRESH_MS = 60
_LARGE_SONG = 100_000


def _cells_of(entry: Entry) -> Cells:
    cells, place = entry.group.cells, entry.place
    return cells if place is None else cells[place : place + 1]


class ProblemsPanel(QWidget):
    def __init__(self, fix_safe: QAction, choose_rules: QAction) -> None:
        super().__init__()
        self._document: Document | None = None
        self._outdated = True
        self._timer = Delay(self, _REFRESH_MS, self.refresh)

        self.summary = plain_label()
        self.summary.setMinimumWidth(1)
        rules = QToolButton(autoRaise=True)
        rules.setDefaultAction(choose_rules)
        self.tree = ProblemTree()
        self.detail = dim_label()
        self.detail.setWordWrap(True)
        self.detail.setMinimumWidth(1)
        self.detail.setContentsMargins(8, 4, 8, 0)
        self.fix_button = QPushButton("Fix")
        self.safe_button = QPushButton("Fix All Safe")
        self.safe_button.setToolTip("Make every fix that guesses nothing and removes no music")
        self._lay_out(rules)

        self.tree.currentItemChanged.connect(self._point)
        self.tree.itemClicked.connect(self._jump)
        self.tree.itemActivated.connect(self._jump)
        self.tree.customContextMenuRequested.connect(self._show_menu)
        self.fix_button.clicked.connect(self._fix)
        self.safe_button.clicked.connect(fix_safe.trigger)
        self.setFocusProxy(self.tree)

    def _lay_out(self, rules: QToolButton) -> None:
        top = QHBoxLayout()
        top.setContentsMargins(8, 0, 2, 0)
        top.addWidget(self.summary, 1)
        top.addWidget(rules)
        self._buttons = QWidget()
        bottom = QHBoxLayout(self._buttons)
        bottom.setContentsMargins(6, 4, 6, 4)
        bottom.setSpacing(6)
        bottom.addWidget(self.fix_button)
        bottom.addWidget(self.safe_button)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addLayout(top)
        layout.addWidget(self.tree, 1)
        layout.addWidget(self.detail)
        layout.addWidget(self._buttons)

    def sizeHint(self) -> QSize:
        return QSize(260, 380)

    def set_document(self, document: Document | None) -> None:
        self._document = document
        self.tree.forget()
        self._outdated = True
        self.refresh()

    def outdate(self) -> None:
        self._outdated = True
        self._timer.request()

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def refresh(self) -> None:
        if not (self._outdated and self.isVisible()):
            return
        validation = self._document.validation if self._document else None
        if validation is not None and validation.pending:
            self.summary.setText("Checking…")
            return
        self._outdated = False
        groups = [] if validation is None else validation.report.groups
        summary = "" if validation is None else validation.report.summary()
        if off := len(RULES_OFF.value):
            summary = summary and f"{summary} · {counted(off, 'rule')} off"
        self.summary.setText(summary)
        self.tree.show_groups(groups)
        self._buttons.setVisible(bool(groups))
        self.safe_button.setEnabled(any(fix.safe for group in groups for fix in group.fixes))
        self._describe()

    def point_at(self, group: Group, place: int) -> None:
        """Follow the table to a finding, so that the Fix button is about it."""
        self.refresh()
        if not self._outdated:
            self.tree.point_at(group, place)
            self._describe()

    def _describe(self) -> None:
        entry = self.tree.entry
        self.detail.setVisible(entry is not None)
        fix = None if entry is None else self._usual_fix(entry)
        self.fix_button.setEnabled(fix is not None)
        whole = entry is not None and entry.place is None and len(entry.group) > 1
        self.fix_button.setText(f"Fix {len(entry.group):,}" if entry and whole else "Fix")
        if entry is not None:
            # The table shows the current row's message, but a finding need not have a row.
            otherwise = NO_FIX_HELPS if entry.group.fixes else entry.finding.message
            self.detail.setText(f"Fix: {fix.label}" if fix else otherwise)

    def _usual_fix(self, entry: Entry) -> Fix | None:
        """What the Fix button will do. In a large song, trying fixes would slow the arrow keys."""
        document = self._document
        if self._outdated or document is None or len(document.song) > _LARGE_SONG:
            return next(iter(entry.group.fixes), None)
        return next(working_fixes(document, entry.group, _cells_of(entry)), None)

    def _current(self) -> tuple[Document, Entry] | None:
        """The current entry, or None while the list is behind the song."""
        entry = self.tree.entry
        if self._outdated or self._document is None or entry is None:
            return None
        return self._document, entry

    def _point(self) -> None:
        """Show the row without taking the focus, so that the arrow keys can go on."""
        self._describe()
        if current := self._current():
            document, entry = current
            if entry.place is not None and (row := entry.finding.row) is not None:
                document.selection.set(row, source=self)

    def _jump(self) -> None:
        if current := self._current():
            document, entry = current
            if (finding := entry.finding).row is not None:
                document.cellRequested.emit(finding.row, finding.col)

    def _fix(self) -> None:
        from midicsv_gui.ui.fixes.fixing import make_fix

        self.refresh()
        if current := self._current():
            document, entry = current
            group, cells = entry.group, _cells_of(entry)
            usual = islice(working_fixes(document, group, cells), 1)
            make_fix(self, document, [*usual, *group.fixes], cells)
            self.refresh()

    def _show_menu(self, at: QPoint) -> None:
        self.refresh()
        if not (current := self._current()):
            return
        document, entry = current
        group = entry.group
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        if entry.place is None:
            add_group_fixes(menu, document, group)
        else:
            add_own_fixes(menu, document, group, _cells_of(entry))
        if not group.from_reader:
            menu.addSeparator()
            menu.addAction("Switch Off This Rule", lambda: switch_rule(group.name, on=False))
        menu.popup(self.tree.viewport().mapToGlobal(at))
