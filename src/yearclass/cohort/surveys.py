"""How good is each survey, and how strong is each year class?"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from yearclass.cohort import drift, precision
from yearclass.cohort.answers import LEAST_SIGNAL, ByYearClass
from yearclass.cohort.indices import Indices
from yearclass.cohort.model import LASTING, CohortModel
from yearclass.engine.mixed import Solution, Targets, fit
from yearclass.errors import AnalysisError
from yearclass.findings import ALPHA

_SLOPE_LOG_SD = {"first": 0.25, "young": 0.15, "old": 0.1}
_ABSENT, _HALVED = 1e6, 0.25


@dataclass(frozen=True, eq=False)
class Residuals:
    """For each fitted row, the log index that the year class's estimated abundance implies."""

    row: np.ndarray
    fitted: np.ndarray
    residual: np.ndarray
    """The log index less ``fitted``: wander, cruise and own error together."""
    standardised: np.ndarray
    """``residual`` over the SD of those three."""
    surprise: np.ndarray
    """How many SDs the value lies from what all the other rows predict. It finds wrong values."""


@dataclass(frozen=True, eq=False)
class Determination:
    """R^2 of true log abundance at each younger age with that at the final age."""

    age: np.ndarray
    estimate: np.ndarray
    low: np.ndarray
    high: np.ndarray
    identified: np.ndarray
    """False for an age that no series sees, for a youngest age that only one does, and for every
    age if year classes do not track."""


@dataclass(frozen=True, eq=False)
class Worth:
    """The SE of log strength for the newest year classes (columns, the newest first)."""

    survey: np.ndarray
    year_class: np.ndarray
    now: np.ndarray
    without: np.ndarray
    """A row for each survey, as if it had never been made."""
    halved: np.ndarray
    """A row for each survey, with the SD of all its errors halved."""


