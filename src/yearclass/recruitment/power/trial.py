"""A survey of one stage: simulated and tested as ``stages`` would, and exactly. Arrays only."""

import math
from bisect import bisect_left
from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy.optimize import brentq

from yearclass.engine.runner import Batch
from yearclass.recruitment import sampling
from yearclass.recruitment.correlation import Correlation, correlate, pearson
from yearclass.recruitment.options import LEAST_PAIRS

MOST_EXACT_YEARS = 1000


@dataclass(frozen=True)
class Stage:
    """The true log abundance of a stage, and the autocorrelation of it and of log recruitment."""

    name: str
    sd: float
    persistence: tuple[float, float] = (0.0, 0.0)
    cv: float = 0.0
    """Of the survey as it stands."""
    years: int = 10
    expected: float | None = None
    """Its correlation with recruitment by a life table."""
    fitted: float | None = None
    """The same by the data, freed of survey error."""

    def surveyed(self, r: float, cv: float) -> float:
        """What survey error leaves of the correlation ``r``."""
        return r * self.sd / math.sqrt(self.sd**2 + math.log1p(cv**2))


@dataclass(frozen=True)
class Trial:
    """The task that tests a surveyed index against a true R^2 of ``r2``.

    Against an R^2 above zero, a rejection on the wrong side is no success.
    """

    stage: Stage
    r: float
    years: int
    cv: float
    r2: float

    def __call__(self, batch: Batch) -> np.ndarray:
        true, other, error = batch.rng.standard_normal((self.years, 3, batch.size)).swapaxes(0, 1)
        for series, phi in zip((true, other), self.stage.persistence, strict=True):
            for t in range(1, self.years):
                series[t] = phi * series[t - 1] + math.sqrt(1 - phi**2) * series[t]
        index = (self.stage.sd * true + math.sqrt(math.log1p(self.cv**2)) * error).T
        found = correlate(index, (self.r * true + math.sqrt(1 - self.r**2) * other).T)
        p = Correlation(np.abs(found.r), found.size).p(math.sqrt(self.r2))
        if self.r2:
            p[(found.r**2 > self.r2) != (self.stage.surveyed(self.r, self.cv) ** 2 > self.r2)] = 1
        recovered = found.r / self.r if self.r else np.zeros(batch.size)
        return np.column_stack([p, recovered, found.r, pearson(index, other.T)])


def exact_power(rho: float, years: int, r2: float, alpha: float) -> float:
    """The power of the same test, were the years independent and known to be."""
    above = rho**2 > r2 or not r2
    critical = _quantile(1 - alpha / 2 if above else alpha / 2, math.sqrt(r2), years)
    within = float(sampling.r2_cdf(max(critical, 0) ** 2, rho, years))
    return 1 - within if above else within


def exact_years(rho: float, r2: float, alpha: float, target: float) -> float:
    """The fewest independent years that reach the target; NaN past ``MOST_EXACT_YEARS``."""
    years = range(LEAST_PAIRS, MOST_EXACT_YEARS + 1)
    place = bisect_left(years, target, key=lambda n: exact_power(rho, n, r2, alpha))
    return years[place] if place < len(years) else math.nan


@cache
def _quantile(share: float, rho: float, years: int) -> float:
    return brentq(lambda r: sampling.r_cdf(r, rho, years) - share, -1, 1, xtol=1e-10)
