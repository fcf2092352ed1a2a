"""The Problems dock, the counts in the status bar, and the commands that find and fix."""

from functools import partial

from PySide6.QtCore import QObject, Qt
from PySide6.QtWidgets import QApplication, QMenu, QWidget

from midicsv_gui.ui.document.document import Document
from midicsv_gui.ui.fixes.menu import NO_FIX_HELPS, add_fixes
from midicsv_gui.ui.problems.counts import ProblemCounts
from midicsv_gui.ui.problems.encodings import EncodingMenu
from midicsv_gui.ui.problems.panel import ProblemsPanel
from midicsv_gui.ui.shell.dock_switch import DockSwitch
from midicsv_gui.ui.shell.shell import Shell

_MENU = "Edit/Problems"
_STILL_CHECKING = "The song is still being checked"


class ProblemsFeature(QObject):
    def __init__(self, shell: Shell) -> None:
        super().__init__(shell)
        self._shell = shell
        shell.commands.menu(_MENU, 40)
        add = partial(shell.commands.add, _MENU)
        add("problems.next-problem", "&Next Problem", self._go, shortcut="F8", group=10)
        add(
            "problems.previous-problem",
            "&Previous Problem",
            partial(self._go, backwards=True),
            shortcut="Shift+F8",
            group=10,
        )
        add(
            "problems.fix-this-row",
            "&Fix This Row…",
            self._offer_fixes,
            shortcut="Ctrl+.",
            icon="auto-fix",
            group=20,
        )
        fix_safe = add("problems.fix-all-safe", "Fix All &Safe", self._fix_safe, group=20)
        add("problems.fix-all-errors", "Fix All &Errors…", self._fix_errors, group=20)
        rules = add(
            "problems.rules", "&Rules…", self._choose_rules, icon="tune", group=30, needs_song=False
        )

        self.panel = ProblemsPanel(fix_safe, rules)
        dock = shell.fill_dock("problems.show-list", self.panel)
        switch = DockSwitch(shell, dock, self.panel.setFocus)
        shell.commands.equip(dock.toggleViewAction())
        shell.commands.take_over("problems.show-list", "panel.problems")
        self.counts = ProblemCounts()
        self.counts.clicked.connect(switch.go_to)
        shell.statusBar().addPermanentWidget(self.counts)
        shell.preference_pages["Rules"] = _rule_switches
        EncodingMenu(shell)

        shell.for_every_document(self._watch)
        shell.currentChanged.connect(self._show)
        self._show(shell.document if shell.has_song else None)

    def _watch(self, document: Document) -> None:
        document.validation.hurry()
        document.validation.changed.connect(self._update)

    def _show(self, document: Document | None) -> None:
        self.panel.set_document(document)
        self.counts.show_counts(document.validation if document else None)

    def _update(self) -> None:
        if self._shell.has_song:
            self.panel.outdate()
            self.counts.show_counts(self._shell.document.validation)

    def _settled(self) -> Document:
        """The document in front, with whatever is being typed into a cell entered."""
        self._shell.page.table.commit_edit()
        return self._shell.document

    def _go(self, backwards: bool = False) -> None:
        document = self._settled()
        report, current = document.validation.report, document.selection.current
        row = report.next_row(-1 if current is None else current, backwards)
        if row is None:
            pending = document.validation.pending
            document.reported.emit(_STILL_CHECKING if pending else "No row has a problem")
            return
        group, place = report.places(row)[0]
        document.cellRequested.emit(row, group.finding(place).col)
        self.panel.point_at(group, place)

    def _offer_fixes(self) -> None:
        document = self._settled()
        menu = QMenu(self._shell)
        validation, row = document.validation, document.selection.current
        if row is not None:
            add_fixes(menu, document, row)
        if all(action.isSeparator() for action in menu.actions()):
            menu.deleteLater()
            places = [] if row is None else validation.report.places(row)
            stuck = any(group.fixes for group, _ in places)
            reason = NO_FIX_HELPS if stuck else "This row has nothing to fix"
            document.reported.emit(_STILL_CHECKING if validation.pending else reason)
            return
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        view = QApplication.focusWidget() or self._shell
        caret = view.inputMethodQuery(Qt.InputMethodQuery.ImCursorRectangle)
        menu.popup(view.mapToGlobal(view.rect().center() if caret is None else caret.bottomLeft()))
        menu.setActiveAction(next(a for a in menu.actions() if not a.isSeparator()))

    def _fix_safe(self) -> None:
        from midicsv_gui.ui.fixes.fixing import fix_all_safe

        fix_all_safe(self._shell, self._settled())

    def _fix_errors(self) -> None:
        from midicsv_gui.ui.fixes.fixing import fix_all_errors

        fix_all_errors(self._shell, self._settled())

    def _choose_rules(self) -> None:
        from midicsv_gui.ui.problems.switches import RulesDialog

        RulesDialog(self._shell).open()


def _rule_switches() -> QWidget:
    from midicsv_gui.ui.problems.switches import RuleSwitches

    return RuleSwitches()
