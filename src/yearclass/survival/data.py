"""From a table to the observations that the models are fitted to."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.sparse.csgraph import connected_components

from yearclass import limits
from yearclass.errors import InputError
from yearclass.io.table import Table
from yearclass.result import NOTE, Check
from yearclass.stock.abundance import Abundance
from yearclass.stock.surveyed import Surveyed
from yearclass.survival.design import Design
from yearclass.survival.model import CONSTANT, LEAST_DF, Model, richest_form
from yearclass.survival.weights import read_weights
from yearclass.words import counted, listing, spans

ABOUT = 1.05
"""A survey up to this many times --from-age counts as made at that age, since dates drift."""


@dataclass(frozen=True, eq=False)
class Observations:
    """Log abundances (minus infinity for a zero that is kept), and how they were come by."""

    design: Design
    y: np.ndarray
    surveys: Sequence[str]
    """The name of each survey that has a catchability of its own; the first sets the scale."""
    column: str
    weighting: str
    year_classes: np.ndarray
    """All that are in the table, used or not."""
    checks: Sequence[Check]


def observations(
    surveyed: Surveyed,
    *,
    from_age: float | None,
    unweighted: bool,
    keep_zeros: bool,
) -> Observations:
    """The rows that these models can use, in a fixed order. The others are counted by reason."""
    found, table = surveyed.rows, surveyed.rows.table
    values, names, year_class = found.value, found.survey, found.year_class
    used = np.ones(len(found), bool)

    def drop(mask: np.ndarray, reason: str) -> np.ndarray:
        mask = mask & used
        found.without(mask, reason)
        used[mask] = False
        return mask

    if (newborn := np.flatnonzero(found.exact_age <= 0)).size:
        raise InputError(
            f"{table.place(found.rows[newborn[0]])} has age 0, but the model needs the time since "
            "hatching. Give ages above 0, add the fraction of the year with --timing, or leave "
            "that age out with --ages."
        )
    zeros = values == 0
    if not keep_zeros:
        drop(zeros, "zero abundance")
    weights = read_weights(found, used, unweighted)
    weightless = drop(weights.values == 0, "a quality weight of zero")
    drop(~np.isin(year_class, year_class[used & (values > 0)]), "a cohort never caught")
    if from_age is not None:
        drop(_before(found, used, from_age), "before --from-age")
    once = drop(_seen_once(found, used), "a cohort seen at one age only")
    apart = drop(_unlinked(found, names, used), "a survey whose catchability cannot be estimated")
    once |= drop(_seen_once(found, used), "a cohort seen at one age only")
    if not used.any():
        raise InputError(
            f"No cohort in {table.name} has an abundance above zero at two different ages, so "
            "there is no survival to estimate. Check the columns, and any --ages, --from-age or "
            "--survey."
        )
    rows, kept = np.flatnonzero(used), _by_size(names[used])
    survey = np.array([kept.index(name) for name in names[rows]])
    order = np.lexsort((values[rows], survey, found.exact_age[rows], year_class[rows]))
    rows, survey = rows[order], survey[order]
    ages = found.exact_age[rows]
    design = Design(year_class[rows].astype(int), ages, weights.values[rows], survey)
    _require_enough(table, design, kept)
    with np.errstate(divide="ignore"):
        y = np.log(values[rows])
    checks = [
        *surveyed.checks,
        weights.check,
        rows_left_out(surveyed.missing + int(weightless.sum()), surveyed.plus, year_class[once]),
        _zeros(year_class[zeros], keep_zeros),
        _catchability(kept, sorted(set(names[apart]))),
    ]
    return Observations(design, y, kept, found.column, weights.kind, surveyed.year_classes, checks)


def _before(rows: Abundance, used: np.ndarray, start: float) -> np.ndarray:
    """Surveys that come before a cohort's last by age ``start``, and so have no bearing on it."""
    early = used & (rows.exact_age <= ABOUT * start)
    cohort = np.unique(rows.year_class[early], return_inverse=True)[1]
    last, before = np.zeros(cohort.size), np.zeros(used.size, bool)
    np.maximum.at(last, cohort, rows.exact_age[early])
    before[early] = rows.exact_age[early] < last[cohort] / ABOUT**2
    return before


def _seen_once(rows: Abundance, used: np.ndarray) -> np.ndarray:
    pairs = np.unique(np.column_stack([rows.year_class[used], rows.exact_age[used]]), axis=0)
    years, counts = np.unique(pairs[:, 0], return_counts=True)
    return np.isin(rows.year_class, years[counts == 1])


