"""What could make the forecast wrong, or no better than a recent mean."""

from collections.abc import Iterable, Iterator

import numpy as np
import pandas as pd

from yearclass.result import CAUTION, NOTE, SERIOUS, Check
from yearclass.sizes import hindcast
from yearclass.sizes.answer import AS_WELL, Tables
from yearclass.sizes.covariate_checks import covariate_checks
from yearclass.sizes.data import SizeData
from yearclass.sizes.history import RECENT, STALE, WILD_FACTOR
from yearclass.sizes.rolling import Forecast
from yearclass.sizes.tables import CONSTANT, FILLED, MEASURED, MODEL, WILD, YOUNGER_AGE
from yearclass.stock.doubts import reading_check
from yearclass.words import counted, listing, number, percent, spans

_SHORT = 10
_POOR_COVERAGE = 0.75
_SMOOTH = 0.2
"""How much more often a change may keep its direction than turn, in a table that was measured."""
_TOO_GOOD = 0.45
"""A ratio of errors far below that of any measured table that was tried."""
_TRIED_AHEAD = 3


def checks(data: SizeData, forecast: Forecast, made: Tables) -> list[Check]:
    """Every check that applies."""
    found = [
        *_of_the_hindcast(made["skill"]),
        _wild(data, made["observed"]),
        _filled_years(data),
        *_of_the_ages(data, made),
        _smoothed(forecast, made["skill"]),
    ]
    if data.effects:
        found += covariate_checks(data, made)
    if data.doubts:
        found.append(reading_check(data.doubts))
    if (years := data.history.years.size) < _SHORT:
        message = (
            f"Only {years} years were measured, so how sizes vary is largely taken from other "
            "stocks. Add earlier years if there are any."
        )
        found.append(Check("short_series", False, message, SERIOUS))
    if len(made["change"]) > _TRIED_AHEAD:
        message = (
            f"The method was tried on real stocks up to {_TRIED_AHEAD} years ahead. For later "
            "years, go by the coverage in the table skill."
        )
        found.append(Check("far_ahead", False, message))
    if not forecast.model.converged:
        message = "The fit did not settle. Look for odd values in the table observed."
        found.append(Check("converged", False, message, SERIOUS))
    return found


def _of_the_hindcast(skill: pd.DataFrame) -> Iterator[Check]:
    if skill.empty or skill["years"].iloc[0] < hindcast.FEWEST_YEARS:
        return
    first, no_better = skill.iloc[0], skill["ahead"][skill["ratio"] >= AS_WELL]
    message = (
        f"The three-year mean erred by {percent(first['error_recent_mean'])} in the past, and this "
        f"model by {percent(first['error'])}."
    )
    if first["ratio"] >= AS_WELL:
        remedy = "Either forecast can be defended."
        yield Check("recent_mean", False, f"{message} {remedy}")  # The headline says it too.
    elif len(no_better):
        later = f"The three-year mean has done as well {listing(no_better)} years ahead."
        yield Check("recent_mean", False, later, SERIOUS)
    else:
        yield Check("recent_mean", True, message)
    held = first["coverage"]
    message = f"The 90% intervals held {percent(held)} of past sizes."
    if held < _POOR_COVERAGE:
        message += " They have been widened for that, but may still be too narrow."
    yield Check("coverage", held >= _POOR_COVERAGE, message, SERIOUS)


def _wild(data: SizeData, observed: pd.DataFrame) -> Check:
    wild = observed[observed["status"] == WILD][::-1]
    if wild.empty:
        return Check("outliers", True, "No size is far from those of the nearest years.")
    named = [f"age {row.age} in {row.year} ({number(row.size)})" for row in wild.itertuples()]
    message = (
        f"Sizes that differ over {WILD_FACTOR}-fold from the nearest years were left out: "
        f"{listing(named, most=2)}. Check them; a real change would be missed."
    )
    lately = wild["year"].max() > data.years[-1] - RECENT
    return Check("outliers", False, message, SERIOUS if lately else CAUTION)


