"""Sends work to other processes, where it runs only if they have the same yearclass as this one.

A worker may join a cluster at any time, so every job carries the check. The worker is asked for
nothing but ``pickle.loads``. That calls ``_open``, which compares the two copies before it unpacks
the job. A worker with no yearclass, or one older than this module, fails to import ``_open``. Each
way the job ends in an ``ImportError``.
"""

import hashlib
import pickle
from collections.abc import Callable
from concurrent.futures import Executor, Future
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from yearclass.errors import AnalysisError
from yearclass.version import __version__


def submit(executor: Executor, function: Callable[..., Any], *arguments: Any) -> Future[Any]:
    """As ``executor.submit``. The result raises ``ImportError`` if the worker's copy differs."""
    sealed = _Sealed(identity(), pickle.dumps((function, arguments)))
    return executor.submit(pickle.loads, pickle.dumps(sealed))


def refusal(error: ImportError) -> AnalysisError:
    """What to tell the user of a job that raised ``error``."""
    found = error if isinstance(error, _OtherCopyError) else f"an older one or none ({error})"
    return AnalysisError(
        f"Not every worker has this yearclass, {identity()}: one has {found}. Its results could "
        "differ from a local run, so there is no result. Install the same yearclass on every "
        "worker, and restart them."
    )


@cache
def identity() -> str:
    """The version, and a digest of the code, since copies made between releases share a version."""
    package, digest = Path(__file__).parents[1], hashlib.sha256()
    for path in sorted(package.rglob("*.py"), key=Path.as_posix):
        digest.update(path.read_bytes().replace(b"\r\n", b"\n"))  # Git may end lines either way.
    return f"{__version__} (code {digest.hexdigest()[:8]})"


class _OtherCopyError(ImportError):
    """Its message is the worker's identity."""


@dataclass(frozen=True)
class _Sealed:
    """Unpickling it runs the job."""

    sender: str
    job: bytes

    def __reduce__(self) -> tuple:
        return _open, (self.sender, self.job)


def _open(sender: str, job: bytes) -> Any:
    # Other versions call this, so its name and arguments must stay as they are.
    if identity() != sender:
        raise _OtherCopyError(identity())
    function, arguments = pickle.loads(job)
    return function(*arguments)
