"""The default forecast's first step: merge the surveys into one reading of each year class.

With y the log recruitment of a year class, in standard deviations, survey j sees

    x_j = a_j + b_j y + e_j,    Var(e_j) = noise_j,    Corr(e_j, e_k) = shared_j shared_k.

Divide each survey by the SD of its error, so that value_j = signal_j y + an error of variance 1.
With R the errors' correlation matrix, and y standard normal before any survey is seen,

    precision = 1 + signal' R^-1 signal,    reading = signal' R^-1 value / precision.

A year class's own recruitment is never used to calibrate its reading. Arrays have a row for each
year class and a column for each survey, and the last row is the year class to be forecast.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

# A correlation from a few years is mostly luck, so Fisher's z of each survey is pulled towards the
# level of its stock's surveys, and that level towards an ordinary survey's (r = 0.72).
_PRIOR_Z = 0.9
# The strength of those two pulls, in year classes: a few, so that ten real ones outweigh them.
_STOCK_WEIGHT, _SURVEY_WEIGHT = 4.0, 5.0
# Surveys scatter about their level as Student's t does, so that a useless one can break away.
_SURVEY_TAILS = 4.0
# A fraction of a year class with an ordinary correlation is added to every regression, so that two
# or three pairs cannot fit exactly.
_PRIOR_PAIRS, _PRIOR_PAIR_R = 0.4, 0.6
# Surveys of one stock share part of their error, so a small correlation is assumed until the data
# show another. It counts for 60 pairs of errors, which 2 surveys take 60 years to outweigh and 6
# surveys take 4. The ceiling keeps R invertible.
_SHARED_ERROR, _SHARED_WEIGHT, _MOST_SHARED = 0.2, 60.0, 0.9
# A stated standard error leaves out changes of catchability, so it is taken to be at most this
# share of a survey's error variance. No value then has over five times the usual weight.
_MOST_STATED = 0.8
# Errors are Student's t, with these degrees of freedom, because surveys have wild years.
_ERROR_TAILS = 8.0


@dataclass(frozen=True)
class Views:
    """What each survey says of the year class, in logs of recruitment."""

    predicted: np.ndarray
    """From this survey and the historic mean alone."""
    se: np.ndarray
    weight: np.ndarray
    """The survey's share of the pooled reading; the rest goes to the historic mean."""


class _Calibration(NamedTuple):
    """Each survey's regression on recruitment, in each row without that row's year class."""

    r: np.ndarray
    slope: np.ndarray
    noise: np.ndarray
    centred: np.ndarray
    """The index less its intercept."""


def pool(y: np.ndarray, x: np.ndarray, stated: np.ndarray) -> tuple[np.ndarray, np.ndarray, Views]:
    """Each year class's reading from its surveys, and the variance expected of its error."""
    seen = ~np.isnan(x)
    fit = _calibrate(y, x)
    relative = _relative_noise(stated, fit.noise[-1])
    signal = seen * fit.slope / np.sqrt(fit.noise * relative)
    value = seen * fit.centred / np.sqrt(fit.noise * relative)
    errors = (value[:-1] - signal[:-1] * y[:, None]) * np.sign(fit.r[-1])
    # A survey that sees nothing of the year class shares nothing: tanh(2 r) is 0 there, and is
    # near 1 for any useful survey.
    shared = seen * np.sqrt(shared_error(errors, seen[:-1])) * np.tanh(2 * fit.r)

    def product(a: np.ndarray, b: np.ndarray) -> np.ndarray:
        """Each survey's term of a' R^-1 b, by the Sherman-Morrison formula."""
        own = 1 - shared**2
        common = np.sum(shared * a / own, axis=1) / (1 + np.sum(shared**2 / own, axis=1))
        return (a - shared * common[:, None]) / own * b

    information, score = product(signal, signal), product(signal, value).sum(axis=1)
    precision = 1 + information.sum(axis=1)
    reading = score / precision
    # Where the surveys disagree or are extreme, all are trusted less:
    #     widening = (tails + surprise) / (tails + surveys), as for a multivariate t.
    surprise = product(value, value).sum(axis=1) - score * reading
    widening = (_ERROR_TAILS + surprise) / (_ERROR_TAILS + seen.sum(axis=1))
    # Variances come from the full calibration: leaving out a bad year would call it a precise one.
    full = seen * fit.slope[-1] / np.sqrt(fit.noise[-1] * relative)
    variance = widening / (1 + product(full, full).sum(axis=1))
    # With one survey, precision = 1 + signal^2 and reading = signal value / precision.
    alone = 1 / (1 + signal[-1] ** 2)
    views = Views(alone * signal[-1] * value[-1], np.sqrt(alone), information[-1] / precision[-1])
    return reading, variance, views


