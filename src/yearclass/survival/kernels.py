"""Fast refits of the mortality models.

Given the shape, a model is linear. Each cohort's own abundance is removed by centring, and each
level's own mortality by one rank-one update, which leaves a system only as large as the columns
that all cohorts share. So a fit costs in proportion to the number of observations.
"""

import math
from typing import Any

import numpy as np

from yearclass.engine import linear, search
from yearclass.engine.compiled import kernel

_TOLERANCE = 2e-5
_ALIASED = 1e-10
_index: Any = np.uint64  # An unsigned index spares the check for a negative one.


@kernel
def early_column(ages: np.ndarray, logs: np.ndarray, shape: float, out: np.ndarray) -> None:
    """h(t) but for a constant, at ascending ``ages`` whose log ratios to the first are ``logs``.

    Far from shape 1 the constant is left off, or it would swamp the differences between old ages.
    """
    power = 1.0 - shape
    if abs(power) > 0.01:
        scale = ages[0] / power
        for i in range(ages.size):
            out[i] = scale * math.exp(power * logs[i])
    else:
        for i in range(ages.size):
            out[i] = ages[0] * (math.expm1(power * logs[i]) / power if power else logs[i])


@kernel
def _prepare(
    columns: np.ndarray,
    w: np.ndarray,
    starts: np.ndarray,
    level: np.ndarray,
    separate: bool,
    shares: np.ndarray,
    slopes: np.ndarray,
    base: np.ndarray,
) -> None:
    """Clear ``columns`` (the shared ones, the response, then age) of all that has no shape.

    ``slopes`` gets each level's slopes on age, then its sum of squares of age. ``base`` gets the
    cross-products, and in its last row each column's sum of squares within cohorts.
    """
    size = columns.shape[0] - 1
    for k in range(size):
        base[size, k] = 0.0
    for g in range(slopes.shape[0]):
        for k in range(size + 1):
            slopes[g, k] = 0.0
    for c in range(level.size):
        rows, mass = range(starts[c], starts[c + 1]), 0.0
        for i in rows:
            mass += w[i]
        for i in rows:
            shares[i] = w[i] / mass
        for k in range(size, -1, -1):
            mean = squares = against_age = 0.0
            for i in rows:
                mean += shares[i] * columns[k, i]
            for i in rows:
                columns[k, i] -= mean
                squares += w[i] * columns[k, i] * columns[k, i]
                against_age += w[i] * columns[k, i] * columns[size, i]
            slopes[level[c], k] += against_age
            if k < size:
                base[size, k] += squares
    for k in range(size):
        if separate:
            for g in range(slopes.shape[0]):
                slopes[g, k] /= slopes[g, size]
            for c in range(level.size):
                for i in range(starts[c], starts[c + 1]):
                    columns[k, i] -= slopes[level[c], k] * columns[size, i]
        for j in range(k + 1):
            total = 0.0
            for i in range(w.size):
                total += w[i] * columns[k, i] * columns[j, i]
            base[k, j] = total


@kernel
def _residual(work: tuple, early: np.ndarray, separate: bool) -> float:
    """The residual sum of squares, given the early-mortality column at each distinct age.

    ``sums`` is left with each level's products of that column with ``columns``, then with its sum
    of squares, which is zero where the column adds nothing.
    """
    columns, w, starts, at, level, shares, slopes, base, centred, sums, gram = work
    size = gram.shape[0]
    for g in range(sums.shape[0]):
        for k in range(size + 2):
            sums[g, k] = 0.0
    for c in range(level.size):
        first, last, g = _index(starts[c]), _index(starts[c + 1]), _index(level[c])
        mean = squares = response = 0.0
        for i in range(first, last):
            mean += shares[i] * early[at[i]]
        for i in range(first, last):
            value = centred[i] = early[at[i]] - mean
            squares += w[i] * value * value
            response += w[i] * value * columns[size - 1, i]
        sums[g, size + 1] += squares
        sums[g, size - 1] += response
        for k in range(size + 1 if separate else size - 1):
            if k != size - 1:
                total = 0.0
                for i in range(first, last):
                    total += w[i] * centred[i] * columns[k, i]
                sums[g, k] += total
    for k in range(size):
        for j in range(k + 1):
            gram[k, j] = base[k, j]
    for g in range(sums.shape[0]):
        left = sums[g, size + 1]
        if separate:
            left -= sums[g, size] * sums[g, size] / slopes[g, size]
        if left <= _ALIASED * sums[g, size + 1]:
            left = 0.0
        else:
            for k in range(size):
                scaled = sums[g, k] / left
                for j in range(k + 1):
                    gram[k, j] -= scaled * sums[g, j]
        sums[g, size + 1] = left
    for k in range(size - 1):
        if gram[k, k] <= _ALIASED * base[size, k]:
            gram[k, k] = 0.0
    return linear.eliminate(gram, size)


