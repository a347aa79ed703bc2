"""Each row's year class and age, from whichever columns the table has."""

from __future__ import annotations

import datetime
import re
from dataclasses import dataclass

import numpy as np

from yearclass import limits
from yearclass.errors import InputError
from yearclass.io.table import Table
from yearclass.result import Check
from yearclass.words import number

_DAYS_A_YEAR = 365.25


@dataclass(frozen=True, eq=False)
class Ages:
    """A value for each row, NaN where it is missing."""

    year_class: np.ndarray
    age: np.ndarray
    """Years since hatching."""
    stated: np.ndarray
    """The age as the file gives it, which is what ``--ages`` selects by."""
    plus: np.ndarray
    keys: list[str]
    check: Check


def hatching_day(hatch: str | None) -> tuple[int, int] | None:
    """``"04-01"`` as its month and day."""
    if hatch is None:
        return None
    match = re.fullmatch(r"\s*(\d{1,2})-(\d{1,2})\s*", str(hatch))
    try:
        day = datetime.date(2001, *map(int, match.groups() if match else (0, 0)))
    except ValueError:
        raise InputError(
            f"--hatch is {hatch!r}. Give the month and the day, as in 04-01 for 1 April."
        ) from None
    return day.month, day.day


def read_ages(table: Table, timing: float | None, hatch: tuple[int, int] | None) -> Ages:
    """From year class and age, from year and age, or from dates and a day of hatching."""
    age_column, cohort_column = table.find("age"), table.find("year_class")
    stated, plus = np.full(len(table), np.nan), np.zeros(len(table), bool)
    if age_column:
        stated, plus = _stated_ages(table, age_column)
    whole = not np.any(stated % 1 > 0)
    keys = [column for column in (cohort_column, age_column) if column]
    date_columns = _date_columns(table) if whole else []
    if hatch and not date_columns:
        raise InputError(
            f"--hatch needs survey dates, with year classes or whole ages, and {table.name} has "
            "none. Name the dates with --column date=NAME, or leave out --hatch."
        )
    if timing is not None and (date_columns or not whole):
        raise InputError(
            f"--timing is added to whole ages, but {table.name} has "
            f"{'survey dates' if date_columns else 'fractional ages'}. Leave out --timing."
        )
    if not (age_column or date_columns):
        table.require("age")
    if date_columns:
        first, last = (table.dates(date_columns[end]) for end in (0, -1))
        days = (_since_1970(first) + _since_1970(last)) / 2
        if age_column and not cohort_column:
            middle = first + (last - first) // 2
            year_class = 1970 + _since_1970(middle.astype("datetime64[Y]")) - stated
        else:
            year_class = _years(table, table.require("year_class"))
        age, check = _from_dates(table, days, year_class, hatch)
        stated = stated if age_column else age
        return Ages(year_class, age, stated, plus, keys + date_columns, check)
    if cohort_column:
        year_class = _years(table, cohort_column)
    else:
        keys.append(_year_column(table))
        year_class = _years(table, keys[-1]) - np.floor(stated)
        table.note("The year class is the year less the whole years of age.")
    if whole and timing is None and (column := table.find("timing")):
        check = Check("ages", True, "Age is the whole age plus the survey's timing in the year.")
        return Ages(
            year_class, stated + table.numbers(column), stated, plus, [*keys, column], check
        )
    check = Check("ages", True, "Ages are taken as given, in years since hatching.")
    if timing is not None:
        check = Check("ages", True, f"Age is the whole age plus {number(timing)}.")
    elif whole and np.any(stated == 0):
        timing = 0.5
        check = Check(
            "ages",
            False,
            "Ages are whole and start at 0, but the model needs the time since hatching, so half a "
            "year was added to each. That moves the shape and the age that survival runs from. "
            "Give the real fraction with --timing.",
        )
    return Ages(year_class, stated + (timing or 0), stated, plus, keys, check)


def _stated_ages(table: Table, column: str) -> tuple[np.ndarray, np.ndarray]:
    ages, plus = table.ages(column)
    if table.kind != "tuning" and np.isnan(ages).any():
        texts = table.text(column)
        for row in np.flatnonzero(np.isnan(ages)).tolist():
            if re.match(r"-\d", texts[row]):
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


def _years(table: Table, column: str) -> np.ndarray:
    years = table.integers(column)
    known = years[~np.isnan(years)]
    if known.size and (np.ptp(known) > limits.YEAR_SPAN or known.max() > 9999):
        raise InputError(
            f"In {table.name}, {column} runs from {known.min():.0f} to {known.max():.0f}. The "
            f"limit is a span of {limits.YEAR_SPAN:,} four-digit years. Correct the mistyped year."
        )
    return years


def _date_columns(table: Table) -> list[str]:
    if date := table.find("date"):
        return [date]
    ends = [table.find(f"{end}_date", aliases=[end]) for end in ("start", "end")]
    return [end for end in ends if end] if all(ends) else []


def _since_1970(times: np.ndarray) -> np.ndarray:
    return np.where(np.isnat(times), np.nan, times.astype(np.int64))


def _from_dates(
    table: Table, days: np.ndarray, year_class: np.ndarray, hatch: tuple[int, int] | None
) -> tuple[np.ndarray, Check]:
    month, day = hatch or (4, 1)
    months = (np.nan_to_num(year_class).astype(np.int64) - 1970) * 12 + month - 1
    hatched = _since_1970(months.astype("datetime64[M]").astype("datetime64[D]")) + day - 1
    age = np.where(np.isnan(year_class), np.nan, (days - hatched) / _DAYS_A_YEAR)
    if (early := np.flatnonzero(age <= 0)).size:
        raise InputError(
            f"{table.place(early[0])} is dated no later than the hatching of the "
            f"{year_class[early[0]]:.0f} year class on {month:02}-{day:02}, which gives a negative "
            "age or none. Correct the date or the year class, or set the day with --hatch MM-DD."
        )
    if hatch:
        return age, Check("ages", True, f"Ages run from hatching on {month:02}-{day:02} (MM-DD).")
    return age, Check(
        "ages",
        False,
        "No day of hatching was given, so ages run from 1 April, as for Norwegian spring-spawning "
        "herring. That moves the shape and every age quoted. Give your stock's with --hatch MM-DD.",
    )
