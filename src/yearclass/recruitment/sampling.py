"""The exact distribution of the sample correlation of n independent bivariate normal pairs.

Every function broadcasts over arrays. ``rho`` is the true correlation, and ``n`` is above 2 but
need not be whole. The density is integrated on Fisher's z scale, where it is smooth and keeps
nearly one shape whatever ``rho`` is.
"""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import gammaln, hyp2f1, ndtri, stdtrit

from yearclass.findings import ALPHA

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(48)
_NEARLY_ONE = 1 - 1e-15
_TAIL = 30.0
"""Integration stops where the density has fallen to about exp(-_TAIL) of its peak."""


def fisher_z(r: ArrayLike) -> np.ndarray:
    """The inverse hyperbolic tangent, kept finite at a correlation of 1."""
    return np.arctanh(np.clip(r, -_NEARLY_ONE, _NEARLY_ONE))


def r_cdf(r: ArrayLike, rho: ArrayLike, n: ArrayLike) -> np.ndarray:
    """The probability that the sample correlation is at most ``r``."""
    return _z_cdf(fisher_z(r), fisher_z(rho), np.asarray(n, dtype=float))


def r2_cdf(r2: ArrayLike, rho: ArrayLike, n: ArrayLike) -> np.ndarray:
    """The probability that the sample R^2 is at most ``r2``."""
    r = np.sqrt(r2)
    return r_cdf(r, rho, n) - r_cdf(-r, rho, n)


def r2_quantile(share: ArrayLike, rho: ArrayLike, n: ArrayLike) -> np.ndarray:
    """The sample R^2 below which ``share`` of all series fall."""
    share, centre, n = np.broadcast_arrays(share, np.abs(fisher_z(rho)), np.asarray(n, float))
    low, high = np.zeros(share.shape), centre + _reach(n)
    z = np.abs(centre + ndtri(share) / np.sqrt(n - 2)).clip(low, high)
    for _ in range(60):  # Newton's method, with bisection where it would leave the bracket.
        excess = _z_cdf(z, centre, n) - _z_cdf(-z, centre, n) - share
        low, high = np.where(excess < 0, z, low), np.where(excess < 0, high, z)
        density = _z_density(np.stack([z, -z]), centre, n).sum(axis=0)
        step = excess / np.maximum(density, 1e-300)
        z = np.where((low <= z - step) & (z - step <= high), z - step, (low + high) / 2)
        if np.all(np.abs(step) < 1e-7):
            break
    return np.where(np.abs(rho) >= _NEARLY_ONE, 1.0, np.tanh(z) ** 2)


def critical_r(n: ArrayLike, alpha: ArrayLike = ALPHA) -> np.ndarray:
    """The smallest sample correlation that differs from zero in a two-sided test."""
    freedom = np.asarray(n, dtype=float) - 2
    t = stdtrit(freedom, 1 - np.asarray(alpha) / 2)
    return t / np.sqrt(freedom + t**2)


def chance_significant(rho: ArrayLike, n: ArrayLike, alpha: ArrayLike = ALPHA) -> np.ndarray:
    """The power of that test."""
    return 1 - r2_cdf(critical_r(n, alpha) ** 2, rho, n)


def _reach(n: np.ndarray) -> np.ndarray:
    """The distance d in z at which cosh(d)^-(n - 2) has fallen to exp(-_TAIL)."""
    exponent = _TAIL / (n - 2)
    return exponent + np.log1p(np.sqrt(-np.expm1(-2 * exponent)))


def _z_cdf(z: np.ndarray, centre: np.ndarray, n: np.ndarray) -> np.ndarray:
    """Integrates the nearer tail, so that small probabilities keep their precision."""
    z, centre, n = (a[..., None] for a in np.broadcast_arrays(z, centre, n))
    side = np.where(z > centre, 1.0, -1.0)
    half = _reach(n) / 2
    points = z + side * half * (_NODES + 1)
    tail = np.sum(half * _WEIGHTS * _z_density(points, centre, n), axis=-1)
    return np.where(side[..., 0] > 0, 1 - tail, tail)


def _z_density(z: np.ndarray, centre: np.ndarray, n: np.ndarray) -> np.ndarray:
    """Hotelling's density of r, for z = atanh(r) and centre = atanh(rho):

    constant x sqrt(cosh z / cosh centre) x cosh(z - centre)^-(n - 3/2)
             x 2F1(1/2, 1/2; n - 1/2; (1 + r rho) / 2)
    """
    constant = np.log(n - 2) + gammaln(n - 1) - gammaln(n - 0.5) - np.log(2 * np.pi) / 2
    shape = (_log_cosh(z) - _log_cosh(centre)) / 2 - (n - 1.5) * _log_cosh(z - centre)
    return np.exp(constant + shape) * _series(n - 0.5, (1 + np.tanh(z) * np.tanh(centre)) / 2)


def _log_cosh(x: np.ndarray) -> np.ndarray:
    return np.logaddexp(x, -x) - np.log(2)


def _series(c: np.ndarray, x: np.ndarray) -> np.ndarray:
    """2F1(1/2, 1/2; c; x). SciPy's overflows near x = 1 for large c, where few terms are needed."""
    term = total = np.ones_like(x)
    for k in range(16):
        term = term * x * ((k + 0.5) ** 2 / ((c + k) * (k + 1)))
        total = total + term
    few = np.broadcast_to(c < 20, x.shape)
    total[few] = hyp2f1(0.5, 0.5, np.broadcast_to(c, x.shape)[few], x[few])
    return total
