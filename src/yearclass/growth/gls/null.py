"""The growth model without an effect, reduced to what a test of any yearly series needs.

With V the covariance of the noise, X the fixed columns, r the sizes and A the matrix that carries a
yearly series x along the cohorts:

    P = V^-1 - V^-1 X (X' V^-1 X)^-1 X' V^-1        score = A' P r        information = A' P A

The gain of x is then x' score / (x' information x), and it explains

    T(x) = (x' score)^2 / (x' information x)

so that trying another series costs one small product, and no refit.
"""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import solve_triangular

from yearclass.growth.model import Fit, Frame, Problem
from yearclass.growth.noise import Noise, loadings, span_of

_ROUNDING = 1e-9


@dataclass(frozen=True)
class NullFit:
    """``score`` and ``information`` run over the ``Frame.span`` covariate years.

    ``weighing`` is A' P, with a column for each cell present. V is diag(own) + shared shared'.
    """

    score: np.ndarray
    information: np.ndarray
    weighing: np.ndarray
    own: np.ndarray
    shared: np.ndarray

    @classmethod
    def of(cls, fit: Fit, noise: Noise, trend: bool = True) -> "NullFit":
        """The null with the effects of ``fit``, and with or without a trend at each age."""
        problem, present = fit.problem, fit.problem.present
        shared = noise.shared(problem.frame, fit.k, present)
        own = noise.independent(age_means(problem), np.where(present, problem.weights, 1))[present]
        # A floor keeps the equations solvable when nearly all the noise is shared, or none is left.
        least = 1e-6 * np.mean(np.sum(shared**2, axis=1)) + (_ROUNDING * problem.sizes.max()) ** 2
        return cls._solved(fit, np.maximum(own, least), shared, fixed_columns(fit, trend))

    @classmethod
    def by_least_squares(cls, fit: Fit, trend: bool) -> "NullFit":
        """The null of weighted least squares, linearised at ``fit``; the trend is one in growth."""
        problem, fixed = fit.problem, fit.jacobian()
        if trend:
            line = np.linspace(-1, 1, problem.frame.span)
            fixed = np.column_stack([fixed, _carrier(problem.frame, fit.k, problem.present) @ line])
        own = 1 / problem.weights[problem.present]
        return cls._solved(fit, own, np.zeros((own.size, 0)), span_of(fixed))

    @classmethod
    def _solved(cls, fit: Fit, own: np.ndarray, shared: np.ndarray, fixed: np.ndarray) -> "NullFit":
        """By the mixed-model equations, P = diag(1 / own) - explained' explained."""
        columns = np.column_stack([shared, fixed])
        weighted = columns.T / own
        prior = np.arange(columns.shape[1]) < shared.shape[1]
        factor = np.linalg.cholesky(weighted @ columns + np.diag(prior))
        explained = solve_triangular(factor, weighted, lower=True, check_finite=False)
        carrier = _carrier(fit.problem.frame, fit.k, fit.problem.present)
        weighing = carrier.T / own - (explained @ carrier).T @ explained
        information = weighing @ carrier
        score = weighing @ unexplained(fit, fixed)
        return cls(score, (information + information.T) / 2, weighing, own, shared)

    def simulate(self, rng: np.random.Generator, count: int) -> np.ndarray:
        """Noise with no effect in it, a row a data set. ``noise @ weighing.T`` are their scores."""
        alone = rng.standard_normal((count, self.own.size)) * np.sqrt(self.own)
        return alone + rng.standard_normal((count, self.shared.shape[1])) @ self.shared.T


def fixed_columns(fit: Fit, trend: bool) -> np.ndarray:
    """Orthonormal columns for each age's mean, each age's straight trend, and the effects."""
    present = fit.problem.present
    row, place = np.nonzero(present)
    ages = place[:, None] == np.unique(place)
    trends = [ages * (row[:, None] - row.mean())] if trend else []
    return span_of(np.column_stack([ages, *trends, fit.problem.columns(fit.k)[2:, present].T]))


def unexplained(fit: Fit, fixed: np.ndarray) -> np.ndarray:
    """The residuals less their part in ``fixed``; zero if nothing is left but rounding."""
    left = fit.residuals - fixed @ (fixed.T @ fit.residuals)
    return left if left.std() > _ROUNDING * fit.problem.sizes.max() else np.zeros(left.size)


def age_means(problem: Problem) -> np.ndarray:
    """The mean size at each age, interpolated at an age that has none."""
    seen = np.flatnonzero(problem.present.any(axis=0))
    means = np.average(problem.sizes[:, seen], axis=0, weights=problem.weights[:, seen])
    return np.interp(np.arange(problem.frame.ages), seen, means)


def _carrier(frame: Frame, k: float, present: np.ndarray) -> np.ndarray:
    _, _, of_growth = loadings(frame, k, present)
    return of_growth
