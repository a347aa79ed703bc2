"""When each row of a survey was seen: its year, age, year class and time of year."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
import pandas as pd

from yearclass import limits
from yearclass.errors import InputError
from yearclass.io.names import playing
from yearclass.io.selection import argument
from yearclass.io.table import Table
from yearclass.stock.ages import first_of_month, read_ages, read_years, since_1970, year_of
from yearclass.stock.doubts import Doubt
from yearclass.stock.months import read_months, read_quarters
from yearclass.words import counted, listing, number

DAYS_A_YEAR = 365.25
DATES, FRACTIONAL = "survey dates", "fractional ages"


@dataclass(frozen=True, eq=False)
class When:
    """A value for each row of a table, NaN where it is missing."""

    year: np.ndarray
    year_class: np.ndarray
    stated_age: np.ndarray
    """As the file gives it, which is what ``--ages`` selects by."""
    timing: np.ndarray
    day: np.ndarray
    """Days since 1970, where there are dates."""
    plus: np.ndarray
    keys: list[str]
    """The columns that tell rows apart."""
    timed_by: str
    """``DATES``, ``FRACTIONAL``, the column of timings, or nothing."""


def read_when(table: Table, surveys: np.ndarray) -> When:
    """From year class and age, from year and age, or from dates with either."""
    age_column, cohort_column = table.find("age"), table.find("year_class")
    nothing = np.full(len(table), np.nan)
    age, plus = _ages(table, age_column, surveys) if age_column else (nothing, nothing > 0)
    whole = not np.any(age % 1 > 0)
    keys = [column for column in (cohort_column, age_column) if column]
    if whole and (dates := _date_columns(table)):
        first, last = (table.dates(dates[end]) for end in (0, -1))
        day = (since_1970(first) + since_1970(last)) / 2
        year = year_of(first + (last - first) // 2)
        if age_column and not cohort_column:
            year = _year_of_ages(table, year, dates[0])
            year_class = year - age
        else:
            year_class = read_years(table, table.require("year_class"))
        age = age if age_column else year - year_class
        timing = np.clip((day - first_of_month(year, 1)) / DAYS_A_YEAR, 0, 1)
        return When(year, year_class, age, timing, day, plus, keys + dates, DATES)
    table.require("age")
    if cohort_column:
        year_class = read_years(table, cohort_column)
        year = year_class + np.floor(age)
    else:
        keys.append(_year_column(table))
        year = read_years(table, keys[-1])
        year_class = year - np.floor(age)
        table.note("The year class is the year less the whole years of age.")
    if not whole:
        return When(year, year_class, age, age % 1, nothing, plus, keys, FRACTIONAL)
    column, timing = _timing(table)
    keys += [column] if column else []
    return When(year, year_class, age, timing, nothing, plus, keys, column)


def _year_of_ages(table: Table, dated: np.ndarray, date_column: str) -> np.ndarray:
    """The file's own year, if it has one. A winter survey that sails in December needs that."""
    if (column := table.find("year")) is None:
        return dated
    stated = read_years(table, column)
    if (far := np.flatnonzero(np.abs(stated - dated) > 1)).size:
        raise InputError(
            f"{table.place(far[0])}: {column} is {stated[far[0]]:.0f}, but {date_column} is in "
            f"{dated[far[0]]:.0f}. Correct one of them, or rename {date_column} if it is not the "
            "date of the survey."
        )
    if np.any(np.abs(stated - dated) == 1):
        table.note(f"Where {date_column} falls in another year, the ages count from {column}.")
    return np.where(np.isnan(stated), dated, stated)


def year_doubts(table: Table, when: When) -> Iterator[Doubt]:
    """A file may state the year, the year class and the age, and the three may not agree."""
    columns = playing("year", [name for name in table.numeric_columns() if name not in when.keys])
    if len(columns) != 1 or when.timed_by in (DATES, FRACTIONAL) or not table.find("year_class"):
        return
    with suppress(InputError):  # The column is not needed, so a fault in it stops nothing.
        stated = table.numbers(table.require("year", columns[0]))
        if (off := np.flatnonzero(np.abs(np.floor(stated) - when.year) > 0)).size:
            row = off[0]
            yield Doubt(
                f"{columns[0]} is not the year class plus the age in {counted(off.size, 'row')}, "
                f"so {stated[row]:.0f} was taken as {when.year[row]:.0f}. Correct them, or delete "
                f"the year classes to go by {columns[0]}."
            )


def _ages(table: Table, column: str, surveys: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    ages, plus = read_ages(table, column)
    # A survey with no ages at all is a biomass index, which assessment programs give the age -1.
    if (unknown := np.isnan(ages) & np.isin(surveys, surveys[~np.isnan(ages)])).any():
        texts = table.text(column)
        for row in np.flatnonzero(unknown).tolist():
            # -9 and -99 mark the fish that were not aged, but -1 may be a slip in counting.
            if re.match(r"-(?!9)\d", texts[row]):
                raise InputError(
                    f"{table.place(row)} has the negative age {texts[row]}. Correct it, or write "
                    "NA if the age is unknown."
                )
    if (old := np.flatnonzero(ages > limits.AGE_SPAN)).size:
        raise InputError(
            f"{table.place(old[0])} has the age {number(ages[old[0]])}, past the limit of "
            f"{limits.AGE_SPAN}. Give ages in years."
        )
    return ages, plus


def _year_column(table: Table) -> str:
    if column := table.find("year"):
        return column
    raise InputError(
        f"{table.name} has no column for the year class or for the year of the survey. Name one "
        "with --column year_class=NAME or --column year=NAME."
    )


def _date_columns(table: Table) -> list[str]:
    if date := table.find("date"):
        return [date]
    ends = [table.find(f"{end}_date", aliases=[end]) for end in ("start", "end")]
    return [end for end in ends if end] if all(ends) else []


def _timing(table: Table) -> tuple[str, np.ndarray]:
    """Its column and the fraction of the year, as stated or as mid-month or mid-quarter."""
    if column := table.find("timing"):
        timing = table.numbers(column)
        if (late := np.flatnonzero(timing > 1)).size:
            raise InputError(
                f"{table.place(late[0])}: {column} is {number(timing[late[0]])}, but a timing is a "
                "fraction of the year, from 0 to 1. Correct it, or if these are months, pass "
                f"--column {argument('month', column)}."
            )
        return column, timing
    if column := table.find("month"):
        table.note(f"Each survey was timed at the middle of its {column}.")
        return column, (read_months(table, column) - 0.5) / 12
    if column := table.find("quarter"):
        table.note(f"Each survey was timed at the middle of its {column}.")
        return column, (read_quarters(table, column) - 0.5) / 4
    return "", np.full(len(table), np.nan)


def by_quarter(table: Table, surveys: np.ndarray, when: When) -> np.ndarray:
    """A survey that is made in several quarters of a year is a survey for each, as in DATRAS."""
    if not when.timed_by or when.timed_by != table.find("quarter"):
        return surveys
    quarters = pd.Series(when.timing * 4 + 0.5)
    repeated = (quarters.groupby([surveys, when.year]).transform("nunique") > 1).to_numpy()
    split = np.isin(surveys, surveys[repeated]) & quarters.notna().to_numpy()
    if not split.any():
        return surveys
    named = surveys.copy()
    named[split] = [
        f"{s} Q{q:.0f}".strip() for s, q in zip(surveys[split], quarters[split], strict=True)
    ]
    table.note(f"Each quarter is a survey of its own: {listing(dict.fromkeys(named[split]))}.")
    return named
