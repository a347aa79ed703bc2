"""The effects that the user named, as yearly series."""

from collections.abc import Sequence

import numpy as np

from yearclass.errors import InputError
from yearclass.sizes import covariates
from yearclass.stock import months
from yearclass.stock.covariates import Covariates
from yearclass.stock.effect_columns import effect_values, is_year, read_covariates
from yearclass.stock.effects import Effect, parse_all
from yearclass.words import counted, listing, shell_word


def named_effects(texts: str | Sequence[str] | None, source: Covariates | None) -> list[Effect]:
    """Every ``--effect``."""
    effects = parse_all(texts, [*source.table.columns, *source.names] if source else ())
    for effect in effects:
        if all(is_year(name, source) for name in effect.columns):
            raise InputError(
                f"--effect {effect.text!r} is a trend, and the forecast allows for drift already. "
                "Leave it out."
            )
    if bool(source) != bool(effects):
        example = shell_word(source.names[0]) if source and source.names else "COLUMN"
        raise InputError(
            "--covariates and --effect go together: a file with a row for each year, and what to "
            f"use of it, as in --effect {example}."
        )
    return effects


def effect_series(
    source: Covariates,
    effects: Sequence[Effect],
    years: np.ndarray,
    fitted: np.ndarray,
    season: months.Season | None,
) -> np.ndarray:
    """A row for each effect over ``years``, NaN where missing. Those ``fitted`` must suffice."""
    columns = read_covariates(source, effects, years, season, fill=False)
    unneeded = ~np.isin(source.row_years, years) & ~np.isnan(source.row_years)
    source.table.leave_out(unneeded, "a year that no size needs")
    rows, in_fit = [], np.isin(years, fitted)
    fewest = covariates.FEWEST_YEARS + 2 * (len(effects) - 1)
    for effect in effects:
        known = ~np.isnan(np.sum([columns.columns[name] for name in effect.columns], axis=0))
        if (count := int(np.sum(known & in_fit))) < fewest:
            raise InputError(
                f"--effect {effect.text!r} has a value in {counted(count, 'year')} of those that "
                f"the sizes need ({fitted[0]}-{fitted[-1]}), but at least {fewest} are needed for "
                f"{counted(len(effects), 'effect')}. Add years, or leave it out."
            )
        effect_values(effect, columns, known & in_fit)
        rows.append(effect_values(effect, columns, known))
    series = np.array(rows)
    filled = np.array([covariates.completed(row)[0][in_fit] for row in series])
    if np.linalg.eigvalsh(np.atleast_2d(np.corrcoef(filled)))[0] < 1e-8:
        raise InputError(
            f"One of {listing(repr(effect.text) for effect in effects)} is fixed by the rest, so "
            "their parts cannot be told apart. Leave one out."
        )
    return series
