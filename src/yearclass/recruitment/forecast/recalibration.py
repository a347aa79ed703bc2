"""The default forecast's second step: regress recruitment on the pooled readings.

For year class t, whose reading has an expected error of sd_t,

    y_t - reading_t = a + b reading_t + sd_t u_t,
    Cov(u_s, u_t) = scale ((1 - share) [s = t] + share persistence^|s - t|).

The prior of a is flat, and that of b is normal about 0. Both integrate out exactly, by generalised
least squares. The scale, the share and the persistence are summed over a grid, so the forecast is
a mixture of normals whose width rests on errors that were really made.
"""

from functools import lru_cache

import numpy as np

# The readings are already calibrated, so b should be near 0 and the scale near 1. One prior SD is
# a slope that is out by 30%, or a variance that is out twofold: a short record cannot show more.
_SLOPE_SD, _LOG_SCALE_SD = 0.3, 0.7
# The scale's grid reaches far into both tails of its prior. The share that persists runs from
# none to nearly all, and the persistence from a brief run of errors to a drift in catchability.
_LOG_SCALE, _SHARE = (
    grid.ravel() for grid in np.meshgrid(np.arange(-5, 3.1, 0.25), (0, 0.2, 0.45, 0.7, 0.9))
)
_PERSISTENCE = (0.3, 0.7, 0.95)


def recalibrate(
    years: np.ndarray, y: np.ndarray, reading: np.ndarray, variance: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The weight, mean and variance of the forecast at each point of the grid.

    Write X for the terms of a and b, e for the past errors y - reading, both over sd_t; V for the
    covariance of the past u; and k for their covariance with the coming one, whose terms are x.

        C = (X' V^-1 X + prior precision)^-1        fitted = C X' V^-1 e
        lever = x - X' V^-1 k
        mean = k' V^-1 e + lever' fitted            variance = scale - k' V^-1 k + lever' C lever
        -2 ln likelihood = e' V^-1 e - fitted' X' V^-1 e - ln |C| + ln |V|
    """
    sd, scale = np.sqrt(variance), np.exp(_LOG_SCALE)
    past_terms = np.column_stack([np.ones(y.size), reading[:-1]]) / sd[:-1, None]
    past_errors = (y - reading[:-1]) / sd[:-1]
    coming_terms = np.array([1, reading[-1]]) / sd[-1]
    lasting, parts = scale * _SHARE, []
    # The first step's variances rest on a sample variance. Its log is uncertain by about this
    # much, and too low for a forecast by about as much, which matters in a short series.
    doubt = 2 / (y.size - 1)
    prior = (_LOG_SCALE - doubt) ** 2 / (_LOG_SCALE_SD**2 + doubt)
    for values, vectors, correlation in _autocorrelations(tuple(years - years[0])):
        # Turned to the eigenvectors, V is diagonal: scale (1 - share + share eigenvalue).
        # A row of `inverse` is V^-1 at one grid point.
        inverse = 1 / (np.outer(lasting, values - 1) + scale[:, None])
        terms, errors = vectors.T @ past_terms, vectors.T @ past_errors
        link = np.outer(lasting, vectors.T @ correlation)
        covariance, determinant = _coefficient_covariance(inverse, terms)
        score = inverse * errors @ terms
        fitted = np.einsum("ijg,gj->gi", covariance, score)
        misfit = inverse @ errors**2 - np.sum(fitted * score, axis=1)
        deviance = misfit + np.log(determinant) - np.log(inverse).sum(axis=1)
        carried = inverse * link
        lever = coming_terms - carried @ terms
        mean = carried @ errors + np.sum(lever * fitted, axis=1)
        left = scale - np.sum(carried * link, axis=1)
        left += np.einsum("gi,ijg,gj->g", lever, covariance, lever)
        parts.append((deviance + prior, mean, left))
    deviance, mean, left = np.concatenate(parts, axis=1)
    weights = np.exp((deviance.min() - deviance) / 2)
    return weights / weights.sum(), reading[-1] + sd[-1] * mean, variance[-1] * left


def _coefficient_covariance(
    inverse: np.ndarray, terms: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """C, with the grid along its last axis, and the determinant of its inverse."""
    intercept, slope = terms.T
    aa, ab = inverse @ intercept**2, inverse @ (intercept * slope)
    bb = inverse @ slope**2 + _SLOPE_SD**-2
    determinant = aa * bb - ab**2
    return np.array([[bb, -ab], [-ab, aa]]) / determinant, determinant


@lru_cache(maxsize=100)
def _autocorrelations(years: tuple[int, ...]) -> list[tuple[np.ndarray, np.ndarray, np.ndarray]]:
    """For each persistence, the past errors' correlation factored, and theirs with the next."""
    lags = np.abs(np.subtract.outer(years, years))
    matrices = (persistence**lags for persistence in _PERSISTENCE)
    return [(*np.linalg.eigh(matrix[:-1, :-1]), matrix[:-1, -1]) for matrix in matrices]
