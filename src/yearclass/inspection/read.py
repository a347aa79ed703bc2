"""``read``: a file's tidy table."""

from collections.abc import Mapping, Sequence
from contextlib import suppress

import numpy as np
import pandas as pd

from yearclass import options
from yearclass.declare import common
from yearclass.declare.public import naming_arguments
from yearclass.errors import InputError
from yearclass.io.choices import ReadOptions
from yearclass.io.read import Source, read_table
from yearclass.io.table import Table
from yearclass.stock import kinds
from yearclass.stock.abundance import read_abundance
from yearclass.stock.covariates import Covariates
from yearclass.stock.recruits import read_recruits
from yearclass.stock.sizes import read_sizes

TABLE = "table"
NEEDS = {
    kinds.ABUNDANCE: ("year", "age", "abundance"),
    kinds.SIZES: ("year", "age", "length", "weight"),
    kinds.RECRUITS: ("recruits", "year"),
    kinds.COVARIATES: ("year",),
}
"""The columns by which the fitting sheet of a workbook is known."""


def read(
    data: Source,
    kind: str | None = None,
    *,
    sheet: str | None = None,
    where: Mapping[str, str | float] | Sequence[str] | None = None,
    column: Mapping[str, str] | Sequence[str] | None = None,
    missing: str | float | Sequence[str | float] | None = None,
    header_row: int | None = None,
) -> pd.DataFrame:
    """A file of any supported format as a tidy table, which the analyses also take.

    ``kind`` is ``abundance`` (by survey, year and age), ``sizes`` (means by year and age),
    ``recruits`` (by year class), ``covariates`` (by year and month), or ``table`` for the file's
    own columns. By default it is the first of those that fits. A Lowestoft matrix, which does not
    say what it holds, is then a ``table``, and so is recruitment that has indices beside it.

    ``attrs["kind"]`` is the kind, and ``attrs["notes"]`` says what was assumed or left out.
    """
    with naming_arguments():
        wanted = None if kind is None else options.choice("kind", kind, [*kinds.KINDS, TABLE])
        reading = checked(ReadOptions(sheet, where, column, missing, header_row))
        table = read_table(data, reading, needs=NEEDS.get(wanted or TABLE, ()))
        wanted = wanted or _default(table)
        frame, table, doubts = _tidy(table, wanted)
    frame.attrs = {"kind": wanted, "notes": list(dict.fromkeys([*doubts, *table.reading().notes]))}
    return frame


def checked(reading: ReadOptions) -> ReadOptions:
    """The options, checked as those of an analysis are."""
    return ReadOptions(
        **{
            option.name: option.checked(getattr(reading, option.name))
            for option in common.OF_READING
        }
    )


def _default(table: Table) -> str:
    found = next(iter(kinds.kinds_of(table)), TABLE)
    if found == kinds.RECRUITS and table.find("year_class"):
        recruits = read_recruits(table)
        kept = [one.name for one in (recruits.dated, recruits.spawners()) if one]
        if recruits.summary and set(recruits.summary.measured) - set(kept):
            return TABLE
    return TABLE if table.kind == "matrix" else found


def _tidy(table: Table, kind: str) -> tuple[pd.DataFrame, Table, list[str]]:
    """The tidy table, the table that holds the record of its reading, and any doubts."""
    if kind == kinds.ABUNDANCE:
        rows = read_abundance(table)
        # The tidy table drops the column, of area or sex, that would tell repeated rows apart.
        rows.table.require_unique(rows.keys, ~np.isnan(rows.value + rows.stated_age + rows.year))
        return rows.frame(), rows.table, [doubt.message for doubt in rows.doubts]
    if kind == kinds.SIZES:
        sizes = read_sizes(table, cube_root=kinds.holds_weights(table))
        return sizes.frame(), sizes.table, [doubt.message for doubt in sizes.doubts]
    if kind == kinds.RECRUITS:
        recruits = read_recruits(table)
        return recruits.frame(), recruits.dated.table, [one.message for one in recruits.doubts]
    if kind == kinds.COVARIATES:
        return Covariates(table).frame(), table, []
    return _columns(table), table, []


def _columns(table: Table) -> pd.DataFrame:
    """Numbers where a column holds them, and text otherwise. Ages keep a plus group's sign."""
    columns: dict[str, object] = {}
    numeric = table.numeric_columns()
    for name in table.columns:
        if name not in numeric or (name == table.find("age") and table.ages(name)[1].any()):
            columns[name] = table.text(name)
            continue
        values = numbers(table, name)
        whole = np.all(values % 1 == 0) and np.all(np.abs(values) < 2**53)
        columns[name] = values.astype(int) if whole else values
    return pd.DataFrame(columns)


def numbers(table: Table, name: str) -> np.ndarray:
    """A column as an analysis would read it: only a covariate or a log can be negative."""
    of_fish = any(kinds.plays(table, role) for role in ("year_class", "recruits", "age"))
    if of_fish or table.kind != "table":
        with suppress(InputError):
            return table.numbers(name)
    return table.numbers(name, signed=True)
