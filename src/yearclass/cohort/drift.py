"""Do two surveys of the same fish drift apart?

Their log ratio, at the ages and in the years that they share, holds no abundance. So its trend
needs no cohort model, and cannot be a trend in mortality.
"""

import math
from dataclasses import dataclass
from itertools import combinations

import numpy as np
from scipy.special import stdtr, stdtrit

from yearclass.cohort.answers import Estimate
from yearclass.cohort.indices import FEWEST_YEAR_CLASSES, Indices
from yearclass.engine.surrogates import PERSISTENCE, persistence_weights
from yearclass.findings import ALPHA


@dataclass(frozen=True, eq=False)
class Drift(Estimate):
    """The change per ten years in ln(``survey`` / ``other``)."""

    survey: int
    other: int
    p: float
    p_all: float
    """``p``, allowing for the number of pairs of surveys compared (Bonferroni)."""
    year: np.ndarray
    log_ratio: np.ndarray
    """Each year's mean over the shared ages, each age measured from its own mean."""


def drifts(data: Indices) -> list[Drift]:
    """For each pair of surveys that share an age over enough years."""
    surveys, place = np.unique(data.survey, return_inverse=True)
    years, when = np.unique(data.year, return_inverse=True)
    totals, counts = np.zeros((2, surveys.size, years.size, data.age.max() + 1))
    np.add.at(totals, (place, when, data.age), data.log_index)
    np.add.at(counts, (place, when, data.age), 1)
    logs, seen = totals / np.maximum(counts, 1), counts > 0
    ratios = {}
    for i, j in combinations(range(surveys.size), 2):
        both = seen[i] & seen[j]
        both &= both.sum(axis=0) >= FEWEST_YEAR_CLASSES
        if (shared := both.any(axis=1)).any():
            ratio = (logs[i] - logs[j]) * both
            ratio -= both * ratio.sum(axis=0) / np.maximum(both.sum(axis=0), 1)
            mean = ratio.sum(axis=1)[shared] / both.sum(axis=1)[shared]
            ratios[int(surveys[i]), int(surveys[j])] = years[shared], mean
    found = []
    for pair, (year, ratio) in ratios.items():
        slope, se = _slope(year, ratio)
        reach = float(stdtrit(year.size - 2, 1 - ALPHA / 2)) * se
        p = 2 * float(stdtr(year.size - 2, -abs(slope) / se))
        limits = slope - reach, slope + reach
        found.append(Drift(slope, *limits, *pair, p, min(p * len(ratios), 1.0), year, ratio))
    return found


def _slope(year: np.ndarray, ratio: np.ndarray) -> tuple[float, float]:
    """The slope per ten years with AR(1) errors, averaged over their likely persistence.

    For each persistence, the columns (1, x, y) are freed of autocorrelation and factored as Q R.
    With R's rows and columns named after them:

        slope = R[x, y] / R[x, x]      its variance = (R[y, y] / R[x, x])^2 / (years - 2)
    """
    decades = (year - year.mean()) / 10
    weights = persistence_weights(ratio, decades[None], year)
    columns = np.column_stack([np.ones(year.size), decades, ratio])
    carried = np.c_[np.zeros(PERSISTENCE.size), PERSISTENCE[:, None] ** np.diff(year)][..., None]
    white = (columns - carried * np.roll(columns, 1, axis=0)) / np.sqrt(1 - carried**2)
    triangle = np.linalg.qr(white).R
    xx, xy, yy = triangle[:, 1, 1], triangle[:, 1, 2], triangle[:, 2, 2]
    slopes, variances = xy / xx, (yy / xx) ** 2 / (year.size - 2)
    slope = float(weights @ slopes)
    return slope, max(math.sqrt(weights @ (variances + (slopes - slope) ** 2)), 1e-9)