def _filled_years(data: SizeData) -> Check:
    last = data.years[data.history.years[-1]]
    if last == data.years[-1]:
        return Check("last_year", True, f"The last year, {last}, looks measured.")
    message = (
        f"The sizes of {spans(range(last + 1, data.years[-1] + 1))} repeat or average earlier "
        "ones, and were not used. Delete them to forecast them too."
    )
    return Check("last_year", False, message, SERIOUS)


def _of_the_ages(data: SizeData, made: Tables) -> Iterator[Check]:
    forecasts, observed = made["forecasts"], made["observed"]
    parts = [
        f"At {_ages(ages)} the table {how}, and so does the forecast."
        for basis, how in ((CONSTANT, "holds a constant"), (YOUNGER_AGE, "repeats a younger age"))
        if len(ages := forecasts["age"][forecasts["basis"] == basis])
    ]
    if parts:
        message = " ".join([*parts, "The interval is borrowed from the nearest measured age."])
        yield Check("filled_ages", False, message)
    if count := int((observed["status"] == FILLED).sum()):
        message = (
            f"{counted(count, 'size')} repeated other years or ages too exactly for a measurement, "
            "and took no part in the fit or the hindcast. The table observed shows which."
        )
        yield Check("filled_values", False, message, NOTE)
    if stale := set(observed["age"]) - set(forecasts["age"]):
        message = f"There is no forecast at {_ages(stale)}, with no size in the last {STALE} years."
        yield Check("missing_ages", False, message)
    if (plus := data.sizes.plus_group) in set(forecasts["age"]):
        message = (
            f"The plus group, {plus}+, is forecast like any age. A strong year class that enters "
            "it will make it smaller than forecast."
        )
        yield Check("plus_group", False, message, NOTE)
    measured = observed[observed["status"] == MEASURED]
    lately = np.unique(measured["year"])[-STALE:]
    counts = measured.loc[measured["year"].isin(lately), "age"].value_counts()
    forecasts = forecasts[forecasts["basis"] == MODEL]
    if scarce := {age for age in forecasts["age"] if 2 * counts.get(age, 0) < lately.size}:
        message = (
            f"Most recent years have no size at {_ages(scarce)}, so those forecasts are rough. "
            "Choose with --ages."
        )
        yield Check("scarce_ages", False, message)
    table = forecasts.pivot(index="year", columns="age", values="size")
    table = table.reindex(columns=data.ages)
    shrinking = table.columns[(table < table.shift(1).shift(1, axis=1)).any()]
    if len(shrinking):
        message = (
            f"A cohort is forecast to be smaller at {_ages(shrinking)} than a year before. Means "
            "of old or scarce fish often do that, and the forecasts were not forced to rise."
        )
        yield Check("shrinking", False, message, NOTE)


def _ages(ages: Iterable[int]) -> str:
    distinct = set(ages)
    return f"{'age' if len(distinct) == 1 else 'ages'} {spans(distinct)}"


def _smoothed(forecast: Forecast, skill: pd.DataFrame) -> Check:
    """Sampling error makes a rise tend to be followed by a fall. A running mean undoes that.

    A table that a model made along cohorts is known by being forecast better than any measured one.
    """
    tried = skill[skill["years"] >= hindcast.FEWEST_YEARS][:1]
    unaided = tried["ratio"] / tried.get("ratio_no_covariates", 1)
    changes = np.sign(np.diff(forecast.past.logs[forecast.first_row :], axis=0))
    agreeing = (changes[1:] * changes[:-1]).ravel()
    agreeing = agreeing[~np.isnan(agreeing)]
    even = forecast.past.years.size >= _SHORT and agreeing.size >= 30 and agreeing.mean() > _SMOOTH
    too_good = (unaided < _TOO_GOOD).any()
    if not (even or too_good):
        return Check("smoothed", True, "Nothing suggests that the table was smoothed over years.")
    message = (
        "The table looks smoothed or modelled. If so, the hindcast flatters, and the intervals are "
        "too narrow for real fish. Give the raw sizes."
    )
    return Check("smoothed", False, message, SERIOUS if too_good else CAUTION)
