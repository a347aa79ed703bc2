"""The tables of ``fit_variability``."""

from dataclasses import asdict

import numpy as np
import pandas as pd

from yearclass.recruitment.variability import model
from yearclass.recruitment.variability.data import Estimates
from yearclass.recruitment.variability.model import Line, Points

ROWS, MEANS = "all rows", "species-stage means"
ALL_STAGES, OTHER_STAGES, LARVAE = "all stages", "stages but larvae", "larvae against the rest"
HABITATS, YEARS = "habitats", "number of years"

_MOST_GROUPS = 30


def tables(estimates: Estimates, line: Line) -> dict[str, pd.DataFrame]:
    """Every table, by name."""
    points, labels = estimates.points, estimates.labels
    fits, tests = [_fit(ROWS, "all", line)], []
    sets = {ROWS: (points, labels.get("stage"))}
    if "species" in labels and "stage" in labels:
        groups = pd.DataFrame(labels).groupby(["species", "stage"]).ngroup().to_numpy()
        means = points.means(groups)
        if means.can_fit and means.years.size < points.years.size:
            sets[MEANS] = means, labels["stage"][np.unique(groups, return_index=True)[1]]
            fits.append(_fit(MEANS, "all", model.fit_line(means)))
    for data, (some, stages) in sets.items():
        if stages is not None and np.unique(stages).size <= _MOST_GROUPS:
            each = {stage: some.subset(stages == stage) for stage in dict.fromkeys(stages)}
            fits += [_fit(data, k, model.fit_line(v)) for k, v in each.items() if v.can_fit]
            tests += _among_stages(data, some, stages)
    if "habitat" in labels and np.unique(labels["habitat"]).size <= _MOST_GROUPS:
        tests += _compared(ROWS, HABITATS, points, labels["habitat"])
    if (test := model.effect_of_years(points)) is not None:
        tests.append({"data": ROWS, "comparison": YEARS, "term": "slope", **asdict(test)})
    return {
        "parameters": _parameters(line),
        "fits": pd.DataFrame(fits),
        "tests": pd.DataFrame(
            tests, columns=["data", "comparison", "term", "f", "df1", "df2", "p"]
        ),
        "points": _points(estimates, line),
        "line": _line(points, line),
    }


def _parameters(line: Line) -> pd.DataFrame:
    estimates = np.array([line.intercept, line.slope])
    errors = np.array([line.intercept_error, line.slope_error])
    return pd.DataFrame(
        {
            "term": ["intercept", "slope"],
            "estimate": estimates,
            "low": estimates - line.t * errors,
            "high": estimates + line.t * errors,
            "se": errors,
        }
    )


def _fit(data: str, stage: str, line: Line) -> dict[str, object]:
    reach = line.t * line.slope_error
    return {
        "data": data,
        "stage": stage,
        "n": line.n,
        "intercept": line.intercept,
        "slope": line.slope,
        "slope_low": line.slope - reach,
        "slope_high": line.slope + reach,
        "r2": line.r2,
        "residual_sd": line.residual_sd,
    }


def _among_stages(data: str, points: Points, stages: np.ndarray) -> list[dict[str, object]]:
    rows = _compared(data, ALL_STAGES, points, stages)
    larval = np.array([stage.casefold() == "l" or "larv" in stage.casefold() for stage in stages])
    if larval.any() and np.unique(stages[~larval]).size > 1:
        rows += _compared(data, LARVAE, points, larval)
        rows += _compared(data, OTHER_STAGES, points.subset(~larval), stages[~larval])
    return rows


def _compared(data: str, name: str, points: Points, groups: np.ndarray) -> list[dict[str, object]]:
    return [
        {"data": data, "comparison": name, "term": term, **asdict(test)}
        for term, test in model.compare_groups(points, groups).items()
    ]


def _points(estimates: Estimates, line: Line) -> pd.DataFrame:
    points = estimates.points
    fitted, _ = line.at(points.x)
    return pd.DataFrame(
        {
            **estimates.labels,
            "mortality": points.mortality,
            "variance": points.variance,
            "years": points.years if estimates.weighted else np.nan,
            "fitted": np.exp(fitted),
            "log_residual": points.y - fitted,
        }
    )


def _line(points: Points, line: Line) -> pd.DataFrame:
    x = np.linspace(points.x.min(), points.x.max(), 15)
    fitted, error = line.at(x)
    scatter = np.hypot(error, line.residual_sd)
    logs = {
        "mortality": x,
        "variance": fitted,
        "low": fitted - line.t * error,
        "high": fitted + line.t * error,
        "stock_low": fitted - line.t * scatter,
        "stock_high": fitted + line.t * scatter,
    }
    return np.exp(pd.DataFrame(logs).clip(-600, 600))
