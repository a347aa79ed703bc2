"""One series of abundance: its values, its scale, its stated errors and its year classes."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from yearclass.errors import InputError
from yearclass.io.names import LOG_BASES, matching, tokens
from yearclass.io.table import Table
from yearclass.stock import uncertainty
from yearclass.stock.doubts import Doubt
from yearclass.words import suggestion


@dataclass(frozen=True)
class Column:
    """One series as the file has it: zeros kept, NaN for a gap."""

    name: str
    values: np.ndarray
    logged: bool = False
    errors: np.ndarray | None = None
    """Standard errors in the units of ``values``; NaN for a year class without one."""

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

    def moved(self, own: np.ndarray, onto: np.ndarray) -> "Column":
        """From its ``own`` year classes onto an ascending run that includes them."""

        def placed(values: np.ndarray) -> np.ndarray:
            full = np.full(onto.size, np.nan)
            full[np.searchsorted(onto, own)] = values
            return full

        errors = None if self.errors is None else placed(self.errors)
        return replace(self, values=placed(self.values), errors=errors)


@dataclass(frozen=True, eq=False)
class Dated:
    """A column with the year class of each of its values, and the row that each came from."""

    year_classes: np.ndarray
    column: Column
    table: Table
    rows: np.ndarray
    doubts: Sequence[Doubt] = ()
    survey: str = ""
    age: int | None = None
    exact_age: float = math.nan
    """The age at which a survey by age sees the year class."""

    @property
    def name(self) -> str:
        """The name of the column."""
        return self.column.name

    def on(self, year_classes: np.ndarray) -> Column:
        """The column laid on ascending ``year_classes``, which include its own."""
        return self.column.moved(self.year_classes, year_classes)


def pick(flag: str, given: str, names: Sequence[str]) -> str:
    """The one of ``names`` that the user meant."""
    found = matching(str(given), names)
    if len(found) != 1:
        raise InputError(f"{flag} {given!r} is not one of the series. {suggestion(given, names)}")
    return found[0]


def read_column(
    table: Table, name: str, rows: np.ndarray, logged: bool, stated: dict[str, str]
) -> tuple[Column, list[Doubt]]:
    """The ``rows`` of a column. ``stated`` has the columns of its errors, each with its kind."""
    values, factor = _values(table, name, logged), 1.0
    if logged and (base := _base(name)) not in (0, math.e):
        table.note(f"{name} was read as logs to base {base:g}, and converted to natural logs.")
        factor = math.log(base)
    doubts, errors = list(_scale_doubts(name, values[rows], logged)), None
    error = uncertainty.read_error(table, stated, name, logged)
    if error and not logged:
        errors = error.sd(values)[rows]
        doubts += uncertainty.abundance_doubts(error, name, values)
    elif error and error.kind == "cv":
        errors = np.sqrt(np.log1p(error.values[rows] ** 2))
        doubts += error.doubts
    elif error:
        errors = error.values[rows] * factor
        if not _base(error.column):
            message = (
                f"{error.column} was taken to be on the log scale, as {name} is. If it is not, "
                "give CVs instead; if it is, put log in its name."
            )
            doubts.append(Doubt(message))
    return Column(name, values[rows] * factor, logged, errors), doubts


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
    return next((LOG_BASES[word] for word in tokens(name) if word in LOG_BASES), 0)


def _scale_doubts(name: str, values: np.ndarray, logged: bool) -> Iterator[Doubt]:
    if not logged and _base(name):
        yield Doubt(
            f"Logs were taken of {name}, which by name may hold logs already. If so, the results "
            "are wrong: name it with --logged."
        )
    if logged and set(values[values < 0]) == {-1}:
        yield Doubt(
            f"The only negative value in {name} is -1, which was used. If it is a gap, write NA."
        )
