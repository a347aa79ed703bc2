"""Surrogate series: as persistent as a given series, and as related to its regressors.

The series is its regression on the regressors plus an AR(1) remainder. A surrogate keeps the
fitted part and the size of the remainder, and draws the remainder afresh. A short series says
little about its own persistence, and the usual estimate is too low, so each surrogate draws its
AR(1) coefficient from the restricted likelihood. Gaps are allowed for exactly.
"""

import math
from typing import NamedTuple

import numpy as np

from yearclass.engine.compiled import inlined
from yearclass.engine.linear import ALIASED

PERSISTENCE = np.sin(np.linspace(-1.1, 1.5, 27))
"""The AR(1) coefficients considered. Equal steps of their arcsine are the reference prior."""


class Described(NamedTuple):
    """All that ``draw`` needs to know of some series, which run along the first axis."""

    basis: np.ndarray
    """Orthonormal rows that span a constant and the regressors. One that adds nothing is zero."""
    fitted: np.ndarray
    squares: np.ndarray
    """The remainder's sum of squares."""
    weights: np.ndarray
    """The probability of each of ``PERSISTENCE``."""
    carried: np.ndarray
    """For all series alike: each value's correlation with the one before, by persistence (rows)."""


def describe(values: np.ndarray, regressors: np.ndarray, times: np.ndarray) -> Described:
    """``values`` (series, times) seen at whole ``times``, given (series, regressors, times)."""
    carried = np.zeros((PERSISTENCE.size, times.size))
    carried[:, 1:] = PERSISTENCE[:, None] ** np.diff(times)
    with np.errstate(all="ignore"):  # A series that is not finite gets surrogates that are not.
        basis = _orthonormal(regressors)
        remainder = _without(basis, values)
        weights = _weights(basis, remainder, carried)
        fitted, squares = np.ascontiguousarray(values - remainder), np.sum(remainder**2, axis=1)
    return Described(basis, fitted, squares, weights, carried)


def persistence_weights(
    values: np.ndarray, regressors: np.ndarray, times: np.ndarray
) -> np.ndarray:
    """The probability of each of ``PERSISTENCE`` for one series, given rows of ``regressors``."""
    return describe(values[None], regressors[None], times).weights[0]


def persistence(values: np.ndarray, times: np.ndarray) -> float:
    """The AR(1) coefficient of a series, without the downward bias of its sample correlation."""
    return float(persistence_weights(values, np.empty((0, values.size)), times) @ PERSISTENCE)


def _orthonormal(regressors: np.ndarray) -> np.ndarray:
    series, count, n = regressors.shape
    basis = np.zeros((series, count + 1, n))
    basis[:, 0] = 1 / math.sqrt(n)
    for i in range(count):
        centred = _without(basis[:, :1], regressors[:, i])
        left = _without(basis[:, : i + 1], centred)
        whole, squares = (np.sum(each**2, axis=1, keepdims=True) for each in (centred, left))
        basis[:, i + 1] = np.where(squares > ALIASED * whole, left / np.sqrt(squares), 0)
    return basis


def _without(basis: np.ndarray, values: np.ndarray) -> np.ndarray:
    """Each series less its projection on its own ``basis``."""
    for row in basis.swapaxes(0, 1):
        values = values - row * np.sum(row * values, axis=1, keepdims=True)
    return values


def _weights(basis: np.ndarray, remainder: np.ndarray, carried: np.ndarray) -> np.ndarray:
    """The restricted likelihood of each persistence, scaled to sum to 1. With c for ``carried``:

    -2 ln L   = sum ln(1 - c^2) + ln |X' V^-1 X| + (n - rank) ln(residual sum of squares)
    a' V^-1 b = sum (a[t] - c[t] a[t - 1]) (b[t] - c[t] b[t - 1]) / (1 - c[t]^2)
    """
    fresh, n = 1 - carried**2, remainder.shape[1]
    # V^-1 has only a diagonal and the entries beside it.
    diagonal, beside = 1 / fresh, -(carried / fresh)[:, 1:]
    diagonal[:, :-1] -= carried[:, 1:] * beside
    columns = [*basis.swapaxes(0, 1), remainder]
    gram = {
        (i, j): (a * b) @ diagonal.T + (a[:, 1:] * b[:, :-1] + a[:, :-1] * b[:, 1:]) @ beside.T
        for i, a in enumerate(columns)
        for j, b in enumerate(columns[: i + 1])
    }
    present, last = np.asarray(basis.any(axis=2)), len(columns) - 1
    deviance = np.log(fresh).sum(axis=1)
    for k in range(last):  # Gaussian elimination, whose pivots multiply to the determinant.
        pivot = np.where(present[:, k, None], gram[k, k], 1.0)
        deviance = deviance + np.log(pivot)
        for i, j in gram:
            if j > k:
                gram[i, j] -= gram[i, k] * gram[j, k] / pivot
    df = n - present.sum(axis=1, keepdims=True)
    deviance += df * np.log(np.maximum(gram[last, last], 1e-300))
    weights = np.exp(-0.5 * (deviance - deviance.min(axis=1, keepdims=True)))
    return weights / weights.sum(axis=1, keepdims=True)


@inlined
def draw(rng: np.random.Generator, described: Described, i: int, out: np.ndarray) -> None:
    """Write one surrogate for series ``i`` to ``out``."""
    basis, fitted, squares, weights, carried = described
    chosen, luck = 0, rng.random() - weights[i, 0]
    while luck > 0 and chosen < weights.shape[1] - 1:
        chosen += 1
        luck -= weights[i, chosen]
    last = 0.0
    for t in range(out.size):
        c = carried[chosen, t]
        last = out[t] = c * last + math.sqrt(1 - c * c) * rng.standard_normal()
    for row in range(basis.shape[1]):
        along = 0.0
        for t in range(out.size):
            along += basis[i, row, t] * out[t]
        for t in range(out.size):
            out[t] -= along * basis[i, row, t]
    left = 0.0
    for t in range(out.size):
        left += out[t] * out[t]
    scale = math.sqrt(squares[i] / left)
    for t in range(out.size):
        out[t] = fitted[i, t] + scale * out[t]


@inlined
def shuffle(rng: np.random.Generator, values: np.ndarray, out: np.ndarray) -> None:
    """Write a random permutation of ``values`` to ``out``."""
    for t in range(values.size):
        other = int(rng.random() * (t + 1))
        out[t] = out[other]
        out[other] = values[t]
