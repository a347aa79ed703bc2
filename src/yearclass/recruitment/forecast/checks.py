"""What a reader must know before relying on a forecast: first, how it has done in the past."""

import numpy as np

from yearclass.recruitment.correlation import COPY
from yearclass.recruitment.forecast import model
from yearclass.recruitment.forecast.data_checks import data_checks
from yearclass.recruitment.forecast.hindcast import LEAST_SCORED, TRAINING
from yearclass.recruitment.forecast.outcome import Outcome, Shortfall, shortfall
from yearclass.recruitment.forecast.stock import LEVEL
from yearclass.result import CAUTION, NOTE, SERIOUS, Check
from yearclass.words import counted, listing

_SHORT = 10


def checks(found: Outcome) -> list[Check]:
    """Every check, passed or not."""
    return [
        _shared_source(found),
        _skill(found),
        _coverage(found),
        _history(found),
        *data_checks(found),
        _independence(found),
    ]


def _shared_source(found: Outcome) -> Check:
    table = found.surveys
    r2 = table.r2 if found.method == "rct3" else table.r**2
    if not (copies := list(table.survey[(r2 > COPY**2) & (table.n >= LEAST_SCORED)].unique())):
        return Check("shared_source", True, "No index is a copy of recruitment.")
    return Check(
        "shared_source",
        False,
        f"The correlation passes {COPY} for {listing(copies, most=2)}, which no survey achieves. "
        "One series was probably computed from the other, so the interval means nothing. Name the "
        "independent surveys with --index.",
        SERIOUS,
    )


def _skill(found: Outcome) -> Check:
    """Serious if the first forecast rests on surveys that have added next to nothing."""
    if found.tried < LEAST_SCORED:
        return Check(
            "skill",
            False,
            f"The surveys could be tried in {counted(found.tried, 'hindcast')}, too few to show "
            f"that they beat the historic mean. Hindcasts start after {TRAINING} year classes, so "
            "add earlier ones if there are any.",
            CAUTION,
        )
    first = found.forecasts[0].year_class
    sets: list[tuple[str, np.ndarray | None, bool]] = [("The surveys", None, True)]
    sets += [
        (
            f"The forecast of {f.year_class} rests on {found.sources(f)}, which",
            f.used,
            f.year_class == first,
        )
        for f in found.forecasts
    ]
    failures = [
        _failure(subject, short, headlined)
        for subject, used, headlined in sets
        if (short := shortfall(found.hindcast, found.method, used))
    ]
    if failures:
        return min(failures, key=lambda check: check.severity != SERIOUS)
    text = "In hindcasts, the surveys beat both the historic mean and a moving mean."
    return Check("skill", True, text)


def _failure(subject: str, short: Shortfall, headlined: bool) -> Check:
    ours, theirs = (f"{np.exp(error):.2f}" for error in (short.error, short.baseline_error))
    return Check(
        "skill",
        False,
        f"{subject} {'did' if short.gain <= 0 else 'may be'} no better than {short.baseline}. In "
        f"{short.tried} hindcasts the typical miss was {ours}-fold, and the mean's {theirs}-fold. "
        "Plan for the whole interval.",
        SERIOUS if headlined and short.grave else CAUTION,
    )


def _coverage(found: Outcome) -> Check:
    run = found.hindcast.run(found.method)
    made, coverage = int(np.sum(~np.isnan(run.errors))), run.coverage
    if not made:
        return Check("coverage", True, "There is no hindcast by which to test the intervals.")
    held = f"{int(run.covered.sum())} of {counted(made, 'past outcome')}"
    if coverage.high >= LEVEL:
        return Check("coverage", True, f"The 90% intervals held {held}, not clearly under 90%.")
    remedy = "Try --method default." if found.method == "rct3" else "Allow a wider margin."
    text = f"The 90% intervals held only {held}, so they are too narrow for this stock. {remedy}"
    return Check("coverage", False, text, SERIOUS)


def _history(found: Outcome) -> Check:
    first, last = (
        found.stock.earlier(found.stock.row(forecast.year_class)).size
        for forecast in (found.forecasts[0], found.forecasts[-1])
    )
    if first < _SHORT:
        return Check(
            "history",
            False,
            f"Only {first} year classes precede {found.forecasts[0].year_class}, so the interval "
            "rests largely on the method's assumptions. Add earlier year classes if there are any.",
            SERIOUS,
        )
    cut = found.method == "default" and last > model.MEMORY
    used = f", of which the latest {model.MEMORY} were used" if cut else ""
    return Check("history", True, f"{last} earlier year classes have recruitment{used}.")


def _independence(found: Outcome) -> Check:
    if found.from_survey:
        return Check("independence", True, "What is forecast is a survey, not an assessment.")
    return Check(
        "independence",
        False,
        "If the recruitment comes from an assessment tuned to these same surveys, it shares their "
        "errors, most of all in the latest years. That flatters the skill and narrows the "
        "intervals, and the data cannot show it. Write NA for recruitment that has yet to settle.",
        NOTE,
    )
