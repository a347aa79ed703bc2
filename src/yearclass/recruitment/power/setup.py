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
_MOST_PERSISTENT, _MOST_ERROR = 0.9, 0.9


@dataclass(frozen=True)
class Setup:
    """The stages, and where they came from."""

    stages: Sequence[Stage]
    origin: str
    inputs: Sequence[Reading] = field(default_factory=list)
    checks: Sequence[Check] = ()

    def with_autocorrelation(self, phi: float) -> "Setup":
        """The same stages, with both series as autocorrelated as stated."""
        return replace(self, stages=[replace(one, persistence=(phi, phi)) for one in self.stages])


def from_statement(sd: float) -> Setup:
    """One stage, whose log abundance has this SD."""
    return Setup([Stage("the index", sd)], "The stage's spread was as stated.")


def from_data(data: Source, tuning: Source | None, choice: Choice, reading: ReadOptions) -> Setup:
    """A stage for each index of the user's series."""
    series, pairs = with_recruits(load_series(data, tuning, choice, reading))
    stages = [_observed(pair) for pair in pairs]
    origin = (
        "Each index's length, spread and autocorrelation were taken from the data, and its CV from "
        "its standard errors. Where it has none, --survey-cv is added to the error that it has."
    )
    return Setup(
        stages, origin, series.readings(), [reading_check(series.doubts), series.alignment_check()]
    )


def _observed(pair: Pair) -> Stage:
    index, recruits, years = pair.arrays
    errors, variance = pair.earlier.log_variances[pair.used], index.var(ddof=1)
    error = 0.0 if np.isnan(errors).all() else min(np.nanmean(errors), _MOST_ERROR * variance)
    reliability = 1 - error / variance
    # A short series shows too little autocorrelation, by about (1 + 3 phi) / n (Kendall, 1954).
    own, other = (
        (phi := persistence(x, years)) + (1 + 3 * phi) / pair.n for x in (index, recruits)
    )
    return Stage(
        pair.earlier.name,
        math.sqrt(variance - error),
        tuple(np.clip([own / reliability, other], 0, _MOST_PERSISTENT).tolist()),
        float(f"{math.sqrt(math.expm1(error)):.2g}"),
        pair.n,
        fitted=min(abs(float(pair.correlation.r)) / math.sqrt(reliability), LARGEST_R),
    )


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
