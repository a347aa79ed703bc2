"""The tables of a forecast and of its hindcast."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd

from yearclass.recruitment.forecast import model, rct3
from yearclass.recruitment.forecast.declaration import METHODS
from yearclass.recruitment.forecast.hindcast import Estimate, Hindcast, Run, rms
from yearclass.recruitment.forecast.pooling import Views
from yearclass.recruitment.forecast.stock import Forecast, Stock

MEAN = "historic mean"
UNSEEN = "has not seen it"
Row = dict[str, Any]


def forecast_tables(
    stock: Stock, forecasts: Sequence[Forecast], method: str
) -> dict[str, pd.DataFrame]:
    """The forecasts, and what each survey said."""
    return {
        "forecasts": pd.DataFrame([_forecast_row(stock, f, method) for f in forecasts]),
        "surveys": pd.DataFrame([row for f in forecasts for row in _survey_rows(stock, f)]),
    }


def series_tables(stock: Stock) -> dict[str, pd.DataFrame]:
    """Recruitment and the indices, as they were read and aligned."""
    known, (rows, columns) = ~np.isnan(stock.observed), np.nonzero(~np.isnan(stock.values))
    return {
        "recruitment": pd.DataFrame(
            {"year_class": stock.year_classes[known], "recruits": stock.observed[known]}
        ),
        "indices": pd.DataFrame(
            {
                "year_class": stock.year_classes[rows],
                "survey": stock.names[columns],
                "value": stock.values[rows, columns],
            }
        ),
    }


def _head(forecast: Forecast, method: str) -> Row:
    numbers = {name: getattr(forecast, name) for name in ("recruits", "low", "high")}
    surveys = int(forecast.used.sum())
    return {"year_class": forecast.year_class, "method": method, **numbers, "surveys": surveys}


def _forecast_row(stock: Stock, forecast: Forecast, method: str) -> Row:
    row, fit = _head(forecast, method) | {"log": forecast.log}, forecast.detail
    if isinstance(fit, Views):
        return row | {"se": forecast.se, "pooled": forecast.pooled}
    ratio = (fit.external_se / fit.internal_se) ** 2
    row |= {"int_se": fit.internal_se, "ext_se": fit.external_se, "var_ratio": ratio}
    return row | {"observed": stock.observed[stock.row(forecast.year_class)]}


def _survey_rows(stock: Stock, forecast: Forecast) -> Iterator[Row]:
    row, fit = stock.row(forecast.year_class), forecast.detail
    pairs = np.sum(~np.isnan(stock.values[stock.earlier(row)]), axis=0)
    if isinstance(fit, rct3.Fit):
        least, own = stock.options.min_points, fit.regressions
        columns = {"slope": own.slope, "intercept": own.intercept, "std_error": own.residual_se}
        columns |= {"r2": own.r2, "n": pairs, "index": stock.rct3_logs[row, 1:]}
        columns |= {"predicted": fit.predicted, "se": fit.se, "weight": fit.weight}
        mean = {name: columns[name][-1] for name in ("predicted", "se", "weight")}
    else:
        least = model.LEAST_PAIRS
        columns = {"r": stock.correlations(row), "n": pairs, "index": stock.values[row]}
        for name, values in vars(fit).items():
            columns[name] = np.full(pairs.size, np.nan)
            columns[name][forecast.used] = values
        past = stock.past_logs(row)[-model.MEMORY :]
        mean = {"predicted": past.mean(), "se": past.std(ddof=1), "weight": 1 - fit.weight.sum()}
    for j in stock.arrival:
        cells = {name: values[j] for name, values in columns.items()}
        note = "" if forecast.used[j] else _why_unused(stock, row, j, pairs[j] < least, fit)
        yield {"year_class": forecast.year_class, "survey": stock.names[j], **cells, "note": note}
    if not np.isnan(mean["weight"]):
        n = stock.earlier(row).size
        yield {"year_class": forecast.year_class, "survey": MEAN, "n": n, **mean, "note": ""}


def _why_unused(stock: Stock, row: int, j: int, few: bool, fit: Views | rct3.Fit) -> str:
    if np.isnan(stock.values[row, j]):
        return UNSEEN
    if few:
        return "too few pairs"
    if isinstance(fit, Views):
        return "constant"
    if stock.options.survey_weight.get(stock.names[j]) == 0:
        return "given no weight"
    past = stock.earlier(row)
    weights = rct3.taper(past, row, stock.options) * ~np.isnan(stock.values[past, j])
    return "too few recent pairs" if rct3.too_few(weights, stock.options) else "no slope"


def hindcast_tables(hindcast: Hindcast) -> dict[str, pd.DataFrame]:
    """Both methods' hindcasts and scores, and the part that each survey plays in them."""
    runs = {method: hindcast.run(method) for method in METHODS}
    means = np.exp(hindcast.historic_mean)
    return {
        "skill": pd.DataFrame(_skill_rows(hindcast, runs)),
        "hindcast": pd.DataFrame(
            _head(forecast, method) | {"observed": observed, "historic_mean": mean}
            for method, run in runs.items()
            for forecast, observed, mean in zip(
                run.forecasts, hindcast.observed, means, strict=True
            )
        ),
        "arrival": pd.DataFrame(row for m in METHODS for row in _arrival_rows(hindcast, m)),
        "contributions": pd.DataFrame(row for m in METHODS for row in _gain_rows(hindcast, m)),
    }


