"""Finding the table in a grid: its rows of data, and what lies around them."""

import re

import numpy as np

from yearclass.errors import InputError
from yearclass.io import names, tiers
from yearclass.io.cells import BLANK, NUMBER, WORD, Contents, Grid, row_list, text_of
from yearclass.io.columns import aligned, named_columns
from yearclass.io.header import SEARCHED_ROWS, header_row, is_units, names_in
from yearclass.words import counted, listing

_SUMMARY = re.compile(
    r"(grand |overall |geometric |arithmetic |long.term )?(means?|averages?|avg|totals?|sums?"
    r"|median|geomean|s\.?d|std|min|max|gjennomsnitt|snitt|totalt|me\u00f0altal|samtals)\b",
    re.I,
)


def find_table(grid: Grid, row: int | None = None) -> Contents:
    """The named columns of a grid. Whatever is skipped is noted."""
    kinds = grid.cells.kinds
    filled = np.flatnonzero((kinds != BLANK).any(axis=1))
    if not len(filled):
        raise InputError(f"{grid.name} is empty. Give a table with a header and rows of data.")
    comment = _comments(grid, kinds)
    top = header_row(grid, kinds, filled, comment) if row is None else _given(grid, filled, row)
    header, first, top = _header(grid, filled, top, comment)
    notes = skipped(grid, filled[filled < first], "above the header")
    if first < top:
        notes.append(f"The names in {row_list(grid.rows[[first, top]])} were joined.")
    body = filled[filled > top]
    notes += skipped(grid, body[comment[body]], "starting with #")
    body = body[~comment[body]]
    repeated = _repeats(grid, kinds, body, top)
    notes += skipped(grid, body[repeated], "repeating the header")
    body = body[~repeated]
    if len(body) and is_units(grid.cells[body[0]].texts()):
        notes += skipped(grid, body[:1], "of units or rules under the header")
        body = body[1:]
    end = _end(grid, kinds, body, header)
    notes += skipped(grid, body[end:], "below the data")
    body = body[:end]
    if not len(body):
        raise InputError(
            f"{grid.name} has no rows of data under its header, {grid.line(top)} in row "
            f"{grid.rows[top]}. Give a table with one row of names and then the data."
        )
    if empty := int(body[-1] - top) - int(((filled > top) & (filled <= body[-1])).sum()):
        notes.append(f"Skipped {counted(empty, 'empty row')}.")
    columns = named_columns(aligned(grid, header, body, kinds), grid.cells[body], notes)
    around = filled[~np.isin(filled, np.r_[first, top, body], kind="table")][:200]
    titles = [grid.line(row, whole=True) for row in around]
    return grid.contents(columns, body, notes, titles)


def _header(
    grid: Grid, filled: np.ndarray, top: int, comment: np.ndarray
) -> tuple[list[str], int, int]:
    """The names of the columns, with the first and the last row that they stand in."""
    for first in (top, top - 1):
        if np.isin([first, first + 1], filled[: 2 * SEARCHED_ROWS]).all():
            upper, lower = (names_in(grid, row, comment[row]) for row in (first, first + 1))
            if tiers.are_tiers(upper, lower):
                return tiers.joined(upper, lower), first, first + 1
    return names_in(grid, top, comment[top]), top, top


def without_header(grid: Grid) -> Contents:
    """The rows of a grid that has no names, as ``column 1``, ``column 2`` and so on."""
    kinds = grid.cells.kinds
    filled = np.flatnonzero((kinds != BLANK).any(axis=1))
    numeric = ((kinds == NUMBER).any(axis=1) & ~_comments(grid, kinds))[filled]
    if not numeric.any():
        raise InputError(f"{grid.name} has no rows of numbers. Give a table of data.")
    body, notes = filled[numeric], skipped(grid, filled[~numeric], "without data")
    width = int(np.flatnonzero((kinds[body] != BLANK).any(axis=0))[-1]) + 1
    header = [f"column {i + 1}" for i in range(width)]
    columns = named_columns(aligned(grid, header, body, kinds), grid.cells[body], notes)
    return grid.contents(columns, body, notes)


