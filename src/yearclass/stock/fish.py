"""Whether the repeats of a year and age are fish, which may be pooled into a mean."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from yearclass.errors import InputError
from yearclass.io import names
from yearclass.io.selection import argument
from yearclass.io.table import Table
from yearclass.result import NOTE
from yearclass.stock import tallies
from yearclass.stock.doubts import Doubt
from yearclass.words import counted, listing

_FEW_VALUES = 20
_SEASON = 3
"""Months."""
_MEAN = re.compile("mean|avg|average", re.IGNORECASE)
_SPECIES = re.compile(
    "species|stock(?![ _]?(n|w))|taxon|aphia|speccode$|scientific|svspp", re.IGNORECASE
)
_AT_LENGTH = re.compile("class|bin|at_?(lngt|length|alk)|freq", re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class Sample:
    """The rows of a table of sizes that are in ``keep``. The later arrays are of those rows."""

    table: Table
    column: str
    count_column: str | None
    wide: bool
    """Whether the counts came from a column for each age."""
    keys: list[str]
    keep: np.ndarray
    year: np.ndarray
    cell: np.ndarray
    """A number for each year and age."""
    size: np.ndarray
    count: np.ndarray

    def pooled(self) -> list[Doubt] | None:
        """The doubts about pooling the rows; None if they are means, by area, sex or the like."""
        cells = np.unique(self.cell).size
        if cells == self.cell.size or _MEAN.search(self.column):
            return None
        self._require_one_species()
        if not self._is_key and len(self.cell) < 1.5 * cells:
            return None
        groups = self._groups()
        if not (self._is_key or self._are_fish(groups)):
            return None
        what = f"counts the fish of one {self.column}" if self.count_column else "is one fish"
        over = f", pooled over {listing(groups)} (--where selects)" if groups else ""
        self.table.note(f"Each row {what}: averaged into {counted(cells, 'mean')}{over}.")
        return list(self._doubts(groups))

    def _require_one_species(self) -> None:
        for name in filter(_SPECIES.search, self._others):
            found = self._text(name).value_counts(sort=False)
            if 1 < len(found) <= self.cell.size / 2:
                raise InputError(
                    f"{self.table.name} has fish of {len(found):,} kinds in {name}, which cannot "
                    f"be pooled. Choose one, as in --where {argument(name, str(found.idxmax()))}."
                )

    def _groups(self) -> dict[str, np.ndarray]:
        """The other columns that take a few values, as sex does, with a code for each row."""
        groups, first_rows = {}, np.flatnonzero(self.keep)[:1000]
        for name in self._others:
            # The first rows are enough to rule out a measurement or a serial number.
            if len(set(self.table.text(name, first_rows))) <= _FEW_VALUES:
                codes, values = pd.factorize(self._text(name))
                if 1 < len(values) <= _FEW_VALUES:
                    groups[name] = codes
        return groups

    @property
    def _others(self) -> list[str]:
        used = (self.column, self.count_column, *self.keys)
        return [name for name in self.table.columns if name not in used]

    def _text(self, column: str) -> pd.Series:
        return pd.Series(self.table.text(column, self.keep), dtype=object)

    @property
    def _is_key(self) -> bool:
        """Whether the table's form or names say that each row counts the fish of a length."""
        named = _AT_LENGTH.search(f"{self.column} {self.count_column}")
        return bool(self.count_column and (self.wide or named))

    def _are_fish(self, groups: dict[str, np.ndarray]) -> bool:
        """Whether the rows are fish and not means, which would have one row for each group.

        Rows with a count are fish only if they repeat a few sizes, in whole or half units.
        """
        if groups and not pd.DataFrame({**groups, "": self.cell}).duplicated().any():
            return False
        if not self.count_column:
            return True
        rounded = bool(np.all(self.size % 0.5 == 0))
        return rounded and 3 * np.unique(self.size).size <= self.size.size

    def _doubts(self, groups: dict[str, np.ndarray]) -> Iterator[Doubt]:
        for name in names.playing("quarter", list(groups), ("season", "saison")):
            first = self._text(name).min()
            yield Doubt(
                f"Fish of several values of {name} were pooled, and they grow in between, so a "
                f"change of season will pass for one of growth. Choose one: --where "
                f"{argument(name, first)}."
            )
        for name in names.playing("month", list(groups)):
            months = pd.to_numeric(self._text(name), errors="coerce")
            if (usual := months.groupby(self.year).median()).max() - usual.min() >= _SEASON:
                yield Doubt(
                    f"The usual {name} of sampling runs from {usual.min():g} to {usual.max():g} "
                    "over the years, so a change of season will pass for one of growth. Choose "
                    f"one: --where {argument(name, f'{months.mode()[0]:g}')}."
                )
        if not self.count_column:
            for name in tallies.candidates(self.table)[:1]:
                yield Doubt(
                    f"Each row was taken for one fish. If {name} counts the fish of that size, "
                    f"pass --column {argument('n', name)}."
                )
            return
        totals = pd.Series(self.count).groupby([self.year, self.size]).sum()
        if np.any(self.count % 1 > 0) and any(np.allclose(totals, t, rtol=0.03) for t in (1, 100)):
            raise InputError(
                f"In {self.table.name}, the ages of each {self.column} sum to 1 (or 100%). Such a "
                "key does not say how common each length is, so it gives no mean length at age. "
                "Give the numbers of fish."
            )
        yield Doubt(
            f"Each {self.column} was taken at its stated value, and each fish counts alike. If "
            "fish were picked for ageing by length, the means lean towards the rare lengths.",
            NOTE,
        )
