"""Fast refits of the growth model.

Every column of the model is a polynomial in q = exp(-k), so every cross-product of two columns is
one too. Their coefficients are summed over the cells once. After that a trial value of k costs a
few hundred operations, however many years there are, and a new covariate costs one row of sums.
"""

import math

import numpy as np

from yearclass.engine import linear, search
from yearclass.engine.compiled import kernel, summing_kernel
from yearclass.growth.model import k_grid

_POINTS = 16
_GRID = k_grid(_POINTS)
_Q = np.exp(-_GRID)
_K_TOLERANCE = 2e-6


@kernel
def prepare(sizes: np.ndarray, weights: np.ndarray, series: np.ndarray, skip: int) -> tuple:
    """The sums for one problem, with working space. The arguments are a ``Problem``'s."""
    years, ages = sizes.shape
    size = series.shape[0] + 3
    mass = mean = 0.0
    for y in range(years):
        for t in range(ages):
            mass += weights[y, t]
            mean += weights[y, t] * sizes[y, t]
    mean /= mass
    # tails[0, t, y] sums the weights of year y from age t up; tails[1] the weighted sizes.
    tails = np.zeros((2, ages + 1, years))
    # sums[d] holds the coefficients of q^d, as a flattened matrix. ``residual`` takes four at once.
    sums = np.zeros((4 * ((max(ages - 1, ages - skip) + 1) // 2), size * size))
    response = (size - 1) * size
    for t in range(ages - 1, -1, -1):
        weight = weighted = 0.0
        for y in range(years):
            deviation = sizes[y, t] - mean
            tails[0, t, y] = tails[0, t + 1, y] + weights[y, t]
            tails[1, t, y] = tails[1, t + 1, y] + weights[y, t] * deviation
            sums[0, response + size - 1] += weights[y, t] * deviation * deviation
            weight += tails[0, t, y]
            weighted += tails[1, t, y]
        if t > 0:  # The term q^(t - 1) of G belongs to the ages from t up.
            sums[t - 1, size] = weight
            sums[t - 1, response + 1] = weighted
            for other in range(t):
                sums[t - 1 + other, size + 1] += weight if other == t - 1 else 2 * weight
    sums[0, 0] = mass
    flat = np.empty(size * size)
    grams, state = np.empty((size * size, _POINTS)), search.new_search(_POINTS)
    work = tails, sums, flat, flat.reshape((size, size)), grams, state
    for effect in range(series.shape[0]):
        update(work, series, effect, skip)
    return work


@summing_kernel
def update(work: tuple, series: np.ndarray, effect: int, skip: int) -> None:
    """Sum ``series[effect]`` against the curve, the sizes, itself and the effects before it."""
    tails, sums, gram = work[0], work[1], work[3]
    ages, years, size = tails.shape[1] - 1, tails.shape[2], gram.shape[0]
    row, against_sizes = (effect + 2) * size, (size - 1) * size + effect + 2
    lead, steps = series.shape[1] - years, ages - skip
    for power in range(sums.shape[0]):
        for column in range(effect + 3):
            sums[power, row + column] = 0.0
    for s in range(steps):
        first = max(s + skip, 0)
        weighted = 0.0
        for y in range(years):
            weighted += series[effect, _at(lead - s, y)] * tails[1, first, y]
        sums[s, against_sizes] = weighted
        for t in range(first, ages):
            total = 0.0
            for y in range(years):
                total += series[effect, _at(lead - s, y)] * tails[0, t, y]
            if t > first:
                sums[s + t - 1, row + 1] += total
            else:
                sums[s, row] = total
                for power in range(s, s + first):
                    sums[power, row + 1] += total
        for other in range(effect + 1):
            for u in range(steps if other < effect else s + 1):
                both, total = max(u + skip, first), 0.0
                for y in range(years):
                    total += (
                        series[effect, _at(lead - s, y)]
                        * series[other, _at(lead - u, y)]
                        * tails[0, both, y]
                    )
                sums[s + u, row + other + 2] += 2 * total if other == effect and u < s else total


@kernel
def _at(start: int, offset: int) -> np.uint64:
    """An index known not to be negative, which spares the inner loops a test."""
    return np.uint64(start + offset)


@kernel
def residual(work: tuple, k: float) -> float:
    """The residual sum of squares at ``k``."""
    sums, flat, gram = work[1], work[2], work[3]
    q = math.exp(-k)
    q2 = q * q
    for entry in range(flat.size):
        flat[entry] = 0.0
    for d in range(sums.shape[0] - 4, -1, -4):
        for entry in range(flat.size):
            low = sums[d, entry] + q * sums[d + 1, entry]
            high = sums[d + 2, entry] + q * sums[d + 3, entry]
            flat[entry] = flat[entry] * (q2 * q2) + (low + q2 * high)
    return linear.eliminate(gram, gram.shape[0])


@kernel
def _scan(work: tuple) -> np.ndarray:
    """``residual`` at every point of the grid at once, which the processor does side by side."""
    sums, size, grams = work[1], work[3].shape[0], work[4]
    for i in range(size):
        for j in range(i + 1):
            entry = _at(i * size, j)
            for g in range(_POINTS):
                grams[entry, g] = 0.0
            for d in range(sums.shape[0] - 4, -1, -4):
                c0, c1, c2, c3 = (
                    sums[d, entry],
                    sums[d + 1, entry],
                    sums[d + 2, entry],
                    sums[d + 3, entry],
                )
                for g in range(_POINTS):
                    q = _Q[g]
                    grams[entry, g] = (((grams[entry, g] * q + c3) * q + c2) * q + c1) * q + c0
    return linear.eliminate_each(grams, size)


@kernel
def minimise(work: tuple) -> tuple[float, float]:
    """The best k and its residual sum of squares, which is NaN if there is no fit."""
    state = work[5]
    k = search.begin_scanned(state, _GRID, _scan(work), _K_TOLERANCE)
    while not math.isnan(k):
        k = search.advance(state, _GRID, residual(work, k), _K_TOLERANCE)
    k, lowest = search.best(state)
    return k, lowest if lowest < np.inf else np.nan


@kernel
def refit_each(sizes: np.ndarray, weights: np.ndarray, series: np.ndarray, skip: int) -> np.ndarray:
    """The residual sum of squares of each problem along the first axis."""
    out = np.empty(sizes.shape[0])
    for i in range(out.size):
        out[i] = minimise(prepare(sizes[i], weights[i], series[i], skip))[1]
    return out


@kernel
def refit_with(
    sizes: np.ndarray, weights: np.ndarray, series: np.ndarray, skip: int, others: np.ndarray
) -> np.ndarray:
    """The residual sum of squares with the last effect replaced by each row of ``others``."""
    series, last = series.copy(), series.shape[0] - 1
    work = prepare(sizes, weights, series, skip)
    out = np.empty(others.shape[0])
    for i in range(out.size):
        for t in range(series.shape[1]):
            series[last, t] = others[i, t]
        update(work, series, last, skip)
        out[i] = minimise(work)[1]
    return out
