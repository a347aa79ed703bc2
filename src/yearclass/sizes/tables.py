"""The forecast and its hindcast as labelled tables."""

import numpy as np
import pandas as pd
from scipy.special import ndtri

from yearclass.sizes import covariates
from yearclass.sizes import hindcast as past
from yearclass.sizes.data import SizeData
from yearclass.sizes.model import ALL_AGES, EACH_AGE
from yearclass.sizes.rolling import LEVEL, Forecast

MODEL, CONSTANT, YOUNGER_AGE = "model", "constant", "younger age"
MEASURED, FILLED, WILD = "measured", "filled in", "not believed"
_Z = ndtri((1 + LEVEL) / 2)


def tables(
    data: SizeData, forecast: Forecast, hindcast: pd.DataFrame, ahead: int
) -> dict[str, pd.DataFrame]:
    """Every table but the findings."""
    forecasts, observed = _forecasts(data, forecast, ahead), _observed(data)
    usual = np.exp(pd.DataFrame(data.history.logs, columns=data.ages).mean())
    for table, measured in (
        (forecasts, forecasts["basis"] == MODEL),
        (observed, observed["status"] == MEASURED),
    ):
        table["anomaly"] = 100 * (table["size"] / table["age"].map(usual) - 1).where(measured)
    wide = forecasts.pivot(index="year", columns="age", values="size")
    hindcast = hindcast[hindcast["ahead"] <= max(ahead, hindcast["ahead"].min())]
    hindcast = hindcast.assign(
        year=hindcast["year"] + data.years[0], age=hindcast["age"] + data.ages[0]
    )
    nearest = hindcast[hindcast["ahead"] == hindcast["ahead"].min()]
    made = {
        "year_by_age": wide.rename(columns=data.age_name).reset_index(),
        "forecasts": forecasts,
        "change": _change(data, forecast, ahead),
        "skill": _skill(hindcast, "ahead"),
        "skill_by_age": _skill(nearest, "age"),
        "hindcast": hindcast,
        "observed": observed,
    }
    if data.series is not None:
        made |= _of_covariates(data, data.series, forecast, ahead)
    return made


def _forecasts(data: SizeData, forecast: Forecast, ahead: int) -> pd.DataFrame:
    """An age that the table fills in is filled in the same way, and borrows its interval."""
    history = forecast.past
    mean, reach = forecast.mean[:ahead, EACH_AGE].copy(), forecast.reach[:ahead, EACH_AGE]
    modelled = np.flatnonzero(~np.isnan(mean[0]))
    copies, last = history.latest(history.copied), history.latest(history.size)
    parts = []
    for age in np.flatnonzero(~np.isnan(history.recent_mean)):
        basis = MODEL
        if age not in modelled:
            basis = YOUNGER_AGE if copies[age] and not np.isnan(mean[0, age - 1]) else CONSTANT
            mean[:, age] = mean[:, age - 1] if basis == YOUNGER_AGE else np.log(last[age])
        nearest = modelled[np.argmin(np.abs(modelled - age))]
        columns = {
            "year": data.years[-1] + np.arange(1, ahead + 1),
            "age": data.ages[age],
            **past.limits(mean[:, age], reach[:, nearest]),
            "recent_mean": history.recent_mean[age],
            "basis": basis,
        }
        parts.append(pd.DataFrame(columns))
    return pd.concat(parts).sort_values(["year", "age"], ignore_index=True)


def _change(data: SizeData, forecast: Forecast, ahead: int) -> pd.DataFrame:
    """The geometric mean over the modelled ages, in percent of that of their recent means."""
    recent = np.log(forecast.past.recent_mean[~np.isnan(forecast.mean[0, EACH_AGE])]).mean()
    frame = _in_percent(forecast.mean[:ahead, ALL_AGES] - recent, forecast.reach[:ahead, ALL_AGES])
    frame.insert(0, "year", data.years[-1] + np.arange(1, ahead + 1))
    return frame


def _in_percent(change: np.ndarray, reach: np.ndarray) -> pd.DataFrame:
    """A change in log size, and its interval."""
    return 100 * (pd.DataFrame(past.limits(change, reach)).rename(columns={"size": "percent"}) - 1)


def _skill(hindcast: pd.DataFrame, by: str) -> pd.DataFrame:
    names = [by, "years", "error", "error_recent_mean", "ratio", "low", "high", "coverage"]
    with_covariates = (hindcast["method"] == past.NO_COVARIATES).any()
    if with_covariates:
        names += [f"ratio_no_covariates{end}" for end in ("", "_low", "_high")]
    rows = []
    for key, part in hindcast.groupby(by):
        own = part[part["method"] == past.DEFAULT]
        errors = [
            np.sqrt(past.squared_errors(part, method).mean())
            for method in (past.DEFAULT, past.RECENT_MEAN)
        ]
        held = own["observed"].between(own["low"], own["high"]).mean()
        row = [key, own["year"].nunique(), *errors, *past.error_ratio(part, past.RECENT_MEAN), held]
        rows.append([*row, *past.error_ratio(part, past.NO_COVARIATES)] if with_covariates else row)
    return pd.DataFrame(rows, columns=names)


def _observed(data: SizeData) -> pd.DataFrame:
    history = data.history
    year, age = np.nonzero(~np.isnan(history.size))
    status = np.select([history.filled, history.wild], [FILLED, WILD], MEASURED)
    columns = {"year": data.years[year], "age": data.ages[age], "size": history.size[year, age]}
    if history.aged is not None:
        columns["n"] = history.aged[year, age]
    return pd.DataFrame(columns | {"status": status[year, age]})


def _of_covariates(
    data: SizeData, series: np.ndarray, forecast: Forecast, ahead: int
) -> dict[str, pd.DataFrame]:
    """Each effect for a standard deviation, and the values that were taken for each year."""
    series, years = series[:, forecast.first_row :], data.series_years[forecast.first_row :]
    # The years of the table and of the forecasts, without those that lead or trail them.
    shown = slice(data.ages.size - 1, years.size - len(forecast.mean) + ahead)
    sd = np.nanstd(series[:, shown][:, :-ahead], axis=1, ddof=1)
    slope, reach = forecast.model.effects * sd, _Z * forecast.model.effects_se * sd
    effects = pd.DataFrame({"effect": data.effects, "sd": sd}).join(_in_percent(slope, reach))
    parts = []
    for name, given in zip(data.effects, series, strict=True):
        values, error = covariates.completed(given)
        doubt = np.where(np.isnan(given), _Z * np.sqrt(np.abs(error.diagonal())), np.nan)
        columns = {"value": values, "low": values - doubt, "high": values + doubt}
        frame = pd.DataFrame({"effect": name, "year": years, **columns, "given": ~np.isnan(given)})
        parts.append(frame[shown])
    return {"effects": effects, "covariates": pd.concat(parts, ignore_index=True)}
