"""The mortality curve's longer account, which adds to its findings."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd

from yearclass.findings import ALPHA
from yearclass.survival import headline
from yearclass.survival.answer import holds_absolutely, listed_groups, shares
from yearclass.survival.estimate import Estimate
from yearclass.survival.investigation import Investigation
from yearclass.survival.model import CONSTANT
from yearclass.survival.rise import Rise
from yearclass.survival.selection import find
from yearclass.survival.tables import curve_ages, describe, share_of_deaths
from yearclass.words import counted, listing, number, p_value, percent, spans


def account(
    found: Investigation, tables: Mapping[str, pd.DataFrame], rise: Rise, surveys: int
) -> str:
    """Cohorts first, then age, then what follows."""
    absolute = holds_absolutely(found, rise)
    model = describe(found.choice.levels, found.choice.form)
    paragraphs = [
        [*_cohorts(found, absolute), *_given_groups(found, absolute), *_search(found, absolute)],
        [f"The simplest model that the tests accept is {model}.", *_by_age(found, absolute)],
        [*_relations(found), *_predictions(found, tables, surveys)],
    ]
    return "\n".join(filter(None, map(" ".join, paragraphs)))


def of_the_typical_cohort(found: Investigation, rise: Rise) -> str:
    """The account where nothing can be said of single cohorts."""
    absolute = holds_absolutely(found, rise)
    return " ".join([*_given_groups(found, absolute), *_by_age(found, absolute)])


def beside_the_answer(rise: Rise, absolute: bool) -> str:
    """What the curve adds to the cohort model's answer, and how to read its tables."""
    if absolute:
        share = (
            "Apparent survival comes from the mortality curve, which fits these data. It is "
            "the true share of survivors only if the surveys catch all those ages equally well."
        )
    elif rise.seen:
        share = (
            f"{rise.description}. Older fish are probably caught more easily, so the curve gives "
            "only apparent mortality, and no share of survivors is given. Comparisons between "
            "cohorts still hold if each age is caught equally well in all years."
        )
    else:
        share = (
            "No share of survivors is given, because nothing shows that these ages are caught "
            "equally well."
        )
    return (
        f"{share} The curve's own tables are in the last section. It supposes one catchability and "
        "a similar error at all ages, so its tests often find differences that are not there. "
        "Where they disagree with the answer, trust the answer."
    )


def _cohorts(found: Investigation, absolute: bool) -> Iterator[str]:
    core, (start, end) = found.core, found.ages
    cohorts = counted(core.years.size, "cohort")
    if core.years.size < found.design.years.size:
        cohorts += " seen from the start"
    yield f"It rests on {cohorts}."
    if found.tests and (core.youngest < 0.9 * start or core.age.max() > end + core.near):
        yield (
            f"The tests cover every survey, from age {number(core.youngest)} to "
            f"{number(core.age.max())}; --ages narrows them."
        )
    test, each = found.difference_test, found.core_each
    if test is None:
        return
    followed = np.flatnonzero(~each.late & ~each.short)
    if not test.rejects:
        yield "That no clear difference was found between them does not prove them alike."
    elif followed.size > 1:
        values, names = each.survival[:, 0], each.levels.names
        low, high = followed[values[followed].argmin()], followed[values[followed].argmax()]
        if absolute and values[high] <= 1:
            yield (
                f"Survival from {headline.span(found.ages)} runs from {percent(values[low])} in "
                f"the {names[low]} cohort to {percent(values[high])} in that of {names[high]}, a "
                "range that survey error widens."
            )
        else:
            yield f"Survival was lowest in the {names[low]} cohort and highest in {names[high]}."


def _given_groups(found: Investigation, absolute: bool) -> Iterator[str]:
    for estimate in found.groups:
        levels = estimate.levels
        if levels.kind == "found":
            continue
        subject = f"the groups of {levels.grouping!r}" if levels.grouping else "your groups"
        names = [repr(name) for name in levels.names]
        if not (absolute and shares(estimate).all() and estimate is listed_groups(found)):
            yield f"Among {subject}, {_ranking(estimate, names, absolute)}."
        if unknown := [name for name, late in zip(names, estimate.late, strict=True) if late]:
            yield f"It is unknown for {listing(unknown)}, whose cohorts were first seen too old."
        test = find(found.tests, "groups", full=levels.key)
        if test is not None:
            verdict = "differ" if test.rejects else "do not clearly differ"
            than = " by more than their own cohorts do" if test.ratio.each else ""
            yield f"{subject[0].upper()}{subject[1:]} {verdict}{than}."


