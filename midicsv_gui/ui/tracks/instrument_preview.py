"""Trying instruments on a part: each is heard at once, and what is kept is one undo step."""

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from midicsv_gui.editing.instruments import set_instrument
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
        self._number = document.song.tracks[part.track].number

    def use(self, instrument: Instrument) -> None:
        if self._document.song.records is not self._expected:
            # A reload or a recording has come between.
            self._document.reported.emit("The song has changed. Open the instruments again.")
            return
        edit = set_instrument(self._original, self._part, instrument)
        self._document.try_out(edit.named("Change Instrument"))
        self._expected = self._document.song.records
        self._sound()

    def end(self, accepted: int) -> None:
        self._document.keep_trial() if accepted else self._document.drop_trial()

    def _sound(self) -> None:
        """Sound the part as it starts: at the cursor it may have gone on to another instrument."""
        part, records = self._part, self._original.records
        chosen = 0 if part.program_row is None else records.time.item(part.program_row)
        self._document.instrumentTried.emit(self._number, part.channel, max(part.start, chosen))
