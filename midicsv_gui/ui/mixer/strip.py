"""One part's strip of the mixer."""

from functools import partial

from PySide6.QtCore import QRectF, QSize, Qt, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPaintEvent
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QVBoxLayout, QWidget

from midicsv_gui.midi import controllers as cc
from midicsv_gui.song.parts.mix import CONTROL_NAMES, MixPart, curve_of
from midicsv_gui.song.song import Song
from midicsv_gui.ui.mixer import widgets
from midicsv_gui.ui.mixer.control import Control
from midicsv_gui.ui.mixer.gesture import Gesture
from midicsv_gui.ui.settings.numbering import shown
from midicsv_gui.ui.widgets.text import plain_tooltip
from midicsv_gui.ui.widgets.theme import colours

_MARGIN = 3


class Strip(QWidget):
    chosen = Signal()
    """Its heading was clicked."""

    def __init__(self, part: MixPart, gesture: Gesture) -> None:
        super().__init__()
        self.part = part
        self._gesture = gesture
        self._number = self._title = ""
        self._colour = QColor()
        self.is_heard = True
        self.patch = widgets.PatchButton()
        self.reverb, self.chorus = widgets.Knob(cc.REVERB, "Rev"), widgets.Knob(cc.CHORUS, "Cho")
        self.pan = widgets.PanBar()
        self.volume = widgets.VolumeFader()
        self.mute, self.solo = widgets.Switch("M", "warning"), widgets.Switch("S", "accent")
        self.meter = widgets.Meter()
        self.controls: list[Control] = [self.reverb, self.chorus, self.pan, self.volume]
        self.stops: list[QWidget] = [self.patch, *self.controls, self.mute, self.solo]
        """What takes the focus, in the order of Tab."""
        self.setFont(widgets.small_font())
        self._grid, self._sends, self._switches = QGridLayout(self), QHBoxLayout(), QVBoxLayout()
        self._fill_layouts()
        self.least_sizes: dict[bool, QSize] = {}
        """The room that it needs, by whether it is low."""
        self.is_low = False
        for low in (True, False):
            self.set_low(low)
            self.least_sizes[low] = self._grid.minimumSize()
        for control in self.controls:
            control.stepped.connect(partial(self._step, control.controller))
            control.entered.connect(partial(self._enter, control.controller))
            control.paused.connect(gesture.finish_soon)
            control.finished.connect(gesture.finish)
            control.cancelled.connect(gesture.cancel)

    def set_low(self, low: bool) -> None:
        """A low strip has its fader beside the other controls, and a tall one below them."""
        if low != self.is_low:
            self.is_low = low
            self._lay_out(low)

    def show_identity(self, title: str, colour: QColor, with_port: bool) -> None:
        """`title` is the name of its track, if it has one to itself."""
        part, channel = self.part, shown(self.part.channel)
        self._number = f"{part.port}·{channel}" if with_port else str(channel)
        self._title, self._colour = title, colour
        name = f"Port {part.port}, channel {channel}" if with_port else f"Channel {channel}"
        self.setAccessibleName(f"{name}, {title}" if title else name)
        self.setToolTip(plain_tooltip(self.accessibleName()))
        roles = [
            "patch",
            *(CONTROL_NAMES[each.controller] for each in self.controls),
            "mute",
            "solo",
        ]
        for widget, role in zip(self.stops, roles, strict=True):
            widget.setAccessibleName(f"{name} {role}")
        for switch in (self.mute, self.solo):
            switch.setToolTip(switch.accessibleName())
        self._colour_controls()

    def show_switches(self, muted: bool, solo: bool, heard: bool) -> None:
        self.mute.setChecked(muted)
        self.solo.setChecked(solo)
        if heard != self.is_heard:
            self.is_heard = heard
            self._colour_controls()

    def show_patch(self, name: str) -> None:
        if name != self.patch.name:
            self.patch.name = name
            self.patch.setAccessibleDescription(name)
            self.patch.setToolTip(plain_tooltip(name))
            self.patch.update()

    def show_values(self, song: Song, tick: float, only_automated: bool = False) -> None:
        for control in self.controls:
            if only_automated and not control.is_automated:
                continue
            if self._gesture.moves(self.part, control.controller):
                control.show_value(self._gesture.value, self._gesture.span(), False)
            else:
                curve = curve_of(song, self.part, control.controller)
                index = curve.index_at(tick)
                control.show_value(curve.values.item(index), curve.span, curve.assumed.item(index))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.volume.setFocus()
        if event.position().y() < self._heading_height():
            self.chosen.emit()

    def paintEvent(self, event: QPaintEvent) -> None:
        painter, theme = widgets.painter_for(self), colours()
        widgets.fill(painter, QRectF(self.rect()), theme.base, theme.line)
        heading = QRectF(1, 1, self.width() - 2, self._heading_height() - 2)
        if event.rect().top() > heading.bottom():
            return
        widgets.fill(painter, heading, theme.tint(self.volume.colour, 0.3))
        widgets.fill(painter, QRectF(1, 1, heading.width(), 3), self.volume.colour)
        text, flags = heading.adjusted(_MARGIN, 3, -1, 0), Qt.AlignmentFlag.AlignVCenter
        bold = painter.font()
        bold.setBold(True)
        painter.setFont(bold)
        painter.setPen(theme.text if self.is_heard else theme.dim_text)
        painter.drawText(text, flags, self._number)
        text.setLeft(text.left() + painter.fontMetrics().horizontalAdvance(self._number) + 3)
        painter.setFont(self.font())
        title = self.fontMetrics().elidedText(
            self._title, Qt.TextElideMode.ElideRight, int(text.width())
        )
        painter.drawText(text, flags | Qt.TextFlag.TextSingleLine, title)

    def _step(self, controller: int, steps: int) -> None:
        self._gesture.move_by(self.part, controller, steps)

    def _enter(self, controller: int, value: int) -> None:
        self._gesture.move_to(self.part, controller, value)

    def _colour_controls(self) -> None:
        for control in self.controls:
            control.colour = (
                self._colour if self.is_heard else QColor(Qt.GlobalColor.gray).darker(115)
            )
        self.update()

    def _heading_height(self) -> int:
        return self.fontMetrics().height() + 8

    def _fill_layouts(self) -> None:
        self._sends.setSpacing(0)
        for knob in (self.reverb, self.chorus):
            self._sends.addWidget(knob, 1, Qt.AlignmentFlag.AlignHCenter)
        self._switches.setSpacing(2)
        self._switches.addStretch()
        self._switches.addWidget(self.mute)
        self._switches.addWidget(self.solo)
        self._grid.setContentsMargins(_MARGIN, self._heading_height() + 1, _MARGIN, _MARGIN)
        self._grid.setHorizontalSpacing(1)
        self._grid.setVerticalSpacing(2)
        self._grid.setColumnStretch(2, 1)
        self._grid.setRowStretch(3, 1)

    def _lay_out(self, low: bool) -> None:
        grid, sends, switches = self._grid, self._sends, self._switches
        while grid.takeAt(0):
            pass
        for box in (sends, switches):
            box.setParent(None)
        if low:
            grid.addWidget(self.patch, 0, 0, 1, 2)
            grid.addLayout(sends, 1, 0)
            grid.addLayout(switches, 1, 1)
            grid.addWidget(self.pan, 2, 0, 1, 2)
            grid.addWidget(self.volume, 0, 2, 4, 1)
            grid.addWidget(self.meter, 0, 3, 4, 1)
        else:
            grid.addWidget(self.patch, 0, 0, 1, 4)
            grid.addLayout(sends, 1, 0, 1, 4)
            grid.addWidget(self.pan, 2, 0, 1, 4)
            grid.addLayout(switches, 3, 1)
            grid.addWidget(self.volume, 3, 2)
            grid.addWidget(self.meter, 3, 3)
        grid.setColumnStretch(0, 2 * low)
        grid.setColumnMinimumWidth(2, self.volume.fontMetrics().horizontalAdvance("127~") * low)
        self.setMaximumWidth(round(grid.minimumSize().width() * (1.25 if low else 1.6)))
