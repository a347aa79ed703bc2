"""Would the search have helped? It is repeated in each past year, on earlier years alone.

With P the precision of the response up to year t, and a the column by which year t enters it, the
error of forecasting that year from the earlier ones is a' P y / a' P a. With a driver x whose
effect b was estimated earlier, y - b x takes the place of y.
"""

from dataclasses import dataclass

import numpy as np

from yearclass.drivers import statistic
from yearclass.drivers.candidates import Candidates
from yearclass.drivers.noise import Whitening
from yearclass.drivers.response import Response
from yearclass.drivers.subject import Subject

TRAINING_YEARS = 15
MOST_YEARS = 25
FEWEST_FORECASTS = 5
_BOOTSTRAPS = 2000
_POORLY_SEEN = 0.05


@dataclass(frozen=True, eq=False)
class Hindcast:
    """For each year forecast, the candidate that was then best, and the errors."""

    years: np.ndarray
    chosen: np.ndarray
    with_driver: np.ndarray
    without: np.ndarray

    def ratio(self, seed: int) -> tuple[float, float, float]:
        """The root mean square error with the driver over that without, and its 95% limits."""
        squares = np.array([self.with_driver, self.without]) ** 2
        drawn = np.random.default_rng(seed).integers(
            0, self.years.size, (_BOOTSTRAPS, self.years.size)
        )
        ours, plain = squares[:, drawn].sum(axis=2)
        low, high = np.quantile(np.sqrt(ours / plain), [0.025, 0.975])
        return float(np.sqrt(squares[0].sum() / squares[1].sum())), float(low), float(high)


def hindcast(subject: Subject, whole: Response, candidates: Candidates, first: float) -> Hindcast:
    """Forecast the last years of ``whole``, which starts at ``first``."""
    years = whole.years[(whole.weight > _POORLY_SEEN) & (whole.years >= first)]
    years = years[~np.isnan(candidates.over(years)).all(axis=0)]
    ends = years[TRAINING_YEARS - 1 :][-MOST_YEARS - 1 :]
    rows = []
    if ends.size > FEWEST_FORECASTS:
        parts = [subject.part(first, end) for end in ends]
        for earlier, later, year in zip(parts, parts[1:], ends[1:], strict=False):
            if earlier and later and (made := _forecast(earlier, later, year, candidates)):
                rows.append((year, *made))
    year, chosen, with_driver, without = np.array(rows).reshape(-1, 4).T
    return Hindcast(year.astype(int), chosen.astype(int), with_driver, without)


def _forecast(
    earlier: Response, later: Response, year: int, candidates: Candidates
) -> tuple[int, float, float] | None:
    """The best candidate that has a value in ``year``, and the errors with it and without."""
    series = candidates.over(earlier.years)
    series[np.isnan(candidates.over(np.array([year]))[:, 0])] = np.nan
    fits = statistic.fit(earlier, series)
    if not fits.tested.any() or year not in later.years:
        return None
    best = fits.best
    x = candidates.over(later.years)[best]
    # The columns a, y and x, so that the products below are a' P a, a' P y and a' P x.
    columns = [
        later.carrier[:, later.years == year][:, 0],
        later.values,
        later.carrier @ np.nan_to_num(x - np.nanmean(x)),
    ]
    noise = Whitening.of(later.years, later.held(np.isnan(x)))
    white = noise.residuals(np.column_stack(columns))
    own, response, driver = np.einsum("kt,ktc->ck", white[..., 0], white)
    if own.min() < 1e-9 * np.max(np.sum(later.carrier**2, axis=0)):
        return None
    errors = (response - fits.effect[best] * driver) / own
    return best, errors[fits.kind[best]], (response / own)[fits.kind_without[best]]