@kernel
def _solve(work: tuple, separate: bool, y: np.ndarray, out: np.ndarray) -> None:
    """After ``_residual``, fill ``out`` as ``refit`` describes, from its third place on."""
    columns, _, starts, _, level, _, slopes, _, centred, sums, gram = work
    size, count = gram.shape[0], sums.shape[0]
    linear.coefficients(gram, size, out)
    early = size - 1
    late, information, fitted = early + count, early + 2 * count, early + 3 * count
    for g in range(count):
        product, slope = sums[g, size - 1], slopes[g, size - 1]
        for k in range(size - 1):
            product -= out[k] * sums[g, k]
            slope -= out[k] * slopes[g, k]
        out[information + g] = sums[g, size + 1]
        out[early + g] = -product / sums[g, size + 1] if sums[g, size + 1] > 0 else 0.0
        sums[g, size] = sums[g, size] / slopes[g, size] if separate else 0.0
        out[late + g] = -slope - out[early + g] * sums[g, size] if separate else 0.0
    for c in range(level.size):
        g = level[c]
        for i in range(starts[c], starts[c + 1]):
            residual = columns[size - 1, i]
            residual += out[early + g] * (centred[i] - sums[g, size] * columns[size, i])
            for k in range(size - 1):
                residual -= out[k] * columns[k, i]
            out[fitted + i] = y[i] - residual


@kernel
def refit(
    ys: np.ndarray,
    weights: np.ndarray,
    levels: np.ndarray,
    count: int,
    starts: np.ndarray,
    ages: np.ndarray,
    logs: np.ndarray,
    at: np.ndarray,
    shared: np.ndarray,
    separate: bool,
    grid: np.ndarray,
    out: np.ndarray,
) -> None:
    """Fit each row of ``ys``. ``weights`` and ``levels`` have one row for all, or one for each.

    Cohort c has the observations from ``starts[c]`` to ``starts[c + 1]``, at ``ages[at]``, and one
    of ``count`` levels. With ``separate``, each level has its own slope on age too. A row of
    ``out`` gets the shape and the residual sum of squares. If it is longer, there follow the
    coefficients of ``shared``; by level, the early mortality, the late mortality and the weight
    of the first; and the fitted values.
    """
    n, size = at.size, shared.shape[0] + 1
    w, level = np.empty(n), np.empty(levels.shape[1], np.int64)
    columns, shares = np.empty((size + 1, n)), np.empty(n)
    slopes, base = np.empty((count, size + 1)), np.empty((size + 1, size))
    sums, gram = np.empty((count, size + 2)), np.empty((size, size))
    work = columns, w, starts, at, level, shares, slopes, base, np.empty(n), sums, gram
    state, scan, early = search.new_search(grid.size), np.empty(grid.size), np.empty(ages.size)
    on_grid = np.empty((grid.size, ages.size))
    for j in range(grid.size):
        early_column(ages, logs, grid[j], on_grid[j])
    for r in range(ys.shape[0]):
        for c in range(level.size):
            level[c] = levels[r if levels.shape[0] > 1 else 0, c]
        for i in range(n):
            w[i] = weights[r if weights.shape[0] > 1 else 0, i]
            for k in range(size - 1):
                columns[k, i] = shared[k, i]
            columns[size - 1, i], columns[size, i] = ys[r, i], ages[at[i]]
        _prepare(columns, w, starts, level, separate, shares, slopes, base)
        for j in range(grid.size):
            scan[j] = _residual(work, on_grid[j], separate)
        shape = search.begin_scanned(state, grid, scan, _TOLERANCE)
        while not math.isnan(shape):
            early_column(ages, logs, shape, early)
            shape = search.advance(state, grid, _residual(work, early, separate), _TOLERANCE)
        shape, lowest = search.best(state)
        out[r, 0], out[r, 1] = shape, lowest if lowest < np.inf else np.nan
        if out.shape[1] > 2:
            early_column(ages, logs, shape, early)
            _residual(work, early, separate)
            _solve(work, separate, ys[r], out[r, 2:])