def _skill_rows(hindcast: Hindcast, runs: dict[str, Run]) -> Iterator[Row]:
    stock, observed = hindcast.stock, np.log1p(hindcast.observed)
    plus_one = {m: np.log1p([f.recruits for f in run.forecasts]) for m, run in runs.items()}
    plus_one[MEAN] = np.array(
        [np.log1p(stock.observed[stock.earlier(row)]).mean() for row in hindcast.rows]
    )
    errors = {method: run.errors for method, run in runs.items()} | {MEAN: hindcast.mean_errors}
    scores = {
        "rmse": {method: Estimate(rms(error)) for method, error in errors.items()},
        "skill": {method: hindcast.skill(run) for method, run in runs.items()},
        "r2": {method: hindcast.r2(run) for method, run in runs.items()},
        "coverage": {method: run.coverage for method, run in runs.items()},
        "rmse_log1p": {method: Estimate(rms(logs - observed)) for method, logs in plus_one.items()},
    }
    for measure, by_method in scores.items():
        for method, score in by_method.items():
            n = int(np.sum(~np.isnan(errors[method])))
            yield {"measure": measure, "method": method, "n": n, **score._asdict()}


def _arrival_rows(hindcast: Hindcast, method: str) -> Iterator[Row]:
    stock = hindcast.stock
    for count in range(len(stock.arrival) + 1):
        run = hindcast.run(method, np.isin(range(len(stock.arrival)), stock.arrival[:count]))
        yield {
            "method": method,
            "surveys": count,
            "added": stock.names[stock.arrival[count - 1]] if count else "",
            "n": int(np.sum(~np.isnan(run.errors))),
            "rmse": run.rmse,
            "se": rms(np.array([forecast.se for forecast in run.forecasts])),
            "coverage": run.coverage.estimate,
        }


def _gain_rows(hindcast: Hindcast, method: str) -> Iterator[Row]:
    stock, whole = hindcast.stock, hindcast.run(method)
    for j in stock.arrival:
        without = hindcast.run(method, np.arange(len(stock.arrival)) != j).errors
        took_part = np.array([f.used[j] for f in whole.forecasts]) & ~np.isnan(without)
        errors = rms(whole.errors[took_part]), rms(without[took_part])
        yield {
            "method": method,
            "survey": stock.names[j],
            "n": int(took_part.sum()),
            "rmse": errors[0],
            "rmse_without": errors[1],
            "gain": 1 - errors[0] / errors[1] if errors[1] else np.nan,
        }
