"""The covariates of a file: wide or long, by year, by month or by date."""

from __future__ import annotations

import re

import numpy as np
import pandas as pd

from yearclass.errors import InputError
from yearclass.io import names
from yearclass.io.table import Table
from yearclass.result import CAUTION
from yearclass.stock import error_names, uncertainty
from yearclass.stock.calendar import Calendar, read_calendar
from yearclass.stock.covariate import Covariate
from yearclass.stock.doubts import Doubt, noted
from yearclass.stock.indices import is_label
from yearclass.stock.months import NAMES, WHOLE_YEAR, Season, month_of
from yearclass.words import listing, suggestion

_VARIABLE = ("var", "variable", "name", "indicator", "series", "covariate", "parameter", "index")
_VALUE = "value"


class Covariates:
    """The series of a table. Each is converted when asked for, so an unused one stops nothing."""

    def __init__(self, table: Table) -> None:
        self.table = table
        self.doubts: list[Doubt] = []
        self._calendar: Calendar = read_calendar(table)
        self._errors = uncertainty.error_columns(table)
        self._months = _month_columns(table) if not self._calendar.monthly else {}
        self._measured = [
            name
            for name in table.numeric_columns()
            if name not in (*self._calendar.keys, *self._months, *self._errors)
            and not is_label(name)
        ]
        self._variable = _variable_column(table)
        self._columns = self._series()

    def _series(self) -> dict[str, str]:
        """The name of each series, with its column. The columns of months have no one name."""
        if self._variable:
            value = self.table.require(_VALUE)
            return dict.fromkeys(filter(None, self.table.text(self._variable)), value)
        measured = self._measured
        stem = self.table.stem or _VALUE
        if self._months:
            return {stem: ""} | {name: name for name in measured}
        if len(measured) == 1 and measured[0].casefold() == _VALUE:
            return {stem: measured[0]}
        return {name: name for name in measured}

    @property
    def names(self) -> list[str]:
        """The series, without the columns of errors, years and months."""
        return list(self._columns)

    @property
    def year_column(self) -> str:
        """The column that dates the rows."""
        return self._calendar.keys[0]

    @property
    def row_years(self) -> np.ndarray:
        """The year of each row of the table."""
        return self._calendar.year

    def get(self, given: str, signed: bool = True) -> Covariate:
        """The series that a name means, with its months if it has them.

        The name of a month means that month of the file's only series.
        """
        if (name := self._resolve(given)) is not None:
            return self._read(name, signed)
        month, only = names.month_heading(given), self._only()
        if month and only and (series := self._read(only, signed, month)).monthly:
            return series.season(Season(month, month))
        if names.matching(given, self.table.columns):
            column = self.table.require("covariate", given)
            return self._column(column, column, signed)
        known = [*self.names, *self._months]
        raise InputError(f"{self.table.name} has no column {given!r}. {suggestion(given, known)}")

    def by_year(self, given: str, season: Season | None = None, signed: bool = True) -> Covariate:
        """A value a year: the ``season``'s mean of a monthly series, or else the annual mean."""
        series = self.get(given, signed)
        if series.monthly:
            message = _averaging(given, series, season)
            self.table.note(message)
            self.doubts += [] if season else [Doubt(message, CAUTION)]
            series = series.season(season) if season else series.annual()
        if np.isnan(series.values).all():
            raise InputError(
                f"{given} in {self.table.name} has no year with a value in every month needed. "
                "Choose other --months, or another --effect."
                if self._calendar.monthly or self._months
                else f"{given} in {self.table.name} has no values. Choose another --effect."
            )
        return series

    def frame(self) -> pd.DataFrame:
        """The tidy table: a row for each covariate, year and month that has a value."""
        parts = []
        for name in self.names:
            series = self.get(name)
            months = np.arange(1, 13) if series.monthly else np.array([np.nan])
            columns = {
                "covariate": name,
                "year": np.repeat(series.years, months.size),
                "month": pd.array(np.tile(months, series.years.size), "Int64"),
                "value": series.values.ravel(),
                "se": series.se.ravel(),
            }
            parts.append(pd.DataFrame(columns).dropna(subset="value"))
        if not parts:
            raise InputError(f"{self.table.name} has no numeric column beside its years. Add one.")
        return pd.concat(parts, ignore_index=True)

    def _only(self) -> str | None:
        return self.names[0] if self._months or len(self.names) == 1 else None

    def _resolve(self, given: str) -> str | None:
        found = names.matching(given, self.names)
        if len(found) > 1:
            raise InputError(
                f"In {self.table.name}, {given!r} could mean {listing(map(repr, found), 'or')}. "
                "Give one of these names in full."
            )
        if found or names.month_heading(given) or names.matching(given, self.table.columns):
            return found[0] if found else None
        # The only series of a file also goes by the file's name, or by a word of that or its title.
        text = " ".join([self.table.stem, *self.table.titles[:1], _VALUE, "index"])
        said = {*names.tokens(text), *re.findall(r"[a-z]+", self.table.stem.casefold())}
        if (only := self._only()) is None or not said.issuperset(names.tokens(given) or [""]):
            return None
        if only != self.table.stem and not set(names.tokens(given)) <= set(names.tokens(only)):
            message = f"{given} was taken to mean {only}, the only series of {self.table.name}."
            self.doubts += noted(self.table, [Doubt(message, CAUTION)])
        return only

    def _read(self, name: str, signed: bool, month: int | None = None) -> Covariate:
        if column := self._columns[name]:
            return self._column(name, column, signed)
        rows = self._calendar.unique(self.table, ~np.isnan(self.row_years))
        grid = np.full((len(self.table), 12), np.nan)
        for column, place in self._months.items():
            if month in (None, place):
                values = self.table.numbers(self.table.require("covariate", column), signed=signed)
                grid[:, place - 1] = values
        return self._calendar.placed(name, rows, grid, np.full_like(grid, np.nan))

    def _column(self, name: str, column: str, signed: bool) -> Covariate:
        table, rows = self.table, ~np.isnan(self.row_years)
        column = table.require("covariate", column)
        values = table.numbers(column, signed=signed or bool(self._variable), by=self._variable)
        if self._variable and name != column:
            rows = rows & (np.array(table.text(self._variable), object) == name)
        own = error_names.belonging_to(column, self._errors, self._measured)
        # An sd beside a covariate is its spread over stations or days, and not its error.
        stated = {error: kind for error, kind in own.items() if kind != "sd"}
        error = uncertainty.read_error(table, stated, column, logged=True)
        se = error.sd(values) if error else np.full(len(table), np.nan)
        return self._calendar.placed(name, self._calendar.unique(table, rows), values, se)


