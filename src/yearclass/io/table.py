"""A table that has been read, which keeps a record of how it is then used."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from yearclass.io import names, selection, wide
from yearclass.io.cells import MISSING, Contents, row_list
from yearclass.io.stacked import unstacked
from yearclass.io.stated import Stated
from yearclass.io.values import Values
from yearclass.result import Reading
from yearclass.words import counted, listing


class Table(Values):
    """Named columns, the rows that are kept of them, and the account that the report gives."""

    def __init__(
        self, contents: Contents, sha256: str, chosen: Mapping[str, str], stated: Stated
    ) -> None:
        super().__init__(contents, chosen, stated)
        self._sha256 = sha256
        self._rows_read = len(contents.rows)
        self._left_out = np.zeros(len(contents.rows), bool)

    @property
    def stem(self) -> str:
        """The file's name without its ending. Empty for a DataFrame."""
        return self._contents.stem

    @property
    def titles(self) -> list[str]:
        """The lines of text above and below the data, which may say what they are."""
        return list(self._contents.titles)

    @property
    def kind(self) -> str:
        """``table``, ``tuning``, ``matrix`` or ``rct3``."""
        return self._contents.kind

    def __len__(self) -> int:
        return len(self._contents.rows)

    def long(self, value: str = "abundance") -> Table:
        """A wide table as rows of year or year class, age and ``value``. A long one as it is."""
        if self._contents.value:
            self._declared[value] = self._contents.value
        if self.kind != "table":
            return self
        corner = self.columns[0] if names.is_corner(self.columns[0]) else None
        others = [name for name in self.columns if name != corner]
        if corner and names.playing_any(names.KEYS, others):
            corner, others = None, self.columns
        aged = "age" in self._chosen or bool(names.playing("age", others))
        aged |= bool(corner and wide.year_columns(others))
        key = "year" if aged else "age"
        headings = (wide.year_columns if aged else wide.age_columns)(self.columns)
        if len(headings) < 2:
            if aged and self._chosen.keys().isdisjoint(names.YEARS):
                wide.refuse_short_years(self._contents)
            return self
        contents = wide.melted(self._contents, headings, key, value)
        table = Table(
            replace(contents, notes=self._notes), self._sha256, self._chosen, self._stated
        )
        table._origins[value] = list(headings)
        table._declared = {value: value, key: key}
        if corner:
            table._declared["age" if aged else "year"] = corner
        table._rows_read = self._rows_read * len(headings)
        table._left_out = np.repeat(self._left_out, len(headings))
        table._used = {c: role for c, role in self._used.items() if c in contents.columns}
        table._asked = self._asked
        table.note(
            f"The table has a column for each {key} ({listing(headings.values(), most=30)}). "
            "Each of their cells counts as a row."
        )
        strays = [c for c in self.numeric_columns() if c not in headings and not names.roles_of(c)]
        if aged and strays:
            table.note(f"{listing(map(repr, strays))} did not count as a year.")
        elif strays := [name for name in strays if name[0].isdigit()]:
            table.note(f"{listing(map(repr, strays))} did not count as an age.")
        return table

    def select(self, column: str, wanted: Sequence[object]) -> None:
        """Keep only the rows that have one of the ``wanted`` values, as ``--where`` asks."""
        known = column in names.ALIASES and not names.matching(column, self.columns)
        name = (self.find(column) if known else None) or self._resolve(column)
        keep = selection.holding(self._contents, name, wanted)
        self._used.setdefault(name, "selection")
        self.note(
            f"Kept the {counted(int(keep.sum()), 'row')} of {len(self):,} where {name} is "
            f"{listing(wanted, 'or')}."
        )
        columns = {c: cells[keep] for c, cells in self._contents.columns.items()}
        self._contents = replace(self._contents, columns=columns, rows=self._contents.rows[keep])
        self._left_out = self._left_out[keep]

    def unstack(self) -> None:
        """Give each quantity of a stacked summary its own column, unless --column was given."""
        stacked = replace(self._contents, notes=self._notes)
        if not self._chosen and (contents := unstacked(stacked)) is not stacked:
            self._contents, self._notes = contents, list(contents.notes)
            self._rows_read = len(self)
            self._left_out = np.zeros(len(self), bool)

    def require_unique(self, keys: Sequence[str], rows: np.ndarray | None = None) -> None:
        """Refuse rows that share all of ``keys``.

        ``rows`` is a mask or positions to look at. By default they are those that have every key.
        """
        keys = [self._resolve(key) for key in keys]
        if rows is None:
            rows = np.all([self._contents.columns[key].kinds > MISSING for key in keys], axis=0)
        selection.require_unique(self._contents, keys, np.arange(len(self))[rows])

    def leave_out(self, mask: np.ndarray, reason: str) -> None:
        """Record that rows were not used. Each is counted once, under its first reason."""
        new = np.asarray(mask, bool) & ~self._left_out
        if new.any():
            self._left_out |= new
            where = f"{row_list(self._contents.rows[new])} of the file"
            self._notes.append(f"Left out {counted(int(new.sum()), 'row')}: {reason} ({where}).")

    def reading(self) -> Reading:
        """How the file was read, for the report."""
        idle = [
            f"--column {role}={name} was not used: nothing here asks for {role!r}."
            for role, name in self._chosen.items()
            if role not in self._asked
        ]
        return Reading(
            name=self.name,
            sha256=self._sha256,
            form=self._contents.form,
            rows=self._rows_read,
            rows_used=int((~self._left_out).sum()),
            columns={c: self._used[c] for c in self.columns if c in self._used},
            notes=(*self._notes, *idle),
        )
