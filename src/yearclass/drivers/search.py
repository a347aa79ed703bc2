"""The search: the best of all candidates, against the best that each null series finds."""

import math
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

import numpy as np
from scipy.special import log_ndtr, ndtri

from yearclass.drivers.noise import Whitening, null_series
from yearclass.drivers.response import Response
from yearclass.drivers.statistic import Block, Fits, Tally, blocks
from yearclass.findings import ALPHA

POWER = 0.8
RIVAL_ODDS = 20
"""A candidate cannot be told from the best unless the best is this many times as likely."""
_TIE = 1e-5
"""Statistics this close are equal, since the null series are held in single precision."""


@dataclass(frozen=True, eq=False)
class Outcome:
    """Each candidate's fit and own p, and the greatest statistic of each null series."""

    fits: Fits
    p: np.ndarray
    null_best: np.ndarray

    @cached_property
    def p_search(self) -> np.ndarray:
        """The chance that the whole search finds as good a candidate when there is no driver."""
        count = self.null_best.size
        below = np.searchsorted(np.sort(self.null_best), self.fits.statistic * (1 - _TIE))
        return np.where(self.fits.tested, (count - below + 1) / (count + 1), np.nan)

    @property
    def stands_out(self) -> np.ndarray:
        return self.p_search <= ALPHA

    @property
    def found(self) -> bool:
        """Whether any candidate stands out."""
        return bool(self.stands_out.any())

    @property
    def threshold(self) -> float:
        """The statistic that a candidate must pass to stand out."""
        return float(np.sort(self.null_best)[-math.floor(ALPHA * (self.null_best.size + 1))])

    @cached_property
    def effect(self) -> np.ndarray:
        """The effects, with those that stand out of a search corrected for having had to."""
        fits, effect = self.fits, self.fits.effect.copy()
        if fits.tested.sum() > 1:
            chosen = self.stands_out
            effect[chosen] *= _kept(fits.t[chosen], fits.as_t(self.threshold)[chosen])
        return effect

    @cached_property
    def limits(self) -> tuple[np.ndarray, np.ndarray]:
        """95% limits. The one on the side of no effect holds for the whole search.

        Being chosen can only have pushed an estimate away from zero, so the other needs no more
        than one test's allowance. The limits exclude zero just when the candidate stands out.
        """
        fits, size = self.fits, np.abs(self.fits.effect)
        near = size - fits.as_t(self.threshold) * fits.se
        far = size + fits.reach
        return np.where(fits.effect > 0, near, -far), np.where(fits.effect > 0, far, -near)

    @property
    def detectable_r(self) -> np.ndarray:
        """The correlation at which each candidate would stand out with a chance of ``POWER``.

        On Fisher's scale a sample correlation is normal, with variance 1 / (df - 2).
        """
        df = self.fits.df
        needed = np.arcsinh(self.fits.as_t(self.threshold) / np.sqrt(df - 1))
        return np.tanh(needed + ndtri(POWER) / np.sqrt(df - 2))

    @property
    def as_likely(self) -> np.ndarray:
        """The candidates that fit nearly as well as the best, which is among them."""
        statistic = self.fits.statistic
        return statistic >= statistic[self.fits.best] - 2 * math.log(RIVAL_ODDS)


def _kept(t: np.ndarray, threshold: np.ndarray) -> np.ndarray:
    """The share of an estimate that is left once its having passed a threshold c is allowed for.

    The true t, m, has the conditional likelihood phi(t - m) / (Phi(m - c) + Phi(-m - c)), whose
    mean lies far below t just past the threshold, and at t well beyond it. That overcorrects a
    strong driver that was unlucky, so it is averaged with t, which overstates a weak one.
    """
    t, threshold = np.minimum(t, threshold + 10)[:, None], threshold[:, None]
    true = np.linspace(0, 1, 400) * (t + 6)
    passing = np.logaddexp(log_ndtr(true - threshold), log_ndtr(-true - threshold))
    log_weight = -((t - true) ** 2) / 2 - passing
    weight = np.exp(log_weight - log_weight.max(axis=1, keepdims=True))
    share = np.sum(weight * true, axis=1) / weight.sum(axis=1) / t[:, 0]
    return (1 + np.minimum(share, 1)) / 2


class Search:
    """A response with its null series, which serve for any number of sets of candidates."""

    def __init__(self, response: Response, resamples: int, seed: int) -> None:
        self.response = response
        series = null_series(response, np.random.default_rng(seed), resamples)
        white = Whitening.of(response.years, response.fixed).residuals(series)
        self._white = white.astype(np.float32)  # Ample for a rank, and twice as fast.
        self._squares = np.sum(self._white**2, axis=1)

    def run(self, series: np.ndarray, workers: int = 1) -> Outcome:
        """Search the rows of ``series``, which have a value or NaN for each of the years."""
        tally, count = Tally(self.response, len(series)), self._white.shape[2]
        p, null_best = np.full(len(series), np.nan), np.zeros(count)

        def against_nulls(block: Block) -> tuple[np.ndarray, np.ndarray]:
            drawn = block.statistics(self._white, self._squares)
            observed = tally.fits.statistic[block.members, None] * (1 - _TIE)
            return np.count_nonzero(drawn >= observed, axis=1), drawn.max(axis=0)

        waiting = filter(tally.add, blocks(self.response, series))
        with ThreadPoolExecutor(workers) as pool:
            while some := list(islice(waiting, workers)):
                done = (pool.map if len(some) > 1 else map)(against_nulls, some)
                for block, (as_good, best) in zip(some, done, strict=True):
                    p[block.members] = (as_good + 1) / (count + 1)
                    np.maximum(null_best, best, out=null_best)
        return Outcome(tally.fits, p, null_best)
