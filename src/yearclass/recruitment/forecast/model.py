"""The default forecast: surveys as noisy, correlated views of one log year-class strength.

It has two steps. ``_pool`` calibrates each survey and merges them into one reading of each year
class, never using that year class's own recruitment. ``_recalibrate`` then regresses recruitment
on those readings, with errors that may persist or drift, so the interval rests on errors that
were really made. Everything is in standard deviations, so no unit matters.

The constants were chosen on the simulated stocks of validation/forecast_stocks.py.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.optimize import brentq
from scipy.special import ndtr

LEAST_PAIRS = 3
MEMORY = 100
"""The most earlier year classes that a forecast uses."""

# Before any data, Fisher's z of a survey's correlation with recruitment is near its stock's level,
# which is near 0.9 (r = 0.72). The weights are in year classes.
_PRIOR_Z, _STOCK_WEIGHT, _SURVEY_WEIGHT, _SURVEY_TAILS = 0.9, 4.0, 5.0, 4.0
_PRIOR_PAIRS, _PRIOR_PAIR_R = 0.4, 0.6
# The correlation of two surveys' errors is near 0.2, with the weight of 60 pairs of errors.
_SHARED_ERROR, _SHARED_WEIGHT, _MOST_SHARED = 0.2, 60.0, 0.9
_MOST_STATED = 0.8
_ERROR_TAILS = 8.0

# The second step's slope is normal about 1. The rest is summed over a grid: the error variance
# as a multiple of the first step's, the share of it that persists, and its autocorrelation.
_SLOPE_SD, _LOG_SCALE_SD = 0.3, 0.7
_LOG_SCALE, _SHARE = (
    grid.ravel() for grid in np.meshgrid(np.arange(-5, 3.1, 0.25), (0, 0.2, 0.45, 0.7, 0.9))
)
_PERSISTENCE = (0.3, 0.7, 0.95)


@dataclass(frozen=True)
class Views:
    """What each survey says of the year class, in logs of recruitment."""

    predicted: np.ndarray
    """From this survey and the historic mean alone."""
    se: np.ndarray
    weight: np.ndarray
    """The survey's share of the pooled reading; the rest goes to the historic mean."""


@dataclass(frozen=True)
class Predictive:
    """The distribution of log recruitment, a mixture of normals."""

    weights: np.ndarray
    means: np.ndarray
    sds: np.ndarray
    views: Views
    pooled: float
    """What the surveys and the historic mean say together, before recalibration."""

    def quantile(self, share: float) -> float:
        """The value that log recruitment falls below with probability ``share``."""
        centre, sd = self.weights @ self.means, self.sd
        means, sds = (self.means - centre) / sd, self.sds / sd
        root = brentq(lambda z: self.weights @ ndtr((z - means) / sds) - share, -10, 10)
        return float(centre + sd * root)

    @property
    def sd(self) -> float:
        """The standard error of the forecast."""
        spread = self.means - self.weights @ self.means
        return float(np.sqrt(self.weights @ (self.sds**2 + spread**2)))


def predict(years: np.ndarray, y: np.ndarray, x: np.ndarray, stated: np.ndarray) -> Predictive:
    """Forecast the last of ``years`` from the log recruitment ``y`` of all the others.

    ``x`` holds log indices and ``stated`` their error variances, a row a year class and a column
    a survey, with NaN for a gap. Each survey has a value in the last row, and varies over at
    least ``LEAST_PAIRS`` earlier ones. There may be no survey at all.
    """
    level, spread = y.mean(), y.std(ddof=1)
    y = (y - level) / spread
    # The new value counts towards a survey's spread. Else a few earlier ones that happen to be
    # alike would make an ordinary value seem dozens of standard deviations away.
    scale = np.nanstd(x, axis=0)
    reading, variance, views = _pool(y, (x - np.nanmean(x[:-1], axis=0)) / scale, stated / scale**2)
    weights, means, variances = _recalibrate(years, y, reading, variance)
    views = Views(level + spread * views.predicted, spread * views.se, views.weight)
    pooled = level + spread * reading[-1]
    return Predictive(weights, level + spread * means, spread * np.sqrt(variances), views, pooled)


