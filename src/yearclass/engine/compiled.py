"""The decorator for compiled kernels."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.core import event

from yearclass.engine import progress

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Compile on first call, release the interpreter lock, and cache on disk where possible.

    Numba notices a change to a kernel's own file only. After editing a kernel that another file
    calls, delete the ``*.nbi`` and ``*.nbc`` files under ``__pycache__``.
    """
    return _compile(function, False)


def summing_kernel(function: Function) -> Function:
    """A kernel whose sums may be reordered for speed. Their last digits depend on the processor."""
    return _compile(function, {"reassoc"})


def _compile(function: Function, fastmath: bool | set[str]) -> Function:
    settings: dict[str, Any] = {"nogil": True, "error_model": "numpy", "fastmath": fastmath}
    try:
        return cast(Function, numba.njit(cache=True, **settings)(function))
    except RuntimeError:  # Neither the package's folder nor the user's cache is writable.
        return cast(Function, numba.njit(**settings)(function))


class _Announcer(event.Listener):
    said = False

    def on_start(self, started: Any) -> None:
        if not self.said and started.data["dispatcher"].__module__.startswith("yearclass"):
            self.said = True
            progress.notice("Compiling the fitting kernels. Later runs reuse them.")

    def on_end(self, ended: Any) -> None:
        """Nothing to add."""


event.register("numba:compile", _Announcer())
