"""Which row of a grid is the header."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from yearclass.errors import InputError
from yearclass.io import names
from yearclass.io.cells import BLANK, MISSING, NUMBER, Grid, kind_of

SEARCHED_ROWS = 500
_UNIT = re.compile(
    r"[(\[].*[)\]]|[-=_ ]+|[mck]?m|[mk]?g|k?t|%|\u00b0?c|y|yrs?|years|d|days|ton(ne)?s|thousands"
    r"|[mb]illions|units?|per \w+|utc|degrees?_\w+|deg_?c|celsius|psu",
    re.I,
)
_PROSE = {"table", "in", "the", "of", "at", "and", "for", "by", "from"}
_FAMILIAR = {"stage", "mortality", "mean", "species", "sex", "area"}


class _Score(NamedTuple):
    """What speaks for a row as the header, the weightiest first."""

    terse: bool
    """Not a sentence that has been spread over cells."""
    fits: bool
    """Where spaces part the cells, it has no more words than the data have columns."""
    full: bool
    """It names every column, or all but R's row names."""
    familiar: int
    """How many of its names are known ones, such as year and age."""
    bare: bool
    """Not behind a #."""

    @property
    def sound(self) -> bool:
        """Whether it has the shape of a header, whatever its names are."""
        return self.terse and self.fits and self.full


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
    best, top, data_below = None, 0, 0
    for row in filled[:SEARCHED_ROWS].tolist():
        texts = [text for text in names_in(grid, row, comment[row]) if text]
        found = Counter(map(kind_of, texts))
        if not texts or 2 * len(texts) < width + (width > 2):
            continue
        if not found[NUMBER] or _heads_wide(texts, headed=bool(best and best.terse and best.full)):
            score = _score(grid, texts, width, comment[row])
            if best and best.terse and (is_units(texts) or (found[MISSING] and not score.familiar)):
                continue
            # Until data follow, a later row wins a tie, and wins over a comment that explains it.
            explained = best and not best.bare and score.bare and score.fits and score.full
            if best is None or score > best or (not data_below and (score == best or explained)):
                best, top, data_below = score, row, 0
        elif best and not comment[row]:
            data_below += 1
            if best.sound and (data_below >= 3 or (best.bare and best.familiar > 1)):
                break
    if best is None:
        raise InputError(
            f"{grid.name} has no row of column names: it starts with {grid.line(filled[0])} in "
            f"row {grid.rows[filled[0]]}. Put a row of names, such as year and age, above the data."
            " If there is one, give its number with --header-row."
        )
    return top


def _score(grid: Grid, texts: list[str], width: int, commented: bool) -> _Score:
    short = [text for text in texts[:30] if len(text) < 60]
    familiar = sum(bool(names.roles_of(text)) or text.casefold() in _FAMILIAR for text in short)
    has_ages = any(map(names.age_heading, short))
    has_years = len(texts) > 1 and all(map(names.year_heading, texts[1:]))
    return _Score(
        terse=len(_PROSE.intersection(map(str.casefold, texts))) < 2,
        fits=grid.delimiter != " " or width - 1 <= len(texts) <= width,
        full=len(texts) >= max(width - 1, min(width, 2)),
        familiar=familiar + has_ages + has_years,
        bare=not commented,
    )


def _heads_wide(texts: list[str], headed: bool) -> bool:
    """Whether a row with numbers in it is a header, those being ages or years."""
    numbers = [text for text in texts if kind_of(text) == NUMBER]
    words = [text for text in texts[:10] if text not in numbers]
    if words and names.is_corner(words[0]):
        return all(map(names.age_heading, numbers)) or all(map(names.year_heading, numbers))
    if names.playing_any(names.YEARS, words):
        return all(map(names.age_heading, numbers))
    if names.playing("age", words) and all(map(names.year_heading, numbers)):
        return len(numbers) > 1
    years = [int(year) for year in map(names.year_heading, numbers) if year]
    if not headed and len(words) < 2 and len(years) == len(numbers) > 2:
        return bool(np.diff(years).min() > 0 and np.median(np.diff(years)) == 1)
    ages = [int(age.rstrip("+")) for age in map(names.age_heading, texts) if age]
    in_order = len(ages) >= max(len(texts) - 1, 2) and set(np.diff(ages)) == {1}
    return in_order and all(map(names.age_heading, numbers)) and not (headed and len(ages) < 3)