def _pool(y: np.ndarray, x: np.ndarray, stated: np.ndarray) -> tuple[np.ndarray, np.ndarray, Views]:
    """Each year class's reading from its surveys, and the variance expected of its error."""
    seen = ~np.isnan(x)
    r, slope, noise, centred = _calibrate(y, x)
    relative = _relative_noise(stated, noise[-1])
    # Scaled by its error, a survey is signal * strength + an error of variance 1, of which
    # shared^2 is common to the surveys. One that sees nothing of the year class shares nothing.
    signal = seen * slope / np.sqrt(noise * relative)
    value = seen * centred / np.sqrt(noise * relative)
    errors = (value[:-1] - signal[:-1] * y[:, None]) * np.sign(r[-1])
    shared = seen * np.sqrt(_shared_error(errors, seen[:-1])) * np.tanh(2 * r)

    def product(a: np.ndarray, b: np.ndarray) -> np.ndarray:
        """Each survey's term of a' R^-1 b, by the Sherman-Morrison formula."""
        own = 1 - shared**2
        common = np.sum(shared * a / own, axis=1) / (1 + np.sum(shared**2 / own, axis=1))
        return (a - shared * common[:, None]) / own * b

    information, score = product(signal, signal), product(signal, value).sum(axis=1)
    precision = 1 + information.sum(axis=1)
    reading = score / precision
    # Errors have heavy tails: where surveys disagree or are extreme, all are trusted less.
    surprise = product(value, value).sum(axis=1) - score * reading
    widening = (_ERROR_TAILS + surprise) / (_ERROR_TAILS + seen.sum(axis=1))
    # Variances come from the full calibration: leaving out a bad year would call it a precise one.
    full = seen * slope[-1] / np.sqrt(noise[-1] * relative)
    variance = widening / (1 + product(full, full).sum(axis=1))
    alone = 1 / (1 + signal[-1] ** 2)
    views = Views(alone * signal[-1] * value[-1], np.sqrt(alone), information[-1] / precision[-1])
    return reading, variance, views


def _calibrate(y: np.ndarray, x: np.ndarray) -> tuple[np.ndarray, ...]:
    """Regress each survey on recruitment, in each row without that row's year class.

    Returns the correlation, the slope, the error variance, and the index less its intercept.
    """
    paired = ~np.isnan(x)
    paired[-1] = False
    x = np.nan_to_num(x)
    xs, ys = paired * x, paired * np.append(y, 0)[:, None]
    n, sx, sy, sxx, syy, sxy = (
        term.sum(axis=0) - term for term in (1.0 * paired, xs, ys, xs**2, ys**2, xs * ys)
    )
    # A fraction of a typical year class is added, so that two or three pairs cannot fit exactly.
    sxx, syy = sxx - sx**2 / n + _PRIOR_PAIRS, syy - sy**2 / n + _PRIOR_PAIRS
    sxy = sxy - sx * sy / n + _PRIOR_PAIRS * _PRIOR_PAIR_R
    evidence = np.maximum(n - 2.5, 0.01)
    r = np.tanh(_shrink(np.arctanh(sxy / np.sqrt(sxx * syy)), evidence))
    slope = r * np.sqrt(sxx / syy)
    noise = sxx / (n - 1 + _PRIOR_PAIRS) * (1 - r**2) * (1 + 3 / np.maximum(evidence, 1))
    return r, slope, noise, x - (sx - slope * sy) / n


def _shrink(z: np.ndarray, evidence: np.ndarray) -> np.ndarray:
    """Pull each survey's z towards its stock's level, and less so if it plainly stands apart."""
    weight = 1 / (1 / evidence + 1 / _SURVEY_WEIGHT)
    level = np.sum(weight * z, axis=1, keepdims=True) + _STOCK_WEIGHT * _PRIOR_Z
    level /= weight.sum(axis=1, keepdims=True) + _STOCK_WEIGHT
    pull = _SURVEY_WEIGHT * (_SURVEY_TAILS + 1) / (_SURVEY_TAILS + weight * (z - level) ** 2)
    return (evidence * z + pull * level) / (evidence + pull)


