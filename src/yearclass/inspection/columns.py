"""What each column holds, and which part it plays."""

from dataclasses import dataclass

import numpy as np

from yearclass.errors import InputError
from yearclass.inspection.read import numbers
from yearclass.io import names
from yearclass.io.dates import stamped_months
from yearclass.io.table import Table
from yearclass.stock.indices import SPAWNERS
from yearclass.words import listing, number

_AMOUNTS = ("abundance", "length", "weight", "n", "cv", "se", "variance", "timing", "days")
_NUMERIC = (*names.KEYS, *_AMOUNTS, "mortality", "recruits")


@dataclass(frozen=True)
class ColumnSummary:
    """What one column holds."""

    name: str
    part: str | None
    type: str
    missing: int
    content: str


def parts_of(table: Table, problems: list[str]) -> dict[str, str]:
    """The column that plays each part. Where two could, that is added to the ``problems``."""
    parts = {}
    for role in dict.fromkeys((*names.ALIASES, "timing", "stage", "mortality", "days")):
        try:
            if name := table.find(role, aliases=SPAWNERS if role == "ssb" else ()):
                parts[role] = name
        except InputError as error:
            problems.append(str(error))
    # In a long table of covariates, Var names the variable.
    numeric = table.numeric_columns()
    return {role: name for role, name in parts.items() if role != "variance" or name in numeric}


def summary(table: Table, name: str, parts: dict[str, str], problems: list[str]) -> ColumnSummary:
    """Read a column. If it cannot be read, the reason is added to the ``problems``."""
    part = next((role for role, column in parts.items() if column == name), None)
    numeric = name in table.numeric_columns() or part in _NUMERIC
    try:
        if part == "date" and (dates := _dates(table, name)) is not None:
            known = np.sort(dates[~np.isnat(dates)])
            content = f"{known[0]} to {known[-1]}" if len(known) else ""
            return ColumnSummary(name, part, "date", len(dates) - len(known), content)
        if part in ("survey", "stage", "date") or not numeric or _is_coded(table, name, part):
            texts = table.text(name)
            content = listing(
                (t if len(t) <= 40 else t[:37] + "..." for t in dict.fromkeys(texts) if t), most=5
            )
            return ColumnSummary(name, part, "text", texts.count(""), content)
        plus = ""
        if part == "age":
            values, groups = table.ages(name)
            plus = "+" if groups.any() else ""
        elif part in names.KEYS and "age" in parts:
            values = table.integers(name)
        elif part in _AMOUNTS and "age" in parts:
            values = table.numbers(name)
        else:
            values = numbers(table, name)
    except InputError as error:
        problems.append(str(error))
        return ColumnSummary(name, part, "unreadable", 0, "see the problems below")
    known = values[~np.isnan(values)]
    content = f"{number(known.min(), 4)} to {number(known.max(), 4)}" if len(known) else ""
    return ColumnSummary(name, part, "number", len(values) - len(known), content + plus)


def _is_coded(table: Table, name: str, part: str | None) -> bool:
    """Whether a column mixes numbers with signs that mean something, as DATRAS's + and . do."""
    signs = {"plus_group": "+", "length_code": "."}
    return part in signs and signs[part] in table.text(name)


def _dates(table: Table, name: str) -> np.ndarray | None:
    """None for months such as 1994-01, which a table of covariates may have."""
    stamped = stamped_months(list(set(table.text(name)))) is not None
    return None if stamped else table.dates(name)
