"""A recording as it is played, round after round of a loop."""

import copy
from array import array
from typing import NamedTuple

import numpy as np

from midicsv_gui.midi import controllers as cc
from midicsv_gui.midi import messages as m
from midicsv_gui.playback.played import EVENT, NOTE, Played
from midicsv_gui.song.records import Records


class Leeway(NamedTuple):
    """How many ticks early a note may be and still be moved to the take's or the loop's start."""

    sure: float = 0
    """A note up to this early is always moved."""
    doubtful: float = 0
    """A note up to this early is moved if it is held longer after the start than before."""


class _Held(NamedTuple):
    round: int
    start: int
    message: bytes
    early: int = 0
    """How many ticks sooner than `start` it was struck. It is let go that much later too."""
    otherwise: "tuple[_Held, int] | None" = None
    """The note as played in the round before, and its end. It is used if let go too soon."""


class Take:
    """Whatever was played, its notes all end and its pedals all come up.

    A round is a stretch of playing without a jump.
    """

    def __init__(self, start: int) -> None:
        self.loop: tuple[int, int] | None = None
        self.leeway = Leeway()
        self.replacing = False
        """Whether a round with notes takes the place of earlier rounds, as far as it went."""
        self._rounds = [(start, start)]
        """For each round, its first tick and the tick that it has reached."""
        self._notes = array("q")
        self._events = array("q")
        """Rows of `NOTE` and of `EVENT`, one after another."""
        self._sysex: list[tuple[int, bytes]] = []
        self._down: dict[tuple[int, int], _Held] = {}
        self._pedals: dict[tuple[int, int], bytes] = {}
        self._count_in: list[tuple[int, bytes]] | None = []
        """The notes played ahead of the start, with their ticks. None once the take has begun."""

    @property
    def round(self) -> int:
        return len(self._rounds) - 1

    @property
    def reached(self) -> int:
        return self._rounds[-1][1]

    @property
    def is_empty(self) -> bool:
        return not (self._notes or self._down or self._events or self._sysex)

    def add(self, message: bytes, position: float | None) -> None:
        """Without a position, the message goes where the take has got to."""
        if position is not None:
            self.reach(position)
        if message[0] == m.SYSEX:
            self._sysex.append((self.reached, message))
        elif m.is_note(message) and self._count_in is not None:
            self._count_in.append((self.reached if position is None else round(position), message))
        elif m.is_note(message):
            self._add_note(message, self.reached)
        elif message[0] < m.SYSEX:
            self._add_event(message)

    def reach(self, position: float) -> None:
        """Move on to the position. One behind the last means that the loop has gone round."""
        tick = round(position)
        if self._count_in is not None:
            if tick < self.reached:
                return
            self._begin(self._count_in)
        elif tick < self.reached:
            self._go_round(*self.loop or (tick, self.reached))
        self._go_to(tick)

    def jump(self, tick: int) -> None:
        """Go on from somewhere else. What is held ends here."""
        self._release_all()
        self._rounds.append((tick, tick))
        self._count_in = None

    def rescale(self, factor: float) -> None:
        """Count the ticks anew, for another resolution. What is held ends here."""
        self._release_all()
        self._rounds = [(round(a * factor), round(b * factor)) for a, b in self._rounds]
        self._sysex = [(round(tick * factor), message) for tick, message in self._sysex]
        notes, events = np.frombuffer(self._notes, NOTE), np.frombuffer(self._events, EVENT)
        for ticks in (notes["start"], notes["end"], events["tick"]):
            ticks[:] = np.rint(ticks * factor)
        notes["end"] = np.maximum(notes["end"], notes["start"] + 1)

    def snapshot(self) -> "Take":
        """A copy that can be finished while this take goes on."""
        twin = copy.copy(self)
        vars(twin).update({name: copy.copy(value) for name, value in vars(self).items()})
        return twin

    def played(self) -> Played:
        """The take as it would be if it stopped now."""
        twin = self.snapshot()
        twin._release_all()
        return twin._played()

    def next_round(self) -> Played:
        """What there will be to hear once the loop has gone round, if nothing more is played.

        That is without the notes that came early for that round, which are sounding already.
        """
        twin = self.snapshot()
        if self.loop is not None and self.reached <= self.loop[1] and self._count_in is None:
            twin._go_to(self.loop[1])
            twin._move_early_notes(*self.loop)
            twin._down = {key: held for key, held in twin._down.items() if held.round <= self.round}
        twin._release_all()
        return twin._played()

    def finish(self, track: int) -> Records:
        return self.played().records(track)

    def _played(self) -> Played:
        notes, events = np.frombuffer(self._notes, NOTE), np.frombuffer(self._events, EVENT)
        notes = notes[notes["round"] <= self.round]
        return Played.of(notes, events, self._sysex, self._rounds, self.replacing)

    def _go_to(self, tick: int) -> None:
        self._rounds[-1] = self._rounds[-1][0], max(tick, self.reached)

    def _begin(self, count_in: list[tuple[int, bytes]]) -> None:
        """Keep what was just early for the start, and what is held into it."""
        self._count_in, start = None, self.reached
        for tick, message in count_in:
            key, early = m.key_of(message), start - tick
            held = self._down.pop(key, None)
            if held is not None and 0 < held.early <= self.leeway.sure:
                self._end(held, message, tick)
            if m.strikes(message):
                self._down[key] = _Held(0, start, message, early * (early <= self.leeway.doubtful))

    def _go_round(self, first: int, last: int) -> None:
        self._go_to(last)
        self._move_early_notes(first, last)
        for key, held in list(self._down.items()):
            if (
                held.round <= self.round
                and 0 < (early := last - held.start) <= self.leeway.doubtful
            ):
                self._down[key] = _Held(self.round + 1, first, held.message, early, (held, last))
        early_notes = {key: held for key, held in self._down.items() if held.round > self.round}
        self._down = {key: held for key, held in self._down.items() if key not in early_notes}
        pedals = list(self._pedals.values())
        self.jump(first)
        self._down = early_notes
        for message in pedals:
            self._add_event(message)

    def _move_early_notes(self, first: int, last: int) -> None:
        """Give the next round the notes that are surely meant for its start."""
        if not self.leeway.sure:
            return
        notes, earliest = np.frombuffer(self._notes, NOTE), last - self.leeway.sure
        early = (notes["round"] == self.round) & (notes["start"] >= earliest)
        notes["end"][early] += first - notes["start"][early]
        notes["start"][early] = first
        notes["round"][early] += 1
        for key, held in self._down.items():
            if held.start >= earliest:
                self._down[key] = _Held(self.round + 1, first, held.message, last - held.start)

    def _add_note(self, message: bytes, tick: int) -> None:
        key = m.key_of(message)
        if key in self._down:
            self._end(self._down.pop(key), message, tick)
        if m.strikes(message):
            # On the way into the loop, too, a note may be early for its start.
            early = self.loop[0] - tick if self.loop else 0
            early *= 0 < early <= self.leeway.sure
            self._down[key] = _Held(self.round, tick + early, message, early)

    def _add_event(self, message: bytes) -> None:
        if message[0] & 0xF0 == m.CONTROL and message[1] in cc.HOLDING_PEDALS:
            self._pedals.pop(m.key_of(message), None)
            if message[2]:
                self._pedals[m.key_of(message)] = message
        self._events.extend((self.round, self.reached, *message.ljust(3, b"\0")))

    def _end(self, held: _Held, message: bytes | None, tick: int) -> None:
        """Store a held note, with the message as its note-off if it is one, or a plain one."""
        off = message if message and m.ends_note(message) else m.note_off(*m.key_of(held.message))
        end = tick + held.early
        if held.otherwise is not None and tick - held.start <= held.early:
            held, end = held.otherwise
        if self.loop is not None and tick <= self.loop[1]:
            end = min(end, self.loop[1])
        end = max(end, held.start + 1)
        self._notes.extend((held.round, held.start, end, *held.message, off[0], off[2]))

    def _release_all(self) -> None:
        while self._down:
            self._end(self._down.pop(next(iter(self._down))), None, self.reached)
        for pedal in sorted(self._pedals):
            self._add_event(m.control(*pedal, 0))
