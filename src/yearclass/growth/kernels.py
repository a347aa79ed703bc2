"""Fast refits of the growth model.

With q = exp(-k), the columns of the model in year y and at the age in place t are

    the constant      1
    the curve         G   = sum of q^p over p < t
    each effect       X_j = sum of q^s x_j[y - s] over s <= t - skip
    the response      the size, less the mean size

So every weighted cross-product of two columns is a polynomial in q. Its coefficients are summed
over the cells once. After that a trial value of k costs a few hundred operations, however many
years there are, and a new covariate costs one row of sums.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from yearclass.engine import linear, search
from yearclass.engine.compiled import inlined, kernel, part, summing_kernel
from yearclass.growth.model import k_grid

_POINTS = 16
_GRID = k_grid(_POINTS)
_Q = np.exp(-_GRID)
_K_TOLERANCE = 2e-6
_CONSTANT, _CURVE, _FIRST_EFFECT = range(3)
"""The order of the columns. The response is last."""
_index: Any = np.uint64  # An unsigned index spares the check for a negative one.


class Sums(NamedTuple):
    """The sums of some problems, and working space. A problem is known by its number."""

    weights_from: np.ndarray
    """[problem, t, y]: the weight of year y, from the age in place t up."""
    sizes_from: np.ndarray
    """The same for the weighted response."""
    powers: np.ndarray
    """[problem, d, i * columns + j]: the coefficient of q^d in column i times column j <= i."""
    gram: np.ndarray
    """The cross-products at the last k."""
    flat_gram: np.ndarray
    """The same memory, as one row."""
    grid_grams: np.ndarray
    """The flattened cross-products, a column for each point of the grid."""


def prepare(sizes: np.ndarray, weights: np.ndarray, effects: int, skip: int) -> Sums:
    """The sums that involve no effect, for (problems, years, ages). ``update`` adds the rest."""
    problems, _, ages = sizes.shape
    columns = _FIRST_EFFECT + effects + 1
    highest = 2 * (max(ages - 1, ages - skip) - 1)  # The highest power of q in any product.
    # ``residual`` takes four powers at once.
    powers = np.zeros((problems, 4 * (highest // 4 + 1), columns, columns))
    with np.errstate(all="ignore"):  # Sizes that are not finite have no fit.
        mass = weights.sum(axis=(1, 2))
        response = sizes - (np.sum(weights * sizes, axis=(1, 2)) / mass)[:, None, None]
        weighted = weights * response
        weights_from, sizes_from = _from_each_age(weights), _from_each_age(weighted)
        powers[:, 0, _CONSTANT, _CONSTANT] = mass
        powers[:, 0, -1, -1] = np.sum(weighted * response, axis=(1, 2))
        # The term q^p of G belongs to the ages from p + 1 up.
        p, weight = np.arange(ages - 1), weights_from[:, 1:ages].sum(axis=2)
        powers[:, p, _CURVE, _CONSTANT] = weight
        powers[:, p, -1, _CURVE] = sizes_from[:, 1:ages].sum(axis=2)
        squared = powers[:, :, _CURVE, _CURVE].T  # G G = sum of q^(p + r), from the later age up.
        np.add.at(squared, np.add.outer(p, p), weight.T[np.maximum.outer(p, p)])
    gram, grid_grams = np.empty((columns, columns)), np.empty((columns**2, _POINTS))
    flat = powers.reshape(*powers.shape[:2], columns**2)
    return Sums(weights_from, sizes_from, flat, gram, gram.reshape(-1), grid_grams)


def _from_each_age(cells: np.ndarray) -> np.ndarray:
    problems, years, ages = cells.shape
    totals = np.zeros((problems, ages + 1, years))
    totals[:, :ages] = np.cumsum(cells[:, :, ::-1], axis=2)[:, :, ::-1].swapaxes(1, 2)
    return totals


@summing_kernel
def update(sums: Sums, problem: int, series: np.ndarray, effect: int, skip: int) -> None:
    """Sum ``series[effect]`` against the constant, the curve, the response and effects up to it.

    Its term q^s x[y - s] belongs to the ages from s + skip up, so a product of two terms takes the
    weight from the later of their first ages.
    """
    weights, sizes, powers = sums.weights_from, sums.sizes_from, sums.powers
    at, own = _index(problem), _index(effect)
    ages, years, columns = weights.shape[1] - 1, weights.shape[2], sums.gram.shape[0]
    column = _FIRST_EFFECT + effect
    row, against_response = column * columns, (columns - 1) * columns + column
    lead, steps = series.shape[1] - years, ages - skip
    for power in range(powers.shape[1]):
        for other in range(column + 1):
            powers[at, power, row + other] = 0.0
    for s in range(steps):
        first = s + skip if s + skip > 0 else 0
        total = 0.0
        for y in range(years):
            total += series[own, _index(lead - s + y)] * sizes[at, first, y]
        powers[at, s, against_response] = total
        for t in range(first, ages):
            total = 0.0
            for y in range(years):
                total += series[own, _index(lead - s + y)] * weights[at, t, y]
            if t > first:
                powers[at, s + t - 1, row + _CURVE] += total
            else:
                powers[at, s, row + _CONSTANT] = total
                for power in range(s, s + first):
                    powers[at, power, row + _CURVE] += total
        for other in range(effect + 1):
            for u in range(steps if other < effect else s + 1):
                both, total = u + skip if u + skip > first else first, 0.0
                for y in range(years):
                    total += (
                        series[own, _index(lead - s + y)]
                        * series[other, _index(lead - u + y)]
                        * weights[at, both, y]
                    )
                twice = other == effect and u < s  # The pair (u, s) is the same as (s, u).
                powers[at, s + u, row + _FIRST_EFFECT + other] += 2 * total if twice else total


@part
def residual(work: tuple[Sums, int], k: float) -> float:
    """The residual sum of squares of one problem at ``k``, by Horner's rule, four powers a step."""
    sums, problem = work
    powers, flat, at = sums.powers, sums.flat_gram, _index(problem)
    q = math.exp(-k)
    q2 = q * q
    for entry in range(flat.size):
        flat[entry] = 0.0
    for d in range(powers.shape[1] - 4, -1, -4):
        for entry in range(flat.size):
            low = powers[at, d, entry] + q * powers[at, d + 1, entry]
            high = powers[at, d + 2, entry] + q * powers[at, d + 3, entry]
            flat[entry] = flat[entry] * (q2 * q2) + (low + q2 * high)
    return linear.eliminate(sums.gram, sums.gram.shape[0])


