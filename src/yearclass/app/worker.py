"""A process that does the slow work, so that the page stays alive and the work can be stopped."""

import asyncio
import multiprocessing
import os
import signal
import time
import traceback
from collections.abc import Awaitable, Callable
from contextlib import suppress
from typing import Any

from yearclass.engine import progress
from yearclass.errors import AnalysisError, YearclassError

Listener = Callable[[str, float | None], Awaitable[None]]
"""Is told what is being done, and the share of it that is finished if that is known."""

_PROGRESS, _DONE, _FAILED, _STOP = "progress", "done", "failed", "stop"
_POLL_SECONDS = 0.02
_REPORT_SECONDS = 0.2


class _Stopped(BaseException):
    """Ends a job that is no longer wanted. No handler of errors takes it for a failure."""


def message_of(error: Exception) -> str:
    """What the user is told of any error."""
    if isinstance(error, YearclassError):
        return error._for_shell
    if isinstance(error, MemoryError):
        return "The computer ran out of memory. Use fewer rows or resamples."
    traceback.print_exception(error)
    return (
        f"This is a fault in yearclass itself ({type(error).__name__}: {error}). Please report "
        "it, with the details in the window where the app was started."
    )


class Worker:
    """Does one job at a time, after ``warm`` has loaded what the jobs need.

    Cancelling a call kills the process, and a new one takes its place. A ``gentle`` worker stays
    warm instead: it drops the job after its current batch of replicates.
    """

    def __init__(self, warm: Callable[[], None], gentle: bool = False) -> None:
        self._warm, self._gentle = warm, gentle
        self._turn = asyncio.Lock()
        self._unanswered = self._running = False

    def start(self) -> None:
        """Start the process."""
        context = multiprocessing.get_context("spawn")
        self._pipe, theirs = context.Pipe()
        self._process = context.Process(target=_work, args=(theirs, self._warm), daemon=True)
        # Ctrl-C is for the app. The process inherits this, and so ignores it even while starting.
        handler = signal.signal(signal.SIGINT, signal.SIG_IGN)
        try:
            self._process.start()
        finally:
            signal.signal(signal.SIGINT, handler)
        theirs.close()
        self._unanswered, self._running = False, True

    def stop(self) -> None:
        """End the process, whatever it is doing."""
        self._running = False
        self._process.kill()
        self._process.join()
        self._pipe.close()

    async def call(
        self, function: Callable[..., Any], *arguments: Any, listener: Listener | None = None
    ) -> Any:
        """The function's value. Whatever goes wrong is raised as an ``AnalysisError``."""
        async with self._turn:
            if not self._process.is_alive():
                self._replace()
            try:
                if self._unanswered:
                    await self._answer(None)
                self._pipe.send((function, arguments))
                self._unanswered = True
                outcome, value = await self._answer(listener)
            except asyncio.CancelledError:
                if self._gentle:
                    with suppress(OSError):
                        self._pipe.send(_STOP)
                else:
                    self._replace()
                raise
            except (EOFError, OSError):
                self._replace()
                raise AnalysisError(
                    "The work stopped unexpectedly, perhaps for lack of memory. Try again, with "
                    "fewer rows or resamples."
                ) from None
        if outcome == _FAILED:
            raise AnalysisError(value)
        return value

    def _replace(self) -> None:
        if self._running:
            self.stop()
            self.start()

    async def _answer(self, listener: Listener | None) -> tuple[str, Any]:
        while True:
            while not self._pipe.poll():
                await asyncio.sleep(_POLL_SECONDS)
            outcome, value = self._pipe.recv()
            if outcome != _PROGRESS:
                self._unanswered = False
                return outcome, value
            if listener:
                await listener(*value)


def _work(pipe: Any, warm: Callable[[], None]) -> None:
    """The life of the process. It ends when the app's end of the pipe closes."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    progress.set_quiet(True)
    warm()
    reported = 0.0

    def report(doing: str, share: float | None) -> None:
        nonlocal reported
        try:
            if pipe.poll() and pipe.recv() == _STOP:
                raise _Stopped
            if share is None or time.monotonic() - reported > _REPORT_SECONDS:
                reported = time.monotonic()
                pipe.send((_PROGRESS, (doing, share)))
        except (EOFError, OSError):
            os._exit(0)

    progress.set_listener(report)
    with suppress(EOFError, OSError):
        while True:
            if (job := pipe.recv()) != _STOP:
                pipe.send(_outcome(*job))


def _outcome(function: Callable[..., Any], arguments: tuple[Any, ...]) -> tuple[str, Any]:
    try:
        return _DONE, function(*arguments)
    except _Stopped:
        return _FAILED, "Stopped."
    except Exception as error:
        return _FAILED, message_of(error)
