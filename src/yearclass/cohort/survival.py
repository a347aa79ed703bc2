"""Does survival between two ages differ between year classes, and with what?"""

import math
from dataclasses import replace
from functools import cached_property

import numpy as np

from yearclass.cohort import contrasts
from yearclass.cohort.answers import (
    LIMITS_HOLD,
    ByYearClass,
    Estimate,
    Reason,
    Verdict,
    Z,
    decide,
)
from yearclass.cohort.evidence import Evidence
from yearclass.cohort.indices import Indices
from yearclass.cohort.precision import typical_error
from yearclass.cohort.relative import shrunk, widened
from yearclass.cohort.stretch import MARGIN, Stretch
from yearclass.errors import AnalysisError
from yearclass.findings import ALPHA, YES

LARGE_MORTALITY = 0.4
"""An SD of mortality a year that "not shown" must rule out."""
STRONG_DEPENDENCE = 0.5
"""A slope over the span that "not shown" must rule out."""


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
        self._evidence, self._near = Evidence(self._stretch), near
        self.year_classes = self._stretch.year_classes
        if self.year_classes.size < 4:
            raise AnalysisError(
                f"Fewer than four year classes were seen twice between ages {self.from_age} and "
                f"{self.to_age}. Choose other ages with --from-age and --to-age."
            )

    @property
    def signal(self) -> float:
        """The SD of what is new in a year class at mid-span, over ``typical_error``."""
        return self._evidence.signal

    @property
    def tracked(self) -> bool:
        """Whether year classes can be followed from age to age."""
        return self._evidence.tracked

    @property
    def typical_error(self) -> float:
        """The median over the fitted series of the SD of all their error."""
        return typical_error(self._stretch.data, self._evidence.mortality.best.values)

    @property
    def converged(self) -> bool:
        """Whether the fits behind the two tests reached their maxima."""
        profiles = self._evidence.mortality, self._evidence.slope
        return all(each.best.converged and each.null.converged for each in profiles)

    @cached_property
    def differs(self) -> Verdict:
        """The SD of log survival over the span, between year classes.

        Density dependence or a trend is a difference too, and then is part of the SD. Where no
        difference is shown, the upper limit includes what slow changes may hide.
        """
        evidence = self._evidence
        p = 1.0 if self._seen_once_after else evidence.mortality_p
        if self._dependent:
            return decide(evidence.spread_with_slope(), min(p, evidence.slope_p), shown=True)
        found = evidence.spread()
        if self.trend.answer == YES:
            return decide(self._with_trend(found), min(p, self.trend.p), shown=True)
        if self._seen_once_after:
            return decide(found, p, obstacle=Reason.SEEN_ONCE_AFTER)
        if not self.tracked:
            return decide(found, p, obstacle=Reason.NO_TRACKING)
        return self._unless_explained(found, p) if p <= ALPHA else self._no_difference(found, p)

    def _unless_explained(self, found: Estimate, p: float) -> Verdict:
        """A significant variance of mortality counts, unless zeros could be its cause.

        One that lies only in slow changes needs two surveys, as a trend does. A few long periods
        set its size poorly, so the upper limit includes all that slow changes may hide.
        """
        if self._floored and self._floored.mortality_p > ALPHA:
            return decide(found, p, obstacle=Reason.ZEROS)
        if not self.only_slowly:
            return decide(found, p, shown=True)
        evidence = self._evidence
        found = replace(found, high=math.hypot(found.high, evidence.slow_spread()))
        if len(self._stretch.spanning) > 1:
            return decide(found, p, shown=True)
        yearly = len(self._stretch.ages) * evidence.mortality_beside_selectivity.estimate
        found = Estimate(math.sqrt(yearly), 0.0, found.high)
        return decide(found, evidence.p_beside_selectivity, obstacle=Reason.DRIFT)

    def _no_difference(self, found: Estimate, p: float) -> Verdict:
        """The answer is "not shown" only if a large difference is ruled out."""
        evidence, obstacle = self._evidence, None
        high = math.hypot(found.high, evidence.slow_spread())
        large = LARGE_MORTALITY * math.sqrt(len(self._stretch.ages))
        if evidence.slope.z > Z:
            obstacle = Reason.WIDENING
        elif evidence.slope_p <= ALPHA:
            obstacle = Reason.ZEROS if evidence.start_checked else self._lone_start
        elif high > large:
            obstacle = Reason.DRIFT if evidence.slow_spread() > found.high else Reason.IMPRECISE
        return decide(replace(found, high=high), p, obstacle=obstacle)

    @property
    def only_slowly(self) -> bool:
        """Whether mortality seems to vary, but a slow change in selectivity would do as well."""
        return self._evidence.mortality_p <= ALPHA < self._evidence.p_beside_selectivity

    @cached_property
    def density_dependence(self) -> Verdict:
        """The slope of log abundance at ``to_age`` on that at ``from_age``, free of survey error.

        Under 1, strong year classes survive worse. ``p`` tests only that, so a slope over 1 is
        "not shown". The estimate is NaN where the data do not set it.
        """
        found, p = self._evidence.slope_limits(), self._evidence.slope_p
        obstacle = None
        if not self.tracked:
            obstacle = Reason.NO_TRACKING
        elif not self._evidence.start_checked:
            obstacle = self._lone_start
            if p <= ALPHA:
                # A lone index that exaggerates strong year classes would give just this slope.
                found, p = replace(found, estimate=math.nan, high=math.inf), math.nan
        elif p <= ALPHA:
            obstacle = Reason.ZEROS
        elif found.low < STRONG_DEPENDENCE:
            obstacle = Reason.IMPRECISE
        return decide(found, p, shown=self._dependent, obstacle=obstacle)

    @cached_property
    def trend(self) -> Verdict:
        """The change in log survival over the span, per ten year classes."""
        found = contrasts.trend(self._evidence)
        if found.answer == YES and self._floored:
            return _unless_zeros(found, contrasts.trend(self._floored))
        return found

    def groups(self, group_of: dict[int, int]) -> contrasts.Contrast | None:
        """Compare groups, given each year class's; ``None`` unless two were seen in the span."""
        found = contrasts.groups(self._evidence, group_of)
        if found and found.verdict.answer == YES and self._floored:
            again = contrasts.groups(self._floored, group_of) or found
            return replace(found, verdict=_unless_zeros(found.verdict, again.verdict))
        return found

    @property
    def estimable(self) -> bool:
        """Whether single year classes can be given limits, which rest on those of ``differs``."""
        return self.differs.reason in (None, *LIMITS_HOLD)

    @cached_property
    def relative(self) -> ByYearClass:
        """Each year class's log survival over the span, shrunk towards the typical one's."""
        found = shrunk(self._evidence, slopes=self._dependent, trend=self.trend.answer == YES)
        return found if self.differs.answer == YES else widened(found, self.differs)

    def score(self, *, by_year_class: bool = False) -> contrasts.Score:
        """All that is needed to test any number of covariates on survival."""
        return contrasts.score(self._evidence, by_year_class)

    @cached_property
    def _floored(self) -> Evidence | None:
        """Where zeros are many, the same tests with them as low values. A finding needs both."""
        near = self.indices.take(self._near)
        if not near.series.many_zeros.any():
            return None
        return Evidence(replace(self._stretch, data=near.floored()))

    @property
    def _dependent(self) -> bool:
        shown = self.tracked and self._evidence.start_checked and self._evidence.slope_p <= ALPHA
        return shown and (not self._floored or self._floored.slope_p <= ALPHA)

    @property
    def _lone_start(self) -> Reason:
        return Reason.SMALL_CVS if self._evidence.stated_at_start else Reason.SEEN_ONCE_AT_START

    @property
    def _seen_once_after(self) -> bool:
        return bool(np.sum(self._stretch.data.series.age > self.from_age) < 2)

    def _with_trend(self, found: Estimate) -> Estimate:
        """The variance of mortality may hold some of the trend, so take the larger of the two."""
        trend, decades = self.trend, self.year_classes.std() / 10
        low, high = sorted([abs(trend.low) * decades, abs(trend.high) * decades])
        estimate = max(found.estimate, abs(trend.estimate) * decades)
        return Estimate(estimate, max(found.low, low), math.hypot(found.high, high))


def _unless_zeros(found: Verdict, floored: Verdict) -> Verdict:
    return decide(found, found.p, shown=floored.p <= ALPHA, obstacle=Reason.ZEROS)
