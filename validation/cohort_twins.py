"""Simulated twins of real stocks: each has its stock's rows and error, and a known survival.

The simulation is written from the equations, and shares no code with the fit.
"""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pandas as pd

from yearclass.cohort import Indices, SurveyFit

STOCKS = Path(__file__).resolve().parents[2] / "shared" / "data" / "stocks"


def read(name: str) -> Indices:
    """A real stock's survey indices."""
    rows = pd.read_csv(STOCKS / name / "surveys.csv")
    with np.errstate(divide="ignore"):
        logs = np.log(rows.abundance.to_numpy())
    where = (rows[column].to_numpy() for column in ("year", "age", "timing"))
    return Indices(pd.factorize(rows.survey)[0], *where, logs, np.full(len(rows), np.nan))


@dataclass(frozen=True)
class Truth:
    """What a twin's year classes do, and how its surveys err."""

    mortality: tuple[float, float, float] = (0.0, 0.0, 0.0)
    """The yearly SD in the first step of the default span, in its other steps, and after it."""
    slope: float = 1.0
    """Of the first step."""
    trend: float = 0.0
    """In log survival over the span, per ten year classes."""
    lasting: float = 0.0
    """The SD of a yearly mortality that all ages share, AR(1) at 0.9."""
    through_year: bool = False
    """Whether a survey late in the year sees part of that year's mortality."""
    errors: str = "normal"
    selectivity: float = 0.0
    """The SD of a slow change in catchability, AR(1) at 0.85, in each survey at each age."""
    shared_selectivity: bool = False
    """Whether that change is the same in all the surveys."""


@dataclass(frozen=True)
class Twin:
    """Simulated indices, n by year class and age, and each row's SD of cruise and own error."""

    indices: Indices
    first_year_class: int
    abundance: np.ndarray
    error_sd: np.ndarray

    def at(self, year_class: np.ndarray, age: int) -> np.ndarray:
        """True log abundance, from its mean over these year classes."""
        values = self.abundance[year_class - self.first_year_class, age]
        return values - values.mean()


