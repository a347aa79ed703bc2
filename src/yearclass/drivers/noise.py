"""What a response may do with no driver: a family of kinds of noise, and series drawn from it.

The kinds are AR(1) noise, a slow wander under independent noise, and the smooth swings of AR(2)
noise, which an assessment's estimates often have. No one kind is taken to be right. A null series
draws its kind, and the year and size of any regime shift, in proportion to how well each explains
the response.
"""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from yearclass.drivers.response import Response, residuals


class Kind(NamedTuple):
    """x(t) = first x(t - 1) + second x(t - 2) + e(t), which is this ``share`` of the variance."""

    first: float
    second: float = 0.0
    share: float = 1.0

    def correlation(self, apart: np.ndarray) -> np.ndarray:
        """Between years that are so far apart, by the Yule-Walker equations."""
        by_lag = [1.0, self.first / (1 - self.second)]
        while len(by_lag) <= apart.max():
            by_lag.append(self.first * by_lag[-1] + self.second * by_lag[-2])
        return np.where(apart, self.share * np.array(by_lag)[apart], 1.0)


KINDS = (
    *(Kind(first) for first in (-0.4, -0.2, 0.0, 0.2, 0.4, 0.6, 0.8, 0.95)),
    *(Kind(0.95, share=share) for share in (0.5, 0.8)),
    *(
        Kind(first, second)
        for first, second in ((0.5, -0.35), (0.9, -0.4), (1.25, -0.5), (1.6, -0.75))
    ),
)
SHIFT_CHANCE = 0.5
SHIFT_SD = 3.0
"""Before the data are seen: the chance of a regime shift, and its SD in SDs of the noise."""
SHORTEST_REGIME = 3


@dataclass(frozen=True, eq=False)
class Whitening:
    """A response under every kind of noise V = L L', with some columns F held fixed.

    Each array's first axis is the kind. Less twice the restricted log likelihood is

        ln |V| + ln |F' V^-1 F| + df ln(residual sum of squares)
    """

    colour: np.ndarray
    white: np.ndarray
    held: np.ndarray
    """Orthonormal columns that span L^-1 F."""
    log_volume: np.ndarray
    df: int

    @classmethod
    def of(cls, years: np.ndarray, fixed: np.ndarray) -> "Whitening":
        colour, white, log_determinant = _roots(tuple((years - years[0]).tolist()))
        held, triangle = np.linalg.qr(white @ fixed)
        of_fixed = 2 * np.log(np.abs(triangle.diagonal(axis1=1, axis2=2))).sum(axis=1)
        return cls(colour, white, held, log_determinant + of_fixed, years.size - fixed.shape[1])

    def residuals(self, columns: np.ndarray) -> np.ndarray:
        """Whitened columns less their part in the fixed ones, as (kinds, years, columns)."""
        return residuals(self.white @ columns, self.held)

    def handicap(self, squares: np.ndarray) -> np.ndarray:
        """For sums of ``squares`` (kinds, series), how much worse each kind fits than the best.

        It is the factor by which a kind's sum of squares would have to fall to draw level.
        """
        cost = squares * np.exp((self.log_volume - self.log_volume.mean()) / self.df)[:, None]
        return cost / cost.min(axis=0)


@lru_cache(maxsize=4)
def _roots(years: tuple[int, ...]) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    apart = np.abs(np.subtract.outer(years, years))
    colour = np.linalg.cholesky(np.array([kind.correlation(apart) for kind in KINDS]))
    return colour, np.linalg.inv(colour), 2 * np.log(colour.diagonal(axis1=1, axis2=2)).sum(axis=1)


def null_series(response: Response, rng: np.random.Generator, count: int) -> np.ndarray:
    """``count`` series like the response but with no driver, one a column.

    Their innovations are the response's own, shuffled, so that a rare huge year class meets a
    covariate's rare extreme as often by chance as it could in the data. For residuals e and a
    shift g, both whitened, the shift's size has the mean g'e / (1 + g'g), and

        -2 ln L = ln |V| + ln |F' V^-1 F| + ln(1 + g'g) + df ln(e'e - (g'e)^2 / (1 + g'g))
    """
    noise, shifts = Whitening.of(response.years, response.fixed), _shifts(response)
    left, steps = noise.residuals(response.values[:, None]), noise.residuals(shifts)
    precision = 1 + np.sum(steps**2, axis=1)
    size = np.sum(left * steps, axis=1) / precision
    squares = np.sum(left**2, axis=1) - size**2 * precision
    cost = noise.log_volume[:, None] + np.log(precision) + noise.df * np.log(squares)
    kinds, whens = _draw(rng, cost, count)
    doubt = rng.standard_normal(count)
    order = rng.random((response.years.size, count)).argsort(axis=0)
    # A residual's variance is 1 less its leverage. Each is scaled up for that, and one that the
    # fixed columns have mostly absorbed is left out of the pool.
    free = 1 - np.sum(noise.held**2, axis=2)
    series = np.empty(order.shape)
    for kind in np.unique(kinds):
        own, usable = kinds == kind, free[kind] >= free[kind].max() / 3
        when = whens[own]
        pool = (left[kind] - steps[kind][:, when] * size[kind, when])[usable]
        pool /= np.sqrt(free[kind, usable, None])
        shuffled = np.take_along_axis(pool - pool.mean(axis=0), order[:, own] % len(pool), axis=0)
        sd = np.sqrt(squares[kind, when] / noise.df)
        shift = size[kind, when] + doubt[own] * sd / np.sqrt(precision[kind, when])
        series[:, own] = (noise.colour[kind] @ shuffled + shifts[:, when] * shift) / sd
    return series


def _shifts(response: Response) -> np.ndarray:
    """A column of zeros for no shift, and then a shift of one prior SD in each possible year."""
    place = np.arange(response.years.size)
    steps = place[:, None] >= place[SHORTEST_REGIME : 1 - SHORTEST_REGIME]
    carrier = response.carrier / np.median(np.linalg.norm(response.carrier, axis=0))
    return np.column_stack([np.zeros(place.size), SHIFT_SD * carrier @ steps])


def _draw(rng: np.random.Generator, cost: np.ndarray, count: int) -> tuple[np.ndarray, ...]:
    """Kinds and shifts from their posterior, given -2 ln L of each kind (a row) with each shift."""
    years = cost.shape[1] - 1
    prior = np.r_[1 - SHIFT_CHANCE, np.full(years, SHIFT_CHANCE / years)]
    running = np.cumsum(prior * np.exp((cost.min() - cost) / 2))
    drawn = np.searchsorted(running[:-1], running[-1] * rng.random(count))
    return np.unravel_index(drawn, cost.shape)
