"""The ``findings`` table: a row for each question, and its numbers as people should read them."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import astuple, dataclass, fields
from typing import Final, Literal

import pandas as pd

from yearclass.result import Record
from yearclass.words import between, p_value, rounded

Answer = Literal["yes", "not shown", "cannot tell", ""]
YES: Final = "yes"
NOT_SHOWN: Final = "not shown"
CANNOT_TELL: Final = "cannot tell"

ALPHA = 0.05
"""The level of every test: the share of false findings that is accepted."""

FACTOR = "factor"
"""The unit of a ratio, which is shown as ``x1.5`` and rounded on the scale of logs."""
SLOPE = "slope"
"""The unit of a slope of one log on another, shown as ``slope 0.8``, where 1 is no effect."""
CORRELATION = "correlation"
_BEFORE_THE_NUMBER = {SLOPE: "slope", CORRELATION: "r ="}


@dataclass(frozen=True)
class Finding:
    """One question and what the data say of it. ``answer`` is empty for a plain estimate.

    A ``unit`` that starts with ``%`` is set against the number, as in ``4.2% per degree``.
    """

    question: str
    answer: Answer = ""
    estimate: float = math.nan
    low: float = math.nan
    high: float = math.nan
    unit: str = ""
    p: float = math.nan

    @property
    def value(self) -> str:
        """The estimate without its unit, to the digits that the interval supports."""
        return self._rounded()[0]

    @property
    def interval(self) -> str:
        """``1.3 to 1.9``, ``at least 1.3``, or nothing."""
        _, low, high = self._rounded()
        return between(low, high)

    @property
    def size(self) -> str:
        """The estimate with its unit and interval: ``2.1 cm (0.4 to 3.8)``."""
        if not self.value:
            return self._with_unit(self.interval) if self.interval else ""
        stated = f"x{self.value}" if self.unit == FACTOR else self._with_unit(self.value)
        return f"{stated} ({self.interval})" if self.interval else stated

    @property
    def evidence(self) -> str:
        """``p = 0.03``, or nothing where there was no test."""
        return "" if math.isnan(self.p) else p_value(self.p)

    def _with_unit(self, number: str) -> str:
        if self.unit.startswith("%"):
            return number + self.unit
        if self.unit in _BEFORE_THE_NUMBER:
            return f"{_BEFORE_THE_NUMBER[self.unit]} {number}"
        return f"{number} {self.unit}".strip()

    def _rounded(self) -> tuple[str, str, str]:
        return rounded(self.estimate, self.low, self.high, ratio=self.unit in (FACTOR, SLOPE))


def table(found: Iterable[Finding]) -> pd.DataFrame:
    """The findings as they are stored."""
    frame = pd.DataFrame(map(astuple, found), columns=[field.name for field in fields(Finding)])
    return frame.astype(dict.fromkeys(("estimate", "low", "high", "p"), float))


def of(record: Record) -> list[Finding]:
    """The findings of a result. One that release 1 saved has none."""
    if "findings" not in record.tables:
        return []
    names = [field.name for field in fields(Finding)]
    return [Finding(**row) for row in record.tables["findings"][names].to_dict("records")]
