"""One take in one document: how it is shown and heard as it grows, and how it enters the song."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import QMetaObject, QObject

from midicsv_gui.editing.recording import Punch, record
from midicsv_gui.playback.played import Played
from midicsv_gui.playback.take import Leeway, Take
from midicsv_gui.song.kinds import TIME_FIELD
from midicsv_gui.song.song import Song
from midicsv_gui.ui.document.document import Document
from midicsv_gui.ui.document.take_view import TakeView
from midicsv_gui.ui.playback.input.input import Input
from midicsv_gui.ui.playback.input.inserting import enter
from midicsv_gui.ui.playback.settings import REPLACE
from midicsv_gui.ui.settings.observable import Observable

_LEEWAY_SECONDS = Leeway(0.06, 0.15)
_MOST_LEEWAY_QUARTERS = Leeway(3 / 16, 1 / 3)
"""At a fast tempo those times would take in a sixteenth that is meant to be where it is."""


class TakeSession:
    def __init__(
        self, document: Document, source: Input, speed: Observable[int], tick: int
    ) -> None:
        self.document = document
        self.take = Take(tick)
        self.connections: list[QMetaObject.Connection] = []
        """These connections are undone when the take ends."""
        self._input = source
        self._speed = speed
        self.follow_settings()

    @property
    def track(self) -> int:
        return self._input.track_in(self.document)

    @property
    def replacing(self) -> bool:
        """A take whose track has been deleted goes to another, and must not wipe that."""
        return REPLACE.value and self._input.has_its_track

    def follow_settings(self) -> None:
        self.take.loop = self.document.loop.value if self.document.looping.value else None
        self.take.replacing = REPLACE.value
        self._measure_leeway()

    def reach(self, tick: float) -> None:
        self.take.reach(tick)
        self._measure_leeway()

    def show(self, struck: int | None = None) -> None:
        if self.replacing or not self.take.is_empty or self.document.take.value is not None:
            played = self.take.played()
            notes = played.notes["start"], played.notes["end"], played.notes["pitch"]
            self.document.take.set(TakeView(*notes, self._punch(played), struck))

    def heard(self) -> Callable[[Song], Song]:
        """Gives the song as the loop's next round is to play it, on any thread."""
        first, last = self.take.loop or (0, 0)
        ahead = [(self.take.reached, TIME_FIELD.high)]
        if self.take.reached <= last and first < last:
            ahead = [(min(self.take.reached, first), last)]
        return partial(_heard, self.take.snapshot(), self.track, self._puncher(ahead))

    def keep(self) -> None:
        """Enter the take as one undo step, and select it."""
        document, played = self.document, self.take.played()
        for connection in self.connections:
            QObject.disconnect(connection)
        if self.take.is_empty:
            document.reported.emit("Nothing was recorded.")
        else:
            events, punch = played.records(self.track), self._punch(played)
            enter(document, lambda song: record(song, events, punch))
        document.take.set(None)
        document.incoming.set(None)

    def _punch(self, played: Played) -> Punch | None:
        return self._puncher(())(played)

    def _puncher(self, ahead: Sequence[tuple[int, int]]) -> Callable[[Played], Punch | None]:
        """A function that gives what a take replaces, counting the spans `ahead` as passed."""
        track, channel, replacing = self.track, self._input.channel, self.replacing

        def punch(played: Played) -> Punch | None:
            channels = played.channels if channel is None else [channel]
            return Punch(track, channels, [*played.spans, *ahead]) if replacing else None

        return punch

    def _measure_leeway(self) -> None:
        song, tick = self.document.song, max(self.take.reached, 1)
        tempo = song.tempo_map(self.track)
        tick_seconds = (tempo.seconds(tick) - tempo.seconds(tick - 1)) * 100 / self._speed.value
        first, last = self.take.loop or (0, TIME_FIELD.high)
        self.take.leeway = Leeway._make(
            min(
                seconds / max(tick_seconds, 1e-9),
                quarters * song.ticks_per_quarter,
                (last - first) / 4,
            )
            for seconds, quarters in zip(_LEEWAY_SECONDS, _MOST_LEEWAY_QUARTERS, strict=True)
        )


def _heard(take: Take, track: int, punch: Callable[[Played], Punch | None], song: Song) -> Song:
    played = take.next_round()
    if track not in song.track_numbers:
        return song
    return song.after(record(song, played.records(track), punch(played)).edit)
