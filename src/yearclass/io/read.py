"""The one door through which every file and DataFrame is read."""

import hashlib
import os
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from itertools import compress
from numbers import Integral
from pathlib import Path
from typing import NamedTuple, TypeAlias

import pandas as pd

from yearclass import limits
from yearclass.errors import InputError
from yearclass.io import names
from yearclass.io.cells import NUMBER, Contents, kind_of, quoted
from yearclass.io.choices import ReadOptions
from yearclass.io.exports import interpreted
from yearclass.io.frame import read_frame
from yearclass.io.request import Request
from yearclass.io.sheets import read_sheet
from yearclass.io.stated import Stated
from yearclass.io.table import Table
from yearclass.io.text import read_text
from yearclass.io.workbook import Workbook, is_workbook
from yearclass.options import named_values, several
from yearclass.words import suggestion

Source: TypeAlias = str | os.PathLike[str] | pd.DataFrame


class File(NamedTuple):
    """One of several files that are read under one set of options."""

    data: Source
    needs: Sequence[str] = ()
    """The roles or column names by which the fitting sheet, or type of record, is known."""
    sheet: str | None = None
    """A sheet named for this file alone."""


def read_table(
    data: Source, options: ReadOptions | None = None, needs: Sequence[str] = ()
) -> Table:
    """Read a file of any supported format, or a DataFrame. ``needs`` is as in ``File``."""
    return read_tables([File(data, needs)], options or ReadOptions())[0]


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
    record_types = [
        str(kind).upper()
        for key in names.matching("RecordType", list(filters))
        for kind in several(filters[key])
    ]
    readers = []
    for file, source, takes in zip(files, opened, sheeted, strict=True):
        sheet = options.sheet if file.sheet is None and takes else file.sheet
        needs = [chosen.get(need, need) for need in file.needs if need]
        request = Request(source.stem, needs, stated, record_types)
        readers.append(partial(source.contents, sheet, request))
    contents = _under_header(readers, options.header_row)
    stated.check_columns([name for found in contents for name in found.columns], list(chosen))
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
    for table in tables:
        table.unstack()
    return tables


def _under_header(
    readers: Sequence[Callable[[int | None], Contents]], row: int | None
) -> list[Contents]:
    """Each file's columns. Of several files, ``row`` goes to those where it can be a header."""
    if row is not None and (isinstance(row, bool) or not isinstance(row, Integral) or row < 0):
        raise InputError(f"--header-row is {row!r}. Give a row's number, or 0 for no header.")
    if row is None or len(readers) == 1:
        return [read(row) for read in readers]
    found: list[Contents | None] = []
    for read in readers:
        try:
            contents = read(row)
        except InputError:
            found.append(None)
        else:
            found.append(contents if (_named(contents) if row else _bare(read)) else None)
    takers = _takers([contents is not None for contents in found])
    return [
        contents or read(row if takes else None)
        for contents, read, takes in zip(found, readers, takers, strict=True)
    ]


def _named(contents: Contents) -> bool:
    """Whether the columns are headed by names, and not by a title or a row of data."""
    columns = list(contents.columns)
    numbers = any(kind_of(name.split(" ")[0]) == NUMBER for name in columns)
    return len(columns) > 1 and (_keyed(contents) or not numbers)


def _keyed(contents: Contents) -> bool:
    return bool(names.playing_any(names.KEYS, list(contents.columns)))


def _bare(read: Callable[[int | None], Contents]) -> bool:
    """Whether a file shows no header of its own that names a year or an age."""
    try:
        return not _keyed(read(None))
    except InputError:
        return True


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
        self.stem = "" if framed else Path(self._name).stem
        self._book = Workbook(self._name, self._raw) if is_workbook(self._raw) else None

    def has(self, sheet: str | None) -> bool:
        return bool(self._book and names.matching(str(sheet), self._book.sheets))

    def contents(self, sheet: str | None, request: Request, row: int | None) -> Contents:
        name, request = self._name, replace(request, header_row=row)
        if self._book:
            contents = read_sheet(name, self._book, sheet, request)
        elif sheet is not None:
            raise InputError(
                f"{name} is not a workbook, so it has no sheet {sheet!r}. Drop --sheet."
            )
        elif isinstance(self._data, pd.DataFrame):
            if row is not None:
                raise InputError("A DataFrame has its own column names. Drop --header-row.")
            contents, self.sha256 = read_frame(self._data)
        else:
            contents = read_text(name, self._raw, request)
        if not contents.columns:
            raise InputError(f"{name} has no named columns. Give each column a name.")
        return interpreted(replace(contents, stem=self.stem))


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
