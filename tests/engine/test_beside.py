"""Compiling on a second core."""

import os
import subprocess
import sys

import pytest

import yearclass
from yearclass.engine import beside, cache
from yearclass.engine.mixed import kernels as mixed
from yearclass.engine.runner import Runner, open_runner
from yearclass.survival import kernels as curve

TOY = """
from yearclass.engine.compiled import kernel
@kernel
def double(x):
    return 2 * x
def rehearse():
    double(1)
"""


@pytest.fixture
def toy(tmp_path, monkeypatch, request):
    """A module whose kernel has never been compiled."""
    (tmp_path / "toy_kernels.py").write_text(TOY)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path), prepend=os.pathsep)
    monkeypatch.setattr(beside, "cores", lambda: 2)
    request.addfinalizer(lambda: sys.modules.pop("toy_kernels"))
    return __import__("toy_kernels")


def test_kernels_compiled_by_the_other_process_are_loaded(toy):
    assert cache.is_cold(toy)
    with open_runner(workers=2) as runner, beside.compiling(toy.rehearse, runner):
        pass
    assert not cache.is_cold(toy)
    assert toy.double(4) == 8
    assert len(toy.double.stats.cache_hits) == 1


def test_no_process_is_started_on_one_core_or_once_compiled(toy, monkeypatch):
    monkeypatch.setattr(subprocess, "Popen", lambda *_, **__: pytest.fail("started"))
    with beside.compiling(toy.rehearse, Runner(0)):
        assert toy.double(4) == 8
    with open_runner(workers=2) as runner, beside.compiling(toy.rehearse, runner):
        assert not cache.is_cold(toy)


def test_without_another_process_the_kernels_are_compiled_here(toy, monkeypatch):
    monkeypatch.setattr(sys, "executable", "no-such-python")
    with open_runner(workers=2) as runner, beside.compiling(toy.rehearse, runner):
        assert cache.is_cold(toy)
    assert toy.double(4) == 8


def test_a_rehearsal_has_the_types_of_a_real_analysis(demo_files):
    yearclass.fit_survival("simulated_haddock_tuning.dat", ages="0-3", resamples=19)
    called = mixed._factor, mixed._whiten, mixed._smooth, mixed._precisions, curve._refit
    used = [kernel.signatures for kernel in called]
    assert all(used)
    mixed.rehearse()
    curve.rehearse()
    assert [kernel.signatures for kernel in called] == used
