"""The errors that the default bootstrap draws. Arrays only.

Residuals are pooled over cohorts, since a cohort has too few of its own. Three things that real
surveys show are then put back: an error shared by all ages on a cruise, a spread that changes
with age, and real differences between the cohorts of a level.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from yearclass.survival.design import Design
from yearclass.survival.model import EXACT, Fit
from yearclass.survival.mortality import early_loss

_MOST_SHARED = 0.9
_LEAST_FREEDOM = 0.05
_STEEPEST = 5  # The most by which log variance may change over the span of ages.


@dataclass(frozen=True, eq=False)
class Trend:
    """The slope of log variance on age, and its standard error."""

    age: np.ndarray
    freedom: np.ndarray
    """One less the leverage: how much each residual says of its own error."""
    slope: float = 0.0
    error: float = 0.0

    @classmethod
    def of(cls, squares: np.ndarray, freedom: np.ndarray, age: np.ndarray) -> Trend:
        """By scoring, from squared residuals."""
        age = age - np.average(age, weights=freedom)
        information, slope, most = freedom @ age**2, 0.0, _STEEPEST / np.ptp(age)
        if information < 1e-9:
            return cls(age, freedom)
        for _ in range(8):
            scaled = squares * np.exp(-slope * age)
            slope += scaled @ age * freedom.sum() / scaled.sum() / information
            slope = min(max(slope, -most), most)
        return cls(age, freedom, float(slope), float(np.sqrt(2 / information)))

    @property
    def z(self) -> float:
        """How far the slope stands out from its own error."""
        return self.slope / self.error if self.error else 0.0

    def draw(self, rng: np.random.Generator, size: int) -> np.ndarray:
        """Rows of relative variances, each with a slope that the residuals allow."""
        most = _STEEPEST / np.ptp(self.age)
        slopes = np.clip(rng.normal(self.slope, self.error, (size, 1)), -most, most)
        relative = np.exp(slopes * self.age)
        return relative / np.average(relative, 1, self.freedom)[:, None]


@dataclass(frozen=True, eq=False)
class SurveyError:
    """Error in log abundance, as the residuals of a fit show it."""

    design: Design
    pool: np.ndarray
    """Residuals with mean 0 and variance 1."""
    variance: float
    """At unit weight."""
    df: int
    trend: Trend
    shared: float = 0.0
    """The share of the variance that all ages on a cruise have in common."""
    intercept: float = 0.0
    age_slope: float = 0.0
    """ln(relative variance) = intercept + age_slope x age"""

    @classmethod
    def of(cls, fit: Fit, by_age: bool = False) -> SurveyError:
        """From a fit's residuals; with ``by_age``, from what is left after their means by age."""
        design, root = fit.model.design, np.sqrt(fit.weights)
        basis = fit.projection_by_age if by_age else fit.projection
        residuals, df = basis.residual(root * fit.residuals), max(design.n - basis.rank, 1)
        freedom = np.clip(1 - basis.leverage, 0, 1)
        variance, floor = residuals @ residuals / df, EXACT * fit.weights.mean()
        if variance <= floor:
            return cls(
                design, np.array([-1.0, 1.0]), floor, df, Trend(design.age, np.ones(design.n))
            )
        centre = np.average(design.age, weights=freedom)
        trend = Trend.of(residuals**2, freedom, design.age)
        # The slope is shrunk by its own error, and to nothing where z^2 is under 2.
        slope = trend.slope * (1 - 2 / max(trend.z**2, 2))
        relative = np.exp(slope * (design.age - centre))
        mean = np.average(relative, weights=freedom)
        residuals = residuals / np.sqrt(variance * relative / mean)
        free = freedom > _LEAST_FREEDOM * freedom.max()
        pool = residuals[free] / np.sqrt(freedom[free])
        pool = (pool - pool.mean()) / pool.std() if pool.std() > 1e-6 else np.array([-1.0, 1.0])
        shared = _shared_share(residuals, freedom, design.occasion)
        return cls(design, pool, variance, df, trend, shared, -slope * centre - np.log(mean), slope)

    def relative(self, design: Design) -> np.ndarray:
        """The variance of each observation of a design, in units of ``variance``."""
        age = np.clip(design.age, self.design.youngest, self.design.age.max())
        return np.exp(self.intercept + self.age_slope * age) / design.weight

    def draw(self, rng: np.random.Generator, variances: np.ndarray, doubt: bool) -> np.ndarray:
        """A row of errors for each of ``variances``; with ``doubt``, each with its own trend."""
        occasion, size = self.design.occasion, variances.size
        errors = self.pool[rng.integers(self.pool.size, size=(size, occasion.size))]
        cruises = self.pool[rng.integers(self.pool.size, size=(size, occasion.max() + 1))]
        errors = np.sqrt(1 - self.shared) * errors + np.sqrt(self.shared) * cruises[:, occasion]
        design = self.design
        relative = self.trend.draw(rng, size) / design.weight if doubt else self.relative(design)
        return errors * np.sqrt(relative * variances[:, None])


