"""The two tests of survival over a span: for a variance of mortality, and for a slope under 1."""

import math
from functools import cached_property

import numpy as np

from yearclass.cohort import model as names
from yearclass.cohort.answers import LEAST_SIGNAL, Estimate, Z, two_sided
from yearclass.cohort.model import CohortModel
from yearclass.cohort.precision import typical_error
from yearclass.cohort.stretch import MORTALITY, SLOPE, Stretch, step_mortality
from yearclass.engine.mixed import Fit, Profile, fit
from yearclass.findings import ALPHA

SLOPE_BIAS = 0.3
"""How far the slope's signed root leans towards density dependence where mortality is constant."""
LEAST_STATED = 1 / 3
"""The share of a survey's own error variance that its CVs must account for, to be relied on."""
_ONE_SIDED_Z = 1.6448536269514722


class Evidence:
    """Likelihood-ratio tests, with limits from the same profiles."""

    def __init__(self, stretch: Stretch) -> None:
        self.stretch = stretch

    @cached_property
    def mortality(self) -> Profile:
        """Of the variance of mortality, with every slope at 1."""
        return Profile(self._fit(self.model(slopes=False)), MORTALITY, 0.0)

    @cached_property
    def slope(self) -> Profile:
        """Of the slope over the span, with mortality free to vary at every step."""
        values = self.mortality.best.values
        start = values | {step_mortality(age): values[MORTALITY] for age in self.stretch.ages}
        return Profile(self._fit(self.model(slopes=True), start), SLOPE, 1.0)

    @cached_property
    def mortality_beside_selectivity(self) -> Profile:
        """As ``mortality``, with the catchability of each age free to change slowly.

        Unless it clearly does change, this is ``mortality`` itself, which has more power.
        """
        steady, model = self.mortality.best, self.stretch.model()
        model.changing_selectivity()
        drifting = self._fit(model, steady.values)
        if 2 * (drifting.objective - steady.objective) < _ONE_SIDED_Z**2:
            return self.mortality
        return Profile(drifting, MORTALITY, 0.0)

    @cached_property
    def start_checked(self) -> bool:
        """Whether anything measures the error at the first age: another series, or stated CVs."""
        views = np.sum(self.stretch.data.series.age <= self.stretch.from_age)
        return bool(views > 1) or self._stated_trusted

    @property
    def stated_at_start(self) -> bool:
        """Whether every value at the youngest age has a stated variance."""
        data = self.stretch.data
        return bool(np.all(data.variance[data.age == data.age.min()] > 0))

    @cached_property
    def _stated_trusted(self) -> bool:
        """CVs speak for the first age if they account for its survey's error at the other ages."""
        if not self.stated_at_start:
            return False
        data, values = self.stretch.data, self.mortality.best.values
        survey = data.survey[data.age.argmin()]
        older = (data.series.survey == survey) & (data.series.age > data.age.min())
        stated = data.stated[older]
        own = np.array([values[names.own(survey, age)] for age in data.series.age[older]])
        whole = own + values[names.inflation(survey)] * stated
        return not older.any() or bool(np.sum(stated) >= LEAST_STATED * np.sum(whole))

    @property
    def mortality_p(self) -> float:
        """For a variance of mortality."""
        return self._variance_p(self.mortality)

    @property
    def p_beside_selectivity(self) -> float:
        """For a variance of mortality that no slow change in selectivity could imitate."""
        return self._variance_p(self.mortality_beside_selectivity)

    def _variance_p(self, profile: Profile) -> float:
        """One-sided, and doubled where the slope is a second way for survival to differ."""
        z = profile.z
        return two_sided(z) / (1 if self.start_checked or z == 0 else 2)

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
        profile, z = self.mortality, Z
        if not self.start_checked:
            # Near zero the lower limit is one-sided, like the test (Feldman & Cousins 1998).
            z = float(np.interp(profile.z, [_ONE_SIDED_Z, 2 * Z], [_ONE_SIDED_Z, Z]))
        variances = profile.estimate, profile.limit(z), profile.limit(-Z)
        return Estimate(*(math.sqrt(len(self.stretch.ages) * each) for each in variances))

    def slow_spread(self) -> float:
        """The SD of log survival over the span that slow changes in the indices may hide.

        A change in mortality that all ages share looks exactly like a change in catchability.
        Several surveys lay what they have in common to mortality; one survey cannot. What was
        laid to selectivity, at the two ends of the span, could be mortality too.
        """
        values, steps = self.slope.best.values, len(self.stretch.ages)
        variance = self.stretch.lasting_variance(values, np.ones(steps))
        variance += 2 * values[names.SELECTIVITY]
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

    def model(self, slopes: bool, effects: np.ndarray | None = None) -> CohortModel:
        """The model behind either test, with any further fixed effects."""
        if not slopes:
            return self.stretch.model(effects)
        return self.stretch.model_with_slopes(self._stated_trusted, effects)

    def _fit(self, model: CohortModel, start: dict[str, float] | None = None) -> Fit:
        return fit(model.declared.build(), self.stretch.data.log_index, start=start, tolerance=1e-3)
