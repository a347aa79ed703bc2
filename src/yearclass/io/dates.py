"""Text and spreadsheet serial numbers to dates."""

import re
from collections.abc import Sequence
from datetime import date, timedelta

import numpy as np

from yearclass.io.cells import NUMBER, Cells, text_of
from yearclass.io.numerals import BadCell, first
from yearclass.io.vocabulary import MONTHS

_TIME = r"(?:[ T]+\d\d?:\d\d[\d:.]* ?(?:[AP]M|Z|UTC|[-+]\d\d:?\d\d)?)?"
_YEAR_FIRST = re.compile(rf"(\d{{4}})[-/.](\d\d?)[-/.](\d\d?){_TIME}|(\d{{4}})(\d\d)(\d\d)", re.A)
_YEAR_LAST = re.compile(rf"(\d\d?)[-/.] ?(\d\d?)[-/.] ?(\d{{4}}){_TIME}", re.A)
_NAMED = re.compile(r"(?:(\d\d?)[-. ]*([a-z]{3,9})|([a-z]{3,9})\.? (\d\d?))[-,. ]+(\d{4})", re.A)
_STAMP = re.compile(
    r"(?P<year>1[6-9]\d\d|2[01]\d\d)(?:[-/M]?(?P<padded>0[1-9]|1[0-2])|[-/](?P<bare>[1-9]))", re.A
)
_SERIAL = re.compile(r"([1-7]\d{4})(?:[.,]\d+)?", re.A)


def _valid(year: str, month: str | int, day: str) -> date | None:
    try:
        return date(int(year), int(month), int(day))
    except ValueError:
        return None


def _readings(text: str) -> tuple[date | None, date | None]:
    """The date if days come before months, and the date if they come after."""
    if match := _YEAR_LAST.fullmatch(text):
        one, two, year = match.groups()
        return _valid(year, two, one), _valid(year, one, two)
    found = None
    if match := _YEAR_FIRST.fullmatch(text):
        found = _valid(*filter(None, match.groups()))
    elif match := _SERIAL.fullmatch(text):
        found = date(1899, 12, 30) + timedelta(int(match[1]))
    elif match := _NAMED.fullmatch(text.lower()):
        months = [i for i, name in enumerate(MONTHS, 1) if name.startswith(match[2] or match[3])]
        found = _valid(match[5], months[0], match[1] or match[4]) if months else None
    return found, found


def parse(column: Cells) -> tuple[np.ndarray, str | None]:
    """The dates of a compact column, NaT where missing, and what had to be settled."""
    texts = [text_of(value) for value in column.values]
    both = np.array([_readings(text) for text in texts], "datetime64[D]").reshape(-1, 2)
    day_first, month_first = both[column.codes].T
    by_day, by_month = ~np.isnat(day_first), ~np.isnat(month_first)
    if (bad := (column.kinds >= NUMBER) & ~by_day & ~by_month).any():
        raise BadCell(first(bad), "is not a date with its full year. Write it as in 1990-01-31.")
    days, months = by_day & ~by_month, by_month & ~by_day
    if days.any() and months.any():
        raise BadCell(
            first(months),
            f"has the month first, but {column.at(first(days))!r} has the day first. "
            "Write the dates as in 1990-01-31.",
        )
    if months.any():
        return month_first, "the month before the day"
    if days.any():
        return day_first, "the day before the month"
    if (differs := by_day & (day_first != month_first)).any():
        at = first(differs)
        raise BadCell(
            at,
            f"could be {day_first[at]} or {month_first[at]}, and no other date in the column says "
            "which. Write the dates as in 1990-01-31.",
        )
    return day_first, "Excel's day numbers" if any(map(_SERIAL.fullmatch, texts)) else None


def stamped_months(texts: Sequence[str]) -> np.ndarray | None:
    """Months since the year 0, if the times are written as 199401, 1994-01, 1994/1 or 1994M01.

    A text without a digit is NaN. Split years, as in 2003/04 and 2004/05, are not months.
    """
    stamps = [_STAMP.fullmatch(text) for text in texts]
    others = "".join(text for text, stamp in zip(texts, stamps, strict=True) if not stamp)
    if not any(stamps) or any(map(str.isdigit, others)):
        return None
    year, month = np.array(
        [(s["year"], s["padded"] or s["bare"]) if s else ("nan", "nan") for s in stamps], float
    ).T
    if np.all(np.isnan(year) | (month == (year + 1) % 100)):
        return None
    return 12 * year + month - 1


def months_in(times: np.ndarray) -> np.ndarray:
    """Months since the year 0, for years with decimals."""
    year = np.floor(times)
    hundredths = np.round(100 * (times - year), 6)
    if set(hundredths[~np.isnan(times)]) == set(range(1, 13)):  # 1994.01 to 1994.12
        return 12 * year + hundredths - 1
    # A monthly series is stamped at the start or the middle of each month. A start may fall just
    # short of its twelfth, as 1994.08 does for February and 1994.16 for March.
    distinct = np.unique(times[~np.isnan(times)])
    monthly = np.all(np.diff(np.floor(12 * distinct + 0.25)) > 0)
    return np.minimum(np.floor(12 * times + (0.25 if monthly else 0)), 12 * year + 11)
