"""Trends, key-factor shares and density dependence, from paired log series without gaps."""

from dataclasses import dataclass

import numpy as np
from scipy.special import stdtr, stdtrit

from yearclass.findings import ALPHA
from yearclass.recruitment.correlation import Correlation, correlate, effective_size, pearson


@dataclass(frozen=True)
class Slope:
    """A regression slope, its 95% interval, and the p-value for a slope of 1."""

    estimate: float
    low: float
    high: float
    p: float
    reliability: float
    """The share of the predictor's variance that is not survey error."""


def residual(y: np.ndarray, x: np.ndarray) -> np.ndarray:
    """``y`` less its straight line on ``x``; exactly zero where only rounding is left."""
    x, y = x - x.mean(), y - y.mean()
    left = y - x * (x @ y) / (x @ x)
    return left if left @ left > 1e-20 * (y @ y) else np.zeros_like(y)


def slope(
    x: np.ndarray, y: np.ndarray, years: np.ndarray, errors: np.ndarray | None = None
) -> Slope:
    """The slope of ``y`` on the true ``x``, whose ``errors`` are known variances.

    The estimate is by moments, Sxy / (Sxx - mean error). The interval is Fieller's: the slopes b
    for which Sxy - b (Sxx - mean error) is within chance of zero. Without errors it is the usual
    interval, on the effective number of years. Where the true ``x`` cannot be shown to vary, the
    interval has no ends and the estimate is NaN.

    With true = Sxx - mean error, scatter = Sxx Syy - Sxy^2 and noise = 2 mean(error^2), the
    limits are the roots in b of

        (Sxy - b true)^2 = k (scatter + b^2 noise),    k = t^2 / degrees of freedom
    """
    (sxx, sxy), (_, syy) = np.cov(x, y)
    errors = np.zeros(1) if errors is None else errors
    true, noise = sxx - errors.mean(), 2 * np.mean(errors**2)
    freedom = effective_size(x, residual(y, x), years) - 2
    scatter = max(sxx * syy - sxy**2, 1e-20 * sxx**2)
    p = 2 * stdtr(freedom, -abs(sxy - true) / np.sqrt((scatter + noise) / freedom))
    k = stdtrit(freedom, 1 - ALPHA / 2) ** 2 / freedom
    bend = true**2 - k * noise
    if true <= 0 or bend <= 0:
        return Slope(np.nan, np.nan, np.nan, np.nan, max(true / sxx, 0))
    reach = np.sqrt(k * (scatter * bend + noise * sxy**2))
    low, high = (sxy * true - reach) / bend, (sxy * true + reach) / bend
    return Slope(sxy / true, low, high, float(p), true / sxx)


def key_factors(stages: np.ndarray, recruits: np.ndarray, years: np.ndarray) -> list[Slope]:
    """Shares of the variance of log recruitment: the first stage's, then each later survival's.

    Log recruitment is the sum of those terms, so their slopes on it add up to 1. Survey error
    that is independent of recruitment widens the intervals, and biases no share.
    """
    terms = np.diff(np.vstack([np.zeros_like(recruits), stages, recruits]), axis=0)
    return [slope(recruits, term, years) for term in terms]


def trend(y: np.ndarray, years: np.ndarray) -> tuple[float, float]:
    """The change in ``y`` a year, and its p-value with the years taken as independent.

    That test is readily passed by a slow wander, which misleads just as a straight trend does.
    """
    r = pearson(years.astype(float), y)
    return float(r * y.std() / years.std()), float(Correlation(r, np.array(y.size)).p())


def detrended(x: np.ndarray, y: np.ndarray, years: np.ndarray) -> Correlation:
    """The correlation about each series' own straight line in time, which costs one year."""
    both = correlate(residual(x, years), residual(y, years), years)
    return Correlation(both.r, np.maximum(both.size - 1, 3))
