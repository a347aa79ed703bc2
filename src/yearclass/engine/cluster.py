"""A Dask Distributed scheduler as an executor."""

import threading
import time
from collections.abc import Iterator
from concurrent.futures import CancelledError, Executor
from contextlib import contextmanager, suppress
from typing import Any

from yearclass.errors import AnalysisError, InputError

_PATIENCE_SECONDS = 4
_DESERTED_SECONDS = 60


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
    except (OSError, ValueError, RuntimeError, TypeError):
        raise InputError(
            f"No Dask scheduler answered at {address!r} within {_PATIENCE_SECONDS} seconds. Check "
            "the address (as in tcp://HOST:8786), or leave out --scheduler to run on this machine."
        ) from None
    with client:
        _require_workers(client, address)
        over, lost = threading.Event(), threading.Event()
        threading.Thread(target=_watch, args=(client, over, lost), daemon=True).start()
        try:
            yield client.get_executor(pure=False), sum(client.nthreads().values())
        except Exception as error:
            stopped = (distributed.KilledWorker, CancelledError, ConnectionError)
            if not (lost.is_set() or client.status != "running" or isinstance(error, stopped)):
                raise
            raise AnalysisError(
                f"The cluster at {address!r} stopped before the run was done: it lost its "
                "scheduler or its workers. See its logs, or leave out --scheduler."
            ) from None
        finally:
            over.set()


def _require_workers(client: Any, address: str) -> None:
    try:
        client.wait_for_workers(1, timeout=_PATIENCE_SECONDS)
    except TimeoutError:
        raise AnalysisError(
            f"The scheduler at {address!r} has no workers. Start some with `dask worker`."
        ) from None


def _watch(client: Any, over: threading.Event, lost: threading.Event) -> None:
    """Give up on a cluster that stays without workers, for which Dask would wait for ever."""
    last_seen = time.monotonic()
    while not over.wait(0.5):
        with suppress(Exception):  # A scheduler that cannot answer has no workers either.
            if client.nthreads():
                last_seen = time.monotonic()
        if time.monotonic() - last_seen > _DESERTED_SECONDS:
            lost.set()
            client.close()
            return