def _calibrate(y: np.ndarray, x: np.ndarray) -> _Calibration:
    """slope = r sqrt(Sxx / Syy) and noise = Var(x) (1 - r^2), with r shrunk.

    Each row's sums are the totals less that row's own term. The last row has no recruitment, and
    so has the totals themselves.
    """
    paired = ~np.isnan(x)
    paired[-1] = False
    x = np.nan_to_num(x)
    xs, ys = paired * x, paired * np.append(y, 0)[:, None]
    n, sx, sy, sxx, syy, sxy = (
        term.sum(axis=0) - term for term in (1.0 * paired, xs, ys, xs**2, ys**2, xs * ys)
    )
    sxx, syy = sxx - sx**2 / n + _PRIOR_PAIRS, syy - sy**2 / n + _PRIOR_PAIRS
    sxy = sxy - sx * sy / n + _PRIOR_PAIRS * _PRIOR_PAIR_R
    # The precision of Fisher's z is n - 3. The added fraction of a pair makes it about n - 2.5.
    evidence = np.maximum(n - 2.5, 0.01)
    r = np.tanh(_shrink(np.arctanh(sxy / np.sqrt(sxx * syy)), evidence))
    slope = r * np.sqrt(sxx / syy)
    # Each of three estimates (intercept, slope, noise) adds about 1 / n to a reading's variance.
    estimated = 1 + 3 / np.maximum(evidence, 1)
    noise = sxx / (n - 1 + _PRIOR_PAIRS) * (1 - r**2) * estimated
    return _Calibration(r, slope, noise, centred=x - (sx - slope * sy) / n)


def _shrink(z: np.ndarray, evidence: np.ndarray) -> np.ndarray:
    """Pull each survey's z towards its stock's level, and less so if it plainly stands apart.

    The level is the mean of the surveys' z and of the prior's, each weighted by its precision. For
    a survey that is d standard errors from it,

        pull = survey weight (tails + 1) / (tails + d^2)
        shrunk z = (evidence z + pull level) / (evidence + pull)
    """
    weight = 1 / (1 / evidence + 1 / _SURVEY_WEIGHT)
    level = np.sum(weight * z, axis=1, keepdims=True) + _STOCK_WEIGHT * _PRIOR_Z
    level /= weight.sum(axis=1, keepdims=True) + _STOCK_WEIGHT
    pull = _SURVEY_WEIGHT * (_SURVEY_TAILS + 1) / (_SURVEY_TAILS + weight * (z - level) ** 2)
    return (evidence * z + pull * level) / (evidence + pull)


def shared_error(errors: np.ndarray, seen: np.ndarray) -> float:
    """One correlation for the errors of any two surveys, since there are too few years for more.

    It is the mean product of two surveys' errors in one year class, over their mean square. That is
    then averaged with the assumed correlation, by the number of such pairs.
    """
    others, squares = seen.sum(axis=1) - 1, np.sum(errors**2, axis=1)
    pairs = others @ (others + 1) / 2
    found = np.sum(errors.sum(axis=1) ** 2 - squares) / (others @ squares or 1)
    mixed = (pairs * found + _SHARED_WEIGHT * _SHARED_ERROR) / (pairs + _SHARED_WEIGHT)
    return float(np.clip(mixed, 0, _MOST_SHARED))


def _relative_noise(stated: np.ndarray, noise: np.ndarray) -> np.ndarray:
    """Each value's error variance over its survey's usual one, from stated standard errors.

    relative = 1 + (stated - the survey's mean stated) / its whole error variance
    """
    known = ~np.isnan(stated[:-1])
    usual = np.nansum(stated[:-1], axis=0) / np.maximum(known.sum(axis=0), 1)
    stated = np.where(np.isnan(stated) | ~known.any(axis=0), usual, stated)
    return 1 + (stated - usual) / np.maximum(noise, usual / _MOST_STATED)
