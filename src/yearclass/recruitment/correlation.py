"""The correlation of two yearly series, with a test and interval that allow for autocorrelation.

Series run along the last axis, and any leading axes broadcast. None may hold a NaN: leave a gap
out, and give the years that remain.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import betainc, expit

from yearclass.findings import ALPHA
from yearclass.recruitment.sampling import fisher_z

COPY = 0.999
"""A correlation with recruitment that no survey achieves."""
_LEAST_SIZE = 3.0


@dataclass(frozen=True)
class Correlation:
    """A sample correlation, and the number of independent pairs that it is worth.

    Tests and intervals share one distribution. With z and z0 the Fisher transforms of the sample
    and true correlations, (1 + tanh(z - z0)) / 2 is very nearly a beta variable. For a true
    correlation of zero it is exactly one, and the test is the usual t test.
    """

    r: np.ndarray
    size: np.ndarray

    def p(self, rho: ArrayLike = 0.0) -> np.ndarray:
        """The two-sided p-value for a true correlation of ``rho``."""
        return np.minimum(2 * np.minimum(self._tail(rho, 1), self._tail(rho, -1)), 1)

    def interval(self, alpha: float = ALPHA) -> tuple[np.ndarray, np.ndarray]:
        """The true correlations that ``p`` does not reject at ``alpha``."""
        return self._limit(1, alpha / 2), self._limit(-1, alpha / 2)

    def r2_interval(self, alpha: float = ALPHA) -> tuple[np.ndarray, np.ndarray]:
        """The squares of the correlations in ``interval``."""
        low, high = self.interval(alpha)
        nearest_to_zero = np.clip(0, low, high)
        return nearest_to_zero**2, np.maximum(low**2, high**2)

    def side(self, r2: float, alpha: float = ALPHA) -> np.ndarray:
        """1 where ``r2_interval`` lies above ``r2``, -1 where below, and 0 if it holds ``r2``."""
        positive, rho = Correlation(np.abs(self.r), self.size), r2**0.5
        above = positive._tail(rho, 1) < alpha / 2
        return above.astype(int) - (positive._tail(rho, -1) < alpha / 2)

    def _tail(self, rho: ArrayLike, sign: int) -> np.ndarray:
        """The chance of a sample correlation above ours (``sign`` 1), or below it (-1)."""
        # The shapes follow the slope and curvature of the exact log density at z0.
        half, tilt = (self.size - 2) / 2 + np.square(rho) / 4, sign * np.asarray(rho) / 4
        distance = sign * (fisher_z(self.r) - fisher_z(rho))
        return betainc(half - tilt, half + tilt, expit(-2 * distance))

    def _limit(self, sign: int, tail: float) -> np.ndarray:
        """The true correlation that leaves ``tail`` beyond ours, by bisection on Fisher's scale."""
        z = fisher_z(self.r) - sign * 8.0
        for step in 4.0 / 2.0 ** np.arange(32):
            z = z + sign * np.where(self._tail(np.tanh(z), sign) < tail, step, -step)
        return np.tanh(z)


def correlate(x: np.ndarray, y: np.ndarray, years: np.ndarray | None = None) -> Correlation:
    """Pearson's correlation with its effective size. ``years`` are consecutive by default."""
    return Correlation(pearson(x, y), effective_size(x, y, years))


def pearson(x: np.ndarray, y: np.ndarray) -> np.ndarray:
    """The sample correlation; 0 where a series is constant."""
    return np.clip(np.mean(_standard(x) * _standard(y), axis=-1), -1, 1)


def line_through(x: np.ndarray, y: np.ndarray, at: np.ndarray) -> np.ndarray:
    """The least-squares line of one series ``y`` on one ``x``, at the places ``at``."""
    return y.mean() + pearson(x, y) * y.std() / x.std() * (at - x.mean())


def effective_size(x: np.ndarray, y: np.ndarray, years: np.ndarray | None = None) -> np.ndarray:
    """Pyper & Peterman's n*: 1/n* = 1/n + (2/n) sum of r_x(j) r_y(j) to lag n/5, and n* <= n.

    Lags count calendar years, in steps of the series' usual spacing. Where gaps leave a lag
    fewer pairs than an unbroken series has, its term shrinks in proportion.
    """
    n = x.shape[-1]
    years = np.arange(n) if years is None else years
    x, y = _standard(x), _standard(y)
    step = int(np.median(np.diff(years)))
    total = np.zeros(np.broadcast_shapes(x.shape, y.shape)[:-1])
    for lag in range(1, step * (n // 5) + 1):
        pairs = _pairs(years, lag)
        if pairs[0].size:
            total += _lagged(x, pairs) * _lagged(y, pairs) * pairs[0].size / (n - lag / step)
    return np.maximum(n / np.maximum(1 + 2 * total, 1), _LEAST_SIZE)


def persistence(x: np.ndarray, years: np.ndarray) -> float:
    """The autocorrelation of one series at its usual spacing."""
    pairs = _pairs(years, int(np.quantile(np.diff(years), 0.5, method="lower")))
    return float(np.clip(_lagged(_standard(x), pairs), -1, 1))


def holm(p: ArrayLike, tried: int | None = None) -> np.ndarray:
    """P-values adjusted by Holm's method for ``tried`` tests, of which these are the smallest."""
    p = np.asarray(p, dtype=float)
    order = np.argsort(p, axis=-1)
    factors = (tried or p.shape[-1]) - np.arange(p.shape[-1])
    stepped = np.maximum.accumulate(np.take_along_axis(p, order, -1) * factors, axis=-1)
    return np.minimum(np.take_along_axis(stepped, np.argsort(order, axis=-1), -1), 1)


def _standard(x: np.ndarray) -> np.ndarray:
    centred = x - x.mean(axis=-1, keepdims=True)
    varies = np.ptp(x, axis=-1, keepdims=True) > 0
    return centred / np.where(varies, centred.std(axis=-1, keepdims=True), np.inf)


def _pairs(years: np.ndarray, lag: int) -> tuple[np.ndarray, np.ndarray]:
    return np.intersect1d(years + lag, years, assume_unique=True, return_indices=True)[1:]


def _lagged(x: np.ndarray, pairs: tuple[np.ndarray, np.ndarray]) -> np.ndarray:
    return np.mean(x[..., pairs[0]] * x[..., pairs[1]], axis=-1)
