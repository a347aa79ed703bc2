"""What a reader must know before relying on a forecast."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from yearclass.recruitment.correlation import COPY
from yearclass.recruitment.forecast import model, rct3
from yearclass.recruitment.forecast.hindcast import (
    LEAST_SCORED,
    TRAINING,
    Hindcast,
    rms,
    share_removed,
)
from yearclass.recruitment.forecast.stock import LEVEL, Forecast, Stock
from yearclass.recruitment.forecast.tables import UNSEEN
from yearclass.result import Check
from yearclass.words import counted, listing, number, percent, spans

_SHORT = 10
_SURE = 0.8
"""The surveys beat a mean if this interval of their gain lies above 0: a one-sided test at 10%."""
_SMALL = 5
"""Below this typical value, the 1 that RCT3 adds before taking logs is no longer negligible."""


@dataclass(frozen=True)
class Findings:
    """Everything that was computed, for the checks and the summary to put into words."""

    stock: Stock
    method: str
    forecasts: Sequence[Forecast]
    hindcast: Hindcast
    shown: bool
    """Whether the hindcast was asked for. It is run for the checks in any case."""
    surveys: pd.DataFrame
    from_survey: bool
    """Whether what is forecast is itself a survey's index, and so is no assessment's estimate."""


def checks(found: Findings) -> list[Check]:
    """Every check, passed or not."""
    return [
        _shared_source(found),
        _skill(found),
        _coverage(found),
        _range(found),
        _surveys_used(found),
        _direction(found),
        _history(found),
        _zeros_and_gaps(found),
        *_rct3(found),
        _independence(found),
    ]


def no_skill(found: Findings) -> str:
    """A sentence if the surveys fail to beat the mean, or if those behind a forecast do."""
    if failure := shortfall(found.hindcast, found.method):
        return f"The surveys {failure}."
    for forecast in found.forecasts:
        if failure := shortfall(found.hindcast, found.method, forecast.used):
            names = listing(found.stock.names[forecast.used], most=4)
            return f"The forecast of {forecast.year_class} rests on {names}, which {failure}."
    return ""


def copied(found: Findings) -> str:
    """Sentences if an index is a copy of recruitment."""
    return "" if (check := _shared_source(found)).ok else check.message


def untried(found: Findings) -> str:
    """A sentence if there are too few hindcasts to judge the surveys."""
    if (tried := int(found.hindcast.run(found.method).informed.sum())) >= LEAST_SCORED:
        return ""
    return (
        f"The surveys could be tried in {counted(tried, 'hindcast')}, too few to show that they "
        f"beat the historic mean: hindcasts start after {TRAINING} year classes."
    )


def shortfall(hindcast: Hindcast, method: str, allowed: np.ndarray | None = None) -> str:
    """How the surveys fail to beat a mean, in the hindcasts that used them; empty if they beat it.

    Where recruitment drifts, a moving mean beats the historic one with no help from any survey.
    """
    run = hindcast.run(method, allowed)
    if (tried := int(run.informed.sum())) < LEAST_SCORED:
        return ""
    errors = run.errors[run.informed]
    baselines = {
        "the historic mean": hindcast.mean_errors[run.informed],
        "a moving mean of past recruitment": hindcast.without_surveys(method).errors[run.informed],
    }
    gains = {name: share_removed(errors, theirs, _SURE) for name, theirs in baselines.items()}
    failures = [(name, "did", "") for name in gains if gains[name].estimate <= 0]
    failures += [
        (name, "may be", ", which could be chance") for name in gains if gains[name].low <= 0
    ]
    if not failures:
        return ""
    name, verb, caveat = failures[0]
    return (
        f"{verb} no better than {name}: in {counted(tried, 'hindcast')} the error in logs was "
        f"{number(rms(errors))} against {number(rms(baselines[name]))}{caveat}"
    )


def _shared_source(found: Findings) -> Check:
    table = found.surveys
    r2 = table.r2 if found.method == "rct3" else table.r**2
    if not (copies := list(table.survey[(r2 > COPY**2) & (table.n >= LEAST_SCORED)].unique())):
        return Check("shared_source", True, "No index is a copy of recruitment.")
    return Check(
        "shared_source",
        False,
        f"The correlation passes {COPY} for {listing(copies)}, which no survey achieves. One "
        "series was probably computed from the other, so the hindcasts mean nothing. Name the "
        "independent surveys with --index.",
    )


def _skill(found: Findings) -> Check:
    if doubt := no_skill(found) or untried(found):
        return Check("skill", False, f"{doubt} Lean on the interval, not on the single figure.")
    skill = percent(found.hindcast.skill(found.hindcast.run(found.method)).estimate)
    return Check("skill", True, f"Hindcasts removed {skill} of the historic mean's squared error.")


def _coverage(found: Findings) -> Check:
    run = found.hindcast.run(found.method)
    made, coverage = int(np.sum(~np.isnan(run.errors))), run.coverage
    if not made:
        return Check("coverage", True, "There is no hindcast by which to test the intervals.")
    finding = f"The 90% intervals held {int(run.covered.sum())} of {counted(made, 'past outcome')}"
    if coverage.high >= LEVEL:
        return Check("coverage", True, f"{finding}, which is not clearly under 90%.")
    remedy = "Try --method default." if found.method == "rct3" else "Allow a wider margin."
    return Check("coverage", False, f"{finding}, so they are too narrow for this stock. {remedy}")


def _range(found: Findings) -> Check:
    stock, outside = found.stock, []
    for forecast in found.forecasts:
        row = stock.row(forecast.year_class)
        for j in np.flatnonzero(forecast.used):
            past, value = stock.values[stock.earlier(row), j], stock.values[row, j]
            low, high = np.nanmin(past), np.nanmax(past)
            if not low <= value <= high:
                outside.append(
                    f"{stock.names[j]} is {number(value)} for {forecast.year_class} (past range "
                    f"{number(low)} to {number(high)})"
                )
    if not outside:
        return Check("index_range", True, "Every index used lies within its past range.")
    return Check(
        "index_range",
        False,
        f"An index lies outside the range that it was calibrated on: {listing(outside, most=6)}. "
        "The forecast extrapolates there. Check the value, and treat the forecast with caution.",
    )


def _surveys_used(found: Findings) -> Check:
    table, problems = found.surveys, []
    unused = table[~table.note.isin(["", UNSEEN, "given no weight"])]
    if len(unused):
        reasons = (
            f"{name} for {spans(rows.year_class)} ({note})"
            for (name, note), rows in unused.groupby(["survey", "note"], sort=False)
        )
        problems.append(f"Not used, for want of a calibration: {listing(reasons)}.")
    if blind := [f.year_class for f in found.forecasts if not f.used.any()]:
        problems.append(f"No survey informs the forecast of {spans(blind)}.")
    if not problems:
        return Check("surveys_used", True, "Every survey with a value and a weight was used.")
    advice = "A survey needs a value for the year class, and 3 earlier ones that differ."
    return Check("surveys_used", False, " ".join([*problems, advice]))


def _direction(found: Findings) -> Check:
    table = found.surveys
    falling = table.slope < 0 if found.method == "rct3" else table.r < 0
    if not (names := list(table.survey[falling & table.weight.notna()].unique())):
        return Check("direction", True, "Every index used rises with recruitment.")
    return Check(
        "direction",
        False,
        f"Recruitment has tended to fall as {listing(names)} rose, so a high value is no sign of "
        "a strong year class. Unless that makes biological sense, check the alignment of year "
        "classes, or choose the other surveys with --index.",
    )


def _history(found: Findings) -> Check:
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
        )
    cut = found.method == "default" and last > model.MEMORY
    used = f", of which the latest {model.MEMORY} were used" if cut else ""
    return Check("history", True, f"{last} earlier year classes have recruitment{used}.")


def _zeros_and_gaps(found: Findings) -> Check:
    zeros, gaps = [], []
    for column in (found.stock.recruits, *found.stock.indices):
        known = np.flatnonzero(~np.isnan(column.values))
        if not column.logged and (count := int(np.sum(column.values == 0))):
            zeros.append(f"{count} in {column.name}")
        if known.size and (count := int(np.ptp(known) + 1 - known.size)):
            gaps.append(f"{count} in {column.name}")
    gap = f"Gaps within a series, which were not filled: {listing(gaps) or 'none'}."
    if not zeros:
        return Check("zeros_and_gaps", True, f"There are no zeros. {gap}")
    rule = "half of the series' smallest value" if found.method == "default" else "ln(0 + 1)"
    return Check(
        "zeros_and_gaps",
        False,
        f"Zeros have no log, and were taken as {rule}: {listing(zeros)}. If a zero means that "
        f"there was no survey, write NA instead. {gap}",
    )


def _rct3(found: Findings) -> Iterator[Check]:
    stock = found.stock
    if found.method != "rct3" and not found.shown:
        if stock.options != rct3.Options():
            yield Check(
                "rct3_options",
                False,
                "RCT3's options were given, but do not affect the default method. Add --method "
                "rct3, or --hindcast to see both.",
            )
        return
    small = [
        column.name
        for column in (stock.recruits, *stock.indices)
        if not column.logged
        and (positive := column.values[column.values > 0]).size
        and np.median(positive) < _SMALL
    ]
    if not small:
        yield Check("rct3_units", True, "The values are large beside the 1 that RCT3 adds to them.")
        return
    yield Check(
        "rct3_units",
        False,
        f"RCT3 adds 1 before taking logs, and the values of {listing(small)} are mostly under "
        f"{_SMALL}, so its result depends on their units. If they are logs already, name them with "
        "--logged; otherwise rescale them, or use the default method.",
    )


def _independence(found: Findings) -> Check:
    if found.from_survey:
        return Check("independence", True, "What is forecast is a survey, not an assessment.")
    return Check(
        "independence",
        False,
        f"If {found.stock.recruits.name} comes from an assessment tuned to these same surveys, it "
        "shares their errors, most of all in the latest years. That flatters the skill and narrows "
        "the intervals, and the data cannot show it. Write NA for recruitment that has yet to "
        "settle.",
    )
