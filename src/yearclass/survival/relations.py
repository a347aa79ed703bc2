"""Cohorts' survival against their initial abundance, and over time. Arrays only."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.special import stdtr, stdtrit

from yearclass.survival.mortality import Curves

LEAST_COHORTS = 5
_LEAST_RELIABILITY = 0.3


@dataclass(frozen=True)
class Slope:
    """A slope of log survival, with its 95% interval. ``naive`` makes no allowance for error."""

    estimate: float
    low: float
    high: float
    p: float
    naive: float


@dataclass(frozen=True, eq=False)
class Cohorts:
    """Each cohort's estimates, and the (co)variances of their errors."""

    year: np.ndarray
    survival: np.ndarray
    initial: np.ndarray
    survival_error: np.ndarray
    initial_error: np.ndarray
    shared_error: np.ndarray
    df: int

    @classmethod
    def of(
        cls, fit: Curves, draws: Curves, cohorts: np.ndarray, ages: tuple[float, float]
    ) -> Cohorts:
        """From the fit by cohort and its refits, for the cohorts numbered in ``cohorts``."""
        model, count = fit.model, cohorts.size
        survival = _errors(draws.log_survival(cohorts, *ages))
        initial = _errors(draws.log_abundance(cohorts, ages[0]))
        # Undo the loss from centring, and the widening that the refits carry for their intervals.
        scale = count / (count - 1) * max(model.df - 2, 1) / model.df
        return cls(
            year=model.design.years[cohorts],
            survival=fit.log_survival(cohorts, *ages)[0],
            initial=fit.log_abundance(cohorts, ages[0])[0],
            survival_error=scale * np.mean(survival**2, axis=0),
            initial_error=scale * np.mean(initial**2, axis=0),
            shared_error=scale * np.mean(survival * initial, axis=0),
            df=model.df,
        )

    @property
    def weights(self) -> np.ndarray:
        """Shares that sum to one: the inverse of each cohort's error plus the spread of cohorts."""
        error = np.maximum(self.survival_error, 1e-12)
        precision = 1 / error
        squares = precision @ (self.survival - np.average(self.survival, weights=precision)) ** 2
        gain = precision.sum() - precision @ precision / precision.sum()
        weights = 1 / (error + max(squares - (error.size - 1), 0) / max(gain, 1e-12))
        return weights / weights.sum()

    def _regress(self, x: np.ndarray) -> tuple[float, float, float, np.ndarray]:
        """The slope, its variance, the spread of ``x`` and the weighted residuals."""
        w = self.weights
        x, s = x - w @ x, self.survival - w @ self.survival
        spread = max(w @ x**2, 1e-20)
        slope = w @ (x * s) / spread
        residuals = np.sqrt(w) * (s - slope * x)
        return slope, residuals @ residuals / (x.size - 2) / spread, spread, residuals

    def against_initial(self) -> Slope:
        """The slope on log initial abundance, by the method of moments.

        A first survey that reads high raises the initial abundance and lowers the survival, which
        looks like density dependence. That shared error is taken out. The slope is NaN where
        survey error makes up most of the spread in initial abundance.

            slope = (plain slope - shared error / spread) / (1 - initial error / spread)
        """
        w, count = self.weights, self.year.size
        naive, variance, spread, _ = self._regress(self.initial)
        spurious = w * (1 - w) @ self.shared_error / spread
        reliability = 1 - w * (1 - w) @ self.initial_error / spread
        if reliability < _LEAST_RELIABILITY or spread < 1e-8:
            return Slope(np.nan, np.nan, np.nan, np.nan, naive if spread >= 1e-8 else np.nan)
        error = np.sqrt(variance + 2 * spurious**2 * (1 / self.df + 1 / (count - 1)))
        df = min((count - 2) * (error**2 / max(variance, 1e-20)) ** 2, count - 2 + self.df)
        return _slope((naive - spurious) / reliability, error / reliability, max(df, 1), naive)

    def over_time(self) -> Slope:
        """The slope on year class, with fewer degrees of freedom where neighbours are alike."""
        slope, variance, _, residuals = self._regress(self.year.astype(float))
        likeness = float(np.clip(self._lag_one(residuals), 0, 0.95))
        inflation = (1 + likeness) / (1 - likeness)
        df = max(self.year.size / inflation - 2, 1)
        return _slope(slope, np.sqrt(variance * inflation), df, slope)

    def persistence(self, orders: np.ndarray) -> np.ndarray:
        """The correlation between successive cohorts, with cohorts in each of ``orders``."""
        w = self.weights
        return self._lag_one((np.sqrt(w) * (self.survival - w @ self.survival))[orders])

    def _lag_one(self, values: np.ndarray) -> np.ndarray:
        products = (values[..., 1:] * values[..., :-1]) @ (np.diff(self.year) == 1)
        return products / np.maximum(np.sum(values**2, axis=-1), 1e-20)


def _errors(drawn: np.ndarray) -> np.ndarray:
    """Each refit's errors by cohort, less what is common to all cohorts, which moves no slope."""
    drawn = drawn - drawn.mean(axis=0)
    weights = 1 / np.maximum(drawn.var(axis=0), 1e-20)
    return drawn - np.average(drawn, 1, weights)[:, None]


def _slope(estimate: float, error: float, df: float, naive: float) -> Slope:
    error = max(error, 1e-6)  # Anything finer is the rounding of a fit to data without error.
    reach = stdtrit(df, 0.975) * error
    p = 2 * stdtr(df, -abs(estimate) / error)
    return Slope(estimate, estimate - reach, estimate + reach, float(p), naive)
