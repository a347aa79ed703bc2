"""Which row of a grid is the header, and how its names line up with the rows below."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from yearclass.errors import InputError
from yearclass.io import names
from yearclass.io.cells import BLANK, MISSING, NUMBER, WORD, Cells, Grid, kind_of
from yearclass.io.delimited import DELIMITERS
from yearclass.words import counted

UNNAMED = "column 1"
SEARCHED_ROWS = 500
_UNIT = re.compile(
    r"[(\[].*[)\]]|[-=_ ]+|[mck]?m|[mk]?g|k?t|%|\u00b0?c|y|yrs?|years|d|days|ton(ne)?s|thousands"
    r"|[mb]illions|units?|per \w+",
    re.I,
)
_FAMILIAR = {"stage", "mortality", "mean", "species", "sex", "area"}


class _Score(NamedTuple):
    """What speaks for a row as the header, the weightiest first."""

    fits: bool
    full: bool
    familiar: int
    bare: bool


def names_in(grid: Grid, row: int, commented: bool) -> list[str]:
    """A row as column names."""
    header = [" ".join(text.split()) for text in grid.cells[row].texts()]
    if grid.lengths is not None:
        header = header[: grid.lengths[row]]
    if commented:
        header[0] = header[0].lstrip("# ")
        if not header[0]:
            header[:1] = [] if grid.delimiter == " " else ["#"]
    return _rejoined(header) if grid.delimiter == " " else header


def _rejoined(words: list[str]) -> list[str]:
    """Names such as "Length (cm)", "Year class" and "Age 1", which spaces have split."""
    ages = sum(word.casefold() == "age" for word in words) > 1
    header: list[str] = []
    for word in words:
        last = header[-1].casefold() if header else ""
        if last and (
            word.startswith(("(", "["))
            or last.count("(") > last.count(")")
            or (last, word.casefold()) == ("year", "class")
            or (ages and last == "age" and word[:1].isdigit())
        ):
            header[-1] += f" {word}"
        else:
            header.append(word)
    return header


def is_units(texts: Sequence[str]) -> bool:
    """Whether a row holds units or rules, as may follow a header."""
    filled = [text for text in texts if text]
    units = sum(bool(_UNIT.fullmatch(text)) for text in filled)
    return 2 * units > len(filled) and NUMBER not in map(kind_of, filled)


def header_row(grid: Grid, kinds: np.ndarray, filled: np.ndarray, comment: np.ndarray) -> int:
    """Of the rows of names above the first rows of numbers, the one most like a header."""
    sample = filled[: 2 * SEARCHED_ROWS]
    data = sample[(kinds[sample] == NUMBER).any(axis=1) & ~comment[sample]]
    width = int(np.median((kinds[data if len(data) else sample] != BLANK).sum(axis=1)))
    best, top, run = None, 0, 0
    for row in filled[:SEARCHED_ROWS].tolist():
        texts = [text for text in names_in(grid, row, comment[row]) if text]
        found = Counter(map(kind_of, texts))
        if not texts or 2 * len(texts) < width + (width > 2):
            continue
        if not found[NUMBER] or _heads_wide(texts, headed=bool(best and best.full)):
            score = _score(grid, texts, width, comment[row])
            if best and (is_units(texts) or (found[MISSING] and not score.familiar)):
                continue
            explains = best and not best.bare and score.bare and score.fits and score.full
            if best is None or score > best or (not run and (score == best or explains)):
                best, top, run = score, row, 0
        elif best and not comment[row]:
            run += 1
            certain = best.fits and best.full and best.bare and best.familiar > 1
            if certain or (run >= 3 and best.fits and best.full):
                break
    if best is None:
        raise InputError(
            f"{grid.name} has no row of column names: it starts with {grid.line(filled[0])} in "
            f"row {grid.rows[filled[0]]}. Put a row of names, such as year and age, above the data."
        )
    return top


def _score(grid: Grid, texts: list[str], width: int, commented: bool) -> _Score:
    short = [text for text in texts[:30] if len(text) < 60]
    familiar = sum(bool(names.roles_of(text)) or text.casefold() in _FAMILIAR for text in short)
    return _Score(
        fits=grid.delimiter != " " or width - 1 <= len(texts) <= width,
        full=len(texts) >= max(width - 1, min(width, 2)),
        familiar=familiar + any(map(names.age_heading, short)),
        bare=not commented,
    )


def _heads_wide(texts: list[str], headed: bool) -> bool:
    """Whether a row with numbers in it is a header, those being ages or years."""
    numbers = [text for text in texts if kind_of(text) == NUMBER]
    words = [text for text in texts[:10] if text not in numbers]
    if words and names.is_corner(words[0]):
        return all(map(names.age_heading, numbers)) or all(map(names.year_heading, numbers))
    if any(names.playing(key, words) for key in names.KEYS[:2]):
        return all(map(names.age_heading, numbers))
    if names.playing("age", words) and all(map(names.year_heading, numbers)):
        return len(numbers) > 1
    ages = [int(age.rstrip("+")) for age in map(names.age_heading, texts) if age]
    in_order = len(ages) >= max(len(texts) - 1, 2) and set(np.diff(ages)) == {1}
    return in_order and all(map(names.age_heading, numbers)) and not (headed and len(ages) < 3)


def _years(column: Cells) -> bool:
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
    labels = grid.cells[body, 0].texts()
    if len(set(labels)) < len(labels):
        return False
    if keys := [key for role in names.KEYS[:2] for key in names.playing(role, header)]:
        at = header.index(keys[0])
        return _years(grid.cells[body, at + 1]) and not _years(grid.cells[body, at])
    if not (kinds[body, len(header)] != BLANK).any():
        return False
    counting = labels == [str(i + 1) for i in range(len(labels))]
    return counting or (_years(grid.cells[body, 0]) and all(map(names.age_heading, header)))


def named_columns(header: Sequence[str], block: Cells, notes: list[str]) -> dict[str, Cells]:
    """Columns by name. Those without one are dropped, and repeated names told apart."""
    held = (block.kinds != BLANK).any(axis=0)
    keyed = any(names.playing(role, header) for role in names.KEYS[:2])
    repeats = Counter(header)
    columns: dict[str, Cells] = {}
    for i, name in enumerate([*header, *[""] * (len(held) - len(header))]):
        cells = block[:, i]
        if name == "X" and cells.texts() == [str(row + 1) for row in range(len(cells))]:
            notes.append("Ignored column X, which holds R's row numbers.")
        elif name and not re.fullmatch(r"Unnamed: \d+|\.\.\.\d+", name):
            columns[name if repeats[name] == 1 else f"{name} (column {i + 1})"] = cells
        elif held[i] and not (columns or keyed) and (_years(cells) or WORD in cells.kinds):
            columns[UNNAMED] = cells  # Row names that are the table's only labels.
        elif held[i]:
            notes.append(f"Ignored column {i + 1}, which has no name.")
    return columns
