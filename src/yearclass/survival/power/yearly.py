"""Two groups of year classes in yearly surveys, as the cohort model tests them. Arrays only.

Given the variances, the estimated difference is normal about the true one, with a standard error
that the design fixes. So the test's statistic can be drawn without fitting anything:

    t = (difference / se + z) / sqrt(chi-squared / df)      df = year classes - 2
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import fdtrc

from yearclass.cohort import model as names
from yearclass.cohort.precision import typical_error, with_errors_scaled
from yearclass.cohort.stretch import MORTALITY, Stretch
from yearclass.engine.mixed import Model, Solution
from yearclass.engine.runner import Batch
from yearclass.survival.power.scenario import rounded_cv


@dataclass(frozen=True, eq=False)
class Yearly:
    """The design and fitted variances of a stock, and the noise that is to be simulated.

    ``spread`` is the SD of total mortality between the year classes of a group, and ``cruise`` the
    share of the yearly error variance that a cruise's ages have in common.
    """

    stretch: Stretch
    level: np.ndarray
    model: Model
    fitted: dict[str, float]
    spread: float
    cruise: float

    @classmethod
    def of(cls, stretch: Stretch, level: np.ndarray, contrast: Solution) -> Yearly:
        """From the fit that compares the two groups of ``level``."""
        values = contrast.model.values(contrast.position)
        spread, cruise = _spread(stretch, values), _cruise_share(stretch, values)
        return cls(stretch, level, contrast.model, values, spread, cruise)

    @property
    def span(self) -> tuple[float, float]:
        return self.stretch.from_age, self.stretch.to_age

    @property
    def surveys(self) -> int:
        """The usual number of indices of a year class."""
        return max(round(self.stretch.data.age.size / self.level.size), 2)

    @cached_property
    def cv(self) -> float:
        """Of a typical index."""
        return rounded_cv(typical_error(self.stretch.data, self.fitted) ** 2)

    def solution(self, surveys: float, cv: float) -> Solution:
        """The model with other errors. Twice the surveys halve every error variance."""
        factor = math.log1p(cv**2) / math.log1p(self.cv**2) * self.surveys / surveys
        values = self.fitted | self._mortality() | self._shared_out()
        series = self.stretch.data.series
        values = with_errors_scaled(values, series.survey, series.age, factor)
        return Solution(self.model, self.model.position(values), self.stretch.data.log_index)

    def standard_error(self, cohorts: float, surveys: float, cv: float) -> float:
        """Of the difference. A longer or shorter series is like this one, year for year."""
        variance = self.solution(surveys, cv).coefficient_covariance[0, 0]
        return math.sqrt(variance * self.level.size / cohorts)

    def _mortality(self) -> dict[str, float]:
        if self.spread == _spread(self.stretch, self.fitted):
            return {}
        return {MORTALITY: self.spread**2 / len(self.stretch.ages), names.LASTING: 0.0}

    def _shared_out(self) -> dict[str, float]:
        """Each survey's yearly error, divided anew between its cruises and its single ages."""
        if self.cruise == _cruise_share(self.stretch, self.fitted):
            return {}
        series, values = self.stretch.data.series, {}
        own, cruise = _yearly_errors(self.stretch, self.fitted)
        for survey, age, total in zip(series.survey, series.age, own + cruise, strict=True):
            values[names.own(survey, age)] = (1 - self.cruise) * total
        for survey in np.unique(series.survey):
            total = np.median((own + cruise)[series.survey == survey])
            values[names.cruise(survey)] = self.cruise * total
        return values


def _spread(stretch: Stretch, values: dict[str, float]) -> float:
    steps = len(stretch.ages)
    return math.sqrt(steps * values[MORTALITY] + stretch.lasting_variance(values, np.ones(steps)))


def _yearly_errors(stretch: Stretch, values: dict[str, float]) -> tuple[np.ndarray, np.ndarray]:
    """The variance of each series' own error, and that of its survey's cruises."""
    series = stretch.data.series
    own = [values[name] for name in map(names.own, series.survey, series.age)]
    return np.array(own), np.array([values[name] for name in map(names.cruise, series.survey)])


def _cruise_share(stretch: Stretch, values: dict[str, float]) -> float:
    own, cruise = _yearly_errors(stretch, values)
    return float(np.median(cruise / (own + cruise)))


@dataclass(frozen=True)
class YearlyTrial:
    """The task that draws the test of the groups, with the difference and without it."""

    difference: float
    se: float
    df: float

    def __call__(self, batch: Batch) -> np.ndarray:
        error = self.se * batch.rng.standard_normal(batch.size)
        variance = self.se**2 * batch.rng.chisquare(self.df, batch.size) / self.df
        f = (self.difference + error) ** 2 / variance
        recovered = 1 + error / self.difference if self.difference else np.zeros(batch.size)
        return np.column_stack([fdtrc(1, self.df, f), recovered, f, error**2 / variance])
