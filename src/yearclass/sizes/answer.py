"""The headline, findings, summary and methods, from the tables."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from yearclass.findings import CANNOT_TELL, NOT_SHOWN, YES, Finding
from yearclass.sizes import hindcast
from yearclass.sizes.data import SizeData
from yearclass.sizes.model import WINDOW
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
    chosen = rows.iloc[np.unique(np.round(np.array([0.15, 0.5, 0.85]) * (len(rows) - 1)).astype(int))]
    found = [_change(data, made)]
    for age, *size in chosen[["age", "size", "low", "high"]].itertuples(index=False):
        question = f"{data.quantity} at age {data.age_name(age)} in {year}"
        found.append(Finding(question, "", *size, data.sizes.unit))
    found.append(_gain("beats the three-year mean", made["skill"], "ratio", ""))
    if data.effects:
        stem = "ratio_no_covariates"
        found.append(_gain("the covariates help", made["skill"], stem, f"{stem}_"))
    return found


def _change(data: SizeData, made: Tables) -> Finding:
    year, *change = next(made["change"].itertuples(index=False))
    forecasts = made["forecasts"]
    ages = forecasts.loc[forecasts["basis"] == MODEL, "age"]
    named = "-".join(map(data.age_name, sorted({ages.min(), ages.max()})))
    noun = "ages" if ages.nunique() > 1 else "age"
    return Finding(f"{noun} {named} in {year}, from that mean (90% intervals)", "", *change, "%")


def _gain(question: str, skill: pd.DataFrame, column: str, prefix: str) -> Finding:
    """How much less error the forecasts had, at the shortest range that could be tried."""
    if skill.empty or column not in skill or np.isnan(skill[f"{prefix}low"].iloc[0]):
        return Finding(question, CANNOT_TELL)
    ratio, low, high = skill[[column, f"{prefix}low", f"{prefix}high"]].iloc[0]
    answer = YES if high < 1 and ratio < AS_WELL else NOT_SHOWN
    gains = [100 * (1 - each) for each in (ratio, high, low)]
    return Finding(question, answer, gains[0], gains[1], gains[2], "% less error")


def headline(data: SizeData, made: Tables) -> str:
    """Next year beside the recent mean, and whether to believe this method rather than that mean."""
    change, gain = _change(data, made), _gain("", made["skill"], "ratio", "")
    amount = change.value.removeprefix("-")
    side = "below" if change.estimate < 0 else "above"
    place = f"{amount}% {side}" if float(amount.replace(",", "")) else "level with"
    if gain.answer == CANNOT_TELL:
        record = "too few years could be tried to tell whether this beats that mean"
    elif made["skill"]["ratio"].iloc[0] >= AS_WELL:
        record = "but that mean has forecast at least as well as this model"
    else:
        chance = "" if gain.answer == YES else ", perhaps by chance"
        record = f"past forecasts had {gain.value}% less error than that mean{chance}"
    return (
        f"{data.quantity.capitalize()} at age in {data.years[-1] + 1} should average {place} the "
        f"three-year mean (90% interval {change.interval}%); {record}."
    )


def summary(data: SizeData, made: Tables) -> str:
    """The later years, the hindcast at each range, and the covariates."""
    lines = [
        f"The table year_by_age has the forecasts of {data.sizes.column} for "
        f"{spans(made['change']['year'])}, laid out as an assessment takes them. Each is a median, "
        "and its interval is for the value that the table will show, sampling error included."
    ]
    if later := [
        f"{Finding('', '', *change, '%').size} in {year}"
        for year, *change in made["change"][1:].itertuples(index=False)
    ]:
        lines.append(f"Averaged over ages, the change from the three-year mean is {listing(later)}.")
    if len(skill := made["skill"]):
        lines.append(
            f"Forecasting past years {listing(skill['ahead'])} "
            f"{'year' if skill['ahead'].max() == 1 else 'years'} ahead from earlier data alone, the "
            f"typical error was {listing(map(percent, skill['error']))}, against "
            f"{listing(map(percent, skill['error_recent_mean']))} for the three-year mean. The 90% "
            f"intervals held {listing(map(percent, skill['coverage']))} of the sizes."
        )
    if data.effects:
        lines += [
            f"A year with {effect} one standard deviation higher goes with a change of "
            f"{Finding('', '', *change, '%').size} in that year's {data.quantity} at a typical age."
            for effect, _, *change in made["effects"].itertuples(index=False)
        ]
        lines.append("That is no test of a cause, for which there is `yearclass growth`.")
    return "\n".join(lines)


def methods(data: SizeData, first_row: int, lag: int) -> str:
    """A paragraph for a report."""
    sampling = " that was larger where fewer fish were aged" if data.sizes.counted else ""
    text = (
        f"Log {data.quantity} at age in {data.years[first_row]}-{data.years[-1]} (at most the last "
        f"{WINDOW} years) was modelled as a mean for each age, a random walk, yearly growth "
        "deviations that each cohort carried along and that faded, a lifelong effect of the cohort, "
        f"noise shared by neighbouring ages within a year, and noise of each value's own{sampling}. "
        "Variances and correlations were estimated by restricted maximum likelihood with "
        "informative priors, and forecast errors were averaged over draws of them. "
    )
    if data.effects:
        text += (
            f"Each year's growth was also linear in {listing(data.effects)}, at a lag of "
            f"{counted(lag, 'year')}. Values that were not given were predicted as first-order "
            "autoregressions, and the error of those still to come was added to the forecasts'. "
        )
    return text + (
        "The 90% intervals were rescaled, age by age, by the size of the model's own forecast "
        f"errors in the previous {RECORD} years. In the hindcast, the whole procedure was repeated "
        f"on the table as it stood in each of up to {hindcast.YEARS} earlier years, and compared "
        "with the mean of the last three values at each age by the root-mean-square error of log "
        f"{data.quantity}."
    )
