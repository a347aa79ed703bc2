"""Mean size by year and age, from means, from single fish or from counts at length."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from yearclass import limits
from yearclass.errors import InputError
from yearclass.io import names
from yearclass.io.table import Table
from yearclass.stock import fish, plausible, tallies, units
from yearclass.stock.ages import outside, read_ages, year_of
from yearclass.stock.doubts import Doubt, noted

CAUGHT = ("trip start date", "haul date", "tow date", "capture date", "sample date")
"""Dates that give the year of a fish, where no column does."""
_UNNAMED = ("size", "value", "data")
"""What the values of a wide table, a Lowestoft matrix and an FLQuant are called."""


@dataclass(frozen=True, eq=False)
class Sizes:
    """Each array has an entry for each year and age that has a size."""

    year: np.ndarray
    age: np.ndarray
    mean: np.ndarray
    aged: np.ndarray
    counted: bool
    """Whether the numbers aged are known. If not, ``aged`` is all ones."""
    column: str
    unit: str
    """As the file states it, if it does."""
    cube_root: bool
    table: Table
    """In its long form, which holds the record of how the file was read."""
    cell: np.ndarray
    """The entry of each row of ``table``, or -1."""
    doubts: Sequence[Doubt] = ()
    plus_group: int | None = None
    """The age of a plus group that was kept."""

    @property
    def size(self) -> np.ndarray:
        """On the scale of a length: the means, or their cube roots."""
        return np.cbrt(self.mean) if self.cube_root else self.mean

    def frame(self) -> pd.DataFrame:
        """The tidy table, which every analysis reads back as it is."""
        name = "_".join(filter(None, ["mean", "weight" if self.cube_root else "length", self.unit]))
        columns = {"year": self.year, "age": self.age, name: self.mean}
        return pd.DataFrame(columns | ({"n": self.aged} if self.counted else {}))


def read_sizes(
    table: Table,
    size: str | None = None,
    cube_root: bool = False,
    ages: tuple[float, float] = (0, np.inf),
    *,
    for_curve: bool = True,
) -> Sizes:
    """The sizes of a long or wide table. One with weights and no lengths gives cube roots.

    Unless they are ``for_curve``, weights stay as they are and the latest plus group is kept.
    """
    if table.kind in ("tuning", "rct3"):
        raise InputError(
            f"{table.name} holds abundance indices. Give a table of size by year and age."
        )
    wide = is_length_key(table, size)
    table = table.long("n" if wide else "size")
    column, cube_root = _size_column(table, size, cube_root, for_curve)
    age_column = table.require("age")
    age, plus = read_ages(table, age_column)
    year_column, year = _years(table, age)
    keys = [year_column, age_column]
    count_column = table.find("n") or table.find("n", tallies.count_of(table, column, keys))
    aged = table.numbers(count_column) if count_column else np.ones(len(table))
    values, unit = units.in_one_unit(table, column, age)

    plus_group = None if for_curve else _latest_plus_group(year, age, plus)
    mixed, why_mixed = plus, "a plus group, which mixes cohorts"
    if plus_group is not None:
        mixed = np.where(plus, age != plus_group, age >= plus_group)
        why_mixed = f"not grouped as the latest plus group, {plus_group}+, is"

    keep = np.ones(len(table), dtype=bool)
    for left_out, reason in (
        (np.isnan(year) | np.isnan(age), "no year or age"),
        (outside(age, ages), "outside --ages"),
        (mixed, why_mixed),
        (np.isnan(values), "no size"),
        (values == 0, "a size of zero"),
        (~(aged > 0), "no fish aged"),
    ):
        table.leave_out(keep & left_out, reason)
        keep &= ~left_out
    _check_extent(table, year, age, keep)

    year, age, values, aged = year[keep], age[keep], values[keep], aged[keep]
    key = (year * (limits.AGE_SPAN + 1) + age).astype(np.int64)
    position, cells = pd.factorize(key, sort=True)
    sample = fish.Sample(table, column, count_column, wide, keys, keep, year, key, values, aged)
    pooled = sample.pooled()
    if pooled is None:
        table.require_unique(keys, keep)
        mean, total = np.bincount(position, values), np.bincount(position, aged)
    else:
        mean, total = _means(position, values, aged)
    cell = np.full(len(table), -1)
    cell[keep] = position
    years, ages_seen = np.divmod(cells, limits.AGE_SPAN + 1)
    grid = pd.Series(mean, [years, ages_seen]).unstack()
    plausible.require_one_unit(grid, table.name)
    unnamed = for_curve and not cube_root and column in _UNNAMED
    return Sizes(
        year=years,
        age=ages_seen,
        mean=mean,
        aged=total,
        counted=bool(count_column) or pooled is not None,
        column=column,
        unit=unit,
        cube_root=cube_root,
        table=table,
        cell=cell,
        doubts=noted(table, [*(pooled or ()), *plausible.doubts(grid, unnamed)]),
        plus_group=plus_group,
    )


def _means(cell: np.ndarray, size: np.ndarray, count: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For each cell, the mean sum(count * size) / sum(count), and sum(count)."""
    # Summed in a fixed order, so that the order of the rows cannot change the last digit.
    order = np.lexsort((count, size))
    total = np.bincount(cell[order], count[order])
    return np.bincount(cell[order], (count * size)[order]) / total, total


