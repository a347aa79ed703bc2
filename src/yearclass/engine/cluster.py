"""A Dask Distributed scheduler as an executor."""

from collections.abc import Iterator
from concurrent.futures import CancelledError, Executor
from contextlib import contextmanager

from yearclass.errors import AnalysisError, InputError
from yearclass.version import __version__

_PATIENCE_SECONDS = 4


@contextmanager
def connect(address: str) -> Iterator[tuple[Executor, int]]:
    """An executor on the scheduler at ``address``, and the number of threads that it has."""
    try:
        import distributed
    except ImportError:
        raise InputError(
            "--scheduler needs Dask Distributed, which is not installed. In the yearclass "
            'folder, run: pip install ".[cluster]"'
        ) from None
    try:
        client = distributed.Client(address, timeout=_PATIENCE_SECONDS, set_as_default=False)
    except (OSError, ValueError, RuntimeError):
        raise InputError(
            f"No Dask scheduler answered at {address!r} within {_PATIENCE_SECONDS} seconds. Check "
            "the address (as in tcp://HOST:8786), or leave out --scheduler to run on this machine."
        ) from None
    with client:
        try:
            client.wait_for_workers(1, timeout=_PATIENCE_SECONDS)
        except TimeoutError:
            raise AnalysisError(
                f"The scheduler at {address!r} has no workers. Start some with `dask worker`."
            ) from None
        try:
            versions = set(client.run(_version).values())
        except ImportError:
            versions = set()
        if versions != {__version__}:
            raise AnalysisError(
                f"Not every worker at {address!r} has yearclass {__version__}, so results could "
                "differ from a local run. Install that version on each."
            )
        try:
            yield client.get_executor(pure=False), sum(client.nthreads().values())
        except (distributed.KilledWorker, CancelledError, ConnectionError) as error:
            raise AnalysisError(
                f"The cluster at {address!r} stopped before the run was done "
                f"({type(error).__name__}). See its logs, or leave out --scheduler."
            ) from None


def _version() -> str:
    return __version__
