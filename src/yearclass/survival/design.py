"""Which cohort was seen at what age, by which survey, and how well. Arrays only."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

_SAME_OCCASION = 0.02  # Years: about a week.
_SAME_SEASON, _WIDEST_SEASON = 0.08, 0.25  # About a month, and three.
_MOST_AGE_CLASSES = 60


@dataclass(frozen=True, eq=False)
class Design:
    """One entry an observation, in order of year class and then age.

    Every cohort needs two different ages. Ages are years since hatching, and above zero. Surveys
    are numbered from 0, and each after the first has its own catchability.
    """

    year_class: np.ndarray
    age: np.ndarray
    weight: np.ndarray
    survey: np.ndarray

    @classmethod
    def balanced(cls, cohorts: int, ages: np.ndarray) -> Design:
        """Consecutive cohorts, each seen at the same ascending ``ages`` with equal weight."""
        age = np.tile(np.asarray(ages, float), cohorts)
        year_class = np.repeat(np.arange(cohorts), len(ages))
        return cls(year_class, age, np.ones(age.size), np.zeros(age.size, int))

    def take(self, rows: np.ndarray) -> Design:
        """The observations where ``rows`` is true."""
        return Design(self.year_class[rows], self.age[rows], self.weight[rows], self.survey[rows])

    @property
    def n(self) -> int:
        """The number of observations."""
        return self.age.size

    @cached_property
    def years(self) -> np.ndarray:
        """The year class of each cohort."""
        return np.unique(self.year_class)

    @cached_property
    def cohort(self) -> np.ndarray:
        """The cohort of each observation, numbered from 0."""
        return np.searchsorted(self.years, self.year_class)

    @cached_property
    def starts(self) -> np.ndarray:
        """Where each cohort's observations start, and then where the last ends."""
        return np.append(np.searchsorted(self.year_class, self.years), self.n).astype(np.int64)

    @property
    def first_age(self) -> np.ndarray:
        """The age at which each cohort was first seen."""
        return self.age[self.starts[:-1]]

    @property
    def last_age(self) -> np.ndarray:
        """The age at which each cohort was last seen."""
        return self.age[self.starts[1:] - 1]

    @cached_property
    def distinct(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The distinct ages, their log ratios to the youngest, and each observation's place."""
        ages, at = np.unique(self.age, return_inverse=True)
        return ages.astype(float), np.log(ages / ages[0]), at.astype(np.uint64)

    @property
    def youngest(self) -> float:
        """The youngest age, from which the fitted curves are reckoned."""
        return float(self.distinct[0][0])

    @property
    def near(self) -> float:
        """How far from an age a survey may lie and still speak for it: at most half a year."""
        return min(0.5, float(np.ptp(self.age)) / 4)

    def late(self, start: float) -> np.ndarray:
        """The cohorts first seen too old to show their mortality from age ``start``.

        Mortality falls as a power of age, so the younger the start, the less delay is allowed.
        """
        return self.first_age > start + min(self.near, start / 2)

    @cached_property
    def surveys(self) -> np.ndarray:
        """A row of indicators for each survey after the first."""
        return (self.survey == np.unique(self.survey)[1:, None]).astype(float)

    @cached_property
    def occasion(self) -> np.ndarray:
        """Numbers the cruises: observations by one survey at one time, which may share an error."""
        time = self.year_class + self.age
        order = np.lexsort((time, self.survey))
        fresh = (np.diff(time[order]) > _SAME_OCCASION) | (np.diff(self.survey[order]) != 0)
        occasion = np.zeros(self.n, int)
        occasion[order[1:]] = np.cumsum(fresh)
        return occasion

    @cached_property
    def age_classes(self) -> np.ndarray:
        """A row of indicators for each age of each survey.

        Where few ages recur, those of a cruise whose dates drift from year to year count as one.
        Failing that, ages are put in bands of equal count.
        """
        ages, _, at = self.distinct
        season = np.cumsum(np.diff(ages, prepend=ages[0]) > _SAME_SEASON)
        narrow = np.max(ages - ages[np.searchsorted(season, season)]) <= _WIDEST_SEASON
        bands = int(np.clip(self.n // (7 * (len(self.surveys) + 1)), 3, 10))
        banded = np.searchsorted(np.quantile(self.age, np.arange(1, bands) / bands), self.age)
        for band in (at.astype(int), season[at] if narrow else banded, banded):
            cell = band + (band.max() + 1) * self.survey
            if np.unique(cell).size <= min(self.n / 3, _MOST_AGE_CLASSES):
                break
        return (cell == np.unique(cell)[:, None]).astype(float)

    def totals(self, values: np.ndarray) -> np.ndarray:
        """Sums by cohort along the last axis."""
        return np.add.reduceat(values, self.starts[:-1], axis=-1)
