"""Entering notes from the input one step at a time."""

from PySide6.QtCore import QObject

from midicsv_gui.midi import controllers as cc
from midicsv_gui.midi import messages as m
from midicsv_gui.playback.engine.protocol import Received
from midicsv_gui.song.notes.notes import note_records
from midicsv_gui.ui.document.document import Document
from midicsv_gui.ui.playback.input.input import Input, Use
from midicsv_gui.ui.playback.input.inserting import enter_events
from midicsv_gui.ui.playback.link import EngineLink
from midicsv_gui.ui.playback.settings import STEP
from midicsv_gui.ui.widgets.notice import Notice

_TOPIC = "step entry"


class StepEntry(QObject):
    """Keys held together make a chord, which is entered when the last is let go."""

    def __init__(self, link: EngineLink, source: Input) -> None:
        super().__init__(link)
        self._input = source
        self._document: Document | None = None
        self._chord: dict[tuple[int, int], int] = {}
        """Velocities by channel and pitch."""
        self._down: set[tuple[int, int]] = set()
        self._pedal_down = False
        source.changed.connect(self._follow_input)
        link.received.connect(self._take)

    def _follow_input(self) -> None:
        if self._document is not None:
            self._document.notify(Notice("", topic=_TOPIC))
        self._document = self._input.document if self._input.use is Use.STEP_ENTRY else None
        self._chord.clear()
        self._down.clear()
        self._pedal_down = False
        if self._document is not None:
            text = (
                f'Step entry: each note or chord played on "{self._input.name}" goes in at the '
                "cursor. The sustain pedal leaves a rest."
            )
            self._document.notify(Notice(text, buttons={"Done": self._input.end}, topic=_TOPIC))

    def _take(self, report: Received) -> None:
        message = report.message
        if self._document is None:
            return
        if m.strikes(message):
            self._chord[m.key_of(message)] = message[2]
            self._down.add(m.key_of(message))
        elif m.is_note(message):
            self._down.discard(m.key_of(message))
            if self._chord and not self._down:
                self._enter_chord(self._document)
        elif message[0] & 0xF0 == m.CONTROL and message[1] == cc.SUSTAIN:
            if message[2] >= cc.ON and not self._pedal_down:
                rest(self._document)
            self._pedal_down = message[2] >= cc.ON

    def _enter_chord(self, document: Document) -> None:
        track, tick = document.active_track.value, document.here.tick
        end = tick + _step(document)
        channels, pitches = zip(*self._chord, strict=True)
        notes = note_records(track, tick, end, channels, pitches, list(self._chord.values()))
        self._chord.clear()
        if change := enter_events(document, notes, "Enter step"):
            # The last note-off is where the next step begins.
            document.selection.set(change.inserted_rows, int(change.inserted_rows[-1]))
            document.cursor.set(end)


def rest(document: Document) -> None:
    tick = document.here.tick
    document.selection.set([])
    document.cursor.set(tick + _step(document))


def _step(document: Document) -> int:
    return max(round(4 * document.song.ticks_per_quarter / STEP.value), 1)
