"""A stock's series, and one year class forecast from the earlier ones by either method."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.special import ndtri

from yearclass.recruitment.forecast import model, rct3
from yearclass.recruitment.forecast.pooling import Views
from yearclass.stock.column import Column

LEVEL = 0.9
LEAST_HISTORY = 3
_QUANTILES = np.array([0.5, (1 - LEVEL) / 2, (1 + LEVEL) / 2])
_FLAT = 1e-9


@dataclass(frozen=True)
class Forecast:
    """One year class by one method. The numbers are NaN if the method had nothing to go on."""

    year_class: int
    recruits: float
    low: float
    high: float
    log: float
    se: float
    used: np.ndarray
    """Which surveys took part."""
    detail: Views | rct3.Fit
    pooled: float = np.nan
    """The default method's figure before it allows for its past errors."""


@dataclass(frozen=True)
class Stock:
    """Recruitment and indices for each of ``year_classes``, which ascend without a gap."""

    year_classes: np.ndarray
    recruits: Column
    indices: tuple[Column, ...]
    arrival: tuple[int, ...]
    """The positions of the indices, in the order in which they see a year class."""
    options: rct3.Options

    @cached_property
    def names(self) -> np.ndarray:
        """The names of the indices."""
        return np.array([index.name for index in self.indices], object)

    @cached_property
    def values(self) -> np.ndarray:
        """The indices as given, a column each."""
        return np.column_stack([index.values for index in self.indices])

    @cached_property
    def observed(self) -> np.ndarray:
        """Recruitment in numbers, even if it was given in logs."""
        return np.exp(self.recruits.values) if self.recruits.logged else self.recruits.values

    @cached_property
    def rct3_logs(self) -> np.ndarray:
        """Recruitment and then the indices on RCT3's scale, ln(value + 1)."""
        columns = (self.recruits, *self.indices)
        return np.column_stack([c.values if c.logged else np.log1p(c.values) for c in columns])

    @cached_property
    def _logs(self) -> np.ndarray:
        """Recruitment and then the indices in logs, with minus infinity for a zero."""
        columns = (self.recruits, *self.indices)
        return np.column_stack(
            [c.logs if c.logged else np.where(c.values == 0, -np.inf, c.logs) for c in columns]
        )

    @cached_property
    def _stated(self) -> np.ndarray:
        return np.column_stack([index.log_variances for index in self.indices])

    def row(self, year_class: int) -> int:
        """The position of a year class."""
        return int(year_class - self.year_classes[0])

    def earlier(self, row: int) -> np.ndarray:
        """The rows before ``row`` that have recruitment."""
        return np.flatnonzero(~np.isnan(self.observed[:row]))

    def past_logs(self, row: int) -> np.ndarray:
        """Log recruitment of the earlier year classes."""
        return _lift_zeros(self._logs[self.earlier(row), 0])

    def index_logs(self, rows: np.ndarray) -> np.ndarray:
        """The log indices of some year classes, a column each."""
        return _lift_zeros(self._logs[rows, 1:])

    def has_history(self, row: int) -> bool:
        """Whether earlier recruitment is long and varied enough to forecast from."""
        past = self.past_logs(row)[-model.MEMORY :]
        return bool(past.size >= LEAST_HISTORY and np.ptp(past) > _FLAT)

    def correlations(self, row: int) -> np.ndarray:
        """Each log index's correlation with log recruitment, over the earlier year classes."""
        y, found = self.past_logs(row), np.full(len(self.indices), np.nan)
        for j, x in enumerate(self.index_logs(self.earlier(row)).T):
            pairs = np.array([x, y])[:, ~np.isnan(x)]
            if pairs.shape[1] >= model.LEAST_PAIRS and np.ptp(pairs, axis=1).min() > _FLAT:
                found[j] = np.corrcoef(pairs)[0, 1]
        return found

    def seen(self, row: int, allowed: np.ndarray | None = None) -> np.ndarray:
        """Which surveys have a value for a year class, among those ``allowed`` or among all."""
        present = ~np.isnan(self.values[row])
        return present if allowed is None else present & allowed

    def forecast(self, row: int, method: str, allowed: np.ndarray | None = None) -> Forecast:
        """Forecast from earlier year classes only, with the ``allowed`` surveys or with all."""
        seen = self.seen(row, allowed)
        return self._default(row, seen) if method == "default" else self._rct3(row, seen)

    def _default(self, row: int, seen: np.ndarray) -> Forecast:
        rows = np.append(self.earlier(row)[-model.MEMORY :], row)
        x = self.index_logs(rows)
        spread = np.fmax.reduce(x[:-1]) - np.fmin.reduce(x[:-1])
        used = seen & (np.sum(~np.isnan(x[:-1]), axis=0) >= model.LEAST_PAIRS) & (spread > _FLAT)
        y = self.past_logs(row)[-model.MEMORY :]
        fit = model.predict(rows, y, x[:, used], self._stated[rows][:, used])
        logs = np.array([fit.quantile(share) for share in _QUANTILES])
        made = self._forecast(row, _exp(logs), logs[0], fit.sd, used, fit.views)
        return replace(made, pooled=float(_exp(np.array(fit.pooled))))

    def _rct3(self, row: int, seen: np.ndarray) -> Forecast:
        past, options = self.earlier(row), self.options
        x = self.rct3_logs[np.append(past, row), 1:]
        x[-1, ~seen] = np.nan
        prior = np.array([options.survey_weight.get(name, 1.0) for name in self.names])
        fit = rct3.fit(rct3.taper(past, row, options), self.rct3_logs[past, 0], x, prior, options)
        se = np.fmax(fit.internal_se, fit.external_se)
        numbers = _exp(fit.forecast + se * ndtri(_QUANTILES))
        if not self.recruits.logged:
            numbers -= 1  # The 1 that was added before taking logs.
        used = ~np.isnan(fit.weight[:-1])
        return self._forecast(row, np.maximum(numbers, 0), fit.forecast, se, used, fit)

    def _forecast(
        self,
        row: int,
        numbers: np.ndarray,
        log: float,
        se: float,
        used: np.ndarray,
        detail: Views | rct3.Fit,
    ) -> Forecast:
        recruits, low, high = numbers.tolist()
        return Forecast(int(self.year_classes[row]), recruits, low, high, log, se, used, detail)


def _lift_zeros(logs: np.ndarray) -> np.ndarray:
    """A zero counts as half of its series' smallest other value, which suits any unit."""
    least = np.min(logs, axis=0, where=np.isfinite(logs), initial=np.inf)
    return np.where(np.isneginf(logs), np.where(np.isinf(least), 0, least) - np.log(2), logs)


def _exp(logs: np.ndarray) -> np.ndarray:
    return np.exp(np.clip(logs, -700, 700))
