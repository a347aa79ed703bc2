"""Recruitment and survey indices, aligned by year class, from one file or two in any form."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from yearclass import limits, options
from yearclass.errors import InputError
from yearclass.io import names
from yearclass.io.choices import ReadOptions
from yearclass.io.read import File, Source, read_tables
from yearclass.io.table import Table
from yearclass.result import Check, Reading
from yearclass.stock.choice import Choice
from yearclass.stock.column import Column, Dated
from yearclass.stock.doubts import Doubt, noted
from yearclass.stock.predictors import predictors
from yearclass.stock.recruits import read_recruits
from yearclass.words import listing

_LONGEST_GAP = 20


@dataclass(frozen=True)
class Series:
    """Every array has one entry for each of ``year_classes``, which ascend but may skip years."""

    year_classes: np.ndarray
    recruits: Column
    indices: tuple[Column, ...]
    doubts: tuple[Doubt, ...] = ()
    arrival: tuple[int, ...] | None = None
    """The positions of the indices in the order in which they see a year class, if known."""
    ages: tuple[float, ...] = ()
    """The age at which each index sees a year class; NaN unless it is a survey by age."""
    recruit_age: int | None = None
    from_survey: bool = False
    """Whether the recruitment is itself a survey's index, and so is no assessment's estimate."""
    named: tuple[str, ...] = ()
    """The indices that the user asked for one by one."""
    alignment: str = ""
    sources: tuple[Dated, ...] = ()

    @property
    def tables(self) -> list[Table]:
        """Those that the series came from."""
        return list(dict.fromkeys(source.table for source in self.sources))

    def only(self, positions: Sequence[int]) -> Series:
        """With those of the indices alone, which then arrive in that order."""
        return replace(
            self,
            indices=tuple(self.indices[j] for j in positions),
            arrival=tuple(range(len(positions))),
            ages=tuple(self.ages[j] for j in positions),
        )

    def readings(self) -> list[Reading]:
        """How each file was read."""
        return [table.reading() for table in self.tables]

    def alignment_check(self) -> Check:
        """How the year classes were lined up."""
        return Check("alignment", True, self.alignment)

    def leave_out(self, idle: np.ndarray, reason: str) -> None:
        """Record the rows that hold nothing but the ``idle`` year classes as not used."""
        for table in self.tables:
            unused = np.ones(len(table), bool)
            for source in (one for one in self.sources if one.table is table):
                unused[source.rows[~np.isin(source.year_classes, self.year_classes[idle])]] = False
            table.leave_out(unused, reason)


def load_series(
    data: Source | None, tuning: Source | None, choice: Choice, reading: ReadOptions
) -> Series:
    """Read the recruitment in ``data`` and the surveys in ``tuning``, or both from either."""
    files = [File(data, [choice.recruits or "recruits"])] if data is not None else []
    files += [File(tuning, ["year", "age", "abundance"])] if tuning is not None else []
    if not files:
        raise InputError("There is nothing to read. Give a file of recruitment and survey indices.")
    first, *second = read_tables(files, reading)
    return read_series(first, choice, *second)


def read_series(table: Table, choice: Choice, tuning: Table | None = None) -> Series:
    """The recruitment of ``table``, with the indices of ``tuning`` or else its own."""
    recruits = read_recruits(
        table, choice.recruits, choice.recruit_age, choice.logged, choice.index, tuning is None
    )
    found = predictors(recruits, tuning, choice)
    sources = (recruits.dated, *found.indices)
    _require_known(choice.logged, sources)
    years = np.unique(np.concatenate([source.year_classes for source in sources]))
    if np.ptp(years) > limits.YEAR_SPAN:
        raise InputError(
            f"The year classes run from {years[0]} to {years[-1]}, past the limit of "
            f"{limits.YEAR_SPAN:,} years. Write years in full, and alike in both files."
        )
    doubts = [*found.doubts, *recruits.doubts, *(d for one in found.indices for d in one.doubts)]
    for before in np.flatnonzero(np.diff(years) > _LONGEST_GAP):
        last, following = years[before : before + 2]
        doubts.append(Doubt(f"The year classes jump from {last} to {following}. Is one mistyped?"))
    ages = tuple(one.exact_age for one in found.indices)
    in_order = choice.index or not np.isnan(ages).any()
    arrival = range(len(ages)) if np.isnan(ages).any() else np.argsort(ages, kind="stable").tolist()
    labels = [one.name for one in found.indices]
    series = Series(
        years,
        recruits.dated.on(years),
        tuple(one.on(years) for one in found.indices),
        noted(recruits.dated.table, doubts),
        tuple(arrival) if in_order else None,
        ages,
        recruits.age,
        from_survey=bool(recruits.by_age) and tuning is None and table.kind != "matrix",
        named=tuple(n for given in choice.index for n in names.matching(given, labels)),
        alignment=found.alignment,
        sources=sources,
    )
    series.leave_out(np.zeros(years.size, bool), "not among the surveys and ages used")
    return series


def _require_known(logged: Sequence[str], sources: Sequence[Dated]) -> None:
    in_logs = [source.name for source in sources if source.column.logged]
    for name in options.several(logged):
        if not names.matching(name, in_logs):
            raise InputError(
                f"--logged {name} is neither the recruits nor an index in a column of its own. "
                f"The series are {listing(source.name for source in sources)}."
            )
