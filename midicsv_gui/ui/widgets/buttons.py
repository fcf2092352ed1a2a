"""Buttons that several dialogs and panels have alike."""

from collections.abc import Callable

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QToolButton

from midicsv_gui.ui.widgets.icons import icon

_Standard = QDialogButtonBox.StandardButton


def ok_cancel_buttons(dialog: QDialog) -> QDialogButtonBox:
    buttons = QDialogButtonBox(_Standard.Ok | _Standard.Cancel)
    buttons.accepted.connect(dialog.accept)
    buttons.rejected.connect(dialog.reject)
    return buttons


def close_button(dialog: QDialog, *actions: tuple[str, Callable[[], None]]) -> QDialogButtonBox:
    """Each action is the caption and the slot of a further button, which leaves the dialog open."""
    buttons = QDialogButtonBox(_Standard.Close)
    buttons.rejected.connect(dialog.reject)
    for caption, slot in actions:
        buttons.addButton(caption, QDialogButtonBox.ButtonRole.ActionRole).clicked.connect(slot)
    return buttons


def icon_button(icon_name: str, tip: str, slot: Callable[[], object]) -> QToolButton:
    button = QToolButton(autoRaise=True)
    button.setIcon(icon(icon_name))
    button.setToolTip(tip)
    button.setAccessibleName(tip)
    button.clicked.connect(lambda: slot())
    return button
