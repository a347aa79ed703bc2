"""Climate indices as their centres distribute them: a row that starts with each year."""

import re
from collections import Counter
from dataclasses import replace
from itertools import islice

import numpy as np

from yearclass.errors import InputError
from yearclass.io import names
from yearclass.io.cells import NUMBER, WORD, Cells, Contents, Grid, kind_of, quoted, row_list
from yearclass.io.delimited import lines_of
from yearclass.io.header import is_units, names_in
from yearclass.io.layout import skipped
from yearclass.io.numerals import READERS
from yearclass.io.vocabulary import MONTHS
from yearclass.words import counted

_MOST_ROWS = 100_000
_MOST_COLUMNS = 60
_MONTH_NAMES = [month[:3].title() for month in MONTHS]
_SEASON = re.compile(r"[JFMASOND]{3,5}|ann|annual", re.I)
_FUSED = re.compile(r"(?:-?\d+\.\d+|\d{4})(?:-\d+\.\d+)+")  # -0.52-99.90, from fixed widths

Rows = dict[int, list[str]]
"""The cells of rows, by their position in the grid."""


def read_series(grid: Grid, stem: str, bare: bool = False) -> Contents | None:
    """Years with a value, a month and a value, or twelve months. None if it is anything else.

    ``bare`` says that no row is a header, whatever it looks like.
    """
    if len(grid.cells) > _MOST_ROWS or grid.cells.codes.shape[1] > _MOST_COLUMNS:
        return None
    rows = {i: cells for i in range(len(grid.cells)) if (cells := _cells(grid, i))}
    dated, codes = _dated(rows)
    if not dated:
        return None
    width = Counter(len(rows[i]) for i in dated).most_common()[0][0]
    width = max(width, len(rows[dated[0]]))
    notes: list[str] = []
    if width == 14 and [rows[i][0] for i in dated[::2]] == [rows[i][0] for i in dated[1::2]]:
        dated = dated[::2]
        notes.append("Each year has a second row, of coverage, which was skipped.")
    elif any(_like_data(rows[i], width) for i in set(rows) - set(dated)):
        return None
    above = [] if bare else [i for i in rows if i < dated[0]]
    header = _calendar_header(grid, above, width)
    if header is None:
        if any(_could_head(grid, i, width) for i in above) or len(dated) < 3:
            return None
        header = _unnamed([rows[i] for i in dated], width, stem)
        if header is None:
            return None
        notes.append(f"The file names no columns, so they were read as {', '.join(header)}.")
    table = [_filled(grid, rows, dated, i, len(header), notes) for i in dated]
    columns = {name: Cells.of([row[j] for row in table]) for j, name in enumerate(header)}
    others = np.array(sorted(set(rows) - set(dated)), int)
    notes += skipped(grid, others, "around the data")
    if len(header) > 12:
        columns |= _parts(table, notes)
    titles = [grid.line(i, whole=True) for i in others[:200]]
    return replace(grid.contents(columns, np.array(dated), notes, titles), codes=codes)


def _cells(grid: Grid, row: int) -> list[str]:
    cells = grid.cells[row].texts()
    while cells and not cells[-1]:
        cells.pop()
    if cells and _year(cells[0].rstrip("*")):
        cells[0] = cells[0].rstrip("*")  # The mark of a provisional year.
    if grid.delimiter != " ":
        return cells
    split = (re.split(r"(?<=\d)(?=-)", c) if _FUSED.fullmatch(c) else [c] for c in cells)
    return [cell for parts in split for cell in parts]


def _year(text: str) -> bool:
    return 1000 <= READERS["."](text) < 2200 and "," not in text


def _dated(rows: Rows) -> tuple[list[int], list[float]]:
    """The rows of data, and the code for missing that NOAA PSL writes alone below them."""
    dated = [
        i
        for i, cells in rows.items()
        if _year(cells[0])
        and len(cells) > 1
        and 2 * sum(kind_of(cell) == WORD for cell in cells[1:]) < len(cells) - 1
    ]
    # PSL's first line gives the first and the last year, above rows of a year and twelve months.
    spanned = len(dated) > 1 and len(rows[dated[0]]) == 2 and _year(rows[dated[0]][1])
    if not spanned or len(rows[dated[1]]) < 13:
        return dated, []
    for end, cells in rows.items():
        if end > dated[1] and len(cells) == 1 and kind_of(cells[0]) == NUMBER:
            return [i for i in dated[1:] if i < end], [READERS["."](cells[0])]
    return dated[1:], []


