"""The weight of each row, from quality weights, CVs, standard errors or variances."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from yearclass.errors import InputError
from yearclass.io.table import Table
from yearclass.result import CAUTION, Check
from yearclass.stock.abundance import Abundance
from yearclass.stock.doubts import Doubt, reading_check
from yearclass.words import counted, listing, number

_WIDEST_RATIO = 1e8


@dataclass(frozen=True, eq=False)
class Weights:
    """Relative weights. Only their ratios matter, since the scale of the error is estimated."""

    values: np.ndarray
    kind: str
    check: Check


def read_weights(rows: Abundance, used: np.ndarray, equal: bool) -> Weights:
    """The quality weight times the inverse variance of log abundance, where either is given."""
    table, weights, sources = rows.table, np.ones(len(rows)), []
    doubts = list(rows.doubts)
    for column, values in [] if equal or not used.any() else _factors(rows, used):
        unknown = used & np.isnan(values)
        if not np.any(values[used] > 0):
            raise InputError(
                f"In {table.name}, {column} gives no row a weight. Correct it, or pass "
                "--unweighted."
            )
        if unknown.any():
            message = (
                f"{column} gives no weight for {counted(int(unknown.sum()), 'row')}, which got the "
                "least weight of the others. Fill in the values if that is wrong."
            )
            doubts.append(Doubt(message, CAUTION))
        weights *= np.where(np.isnan(values), values[used & (values > 0)].min(), values)
        sources.append(column)
    if not sources:
        return Weights(weights, "equal", _check(doubts, "All rows have equal weight."))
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
    return Weights(weights, listing(sources), _check(doubts, message))


def _check(doubts: list[Doubt], otherwise: str) -> Check:
    return reading_check(doubts, "weights") if doubts else Check("weights", True, otherwise)


def _factors(rows: Abundance, used: np.ndarray) -> Iterator[tuple[str, np.ndarray]]:
    if column := quality_column(rows.table):
        yield column, rows.table.numbers(column)[rows.rows]
    if rows.error is None:
        return
    variance = np.where(used & (rows.value > 0), rows.log_variance, np.nan)
    if (exact := np.flatnonzero(variance == 0)).size:
        raise InputError(
            f"{rows.table.place(rows.rows[exact[0]])} has a {rows.error.column} of 0, which would "
            "give it infinite weight. Correct it, write NA, or pass --unweighted."
        )
    yield rows.error.column, 1 / variance


def quality_column(table: Table) -> str | None:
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
