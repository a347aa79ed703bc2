"""The headline, findings, summary and methods, from the tables."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from yearclass.findings import CANNOT_TELL, NOT_SHOWN, YES, Answer, Finding
from yearclass.sizes import hindcast
from yearclass.sizes.data import SizeData
from yearclass.sizes.rolling import RECORD
from yearclass.sizes.tables import MODEL
from yearclass.words import counted, listing, percent, spans

Tables = Mapping[str, pd.DataFrame]
AS_WELL = 0.97
"""From this ratio of errors up, the recent mean is said to have done as well."""


def findings(data: SizeData, made: Tables) -> list[Finding]:
    """The change over all ages, the sizes of a young, a middling and an old age, and the skill."""
    forecasts = made["forecasts"]
    year = forecasts["year"].min()
    rows = forecasts[(forecasts["year"] == year) & (forecasts["basis"] == MODEL)]
    places = np.unique(np.round(np.array([0.15, 0.5, 0.85]) * (len(rows) - 1)).astype(int))
    found = [_change(data, made)]
    for row in rows.iloc[places].itertuples():
        question = f"{data.quantity} at age {data.age_name(row.age)} in {year}"
        found.append(Finding(question, "", row.size, row.low, row.high, data.sizes.unit))
    found.append(_against_the_mean(made["skill"]))
    if data.effects:
        columns = [f"ratio_no_covariates{end}" for end in ("", "_low", "_high")]
        ratio = made["skill"].reindex(columns=columns)
        found.append(_gain("the covariates help", ratio, "% of the error without"))
    return found


def _change(data: SizeData, made: Tables) -> Finding:
    first, forecasts = next(made["change"].itertuples()), made["forecasts"]
    ages = forecasts.loc[forecasts["basis"] == MODEL, "age"]
    named = "-".join(map(data.age_name, sorted({ages.min(), ages.max()})))
    noun = "ages" if ages.nunique() > 1 else "age"
    return _in_percent(first, f"change at {noun} {named} in {first.year} (90% intervals)")


def _in_percent(row: Any, question: str = "") -> Finding:
    return Finding(question, "", row.percent, row.low, row.high, "%")


def _against_the_mean(skill: pd.DataFrame) -> Finding:
    return _gain("beats the three-year mean", skill[["ratio", "low", "high"]], "% of its error")


def _gain(question: str, ratios: pd.DataFrame, unit: str) -> Finding:
    """A ratio of errors and its limits, at the shortest range that could be tried."""
    if ratios.empty or ratios.iloc[0].isna().any():
        return Finding(question, CANNOT_TELL)
    ratio, low, high = ratios.iloc[0]
    answer: Answer = YES if high < 1 and ratio < AS_WELL else NOT_SHOWN
    return Finding(question, answer, 100 * ratio, 100 * low, 100 * high, unit)


def headline(data: SizeData, made: Tables) -> str:
    """Next year beside the recent mean, and which of the two to believe."""
    change, gain = _change(data, made), _against_the_mean(made["skill"])
    amount = change.value.removeprefix("-")
    side = "below" if change.estimate < 0 else "above"
    place = f"{amount}% {side}" if float(amount.replace(",", "")) else "the same as"
    if gain.answer == CANNOT_TELL:
        record = "too few years could be tried to tell which forecasts better"
    elif gain.estimate >= 100 * AS_WELL:
        record = "that mean has forecast as well as this model"
    else:
        chance = "" if gain.answer == YES else ", perhaps by chance"
        record = f"past forecasts had {gain.value}% of that mean's error{chance}"
    return (
        f"{data.quantity.capitalize()} at age in {data.years[-1] + 1} should average {place} the "
        f"three-year mean (90% interval {change.interval}%); {record}."
    )


def summary(data: SizeData, made: Tables) -> str:
    """The later years, the hindcast at each range, and the covariates."""
    change, skill = made["change"], made["skill"]
    lines = [
        f"The table year_by_age has the forecasts for {spans(change['year'])}, laid out as an "
        "assessment takes them. Each is a median. Its interval, in the table forecasts, is for the "
        "value that will be observed, sampling error included."
    ]
    if later := [f"{_in_percent(row).size} in {row.year}" for row in change[1:].itertuples()]:
        lines.append(f"Over all ages, the change from the three-year mean is {listing(later)}.")
    if len(skill):
        years = "year" if skill["ahead"].max() == 1 else "years"
        lines.append(
            f"When past years were forecast {listing(skill['ahead'])} {years} ahead from earlier "
            f"data alone, the typical error was {listing(map(percent, skill['error']))}, against "
            f"{listing(map(percent, skill['error_recent_mean']))} for the three-year mean. The 90% "
            f"intervals held {listing(map(percent, skill['coverage']))} of the sizes."
        )
    if data.effects:
        lines += [
            f"One standard deviation more of {row.effect} goes with a change of "
            f"{_in_percent(row).size} in {data.quantity} at a typical age."
            for row in made["effects"].itertuples()
        ]
        lines.append("That is no test of an effect, for which there is `yearclass growth`.")
    return "\n".join(lines)


def methods(data: SizeData, first_row: int, lag: int) -> str:
    """A paragraph for a report."""
    sampling = " that was larger where fewer fish were aged" if data.sizes.counted else ""
    text = (
        f"Log {data.quantity} at age in {data.years[first_row]}-{data.years[-1]} was modelled as a "
        "mean for each age, a random walk, yearly growth deviations that each cohort carried along "
        "and that faded, a lifelong effect of the cohort, noise shared by neighbouring ages within "
        f"a year, and noise of each value's own{sampling}. "
        "Variances and correlations were estimated by restricted maximum likelihood with "
        "informative priors, and forecast errors were averaged over draws of them. "
    )
    if data.effects:
        text += (
            f"Each year's growth was also linear in {listing(data.effects)}, at a lag of "
            f"{counted(lag, 'year')}. Values that were not given were predicted as first-order "
            "autoregressions, and the error of those still to come widened the intervals. "
        )
    return text + (
        "The 90% intervals were rescaled, age by age, by the size of the model's own forecast "
        f"errors in the previous {RECORD} years. In the hindcast, the whole procedure was repeated "
        f"on the table as it stood in each of up to {hindcast.YEARS} earlier years, and compared "
        "with the mean of the last three values at each age by the root-mean-square error of log "
        f"{data.quantity}."
    )
