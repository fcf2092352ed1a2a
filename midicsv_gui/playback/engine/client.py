"""Starting the engine process and talking to it."""

from __future__ import annotations

import multiprocessing
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager, suppress
from queue import SimpleQueue
from types import ModuleType
from typing import TYPE_CHECKING, TypeAlias

from midicsv_gui.log import write_log
from midicsv_gui.midi.messages import BYTE_SECONDS
from midicsv_gui.playback.engine.engine_log import EngineLog, redirect_errors
from midicsv_gui.playback.engine.pipe import Pipe, send_in_pieces
from midicsv_gui.playback.engine.protocol import Command, Died, Quit, Report, Sending
from midicsv_gui.startup import load_numpy

if TYPE_CHECKING:
    from midicsv_gui.playback.timeline.timeline import Timeline

_Outbox: TypeAlias = "SimpleQueue[Command | Future[Timeline]]"

_SILENT_SECONDS = 10
"""An engine that says nothing for this long is stuck."""
_STARTING_SECONDS = 60
_QUIT_SECONDS = 3
_POLL_SECONDS, _PROGRESS_SECONDS = 2.0, 0.25
_SLOWEST_DRIVER = 3
"""How many times its time on a cable a driver may take over a message."""


class EngineClient:
    """One engine process, started from the main thread. No method blocks but `close`.

    `tell` is called on a thread of the client's. Its last report is `Died`, unless closed first.
    """

    def __init__(self, tell: Callable[[Report], None]) -> None:
        self._tell = tell
        self._outbox: _Outbox = SimpleQueue()
        self._express: _Outbox = SimpleQueue()
        self._closing = False
        self._log = EngineLog()
        self._blocked: Sending | None = None
        self._blocked_since = 0.0
        context = multiprocessing.get_context("spawn")
        their_commands, commands = context.Pipe(duplex=False)
        their_express, express = context.Pipe(duplex=False)
        reports, their_reports = context.Pipe(duplex=False)
        arguments = their_commands, their_express, their_reports, self._log.path
        self._process = context.Process(target=_serve, args=arguments, name="engine", daemon=True)
        with _main_module_hidden(), _interrupts_ignored():
            self._process.start()
        # Each side learns of the other's death from the pipe closing, so no copy may stay open.
        for theirs in (their_commands, their_express, their_reports):
            theirs.close()
        for lane in ((self._outbox, commands), (self._express, express)):
            threading.Thread(target=_write, args=lane, daemon=True).start()
        self._reader = threading.Thread(target=self._read, args=(reports,), daemon=True)
        self._reader.start()

    @property
    def pid(self) -> int | None:
        return self._process.pid

    def send(self, command: Command | Future[Timeline]) -> None:
        """Commands keep their order, so those after a future wait for it."""
        self._outbox.put(command)

    def send_ahead(self, command: Command | Future[Timeline]) -> None:
        """Send through a pipe of its own, past any large timeline that `send` is busy with."""
        self._express.put(command)

    def close(self) -> None:
        """Returns once the synths are silent and the process is gone."""
        self._closing = True
        self._outbox.put(Quit())
        self._reader.join(_QUIT_SECONDS)
        if self._reader.is_alive():
            self._process.kill()

    def _read(self, reports: Pipe) -> None:
        reason = self._pass_on(reports)
        reports.close()
        self._outbox.put(Quit())
        self._express.put(Quit())
        self._process.join(1)
        reason = reason or _exit_reason(self._process.exitcode)
        self._process.kill()
        self._process.join()
        self._log.close()
        if not self._closing:
            write_log(f"The playback engine stopped: {reason}.")
            self._tell(Died(reason))

    def _pass_on(self, reports: Pipe) -> str:
        """Pass reports on until the engine ends.

        Returns the reason for that, if it can be told from here.
        """
        patience = _STARTING_SECONDS
        with suppress(EOFError, OSError):
            while self._answers(reports, patience):
                patience = _SILENT_SECONDS
                self._log.collect()
                for report in reports.recv():
                    if isinstance(report, Died):
                        return report.reason
                    if isinstance(report, Sending):
                        self._blocked = report if report.blocking else None
                        self._blocked_since = time.monotonic()
                    self._tell(report)
                    self._log.note(report)
            return "it stopped answering"
        return ""

    def _answers(self, reports: Pipe, seconds: float) -> bool:
        """The wait is counted in short steps, so that time with the computer asleep is left out.

        An engine that is blocked in a driver gets longer, and its progress is told by the clock.
        """
        if blocked := self._blocked:
            seconds += blocked.blocking * BYTE_SECONDS * _SLOWEST_DRIVER
        step = min(_PROGRESS_SECONDS if blocked else _POLL_SECONDS, seconds)
        for _ in range(round(seconds / step)):
            if reports.poll(step):
                return True
            if blocked:
                carried = int((time.monotonic() - self._blocked_since) / BYTE_SECONDS)
                self._tell(blocked._replace(done=blocked.done + min(carried, blocked.blocking)))
        return False


def _write(outbox: _Outbox, commands: Pipe) -> None:
    with suppress(OSError):
        while not isinstance(command := outbox.get(), Quit):
            if not isinstance(command, Future):
                send_in_pieces(commands, command)
            elif command.exception() is None:
                send_in_pieces(commands, command.result())
            del command
    commands.close()


def _exit_reason(code: int | None) -> str:
    if code and code < 0:
        return f"it was killed by signal {-code}"
    return f"it ended with status {code}" if code else "another program told it to quit"


def _serve(commands: Pipe, express: Pipe, reports: Pipe, errors_path: str) -> None:
    """The process's entry point. It imports the engine, which the editor need not load."""
    redirect_errors(errors_path)
    load_numpy()
    from midicsv_gui.playback.engine.process import serve

    serve(commands, express, reports)


@contextmanager
def _main_module_hidden() -> Iterator[None]:
    """A spawned process runs its parent's main module again, Qt and all, if it can see one."""
    main = sys.modules["__main__"]
    sys.modules["__main__"] = ModuleType("__main__")
    try:
        yield
    finally:
        sys.modules["__main__"] = main


@contextmanager
def _interrupts_ignored() -> Iterator[None]:
    """The process inherits this, and so prints no traceback for a Ctrl+C while it is starting."""
    handler = signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)
