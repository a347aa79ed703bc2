"""Ages and years as people write them down the side of a table."""

import re
from dataclasses import replace

import numpy as np

from yearclass.io import names
from yearclass.io.cells import BLANK, MISSING, WORD, Cells, text_of
from yearclass.io.numerals import BadCell

_PLUS = re.compile(r"(?:\+|>=|\u2265) ?([0-9]+)")


def plain_ages(cells: Cells) -> tuple[Cells, np.ndarray]:
    """Labels such as ``Age 3``, ``8+`` and ``+gp`` as bare numbers, and which are plus groups."""
    labels = {}
    for i, (value, kind) in enumerate(zip(cells.values, cells.value_kinds, strict=True)):
        if kind > MISSING and isinstance(value, str):
            if match := _PLUS.fullmatch(value):
                labels[i] = f"{match[1]}+"
            elif kind == WORD and value[0] not in "-." and (age := names.age_heading(value)):
                labels[i] = age
    plain = [labels[i].rstrip("+") if i in labels else v for i, v in enumerate(cells.values)]
    plus = np.array([labels.get(i, "").endswith("+") for i in range(len(plain))], bool)
    whole = [int(text) for text in map(text_of, plain) if re.fullmatch("[0-9]{1,2}", text)]
    for i in np.flatnonzero(cells.value_kinds == WORD).tolist():
        if whole and names.is_plus_heading(text_of(plain[i])):
            plain[i], plus[i] = str(max(whole) + 1), True
    found = Cells.of(plain).compact()
    kinds = found.value_kinds.copy()
    kinds[found.codes[cells.value_kinds == MISSING]] = MISSING
    return replace(found, value_kinds=kinds)[cells.codes], plus[cells.codes]


def check_years(years: np.ndarray, cells: Cells) -> None:
    """Refuse years that stand once for several rows, and two-digit years that pass a century."""
    dated = np.flatnonzero(~np.isnan(years))
    if not dated.size:
        return
    empty = dated[0] + np.flatnonzero(cells[dated[0] : dated[-1]].kinds == BLANK)
    if empty.size >= dated.size and np.all(np.diff(years[dated]) != 0):
        raise BadCell(
            int(empty[0]) - 1,
            "stands above empty cells, as in merged cells, and most rows have no year. Write the "
            "year in every row.",
        )
    both_ends = np.nanmin(years) < 10 and 90 <= np.nanmax(years) < 100
    if both_ends and np.diff(np.unique(years[dated])).max() > 5:
        raise BadCell(
            int(np.nanargmin(years)),
            "seems to follow 99, but would be taken to come first. Write years in full.",
        )
