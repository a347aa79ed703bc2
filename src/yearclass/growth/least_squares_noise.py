"""The noise about a least-squares fit, of one size at all ages, by restricted likelihood.

    V = fish sampling + cell I + sum over year, cohort and growth of variance U R U'

where U is how a source reaches the cells, and R[i, j] = persistence^|i - j|. The default method's
noise is in ``gls.sources``, on the mixed-model engine. That engine could fit this model too, but
it would stop at a slightly different point of a flat likelihood, and so change the ``noise`` table,
the intervals in ``parameters`` and the power of least squares. Stored results must be reproducible,
so this search stays as it is.
"""

import math
from collections.abc import Sequence
from functools import partial

import numpy as np
from scipy.linalg import solve_triangular, toeplitz
from scipy.optimize import Bounds, minimize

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
    start = _joined(fish=0.2, cell=0.2, variances=[0.2, 0.2, 0.1], persistence=[0.3] * 3)
    low = _joined(fish=0, cell=1e-5, variances=[0] * 3, persistence=[0] * 3)
    high = _joined(fish=1e3, cell=1e3, variances=[1e3] * 3, persistence=[MOST_PERSISTENT] * 3)
    best = minimize(deviance, start, jac=True, method="SLSQP", bounds=Bounds(low, high), tol=1e-7).x
    fish, cell, variances, (of_years, of_cohorts, of_growth) = _split(np.clip(best, low, high))
    fish, cell, year, cohort, growth = (scale * math.sqrt(v) for v in (fish, cell, *variances))
    return Noise(fish * fish_unit, cell, year, cohort, growth, (of_years, of_cohorts, of_growth))


def _joined(
    fish: float, cell: float, variances: Sequence[float], persistence: Sequence[float]
) -> np.ndarray:
    """The parameters as SciPy wants them. The last two have a value for each shared source."""
    return np.array([fish, cell, *variances, *persistence], float)


def _split(x: np.ndarray) -> tuple[float, float, list[float], list[float]]:
    fish, cell, year, cohort, growth, *persistence = x.tolist()
    return fish, cell, [year, cohort, growth], persistence


def _deviance(
    x: np.ndarray,
    residuals: np.ndarray,
    sampling: np.ndarray,
    fixed: np.ndarray,
    shared: list[np.ndarray],
) -> tuple[float, np.ndarray]:
    """The restricted deviance per cell, and its gradient.

        deviance = ln |V| + ln |X' V^-1 X| + r' P r        d deviance = trace((P - P r r' P) dV)

    The mixed-model equations keep every matrix that is factored the size of the years, not of the
    cells. P is then diag(1 / own) - explained' explained.
    """
    fish, cell, variances, persistence = _split(x)
    own = fish * sampling + cell
    pieces = list(zip(shared, variances, persistence, strict=True))
    random = [math.sqrt(max(v, 0)) * u @ ar1_root(phi, u.shape[1]) for u, v, phi in pieces]
    columns = np.column_stack([*random, fixed])
    weighted = columns.T / own
    prior = np.arange(columns.shape[1]) < columns.shape[1] - fixed.shape[1]
    factor = np.linalg.cholesky(weighted @ columns + np.diag(prior))
    explained = solve_triangular(factor, weighted, lower=True, check_finite=False)
    projected = residuals / own - explained.T @ (explained @ residuals)
    value = np.log(own).sum() + 2 * np.log(np.diag(factor)).sum() + residuals @ projected

    by_own = 1 / own - np.sum(explained**2, axis=0) - projected**2
    by_variance, by_persistence = [], []
    for u, variance, phi in pieces:
        through = np.vstack([explained, projected]) @ u
        by_covariance = (u.T / own) @ u - through.T @ through
        lag = toeplitz(np.arange(u.shape[1]))
        slope = by_covariance * lag * phi ** np.maximum(lag - 1, 0)
        by_variance.append(np.sum(by_covariance * phi**lag))
        by_persistence.append(variance * np.sum(slope))
    gradient = _joined(by_own @ sampling, by_own.sum(), by_variance, by_persistence)
    return float(value) / own.size, gradient / own.size


def covariance(fit: Fit, noise: Noise) -> np.ndarray:
    """The covariance of the least-squares estimates under ``noise``, as in ``Fit.jacobian``."""
    present = fit.problem.present
    aged = fit.problem.weights[present]
    influence = np.linalg.pinv(fit.jacobian() * np.sqrt(aged)[:, None]) * np.sqrt(aged)
    roots = zip(
        loadings(fit.problem.frame, fit.k, present), noise.roots(fit.problem.frame), strict=True
    )
    shared = np.hstack([influence @ loading @ root for loading, root in roots])
    own = influence * np.sqrt(noise.independent(fit.fitted[present], aged))
    return shared @ shared.T + own @ own.T
