"""The Preferences dialog. Features add their own pages through the shell."""

from PySide6.QtWidgets import QDialog, QFormLayout, QTabWidget, QVBoxLayout, QWidget

from midicsv_gui.ui.help.keys_page import KeysPage
from midicsv_gui.ui.settings.numbering import FIRST_NUMBER, MIDDLE_C
from midicsv_gui.ui.shell.shell import Shell
from midicsv_gui.ui.widgets.buttons import close_button
from midicsv_gui.ui.widgets.setting_box import SettingBox
from midicsv_gui.ui.widgets.text import dim_label
from midicsv_gui.ui.widgets.theme import THEME


def show_preferences(shell: Shell) -> None:
    dialog = QDialog(shell)
    dialog.setWindowTitle("Preferences")
    tabs = QTabWidget()
    for title, make_page in {"General": _general_page, **shell.preference_pages}.items():
        tabs.addTab(make_page(), title)
    tabs.addTab(KeysPage(shell.commands), "Keys")
    layout = QVBoxLayout(dialog)
    layout.addWidget(tabs)
    layout.addWidget(close_button(dialog))
    dialog.exec()
    dialog.deleteLater()


def _general_page() -> QWidget:
    page = QWidget()
    form = QFormLayout(page)
    form.addRow("&Theme", SettingBox(THEME))
    form.addRow("&Middle C (note 60) is", SettingBox(MIDDLE_C))
    form.addRow("Channels and &programs", SettingBox(FIRST_NUMBER))
    form.addRow("", dim_label("Files and the clipboard always count from 0."))
    return page
