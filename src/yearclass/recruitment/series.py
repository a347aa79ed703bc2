"""Recruitment and survey indices by year class, from a table."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from yearclass import limits, options
from yearclass.errors import InputError
from yearclass.io.table import Table
from yearclass.recruitment.columns import Column, read_column
from yearclass.words import counted, listing

# Words that mark a column as describing another column, with the kind of error that each states.
_ERRORS = {
    **dict.fromkeys(("se", "sem", "stderr"), "se"),
    **dict.fromkeys(("cv", "rse"), "cv"),
    **dict.fromkeys(("var", "variance"), "variance"),
    **dict.fromkeys(("sd", "stdev", "low", "high", "lower", "upper", "lci", "uci", "ci"), ""),
}
_LABELS = {
    "year", "yr", "years", "yearclass", "cohort", "yc", "row", "rowname", "rownames", "id", "",
}  # fmt: skip
_LONGEST_GAP = 20


@dataclass(frozen=True)
class Series:
    """Every array has one entry for each of ``year_classes``, which ascend but may skip years."""

    year_classes: np.ndarray
    recruits: Column
    indices: tuple[Column, ...]
    rows: np.ndarray
    """The table's row for each year class."""
    doubts: tuple[str, ...] = ()
    """Where a column's name leaves its meaning open: what was assumed, and how to settle it."""


def read_series(
    table: Table,
    recruits: str | None = None,
    index: str | Sequence[str] | None = None,
    logged: str | Sequence[str] | None = None,
) -> Series:
    """The series of a table with a row for each year class.

    Without ``index``, every numeric column is one, but for errors, years and row names.
    ``logged`` names the columns, the recruits' among them, that already hold logs.
    """
    declared = table.find("year_class")
    key = declared or table.find("year") or table.require("year_class")
    rows, year_classes = _year_classes(table, key)
    target = table.require("recruits", recruits, flag="--recruits")
    others = [name for name in table.numeric_columns() if name not in (key, target)]
    names = _named(table, "index", index) or _default_indices(table, others, key, target)
    if clash := [name for name in names if name in (key, target)]:
        raise InputError(
            f"--index {clash[0]} is the column of {'recruits' if clash[0] == target else 'years'}. "
            "Name a survey's column instead."
        )
    in_logs = _named(table, "logged", logged)
    if unused := [name for name in in_logs if name not in (*names, target)]:
        raise InputError(
            f"--logged {unused[0]} is neither the recruits nor an index. Name one of "
            f"{listing([target, *names], 'or')}."
        )
    described = [name for name in others if _error_kind(name) is not None and name not in names]
    measured = [target, *(name for name in others if name not in described), *names]

    def column(name: str) -> Column:
        own = [error for error in described if _owner(error, measured) == name]
        stated = {kind: error for error in reversed(own) if (kind := _error_kind(error))}
        return read_column(table, name, rows, name in in_logs, stated)

    for error in described:
        if _owner(error, measured) is None or not _error_kind(error):
            table.note(
                f"{error} was not used: its name marks it as describing another column. Name an "
                "index's standard errors INDEX_se, or pass --index to use a column as an index."
            )
    strays = [] if index else [name for name in described if _owner(name, measured) is None]
    columns = [column(name) for name in (target, *names)]
    doubts = _doubts(None if declared else key, strays, year_classes)
    doubts += [
        f"{name} was used as an index, but is named like an error. Check --index."
        for name in names
        if _error_kind(name) is not None and _owner(name, [n for n in measured if n != name])
    ]
    doubts += [doubt for one in columns for doubt in one.doubts]
    return Series(year_classes, columns[0], tuple(columns[1:]), rows, tuple(doubts))


def _doubts(year: str | None, strays: list[str], year_classes: np.ndarray) -> list[str]:
    doubts = []
    if year is not None:
        doubts.append(
            f"{year} was taken as the year class, so each row must follow one cohort from its "
            "first survey to recruitment. If rows are calendar years, shift each column by its "
            f"age; if not, rename {year} to year_class."
        )
    if strays:
        doubts.append(
            f"Left unused, being named like an error or a bound of no one column: "
            f"{listing(strays)}. Name errors INDEX_se, or name the indices with --index."
        )
    for before in np.flatnonzero(np.diff(year_classes) > _LONGEST_GAP):
        last, following = year_classes[before : before + 2]
        doubts.append(f"The year classes jump from {last} to {following}. Is one mistyped?")
    return doubts


def _year_classes(table: Table, key: str) -> tuple[np.ndarray, np.ndarray]:
    years = table.integers(key)
    known = ~np.isnan(years)
    if not known.any():
        raise InputError(f"{key} in {table.name} holds no year class. Give one in each row.")
    table.leave_out(~known, "no year class")
    table.require_unique([key], known)
    rows = np.flatnonzero(known)[np.argsort(years[known])]
    if years[rows[-1]] - years[rows[0]] > limits.YEAR_SPAN:
        raise InputError(
            f"{key} in {table.name} runs from {years[rows[0]]:.0f} to {years[rows[-1]]:.0f}, past "
            f"the limit of {limits.YEAR_SPAN:,} years. Look for a mistyped year."
        )
    return rows, years[rows].astype(int)


def _named(table: Table, role: str, given: str | Sequence[str] | None) -> list[str]:
    found = (table.require(role, str(name), flag=f"--{role}") for name in options.several(given))
    return list(dict.fromkeys(found))


def _default_indices(table: Table, others: list[str], key: str, target: str) -> list[str]:
    labels = [name for name in others if _is_label(name)]
    names = [name for name in others if name not in labels and _error_kind(name) is None]
    if labels:
        table.note(f"Not taken for an index, being a year or a row name: {listing(labels)}.")
    if text := [name for name in table.columns if name not in (key, target, *others)]:
        table.note(
            f"{counted(len(text), 'column')} without numbers throughout could not be an index: "
            f"{listing(text)}."
        )
    if not names:
        raise InputError(
            f"{table.name} has no numeric column to use as an index beside {target}. Add a column "
            "for each survey, or name one with --index."
        )
    return _named(table, "index", names)


def _words(name: str) -> list[str]:
    """The words of a name, without a unit in brackets; ``larvae (SE)`` keeps its ``SE``."""
    name = re.sub(r"(?<=[a-z0-9])(?=(SE|CV|SD)$)", " ", name).casefold()
    name = re.sub(r"[(\[](.*?)[)\]]", lambda m: f" {m[1]} " if m[1] in _ERRORS else " ", name)
    name = re.sub(r"\b(standard|std)[\W_]*err(or)?\b", "se", name.replace("_", " "))
    return [word for word in re.findall(r"[^\W_]+", name) if word not in ("pct", "percent")]


def _is_label(name: str) -> bool:
    words = _words(name)
    return "".join(words) in _LABELS or words[0] == "unnamed" or words[-1] in ("year", "yr")


def _error_kind(name: str) -> str | None:
    """``se``, ``cv`` or ``variance``; empty for a bound or a spread; None for a measurement."""
    words = _words(name)
    return next((_ERRORS[word] for word in words[-1:] + words[:1] if word in _ERRORS), None)


def _owner(error: str, names: Sequence[str]) -> str | None:
    """The one column that an error column describes: ``larval_se`` goes with ``larval_cpue``."""
    words = _words(error)
    stem = words[:-1] if words[-1] in _ERRORS else words[1:]
    same = {name for name in names if _words(name) == stem}
    begun = {name for name in names if stem and _words(name)[: len(stem)] == stem}
    fitting = same or begun
    return fitting.pop() if len(fitting) == 1 else None
