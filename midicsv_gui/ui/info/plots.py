"""Song Info's plots of the selected notes, or of all."""

from functools import partial

import numpy as np
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QVBoxLayout, QWidget

from midicsv_gui.editing.notes.picked import Picked
from midicsv_gui.song.arrays import Ints, Mask, mask_of
from midicsv_gui.song.edit import Change
from midicsv_gui.song.notes.distributions import distributions
from midicsv_gui.ui.document.document import Document
from midicsv_gui.ui.document.panel_refresh import PanelRefresh
from midicsv_gui.ui.info.bar_chart import BarChart
from midicsv_gui.ui.widgets.text import dim_label
from midicsv_gui.words import counted

_REFRESH_MS = 120


class Plots(QWidget):
    """A click on a bar selects its notes but keeps the plots, so that more bars can be added."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._basis: Ints = document.selection.rows
        """The rows that were last selected in another view, from which the plots are made."""
        self.caption = dim_label()
        self.whole_song = QCheckBox("Whole song")
        self.whole_song.setToolTip("Plot all notes, and mark the selected ones among them")
        self.charts = [BarChart() for _ in range(3)]
        top = QHBoxLayout()
        top.setContentsMargins(6, 2, 0, 0)
        top.addWidget(self.caption, 1)
        top.addWidget(self.whole_song)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(2)
        layout.addLayout(top)
        for number, chart in enumerate(self.charts):
            layout.addWidget(chart, 1)
            chart.chosen.connect(partial(self._select, number))

        self._timer = PanelRefresh(self, document, _REFRESH_MS, distributions, self._refresh)
        self.whole_song.toggled.connect(self._refresh)
        document.selection.changed.connect(self._adopt)
        document.changed.connect(self._follow)
        document.readingChanged.connect(self._timer.start)

    def showEvent(self, event: QShowEvent) -> None:
        self._timer.hurry()

    def _adopt(self, source: object) -> None:
        if source is not self:
            self._basis = self._document.selection.rows
            self._timer.start()

    def _follow(self, change: Change) -> None:
        if not change.keeps_rows:
            self._basis = change.rows_after(self._basis)
        self._timer.start()

    def _plotted(self) -> Mask:
        """The notes to plot. One selected note means all, as any click in the table selects one."""
        song = self._document.song
        chosen = song.notes.among(mask_of(self._basis, len(song)))
        everything = self.whole_song.isChecked() or np.count_nonzero(chosen) < 2
        return np.ones_like(chosen) if everything else chosen

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        song, plotted = self._document.song, self._plotted()
        selected = song.notes.among(self._document.selection.mask)
        count, total = int(np.count_nonzero(plotted)), counted(len(plotted), "note")
        self.caption.setText(total if plotted.all() else f"{count:,} of {total}")
        for chart, distribution in zip(self.charts, distributions(song), strict=True):
            chart.plot(distribution, plotted, selected)

    def _select(self, chart: int, bar: int, adding: bool) -> None:
        song, selection = self._document.song, self._document.selection
        notes = self._plotted() & (distributions(song)[chart].bins == bar)
        if notes.any():
            rows = Picked.starting_at(song, song.notes.on_row[notes]).rows
            selection.set(np.r_[selection.rows, rows] if adding else rows, int(rows[0]), self)
            count = np.count_nonzero(song.notes.among(selection.mask))
            self._document.reported.emit(f"Selected {counted(int(count), 'note')}.")
            self._refresh()
