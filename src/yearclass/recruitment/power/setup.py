"""The stages to study: from the user's series, from a life table, or as stated."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from yearclass.errors import InputError
from yearclass.io.choices import ReadOptions
from yearclass.io.read import Source
from yearclass.recruitment.correlation import persistence
from yearclass.recruitment.power.trial import Stage
from yearclass.recruitment.predictability.assumptions import assume
from yearclass.recruitment.predictability.data import EGGS, LifeTable
from yearclass.recruitment.stages.data import Pair, with_recruits
from yearclass.result import Check, Reading
from yearclass.stock.choice import Choice
from yearclass.stock.doubts import reading_check
from yearclass.stock.series import load_series

LARGEST_R = 0.999
_MOST_PERSISTENT = 0.9
_MOST_ERROR = 0.9
"""The greatest share of an index's variance that its stated errors are taken to explain."""


@dataclass(frozen=True)
class Setup:
    """The stages, and where they came from."""

    stages: Sequence[Stage]
    origin: str
    inputs: Sequence[Reading] = field(default_factory=list)
    checks: Sequence[Check] = ()

    def with_autocorrelation(self, phi: float) -> "Setup":
        """The same stages, with both series as autocorrelated as stated."""
        stages = [
            replace(one, autocorrelation=phi, recruits_autocorrelation=phi) for one in self.stages
        ]
        return replace(self, stages=stages)


def from_statement(sd: float) -> Setup:
    """One stage, whose log abundance has this SD."""
    return Setup([Stage("the index", sd)], "The stage's spread was as stated.")


def from_data(data: Source, tuning: Source | None, choice: Choice, reading: ReadOptions) -> Setup:
    """A stage for each index of the user's series."""
    series, pairs = with_recruits(load_series(data, tuning, choice, reading))
    stages = [observed(pair) for pair in pairs]
    origin = (
        "Each index's length, spread and autocorrelation were taken from the data, and its CV from "
        "its standard errors. Where it has none, --survey-cv is added to the error that it has."
    )
    return Setup(
        stages, origin, series.readings(), [reading_check(series.doubts), series.alignment_check()]
    )


def observed(pair: Pair) -> Stage:
    """The stage behind an index.

    With reliability the share of the index's variance that is not survey error, that error
    multiplies its autocorrelation by the reliability, and its correlation by the square root.
    """
    index, recruits, years = pair.arrays
    errors, variance = pair.earlier.log_variances[pair.used], index.var(ddof=1)
    error = 0.0 if np.isnan(errors).all() else min(np.nanmean(errors), _MOST_ERROR * variance)
    reliability = 1 - error / variance
    return Stage(
        name=pair.earlier.name,
        sd=math.sqrt(variance - error),
        autocorrelation=_autocorrelation(index, years, reliability),
        recruits_autocorrelation=_autocorrelation(recruits, years),
        cv=float(f"{math.sqrt(math.expm1(error)):.2g}"),
        years=pair.n,
        fitted=min(abs(float(pair.correlation.r)) / math.sqrt(reliability), LARGEST_R),
    )


def _autocorrelation(logs: np.ndarray, years: np.ndarray, reliability: float = 1.0) -> float:
    """A short series shows too little of it, by about (1 + 3 phi) / n (Kendall, 1954)."""
    phi = persistence(logs, years)
    return float(np.clip((phi + (1 + 3 * phi) / logs.size) / reliability, 0, _MOST_PERSISTENT))


def from_life_table(
    table: LifeTable, variance: str | None, linked: bool, density_dependence: float
) -> Setup:
    """A stage for each one before recruitment, as ``predictability`` models it."""
    assumed = assume(table, variance=variance, linked=linked, density_dependence=density_dependence)
    model = assumed.cycle.model()
    names = [EGGS, *table.stages[:-1]]  # The last stage ends at recruitment itself.
    stages = [
        Stage(name, float(sd), expected=min(round(abs(float(r)), 3), LARGEST_R))
        for name, sd, r in zip(names, model.sd_abundance, model.r_abundance, strict=False)
        if sd > 0 and abs(r) >= 0.001
    ]
    if not stages:
        raise InputError(
            "In this life table no stage before recruitment varies with it, so there is nothing "
            "to detect. Add an earlier stage, or give --effect-size without a life table."
        )
    origin = (
        "The spread of abundance at the end of each stage, and its correlation with recruitment, "
        "were those that `predictability` gives for the life table (Bradford 1992; Mertz & Myers "
        "1995)."
    )
    return Setup(stages, origin, [table.reading] if table.reading else [])
