"""Finding the table in a grid: its header, its rows, and what lies around them."""

import re
from collections import Counter
from collections.abc import Sequence

import numpy as np

from yearclass.errors import InputError
from yearclass.io import names
from yearclass.io.cells import BLANK, NUMBER, WORD, Cells, Contents, Grid, kind_of, text_of
from yearclass.io.delimited import DELIMITERS
from yearclass.words import counted, listing, spans

UNNAMED = "column 1"
_SEARCHED_ROWS = 500
_SUMMARY = re.compile(
    r"(grand |overall |geometric |arithmetic |long.term )?(means?|averages?|avg|totals?|sums?"
    r"|median|geomean|s\.?d|std|min|max|gjennomsnitt|snitt|totalt|me\u00f0altal|samtals)\b",
    re.I,
)
_UNIT = re.compile(
    r"[(\[].*[)\]]|[-=_ ]+|[mck]?m|[mk]?g|k?t|%|\u00b0?c|y|yrs?|years|days|ton(ne)?s|thousands"
    r"|[mb]illions",
    re.I,
)


def find_table(grid: Grid) -> Contents:
    """The named columns of a grid. Whatever is skipped is noted."""
    kinds = grid.cells.kinds
    filled = np.flatnonzero((kinds != BLANK).any(axis=1))
    if not len(filled):
        raise InputError(f"{grid.name} is empty. Give a table with a header and rows of data.")
    comment = _comments(grid, kinds)
    top = _header_row(grid, kinds, filled, comment)
    header = _header(grid, top, comment[top])
    notes = _skipped(grid, filled[filled < top], "above the header")
    body = filled[filled > top]
    notes += _skipped(grid, body[comment[body]], "starting with #")
    body = body[~comment[body]]
    repeated = _repeats(grid, kinds, body, top)
    notes += _skipped(grid, body[repeated], "repeating the header")
    body = body[~repeated]
    if len(body) and _is_units(grid.cells[body[0]].texts()):
        notes += _skipped(grid, body[:1], "of units or rules under the header")
        body = body[1:]
    end = _end(grid, kinds, body)
    notes += _skipped(grid, body[end:], "below the data")
    body = body[:end]
    if not len(body):
        raise InputError(
            f"{grid.name} has no rows of data under its header, {grid.line(top)} in row "
            f"{grid.rows[top]}. Give a table with one row of names and then the data."
        )
    if empty := int(body[-1] - top) - int(((filled > top) & (filled <= body[-1])).sum()):
        notes.append(f"Skipped {counted(empty, 'empty row')}.")
    if grid.lengths is not None:
        header = _aligned(grid, header, body, grid.lengths[body], kinds)
    columns = named_columns(header, grid.cells[body], notes)
    return Contents(grid.name, grid.form, columns, grid.rows[body], notes, "table", grid.delimiter)


def _skipped(grid: Grid, rows: np.ndarray, what: str) -> list[str]:
    if not len(rows):
        return []
    where = f"row{'s' * (len(rows) > 1)} {spans(grid.rows[rows].tolist())}"
    shown = listing([grid.line(row) for row in rows[:3]] + ["more"] * (len(rows) > 3))
    return [f"Skipped {counted(len(rows), 'line')} {what} ({where}): {shown}."]


def _comments(grid: Grid, kinds: np.ndarray) -> np.ndarray:
    comment = np.zeros(len(kinds), bool)
    worded = np.flatnonzero(kinds[:, 0] == WORD)
    first = grid.cells[worded, 0].compact()
    hashed = [bool(re.match(r"#(?![A-Z/0]+[!?]$)", value)) for value in first.values]
    comment[worded] = np.array(hashed, bool)[first.codes]
    numeric = (kinds == NUMBER).any(axis=1)
    # Where every row of numbers starts with #, as station numbers may, the mark is data.
    return comment if (numeric & ~comment).any() else comment & ~numeric


