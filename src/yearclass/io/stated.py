"""Codes for missing that the user, or the file itself, has stated."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from yearclass.errors import InputError
from yearclass.io import names
from yearclass.io.cells import MISSING, NUMBER, WORD, Cell, Cells, text_of
from yearclass.io.numerals import READERS
from yearclass.io.selection import argument, meaning
from yearclass.io.workbook import cell_of
from yearclass.options import several
from yearclass.words import shell_word, suggestion

NONE = "none"
_IMPLIED = ("year", "age", "abundance", "size", "value")  # The columns that a wide table becomes.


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

    def check_columns(self, columns: Sequence[str], roles: Sequence[str]) -> None:
        """Refuse a code that is confined to a column which no file has."""
        for scope, _ in self.codes:
            if scope and not covers(scope, [*columns, *roles, *_IMPLIED]):
                raise InputError(
                    f"--missing names {scope!r}, which is no column. {suggestion(scope, columns)}"
                )

    def within(self, *columns: str) -> set[str | float]:
        """The codes that hold in a column, which may go by several names."""
        return {code for scope, code in self.codes if not scope or covers(scope, columns)}

    def vouches(self, *columns: str) -> bool:
        """Whether doubted values in a column are to be taken as real."""
        return NONE in self.within(*columns)

    def marked(self, cells: Cells, *columns: str) -> Cells:
        """The cells, with words that are codes, and codes confined to them, counted as missing."""
        codes = {
            code
            for scope, code in self.codes
            if (covers(scope, columns) if scope else isinstance(code, str))
        }
        if not codes:
            return cells
        numeric = any(isinstance(code, float) for code in codes)
        used = np.unique(cells.codes)
        used = used[cells.value_kinds[used] >= (NUMBER if numeric else WORD)]
        kinds = cells.value_kinds.copy()
        kinds[[i for i in used if _code(text_of(cells.values[i])) in codes]] = MISSING
        return replace(cells, value_kinds=kinds)


def remedy(code: Cell, column: str = "") -> str:
    """The flag that declares a code, for one column or for all."""
    text = text_of(code)
    return f"--missing {argument(column, text) if column else shell_word(text)}"


def _code(text: str) -> str | float:
    number = READERS["."](text)  # Also 1e20, which as a label would not be a number.
    return meaning(text) if np.isnan(number) else number


def covers(scope: str, columns: Sequence[str]) -> bool:
    """Whether ``scope`` is the name or the role of one of the columns."""
    return bool(names.matching(scope, columns) or names.playing(scope, columns))
