"""The growth model on arrays, and its least-squares fit.

With q = exp(-k), the recursion of Shelton, Fahrig & Millar unrolls to

    L(y, t) = start + rise * G(t) + sum over effects of gain_j * Z_j(y, t)

where G(t) = 1 + q + q^2 + ... has a term for each year past the youngest age, and
Z_j = x_j(y) + q x_j(y - 1) + ... one for each year in which the environment has acted. Given k this
is linear, and unlike the columns 1 and exp(-k t) these stay distinct as growth becomes straight.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from yearclass.engine import search

K_BOUNDS = (0.001, 3.0)


def k_grid(points: int) -> np.ndarray:
    """Values of k to scan: even steps near zero, where the fit changes slowly, then ratios."""
    grid = np.geomspace(K_BOUNDS[0] + 0.03, K_BOUNDS[1] + 0.03, points) - 0.03
    grid[0], grid[-1] = K_BOUNDS
    return grid


@dataclass(frozen=True)
class Frame:
    """A rectangle of consecutive years by consecutive ages, and the covariate years behind it.

    A covariate series has ``span`` values. Its last ``years`` act in the rows of the rectangle,
    and the ``lead`` before them on cohorts that were already growing when the first row was seen.
    """

    years: int
    ages: int
    youngest: int
    first_age: int

    @property
    def skip(self) -> int:
        """The column of the first age that the environment affects; it may be negative."""
        return self.first_age - self.youngest

    @property
    def lead(self) -> int:
        return max(self.ages - self.skip - 1, 0)

    @property
    def span(self) -> int:
        return self.years + self.lead

    def accumulate(self, series: np.ndarray, q: float) -> np.ndarray:
        """Z, of shape (..., years, ages), from series of shape (..., span)."""
        out = np.zeros((*series.shape[:-1], self.years, self.ages))
        total = np.zeros(out.shape[:-1])
        for back in range(self.ages - self.skip):
            total += q**back * series[..., self.lead - back : self.span - back]
            if back + self.skip >= 0:
                out[..., back + self.skip] = total
        return out

    def needed(self, present: np.ndarray) -> np.ndarray:
        """Which of the covariate years the cells in the mask ``present`` depend on."""
        needed = np.zeros(self.span, dtype=bool)
        for back in range(self.ages - self.skip):
            rows = present[:, max(back + self.skip, 0) :].any(axis=1)
            needed[self.lead - back : self.span - back] |= rows
        return needed

    def curve(self, q: float) -> np.ndarray:
        """G at each age."""
        return np.concatenate([[0.0], np.cumsum(q ** np.arange(self.ages - 1))])


@dataclass(frozen=True)
class Problem:
    """Sizes and weights by year and age (weight 0 where absent), and a row for each effect."""

    frame: Frame
    sizes: np.ndarray
    weights: np.ndarray
    series: np.ndarray

    @property
    def present(self) -> np.ndarray:
        return self.weights > 0

    def keeping(self, effects: list[int]) -> "Problem":
        """The same cells, with only these effects, in this order."""
        return replace(self, series=self.series[effects])

    def without(self, effect: int) -> "Problem":
        """The same cells, with all the other effects."""
        return replace(self, series=np.delete(self.series, effect, axis=0))

    @property
    def ages(self) -> np.ndarray:
        """The ages that have any size."""
        return self.frame.youngest + np.flatnonzero(self.present.any(axis=0))

    @property
    def rows(self) -> np.ndarray:
        """The rows of the years that have any size."""
        return np.flatnonzero(self.present.any(axis=1))

    def carrier(self, k: float) -> np.ndarray:
        """A, which turns a yearly series x into Z = A x; a row for each cell present."""
        return self.frame.accumulate(np.eye(self.frame.span), math.exp(-k))[:, self.present].T

    def columns(self, k: float) -> np.ndarray:
        """The linear model's columns 1, G and each Z at ``k``, each of shape (years, ages)."""
        q, ones = math.exp(-k), np.ones(self.sizes.shape)
        return np.array([ones, ones * self.frame.curve(q), *self.frame.accumulate(self.series, q)])


@dataclass(frozen=True)
class Fit:
    """A least-squares fit, in the terms of the equation above."""

    problem: Problem
    k: float
    start: float
    rise: float
    gains: np.ndarray
    rss: float

    @property
    def linear(self) -> np.ndarray:
        """The coefficients of ``Problem.columns``."""
        return np.array([self.start, self.rise, *self.gains])

    @property
    def fitted(self) -> np.ndarray:
        return np.tensordot(self.linear, self.problem.columns(self.k), 1)

    @property
    def residuals(self) -> np.ndarray:
        """Observed less fitted, for the cells present."""
        return (self.problem.sizes - self.fitted)[self.problem.present]

    @property
    def pace(self) -> float:
        """Linf (1 - q): a year's growth from size zero. It is well known even where Linf is not."""
        return float(self.start * -math.expm1(-self.k) + self.rise)

    @property
    def grows(self) -> bool:
        """Whether size rises with age by more than rounding."""
        return bool(self.rise > 1e-9 * abs(self.start))

    @property
    def linf(self) -> float:
        return self.pace / -math.expm1(-self.k)

    @property
    def a(self) -> float:
        return float(self.rise / self.pace * np.exp(self.k * self.problem.frame.youngest))

    def jacobian(self, without: int | None = None) -> np.ndarray:
        """Derivatives of the cells present by start, rise, each gain and k; a row a cell.

        The gain of the effect ``without`` is left out.
        """
        problem, step = self.problem, 1e-5
        change = problem.columns(self.k + step) - problem.columns(self.k - step)
        by_k = np.tensordot(self.linear, change, 1) / (2 * step)
        kept = problem if without is None else problem.without(without)
        return np.array([*kept.columns(self.k), by_k])[:, problem.present].T


def standardise(
    values: np.ndarray, used: np.ndarray, centre: bool
) -> tuple[np.ndarray, np.ndarray]:
    """Series (..., span) in standard deviations of the years used, zero elsewhere; and those."""
    seen = values[..., used]
    scale = seen.std(axis=-1, ddof=1, keepdims=True)
    if centre:
        seen = seen - seen[..., :1]  # Exact, where the mean of values near 1e9 would be rounded.
        seen -= seen.mean(axis=-1, keepdims=True)
    out = np.zeros(values.shape)
    out[..., used] = seen / scale
    return out, scale[..., 0]


_FINE_GRID = k_grid(40)


def fit(problem: Problem) -> Fit:
    """The best fit with k in ``K_BOUNDS``, to full precision. ``kernels`` has the fast refit."""
    present = problem.present
    root = np.sqrt(problem.weights[present])
    response = root * problem.sizes[present]

    def solve(k: float) -> tuple[np.ndarray, float]:
        design = (root * problem.columns(k)[:, present]).T
        linear = np.linalg.lstsq(design, response)[0]
        return linear, float(np.sum((response - design @ linear) ** 2))

    k = search.minimum(lambda k: solve(k)[1], _FINE_GRID, 1e-11)[0]
    for bound in K_BOUNDS:  # Rounding can leave a minimum on a bound a hair inside it.
        k = bound if abs(k - bound) < 1e-7 else k
    (start, rise, *gains), rss = solve(k)
    return Fit(problem, k, start, rise, np.array(gains), rss)
