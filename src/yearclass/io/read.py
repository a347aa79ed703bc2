"""The one door through which every file and DataFrame is read."""

import hashlib
import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import compress, islice
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

import pandas as pd

from yearclass import limits
from yearclass.errors import InputError
from yearclass.io import lowestoft, names, rct3, wide
from yearclass.io.assessment import read_lines
from yearclass.io.cells import NUMBER, Contents, check_size, quoted
from yearclass.io.choices import ReadOptions
from yearclass.io.decoding import decode
from yearclass.io.delimited import read_grid
from yearclass.io.frame import read_frame
from yearclass.io.layout import find_table
from yearclass.io.stated import Stated
from yearclass.io.table import Table
from yearclass.io.workbook import Workbook, is_workbook
from yearclass.options import named_values, several
from yearclass.words import listing, shell_word, suggestion

Source: TypeAlias = str | os.PathLike[str] | pd.DataFrame

_ASSESSMENT_FORMATS = (
    (lowestoft.is_matrix, lowestoft.read_matrix),
    (lowestoft.is_tuning, lowestoft.read_tuning),
    (rct3.is_rct3, rct3.read_rct3),
)


class File(NamedTuple):
    """One of several files that are read under one set of options."""

    data: Source
    needs: Sequence[str] = ()
    """The roles or column names by which the fitting sheet, or type of record, is known."""
    sheet: str | None = None
    """A sheet named for this file alone."""


def read_table(
    data: Source,
    options: ReadOptions | str | None = None,
    where: Mapping[str, Any] | Sequence[str] | None = None,
    column: Mapping[str, str] | Sequence[str] | None = None,
    needs: Sequence[str] = (),
    sheet: str | None = None,
) -> Table:
    """Read a file of any supported format, or a DataFrame."""
    if not isinstance(options, ReadOptions):
        options = ReadOptions(sheet if options is None else options, where, column)
    return read_tables([File(data, needs)], options)[0]


def read_tables(files: Sequence[File], options: ReadOptions) -> list[Table]:
    """Read several files. Each option goes to the files that have its sheet or column.

    An option that fits no file goes to the first, which says what is wrong with it.
    """
    filters = named_values("--where", options.where)
    chosen = {
        "_".join(names.tokens(role)): str(name)
        for role, name in named_values("--column", options.column).items()
    }
    stated = Stated.of(options.missing)
    opened = [_Opened(file.data) for file in files]
    sheeted = _takers(
        [file.sheet is None and o.has(options.sheet) for file, o in zip(files, opened, strict=True)]
    )
    contents = []
    for i, (file, source) in enumerate(zip(files, opened, strict=True)):
        sheet = options.sheet if file.sheet is None and sheeted[i] else file.sheet
        needs = [chosen.get(need, need) for need in file.needs if need]
        contents.append(source.contents(sheet, needs, None if i else options.header_row))
    takers = {
        role: _takers([bool(names.matching(name, list(c.columns))) for c in contents])
        for role, name in chosen.items()
    }
    tables = [
        Table(found, source.sha256, {r: n for r, n in chosen.items() if takers[r][i]}, stated)
        for i, (found, source) in enumerate(zip(contents, opened, strict=True))
    ]
    for key, value in filters.items():
        if not several(value):
            raise InputError(f"--where gives no value for {key!r}. Write it as NAME=VALUE.")
        for table in compress(tables, _takers([table.has(key) for table in tables])):
            table.select(key, several(value))
    return tables


def _takers(fits: list[bool]) -> list[bool]:
    """The files that an option goes to."""
    return fits if any(fits) else [True, *fits[1:]]


class _Opened:
    """A file or a DataFrame, before its table has been found."""

    def __init__(self, data: Source) -> None:
        self._data = data
        framed = isinstance(data, pd.DataFrame)
        self._name, self._raw = ("The DataFrame", b"") if framed else _load(data)
        self.sha256 = hashlib.sha256(self._raw).hexdigest()
        self._book = Workbook(self._name, self._raw) if is_workbook(self._raw) else None

    def has(self, sheet: str | None) -> bool:
        return bool(self._book and names.matching(str(sheet), self._book.sheets))

    def contents(self, sheet: str | None, needs: Sequence[str], row: int | None) -> Contents:
        name = self._name
        if self._book:
            contents = _read_sheet(name, self._book, sheet, needs, row)
        elif sheet is not None:
            raise InputError(
                f"{name} is not a workbook, so it has no sheet {sheet!r}. Drop --sheet."
            )
        elif isinstance(self._data, pd.DataFrame):
            contents, self.sha256 = read_frame(self._data)
        else:
            contents = _read_text(name, self._raw, row)
        if not contents.columns:
            raise InputError(f"{name} has no named columns. Give each column a name.")
        return replace(contents, stem=Path(name).stem if self._raw else "")


