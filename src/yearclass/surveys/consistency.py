"""What the indices show without any model: how they agree along cohorts and between surveys.

Every function takes the table of ``indices``. A zero has no logarithm, and joins no pair.
"""

from __future__ import annotations

from itertools import combinations

import numpy as np
import pandas as pd
from scipy.special import stdtrit

LEAST_PAIRS = 3
_NO_SPREAD = 1e-9


def standardised(indices: pd.DataFrame) -> pd.DataFrame:
    """With each log index less the mean of its survey and age, and that over their SD."""
    logs = np.log(indices.abundance.where(indices.abundance > 0))
    series = logs.groupby([indices.survey, indices.age])
    anomaly, spread = logs - series.transform("mean"), series.transform("std")
    return indices.assign(anomaly=anomaly, standardised=anomaly / spread.where(spread > _NO_SPREAD))


def a_year_on(indices: pd.DataFrame) -> pd.DataFrame:
    """Each index beside that of the same survey and year class a year later, marked ``_next``."""
    seen = indices.loc[
        indices.abundance > 0, ["survey", "year_class", "age", "abundance", "anomaly"]
    ]
    older = seen.assign(age=seen.age - 1)
    return seen.merge(older, on=["survey", "year_class", "age"], suffixes=("", "_next"))


def within_surveys(indices: pd.DataFrame) -> pd.DataFrame:
    """The correlation of log indices at one age and the next, and the line through them."""
    rows = [
        (survey, age, len(pairs), *_line(pairs.anomaly, pairs.anomaly_next))
        for (survey, age), pairs in a_year_on(indices).groupby(["survey", "age"], sort=False)
    ]
    return _table(rows, {"survey": object, "age": int, "n": int}, ["r", "slope", "intercept"])


def between_surveys(indices: pd.DataFrame) -> pd.DataFrame:
    """The correlation of two surveys' log indices of the same age in the same years."""
    rows = []
    for age, own in indices.groupby("age"):
        series = own.pivot(index="year_class", columns="survey", values="anomaly")
        for survey, other in combinations(own.survey.unique(), 2):
            both = series[survey].notna() & series[other].notna()
            if both.sum() >= LEAST_PAIRS:
                r, _, _ = _line(series[survey][both], series[other][both])
                rows.append((survey, other, age, both.sum(), r))
    return _table(rows, {"survey": object, "other": object, "age": int, "n": int}, ["r"])


def catch_curves(indices: pd.DataFrame) -> pd.DataFrame:
    """The mean fall in a year class's log index from one age to the next, with 95% limits."""
    rows = []
    for (survey, age), pairs in a_year_on(indices).groupby(["survey", "age"], sort=False):
        falls = np.log(pairs.abundance / pairs.abundance_next)
        mean, reach = falls.mean(), stdtrit(len(falls) - 1, 0.975) * falls.sem()
        rows.append((survey, age, len(falls), mean, mean - reach, mean + reach))
    return _table(rows, {"survey": object, "age": int, "n": int}, ["decline", "low", "high"])


def _line(first: pd.Series, second: pd.Series) -> tuple[float, float, float]:
    """Pearson's r, and the slope and intercept of ``second`` on ``first``."""
    x, y = first.to_numpy(), second.to_numpy()
    if x.size < LEAST_PAIRS or min(x.std(), y.std()) < _NO_SPREAD:
        return np.nan, np.nan, np.nan
    r = np.corrcoef(x, y)[0, 1]
    slope = r * y.std() / x.std()
    return r, slope, y.mean() - slope * x.mean()


def _table(rows: list[tuple], keys: dict[str, type], numbers: list[str]) -> pd.DataFrame:
    """A table that has its columns and their types even if it has no rows."""
    kinds = keys | dict.fromkeys(numbers, float)
    return pd.DataFrame(rows, columns=list(kinds)).astype(kinds)
