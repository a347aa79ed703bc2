"""Two groups of cohorts and their surveys, complete enough to simulate and test. Arrays only."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from yearclass.engine.runner import Batch
from yearclass.survival.bootstrap import Ratio, Test, group_ratio
from yearclass.survival.design import Design
from yearclass.survival.mortality import early_loss

DRAWS_A_DATA_SET = 200


def rounded_cv(log_variance: float) -> float:
    """The CV of a lognormal error, to three figures. The variance is capped at an SD of 3."""
    return float(f"{math.sqrt(math.expm1(min(log_variance, 9))):.3g}")


def halves(cohorts: int) -> np.ndarray:
    """Two equal groups, mixed in time without a period (the Thue-Morse sequence)."""
    return np.array([i.bit_count() % 2 for i in range(cohorts)])


@dataclass(frozen=True, eq=False)
class Scenario:
    """The survey design, each cohort's group (0 or 1), the mortality curve and the noise.

    ``difference`` and ``spread`` are in total mortality over ``span``: by how much group 1 exceeds
    group 0, and the SD between the cohorts of a group. Both act through early mortality.
    """

    design: Design
    level: np.ndarray
    span: tuple[float, float]
    shape: float
    early: float
    late: float
    cv: float
    """Of an observation of average variance."""
    spread: float = 0.0
    cruise: float = 0.0
    """The share of the error variance that all ages on a cruise have in common."""
    by_age: float = 0.0
    """The slope on age of the log of error variance."""
    difference: float = 0.0

    @property
    def surveys(self) -> int:
        """The usual number of surveys of a cohort."""
        return round(self.design.n / self.level.size)

    @property
    def mortality(self) -> float:
        """The total over ``span``, midway between the groups."""
        return self.late * (self.span[1] - self.span[0]) + self.early * self.loss(self.shape)

    @cached_property
    def ratio(self) -> Ratio:
        return group_ratio(self.design, self.level)

    def loss(self, shape: np.ndarray | float) -> np.ndarray:
        """The total mortality over ``span`` for each unit of early mortality."""
        start, end = (early_loss(age, self.design.youngest, shape) for age in self.span)
        return end - start

    def resized(self, cohorts: int, surveys: int) -> "Scenario":
        """With other numbers of cohorts, and of surveys of each.

        The cohorts that there are recur in turn, the groups keeping their proportions. Another
        number of surveys follows each cohort's own ages and weights.
        """
        design, known = self.design, self.level.size
        if surveys != self.surveys:
            design = _resurveyed(design, surveys / self.surveys)
        rank = np.where(self.level, np.cumsum(self.level), np.cumsum(1 - self.level)) - 1
        order = np.argsort(rank / np.bincount(self.level)[self.level], kind="stable")
        turn, place = np.divmod(np.arange(cohorts), known)
        copied = np.sort(turn * known + order[place]) % known
        rows = np.concatenate([np.arange(*design.starts[c : c + 2]) for c in copied])
        years = design.years[copied] + turn * (np.ptp(design.years) + 1)
        design = replace(design.take(rows), year_class=years.repeat(np.diff(design.starts)[copied]))
        return replace(self, design=design, level=self.level[copied])

    def simulate(self, rng: np.random.Generator, count: int) -> tuple[np.ndarray, np.ndarray]:
        """``count`` rows of log abundance, and the same rows with the groups made alike."""
        design = self.design
        loss = early_loss(design.age, design.youngest, self.shape)
        extra = loss / self.loss(self.shape)
        own = self.spread * rng.standard_normal((count, self.level.size))[:, design.cohort]
        cruises = rng.standard_normal((count, design.occasion.max() + 1))[:, design.occasion]
        errors = np.sqrt(1 - self.cruise) * rng.standard_normal(own.shape)
        errors += np.sqrt(self.cruise) * cruises
        relative = np.exp(self.by_age * design.age) / design.weight
        errors *= np.sqrt(np.log1p(self.cv**2) * relative / relative.mean())
        alike = errors - self.late * design.age - self.early * loss - own * extra
        return alike - self.difference * (self.level[design.cohort] - 0.5) * extra, alike


def _resurveyed(design: Design, factor: float) -> Design:
    """Each cohort seen ``factor`` times as often, between its own first and last survey."""
    places = np.concatenate(
        [
            np.linspace(first, after - 1, max(round(factor * (after - first)), 2))
            for first, after in pairwise(design.starts)
        ]
    )
    rows, nearest = np.arange(design.n), design.take(places.round().astype(int))
    age, variance = (np.interp(places, rows, x) for x in (design.age, 1 / design.weight))
    return replace(nearest, age=age, weight=1 / variance)


@dataclass(frozen=True)
class NullDraws:
    """The bootstrap of ``survival``, run on one simulated data set for each batch."""

    scenario: Scenario

    def __call__(self, batch: Batch) -> np.ndarray:
        _, (alike,) = self.scenario.simulate(batch.rng, 1)
        return Test.of(self.scenario.ratio, alike).null(batch.rng, batch.size)


@dataclass(frozen=True)
class Trial:
    """The task that tests the groups, each data set taking its resamples from the sorted ``pool``.

    The F ratio's bootstrap distribution hardly depends on the data set, so one pool serves all.
    """

    scenario: Scenario
    pool: np.ndarray
    resamples: int

    def __call__(self, batch: Batch) -> np.ndarray:
        s = self.scenario
        ys, alike = s.simulate(batch.rng, batch.size)
        f, groups = s.ratio(ys), s.ratio.full.fit_each(ys)
        beyond = self.pool.size - np.searchsorted(self.pool, f) + batch.rng.random(batch.size)
        hits = batch.rng.binomial(self.resamples, beyond / (self.pool.size + 1))
        estimate = (groups.early[:, 1] - groups.early[:, 0]) * s.loss(groups.shape)
        recovered = estimate / s.difference if s.difference else np.zeros(batch.size)
        return np.column_stack([(1 + hits) / (1 + self.resamples), recovered, f, s.ratio(alike)])
