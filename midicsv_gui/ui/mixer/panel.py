"""A strip for each part of a song, showing the mix at the cursor or the playhead."""

import time
from functools import partial
from itertools import pairwise

import numpy as np
from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QHideEvent, QKeyEvent, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QApplication, QFrame, QHBoxLayout, QScrollArea, QWidget

from midicsv_gui.midi import controllers as cc
from midicsv_gui.song.parts.activity import Activity
from midicsv_gui.song.parts.history import LAST_ROW, moments
from midicsv_gui.song.parts.mix import CONTROL_NAMES, MixPart, curve_of, mix_parts
from midicsv_gui.song.parts.part_state import PartState
from midicsv_gui.song.parts.sound_names import names_of_state
from midicsv_gui.song.records import Records
from midicsv_gui.song.song import Song
from midicsv_gui.ui.document.document import Document
from midicsv_gui.ui.document.panel_refresh import PanelRefresh
from midicsv_gui.ui.mixer.gesture import Gesture
from midicsv_gui.ui.mixer.strip import Strip
from midicsv_gui.ui.mixer.switches import Switches
from midicsv_gui.ui.settings.numbering import FIRST_NUMBER
from midicsv_gui.ui.widgets.text import dim_label

Key, Modifier = Qt.Key, Qt.KeyboardModifier

_FRAME_SECONDS = 0.06
_AFTER_EDIT_MS = 40
"""Lets the view that made an edit paint first, and a run of edits be read once."""
_SIDEWAYS = {Key.Key_Left: -1, Key.Key_Right: 1}


def _derive(song: Song) -> None:
    """What the strips show, as far as it takes a look at the whole song."""
    for part in mix_parts(song):
        for controller in (*CONTROL_NAMES, cc.EXPRESSION):
            curve_of(song, part, controller)


