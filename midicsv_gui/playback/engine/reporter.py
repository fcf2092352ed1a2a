"""What the engine has to tell, gathered so that telling it costs little."""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Mapping

from midicsv_gui.midi import messages as m
from midicsv_gui.midi.live_parts import LiveParts
from midicsv_gui.playback.engine.protocol import Line, Lost, Report, Sending, Traffic

_MOST_LINES = 500
"""The most lines of traffic in one report.

Nobody reads faster, and the window must not be swamped.
"""


class Reporter:
    """As the outputs' `Watcher`, it collects their traffic and failures until `flush`."""

    def __init__(self, clock: Callable[[], float], tell: Callable[[Report], None]) -> None:
        self.tell = tell
        self.monitoring = False
        self._clock = clock
        self._lines: list[Line] = []
        self._parts: defaultdict[tuple[bool, str], LiveParts] = defaultdict(LiveParts)
        """By direction and port. They are always followed, as the monitor may open in mid-song."""
        self._left_out = 0
        self._failures: Counter[str] = Counter()
        self._reasons: dict[str, str] = {}
        self._sending: set[str] = set()
        """The outputs whose progress the other side is showing."""

    @property
    def has_news(self) -> bool:
        return bool(self._lines or self._reasons or self._sending)

    def sent(self, output: str, message: bytes) -> None:
        if message != m.CLOCK:
            self._log(False, output, message)

    def received(self, port: str, message: bytes) -> None:
        self._log(True, port, message)

    def follow_drums(self, drum_channels: Mapping[str, Collection[int]]) -> None:
        for output, channels in drum_channels.items():
            self._parts[False, output].usual_drums = channels

    def failed(self, output: str, reason: str) -> None:
        self._failures[output] += 1
        self._reasons[output] = reason

    def sending(self, output: str, done: int, total: int, blocking: int = 0) -> None:
        if total or output in self._sending:
            (self._sending.add if total else self._sending.discard)(output)
            self.tell(Sending(output, done, total, blocking))

    def forget_failures(self) -> None:
        self._failures.clear()

    def flush(self) -> None:
        if self._lines:
            self.tell(Traffic(self._lines, self._left_out))
            self._lines, self._left_out = [], 0
        for output, reason in self._reasons.items():
            count = self._failures[output]
            total = f" So far {count:,} messages have had trouble." if count > 1 else ""
            self.tell(Lost(output, f"{output}: {reason}{total}"))
        self._reasons.clear()

    def _log(self, incoming: bool, port: str, message: bytes) -> None:
        parts = self._parts[incoming, port]
        parts.apply(message)
        if not self.monitoring:
            return
        if len(self._lines) < _MOST_LINES:
            sound = parts.sound(message[0] & 15)
            self._lines.append(Line(self._clock(), incoming, port, sound, message))
        else:
            self._left_out += 1
