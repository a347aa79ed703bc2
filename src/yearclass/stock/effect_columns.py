"""From the covariates of a file to the columns that the effects name, year by year."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from yearclass import options
from yearclass.errors import InputError
from yearclass.io import names
from yearclass.io.read import File, Source
from yearclass.stock.covariates import Covariates
from yearclass.stock.effects import Effect
from yearclass.stock.months import Season
from yearclass.words import number, spans


@dataclass(frozen=True)
class EffectColumns:
    """Columns over consecutive ``years``, NaN where missing, by the names that the effects use."""

    years: np.ndarray
    columns: dict[str, np.ndarray]
    filled: dict[str, np.ndarray]
    se: dict[str, np.ndarray]
    """The stated standard errors, NaN where there is none."""


def sizes_and_covariates(
    data: Source,
    size: str | None,
    covariates: Source | None,
    effect: str | Sequence[str] | None,
    covariates_sheet: str | None,
) -> list[File]:
    """The file of sizes and any of covariates, each with the words that find its header."""
    files = [File(data, ("year", "age", size or "length", "weight"))]
    if covariates is not None:
        words = re.findall(r"\w+", " ".join(map(str, options.several(effect))))
        files.append(File(covariates, ["year", *words], covariates_sheet))
    return files


def read_covariates(
    source: Covariates | None,
    effects: Sequence[Effect],
    years: np.ndarray,
    season: Season | None,
    fill: bool,
) -> EffectColumns:
    """The effects' columns for ``years``. With ``fill``, gaps inside a series are interpolated."""
    in_logs = {name for effect in effects for name in effect.product.in_logs}
    found, seasonal = EffectColumns(years, {}, {}, {}), False
    for name in dict.fromkeys(name for effect in effects for name in effect.columns):
        if source is None or is_year(name, source):
            found.columns[name], found.se[name] = years.astype(float), np.full(years.size, np.nan)
            found.filled[name] = np.zeros(years.size, bool)
            continue
        signed = name not in in_logs
        seasonal |= source.get(name, signed).monthly
        series = source.by_year(name, season, signed)
        seen = series.over(years)
        found.columns[name] = series.filled().over(years).values if fill else seen.values
        found.filled[name] = np.isnan(seen.values) & ~np.isnan(found.columns[name])
        found.se[name] = seen.se
    if season and not seasonal:
        raise InputError(
            "--months averages a season, but no --effect names a series with a value for each "
            "month. Leave out --months."
        )
    return found


def is_year(name: str, source: Covariates | None = None) -> bool:
    """Whether an effect names the year, which is known whether or not a file has a row for it."""
    return bool(names.matching(name, ["year", *([source.year_column] if source else [])]))


def effect_values(effect: Effect, covariates: EffectColumns, needed: np.ndarray) -> np.ndarray:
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
