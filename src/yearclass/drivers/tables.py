"""The tables of a search."""

import numpy as np
import pandas as pd

from yearclass.drivers.hindcast import Hindcast
from yearclass.drivers.inquiry import WINDOW_YEARS, Inquiry

_BARELY_SEEN = 0.1


def tables(inquiry: Inquiry, past: Hindcast | None) -> dict[str, pd.DataFrame]:
    """All but the findings. Those that the data are too short for are left out."""
    every = _candidates(inquiry)
    order = every.index[every.index.isin(np.flatnonzero(inquiry.rivals))]
    leaders = every.loc[[inquiry.best, *order] if inquiry.outcome.found else every.index[:5]]
    shown = ["covariate", "months", "lag", "size", "size_low", "size_high", "p", "p_search"]
    made = {
        "best": leaders[shown],
        "candidates": every,
        "relation": _relation(inquiry),
        "through_time": _through_time(inquiry),
        "hindcast": _hindcast(inquiry, past) if past else pd.DataFrame(),
    }
    return {name: table for name, table in made.items() if len(table)}


def _candidates(inquiry: Inquiry) -> pd.DataFrame:
    outcome, each, steps = inquiry.outcome, inquiry.candidates.each, inquiry.steps
    fits, natural, (low, high) = outcome.fits, inquiry.subject.natural, outcome.limits
    counted = inquiry.response.years >= (-np.inf if inquiry.since is None else inquiry.since)
    table = pd.DataFrame(
        {
            "covariate": [one.covariate for one in each],
            "months": [one.months for one in each],
            "lag": [one.lag for one in each],
            "years": np.sum(~np.isnan(inquiry.series) & counted, axis=1),
            "estimate": outcome.effect,
            "uncorrected": fits.effect,
            "size": natural(outcome.effect * steps),
            "size_low": natural(low * steps),
            "size_high": natural(high * steps),
            "r": fits.r,
            "z": np.sign(fits.effect) * np.sqrt(np.abs(fits.statistic)),
            "p": outcome.p,
            "p_search": outcome.p_search,
            "rival": inquiry.rivals,
        }
    )
    order = np.argsort(-np.round(fits.statistic, 7), kind="stable")[: inquiry.count]
    return table.loc[[inquiry.best, *order[order != inquiry.best]]]


def _relation(inquiry: Inquiry) -> pd.DataFrame:
    response, best = inquiry.response, inquiry.best
    x, natural = inquiry.departures[best], inquiry.subject.natural
    table = pd.DataFrame(
        {
            "year": response.years,
            "covariate": inquiry.series[best],
            "detrended": x + np.nanmean(inquiry.series[best]),
            "response": natural(response.by_year(x, inquiry.outcome.fits.effect[best])),
            "fitted": natural(inquiry.outcome.effect[best] * x),
            "weight": response.weight,
        }
    )
    return table[np.isin(response.years, inquiry.years) & (response.weight > _BARELY_SEEN)]


def _through_time(inquiry: Inquiry) -> pd.DataFrame:
    years, every = inquiry.years, inquiry.response.years
    first, last = years[: 1 - WINDOW_YEARS], years[WINDOW_YEARS - 1 :]
    if first.size < 3:
        return pd.DataFrame()
    fits = inquiry.within((every >= first[:, None]) & (every <= last[:, None]))
    size, low, high = inquiry.sizes(fits)
    columns = {"first_year": first, "last_year": last, "size": size, "low": low, "high": high}
    return pd.DataFrame(columns)[fits.tested]


def _hindcast(inquiry: Inquiry, past: Hindcast) -> pd.DataFrame:
    chosen = [inquiry.candidates.each[place] for place in past.chosen]
    return pd.DataFrame(
        {
            "year": past.years,
            "covariate": [one.covariate for one in chosen],
            "months": [one.months for one in chosen],
            "lag": [one.lag for one in chosen],
            "error": past.with_driver,
            "error_without": past.without,
        }
    )
