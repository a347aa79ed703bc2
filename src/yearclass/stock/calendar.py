"""The year and month of each row of a table of covariates."""

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd

from yearclass.errors import InputError
from yearclass.io.dates import months_in, stamped_months
from yearclass.io.table import Table
from yearclass.stock.ages import read_years, since_1970
from yearclass.stock.covariate import Covariate
from yearclass.stock.months import read_months

_YEAR = re.compile(r"\d{4}([.,]\d*)?")


@dataclass(frozen=True, eq=False)
class Calendar:
    """A year for each row, and a month where it has one; NaN otherwise."""

    year: np.ndarray
    month: np.ndarray
    keys: list[str]
    """The columns that date a row."""

    @property
    def monthly(self) -> bool:
        """Whether any row has a month."""
        return not np.isnan(self.month).all()

    def unique(self, table: Table, rows: np.ndarray) -> np.ndarray:
        """The ``rows`` of one series, once it is sure that no two have the same time."""
        if self._has_months(rows):
            table.require_unique(self.keys, rows & ~np.isnan(self.month))
        else:
            table.require_unique(self.keys[:1], rows)
        return rows

    def _has_months(self, rows: np.ndarray) -> bool:
        """One value a year is an annual series, whichever month it was measured in."""
        dated = rows & ~np.isnan(self.month)
        return np.unique(self.year[dated]).size < dated.sum()

    def placed(self, name: str, rows: np.ndarray, values: np.ndarray, se: np.ndarray) -> Covariate:
        """The ``rows`` of ``values`` on a run of years. The days of a month are averaged."""
        first, last = int(np.nanmin(self.year)), int(np.nanmax(self.year))
        years, place = np.arange(first, last + 1), self.year - first
        if not self._has_months(rows):
            grids = np.full((2, years.size, *values.shape[1:]), np.nan)
            grids[:, place[rows].astype(int)] = values[rows], se[rows]
            return Covariate(name, years, *grids)
        rows = rows & ~np.isnan(self.month + values)
        cell = (12 * place + self.month - 1)[rows].astype(int)
        count, total, variance = (
            np.bincount(cell, weights, 12 * years.size).reshape(-1, 12).astype(float)
            for weights in (None, values[rows], se[rows] ** 2)
        )
        count[count == 0] = np.nan
        return Covariate(name, years, total / count, np.sqrt(variance) / count)


def read_calendar(table: Table) -> Calendar:
    """From a year with perhaps a month and a day, or from dates, or from decimal years."""
    year_column, date_column = table.find("year"), table.find("date", aliases=("time", "yearmonth"))
    month_column = table.find("month", aliases=("mm",)) if year_column else None
    if year_column and month_column:
        day = table.find("day", aliases=("dd",)) or date_column
        keys = [year_column, month_column, *filter(None, [day])]
        found = Calendar(read_years(table, year_column), read_months(table, month_column), keys)
    else:
        if year_column and len(set(table.text(year_column))) == len(table):
            date_column = None
        column = date_column or year_column or table.find("year_class") or table.require("year")
        if column not in (date_column, year_column):
            table.note(f"{column} was read as the year.")
        found = Calendar(*_times(table, column), [column])
    if np.isnan(found.year).all():
        raise InputError(f"{found.keys[0]} in {table.name} holds no year. Give one in each row.")
    table.leave_out(np.isnan(found.year), "no year")
    return found


def _times(table: Table, column: str) -> tuple[np.ndarray, np.ndarray]:
    """The year and the month in a column of stamps, of dates, or of years."""
    codes, texts = pd.factorize(np.array(table.text(column), object))
    in_years = all(_YEAR.fullmatch(text) for text in texts if any(map(str.isdigit, text)))
    if (stamped := stamped_months(texts.tolist())) is not None:
        months = stamped[codes]
    elif column != table.find("year") and not in_years:
        months = 12 * 1970 + since_1970(table.dates(column).astype("datetime64[M]"))
    elif in_years and np.any((times := table.numbers(column)) % 1 > 0):
        table.note(f"{column} was read as years with their months in the decimals.")
        months = months_in(times)
    else:
        return read_years(table, column), np.full(len(table), np.nan)
    return months // 12, months % 12 + 1
