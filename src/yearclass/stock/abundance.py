"""Abundance by survey, year and age."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields, replace

import numpy as np
import pandas as pd

from yearclass.errors import InputError
from yearclass.io.names import ALIASES, playing, playing_any, tokens
from yearclass.io.selection import argument
from yearclass.io.table import Table
from yearclass.stock import uncertainty
from yearclass.stock.ages import outside
from yearclass.stock.doubts import Doubt, noted
from yearclass.stock.indices import is_label
from yearclass.stock.proportions import of_proportions
from yearclass.stock.when import by_quarter, read_when, year_doubts
from yearclass.words import listing, suggestion

EVERY_AGE = (0.0, np.inf)
_LEAST_ZEROS = 3
"""An age or a year with this many values, all zero, was not measured."""
_SELDOM = 0.1
"""A survey seldom has zeros if they are less than this share of its other values."""


@dataclass(frozen=True, eq=False)
class Abundance:
    """Each array has an entry for each row. Zeros are kept, and NaN is what the file lacks."""

    survey: np.ndarray
    """Its name; empty if the file names none."""
    year: np.ndarray
    year_class: np.ndarray
    stated_age: np.ndarray
    timing: np.ndarray
    """The fraction of the year at which the survey was made."""
    exact_age: np.ndarray
    """The whole age plus the timing, until ``timed`` fills its gaps or counts from hatching."""
    day: np.ndarray
    plus: np.ndarray
    value: np.ndarray
    cv: np.ndarray
    rows: np.ndarray
    """The position of each in ``table``."""
    table: Table
    column: str
    error: uncertainty.Errors | None
    keys: Sequence[str]
    timed_by: str
    proportions: Sequence[str]
    """The surveys whose values are shares of each year's total, and so are no abundance."""
    doubts: Sequence[Doubt]
    """About the years, the errors, and any effort that was not used."""

    def __len__(self) -> int:
        return len(self.rows)

    @property
    def age(self) -> np.ndarray:
        """In whole years."""
        return np.floor(self.stated_age)

    @property
    def log_variance(self) -> np.ndarray:
        """The stated error variance of log abundance, ln(1 + CV^2)."""
        return np.log1p(self.cv**2)

    def take(self, which: np.ndarray) -> Abundance:
        """Some of the rows, by a mask or by their positions."""
        arrays = {f.name: getattr(self, f.name) for f in fields(self) if f.type == "np.ndarray"}
        return replace(self, **{name: values[which] for name, values in arrays.items()})

    def without(self, mask: np.ndarray, reason: str) -> Abundance:
        """The other rows. The table's record says why these were left out."""
        self.table.leave_out(np.isin(np.arange(len(self.table)), self.rows[mask]), reason)
        return self.take(~mask)

    def chosen(
        self, surveys: Sequence[str] = (), ages: tuple[float, float] = EVERY_AGE
    ) -> Abundance:
        """The rows that ``--survey`` and ``--ages`` ask for."""
        kept = self
        if surveys:
            kept = kept.without(~np.isin(kept.survey, self._named(surveys)), "another survey")
        aged = np.isin(kept.survey, kept.survey[~np.isnan(kept.stated_age)])
        kept = kept.without(~aged, "a biomass index, which has no ages")
        return kept.without(outside(kept.stated_age, ages), "outside --ages")

    def usable(self) -> Abundance:
        """The rows that belong to one year class and have a value, each of them once."""
        kept = self.without(self.plus & ~np.isnan(self.value), "a plus group, which mixes cohorts")
        kept = kept.without(np.isnan(kept.stated_age + kept.year_class), "no age or no year")
        kept = kept.without(np.isnan(kept.value), "no abundance")
        self.table.require_unique(self.keys, kept.rows)
        by_age = pd.Series(kept.value).groupby([kept.survey, kept.age])
        never = (by_age.transform("max") == 0) & (by_age.transform("size") >= _LEAST_ZEROS)
        kept = kept.without(never.to_numpy(), "an age that the survey never caught")
        if self.table.vouched(self.column):
            return kept
        reason = "zero at every age, taken for a year without a survey; --missing none keeps them"
        return kept.without(kept._unsurveyed(), reason)

    def _unsurveyed(self) -> np.ndarray:
        """The years with nothing at any age, of a survey that otherwise seldom has a zero."""
        by_year = pd.Series(self.value).groupby([self.survey, self.year])
        empty = (by_year.transform("max") == 0) & (by_year.transform("size") >= _LEAST_ZEROS)
        zero = pd.Series(self.value == 0, dtype=float).mask(empty)
        return (empty & (zero.groupby(self.survey).transform("mean") < _SELDOM)).to_numpy()

    def frame(self) -> pd.DataFrame:
        """The tidy table, which every analysis reads back as it is."""
        return pd.DataFrame(
            {
                "survey": np.where(self.survey == "", "survey", self.survey),
                "year": pd.array(self.year, "Int64"),
                "age": pd.array(self.age, "Int64"),
                "timing": self.timing,
                "year_class": pd.array(self.year_class, "Int64"),
                "plus_group": self.plus,
                "abundance": self.value,
                "cv": self.cv,
            }
        )

    def _named(self, wanted: Sequence[str]) -> list[str]:
        known, file = [name for name in dict.fromkeys(self.survey) if name], self.table.name
        if not known:
            raise InputError(
                f"--survey was given, but {file} names no surveys. Leave it out, or name their "
                "column with --column survey=NAME."
            )
        chosen = []
        for text in (" ".join(str(name).split()) for name in wanted):
            found = [name for name in known if name == text]
            found = found or [name for name in known if name.casefold() == text.casefold()]
            found = found or [name for name in known if name[:-1] == f"{text} Q"]
            if not found:
                raise InputError(f"{file} has no survey {text!r}. {suggestion(text, known)}")
            chosen += found
        return chosen


