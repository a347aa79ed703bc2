"""Runs replicates in batches, here or on any executor, with the same answer everywhere.

A batch's random stream depends on the seed, the name of the stream and the batch's position, and
on nothing else. So neither the number of workers nor the order of finishing can change a result.
"""

import os
import zlib
from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import closing, contextmanager
from dataclasses import dataclass
from functools import partial

import numpy as np

from yearclass.engine import cluster, progress, remote
from yearclass.errors import AnalysisError, InputError

MOST_FAILED = 0.10


@dataclass(frozen=True)
class Batch:
    """The replicates numbered ``start`` to ``start + size``, and their random stream."""

    rng: np.random.Generator
    start: int
    size: int


Task = Callable[[Batch], np.ndarray]
"""Gives a value or a row for each replicate, with a NaN where one failed. It must be picklable."""


@dataclass(frozen=True)
class Replicates:
    """The replicates that succeeded, in order, and the count of those that did not."""

    values: np.ndarray
    failed: int


@dataclass(frozen=True)
class Runner:
    """A seed and a place to run. Without an executor, batches run in the calling thread."""

    seed: int
    executor: Executor | None = None
    in_flight: int = 1

    def rng(self, stream: str, position: int = 0) -> np.random.Generator:
        """A named random stream."""
        return _rng(self.seed, stream, position)

    def run(
        self, stream: str, task: Task, count: int, *, reason: str, batch: int = 250
    ) -> Replicates:
        """``count`` replicates of one task.

        ``stream`` names the random stream and labels the progress bar; keep users' text out of
        it. ``reason`` says why a replicate may fail and what to do, should over 10% of them fail.
        """
        return self.run_each(stream, [task], count, reason=reason, batch=batch)[0]

    def run_each(
        self,
        stream: str,
        tasks: Sequence[Task],
        count: int,
        *,
        reason: str | None = None,
        batch: int = 250,
    ) -> list[Replicates]:
        """``count`` replicates of each task, all on the same random numbers.

        Without a ``reason``, any number may fail, and the caller must judge.
        """
        starts = range(0, count, batch)
        jobs = (
            (task, self.seed, stream, start, min(batch, count - start))
            for task in tasks
            for start in starts
        )
        blocks, results = [], []
        with (
            progress.bar(stream.capitalize(), len(tasks) * len(starts)) as advance,
            closing(self._in_order(jobs)) as finished,
        ):
            for done, block in enumerate(finished, 1):
                advance(done)
                blocks.append(block)
                if len(blocks) == len(starts):
                    results.append(_sound(np.concatenate(blocks), reason))
                    blocks = []
        return results

    def _in_order(
        self, jobs: Iterator[tuple[Task, int, str, int, int]]
    ) -> Generator[np.ndarray, None, None]:
        if self.executor is None:
            yield from (_run_batch(*job) for job in jobs)
            return
        threads = isinstance(self.executor, ThreadPoolExecutor)
        submit: Callable[..., Future[np.ndarray]] = (
            self.executor.submit if threads else partial(remote.submit, self.executor)
        )
        waiting: deque[Future[np.ndarray]] = deque()
        try:
            for job in jobs:
                waiting.append(submit(_run_batch, *job))
                if len(waiting) >= self.in_flight:
                    yield _oldest(waiting)
            while waiting:
                yield _oldest(waiting)
        except ImportError as error:
            if threads:
                raise
            raise remote.refusal(error) from None
        finally:
            for future in waiting:
                future.cancel()


@contextmanager
def open_runner(
    seed: int = 0,
    workers: int | None = None,
    scheduler: str | None = None,
    executor: Executor | None = None,
) -> Iterator[Runner]:
    """A runner on the user's executor, on a Dask scheduler, or on threads of this machine."""
    count = cores() if workers is None else workers
    if executor is not None and scheduler is not None:
        raise InputError("Both a scheduler and an executor were given. Give one of them.")
    if executor is not None:
        if not callable(getattr(executor, "submit", None)):
            raise InputError(f"executor is {executor!r}. Give a concurrent.futures.Executor.")
        yield Runner(seed, executor, max(64, 4 * count))
    elif scheduler is not None:
        with cluster.connect(scheduler) as (dask, threads):
            yield Runner(seed, dask, max(64, 4 * threads))
    elif count == 1:
        yield Runner(seed)
    else:
        # Threads suffice because the kernels release the interpreter lock.
        pool = ThreadPoolExecutor(count, thread_name_prefix="yearclass")
        try:
            yield Runner(seed, pool, 4 * count)
        finally:
            pool.shutdown(wait=False, cancel_futures=True)


def cores() -> int:
    """How many this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def _rng(seed: int, stream: str, position: int) -> np.random.Generator:
    key = (zlib.crc32(stream.encode()), position)
    return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=key))


def _run_batch(task: Task, seed: int, stream: str, start: int, size: int) -> np.ndarray:
    return np.asarray(task(Batch(_rng(seed, stream, start), start, size)), dtype=float)


def _sound(values: np.ndarray, reason: str | None) -> Replicates:
    count = len(values)
    sound = ~np.isnan(values.reshape(count, -1)).any(axis=1)
    failed = count - int(sound.sum())
    if reason is not None and failed > MOST_FAILED * count:
        raise AnalysisError(
            f"{failed:,} of {count:,} replicates failed. That is over {MOST_FAILED:.0%}, so there "
            f"is no result. {reason}"
        )
    return Replicates(values[sound], failed)


def _oldest(waiting: deque[Future[np.ndarray]]) -> np.ndarray:
    while True:
        try:  # An untimed wait cannot be interrupted by Ctrl-C on Windows.
            waiting[0].exception(timeout=0.2)
        except TimeoutError:
            continue
        return waiting.popleft().result()
