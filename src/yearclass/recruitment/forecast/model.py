"""The default forecast: surveys as noisy, correlated views of one log year-class strength.

It has two steps, whose equations open their modules. ``pooling`` calibrates each survey and merges
them into one reading of each year class. ``recalibration`` then regresses recruitment on those
readings, with errors that may persist or drift. Both work in standard deviations, so no unit
matters.

The form of the model and its constants are judgements, each with its reason beside it. They were
settled on the simulated stocks of validation/forecast_stocks.py, and fitted to no real stock.
``python validation/forecast.py constants`` measures how much they matter on real ones.
"""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq
from scipy.special import ndtr

from yearclass.recruitment.forecast.pooling import Views, pool
from yearclass.recruitment.forecast.recalibration import recalibrate

LEAST_PAIRS = 3
"""The fewest pairs that leave a straight line when one of them is set aside."""
MEMORY = 100
"""The most earlier year classes that a forecast uses, since its cost grows as their cube."""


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
        # No mixture has a 5% or 95% point further than 4.4 SDs from its mean (Cantelli).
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
    reading, variance, views = pool(y, (x - np.nanmean(x[:-1], axis=0)) / scale, stated / scale**2)
    weights, means, variances = recalibrate(years, y, reading, variance)
    views = Views(level + spread * views.predicted, spread * views.se, views.weight)
    pooled = level + spread * reading[-1]
    return Predictive(weights, level + spread * means, spread * np.sqrt(variances), views, pooled)