def _load(data: object) -> tuple[str, bytes]:
    if not isinstance(data, str | os.PathLike):
        raise InputError(f"The data are a {type(data).__name__}. Give a path or a DataFrame.")
    given = os.fsdecode(data)
    try:
        path = Path(given).expanduser()
        if path.is_dir():
            raise InputError(f"{given!r} is a folder. Give the path of a file in it.")
        with path.open("rb") as stream:
            size = os.fstat(stream.fileno()).st_size
            # A pipe has no size until it has been read.
            raw = b"" if size > limits.FILE_BYTES else stream.read(size or limits.FILE_BYTES + 1)
    except FileNotFoundError:
        raise InputError(f"There is no file {given!r}. {_near(path)}") from None
    except (OSError, ValueError, RuntimeError) as error:
        if isinstance(error, InputError):
            raise
        raise InputError(
            f"{quoted(given)} cannot be read ({getattr(error, 'strerror', None) or error}). Check "
            "the path, and close the file if another program has it open."
        ) from None
    if max(size, len(raw)) > limits.FILE_BYTES:
        raise InputError(
            f"{path.name} is past the limit of {limits.FILE_BYTES / 1e6:,.0f} MB on file size. "
            "Copy only the rows and columns that you need to a new file."
        )
    return path.name.encode(errors="replace").decode(), raw


def _near(path: Path) -> str:
    try:
        near = suggestion(path.name, [entry.name for entry in path.parent.iterdir()])
    except OSError:
        near = ""
    return near if near.startswith("Did") else "Check the path."


def _read_text(name: str, raw: bytes, row: int | None) -> Contents:
    text, encoding = decode(name, raw)
    check_size(name, text.count("\n"), 1)
    start = list(islice(read_lines(name, text[:200_000]), 100))
    for titles, line in enumerate(start[:20]):
        for fits, read in _ASSESSMENT_FORMATS:
            if fits(start[titles:]):
                lines = list(islice(read_lines(name, text), titles, limits.ASSESSMENT_LINES + 1))
                if titles + len(lines) > limits.ASSESSMENT_LINES:
                    raise InputError(
                        f"{name} is past the limit of {limits.ASSESSMENT_LINES:,} lines for a "
                        "Lowestoft or RCT3 file. Keep only the part that you need."
                    )
                return read(name, lines, encoding)
        if titles and line.is_data():
            break
    return find_table(read_grid(name, text, encoding), row)


def _read_sheet(
    name: str, book: Workbook, sheet: str | None, needs: Sequence[str], row: int | None
) -> Contents:
    if sheet is not None:
        found = names.matching(str(sheet), book.sheets)
        if len(found) != 1:
            raise InputError(
                f"{name} has no sheet {sheet!r}. {suggestion(str(sheet), book.sheets)}"
            )
        return find_table(book.grid(found[0]), row)
    if len(book.sheets) == 1:
        return find_table(book.grid(book.sheets[0]), row)
    tables = {}
    for title in book.sheets:
        grid = book.grid(title)
        if (grid.cells.kinds == NUMBER).any():
            try:
                tables[title] = find_table(grid, row)
            except InputError:
                continue
    scores = {title: _fit(contents, needs) for title, contents in tables.items()}
    best = [title for title, score in scores.items() if score == max(scores.values())]
    if len(best) != 1:
        finding = "more than one sheet that could hold" if best else "no sheet that seems to hold"
        example = f", as in --sheet {shell_word(best[0])}" if best else " with --sheet"
        raise InputError(
            f"{name} has {finding} the data. Its sheets are "
            f"{listing(map(quoted, book.sheets), most=30)}. Choose one{example}."
        )
    contents = tables[best[0]]
    note = f"Of {len(book.sheets)} sheets, {quoted(best[0])} is the one that fits."
    return replace(contents, notes=[note, *contents.notes])


def _fit(contents: Contents, needs: Sequence[str]) -> tuple[int, bool]:
    """How many of the needed columns a sheet has, and whether it is a table and not notes."""
    columns = list(contents.columns)
    by_age = len(wide.age_columns(columns)) > 1
    implied = {"age", "abundance", "length", "weight"} if by_age else set()
    if any(names.playing(role, columns) for role in names.KEYS[:2]):
        implied |= set(names.KEYS[:2]) if by_age or names.playing("age", columns) else set()
    met = sum(
        need in implied or bool(names.matching(need, columns) or names.playing(need, columns))
        for need in needs
    )
    numeric = any(2 * (c.kinds == NUMBER).sum() > len(c) for c in contents.columns.values())
    return met, numeric and len(columns) > 1