def _header(grid: Grid, row: int, commented: bool) -> list[str]:
    header = [" ".join(text.split()) for text in grid.cells[row].texts()]
    if grid.lengths is not None:
        header = header[: grid.lengths[row]]
    if commented:
        header[0] = header[0].lstrip("# ")
        if not header[0]:
            header[:1] = [] if grid.delimiter == " " else ["#"]
    return header


def _is_units(texts: Sequence[str]) -> bool:
    filled = [text for text in texts if kind_of(text) >= NUMBER]
    units = sum(bool(_UNIT.fullmatch(text)) for text in filled)
    return 2 * units > len(filled) and NUMBER not in map(kind_of, filled)


def _header_row(grid: Grid, kinds: np.ndarray, filled: np.ndarray, comment: np.ndarray) -> int:
    """Of the rows of names above the first rows of numbers, the one most like a header."""
    sample = filled[: 2 * _SEARCHED_ROWS]
    data = sample[(kinds[sample] == NUMBER).any(axis=1) & ~comment[sample]]
    counts = (kinds[data if len(data) else sample] != BLANK).sum(axis=1)
    width = int(np.median(counts))
    best: tuple[tuple[bool, bool, int, bool], int] | None = None
    run = 0
    for row in filled[:_SEARCHED_ROWS].tolist():
        texts = [text for text in _header(grid, row, comment[row]) if text]
        numbers = sum(kind_of(text) == NUMBER for text in texts)
        covers = 2 * len(texts) > width or (width == 2 and grid.lengths is not None)
        if covers and texts and not _is_units(texts) and (not numbers or _heads_wide(texts, best)):
            known = sum(bool(names.roles_of(text)) for text in texts[:30] if len(text) < 60)
            known += any(map(names.age_heading, texts))
            fits = grid.delimiter != " " or width - 1 <= len(texts) <= width
            score = (fits, len(texts) >= width - 1, known, not comment[row])
            if best is None or (score > best[0] if run else score >= best[0]):
                best, run = (score, row), 0
        elif numbers and covers and not comment[row] and best:
            run += 1
            if run == 3 or (best[0][0] and best[0][2] and 2 * numbers > len(texts)):
                break
    if best is None:
        raise InputError(
            f"{grid.name} has no row of column names: it starts with {grid.line(filled[0])} in "
            f"row {grid.rows[filled[0]]}. Put a row of names, such as year and age, above the data."
        )
    return best[1]


def _heads_wide(texts: list[str], best: tuple[tuple[bool, bool, int, bool], int] | None) -> bool:
    """Whether a row with numbers in it is a header, those being ages or years."""
    if any(names.playing(key, texts[:10]) for key in names.KEYS):
        numbers = [text for text in texts if kind_of(text) == NUMBER]
        return all(names.age_heading(text) or names.year_heading(text) for text in numbers)
    ages = [int(age.rstrip("+")) for age in map(names.age_heading, texts) if age]
    in_order = len(ages) >= max(len(texts) - 1, 2) and set(np.diff(ages)) == {1}
    headed = best is not None and best[0][1]
    return in_order and not any(map(names.year_heading, texts)) and not headed


def _repeats(grid: Grid, kinds: np.ndarray, body: np.ndarray, top: int) -> np.ndarray:
    same = (kinds[body] == kinds[top]).all(axis=1)
    header = grid.cells.values[grid.cells.codes[top]]
    same[same] = (grid.cells.values[grid.cells.codes[body[same]]] == header).all(axis=1)
    return same


