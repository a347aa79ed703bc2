"""The weighted regression of ln variance on ln mean, and comparisons of it between groups."""

from dataclasses import dataclass

import numpy as np
from scipy.special import fdtrc, stdtr, stdtrit


@dataclass(frozen=True)
class Points:
    """Means and variances of daily mortality, each from a number of years."""

    mortality: np.ndarray
    variance: np.ndarray
    years: np.ndarray

    @property
    def x(self) -> np.ndarray:
        """The log of the mean."""
        return np.log(self.mortality)

    @property
    def y(self) -> np.ndarray:
        """The log of the variance."""
        return np.log(self.variance)

    @property
    def weights(self) -> np.ndarray:
        """Bradford's weights, the square root of the years, scaled to average 1."""
        return np.sqrt(self.years) / np.sqrt(self.years).mean()

    def subset(self, chosen: np.ndarray) -> "Points":
        """Some of the points."""
        return Points(self.mortality[chosen], self.variance[chosen], self.years[chosen])

    def means(self, groups: np.ndarray) -> "Points":
        """Each group's plain mean, with its years summed."""
        _, codes, counts = np.unique(groups, return_inverse=True, return_counts=True)
        mortality, variance, years = (
            np.bincount(codes, values) for values in (self.mortality, self.variance, self.years)
        )
        return Points(mortality / counts, variance / counts, years)

    @property
    def can_fit(self) -> bool:
        """Whether a line leaves a residual, and has more than one mean to go by."""
        return self.years.size > 2 and bool(np.ptp(self.x) > 1e-9)


@dataclass(frozen=True)
class Line:
    """ln variance = intercept + slope ln mean."""

    n: int
    intercept: float
    slope: float
    root: np.ndarray
    """``root @ root.T`` is the covariance of the intercept and the slope."""
    residual_sd: float
    """The scatter of a point of average weight."""
    r2: float
    centre: float
    """The weighted mean of ln mean, about which a change of slope turns the line."""

    @property
    def intercept_error(self) -> float:
        """The standard error of the intercept."""
        return float(self.at(np.zeros(()))[1])

    @property
    def slope_error(self) -> float:
        """The standard error of the slope."""
        _, of_slope = self.root
        return float(np.linalg.norm(of_slope))

    @property
    def t(self) -> float:
        """The standard errors in half of a 95% interval."""
        return float(stdtrit(self.n - 2, 0.975))

    def p_for_slope(self, slope: float) -> float:
        """The p-value for a stated slope; NaN if the points leave no scatter to judge it by."""
        if self.slope_error < 1e-9:
            return np.nan
        return float(2 * stdtr(self.n - 2, -abs(self.slope - slope) / self.slope_error))

    def at(self, x: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The line at each ln mean, and its standard error there."""
        design = np.stack([np.ones_like(x), x], axis=-1)
        return self.intercept + self.slope * x, np.linalg.norm(design @ self.root, axis=-1)


def fit_line(points: Points) -> Line:
    """Weighted least squares."""
    x, y, weights, n = points.x, points.y, points.weights, points.years.size
    centre, level = float(np.average(x, weights=weights)), np.average(y, weights=weights)
    spread = weights @ (x - centre) ** 2
    slope = weights @ ((x - centre) * (y - level)) / spread
    rss, whole = weights @ (y - level - slope * (x - centre)) ** 2, weights @ (y - level) ** 2
    sd = float(np.sqrt(rss / (n - 2)))
    # The line's level at the centre and its slope are independent, with variances sd^2 / n and
    # sd^2 / spread. The intercept is level - slope x centre.
    root = sd * np.array([[1, -centre], [0, 1]]) / np.sqrt([n, spread])
    r2 = float(max(1 - rss / whole, 0)) if whole > 0 else 0.0
    return Line(n, float(level - slope * centre), float(slope), root, sd, r2, centre)


@dataclass(frozen=True)
class Test:
    """An extra-sum-of-squares F test."""

    f: float
    df1: int
    df2: int
    p: float


def compare_groups(points: Points, groups: np.ndarray) -> dict[str, Test]:
    """Analysis of covariance, for the differences that the points can test.

    ``slope`` and ``intercept`` each test that term with the other free to differ. ``level`` tests
    the height of parallel lines (adjusted means), and ``line`` any difference at all.
    """
    member = (groups[:, None] == np.unique(groups)).astype(float)
    one, x = np.ones((groups.size, 1)), points.x[:, None]
    separate, parallel = [member, member * x], [member, x]
    tests = {
        "line": _extra(points, [one, x], separate),
        "slope": _extra(points, parallel, separate),
        "intercept": _extra(points, [one, member * x], separate),
        "level": _extra(points, [one, x], parallel),
    }
    return {term: test for term, test in tests.items() if test is not None}


def effect_of_years(points: Points) -> Test | None:
    """Whether the variance also follows the number of years behind it."""
    line = [np.ones_like(points.x), points.x]
    return _extra(points, line, [*line, points.years])


def _extra(points: Points, reduced: list[np.ndarray], full: list[np.ndarray]) -> Test | None:
    (before, fewer), (after, more) = _residual(points, reduced), _residual(points, full)
    df1, df2 = more - fewer, points.years.size - more
    if df1 < 1 or df2 < 1 or after < 1e-18:
        return None
    # F = (extra sum of squares / df1) / (residual sum of squares / df2)
    f = max(before - after, 0) / df1 / (after / df2)
    return Test(f, df1, df2, float(fdtrc(df1, df2, f)))


def _residual(points: Points, columns: list[np.ndarray]) -> tuple[float, int]:
    root = np.sqrt(points.weights)
    design, y = np.column_stack(columns) * root[:, None], points.y * root
    coefficients, _, rank, _ = np.linalg.lstsq(design, y, rcond=1e-10)
    return float(np.sum((y - design @ coefficients) ** 2)), int(rank)
