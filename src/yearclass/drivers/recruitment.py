"""Recruitment as the search takes it: in logs, after the spawners' effect where they are given.

    Ricker           ln R = a + ln S - b S
    Beverton-Holt    ln R = a + ln S - ln(1 + S / K)

The first is linear. The second is linear given K, which is found on a grid that runs from constant
recruitment to recruitment in proportion to S, so neither needs starting values. The curve's slope
by its parameter stays among the fixed columns, and is fitted again beside every candidate.
"""

from dataclasses import replace

import numpy as np

from yearclass.drivers.declaration import BEVERTON_HOLT, NO_CURVE, RICKER
from yearclass.drivers.response import Response, basis, line, residuals
from yearclass.drivers.statistic import FEWEST_YEARS
from yearclass.drivers.subject import Subject
from yearclass.errors import InputError
from yearclass.io.table import Table
from yearclass.result import CAUTION, NOTE, SERIOUS, Check
from yearclass.stock.column import Dated
from yearclass.stock.doubts import reading_check
from yearclass.stock.recruits import Recruits, read_recruits
from yearclass.words import counted, spans

_HALF_SATURATIONS = np.geomspace(1e-3, 1e3, 241)
"""K, as a multiple of the median spawning stock."""
_YEARS_BEFORE, _MOST_YEARS_AFTER = 2, 2
_MANY_ZEROS = 0.1


def subject(
    table: Table, recruits: str | None, age: int | None, spawners: str | None, curve: str | None
) -> Subject:
    """The recruits of a table. Without a ``curve``, the better fitting one is taken."""
    read = read_recruits(table, recruits, age)
    parents = _spawners(read, spawners, curve)
    years = np.unique(np.concatenate([d.year_classes for d in (read.dated, parents) if d]))
    column = read.dated.on(years)
    logs, stock = column.logs, np.exp(parents.on(years).logs) if parents else np.ones(years.size)
    used = ~np.isnan(logs + stock)
    orphans, zeros = years[~np.isnan(logs) & ~used], years[column.values == 0]
    if used.sum() < FEWEST_YEARS:
        remedy = ", or pass --curve none to leave the spawners out" if orphans.size else ""
        raise InputError(
            f"{table.name} has recruits{' and spawners' if parents else ''} above zero for "
            f"{counted(int(used.sum()), 'year class', 'year classes')}, but a test needs "
            f"{FEWEST_YEARS}. Add years{remedy}."
        )
    years, logs, stock = years[used].astype(int), logs[used], stock[used] / np.median(stock[used])

    def between(first: float, last: float) -> Response | None:
        kept = (years >= first) & (years <= last)
        if kept.sum() < FEWEST_YEARS:
            return None
        return _after(years[kept], logs[kept], stock[kept], curve if parents else NO_CURVE)[1]

    fitted, whole = _after(years, logs, stock, curve if parents else NO_CURVE)
    after = min(max((read.age or 0) - 1, 0), _MOST_YEARS_AFTER)
    juvenile = ", and the juvenile years before recruitment (negative lags)" if after else ""
    made = Subject(
        of="recruitment",
        noun="recruitment",
        whole=whole,
        between=between,
        lags=range(-after, _YEARS_BEFORE + 1),
        lags_mean="A lag counts years back from hatching. The default covers that year and the "
        f"two before it, in which the parents fed and matured{juvenile}.",
        origin="hatching",
        model=_model(read.dated.name, parents, fitted, chosen=curve is None),
        time="year class",
        own=[d.name for d in (read.dated, parents) if d],
        checks=[
            reading_check([*read.doubts, *(parents.doubts if parents else ())]),
            _spawners_check(parents, curve, orphans, years.size),
            _zeros_check(zeros, years.size),
        ],
        settings={"recruits": read.dated.name, "recruit_age": read.age, "curve": fitted},
    )
    return made if read.aligned else _unaligned(made, with_spawners=parents is not None)


def _spawners(read: Recruits, named: str | None, curve: str | None) -> Dated | None:
    if curve == NO_CURVE:
        if named:
            raise InputError("--curve none leaves the spawners out. Drop it or --spawners.")
        return None
    if named and read.summary:
        return read.summary.dated(read.summary.table.require("ssb", named, flag="--spawners"))
    if (found := read.spawners()) is None and (named or curve):
        raise InputError(
            f"{read.dated.table.name} has no column of spawners for a stock-recruit curve. Give a "
            "table with a row for each year, and name the column with --spawners."
        )
    return found


def _after(
    years: np.ndarray, logs: np.ndarray, stock: np.ndarray, curve: str | None
) -> tuple[str, Response]:
    """The curve's name, and log recruitment after it."""
    if curve == NO_CURVE:
        return NO_CURVE, Response.of_series(years, logs)
    per_spawner = logs - np.log(stock)
    ricker = Response.of_series(years, per_spawner, stock)
    # A column for each K holds ln(R / S) + ln(1 + S / K), which is a constant if that K is right.
    by_k = per_spawner[:, None] + np.log1p(stock[:, None] / _HALF_SATURATIONS)
    squares = np.sum(residuals(by_k, basis(line(years))) ** 2, axis=0)
    if curve is None:
        better = squares.min() < np.sum(residuals(per_spawner, ricker.fixed) ** 2)
        curve = BEVERTON_HOLT if better else RICKER
    if curve == RICKER:
        return RICKER, ricker
    best = squares.argmin()
    slope = stock / (stock + _HALF_SATURATIONS[best])
    return BEVERTON_HOLT, Response.of_series(years, by_k[:, best], slope - slope.mean())


def _model(name: str, parents: Dated | None, curve: str, chosen: bool) -> str:
    if parents is None:
        return f"The response was the logarithm of {name}, with no allowance for spawners."
    why = ", which fitted better than the other of Ricker and Beverton-Holt" if chosen else ""
    return (
        f"The response was the logarithm of {name}, less a {curve.title()} curve on "
        f"{parents.name}{why}."
    )


def _spawners_check(
    parents: Dated | None, curve: str | None, orphans: np.ndarray, used: int
) -> Check:
    if curve == NO_CURVE:
        return Check("spawners", True, "Spawners were left out, as asked.")
    if parents is None:
        message = (
            "Spawners were not allowed for, so their effect is part of the noise, and a covariate "
            "could act through them. Add a column called ssb, or name one with --spawners."
        )
        return Check("spawners", False, message, NOTE)
    if not orphans.size:
        return Check("spawners", True, f"Every year class has a value of {parents.name}.")
    message = (
        f"{parents.name} is missing or zero for {spans(orphans)}, so those year classes were left "
        "out. Pass --curve none to keep them."
    )
    return Check("spawners", False, message, SERIOUS if orphans.size > used / 2 else CAUTION)


def _zeros_check(zeros: np.ndarray, used: int) -> Check:
    if not zeros.size:
        return Check("zeros", True, "No year class has zero recruits.")
    message = (
        f"Recruitment is zero in {counted(zeros.size, 'year')}, left out for having no logarithm. "
        "A driver of failures could be missed. Replace zeros by a small value to compare."
    )
    return Check("zeros", False, message, SERIOUS if zeros.size > _MANY_ZEROS * used else CAUTION)


def _unaligned(made: Subject, with_spawners: bool) -> Subject:
    paired = ", and each year's recruits were paired with its own spawners" if with_spawners else ""
    message = (
        f"The age at recruitment is not stated, so each year was taken as the year of hatching"
        f"{paired}. If recruits are older than age 0, pass --recruit-age."
    )
    return replace(made, checks=[*made.checks, Check("alignment", False, message, SERIOUS)])
