"""The answer in words, and the methods paragraph."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd

from yearclass.survival import prediction
from yearclass.survival.checks import describe
from yearclass.survival.findings import Estimate, Findings
from yearclass.survival.model import CONSTANT, richest_form
from yearclass.survival.procedure import ALPHA, MOST_FOR_BANDS, Outcome
from yearclass.survival.rise import Rise
from yearclass.survival.selection import MISFIT_BELOW, find
from yearclass.survival.tables import curve_ages, share_of_deaths
from yearclass.words import counted, listing, number, p_value, percent, spans


def answer(found: Findings, tables: Mapping[str, pd.DataFrame], rise: Rise, surveys: int) -> str:
    """Cohorts first, then what qualifies that, then age, then what follows."""
    survival = "apparent survival" if rise.finding else "survival"
    paragraphs = [
        [*_cohorts(found, survival), *_groups(found, survival), *_caveats(found)],
        [rise.finding],
        list(_age(found, bool(rise.finding))),
        [*_relations(found), *_predictions(found, tables, surveys)],
    ]
    return "\n".join(filter(None, map(" ".join, paragraphs)))


def _p(test: Outcome) -> str:
    """The paper's p-value is zero when no resample reaches the observed ratio."""
    return p_value(test.p) if test.p else f"p < {number(1 / (test.draws.size + 1), 2)}"


def _share(limits: np.ndarray) -> str:
    estimate, low, high = map(percent, limits)
    return f"{estimate} (95% limits {low} to {high})" if np.isfinite(limits[1]) else estimate


def _cohorts(found: Findings, survival: str) -> Iterator[str]:
    test = find(found.tests, "levels", reduced=("one", ""))
    span = f"from age {number(found.ages[0])} to {number(found.ages[1])}"
    cohorts = counted(found.core.years.size, "cohort")
    if found.core.years.size < found.design.years.size:
        cohorts += " seen from the start"
    if found.design.years.size == 1:
        yield f"For the one cohort, {survival} {span} is {_share(found.one.survival[0])}."
        return
    if test is None:
        yield f"The surveys are too few to test whether the {cohorts} differ one by one."
    elif test.rejects:
        yield f"{survival.capitalize()} differs among the {cohorts} ({_p(test)})."
    else:
        yield (
            f"One by one, the {cohorts} show no clear difference in {survival} ({_p(test)}), "
            "which does not prove them alike."
        )
    typical = f"{span.capitalize()} it is {_share(found.one.survival[0])} for a typical cohort"
    each = found.core_each
    if each.late.any():
        typical += f", judging by only the {int(np.sum(~each.late))} seen from the start"
    sound = np.flatnonzero(~each.late & ~each.short)
    if test is not None and test.rejects and sound.size > 1:
        values, names = each.survival[:, 0], each.levels.names
        low, high = sound[values[sound].argmin()], sound[values[sound].argmax()]
        typical += (
            f", and runs from {percent(values[low])} ({names[low]}) to {percent(values[high])} "
            f"({names[high]})"
        )
        typical += f" among the {sound.size} followed that far" * bool(each.short.any())
    yield typical + (
        ", all by extrapolation past the oldest survey." if found.one.short[0] else "."
    )


def _levels(estimate: Estimate, names: list[str]) -> str:
    shares = [
        "unknown" if late else _share(row) + " by extrapolation" * bool(short)
        for row, late, short in zip(estimate.survival, estimate.late, estimate.short, strict=True)
    ]
    return listing(f"{share} for {name}" for share, name in zip(shares, names, strict=True))


