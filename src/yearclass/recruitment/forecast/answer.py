"""The headline and the findings of a forecast."""

import math
from collections.abc import Iterator

from yearclass.findings import CANNOT_TELL, FACTOR, NOT_SHOWN, YES, Answer, Finding
from yearclass.recruitment.forecast.declaration import METHODS
from yearclass.recruitment.forecast.hindcast import LEAST_SCORED, rms, share_removed
from yearclass.recruitment.forecast.outcome import LABELS, USEFUL_GAIN, Outcome
from yearclass.recruitment.forecast.stock import Forecast


def answer(found: Outcome) -> tuple[str, list[Finding]]:
    """The headline, which is about the first year class, and the findings that it quotes."""
    first, *later = found.listed
    unit, series = _unit(found), found.stock.recruits.name
    remark = " (90% interval)" if unit else f" in {series} (90% interval)"
    rows = [_forecast(first, unit, remark), *(_forecast(forecast, unit) for forecast in later)]
    if others := len(found.forecasts) - len(rows):
        rows.append(Finding("others, in the forecasts table", estimate=others))
    comparison = _comparison(found, first)
    if not math.isnan(comparison.estimate):
        rows.append(comparison)
    return _headline(found, rows[0], comparison), [*rows, _skill(found), *_errors(found)]


def _unit(found: Outcome) -> str:
    """What follows a number of recruits. A series named otherwise, as a survey is, has none."""
    recruits = found.stock.recruits
    if recruits.logged or recruits.name.lower() == "recruitment":
        return "recruits"
    return recruits.name if recruits.name.lower().startswith("recruits") else ""


def _forecast(forecast: Forecast, unit: str, remark: str = "") -> Finding:
    question = f"{forecast.year_class} year class{remark}"
    verdict: Answer = CANNOT_TELL if math.isnan(forecast.recruits) else ""
    return Finding(question, verdict, forecast.recruits, forecast.low, forecast.high, unit)


def _comparison(found: Outcome, forecast: Forecast) -> Finding:
    """The outcome if it is known, and otherwise the forecast over the past geometric mean."""
    year = forecast.year_class
    if not math.isnan(observed := found.observed(forecast)):
        return Finding(f"{year} as it turned out", estimate=observed)
    mean = found.past_mean(forecast)
    ratios = forecast.recruits / mean, forecast.low / mean, forecast.high / mean
    return Finding(f"{year} against the past average", "", *ratios, unit=FACTOR)


def _headline(found: Outcome, size: Finding, comparison: Finding) -> str:
    forecast, recruits = found.forecasts[0], found.stock.recruits
    year = forecast.year_class
    if math.isnan(forecast.recruits):
        return f"RCT3 gives no forecast for {year}: it has no usable survey and no mean to go on."
    unit = size.unit or f"in {recruits.name}"
    how = " by RCT3" if found.method == "rct3" else ""
    if not forecast.used.any():
        how += ", from past recruitment alone,"
    amount = f"{size.value} {unit} (90% interval {size.interval})"
    stated = f"{year} year class is forecast{how} at {amount}"
    if math.isnan(found.observed(forecast)):
        return f"The {stated}, which is {comparison.value} times the past average."
    return f"As a trial, the {stated}, and it turned out at {comparison.value}."


def _skill(found: Outcome) -> Finding:
    """How hindcasts like the headline's forecast did against the historic mean, with 95% limits."""
    question = "past forecasts beat the average"
    errors = found.errors_like_first(found.method)
    skill = share_removed(errors, found.hindcast.mean_errors[found.like_first])
    if errors.size < LEAST_SCORED or math.isnan(skill.estimate):
        return Finding(question, CANNOT_TELL, errors.size, unit="tried")
    verdict: Answer = CANNOT_TELL
    if skill.low > 0:
        verdict = YES
    elif skill.high < USEFUL_GAIN:
        verdict = NOT_SHOWN
    estimate, low, high = (100 * share for share in skill)
    return Finding(question, verdict, estimate, low, high, "% less squared error")


def _errors(found: Outcome) -> Iterator[Finding]:
    """With --hindcast, the typical miss in those same hindcasts, of each method that made all."""
    if not found.shown or found.like_first.sum() < LEAST_SCORED:
        return
    for method in METHODS:
        errors = found.errors_like_first(method)
        if not any(map(math.isnan, errors)):
            miss = math.exp(min(rms(errors), 700))
            yield Finding(f"typical miss of {LABELS[method]}", estimate=miss, unit=FACTOR)
