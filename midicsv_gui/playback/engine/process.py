"""The engine's own process, where nothing that the window does can make it late.

The main thread keeps time. Others do the reading and writing, which may block.
"""

import faulthandler
import gc
import os
import signal
import sys
import threading
import time
import traceback
from collections import deque
from contextlib import suppress
from queue import Empty, SimpleQueue

from midicsv_gui.errors import MidiCsvError
from midicsv_gui.playback.engine.engine import Engine
from midicsv_gui.playback.engine.pipe import Pipe, receive_in_pieces
from midicsv_gui.playback.engine.protocol import Command, Died, Quit, Report, Sending
from midicsv_gui.playback.timeline.timeline import Timeline

_COARSE_WAIT = 0.02 if sys.platform == "win32" else 0.0
"""Windows times a wait for a command only to 16 ms, but a plain sleep precisely."""
_LOAD_SLACK = 0.004
"""A new timeline waits for a gap of this many seconds between sends, enough to chase it."""
_PATIENCE_FOR_NEWS, _PATIENCE = 0.012, 0.25
"""The longest wait for that gap: short for an unheard edit, long once its excerpt is playing."""
_QUIT_SECONDS = 5


def serve(commands: Pipe, express: Pipe, reports: Pipe) -> None:
    """Runs until told to quit, or until the editor is gone, and silences the synths either way."""
    inbox: SimpleQueue[Command] = SimpleQueue()
    outbox: SimpleQueue[Report | Quit] = SimpleQueue()
    if sys.platform != "win32":
        # A shell kills or suspends a whole job, and someone must be left to end the notes.
        os.setsid()
    # On Windows Ctrl+C still gets here, and it is for the parent to decide what it means.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    for name in ("SIGTERM", "SIGHUP"):
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), lambda *_: inbox.put(Quit()))
    sys.setswitchinterval(0.0002)
    _raise_priority()
    warned = threading.Semaphore(0)

    def tell(report: Report) -> None:
        outbox.put(report)
        # Once the driver holds Python's lock, the writer cannot pass the warning on.
        if _warns(report):
            warned.acquire(timeout=_QUIT_SECONDS if writer.is_alive() else 0)

    for pipe in (commands, express):
        threading.Thread(target=_read, args=(pipe, inbox), daemon=True).start()
    writer = threading.Thread(target=_write, args=(reports, outbox, warned), daemon=True)
    writer.start()
    try:
        _run(Engine(time.perf_counter, tell), inbox)
    except MidiCsvError as error:
        outbox.put(Died(str(error)))
    except Exception as error:
        # Standard error goes into the log.
        traceback.print_exc()
        outbox.put(Died(repr(error)))
    outbox.put(Quit())
    writer.join(1)


def _run(engine: Engine, inbox: SimpleQueue[Command]) -> None:
    # What is loaded by now lives to the end, and going through it would take milliseconds.
    gc.freeze()
    try:
        while not isinstance(command := _next_command(inbox, engine.advance()), Quit):
            if isinstance(command, Timeline):
                is_news = command.edges or not engine.plays_excerpt
                _await_gap(engine, inbox, _PATIENCE_FOR_NEWS if is_news else _PATIENCE)
            if command is not None:
                engine.handle(command)
    finally:
        engine.close()


def _next_command(inbox: SimpleQueue[Command], deadline: float) -> "Command | None":
    remaining = deadline - time.perf_counter()
    with suppress(Empty):
        return inbox.get(timeout=max(remaining - _COARSE_WAIT, 0))
    if 0 < remaining <= _COARSE_WAIT:
        time.sleep(min(remaining, 0.002))
    return None


def _await_gap(engine: Engine, inbox: SimpleQueue[Command], patience: float) -> None:
    """Play on until there is a gap between sends, or until another command comes."""
    give_up = time.perf_counter() + patience
    while inbox.empty():
        deadline, now = engine.advance(), time.perf_counter()
        if engine.next_send - now > _LOAD_SLACK or now > give_up:
            return
        time.sleep(max(deadline - now, 0))


def _read(commands: Pipe, inbox: SimpleQueue[Command]) -> None:
    # Freeing a large timeline takes a while, so this thread is the last to let go of each.
    timelines: deque[Timeline] = deque(maxlen=2)
    try:
        while True:
            command = receive_in_pieces(commands)
            if isinstance(command, Timeline):
                timelines.append(command)
            inbox.put(command)
    except (EOFError, OSError):
        pass
    finally:
        inbox.put(Quit())
        _end_within(_QUIT_SECONDS)


def _end_within(seconds: float) -> None:
    """A driver can hang as it closes, with no editor left to kill the process.

    This timer needs no Python to run, so it also works while a driver holds Python's lock.
    """
    faulthandler.dump_traceback_later(seconds, exit=True, file=os.open(os.devnull, os.O_WRONLY))


def _warns(report: Report | Quit) -> bool:
    return isinstance(report, Sending) and report.blocking > 0


def _write(reports: Pipe, outbox: SimpleQueue[Report | Quit], warned: threading.Semaphore) -> None:
    """Send reports in batches. An empty one each second shows that the process is not stuck."""
    with suppress(OSError):
        while True:
            batch = []
            with suppress(Empty):
                batch.append(outbox.get(timeout=1))
                while True:
                    batch.append(outbox.get_nowait())
            reports.send([report for report in batch if not isinstance(report, Quit)])
            if any(map(_warns, batch)):
                warned.release()
            if any(isinstance(report, Quit) for report in batch):
                return


def _raise_priority() -> None:
    """Take real-time priority if allowed, as the audio group is. Later threads inherit it."""
    if sys.platform == "linux":
        import resource

        # Under such a limit, loading a large SoundFont in real time would get the process killed.
        if resource.getrlimit(resource.RLIMIT_RTTIME)[0] == resource.RLIM_INFINITY:
            with suppress(OSError):
                os.sched_setscheduler(0, os.SCHED_RR, os.sched_param(1))