@part
def _scan(sums: Sums, problem: int) -> np.ndarray:
    """``residual`` at every point of the grid at once, which the processor does side by side."""
    powers, grams, columns, at = sums.powers, sums.grid_grams, sums.gram.shape[0], _index(problem)
    for i in range(columns):
        for j in range(i + 1):
            entry = _index(i * columns + j)
            for g in range(_POINTS):
                grams[entry, g] = 0.0
            for d in range(powers.shape[1] - 4, -1, -4):
                c0, c1 = powers[at, d, entry], powers[at, d + 1, entry]
                c2, c3 = powers[at, d + 2, entry], powers[at, d + 3, entry]
                for g in range(_POINTS):
                    q = _Q[g]
                    grams[entry, g] = (((grams[entry, g] * q + c3) * q + c2) * q + c1) * q + c0
    return linear.eliminate_each(grams, columns)


_refine = inlined(search.refiner(residual))


@inlined
def minimise(sums: Sums, problem: int) -> tuple[float, float]:
    """The best k and its residual sum of squares, which is NaN if there is no fit."""
    k, lowest = _refine((sums, problem), _GRID, _scan(sums, problem), _K_TOLERANCE)
    return k, lowest if lowest < np.inf else np.nan


@inlined
def last_coefficient(sums: Sums, problem: int, k: float) -> float:
    """The last effect's coefficient at ``k``, with which back substitution would begin."""
    residual((sums, problem), k)
    return sums.gram[-1, -2]


def refit_each(sizes: np.ndarray, weights: np.ndarray, series: np.ndarray, skip: int) -> np.ndarray:
    """The residual sum of squares of each problem along the first axis."""
    out = np.empty(len(series))
    sums = prepare(sizes, weights, series.shape[1], skip)
    _refit(sums, np.array(series, float, order="C"), skip, out)
    return out


def refit_with(
    sizes: np.ndarray, weights: np.ndarray, series: np.ndarray, skip: int, others: np.ndarray
) -> np.ndarray:
    """The residual sum of squares with the last effect replaced by each row of ``others``."""
    every, out = np.empty((len(others), *series.shape)), np.empty(len(others))
    every[:, :-1], every[:, -1] = series[:-1], others
    _refit(prepare(sizes[None], weights[None], len(series), skip), every, skip, out)
    return out


@kernel
def _refit(sums: Sums, series: np.ndarray, skip: int, out: np.ndarray) -> None:
    """Fit each of ``series``. If they share one problem, they differ in the last effect alone."""
    effects, shared = series.shape[1], sums.powers.shape[0] == 1
    for i in range(out.size):
        problem = 0 if shared else i
        for effect in range(effects - 1 if shared and i > 0 else 0, effects):
            update(sums, problem, series[i], effect, skip)
        out[i] = minimise(sums, problem)[1]
