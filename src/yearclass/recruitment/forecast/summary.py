"""The answer and the methods paragraph."""

import numpy as np
import pandas as pd

from yearclass.recruitment.forecast import rct3
from yearclass.recruitment.forecast.checks import Findings, copied, no_skill, untried
from yearclass.recruitment.forecast.declaration import METHODS
from yearclass.recruitment.forecast.hindcast import TRAINING, Estimate, rms
from yearclass.recruitment.forecast.stock import Forecast
from yearclass.recruitment.published import BRADFORD, USEFUL
from yearclass.words import counted, listing, number, percent, spans

LABELS = {"default": "the default method", "rct3": "RCT3"}
_MOST_SPELLED_OUT = 4
_NOTABLE_CORRECTION = 0.2


def summary(found: Findings, tables: dict[str, pd.DataFrame]) -> str:
    """The forecast in words, after the warning that the surveys are of no use if they are not."""
    opening = [copied(found), no_skill(found), _forecasts(found), untried(found)]
    paragraphs = [" ".join(filter(None, opening))]
    if found.shown:
        paragraphs += [_hindcast(found), _arrival(found, tables)]
    return "\n".join(filter(None, paragraphs))


def _forecasts(found: Findings) -> str:
    stock, forecasts = found.stock, found.forecasts
    sentences = [_forecast(found, forecast) for forecast in forecasts[:_MOST_SPELLED_OUT]]
    if later := forecasts[_MOST_SPELLED_OUT:]:
        sentences.append(f"The table also gives {spans(f.year_class for f in later)}.")
    units = f"the units of {stock.recruits.name}{' before logs' * stock.recruits.logged}"
    if made := sum(not np.isnan(forecast.recruits) for forecast in forecasts):
        sentences.append(
            f"{'This is a median' if made == 1 else 'These are medians'} by "
            f"{LABELS[found.method]}, in {units}: the outcome is as likely to fall above as below, "
            "and the mean is higher."
        )
    return " ".join(sentences)


def _forecast(found: Findings, forecast: Forecast) -> str:
    stock, year = found.stock, forecast.year_class
    if np.isnan(forecast.recruits):
        return f"RCT3 gives no forecast for {year}: it has no usable survey and no mean to go on."
    row, names = stock.row(year), stock.names[forecast.used]
    source = listing(names) if names.size < 4 else f"{names.size} surveys"
    mean = np.exp(stock.past_logs(row).mean())
    sentence = (
        f"The {year} year class is forecast at {number(forecast.recruits)} (90% interval "
        f"{number(forecast.low)} to {number(forecast.high)}) from "
        f"{source or 'past recruitment alone'}: {number(forecast.recruits / mean)} times the "
        "past geometric mean."
    )
    if abs(np.log(forecast.recruits / forecast.pooled)) > _NOTABLE_CORRECTION:
        sentence += (
            f" {'The surveys and the mean' if source else 'The mean'} alone would give "
            f"{number(forecast.pooled)}; the rest corrects for past errors, the latest above all."
        )
    if np.isnan(stock.observed[row]):
        return sentence
    return (
        f"{sentence} That is a trial from the earlier year classes: its recruitment is already "
        f"given, as {number(stock.observed[row])}."
    )


def _hindcast(found: Findings) -> str:
    hindcast = found.hindcast
    runs = {method: hindcast.run(method) for method in METHODS}
    run, skill = runs[found.method], hindcast.skill(runs[found.method])
    years = hindcast.stock.year_classes[hindcast.rows]
    counts = {method: int(np.sum(~np.isnan(r.errors))) for method, r in runs.items()}
    errors = [
        f"{number(runs[method].rmse)} for {LABELS[method]}"
        + f" (in only the {made} that it could make, so not comparable)" * (made < years.size)
        for method, made in counts.items()
        if made
    ]
    errors.append(f"{number(rms(hindcast.mean_errors))} for the historic mean")
    held = [
        f"{int(runs[method].covered.sum())} of {made} outcomes for {LABELS[method]}"
        for method, made in counts.items()
        if made
    ]
    sentences = [
        f"In {counted(years.size, 'hindcast')} ({spans(years)}), the root mean square error in "
        f"logs was {listing(errors)}. The 90% intervals held {listing(held)}."
    ]
    if not np.isnan(skill.estimate):
        sentences.append(
            f"The skill of {LABELS[found.method]} against the historic mean is {_score(skill)}, "
            "where 1 is perfect and 0 is none."
        )
    if not np.isnan((r2 := hindcast.r2(run)).estimate):
        sentences.append(f"Its R^2 is {_score(r2)}, {_against_threshold(r2)}.")
        used = found.forecasts[-1].used
        in_hand = hindcast.r2(hindcast.run(found.method, used)).estimate
        if in_hand < USEFUL <= r2.estimate:
            sentences.append(
                f"That is with every survey: with those that have seen the "
                f"{found.forecasts[-1].year_class} year class, it is {in_hand:.2f}."
            )
    return " ".join(sentences)


def _score(score: Estimate) -> str:
    if np.isnan(score.low):
        return f"{score.estimate:.2f} (with no interval)"
    return f"{score.estimate:.2f} (95% interval {score.low:.2f} to {score.high:.2f})"


def _against_threshold(r2: Estimate) -> str:
    side = "above" if r2.estimate >= USEFUL else "below"
    if r2.low > USEFUL or r2.high < USEFUL:
        return f"clearly {side} the {USEFUL} needed for management"
    return f"{side} the {USEFUL} needed for management, but not clearly so"


def _arrival(found: Findings, tables: dict[str, pd.DataFrame]) -> str:
    arrival, gains = (
        tables[name][tables[name].method == found.method] for name in ("arrival", "contributions")
    )
    first, last = arrival.rmse.iloc[0], arrival.rmse.iloc[-1]
    if np.isnan(first + last):
        return ""
    sentences = [f"The error goes from {number(first)} with no survey to {number(last)} with all."]
    partial = [
        f"{number(error)} for {forecast.year_class}"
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


def methods(found: Findings) -> str:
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
        "log recruitment to those of the earlier year classes' mean, and R^2 takes the variance "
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
        f"RCT3, the ICES method, used {options.regression} regressions of ln(recruits + 1) on "
        f"ln(index + 1), or on the values as given where already logged, with {taper}, at least "
        f"{options.min_points} pairs and a least standard error of {number(options.min_se)}. "
        f"Predictions were averaged by inverse variance, {'with' if options.shrink else 'without'} "
        f"shrinkage to the mean{f' and with survey weights of {weights}' if weights else ''}. Its "
        "90% interval is 1.645 times the larger of the internal and external standard errors, on "
        "either side in logs."
    )
