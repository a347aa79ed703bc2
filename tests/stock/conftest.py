import shlex

import pytest

QUICK = {"growth": "--resamples 99 --workers 1", "survival": "--resamples 99 --workers 1"}


@pytest.fixture
def shell(cli, root, monkeypatch):
    """Run a command line among the made-up files of tests/cases, for its JSON."""
    monkeypatch.chdir(root / "tests" / "cases")

    def run(line):
        words = shlex.split(line.removeprefix("yearclass "))
        return cli(*words, *QUICK.get(words[0], "").split(), "--json")

    return run