def _groups(found: Findings, survival: str) -> Iterator[str]:
    for estimate in found.groups:
        levels = estimate.levels
        if levels.kind == "found":
            continue
        test = find(found.tests, "groups", full=levels.key)
        subject = f"The groups of {levels.grouping!r}" if levels.grouping else "Your groups"
        verdict = "could not be tested"
        if test is not None:
            verdict = "differ" if test.rejects else "do not clearly differ"
            verdict += " by more than their cohorts do" if test.ratio.each else ""
            verdict += f" ({_p(test)})"
        yield f"{subject} {verdict}: {survival} is {_levels(estimate, [*map(repr, levels.names)])}."
    first, distinct = find(found.tests, "found"), find(found.tests, "distinct")
    if first is not None and not first.rejects:
        yield f"A search finds no groups of cohorts ({_p(first)})."
    elif first is not None:
        (estimate,) = found.groups
        years, level = estimate.fit.model.design.years, estimate.levels.level
        young = estimate.short & ~found.one.short
        groups = "; ".join(
            f"{'as yet unknown' if young[g] else percent(share)} for {spans(years[level == g])}"
            for g, share in enumerate(estimate.survival[:, 0])
        )
        yield (
            f"A search splits the cohorts into {level.max() + 1} groups (allowing for the search, "
            f"{_p(first)}): {groups}."
        )
        if distinct is not None and distinct.rejects:
            yield f"The main gap is wider than a continuous spread would leave ({_p(distinct)})."
        elif distinct is not None:
            yield f"These may be no more than cuts through a continuous spread ({_p(distinct)})."


def _caveats(found: Findings) -> Iterator[str]:
    core, (start, end) = found.core, found.ages
    if found.tests and (core.youngest < 0.9 * start or core.age.max() > end + core.near):
        yield (
            f"The tests cover every survey, from age {number(core.youngest)} to "
            f"{number(core.age.max())}; --ages narrows them."
        )
    if (again := find(found.tests, "noisy start")) is not None and not again.rejects:
        yield "Single cohorts would not clearly differ were their first surveys twice as noisy."


def _age(found: Findings, apparent: bool) -> Iterator[str]:
    test, (start, end) = find(found.tests, "age", form=CONSTANT), found.ages
    mortality = "Apparent mortality" if apparent else "Mortality"
    if richest_form(found.core) == CONSTANT or test is None:
        yield "The surveys are too few to show whether mortality changes with age."
    elif test.rejects or found.choice.form != CONSTANT:
        # Averages over the two halves, since the rate at the first instant rests on the shape.
        ages = np.array([start, (start + end) / 2, end])
        early, late = -found.average[0].log_survival(0, ages[:2], ages[1:])[0] / np.diff(ages)
        evidence = _p(test) if test.rejects else "judged by the residuals"
        yield (
            f"{mortality} changes with age ({evidence}), {'falling' if late < early else 'rising'} "
            f"from an average of {number(early, 2)} a year before age {number(ages[1])} to "
            f"{number(late, 2)} after it."
        )
    else:
        yield f"{mortality} shows no clear change with age ({_p(test)})."
    by, curve = np.floor(start + 0.25) + 1, found.average[0]
    falls = np.all(np.diff(curve.log_survival(0, start, curve_ages(start, end))[0]) < 0)
    if not apparent and by < end and falls:
        share = share_of_deaths(curve, 0, np.array([start, by, end]))[0, 1]
        yield (
            f"Of a typical cohort's deaths up to age {number(end)}, {percent(share)} come by "
            f"age {number(by)}."
        )
    model = describe(found.choice.levels, found.choice.form)
    if found.chosen.misfit_p < MISFIT_BELOW:
        yield f"The simplest model that the F tests accept is {model}, but it misfits by age."
    else:
        yield f"The simplest adequate model is {model}."


