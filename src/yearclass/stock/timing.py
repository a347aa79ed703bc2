"""The exact age of each row, for the models that need the time between surveys."""

import datetime
import re
from dataclasses import replace

import numpy as np
import pandas as pd

from yearclass.errors import InputError
from yearclass.result import CAUTION, NOTE, Check
from yearclass.stock.abundance import Abundance
from yearclass.stock.ages import first_of_month
from yearclass.stock.when import DATES, DAYS_A_YEAR, FRACTIONAL
from yearclass.words import listing, number

_MID_YEAR = 0.5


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


def timed(
    rows: Abundance, timing: float | None = None, hatch: tuple[int, int] | None = None
) -> tuple[Abundance, Check]:
    """The rows with an ``exact_age`` for each, and the check that says how it was come by."""
    if hatch and rows.timed_by != DATES:
        raise InputError(
            f"--hatch needs survey dates, with year classes or whole ages, and {rows.table.name} "
            "has none. Name the dates with --column date=NAME, or leave out --hatch."
        )
    if timing is not None and rows.timed_by in (DATES, FRACTIONAL):
        raise InputError(
            f"--timing is added to whole ages, but {rows.table.name} has {rows.timed_by}. Leave "
            "out --timing."
        )
    if rows.timed_by == DATES:
        return _from_hatching(rows, hatch)
    if rows.timed_by == FRACTIONAL:
        return rows, Check("ages", True, "Ages are taken as given, in years since hatching.")
    timings, check = _timings(rows, timing)
    return replace(rows, timing=timings, exact_age=rows.age + timings), check


def _timings(rows: Abundance, given: float | None) -> tuple[np.ndarray, Check]:
    counted = ~np.isnan(rows.stated_age + rows.value)
    # A year without a timing takes the usual one of its survey.
    usual = pd.Series(rows.timing).groupby(rows.survey).transform("median").to_numpy()
    timings = np.where(np.isnan(rows.timing), usual, rows.timing)
    untimed = counted & np.isnan(timings)
    some_timed = bool(np.any(counted & ~untimed))
    names = listing(map(repr, dict.fromkeys(rows.survey[untimed])), most=4)
    if given is not None and some_timed and untimed.any():
        message = f"Age is the whole age plus the survey's timing, or {number(given)} for {names}."
        return np.where(untimed, given, timings), Check("ages", True, message)
    if given is not None:
        message = f"Age is the whole age plus {number(given)}."
        return np.full(len(rows), given), Check("ages", True, message)
    if some_timed and untimed.any():
        message = (
            f"The file gives no timing for {names}, so the middle of the year was assumed. Give "
            "the real fraction of the year with --timing."
        )
        return np.where(untimed, _MID_YEAR, timings), Check("ages", False, message, CAUTION)
    if some_timed:
        if gaps := int(np.sum(counted & np.isnan(rows.timing))):
            message = (
                f"{gaps:,} of the rows have no timing, and were given their survey's usual one."
            )
            return timings, Check("ages", False, message, NOTE)
        message = "Age is the whole age plus the survey's timing in the year."
        return timings, Check("ages", True, message)
    if np.any(rows.stated_age == 0):
        message = (
            "Ages are whole and start at 0, and the file gives no timing, so half a year was added "
            "to each. That moves the age that survival runs from. Give the real fraction of the "
            "year with --timing."
        )
        return np.full(len(rows), _MID_YEAR), Check("ages", False, message, CAUTION)
    several = len(set(rows.survey[counted])) > 1
    remedy = "Give each survey's in a column named timing" if several else "Give it with --timing"
    message = (
        "The file gives no timing, so each age was taken as exact, as on 1 January. "
        f"{remedy}, as a fraction of the year."
    )
    return np.zeros(len(rows)), Check("ages", False, message, CAUTION if several else NOTE)


def _from_hatching(rows: Abundance, hatch: tuple[int, int] | None) -> tuple[Abundance, Check]:
    month, day = hatch or (4, 1)
    hatched = first_of_month(rows.year_class, month) + day - 1
    age = (rows.day - hatched) / DAYS_A_YEAR
    if (early := np.flatnonzero(age <= 0)).size:
        raise InputError(
            f"{rows.table.place(rows.rows[early[0]])} is dated no later than the hatching of the "
            f"{rows.year_class[early[0]]:.0f} year class on {month:02}-{day:02}, which gives a "
            "negative age or none. Correct the date or the year class, or set the day with --hatch "
            "MM-DD."
        )
    stated = rows.stated_age if rows.table.find("age") else age
    rows = replace(rows, exact_age=age, stated_age=np.where(np.isnan(age), np.nan, stated))
    if hatch:
        return rows, Check("ages", True, f"Ages run from hatching on {month:02}-{day:02} (MM-DD).")
    return rows, Check(
        "ages",
        False,
        "No day of hatching was given, so ages run from 1 April, as for Norwegian spring-spawning "
        "herring. That moves the shape and every age quoted. Give your stock's with --hatch MM-DD.",
        CAUTION,
    )
