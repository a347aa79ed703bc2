"""Which of two methods answers, and what each hands to the result.

The mortality curve needs one scale at all ages, and several looks within a year to shape it. The
cohort model needs neither, but must see each survey at each age over enough years to measure its
error. So the design of the surveys decides, and never the values.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Any

import numpy as np
import pandas as pd

from yearclass.cohort import SurvivalFit
from yearclass.cohort.named import Named, once_a_year
from yearclass.errors import AnalysisError
from yearclass.findings import Finding
from yearclass.result import Check
from yearclass.stock.abundance import Abundance
from yearclass.survival.request import Request

COHORT_MODEL, MORTALITY_CURVE = "cohort model", "mortality curve"


class Basis(Enum):
    """Why a method was chosen. Only the first gives the cohort model."""

    YEARLY = auto()
    SHORT = auto()
    WITHIN_YEAR = auto()
    AS_PUBLISHED = auto()

    @classmethod
    def of(cls, rows: Abundance, request: Request) -> Basis:
        if request.as_published:
            return cls.AS_PUBLISHED
        if not once_a_year(rows):
            return cls.WITHIN_YEAR
        try:
            SurvivalFit(Named.of(rows).indices)  # This fits nothing until it is asked a question.
        except AnalysisError:
            return cls.SHORT
        return cls.YEARLY

    @property
    def explanation(self) -> str:
        """Which method answered and why, for the report."""
        return _EXPLANATIONS[self]


_CURVE = "The mortality curve of de Barros & Toresen gives the answer"
_EXPLANATIONS = {
    Basis.YEARLY: "The cohort model gives the answer, because the surveys repeat by age over the "
    "years. That lets it measure each survey's error at each age, and set it apart from real "
    "differences in survival.",
    Basis.SHORT: f"{_CURVE}, because the series is too short for the cohort model.",
    Basis.WITHIN_YEAR: f"{_CURVE}, because year classes were measured on one scale more than once "
    "a year, as in their study.",
    Basis.AS_PUBLISHED: f"{_CURVE}, by their own procedure, as you asked.",
}


@dataclass(frozen=True, eq=False)
class Account:
    """One method's share of a result."""

    ages: tuple[float, float]
    cohorts: int
    findings: Sequence[Finding]
    summary: str
    methods: str
    tables: Mapping[str, pd.DataFrame]
    checks: Sequence[Check]
    settings: Mapping[str, Any]
    draws: Mapping[str, np.ndarray] = field(default_factory=dict)
