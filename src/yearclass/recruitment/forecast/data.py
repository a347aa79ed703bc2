"""From a table by year class, or a tuning file aligned by cohort, to a stock."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from yearclass import limits, options
from yearclass.errors import InputError
from yearclass.io.names import matching
from yearclass.io.table import Table
from yearclass.recruitment.columns import Column
from yearclass.recruitment.forecast import rct3
from yearclass.recruitment.forecast.stock import LEAST_HISTORY, Stock
from yearclass.recruitment.series import read_series
from yearclass.words import counted, suggestion

AHEAD = 10
"""How far past the last year class in the data a forecast may reach."""
_LARGEST, _LARGEST_LOG = 1e100, 100


@dataclass(frozen=True)
class Dated:
    """A column with the year class of each of its values."""

    year_classes: np.ndarray
    column: Column

    @property
    def last(self) -> float:
        """The latest year class with a value."""
        known = self.year_classes[~np.isnan(self.column.values)]
        return float(known.max()) if known.size else -np.inf


@dataclass(frozen=True)
class Inputs:
    """What was read, before it is laid on one run of year classes."""

    recruits: Dated
    indices: Sequence[Dated]
    arrival: Sequence[int]
    doubts: Sequence[str]


def by_year_class(
    table: Table, recruits: str | None, index: Sequence[str], logged: Sequence[str]
) -> Inputs:
    """A table with a row for each year class.

    Surveys arrive in the order named. Unnamed, the one that has seen the latest year class is
    taken to come first.
    """
    series = read_series(table, recruits, index, logged)
    indices = [Dated(series.year_classes, column) for column in series.indices]
    order = sorted(range(len(indices)), key=lambda j: 0 if index else -indices[j].last)
    return Inputs(Dated(series.year_classes, series.recruits), indices, order, series.doubts)


def pick(flag: str, given: str, names: Sequence[str]) -> str:
    """The one of ``names`` that the user meant."""
    found = matching(str(given), names)
    if len(found) != 1:
        raise InputError(f"{flag} {given!r} is not one of the series. {suggestion(given, names)}")
    return found[0]


def assemble(
    inputs: Inputs, asked: Sequence[int], settings: rct3.Options
) -> tuple[Stock, list[int]]:
    """The stock, and the rows to forecast: those asked for, or else those not yet recruited."""
    recruits = inputs.recruits
    if np.isinf(recruits.last):
        raise InputError(f"{recruits.column.name} holds no recruitment. Name it with --recruits.")
    if recruits.column.logged and np.nanmax(np.abs(recruits.column.values)) > _LARGEST_LOG:
        raise InputError(
            f"{recruits.column.name} has values too large to be logs. Drop it from --logged."
        )
    for column in (dated.column for dated in (recruits, *inputs.indices)):
        if np.any(np.abs(column.values) > _LARGEST):
            raise InputError(f"{column.name} has a value past {_LARGEST:g}. Correct or rescale it.")
    everything = np.concatenate([dated.year_classes for dated in (recruits, *inputs.indices)])
    first, last = int(everything.min()), int(everything.max())
    if last - first > limits.YEAR_SPAN:
        raise InputError(
            f"The year classes run from {first} to {last}, past the limit of "
            f"{limits.YEAR_SPAN:,} years. Write years in full, and alike in both files."
        )
    if outside := [year for year in asked if not first <= year <= last + AHEAD]:
        raise InputError(
            f"--year-class {outside[0]} is out of reach: the data hold {first}-{last}. Give one "
            f"of those, or one up to {AHEAD} years later."
        )
    years = np.arange(first, max([last, *asked]) + 1)
    indices = tuple(_spread(dated, years) for dated in inputs.indices)
    weights = _weights(settings.survey_weight, [index.name for index in indices])
    settings = replace(settings, survey_weight=weights)
    stock = Stock(years, _spread(recruits, years), indices, tuple(inputs.arrival), settings)
    coming = [year for year in np.unique(everything) if year > recruits.last]
    rows = [stock.row(year) for year in sorted(set(asked)) or coming or [int(recruits.last)]]
    for row in rows:
        _require_history(stock, row)
    return stock, rows


def _spread(dated: Dated, years: np.ndarray) -> Column:
    def placed(values: np.ndarray) -> np.ndarray:
        full = np.full(years.size, np.nan)
        full[dated.year_classes - years[0]] = values
        return full

    column = dated.column
    errors = None if column.errors is None else placed(column.errors)
    return replace(column, values=placed(column.values), errors=errors)


def _weights(given: Mapping[str, Any], names: Sequence[str]) -> dict[str, float]:
    weights = {}
    for name, value in given.items():
        numbers = options.number_list("--survey-weight", value)
        weight = numbers[0] if len(numbers) == 1 else value
        weights[pick("--survey-weight", name, names)] = options.real(
            "--survey-weight", weight, 0, 1000
        )
    return weights


def _require_history(stock: Stock, row: int) -> None:
    if stock.has_history(row):
        return
    year, count, name = stock.year_classes[row], stock.earlier(row).size, stock.recruits.name
    if count >= LEAST_HISTORY:
        raise InputError(
            f"{name} is constant before {year}, so there is nothing to learn from. Name the "
            "recruitment with --recruits."
        )
    raise InputError(
        f"{name} has {counted(count, 'year class', 'year classes')} before {year}, and a forecast "
        f"needs at least {LEAST_HISTORY}. Add earlier year classes, or forecast a later one."
    )
