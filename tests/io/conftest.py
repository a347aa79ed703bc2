"""Fixtures for the tests of the reader."""

import runpy
from pathlib import Path
from types import SimpleNamespace

import pytest

from yearclass.io.choices import ReadOptions
from yearclass.io.read import read_table


@pytest.fixture(scope="session")
def read(tmp_path_factory):
    """Read text or bytes as the file ``survey.txt``."""
    path = tmp_path_factory.mktemp("reader") / "survey.txt"

    def write_and_read(content, needs=(), **options):
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_table(path, ReadOptions(**options), needs=needs)

    return write_and_read


@pytest.fixture(scope="session")
def notes():
    """All that the report would say of how a table was read."""
    return lambda table: " ".join(table.reading().notes)


@pytest.fixture(scope="session")
def script():
    """The names that a script in validation/ defines."""
    folder = Path(__file__).resolve().parents[2] / "validation"
    return lambda name: SimpleNamespace(**runpy.run_path(str(folder / f"{name}.py")))


@pytest.fixture(scope="session")
def forms(script):
    return script("forms")


@pytest.fixture(scope="session")
def cases():
    """The folder of made-up files in the shapes of public ones."""
    return Path(__file__).resolve().parents[1] / "cases"
