"""RCT3, the ICES recruitment forecast: calibration regressions, averaged by inverse variance.

With y log recruitment, x a log index whose new value is x0, and W the sum of the taper's weights w,

    slope = Syy / Sxy        s^2 = sum of w (y - intercept - slope x)^2 / (W - 2)
    se = s sqrt(W / (W - 2)) sqrt(1 + 1 / W + (x0 - mean x)^2 / Sxx)

The forecast is the mean of K members, the surveys' predictions and the weighted mean of y, each
weighted by its precision 1 / se^2. With P the sum of those precisions,

    internal se^2 = 1 / P
    external se^2 = sum of precision (prediction - forecast)^2 / ((K - 1) P)
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

_NOTHING = 1e-9
"""A spread of logs, or a correlation, this small is rounding error."""


@dataclass(frozen=True)
class Options:
    """RCT3's settings, at the values that working groups use."""

    regression: str = "calibration"
    taper_power: float = 3.0
    taper_years: int = 20
    shrink: bool = True
    min_se: float = 0.2
    min_points: int = 3
    survey_weight: Mapping[str, float] = field(default_factory=dict)


class Regressions(NamedTuple):
    """An entry for each survey, which is NaN if it has no regression."""

    slope: np.ndarray
    intercept: np.ndarray
    residual_se: np.ndarray
    r2: np.ndarray
    predicted: np.ndarray
    se: np.ndarray


@dataclass(frozen=True)
class Fit:
    """One forecast. Arrays have an entry for each survey, which is NaN if it took no part."""

    regressions: Regressions
    predicted: np.ndarray
    """The surveys' predictions, and last the historic mean; ``se`` and ``weight`` likewise."""
    se: np.ndarray
    weight: np.ndarray
    forecast: float
    internal_se: float
    external_se: float


def taper(years: np.ndarray, year_class: int, options: Options) -> np.ndarray:
    """The weight of each earlier year class. A power of 0 weighs them all alike."""
    distance = np.minimum((year_class - 1 - years) / options.taper_years, 1)
    return (1 - distance**options.taper_power) ** options.taper_power


def too_few(weights: np.ndarray, options: Options) -> np.ndarray:
    """Whether a survey's pairs, with these weights, are too few. One of no weight is no pair."""
    return (weights.sum(axis=0) <= 2) | (np.count_nonzero(weights, axis=0) < options.min_points)


def fit(w: np.ndarray, y: np.ndarray, x: np.ndarray, prior: np.ndarray, options: Options) -> Fit:
    """Forecast the last row of ``x`` from the others, whose log recruitment is ``y``.

    ``w`` weighs the year classes and ``prior`` the surveys.
    """
    regressions = _regress(w, y, x, options)
    level, spread = _historic_mean(w, y) if options.shrink else (np.nan, np.nan)
    predicted = np.append(regressions.predicted, level)
    se = np.maximum(np.append(np.maximum(regressions.se, options.min_se), spread), _NOTHING)
    precision = np.append(prior, 1) / se**2
    members = precision > 0
    total, count = precision[members].sum(), members.sum()
    forecast = internal = external = np.nan
    if count:
        forecast, internal = precision[members] @ predicted[members] / total, total**-0.5
    if count > 1:
        scatter = precision[members] @ (predicted[members] - forecast) ** 2
        external = np.sqrt(scatter / ((count - 1) * total))
    weight = np.where(members, precision, np.nan) / (total or 1)
    return Fit(regressions, predicted, se, weight, forecast, internal, external)


def _historic_mean(w: np.ndarray, y: np.ndarray) -> tuple[float, float]:
    if w.sum() <= 1:
        return np.nan, np.nan
    mean = w @ y / w.sum()
    return mean, np.sqrt(w @ (y - mean) ** 2 / (w.sum() - 1))


def _regress(w: np.ndarray, y: np.ndarray, x: np.ndarray, options: Options) -> Regressions:
    paired = ~np.isnan(x[:-1])
    weights, past = w[:, None] * paired, np.nan_to_num(x[:-1])
    total = weights.sum(axis=0)
    total[too_few(weights, options)] = np.nan
    mean_x, mean_y = np.sum(weights * past, axis=0) / total, y @ weights / total
    dx, dy = past - mean_x, y[:, None] - mean_y
    sxx, syy, sxy = (np.sum(weights * term, axis=0) for term in (dx**2, dy**2, dx * dy))
    flat = (np.minimum(sxx, syy) < _NOTHING**2) | (sxy**2 <= _NOTHING**2 * sxx * syy)
    sxx[flat] = sxy[flat] = np.nan
    slope = syy / sxy if options.regression == "calibration" else sxy / sxx
    s = np.sqrt(np.sum(weights * (dy - slope * dx) ** 2, axis=0) / (total - 2))
    se = s * np.sqrt(total / (total - 2) * (1 + 1 / total + (x[-1] - mean_x) ** 2 / sxx))
    intercept = mean_y - slope * mean_x
    return Regressions(slope, intercept, s, sxy**2 / (sxx * syy), intercept + slope * x[-1], se)
