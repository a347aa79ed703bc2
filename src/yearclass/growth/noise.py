"""What the model leaves unexplained, split into its sources by restricted maximum likelihood."""

import math
from dataclasses import dataclass
from functools import partial

import numpy as np
from scipy.linalg import solve_triangular, toeplitz
from scipy.optimize import minimize

from yearclass.growth.model import Fit, Frame

SHARED = ("year", "cohort", "growth")
MOST_PERSISTENT = 0.9


@dataclass(frozen=True)
class Noise:
    """Standard deviations in the unit of size, except that ``fish`` is a CV.

    ``fish`` is the spread among fish, which averages out over those aged, and ``cell`` is added to
    each mean. ``year`` is shared by all ages in a year, and ``cohort`` by a cohort at all ages.
    ``growth`` is added to a year's increment, and so carried along each cohort then alive, as an
    unmeasured covariate would be. The last three are AR(1), with ``persistence`` in that order.
    """

    fish: float = 0.0
    cell: float = 0.0
    year: float = 0.0
    cohort: float = 0.0
    growth: float = 0.0
    persistence: tuple[float, float, float] = (0.0, 0.0, 0.0)

    def independent(self, sizes: np.ndarray, aged: np.ndarray) -> np.ndarray:
        """The variance that a cell shares with no other."""
        return (self.fish * sizes) ** 2 / aged + self.cell**2

    def roots(self, frame: Frame) -> list[np.ndarray]:
        """For each shared source, the matrix that turns independent deviates into its series."""
        sources = zip(SHARED, self.persistence, _lengths(frame), strict=True)
        return [getattr(self, name) * _ar1_root(phi, length) for name, phi, length in sources]


def _lengths(frame: Frame) -> tuple[int, int, int]:
    return frame.years, frame.years + frame.ages - 1, frame.span


def _ar1_root(persistence: float, length: int) -> np.ndarray:
    root = toeplitz(persistence ** np.arange(length), np.zeros(length))
    root[:, 1:] *= math.sqrt(1 - persistence**2)
    return root


def spread(frame: Frame, q: float, series: list[np.ndarray]) -> list[np.ndarray]:
    """The three shared series (..., length) as they reach the cells (..., years, ages)."""
    year, age = np.indices((frame.years, frame.ages))
    return [
        series[0][..., year],
        series[1][..., year - age + frame.ages - 1],
        frame.accumulate(series[2], q),
    ]


def loadings(fit: Fit) -> list[np.ndarray]:
    """How each value of each shared series reaches the cells present; a row a cell."""
    frame = fit.problem.frame
    reached = spread(frame, math.exp(-fit.k), [np.eye(length) for length in _lengths(frame)])
    return [each[:, fit.problem.present].T for each in reached]


def estimate(fit: Fit, counted: bool) -> Noise:
    """The noise about ``fit``. Unless the weights are ``counted`` fish, all of it is by cell."""
    present = fit.problem.present
    sizes, aged = fit.fitted[present], fit.problem.weights[present]
    scale = math.sqrt(np.average(fit.residuals**2, weights=aged))
    if scale <= 1e-9 * sizes.max():
        return Noise()
    fish_unit = 1 / math.sqrt(np.median(sizes**2 / aged)) if counted else 0.0
    sampling = fish_unit**2 * sizes**2 / aged
    deviance = partial(
        _deviance,
        residuals=fit.residuals / scale,
        sampling=sampling,
        fixed=span_of(fit.jacobian()),
        shared=loadings(fit),
    )
    bounds = [(0, 1e3), (1e-5, 1e3), *[(0, 1e3)] * 3, *[(0, MOST_PERSISTENT)] * 3]
    start = [0.2, 0.2, 0.2, 0.2, 0.1, 0.3, 0.3, 0.3]
    best = minimize(deviance, start, jac=True, method="SLSQP", bounds=bounds, tol=1e-7).x
    best = np.clip(best, *np.transpose(bounds))
    fish, cell, year, cohort, growth = (scale * np.sqrt(best[:5])).tolist()
    return Noise(fish * fish_unit, cell, year, cohort, growth, tuple(best[5:].tolist()))


def _deviance(
    x: np.ndarray,
    residuals: np.ndarray,
    sampling: np.ndarray,
    fixed: np.ndarray,
    shared: list[np.ndarray],
) -> tuple[float, np.ndarray]:
    """The restricted deviance per cell, and its gradient, by five variances and three AR terms.

    The mixed-model equations keep every matrix that is factored the size of the years, not of the
    cells. The restricted precision is then diag(1 / own) - explained' explained.
    """
    own = x[0] * sampling + x[1]
    pieces = list(zip(shared, x[2:5], x[5:], strict=True))
    random = [math.sqrt(max(v, 0)) * u @ _ar1_root(phi, u.shape[1]) for u, v, phi in pieces]
    columns = np.column_stack([*random, fixed])
    weighted = columns.T / own
    prior = np.arange(columns.shape[1]) < columns.shape[1] - fixed.shape[1]
    factor = np.linalg.cholesky(weighted @ columns + np.diag(prior))
    explained = solve_triangular(factor, weighted, lower=True, check_finite=False)
    projected = residuals / own - explained.T @ (explained @ residuals)
    value = np.log(own).sum() + 2 * np.log(np.diag(factor)).sum() + residuals @ projected

    by_own = 1 / own - np.sum(explained**2, axis=0) - projected**2
    gradient = np.array([by_own @ sampling, by_own.sum(), *np.zeros(6)])
    for i, (u, variance, phi) in enumerate(pieces):
        through = np.vstack([explained, projected]) @ u
        by_covariance = (u.T / own) @ u - through.T @ through
        lag = toeplitz(np.arange(u.shape[1]))
        gradient[2 + i] = np.sum(by_covariance * phi**lag)
        gradient[5 + i] = variance * np.sum(by_covariance * lag * phi ** np.maximum(lag - 1, 0))
    return float(value) / own.size, gradient / own.size


def span_of(columns: np.ndarray) -> np.ndarray:
    """Orthonormal columns with the same span."""
    lengths = np.linalg.norm(columns, axis=0)
    left, values, _ = np.linalg.svd(columns / np.where(lengths > 0, lengths, 1), False)
    return left[:, values > 1e-9 * values[0]]


def covariance(fit: Fit, noise: Noise) -> np.ndarray:
    """The covariance of the least-squares estimates of ``fit.linear`` and k under ``noise``."""
    present = fit.problem.present
    aged = fit.problem.weights[present]
    influence = np.linalg.pinv(fit.jacobian() * np.sqrt(aged)[:, None]) * np.sqrt(aged)
    roots = zip(loadings(fit), noise.roots(fit.problem.frame), strict=True)
    shared = np.hstack([influence @ loading @ root for loading, root in roots])
    own = influence * np.sqrt(noise.independent(fit.fitted[present], aged))
    return shared @ shared.T + own @ own.T
