"""Codes for missing that the user, or the file itself, has stated."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from yearclass.errors import InputError
from yearclass.io import names
from yearclass.io.cells import MISSING, WORD, Cells, text_of
from yearclass.io.numerals import READERS
from yearclass.io.selection import meaning
from yearclass.io.workbook import cell_of
from yearclass.options import several

NONE = "none"


@dataclass(frozen=True)
class Stated:
    """Pairs of a column, or "" for every column, and a code. Text is in lower case."""

    codes: tuple[tuple[str, str | float], ...] = ()

    @classmethod
    def of(cls, missing: object) -> Stated:
        """The codes that ``--missing`` gives."""
        codes = []
        for given in several(missing):
            if isinstance(given, bool) or not isinstance(given, str | int | float | np.number):
                raise InputError(f"--missing takes numbers or text, such as -99, not {given!r}.")
            column, _, code = text_of(cell_of(given)).rpartition("=")
            codes.append((column.strip(), _code(code.strip())))
        return cls(tuple(codes))

    def columns(self) -> list[str]:
        """The columns to which some code is confined."""
        return [column for column, _ in self.codes if column]

    def within(self, *columns: str) -> set[str | float]:
        """The codes that hold in a column, which may go by several names."""
        return {code for scope, code in self.codes if not scope or covers(scope, columns)}

    def confined_to(self, *columns: str) -> set[str | float]:
        """The codes that were given for this column by name."""
        return {code for scope, code in self.codes if scope and covers(scope, columns)}

    def marked(self, cells: Cells, *columns: str) -> Cells:
        """The cells, with the words that are codes counted as missing."""
        codes = {code for code in self.within(*columns) if isinstance(code, str)}
        if not codes:
            return cells
        words = np.flatnonzero(cells.value_kinds == WORD)
        kinds = cells.value_kinds.copy()
        kinds[[i for i in words if meaning(cells.values[i]) in codes]] = MISSING
        return replace(cells, value_kinds=kinds)


def _code(text: str) -> str | float:
    number = READERS["."](text)  # Also 1e20, which as a label would not be a number.
    return meaning(text) if np.isnan(number) else number


def covers(scope: str, columns: Sequence[str]) -> bool:
    """Whether ``scope`` is the name or the role of one of the columns."""
    return bool(names.matching(scope, columns) or names.playing(scope, columns))
