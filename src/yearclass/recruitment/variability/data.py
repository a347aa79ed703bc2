"""Means and variances of mortality, from the user's table or Bradford's appendix."""

from collections.abc import Mapping
from dataclasses import dataclass
from importlib.resources import as_file

import numpy as np

from yearclass.errors import InputError
from yearclass.io.choices import ReadOptions
from yearclass.io.read import Source, read_table
from yearclass.io.table import Table
from yearclass.recruitment import published
from yearclass.recruitment.variability.model import Points
from yearclass.result import Reading
from yearclass.stock import uncertainty
from yearclass.stock.kinds import MORTALITY_NAMES
from yearclass.words import counted, number

LEAST_POINTS = 4
MOST_MORTALITY = 1000.0


@dataclass(frozen=True)
class Estimates:
    """The usable rows of a table."""

    points: Points
    labels: Mapping[str, np.ndarray]
    """The ``species``, ``stage`` and ``habitat`` of each point, where the table has them."""
    weighted: bool
    gaps: int
    zeros: int
    reading: Reading


def read_estimates(data: Source | None, reading: ReadOptions | None = None) -> Estimates:
    """A row for each population and stage; Bradford's appendix if there is no ``data``."""
    if data is None:
        with as_file(published.APPENDIX) as path:
            return read_estimates(path, reading)
    return estimates_of(read_table(data, reading or ReadOptions()))


def estimates_of(table: Table) -> Estimates:
    """The rows of a table that can be used."""
    mortality = table.numbers(table.require("mortality", aliases=(*MORTALITY_NAMES, "mean")))
    variance = read_variance(table, mortality)
    if variance is None:
        raise InputError(
            f"{table.name} has no column of the variance of mortality between years. Name one "
            "variance, sd or cv, or pass --column variance=NAME."
        )
    counts = table.find("years", aliases=("n", "n_years", "number_of_years"))
    if counts is not None and np.isnan(table.numbers(counts)).all():
        counts = None
    years = np.ones(len(table)) if counts is None else table.integers(counts)
    if counts is not None and (short := np.flatnonzero(years < 2)).size:
        raise InputError(
            f"{table.place(short[0])}: {counts} is {years[short[0]]:.0f}, but a variance takes at "
            "least 2 years. Correct the row or remove it."
        )
    gaps = np.isnan(mortality + variance + years)
    zeros = ~gaps & ((mortality == 0) | (variance == 0))
    table.leave_out(gaps, "no mortality, variance or number of years")
    table.leave_out(zeros, "a mortality or variance of zero, which has no logarithm")
    used = ~gaps & ~zeros
    points = Points(mortality[used], variance[used], years[used])
    _require_spread(table, points)
    labels = {
        role: np.array([text.strip() or "not given" for text in table.text(name)])[used]
        for role, aliases in (("species", ()), ("stage", ()), ("habitat", ("life_history",)))
        if (name := table.find(role, aliases=aliases))
    }
    return Estimates(
        points, labels, counts is not None, int(gaps.sum()), int(zeros.sum()), table.reading()
    )


def read_variance(table: Table, mortality: np.ndarray) -> np.ndarray | None:
    """The variance of daily mortality, from a column of variances, sds or CVs if there is one."""
    require_at_most(
        table, "mortality", mortality, MOST_MORTALITY, "Give instantaneous rates a day."
    )
    stated = uncertainty.errors_of(table, "mortality", MORTALITY_NAMES)
    # A standard error says how well the mean is known, and not how much it varies between years.
    spreads = {name: kind for name, kind in stated.items() if kind != "se"}
    if (spread := uncertainty.read_error(table, spreads, "mortality")) is None:
        return None
    require_at_most(table, spread.column, spread.values, MOST_MORTALITY**2, "Check its units.")
    for doubt in spread.doubts:
        table.note(doubt.message)
    return spread.sd(mortality) ** 2


def require_at_most(table: Table, name: str, values: np.ndarray, limit: float, remedy: str) -> None:
    """Refuse the first value that is past ``limit``."""
    if (over := np.flatnonzero(values > limit)).size:
        raise InputError(
            f"{table.place(over[0])}: {name} is {number(values[over[0]])}, past the limit of "
            f"{number(limit)}. {remedy}"
        )


def _require_spread(table: Table, points: Points) -> None:
    if points.years.size < LEAST_POINTS:
        raise InputError(
            f"{table.name} has {counted(points.years.size, 'row')} with a mortality and a variance "
            f"above zero, and the regression needs at least {LEAST_POINTS}. Add rows, or give no "
            "file to use Bradford's."
        )
    for name, logs in (("mortality", points.x), ("variance", points.y)):
        if np.ptp(logs) <= 1e-9:
            raise InputError(
                f"The {name} in {table.name} is constant, at {number(np.exp(logs[0]))}, so there "
                "is no line to fit. Check that the right column was read, or add other stages."
            )