def _end(grid: Grid, kinds: np.ndarray, body: np.ndarray) -> int:
    """How many rows of the body are data, the rest being notes and summaries."""
    rows = body[:1000][(kinds[body[:1000]] == NUMBER).any(axis=1)]
    if not len(rows):
        return len(body)
    numeric = (kinds[rows] == NUMBER).sum(axis=0) > (kinds[rows] == WORD).sum(axis=0)
    numeric |= kinds[rows[0]] == NUMBER
    end = len(body)
    while end > max(1, len(body) - _SEARCHED_ROWS):
        row = body[end - 1]
        start = int(np.argmax(kinds[row] != BLANK))
        label = text_of(grid.cells.at((row, start)))
        numbers = int((kinds[row, numeric] == NUMBER).sum())
        apart = row - body[end - 2] > 1
        ragged = grid.lengths is not None and grid.lengths[row] != grid.lengths[rows[0]]
        prose = ":" in label or len(label.split()) > 2 or label.startswith("*")
        if kinds[row, start] != WORD or (label[0].isdigit() and (numbers or not prose)):
            break
        if _SUMMARY.match(label):
            if label in grid.cells[body[: min(end - 1, 1000)], start].texts():
                break  # A group called "Total" or "Mean", which --where can select.
        elif numbers:
            if not ((apart or ragged or prose) and (numeric[start] or ":" in label)):
                break
        elif not (numeric[start] or apart or ragged or prose):
            break
        end -= 1
    return end


def _years(column: Cells) -> bool:
    texts = [text for text in column[:1000].texts() if kind_of(text) >= NUMBER]
    return bool(texts) and all(map(names.year_heading, texts))


def _aligned(
    grid: Grid, header: list[str], body: np.ndarray, lengths: np.ndarray, kinds: np.ndarray
) -> list[str]:
    """The header, moved right if R's row names lack a cell in it. Ragged rows are refused."""
    if (lengths == len(header) + 1).all() and _row_names(grid, header, body, kinds):
        header = ["", *header]
    named = max((i + 1 for i, name in enumerate(header) if name), default=0)
    wrong = (lengths < named) | (kinds[body, len(header) :] != BLANK).any(axis=1)
    if grid.delimiter == "," and (lengths == len(header)).any():
        wrong |= lengths > len(header) if (lengths > len(header)).mean() < 0.5 else False
    if wrong.any():
        at = int(np.argmax(wrong))
        remedy = "Give every row one cell for each column, with NA where a value is missing."
        if lengths[at] > len(header) and grid.delimiter == " ":
            remedy = "Put quotation marks around text with spaces, and name every column."
        elif lengths[at] > len(header):
            remedy = (
                f"Name every column, and put quotation marks around cells that hold "
                f"{DELIMITERS[grid.delimiter or ',']}."
            )
        raise InputError(
            f"{grid.name}, row {grid.rows[body[at]]} has {counted(int(lengths[at]), 'cell')} but "
            f"the header has {len(header)}: {grid.line(body[at])}. {remedy}"
        )
    return header


def _row_names(grid: Grid, header: list[str], body: np.ndarray, kinds: np.ndarray) -> bool:
    labels = grid.cells[body, 0].texts()
    if len(set(labels)) < len(labels):
        return False
    counting = labels == [str(i + 1) for i in range(len(labels))]
    keys = [key for role in names.KEYS[:2] for key in names.playing(role, header)]
    if keys:
        at = header.index(keys[0])
        return _years(grid.cells[body, at + 1]) or (counting and at > 0)
    if not (kinds[body, len(header)] != BLANK).any():
        return False
    return counting or (_years(grid.cells[body, 0]) and all(map(names.age_heading, header)))


def named_columns(header: Sequence[str], block: Cells, notes: list[str]) -> dict[str, Cells]:
    """Columns by name. Those without one are dropped, and repeated names told apart."""
    held = (block.kinds != BLANK).any(axis=0)
    keyed = any(names.playing(role, header) for role in names.KEYS[:2])
    repeats = Counter(header)
    columns: dict[str, Cells] = {}
    for i, name in enumerate([*header, *[""] * (len(held) - len(header))]):
        unnamed = not name or bool(re.fullmatch(r"Unnamed: \d+|\.\.\.\d+", name))
        if not unnamed:
            columns[name if repeats[name] == 1 else f"{name} (column {i + 1})"] = block[:, i]
        elif held[i] and not columns and not keyed and _years(block[:, i]):
            columns[UNNAMED] = block[:, i]
        elif held[i] and not columns and (block[:, i].kinds == WORD).any():
            columns[UNNAMED] = block[:, i]
        elif held[i]:
            what = "which has no name" if columns else "which has no name, as row names"
            notes.append(f"Ignored column {i + 1}, {what}.")
    return columns
