"""Assertions that many tests share."""

import re
from contextlib import contextmanager

import pytest

from yearclass import InputError, findings
from yearclass.report import text

NUMBER = re.compile(r"(?<![\w.])(?:x(?=\d))?(\d[\d,]*(?:\.\d+)?)")


@contextmanager
def refused(match=""):
    """As ``pytest.raises(InputError, match=match)``, for the message as a shell shows it."""
    with pytest.raises(InputError) as caught:
        yield caught
    assert re.search(match, caught.value._for_shell), caught.value._for_shell


def words_printed(result):
    """How many words a command prints by default, warnings and its closing line included."""
    printed = [text.answer(result), text.warnings(result), text.tally(result)]
    return len(" ".join([*printed, "--full shows more; --out DIR writes the report."]).split())


def numbers_not_found(result):
    """The numbers in a headline that its findings lack."""
    shown = " ".join(f"{f.question} {f.size} {f.unit} {f.evidence}" for f in findings.of(result))
    quoted, found = ({n.rstrip(",") for n in NUMBER.findall(t)} for t in (result.headline, shown))
    return quoted - found


def serious(result):
    """The message of each serious warning, by the name of its check."""
    return {c.name: c.message for c in result.checks if not c.ok and c.severity == "serious"}
