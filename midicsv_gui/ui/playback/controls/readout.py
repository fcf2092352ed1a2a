"""The position and the tempo, in the toolbar."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QHBoxLayout, QLabel, QWidget

from midicsv_gui.editing.conductor import Mark
from midicsv_gui.song.kinds import Kind
from midicsv_gui.song.timing.tempo import format_seconds
from midicsv_gui.ui.document.document import Document
from midicsv_gui.ui.shell.shell import Shell
from midicsv_gui.ui.widgets.delay import Delay
from midicsv_gui.ui.widgets.text import RIGHT, dim_label, plain_label
from midicsv_gui.ui.widgets.theme import number_font

_REFRESH_MS = 60
"""Digits that change faster cannot be read, and repainting them is not free."""


class Readout(QWidget):
    def __init__(self, shell: Shell) -> None:
        super().__init__()
        self._shell = shell
        layout = QHBoxLayout(self)
        layout.setContentsMargins(2, 0, 6, 0)
        self.bars = self._field(plain_label(), "Position in bars, beats and ticks", "0000:00:000")
        self.time = self._field(plain_label(), "Position in minutes and seconds", "000:00.0")
        self.tempo = self._field(dim_label(), "Tempo of the song here", "000.0 BPM")
        self.tempo.setToolTip("Tempo of the song here. Click to change it.")
        self.tempo.setCursor(Qt.CursorShape.PointingHandCursor)
        for label in (self.bars, self.time, self.tempo):
            layout.addWidget(label)
        self._timer = Delay(self, _REFRESH_MS, self._refresh)
        shell.documentAdded.connect(self._watch)
        shell.currentChanged.connect(self._refresh)
        self._refresh()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        on_tempo = self.tempo.geometry().contains(event.position().toPoint())
        if on_tempo and event.button() == Qt.MouseButton.LeftButton:
            from midicsv_gui.ui.document.mark_editor import MarkEditor

            document = self._shell.document
            mark = Mark.in_force(
                document.song, Kind.TEMPO, document.now, document.active_track.value
            )
            below = self.tempo.mapToGlobal(self.tempo.rect().bottomLeft())
            MarkEditor(self._shell.page, document, mark).open_at(below)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        """Taking the press keeps the toolbar from it, and brings the release here."""

    def _field(self, label: QLabel, name: str, widest: str) -> QLabel:
        label.setFont(number_font())
        label.setAlignment(RIGHT)
        # With a fixed size, new text does not lay the whole toolbar out again.
        metrics = label.fontMetrics()
        label.setFixedSize(metrics.horizontalAdvance(widest) + 2, metrics.height() + 4)
        label.setAccessibleName(name)
        label.setToolTip(name)
        return label

    def _watch(self, document: Document) -> None:
        for value in (document, document.cursor, document.active_track):
            value.changed.connect(self._timer.request)
        document.slow_playhead.due.connect(self._refresh)

    def _refresh(self) -> None:
        self.setEnabled(self._shell.has_song)
        texts = ("1:1:000", "0:00.0", "")
        if self._shell.has_song:
            document = self._shell.document
            tick, track = document.now, document.active_track.value
            tempo = document.song.tempo_map(track)
            texts = (
                document.song.bar_map(track).format(tick),
                format_seconds(tempo.seconds(tick), 1),
                f"{tempo.bpm(tick):.1f}".removesuffix(".0") + " BPM",
            )
        for label, text in zip((self.bars, self.time, self.tempo), texts, strict=True):
            label.setText(text)
