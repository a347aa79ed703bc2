"""Where the reading of a file is open to doubt."""

from collections.abc import Iterable
from typing import NamedTuple

from yearclass.io.table import Table
from yearclass.result import CAUTION, NOTE, SERIOUS, Check, Severity

_GRAVEST_FIRST = (SERIOUS, CAUTION, NOTE)


class Doubt(NamedTuple):
    """What was assumed, and how to settle it."""

    message: str
    severity: Severity = SERIOUS


def reading_check(doubts: Iterable[Doubt], name: str = "columns") -> Check:
    """Whether the columns' names and values bear out how they were read.

    A serious doubt stands beside the answer, so it is not lengthened by the lesser ones.
    """
    found = sorted(dict.fromkeys(doubts), key=lambda doubt: _GRAVEST_FIRST.index(doubt.severity))
    found = [doubt for doubt in found if doubt.severity == SERIOUS] or found
    message = " ".join(doubt.message for doubt in found) or "No column's reading is in doubt."
    return Check(name, not found, message, found[0].severity if found else CAUTION)


def noted(table: Table, doubts: Iterable[Doubt]) -> tuple[Doubt, ...]:
    """The doubts, each of which is now also in the record of how the table was read."""
    found = tuple(dict.fromkeys(doubts))
    for doubt in found:
        table.note(doubt.message)
    return found