class Stock:
    """A real stock, fitted once."""

    def __init__(self, name: str) -> None:
        self.name, self.fit = name, SurveyFit(read(name))
        self.rows = self.fit.indices.take(self.fit.rows)
        self.span = self.rows.span()

    def twin(self, truth: Truth, rng: np.random.Generator) -> Twin:
        """One simulated stock."""
        rows, errors = self.rows, self.fit.errors
        first = int(rows.year_class.min())
        n, cohort = self._abundance(truth, rng), rows.year_class - first
        seen = n[cohort, rows.age]
        if truth.through_year:
            seen = seen + rows.timing * (n[cohort, rows.age + 1] - seen)
        own, variance = errors.own[rows.series.of_row], rows.variance
        if truth.errors in ("shuffled", "reversed"):
            error = self._real_errors(truth.errors == "reversed", rng)
        else:
            if truth.errors == "stated":
                # Own error differs by year, and the CVs state only half of its variance.
                own = own * rng.lognormal(-0.09, 0.3, own.size)
                variance = own**2 / 2
            if truth.errors == "token":
                # A CV of 0.2 is stated for every value, beside all the error that the stock has.
                own, variance = np.hypot(own, 0.2), np.full(own.size, 0.04)
            draw = _heavy(rng) if truth.errors == "heavy" else rng.standard_normal
            error = own * draw(own.size) + self._shared_errors(truth.errors, draw)
        logs = seen + error + truth.selectivity * self._slow_by_age(truth.shared_selectivity, rng)
        if truth.errors == "counts":
            logs = self._counted(logs, rng)
        indices = replace(rows, log_index=logs, variance=variance)
        return Twin(indices, first, n, errors.sd[rows.series.of_row])

    def _abundance(self, truth: Truth, rng: np.random.Generator) -> np.ndarray:
        values, (start, end) = self.fit.parameters, self.span
        count = np.ptp(self.rows.year_class) + 1
        n = np.empty((count, self.rows.age.max() + 2))
        strength = _ar1(rng.standard_normal(count), values["strength persistence"])
        n[:, : start + 1] = np.sqrt(values["strength"]) * strength[:, None]
        lasting = truth.lasting * _ar1(rng.standard_normal(count + n.shape[1]), 0.9)
        for age in range(start, n.shape[1] - 1):
            sd = truth.mortality[(age > start) + (age >= end)]
            n[:, age + 1] = (truth.slope if age == start else 1) * n[:, age]
            n[:, age + 1] += sd * rng.standard_normal(count) + lasting[age : age + count]
            if age < end:
                n[:, age + 1] += truth.trend / (end - start) * (np.arange(count) - count / 2) / 10
        return n

    def _shared_errors(self, kind: str, draw) -> np.ndarray:
        """Cruise effects and wander. The "plain" kind has no wander, and one fixed correlation."""
        rows, values, errors = self.rows, self.fit.parameters, self.fit.errors
        year = rows.year - rows.year.min()
        shape = (rows.survey.max() + 1, year.max() + 1)
        across = 0.85 if kind == "plain" else values["cruise correlation"]
        cruise = _ar1(draw((rows.age.max() + 1, *shape)), across)[rows.age, rows.survey, year]
        wander = _ar1(draw(shape[::-1]), values["wander persistence"])[year, rows.survey]
        of_row = rows.series.of_row
        return errors.cruise[of_row] * cruise + (kind != "plain") * errors.wander[of_row] * wander

    def _slow_by_age(self, shared: bool, rng: np.random.Generator) -> np.ndarray:
        rows = self.rows
        year, which = rows.year - rows.year.min(), rows.age if shared else rows.series.of_row
        return _ar1(rng.standard_normal((year.max() + 1, which.max() + 1)), 0.85)[year, which]

    def _real_errors(self, backwards: bool, rng: np.random.Generator) -> np.ndarray:
        """The stock's residuals, whole cruises moved to other years, at each series' fitted SD.

        Run ``backwards`` from a random year, they keep their drifts, steps and persistence. Either
        way, what they held of a year class no longer follows one.
        """
        rows, errors, residual = self.rows, self.fit.errors, self.fit.residuals.residual
        moved = np.empty(residual.size)
        for survey in np.unique(rows.survey):
            years = np.unique(rows.year[rows.survey == survey])
            source = np.roll(years[::-1], rng.integers(years.size))
            source = source if backwards else rng.permutation(years)
            for series in np.flatnonzero(rows.series.survey == survey):
                its = np.flatnonzero(rows.series.of_row == series)
                scaled = (residual[its] - residual[its].mean()) / residual[its].std()
                by_year = dict(zip(rows.year[its], scaled, strict=True))
                taken = source[np.searchsorted(years, rows.year[its])]
                moved[its] = [by_year.get(year, rng.choice(scaled)) for year in taken]
        return moved * np.hypot(errors.sd, errors.wander)[rows.series.of_row]

    def _counted(self, logs: np.ndarray, rng: np.random.Generator) -> np.ndarray:
        """Poisson counts. A survey's best age has a median of 5 to 50, halved each age away."""
        rows = self.rows
        surveys = rows.survey.max() + 1
        best = self.span[0] + rng.integers(0, 3, surveys)[rows.survey]
        median = 5 * 10 ** rng.random(surveys)[rows.survey] / 2.0 ** np.abs(rows.age - best)
        with np.errstate(divide="ignore"):
            return np.log(rng.poisson(np.maximum(median, 1.5) * np.exp(logs)).astype(float))


def _heavy(rng: np.random.Generator):
    """Student's t on 3 df, scaled to a variance of 1."""
    return lambda shape: rng.standard_t(3, shape) / np.sqrt(3)


def _ar1(deviates: np.ndarray, persistence: float) -> np.ndarray:
    """Along the first axis, with a variance of 1."""
    series = deviates.copy()
    for i in range(1, len(series)):
        series[i] = persistence * series[i - 1] + np.sqrt(1 - persistence**2) * deviates[i]
    return series
