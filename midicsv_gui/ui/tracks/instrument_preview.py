"""Trying instruments on a part: each is heard at once, and what is kept is one undo step."""

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from midicsv_gui.editing.instruments import set_instrument
from midicsv_gui.song.edit import Edit
from midicsv_gui.song.parts.parts import Instrument, Part, instrument_of
from midicsv_gui.ui.document.document import Document
from midicsv_gui.ui.settings.numbering import shown
from midicsv_gui.ui.tracks.picker import InstrumentPicker


def choose_instrument(parent: QWidget, document: Document, part: Part) -> None:
    number = document.song.tracks[part.track].number
    title = f"Instrument of Track {number}, Channel {shown(part.channel)}"
    instrument = instrument_of(document.song, part)
    picker = InstrumentPicker(parent, title, instrument, part.names)
    preview = _Preview(document, part, picker)
    picker.chosen.connect(preview.use)
    picker.finished.connect(preview.end)
    picker.finished.connect(picker.deleteLater)
    picker.open()


class _Preview(QObject):
    def __init__(self, document: Document, part: Part, parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        self._part = part
        self._original = document.song.snapshot()
        self._expected = document.song.records
        self._tried = False
        self._number = document.song.tracks[part.track].number

    def use(self, instrument: Instrument) -> None:
        if self._take_back():
            edit = set_instrument(self._original, self._part, instrument)
            self._apply(edit.named("Change Instrument"))
            self._sound()

    def end(self, accepted: int) -> None:
        if not accepted:
            self._take_back()

    def _apply(self, edit: Edit) -> None:
        self._tried = self._document.apply(edit) is not None
        self._expected = self._document.song.records

    def _take_back(self) -> bool:
        """Undo the last try, leaving no Redo. False if a reload or a recording came between."""
        if self._document.song.records is not self._expected:
            self._document.reported.emit("The song has changed. Open the instruments again.")
            return False
        if self._tried:
            stack = self._document.undo_stack
            stack.undo()
            # The stack deletes an obsolete command instead of redoing it.
            stack.command(stack.index()).setObsolete(True)
            stack.redo()
            self._tried = False
            self._expected = self._document.song.records
        return True

    def _sound(self) -> None:
        """Sound the part as it starts: at the cursor it may have gone on to another instrument."""
        part, records = self._part, self._original.records
        chosen = 0 if part.program_row is None else records.time.item(part.program_row)
        self._document.instrumentTried.emit(self._number, part.channel, max(part.start, chosen))
