"""The decorator for compiled kernels."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.core import event

from yearclass.engine import progress

Function = TypeVar("Function", bound=Callable[..., Any])

# No fastmath: it lets the compiler reorder sums, and results would then differ between machines.
_OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy"}


def kernel(function: Function) -> Function:
    """Compile on first call, release the interpreter lock, and cache on disk where possible.

    Numba notices a change to a kernel's own file only. After editing a kernel that another file
    calls, delete the ``*.nbi`` and ``*.nbc`` files under ``__pycache__``.
    """
    try:
        return cast(Function, numba.njit(cache=True, **_OPTIONS)(function))
    except RuntimeError:  # Neither the package's folder nor the user's cache is writable.
        return cast(Function, numba.njit(**_OPTIONS)(function))


class _Announcer(event.Listener):
    said = False

    def on_start(self, started: Any) -> None:
        if not self.said and started.data["dispatcher"].__module__.startswith("yearclass"):
            self.said = True
            progress.notice("Compiling the fitting kernels. Later runs reuse them.")

    def on_end(self, ended: Any) -> None:
        """Nothing to add."""


event.register("numba:compile", _Announcer())
