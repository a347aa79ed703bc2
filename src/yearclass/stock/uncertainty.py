"""The one rule for stated errors: which column counts, and in what unit."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from yearclass.errors import InputError
from yearclass.io.names import age_heading
from yearclass.io.selection import argument
from yearclass.io.table import Table
from yearclass.result import CAUTION
from yearclass.stock.doubts import Doubt
from yearclass.stock.error_names import FRACTION, LOG, PERCENT, WORDS, owner, split, words
from yearclass.words import listing, number

KINDS = {"cv": "CV", "se": "standard error", "variance": "variance", "sd": "standard deviation"}
"""In the order of preference. A CV needs no unit, and an sd may be a spread among hauls."""
_CV_ROLES = {"cv_percent": 100.0, "cv_fraction": 1.0}
_FRACTION_UP_TO, _PERCENT_ABOVE = 2.0, 5.0
"""Between these, a median CV is as odd for a fraction as for a percentage."""
_LEAST_CV, _MOST_CV = 0.01, 0.9
"""A standard error that gives a median CV outside these is probably something else."""


@dataclass(frozen=True, eq=False)
class Errors:
    """A column of errors, with a value for each row of its table."""

    column: str
    kind: str
    values: np.ndarray
    """A CV as a fraction, or else a standard deviation."""
    doubts: tuple[Doubt, ...] = ()

    def sd(self, means: np.ndarray) -> np.ndarray:
        """In the unit of the ``means``."""
        return self.values * np.abs(means) if self.kind == "cv" else self.values

    def cv(self, means: np.ndarray) -> np.ndarray:
        """As a fraction of the ``means``; NaN where that is not defined."""
        if self.kind == "cv":
            return self.values
        return self.values / np.where(means > 0, means, np.nan)


def error_columns(table: Table) -> dict[str, str]:
    """Each column of errors with its kind, by its name or as ``--column`` says."""
    claimed = {name: split(name) for name in table.numeric_columns()}
    return {name: kind for name, (kind, _) in claimed.items() if kind} | _named(table)


def _named(table: Table) -> dict[str, str]:
    roles = {kind: kind for kind in KINDS} | dict.fromkeys(_CV_ROLES, "cv")
    return {name: kind for role, kind in roles.items() if (name := table.chosen(role))}


def errors_of(table: Table, name: str, aliases: Sequence[str] = ()) -> dict[str, str]:
    """The columns that state the error of a table's one measurement, each with its kind."""
    if named := _named(table):
        return named
    known = (name, *aliases)
    found = {
        error: kind
        for error, kind in error_columns(table).items()
        if error != name and any(owner(error, [one]) for one in known)
    }
    joined = {  # Names that run together, such as sdM.
        "".join(parts): kind
        for word, kind in WORDS.items()
        for one in map(words, known)
        for parts in ([word, *one], [*one, word])
    }
    squeezed = {column: "".join(words(column)) for column in table.numeric_columns()}
    return found | {column: joined[text] for column, text in squeezed.items() if text in joined}


def read_error(
    table: Table, columns: dict[str, str], of: str, logged: bool = False
) -> Errors | None:
    """The best of the error ``columns`` of the measurement ``of``, which may itself be a log."""
    ranked = sorted(columns, key=lambda name: list(KINDS).index(columns[name]))
    for name in ranked:
        kind = columns[name]
        values, what = table.numbers(table.require(kind, name)), KINDS[kind]
        if np.isnan(values).all():
            continue
        doubts: list[Doubt] = []
        if kind == "cv":
            scale = _cv_scale(table, name, values, alone=name == ranked[-1], doubts=doubts)
            if scale is None:
                continue
            values, what = values / scale, "CV, in percent," if scale == 100 else what
        elif kind == "variance":
            values = np.sqrt(values)
        if kind != "cv" and not logged and LOG & set(words(name)) - set(words(of)):
            # For a lognormal estimate, CV^2 = exp(sd^2) - 1.
            kind, what = "cv", f"{what} of the log"
            values = np.sqrt(np.expm1(np.minimum(values, 20) ** 2))
        table.note(f"{name} was read as the {what} of {of}.")
        return Errors(name, kind, values, tuple(doubts))
    return None


def read_errors_by_age(table: Table, ages: np.ndarray) -> Errors | None:
    """The errors of a wide table that has been made long, from columns such as ``Age_1_cv``."""
    by_age: dict[float, dict[str, str]] = {}
    for name, kind in error_columns(table).items():
        stem = " ".join(word for word in split(name)[1] if word not in LOG)
        if heading := age_heading(stem):
            by_age.setdefault(float(heading.rstrip("+")), {})[name] = kind
    read = {age: read_error(table, columns, f"age {age:g}") for age, columns in by_age.items()}
    found = {age: one for age, one in read.items() if one}
    if len({one.kind == "cv" for one in found.values()}) != 1:
        return None
    values = np.select([ages == age for age in found], [o.values for o in found.values()], np.nan)
    names = listing((one.column for one in found.values()), most=2)
    doubts = tuple(doubt for one in found.values() for doubt in one.doubts)
    return Errors(names, next(iter(found.values())).kind, values, doubts)


def _cv_scale(
    table: Table, name: str, values: np.ndarray, alone: bool, doubts: list[Doubt]
) -> float | None:
    """100 for percent and 1 for fractions. None if that is unclear and another column can serve."""
    positive = values[values > 0]
    median = float(np.median(positive)) if positive.size else 0.0
    said = {table.chosen(role): scale for role, scale in _CV_ROLES.items() if table.chosen(role)}
    labelled = set(re.findall(r"[a-z]+", name.casefold()))
    as_fraction, as_percent = (
        f"--column {argument(r, name)}" for r in ("cv_fraction", "cv_percent")
    )
    if name in said:
        return said[name]
    if "%" in name or labelled & PERCENT:
        if 0 < median < 1:
            finding = f"{name} was read as percent, but its median is only {number(median, 2)}."
            doubts.append(Doubt(f"{finding} If it holds fractions, pass {as_fraction}."))
        return 100.0
    if labelled & FRACTION or median <= _FRACTION_UP_TO:
        return 1.0
    if median > _PERCENT_ABOVE:
        return 100.0
    if len(said) == 1:  # A file writes all its CVs alike.
        return next(iter(said.values()))
    if not alone:
        return None
    raise InputError(
        f"In {table.name}, {name} has a median of {number(median, 2)}, which could be a CV of "
        f"{number(median, 2)}% or of {100 * round(median, 1):.0f}%. Pass {as_percent} if it is in "
        f"percent, or {as_fraction} if it holds fractions."
    )


def abundance_doubts(stated: Errors, of: str, values: np.ndarray) -> Iterator[Doubt]:
    """Signs that the error of an abundance is not what its name says."""
    yield from stated.doubts
    cvs = stated.cv(values)[values > 0]
    if stated.kind == "cv" or np.isnan(cvs).all():
        return
    median = float(np.nanmedian(cvs))
    if median < _LEAST_CV:
        yield Doubt(
            f"{stated.column} gives a median CV of {number(median, 2)}, so it may not be in the "
            f"unit of {of}. If it is on the log scale, put log in its name."
        )
    elif median > _MOST_CV:
        yield Doubt(
            f"{stated.column} was read as the error of {of}, and is about as large or larger. If "
            "it is something else, such as another survey, rename it."
        )
    elif stated.kind == "sd":
        yield Doubt(
            f"{stated.column} was read as the standard error of {of}. If it is the spread among "
            "hauls, divide it by the root of their number.",
            CAUTION,
        )
