"""From aligned series to a stock, and the year classes to forecast."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from yearclass import limits, options
from yearclass.errors import InputError
from yearclass.recruitment.forecast import rct3
from yearclass.recruitment.forecast.stock import LEAST_HISTORY, Stock
from yearclass.stock.column import Column, pick
from yearclass.stock.series import Series
from yearclass.words import counted

AHEAD = 10
"""How far past the last year class in the data a forecast may reach."""
_LARGEST, _LARGEST_LOG = 1e100, 100


def assemble(
    series: Series, asked: Sequence[int], settings: rct3.Options
) -> tuple[Stock, list[int]]:
    """The stock, and the rows to forecast: those asked for, or else those not yet recruited."""
    _require_sound(series)
    known = series.year_classes
    first, last = int(known[0]), int(known[-1])
    if outside := [year for year in asked if not first <= year <= last + AHEAD]:
        raise InputError(
            f"--year-class {outside[0]} is out of reach: the data hold {first}-{last}. Give one "
            f"of those, or one up to {AHEAD} years later."
        )
    years = np.arange(first, max([last, *asked]) + 1)
    recruits, *indices = (one.moved(known, years) for one in (series.recruits, *series.indices))
    weights = _weights(settings.survey_weight, [index.name for index in indices])
    # Unless their order is known, the survey that has seen the latest year class comes first.
    arrival = series.arrival or sorted(range(len(indices)), key=lambda j: -_last(indices[j]))
    settings = replace(settings, survey_weight=weights)
    stock = Stock(years, recruits, tuple(indices), tuple(arrival), settings)
    latest = int(years[_last(recruits)])
    coming = known[known > latest].tolist()
    rows = [stock.row(year) for year in sorted(set(asked)) or coming or [latest]]
    for row in rows:
        _require_history(stock, row)
    return stock, rows


def _last(column: Column) -> int:
    """The position of the latest value, or -1."""
    return int(np.flatnonzero(~np.isnan(column.values)).max(initial=-1))


def _require_sound(series: Series) -> None:
    recruits = series.recruits
    if len(series.indices) > limits.FORECAST_INDICES:
        raise InputError(
            f"There are {len(series.indices):,} indices, past the limit of "
            f"{limits.FORECAST_INDICES}. Choose among them with --index."
        )
    if _last(recruits) < 0:
        raise InputError(f"{recruits.name} holds no recruitment. Name it with --recruits.")
    if recruits.logged and np.nanmax(np.abs(recruits.values)) > _LARGEST_LOG:
        raise InputError(f"{recruits.name} has values too large to be logs. Drop it from --logged.")
    for column in (recruits, *series.indices):
        if np.any(np.abs(column.values) > _LARGEST):
            raise InputError(f"{column.name} has a value past {_LARGEST:g}. Correct or rescale it.")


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
