"""One column of abundance: its values, its scale and its stated errors."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from yearclass.errors import InputError
from yearclass.io.names import tokens
from yearclass.io.table import Table
from yearclass.result import Check

ERROR_KINDS = {"se": "standard error", "cv": "CV", "variance": "error variance"}
COPY = 0.999
"""A correlation with recruitment that no survey achieves."""
_BASES = {"ln": math.e, "log": math.e, "log10": 10, "log2": 2}
_PERCENT_ABOVE = 3.0
_MOST_CV = 0.9


@dataclass(frozen=True)
class Column:
    """One series as the file has it: zeros kept, NaN for a gap."""

    name: str
    values: np.ndarray
    logged: bool = False
    errors: np.ndarray | None = None
    """Standard errors in the units of ``values``; NaN for a year class without one."""
    doubts: tuple[str, ...] = ()
    """Where its reading is open to doubt: what was assumed, and how to settle it."""

    @property
    def logs(self) -> np.ndarray:
        """Natural logs, NaN for a zero or a gap."""
        if self.logged:
            return self.values
        return np.log(np.where(self.values > 0, self.values, np.nan))

    @property
    def log_variances(self) -> np.ndarray:
        """The error variance of each log, ln(1 + CV^2); NaN where it is not known."""
        if self.errors is None:
            return np.full(self.values.size, np.nan)
        if self.logged:
            return np.where(np.isnan(self.values), np.nan, self.errors**2)
        return np.log1p((self.errors / np.where(self.values > 0, self.values, np.nan)) ** 2)


def read_column(
    table: Table, name: str, rows: np.ndarray, logged: bool, stated: Mapping[str, str]
) -> Column:
    """The ``rows`` of a column. ``stated`` names the columns of its errors, by their kind."""
    values, factor = _values(table, name, logged)[rows], 1.0
    if logged and (base := _base(name)) not in (0, math.e):
        table.note(f"{name} was read as logs to base {base}, and converted to natural logs.")
        factor = math.log(base)
    doubts, errors = list(_scale_doubts(name, values, logged)), None
    if kind := next((kind for kind in ERROR_KINDS if kind in stated), None):
        errors = _errors(table, name, kind, stated[kind], rows)
    if kind == "cv" and errors is not None:
        errors = np.sqrt(np.log1p(errors**2)) if logged else errors * values
    elif kind and errors is not None:
        doubts += _error_doubts(name, stated[kind], values, errors, logged)
        errors = errors * factor
    return Column(name, values * factor, logged, errors, tuple(doubts))


def reading_check(doubts: Sequence[str]) -> Check:
    """Whether the columns' names and values bear out how they were read."""
    return Check("columns", not doubts, " ".join(doubts) or "No column's reading is in doubt.")


def _values(table: Table, name: str, logged: bool) -> np.ndarray:
    try:
        return table.numbers(name, signed=logged)
    except InputError as error:
        table.numbers(name, signed=True)  # Any fault other than a negative value is raised here.
        raise InputError(
            f"{error} If the column holds logs, or is not an abundance, name it with --logged."
        ) from None


def _base(name: str) -> float:
    """The base of the logs that a name claims, or 0."""
    return next((_BASES[word] for word in tokens(name) if word in _BASES), 0)


def _errors(table: Table, of: str, kind: str, name: str, rows: np.ndarray) -> np.ndarray | None:
    """Standard errors, or CVs as fractions."""
    numbers, what = table.numbers(table.require(kind, name))[rows], ERROR_KINDS[kind]
    if np.isnan(numbers).all():
        return None
    if kind == "cv" and (np.nanmedian(numbers) > _PERCENT_ABOVE or "%" in name):
        numbers, what = numbers / 100, "CV, in percent,"
    table.note(f"{name} was read as the {what} of {of}.")
    return np.sqrt(numbers) if kind == "variance" else numbers


def _scale_doubts(name: str, values: np.ndarray, logged: bool) -> Iterator[str]:
    if not logged and _base(name):
        yield (
            f"Logs were taken of {name}, which by name may hold logs already. If so, the results "
            "are wrong: name it with --logged."
        )
    if logged and set(values[values < 0]) == {-1}:
        yield f"The only negative value in {name} is -1, which was used. If it is a gap, write NA."


def _error_doubts(
    name: str, source: str, values: np.ndarray, errors: np.ndarray, logged: bool
) -> Iterator[str]:
    if logged and not _base(source):
        yield (
            f"{source} was taken to be on the log scale, as {name} is. If it is not, give CVs "
            "instead; if it is, put log in its name."
        )
    both = (values > 0) & ~np.isnan(errors)
    if not logged and both.any() and np.median(errors[both] / values[both]) > _MOST_CV:
        yield (
            f"{source} was read as the error of {name}, and is about as large or larger. If it is "
            "something else, such as another survey, rename it."
        )
