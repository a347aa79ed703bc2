"""Survival against something known of each year class or year: time, a group, or a covariate."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import fdtrc, fdtri, stdtr, stdtrit

from yearclass.cohort.answers import Estimate, Reason, Verdict, decide
from yearclass.cohort.evidence import Evidence
from yearclass.cohort.stretch import Stretch
from yearclass.engine.mixed import Solution, fit
from yearclass.findings import ALPHA

LARGE_EFFECT = math.log(3)
"""Limits that allow no difference in survival, and also a threefold one, tell nothing."""


@dataclass(frozen=True, eq=False)
class Contrast:
    """Log survival over the span by group. The verdict's estimate is the highest less the lowest.

    With more than two groups its limits hold for all pairs at once (Scheffe).
    """

    verdict: Verdict
    group: np.ndarray
    year_classes: np.ndarray
    """How many in each group were seen within the span."""
    estimate: np.ndarray
    """Each group's, from the mean of the groups."""
    covariance: np.ndarray
    df: int
    solution: Solution
    """The fit. Its first coefficients set each later group against the first."""

    def difference(self, i: int, j: int) -> Estimate:
        """The group in place ``i`` less that in place ``j``."""
        reach = stdtrit(self.df, 1 - ALPHA / 2) * _difference_se(self.covariance, i, j)
        apart = float(self.estimate[i] - self.estimate[j])
        return Estimate(apart, apart - reach, apart + reach)


@dataclass(frozen=True, eq=False)
class Score:
    """For a series x over ``years`` that adds b x to log survival, with A carrying x to the rows:

        score = A' P y      information = A' P A
        b = x' score / x' information x      T(x) = (x' score)^2 / x' information x

    T is about chi-squared on 1 df for a series without persistence. Otherwise use surrogates.
    """

    years: np.ndarray
    score: np.ndarray
    information: np.ndarray


def score(evidence: Evidence, by_year_class: bool) -> Score:
    """x acts on the step from its year to the next, or on its year class over the whole span."""
    stretch, fitted = evidence.stretch, evidence.mortality.best
    data = stretch.data
    if by_year_class:
        years = stretch.year_classes
        carried = (data.year_class[:, None] == years) * stretch.lived[:, None]
    else:
        years = np.arange(data.year.min(), data.year.max())
        age = years - data.year_class[:, None]
        last = np.minimum(data.age, stretch.to_age)[:, None]
        carried = ((age >= stretch.from_age) & (age < last)).astype(float)
    # Freeing every year class's strength keeps an effect on recruitment from passing for survival.
    model = fitted.solution.model
    freed = model.position(fitted.values | {"strength": 1e3, "strength persistence": 0.0})
    solution = Solution(model, freed, data.log_index)
    white = solution.whiten(carried, restricted=True)
    return Score(years, carried.T @ solution.weighted_residuals, white.T @ white)


def trend(evidence: Evidence) -> Verdict:
    """The change in log survival over the span, per ten year classes."""
    stretch = evidence.stretch
    data, df = stretch.data, _df(stretch.year_classes.size, 2)
    decades = (data.year_class - stretch.year_classes.mean()) / 10
    solution = _with_effects(evidence, decades[:, None])
    slope, se = solution.coefficients[0], math.sqrt(solution.coefficient_covariance[0, 0])
    reach, p = stdtrit(df, 1 - ALPHA / 2) * se, 2 * stdtr(df, -abs(slope) / se)
    found = Estimate(slope, slope - reach, slope + reach)
    if not evidence.tracked:
        return decide(found, p, obstacle=Reason.NO_TRACKING)
    if p > ALPHA:
        whole = max(-found.low, found.high) * np.ptp(stretch.year_classes) / 10
        return decide(found, p, obstacle=Reason.IMPRECISE if whole > LARGE_EFFECT else None)
    agreeing = np.sort(np.sign(slope) * _trend_by_survey(stretch, solution, decades))
    critical = stdtrit(df, 1 - ALPHA / 2)
    # The two surveys that agree best must each show the trend, and none the opposite.
    confirmed = agreeing.size > 1 and agreeing[-2] > critical and agreeing[0] > -critical
    return decide(found, p, shown=bool(confirmed), obstacle=Reason.DRIFT)


def _trend_by_survey(stretch: Stretch, pooled: Solution, decades: np.ndarray) -> np.ndarray:
    """The t of the trend in each survey that spans two ages, beside a drift in its catchability."""
    data, spanning = stretch.data, stretch.spanning
    if len(spanning) < 2:
        return np.empty(0)
    columns = [decades * stretch.lived * rows for rows in spanning]
    columns += [decades * (data.survey == survey) for survey in np.unique(data.survey)]
    model = stretch.model(effects=np.column_stack(columns))
    model.lasting_mortality(stretch.ages)
    solution = Solution(model.declared.build(), pooled.position, data.log_index)
    se = np.sqrt(solution.coefficient_covariance.diagonal()[: len(spanning)])
    return solution.coefficients[: len(spanning)] / np.where(se > 0, se, np.inf)


def groups(evidence: Evidence, group_of: dict[int, int]) -> Contrast | None:
    """Compare groups of year classes; ``None`` unless two of them were seen within the span."""
    stretch = evidence.stretch
    seen = [group_of[each] for each in stretch.year_classes.tolist() if each in group_of]
    group, sizes = np.unique(seen, return_counts=True)
    if group.size < 2:
        return None
    member = np.array([[group_of.get(c) == g for g in group] for c in stretch.data.year_class])
    # Against the first group, with the year classes of no group as one more, to be set aside.
    columns = member[:, 1:]
    if len(seen) < stretch.year_classes.size:
        columns = np.column_stack([columns, ~member.any(axis=1)])
    solution, count = _with_effects(evidence, columns.astype(float)), group.size - 1
    effect, spread = solution.coefficients[:count], solution.coefficient_covariance[:count, :count]
    if np.any(spread.diagonal() == 0):
        return None
    df = _df(stretch.year_classes.size, columns.shape[1] + 1)
    p = fdtrc(count, df, effect @ np.linalg.solve(spread, effect) / count)
    centre = (np.eye(group.size) - 1 / group.size)[:, 1:]
    estimate, covariance = centre @ effect, centre @ spread @ centre.T
    best, worst = int(estimate.argmax()), int(estimate.argmin())
    apart = estimate[best] - estimate[worst]
    reach = math.sqrt(count * fdtri(count, df, 1 - ALPHA)) * _difference_se(covariance, best, worst)
    imprecise = Reason.IMPRECISE if apart + reach > LARGE_EFFECT else None
    found = Estimate(apart, apart - reach, apart + reach)
    obstacle = imprecise if evidence.tracked else Reason.NO_TRACKING
    verdict = decide(found, p, shown=p <= ALPHA, obstacle=obstacle)
    return Contrast(verdict, group, sizes, estimate, covariance, df, solution)


def _with_effects(evidence: Evidence, by_row: np.ndarray) -> Solution:
    """Fit effects on survival, beside the same on strength and a slow change in mortality."""
    stretch, start = evidence.stretch, evidence.mortality.best
    model = stretch.model(effects=np.column_stack([by_row * stretch.lived[:, None], by_row]))
    model.lasting_mortality(stretch.ages)
    y = stretch.data.log_index
    return fit(model.declared.build(), y, start=start.values, tolerance=1e-2).solution


def _df(year_classes: int, effects: int) -> int:
    return max(year_classes - effects, 2)


def _difference_se(covariance: np.ndarray, i: int, j: int) -> float:
    return math.sqrt(covariance[i, i] + covariance[j, j] - 2 * covariance[i, j])