class SurveyFit:
    """All ages in one fit. A year class's strength is its abundance at ``final_age``.

    That is the usable age nearest to the one asked for, and by default the end of ``Indices.span``.
    Check ``indices.shortfall()`` first.
    """

    def __init__(self, indices: Indices, final_age: int | None = None) -> None:
        if indices.shortfall():
            raise AnalysisError("Too few year classes were seen twice to measure survey error.")
        self.indices, self.rows = indices, np.flatnonzero(indices.used)
        self._data = indices.take(self.rows)
        self.final_age = indices.span(None, final_age)[1]
        self._model = model = CohortModel(self._data, after=int(np.ptp(self._data.age)))
        self._stage = {age: self._stage_of(age) for age in range(model.youngest, model.oldest)}
        for stage in dict.fromkeys(self._stage.values()):
            ages = [age for age, its in self._stage.items() if its == stage]
            slope = model.slope(f"{stage} slope", _SLOPE_LOG_SD[stage])
            model.steps(ages, model.mortality(f"{stage} mortality"), slope)
        if self._stage:
            model.lasting_mortality(self._stage)
        self._fit = fit(model.declared.build(), self._data.log_index, tolerance=1e-3)

    def _stage_of(self, age: int) -> str:
        """The steps of one stage of life share a slope and a variance of mortality."""
        if age == self._model.youngest:
            return "first"
        return "young" if age < self.final_age else "old"

    @property
    def converged(self) -> bool:
        """Whether the fit reached its maximum."""
        return self._fit.converged

    @property
    def parameters(self) -> dict[str, float]:
        """Every variance, correlation and slope, by name."""
        return self._fit.values

    @property
    def signal(self) -> float:
        """The SD of what is new in a year class at the final age, over a typical index's error."""
        values = self._fit.values
        fresh = values["strength"] * (1 - values["strength persistence"] ** 2)
        for age in range(self._model.youngest, self.final_age):
            stage = self._stage[age]
            fresh = values[f"{stage} slope"] ** 2 * fresh + values[f"{stage} mortality"]
        return float(np.sqrt(fresh)) / precision.typical_error(self._data, values)

    @property
    def tracked(self) -> bool:
        """Whether year classes can be followed from age to age."""
        return self.signal >= LEAST_SIGNAL

    @cached_property
    def errors(self) -> precision.Errors:
        """The error of each survey at each age."""
        return precision.errors(self._data, self._fit)

    @cached_property
    def cruises(self) -> precision.Cruises:
        """Which cruises read high or low."""
        return precision.cruises(self._data, self._fit)

    @cached_property
    def drifts(self) -> list[drift.Drift]:
        """Where two surveys drift apart."""
        return drift.drifts(self._data)

    @cached_property
    def residuals(self) -> Residuals:
        """``row`` holds positions in the indices that were given."""
        data, model, solution = self._data, self._model, self._fit.solution
        states = np.eye(model.declared.size)[[model.state(age) for age in data.age]]
        fitted, _ = solution.predict(Targets(data.year, states, model.fixed))
        sd = np.hypot(self.errors.sd, self.errors.wander)[data.series.of_row]
        rows, left = np.arange(fitted.size), data.log_index - fitted
        left_out = np.maximum(solution.precision(rows, rows), 1e-12)
        surprise = solution.weighted_residuals / np.sqrt(left_out)
        return Residuals(self.rows, fitted, left, left / sd, surprise)

    def strengths(self, age: int | None = None) -> ByYearClass:
        """Each year class's log abundance at ``age``; forecast, for those that are younger."""
        return self._final if age is None or age == self.final_age else self._strengths(age)

    @cached_property
    def _final(self) -> ByYearClass:
        return self._strengths(self.final_age)

    def _strengths(self, age: int) -> ByYearClass:
        targets = self._targets(age)
        mean, variance = self._fit.predict(targets, self._fit.draws(np.random.default_rng(0), 10))
        return ByYearClass(np.unique(self._data.year_class), mean, np.sqrt(variance))

    @cached_property
    def determination(self) -> Determination:
        """By what age strength is set."""
        best, series = self._fit.solution, self._data.series
        positions = np.vstack([best.position, self._fit.draws(np.random.default_rng(0), 500)])
        r2 = self._r2(dict(zip(best.model.names, best.model.natural(positions).T, strict=True)))
        low, high = np.quantile(r2, [ALPHA / 2, 1 - ALPHA / 2], axis=0)
        ages = np.arange(self._model.youngest, self.final_age)
        needed = np.where(ages == self._model.youngest, 2, 1)
        identified = (np.bincount(series.age)[ages] >= needed) & self.tracked
        return Determination(
            ages, r2[0], np.minimum(low, r2[0]), np.maximum(high, r2[0]), identified
        )

    @cached_property
    def worth(self) -> Worth:
        """What each survey adds to the year classes that have not yet passed the final age."""
        data, model, values = self._data, self._fit.solution.model, self._fit.values
        series = data.series
        year_classes, targets = np.unique(data.year_class), self._targets(self.final_age)
        newest = np.flatnonzero(year_classes >= data.year.max() - self.final_age)[::-1]

        def error(survey: int, factor: float) -> np.ndarray:
            its = series.survey == survey
            scaled = precision.with_errors_scaled(
                values, series.survey[its], series.age[its], factor
            )
            solution = Solution(model, model.position(scaled), data.log_index)
            return np.sqrt(solution.predict(targets)[1][newest])

        surveys = np.unique(data.survey)
        # The doubt about the variances, which ``strengths`` includes, is added to every case alike.
        now, known = self.strengths().se[newest], error(surveys[0], 1.0)
        without, halved = (
            np.array([error(survey, factor) for survey in surveys]) * now / known
            for factor in (_ABSENT, _HALVED)
        )
        return Worth(surveys, year_classes[newest], now, without, halved)

    def _targets(self, age: int) -> Targets:
        year_classes = np.unique(self._data.year_class)
        return self._model.targets(year_classes + age, {self._model.state(age): 1.0})

    def _r2(self, values: dict[str, np.ndarray]) -> np.ndarray:
        """n at each age is a weighted sum of the first n and of each step's mortality since.

            n[a] = weights[a] . sources      Cov(n) = weights Cov(sources) weights'
            R^2[a] = Cov(n[a], n[final])^2 / (Var n[a] Var n[final])

        The first axis runs over the draws of the parameters.
        """
        steps = np.arange(self.final_age - self._model.youngest)
        count = values["strength"].size
        sources, weights = np.zeros((2, count, steps.size + 1, steps.size + 1))
        sources[:, 0, 0], weights[:, 0, 0] = values["strength"], 1
        if steps.size:
            lag = np.abs(steps[:, None] - steps)
            persistence = values[f"{LASTING} persistence"][:, None, None]
            sources[:, 1:, 1:] = values[LASTING][:, None, None] * persistence**lag
        for step in steps.tolist():
            stage = self._stage[self._model.youngest + step]
            sources[:, step + 1, step + 1] += values[f"{stage} mortality"]
            weights[:, step + 1] = values[f"{stage} slope"][:, None] * weights[:, step]
            weights[:, step + 1, step + 1] = 1
        covariance = weights @ sources @ weights.transpose(0, 2, 1)
        variance = covariance.diagonal(axis1=1, axis2=2)
        return covariance[:, :-1, -1] ** 2 / (variance[:, :-1] * variance[:, -1:])
