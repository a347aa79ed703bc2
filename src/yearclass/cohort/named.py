"""A stock's rows as the cohort model takes them, with the names and checks that go with them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np
import pandas as pd

from yearclass import limits
from yearclass.cohort.indices import (
    FEWEST_YEAR_CLASSES,
    FEWEST_YEARS,
    MANY_ZEROS,
    MOST_ZEROS,
    Indices,
    Shortfall,
)
from yearclass.errors import InputError
from yearclass.result import CAUTION, NOTE, SERIOUS, Check
from yearclass.stock.abundance import Abundance
from yearclass.stock.when import DATES
from yearclass.words import counted, listing, percent, spans

UNNAMED = "the survey"
SHORTFALLS = {
    Shortfall.NO_SERIES: f"No survey has {FEWEST_YEARS} years of one age without many zeros",
    Shortfall.FEW_YEAR_CLASSES: f"Fewer than {FEWEST_YEAR_CLASSES} year classes were seen twice",
    Shortfall.ONE_AGE: "Only one age was surveyed often enough",
}
_SAME_SD = 0.05
_CELL = ["survey", "age", "year_class"]


def _cells(rows: Abundance) -> pd.DataFrame:
    """Each row's survey, whole age and year class. Dates alone give the age in calendar years."""
    by_calendar = rows.timed_by == DATES and not rows.table.find("age")
    age = rows.year - rows.year_class if by_calendar else rows.age
    cells = pd.DataFrame({"survey": rows.survey, "age": age, "year_class": rows.year_class})
    return cells.astype({"age": int, "year_class": int})


def once_a_year(rows: Abundance) -> bool:
    """Whether each survey, as a rule, sees a year class once at each whole age."""
    repeated = _cells(rows).groupby(_CELL).size() > 1
    return not (repeated.groupby(["survey", "age"]).mean() > 0.5).any()


