"""Fixtures that all tests share."""

import json
from dataclasses import dataclass
from pathlib import Path

import pytest
from hypothesis import settings

from yearclass.cli.main import main
from yearclass.engine import progress

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=40)
settings.load_profile("seeded")

ROOT = Path(__file__).resolve().parents[1]


@pytest.fixture(scope="session")
def data():
    """The folder of real survey data, which is not part of the repository."""
    folder = ROOT.parent / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("the real survey data are not at ../shared/data")
    return folder


@dataclass
class Outcome:
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def cli(capsys, monkeypatch):
    """Run the command line in this process. A fault in yearclass fails the test."""
    monkeypatch.setenv("YEARCLASS_DEBUG", "1")

    def run(*arguments):
        capsys.readouterr()
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        progress.set_quiet(False)
        return Outcome(stop.value.code or 0, *capsys.readouterr())

    return run


@pytest.fixture(scope="session")
def root():
    """The checkout."""
    return ROOT


@pytest.fixture
def demo_files(tmp_path, monkeypatch):
    """A working folder that holds the demo's study and simulated data."""
    from yearclass.study.demo import write_demo

    write_demo(tmp_path)
    monkeypatch.chdir(tmp_path)
    return tmp_path
