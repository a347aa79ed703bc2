"""One effect's estimate, p-value and 95% interval, from one null fit and one set of surrogates.

Write M for the information, and |x| for sqrt(x' M x). A series w measured with error variances s^2
has the naive gain g = w' score / |w|^2. Its error makes up sum(M_tt s_t^2) of |w|^2, so that

    reliability = 1 - sum(M_tt s_t^2) / |w|^2        gain = g / reliability

If the true gain is b, then score - b M w is noise, and a surrogate z follows it as well as w does
when

    |g - reliability b|  <=  |explains - alike b|

with explains = z' score / (|z| |w|) and alike = z' M w / (|z| |w|). The p-value is the share of
surrogates that do so at b = 0, and the interval holds every b at which that share is 5% or more.
"""

import math
from dataclasses import dataclass

import numpy as np

from yearclass.engine.inference import TIE
from yearclass.engine.runner import Batch, Runner
from yearclass.growth.gls.null import Evidence
from yearclass.growth.randomization import WHY_REPLACEMENTS_FAIL, Null, replacements

ALPHA = 0.05
LEAST_RELIABILITY = 0.2
"""Below this the correction would divide by nearly nothing, so only one limit is given."""


@dataclass(frozen=True)
class Estimate:
    """A year's growth per standard deviation of an effect, with its interval and its test."""

    gain: float
    low: float
    high: float
    p: float
    p_se: float
    shown: bool
    statistic: float
    draws: np.ndarray
    failed: int
    reliability: float = 1.0

    def admits(self, other: "Estimate") -> bool:
        """Whether the other's gain lies in this interval."""
        return self.low <= other.gain <= self.high

    def survives(self, shift: float) -> bool:
        """Whether the verdict would be the same with the interval moved by ``shift``."""
        side = (self.low + shift > 0, self.high + shift < 0)
        return side == (self.low > 0, self.high < 0)

    def agrees(self, other: "Estimate") -> bool:
        """Whether both show the effect in one direction, or neither shows it."""
        return self.shown == other.shown and (not self.shown or self.gain * other.gain > 0)


@dataclass(frozen=True)
class _Surrogates:
    """For each surrogate z, z' score / |z| and z' M w / |z|."""

    null: Null
    score: np.ndarray
    information: np.ndarray
    series: np.ndarray

    def __call__(self, batch: Batch) -> np.ndarray:
        drawn = replacements(batch.rng, self.null, batch.size, self.series.size)
        through = drawn @ self.information
        with np.errstate(all="ignore"):
            length = np.sqrt(np.sum(through * drawn, axis=1))
            return np.column_stack([drawn @ self.score, through @ self.series]) / length[:, None]


def estimate(
    fit: Evidence,
    series: np.ndarray,
    errors: np.ndarray,
    null: Null,
    runner: Runner,
    resamples: int,
) -> Estimate:
    """The effect of ``series``, whose standard ``errors`` may be zero, against ``null``."""
    length = math.sqrt(max(series @ fit.information @ series, 0))
    whole = np.abs(np.diag(fit.information)) @ series**2
    if length**2 <= 1e-12 * whole:  # The fixed columns hold all of it.
        return Estimate(math.nan, -math.inf, math.inf, 1.0, 0.0, False, 0.0, np.zeros(0), 0)
    naive = float(series @ fit.score) / length**2
    reliability = 1 - float(np.diag(fit.information) @ errors**2) / length**2
    task = _Surrogates(null, fit.score, fit.information, series)
    done = runner.run("testing against surrogates", task, resamples, reason=WHY_REPLACEMENTS_FAIL)
    explains, alike = done.values.T / length
    as_good = np.abs(explains) >= abs(naive) * (1 - TIE)

    # The data count as half a hit, so that p cannot fall on 0.05 with the usual 199 or 1,999.
    count = as_good.size
    p_by_hits = (np.arange(count + 1) + 0.5) / (count + 1)
    p, fewest = float(p_by_hits[as_good.sum()]), int(np.sum(p_by_hits < ALPHA))
    divisor = max(reliability, LEAST_RELIABILITY)
    lows, highs = _accepted(naive, divisor, explains, alike, as_good)
    low = float(np.sort(lows)[fewest - 1]) if fewest else -math.inf
    high = float(np.sort(highs)[-fewest]) if fewest else math.inf
    if reliability < LEAST_RELIABILITY:
        low, high = (low if low > 0 else -math.inf), (high if high < 0 else math.inf)
    return Estimate(
        gain=naive / divisor,
        low=low,
        high=high,
        p=p,
        p_se=math.sqrt(p * (1 - p) / count),
        shown=p < ALPHA,
        statistic=(naive * length) ** 2,
        draws=(explains * length) ** 2,
        failed=done.failed,
        reliability=reliability,
    )


def _accepted(
    naive: float, reliability: float, explains: np.ndarray, alike: np.ndarray, as_good: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """For each surrogate, the least and greatest gain at which it does as well as the series."""
    alike = np.clip(alike, -1 + 1e-12, 1 - 1e-12)
    roots = [(naive - side * explains) / (reliability - side * alike) for side in (1, -1)]
    first, second = np.sort(roots, axis=0)
    # As in Fieller's interval, a surrogate more alike than the series is reliable accepts two
    # rays. The one that holds the estimate is kept, and both if the other holds zero.
    rays, rising = np.abs(alike) > reliability, (first + second) / 2 < naive / reliability
    lows = np.where(rays, np.where(rising, second, -np.inf), first)
    highs = np.where(rays, np.where(rising, np.inf, first), second)
    lows[as_good & (lows > 0)] = -np.inf
    highs[as_good & (highs < 0)] = np.inf
    return lows, highs