@dataclass(frozen=True, eq=False)
class Named:
    """One value for each survey, age and year, in that order, and the name of each survey."""

    indices: Indices
    abundance: np.ndarray
    names: np.ndarray
    rows: Abundance
    of_row: np.ndarray
    """The position among ``indices`` of each of the ``rows``."""
    unvarying: Abundance
    """Rows set aside, since a series that never changes would pass for one without error."""

    @classmethod
    def of(cls, rows: Abundance) -> Named:
        """Where a survey saw a year class twice at one age, the two values are averaged."""
        cells = _cells(rows)
        series = pd.Series(rows.value).groupby([cells.survey, cells.age])
        same = series.transform("min") == series.transform("max")
        constant = (same & (series.transform("size") >= FEWEST_YEARS)).to_numpy()
        unvarying, rows, cells = rows.take(constant), rows.take(~constant), cells[~constant].copy()
        order = _youngest_first(cells.assign(value=rows.value))
        cells["survey"] = pd.Index(order).get_indexer(cells.survey)
        cells = cells.assign(
            timing=rows.exact_age - cells.age, value=rows.value, variance=rows.log_variance
        )
        grouped = cells.groupby(_CELL)
        means, count = grouped.mean().reset_index(), grouped.size().to_numpy()
        with np.errstate(divide="ignore"):
            logs = np.log(means.value.to_numpy())
        indices = Indices(
            survey=means.survey.to_numpy(),
            year=(means.year_class + means.age).to_numpy(),
            age=means.age.to_numpy(),
            timing=means.timing.to_numpy(),
            log_index=logs,
            variance=means.variance.to_numpy() / count,
        )
        names = np.array([name or UNNAMED for name in order], object)
        return cls(
            indices, means.value.to_numpy(), names, rows, grouped.ngroup().to_numpy(), unvarying
        )

    def record_left_out(self) -> None:
        """Add what the model averages or cannot use to the record of how the file was read."""
        if repeats := int(np.sum(np.bincount(self.of_row) > 1)):
            self.rows.table.note(
                f"In {counted(repeats, 'case')} a survey saw a year class more than once at one "
                "age. The cohort model takes the mean."
            )
        every = np.ones(len(self.unvarying), bool)
        self.unvarying.without(every, "an age at which a survey has the same value every year")
        self.rows.without(self.indices.zero[self.of_row], "zero abundance")
        reason = "an age with too few years, or too many zeros, for the cohort model"
        self.rows.without(~self.indices.used[self.of_row], reason)

    def series_in_words(self, which: np.ndarray, most: int = 12) -> str:
        """``Trawl at ages 0-1 and Acoustic at age 5``, for a mask of the series."""
        series, parts = self.indices.series, []
        for survey in np.unique(series.survey[which]):
            ages = series.age[which & (series.survey == survey)]
            parts.append(
                f"{self.names[survey]} at {'age' if ages.size == 1 else 'ages'} {spans(ages)}"
            )
        return listing(parts, most=most)

    def checks(self, ages: Sequence[int]) -> list[Check]:
        """On copies, zeros and series left out, for an answer that rests on these ages."""
        return [self._copies(), self._zeros(ages), self._left_out()]

    def _copies(self) -> Check:
        """One survey under two names agrees with itself, and would pass for one without error."""
        data = self.indices.take(self.indices.used)
        logs = pd.Series(data.log_index, [data.age, data.year, data.survey]).unstack()
        for first, second in combinations(logs, 2):
            ratio = (logs[first] - logs[second]).groupby(level=0).agg(["count", "std"])
            same = (ratio["count"] >= FEWEST_YEAR_CLASSES) & (ratio["std"] < _SAME_SD)
            if same.any():
                message = (
                    f"{self.names[first]} and {self.names[second]} are near copies at age "
                    f"{spans(ratio.index[same])}, so their error is taken for real change. Keep "
                    "one of them, with --survey."
                )
                return Check("copies", False, message, SERIOUS)
        return Check("copies", True, "No survey is a copy of another.")

    def _zeros(self, ages: Sequence[int]) -> Check:
        series = self.indices.series
        if not series.zeros.any():
            return Check("zeros", True, "No abundance is zero.")
        counts = (
            f"Abundance is zero in {series.zeros.sum():,} of {series.of_row.size:,} values, which "
            "have no logarithm and are left out."
        )
        if not series.many_zeros.any():
            return Check(
                "zeros",
                False,
                f"{counts} They are too few at any fitted age to bias the answer.",
                NOTE,
            )
        # Zeros can change the answer at an age where no sounder series outweighs them.
        spoilt, fitted = (
            np.bincount(series.age, x)[series.age] for x in (series.many_zeros, series.used)
        )
        within = np.isin(series.age, ages)
        if (grave := series.many_zeros & within & (2 * spoilt > fitted)).any():
            message = (
                f"Zeros are common at age {spans(series.age[grave])} "
                f"({series.zeros[grave].sum()} of {np.sum(grave[series.of_row])} values), which "
                "makes weak year classes look stronger. Compare with --ages that have fewer."
            )
            return Check("zeros", False, message, SERIOUS)
        message = (
            f"{counts} They are over {percent(MANY_ZEROS)} of the values of "
            f"{self.series_in_words(series.many_zeros)}, where weak year classes therefore read "
            "too high, and the error too low."
        )
        return Check("zeros", False, message, CAUTION)

    def _left_out(self) -> Check:
        series = self.indices.series
        sparse = series.zero_share > MOST_ZEROS
        sentences = [
            f"The cohort model leaves out {self.series_in_words(which)}, {why}."
            for which, why in (
                (sparse, f"where over {percent(MOST_ZEROS)} of the values are zero"),
                (~series.used & ~sparse, f"with fewer than {FEWEST_YEARS} years of values"),
            )
            if which.any()
        ]
        if count := len(self.unvarying):
            sentences.append(f"The model cannot use {count} values of series that never change.")
        message = " ".join(sentences) or "Every survey has enough years at each of its ages."
        return Check("series_left_out", not sentences, message, NOTE)


def _youngest_first(cells: pd.DataFrame) -> list[str]:
    """The surveys, in an order that their names, their units and the order of rows do not move."""
    logs = np.log(cells.value.where(cells.value > 0))
    keys = (
        cells.assign(logs=logs)
        .groupby("survey")
        .agg(
            age=("age", "min"),
            first=("year_class", "min"),
            rows=("age", "size"),
            spread=("logs", "std"),
        )
    )
    if len(keys) > limits.SURVIVAL_SURVEYS:
        raise InputError(
            f"There are {len(keys):,} surveys, past the limit of {limits.SURVIVAL_SURVEYS}. The "
            "survey column should name series that repeat over the years, and not single cruises. "
            "For survival, --same-catchability puts them all on one scale."
        )
    return list(keys.sort_values(list(keys.columns), kind="stable").index)
