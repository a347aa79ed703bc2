"""Years, ages and plus groups, as every table by age states them."""

import re

import numpy as np

from yearclass import limits
from yearclass.errors import InputError
from yearclass.io.lowestoft import plus_group
from yearclass.io.table import Table

_YES = {"+", "true", "t", "yes", "y"}


def read_years(table: Table, column: str) -> np.ndarray:
    """A column of years or year classes."""
    years = table.integers(column)
    known = years[~np.isnan(years)]
    if known.size and (np.ptp(known) > limits.YEAR_SPAN or known.max() > 9999):
        raise InputError(
            f"In {table.name}, {column} runs from {known.min():.0f} to {known.max():.0f}. The "
            f"limit is a span of {limits.YEAR_SPAN:,} four-digit years. Correct the mistyped year."
        )
    return years


def year_of(dates: np.ndarray) -> np.ndarray:
    """The calendar year of each date, NaN where there is none."""
    return 1970 + since_1970(dates.astype("datetime64[Y]"))


def since_1970(times: np.ndarray) -> np.ndarray:
    """Times as a count of their own unit, NaN where missing."""
    return np.where(np.isnat(times), np.nan, times.astype(np.int64))


def first_of_month(years: np.ndarray, month: int) -> np.ndarray:
    """The first day of a month in each of the years, as days since 1970. NaN stays NaN."""
    months = (np.nan_to_num(years).astype(np.int64) - 1970) * 12 + month - 1
    days = since_1970(months.astype("datetime64[M]").astype("datetime64[D]"))
    return np.where(np.isnan(years), np.nan, days)


def read_ages(table: Table, column: str) -> tuple[np.ndarray, np.ndarray]:
    """Ages, and which rows are a plus group: by ``8+``, by another column, or by a title."""
    ages, plus = table.ages(column)
    if marker := table.find("plus_group", aliases=("plus gp", "plus")):
        return ages, plus | _marked(table, marker, ages)
    if table.kind == "table" and table.titles and not plus.any() and np.any(ages >= 1):
        oldest = int(np.nanmax(ages))
        if any(plus_group(title, oldest) for title in table.titles):
            table.note(f"A title or a note declares a plus group, read as {oldest}+.")
            return ages, ages >= oldest
    return ages, plus


def _marked(table: Table, column: str, ages: np.ndarray) -> np.ndarray:
    """DATRAS indices give the age of the plus group. Other files mark its rows."""
    texts, codes = np.unique(np.array(table.text(column), str), return_inverse=True)
    numbers = np.array([float(t) if re.fullmatch(r"\d+(\.0*)?", t) else np.nan for t in texts])
    if np.any(numbers > 1):
        plus = ages >= np.where(numbers > 0, numbers, np.nan)[codes]
    else:
        plus = (np.isin(np.char.lower(texts), list(_YES)) | (numbers == 1))[codes]
    if plus.any():
        table.note(f"{column} marks a plus group, from age {np.nanmin(ages[plus], initial=999):g}.")
    return plus


def outside(ages: np.ndarray, wanted: tuple[float, float]) -> np.ndarray:
    """Which ages lie outside a range. "0-4" means the age groups, so it takes in a fish of 4.6."""
    youngest, oldest = wanted
    return (ages < youngest) | (ages >= oldest + 1 if oldest % 1 == 0 else ages > oldest)
