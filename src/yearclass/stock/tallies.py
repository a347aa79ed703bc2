"""Columns that count the fish of a length, under a name that could also mean something else."""

import re

import pandas as pd

from yearclass.io import names
from yearclass.io.table import Table

_COUNTS = ("no", "num", "antall", "antal", "anzahl", "nombre", "effectif", "fjöldi", "número")
_CLASS = re.compile("class|bin|group", re.IGNORECASE)


def candidates(table: Table) -> list[str]:
    """The columns that are named like a count, and do not merely number the rows."""
    return [name for name in _named(table) if not _numbers_rows(table.text(name))]


def _named(table: Table) -> list[str]:
    return [
        name
        for name in table.numeric_columns()
        if names.playing("abundance", [name], _COUNTS) or "cpue" in names.tokens(name)
    ]


def _numbers_rows(texts: list[str]) -> bool:
    return len(set(texts)) == len(texts) and all(map(str.isdigit, texts))


def at_length(table: Table, column: str, keys: list[str]) -> bool:
    """Whether each year and age has several rows, whose sizes fall in a few classes."""
    rows = _rows(table, [*keys, column])
    several = len(rows) >= 2.5 * len(rows.drop_duplicates(keys))
    return several and 3 * rows[column].nunique() <= len(rows)


def count_of(table: Table, column: str, keys: list[str]) -> str | None:
    """The one such column, if the rows are length classes and not single fish."""
    if not _named(table) or not at_length(table, column, keys):
        return None
    classes = _CLASS.search(column) or not _rows(table, [*keys, column]).duplicated().any()
    found = candidates(table) if classes else []
    return found[0] if len(found) == 1 else None


def _rows(table: Table, columns: list[str]) -> pd.DataFrame:
    return pd.DataFrame({name: table.text(name) for name in columns})
