"""The dialog of a transform: its fields, what they would do, and how that would sound."""

from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QPushButton, QVBoxLayout

from midicsv_gui.song.arrays import Mask
from midicsv_gui.song.edit import Change
from midicsv_gui.song.kinds import is_event
from midicsv_gui.song.notes.pairing import is_note, with_partners
from midicsv_gui.song.song import Song
from midicsv_gui.transforms.declaration import Reach, Transform
from midicsv_gui.transforms.generators.generators import blank_song
from midicsv_gui.ui.document.document import Document
from midicsv_gui.ui.document.outcomes import apply_outcome
from midicsv_gui.ui.shell.shell import Shell
from midicsv_gui.ui.transforms.form import ParameterForm
from midicsv_gui.ui.transforms.planner import Plan, Planner
from midicsv_gui.ui.transforms.remarks import Remarks, explanation
from midicsv_gui.ui.widgets.buttons import ok_cancel_buttons
from midicsv_gui.ui.widgets.icons import icon
from midicsv_gui.ui.widgets.notice import Level
from midicsv_gui.ui.widgets.text import dim_label
from midicsv_gui.words import counted

Button = QDialogButtonBox.StandardButton


class TransformDialog(QDialog):
    def __init__(self, shell: Shell, transform: Transform[Any]) -> None:
        """A generator may be chosen with no song open. It gets a new one, which Cancel closes."""
        super().__init__(shell)
        self._shell = shell
        self._transform = transform
        self._is_new = not shell.has_song
        if self._is_new:
            shell.add_document(Document(blank_song()))
        self._document = shell.document
        self._apply_when_planned = False
        self._planner = Planner(self)
        self._planner.planned.connect(self._show_plan)
        self._planner.refused.connect(self._show_refusal)

        self.form = ParameterForm(transform)
        self.form.offer_range(*_range_in_hand(self._document))
        self.scope = QComboBox()
        self.remarks = Remarks("What will change", lines=3)
        self.listen = QPushButton(icon("play"), "&Listen", autoDefault=False)
        self.listen.setCheckable(True)
        self.buttons = ok_cancel_buttons(self)
        self._lay_out()
        self.form.changed.connect(self._replan)
        self.scope.currentIndexChanged.connect(self._replan)
        self._document.changed.connect(self._replan)
        self._document.playhead.changed.connect(self._follow_playing)
        self.listen.toggled.connect(self._sound)
        self.remarks.say([("info", "Working out what would change…")])
        self._planner.request(self._work(), at_once=True)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if self.form.fields:
            next(iter(self.form.fields.values())).select()

    def accept(self) -> None:
        if self._planner.plan is None:
            self._apply_when_planned = True
            self._planner.request(self._work(), at_once=True)
            return
        outcome, _ = self._planner.plan
        self.form.remember()
        self._document.changed.disconnect(self._replan)
        super().accept()
        change = apply_outcome(self._document, outcome)
        if change is not None and self._transform.reach is Reach.GENERATOR:
            rows = change.inserted_rows
            self._document.selection.set(rows[is_note(change.after)[rows]])

    def done(self, result: int) -> None:
        self._planner.stop()
        self.listen.setChecked(False)
        super().done(result)
        if self._is_new and not result and self._shell.has_song:
            self._shell.remove_document(self._document)

    def _lay_out(self) -> None:
        self.setWindowTitle(self._transform.title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setMinimumWidth(460)
        if self._transform.reach is Reach.SELECTION:
            self._offer_scopes()
        self.listen.setToolTip("Play the song as it would be")
        self.buttons.button(Button.Ok).setText("Apply")
        self.buttons.addButton(self.listen, QDialogButtonBox.ButtonRole.ResetRole)
        if self.form.fields:
            defaults = self.buttons.addButton("&Defaults", QDialogButtonBox.ButtonRole.ResetRole)
            defaults.clicked.connect(self.form.restore_defaults)
        layout = QVBoxLayout(self)
        layout.setSpacing(10)
        layout.addWidget(explanation(self._transform.description))
        layout.addWidget(self.form)
        result = QVBoxLayout()
        result.setSpacing(3)
        result.addWidget(dim_label("The result, if applied"))
        result.addWidget(self.remarks)
        layout.addLayout(result)
        layout.addStretch()
        layout.addWidget(self.buttons)

    def _offer_scopes(self) -> None:
        document = self._document
        if selected := len(document.selection):
            notes = int(document.song.notes.among(document.selection.mask).sum())
            amount = counted(notes, "note") if notes else counted(selected, "record")
            self.scope.addItem(f"The selection ({amount})", "selection")
        self.scope.addItem(f"Track {document.active_track.value}", "track")
        self.scope.addItem("The whole song", "song")
        if not is_event(document.song.records.kind[document.selection.rows]).any():
            self.scope.setCurrentIndex(self.scope.findData("song"))
        self.scope.setAccessibleName("Apply to")
        self.form.rows.addRow("Apply &to:", self.scope)

    def _selected(self) -> Mask | None:
        document = self._document
        in_track: Mask = document.song.records.track == document.active_track.value
        scopes = {"selection": document.selection.mask, "track": in_track}
        return scopes.get(self.scope.currentData())

    def _work(self) -> "partial[Plan]":
        song = self._document.song.snapshot()
        return partial(_plan, self._transform, song, self._selected(), self.form.values())

    def _replan(self) -> None:
        self._apply_when_planned = False
        self.buttons.button(Button.Ok).setEnabled(True)
        self._planner.request(self._work())

    def _show_plan(self) -> None:
        assert self._planner.plan is not None
        outcome, change = self._planner.plan
        if self._apply_when_planned:
            self.accept()
            return
        remarks: list[tuple[Level, str]] = [("info", outcome.summary)]
        remarks += [("warning", omission.text) for omission in outcome.omissions]
        if not change.inverse:
            remarks.append(("info", "The song stays as it is."))
        self.remarks.say(remarks)
        if self.listen.isChecked():
            self._sound()

    def _show_refusal(self, reason: str) -> None:
        self._apply_when_planned = False
        self.remarks.say([("error", reason)])
        self.buttons.button(Button.Ok).setEnabled(False)

    def _follow_playing(self) -> None:
        if self._document.playhead.value is None:
            self.listen.setChecked(False)

    def _sound(self) -> None:
        self.listen.setIcon(icon("stop" if self.listen.isChecked() else "play"))
        if not self.listen.isChecked():
            self._document.previewRequested.emit(None, 0)
        elif self._planner.plan is not None:
            _, change = self._planner.plan
            song = Song(change.after, self._document.song.container)
            song.mark_drums(self._document.song.drum_marks)
            tick = _where_to_listen(song, change, self._document.cursor.value)
            self._document.previewRequested.emit(song, tick)


def _plan(
    transform: Transform[Any], song: Song, selected: Mask | None, values: dict[str, Any]
) -> Plan:
    outcome = transform.plan(song, selected, **values)
    return outcome, outcome.edit.apply(song.records)


def _where_to_listen(song: Song, change: Change, cursor: int) -> int:
    """The tick to play from: the cursor if it is among the changes, else the first one's bar."""
    touched = change.after.take(change.new_rows)
    if not len(touched):
        touched = change.before.take(change.old_rows)
    times = touched.time[is_event(touched.kind) & (touched.time >= 0)]
    if not len(times) or times.min() <= cursor < times.max():
        return cursor
    return int(song.bar_map().bar_start(times.min()))


def _range_in_hand(document: Document) -> tuple[str, str, str]:
    """The start and end of the range to offer, and the cursor, as positions.

    The range is the loop, or else the span of the selection, or else a bar from the cursor.
    """
    bars = document.song.bar_map()
    times = document.song.records.time[
        with_partners(document.song.partner, document.selection.rows)
    ]
    times = times[times >= 0]
    start = document.cursor.value
    bar, beat, ticks = bars.position(start)
    end = int(bars.tick_of(bar + 1, beat, ticks))
    if document.loop.value is not None:
        start, end = document.loop.value
    elif len(times) and times.min() < times.max():
        start, end = int(times.min()), int(times.max())
    return bars.format(start), bars.format(end), bars.format(document.cursor.value)