def _shared_error(errors: np.ndarray, seen: np.ndarray) -> float:
    """One correlation for the errors of any two surveys, since there are too few years for more."""
    others, squares = seen.sum(axis=1) - 1, np.sum(errors**2, axis=1)
    pairs = others @ (others + 1) / 2
    found = np.sum(errors.sum(axis=1) ** 2 - squares) / (others @ squares or 1)
    mixed = (pairs * found + _SHARED_WEIGHT * _SHARED_ERROR) / (pairs + _SHARED_WEIGHT)
    return float(np.clip(mixed, 0, _MOST_SHARED))


def _relative_noise(stated: np.ndarray, noise: np.ndarray) -> np.ndarray:
    """Each value's error variance over its survey's usual one, from stated standard errors.

    Sampling error is only part of a survey's error, so it never accounts for all of it.
    """
    known = ~np.isnan(stated[:-1])
    usual = np.nansum(stated[:-1], axis=0) / np.maximum(known.sum(axis=0), 1)
    stated = np.where(np.isnan(stated) | ~known.any(axis=0), usual, stated)
    return 1 + (stated - usual) / np.maximum(noise, usual / _MOST_STATED)


def _recalibrate(
    years: np.ndarray, y: np.ndarray, reading: np.ndarray, variance: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The weight, mean and variance of the forecast at each point of the grid.

    y = a + (1 + b) reading + error, and at each point a and b integrate out exactly.
    """
    sd, scale = np.sqrt(variance), np.exp(_LOG_SCALE)
    past = np.column_stack([np.ones(y.size), reading[:-1], y - reading[:-1]]) / sd[:-1, None]
    now = np.array([1, reading[-1]]) / sd[-1]
    lasting, parts = scale * _SHARE, []
    # The first step's variances rest on a sample variance. Its log is uncertain by about this
    # much, and too low for a forecast by about as much, which matters in a short series.
    doubt = 2 / (y.size - 1)
    prior = (_LOG_SCALE - doubt) ** 2 / (_LOG_SCALE_SD**2 + doubt)
    for values, vectors, link in _autocorrelations(tuple(years - years[0])):
        z = vectors.T @ np.column_stack([past, link])
        inverse = 1 / (np.outer(lasting, values - 1) + scale[:, None])
        # Cross-products of the intercept, the reading, the error and the link to the forecast.
        cross = (inverse @ (z[:, :, None] * z[:, None, :]).reshape(-1, 16)).reshape(-1, 4, 4)
        aa, ab, bb = cross[:, 0, 0], cross[:, 0, 1], cross[:, 1, 1] + _SLOPE_SD**-2
        determinant = aa * bb - ab**2
        covariance = np.array([[bb, -ab], [-ab, aa]]) / determinant
        fitted = np.einsum("ijk,kj->ki", covariance, cross[:, :2, 2])
        misfit = cross[:, 2, 2] - np.sum(fitted * cross[:, :2, 2], axis=1)
        deviance = misfit + np.log(determinant) - np.log(inverse).sum(axis=1)
        lever = now - lasting[:, None] * cross[:, :2, 3]
        mean = lasting * cross[:, 2, 3] + np.sum(lever * fitted, axis=1)
        left = scale - lasting**2 * cross[:, 3, 3]
        left += np.einsum("ki,ijk,kj->k", lever, covariance, lever)
        parts.append((deviance + prior, mean, left))
    deviance, mean, left = np.concatenate(parts, axis=1)
    weights = np.exp((deviance.min() - deviance) / 2)
    return weights / weights.sum(), reading[-1] + sd[-1] * mean, variance[-1] * left


@lru_cache(maxsize=MEMORY)
def _autocorrelations(years: tuple[int, ...]) -> list[tuple[np.ndarray, np.ndarray, np.ndarray]]:
    """For each persistence, the past errors' correlation factored, and theirs with the next."""
    lags = np.abs(np.subtract.outer(years, years))
    matrices = (persistence**lags for persistence in _PERSISTENCE)
    return [(*np.linalg.eigh(matrix[:-1, :-1]), matrix[:-1, -1]) for matrix in matrices]
