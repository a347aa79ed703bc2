"""What a fit says of the surveys' errors: by series, by cruise and by row."""

from dataclasses import dataclass

import numpy as np
from scipy.special import chdtri

from yearclass.cohort import model as names
from yearclass.cohort.answers import Z
from yearclass.cohort.indices import Indices
from yearclass.engine.mixed import Fit
from yearclass.findings import ALPHA


@dataclass(frozen=True, eq=False)
class Errors:
    """SDs of the log index, for each series. sd^2 = own^2 + cruise^2."""

    survey: np.ndarray
    age: np.ndarray
    sd: np.ndarray
    low: np.ndarray
    high: np.ndarray
    own: np.ndarray
    """It includes the mean stated variance."""
    cruise: np.ndarray
    wander: np.ndarray
    """The survey's slow changes in catchability, which are not part of ``sd``."""
    identified: np.ndarray
    """False where one series alone sees the youngest or the oldest age. Its error is then told from
    mortality only by supposing that this step resembles the others."""


@dataclass(frozen=True, eq=False)
class Cruises:
    """How far each survey read high in each year, over its ages, against the years around it."""

    survey: np.ndarray
    year: np.ndarray
    estimate: np.ndarray
    se: np.ndarray

    @property
    def clear(self) -> np.ndarray:
        """Whether the 95% limits leave out zero."""
        return np.abs(self.estimate) > Z * self.se


def errors(data: Indices, fitted: Fit) -> Errors:
    """The limits take the variance as scaled chi-squared (Satterthwaite 1946).

    total = own + cruise + inflation x stated      df = 2 total^2 / Var(total)
    """
    model, series, stated = fitted.solution.model, data.series, data.stated
    place = {name: i for i, name in enumerate(model.names)}
    weights = np.zeros((series.age.size, len(place)))
    for row, (survey, age) in enumerate(zip(series.survey, series.age, strict=True)):
        weights[row, [place[names.own(survey, age)], place[names.cruise(survey)]]] = 1
        if stated[row] > 0:
            weights[row, place[names.inflation(survey)]] = stated[row]
    values = model.natural(fitted.solution.position)
    total, slopes = weights @ values, weights * np.where(model.logged, values, 1)
    df = np.maximum(2 * total**2 / np.sum(slopes @ fitted.covariance * slopes, axis=1), 2)
    cruise, wander = (
        np.array([fitted.values[name(survey)] for survey in series.survey])
        for name in (names.cruise, names.wander)
    )
    views = np.bincount(series.age)[series.age]
    end = (series.age == series.age.min()) | (series.age == series.age.max())
    return Errors(
        survey=series.survey,
        age=series.age,
        sd=np.sqrt(total),
        low=np.sqrt(total * df / chdtri(df, ALPHA / 2)),
        high=np.sqrt(total * df / chdtri(df, 1 - ALPHA / 2)),
        own=np.sqrt(total - cruise),
        cruise=np.sqrt(cruise),
        wander=np.sqrt(wander),
        identified=~(end & (views == 1)),
    )


def typical_error(data: Indices, values: dict[str, float]) -> float:
    """The median over the series of the SD of all their error, slow changes included."""
    series, stated = data.series, data.stated
    variances = [
        values[names.own(survey, age)]
        + values[names.cruise(survey)]
        + values[names.wander(survey)]
        + values.get(names.inflation(survey), 1) * its_stated
        for survey, age, its_stated in zip(series.survey, series.age, stated, strict=True)
    ]
    return float(np.sqrt(np.median(variances)))


def with_errors_scaled(
    values: dict[str, float], survey: np.ndarray, age: np.ndarray, factor: float
) -> dict[str, float]:
    """``values`` with every error variance of these series, and of their surveys, multiplied."""
    errors = set(map(names.own, survey, age))
    for name in (names.cruise, names.wander, names.inflation):
        errors |= set(map(name, survey))
    return values | {name: factor * values[name] for name in errors if name in values}


def cruises(data: Indices, fitted: Fit) -> Cruises:
    """With c the covariance of a cruise's mean effect with its rows:

    estimate = c' P y      error variance = mean of c - c' P c
    """
    keys, of_row = np.unique(np.c_[data.survey, data.year], axis=0, return_inverse=True)
    order, count = np.argsort(of_row.ravel(), kind="stable"), np.bincount(of_row.ravel())
    estimate, variance = np.empty((2, len(keys)))
    weighted, across = fitted.solution.weighted_residuals, fitted.values["cruise correlation"]
    for place, rows in enumerate(np.split(order, np.cumsum(count)[:-1])):
        correlation = across ** np.abs(data.age[rows, None] - data.age[rows])
        shared = fitted.values[names.cruise(keys[place, 0])] * correlation.mean(axis=1)
        estimate[place] = shared @ weighted[rows]
        explained = shared @ fitted.solution.precision(rows[:, None], rows) @ shared
        variance[place] = max(shared.mean() - explained, 0)
    return Cruises(keys[:, 0], keys[:, 1], estimate, np.sqrt(variance))
