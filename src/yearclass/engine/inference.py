"""P-values and Monte Carlo error from replicates."""

import math

import numpy as np
from scipy.special import betaincinv

TIE = 1e-9
"""A draw within this relative distance of the observed statistic counts as equal to it."""


def resampled_p(observed: float, draws: np.ndarray) -> tuple[float, float]:
    """The p-value for a statistic that is large under the alternative, and its standard error.

    Only a draw that is clearly smaller is evidence, so a statistic that is NaN gets p = 1.
    """
    hits = draws.size - int(np.sum(draws < observed * (1 - math.copysign(TIE, observed))))
    p = (1 + hits) / (1 + draws.size)
    return p, math.sqrt(p * (1 - p) / draws.size)


def binomial_interval(hits: int, trials: int) -> tuple[float, float]:
    """The exact (Clopper-Pearson) 95% interval of a proportion."""
    low = betaincinv(hits, trials - hits + 1, 0.025) if hits else 0.0
    high = betaincinv(hits + 1, trials - hits, 0.975) if hits < trials else 1.0
    return float(low), float(high)
