"""Working a piano roll with mouse and keys, in terms of ticks and pitches."""

import numpy as np
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QHelpEvent, QKeySequence, QTextDocumentFragment, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QToolTip

from midicsv_gui.song.kinds import Kind

NONE = Qt.KeyboardModifier.NoModifier
SHIFT = Qt.KeyboardModifier.ShiftModifier
CTRL = Qt.KeyboardModifier.ControlModifier
ALT = Qt.KeyboardModifier.AltModifier
LEFT = Qt.MouseButton.LeftButton


def notes(*spans, channel=0, velocity=90):
    """The events of notes given as (start, end, pitch), in time order, for `song_of`."""
    events = [(end, Kind.NOTE_OFF, channel, pitch, 0) for _, end, pitch in spans]
    events += [(start, Kind.NOTE_ON, channel, pitch, velocity) for start, _, pitch in spans]
    return sorted(events, key=lambda event: event[0])


def pixels(widget):
    """What the widget shows, as RGB values by [y, x]."""
    image = widget.grab().toImage()
    return np.frombuffer(image.constBits(), np.uint32).reshape(image.height(), -1) & 0xFFFFFF


class Hands:
    """Events go to the window, as the system's do. A place is a point in the window."""

    def __init__(self, page):
        self.page = page
        self.roll = page.roll
        self.document = page.document
        self.song = page.document.song
        self.view = page.roll.workspace.viewport
        self.window = page.window()
        self.roll.setFocus()

    def place(self, widget, x, y):
        return widget.mapTo(self.window, QPoint(round(x), int(y)))

    def at(self, tick, pitch):
        y = self.view.y(pitch) + self.view.row_height / 2
        return self.place(self.roll.canvas, self.view.x(tick), y)

    def on_ruler(self, tick, y=10):
        return self.place(self.roll.ruler, self.view.x(tick), y)

    def in_lane(self, key, tick, value):
        """A value of infinity is the lane's upper edge, and minus infinity its lower."""
        lane = self.roll.stack.lanes[key]
        y = lane.plot.y(np.array([value], dtype=float))[0]
        return self.place(lane, self.view.x(tick), y)

    def press(self, place, held=NONE, button=LEFT):
        QTest.mousePress(self.window.windowHandle(), button, held, place)

    def move(self, place, held=NONE):
        move, none = QTest.MouseAction.MouseMove, Qt.MouseButton.NoButton
        QTest.mouseEvent(move, self.window.windowHandle(), none, held, place)

    def release(self, place, held=NONE, button=LEFT):
        QTest.mouseRelease(self.window.windowHandle(), button, held, place)

    def click(self, place, held=NONE, button=LEFT):
        self.press(place, held, button)
        self.release(place, held, button)

    def double_click(self, place):
        QTest.mouseDClick(self.window.windowHandle(), LEFT, NONE, place)

    def drag(self, first, *places, held=NONE, button=LEFT):
        self.press(first, held, button)
        for place in places:
            self.move(place, held)
        self.release(places[-1], held, button)

    def keys(self, *names):
        for name in names:
            keys = QKeySequence(name)[0]
            QTest.keyClick(self.window.windowHandle(), keys.key(), keys.keyboardModifiers())

    def wheel(self, place, notches=0, held=NONE, pixels=(0, 0)):
        widget = self.window.childAt(place)
        event = QWheelEvent(
            QPointF(widget.mapFrom(self.window, place)),
            QPointF(self.window.mapToGlobal(place)),
            QPoint(*pixels),
            QPoint(0, round(120 * notches)),
            Qt.MouseButton.NoButton,
            held,
            Qt.ScrollPhase.NoScrollPhase,
            False,
        )
        QApplication.sendEvent(widget, event)

    def tooltip(self, place):
        widget = self.window.childAt(place)
        local, screen = widget.mapFrom(self.window, place), self.window.mapToGlobal(place)
        QApplication.sendEvent(widget, QHelpEvent(QHelpEvent.Type.ToolTip, local, screen))
        text = QTextDocumentFragment.fromHtml(QToolTip.text()).toPlainText()
        QToolTip.hideText()
        return text

    def colour_at(self, tick, pitch):
        place = self.roll.canvas.mapFrom(self.window, self.at(tick, pitch))
        return int(pixels(self.roll.canvas)[place.y(), place.x()])

    def notes(self):
        """Each as (start, end, pitch)."""
        found = self.song.notes
        return list(zip(*(c.tolist() for c in (found.start, found.end, found.pitch)), strict=True))

    def selected(self):
        chosen = self.song.notes.among(self.document.selection.mask)
        return [note for note, selected in zip(self.notes(), chosen, strict=True) if selected]

    def events(self, *kinds):
        """Each as (time, *params)."""
        return [(r.time, *r.params) for r in self.song.records if r.kind in kinds]

    @property
    def undo_steps(self):
        return self.document.undo_stack.count()
