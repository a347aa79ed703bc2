"""The one door through which every file and DataFrame is read."""

import hashlib
import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import Any, TypeAlias

import pandas as pd

from yearclass import limits
from yearclass.errors import InputError
from yearclass.io import lowestoft, names, rct3, wide
from yearclass.io.assessment import read_lines
from yearclass.io.cells import NUMBER, Contents, check_size, quoted
from yearclass.io.decoding import decode
from yearclass.io.delimited import read_grid
from yearclass.io.frame import read_frame
from yearclass.io.layout import find_table
from yearclass.io.selection import shell_word
from yearclass.io.table import Table
from yearclass.io.workbook import Workbook, is_workbook
from yearclass.options import named_values, several
from yearclass.words import listing, suggestion

Source: TypeAlias = str | os.PathLike[str] | pd.DataFrame

_ASSESSMENT_FORMATS = (
    (lowestoft.is_matrix, lowestoft.read_matrix),
    (lowestoft.is_tuning, lowestoft.read_tuning),
    (rct3.is_rct3, rct3.read_rct3),
)


def read_table(
    data: Source,
    sheet: str | None = None,
    where: Mapping[str, Any] | Sequence[str] | None = None,
    column: Mapping[str, str] | Sequence[str] | None = None,
    needs: Sequence[str] = (),
) -> Table:
    """Read a file of any supported format, or a DataFrame.

    ``where`` keeps rows by value and ``column`` names the column for a role. ``needs`` lists the
    roles or column names by which the one fitting sheet of a workbook is known.
    """
    filters = named_values("--where", where)
    chosen = {
        "_".join(names.tokens(role)): str(name)
        for role, name in named_values("--column", column).items()
    }
    if isinstance(data, pd.DataFrame):
        name, raw = "The DataFrame", b""
    else:
        name, raw = _load(data)
    sha256 = hashlib.sha256(raw).hexdigest()
    if is_workbook(raw):
        wanted = [chosen.get(need, need) for need in needs if need]
        contents = _read_sheet(name, Workbook(name, raw), sheet, wanted)
    elif sheet is not None:
        raise InputError(f"{name} is not a workbook, so it has no sheet {sheet!r}. Drop --sheet.")
    elif isinstance(data, pd.DataFrame):
        contents, sha256 = read_frame(data)
    else:
        contents = _read_text(name, raw)
    if not contents.columns:
        raise InputError(f"{name} has no named columns. Give each column a name.")
    table = Table(contents, sha256, chosen)
    for key, value in filters.items():
        if not several(value):
            raise InputError(f"--where gives no value for {key!r}. Write it as NAME=VALUE.")
        table.select(key, several(value))
    return table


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


def _read_text(name: str, raw: bytes) -> Contents:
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
    return find_table(read_grid(name, text, encoding))


def _read_sheet(name: str, book: Workbook, sheet: str | None, needs: Sequence[str]) -> Contents:
    if sheet is not None:
        found = names.matching(str(sheet), book.sheets)
        if len(found) != 1:
            raise InputError(
                f"{name} has no sheet {sheet!r}. {suggestion(str(sheet), book.sheets)}"
            )
        return find_table(book.grid(found[0]))
    if len(book.sheets) == 1:
        return find_table(book.grid(book.sheets[0]))
    tables = {}
    for title in book.sheets:
        grid = book.grid(title)
        if (grid.cells.kinds == NUMBER).any():
            try:
                tables[title] = find_table(grid)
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
