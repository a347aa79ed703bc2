"""Fast refits of the mortality models.

    y = abundance[cohort] + shared . coefficients - early[level] h(age) - late[level] age

Given the shape of h, a model is linear. Each cohort's own abundance is removed by centring, and
each level's own mortality by one rank-one update, which leaves a system only as large as the
columns that all cohorts share. So a fit costs in proportion to the number of observations.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from yearclass.engine import linear, search
from yearclass.engine.compiled import inlined, kernel, part

_TOLERANCE = 2e-5
_ALIASED = 1e-10
_index: Any = np.uint64  # An unsigned index spares the check for a negative one.


class Layout(NamedTuple):
    """Cohort c has the observations from ``starts[c]`` to ``starts[c + 1]``, at ``ages[at]``."""

    starts: np.ndarray
    ages: np.ndarray
    logs: np.ndarray
    """The log ratio of each of the ascending ``ages`` to the first."""
    at: np.ndarray
    separate: bool
    """Whether each level has a late mortality of its own."""


class Fits(NamedTuple):
    """A row for each fit. ``early``, ``late`` and ``information`` go by level."""

    shape: np.ndarray
    rss: np.ndarray
    coefficients: np.ndarray
    early: np.ndarray
    late: np.ndarray
    information: np.ndarray
    """The sum of squares of h that is left to estimate ``early``; zero where there is none."""
    fitted: np.ndarray


class _Work(NamedTuple):
    """One fit in progress. Its columns are the shared ones, then the response, then age."""

    layout: Layout
    columns: np.ndarray
    weights: np.ndarray
    level: np.ndarray
    shares: np.ndarray
    """Each observation's share of its cohort's weight."""
    within: np.ndarray
    """Each column's sum of squares within cohorts."""
    slopes: np.ndarray
    """Each level's slope on age of each column. For age itself, its sum of squares."""
    base: np.ndarray
    """The cross-products of the columns before age. ``gram`` is what h leaves of them."""
    gram: np.ndarray
    centred: np.ndarray
    """h at each observation, less its cohort's mean."""
    products: np.ndarray
    """Each level's products of h with the columns."""
    information: np.ndarray
    early: np.ndarray
    """h at each distinct age."""


def refit(
    layout: Layout,
    shared: np.ndarray,
    grid: np.ndarray,
    ys: np.ndarray,
    weights: np.ndarray,
    levels: np.ndarray,
    count: int,
    in_full: bool,
) -> Fits:
    """Fit each row of ``ys``, with the shape sought over ``grid`` and cohorts in ``count`` levels.

    ``weights`` and ``levels`` have one row for all, or one for each. Unless the fits are wanted
    ``in_full``, they have only the shape and the residual sum of squares.
    """
    (rows, n), size = ys.shape, len(shared) + 1
    widths = (len(shared), count, count, count, n)
    details = (np.empty((rows if in_full else 0, width)) for width in widths)
    fits = Fits(np.empty(rows), np.empty(rows), *details)
    work = _Work(
        layout,
        columns=np.empty((size + 1, n)),
        weights=np.empty(n),
        level=np.empty(levels.shape[1], np.int64),
        shares=np.empty(n),
        within=np.empty(size + 1),
        slopes=np.empty((count, size + 1)),
        base=np.empty((size, size)),
        gram=np.empty((size, size)),
        centred=np.empty(n),
        products=np.empty((count, size + 1)),
        information=np.empty(count),
        early=np.empty(layout.ages.size),
    )
    on_grid = np.empty((grid.size, layout.ages.size))
    for shape, column in zip(grid, on_grid, strict=True):
        early_column(layout.ages, layout.logs, shape, column)
    _refit(work, shared, ys, weights, levels, grid, on_grid, np.empty(grid.size), fits)
    return fits


def rehearse() -> None:
    """Compile the kernels, on one cohort."""
    ages, ones = np.arange(1.0, 5.0), np.ones((1, 4))
    layout = Layout(
        np.array([0, 4]), ages, np.log(ages), np.arange(4, dtype=_index), separate=False
    )
    refit(layout, ones, np.array([2.0]), ones, ones, np.zeros((1, 1), np.int64), 1, False)


@kernel
def early_column(ages: np.ndarray, logs: np.ndarray, shape: float, out: np.ndarray) -> None:
    """h(t) but for a constant, at ascending ``ages`` whose log ratios to the first are ``logs``.

    Far from shape 1 the constant is left off, or it would swamp the differences between old ages.
    """
    power = 1.0 - shape
    scale = ages[0] / power
    for i in range(ages.size):
        if abs(power) > 0.01:
            out[i] = scale * math.exp(power * logs[i])
        else:
            out[i] = ages[0] * (math.expm1(power * logs[i]) / power if power else logs[i])


@part
def _prepare(work: _Work) -> None:
    """Clear the columns of all that has no shape: cohorts' means, and levels' slopes on age."""
    columns, w, shares, slopes = work.columns, work.weights, work.shares, work.slopes
    starts, level, age = work.layout.starts, work.level, columns.shape[0] - 1
    for k in range(age + 1):
        work.within[k] = 0.0
        for g in range(slopes.shape[0]):
            slopes[g, k] = 0.0
    for c in range(level.size):
        rows, mass = range(starts[c], starts[c + 1]), 0.0
        for i in rows:
            mass += w[i]
        for i in rows:
            shares[i] = w[i] / mass
        for k in range(age, -1, -1):
            mean = squares = against_age = 0.0
            for i in rows:
                mean += shares[i] * columns[k, i]
            for i in rows:
                value = columns[k, i] = columns[k, i] - mean
                squares += w[i] * value * value
                against_age += w[i] * value * columns[age, i]
            slopes[level[c], k] += against_age
            work.within[k] += squares
    for k in range(age):
        if work.layout.separate:
            for g in range(slopes.shape[0]):
                slopes[g, k] /= slopes[g, age]
            for c in range(level.size):
                for i in range(starts[c], starts[c + 1]):
                    columns[k, i] -= slopes[level[c], k] * columns[age, i]
        for j in range(k + 1):
            total = 0.0
            for i in range(w.size):
                total += w[i] * columns[k, i] * columns[j, i]
            work.base[k, j] = total


