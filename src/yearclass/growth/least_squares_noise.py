"""The noise about a least-squares fit, of one size at all ages, by restricted likelihood.

The ``noise`` and ``parameters`` tables rest on it. The default method's is in ``gls.sources``.
"""

import math
from functools import partial

import numpy as np
from scipy.linalg import solve_triangular, toeplitz
from scipy.optimize import minimize

from yearclass.growth.model import Fit
from yearclass.growth.noise import MOST_PERSISTENT, Noise, ar1_root, loadings, span_of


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
        shared=loadings(fit.problem.frame, fit.k, present),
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
    random = [math.sqrt(max(v, 0)) * u @ ar1_root(phi, u.shape[1]) for u, v, phi in pieces]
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


def covariance(fit: Fit, noise: Noise) -> np.ndarray:
    """The covariance of the least-squares estimates of ``fit.linear`` and k under ``noise``."""
    present = fit.problem.present
    aged = fit.problem.weights[present]
    influence = np.linalg.pinv(fit.jacobian() * np.sqrt(aged)[:, None]) * np.sqrt(aged)
    roots = zip(
        loadings(fit.problem.frame, fit.k, present), noise.roots(fit.problem.frame), strict=True
    )
    shared = np.hstack([influence @ loading @ root for loading, root in roots])
    own = influence * np.sqrt(noise.independent(fit.fitted[present], aged))
    return shared @ shared.T + own @ own.T
