"""The unit of a column of sizes, which a file may state row by row."""

import re

import numpy as np
import pandas as pd

from yearclass.io import names
from yearclass.io.table import Table

_UNITS = ("cm", "mm", "m", "kg", "g", "in")
_IN_MM, _IN_GRAMS = {"mm": 1.0, "cm": 10.0, "m": 1000.0}, {"g": 1.0, "kg": 1000.0}
_LENGTH_CODES = {".": "mm", "0": "mm", "1": "cm", "2": "cm", "5": "cm"}
"""DATRAS reports the classes of 1 mm and of 0.5 cm in mm, and wider ones in cm."""


def in_one_unit(table: Table, column: str, ages: np.ndarray) -> tuple[np.ndarray, str]:
    """A column of sizes, converted to the larger unit if it mixes two, and that unit."""
    values, words = table.numbers(column), re.findall(r"[a-z]+", column.casefold())
    words = [word for word in words if word not in names.MEANS]
    if len(words) > 1 and words[-1] in _UNITS:
        return values, words[-1]
    marker, units = _stated(table, column)
    present = set(units[values > 0]) - {""} if marker else set()
    scales = _IN_MM if present <= set(_IN_MM) else _IN_GRAMS
    if not present or not present <= set(scales):
        return values, ""
    largest = max(present, key=scales.__getitem__)
    if len(present) == 1:
        return values, largest
    factors = pd.Series(units).map(scales).to_numpy(float) / scales[largest]
    if _scatter(values * factors, ages) >= _scatter(values, ages):
        table.note(f"{marker} gives several units, but {column} is evidently in one already.")
        return values, ""
    table.note(f"{marker} shows that {column} mixes units, so all were converted to {largest}.")
    table.leave_out(np.isnan(factors) & ~np.isnan(values), f"no unit in {marker}")
    return values * factors, largest


def _stated(table: Table, column: str) -> tuple[str | None, np.ndarray]:
    """The column that gives each row's unit, and those units."""
    weight = bool(names.playing("weight", [column]))
    code = None if weight else table.find("length_code")
    own = f"{'weight' if weight else 'length'} unit"
    marker = code or table.find("unit", aliases=("units", own, f"{own}s"))
    if marker is None:
        return None, np.array([], object)
    texts = pd.Series(table.text(marker)).str.casefold()
    units = texts.map(_LENGTH_CODES | {"cm": "cm", "mm": "mm"}).fillna("") if code else texts
    return marker, units.to_numpy(object)


def _scatter(values: np.ndarray, ages: np.ndarray) -> float:
    """The variance of log size within an age."""
    logs = pd.Series(np.log(np.where(values > 0, values, np.nan)))
    return float((logs - logs.groupby(ages).transform("mean")).var())
