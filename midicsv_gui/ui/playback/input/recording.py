"""Recording from the input into the active track."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject

from midicsv_gui.midi import messages as m
from midicsv_gui.playback.engine.protocol import Play, Received
from midicsv_gui.ui.document.document import Document
from midicsv_gui.ui.playback.input.input import Input, Use
from midicsv_gui.ui.playback.link import EngineLink
from midicsv_gui.ui.playback.settings import COUNT_IN, REPLACE
from midicsv_gui.ui.playback.transport import Transport
from midicsv_gui.ui.widgets.notice import Notice

if TYPE_CHECKING:
    from midicsv_gui.ui.playback.input.take_session import TakeSession

_TOPIC = "recording"


class Recording(QObject):
    """The take is kept in the window's process, so it survives the engine's death."""

    def __init__(self, link: EngineLink, source: Input, transport: Transport) -> None:
        super().__init__(link)
        self._link = link
        self._input = source
        self._transport = transport
        self._session: TakeSession | None = None
        self._placed = False
        """Whether the engine has answered the last start or seek. Until then its ticks are old."""
        self._round = 0
        """The round of the loop that the playhead is in. A played note can get ahead of it."""
        self._text = ""
        source.changed.connect(self._follow_input)
        link.received.connect(self._add)
        transport.moved.connect(self._reach)
        transport.jumped.connect(self._jump)
        transport.stopping.connect(self._keep)
        REPLACE.changed.connect(self._renew)

    def _follow_input(self) -> None:
        recording = self._input.use is Use.RECORDING
        if recording and self._session is None and self._input.document is not None:
            self._begin(self._input.document)
        elif not recording and self._session is not None:
            self._transport.stop()

    def _begin(self, document: Document) -> None:
        """While the song is playing, this joins in without a count-in.

        Otherwise it starts at the cursor or, if that is outside the loop, at the loop.
        """
        from midicsv_gui.ui.playback.input.take_session import TakeSession

        tick, stopped = document.now, document.playhead.value is None
        loop = document.loop.value if document.looping.value else None
        # A playhead at the loop's end is about to go round.
        if loop is not None and (tick == loop[1] or (stopped and not loop[0] <= tick < loop[1])):
            tick = loop[0]
        count_in = COUNT_IN.value if stopped else 0
        session = TakeSession(document, self._input, self._link.speed, tick)
        self._transport.start(Play(tick, endless=True, count_in=count_in), overlay=session.heard())
        self._session, self._placed = session, False
        for part in (document, document.loop, document.looping):
            session.connections.append(part.changed.connect(self._renew))
        session.connections.append(document.rescaled.connect(self._rescale))
        self._describe(session)

    def _add(self, report: Received) -> None:
        if (session := self._session) is not None:
            session.take.add(report.message, report.tick if self._placed else None)
            self._pass_on(session)
            # All else is shown with the playhead's next step.
            if m.strikes(report.message):
                session.show(struck=report.message[1])

    def _reach(self, tick: float) -> None:
        if (session := self._session) is not None:
            self._placed, before = True, session.take.round
            session.reach(tick)
            self._round = session.take.round
            session.show()
            if session.take.round != before:
                self._pass_on(session)

    def _jump(self, tick: int) -> None:
        if self._session is not None:
            self._session.take.jump(tick)
            self._placed = False
            self._transport.overlay(self._session.heard(), at_once=True)

    def _rescale(self, factor: float) -> None:
        if self._session is not None:
            self._session.take.rescale(factor)

    def _renew(self) -> None:
        """The song, its loop or the way of recording has changed."""
        if (session := self._session) is not None:
            session.follow_settings()
            self._describe(session)
            session.show()
            self._pass_on(session)
            self._transport.overlay(session.heard(), at_once=True)

    def _pass_on(self, session: TakeSession) -> None:
        """Hand the take so far to recovery, and to the loop's next round."""
        if not session.take.is_empty:
            session.document.incoming.set(partial(session.take.snapshot().finish, session.track))
            if session.take.loop is not None:
                self._transport.overlay(session.heard(), at_once=False)

    def _describe(self, session: TakeSession) -> None:
        how = "replacing its notes" if session.replacing else "adding to its notes"
        text = f'Recording from "{self._input.name}" into track {session.track}, {how}.'
        if text != self._text:
            self._text = text
            buttons = {"Stop": self._transport.stop}
            session.document.notify(Notice(text, buttons=buttons, topic=_TOPIC))

    def _keep(self) -> None:
        session, self._session, self._text = self._session, None, ""
        if session is not None:
            session.document.notify(Notice("", topic=_TOPIC))
            # The playhead has moved on since the engine last said where it was.
            shown = session.document.playhead.value or 0
            if self._placed and session.take.round == self._round and shown > session.take.reached:
                session.reach(shown)
            session.keep()
            if self._input.use is Use.RECORDING:
                self._input.end()
