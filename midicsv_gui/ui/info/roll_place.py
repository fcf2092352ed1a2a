"""Where on a piano roll's scan a tick lies."""

from PySide6.QtWidgets import QFormLayout, QLabel, QSpinBox, QWidget

from midicsv_gui.song.player_piano import PianoRoll
from midicsv_gui.ui.document.document import Document
from midicsv_gui.ui.widgets.text import dim_label, plain_label

_LAST_TICK = 2**31 - 1


def caption(text: str) -> QLabel:
    """A label as wide as the widest caption, so that the forms of Song Info line up."""
    label = dim_label(text)
    label.setMinimumWidth(label.fontMetrics().horizontalAdvance("Image row "))
    return label


class RollPlace(QWidget):
    """The image row and speed at a tick, which is typed or follows the cursor and selection."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._roll: PianoRoll | None = None
        self.tick = QSpinBox(maximum=_LAST_TICK, value=0)
        self.tick.setAccessibleName("Tick")
        self.answer = plain_label()
        form = QFormLayout(self)
        form.setContentsMargins(0, 0, 0, 0)
        form.setVerticalSpacing(3)
        form.addRow(caption("At tick"), self.tick)
        form.addRow(caption("Image row"), self.answer)
        self.tick.valueChanged.connect(self._answer)
        document.cursor.changed.connect(self._follow_cursor)
        document.selection.changed.connect(self._follow_selection)
        self._follow_cursor()

    def show_roll(self, roll: PianoRoll | None) -> None:
        self._roll = roll
        self.setVisible(roll is not None)
        self._answer()

    def _follow_cursor(self) -> None:
        self.tick.setValue(min(self._document.cursor.value, _LAST_TICK))

    def _follow_selection(self) -> None:
        row = self._document.selection.current
        if row is not None and (time := self._document.song.records.time.item(row)) >= 0:
            self.tick.setValue(min(time, _LAST_TICK))

    def _answer(self) -> None:
        if self._roll is None:
            return
        tick, first = self.tick.value(), self._roll.first_hole
        row = "No @FIRST_HOLE" if first is None else f"{first + tick:,}"
        self.answer.setText(f"{row}, {self._roll.feet_per_minute(tick):.2f} ft/min")