class MixerPanel(QScrollArea):
    """It has no clock of its own, and reads nothing while it is hidden."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.strips: list[Strip] = []
        self.gesture = Gesture(document, self)
        self._switches = Switches(document, [])
        self._heard: list[list[int]] = []
        self._activity = Activity(document.song)
        self._read: Records | None = None
        """The records that the strips were made for."""
        self._last_frame = 0.0
        self._expressions: dict[int, int] = {}
        self._named: object = None
        """When each part last got the sound whose name is shown."""
        self._empty = dim_label("The mixer has a strip for each channel that has notes.")
        self._row = QHBoxLayout()
        self._lay_out()
        self._stale = PanelRefresh(self, document, _AFTER_EDIT_MS, _derive, self.refresh)
        for source in (document, document.active_track, document.tracks, FIRST_NUMBER):
            source.changed.connect(self._refresh_soon)
        document.readingChanged.connect(self._refresh_soon)
        for channels in (document.muted_parts, document.solo_parts):
            channels.changed.connect(self._refresh_soon)
        document.cursor.changed.connect(self._follow_cursor)
        document.playhead.changed.connect(self._follow_playhead)
        document.slow_playhead.due.connect(self._show_patches)
        self.gesture.moved.connect(self._show_gesture)

    def refresh(self) -> None:
        self._stale.stop()
        document, song = self._document, self._document.song
        parts = mix_parts(song)
        if song.format == 2:
            parts = [part for part in parts if document.active_track.value in part.tracks]
        self._fit_strips(parts)
        self._read, self._switches = song.records, Switches(document, parts)
        with_port = len({part.port for part in parts}) > 1
        for strip in self.strips:
            track = strip.part.tracks[0]
            is_own = self._switches.has_own_tracks(strip.part)
            title = song.track_name(track)[:80].strip() if is_own else ""
            colour = document.tracks.part_colour(track, strip.part.channel)
            strip.show_identity(title, colour, with_port)
        self._named = None
        self._show_switches()
        self._follow_cursor()

    def focus_active_part(self) -> None:
        self.refresh()
        active = self._document.active_track.value
        strips = [strip for strip in self.strips if active in strip.part.tracks] or self.strips
        (strips[0].volume if strips else self).setFocus()

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._shape_strips()
        super().resizeEvent(event)

    def hideEvent(self, event: QHideEvent) -> None:
        self._stale.stop()
        self.gesture.finish()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Left and Right go from strip to strip, and M and S switch the one that has the focus."""
        strip = watched.parent()
        if not isinstance(strip, Strip) or not isinstance(watched, QWidget):
            return super().eventFilter(watched, event)
        if event.type() == QEvent.Type.FocusIn:
            self._make_current(strip)
        pressed = event.type() == QEvent.Type.KeyPress
        if not isinstance(event, QKeyEvent) or event.type() == QEvent.Type.KeyRelease:
            return False
        plain = not event.modifiers() & ~(Modifier.KeypadModifier | Modifier.ShiftModifier)
        if not plain or event.key() not in (*_SIDEWAYS, Key.Key_M, Key.Key_S):
            return False
        event.accept()
        if pressed and event.key() in _SIDEWAYS:
            place = self.strips.index(strip) + _SIDEWAYS[Key(event.key())]
            self.strips[place % len(self.strips)].stops[strip.stops.index(watched)].setFocus()
        elif pressed:
            (strip.mute if event.key() == Key.Key_M else strip.solo).click()
        return True

    def _lay_out(self) -> None:
        self._row.setContentsMargins(2, 1, 2, 2)
        self._row.setSpacing(2)
        self._row.addWidget(self._empty, 1000, Qt.AlignmentFlag.AlignCenter)
        self._row.addStretch()
        content = QWidget()
        content.setLayout(self._row)
        self.setWidget(content)
        self.setWidgetResizable(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setAccessibleName("Mixer")

    def _fit_strips(self, parts: list[MixPart]) -> None:
        while len(self.strips) > len(parts):
            self._row.removeWidget(strip := self.strips.pop())
            strip.hide()
            strip.deleteLater()
        for part in parts[len(self.strips) :]:
            self.strips.append(strip := self._new_strip(part))
            self._row.insertWidget(len(self.strips) - 1, strip, 1000)
            strip.show()
        for strip, part in zip(self.strips, parts, strict=True):
            strip.part = part
        self._empty.setVisible(not parts)
        if parts:
            self._shape_strips()
            if not any(
                strip.volume.focusPolicy() & Qt.FocusPolicy.TabFocus for strip in self.strips
            ):
                self._make_current(self.strips[0])

    def _shape_strips(self) -> None:
        """Low strips are wider, so a song of many parts has tall ones and needs their height."""
        if not self.strips:
            return
        least, margins = self.strips[0].least_sizes, self._row.contentsMargins()
        low, tall = (least[each].grownBy(margins) for each in (True, False))
        # A new panel has yet to be given the width of its dock.
        width = (self.parentWidget() or self).width()
        fits = len(self.strips) * (least[True].width() + self._row.spacing()) < width
        self.setMinimumHeight((low if fits else tall).height())
        for strip in self.strips:
            strip.set_low(fits and self.height() < tall.height())

    def _new_strip(self, part: MixPart) -> Strip:
        strip = Strip(part, self.gesture)
        for widget in strip.stops:
            widget.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
            widget.installEventFilter(self)
        strip.chosen.connect(partial(self._activate, strip))
        strip.patch.clicked.connect(partial(self._choose_patch, strip))
        strip.mute.clicked.connect(partial(self._mute, strip))
        strip.solo.clicked.connect(partial(self._solo, strip))
        return strip

    def _make_current(self, current: Strip) -> None:
        """Tab goes through one strip and then leaves the mixer."""
        for strip in self.strips:
            policy = Qt.FocusPolicy.StrongFocus if strip is current else Qt.FocusPolicy.ClickFocus
            for widget in strip.stops:
                widget.setFocusPolicy(policy)
        for before, after in pairwise(current.stops):
            QWidget.setTabOrder(before, after)
        self.ensureWidgetVisible(current, 0, 0)

    def _activate(self, strip: Strip) -> None:
        self._document.set_part(strip.part.tracks[0], strip.part.channel)

    def _choose_patch(self, strip: Strip) -> None:
        self._document.instrumentRequested.emit(strip.part.tracks[0], strip.part.channel)

    def _mute(self, strip: Strip) -> None:
        self._switches.toggle_mute(strip.part)
        self._show_switches()

    def _solo(self, strip: Strip) -> None:
        alone = QApplication.keyboardModifiers() & (Modifier.ShiftModifier | Modifier.AltModifier)
        self._switches.toggle_solo(strip.part, bool(alone))
        self._show_switches()

    @property
    def _is_current(self) -> bool:
        return self.isVisible() and self._read is self._document.song.records

    def _refresh_soon(self) -> None:
        if self.isVisible() and not self._stale.isActive():
            self._stale.start()

    def _follow_cursor(self) -> None:
        self._show_patches()
        self._show_values()

    def _follow_playhead(self) -> None:
        stopped = self._document.playhead.value is None
        if stopped or time.monotonic() - self._last_frame >= _FRAME_SECONDS:
            self._last_frame = time.monotonic()
            self._show_values(only_automated=not stopped)

    def _show_gesture(self) -> None:
        if not self._is_current:
            self._refresh_soon()
            return
        held = self.gesture.fader.curve.part.number if self.gesture.fader else None
        for strip in self.strips:
            if held in (None, strip.part.number):
                strip.show_values(self._document.song, self._document.now)

    def _show_switches(self) -> None:
        switches = self._switches
        self._heard = switches.heard_tracks()
        for strip, heard in zip(self.strips, self._heard, strict=True):
            strip.show_switches(
                switches.is_muted(strip.part), switches.is_solo(strip.part), bool(heard)
            )

    def _show_values(self, only_automated: bool = False) -> None:
        if not self._is_current:
            return
        song, tick = self._document.song, self._document.now
        levels = {} if self._document.playhead.value is None else self._activity.levels(tick)
        for strip, heard in zip(self.strips, self._heard, strict=True):
            strip.show_values(song, tick, only_automated)
            level = max((levels.get((track, strip.part.channel), 0) for track in heard), default=0)
            level *= self._expressions.get(strip.part.number, 127)
            strip.meter.show_level(level * strip.volume.value() / 127**2)

    def _state(self) -> PartState:
        tick = self._document.now
        parts, ticks = np.array([(s.part.number, s.part.within(tick)) for s in self.strips]).T
        return PartState.at(self._document.song, parts, moments(ticks, LAST_ROW))

    def _show_patches(self) -> None:
        if not self._is_current or not self.strips:
            return
        state = self._state()
        # What is unset comes out as 127.
        expressions = state.controller(cc.EXPRESSION) % 128
        self._expressions = dict(zip(state.part.tolist(), expressions.tolist(), strict=True))
        named = np.r_[state.program_moment, state.reset_moment, state.is_drum].tolist()
        if named == self._named:
            return
        self._named, tracks = named, [strip.part.tracks[0] for strip in self.strips]
        names, which = names_of_state(self._document.song, state, tracks)
        for strip, index in zip(self.strips, which.tolist(), strict=True):
            strip.show_patch(names[index].patch_name or "No patch")
