"""Compiles kernels on a second core while the first is busy with others.

Numba compiles one kernel at a time in a process. An analysis that needs two sets of them has the
later set compiled by another process, and then finds it in the cache. If that process fails, the
analysis compiles them itself.
"""

import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from yearclass.engine import cache
from yearclass.engine.runner import Runner, cores

_MOST_SECONDS = 60


@contextmanager
def compiling(rehearse: Callable[[], None], runner: Runner) -> Iterator[None]:
    """While the block runs, have another process call ``rehearse``, if that would save time.

    ``rehearse`` calls its module's kernels on tiny arrays of the usual types. A runner that keeps
    to one core starts no other process.
    """
    module, helper = rehearse.__module__, None
    if runner.executor is not None and cores() > 1 and cache.is_cold(sys.modules[module]):
        code = f"from {module} import {rehearse.__name__} as rehearse; rehearse()"
        nowhere = subprocess.DEVNULL
        with suppress(OSError):  # -P keeps the user's folder out of the path of imports.
            command = [sys.executable, "-P", "-c", code]
            helper = subprocess.Popen(command, stdin=nowhere, stdout=nowhere, stderr=nowhere)
    if helper is None:
        yield
        return
    try:
        yield
        with suppress(subprocess.TimeoutExpired):
            helper.wait(_MOST_SECONDS)
    finally:
        helper.kill()
        helper.wait()