def _like_data(cells: list[str], width: int) -> bool:
    """Whether a row is data with a slip in its year, which must not pass for a note."""
    full = len(cells) == width and all(kind_of(cell) != WORD for cell in cells[1:])
    return full and cells[0][:1].isdigit() and len(cells[0]) <= 6


def _names(grid: Grid, row: int) -> list[str]:
    found = names_in(grid, row, grid.cells[row].texts()[0].startswith("#"))
    return [name for name in found if name]


def _calendar_header(grid: Grid, above: list[int], width: int) -> list[str] | None:
    """A header of months or seasons, which may leave the column of years unnamed."""
    for row in reversed(above):
        found = _names(grid, row)
        periods = [bool(names.month_heading(name) or _SEASON.fullmatch(name)) for name in found]
        if sum(periods) < 12 or not any(periods[:2]):
            continue
        key, found = ("year", found) if periods[0] else (found[0], found[1:])
        found = ["annual" if names.playing("year", [name]) else name for name in found]
        if len(set(found)) == len(found) and len(found) + 1 >= width:
            return [key, *found]
    return None


def _could_head(grid: Grid, row: int, width: int) -> bool:
    """Whether a row may be a header of the usual kind, so that the file is no bare series."""
    found = _names(grid, row)
    if is_units(found) or all(kind_of(name) == NUMBER and _year(name) for name in found):
        return False
    keyed = bool(names.playing_any(names.KEYS, found))
    if grid.cells[row].texts()[0].startswith("#"):
        return len(found) == width and keyed
    if grid.delimiter != " ":
        return len(found) >= max(width - 1, 2) or keyed
    by_age = all(map(names.age_heading, found)) or names.playing("year", found[:1])
    return len(found) == width or (abs(len(found) - width) == 1 and keyed) or bool(by_age)


def _unnamed(table: list[list[str]], width: int, stem: str) -> list[str] | None:
    """The names for a series without a header, from its shape."""
    years = [READERS["."](row[0]) for row in table]
    value = stem if stem and not names.playing_any((*names.KEYS, "month"), [stem]) else "value"
    if len(set(years)) == len(years):
        if width == 2:
            return ["year", value]
        return ["year", *_MONTH_NAMES, "annual"][:width] if width in (13, 14) else None
    months = [names.month_heading(row[1]) or READERS["."](row[1]) for row in table]
    if set(months) != set(range(1, 13)):
        return None
    if width == 3:
        return ["year", "month", value]
    daily = width == 4 and len(set(zip(years, months, strict=True))) < len(table) / 20
    return ["year", "month", "day", value] if daily else None


def _filled(
    grid: Grid, rows: Rows, dated: list[int], row: int, width: int, notes: list[str]
) -> list[str]:
    """A row at full width. Fixed widths show which cells a short one lacks."""
    cells = rows[row]
    if len(cells) == width or (len(cells) < width and grid.delimiter != " "):
        return cells + [""] * (width - len(cells))
    if len(cells) < width:
        full = next((i for i in dated if len(rows[i]) == width), row)
        ends, found = _ends(grid, full), _ends(grid, row)
        if len(ends) == width and len(found) == len(cells) and set(found) <= set(ends):
            at = dict(zip(found, cells, strict=True))
            return [at.get(end, "") for end in ends]
        following = dated[dated.index(row) + 1 :][:1]
        if width > 12 and (not following or rows[following[0]][0] < cells[0]):
            notes.append(
                f"The last year, {cells[0]}, has {counted(len(cells) - 1, 'value')}. They were "
                "read as its first months."
            )
            return cells + [""] * (width - len(cells))
    raise InputError(
        f"{grid.name}, {row_list(grid.rows[[row]])} has {counted(len(cells), 'cell')} where "
        f"{width} are needed: {quoted(' '.join(cells))}. Give every row one cell for each column, "
        "with NA where a value is missing."
    )


def _ends(grid: Grid, row: int) -> list[int]:
    """Where each word of a row ends on its line."""
    line = next(islice(lines_of(grid.text), int(grid.rows[row]) - 1, None), "")
    return [word.end() for word in re.finditer(r"\S+", line)]


def _parts(table: list[list[str]], notes: list[str]) -> dict[str, Cells]:
    """A column that tells apart tables of the same years, such as anomalies and standard scores."""
    years = np.array([READERS["."](row[0]) for row in table])
    part = np.cumsum(years == years[0])
    if part[-1] == 1 or np.sum(np.diff(years) <= 0) != part[-1] - 1:
        return {}
    notes.append(f"The file holds {part[-1]} tables of the same years, numbered in column 'table'.")
    return {"table": Cells.of(part.astype(float))}
