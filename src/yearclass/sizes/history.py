"""A table of sizes as it stood in some year, and which of its values were really measured.

An assessment's table must be complete, so it is filled: with a constant, with the year before, with
a recent mean, or with the next younger age. Such values have no error, and a model that took them
for measurements would be far too sure of itself. They are known by being too exact for chance.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

RECENT = 3
"""The years in the mean that most working groups use."""
STALE = 10
"""An age that has had no value for this many years is not forecast."""
WILD_FACTOR = 3
_WILD_SDS = 6
_NEIGHBOURS = 6
_SHORTEST_RUN, _LONG_RUN = 3, 5
_CHANCE_OF_RUN = 0.01
"""That of so long a run anywhere in the series of an age."""
_CHANCE_OF_YEAR = 1e-6
_EXACT = 1e-9


@dataclass(frozen=True, eq=False)
class History:
    """Arrays have a row for each year and a column for each age, with none skipped."""

    size: np.ndarray
    """NaN where there is none."""
    aged: np.ndarray | None = None

    def until(self, row: int) -> History:
        """The table when ``row`` was its last year."""
        aged = None if self.aged is None else self.aged[: row + 1]
        return History(self.size[: row + 1], aged)

    @cached_property
    def logs(self) -> np.ndarray:
        """The log of each measured size, and NaN for the rest."""
        return np.where(self.filled | self.wild, np.nan, np.log(self.size))

    @cached_property
    def years(self) -> np.ndarray:
        """The rows in which anything was measured."""
        return np.flatnonzero(~np.isnan(self.logs).all(axis=1))

    @cached_property
    def filled(self) -> np.ndarray:
        """Which values were filled in."""
        return self.constant | self.copied | (self.filled_years[:, None] & ~np.isnan(self.size))

    @cached_property
    def recent_mean(self) -> np.ndarray:
        """The mean of the last three values of each age, filled or not. NaN if it is stale."""
        means = np.full(self.size.shape[1], np.nan)
        for age, values in enumerate(np.where(self.wild, np.nan, self.size).T):
            rows = np.flatnonzero(~np.isnan(values))
            if rows.size and self.years.size and rows[-1] > self.years[-1] - STALE:
                means[age] = values[rows[-RECENT:]].mean()
        return means

    def latest(self, cells: np.ndarray) -> np.ndarray:
        """For each age, what ``cells`` holds at its last value in a year with measurements."""
        rows = self.years[::-1]
        last = rows[np.argmax(~np.isnan(self.size[rows]), axis=0)]
        return cells[last, np.arange(last.size)]

    @cached_property
    def constant(self) -> np.ndarray:
        """Values that repeat the year before, for longer than rounding would explain."""
        found = np.zeros(self.size.shape, bool)
        for age, values in enumerate(self.size.T):
            rows = np.flatnonzero(~np.isnan(values))
            starts = np.flatnonzero(~_same(values[rows[1:]], values[rows[:-1]])) + 1
            for place, run in enumerate(np.split(rows, starts)):
                throughout = run.size == rows.size >= _LONG_RUN
                chance = 0 if throughout else np.prod(self._chance[run[1:], age])
                if run.size >= _SHORTEST_RUN and chance * rows.size < _CHANCE_OF_RUN:
                    # The first may be a measurement carried forward, unless it starts the series.
                    found[run[1:] if place else run, age] = True
        return found

    @cached_property
    def copied(self) -> np.ndarray:
        """Values that repeat the next younger age, year after year."""
        found = np.zeros(self.size.shape, bool)
        for age in range(1, self.size.shape[1]):
            rows = np.flatnonzero(~np.isnan(self.size[:, age]))
            same = _same(self.size[rows, age], self.size[rows, age - 1])
            for run in np.split(rows[same], np.flatnonzero(np.diff(np.flatnonzero(same)) > 1) + 1):
                chance = np.prod(self._chance[run, age])
                if run.size >= _SHORTEST_RUN and chance * rows.size < _CHANCE_OF_RUN:
                    found[run, age] = True
        return found

    @cached_property
    def filled_years(self) -> np.ndarray:
        """Years that at every age repeat the year before, or the mean of up to five before."""
        found = np.zeros(len(self.size), bool)
        for span in range(1, min(6, len(self.size))):
            before = np.lib.stride_tricks.sliding_window_view(self.size[:-1], span, axis=0)
            apart = np.abs(self.size[span:] - before.mean(axis=2))
            # A mean was rounded after it was taken, and so may be half a step out.
            allowed = _EXACT * self.size[span:] + (0.501 * self._rounding if span > 1 else 0)
            telling = ~np.isnan(apart) & ~self.constant[span:]
            chance = np.prod(self._chance[span:], axis=1, where=telling)
            found[span:] |= ~(apart > allowed).any(axis=1) & (chance < _CHANCE_OF_YEAR)
        return found

    @cached_property
    def wild(self) -> np.ndarray:
        """Values so far from those of the nearest years that they are taken for mistakes."""
        logs = np.where(self.filled, np.nan, np.log(self.size))
        found = np.zeros(logs.shape, bool)
        for age, values in enumerate(logs.T):
            rows = np.flatnonzero(~np.isnan(values))
            if rows.size < 4:
                continue
            nearest = np.argsort(np.abs(rows[:, None] - rows), axis=1, kind="stable")
            usual = np.median(values[rows[nearest[:, 1 : _NEIGHBOURS + 1]]], axis=1)
            apart = np.abs(values[rows] - usual)
            sd = 1.4826 * np.median(apart)  # The median absolute deviation, as a normal SD.
            found[rows, age] = apart > max(np.log(WILD_FACTOR), _WILD_SDS * sd)
        return found

    @cached_property
    def _rounding(self) -> np.ndarray:
        """At most the step to which each age is rounded: the least gap between its values."""
        overall = _gaps(self.size)
        by_age = [gaps if (gaps := _gaps(values)).size >= 4 else overall for values in self.size.T]
        return np.array([gaps.min() if gaps.size else 0.0 for gaps in by_age])

    @cached_property
    def _chance(self) -> np.ndarray:
        """About how often a measurement would round to a value given beforehand.

        chance = rounding step / (2 x the median change in a year)
        """
        changes = np.concatenate([np.diff(np.log(v[~np.isnan(v)])) for v in self.size.T])
        changes = np.abs(changes[np.abs(changes) > _EXACT])
        if not changes.size:
            return np.zeros(self.size.shape)
        return np.minimum(self._rounding / (2 * np.median(changes) * self.size), 0.8)


def _same(a: np.ndarray, b: np.ndarray) -> np.ndarray:
    return np.abs(a - b) <= _EXACT * b


def _gaps(values: np.ndarray) -> np.ndarray:
    ordered = np.sort(values[~np.isnan(values)])
    return np.diff(ordered)[~_same(ordered[1:], ordered[:-1])]
