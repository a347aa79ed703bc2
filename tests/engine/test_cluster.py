"""Replicates on a real Dask scheduler and two worker processes, all on loopback."""

import os
import shutil
import socket
import subprocess
import sys
import threading
import time
from contextlib import ExitStack
from operator import attrgetter
from pathlib import Path

import pytest

import yearclass
from yearclass.engine.runner import open_runner

distributed = pytest.importorskip("distributed")

GROWTH = {
    "effect": "temp",
    "parameter": {"linf": 100, "k": 0.2},
    "covariate": {"temp": (3, 1)},
    "ages": "1-7",
    "years": 15,
    "aged": 50,
    "effect_size": [0, 0.5, 1],
    "replicates": 400,
}


@pytest.fixture
def scheduler():
    with distributed.LocalCluster(
        n_workers=0, host="127.0.0.1", scheduler_port=0, dashboard_address="127.0.0.1:0"
    ) as cluster:
        yield cluster


def start_worker(stack, address, **how):
    command = [sys.executable, "-m", "distributed.cli.dask_worker", address, "--host", "127.0.0.1"]
    command += ["--nthreads", "1", "--no-nanny", "--no-dashboard"]
    command += ["--dashboard-address", "127.0.0.1:0"]
    process = stack.enter_context(subprocess.Popen(command, stderr=subprocess.DEVNULL, **how))
    stack.callback(process.kill)
    return process


def test_a_cluster_gives_the_local_result_even_if_a_worker_is_killed(scheduler, cli, demo_files):
    address, state = scheduler.scheduler_address, scheduler.scheduler
    survival = ["survival", "simulated_abundance.csv", "--resamples", 299, "--json"]
    local, local_survival = yearclass.growth_power(**GROWTH).to_json(), cli(*survival).out
    with ExitStack() as stack:
        workers = [start_worker(stack, address) for _ in range(2)]
        scheduler.wait_for_workers(2, timeout=120)
        assert cli(*survival, "--scheduler", address).out == local_survival
        before, killed_at, over = state.n_tasks, [], threading.Event()

        def kill_one_at_work():
            while not over.wait(0.002):
                busy = all(worker.processing for worker in list(state.workers.values()))
                if busy and state.n_tasks > before + 10:
                    workers[0].kill()
                    killed_at.append(state.n_tasks)
                    return

        threading.Thread(target=kill_one_at_work, daemon=True).start()
        stack.callback(over.set)
        assert yearclass.growth_power(**GROWTH, scheduler=address).to_json() == local
        assert killed_at[0] < state.n_tasks
        assert len(state.workers) == 1


def other_copy(folder, kind):
    """An environment whose yearclass differs from ours, though its version number is the same."""
    package = folder / kind / "yearclass"
    ignored = shutil.ignore_patterns("__pycache__")
    shutil.copytree(Path(yearclass.__file__).parent, package, ignore=ignored)
    if kind == "edited":
        with (package / "engine" / "inference.py").open("a") as file:
            file.write("TIE = 0.1\n")
    elif kind == "older":  # As version 0.1, which knows nothing of the check.
        (package / "engine" / "remote.py").unlink()
    else:
        (package / "__init__.py").write_text("raise ModuleNotFoundError('yearclass')")
    return os.environ | {"PYTHONPATH": str(package.parent)}


def test_a_worker_that_joins_midway_with_another_yearclass_ends_the_run(scheduler, tmp_path):
    address = scheduler.scheduler_address
    with ExitStack() as stack:
        ours = start_worker(stack, address)
        scheduler.wait_for_workers(1, timeout=120)
        runner = stack.enter_context(open_runner(scheduler=address))

        def run():
            return runner.run("a", attrgetter("start", "size"), 2, reason="")

        assert run().values.tolist() == [0, 2]
        ours.kill()
        for kind, found in (
            ("edited", rf"one has {yearclass.__version__} \(code"),
            ("older", "an older one or none"),
            ("absent", "an older one or none"),
        ):
            other = start_worker(stack, address, env=other_copy(tmp_path, kind), cwd=tmp_path)
            with pytest.raises(yearclass.AnalysisError, match=f"{found}.* restart them"):
                run()
            other.kill()


def test_losing_every_worker_is_an_error_and_no_endless_wait(scheduler, monkeypatch):
    monkeypatch.setattr("yearclass.engine.cluster._DESERTED_SECONDS", 1)
    with ExitStack() as stack:
        worker = start_worker(stack, scheduler.scheduler_address)
        scheduler.wait_for_workers(1, timeout=120)

        def kill_it():
            while not scheduler.scheduler.n_tasks and worker.poll() is None:
                time.sleep(0.002)
            worker.kill()

        threading.Thread(target=kill_it, daemon=True).start()
        with pytest.raises(yearclass.AnalysisError, match="stopped before the run was done"):
            yearclass.growth_power(**GROWTH, scheduler=scheduler.scheduler_address)


def test_a_scheduler_without_workers(scheduler, cli):
    outcome = cli("predictability", "--species", "cod", "--scheduler", scheduler.scheduler_address)
    assert outcome.status == 1
    assert "has no workers" in outcome.err


def test_an_unreachable_scheduler(cli):
    with socket.socket() as ours:  # Bound and not listening, so that nothing else is there.
        ours.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{ours.getsockname()[1]}"
        outcome = cli("predictability", "--species", "cod", "--scheduler", address)
    assert outcome.status == 2
    assert "No Dask scheduler answered" in outcome.err
