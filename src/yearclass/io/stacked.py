"""A summary with a row for each quantity and year, as RAM Legacy and NOAA give it."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from yearclass.io import names, selection
from yearclass.io.cells import BLANK, Cells, Contents, check_size
from yearclass.words import listing

_AGE = re.compile(r"\bage[ -]?(\d+)\)?$", re.I)
_VALUE = ("ts value", "data")
_QUANTITY = ("ts id", "metric", "parameter", "variable", "var", "qname")


def unstacked(contents: Contents) -> Contents:
    """A column for each quantity, if there are several and one is the recruitment."""
    labels = list(contents.columns)
    found = [
        names.playing("year", labels),
        names.playing("quantity", labels, _QUANTITY),
        names.playing("value", labels, _VALUE),
    ]
    if any(len(columns) != 1 for columns in found) or names.playing("age", labels):
        return contents
    (year,), (quantity,), (value,) = found
    which = selection.groups(contents.columns[quantity])
    firsts = np.unique(which, return_index=True)[1]
    headings = [_heading(contents, quantity, row) for row in firsts]
    if len(headings) < 2 or not names.playing("recruits", headings):
        return contents

    # What changes with the quantity, as its unit does, tells no stock or year from another.
    keys = {
        name: selection.groups(cells)
        for name, cells in contents.columns.items()
        if name == year or (name not in (quantity, value) and not _describes(name))
    }
    place = pd.DataFrame(keys).groupby(list(keys), sort=False).ngroup().to_numpy()
    starts = np.unique(place, return_index=True)[1]
    repeated = pd.DataFrame({"place": place, "which": which}).duplicated().any()
    if repeated or len(starts) == len(place) or len({*keys, *headings}) < len(keys) + len(headings):
        return contents
    check_size(contents.name, len(starts), len(headings))
    source = np.full((len(headings), len(starts)), -1)
    source[np.searchsorted(which[firsts], which), place] = np.arange(len(place))
    columns = {name: contents.columns[name][starts] for name in keys}
    columns |= {
        heading: _taken(contents.columns[value], rows)
        for heading, rows in zip(headings, source, strict=True)
    }
    note = f"Each {quantity} was read as a column: {listing(headings, most=12)}."
    return replace(
        contents, columns=columns, rows=contents.rows[starts], notes=[*contents.notes, note]
    )


def _describes(name: str) -> bool:
    return bool({"unit", "units", "description"}.intersection(names.tokens(name)))


def _heading(contents: Contents, quantity: str, row: int) -> str:
    """NOAA describes the age of the recruits. RAM Legacy joins a unit to a name, as in R-E00."""
    text = contents.columns[quantity][row : row + 1].texts()[0]
    for column in names.matching("description", list(contents.columns)):
        said = contents.columns[column][row : row + 1].texts()[0]
        if names.playing("recruits", [text]) and (age := _AGE.search(said)):
            return f"{text} (age {age[1]})"
    name, _, unit = text.partition("-")
    return f"{name} ({unit})" if unit and names.matching("tsid", [quantity]) else text


def _taken(cells: Cells, rows: np.ndarray) -> Cells:
    """The cells of some rows, and an empty one for each -1."""
    return replace(
        cells,
        values=np.append(cells.values, np.array([""], object)),
        value_kinds=np.append(cells.value_kinds, BLANK),
        codes=np.where(rows < 0, len(cells.values), cells.codes[rows]),
    )