def _month_columns(table: Table) -> dict[str, int]:
    """The columns headed by a month's name, or by every number from 1 to 12."""
    named = {name: month for name in table.columns if (month := names.month_heading(name))}
    numbered = {name: month for name in table.columns if (month := month_of(name))}
    found = numbered if sorted(numbered.values()) == list(range(1, 13)) else named
    return found if len(set(found.values())) == len(found) > 1 else {}


def _variable_column(table: Table) -> str | None:
    """In the long form, the column of text that says which covariate each value belongs to."""
    if not (table.chosen(_VALUE) or names.playing(_VALUE, table.columns)):
        return None
    texts = [name for name in table.columns if name not in table.numeric_columns()]
    found = table.chosen("covariate") or next(
        (name for alias in _VARIABLE for name in names.matching(alias, texts)), None
    )
    return table.require("covariate_name", found) if found else None


def _averaging(given: str, series: Covariate, season: Season | None) -> str:
    gap = "A year that lacks one of those months is missing."
    if season:
        winter = ", counted in the year in which it ends" if season.first > season.last else ""
        return f"{given} is the mean of {season}{winter}. {gap}"
    covered = [NAMES[month - 1] for month in series.months]
    months = WHOLE_YEAR if len(covered) == 12 else listing(covered)
    return f"{given} is the annual mean, of {months}. {gap} --months chooses a season."
