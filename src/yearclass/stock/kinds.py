"""What a table holds, as far as its names and values show."""

import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from yearclass.errors import InputError
from yearclass.io import names
from yearclass.io.table import Table
from yearclass.stock import tallies
from yearclass.stock.sizes import CAUGHT, is_length_key

ABUNDANCE, SIZES, RECRUITS, COVARIATES = KINDS = ("abundance", "sizes", "recruits", "covariates")
MORTALITY_NAMES = ("m", "daily_mortality", "mortality_per_day", "mortality_rate", "mean_mortality")
_WEIGHTS = re.compile(
    r"weight|(?<![a-z])(w|wt|waa|sw|cw|west|weca|kg|mass)(?![a-z])", re.IGNORECASE
)
_STEADY = 0.8
"""Sizes rise from one age to the next at least this often within a year."""
_ERRATIC = 2
"""Only abundance at an age has an upper quartile so many times its lower."""


def plays(table: Table, role: str, aliases: Sequence[str] = ()) -> bool:
    """Whether some column plays a part, without settling which."""
    return bool(table.chosen(role) or names.playing(role, table.columns, aliases))


def kinds_of(table: Table) -> list[str]:
    """The tidy tables that could be made of it, the likeliest first."""
    if table.kind == "tuning":
        return [ABUNDANCE]
    if table.kind == "rct3" or plays(table, "recruits"):
        return [RECRUITS]
    long = table.long("value")
    if table.kind == "matrix" or long is not table:
        return [SIZES] if is_length_key(table) else _by_shape(long)
    if not _is_dated(table):
        return []
    if plays(table, "age") or (
        plays(table, "year_class") and plays(table, "abundance") and _has_dates(table)
    ):
        sized = any(plays(table, role) for role in ("size", "length", "weight"))
        counted = plays(table, "abundance") and not _holds_fish(table)
        found = [kind for kind, fits in ((ABUNDANCE, counted), (SIZES, sized)) if fits]
        return found or (_by_shape(table) if table.find("value") else [])
    return [] if plays(table, "year_class") else [COVARIATES]


def _holds_fish(table: Table) -> bool:
    """Beside the lengths of fish, a column named Number counts or numbers them."""
    found = [names.playing(role, table.columns) for role in ("length", "year", "age")]
    if any(len(columns) != 1 for columns in found):
        return False
    length, *keys = (columns[0] for columns in found)
    return not names.MEANS.intersection(names.tokens(length)) and tallies.at_length(
        table, length, keys
    )


def _is_dated(table: Table) -> bool:
    """In a table of mortality, a column named years counts them."""
    if year := table.find("year"):
        return year.casefold() != "years" or not plays(table, "mortality", MORTALITY_NAMES)
    caught = plays(table, "age") and plays(table, "date", CAUGHT)
    return caught or any(plays(table, role) for role in ("year_class", "date", "time"))


def _has_dates(table: Table) -> bool:
    return any(plays(table, role) for role in ("date", "start", "start_date"))


def _by_shape(table: Table) -> list[str]:
    """For values by age under no name: sizes rise with age, and maturity ends at 1."""
    column, ages = table.require("value"), table.ages(table.require("age"))[0]
    try:
        values = table.numbers(column)
    except InputError:
        values = table.numbers(column, signed=True)
    twelve = set(ages) == set(range(1, 13))
    if twelve and np.any(values[values < 0] % 1):
        return [COVARIATES]  # Months, headed by their numbers.
    by_age = pd.Series(np.where(values > 0, values, np.nan)).groupby(ages)
    typical = by_age.median().dropna().to_numpy()
    if typical.size < 2:
        return []
    if (by_age.quantile(0.75) / by_age.quantile(0.25)).median() > _ERRATIC:
        return [ABUNDANCE]
    if np.mean(np.diff(typical) >= 0) < _STEADY:
        if twelve and 0.5 < typical[-1] / typical[0] < 2 and typical.max() > 5:
            return [COVARIATES]  # December is like January.
        steady = (by_age.max() / by_age.min()).median() < 1.5  # As natural mortality is.
        return [] if steady and typical.max() < 5 else [ABUNDANCE]
    mature = np.nanmax(values) == 1 or np.nanmax(values) == typical[-1] == 100
    return [] if mature or np.ptp(typical) == 0 else [SIZES]


def holds_weights(table: Table) -> bool:
    """Whether the sizes have no name, but are a Lowestoft file's or are weights by a title."""
    if plays(table, "length") or plays(table, "weight"):
        return False
    return table.kind == "matrix" or bool(_WEIGHTS.search(" ".join([table.stem, *table.titles])))