def _relations(found: Findings) -> Iterator[str]:
    if found.relations is None:
        return
    initial, trend = found.relations.initial, found.relations.trend
    if np.isnan(initial.p):
        yield "Initial abundance varies too little, beside survey error, to relate survival to it."
    elif initial.p <= ALPHA:
        yield (
            f"Cohorts that start larger survive {'worse' if initial.estimate < 0 else 'better'} "
            f"(log-log slope {number(initial.estimate, 2)}, {p_value(initial.p)}), allowing for "
            "their shared error"
            + (
                "; a first survey noisier than the rest would look the same."
                if initial.estimate < 0
                else "."
            )
        )
    else:
        yield f"Survival shows no clear link to initial abundance ({p_value(initial.p)})."
    direction = "risen" if trend.estimate > 0 else "fallen"
    over_time = f"has {direction} over time" if trend.p <= ALPHA else "has no clear trend over time"
    runs = found.relations.persistence_p[0]
    alike = f", and each cohort resembles the one before ({p_value(runs)})" if runs <= ALPHA else ""
    yield f"Survival {over_time} ({p_value(trend.p)}){alike}."


def _predictions(
    found: Findings, tables: Mapping[str, pd.DataFrame], surveys: int
) -> Iterator[str]:
    scores = tables["prediction_scores"].set_index("measure")
    if "log error" not in scores.index:
        return
    error, covered = scores.loc["log error"], scores.loc["coverage"]
    yield (
        f"From the first {counted(surveys, 'survey')} of a cohort left out of the fit, abundance "
        f"near age {number(found.ages[1])} is predicted with a log error of "
        f"{number(error.value, 2)}, against {number(error.baseline, 2)} from its first survey and "
        f"average survival; the 95% intervals held for {covered.value * covered.cohorts:.0f} of "
        f"{covered.cohorts:.0f} cohorts."
    )
    last = tables["predictions"].iloc[-1]
    if np.isnan(last.observed) and last.year_class == found.design.years[-1]:
        yield (
            f"The {last.year_class:.0f} cohort is predicted at {number(last.recruits)} "
            f"({number(last.low)} to {number(last.high)}) at age {number(found.ages[1])}, in the "
            "survey's units."
        )


def methods(found: Findings, weighting: str, surveys: int) -> str:
    """What was done, for a report's methods section."""
    design, resamples = found.design, found.procedure.resamples
    bands, seed = min(resamples, MOST_FOR_BANDS), found.procedure.runner.seed
    model = (
        f"We fitted the models of de Barros & Toresen to {design.n:,} abundance estimates of "
        f"{counted(design.years.size, 'cohort')}, with an initial abundance for each. Mortality "
        "was constant (their Model 4) or M(t) = M_R + (M_0 - M_R) (t / t0)^-shape, with M_0 (Model "
        "6) or both M_0 and M_R (Model 5) by level. The shape was searched from 0.1 to 10 and the "
        "other parameters solved exactly. Levels, and then the form of mortality, were chosen by "
        "extra-sum-of-squares F tests at 5% (Bates & Watts 1988) and a test of residuals by age at "
        f"1%. Rows had {'equal weight' if weighting == 'equal' else f'weights from {weighting}'}."
    )
    if found.published:
        return (
            f"{model}\nAs published, the residual was ln(N + 1) - ln(E + 1) and its weight was "
            "multiplied by ln^2(E + 1); we took the local minimum near the lognormal fit. Tests "
            f"followed their Appendix A with {resamples:,} resamples and limits their Appendix B "
            f"with {bands:,}: residuals were centred by cohort, inflated, rescaled, and resampled "
            f"within cohorts with balance (Gleason 1988). The seed was {seed}."
        )
    return (
        f"{model}\nErrors were lognormal. P-values came from {resamples:,} bootstrap resamples "
        "under the reduced model (Hall & Wilson 1991), of residuals corrected for leverage and "
        "pooled over cohorts, keeping the error shared within a cruise, any trend in error with "
        "age and, between levels, any misfit by age. Groups were tested against the variation "
        "among their cohorts. A search for groups was repeated in every resample. Limits are "
        f"percentiles of {bands:,} refits, allowing for the variation among a level's cohorts and "
        "for doubt about the variances. The slope on initial abundance was corrected for shared "
        f"error by moments. Predictions used each cohort's first {counted(surveys, 'survey')} and "
        f"{prediction.DRAWS} refits to the other cohorts, in at most {prediction.MOST_FOLDS} "
        f"folds. The seed was {seed}."
    )
