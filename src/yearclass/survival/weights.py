"""The weight of each row, from quality weights, CVs, standard errors or variances."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from yearclass.errors import InputError
from yearclass.io.table import Table
from yearclass.result import Check
from yearclass.words import counted, listing, number

_WIDEST_RATIO = 1e8
_PERCENT_ABOVE = 5
_LEAST_CV = 0.01


@dataclass(frozen=True, eq=False)
class Weights:
    """Relative weights. Only their ratios matter, since the scale of the error is estimated."""

    values: np.ndarray
    kind: str
    check: Check


def read_weights(table: Table, abundance: np.ndarray, used: np.ndarray, equal: bool) -> Weights:
    """The quality weight times the inverse variance of log abundance, where either is given."""
    weights, sources, doubts = np.ones(len(table)), [], []
    for column, values, doubt in [] if equal else _factors(table, abundance, used):
        unknown = used & np.isnan(values)
        if not np.any(values[used] > 0):
            raise InputError(
                f"In {table.name}, {column} gives no row a weight. Correct it, or pass "
                "--unweighted."
            )
        if unknown.any():
            doubts.append(
                f"{column} gives no weight for {counted(int(unknown.sum()), 'row')}, which got the "
                "least weight of the others. Fill in the values if that is wrong."
            )
        weights *= np.where(np.isnan(values), values[used & (values > 0)].min(), values)
        sources.append(column)
        doubts += filter(None, [doubt])
    if not sources:
        return Weights(weights, "equal", Check("weights", True, "All rows have equal weight."))
    positive = weights[used & (weights > 0)]
    if not positive.size or positive.max() / _WIDEST_RATIO > positive.min():
        raise InputError(
            f"In {table.name}, the weights from {listing(sources)} differ more than "
            f"{_WIDEST_RATIO:,.0f} times. Correct the extreme values, or pass --unweighted."
        )
    message = (
        f"Rows are weighted by {listing(sources)}; the heaviest has "
        f"{number(positive.max() / positive.min())} times the weight of the lightest. "
        "--unweighted ignores this."
    )
    check = Check("weights", not doubts, " ".join([*doubts, message]))
    return Weights(weights, listing(sources), check)


def _factors(
    table: Table, abundance: np.ndarray, used: np.ndarray
) -> list[tuple[str, np.ndarray, str]]:
    factors = []
    if column := _quality_column(table):
        factors.append((column, table.numbers(column), ""))
    for role in ("cv", "se", "variance"):
        if column := table.find(role):
            factors.append((column, *_precision(table, role, column, abundance, used)))
            break
    return factors if used.any() else []


def _quality_column(table: Table) -> str | None:
    """A column named ``weight`` may be body weight, so it counts only if its largest value is 1."""
    if column := table.find("quality", aliases=["quality weight", "external weight"]):
        return column
    for column in table.numeric_columns():
        if column.strip().casefold() == "weight":
            if np.nanmax(table.numbers(column), initial=0) == 1:
                return table.find("quality", column)
            table.note(
                f"{column} may be body weight, and was not used. If it is a quality weight, pass "
                f"--column quality={column}."
            )
    return None


def _precision(
    table: Table, role: str, column: str, abundance: np.ndarray, used: np.ndarray
) -> tuple[np.ndarray, str]:
    values, doubt = table.numbers(column), ""
    with np.errstate(all="ignore"):
        cv = values if role == "cv" else (values if role == "se" else np.sqrt(values)) / abundance
        cv = np.where(used & (abundance > 0), cv, np.nan)
        known = cv[~np.isnan(cv)]
        if role == "cv" and ("%" in column or (known.size and np.median(known) > _PERCENT_ABOVE)):
            cv, doubt = cv / 100, f"{column} was read as percent. Give fractions if that is wrong."
        elif role != "cv" and known.size and not _LEAST_CV < np.median(known) < _PERCENT_ABOVE:
            doubt = (
                f"{column} gives a median CV of {number(np.median(known), 2)}, so it may not be in "
                "the unit of abundance, and the weights may be wrong. Give a standard error of log "
                "abundance as the cv column."
            )
        precision = 1 / np.log1p(cv**2)
    if (exact := np.flatnonzero(np.isinf(precision))).size:
        raise InputError(
            f"{table.place(exact[0])} has a {column} of {number(values[exact[0]])}, which would "
            "give it infinite weight. Correct it, write NA, or pass --unweighted."
        )
    return precision, doubt
