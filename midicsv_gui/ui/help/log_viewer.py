"""The log file, shown so that it can be copied into a report."""

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QDesktopServices, QTextCursor
from PySide6.QtWidgets import QApplication, QDialog, QPlainTextEdit, QVBoxLayout, QWidget

from midicsv_gui.folders import log_file
from midicsv_gui.log import read_log
from midicsv_gui.ui.widgets.buttons import close_button
from midicsv_gui.ui.widgets.error_report import versions
from midicsv_gui.ui.widgets.text import plain_label
from midicsv_gui.ui.widgets.theme import fixed_font


class LogViewer(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle("Log")
        self.resize(860, 520)
        label = plain_label(
            "The ports seen, the drivers' errors and the editor's own faults. Add this to a report "
            f"of a fault. It is sent nowhere, and is kept in {log_file()}."
        )
        label.setWordWrap(True)
        label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self._text = QPlainTextEdit(readOnly=True, placeholderText="Nothing has been logged.")
        self._text.setLineWrapMode(QPlainTextEdit.LineWrapMode.NoWrap)
        self._text.setFont(fixed_font())
        self._text.setAccessibleName("Log")
        buttons = close_button(
            self,
            ("Copy &Log", self._copy),
            ("Open &Folder", self._open_folder),
            ("&Refresh", self._refresh),
        )
        layout = QVBoxLayout(self)
        for widget in (label, self._text, buttons):
            layout.addWidget(widget)
        self._refresh()

    def _refresh(self) -> None:
        self._text.setPlainText(read_log())
        self._text.moveCursor(QTextCursor.MoveOperation.End)

    def _copy(self) -> None:
        QApplication.clipboard().setText(f"{versions()}\n\n{self._text.toPlainText()}")

    def _open_folder(self) -> None:
        QDesktopServices.openUrl(QUrl.fromLocalFile(log_file().parent))