def read_abundance(table: Table, column: str | None = None, errors: bool = True) -> Abundance:
    """Every row of a table by age, whether long, wide, transposed or a Lowestoft file.

    The result's ``table`` is the long form, which holds the record of how the file was read.
    """
    table = table.long()
    survey_column = table.find("survey")
    surveys = np.array(table.text(survey_column) if survey_column else [""] * len(table), object)
    _require_names(table, surveys)
    when = read_when(table, surveys)
    surveys = by_quarter(table, surveys, when)
    column = table.require("abundance", column or table.find("abundance") or _unnamed(table))
    values = table.numbers(column, by=survey_column)  # Each survey has a unit of its own.
    error = _error(table, column, when.stated_age) if errors else None
    of_errors = uncertainty.abundance_doubts(error, column, values) if error else ()
    return Abundance(
        survey=surveys,
        year=when.year,
        year_class=when.year_class,
        stated_age=when.stated_age,
        timing=when.timing,
        exact_age=np.floor(when.stated_age) + when.timing,
        day=when.day,
        plus=when.plus,
        value=values,
        cv=error.cv(values) if error else np.full(len(table), np.nan),
        rows=np.arange(len(table)),
        table=table,
        column=column,
        error=error,
        keys=[*when.keys, *filter(None, [survey_column])],
        timed_by=when.timed_by,
        proportions=of_proportions(surveys, when.year, values),
        doubts=noted(table, [*year_doubts(table, when), *of_errors, *_of_effort(table, column)]),
    )


def _require_names(table: Table, surveys: np.ndarray) -> None:
    """A merged cell has its text in its first row only, so the surveys would run together."""
    named = np.flatnonzero(surveys != "")
    if named.size and 2 * named.size < surveys.size and np.any(np.diff(named) > 1):
        raise InputError(
            f"{table.place(int(np.argmax(surveys == '')))} names no survey, and nor do most rows, "
            "as happens with merged cells. Write the survey's name in every row."
        )


def _error(table: Table, column: str, ages: np.ndarray) -> uncertainty.Errors | None:
    """From a column for each age, as a wide table may have, or else from one for all."""
    by_age = uncertainty.read_errors_by_age(table, ages)
    stated = uncertainty.errors_of(table, column, ALIASES["abundance"].split(","))
    return by_age or uncertainty.read_error(table, stated, column)


def _of_effort(table: Table, column: str) -> Iterator[Doubt]:
    """A tuning fleet that is copied to a table keeps its effort beside undivided catches."""
    if {"cpue", "index", "per"}.intersection(tokens(column)):
        return
    for name in playing("effort", table.numeric_columns()):
        if len(set(table.text(name)) - {""}) > 1:
            yield Doubt(
                f"{name} varies, and was not used. If the values are catches, divide them by it. "
                "If they are already per unit of effort, delete that column."
            )


def _unnamed(table: Table) -> str | None:
    """A column named value. If just one other could be the abundance, the user is asked."""
    if value := table.find("value"):
        return value
    taken = [*table.reading().columns, *uncertainty.error_columns(table)]
    others = [name for name in table.numeric_columns() if name not in taken and not is_label(name)]
    sized = playing_any(("length", "weight"), others)
    if len(others) == 1 and not sized:
        raise InputError(
            f"No column of {table.name} is named as the abundance. If that is {others[0]}, pass "
            f"--column {argument('abundance', others[0])}."
        )
    return None


def proportions_text(abundance: Abundance) -> str:
    """The plain statement that some surveys hold shares."""
    named = [repr(name) for name in abundance.proportions if name]
    whose = f"{listing(named)} in {abundance.table.name}" if named else abundance.table.name
    return (
        f"Each year of {whose} sums to 1 (or 100%), so these are proportions at age, not abundance."
    )
