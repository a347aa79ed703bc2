"""Shelton, Fahrig & Millar's estimate of power, and how little their 100 runs can show.

They took the fifth lowest of 100 residuals with random capelin as the critical value, and counted
how many of 100 residuals with actual capelin fell below it. Here a larger statistic is the
stronger evidence, so a residual is passed with its sign changed.
"""

import math
from collections.abc import Sequence

import numpy as np

from yearclass.findings import ALPHA

THEIR_RUNS = 100
_THEIR_RANK = round(ALPHA * THEIR_RUNS)
_RESAMPLES = 200


def power(actual: np.ndarray, null: np.ndarray, rng: np.random.Generator) -> tuple[float, float]:
    """The share of ``actual`` beyond the null's critical value, and its Monte Carlo error."""
    rank = int((1 - ALPHA) * null.size)
    share = float(np.mean(actual > np.sort(null)[rank]))
    critical = np.partition(rng.choice(null, (_RESAMPLES, null.size)), rank)[:, rank]
    from_critical_value = np.var(np.mean(actual > critical[:, None], axis=1))
    return share, math.sqrt(from_critical_value + share * (1 - share) / actual.size)


def their_error(actual: np.ndarray, null: np.ndarray, rng: np.random.Generator) -> float:
    """The Monte Carlo error of a power from only 100 runs of each kind, by resampling ours."""
    shape = (10 * _RESAMPLES, THEIR_RUNS)
    critical = np.sort(rng.choice(null, shape))[:, -_THEIR_RANK]
    return float(np.std(np.mean(rng.choice(actual, shape) > critical[:, None], axis=1)))


def chance_without_power(type_ii_errors: Sequence[float]) -> float:
    """The chance that a test with no power would reject as often as theirs did, over all designs.

    Without power, every order of a design's 2n residuals is as likely. So k of the actual ones lie
    below the r-th lowest random one with chance C(k + r - 1, k) C(2n - r - k, n - k) / C(2n, n).
    """
    n, r = THEIR_RUNS, _THEIR_RANK
    one_design = [
        math.comb(k + r - 1, k) * math.comb(2 * n - r - k, n - k) / math.comb(2 * n, n)
        for k in range(n + 1)
    ]
    total = np.ones(1)
    for _ in type_ii_errors:
        total = np.convolve(total, one_design)
    rejections = sum(round(n * (1 - error)) for error in type_ii_errors)
    return float(total[rejections:].sum())


def most_by_chance(runs: int) -> float:
    """The power that a test with none seldom passes: three standard errors above its level.

    The critical value and the count beyond it each add a binomial variance.
    """
    return ALPHA + 3 * math.sqrt(2 * ALPHA * (1 - ALPHA) / runs)