def _latest_plus_group(year: np.ndarray, age: np.ndarray, plus: np.ndarray) -> int | None:
    """The age of the plus group, unless later years have gone on to tell those ages apart."""
    if not (plus := plus & ~np.isnan(year + age)).any():
        return None
    last = year[plus].max()
    youngest = age[plus & (year == last)].min()
    return None if np.any((year > last) & (age >= youngest)) else int(youngest)


def is_length_key(table: Table, size: str | None = None) -> bool:
    """Whether a wide table has a column of lengths, so that its cells count fish."""
    named = size or table.chosen("size") or table.chosen("length")
    found = (
        names.matching(named, table.columns) if named else names.playing("length", table.columns)
    )
    if table.kind != "table" or not found:
        return False
    return not (names.age_heading(found[0]) or names.playing("age", table.columns))


def _size_column(
    table: Table, size: str | None, cube_root: bool, for_curve: bool
) -> tuple[str, bool]:
    if size is not None:
        return table.require("size", size, flag="--size"), cube_root
    if column := table.find("size") or table.find("weight" if cube_root else "length"):
        return column, cube_root
    if not cube_root and (weight := table.find("weight")):
        if not for_curve:
            return weight, False
        table.note(
            f"The file has weights ({weight}) and no lengths, so their cube roots were used, which "
            "grow as lengths do."
        )
        return weight, True
    role = "weight" if cube_root else "length"
    return table.require(role, table.find("value"), flag="--size"), cube_root


def _years(table: Table, age: np.ndarray) -> tuple[str, np.ndarray]:
    if column := table.find("year"):
        return column, table.integers(column)
    if column := table.find("year_class"):
        return column, table.integers(column) + age
    column = table.find("date", aliases=CAUGHT) or table.require("year")
    return column, year_of(table.dates(column))


def _check_extent(table: Table, year: np.ndarray, age: np.ndarray, keep: np.ndarray) -> None:
    if not keep.any():
        raise InputError(
            f"No row of {table.name} has a year, an age and a size. Check --ages, --size and "
            f"--where, or run: yearclass inspect {table.name}"
        )
    if (fractional := keep & (age % 1 > 0)).any():
        row = int(np.argmax(fractional))
        raise InputError(
            f"{table.place(row)}: the age is {age[row]:g}, but the model steps a year at a time. "
            "Give whole ages; the model allows for the season of the survey."
        )
    if age[keep].max() > limits.AGE_SPAN:
        raise InputError(
            f"{table.name} has an age of {age[keep].max():g}, over the limit of "
            f"{limits.AGE_SPAN}. Correct it, or choose the ages with --ages."
        )
    first, last = year[keep].min(), year[keep].max()
    if last - first >= limits.GROWTH_YEARS or last > 1e6:
        raise InputError(
            f"The years of {table.name} run from {first:g} to {last:g}, over the limit of "
            f"{limits.GROWTH_YEARS} years. Look for a mistyped year."
        )
