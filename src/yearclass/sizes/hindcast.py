"""Past years forecast from what was known before them, and one method's error beside another's."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from yearclass.engine import progress
from yearclass.sizes.model import EACH_AGE
from yearclass.sizes.rolling import LEVEL, Forecaster

YEARS = 12
FEWEST_YEARS = 4
DEFAULT, RECENT_MEAN, NO_COVARIATES = "default", "recent mean", "no covariates"


class Ratio(NamedTuple):
    """One root-mean-square error over another, with its interval."""

    estimate: float
    low: float
    high: float


def hindcast(forecaster: Forecaster) -> pd.DataFrame:
    """Each method's forecast of the same measured sizes. Years and ages are rows and columns."""
    history, parts = forecaster.history, []
    origins = history.years[:-1][-YEARS:]
    with progress.bar("Hindcast", origins.size) as advance:
        for done, origin in enumerate(origins):
            advance(done)
            made = forecaster.forecast(origin)
            if made is None:
                continue
            observed = history.logs[origin + 1 :][: forecaster.steps]
            step, age = np.nonzero(~np.isnan(observed + made.mean[: len(observed), EACH_AGE]))
            methods = {
                DEFAULT: (made.mean[step, age], made.reach[step, age]),
                RECENT_MEAN: (np.log(made.past.recent_mean[age]), np.full(age.size, np.nan)),
            }
            if forecaster.plain is not forecaster and (plain := forecaster.plain.forecast(origin)):
                methods[NO_COVARIATES] = plain.mean[step, age], plain.reach[step, age]
            year = origin + 1 + step
            for method, (mean, reach) in methods.items():
                columns = {"method": method, "ahead": step + 1, "year": year, "age": age}
                sizes = {"observed": history.size[year, age], **limits(mean, reach)}
                parts.append(pd.DataFrame(columns | sizes))
    names = ["method", "ahead", "year", "age", "observed", "size", "low", "high"]
    table = pd.concat(parts) if parts else pd.DataFrame(columns=names)
    return table.sort_values(names[:4], ignore_index=True)


def limits(mean: np.ndarray, reach: np.ndarray) -> dict[str, np.ndarray]:
    """A size and its interval, from the log and the half-width."""
    return {"size": np.exp(mean), "low": np.exp(mean - reach), "high": np.exp(mean + reach)}


def squared_errors(rows: pd.DataFrame, method: str) -> pd.Series:
    """The square of the error in log size, for each of the rows of that method."""
    own = rows[rows["method"] == method]
    return np.log(own["observed"] / own["size"]).set_axis(own["year"]) ** 2


def error_ratio(rows: pd.DataFrame, other: str) -> Ratio:
    """The error of the default as a multiple of another method's. Years are the replicates.

    With a and b the two sums of squares of a year, ln ratio = ln(mean a / mean b) / 2, and its
    variance is that of the mean of (a / mean a - b / mean b) / 2, allowing for autocorrelation.
    """
    a, b = (
        squared_errors(rows, name).groupby("year").sum().to_numpy() for name in (DEFAULT, other)
    )
    if not (a.any() and b.any()):
        return Ratio(np.nan, np.nan, np.nan)
    ratio = float(np.sqrt(a.mean() / b.mean()))
    if a.size < FEWEST_YEARS:
        return Ratio(ratio, np.nan, np.nan)
    influence = (a / a.mean() - b / b.mean()) / 2
    squares = influence @ influence + 2 * max(influence[1:] @ influence[:-1], 0)
    reach = stdtrit(a.size - 1, (1 + LEVEL) / 2) * np.sqrt(squares / (a.size * (a.size - 1)))
    return Ratio(ratio, ratio * np.exp(-reach), ratio * np.exp(reach))