def _given(grid: Grid, filled: np.ndarray, row: int) -> int:
    found = filled[grid.rows[filled] == row]
    if not len(found):
        raise InputError(
            f"Row {row} of {grid.name} is empty or absent, so it cannot be the header. Give "
            "--header-row the number that an editor shows for the row of column names."
        )
    return int(found[0])


def skipped(grid: Grid, rows: np.ndarray, what: str) -> list[str]:
    """A note of rows that were not read as data."""
    if not len(rows):
        return []
    lines = [grid.line(row) for row in rows[:3]]
    shown = listing([*lines, "more"] if len(rows) > 3 else lines)
    return [f"Skipped {counted(len(rows), 'line')} {what} ({row_list(grid.rows[rows])}): {shown}."]


def _comments(grid: Grid, kinds: np.ndarray) -> np.ndarray:
    comment = np.zeros(len(kinds), bool)
    worded = np.flatnonzero(kinds[:, 0] == WORD)
    first = grid.cells[worded, 0].compact()
    hashed = [bool(re.match(r"#(?![A-Z/0]+[!?]$)", value)) for value in first.values]
    comment[worded] = np.array(hashed, bool)[first.codes]
    numeric = (kinds == NUMBER).any(axis=1)
    # Where every row of numbers starts with #, as station numbers may, the mark is data.
    return comment if (numeric & ~comment).any() else comment & ~numeric


def _repeats(grid: Grid, kinds: np.ndarray, body: np.ndarray, top: int) -> np.ndarray:
    same = (kinds[body] == kinds[top]).all(axis=1)
    header = grid.cells.values[grid.cells.codes[top]]
    same[same] = (grid.cells.values[grid.cells.codes[body[same]]] == header).all(axis=1)
    return same


def _dated(grid: Grid, row: int, columns: list[int]) -> bool:
    texts = grid.cells[row].texts()
    return any(names.year_heading(texts[i]) for i in columns if i < len(texts))


def _end(grid: Grid, kinds: np.ndarray, body: np.ndarray, header: list[str]) -> int:
    """How many rows of the body are data, the rest being notes and summaries."""
    rows = body[:1000][(kinds[body[:1000]] == NUMBER).any(axis=1)]
    if not len(rows):
        return len(body)
    numeric = (kinds[rows] == NUMBER).sum(axis=0) > (kinds[rows] == WORD).sum(axis=0)
    numeric |= kinds[rows[0]] == NUMBER
    years = [header.index(name) for name in names.playing_any(names.YEARS, header)]
    end = len(body)
    while end > max(1, len(body) - SEARCHED_ROWS):
        row = body[end - 1]
        start = int(np.argmax(kinds[row] != BLANK))
        label = text_of(grid.cells.at((row, start)))
        numbers = int((kinds[row, numeric] == NUMBER).sum())
        apart = row - body[end - 2] > 1
        ragged = grid.lengths is not None and grid.lengths[row] != grid.lengths[rows[0]]
        prose = ":" in label or len(label.split()) > 2 or label.startswith("*")
        if kinds[row, start] != WORD:
            break
        if label[0].isdigit() and (numbers or not re.search(r"[^\W\d]{5}| .* ", label)):
            break  # A plus group, or a year with a slip in it, which must not pass for a note.
        if _SUMMARY.match(label):
            if label in grid.cells[body[: min(end - 1, 1000)], start].texts():
                break  # A group called "Total" or "Mean", which --where can select.
        elif not ragged and numbers > 1 and _dated(grid, row, years):
            break  # Data, though its label is unlike those above: area IIIa after area 4.
        elif numbers:
            if not ((apart or ragged or prose) and (numeric[start] or ":" in label)):
                break
        elif not (numeric[start] or apart or ragged or prose):
            break
        end -= 1
    return end
