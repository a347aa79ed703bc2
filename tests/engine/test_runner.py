"""Replicates: the same everywhere, failures counted, work bounded, interruptions clean."""

import io
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import yearclass
from support import refused
from yearclass import AnalysisError
from yearclass.engine import progress
from yearclass.engine.runner import Runner, open_runner


def uniform(batch):
    return batch.rng.random(batch.size)


def draw(stream="a", **options):
    with open_runner(**options) as runner:
        return runner.run(stream, uniform, 1030, reason="", batch=50).values


def test_values_depend_on_seed_and_stream_but_not_on_workers():
    assert len(set(draw(workers=1))) == 1030
    assert draw(workers=1).tolist() == draw(workers=5).tolist()
    assert not set(draw()) & (set(draw(seed=1)) | set(draw("b")))


def failing(count):
    return lambda batch: np.where(batch.start + np.arange(batch.size) < count, np.nan, 1.0)


def test_failures_are_counted_and_past_a_tenth_refused():
    done = Runner(0).run("a", failing(100), 1000, reason="")
    assert (done.failed, len(done.values)) == (100, 900)
    with pytest.raises(AnalysisError, match=r"101 of 1,000 .* The cause\."):
        Runner(0).run("a", failing(101), 1000, reason="The cause.")


def test_an_interrupt_abandons_the_batches_not_yet_started():
    started = []

    def task(batch):
        started.append(batch.start)
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt), open_runner(workers=2) as runner:
        runner.run("a", task, 100_000, reason="", batch=1)
    for thread in threading.enumerate():
        if thread.name.startswith("yearclass"):
            thread.join()
    assert len(started) <= runner.in_flight


def test_the_users_executor_is_left_open():
    with ThreadPoolExecutor(2) as executor:
        assert draw(executor=executor).tolist() == draw().tolist()
        assert executor.submit(int, "3").result() == 3


@pytest.mark.parametrize("options", [{"workers": 0}, {"seed": -1}, {"executor": 4}])
def test_bad_options(options):
    with refused(next(iter(options))):
        yearclass.predictability(species="cod", **options)


def test_a_long_run_on_a_terminal_shows_the_time_left(monkeypatch):
    class Terminal(io.StringIO):
        def isatty(self):
            return True

    monkeypatch.setattr(sys, "stderr", Terminal())
    monkeypatch.setattr(progress, "_SHOW_AFTER_SECONDS", -1)
    monkeypatch.setenv("TERM", "xterm")
    draw("drawing")
    assert "Drawing" in sys.stderr.getvalue()
    assert "left" in sys.stderr.getvalue()
