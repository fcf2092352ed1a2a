"""Showing a file's text as text: Qt reads markup in labels and tooltips, and & in menus."""

import html

from PySide6.QtCore import Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QLabel

RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
"""How numbers are aligned."""


def plain_label(text: str = "") -> QLabel:
    label = QLabel()
    label.setTextFormat(Qt.TextFormat.PlainText)
    label.setText(text)
    return label


def dim_label(text: str = "") -> QLabel:
    """A label in a quiet colour, for captions and hints."""
    label = plain_label(text)
    label.setForegroundRole(QPalette.ColorRole.PlaceholderText)
    return label


def plain_tooltip(text: str) -> str:
    if not text:
        return ""
    wrapping = "pre" if max(map(len, text.splitlines())) <= 80 else "pre-wrap"
    return f"<p style='white-space:{wrapping}'>{html.escape(text)}</p>"


def plain_caption(text: str) -> str:
    """Escape the text for a menu, a button or a tab, where & marks a mnemonic."""
    return text.replace("&", "&&")
