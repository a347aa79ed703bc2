"""The decorators for compiled kernels.

A user waits for the compiler once, in proportion to the amount of code. So a kernel holds only the
loops that NumPy cannot do, and its caller allocates the arrays.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.core import event

from yearclass.engine import cache, progress

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Compile on first call, release the interpreter lock, and cache on disk where possible."""
    return _compile(function)


def summing_kernel(function: Function) -> Function:
    """A kernel whose sums may be reordered for speed. Their last digits depend on the processor."""
    return _compile(function, fastmath={"reassoc"})


def part(function: Function) -> Function:
    """A kernel that only other kernels call. It compiles sooner, but Python must never call it."""
    return _compile(function, no_cpython_wrapper=True)


def inlined(function: Function) -> Function:
    """A short part that is written into each kernel that calls it, and takes that one's settings.

    A kernel is optimised again within each of its callers, so this saves a layer. A long part
    compiles sooner as a kernel of its own.
    """
    return _compile(function, inline="always")


def _compile(function: Function, **settings: Any) -> Function:
    shared = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
    compiled = numba.njit(**shared, **settings)(function)
    cache.attach(compiled)
    return cast(Function, compiled)


class _Announcer(event.Listener):
    said = False

    def on_start(self, started: Any) -> None:
        if not self.said and started.data["dispatcher"].__module__.startswith("yearclass"):
            self.said = True
            progress.notice("Compiling the fitting kernels. Later runs reuse them.")

    def on_end(self, ended: Any) -> None:
        """Nothing to add."""


event.register("numba:compile", _Announcer())
