"""Does survival between two ages differ between year classes, and with what?"""

import math
from dataclasses import replace
from functools import cached_property

import numpy as np

from yearclass.cohort import contrasts
from yearclass.cohort import model as names
from yearclass.cohort.answers import (
    ALPHA,
    LEAST_SIGNAL,
    Answer,
    ByYearClass,
    Estimate,
    Reason,
    Verdict,
    Z,
    decide,
    two_sided,
)
from yearclass.cohort.indices import Indices
from yearclass.cohort.precision import typical_error
from yearclass.cohort.stretch import MARGIN, MORTALITY, SLOPE, Stretch, step_mortality
from yearclass.engine.mixed import Fit, Profile, fit
from yearclass.errors import AnalysisError

LARGE_MORTALITY = 0.4
"""An SD of mortality a year that "not shown" must rule out."""
STRONG_DEPENDENCE = 0.5
"""A slope over the span that "not shown" must rule out."""
SLOPE_BIAS = 0.3
"""How far the slope's signed root leans towards density dependence where mortality is constant."""

_TOLERANCE = 1e-3


class SurvivalFit:
    """Survival from ``from_age`` to ``to_age``: the usable ages nearest to those asked for.

    Check ``indices.shortfall(survival=True)`` first.
    """

    def __init__(
        self, indices: Indices, from_age: int | None = None, to_age: int | None = None
    ) -> None:
        if indices.shortfall(survival=True):
            raise AnalysisError("Too few year classes were seen at two ages to compare survival.")
        self.indices = indices
        self.from_age, self.to_age = indices.span(from_age, to_age)
        near = (indices.age >= self.from_age - MARGIN) & (indices.age <= self.to_age + MARGIN)
        self.rows = np.flatnonzero(indices.used & near)
        """The rows that are fitted."""
        self._stretch = Stretch(indices.take(self.rows), self.from_age, self.to_age)
        self.year_classes = self._stretch.year_classes
        if self.year_classes.size < 4:
            raise AnalysisError(
                f"Fewer than four year classes were seen twice between ages {self.from_age} and "
                f"{self.to_age}. Choose other ages with --from-age and --to-age."
            )

    @cached_property
    def signal(self) -> float:
        """The SD of what is new in a year class at mid-span, over a typical index's error SD."""
        values, data = self._mortality.best.values, self._stretch.data
        start, added = self._stretch.moments(values)
        foreseen = min(values["strength"], start) * values["strength persistence"] ** 2
        return math.sqrt(start - foreseen + added / 2) / typical_error(data, values)

    @property
    def tracked(self) -> bool:
        """Whether year classes can be followed from age to age."""
        return self.signal >= LEAST_SIGNAL

    @cached_property
    def differs(self) -> Verdict:
        """The SD of log survival over the span, between year classes.

        Density dependence or a trend is a difference too, and then is part of the SD.
        """
        profile, steps = self._mortality, len(self._stretch.ages)
        variances = profile.estimate, profile.limit(Z), profile.limit(-Z)
        found = Estimate(*(math.sqrt(steps * each) for each in variances))
        p, imprecise = two_sided(profile.z), variances[-1] > LARGE_MORTALITY**2
        obstacle = None if self.tracked else Reason.NO_TRACKING
        if np.sum(self._stretch.data.series.age > self.from_age) < 2:
            obstacle, p = Reason.SEEN_ONCE_AFTER, 1.0
        shown = p <= ALPHA and not obstacle
        if self._dependent:
            found, p, shown = self._spread_with_dependence(), min(p, self._slope_p), True
        elif self.trend.answer is Answer.YES:
            found, p, shown = self._spread_with_trend(found), min(p, self.trend.p), True
        elif self._slope.z > Z:
            obstacle = obstacle or Reason.WIDENING
        return decide(found, p, shown, obstacle or (Reason.IMPRECISE if imprecise else None))

    @cached_property
    def density_dependence(self) -> Verdict:
        """The slope of log abundance at ``to_age`` on that at ``from_age``, free of survey error.

        Under 1, strong year classes survive worse. ``p`` tests only that, so a slope over 1 is
        "not shown". The estimate is NaN where the likelihood has no peak.
        """
        profile, data = self._slope, self._stretch.data
        low, high = profile.limit(Z), profile.limit(-Z - SLOPE_BIAS)
        low = 0.0 if math.isclose(low, names.LEAST_SLOPE) else low
        high = math.inf if math.isclose(high, names.MOST_SLOPE) else high
        bounded = names.LEAST_SLOPE * 1.001 < profile.estimate < names.MOST_SLOPE / 1.001
        found = Estimate(profile.estimate if bounded else math.nan, low, high)
        obstacle = Reason.IMPRECISE if low < STRONG_DEPENDENCE else None
        if np.sum(data.series.age <= self.from_age) < 2 and not names.stated_at_start(data):
            obstacle = Reason.SEEN_ONCE_AT_START
        obstacle = obstacle if self.tracked else Reason.NO_TRACKING
        return decide(found, self._slope_p, self._dependent, obstacle)

    @cached_property
    def trend(self) -> Verdict:
        """The change in log survival over the span, per ten year classes."""
        return contrasts.trend(self._stretch, self._mortality.best, self.tracked)

    @cached_property
    def relative(self) -> ByYearClass:
        """Each year class's log survival over the span, shrunk towards the typical one's."""
        stretch, years = self._stretch, self.year_classes
        effects = fixed = None
        if self.trend.answer is Answer.YES:
            effects = ((stretch.data.year_class - years.mean()) * stretch.lived)[:, None]
        model = stretch.model(slopes=self._dependent, effects=effects)
        weights = {model.state(self.to_age): 1.0, model.remembered(self.from_age, self.to_age): -1}
        if effects is not None:
            fixed = np.outer(years - years.mean(), np.eye(model.fixed.shape[1])[0])
        start = (self._slope if self._dependent else self._mortality).best.values
        fitted = fit(model.declared.build(), stretch.data.log_index, start=start, tolerance=1e-2)
        targets = model.targets(years + self.to_age, weights, fixed)
        mean, variance = fitted.predict(targets, fitted.draws(np.random.default_rng(0), 8))
        return ByYearClass(years, mean, np.sqrt(variance))

    def groups(self, group_of: dict[int, int]) -> contrasts.Contrast | None:
        """Compare groups, given each year class's; ``None`` unless two were seen in the span."""
        return contrasts.groups(self._stretch, self._mortality.best, group_of, self.tracked)

    def score(self, *, by_year_class: bool = False) -> contrasts.Score:
        """All that is needed to test any number of covariates on survival."""
        return contrasts.score(self._stretch, self._mortality.best, by_year_class)

    def simulate(self, rng: np.random.Generator, extra: dict[int, float] | None = None) -> Indices:
        """New values for the fitted rows, with ``extra`` log survival for some year classes."""
        data, extra = self._stretch.data, extra or {}
        added = np.array([extra.get(each, 0.0) for each in data.year_class.tolist()])
        drawn = self._mortality.best.solution.simulate(rng, 1)[:, 0]
        return replace(data, log_index=drawn + added * self._stretch.lived)

    @property
    def converged(self) -> bool:
        """Whether the fits behind the two tests reached their maxima."""
        profiles = self._mortality, self._slope
        return all(each.best.converged and each.null.converged for each in profiles)

    def _fit(self, slopes: bool, start: dict[str, float] | None) -> Fit:
        model = self._stretch.model(slopes=slopes).declared.build()
        return fit(model, self._stretch.data.log_index, start=start, tolerance=_TOLERANCE)

    @cached_property
    def _mortality(self) -> Profile:
        return Profile(self._fit(False, None), MORTALITY, 0.0)

    @cached_property
    def _slope(self) -> Profile:
        values = self._mortality.best.values
        start = values | {step_mortality(age): values[MORTALITY] for age in self._stretch.ages}
        return Profile(self._fit(True, start), SLOPE, 1.0)

    @property
    def _slope_p(self) -> float:
        return two_sided(max(-self._slope.z - SLOPE_BIAS, 0))

    @property
    def _dependent(self) -> bool:
        return self.tracked and self._slope_p <= ALPHA

    def _spread_with_dependence(self) -> Estimate:
        """Var(log survival) = (1 - slope)^2 Var(n at the start) + what mortality adds."""
        best = self._slope.best

        def spread(values: dict[str, float]) -> float:
            start, added = self._stretch.moments(values)
            return math.sqrt((1 - values[SLOPE]) ** 2 * start + added)

        drawn = map(best.solution.model.values, best.draws(np.random.default_rng(0), 200))
        low, high = np.quantile([spread(each) for each in drawn], [ALPHA / 2, 1 - ALPHA / 2])
        estimate = spread(best.values)
        return Estimate(estimate, min(low, estimate), max(high, estimate))

    def _spread_with_trend(self, found: Estimate) -> Estimate:
        """The variance about the trend may hold some of it, so take the larger of the two."""
        trend, decades = self.trend, self.year_classes.std() / 10
        low, high = sorted([abs(trend.low) * decades, abs(trend.high) * decades])
        estimate = max(found.estimate, abs(trend.estimate) * decades)
        return Estimate(estimate, max(found.low, low), math.hypot(found.high, high))
