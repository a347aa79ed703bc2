"""The two tests of survival over a span: for a variance of mortality, and for a slope under 1."""

import math
from functools import cached_property

import numpy as np

from yearclass.cohort import model as names
from yearclass.cohort.answers import ALPHA, LEAST_SIGNAL, Estimate, Z, two_sided
from yearclass.cohort.precision import typical_error
from yearclass.cohort.stretch import MORTALITY, SLOPE, Stretch, step_mortality
from yearclass.engine.mixed import Fit, Profile, fit

SLOPE_BIAS = 0.3
"""How far the slope's signed root leans towards density dependence where mortality is constant."""


class Evidence:
    """Likelihood-ratio tests, with limits from the same profiles."""

    def __init__(self, stretch: Stretch) -> None:
        self.stretch = stretch

    @cached_property
    def mortality(self) -> Profile:
        """Of the variance of mortality, with every slope at 1."""
        return Profile(self._fit(False, None), MORTALITY, 0.0)

    @cached_property
    def slope(self) -> Profile:
        """Of the slope over the span, with mortality free to vary at every step."""
        values = self.mortality.best.values
        start = values | {step_mortality(age): values[MORTALITY] for age in self.stretch.ages}
        return Profile(self._fit(True, start), SLOPE, 1.0)

    @property
    def mortality_p(self) -> float:
        """Twice the one-sided p, since the slope is a second way for survival to differ."""
        return two_sided(self.mortality.z)

    @property
    def slope_p(self) -> float:
        """Twice the one-sided p for a slope under 1."""
        return two_sided(max(-self.slope.z - SLOPE_BIAS, 0))

    @cached_property
    def signal(self) -> float:
        """The SD of what is new in a year class at mid-span, over a typical index's error SD."""
        values = self.mortality.best.values
        start = self.stretch.start_variance(values)
        foreseen = min(values["strength"], start) * values["strength persistence"] ** 2
        fresh = start - foreseen + len(self.stretch.ages) * values[MORTALITY] / 2
        return math.sqrt(fresh) / typical_error(self.stretch.data, values)

    @property
    def tracked(self) -> bool:
        """Whether year classes can be followed from age to age."""
        return self.signal >= LEAST_SIGNAL

    def spread(self) -> Estimate:
        """The SD of log survival over the span that comes and goes from year to year."""
        variances = self.mortality.estimate, self.mortality.limit(Z), self.mortality.limit(-Z)
        return Estimate(*(math.sqrt(len(self.stretch.ages) * each) for each in variances))

    def slow_spread(self) -> float:
        """The SD of log survival over the span that slow changes in the indices may hide.

        A change in mortality that all ages share looks exactly like a change in catchability.
        Several surveys lay what they have in common to mortality; one survey cannot.
        """
        values, steps = self.slope.best.values, len(self.stretch.ages)
        variance = self.stretch.lasting_variance(values, np.ones(steps))
        if (surveys := np.unique(self.stretch.data.survey)).size == 1:
            unshared = 1 - values["wander persistence"] ** steps
            variance += 2 * values[names.wander(surveys[0])] * unshared
        return math.sqrt(variance)

    def spread_with_slope(self) -> Estimate:
        """Var(log survival) = (1 - slope)^2 Var(n at the start) + what mortality adds."""
        best, stretch = self.slope.best, self.stretch

        def spread(values: dict[str, float]) -> float:
            dependent = (1 - values[SLOPE]) ** 2 * stretch.start_variance(values)
            return math.sqrt(dependent + stretch.added_variance(values))

        drawn = map(best.solution.model.values, best.draws(np.random.default_rng(0), 200))
        low, high = np.quantile([spread(each) for each in drawn], [ALPHA / 2, 1 - ALPHA / 2])
        estimate = spread(best.values)
        return Estimate(estimate, min(low, estimate), max(high, estimate))

    def slope_limits(self) -> Estimate:
        """The estimate is NaN where the likelihood has no peak."""
        estimate = self.slope.estimate
        low, high = self.slope.limit(Z), self.slope.limit(-Z - SLOPE_BIAS)
        least, most = 1.001 * names.LEAST_SLOPE, names.MOST_SLOPE / 1.001
        return Estimate(
            estimate if least < estimate < most else math.nan,
            low if low > least else 0.0,
            high if high < most else math.inf,
        )

    def _fit(self, slopes: bool, start: dict[str, float] | None) -> Fit:
        model = self.stretch.model(slopes=slopes).declared.build()
        return fit(model, self.stretch.data.log_index, start=start, tolerance=1e-3)
