"""One effect's estimate, p-value and 95% interval, from its evidence and one set of surrogates.

Write M for the information, and |x| for sqrt(x' M x). A series w whose errors u have the variances
S has the naive gain g = w' score / |w|^2. On average u' M u makes up trace(M S) of |w|^2, so that

    reliability = 1 - trace(M S) / |w|^2        gain = g / reliability

If the true gain is b, then score - b M w is noise, and a surrogate z follows it as well as w does
when

    |g - reliability b|  <=  |explains - alike b|

with explains = z' score / (|z| |w|) and alike = z' M w / (|z| |w|). The p-value is the share of
surrogates that do so at b = 0, and the interval holds every b at which that share is 5% or more.

The left side holds u' M u, of variance 2 trace(M S M S). A surrogate has no part in u, and so
shows only half of that. The other half is added to its ``alike`` as a normal deviate.
"""

import math
from dataclasses import dataclass

import numpy as np

from yearclass.engine.inference import TIE
from yearclass.engine.runner import Batch, Runner
from yearclass.findings import ALPHA
from yearclass.growth.evidence import Evidence
from yearclass.growth.randomization import WHY_REPLACEMENTS_FAIL, Null, replacements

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
class Surrogates:
    """The task that gives ``explains`` and ``alike`` for each surrogate of ``series``.

    ``stray`` is sqrt(trace(M S M S)), which is zero unless the series states its error.
    """

    evidence: Evidence
    series: np.ndarray
    null: Null
    stray: float = 0.0

    def __call__(self, batch: Batch) -> np.ndarray:
        series, information = self.series, self.evidence.information
        drawn = replacements(batch.rng, self.null, batch.size, series.size)
        through, squared = drawn @ information, series @ information @ series
        with np.errstate(all="ignore"):
            lengths = np.sqrt(np.sum(through * drawn, axis=1) * squared)
            explains, alike = drawn @ self.evidence.score / lengths, through @ series / lengths
            alike += self.stray / squared * batch.rng.standard_normal(batch.size)
        return np.column_stack([explains, alike])


def estimate(
    evidence: Evidence,
    series: np.ndarray,
    errors: np.ndarray,
    null: Null,
    runner: Runner,
    resamples: int,
) -> Estimate:
    """The effect of ``series``, whose standard ``errors`` may be zero, against ``null``."""
    information = evidence.information
    length = math.sqrt(max(series @ information @ series, 0))
    whole = np.abs(np.diag(information)) @ series**2
    if length**2 <= 1e-12 * whole:  # The fixed columns hold all of it.
        return Estimate(math.nan, -math.inf, math.inf, 1.0, 0.0, False, 0.0, np.zeros(0), 0)
    naive = float(series @ evidence.score) / length**2
    of_errors = information * np.outer(errors, errors)
    reliability = 1 - float(np.trace(of_errors)) / length**2
    task = Surrogates(evidence, series, null, stray=float(np.linalg.norm(of_errors)))
    done = runner.run("testing against surrogates", task, resamples, reason=WHY_REPLACEMENTS_FAIL)
    explains, alike = done.values.T
    as_good = np.abs(explains) >= abs(naive) * (1 - TIE)

    # The data count as half a hit, so that p cannot fall on 0.05 with the usual 199 or 1,999.
    count = as_good.size
    p_by_hits = (np.arange(count + 1) + 0.5) / (count + 1)
    p, fewest = float(p_by_hits[as_good.sum()]), int(np.sum(p_by_hits < ALPHA))
    divisor = max(reliability, LEAST_RELIABILITY)
    lows, highs = accepted(naive, divisor, explains, alike)
    # A surrogate that does as well at zero accepts zero, even if on a ray that was dropped.
    lows[as_good & (lows > 0)] = -np.inf
    highs[as_good & (highs < 0)] = np.inf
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


def accepted(
    naive: float, reliability: float, explains: np.ndarray, alike: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """For each surrogate, the least and greatest gain at which it does as well as the series."""
    alike = np.clip(alike, -1 + 1e-12, 1 - 1e-12)
    roots = [(naive - side * explains) / (reliability - side * alike) for side in (1, -1)]
    first, second = np.sort(roots, axis=0)
    # As in Fieller's interval, a surrogate more alike than the series is reliable accepts two
    # rays. The one that holds the estimate is kept.
    rays, rising = np.abs(alike) > reliability, (first + second) / 2 < naive / reliability
    lows = np.where(rays, np.where(rising, second, -np.inf), first)
    highs = np.where(rays, np.where(rising, np.inf, first), second)
    return lows, highs
