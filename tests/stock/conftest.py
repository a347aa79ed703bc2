import shlex

import pytest

QUICK = {"growth": "--resamples 19 --workers 1", "survival": "--resamples 19 --workers 1"}


@pytest.fixture
def shell(cli, root, monkeypatch):
    """Run a command line among the made-up files of tests/cases, for its JSON."""
    monkeypatch.chdir(root / "tests" / "cases")

    def run(line):
        command, *words = shlex.split(line.removeprefix("yearclass "))
        return cli(command, *QUICK.get(command, "").split(), *words, "--json")

    return run
