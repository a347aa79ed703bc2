"""Tables with a column for each age, or for each year."""

import re
from collections import Counter
from dataclasses import replace

import numpy as np

from yearclass.errors import InputError
from yearclass.io import names
from yearclass.io.cells import Cells, Contents, check_size, stacked
from yearclass.words import listing


def age_columns(columns: list[str]) -> dict[str, str]:
    """The columns that are headed by an age, each with that age."""
    ages: dict[str, str] = {}
    last = None
    for name in columns:
        if age := names.age_heading(name):
            ages[name], last = age, int(age.rstrip("+"))
        elif last is not None and names.is_plus_heading(name):
            ages[name] = f"{last + 1}+"
    return ages


def year_columns(columns: list[str]) -> dict[str, str]:
    """The columns that are headed by a year, each with that year."""
    return {name: year for name in columns if (year := names.year_heading(name))}


def refuse_short_years(contents: Contents) -> None:
    """Refuse a column for each year where the century is left out, as in ``year73``."""
    columns = list(contents.columns)
    short = [name for name in columns if re.fullmatch(r"(year|yr|y|x)[ ._]?\d\d", name, re.I)]
    if len(short) > 1 and not names.playing_any(names.YEARS, columns):
        raise InputError(
            f"{contents.name} has a column for each year, but its years have two digits "
            f"({listing(map(repr, short), most=3)}), so their century is unknown. Write them in "
            "full, as in year1973."
        )


def melted(contents: Contents, headings: dict[str, str], key: str, value: str) -> Contents:
    """One row for each cell of the ``headings`` columns, with the other columns repeated."""
    heading, count = Counter(headings.values()).most_common(1)[0]
    if count > 1:
        twins = listing(repr(name) for name in headings if headings[name] == heading)
        raise InputError(
            f"{contents.name} has more than one column for {key} {heading}: {twins}. "
            "Keep one of them."
        )
    rows, width = len(contents.rows), len(headings)
    check_size(f"{contents.name}, with a row for each {key},", rows * width, 1)
    source = np.repeat(np.arange(rows), width)
    columns = {
        f"other {name}" if names.playing(value, [name]) else name: column[source]
        for name, column in contents.columns.items()
        if name not in headings
    }
    columns[key] = Cells.of(list(headings.values()))[np.tile(np.arange(width), rows)]
    block = stacked([contents.columns[name].compact() for name in headings])
    columns[value] = replace(block, codes=block.codes.ravel())
    return replace(contents, columns=columns, rows=contents.rows[source])
