"""Keeps compiled kernels on disk, under a fingerprint of everything that went into them.

Numba's own cache looks only at a kernel's file. Yet the functions that it calls and the constants
that it reads are compiled into it too, so after an upgrade it would run their old versions.

The folder is Numba's choice: NUMBA_CACHE_DIR, else beside the source, else the user's cache. Each
file holds one kernel for one set of argument types, behind a checksum. Whatever goes wrong with a
file, or with the parts of Numba used here, costs a compilation and never changes an answer.
"""

import hashlib
import pickle
import sys
import uuid
from collections.abc import Iterator
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any

import numba
import numpy as np
from numba.extending import is_jitted

_COMPILER_SETTINGS = ("OPT", "LOOP_VECTORIZE", "SLP_VECTORIZE", "BOUNDSCHECK", "DEBUGINFO_DEFAULT")
_CHECKSUM_BYTES = hashlib.sha256().digest_size


def attach(compiled: Any) -> None:
    """Give a Numba function the cache. Where no folder is writable, it goes without."""
    with suppress(Exception):
        compiled._cache = _Cache(compiled)


def is_cold(module: ModuleType) -> bool:
    """Whether the module's kernels can be stored, and none of them is compiled or stored yet."""
    kernels = [value for value in vars(module).values() if is_jitted(value)]
    own = [kernel for kernel in kernels if kernel.py_func.__module__ == module.__name__]
    return all(
        isinstance(kernel._cache, _Cache) and not (kernel.signatures or kernel._cache.is_stored())
        for kernel in own
    )


class _Cache:
    """What a Numba function expects of its cache. A file is named KERNEL.FINGERPRINT.USE.kernel."""

    def __init__(self, compiled: Any) -> None:
        self._compiled, function = compiled, compiled.py_func
        self._format = import_module("numba.core.caching").CompileResultCacheImpl(function)
        self.cache_path = Path(self._format.locator.get_cache_path())
        module = Path(function.__code__.co_filename).stem
        self._name = f"{module}.{function.__name__}.{sys.implementation.cache_tag}"

    def load_overload(self, signature: Any, context: Any) -> Any:
        """The stored kernel, or ``None`` to have it compiled."""
        with suppress(Exception):
            stored = self._path(signature, context.codegen()).read_bytes()
            checksum, content = stored[:_CHECKSUM_BYTES], stored[_CHECKSUM_BYTES:]
            if hashlib.sha256(content).digest() == checksum:
                context.refresh()
                return self._format.rebuild(context, pickle.loads(content))
        return None

    def save_overload(self, signature: Any, result: Any) -> None:
        """Store a kernel in one step, since other processes may be reading."""
        with suppress(Exception):
            if not self._format.check_cachable(result):
                return
            content = import_module("numba.core.serialize").dumps(self._format.reduce(result))
            path = self._path(signature, result.codegen)
            partial = path.with_suffix(f".{uuid.uuid4().hex[:8]}")
            try:
                partial.write_bytes(hashlib.sha256(content).digest() + content)
                partial.replace(path)
            finally:
                partial.unlink(missing_ok=True)
            self._remove_outdated()

    def is_stored(self) -> bool:
        """Whether there is a current file, for any types of argument."""
        with suppress(Exception):
            return any(self.cache_path.glob(f"{self._current()}.*.kernel"))
        return False

    def flush(self) -> None:
        """Nothing to do: a changed kernel has another fingerprint."""

    def _current(self) -> str:
        settings = [getattr(numba.config, name, None) for name in _COMPILER_SETTINGS]
        versions = [import_module(name).__version__ for name in ("numba", "llvmlite", "numpy")]
        parts = [sys.version, versions, settings, *_ingredients(self._compiled, set())]
        return f"{self._name}.{_digest(parts)}"

    def _path(self, signature: Any, codegen: Any) -> Path:
        """Machines with different processors may share the folder, so each has its own files."""
        use = _digest([*map(_layout, signature), codegen.magic_tuple()])
        return self.cache_path / f"{self._current()}.{use}.kernel"

    def _remove_outdated(self) -> None:
        """This kernel's earlier versions, and what Numba's own cache kept for version 0.1."""
        current = self._current()
        for pattern in (f"{self._name}.*", "*.nb[ic]"):
            for path in self.cache_path.glob(pattern):
                if not path.name.startswith(current):
                    path.unlink(missing_ok=True)


def _digest(parts: list[Any]) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:16]


def _layout(kind: Any) -> tuple:
    """An argument's type, with the order of the fields of any named tuple in it."""
    return str(kind), getattr(kind, "fields", ()), [*map(_layout, getattr(kind, "types", ()))]


def _ingredients(value: Any, seen: set[int]) -> Iterator[Any]:
    """All that the compiler takes from ``value``, in a form that is the same in every process.

    It is read from memory, not from files, which an upgrade may replace under a running program.
    """
    if is_jitted(value):
        function = value.py_func
        yield function.__module__, function.__qualname__
        if id(value) in seen:
            return
        seen.add(id(value))
        cells = [cell.cell_contents for cell in function.__closure__ or ()]
        used = [*_named(function.__globals__, _names(function.__code__), set()), *cells]
        settings = sorted(value.targetoptions.items())
        yield from _ingredients((function.__code__, function.__defaults__, settings, used), seen)
    elif isinstance(value, CodeType):
        yield value.co_code, value.co_names, value.co_varnames, value.co_freevars
        yield from _ingredients(value.co_consts, seen)
    elif isinstance(value, np.ndarray):
        yield value.dtype.str, value.shape, value.tobytes()
    elif isinstance(value, set | frozenset):
        yield sorted(map(repr, value))
    elif isinstance(value, tuple | list):
        yield len(value), getattr(value, "_fields", ())
        for part in value:
            yield from _ingredients(part, seen)
    elif callable(value):  # A function of math or NumPy, or a class such as a named tuple.
        yield getattr(value, "__module__", ""), value.__name__, getattr(value, "_fields", ())
    else:
        yield repr(value)


def _names(code: CodeType) -> list[str]:
    """The globals and attributes that ``code`` mentions."""
    inner = (each for each in code.co_consts if isinstance(each, CodeType))
    return [*code.co_names, *(name for each in inner for name in _names(each))]


def _named(namespace: dict[str, Any], names: list[str], entered: set[str]) -> Iterator[Any]:
    """What these names stand for, here and in the modules that they lead to."""
    for name in names:
        if name not in namespace:
            continue
        value = namespace[name]
        if not isinstance(value, ModuleType):
            yield name, value
        elif value.__name__ not in entered:
            yield name, value.__name__
            if value.__name__.partition(".")[0] not in ("math", "numpy"):  # Known by their version.
                yield from _named(vars(value), names, entered | {value.__name__})
