"""A switch for each rule."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QDialog, QListWidget, QListWidgetItem, QVBoxLayout, QWidget

from midicsv_gui.checks.catalogue import RULES
from midicsv_gui.ui.document.validation import RULES_OFF, switch_rule
from midicsv_gui.ui.widgets.buttons import close_button
from midicsv_gui.ui.widgets.severity_icons import severity_icon
from midicsv_gui.ui.widgets.text import dim_label, plain_tooltip

_NAME = Qt.ItemDataRole.UserRole


class RuleSwitches(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.list = QListWidget()
        self.list.setAccessibleName("Rules")
        self.list.setIconSize(QSize(16, 16))
        # Warnings first: they are the ones that people switch off.
        for rule in sorted(RULES.values(), key=lambda rule: rule.severity, reverse=True):
            item = QListWidgetItem(severity_icon(rule.severity), rule.title, self.list)
            item.setData(_NAME, rule.name)
            item.setToolTip(plain_tooltip(f"{rule.description} [{rule.name}]"))
            off = rule.name in RULES_OFF.value
            item.setCheckState(Qt.CheckState.Unchecked if off else Qt.CheckState.Checked)
        self.list.itemChanged.connect(self._switch)
        note = dim_label("Whatever a MIDI file cannot hold is still pointed out when you save.")
        note.setWordWrap(True)
        layout = QVBoxLayout(self)
        layout.addWidget(self.list)
        layout.addWidget(note)

    def _switch(self, item: QListWidgetItem) -> None:
        switch_rule(item.data(_NAME), on=item.checkState() == Qt.CheckState.Checked)


class RulesDialog(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Rules")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        buttons = close_button(self)
        buttons.setContentsMargins(9, 0, 9, 9)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(RuleSwitches())
        layout.addWidget(buttons)
        self.resize(380, 520)
