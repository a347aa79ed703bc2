"""The one rule for stated errors: which column is one, whose it is, and in what unit."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from yearclass.errors import InputError
from yearclass.io.selection import argument
from yearclass.io.table import Table
from yearclass.result import CAUTION
from yearclass.stock.doubts import Doubt
from yearclass.words import number

KINDS = {"cv": "CV", "se": "standard error", "variance": "variance", "sd": "standard deviation"}
"""In the order of preference. A CV needs no unit, and an sd may be a spread among hauls."""
_WORDS = {
    **dict.fromkeys(("cv", "rse"), "cv"),
    **dict.fromkeys(("se", "sem", "stderr"), "se"),
    **dict.fromkeys(("var", "variance"), "variance"),
    **dict.fromkeys(("sd", "std", "stdev", "stddev"), "sd"),
}
_PHRASES = {
    r"\b(standard|std)[\W_]*err(or)?\b": "se",
    r"\b(standard|std)[\W_]*dev(iation)?\b": "sd",
    r"\bcoef\w*[\W_]*(of[\W_]*)?var\w*": "cv",
    r"\b(log|ln)(sd|se|var)\b": r"\1 \2",
    r"\b(sd|se|var)(log|ln)\b": r"\1 \2",
}
_PERCENT = {"percent", "pct", "perc", "percentage"}
_FRACTION = {"fraction", "frac", "proportion"}
_LOG = {"log", "ln"}
_CV_ROLES = {"cv_percent": 100.0, "cv_fraction": 1.0}
_FRACTION_UP_TO, _PERCENT_ABOVE = 2.0, 5.0
"""Between these, a median CV is as odd for a fraction as for a percentage."""
_LEAST_CV, _MOST_CV = 0.01, 0.9


@dataclass(frozen=True, eq=False)
class Stated:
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


def words(name: str) -> list[str]:
    """The words of a name, without a unit in brackets; ``larvae (SE)`` keeps its ``SE``."""
    name = re.sub(r"(?<=[a-z0-9])(?=(SE|CV|SD)$)", " ", name).casefold().replace("_", " ")
    for phrase, short in _PHRASES.items():
        name = re.sub(phrase, short, name)
    name = re.sub(r"[(\[](.*?)[)\]]", lambda m: f" {m[1]} " if m[1] in _WORDS else " ", name)
    return [word for word in re.findall(r"[^\W_]+", name) if word not in _PERCENT]


def kind_of(name: str) -> str | None:
    """The kind of error that a name claims, if any."""
    return _split(name)[0]


def _split(name: str) -> tuple[str | None, list[str]]:
    """A name as its kind of error and the words that remain."""
    found = words(name)
    if len(found) > 1 and found[-1] in _FRACTION and "cv" in found:
        found = found[:-1]
    for place in (len(found) - 1, 0, len(found) - 2, 1):
        at_an_end = place in (0, len(found) - 1) or _LOG & {*found[:1], *found[-1:]}
        if 0 <= place < len(found) and found[place] in _WORDS and at_an_end:
            return _WORDS[found[place]], [
                w for w in found[:place] + found[place + 1 :] if w != "of"
            ]
    return None, found


def owner(error: str, measured: Sequence[str]) -> str | None:
    """The one column that an error describes: ``larval_se`` goes with ``larval_cpue``.

    A bare name, such as ``cv``, describes the measurement if there is only one.
    """
    stem = _split(error)[1]
    for start in (stem, [word for word in stem if word not in _LOG]):
        same = {name for name in measured if words(name) == start}
        begun = {name for name in measured if words(name)[: len(start)] == start}
        if fitting := same or begun:
            return fitting.pop() if len(fitting) == 1 else None
    return None


def error_columns(table: Table) -> dict[str, str]:
    """Each column of errors with its kind, by its name or as ``--column`` says."""
    found = {name: kind for name in table.numeric_columns() if (kind := kind_of(name))}
    return found | _named(table)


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
        for word, kind in _WORDS.items()
        for one in map(words, known)
        for parts in ([word, *one], [*one, word])
    }
    squeezed = {column: "".join(words(column)) for column in table.numeric_columns()}
    return found | {column: joined[text] for column, text in squeezed.items() if text in joined}


def read_error(
    table: Table, columns: dict[str, str], of: str, logged: bool = False
) -> Stated | None:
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
        if kind != "cv" and not logged and _LOG & set(words(name)) - set(words(of)):
            # For a lognormal estimate, CV^2 = exp(sd^2) - 1.
            kind, what = "cv", f"{what} of the log"
            values = np.sqrt(np.expm1(np.minimum(values, 20) ** 2))
        table.note(f"{name} was read as the {what} of {of}.")
        return Stated(name, kind, values, tuple(doubts))
    return None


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
    if "%" in name or labelled & _PERCENT:
        if 0 < median < 1:
            finding = f"{name} was read as percent, but its median is only {number(median, 2)}."
            doubts.append(Doubt(f"{finding} If it holds fractions, pass {as_fraction}."))
        return 100.0
    if labelled & _FRACTION or median <= _FRACTION_UP_TO:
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


def abundance_doubts(stated: Stated, of: str, values: np.ndarray) -> Iterator[Doubt]:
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
