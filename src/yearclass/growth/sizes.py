"""From a table of sizes to one mean for each year and age."""

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd

from yearclass import limits
from yearclass.errors import InputError
from yearclass.io.table import Table
from yearclass.words import counted, listing

_UNITS = ("cm", "mm", "m", "kg", "g", "in")
_FEW_VALUES = 20


@dataclass(frozen=True)
class Sizes:
    """Mean sizes as fitted, so cube roots if asked. ``cell`` gives each row's cell, or -1."""

    year: np.ndarray
    age: np.ndarray
    size: np.ndarray
    aged: np.ndarray
    counted: bool
    column: str
    cube_root: bool
    cell: np.ndarray

    @property
    def unit(self) -> str:
        """The unit that the column's name states, if any."""
        words = re.findall(r"[a-z]+", self.column.casefold())
        return words[-1] if len(words) > 1 and words[-1] in _UNITS else ""


def read_sizes(table: Table, size: str | None, cube_root: bool, ages: tuple[float, float]) -> Sizes:
    """Means from a long table of means, with or without the numbers aged, or of single fish."""
    if table.kind in ("tuning", "rct3"):
        raise InputError(
            f"{table.name} holds abundance indices. Growth needs size by year and age."
        )
    column, age_column = _size_column(table, size, cube_root), table.require("age")
    age, plus = table.ages(age_column)
    year_column = table.find("year") or table.find("year_class") or table.require("year")
    year = table.integers(year_column) + (0 if table.find("year") else age)
    values, count_column = table.numbers(column), table.find("n")
    aged = table.numbers(count_column) if count_column else np.ones(len(table))

    keep = np.ones(len(table), dtype=bool)
    for left_out, reason in (
        (np.isnan(year) | np.isnan(age), "no year or age"),
        ((age < ages[0]) | (age > ages[1]), "outside --ages"),
        (plus, "a plus group, which mixes cohorts"),
        (np.isnan(values), "no size"),
        (values == 0, "a size of zero"),
        (~(aged > 0), "no fish aged"),
    ):
        table.leave_out(keep & left_out, reason)
        keep &= ~left_out
    _check_extent(table, year, age, keep)

    keys = [year_column, age_column]
    key = (year[keep] * (limits.AGE_SPAN + 1) + age[keep]).astype(np.int64)
    cells, position, rows = np.unique(key, return_inverse=True, return_counts=True)
    single_fish = not count_column and _is_single_fish(table, column, keys, key, keep, len(cells))
    if not single_fish:
        table.require_unique(keys, keep)
    # Summed in a fixed order, so that the order of the rows cannot change the last digit.
    order = np.lexsort((values[keep], position))
    means = np.bincount(position[order], values[keep][order]) / rows
    cell = np.full(len(table), -1)
    cell[keep] = position
    return Sizes(
        year=cells // (limits.AGE_SPAN + 1),
        age=cells % (limits.AGE_SPAN + 1),
        size=np.cbrt(means) if cube_root else means,
        aged=np.bincount(position, aged[keep]),
        counted=bool(count_column or single_fish),
        column=column,
        cube_root=cube_root,
        cell=cell,
    )


def _size_column(table: Table, size: str | None, cube_root: bool) -> str:
    if size is not None:
        return table.require("size", size, flag="--size")
    column = table.find("size") or table.find("weight" if cube_root else "length")
    if column:
        return column
    if not cube_root and (weight := table.find("weight")):
        raise InputError(
            f"{table.name} has weights ({weight}) but no lengths, and the curve describes length. "
            "Pass --cube-root to fit the cube root of weight, or name a length with --size."
        )
    return table.require("weight" if cube_root else "length", flag="--size")


def _check_extent(table: Table, year: np.ndarray, age: np.ndarray, keep: np.ndarray) -> None:
    if not keep.any():
        raise InputError(
            f"No row of {table.name} has a year, an age and a size. Check --ages, --size and "
            f"--where, or run: yearclass inspect {table.name}"
        )
    for row in np.flatnonzero(keep & (age != np.round(age)))[:1]:
        raise InputError(
            f"{table.place(row)}: the age is {age[row]:g}, but the model steps a year at a time. "
            "Give whole ages; the season of the survey is absorbed by the parameter a."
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


def _is_single_fish(
    table: Table, column: str, keys: list[str], key: np.ndarray, keep: np.ndarray, cells: int
) -> bool:
    """Whether repeats of a year and age are fish, rather than means by area, sex or the like."""
    if len(key) < 1.5 * cells or re.search("mean|avg|average", column, re.IGNORECASE):
        return False
    groups = {}
    for name in table.columns:
        if name not in (column, *keys):
            codes, values = pd.factorize(np.array(table.text(name), dtype=object)[keep])
            if 1 < len(values) <= _FEW_VALUES:
                groups[name] = codes
    if groups and not pd.DataFrame({**groups, "": key}).duplicated().any():
        return False
    if any(re.search("species|stock|taxon", name, re.IGNORECASE) for name in groups):
        return False
    pooled = f", pooled over {listing(groups)} (--where selects)" if groups else ""
    table.note(f"Each row is one fish: averaged into {counted(cells, 'mean')}{pooled}.")
    return True