def _by_size(names: np.ndarray) -> list[str]:
    distinct, counts = np.unique(names, return_counts=True)
    if distinct.size > limits.SURVIVAL_SURVEYS:
        raise InputError(
            f"There are {distinct.size:,} surveys, past the limit of {limits.SURVIVAL_SURVEYS}. "
            "If these name cruises that measure on one scale, pass --same-catchability."
        )
    return distinct[np.argsort(-counts, kind="stable")].tolist()


def _unlinked(rows: Abundance, names: np.ndarray, used: np.ndarray) -> np.ndarray:
    """Rows of surveys outside the largest set that is joined by common cohorts and ages.

    Between surveys of different ages, a drop in numbers could be mortality or catchability.
    """
    surveys = _by_size(names[used])
    if len(surveys) < 2:
        return np.zeros(used.size, bool)
    owned = [used & (names == name) for name in surveys]
    years = [set(rows.year_class[own]) for own in owned]
    first, last = np.array(
        [(rows.exact_age[own].min(), rows.exact_age[own].max()) for own in owned]
    ).T
    overlap = first[:, None] <= last + 0.1 * np.minimum(last, 1)
    common = np.array([[bool(a & b) for b in years] for a in years])
    _, part = connected_components(overlap & overlap.T & common)
    largest = np.bincount(part, [own.sum() for own in owned]).argmax()
    return ~np.isin(names, np.array(surveys, object)[part == largest])


def _require_enough(table: Table, design: Design, surveys: Sequence[str]) -> None:
    simplest = Model.one(design, CONSTANT)
    if simplest.parameters < simplest.nominal_parameters:
        raise InputError(
            f"In {table.name}, the catchabilities of {listing(map(repr, surveys))} cannot be told "
            "from mortality, since the surveys do not see the same cohorts at the same ages. "
            "Choose one with --survey, or pass --same-catchability if they measure on one scale."
        )
    if (model := Model.one(design, richest_form(design))).df < LEAST_DF:
        raise InputError(
            f"{table.name} leaves {counted(design.n, 'usable observation')} of "
            f"{counted(design.years.size, 'cohort')}, and the model has {model.parameters} "
            f"parameters. At least {LEAST_DF} more observations than parameters are needed to "
            "judge the error. Add ages or cohorts."
        )


def rows_left_out(missing: int, plus: int, once: np.ndarray) -> Check:
    """The check on rows with no value, on plus groups, and on year classes seen ``once``."""
    reasons = [
        f"{counted(missing, 'row')} with a missing value or no weight" if missing else "",
        f"{counted(plus, 'row')} of a plus group" if plus else "",
        f"the cohorts seen at one age only ({spans(once)})" if once.size else "",
    ]
    if not any(reasons):
        return Check("rows_left_out", True, "No row is missing, a plus group or a lone sighting.")
    return Check(
        "rows_left_out",
        False,
        f"Left out: {listing(filter(None, reasons))}. They say nothing of a cohort's survival, and "
        "the results rest on the other rows. Fill in any that should have a value.",
        NOTE,
    )


def _zeros(year_classes: np.ndarray, kept: bool) -> Check:
    if not year_classes.size:
        return Check("zeros", True, "No abundance is zero.")
    found = (
        f"Abundance is zero in {counted(year_classes.size, 'row')} (cohorts {spans(year_classes)})"
    )
    if kept:
        return Check("zeros", True, f"{found}. As published, zeros are fitted as ln(N + 1).")
    return Check(
        "zeros",
        False,
        f"{found}. A zero has no logarithm and is left out, which favours survival: the cohorts "
        "that died out count for less. Use --ages to stop before the ages where zeros appear.",
    )


def _catchability(kept: Sequence[str], apart: Sequence[str]) -> Check:
    if apart:
        return Check(
            "catchability",
            False,
            f"{listing(map(repr, apart))} had no ages and cohorts in common with "
            f"{listing(map(repr, kept))}, so a difference in catchability could not be told from "
            "mortality, and those rows were left out. Pass --same-catchability if all surveys "
            "measure on one scale, or choose with --survey.",
        )
    if len(kept) == 1:
        return Check("catchability", True, "All observations are taken to be on one scale.")
    return Check(
        "catchability",
        True,
        f"Each of {len(kept)} surveys has its own catchability, the same at all ages. Abundances "
        f"are on the scale of {kept[0]!r}.",
    )
