"""Notices and the progress bar, on standard error."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager

_SHOW_AFTER_SECONDS = 1.0
_quiet = False
_listener: Callable[[str, float | None], None] | None = None


def set_quiet(quiet: bool) -> None:
    """Switch notices and progress off or on, for the whole process."""
    global _quiet
    _quiet = quiet


def set_listener(listener: Callable[[str, float | None], None] | None) -> None:
    """Also tell ``listener`` each notice, and each bar's label with the share that is done."""
    global _listener
    _listener = listener


def notice(message: str) -> None:
    """Tell the user why they are waiting."""
    if _listener:
        _listener(message, None)
    if not _quiet and sys.stderr is not None:
        print(message, file=sys.stderr, flush=True)


@contextmanager
def bar(label: str, total: int) -> Iterator[Callable[[int], None]]:
    """A function to call with the count done. A run that lasts gets a bar with the time left."""
    started = time.monotonic()
    visible = not _quiet and sys.stderr is not None and sys.stderr.isatty()
    with ExitStack() as stack:
        show: Callable[[int], None] | None = None

        def advance(done: int) -> None:
            nonlocal show
            if _listener:
                _listener(label, done / max(total, 1))
            if show is None and visible and time.monotonic() - started > _SHOW_AFTER_SECONDS:
                show = stack.enter_context(_rich_bar(label, total, done))
            if show is not None:
                show(done)

        yield advance


@contextmanager
def _rich_bar(label: str, total: int, done: int) -> Iterator[Callable[[int], None]]:
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TextColumn, TimeRemainingColumn

    columns = (TextColumn("{task.description}", markup=False), BarColumn(), TimeRemainingColumn())
    with Progress(*columns, "left", console=Console(stderr=True), transient=True) as progress:
        task = progress.add_task(label, total=total, completed=done)
        yield lambda count: progress.update(task, completed=count)