def _shared_share(residuals: np.ndarray, freedom: np.ndarray, occasion: np.ndarray) -> float:
    """The correlation between residuals of one cruise."""
    products, pairs = (
        np.sum(np.bincount(occasion, values) ** 2) - values @ values
        for values in (residuals, np.sqrt(freedom))
    )
    return float(np.clip(products / pairs, 0, _MOST_SHARED)) if pairs > 1 else 0.0


@dataclass(frozen=True, eq=False)
class CohortSpread:
    """How the early mortality of cohorts varies within their levels, beyond survey error."""

    shape: float
    squares: float
    """The sum of squares between the cohorts of each level."""
    df: int
    gain: float
    """What a unit of variance between cohorts adds to ``squares``."""

    @classmethod
    def of(cls, levels: Fit, each: Fit) -> CohortSpread:
        """By the method of moments, from a fit by levels and the fit by cohort."""
        level, information = levels.model.level, each.information
        totals = np.maximum(np.bincount(level, information), 1e-300)
        gain = np.sum(totals - np.bincount(level, information**2) / totals)
        df = each.model.parameters - levels.model.parameters
        return cls(each.shape, max(levels.rss - each.rss, 0), df, float(gain))

    def variance(self, error: float) -> float:
        """The variance between cohorts, given that of survey error."""
        return max(self.squares - self.df * error, 0) / self.gain if self.gain > 0 else 0.0


@dataclass(frozen=True, eq=False)
class Noise:
    """Survey error, and the spread of cohorts within levels where that counts as error too."""

    surveys: SurveyError
    cohorts: CohortSpread | None = None

    def variances(self, rng: np.random.Generator, size: int, doubt: bool) -> np.ndarray:
        """Two rows: the variance of survey error, and that between cohorts.

        With ``doubt`` each is divided by a chi-square over its degrees of freedom, which widens an
        interval as Student's t does. An F ratio needs none, since it does not depend on the scale.
        """
        error, cohorts = self.surveys.variance, self.cohorts
        variances = np.array([[error], [cohorts.variance(error) if cohorts else 0.0]])
        df = np.array([[self.surveys.df], [cohorts.df if cohorts else 1]])
        return variances * (df / rng.chisquare(df, (2, size)) if doubt else np.ones(size))

    def draw(self, rng: np.random.Generator, variances: np.ndarray, doubt: bool) -> np.ndarray:
        """A row of errors in log abundance for each column of ``variances``."""
        errors, design = self.surveys.draw(rng, variances[0], doubt), self.surveys.design
        if self.cohorts is not None:
            own = rng.standard_normal((len(errors), design.years.size))[:, design.cohort]
            loss = early_loss(design.age, design.youngest, self.cohorts.shape)
            errors += own * loss * np.sqrt(variances[1])[:, None]
        return errors
