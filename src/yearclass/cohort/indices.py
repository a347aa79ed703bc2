"""Survey indices at age, and which of them the cohort model can use."""

from dataclasses import dataclass, fields, replace
from enum import StrEnum
from functools import cached_property

import numpy as np

FEWEST_YEARS = 4
"""A series with fewer years above zero is left out."""
MOST_ZEROS = 0.3
"""A series with a larger share of zeros is left out."""
MANY_ZEROS = 0.1
"""A series with a larger share of zeros reads too high, and too steady, for weak year classes."""
FEWEST_YEAR_CLASSES = 8
"""The model needs this many year classes that were seen more than once."""
SPAN = 3
"""The years of age over which survival is compared, unless others are asked for."""


class Shortfall(StrEnum):
    """Why the cohort model cannot be fitted."""

    NO_SERIES = "no series"
    """No survey has ``FEWEST_YEARS`` of values at one age, without too many zeros."""
    FEW_YEAR_CLASSES = "few year classes"
    """Fewer than ``FEWEST_YEAR_CLASSES`` appear in two or more of the usable series."""
    ONE_AGE = "one age"
    """Survival needs two ages. The surveys' errors do not."""


@dataclass(frozen=True, eq=False)
class Series:
    """Each pair of a survey and an age, in that order."""

    survey: np.ndarray
    age: np.ndarray
    years: np.ndarray
    """The number of years with a value above zero."""
    zeros: np.ndarray
    of_row: np.ndarray
    """The series that each row belongs to."""

    @property
    def zero_share(self) -> np.ndarray:
        """The share of each series' rows that are zero."""
        return self.zeros / np.bincount(self.of_row, minlength=self.age.size)

    @property
    def used(self) -> np.ndarray:
        """Whether each series is long enough, and free enough of zeros, to be fitted."""
        return (self.years >= FEWEST_YEARS) & (self.zero_share <= MOST_ZEROS)

    @property
    def many_zeros(self) -> np.ndarray:
        """Whether each series is fitted, but has enough zeros to bias what is said of it."""
        return self.used & (self.zero_share > MANY_ZEROS)


@dataclass(frozen=True, eq=False)
class Indices:
    """One row for each value. ``survey``, ``year`` and ``age`` are arrays of integers."""

    survey: np.ndarray
    year: np.ndarray
    age: np.ndarray
    timing: np.ndarray
    """The fraction of the year, or NaN."""
    log_index: np.ndarray
    """Minus infinity for a zero. Leave missing values out."""
    variance: np.ndarray
    """The stated variance of the log, or NaN."""

    @property
    def year_class(self) -> np.ndarray:
        """The year less the age."""
        return self.year - self.age

    @property
    def zero(self) -> np.ndarray:
        """Which rows are zeros."""
        return np.isneginf(self.log_index)

    @cached_property
    def series(self) -> Series:
        """The series, with their counts."""
        # One key stands for a pair, as survey x width + age, since 1-D keys sort much faster.
        width = int(self.age.max(initial=0)) + 1
        keys, of_row = np.unique(self.survey * width + self.age, return_inverse=True)
        seen = np.unique((self.year * keys.size + of_row)[~self.zero]) % max(keys.size, 1)
        years = np.bincount(seen, minlength=keys.size)
        zeros = np.bincount(of_row[self.zero], minlength=keys.size)
        return Series(keys // width, keys % width, years, zeros, of_row)

    @cached_property
    def used(self) -> np.ndarray:
        """Which rows the model can use."""
        return self.series.used[self.series.of_row] & ~self.zero

    @property
    def stated(self) -> np.ndarray:
        """The mean stated variance of each series, counting none stated as zero."""
        of_row = self.series.of_row
        return np.bincount(of_row, np.nan_to_num(self.variance)) / np.bincount(of_row)

    def take(self, rows: np.ndarray) -> "Indices":
        """Some of the rows."""
        return Indices(*(getattr(self, field.name)[rows] for field in fields(self)))

    def floored(self) -> "Indices":
        """The usable series, with each zero put at half its series' lowest value."""
        of_row = self.series.of_row
        lowest = np.full(self.series.age.size, np.inf)
        np.minimum.at(lowest, of_row[~self.zero], self.log_index[~self.zero])
        logs = np.where(self.zero, lowest[of_row] - np.log(2), self.log_index)
        return replace(self, log_index=logs).take(self.series.used[of_row])

    def shortfall(self, *, survival: bool = False) -> Shortfall | None:
        """Why these indices do not suit the model, if they do not."""
        if not self.used.any():
            return Shortfall.NO_SERIES
        kept = self.take(self.used)
        if survival and np.ptp(kept.age) == 0:
            return Shortfall.ONE_AGE
        views = kept.age if survival else kept.series.of_row
        pairs = np.unique(np.column_stack([kept.year_class, views]), axis=0)
        repeated = np.sum(np.unique(pairs[:, 0], return_counts=True)[1] > 1)
        return Shortfall.FEW_YEAR_CLASSES if repeated < FEWEST_YEAR_CLASSES else None

    def span(self, from_age: int | None = None, to_age: int | None = None) -> tuple[int, int]:
        """The usable ages nearest to those asked for; by default the youngest, and ``SPAN`` on.

        The two differ unless there is only one usable age.
        """
        series = self.series
        ages = np.unique(series.age[series.used])
        if ages.size == 1:
            return int(ages[0]), int(ages[0])
        if from_age is None:
            long = series.age[series.used & (series.years >= FEWEST_YEAR_CLASSES)]
            from_age = int(long.min() if long.size else ages[0])
        starts = ages[:-1] if to_age is None else ages[:-1][ages[:-1] < max(to_age, ages[1])]
        start = int(starts[np.abs(starts - from_age).argmin()])
        ends = ages[ages > start]
        wanted = start + SPAN if to_age is None else to_age
        return start, int(ends[np.abs(ends - wanted).argmin()])
