"""A survey of one stage: simulated and tested as ``stages`` would, and exactly. Arrays only.

Of true log abundance and log recruitment, both in standard deviations, the one with the greater
autocorrelation is an AR(1) series, ``slow``. The other is

    fast = r slow + sqrt(1 - r^2) rest,    so that    phi_fast = r^2 phi_slow + (1 - r^2) phi_rest,

and ``rest`` is given the autocorrelation that makes this true, or none if r is too high for that.
The runs of good and poor years are thus in what the two series share. A short series sees only a
part of that variation, but all of the rest, and so has less power than its length suggests.
"""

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
    autocorrelation: float = 0.0
    recruits_autocorrelation: float = 0.0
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
        """A row a survey: p, its r over the true r, its r, and its r had there been no relation."""
        shocks = batch.rng.standard_normal((self.years, 3, batch.size)).transpose(1, 2, 0)
        found = correlate(*self.series(shocks, self.r))
        p = Correlation(np.abs(found.r), found.size).p(math.sqrt(self.r2))
        if self.r2:
            truly_above = self.stage.surveyed(self.r, self.cv) ** 2 > self.r2
            p[(found.r**2 > self.r2) != truly_above] = 1
        recovered = found.r / self.r if self.r else np.zeros(batch.size)
        return np.column_stack([p, recovered, found.r, pearson(*self.series(shocks, 0))])

    def series(self, shocks: np.ndarray, r: float) -> tuple[np.ndarray, np.ndarray]:
        """The log index and log recruitment, from standard normal shocks by survey and year."""
        stage, (of_slow, of_rest, error) = self.stage, shocks
        phi_fast, phi_slow = sorted([stage.autocorrelation, stage.recruits_autocorrelation])
        phi_rest = max((phi_fast - r**2 * phi_slow) / (1 - r**2), 0)
        slow = _ar1(of_slow, phi_slow)
        fast = r * slow + math.sqrt(1 - r**2) * _ar1(of_rest, phi_rest)
        true, recruits = (slow, fast) if stage.autocorrelation == phi_slow else (fast, slow)
        return stage.sd * true + math.sqrt(math.log1p(self.cv**2)) * error, recruits


def _ar1(shocks: np.ndarray, phi: float) -> np.ndarray:
    """Stationary AR(1) series of variance 1, along the last axis."""
    series = shocks.copy(order="K")
    for t in range(1, series.shape[-1]):
        series[..., t] = phi * series[..., t - 1] + math.sqrt(1 - phi**2) * shocks[..., t]
    return series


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
