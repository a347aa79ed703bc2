"""Each past year class forecast from the earlier ones only, and the scores of those forecasts."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.special import stdtrit

from yearclass.engine.inference import binomial_interval
from yearclass.findings import ALPHA
from yearclass.recruitment.forecast.stock import Forecast, Stock

TRAINING = 10
"""The year classes before the first hindcast."""
LEAST_SCORED = 5
"""With fewer hindcasts than this, a score has no interval and decides nothing."""


class Estimate(NamedTuple):
    """A score with its 95% interval."""

    estimate: float
    low: float = np.nan
    high: float = np.nan


@dataclass(frozen=True)
class Run:
    """One method's hindcasts with one set of surveys. ``errors`` are ln(forecast / observed)."""

    forecasts: list[Forecast]
    errors: np.ndarray
    covered: np.ndarray

    @property
    def rmse(self) -> float:
        """The root mean square error."""
        return rms(self.errors)

    @property
    def informed(self) -> np.ndarray:
        """Which of the forecasts used a survey."""
        return np.array([forecast.used.any() for forecast in self.forecasts], bool)

    @property
    def coverage(self) -> Estimate:
        """The share of outcomes inside their interval."""
        hits, trials = int(self.covered.sum()), int(np.sum(~np.isnan(self.errors)))
        if not trials:
            return Estimate(np.nan)
        return Estimate(hits / trials, *binomial_interval(hits, trials))


class Hindcast:
    """The hindcasts of a stock. Each forecast is made once and then kept."""

    def __init__(self, stock: Stock) -> None:
        self.stock = stock
        known = stock.earlier(stock.year_classes.size)
        self.rows = np.array([row for row in known[TRAINING:] if stock.has_history(row)], int)
        self.observed = stock.observed[self.rows]
        past = [stock.past_logs(row) for row in self.rows]
        # A zero is scored as half of the smallest earlier recruitment.
        self._zero = np.exp([logs.min() for logs in past]) / 2
        self.logs = self._log(self.observed)
        self.historic_mean = np.array([logs.mean() for logs in past])
        self.mean_errors = self.historic_mean - self.logs
        self._made: dict[tuple[int, str, bytes], Forecast] = {}

    def run(self, method: str, allowed: np.ndarray | None = None) -> Run:
        """Hindcast with the ``allowed`` surveys, or with all."""
        forecasts = []
        for row in self.rows:
            seen = self.stock.seen(row, allowed)
            if (key := (row, method, seen.tobytes())) not in self._made:
                self._made[key] = self.stock.forecast(row, method, seen)
            forecasts.append(self._made[key])
        recruits, low, high = np.reshape(
            [(f.recruits, f.low, f.high) for f in forecasts], (-1, 3)
        ).T
        covered = (low <= self.observed) & (self.observed <= high)
        return Run(forecasts, self._log(recruits) - self.logs, covered)

    def without_surveys(self, method: str) -> Run:
        """Hindcast from past recruitment alone."""
        return self.run(method, np.zeros(len(self.stock.indices), bool))

    def skill(self, run: Run) -> Estimate:
        """The share of the historic mean's squared error that the forecasts remove."""
        return share_removed(run.errors, self.mean_errors)

    def r2(self, run: Run) -> Estimate:
        """The share of the variance of log recruitment that the forecasts explain."""
        made = ~np.isnan(run.errors)
        return share_removed(run.errors, self.logs - (self.logs[made].mean() if made.any() else 0))

    def _log(self, recruits: np.ndarray) -> np.ndarray:
        return np.log(np.where(recruits == 0, self._zero, recruits))


def rms(errors: np.ndarray) -> float:
    """The root mean square of the errors that exist."""
    errors = errors[~np.isnan(errors)]
    return float(np.sqrt(np.mean(errors**2))) if errors.size else np.nan


def share_removed(errors: np.ndarray, baseline: np.ndarray, level: float = 1 - ALPHA) -> Estimate:
    """One less the ratio of two sums of squared errors.

    The interval is the jackknife's for the log of the ratio. Where its terms have a lag-one
    autocorrelation a, the variance is widened by (1 + a) / (1 - a), and the degrees of freedom fall
    in proportion. A sample's a is low by about 1 / n, and is capped to keep the interval finite.
    """
    made = ~np.isnan(errors + baseline)
    ours, theirs = errors[made] ** 2, baseline[made] ** 2
    if theirs.sum() < 1e-18:
        return Estimate(np.nan)
    ratio, n = ours.sum() / theirs.sum(), ours.size
    rest = np.array([ours.sum() - ours, theirs.sum() - theirs])
    if n < LEAST_SCORED or rest.min() < 1e-18:
        return Estimate(1 - ratio)
    left_out = np.log(rest[0] / rest[1])
    left_out -= left_out.mean()
    squares = left_out @ left_out
    lag_one = np.clip(left_out[1:] @ left_out[:-1] / (squares or 1) + 1 / n, 0, 0.8)
    widening = (1 + lag_one) / (1 - lag_one)
    t = stdtrit(max(n / widening - 1, 2), (1 + level) / 2)
    reach = t * np.sqrt(widening * squares * (n - 1) / n)
    return Estimate(1 - ratio, 1 - ratio * np.exp(reach), 1 - ratio * np.exp(-reach))
