"""Cells held as codes into a list of distinct values, so that each value is examined once."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import chain, count

import numpy as np
import pandas as pd

from yearclass import limits
from yearclass.errors import InputError
from yearclass.words import listing

Cell = str | float
"""Text as typed, or a number that a workbook or a DataFrame held as a number."""

BLANK, MISSING, NUMBER, WORD = range(4)
MISSING_TEXTS = frozenset(
    {"na", "nan", "n/a", "n.a.", "#n/a", "<na>", "null", "-", "--", ".", "\u2013", "\u2014"}
    | {"---", "***", "****", "*****"}
    | {"#i/t", "#nv"}  # Excel's #N/A in Norwegian, Danish and German
)
GAPS = " '\u2019\u00a0\u2009\u202f"
"""Thousands separators that cannot be a decimal mark."""
_PADDING = " \t\n\r\v\f\u00a0\u2009\u200b\u202f\u3000"
_REMEMBERED = 100_000
_NUMERAL = re.compile(
    r"(?![0-9]+\.[0-9][0-9]?\.[0-9])"  # A date, such as 31.01.1990.
    rf"[-+\u2212]?[.,]?[0-9][0-9.,{GAPS}]*(?:[eEdD][-+\u2212]?[0-9]+)?"
)


def kind_of(cell: Cell) -> int:
    """Whether a cell is blank, a word for missing, made like a number, or other text."""
    if not isinstance(cell, str) or _NUMERAL.fullmatch(cell):
        return NUMBER
    if not cell:
        return BLANK
    return MISSING if cell.casefold() in MISSING_TEXTS else WORD


def text_of(cell: Cell) -> str:
    """A cell as its author saw it."""
    return cell if isinstance(cell, str) else repr(float(cell)).removesuffix(".0")


def quoted(cell: Cell) -> str:
    """A cell or a line, short enough for a message."""
    text = text_of(cell)
    return repr(text if len(text) <= 60 else text[:57] + "...")


def row_list(rows: np.ndarray) -> str:
    """``row 3`` or ``rows 2-5 and 9``, for row numbers in ascending order."""
    gaps = np.flatnonzero(np.diff(rows) > 1)
    starts, ends = rows[np.r_[0, gaps + 1]], rows[np.r_[gaps, -1]]
    runs = [str(a) if a == b else f"{a}-{b}" for a, b in zip(starts[:10], ends, strict=False)]
    if len(starts) > 10:
        runs.append("others")
    return f"{'row' if rows[0] == rows[-1] else 'rows'} {listing(runs)}"


def check_size(name: str, rows: int, columns: int) -> None:
    """Refuse a table beyond the limits."""
    for size, limit, noun in (
        (rows, limits.ROWS, "rows"),
        (columns, limits.COLUMNS, "columns"),
        (rows * columns, limits.CELLS, "cells"),
    ):
        if size > limit:
            raise InputError(
                f"{name} reaches {size:,} {noun}, past the limit of {limit:,} {noun}. "
                "Copy only the rows and columns that you need to a new file."
            )


@dataclass(frozen=True)
class Cells:
    """A column, or a block of rows and columns. Indexing works as it does on an array."""

    codes: np.ndarray
    values: np.ndarray
    value_kinds: np.ndarray

    @classmethod
    def of(cls, cells: Sequence[Cell] | np.ndarray) -> Cells:
        """A column from its cells, trimmed. NaN is blank."""
        numeric = isinstance(cells, np.ndarray) and cells.dtype.kind == "f"
        codes, distinct = pd.factorize(np.asarray(cells, dtype=float if numeric else object))
        return cls((codes + 1).astype(np.int32), *_classified(["", *distinct.tolist()]))

    def __getitem__(self, index: object) -> Cells:
        return Cells(self.codes[index], self.values, self.value_kinds)  # type: ignore[call-overload]

    def __len__(self) -> int:
        return len(self.codes)

    @property
    def kinds(self) -> np.ndarray:
        """The kind of every cell."""
        return self.value_kinds[self.codes]

    def at(self, index: int | tuple[int, int]) -> Cell:
        """One cell."""
        return self.values[self.codes[index]]

    def texts(self) -> list[str]:
        """The cells of a row or a column as text."""
        return [text_of(cell) for cell in self.values[self.codes]]

    def compact(self) -> Cells:
        """The same column, listing only the values that it holds, in order of appearance."""
        codes, used = pd.factorize(self.codes)
        return Cells(codes, self.values[used], self.value_kinds[used])


def _classified(cells: list[Cell]) -> tuple[np.ndarray, np.ndarray]:
    values, kinds = np.array(cells, dtype=object), np.full(len(cells), NUMBER, np.int8)
    # Most distinct values of a large file are plain decimals, which need no closer look.
    others = [
        i
        for i, cell in enumerate(cells)
        if isinstance(cell, str)
        and not (cell.isascii() and (cell.isdigit() or cell.replace(".", "", 1).isdigit()))
    ]
    values[others] = [text.strip(_PADDING) for text in values[others]]
    kinds[others] = list(map(kind_of, values[others]))
    return values, kinds


def stacked(columns: Sequence[Cells]) -> Cells:
    """Columns side by side, as a block."""
    starts = np.cumsum([0, *(len(column.values) for column in columns)])
    return Cells(
        np.column_stack([c.codes + int(s) for c, s in zip(columns, starts, strict=False)]),
        np.concatenate([column.values for column in columns]),
        np.concatenate([column.value_kinds for column in columns]),
    )


def piled(blocks: Sequence[Cells]) -> Cells:
    """Blocks one above another, padded with blanks."""
    codes = np.zeros((sum(map(len, blocks)), max(b.codes.shape[1] for b in blocks)), np.int32)
    row = start = 0
    for block in blocks:
        codes[row : row + len(block), : block.codes.shape[1]] = block.codes + start
        row, start = row + len(block), start + len(block.values)
    return Cells(
        codes,
        np.concatenate([block.values for block in blocks]),
        np.concatenate([block.value_kinds for block in blocks]),
    )


def block_of(name: str, batches: Iterable[Sequence[Sequence[Cell]]]) -> tuple[Cells, np.ndarray]:
    """Rows of any lengths as a block padded with blanks, and the length of each row."""
    values: list[Cell] = [""]
    seen: defaultdict[Cell, int] = defaultdict(count(1).__next__)
    flat, lengths, rows, width = [np.zeros(0, np.int32)], [np.zeros(0, np.int32)], 0, 1
    for batch in batches:
        lengths.append(np.fromiter(map(len, batch), np.int32, len(batch)))
        rows, width = rows + len(batch), max(width, int(lengths[-1].max(initial=0)))
        check_size(name, rows, width)
        flat.append(np.fromiter(map(seen.__getitem__, chain.from_iterable(batch)), np.int32))
        if len(seen) > _REMEMBERED:  # A value may be listed twice; a large dictionary is slow.
            values += seen
            seen.clear()
    values += seen
    length = np.concatenate(lengths)
    codes = np.zeros((rows, width), np.int32)
    codes[np.arange(width) < length[:, None]] = np.concatenate(flat)
    return Cells(codes, *_classified(values)), length


@dataclass(frozen=True)
class Grid:
    """A sheet or a text file as cells, before its header has been found."""

    name: str
    form: str
    cells: Cells
    rows: np.ndarray
    """The number that an editor or a spreadsheet shows for each row."""
    lengths: np.ndarray | None = None
    """The cells that each row of a text file had."""
    delimiter: str | None = None
    text: str = ""
    """The text itself, where spaces part the cells and their places on the line may matter."""

    def line(self, row: int, whole: bool = False) -> str:
        """The text of a row, ``whole`` or quoted for a message."""
        text = " ".join(filter(None, self.cells[row].texts()))
        return text if whole else quoted(text)

    def contents(
        self,
        columns: dict[str, Cells],
        body: np.ndarray,
        notes: Sequence[str],
        titles: Sequence[str] = (),
    ) -> Contents:
        """The ``columns`` that were found in the rows at the positions ``body``."""
        rows = self.rows[body]
        return Contents(
            self.name, self.form, columns, rows, notes, delimiter=self.delimiter, titles=titles
        )


@dataclass(frozen=True)
class Contents:
    """Named columns, as every format is reduced to."""

    name: str
    form: str
    columns: dict[str, Cells]
    rows: np.ndarray
    notes: Sequence[str] = ()
    kind: str = "table"
    delimiter: str | None = None
    recruits: str | None = None
    """The column that an RCT3 file declares to be the recruitment."""
    value: str | None = None
    """The column of a matrix or an FLR export that holds its numbers, whatever they measure."""
    codes: Sequence[float] = ()
    """The codes for missing that the file's own text gives."""
    stem: str = ""
    """The file's name without its ending."""
    titles: Sequence[str] = ()
    """The lines of text above and below the data."""
