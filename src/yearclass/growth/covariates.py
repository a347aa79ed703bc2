"""From a table of covariates to the columns that the effects name, year by year."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from yearclass.errors import InputError
from yearclass.growth.effects import Effect, Log, Product
from yearclass.io.table import Table
from yearclass.words import number, spans

_ON_A_SCALE = re.compile(
    r"temp|anom|celsius|kelvin|(?<![a-z])(sst|nao|pdo|amo|log|ln)(?![a-z])", re.IGNORECASE
)


@dataclass(frozen=True)
class Covariates:
    """Columns over consecutive ``years``, NaN where missing, by the names that the effects use."""

    years: np.ndarray
    columns: dict[str, np.ndarray]
    filled: dict[str, np.ndarray]
    row_years: np.ndarray


def is_amount(name: str, values: np.ndarray, effects: Sequence[Effect]) -> bool:
    """Whether a column is a quantity with a true zero, unlike a temperature or an anomaly."""
    divisors = [c for effect in effects for c in Product(effect.product.below).columns]
    must_be = name in divisors or any(name in _logged(effect.product) for effect in effects)
    return bool((values > 0).all()) and (must_be or not _ON_A_SCALE.search(name))


def is_line(values: np.ndarray, times: np.ndarray) -> bool:
    """Whether a series is a straight line in time, as the year itself is."""
    return bool(np.ptp(values)) and np.corrcoef(times, values)[0, 1] ** 2 > 1 - 1e-9


def read_covariates(
    table: Table, effects: Sequence[Effect], years: np.ndarray, fill: bool
) -> Covariates:
    """The effects' columns for ``years``. With ``fill``, gaps inside a series are interpolated."""
    year_column = table.require("year")
    row_years = table.integers(year_column)
    dated = ~np.isnan(row_years)
    table.leave_out(~dated, "no year")
    table.require_unique([year_column], dated)
    in_logs = {name for effect in effects for name in _logged(effect.product)}
    columns, filled = {}, {}
    for name in dict.fromkeys(name for effect in effects for name in effect.columns):
        column = table.require("covariate", name, flag="--effect")
        if column == year_column:  # Known for every year, whether or not the file has a row for it.
            columns[name], filled[name] = years.astype(float), np.zeros(years.size, bool)
            continue
        values = table.numbers(column, signed=name not in in_logs)
        known = dated & ~np.isnan(values)
        if not known.any():
            raise InputError(f"{column} in {table.name} has no values. Choose another --effect.")
        order = np.argsort(row_years[known])
        seen = np.isin(years, row_years[known])
        line = np.interp(years, row_years[known][order], values[known][order], np.nan, np.nan)
        columns[name] = line if fill else np.where(seen, line, np.nan)
        filled[name] = ~seen & ~np.isnan(columns[name])
    return Covariates(years, columns, filled, row_years)


def effect_values(effect: Effect, covariates: Covariates, needed: np.ndarray) -> np.ndarray:
    """The effect's series. It must be defined, and must vary, in the years ``needed``."""
    values = effect.product.values(covariates.columns)
    if (undefined := needed & ~np.isfinite(values)).any():
        raise InputError(
            f"--effect {effect.text!r} divides by zero, or takes the log of a number that is not "
            f"positive, in {spans(covariates.years[undefined])}. Correct those values, leave them "
            "empty, or use the column by itself."
        )
    seen = values[needed]
    if not 1e-100 < np.abs(seen).max() < 1e100 and seen.any():
        raise InputError(f"--effect {effect.text!r} is too large or small to fit. Change its unit.")
    if np.ptp(seen) <= 1e-13 * np.abs(seen).max():
        raise InputError(
            f"--effect {effect.text!r} is {number(seen[0])} in every year used, so it can explain "
            "nothing. Leave it out."
        )
    return values


def _logged(product: Product) -> list[str]:
    logs = [factor for factor in product.above + product.below if isinstance(factor, Log)]
    return [name for log in logs for name in log.of.columns]
