"""Months by number or by name, and quarters and seasons of them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from yearclass.errors import InputError
from yearclass.io.names import month_heading
from yearclass.io.table import Table
from yearclass.io.vocabulary import MONTHS
from yearclass.words import number

NAMES = tuple(month.title() for month in MONTHS)


@dataclass(frozen=True)
class Season:
    """The months from ``first`` to ``last``. It belongs to the year in which it ends."""

    first: int
    last: int

    @property
    def length(self) -> int:
        """In months."""
        return (self.last - self.first) % 12 + 1

    @property
    def text(self) -> str:
        """As ``--months`` takes it."""
        return str(self.first) if self.length == 1 else f"{self.first}-{self.last}"

    def __str__(self) -> str:
        first, last = NAMES[self.first - 1], NAMES[self.last - 1]
        return first if self.length == 1 else f"{first} to {last}"


WHOLE_YEAR = Season(1, 12)


def month_of(text: str) -> int | None:
    """The month that a text names or numbers."""
    match = re.fullmatch(r"(?:month|mon|m|x)?[ _.]?(0?[1-9]|1[0-2])(\.0)?", text.strip().casefold())
    return int(match[1]) if match else month_heading(text.strip())


def season(months: str | int | Sequence[int | str] | None) -> Season | None:
    """``"6-8"``, ``"12-3"``, ``"Jun-Aug"``, ``7`` or ``(6, 8)`` as a season."""
    if months is None:
        return None
    parts = re.split("[-:\u2013]", months) if isinstance(months, str) else np.atleast_1d(months)
    ends = [month for part in parts if (month := month_of(str(part)))]
    in_a_run = len(ends) <= 2 or (len(ends) <= 12 and all(np.diff(ends) % 12 == 1))
    if not ends or len(ends) != len(parts) or not in_a_run:
        raise InputError(
            f"--months is {months!r}. Give the first and the last month, as in 6-8, or 12-3 for a "
            "winter."
        )
    return Season(ends[0], ends[-1])


def read_months(table: Table, column: str) -> np.ndarray:
    """A column of months as numbers from 1 to 12, NaN where missing."""
    texts = table.text(column)
    named = {text: month_heading(text) for text in set(texts)}
    if any(named.values()):
        months = np.array([named[text] or (0 if text else np.nan) for text in texts], float)
    else:
        months = table.integers(column)
    if (wrong := np.flatnonzero((months < 1) | (months > 12))).size:
        raise InputError(
            f"{table.place(wrong[0])}: {column} is {texts[wrong[0]]!r}. Give a month from 1 to 12, "
            "or its English name."
        )
    return months


def read_quarters(table: Table, column: str) -> np.ndarray:
    """Quarters from 1 to 4, written as 3 or as Q3."""
    texts = table.text(column)
    if all(re.fullmatch(r"([Qq] ?[1-4])?", text) for text in set(texts)):
        return np.array([text[-1:] or "nan" for text in texts], float)
    quarters = table.integers(column)
    if (wrong := np.flatnonzero((quarters < 1) | (quarters > 4))).size:
        raise InputError(
            f"{table.place(wrong[0])}: {column} is {number(quarters[wrong[0]])}. Give a quarter "
            "from 1 to 4, or write NA."
        )
    return quarters
