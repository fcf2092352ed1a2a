"""Choosing a part's patch: by bank or General MIDI family, by searching, or by its numbers."""

import re
from collections.abc import Sequence

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import (
    QDialog,
    QGridLayout,
    QHBoxLayout,
    QLabel,
    QListWidget,
    QSizePolicy,
    QSpinBox,
    QWidget,
)

from midicsv_gui.midi.instruments.definition import Patch
from midicsv_gui.midi.instruments.part_names import PartNames
from midicsv_gui.midi.name_parsing import has_words
from midicsv_gui.song.parts.parts import Instrument
from midicsv_gui.ui.settings.numbering import shown
from midicsv_gui.ui.widgets.buttons import ok_cancel_buttons
from midicsv_gui.ui.widgets.search_list import DetailList, SearchField
from midicsv_gui.ui.widgets.text import dim_label
from midicsv_gui.ui.widgets.theme import number_font

_UNSET = -1
_MOST_LISTED = 2000
_OTHER_NAMES = "Playback > Output > Instrument Definition chooses other names."


class InstrumentPicker(QDialog):
    chosen = Signal(object)
    """With the `Instrument`, at every step, so that it can be heard before OK."""

    def __init__(
        self, parent: QWidget, title: str, instrument: Instrument, names: PartNames
    ) -> None:
        """`names` are the part's, with the instrument that it has now."""
        super().__init__(parent)
        self.setWindowTitle(title)
        self._first = self._instrument = instrument
        self._names = names
        self._patches = list(filter(names.suits, names.patches))
        self._groups: dict[str, list[Patch]] = {}
        for patch in sorted(self._patches, key=lambda each: each.is_kit != names.sound.drums):
            self._groups.setdefault(patch.group or "Patches", []).append(patch)
        self._listed: Sequence[Patch] = ()
        self._picked = next(filter(self._is_played, self._patches), None)

        self.families = QListWidget()
        self.families.setAccessibleName("Bank or family")
        self.families.addItems(list(self._groups))
        self.programs = DetailList("Patch")
        self.programs.setFont(number_font())
        self.search = SearchField(self.programs, "Search by name, bank or number")
        self.program = _number_box(shown(0), shown(127))
        self.bank_msb, self.bank_lsb = _bank_box("0"), _bank_box("32")
        self.remark = dim_label()
        self._lay_out()
        self._show_instrument()

        self.families.currentTextChanged.connect(self._show_group)
        self.families.setCurrentRow(self._opening_group())
        self.search.textEdited.connect(self._show_matches)
        self.programs.itemSelectionChanged.connect(self._choose_patch)
        self.programs.itemDoubleClicked.connect(self.accept)
        for box in (self.program, self.bank_msb, self.bank_lsb):
            box.valueChanged.connect(self._choose_numbers)
        self.search.setFocus()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        for each in (self.families, self.programs):
            each.scrollTo(each.currentIndex(), QListWidget.ScrollHint.PositionAtCenter)

    def _lay_out(self) -> None:
        buttons = ok_cancel_buttons(self)
        numbers = QHBoxLayout()
        boxes = {"&Program": self.program, "Bank &MSB": self.bank_msb, "&LSB": self.bank_lsb}
        for caption, box in boxes.items():
            label = QLabel(caption)
            label.setBuddy(box)
            numbers.addWidget(label)
            numbers.addWidget(box, 1)
        self.remark.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        definition = self._names.definition
        source = dim_label(
            f"Names: {definition.name[:50] if definition else 'General MIDI, GS and XG'}"
        )
        source.setToolTip(_OTHER_NAMES)
        layout = QGridLayout(self)
        layout.addWidget(self.search, 0, 0, 1, 3)
        layout.addWidget(self.families, 1, 0, 3, 1)
        layout.addWidget(self.programs, 1, 1, 1, 2)
        layout.addLayout(numbers, 2, 1, 1, 2)
        layout.addWidget(self.remark, 3, 1, 1, 2)
        layout.addWidget(source, 4, 0, 1, 2)
        layout.addWidget(buttons, 4, 2)
        layout.setColumnStretch(1, 1)
        letter = self.fontMetrics().averageCharWidth()
        widest = self.families.sizeHintForColumn(0) + 4 * letter
        self.families.setFixedWidth(min(max(widest, 26 * letter), 44 * letter))
        self.families.setMinimumHeight(self.families.sizeHintForRow(0) * 22)
        self.programs.setMinimumWidth(60 * letter)
        QWidget.setTabOrder(self.search, self.families)

    @property
    def _current(self) -> PartNames:
        """The names with the instrument as chosen so far."""
        # A bank byte that the part's own track never set may come from another track.
        pairs = zip(self._instrument[1:], self._first[1:], strict=True)
        bank = (_UNSET if now is None and first is not None else now for now, first in pairs)
        return self._names.with_program(self._instrument.program or 0, *bank)

    def _is_played(self, patch: Patch) -> bool:
        played = None if self._instrument.program is None else self._current.patch
        if played is None or (played.name, played.program) != (patch.name, patch.program):
            return False
        return self._current.bank_for(patch) == (None, None)

    def _opening_group(self) -> int:
        """The group of the part's patch or, for a variation that is not listed, of its program."""
        patch = self._picked or self._names.patch
        return list(self._groups).index(patch.group) if patch and patch.group in self._groups else 0

    def _show_group(self, group: str) -> None:
        if group:
            self.search.clear()
            self._list(self._groups[group], with_groups=False)

    def _show_matches(self, text: str) -> None:
        self._show_instrument()
        if not text.strip():
            self.families.setCurrentRow(self._opening_group())
            return
        self.families.setCurrentRow(-1)
        every = [patch for patches in self._groups.values() for patch in patches]
        by_number = [each for each in every if text.strip() == str(shown(each.program))]
        by_name = [each for each in every if has_words(each.name, text)]
        by_group = [each for each in every if _describes(text, f"{each.name} {each.group}")]
        found = {id(each): each for each in by_number + by_name + by_group}
        self._list(list(found.values()), with_groups=True)
        if self._listed and not self.programs.selectedItems():
            self.remark.setText(f"Enter takes {self._listed[0].name}. Down lets you hear each.")

    def _list(self, patches: Sequence[Patch], with_groups: bool) -> None:
        self._listed = patches[:_MOST_LISTED]
        with_banks = self._names.definition is not None or any(each.bank_lsb for each in patches)
        lines = []
        for patch in self._listed:
            number = str(shown(patch.program)).rjust(3, "\N{FIGURE SPACE}")
            details = patch.group * with_groups, _bank_text(patch) * with_banks
            lines.append((f"{number}  {patch.name}", "   ".join(filter(None, details))))
        self.programs.show_lines(lines)
        self._mark_picked()

    def _mark_picked(self) -> None:
        row = next((n for n, patch in enumerate(self._listed) if patch is self._picked), -1)
        with QSignalBlocker(self.programs):
            self.programs.setCurrentRow(row)

    def _choose_patch(self) -> None:
        """Choose the selected patch, keeping the song's bank selects unless it needs others."""
        if not self.programs.selectedItems():
            return
        self._picked = patch = self._listed[self.programs.currentRow()]
        base = self._instrument if patch.bank == (None, None) else self._first
        pairs = zip(self._names.bank_for(patch), base[1:], strict=True)
        self._choose(
            Instrument(patch.program, *(old if new is None else new for new, old in pairs))
        )

    def _choose_numbers(self) -> None:
        bank = (box.value() for box in (self.bank_msb, self.bank_lsb))
        program = self.program.value() - shown(0)
        self._picked = None
        self._choose(Instrument(program, *(None if n == _UNSET else n for n in bank)))
        self._picked = next(filter(self._is_played, self._patches), None)
        self._mark_picked()

    def _choose(self, instrument: Instrument) -> None:
        changed, self._instrument = instrument != self._instrument, instrument
        self._show_instrument()
        if changed:
            self.chosen.emit(instrument)

    def _show_instrument(self) -> None:
        program, *bank = self._instrument
        values = shown(program or 0), *(_UNSET if n is None else n for n in bank)
        for box, value in zip((self.program, self.bank_msb, self.bank_lsb), values, strict=True):
            with QSignalBlocker(box):
                box.setValue(value)
        current, remark = self._current, "No instrument set"
        if self._picked and current.patch_name != self._picked.name:
            remark = "The definition gives no bank number for this patch."
        elif program is not None:
            remark = current.patch_name + ", not in the definition" * current.patch_is_missing
        self.remark.setText(remark)

    def accept(self) -> None:
        """Enter after a search takes the first match."""
        if self.search.text() and not self.programs.selectedItems():
            self.programs.setCurrentRow(0)
        super().accept()


def _describes(text: str, names: str) -> bool:
    """Whether the names have the search's words. Numbers match whole: 4 does not find 24."""
    numbers = (word for word in text.split() if word.isdecimal())
    return has_words(names, text) and all(re.search(rf"(?<!\d)0*{n}(?!\d)", names) for n in numbers)


def _bank_text(patch: Patch) -> str:
    if patch.bank == (None, None):
        return ""
    return ":".join("–" if byte is None else str(byte) for byte in patch.bank)


def _number_box(lowest: int, highest: int) -> QSpinBox:
    box = QSpinBox(minimum=lowest, maximum=highest)
    box.setKeyboardTracking(False)
    return box


def _bank_box(controller: str) -> QSpinBox:
    box = _number_box(_UNSET, 127)
    box.setSpecialValueText("Not set")
    box.setToolTip(f"Controller {controller}")
    return box
