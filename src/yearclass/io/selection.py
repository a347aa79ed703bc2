"""Choosing rows by value, and refusing rows that repeat a key."""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence

import numpy as np
import pandas as pd

from yearclass.errors import InputError
from yearclass.io.cells import WORD, Cell, Cells, Contents, quoted, text_of
from yearclass.io.workbook import cell_of
from yearclass.words import counted, listing, shell_word, suggestion

_DECIMAL = re.compile(r"[-+]?[0-9]{1,15}(?:[.,][0-9]+)?")
_GROUPED = re.compile(r"[-+]?[1-9][0-9]{0,2},[0-9]{3}")


def argument(name: str, value: str) -> str:
    """``NAME=VALUE`` as it is typed in a shell."""
    return shell_word(f"{name}={value}")


def tally(column: Cells) -> Counter[str]:
    """How often each text occurs."""
    column = column.compact()
    counts: Counter[str] = Counter()
    for value, count in zip(column.values, np.bincount(column.codes).tolist(), strict=True):
        counts[text_of(value)] += count
    return counts


def meaning(cell: Cell) -> Cell:
    """What makes two cells the same: 1 is 1.0, and case does not count."""
    if not isinstance(cell, str):
        return cell
    if _DECIMAL.fullmatch(cell) and not _GROUPED.fullmatch(cell):
        return float(cell.replace(",", "."))
    return " ".join(unicodedata.normalize("NFKC", cell).casefold().split())


def groups(column: Cells) -> np.ndarray:
    """A number for each cell, the same for cells that mean the same."""
    column = column.compact()
    meanings = np.array([meaning(value) for value in column.values], object)
    return pd.factorize(meanings)[0][column.codes]


def holding(contents: Contents, name: str, wanted: Sequence[object]) -> np.ndarray:
    """Which rows hold one of the ``wanted`` values."""
    column = contents.columns[name].compact()
    meanings = [meaning(value) for value in column.values]
    keep = np.zeros(len(meanings), bool)
    for cell in map(cell_of, wanted):
        sought = meaning(text_of(cell))
        found = np.array([other == sought for other in meanings], bool)
        if not found.any():
            known = [text for text in tally(column) if text][:1000]
            raise InputError(
                f"No row of {contents.name} has {quoted(cell)} in column {quoted(name)}, as "
                f"--where asks. {suggestion(text_of(cell), known) if known else 'It is empty.'}"
            )
        keep |= found
    return keep[column.codes]


def require_unique(contents: Contents, keys: Sequence[str], among: np.ndarray) -> None:
    """Refuse repeated keys, naming the column that tells the rows apart."""
    if not keys or not len(among):
        return
    frame = pd.DataFrame({key: groups(contents.columns[key][among]) for key in keys})
    repeated = frame.duplicated().to_numpy()
    if not repeated.any():
        return
    second = int(np.argmax(repeated))
    twins = among[(frame == frame.iloc[second]).all(axis=1).to_numpy()]
    key_values = listing(
        f"{k} {text}" for k in keys if (text := text_of(contents.columns[k].at(twins[0])))
    )
    finding = (
        f"{contents.name} has {counted(len(twins), 'row')} for {key_values} "
        f"(rows {listing(contents.rows[twins], most=4)})."
    )
    ranks = {}
    for name, column in contents.columns.items():
        if name not in keys and groups(column[twins]).any():
            labels = groups(column[among])
            levels = int(labels.max()) + 1
            worded = (column[twins].kinds == WORD).any()
            whole = all(re.fullmatch(r"\d+", text) for text in column[twins[:50]].texts())
            if worded or (whole and 2 * levels <= len(among)):
                left = int(frame.assign(**{"\0": labels}).duplicated().sum())
                ranks[name] = (2 * levels > len(among), left > 0, not worded, levels)
    if not ranks:
        differing = [c for c, cells in contents.columns.items() if groups(cells[twins]).any()]
        how = f"differ only in {listing(differing, most=4)}" if differing else "are the same"
        raise InputError(f"{finding} They {how}. Keep one of them, or combine them in the file.")
    name = min(ranks, key=ranks.__getitem__)
    values = [text for text in tally(contents.columns[name][twins]) if text]
    raise InputError(
        f"{finding} They differ in {name} ({listing(map(quoted, values), most=6)}). Choose one, as "
        f"in --where {argument(name, values[0])}."
    )
