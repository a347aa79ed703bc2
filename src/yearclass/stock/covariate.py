"""One covariate by year, or by year and month."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from yearclass.io.names import is_temperature
from yearclass.stock.months import Season

_ANOMALY = re.compile(r"anom|(?<![a-z])(nao|pdo|amo|npgo|log|ln)(?![a-z])", re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class Covariate:
    """A series over ``years``, which ascend without a gap. NaN is missing."""

    name: str
    years: np.ndarray
    values: np.ndarray
    """One for each year; or, if monthly, a row of twelve for each."""
    se: np.ndarray
    """The stated standard error of each value, NaN where there is none."""

    @property
    def monthly(self) -> bool:
        """Whether it has a value for each month."""
        return self.values.ndim == 2

    @property
    def months(self) -> list[int]:
        """The months that have a value in any year."""
        seen = ~np.isnan(self.values).all(axis=0) if self.monthly else np.zeros(0)
        return (np.flatnonzero(seen) + 1).tolist()

    def season(self, season: Season) -> Covariate:
        """The mean of a season of a monthly series, missing if any of its months is.

        The months' errors are taken as independent: se = sqrt(sum of se^2) / months.
        """

        def windows(grid: np.ndarray) -> np.ndarray:
            run = np.concatenate([np.full(season.length - 1, np.nan), grid.ravel()])
            return sliding_window_view(run, season.length)[season.last - 1 :: 12]

        return self._mean(windows(self.values), windows(self.se))

    def annual(self) -> Covariate:
        """The mean of all the months that the series covers; itself if it is not monthly."""
        if not self.monthly:
            return self
        covered = np.array(self.months or [1]) - 1
        return self._mean(self.values[:, covered], self.se[:, covered])

    def _mean(self, values: np.ndarray, se: np.ndarray) -> Covariate:
        se = np.sqrt(np.sum(se**2, axis=1)) / se.shape[1]
        return replace(self, values=values.mean(axis=1), se=se)

    def over(self, years: np.ndarray) -> Covariate:
        """The same series on other years."""
        place = np.asarray(years, int) - self.years[0]
        inside = (place >= 0) & (place < self.years.size)
        values, se = np.full((2, place.size, *self.values.shape[1:]), np.nan)
        values[inside], se[inside] = self.values[place[inside]], self.se[place[inside]]
        return Covariate(self.name, years, values, se)

    def filled(self) -> Covariate:
        """An annual series with its inner gaps bridged by straight lines."""
        if not (known := ~np.isnan(self.values)).any():
            return self
        line = np.interp(self.years, self.years[known], self.values[known], np.nan, np.nan)
        return replace(self, values=line)


def has_true_zero(name: str) -> bool:
    """Whether a name could be that of an amount, unlike a temperature, an anomaly or a log."""
    return not (is_temperature(name) or _ANOMALY.search(name))
