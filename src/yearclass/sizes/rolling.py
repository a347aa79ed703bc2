"""Forecasts from each year of a table, using nothing later, with intervals that learn from errors.

Real tables grow noisier or calmer over the years, and at some ages more than others, which a model
with fixed variances cannot follow. So its standard error is multiplied by how large its own errors
were in the last ten years, as a multiple of what it expected, the latest counting most:

    factor = weighted mean of |error| / (sqrt(2 / pi) x standard error)

The factor of all ages is drawn towards 1, and that of each age towards the factor of all. Those
are of the nearest year. A later one is widened further if errors have grown with range faster than
the model expects. The interval is Student's, with more degrees of freedom for a longer record.
"""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
from scipy.special import stdtrit

from yearclass.sizes import covariates
from yearclass.sizes.history import History
from yearclass.sizes.model import EACH_AGE, WINDOW, Prediction, SizeModel

LEVEL = 0.9
FEWEST_YEARS = 5
RECORD = 10
LONGEST_GAP = 3
"""The most years between surveys over which a forecast's error enters the record."""
_FADING = 0.8
"""What an error's weight is multiplied by with each year that passes."""
_WEIGHT_OF_ONE, _WEIGHT_OF_ALL, _WEIGHT_OF_NEAREST = 1.0, 6.0, 5.0
"""How many years of record each counts for: 1, the factor of all ages, and the nearest year's."""
_LARGEST_ERROR = 6.0
"""In standard errors. It keeps one mistake in a table from widening ten years of intervals."""
_LEAST_DF, _DF_A_YEAR = 6.0, 10.0


@dataclass(frozen=True, eq=False)
class Forecast:
    """Log size and the half-width of its interval, with a row for each year ahead.

    The columns are ``EACH_AGE``, NaN where an age is not modelled, and ``ALL_AGES``.
    """

    past: History
    mean: np.ndarray
    reach: np.ndarray
    first_row: int
    """Of those that were fitted."""
    model: Prediction


class Forecaster:
    """Forecasts up to ``steps`` years on from any row of a table.

    ``series`` has a row for each covariate, by the year whose size it affects. It starts as many
    years before the table as that has ages less one. In the year of a row, it is known ``lag``
    years further on; in the last year, as far as it goes.
    """

    def __init__(
        self, history: History, steps: int, series: np.ndarray | None = None, lag: int = 0
    ) -> None:
        self.history, self.steps, self._series, self._lag = history, steps, series, lag
        self.plain: Forecaster = self if series is None else Forecaster(history, steps)
        """The same without covariates."""
        self._made: dict[int, Prediction | None] = {}

    def forecast(self, row: int) -> Forecast | None:
        """The forecast made in that year, or None if too little had been measured by then."""
        if (model := self._predict(row)) is None:
            return None
        past = self.history.until(row)
        measured = past.years.tolist()
        nearest = [(a, b) for a, b in pairwise(measured) if b - a <= LONGEST_GAP]
        multiples, weights = self._record(past, nearest)
        overall = _drawn_towards(1.0, _WEIGHT_OF_ONE, multiples, weights)
        totals, counts = weights @ np.nan_to_num(multiples), weights @ ~np.isnan(multiples)
        factors = np.tile(
            (totals + _WEIGHT_OF_ALL * overall) / (counts + _WEIGHT_OF_ALL), (self.steps, 1)
        )
        for step in range(1, self.steps):
            further = [(b - step - 1, b) for b in measured if b - step - 1 in measured]
            factor = _drawn_towards(overall, _WEIGHT_OF_NEAREST, *self._record(past, further))
            factors[step] *= max(factor / overall, 1)
        quantile = stdtrit(_LEAST_DF + _DF_A_YEAR * weights.sum(), (1 + LEVEL) / 2)
        reach = quantile * np.hypot(factors * model.sd, model.later_sd)
        return Forecast(past, model.mean, reach, _first_row(past), model)

    def _record(
        self, past: History, trials: list[tuple[int, int]]
    ) -> tuple[np.ndarray, np.ndarray]:
        """Recent errors from one row to another, as multiples of those expected, and weights."""
        multiples, weights = [], []
        for origin, year in trials:
            ago, step = past.years[-1] - year, year - origin - 1
            if ago >= RECORD or (model := self._predict(origin)) is None:
                continue
            errors = past.logs[year] - model.mean[step, EACH_AGE]
            if not np.isnan(errors).all():
                sd = np.hypot(model.sd[step], model.later_sd[step])
                size = np.abs(np.append(errors, np.nanmean(errors))) / sd
                multiples.append(np.minimum(size, _LARGEST_ERROR) / np.sqrt(2 / np.pi))
                weights.append(_FADING**ago)
        return np.reshape(multiples, (-1, past.size.shape[1] + 1)), np.array(weights)

    def _predict(self, row: int) -> Prediction | None:
        if row not in self._made:
            self._made[row] = self._fit(row)
        return self._made[row]

    def _fit(self, row: int) -> Prediction | None:
        past = self.history.until(row)
        if past.years.size < FEWEST_YEARS:
            return None
        first = _first_row(past)
        logs = past.logs[first:]
        modelled = ~np.isnan(logs).all(axis=0) & ~np.isnan(past.recent_mean)
        modelled &= ~past.latest(past.constant | past.copied)
        if not modelled.any():
            return None
        seen = np.flatnonzero(~np.isnan(logs).all(axis=0))
        ages = slice(seen[0], seen[-1] + 1)
        aged = None if past.aged is None else past.aged[first:, ages]
        model = SizeModel(logs[:, ages], aged, self.steps)
        carried = []
        if self._series is not None:
            # A series leads the table by its ages less one, so fewer ages need a later start.
            known = self._known(self._series, row)[:, first + modelled.size - model.ages :]
            during = known[:, model.ages - 1 + np.unique(model.year)]
            plain = self.plain._predict(row)
            if plain is None or not all(map(covariates.is_usable, during)):
                return None
            carried = [covariates.carried(x, plain.parameters["kept"], model.scale) for x in known]
        found = model.predict(modelled[ages], carried)

        def at_every_age(values: np.ndarray) -> np.ndarray:
            wide = np.full((self.steps, modelled.size + 1), np.nan)
            wide[:, np.append(modelled, True)] = values[:, np.append(modelled[ages], True)]
            return wide

        mean, sd, later_sd = map(at_every_age, (found.mean, found.sd, found.later_sd))
        return replace(found, mean=mean, sd=sd, later_sd=later_sd)

    def _known(self, series: np.ndarray, row: int) -> np.ndarray:
        """The covariates up to the last year to forecast, as far as they were known."""
        years, ages = self.history.size.shape
        known = series[:, : ages + row + self.steps].copy()
        if row < years - 1:
            known[:, ages + row + self._lag :] = np.nan
        return known


def _first_row(past: History) -> int:
    """The start of the window, or earlier if that would leave too few measured years."""
    in_window = past.years[past.years > past.years[-1] - WINDOW]
    return int(min(in_window[0], past.years[-FEWEST_YEARS]))


def _drawn_towards(
    usual: float, weight: float, multiples: np.ndarray, weights: np.ndarray
) -> float:
    """The mean of a record over ages and years, with ``usual`` counted as ``weight`` years more."""
    by_year = np.nanmean(multiples[:, EACH_AGE], axis=1)
    return float((weights @ by_year + weight * usual) / (weights.sum() + weight))
