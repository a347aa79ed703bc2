"""The sizes as a mixed model, and its noise by restricted maximum likelihood.

    size(y, t) = mean(t) + trend(t) y + sum of gain_j Z_j(y, t)
                 + s(t) (year(y) + cohort(y - t) + drift(y)) + growth carried along the cohort
                 + cell(y, t) + fish(y, t)

s(t) is the mean size at age t over that of all ages, so shared noise is in proportion to size. Each
age has its own mean, so that a curve that fits badly is not taken for noise. The cell noise differs
by age, since the youngest and oldest fish are often far worse sampled than the rest.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from yearclass.engine import mixed
from yearclass.engine.mixed import terms
from yearclass.growth.model import Problem
from yearclass.growth.noise import MOST_PERSISTENT, SHARED, Noise, span_of

_ROUNDING = 1e-9
_KNOTS = 5
"""The cell variance is free at this many ages, and straight between them."""
_LEAST_CELL = 1e-5
"""As a share of the residual variance. It keeps the covariance from being singular."""

Factor = str | float


@dataclass(frozen=True)
class Cells:
    """The cells of a problem, with the rate ``k`` at which a cohort forgets a year's growth."""

    problem: Problem
    k: float
    trend: bool

    @cached_property
    def means(self) -> np.ndarray:
        """The mean size at each age, interpolated at an age that has none."""
        problem, seen = self.problem, np.flatnonzero(self.problem.present.any(axis=0))
        means = np.average(problem.sizes[:, seen], axis=0, weights=problem.weights[:, seen])
        return np.interp(np.arange(problem.frame.ages), seen, means)

    @cached_property
    def fixed(self) -> np.ndarray:
        """Orthonormal columns for each age's mean and straight trend, and for the effects."""
        present = self.problem.present
        row, place = np.nonzero(present)
        ages = place[:, None] == np.unique(place)
        trends = [ages * (row[:, None] - row.mean())] if self.trend else []
        effects = self.problem.carrier(self.k) @ self.problem.series.T
        return span_of(np.column_stack([ages, *trends, effects]))

    @cached_property
    def residuals(self) -> np.ndarray:
        """The sizes less their part in ``fixed``; zero if nothing is left but rounding."""
        sizes = self.problem.sizes[self.problem.present]
        left = sizes - self.fixed @ (self.fixed.T @ sizes)
        return left if left.std() > 100 * _ROUNDING * sizes.max() else np.zeros(left.size)

    def solution(self, noise: Noise) -> mixed.Solution:
        """The model with this noise."""
        problem, present = self.problem, self.problem.present
        own = noise.independent(self.means, np.where(present, problem.weights, 1))[present]
        variances = [sd**2 for sd in (noise.year, noise.cohort, noise.growth, noise.drift)]
        least = 1e-8 * sum(variances) + (_ROUNDING * self.means.max()) ** 2
        declared = self._declaration()
        terms.independent(declared, 1.0, np.sqrt(np.maximum(own, least)))
        self._share(declared, variances, noise.persistence, np.array(noise.shared_by_age))
        model = declared.build()
        return mixed.Solution(model, model.position({}), self.residuals)

    def noise(self, counted: bool) -> Noise:
        """The estimated noise. Unless the weights are ``counted`` fish, none of it is by fish."""
        scale, present = float(self.residuals.std()), self.problem.present
        if not scale or self.residuals.size <= self.fixed.shape[1]:
            return Noise()
        _, place = np.nonzero(present)
        declared = self._declaration()
        near = _nearness(np.unique(place), self.problem.frame.ages)
        knots = [declared.variance(f"cell {i}", 0.2, low=_LEAST_CELL) for i in range(len(near))]
        for knot, share in zip(knots, near, strict=True):
            terms.independent(declared, knot, np.sqrt(share[place]))
        sampling = self.means[place] / np.sqrt(self.problem.weights[present])
        typical = float(np.median(sampling))
        if counted:
            terms.independent(declared, declared.variance("fish", 0.1), sampling / typical)
        starts = {"year": 0.15, "cohort": 0.15, "growth": 0.05, "drift": 0.01}
        variances = [declared.variance(name, start) for name, start in starts.items()]
        phis = [declared.correlation(f"{name} phi", high=MOST_PERSISTENT) for name in SHARED]
        by_size = self.means / np.abs(self.means).mean()
        self._share(declared, variances, phis, by_size)
        found = mixed.fit(declared.build(), self.residuals / scale, tolerance=1e-3).values

        sd = {name: scale * math.sqrt(found.get(name, 0)) for name in ("fish", *starts)}
        by_age = scale * np.sqrt(np.array([found[knot] for knot in knots]) @ near)
        cell = float(np.median(by_age[place]))
        of_years, of_cohorts, of_growth = (found[phi] for phi in phis)
        return Noise(
            fish=sd["fish"] / typical,
            cell=cell,
            year=sd["year"],
            cohort=sd["cohort"],
            growth=sd["growth"],
            persistence=(of_years, of_cohorts, of_growth),
            drift=sd["drift"],
            cell_by_age=tuple((by_age / cell).tolist()),
            shared_by_age=tuple(by_size.tolist()),
        )

    def _declaration(self) -> mixed.Declaration:
        row, _ = np.nonzero(self.problem.present)
        frame = self.problem.frame
        return mixed.Declaration(row, self.fixed, before=frame.ages + max(-frame.skip, 0))

    def _share(
        self,
        declared: mixed.Declaration,
        variances: Sequence[Factor],
        persistence: Sequence[Factor],
        by_age: np.ndarray,
    ) -> None:
        """Declare the noise by year, by cohort, in growth and by drift."""
        year, cohort, growth, drift = variances
        of_years, of_cohorts, of_growth = persistence
        frame, (_, place) = self.problem.frame, np.nonzero(self.problem.present)
        weight = np.broadcast_to(by_age, frame.ages)[place]
        terms.yearly(declared, year, of_years, weight)
        terms.by_cohort(declared, place, cohort, of_cohorts, weight)
        terms.drift(declared, np.zeros_like(place), drift, weight=weight)
        # Where the environment acts before the youngest age seen, ages are counted from there.
        age = place + max(-frame.skip, 0)
        acts = np.arange(age.max() + 1) >= frame.skip
        terms.carried(declared, age, growth, of_growth, math.exp(-self.k), gain=acts.astype(float))


def _nearness(seen: np.ndarray, ages: int) -> np.ndarray:
    """The weight of each knot (a row) at each age, with knots spread evenly over those seen."""
    knots = np.quantile(seen, np.linspace(0, 1, min(_KNOTS, seen.size)))
    return np.array([np.interp(np.arange(ages), knots, one) for one in np.eye(knots.size)])
