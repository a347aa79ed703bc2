"""The summary and the methods paragraph."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from yearclass.findings import Finding
from yearclass.recruitment.forecast import rct3
from yearclass.recruitment.forecast.declaration import METHODS
from yearclass.recruitment.forecast.hindcast import TRAINING, Estimate, rms
from yearclass.recruitment.forecast.outcome import LABELS, Outcome
from yearclass.recruitment.forecast.stock import Forecast
from yearclass.recruitment.published import BRADFORD, USEFUL
from yearclass.result import Check
from yearclass.words import counted, listing, number, percent, spans

_MOST_SPELLED_OUT = 4
_NOTABLE_CORRECTION = 0.2


def summary(
    found: Outcome, tables: dict[str, pd.DataFrame], headline: str, checks: Sequence[Check]
) -> str:
    """What the forecasts rest on, how to read them, and how the hindcasts went.

    A doubt that the surveys are of any use comes first, even before the forecast.
    """
    paragraphs = [c.message for c in checks if c.name in ("shared_source", "skill") and not c.ok]
    basis = [_sources(found), _trial(found), _correction(found.forecasts[0])]
    paragraphs += [headline, " ".join(filter(None, basis)), _reading(found)]
    if found.shown:
        paragraphs += [_hindcast(found), _arrival(found, tables)]
    return "\n".join(filter(None, paragraphs))


def _sources(found: Outcome) -> str:
    years: dict[str, list[int]] = {}
    for forecast in found.forecasts:
        if not np.isnan(forecast.recruits):
            years.setdefault(found.sources(forecast), []).append(forecast.year_class)
    sentences = []
    for source, some in list(years.items())[:_MOST_SPELLED_OUT]:
        subject = "forecast of {} rests" if len(some) == 1 else "forecasts of {} rest"
        sentences.append(f"The {subject.format(spans(some))} on {source}.")
    return " ".join(sentences) or "RCT3 had no survey to use, and --no-shrink left out the mean."


def _trial(found: Outcome) -> str:
    known = [f.year_class for f in found.forecasts if not np.isnan(found.observed(f) + f.recruits)]
    if not known:
        return ""
    return (
        f"Recruitment is already known for {spans(known)}. That is a trial of the method, made "
        "from earlier year classes alone."
    )


def _correction(forecast: Forecast) -> str:
    if not abs(np.log(forecast.recruits / forecast.pooled)) > _NOTABLE_CORRECTION:
        return ""
    source = "the surveys and the average" if forecast.used.any() else "the average"
    pooled = Finding("", "", forecast.pooled, forecast.low, forecast.high).value
    moved = "lowered" if forecast.recruits < forecast.pooled else "raised"
    return (
        f"For {forecast.year_class}, {source} alone would give {pooled}. The forecast was {moved} "
        "to correct for the errors that they have made before, the latest above all."
    )


def _reading(found: Outcome) -> str:
    recruits = found.stock.recruits
    if all(np.isnan(forecast.recruits) for forecast in found.forecasts):
        return ""
    units = f"{recruits.name} before logs were taken" if recruits.logged else recruits.name
    return (
        f"Each forecast is a median by {LABELS[found.method]}, in the units of {units}. The "
        "outcome is as likely to fall above it as below, and the mean is higher. The past average, "
        "or historic mean, is the geometric mean of the earlier year classes. To see whether "
        "forecasts beat it, each past year class was forecast from those before it, in a hindcast. "
        "The findings score hindcasts with only the surveys that the first forecast has."
    )


def _hindcast(found: Outcome) -> str:
    hindcast = found.hindcast
    runs = {method: hindcast.run(method) for method in METHODS}
    run = runs[found.method]
    years = hindcast.stock.year_classes[hindcast.rows]
    counts = {method: int(np.sum(~np.isnan(r.errors))) for method, r in runs.items()}
    errors = [
        f"{runs[method].rmse:.2f} for {LABELS[method]}{_only(made, years.size)}"
        for method, made in counts.items()
        if made
    ]
    errors.append(f"{rms(hindcast.mean_errors):.2f} for the historic mean")
    held = [
        f"{int(runs[method].covered.sum())} of {made} outcomes for {LABELS[method]}"
        for method, made in counts.items()
        if made
    ]
    sentences = [
        f"In {counted(years.size, 'hindcast')} ({spans(years)}) with every survey, the root mean "
        f"square error in logs was {listing(errors)}. The 90% intervals held "
        f"{listing(held)}."
    ]
    if not np.isnan((r2 := hindcast.r2(run)).estimate):
        score = f"{Finding('', '', *r2).size}, which is {_against_threshold(r2)}"
        sentences.append(f"The R² of {LABELS[found.method]} is {score}.")
        used = found.forecasts[-1].used
        in_hand = hindcast.r2(hindcast.run(found.method, used)).estimate
        if in_hand < USEFUL <= r2.estimate:
            sentences.append(
                f"That is with every survey. With those that have seen the "
                f"{found.forecasts[-1].year_class} year class, it is {in_hand:.2f}."
            )
    return " ".join(sentences)


def _only(made: int, years: int) -> str:
    return f" (in only the {made} that it could make, so not comparable)" if made < years else ""


def _against_threshold(r2: Estimate) -> str:
    side = "above" if r2.estimate >= USEFUL else "below"
    if r2.low > USEFUL or r2.high < USEFUL:
        return f"clearly {side} the {USEFUL} needed for management"
    return f"{side} the {USEFUL} needed for management, but not clearly so"


def _arrival(found: Outcome, tables: dict[str, pd.DataFrame]) -> str:
    arrival, gains = (
        tables[name][tables[name].method == found.method] for name in ("arrival", "contributions")
    )
    first, last = arrival.rmse.iloc[0], arrival.rmse.iloc[-1]
    if np.isnan(first + last):
        return ""
    sentences = [f"The error goes from {first:.2f} with no survey to {last:.2f} with all."]
    partial = [
        f"{error:.2f} for {forecast.year_class}"
        for forecast in found.forecasts[:_MOST_SPELLED_OUT]
        if forecast.used.any()
        and (error := found.hindcast.run(found.method, forecast.used).rmse) != last
    ]
    if partial:
        sentences.append(f"With only the surveys now in hand, it is {listing(partial)}.")
    if len(gains) > 1 and gains.gain.max() >= 0.01:
        best = gains.loc[gains.gain.idxmax()]
        sentences.append(
            f"{best.survey} adds most to the others: it cuts the error by {percent(best.gain)} in "
            f"the {counted(best.n, 'hindcast')} that used it."
        )
    return " ".join(sentences)


def methods(found: Outcome) -> str:
    """What was done, with its settings."""
    paragraphs = []
    if found.method == "default" or found.shown:
        paragraphs.append(
            "The default method treats the log indices as noisy, correlated views of log "
            "recruitment. Each survey that has seen the year class was regressed on earlier "
            "recruitment, with its correlation shrunk towards that of the other surveys, and the "
            "surveys were pooled by generalised least squares, allowing for their shared error and "
            "any stated standard errors. Recruitment was then regressed on the pooled readings, "
            "each made without its own year class, with autocorrelated errors that allow for "
            "drift. The coefficients, error variance and autocorrelation were integrated out. The "
            "forecast is the median of the predictive distribution, and the interval its 5% and "
            "95% points. A zero counted as half of its series' smallest value so far."
        )
    if found.method == "rct3" or found.shown:
        paragraphs.append(_rct3(found.stock.options))
    paragraphs.append(
        f"In hindcasts, each year class after the first {TRAINING} was forecast from earlier ones "
        "only, with every estimate made afresh. Skill is one less the ratio of squared errors in "
        "log recruitment to those of the earlier year classes' mean, and R² takes the variance "
        "of the outcomes instead. Their 95% intervals are by the jackknife, widened for "
        f"autocorrelation. The threshold of {USEFUL} is from {BRADFORD}."
    )
    return "\n".join(paragraphs)


def _rct3(options: rct3.Options) -> str:
    taper = "no time taper"
    if options.taper_power:
        taper = (
            f"a time taper of power {number(options.taper_power)} over {options.taper_years} years"
        )
    weights = listing(f"{name} {number(weight)}" for name, weight in options.survey_weight.items())
    return (
        f"RCT3, the ICES method (Shepherd 1997), used {options.regression} regressions of "
        "ln(recruits + 1) on ln(index + 1), or on the values as given where already logged, with "
        f"{taper}, at least {options.min_points} pairs and a least standard error of "
        f"{number(options.min_se)}. "
        f"Predictions were averaged by inverse variance, {'with' if options.shrink else 'without'} "
        f"shrinkage to the mean{f' and with survey weights of {weights}' if weights else ''}. Its "
        "90% interval is 1.645 times the larger of the internal and external standard errors, on "
        "either side in logs."
    )
