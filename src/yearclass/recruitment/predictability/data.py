"""A life table, from the user's file or from Bradford's Table 1."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from yearclass import limits
from yearclass.errors import InputError
from yearclass.io.choices import ReadOptions
from yearclass.io.names import tokens
from yearclass.io.read import Source, read_table
from yearclass.io.table import Table
from yearclass.recruitment import published
from yearclass.recruitment.variability.data import read_variance, require_at_most
from yearclass.result import Reading
from yearclass.stock.kinds import MORTALITY_NAMES
from yearclass.words import listing, number, suggestion

EGGS = "eggs spawned"
_MOST_DAYS = 100_000
_NOT_DAYS = re.compile(r"h|(hour|hr|week|wk|month|year|yr)s?|mo|w|y")
_SPREAD = re.compile(r"s[de]|std|stdev|cv|var\w*|deviation|error|sigma")


@dataclass(frozen=True)
class LifeTable:
    """Stages in the order of life. The last ends at recruitment."""

    stages: tuple[str, ...]
    mortality: np.ndarray
    days: np.ndarray
    variance: np.ndarray
    """Of daily mortality; NaN where not given."""
    links: np.ndarray | None = None
    species: str | None = None
    reading: Reading | None = None
    unread: Sequence[str] = ()
    """Unused columns that are named like a spread."""

    def position(self, flag: str, name: str) -> int:
        """The stage that an option names."""
        keys = [_key(stage) for stage in self.stages]
        if _key(name) not in keys:
            raise InputError(
                f"{flag} names {name!r}, which is not a stage. {suggestion(name, self.stages)}"
            )
        return keys.index(_key(name))


def life_table_of(source: Source | None, species: str | None, reading: ReadOptions) -> LifeTable:
    """The one life table that was asked for."""
    if source is not None and species is not None:
        raise InputError(
            "Both a life table and --species were given. Give one of them; to pick a species "
            "from your own table, pass --where species=NAME."
        )
    if source is not None:
        return read_life_table(read_table(source, reading))
    if species is None:
        raise InputError(
            "There is no life table. Give a file with the columns stage, mortality (per day) and "
            f"days, or --species {listing(published.SPECIES, 'or')}."
        )
    if reading.sheet or reading.where or reading.column:
        raise InputError("--sheet, --where and --column apply to a file. Drop them with --species.")
    one = published.SPECIES[species]
    mortality, days, links = (np.array(v, float) for v in (one.mortality, one.days, one.links))
    return LifeTable(published.STAGES, mortality, days, np.full(days.size, np.nan), links, species)


def read_life_table(table: Table) -> LifeTable:
    """From a row for each stage."""
    if not 1 <= len(table) <= limits.LIFE_STAGES:
        raise InputError(
            f"{table.name} has {len(table):,} rows. Give a row for each stage, from 1 up to the "
            f"limit of {limits.LIFE_STAGES}."
        )
    mortality = _complete(table, table.require("mortality", aliases=MORTALITY_NAMES))
    length = table.require("days", aliases=("t", "duration", "duration_days", "stage_duration"))
    if units := [word for word in tokens(length) if _NOT_DAYS.fullmatch(word)]:
        raise InputError(
            f"{length} in {table.name} is in {units[0]}. Give each stage's length in days, and "
            "its mortality per day."
        )
    days = _complete(table, length)
    require_at_most(table, length, days, _MOST_DAYS, "Give each stage's length in days.")
    if (short := np.flatnonzero(days < 1e-6)).size:
        raise InputError(
            f"{table.place(short[0])}: {length} is {number(days[short[0]])}. Give the stage's "
            "length in days, or remove the row."
        )
    variance = read_variance(table, mortality)
    variance = np.full(days.size, np.nan) if variance is None else variance
    stages, links = _stages(table), _links(table)
    if unused := [name for name in table.columns if name not in table.reading().columns]:
        table.note(f"Not used: {listing(unused)}.")
    spreads = [name for name in unused if any(map(_SPREAD.fullmatch, tokens(name)))]
    return LifeTable(stages, mortality, days, variance, links, None, table.reading(), spreads)


def _complete(table: Table, name: str) -> np.ndarray:
    """Signed, because a -1 in a life table is no more usable as a gap than as a value."""
    values = table.numbers(name, signed=True)
    if (bad := np.flatnonzero(~(values >= 0))).size:
        value = values[bad[0]]
        fault = "missing" if np.isnan(value) else f"negative ({number(value)})"
        raise InputError(
            f"{table.place(bad[0])}: {name} is {fault}. Every stage needs a length in days and an "
            "instantaneous mortality a day, neither below zero."
        )
    return values


def _stages(table: Table) -> tuple[str, ...]:
    name = table.find("stage", aliases=("life_stage", "name", "period", "interval"))
    given = table.text(name) if name else [""] * len(table)
    stages = tuple(text.strip() or f"stage {i}" for i, text in enumerate(given, 1))
    counts = Counter(map(_key, (EGGS, *stages)))
    if repeated := [stage for stage in stages if counts[_key(stage)] > 1]:
        raise InputError(
            f"{table.name} repeats the stage {repeated[0]!r}. Give each row a name of its own, "
            f"other than {EGGS!r}; if the file holds several life tables, pick one with --where "
            "COL=VALUE."
        )
    return stages


def _links(table: Table) -> np.ndarray | None:
    name = table.find("link", aliases=("rho",))
    if name is None:
        return None
    values = table.numbers(name, signed=True)
    bad = ~(np.abs(values) <= 1)
    bad[0] = np.nan_to_num(values[0]) != 0
    if bad.any():
        raise InputError(
            f"{table.place(int(bad.argmax()))}: {name} must be the correlation, from -1 to 1, of "
            "this stage's mortality with that of the stage before. Fill every row but the first."
        )
    return values[1:]


def _key(stage: str) -> str:
    return " ".join(str(stage).casefold().replace("_", " ").replace("-", " ").split())
