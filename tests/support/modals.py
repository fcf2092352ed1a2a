"""Answering modal dialogs as a user would."""

from contextlib import contextmanager

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QAbstractButton, QApplication, QComboBox, QLabel, QLineEdit

from midicsv_gui.ui.tasks import ProgressDialog


@contextmanager
def answering(*answers):
    """Each answer is called with the next dialog. Yields the list of what the dialogs said."""
    waiting, said, failures, answered = list(answers), [], [], []

    def look():
        dialog = QApplication.activeModalWidget()
        if dialog is None or dialog in answered or isinstance(dialog, ProgressDialog):
            return
        answered.append(dialog)
        said.append("\n".join(label.text() for label in dialog.findChildren(QLabel)))
        try:
            assert waiting, f"an unexpected dialog: {said[-1]}"
            waiting.pop(0)(dialog)
        except Exception as failure:
            failures.append(failure)
            dialog.reject()

    timer = QTimer()
    timer.timeout.connect(look)
    timer.start(5)
    try:
        yield said
    finally:
        timer.stop()
    if failures:
        raise failures[0]
    assert not waiting, "a dialog did not appear"


def press(caption):
    """An answer that presses a button. It serves for a banner too."""

    def answer(widget):
        buttons = [b for b in widget.findChildren(QAbstractButton) if b.isVisible()]
        next(b for b in buttons if b.text().replace("&", "").strip() == caption).click()

    return answer


def type_path(path, file_type=None):
    """An answer for a file dialog."""

    def answer(dialog):
        if file_type:
            types = dialog.findChild(QComboBox, "fileTypeCombo")
            names = [types.itemText(index) for index in range(types.count())]
            index = next(i for i, name in enumerate(names) if name.startswith(file_type))
            types.setCurrentIndex(index)
            types.activated.emit(index)
        dialog.findChild(QLineEdit, "fileNameEdit").setText(str(path))
        QTimer.singleShot(0, dialog.accept)

    return answer
