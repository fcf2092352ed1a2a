"""A field that walks along the notes, for typing lyrics a syllable at a time."""

import numpy as np
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QFocusEvent, QGuiApplication, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QLineEdit

from midicsv_gui.editing.lyrics import Lyrics, syllables_of
from midicsv_gui.errors import MidiCsvError
from midicsv_gui.song.arrays import Ints
from midicsv_gui.ui.roll.widgets.canvas import Canvas
from midicsv_gui.ui.widgets.notice import Notice
from midicsv_gui.ui.widgets.theme import colours

Key = Qt.Key
_TOPIC = "lyrics"
_HELP = (
    "Lyrics: Space ends a word and a hyphen a syllable. Tab passes a note by and Shift+Tab goes "
    "back. Enter finishes. A pasted verse is spread over the notes."
)
_WIDTH = 110
_COMMANDING = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.MetaModifier


def type_lyrics(canvas: Canvas) -> None:
    canvas.document.settleRequested.emit()
    scene = canvas.workspace.scene
    if not len(scene.active):
        raise MidiCsvError("The active track shows no notes to put lyrics under.")
    LyricEditor(canvas)


class LyricEditor(QLineEdit):
    """Each syllable is one undo step. One that is passed by untouched keeps its bytes."""

    def __init__(self, canvas: Canvas) -> None:
        """Begins at the active part's first note from here on."""
        super().__init__(canvas)
        self._canvas = canvas
        self._workspace = workspace = canvas.workspace
        self._document = workspace.document
        self._tick = 0
        self._pitch = 0
        self._open = True
        self.setAccessibleName("Syllable")
        self.setFixedWidth(_WIDTH)
        self.setStyleSheet(f"QLineEdit {{ border: 2px solid {colours().accent.name()}; }}")
        for signal in (workspace.viewport.timeChanged, workspace.viewport.pitchChanged):
            signal.connect(self._follow_view)
        self._document.settleRequested.connect(self._finish)
        self._document.undo_stack.indexChanged.connect(self._follow_undo)
        self._document.notify(Notice(_HELP, topic=_TOPIC))
        self._go_to(self._place_at(self._lyrics().ticks, self._document.here.tick))
        self.show()
        self.setFocus()

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent):
            if event.type() == QEvent.Type.ShortcutOverride:
                undoing = event.matches(QKeySequence.StandardKey.Undo) and not self.isModified()
                if undoing or not event.modifiers() & _COMMANDING:
                    event.setAccepted(not undoing)
                    return True
            elif event.type() == QEvent.Type.KeyPress and self._take_key(event):
                return True
        return super().event(event)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        """Another window may come in between, as the one that the words are copied from does."""
        super().focusOutEvent(event)
        reason = Qt.FocusReason
        if event.reason() not in (reason.ActiveWindowFocusReason, reason.PopupFocusReason):
            self._finish()

    def _take_key(self, event: QKeyEvent) -> bool:
        key, text = event.key(), self.text()
        if key == Key.Key_Escape:
            self.setModified(False)
            self._finish()
        elif key in (Key.Key_Return, Key.Key_Enter):
            self._finish()
        elif key == Key.Key_Backtab or (key == Key.Key_Backspace and not text):
            self._write([text] * self.isModified(), -1)
        elif key in (Key.Key_Tab, Key.Key_Space) or event.text() in ("-", "_"):
            ending = " " if key == Key.Key_Space and text.strip() else ""
            self._write([text.rstrip() + ending] * self.isModified(), 1)
        elif event.matches(QKeySequence.StandardKey.Paste) and len(verse := self._verse()) > 1:
            self._write(verse, len(verse))
        else:
            return False
        return True

    def _verse(self) -> list[str]:
        return syllables_of(QGuiApplication.clipboard().text())

    def _notes(self) -> Ints:
        scene = self._workspace.scene
        return scene.active

    def _lyrics(self) -> Lyrics:
        starts = self._workspace.scene.start[self._notes()]
        return Lyrics(self._document.song, self._workspace.part.track, starts)

    def _place_at(self, ticks: Ints, tick: int) -> int:
        return min(int(np.searchsorted(ticks, tick)), len(ticks) - 1)

    def _write(self, syllables: list[str], step: int) -> None:
        """Write them from the present note on, and then move by so many notes."""
        lyrics = self._lyrics()
        place = self._place_at(lyrics.ticks, self._tick)
        self.setModified(False)
        if syllables and place >= 0:
            self._workspace.apply(lambda: lyrics.written(place, syllables))
        if not step:
            return
        if 0 <= place < len(lyrics.ticks) - step:
            self._go_to(max(place + step, 0))
        else:
            # Closing here would let the rest of a sentence loose on the roll's one-letter keys.
            self._document.notify(Notice("That was the last note. Enter finishes.", topic=_TOPIC))
            self.setReadOnly(True)

    def _go_to(self, place: int) -> None:
        workspace, lyrics, notes = self._workspace, self._lyrics(), self._notes()
        scene, view = workspace.scene, workspace.viewport
        self._tick = int(lyrics.ticks[place])
        chord = notes[scene.start[notes] == self._tick]
        top = chord[[scene.pitch(chord).argmax()]]
        self._pitch = int(scene.pitch(top)[0])
        workspace.select(scene.picking(top).rows)
        workspace.place_cursor(self._tick)
        if not 0 <= view.x(self._tick) <= view.width - _WIDTH:
            view.scroll_to(self._tick - view.width / 8 / view.scale)
        view.reveal_pitch(self._pitch)
        self.setReadOnly(False)
        self.setText(lyrics.syllable(place))
        self.selectAll()
        self._follow_view()

    def _follow_view(self) -> None:
        """Stand under the note, or over it where there is no room."""
        view, height = self._workspace.viewport, self.sizeHint().height()
        top = view.y(self._pitch) + view.row_height + 2
        top = top if top + height <= view.height else view.y(self._pitch) - height - 2
        left = min(max(view.x(self._tick), 0), view.width - _WIDTH)
        self.setGeometry(round(left), round(min(max(top, 0), view.height - height)), _WIDTH, height)

    def _follow_undo(self) -> None:
        lyrics = self._lyrics()
        if len(lyrics.ticks) and not self.isModified():
            self.setText(lyrics.syllable(self._place_at(lyrics.ticks, self._tick)))
            self.selectAll()

    def _finish(self) -> None:
        """What is typed last ends a word."""
        if self._open:
            self._open = False
            text = self.text().rstrip()
            self._write([text and text + " "] * self.isModified(), 0)
            self._document.notify(Notice("", topic=_TOPIC))
            if self.hasFocus():
                self._canvas.setFocus()
            self.hide()
            self.deleteLater()