def _ranking(estimate: Estimate, names: list[str], absolute: bool) -> str:
    """Each level's survival if it may be quoted, and otherwise their order."""
    known = np.flatnonzero(~estimate.late)
    if absolute and shares(estimate)[known].all():
        values = (f"{percent(estimate.survival[g, 0])} for {names[g]}" for g in known)
        return f"survival is {'; '.join(values)}"
    order = known[np.argsort(-estimate.survival[known, 0])]
    return f"the order from highest survival to lowest is {'; then '.join(names[g] for g in order)}"


def _search(found: Investigation, absolute: bool) -> Iterator[str]:
    first, distinct = find(found.tests, "found"), find(found.tests, "distinct")
    if first is None:
        return
    if not first.rejects:
        yield f"A search finds no groups of cohorts ({p_value(first.p)})."
        return
    (estimate,) = found.groups
    years, level = estimate.fit.model.design.years, estimate.levels.level
    members = [f"the cohorts of {spans(years[level == g])}" for g in range(level.max() + 1)]
    yield (
        f"A search splits the cohorts into {len(members)} groups ({p_value(first.p)}, allowing for "
        f"the search): {_ranking(estimate, members, absolute)}."
    )
    if distinct is not None and distinct.rejects:
        yield f"The main gap is wider than an even spread would leave ({p_value(distinct.p)})."
    elif distinct is not None:
        yield f"These may be no more than cuts through an even spread ({p_value(distinct.p)})."


def _by_age(found: Investigation, absolute: bool) -> Iterator[str]:
    (start, end), curve = found.ages, found.average[0]
    falls = np.all(np.diff(curve.log_survival(0, start, curve_ages(start, end))[0]) < 0)
    if not (absolute and falls):
        return
    if found.choice.form != CONSTANT:
        # Averages over the two halves, since the rate at the first instant rests on the shape.
        ages = np.array([start, (start + end) / 2, end])
        early, late = -curve.log_survival(0, ages[:2], ages[1:])[0] / np.diff(ages)
        yield (
            f"The mortality rate averages {number(early, 2)} a year before age {number(ages[1])}, "
            f"and {number(late, 2)} after it."
        )
    if (by := np.floor(start + 0.25) + 1) < end:
        share = share_of_deaths(curve, 0, np.array([start, by, end]))[0, 1]
        yield (
            f"Of a typical cohort's deaths up to age {number(end)}, {percent(share)} come by "
            f"age {number(by)}."
        )


def _relations(found: Investigation) -> Iterator[str]:
    if found.published:
        yield "The published procedure has no test of density dependence or of a trend."
    if found.relations is None:
        return
    initial = found.relations.initial
    if np.isnan(initial.p):
        yield "Initial abundance varies too little, beside survey error, to relate survival to it."
    else:
        yield (
            "The slope for density dependence is that of later on initial log abundance, allowing "
            "for survey error. It is below 1 if large cohorts survive worse."
        )
        if initial.p <= ALPHA and initial.estimate > 0:
            yield "Here large cohorts survived better, which is the opposite."
    if (trend := found.relations.trend).p <= ALPHA:
        yield headline.over_time(trend.estimate)
    if (runs := found.relations.persistence_p) <= ALPHA:
        yield f"Each cohort's survival resembles that of the one before ({p_value(runs)})."


def _predictions(
    found: Investigation, tables: Mapping[str, pd.DataFrame], surveys: int
) -> Iterator[str]:
    scores = tables["prediction_scores"].set_index("measure")
    if "log error" not in scores.index:
        return
    error = scores.loc["log error"]
    yield (
        f"A cohort's first {counted(surveys, 'survey')} predict its abundance near age "
        f"{number(found.ages[1])} to within a typical factor of {number(np.exp(error.value), 2)}. "
        "Its first survey and average survival do so to within a factor of "
        f"{number(np.exp(error.baseline), 2)}."
    )
    last = tables["predictions"].iloc[-1]
    if np.isnan(last.observed) and last.year_class == found.design.years[-1]:
        yield (
            f"The {last.year_class:.0f} cohort is predicted at {number(last.recruits)} "
            f"({number(last.low)} to {number(last.high)}) at age {number(found.ages[1])}, in the "
            "survey's units."
        )
