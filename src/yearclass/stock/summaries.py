"""A table with a column for each series, and a row for each year class or for each year."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from yearclass.errors import InputError
from yearclass.io.table import Table
from yearclass.result import CAUTION
from yearclass.stock import error_names, uncertainty
from yearclass.stock.ages import read_years
from yearclass.stock.column import Dated, read_column
from yearclass.stock.doubts import Doubt
from yearclass.stock.indices import age_in, is_bound, why_no_index
from yearclass.words import counted, listing


class Summary:
    """The rows of such a table, in the order of their years, and its columns on request."""

    def __init__(self, table: Table) -> None:
        self.table = table
        declared = table.find("year_class")
        self.by_year_class = declared is not None
        self.key = declared or table.find("year") or table.require("year_class")
        self.numeric = [name for name in table.numeric_columns() if name != self.key]
        self.errors = uncertainty.error_columns(table)
        self.years = read_years(table, self.key)
        if np.isnan(self.years).all():
            raise InputError(
                f"{self.key} in {table.name} holds no year class. Give one in each row."
            )
        table.leave_out(np.isnan(self.years), "no year class" if declared else "no year")

    def rows(self, among: np.ndarray | None = None) -> np.ndarray:
        """The positions of the dated rows, or of some, once it is sure that no year repeats."""
        known = ~np.isnan(self.years) & (True if among is None else among)
        self.table.require_unique([self.key], known)
        return np.flatnonzero(known)[np.argsort(self.years[known])]

    @cached_property
    def measured(self) -> list[str]:
        """The numeric columns that an error could describe."""
        return [n for n in self.numeric if n not in self.errors and why_no_index(n) is None]

    def dated(
        self, name: str, logged: bool = False, age: int = 0, among: np.ndarray | None = None
    ) -> Dated:
        """A column by year class. If the rows are years, its fish are of that ``age``."""
        measured, rows = list(dict.fromkeys([*self.measured, name])), self.rows(among)
        stated = error_names.belonging_to(name, self.errors, measured)
        column, doubts = read_column(self.table, name, rows, logged, stated)
        year_classes = self.years[rows].astype(int) - (0 if self.by_year_class else age)
        return Dated(year_classes, column, self.table, rows, doubts)

    def default_indices(
        self, recruits: str | None, age: int | None
    ) -> tuple[list[str], list[Doubt]]:
        """Every numeric column that could be a survey of a year class before it recruits."""
        table, others = self.table, [name for name in self.numeric if name != recruits]
        reasons = {name: why_no_index(name) for name in others if name not in self.errors}
        if age is not None and not self.by_year_class:
            older = [name for name in reasons if (age_in(name) or 0) > age or name.endswith("+")]
            reasons |= dict.fromkeys(older, "older than the recruits")
        for reason in dict.fromkeys(filter(None, reasons.values())):
            those = listing(name for name in reasons if reasons[name] == reason)
            table.note(f"Not taken for an index, being {reason}: {those}. --index overrules that.")
        if text := [name for name in table.columns if name not in (self.key, recruits, *others)]:
            table.note(
                f"{counted(len(text), 'column')} without numbers throughout could not be an index: "
                f"{listing(text)}."
            )
        found = [name for name in reasons if not reasons[name]]
        if not found:
            beside = f" beside {recruits}" if recruits else ""
            raise InputError(
                f"{table.name} has no numeric column to use as an index{beside}. Add a column for "
                "each survey, name one with --index, or give a file of surveys with --tuning."
            )
        owners = [*self.measured, *filter(None, [recruits])]
        strays = [name for name in self.errors if not error_names.owner(name, owners)]
        message = (
            f"Left unused, being named like the error of no one column: {listing(strays, most=4)}. "
            "Name errors INDEX_se, or name the indices with --index."
        )
        return found, [Doubt(message, CAUTION)] if strays else []

    def misnamed(self, indices: Sequence[str]) -> list[Doubt]:
        """Doubts about columns that the user named as indices."""
        return [
            Doubt(f"{name} was used as an index, but is named like an error. Check --index.")
            for name in indices
            if is_bound(name) or (name in self.errors and error_names.owner(name, self.measured))
        ]
