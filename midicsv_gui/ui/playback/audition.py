"""Sounding what the user picks or presses, and sending selected records."""

from PySide6.QtCore import QObject

from midicsv_gui.playback.engine import protocol as p
from midicsv_gui.playback.samples import audition_of, can_sound, instrument_sample
from midicsv_gui.song.arrays import Ints, as_rows
from midicsv_gui.song.parts.parts import sounding_tick
from midicsv_gui.ui.document.document import Document
from midicsv_gui.ui.playback.link import EngineLink
from midicsv_gui.ui.playback.timeline_sync import TimelineSync
from midicsv_gui.ui.playback.transport import Transport
from midicsv_gui.ui.settings.shared import AUDITION
from midicsv_gui.ui.shell.shell import Shell
from midicsv_gui.words import counted

_MOST_SENT = 20_000
"""The most records for Send Now. More would hold up the engine."""


class Auditioning(QObject):
    def __init__(
        self, shell: Shell, link: EngineLink, timelines: TimelineSync, transport: Transport
    ) -> None:
        super().__init__(link)
        self._shell = shell
        self._link = link
        self._timelines = timelines
        self._transport = transport
        self._waiting: Document | None = None
        """The song whose Send Now is waiting for the engine to start."""
        shell.documentAdded.connect(self._watch)
        link.opened.connect(self._catch_up)

    def send_now(self) -> None:
        from midicsv_gui.playback.timeline.timeline import Timeline

        self._link.start()
        document = self._shell.document
        if not self._link.ready:
            self._waiting = document
            return
        rows = document.selection.rows
        if len(rows) > _MOST_SENT:
            document.reported.emit(
                f"Send Now takes up to {_MOST_SENT:,} records. Play them instead."
            )
            return
        routing = self._timelines.routing(document)._replace(
            silent_tracks=frozenset(), silent_parts=frozenset()
        )
        timeline = Timeline(document.song, routing, rows)
        self._link.send(p.Send(timeline.events(slice(None))))
        skipped = len(timeline.skipped)
        text = (
            f"Sent {counted(len(timeline), 'message')}." if len(timeline) else "Nothing was sent."
        )
        if skipped:
            text += f" Skipped {counted(skipped, 'record')} that cannot be sent."
        elif not len(timeline):
            text += " Select channel or SysEx records first."
        document.reported.emit(text)

    def _catch_up(self) -> None:
        document, self._waiting = self._waiting, None
        if self._shell.has_song and document is self._shell.document:
            self.send_now()

    def _watch(self, document: Document) -> None:
        document.auditionRequested.connect(self._audition)
        document.keyPressed.connect(self._press)
        document.instrumentTried.connect(self._try_instrument)

    def _audition(self, rows: Ints) -> None:
        if AUDITION.value and self._link.ready and not self._transport.playing:
            self._sound(audition_of(self._shell.document.song, as_rows(rows)))

    def _try_instrument(self, track: int, channel: int, tick: int) -> None:
        if self._link.ready and not self._transport.playing:
            self._sound(instrument_sample(self._shell.document.song, track, channel, tick))

    def _sound(self, command: p.Audition | None) -> None:
        if command is not None:
            self._timelines.flush()
            self._link.send(command)

    def _press(self, track: int, channel: int, pitch: int, velocity: int) -> None:
        note = p.Note(track, channel, pitch, velocity)
        if self._link.ready and self._shell.has_song and can_sound(note):
            document = self._shell.document
            tick = sounding_tick(document.song, track, channel, document.cursor.value)
            self._link.send(p.Key(tick, note))
