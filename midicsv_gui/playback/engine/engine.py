"""The engine: carries out commands, and keeps the scheduler, the input and the devices going."""

import math
import time
from collections.abc import Callable

from midicsv_gui.midi import controllers as cc
from midicsv_gui.midi.restoring import channel_messages
from midicsv_gui.midi.synth_state import Key, Stage
from midicsv_gui.playback.devices.devices import Devices
from midicsv_gui.playback.devices.midi_input import Listening
from midicsv_gui.playback.devices.port_list import BUILT_IN
from midicsv_gui.playback.engine import protocol as p
from midicsv_gui.playback.engine.options import Options
from midicsv_gui.playback.engine.reporter import Reporter
from midicsv_gui.playback.scheduling.live import Live
from midicsv_gui.playback.scheduling.scheduler import Phase, Scheduler
from midicsv_gui.playback.synth.names import device_of
from midicsv_gui.playback.timeline.routing import Routing
from midicsv_gui.playback.timeline.timeline import Timeline
from midicsv_gui.song.song import Song

_REPORT_SECONDS, _WATCHED_REPORT_SECONDS = 1 / 8, 1 / 25
"""The shorter time is for the monitor and for a recording, which are drawn from the reports."""
_SCAN_SECONDS, _LEISURELY_SCAN_SECONDS = 0.5, 1.0
_PROBE_SECONDS = 5.0
_SLACK = 0.002
"""Chores wait for this many seconds with nothing to send, unless they are long overdue."""
_DRAIN_SECONDS = 0.1
"""For the drivers to deliver the last note-offs before their ports are closed."""
_CLOSING_SECONDS = 2.5
"""The longest wait for a device that is behind to take its note-offs."""


