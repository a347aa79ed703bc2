"""Recruitment by year class, from a column of its own or from one age of a table by age."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from yearclass.errors import InputError
from yearclass.io import names, wide
from yearclass.io.selection import argument
from yearclass.io.table import Table
from yearclass.result import CAUTION, SERIOUS
from yearclass.stock import cohorts
from yearclass.stock.column import Dated
from yearclass.stock.doubts import Doubt
from yearclass.stock.indices import SPAWNERS, age_in, is_of_the_fishery
from yearclass.stock.summaries import Summary
from yearclass.words import listing, spans


@dataclass(frozen=True, eq=False)
class Recruits:
    """The series, with the rest of the file that it came from."""

    dated: Dated
    age: int | None
    doubts: Sequence[Doubt]
    summary: Summary | None = None
    """The table, if it has a column for each series."""
    by_age: Sequence[Dated] = ()
    """Or else all its series, by survey and age."""
    zeros_are_gaps: bool = False
    """Whether the file writes 0 for a year class that has yet to be seen."""

    @property
    def aligned(self) -> bool:
        """Whether the year classes are known, and not merely taken to be the years."""
        return self.age is not None or (self.summary is not None and self.summary.by_year_class)

    def spawners(self) -> Dated | None:
        """The spawning stock of each year class, where the file has it."""
        if self.summary and (name := self.summary.table.find("ssb", aliases=SPAWNERS)):
            return self.summary.dated(name)
        return None

    def frame(self) -> pd.DataFrame:
        """The tidy table, which every analysis reads back as it is."""
        series = {"recruits": self.dated, "spawners": self.spawners()}
        years = np.unique(np.concatenate([one.year_classes for one in series.values() if one]))
        columns = {"year_class" if self.aligned else "year": years}
        columns |= {} if self.age is None else {"age": np.full(years.size, self.age)}
        return pd.DataFrame(columns | {k: one.on(years).values for k, one in series.items() if one})


def read_recruits(
    table: Table,
    recruits: str | None = None,
    recruit_age: int | None = None,
    logged: Sequence[str] = (),
    index: Sequence[str] = (),
    alone: bool = False,
) -> Recruits:
    """From any form of table. ``alone``: its other series are to predict the recruitment."""
    if is_by_age(table, recruits, logged, index):
        if logged and alone:
            raise InputError(
                f"--logged names columns, but {table.name} holds abundance by age, which cannot "
                "be in logs. Drop it."
            )
        headed = recruits and names.matching(recruits, list(wide.age_columns(table.columns)))
        found = cohorts.by_survey_and_age(table, table.columns if headed else ())
        chosen = cohorts.target(found, recruits, recruit_age, alone)
        if not alone and chosen.name == f"survey age {chosen.age}":
            chosen = replace(
                chosen, column=replace(chosen.column, name=f"numbers at age {chosen.age}")
            )
        return Recruits(chosen, chosen.age, chosen.doubts, by_age=found)
    summary = Summary(table)
    name = table.require("recruits", recruits, flag="--recruits")
    summary.rows()
    age, doubts = _age(summary, name, recruit_age)
    in_logs = any(names.matching(given, table.columns) == [name] for given in logged)
    dated = summary.dated(name, in_logs, age or 0)
    if age is not None and not summary.by_year_class:
        table.note(f"The year class of {name} is the year less {age}, its age.")
    dated, gaps = without_trailing_zeros(dated)
    return Recruits(dated, age, [*doubts, *dated.doubts], summary, zeros_are_gaps=gaps)


def is_by_age(
    table: Table, recruits: str | None = None, logged: Sequence[str] = (), index: Sequence[str] = ()
) -> bool:
    """Whether a table holds abundance by age, and not a column for each series."""
    if table.kind != "table":
        return table.kind != "rct3"
    headers = list(wide.age_columns(table.columns))
    others = [name for name in table.columns if name not in headers]
    recruits = recruits or table.chosen("recruits")
    if names.matching(recruits, others) if recruits else names.playing("recruits", others):
        return False
    if table.chosen("age") or names.playing("age", others):
        return True
    if len(headers) < 2:
        return table.long() is not table
    if not (recruits and names.matching(recruits, headers)):
        return True
    # A wide table is read column by column if it is aligned already, or has more than abundance.
    return not (
        table.chosen("year_class")
        or names.playing("year_class", others)
        or logged
        or any(names.matching(name, others) for name in index)
    )


def _age(summary: Summary, name: str, given: int | None) -> tuple[int | None, list[Doubt]]:
    """The age at recruitment: as the user gives it, as a column states it, or as the name does."""
    table, stated = summary.table, []
    if column := table.find("recruit_age") or table.find("age"):
        ages = table.integers(column)
        stated = np.unique(ages[~np.isnan(ages)]).astype(int).tolist()
    if given is None and len(stated) > 1:
        raise InputError(
            f"{column} in {table.name} gives several ages at recruitment, {listing(stated)}. "
            f"Choose the rows, as in --where {argument(str(column), str(stated[0]))}."
        )
    named = age_in(name)
    if given is None and stated:
        return stated[0], []
    if given is None:
        message = (
            f"{name} was read as fish of age {named} in each year. If each row follows "
            f"one year class already, pass --column {argument('year_class', summary.key)}."
        )
        # Catches and fishing mortality belong to calendar years, so their table is sure to be so.
        doubt = Doubt(message, CAUTION if any(map(is_of_the_fishery, summary.numeric)) else SERIOUS)
        return named, [doubt] if named and not summary.by_year_class else []
    agrees = stated == [given] if stated else named in (None, given)
    if agrees:
        return given, []
    says = f"{column} is {listing(stated)}" if stated else f"the column is named {name}"
    message = (
        f"--recruit-age is {given}, but {says}. If the age is wrong, the surveys are matched with "
        "the wrong year classes."
    )
    return given, [Doubt(message)]


def without_trailing_zeros(dated: Dated) -> tuple[Dated, bool]:
    """Zeros that end a series which has no others stand for year classes yet to be seen."""
    values, name = dated.column.values, dated.name
    positive = np.flatnonzero(values > 0)
    if dated.column.logged or not positive.size or dated.table.vouched(name):
        return dated, False
    trailing = (values == 0) & (np.arange(values.size) > positive[-1])
    if not trailing.any() or np.any(values[positive[0] : positive[-1]] == 0):
        return dated, False
    message = (
        f"{name} ends in zeros ({spans(dated.year_classes[trailing])}), which were read as not yet "
        f"known. If those year classes truly failed, pass --missing {argument(name, 'none')}."
    )
    column = replace(dated.column, values=np.where(trailing, np.nan, values))
    return replace(dated, column=column, doubts=[*dated.doubts, Doubt(message)]), True
