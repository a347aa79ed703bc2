"""How the names of a header line up with the rows below, and what each column is called."""

import re
from collections import Counter
from collections.abc import Sequence

import numpy as np

from yearclass.errors import InputError
from yearclass.io import names
from yearclass.io.cells import BLANK, NUMBER, WORD, Cells, Grid, kind_of
from yearclass.io.delimited import DELIMITERS
from yearclass.words import counted

UNNAMED = "column 1"
_NAMELESS = re.compile(r"Unnamed: \d+|\.\.\.\d+|")
QUALIFIER = re.compile(r"(low|high|lower|upper|2\.5 ?%|97\.5 ?%|anom)(?:\.\d)?", re.I)


def holds_years(column: Cells) -> bool:
    """Whether a column starts with nothing but years."""
    texts = [text for text in column[:1000].texts() if kind_of(text) >= NUMBER]
    return bool(texts) and all(map(names.year_heading, texts))


def aligned(grid: Grid, header: list[str], body: np.ndarray, kinds: np.ndarray) -> list[str]:
    """The header, moved right if R's row names lack a cell in it. Ragged rows are refused."""
    if grid.lengths is None:
        return header
    lengths = grid.lengths[body]
    if (lengths == len(header) + 1).all() and _row_names(grid, header, body, kinds):
        header = ["", *header]
    named = max((i + 1 for i, name in enumerate(header) if name), default=0)
    wrong = (lengths < named) | (kinds[body, len(header) :] != BLANK).any(axis=1)
    if grid.delimiter == ",":
        # An unquoted decimal comma moves the rest of its row, even if the last cell is empty.
        wrong |= lengths > max(len(header), np.median(lengths))
    if not wrong.any():
        return header
    at = int(np.argmax(wrong))
    remedy = "Give every row one cell for each column, with NA where a value is missing."
    if lengths[at] > len(header):
        remedy = (
            "Name every column, and put quotation marks around cells that hold "
            f"{DELIMITERS[grid.delimiter or ',']}."
        )
    raise InputError(
        f"{grid.name}, row {grid.rows[body[at]]} has {counted(int(lengths[at]), 'cell')} but "
        f"the header has {len(header)}: {grid.line(body[at])}. {remedy}"
    )


def _row_names(grid: Grid, header: list[str], body: np.ndarray, kinds: np.ndarray) -> bool:
    """Whether the cell that each row has over the header is a row name, and not a slip."""
    if len(set(grid.cells[body, 0].texts())) < len(body):
        return False
    if keys := names.playing_any(names.YEARS, header):
        at = header.index(keys[0])
        return holds_years(grid.cells[body, at + 1]) and not holds_years(grid.cells[body, at])
    if not (kinds[body, len(header)] != BLANK).any():
        return False
    counting = _counts_rows(grid.cells[body, 0], start=1)
    if all(map(names.year_heading, header)):
        return _holds_ages(grid.cells[body, 0])
    summary = names.playing("recruits", header[:1]) or all(map(names.age_heading, header))
    return counting or (holds_years(grid.cells[body, 0]) and bool(summary))


def named_columns(header: Sequence[str], block: Cells, notes: list[str]) -> dict[str, Cells]:
    """Columns by name. Those without one are dropped, and repeated names told apart."""
    held = (block.kinds != BLANK).any(axis=0)
    keyed = names.playing_any(names.YEARS, header)
    by_year = sum(bool(names.year_heading(name)) for name in header) > 1
    by_year = by_year and not names.playing("age", header) and not any(map(names.is_corner, header))
    header = _qualified(header)
    repeats = Counter(header)
    columns: dict[str, Cells] = {}
    for i, name in enumerate([*header, *[""] * (len(held) - len(header))]):
        cells = block[:, i]
        nameless = _NAMELESS.fullmatch(name)
        if by_year and not columns and (nameless or name == "X") and _holds_ages(cells):
            columns["age"] = cells
            notes.append("The unnamed first column was read as ages.")
        elif name == "X" and _counts_rows(cells, start=1):
            notes.append("Ignored column X, which holds R's row numbers.")
        elif name == "index" and i == 0 and len(cells) > 2 and _counts_rows(cells, start=0):
            notes.append("Ignored column index, which holds the row numbers of pandas.")
        elif not nameless:
            columns[name if repeats[name] == 1 else f"{name} (column {i + 1})"] = cells
        elif held[i] and not (columns or keyed) and (holds_years(cells) or WORD in cells.kinds):
            columns[UNNAMED] = cells  # Row names that are the table's only labels.
        elif held[i]:
            notes.append(f"Ignored column {i + 1}, which has no name.")
    return columns


def _counts_rows(column: Cells, start: int) -> bool:
    return column.texts() == [str(start + row) for row in range(len(column))]


def _qualified(header: Sequence[str]) -> list[str]:
    """The header with each repeated Low and High named for its quantity, as in ``SSB Low``."""
    found = [QUALIFIER.fullmatch(name) for name in header]
    words = [match[1] for match in found if match]
    if len(set(words)) == len(words):
        return list(header)
    at = [i for i, match in enumerate(found) if match]
    # SAM writes a quantity and then its limits. ICES also writes it between them.
    between = at[1] - at[0] == 2 and words[0] != words[1]  # Low, SSB, High
    named = list(header)
    for count, (i, word) in enumerate(zip(at, words, strict=True)):
        step = 1 if between and count % 2 == 0 else -1
        beside = range(i, len(header) if step > 0 else -1, step)
        if owner := next((header[j] for j in beside if not found[j]), ""):
            named[i] = f"{owner} {word}"
    return named


def _holds_ages(column: Cells) -> bool:
    texts = column[:1000].texts()
    ages = [text for text in texts if names.age_heading(text) or names.is_plus_heading(text)]
    return len(set(ages)) == len(texts)