class Engine:
    def __init__(self, clock: Callable[[], float], tell: Callable[[p.Report], None]) -> None:
        self._clock = clock
        self._reporter = Reporter(clock, tell)
        self._devices = Devices(clock, self._reporter)
        self._rack = self._devices.rack
        self._scheduler = Scheduler(clock, self._rack, Timeline(Song.empty(), Routing(BUILT_IN)))
        self._live = Live(clock, self._rack, self._scheduler)
        self._listening = Listening(
            clock, self._devices.drivers, self._scheduler, self._live, self._reporter
        )
        self._running = self._panicking = False
        self._told_faults: dict[str, str] = {}
        self._next_report = self._next_scan = self._next_probe = -math.inf
        self._course: object = None
        """The request, phase, round and speed. When one changes, the position is reported."""
        self.next_send = math.inf
        """When the next message is due."""
        self._scan()

    @property
    def plays_excerpt(self) -> bool:
        return bool(self._scheduler.timeline.edges)

    def handle(self, command: p.Command) -> None:
        match command:
            case Timeline():
                self._load(command)
            case Options():
                self._configure(command)
            case p.Play():
                self._play(command)
            case p.Stop():
                self._running = False
                self._rack.cut_short()
                self._scheduler.stop()
                self._live.forget()
            case p.Loop():
                self._scheduler.set_loop(command.ticks)
            case p.Audition():
                self._live.audition(command)
                self._tell_faults(passing=True)
            case p.Key():
                self._live.key(command)
                self._tell_faults(passing=True)
            case p.Send():
                self._rack.faults.clear()
                self._live.send(command.events)
                self._tell_faults(again=True)
            case p.TrySysex():
                self._live.try_sysex(command)
                self._tell_faults(passing=True)
            case p.Trim():
                self._live.trim(command)
            case p.Panic():
                self._rack.connect(name for name in command.outputs if name != BUILT_IN)
                self._rack.cut_short()
                self._live.panic(command.ways)
                self._running, self._panicking = False, True
            case p.Listen():
                self._listening.listen(command)

    def advance(self) -> float:
        """Do what is due, and return when to call again."""
        others = min(self._live.advance(), self._listening.advance())
        self.next_send = self._scheduler.advance()
        at_rest = self._scheduler.phase is Phase.STOPPED and self.next_send == math.inf
        if (self._running or self._panicking) and at_rest:
            self._running = self._panicking = False
            self._report()
            self._reporter.tell(p.Finished(self._scheduler.request.run))
        if self._time_for(self._next_scan, _SCAN_SECONDS):
            self._scan()
            return self._clock()
        has_news = self._running or self._reporter.has_news or self.next_send < math.inf
        scheduler = self._scheduler
        course = scheduler.request, scheduler.phase, scheduler.rounds, self._rack.options.speed
        if course != self._course:
            self._course, self._next_report = course, min(self._next_report, self._clock())
        if has_news and self._time_for(self._next_report, _WATCHED_REPORT_SECONDS):
            self._report()
        chores = (self._next_scan, self._next_report if has_news else math.inf)
        # A chore that is put off is taken up again after the next send.
        now = self._clock()
        return min(others, self.next_send, *(max(due, now + _SLACK) for due in chores))

    def close(self) -> None:
        """Leave every synth silent, and in tune for whoever plays it next."""
        self._rack.cut_short()
        self._scheduler.stop()
        for output in self._rack:
            want = output.state.copy()
            want.settings = {key: v for key, v in want.settings.items() if not _detunes(key)}
            for message in channel_messages(output.state, want):
                output.interject(message)
        give_up = self._clock() + _CLOSING_SECONDS
        while any(output.is_busy() for output in self._rack) and self._clock() < give_up:
            time.sleep(_SLACK)
            self._rack.flush()
        if any(self._clock() - output.last_sent < _DRAIN_SECONDS for output in self._rack):
            time.sleep(_DRAIN_SECONDS)
        self._listening.listen(p.Listen())
        self._devices.close()

    def _time_for(self, due: float, patience: float) -> bool:
        now = self._clock()
        return now >= due + patience or (now >= due and self.next_send - now > _SLACK)

    def _in_use(self, timeline: Timeline) -> list[str]:
        clocked = self._rack.options.clocked & self._devices.ports.outputs.keys()
        return [*timeline.routes.outputs, *clocked]

    def _load(self, timeline: Timeline) -> None:
        # An edit is no reason to wake a resting synth, but a first song is: Space comes next.
        waking = self._running or self._rack[BUILT_IN].last_sent == -math.inf
        self._devices.synth.follow(timeline.own_bank, timeline.routes.drum_channels)
        self._reporter.follow_drums(timeline.routes.drum_channels)
        self._rack.connect(n for n in self._in_use(timeline) if waking or self._rack[n].wired)
        self._live.end_trims(timeline.version)
        self._scheduler.load(timeline)
        if self._running:
            self._tell_faults()

    def _configure(self, options: Options) -> None:
        new_font = options.soundfont != self._rack.options.soundfont
        self._reporter.monitoring = options.monitoring
        self._rack.connect(options.clocked & self._devices.ports.outputs.keys())
        self._scheduler.configure(options)
        if new_font:
            self._devices.drop_synth()
            self._reconnect()

    def _play(self, request: p.Play) -> None:
        if not self._running:
            self._rack.faults.clear()
            self._reporter.forget_failures()
            self._rack.connect(self._in_use(self._scheduler.timeline))
            self._tell_faults(again=True)
        self._running, self._panicking = True, False
        self._live.forget()
        self._scheduler.play(request)

    def _reconnect(self) -> None:
        """Open what is in use but closed, and bring it up to the song's state."""
        closed = [n for n in self._in_use(self._scheduler.timeline) if self._rack[n].sink is None]
        if self._running and closed:
            self._rack.connect(closed)
            self._tell_faults()
            if any(self._rack[name].sink for name in closed):
                self._scheduler.restart()

    def _scan(self) -> None:
        at_leisure = not self._running and not self._listening.request.thru
        if at_leisure and self._clock() >= self._next_probe:
            self._devices.drivers.probe()
            self._next_probe = self._clock() + _PROBE_SECONDS
        old = self._devices.scan()
        new, name = self._devices.ports, self._listening.request.name
        in_use = self._in_use(self._scheduler.timeline)
        if old.outputs != new.outputs and new.outputs.keys() >= set(map(device_of, in_use)):
            self._reconnect()
        if old.inputs.get(name) != new.inputs.get(name):
            self._listening.reopen()
        if not self._running and self.next_send == math.inf:
            self._devices.close_idle(in_use)
        pause = _SCAN_SECONDS if self._running else _LEISURELY_SCAN_SECONDS
        self._next_scan = self._clock() + pause

    def _report(self) -> None:
        watched = self._reporter.monitoring or self._scheduler.request.endless
        pause = _WATCHED_REPORT_SECONDS if watched else _REPORT_SECONDS
        if self._running:
            self._reporter.tell(self._scheduler.outlook(pause))
        for output in self._rack:
            self._reporter.sending(output.name, *output.progress())
        self._reporter.flush()
        self._next_report = self._clock() + pause

    def _tell_faults(self, passing: bool = False, again: bool = False) -> None:
        """Tell what has changed about the outputs that cannot be opened, or all of it `again`."""
        in_use = self._in_use(self._scheduler.timeline)
        faults = {
            device_of(name): text for name, text in self._rack.faults.items() if name in in_use
        }
        for name in faults.keys() | self._told_faults.keys():
            if again or faults.get(name) != self._told_faults.get(name):
                self._reporter.tell(p.Fault(name, faults.get(name, ""), passing))
        self._told_faults = faults
        if warning := self._devices.synth.warning:
            self._devices.synth.warning = ""
            self._reporter.tell(p.Remark(warning))


def _detunes(key: Key) -> bool:
    stage, _, number = key
    is_modulation = stage is Stage.CONTROL and number == cc.MODULATION
    return is_modulation or stage in (Stage.BEND, Stage.PRESSURE)
