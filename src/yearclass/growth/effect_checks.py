"""The checks on what is said of the effects."""

from collections.abc import Sequence

from yearclass.findings import ALPHA
from yearclass.growth.answer import Stated, bare
from yearclass.growth.comparison import GLS, LEAST_SQUARES
from yearclass.growth.data import GrowthData
from yearclass.growth.estimate import LEAST_RELIABILITY, Estimate
from yearclass.result import CAUTION, NOTE, SERIOUS, Check
from yearclass.words import counted, listing, number, p_value, percent

_FEWEST_YEARS = 12
_MOST_TREND = 0.6
_HALF_RELIABLE = 0.5


def effect_checks(data: GrowthData, effects: Sequence[Stated], as_published: bool) -> list[Check]:
    """Those that most often change the answer come first."""
    shown = any(one.compared.answer.shown for one in effects)
    made = []
    if effects:
        made += [_trend(effects), _young_fish(effects, data.problem.frame.first_age)]
        made += [_other_method(effects), _covariate_error(effects)]
        made += [_years(data, shown), _close_call(effects), _failed(effects)]
    if as_published:
        message = (
            "The published test shuffles years, which gives too small a p-value when a covariate "
            "has runs of high years. Leave out --as-published for a result to act on."
        )
        made.append(Check("as_published", False, message, SERIOUS if shown else CAUTION))
    return made


def _trend(effects: Sequence[Stated]) -> Check:
    doubted = [(one, *one.compared.across_trend) for one in effects if one.compared.across_trend]
    # A sign that flips matters to the answer only if the effect is shown one way or the other.
    deciding = [
        (one, by, rival) for one, by, rival in doubted if one.compared.answer.shown or rival.shown
    ]
    if doubted:
        first, *others = deciding or doubted
        message = _with_and_without(*first, [one.name for one, _, _ in others])
        return Check("covariate_trend", False, message, SERIOUS if deciding else CAUTION)
    if any(one.compared.is_time for one in effects):
        return Check("covariate_trend", True, "The model allows for a straight trend over time.")
    trending = [one.name for one in effects if one.compared.trend > _MOST_TREND]
    if not trending:
        return Check("covariate_trend", True, "No trend over the years explains an effect.")
    return Check(
        "covariate_trend",
        False,
        f"A trend over the years makes up most of {listing(trending)}, but the verdict is the same "
        "with and without it.",
        NOTE,
    )


def _with_and_without(one: Stated, method: str, rival: Estimate, others: Sequence[str]) -> str:
    """The first sentence gives the numbers, since a crowded terminal shows only that."""
    answer = one.compared.answer
    outcome = "reverses" if rival.gain * answer.gain < 0 else "changes"
    opening = f"A trend over the years {outcome} the effect of {one.name}"
    also = f" The same goes for {listing(others, most=2)}." if others else ""
    other = f"{bare(one.change(rival))} ({p_value(rival.p)})"
    if one.compared.method == LEAST_SQUARES:
        return f"{opening}: allowing for it gives {other}.{also} Prefer --method gls."
    by = "least squares gives" if method == LEAST_SQUARES else "the estimate is"
    return (
        f"{opening}: ignoring the trend, {by} {other} instead of {bare(one.change(answer))}. "
        f"The answer allows for the trend.{also}"
    )


def _young_fish(effects: Sequence[Stated], first_age: int) -> Check:
    acting = [(one, one.compared.young) for one in effects if one.compared.young]
    if not acting:
        return Check("young_fish", True, f"No effect is seen in fish under age {first_age}.")
    deciding = [
        (one, young)
        for one, young in acting
        if one.compared.method == GLS and not one.compared.answer.survives(young.shift)
    ]
    one, young = (deciding or acting)[0]
    return Check(
        "young_fish",
        False,
        f"Fish under age {first_age} are {'larger' if young.gain > 0 else 'smaller'} when "
        f"{one.name} is higher. The model assumes no effect at those ages, so its estimate may "
        "mislead. Try --first-age 1.",
        SERIOUS if deciding else CAUTION,
    )


def _other_method(effects: Sequence[Stated]) -> Check:
    """A difference that the trend explains has been told already."""
    differing = [
        one
        for one in effects
        if not one.compared.answer.agrees(one.compared.other) and not one.compared.across_trend
    ]
    if not differing:
        message = "Trends aside, both methods give the same verdicts."
        return Check("other_method", True, message)
    told = listing((f"{one.name} ({p_value(one.compared.other.p)})" for one in differing), most=3)
    if effects[0].compared.method != GLS:
        message = f"The stronger default method gives another verdict on {told}. Try --method gls."
        return Check("other_method", False, message, SERIOUS)
    return Check(
        "other_method",
        False,
        f"Least squares gives another verdict on {told}. It does not weigh the drift in size, or "
        "the noise that years and cohorts share, so it is the less reliable.",
        CAUTION if any(one.compared.other.shown for one in differing) else NOTE,
    )


def _covariate_error(effects: Sequence[Stated]) -> Check:
    worst = min(effects, key=lambda one: one.compared.gls.with_trend.reliability)
    reliability = worst.compared.gls.with_trend.reliability
    if reliability == 1:
        message = "No covariate states its error. Any that it has shrinks its estimate."
        return Check("covariate_error", True, message)
    if reliability < LEAST_RELIABILITY:
        return Check(
            "covariate_error",
            False,
            f"The stated error of {worst.name} is about as large as its changes from year to "
            "year, so the size of its effect cannot be estimated. Check that error's unit.",
            SERIOUS,
        )
    finding = (
        f"The stated error of {worst.name} makes up {percent(1 - reliability)} of its changes "
        "from year to year"
    )
    large = reliability < _HALF_RELIABLE
    if worst.compared.method == GLS:
        message = f"{finding}, so its estimate was multiplied by {number(1 / reliability)}."
        return Check("covariate_error", False, message, CAUTION if large else NOTE)
    message = f"{finding}, which shrinks its estimate. Only --method gls corrects for that."
    return Check("covariate_error", False, message, SERIOUS if large else CAUTION)


def _years(data: GrowthData, shown: bool) -> Check:
    years = data.problem.rows.size
    if years >= _FEWEST_YEARS:
        return Check("series_length", True, f"The tests rest on {years} years.")
    return Check(
        "series_length",
        False,
        f"The tests rest on only {years} years, and their error rates are known from "
        f"{_FEWEST_YEARS} up. Treat the p-values as rough.",
        SERIOUS if shown else CAUTION,
    )


def _close_call(effects: Sequence[Stated]) -> Check:
    answers = {one.name: one.compared.answer for one in effects}
    close = [name for name, one in answers.items() if abs(one.p - ALPHA) < 2 * one.p_se]
    if not close:
        return Check("close_call", True, "No verdict depends on the luck of the resampling.")
    return Check(
        "close_call",
        False,
        f"For {listing(close, most=3)}, p is so near {ALPHA} that another seed could change the "
        "verdict. Raise --resamples.",
        CAUTION,
    )


def _failed(effects: Sequence[Stated]) -> Check:
    failed = sum(one.compared.answer.failed for one in effects)
    if not failed:
        return Check("failed_replicates", True, "Every replacement series was fitted.")
    return Check(
        "failed_replicates",
        False,
        f"{counted(failed, 'replacement series', 'replacement series')} could not be fitted, which "
        "may shift the p-values. Look for extreme covariate values.",
        CAUTION,
    )
