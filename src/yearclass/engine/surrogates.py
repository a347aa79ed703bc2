"""Surrogate series: as persistent as a given series, and as related to its regressors.

The series is its regression on the regressors plus an AR(1) remainder. A surrogate keeps the
fitted part and the size of the remainder, and draws the remainder afresh. A short series says
little about its own persistence, and the usual estimate is too low, so each surrogate draws its
AR(1) coefficient from the restricted likelihood. Gaps are allowed for exactly.
"""

import math

import numpy as np

from yearclass.engine.compiled import kernel
from yearclass.engine.linear import ALIASED, eliminate

PERSISTENCE = np.sin(np.linspace(-1.1, 1.5, 27))
"""The AR(1) coefficients considered. Equal steps of their arcsine are the reference prior."""


@kernel
def orthonormal(regressors: np.ndarray) -> np.ndarray:
    """Orthonormal rows that span a constant and the rows of ``regressors``."""
    count, n = regressors.shape
    basis = np.empty((count + 1, n))
    for t in range(n):
        basis[0, t] = 1 / math.sqrt(n)
    rank = 1
    for i in range(count):
        row = basis[rank]
        for t in range(n):
            row[t] = regressors[i, t]
        whole = remove(basis[:1], row)
        left = remove(basis[:rank], row)
        if left > ALIASED * whole:
            for t in range(n):
                row[t] /= math.sqrt(left)
            rank += 1
    return basis[:rank]


@kernel
def remove(basis: np.ndarray, values: np.ndarray) -> float:
    """Subtract the projection on ``basis`` in place, and return the sum of squares left."""
    for i in range(basis.shape[0]):
        along = 0.0
        for t in range(values.size):
            along += basis[i, t] * values[t]
        for t in range(values.size):
            values[t] -= along * basis[i, t]
    left = 0.0
    for t in range(values.size):
        left += values[t] * values[t]
    return left


@kernel
def persistence_weights(basis: np.ndarray, values: np.ndarray, times: np.ndarray) -> np.ndarray:
    """The probability of each of ``PERSISTENCE``, for ``values`` seen at whole ``times``."""
    rank, n = basis.shape
    gram, row = np.empty((rank + 1, rank + 1)), np.empty(rank + 1)
    weights, highest = np.empty(PERSISTENCE.size), -np.inf
    for g in range(PERSISTENCE.size):
        gram.fill(0.0)
        log_determinant = 0.0
        for t in range(n):
            carried, before = _carried(PERSISTENCE[g], times, t), max(t - 1, 0)
            fresh = 1 - carried * carried
            log_determinant += math.log(fresh)
            for i in range(rank):
                row[i] = basis[i, t] - carried * basis[i, before]
            row[rank] = values[t] - carried * values[before]
            for i in range(rank + 1):
                for j in range(i + 1):
                    gram[i, j] += row[i] * row[j] / fresh
        residual = max(eliminate(gram, rank + 1), 1e-300)
        for i in range(rank):
            log_determinant += math.log(gram[i, i])
        weights[g] = -0.5 * (log_determinant + (n - rank) * math.log(residual))
        highest = max(highest, weights[g])
    total = 0.0
    for g in range(weights.size):
        weights[g] = math.exp(weights[g] - highest)
        total += weights[g]
    for g in range(weights.size):
        weights[g] /= total
    return weights


@kernel
def describe(values: np.ndarray, regressors: np.ndarray, times: np.ndarray) -> tuple:
    """All that ``draw`` needs to know of a series."""
    basis, remainder, fitted = orthonormal(regressors), values.copy(), values.copy()
    size = remove(basis, remainder)
    for t in range(values.size):
        fitted[t] -= remainder[t]
    return basis, fitted, size, persistence_weights(basis, remainder, times)


@kernel
def draw(rng: np.random.Generator, described: tuple, times: np.ndarray, out: np.ndarray) -> None:
    """Write one surrogate to ``out``."""
    basis, fitted, size, weights = described
    g, luck = 0, rng.random() - weights[0]
    while luck > 0 and g < weights.size - 1:
        g += 1
        luck -= weights[g]
    last = 0.0
    for t in range(out.size):
        carried = _carried(PERSISTENCE[g], times, t)
        last = out[t] = carried * last + math.sqrt(1 - carried * carried) * rng.standard_normal()
    scale = math.sqrt(size / remove(basis, out))
    for t in range(out.size):
        out[t] = fitted[t] + scale * out[t]


@kernel
def shuffle(rng: np.random.Generator, values: np.ndarray, out: np.ndarray) -> None:
    """Write a random permutation of ``values`` to ``out``."""
    for t in range(values.size):
        other = int(rng.random() * (t + 1))
        out[t] = out[other]
        out[other] = values[t]


@kernel
def _carried(persistence: float, times: np.ndarray, t: int) -> float:
    """The correlation of the value at position ``t`` with the one before it."""
    if t == 0:
        return 0.0
    carried = persistence
    for _ in range(times[t] - times[t - 1] - 1):
        carried *= persistence
    return carried


def persistence(values: np.ndarray, times: np.ndarray) -> float:
    """The AR(1) coefficient of a series, without the downward bias of its sample correlation."""
    basis = orthonormal(np.empty((0, values.size)))
    return float(persistence_weights(basis, values - values.mean(), times) @ PERSISTENCE)
