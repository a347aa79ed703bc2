"""The default tests and intervals. Arrays only.

To test two groups on many simulated data sets, build the ratio once and a test for each::

    ratio = group_ratio(Design.balanced(cohorts, ages), level)
    test = Test.of(ratio, log_abundance)
    test.f, test.null(rng, 20)
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from yearclass.engine.runner import Batch
from yearclass.survival.design import Design
from yearclass.survival.model import EXACT, LEAST_DF, Fit, Model, richest_form
from yearclass.survival.mortality import Curves
from yearclass.survival.noise import CohortSpread, Noise, SurveyError

KEEP_MISFIT_BELOW = 0.05


@dataclass(frozen=True, eq=False)
class Ratio:
    """The extra-sum-of-squares F ratio of two models.

    Its denominator is the full model's residual mean square. Given ``each``, it is the mean square
    between the cohorts of each level instead, so that cohorts are the replicates and not surveys.
    """

    reduced: Model
    full: Model
    each: Model | None = None

    @property
    def df(self) -> int:
        """The degrees of freedom of the numerator."""
        return self.full.parameters - self.reduced.parameters

    @property
    def error_df(self) -> int:
        """The degrees of freedom of the denominator."""
        return self.full.df - (self.each.df if self.each else 0)

    @property
    def testable(self) -> bool:
        """Whether the models differ, and leave enough over to judge the difference by."""
        return self.df > 0 and self.full.df >= LEAST_DF and self.error_df > 0

    def of_sums(self, reduced: Any, full: Any, each: Any = 0.0) -> Any:
        """F from residual sums of squares."""
        floor = EXACT * self.full.design.weight.mean()
        extra = np.where(np.abs(reduced - full) < 100 * floor, 0.0, reduced - full)
        return extra / self.df / np.maximum((full - each) / self.error_df, floor)

    def __call__(self, ys: np.ndarray) -> np.ndarray:
        """F for each row of log abundances."""
        each = self.each.rss(ys) if self.each else 0.0
        return self.of_sums(self.reduced.rss(ys), self.full.rss(ys), each)


def group_ratio(design: Design, level: np.ndarray) -> Ratio:
    """The default comparison of groups: do they differ by more than their cohorts do?"""
    form = richest_form(design)
    groups, each = Model(design, form, level), Model.each(design, form)
    replicated = each.parameters > groups.parameters
    return Ratio(Model.one(design, form), groups, each if replicated else None)


def noisy_start_ratio(design: Design) -> Ratio:
    """One level against each cohort, were each cohort's first survey twice as noisy as stated.

    An error in the first survey looks just like early mortality, so the data cannot rule that out.
    """
    weight = design.weight.copy()
    weight[design.starts[:-1]] /= 4
    design, form = replace(design, weight=weight), richest_form(design)
    return Ratio(Model.one(design, form), Model.each(design, form))


def noise_about(fit: Fit, each: Fit | None, by_age: bool = False) -> Noise:
    """The noise about ``fit``, split between surveys and cohorts if the fit by cohort allows."""
    if each is None or each.model.df < LEAST_DF or each.model.df >= fit.model.df:
        return Noise(SurveyError.of(fit, by_age))
    return Noise(SurveyError.of(each, by_age), CohortSpread.of(fit, each))


@dataclass(frozen=True, eq=False)
class Test:
    """An observed F ratio, and the means to draw others with the reduced model true."""

    __test__ = False

    ratio: Ratio
    f: float
    mean: np.ndarray
    noise: Noise

    @classmethod
    def of(cls, ratio: Ratio, y: np.ndarray) -> Test:
        """The test of ``ratio`` on log abundances."""
        reduced, full = ratio.reduced.fit(y), ratio.full.fit(y)
        each = ratio.each.fit(y) if ratio.each else None
        f = float(ratio.of_sums(reduced.rss, full.rss, each.rss if each else 0.0))
        # A misfit by age that all cohorts share is no evidence that they differ, and is no survey
        # error either. So in a test between levels it stays in the mean.
        finest = each if each and each.model.df >= LEAST_DF else full
        by_age = ratio.reduced.form == ratio.full.form and finest.misfit_p < KEEP_MISFIT_BELOW
        mean = reduced.fitted
        if by_age:
            root = np.sqrt(reduced.weights)
            mean = y - reduced.projection_by_age.residual(root * reduced.residuals) / root
        # The full model's residuals hide the very outliers that make F large, so that a bootstrap
        # of them rejects too often. They are used only to tell cohorts' spread from survey error.
        return cls(ratio, f, mean, noise_about(full if each else reduced, each, by_age))

    def null(self, rng: np.random.Generator, size: int) -> np.ndarray:
        """``size`` F ratios under the null hypothesis."""
        variances = self.noise.variances(rng, size, doubt=False)
        return self.ratio(self.mean + self.noise.draw(rng, variances, doubt=False))

    def __call__(self, batch: Batch) -> np.ndarray:
        return self.null(batch.rng, batch.size)


@dataclass(frozen=True, eq=False)
class Refits:
    """Draws ``Curves`` from data like those that gave ``fit``."""

    fit: Fit
    noise: Noise

    @classmethod
    def of(cls, fit: Fit, y: np.ndarray) -> Refits:
        """For a level's typical cohort: the spread of its cohorts counts as error."""
        model = fit.model
        if model.count == model.level.size:
            return cls(fit, noise_about(fit, None))
        return cls(fit, noise_about(fit, Model.each(model.design, model.form).fit(y)))

    def draw(self, rng: np.random.Generator, variances: np.ndarray) -> Curves:
        """A refit for each column of ``variances``."""
        ys = self.fit.fitted + self.noise.draw(rng, variances, doubt=True)
        return self.fit.model.fit_each(ys).curves

    def __call__(self, batch: Batch) -> np.ndarray:
        variances = self.noise.variances(batch.rng, batch.size, doubt=True)
        return self.draw(batch.rng, variances).side_by_side()
