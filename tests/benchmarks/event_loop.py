"""Letting the window run between the steps of a benchmark."""

from PySide6.QtCore import QEventLoop, QTimer


def wait(seconds):
    """Unlike `QTest.qWait`, this leaves the interpreter's lock to other threads."""
    loop = QEventLoop()
    QTimer.singleShot(round(seconds * 1000), loop.quit)
    loop.exec()