@part
def _residual(work: _Work, early: np.ndarray) -> float:
    """The residual sum of squares, given h at each distinct age.

    gram = base - sum over levels of (products products' / information)
    """
    columns, w, centred, products = work.columns, work.weights, work.centred, work.products
    gram, information, shares, level = work.gram, work.information, work.shares, work.level
    starts, at, separate = work.layout.starts, work.layout.at, work.layout.separate
    base, slopes, within = work.base, work.slopes, work.within
    response, age = gram.shape[0] - 1, gram.shape[0]
    for g in range(information.size):
        information[g] = 0.0
        for k in range(age + 1):
            products[g, k] = 0.0
    for c in range(level.size):
        first, last, own = _index(starts[c]), _index(starts[c + 1]), _index(level[c])
        mean = squares = total = 0.0
        for i in range(first, last):
            mean += shares[i] * early[at[i]]
        for i in range(first, last):
            value = centred[i] = early[at[i]] - mean
            squares += w[i] * value * value
            total += w[i] * value * columns[response, i]
        information[own] += squares
        products[own, response] += total
        for k in range(age + 1 if separate else response):
            if k != response:
                total = 0.0
                for i in range(first, last):
                    total += w[i] * centred[i] * columns[k, i]
                products[own, k] += total
    for k in range(age):
        for j in range(k + 1):
            gram[k, j] = base[k, j]
    for g in range(information.size):
        left = information[g]
        if separate:
            left -= products[g, age] * products[g, age] / slopes[g, age]
        if left <= _ALIASED * information[g]:
            left = 0.0
        else:
            for k in range(age):
                scaled = products[g, k] / left
                for j in range(k + 1):
                    gram[k, j] -= scaled * products[g, j]
        information[g] = left
    for k in range(response):
        if gram[k, k] <= _ALIASED * within[k]:
            gram[k, k] = 0.0
    return linear.eliminate(gram, age)


@inlined
def _residual_at(work: _Work, shape: float) -> float:
    early_column(work.layout.ages, work.layout.logs, shape, work.early)
    return _residual(work, work.early)


@part
def _solve(work: _Work, y: np.ndarray, fits: Fits, r: int) -> None:
    """After ``_residual``, fill row ``r`` of ``fits``.

    With u the response less the shared part, in each level:
    early = -(h . u) / information      late = -(slope of u on age) - early (slope of h on age)
    """
    columns, products, slopes, layout = work.columns, work.products, work.slopes, work.layout
    response, age, coefficients = work.gram.shape[0] - 1, work.gram.shape[0], fits.coefficients[r]
    linear.coefficients(work.gram, age, coefficients)
    for g in range(slopes.shape[0]):
        product, slope = products[g, response], slopes[g, response]
        for k in range(response):
            product -= coefficients[k] * products[g, k]
            slope -= coefficients[k] * slopes[g, k]
        information = fits.information[r, g] = work.information[g]
        early = fits.early[r, g] = -product / information if information > 0 else 0.0
        # From here on, this is the slope of h on age.
        products[g, age] = products[g, age] / slopes[g, age] if layout.separate else 0.0
        fits.late[r, g] = -slope - early * products[g, age] if layout.separate else 0.0
    for c in range(work.level.size):
        early, h_on_age = fits.early[r, work.level[c]], products[work.level[c], age]
        for i in range(layout.starts[c], layout.starts[c + 1]):
            residual = columns[response, i] + early * (work.centred[i] - h_on_age * columns[age, i])
            for k in range(response):
                residual -= coefficients[k] * columns[k, i]
            fits.fitted[r, i] = y[i] - residual


_refine = inlined(search.refiner(_residual_at))


@kernel
def _refit(
    work: _Work,
    shared: np.ndarray,
    ys: np.ndarray,
    weights: np.ndarray,
    levels: np.ndarray,
    grid: np.ndarray,
    on_grid: np.ndarray,
    scan: np.ndarray,
    fits: Fits,
) -> None:
    columns, layout, response, age = work.columns, work.layout, len(shared), len(shared) + 1
    for r in range(len(ys)):
        for c in range(work.level.size):
            work.level[c] = levels[r if len(levels) > 1 else 0, c]
        for i in range(ys.shape[1]):
            work.weights[i] = weights[r if len(weights) > 1 else 0, i]
            for k in range(response):
                columns[k, i] = shared[k, i]
            columns[response, i], columns[age, i] = ys[r, i], layout.ages[layout.at[i]]
        _prepare(work)
        for j in range(grid.size):
            scan[j] = _residual(work, on_grid[j])
        shape, lowest = _refine(work, grid, scan, _TOLERANCE)
        fits.shape[r], fits.rss[r] = shape, lowest if lowest < np.inf else np.nan
        if len(fits.fitted):
            _residual_at(work, shape)
            _solve(work, ys[r], fits, r)
