"""A yearly covariate as it acts on size, with the doubt about its values that are yet to come.

A covariate x adds to the year's growth at every age, so a cohort carries it along as it does any
other good or bad year:

    column[t, a] = kept column[t - 1, a - 1] + scale[a] x[t]

A value that is not known takes its expectation given the others, x being an AR(1) series.
"""

from dataclasses import dataclass

import numpy as np

FEWEST_YEARS = 8
_MOST_PERSISTENT = 0.95


@dataclass(frozen=True, eq=False)
class Carried:
    """``columns`` and ``sd`` have a row for each year and a column for each age."""

    series: np.ndarray
    """The covariate about its mean, with no gaps."""
    columns: np.ndarray
    sd: np.ndarray
    """The standard error of ``columns`` that comes of values after the last one known."""


def is_usable(values: np.ndarray) -> bool:
    """Whether a covariate is known in enough of the years with sizes, and varies among them."""
    known = values[~np.isnan(values)]
    return known.size >= FEWEST_YEARS and np.ptp(known) > 1e-13 * np.abs(known).max()


def completed(values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """A series with its gaps filled, and the covariance of the errors made in filling them."""
    known = ~np.isnan(values)
    count, mean = known.sum(), values[known].mean()
    centred = values - mean
    products = centred[1:] * centred[:-1]
    pairs = np.count_nonzero(~np.isnan(products))
    raw = np.nansum(products) / max(pairs, 1) / np.nanmean(centred**2)
    # A short series understates both its autocorrelation r, by (1 + 3 r) / n, and its variance.
    persistence = np.clip(raw + (1 + 3 * raw) / count, 0, _MOST_PERSISTENT)
    time = np.arange(values.size)
    correlation = persistence ** np.abs(time[:, None] - time)
    among_known = correlation[known][:, known]
    variance = np.nanmean(centred**2) / (1 - among_known.mean())
    weights = np.linalg.solve(among_known, correlation[known]).T
    error = variance * (correlation - weights @ correlation[known])
    return mean + weights @ centred[known], error


def carried(values: np.ndarray, kept: float, scale: np.ndarray) -> Carried:
    """What one covariate does to each age. ``values`` starts when the oldest fish were youngest."""
    series, error = completed(values)
    series = series - np.nanmean(values)
    to_come = np.arange(values.size) > np.flatnonzero(~np.isnan(values))[-1]
    error = error * np.outer(to_come, to_come)
    years = values.size - scale.size + 1
    columns, sd = np.zeros((2, years, scale.size))
    for age in range(scale.size):
        back = np.arange(age + 1)
        weights = kept**back * scale[age - back]
        when = np.arange(years)[:, None] + scale.size - 1 - back
        columns[:, age] = series[when] @ weights
        sd[:, age] = np.sqrt(error[when[:, :, None], when[:, None, :]] @ weights @ weights)
    return Carried(series, columns, sd)
